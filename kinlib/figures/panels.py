"""Panels: rectangles of a figure, each with its own coordinates and its unmoving background."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.ticker import MaxNLocator
from numpy.typing import ArrayLike

from kinlib.arrays import Array
from kinlib.figures.style import FAINT, GREY

Box = tuple[float, float, float, float]  # left, top, width, height, in pixels
Range = tuple[float, float]
Painter = Callable[[Axes], Any]


@dataclass(frozen=True)
class Panel:
    """A place in the figure for data from `x[0]` to `x[1]` and from `y[0]` to `y[1]`.

    Points are complex numbers, both in data coordinates and in pixels.
    """

    box: Box
    x: Range
    y: Range
    paint: Painter

    def to_pixels(self, z: ArrayLike) -> Array:
        scale, shift = self._to_pixels
        xy = np.asarray(z, dtype=complex)[..., None].view(float)
        return (xy * scale + shift).view(complex)[..., 0]

    @cached_property
    def _to_pixels(self) -> tuple[Array, Array]:
        left, top, width, height = self.box
        scale = np.array([width / (self.x[1] - self.x[0]), height / (self.y[0] - self.y[1])])
        return scale, np.array([left, top]) - scale * [self.x[0], self.y[1]]

    def to_data(self, pixel: complex) -> complex:
        left, top, width, height = self.box
        return complex(
            self.x[0] + (pixel.real - left) / width * (self.x[1] - self.x[0]),
            self.y[1] - (pixel.imag - top) / height * (self.y[1] - self.y[0]),
        )


def stage(box: Box, points: ArrayLike, margin: float = 36) -> Panel:
    """A panel with equal axes and no frame, on which to draw a mechanism.

    Parameters
    ----------
    box : (float, float, float, float)
        Its left, top, width and height, in pixels. A figure is 840 wide.
    points : complex array_like
        Places that it must hold. Any that are not finite are ignored.
    margin : float
        The room to leave round them, in pixels.

    Returns
    -------
    Panel
        One of a `LiveFigure`'s panels.

    See Also
    --------
    chart : A panel with axes.

    Examples
    --------
    >>> import kinlib as kl
    >>> panel = kl.figures.stage((0, 0, 400, 200), [-1j, 1j], margin=0)
    >>> complex(panel.to_pixels(1j))
    (200+0j)
    """
    z = np.asarray(points, dtype=complex).ravel()
    z = z[np.isfinite(z)] if np.isfinite(z).any() else np.zeros(1, dtype=complex)
    x, y = (z.real.max() + z.real.min()) / 2, (z.imag.max() + z.imag.min()) / 2
    per_pixel = max(np.ptp(z.real) / (box[2] - 2 * margin), np.ptp(z.imag) / (box[3] - 2 * margin))
    dx, dy = np.array(box[2:]) * (per_pixel or 0.01) / 2
    return Panel(box, (x - dx, x + dx), (y - dy, y + dy), lambda axes: axes.set_axis_off())


def chart(
    box: Box,
    x: Range,
    y: Range,
    xlabel: str = "",
    ylabel: str = "",
    *,
    title: str = "",
    curves: Sequence[tuple[ArrayLike, ArrayLike, str]] = (),
    paint: Painter | None = None,
) -> Panel:
    """A panel with axes, and any curves that do not move.

    Parameters
    ----------
    box : (float, float, float, float)
        Its left, top, width and height, in pixels. A figure is 840 wide. The ticks and labels
        lie outside it.
    x, y : (float, float)
        The range of each axis.
    xlabel, ylabel : str
        Their names. Without an `xlabel` the x ticks are left unnumbered, for a chart that is
        stacked above another.
    title : str
        Written above it.
    curves : sequence of (array_like, array_like, str)
        The x values, the y values and the colour of each fixed curve.
    paint : function, optional
        paint(axes) adds anything else that is fixed, on matplotlib's axes.

    Returns
    -------
    Panel
        One of a `LiveFigure`'s panels.

    See Also
    --------
    stage : A panel for a mechanism.

    Examples
    --------
    >>> import kinlib as kl
    >>> panel = kl.figures.chart((60, 20, 360, 200), (0, 360), (-1, 1), "crank (°)", "VC")
    >>> complex(panel.to_pixels(90))
    (150+120j)
    """

    def paint_all(axes: Axes) -> None:
        for axis, label, (low, high), pixels in (
            (axes.xaxis, xlabel or "°", x, box[2]),
            (axes.yaxis, ylabel, y, box[3]),
        ):
            wide_angle = "°" in label and high - low > 40
            steps = [1, 1.5, 3, 4.5, 6, 9, 10] if wide_angle else [1, 2, 5, 10]
            axis.set_major_locator(MaxNLocator(max(4, int(pixels / 55)), steps=steps))
        axes.set(xlabel=xlabel, ylabel=ylabel, title=title)
        axes.tick_params(labelbottom=bool(xlabel))
        axes.grid(color=FAINT, linewidth=0.5)
        if y[0] < 0 < y[1] and paint is None:
            axes.axhline(0, color=GREY, linewidth=0.8)
        for xs, ys, colour in curves:
            axes.plot(xs, ys, color=colour, linewidth=1.8)
        if paint:
            paint(axes)

    return Panel(box, x, y, paint_all)


def span(values: ArrayLike, trim: float = 0.0) -> Range:
    """A range that shows the values with a little room, less a fraction `trim` at each end."""
    finite = np.asarray(values, dtype=float).ravel()
    finite = finite[np.isfinite(finite)]
    if not len(finite):
        return -1.0, 1.0
    low, high = np.quantile(finite, [trim, 1 - trim])
    room = 0.12 * (high - low) if high - low > 1e-7 * max(abs(low), abs(high), 1e-2) else 1.0
    return float(low - room), float(high + room)
