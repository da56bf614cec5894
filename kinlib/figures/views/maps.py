"""Contour maps of a quantity over two inputs."""

from __future__ import annotations

from collections.abc import Iterable

import numpy as np
from contourpy import contour_generator
from matplotlib import colormaps
from matplotlib.axes import Axes
from matplotlib.colors import ListedColormap
from numpy.lib.stride_tricks import sliding_window_view

from kinlib.arrays import Array, wrap
from kinlib.figures.marks import Pen
from kinlib.figures.panels import Painter
from kinlib.figures.style import GREY, INK, number


def contour_map(first: Array, second: Array, values: Array, *, is_angle: bool) -> Painter:
    """A painter of labelled contours, hatched where the values are NaN. Angles are in radians."""

    def paint(axes: Axes) -> None:
        axes.grid(False)
        missing = np.isnan(values)
        if missing.all():
            return
        colours = colormaps["twilight_shifted" if is_angle else "viridis"](np.linspace(0, 1, 24))
        pale = ListedColormap(0.4 * colours[:, :3] + 0.6)
        extent = (first[0], first[-1], second[0], second[-1])
        shown = wrap(values) if is_angle else values
        low, high = (-np.pi, np.pi) if is_angle else np.nanquantile(values, [0.01, 0.99])
        axes.imshow(
            shown, pale, vmin=low, vmax=high, extent=extent, origin="lower", aspect="auto",
            interpolation="nearest",
        )  # fmt: skip
        if is_angle:
            # An angle has no seam. Trace each level where the angle is near it.
            for level in range(-165, 181, 15):
                offset = wrap(values - np.radians(level))
                nearby = np.ma.masked_where(~(np.abs(offset) < 1), offset)
                if nearby.count() and nearby.min() < 0 < nearby.max():
                    major = level % 45 == 0
                    width = 0.9 if major else 0.4
                    lines = axes.contour(first, second, nearby, [0], colors=INK, linewidths=width)
                    if major:
                        axes.clabel(lines, fmt={0: f"{number(level, 0)}°"}, fontsize=10)
        elif high > low:
            lines = axes.contour(
                first, second, np.clip(values, low, high), 10, colors=INK, linewidths=0.6,
                negative_linestyles="solid",
            )  # fmt: skip
            axes.clabel(lines, fontsize=10)
        if missing.any():
            # Blur the mask a little, so that its outline is a curve and not a staircase.
            blurred = sliding_window_view(np.pad(missing, 2, "edge"), (5, 5)).mean(axis=(2, 3))
            axes.contourf(first, second, blurred, [0.4, 2], colors="#eef0f3", hatches=["////"])
            if blurred.max() > 0.4:
                axes.contour(first, second, blurred, [0.4], colors=GREY, linewidths=1.8)

    return paint


def draw_contours(
    pen: Pen,
    axis: Array,
    values: Array,
    levels: Iterable[float],
    colour: str,
    width: float,
    *,
    dashed: bool = False,
) -> None:
    """Contours that move, of values on a small square grid."""
    contours = contour_generator(axis, axis, values)
    pieces = [
        np.asarray(line) @ [1, 1j] for level in levels for line in contours.lines(float(level))
    ]
    if pieces:
        pen.line(
            np.concatenate([np.append(z, np.nan) for z in pieces]), colour, width, dashed=dashed
        )


def draw_region(
    pen: Pen, axis: Array, values: Array, low: float, high: float, colour: str, opacity: float
) -> None:
    """Shade where values on a small square grid lie between two levels."""
    filler = contour_generator(axis, axis, values, fill_type="OuterOffset")
    for points, offsets in zip(*filler.filled(low, high), strict=True):
        rings = np.split(np.asarray(points) @ [1, 1j], np.asarray(offsets)[1:-1])
        # Join each hole to the outline by a slit, so that one polygon does for all.
        pen.area(np.concatenate([np.append(ring, rings[0][0]) for ring in rings]), colour, opacity)
