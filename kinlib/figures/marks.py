"""Marks: bars, pins, arrows and labels, reduced to three shapes that both renderers can draw."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import Protocol

import numpy as np
from numpy.typing import ArrayLike

from kinlib.arrays import Array
from kinlib.figures.panels import Panel, stage
from kinlib.figures.spacing import spread
from kinlib.figures.style import FAINT, FONT_SIZE, GREY, INK, PAPER, darker

FAR = 1e5  # pixels; anything beyond is left out


@dataclass(frozen=True)
class Stroke:
    points: Array  # complex pixels; NaN lifts the pen
    colour: str
    width: float
    dashed: bool = False
    fill: str | None = None
    opacity: float = 1.0

    @property
    def solid(self) -> bool:
        """Whether it would spoil a label: a bar, an arrow, or the outline of a block."""
        return self.opacity > 0.8 and self.width > (0 if self.fill else 4)


@dataclass(frozen=True)
class Disc:
    at: complex
    radius: float
    fill: str
    colour: str


@dataclass(frozen=True)
class Text:
    at: complex
    text: str
    colour: str
    size: float
    anchor: str  # "start" or "middle"
    flip: complex = 0  # the step to another place that would do as well

    @property
    def half(self) -> complex:
        """About half its width and half its height."""
        return complex(0.3 * self.size * len(self.text), 0.55 * self.size)


Shape = Stroke | Disc | Text


class InSpace(Protocol):
    """Marks that become shapes only when they are seen from somewhere. See `space.py`."""

    def flatten(self, panel: Panel) -> list[Shape]: ...


class Pen:
    """Draws marks on one panel. A live figure hands its `draw` function one for each.

    A place is a complex number, x + iy, in the panel's units. Sizes and offsets are in pixels.

    Parameters
    ----------
    panel : Panel
        From `stage` or `chart`.

    Attributes
    ----------
    shapes : list
        What has been drawn, in pixels.
    handles : dict of str to complex
        Where each handle is, in pixels.

    Examples
    --------
    >>> import kinlib as kl
    >>> pen = kl.figures.Pen(kl.figures.stage((0, 0, 400, 400), [-2j, 2j]))
    >>> pen.bar([0, 1 + 1j], "#0072b2")
    >>> pen.pin(1 + 1j)
    >>> picture = kl.figures.StillFigure([pen], 400, "A crank.")
    """

    def __init__(self, panel: Panel) -> None:
        self.panel = panel
        self.shapes: list[Shape | InSpace] = []
        self.handles: dict[str, complex] = {}
        self.lifts: dict[str, Callable[[complex], Array]] = {}  # from the panel to a handle's space

    @property
    def pixel(self) -> float:
        """The width of one pixel, in the panel's units."""
        return (self.panel.x[1] - self.panel.x[0]) / self.panel.box[2]

    def fit(self, at: complex, vectors: ArrayLike) -> float:
        """How much to shorten some arrows, so that they stay in the panel.

        Parameters
        ----------
        at : complex
            Where they start.
        vectors : complex array_like, shape (n,)
            The arrows.

        Returns
        -------
        float
            The greatest factor, up to 1, by which they fit.

        Examples
        --------
        >>> import kinlib as kl
        >>> pen = kl.figures.Pen(kl.figures.stage((0, 0, 400, 400), [-2j, 2j]))
        >>> pen.fit(0, [1, 1j]), pen.fit(0, [10]) < 0.25
        (1.0, True)
        """
        (left, right), (low, high), edge = self.panel.x, self.panel.y, 8 * self.pixel
        z = np.nan_to_num(np.asarray(vectors, dtype=complex))
        room = [at.real - left, right - at.real, at.imag - low, high - at.imag]
        needed = np.array([-z.real.min(), z.real.max(), -z.imag.min(), z.imag.max()])
        return float(1 / (needed / np.maximum(np.array(room) - edge, 3 * edge)).max(initial=1.0))

    def keep_in_view(self, points: ArrayLike, margin: float = 30) -> None:
        """Widen a stage just enough to hold these places. Call it before drawing anything.

        Parameters
        ----------
        points : complex array_like, shape (n,)
            The places.
        margin : float
            The room to leave round them, in pixels.

        Examples
        --------
        >>> import kinlib as kl
        >>> pen = kl.figures.Pen(kl.figures.stage((0, 0, 400, 400), [-2j, 2j]))
        >>> pen.keep_in_view([5])
        >>> bool(pen.panel.x[1] > 5)
        True
        """
        (left, right), (low, high), edge = self.panel.x, self.panel.y, margin * self.pixel
        corners = [complex(left + edge, low + edge), complex(right - edge, high - edge)]
        z = np.asarray(points, dtype=complex)
        x, y = z.real, z.imag
        if ((x < left + edge) | (x > right - edge) | (y < low + edge) | (y > high - edge)).any():
            self.panel = stage(self.panel.box, np.append(z, corners), margin)

    def layers(self) -> list[Shape]:
        """The shapes in the order to paint them: as drawn, but with all text on top, and apart.

        Returns
        -------
        list
            Strokes, discs and texts, in pixels.

        Examples
        --------
        >>> import kinlib as kl
        >>> pen = kl.figures.Pen(kl.figures.stage((0, 0, 400, 400), [-2j, 2j]))
        >>> pen.label(0, "A")
        >>> pen.dot(0)
        >>> pen.layers()[-1].text
        'A'
        """
        shapes = self._flat()
        texts = [shape for shape in shapes if isinstance(shape, Text)]
        return [*(s for s in shapes if not isinstance(s, Text)), *self._apart(texts, shapes)]

    def line(
        self,
        points: ArrayLike,
        colour: str = GREY,
        width: float = 1.2,
        *,
        dashed: bool = False,
        opacity: float = 1.0,
    ) -> None:
        """A line through some places.

        Parameters
        ----------
        points : complex array_like, shape (n,)
            The places. NaN lifts the pen.
        colour : str
            As "#rrggbb".
        width : float
            In pixels.
        dashed : bool
            Whether it is broken.
        opacity : float
            From 0 to 1.

        Examples
        --------
        >>> import kinlib as kl
        >>> pen = kl.figures.Pen(kl.figures.stage((0, 0, 400, 400), [-2j, 2j]))
        >>> pen.line([0, 1, 1 + 1j], dashed=True)
        """
        self._stroke(self.panel.to_pixels(points), colour, width, dashed, None, opacity)

    def area(self, points: ArrayLike, colour: str, opacity: float = 0.25) -> None:
        """A tinted polygon, with no outline.

        Parameters
        ----------
        points : complex array_like, shape (n,)
            Its corners.
        colour : str
            As "#rrggbb".
        opacity : float
            From 0 to 1.

        Examples
        --------
        >>> import kinlib as kl
        >>> pen = kl.figures.Pen(kl.figures.stage((0, 0, 400, 400), [-2j, 2j]))
        >>> pen.area([0, 1, 1j], "#e69f00")
        """
        self._stroke(self.panel.to_pixels(points), colour, 0, False, colour, opacity)

    def shape(self, points: ArrayLike, fill: str, edge: str, opacity: float = 1.0) -> None:
        """A filled polygon with an outline.

        Parameters
        ----------
        points : complex array_like, shape (n,)
            Its corners, with the first again at the end.
        fill, edge : str
            Colours, as "#rrggbb".
        opacity : float
            From 0 to 1.

        Examples
        --------
        >>> import kinlib as kl
        >>> pen = kl.figures.Pen(kl.figures.stage((0, 0, 400, 400), [-2j, 2j]))
        >>> pen.shape([0, 1, 1j, 0], "#e69f00", "#1d2330")
        """
        self._stroke(self.panel.to_pixels(points), edge, 1.1, False, fill, opacity)

    def circle(self, centre: complex, radius: float, colour: str, *, dashed: bool = True) -> None:
        """A construction circle.

        Parameters
        ----------
        centre : complex
            Its centre.
        radius : float
            In the panel's units.
        colour : str
            As "#rrggbb".
        dashed : bool
            Whether it is broken.

        Examples
        --------
        >>> import kinlib as kl
        >>> pen = kl.figures.Pen(kl.figures.stage((0, 0, 400, 400), [-2j, 2j]))
        >>> pen.circle(0, 1.5, "#0072b2")
        """
        self.line(centre + radius * np.exp(2j * np.pi * np.arange(73) / 72), colour, dashed=dashed)

    def guide(self, through: complex, direction: complex, colour: str = GREY) -> None:
        """A dashed construction line right across the panel.

        Parameters
        ----------
        through, direction : complex
            A place on it, and a vector along it.
        colour : str
            As "#rrggbb".

        Examples
        --------
        >>> import kinlib as kl
        >>> pen = kl.figures.Pen(kl.figures.stage((0, 0, 400, 400), [-2j, 2j]))
        >>> pen.guide(0, 1 + 1j)
        """
        if abs(direction) > 0:
            reach = 1500 * self.pixel * direction / abs(direction)
            self.line([through - reach, through + reach], colour, 1.1, dashed=True)

    def bar(self, points: ArrayLike, colour: str, *, faint: bool = False) -> None:
        """A rigid bar, with a darker edge.

        Parameters
        ----------
        points : complex array_like, shape (n,)
            Its ends, and any bends between them.
        colour : str
            As "#rrggbb".
        faint : bool
            Whether it is the ghost of another pose.

        Examples
        --------
        >>> import kinlib as kl
        >>> pen = kl.figures.Pen(kl.figures.stage((0, 0, 400, 400), [-2j, 2j]))
        >>> pen.bar([0, 1 + 1j], "#0072b2")
        """
        if faint:
            self.line(points, colour, 6, opacity=0.28)
        else:
            self.line(points, darker(colour), 8)
            self.line(points, colour, 5.6)

    def dot(self, at: complex, colour: str = INK, radius: float = 3.5, rim: str = PAPER) -> None:
        """A small disc.

        Parameters
        ----------
        at : complex
            Its centre.
        colour : str
            As "#rrggbb".
        radius : float
            In pixels.
        rim : str
            The colour of its edge.

        Examples
        --------
        >>> import kinlib as kl
        >>> pen = kl.figures.Pen(kl.figures.stage((0, 0, 400, 400), [-2j, 2j]))
        >>> pen.dot(1j)
        """
        pixel = complex(self.panel.to_pixels(at))
        if abs(pixel) < FAR:
            self.shapes.append(Disc(pixel, radius, colour, rim))

    def pin(self, at: complex) -> None:
        """A revolute joint.

        Parameters
        ----------
        at : complex
            Its centre.

        Examples
        --------
        >>> import kinlib as kl
        >>> pen = kl.figures.Pen(kl.figures.stage((0, 0, 400, 400), [-2j, 2j]))
        >>> pen.pin(1j)
        """
        self.dot(at, PAPER, 5, INK)

    def pivot(self, at: complex) -> None:
        """The hatched bracket of a pin on the ground.

        Parameters
        ----------
        at : complex
            The pin's centre.

        Examples
        --------
        >>> import kinlib as kl
        >>> pen = kl.figures.Pen(kl.figures.stage((0, 0, 400, 400), [-2j, 2j]))
        >>> pen.pivot(0)
        """
        corners = self.panel.to_pixels(at) + np.array([0, -11 + 18j, 11 + 18j, 0])
        self._stroke(corners, INK, 1.2, False, "#e8eaee", 1.0)
        foot = at - 18j * self.pixel
        self.ground(foot - 18 * self.pixel, foot + 18 * self.pixel)

    def ground(self, start: complex, end: complex) -> None:
        """A fixed surface, hatched on its right-hand side.

        Parameters
        ----------
        start, end : complex
            Its ends.

        Examples
        --------
        >>> import kinlib as kl
        >>> pen = kl.figures.Pen(kl.figures.stage((0, 0, 400, 400), [-2j, 2j]))
        >>> pen.ground(-1, 1)
        """
        a, b = self.panel.to_pixels([start, end])
        along = (b - a) / abs(b - a)
        feet = a + along * np.arange(6, min(abs(b - a), 2000) + 1, 6)
        hatching = np.stack([feet, feet + along * (-6 + 7j), feet * np.nan], axis=1).ravel()
        self._stroke(hatching, GREY, 1.0, False, None, 1.0)
        self.line([start, end], INK, 1.4)

    def block(self, at: complex, direction: complex, colour: str) -> None:
        """The block of a sliding joint.

        Parameters
        ----------
        at, direction : complex
            Its centre, and a vector along its slide.
        colour : str
            As "#rrggbb".

        Examples
        --------
        >>> import kinlib as kl
        >>> pen = kl.figures.Pen(kl.figures.stage((0, 0, 400, 400), [-2j, 2j]))
        >>> pen.block(1, 1, "#009e73")
        """
        corners = np.array([-20 - 11j, 20 - 11j, 20 + 11j, -20 + 11j, -20 - 11j])
        outline = self.panel.to_pixels(at) + corners * np.conj(direction) / abs(direction)
        self._stroke(outline, darker(colour), 1.4, False, colour, 1.0)

    def arrow(
        self, start: complex, vector: complex, colour: str = INK, text: str = "", width: float = 2.2
    ) -> None:
        """An arrow.

        Parameters
        ----------
        start, vector : complex
            Its tail, and the step from there to its tip.
        colour : str
            As "#rrggbb".
        text : str
            A label beyond its tip.
        width : float
            In pixels.

        Examples
        --------
        >>> import kinlib as kl
        >>> pen = kl.figures.Pen(kl.figures.stage((0, 0, 400, 400), [-2j, 2j]))
        >>> pen.arrow(0, 1 + 1j, text="v")
        """
        a, b = self.panel.to_pixels([start, start + vector])
        if not 1 < abs(b - a) < np.inf:
            return
        along, head = (b - a) / abs(b - a), min(7 + 2 * width, abs(b - a))
        b = a + along * min(abs(b - a), FAR / 2)
        shaft = np.array([a + 0.1 * (b - a), a, b - 0.8 * head * along])
        tip = b + head * along * np.array([0, -1 + 0.36j, -1 - 0.36j, 0])
        # A white edge keeps the arrow clear where it lies over a link.
        self._stroke(shaft[::2], PAPER, width + 2, False, None, 0.9)
        self._stroke(tip, PAPER, 2, False, PAPER, 0.9)
        self._stroke(shaft[1:], colour, width, False, None, 1.0)
        self._stroke(tip, colour, 0, False, colour, 1.0)
        if text:
            self.label(start + vector, text, along.conjugate(), colour, distance=6)

    def angle(
        self,
        at: complex,
        start: float,
        end: float,
        text: str,
        colour: str = INK,
        radius: float = 30,
    ) -> None:
        """An arc from one direction to another, with a thin line along the first.

        Parameters
        ----------
        at : complex
            The vertex.
        start, end : float
            The directions, in radians.
        text : str
            The angle's name.
        colour : str
            As "#rrggbb".
        radius : float
            In pixels.

        Examples
        --------
        >>> import kinlib as kl
        >>> pen = kl.figures.Pen(kl.figures.stage((0, 0, 400, 400), [-2j, 2j]))
        >>> pen.angle(0, 0, 0.8, "θ")
        """
        rays = np.exp(1j * np.linspace(start, end, 30))
        self.line([at, at + (radius + 14) * self.pixel * rays[0]], GREY, 0.9, dashed=True)
        self.line(at + radius * self.pixel * rays, darker(colour), 1.3)
        middle = np.exp(0.5j * (start + end))
        self.label(at, text, middle, colour, distance=radius + 3)

    def label(
        self,
        at: complex,
        text: str,
        towards: complex = 0,
        colour: str = INK,
        *,
        distance: float = 11,
        size: float = FONT_SIZE,
        either_side: bool = False,
    ) -> None:
        """Text at a place, or beside it. It steps aside from other labels and from bars.

        Parameters
        ----------
        at : complex
            The place.
        text : str
            Plain text.
        towards : complex
            The direction in which to set it clear of the place. With 0 it is centred there.
        colour : str
            As "#rrggbb".
        distance, size : float
            How far clear it is set, and the size of its letters, in pixels.
        either_side : bool
            Whether it may go the opposite way if something else is there.

        Examples
        --------
        >>> import kinlib as kl
        >>> pen = kl.figures.Pen(kl.figures.stage((0, 0, 400, 400), [-2j, 2j]))
        >>> pen.label(1, "A", towards=1j)
        """
        pixel = place = complex(self.panel.to_pixels(at))
        label = Text(pixel, text, darker(colour), size, "middle")
        half = label.half
        if abs(towards) > 0:
            way = np.conj(towards) / abs(towards)
            pixel += way * (distance + abs(way.real) * half.real + abs(way.imag) * half.imag)
        left, top, width, height = self.panel.box
        if left - 40 < pixel.real < left + width + 40 and top - 20 < pixel.imag < top + height + 20:
            x = min(max(pixel.real, left + half.real + 2), left + width - half.real - 2)
            y = min(max(pixel.imag, top + half.imag + 2), top + height - half.imag - 2)
            flip = 2 * (place - pixel) * either_side
            self.shapes.append(replace(label, at=complex(x, y), flip=flip))

    def legend(self, *entries: tuple[str, str], dashed: tuple[str, ...] = ()) -> None:
        """A key in the top left corner.

        Parameters
        ----------
        *entries : (str, str)
            The text and the colour of each line.
        dashed : tuple of str
            The texts whose lines are broken.

        Examples
        --------
        >>> import kinlib as kl
        >>> pen = kl.figures.Pen(kl.figures.stage((0, 0, 400, 400), [-2j, 2j]))
        >>> pen.legend(("exact", "#0072b2"), ("model", "#e69f00"), dashed=("model",))
        """
        for k, (text, colour) in enumerate(entries):
            at = complex(self.panel.box[0] + 12, self.panel.box[1] + 16 + 19 * k)
            self._stroke(np.array([at, at + 20]), colour, 2.4, text in dashed, None, 1.0)
            self.shapes.append(Text(at + 27, text, INK, 12, "start"))

    def border(self) -> None:
        """A thin line round the panel, to part it from its neighbours in a gallery.

        Examples
        --------
        >>> import kinlib as kl
        >>> pen = kl.figures.Pen(kl.figures.stage((0, 0, 400, 400), [-2j, 2j]))
        >>> pen.border()
        """
        left, top, width, height = self.panel.box
        x, y = np.array([[0, 1, 1, 0, 0], [0, 0, 1, 1, 0]])
        self._stroke(left + width * x + 1j * (top + height * y), FAINT, 2, False, None, 1.0)

    def handle(self, name: str, at: complex) -> None:
        """A ring that the reader can drag, or focus and move with the arrow keys.

        Parameters
        ----------
        name : str
            What the figure's `drag` function is told, and a screen reader says.
        at : complex
            Its centre. Outside the panel there is no ring.

        Examples
        --------
        >>> import kinlib as kl
        >>> pen = kl.figures.Pen(kl.figures.stage((0, 0, 400, 400), [-2j, 2j]))
        >>> pen.handle("A", 0)
        >>> pen.handles
        {'A': (200+200j)}
        """
        pixel = complex(self.panel.to_pixels(at))
        left, top, width, height = self.panel.box
        if left - 1 <= pixel.real <= left + width + 1 and top - 1 <= pixel.imag <= top + height + 1:
            self.handles[name] = pixel

    def _flat(self) -> list[Shape]:
        parts = ([s] if isinstance(s, Shape) else s.flatten(self.panel) for s in self.shapes)
        return [shape for part in parts for shape in part]

    def _apart(self, texts: list[Text], shapes: list[Shape]) -> list[Text]:
        if not texts:
            return []
        legend = [text for text in texts if text.anchor == "start"]
        labels = [text for text in texts if text.anchor == "middle"]
        at = np.array([t.at + t.half.real for t in legend] + [t.at for t in labels])
        half, flips = np.array([(text.half, text.flip) for text in legend + labels]).T
        rings = np.array([z for z in self.handles.values() if abs(z - at).min() > 1])  # or its name
        solids = [s.points for s in shapes if isinstance(s, Stroke) and s.solid]
        path = np.concatenate([[], *(part for z in solids for part in (z, [np.nan]))])
        edges = np.stack([path[:-1], path[1:]], axis=1)
        moved = spread(at, half, flips, len(legend), rings, edges, self.panel.box)
        return legend + [
            text if z == text.at else replace(text, at=z)
            for text, z in zip(labels, moved[len(legend) :].tolist(), strict=True)
        ]

    def _stroke(
        self,
        pixels: Array,
        colour: str,
        width: float,
        dashed: bool,
        fill: str | None,
        opacity: float,
    ) -> None:
        pixels = pixels.ravel()
        seen = np.abs(pixels) < FAR
        if (count := np.count_nonzero(seen)) > 1:
            if count < len(pixels):
                pixels = np.where(seen, pixels, complex(np.nan, np.nan))
            self.shapes.append(Stroke(pixels, colour, width, dashed, fill, opacity))
