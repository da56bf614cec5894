"""The still renderer: matplotlib draws the backgrounds, and for a still picture the marks too."""

from __future__ import annotations

import base64
import io
import textwrap
import warnings
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from typing import Any

import matplotlib.style
import numpy as np
from matplotlib.axes import Axes
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.figure import Figure
from matplotlib.patches import Circle, Polygon, Rectangle
from matplotlib.patheffects import withStroke
from PIL import Image

from kinlib.errors import KinlibError, printable
from kinlib.figures.marks import Disc, Pen, Shape, Stroke
from kinlib.figures.panels import Panel
from kinlib.figures.style import GREY, INK, PAPER, WIDTH
from kinlib.storage import PathLike, as_path, write_whole

PICTURE_KINDS = ("png", "svg", "pdf")
HANDLE_RADIUS = 11
SHARPNESS = 2  # image pixels to a screen pixel

# At 72 dots an inch a point is a pixel, so both renderers use the same sizes.
SETTINGS = {
    "font.size": 12,
    "axes.titlesize": 13,
    "xtick.labelsize": 11,
    "ytick.labelsize": 11,
    "axes.edgecolor": GREY,
    "axes.labelcolor": INK,
    "axes.axisbelow": True,
    "axes.formatter.useoffset": False,
    "xtick.color": GREY,
    "ytick.color": GREY,
    "text.color": INK,
    "text.parse_math": False,
    "hatch.color": "#b4bac4",
    "hatch.linewidth": 0.6,
}


class StillFigure:
    """A picture that shows itself in a notebook.

    Parameters
    ----------
    pens : sequence of Pen
        One for each panel, with what it has drawn.
    height : int
        In pixels. The width is 840.
    alt : str
        A description, for a reader who cannot see it.
    caption : str
        Written below it.

    Attributes
    ----------
    png : bytes
        The picture.
    alt : str
        Its description.

    Examples
    --------
    >>> import kinlib as kl
    >>> kl.figures.plot([0, 1], {"rise": [0, 2]}, "time", "height").alt
    'A chart of height against time: rise.'
    """

    def __init__(self, pens: Sequence[Pen], height: int, alt: str, caption: str = "") -> None:
        self.alt = alt
        self._parts = [pen.panel for pen in pens], height, pens, caption
        self.png = render(*self._parts)

    def save(self, path: PathLike) -> None:
        """Write it to a file.

        Parameters
        ----------
        path : str or Path
            Its name ends in .png, .svg or .pdf.

        Examples
        --------
        >>> import kinlib as kl
        >>> kl.figures.four_bar_notation().save("four-bar.pdf")
        """
        kind, file = picture_kind(path, PICTURE_KINDS), io.BytesIO()
        with _settings():
            _compose(*self._parts).savefig(file, format=kind)
        write_whole(path, file.getvalue())

    def _repr_mimebundle_(self, **_: Any) -> tuple[dict[str, Any], dict[str, Any]]:
        data = {"image/png": base64.b64encode(self.png).decode(), "text/plain": self.alt}
        return data, {"image/png": {"width": WIDTH, "alt": self.alt}}


def picture_kind(path: PathLike, kinds: Sequence[str]) -> str:
    """A file's extension, which must be one of these."""
    kind = as_path(path).suffix[1:].lower()
    if kind not in kinds:
        endings = " or ".join(f".{kind}" for kind in kinds)
        raise KinlibError(f"Cannot write {path}: its name must end in {endings}.")
    return kind


def render(
    panels: Sequence[Panel], height: int, pens: Sequence[Pen] = (), caption: str = ""
) -> bytes:
    """A PNG of the panels, with whatever the pens have drawn and a caption below."""
    with _settings():
        canvas = FigureCanvasAgg(_compose(panels, height, pens, caption))
        canvas.draw()
    image = Image.fromarray(np.asarray(canvas.buffer_rgba())[:, :, :3])
    file = io.BytesIO()
    image.quantize(256, Image.Quantize.MEDIANCUT, dither=Image.Dither.NONE).save(file, "PNG")
    return file.getvalue()


@contextmanager
def _settings() -> Iterator[None]:
    with matplotlib.style.context(["default", SETTINGS]), warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Glyph .* missing")  # a name in another script
        yield


def _compose(panels: Sequence[Panel], height: int, pens: Sequence[Pen], caption: str) -> Figure:
    lines = [part for line in caption.splitlines() for part in textwrap.wrap(line, 116)]
    total = height + (19 * len(lines) + 14 if lines else 0)
    figure = Figure(figsize=(WIDTH / 72, total / 72), dpi=72 * SHARPNESS, facecolor=PAPER)
    for panel in panels:
        left, top, w, h = panel.box
        axes = figure.add_axes((left / WIDTH, 1 - (top + h) / total, w / WIDTH, h / total))
        axes.set(xlim=panel.x, ylim=panel.y, autoscale_on=False)
        panel.paint(axes)
        for label in (axes.title, axes.xaxis.label, axes.yaxis.label):
            label.set_text(printable(label.get_text()))
    sheet = figure.add_axes((0, 0, 1, 1), xlim=(0, WIDTH), ylim=(total, 0))
    sheet.set_axis_off()
    for pen in pens:
        left, top, w, h = pen.panel.box
        clip = Rectangle((left, top), w, h, transform=sheet.transData)
        for shape in pen.layers():
            _draw(sheet, shape).set(clip_on=True, clip_path=clip, zorder=1)
        for at in pen.handles.values():
            ring = Circle((at.real, at.imag), HANDLE_RADIUS, fc="#56b4e940", ec="#0072b2", lw=1)
            sheet.add_patch(ring)
    for k, line in enumerate(lines):
        sheet.text(14, height + 18 + 19 * k, printable(line), fontsize=12.5)
    return figure


def _draw(sheet: Axes, shape: Shape) -> Any:
    if isinstance(shape, Stroke):
        xy = np.stack([shape.points.real, shape.points.imag], axis=1)
        if shape.fill:
            paint: dict[str, Any] = {"fc": shape.fill, "ec": shape.colour, "lw": shape.width}
            return sheet.add_patch(Polygon(xy, alpha=shape.opacity, joinstyle="round", **paint))
        (line,) = sheet.plot(*xy.T, color=shape.colour, lw=shape.width, alpha=shape.opacity)
        line.set(solid_capstyle="round", snap=False)
        if shape.dashed:
            line.set_dashes([5 / shape.width, 4 / shape.width])
        return line
    x, y = shape.at.real, shape.at.imag
    if isinstance(shape, Disc):
        return sheet.add_patch(Circle((x, y), shape.radius, fc=shape.fill, ec=shape.colour, lw=1.4))
    return sheet.text(
        x,
        y + 0.35 * shape.size,
        printable(shape.text),
        color=shape.colour,
        fontsize=shape.size,
        ha={"start": "left", "middle": "center"}[shape.anchor],
        path_effects=[withStroke(linewidth=3, foreground=PAPER)],
    )
