"""A matrix drawn as a sheet of coloured cells."""

from __future__ import annotations

from functools import lru_cache

import numpy as np

from kinlib.arrays import Array
from kinlib.figures.marks import Pen
from kinlib.figures.panels import Box, Panel
from kinlib.figures.style import (
    BLUE,
    FAINT,
    GREY,
    RED,
    number,
    paler,
)

COMPONENTS = ("ωx", "ωy", "ωz", "vx", "vy", "vz")


SQUARE = np.array([0, 1, 1 + 1j, 1j, 0])


def sheet(box: Box, columns: float, rows: float) -> Panel:
    """A blank panel whose units are cells, counted from its top left corner."""
    return Panel(box, (0, columns), (-rows, 0), lambda axes: axes.set_axis_off())


def draw_cells(
    pen: Pen, corner: complex, matrix: Array, full: float, digits: int | None = None
) -> None:
    """A matrix as a grid: red for positive, blue for negative, and deepest at size `full`."""
    rows, columns = matrix.shape
    matrix = np.where(np.abs(matrix) > 1e-9 * full, matrix, 0)
    shades = np.sign(matrix) * np.ceil(6 * np.minimum(np.abs(matrix) / full, 1))
    for shade in np.unique(shades[shades != 0]):
        j, k = np.nonzero(shades == shade)
        cells = (corner + k - 1j * (j + 1))[:, None] + SQUARE
        # One outline visits every cell of a shade, going back to the corner between them.
        outline = np.column_stack([cells, np.full(len(cells), corner)])
        pen.area(outline, _colour(shade, 6 if digits is None else 13), 1)
    pen.line(corner + columns * SQUARE.real - 1j * rows * SQUARE.imag, GREY, 1)
    rules = [[k, k - 1j * rows, np.nan] for k in range(1, columns)]
    rules += [[-1j * j, columns - 1j * j, np.nan] for j in range(1, rows)]
    pen.line(corner + np.ravel(rules), FAINT, 0.7)
    if digits is not None:
        for j, k in np.ndindex(matrix.shape):
            text = number(float(matrix[j, k]), digits if abs(matrix[j, k]) < 10 else 0)
            pen.label(corner + k + 0.5 - 1j * (j + 0.5), text, size=12)


def draw_scale(pen: Pen, corner: complex, height: float, full: float) -> None:
    """The key to cells that have no numbers: their colours from `full` down to its negative."""
    for k, shade in enumerate([*range(6, 0, -1), *range(-1, -7, -1)]):
        cell = 0.6 * SQUARE.real - 1j * height / 12 * (k + SQUARE.imag)
        pen.area(corner + cell, _colour(shade, 6), 1)
    pen.line(corner + 0.6 * SQUARE.real - 1j * height * SQUARE.imag, GREY, 1)
    for k, text in enumerate((number(full), "0", number(-full))):
        pen.label(corner + 0.6 - 0.5j * height * k, text, 1, distance=4, size=11)


@lru_cache(maxsize=64)
def _colour(shade: float, deepest: int) -> str:
    return paler(RED if shade > 0 else BLUE, 1 - abs(shade) / deepest)
