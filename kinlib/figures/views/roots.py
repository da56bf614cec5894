"""Solutions as dots in the complex plane of one angle, followed as the sliders move."""

from __future__ import annotations

import numpy as np
from numpy.typing import ArrayLike

from kinlib.arrays import Array, wrap
from kinlib.figures.controls import Slider
from kinlib.figures.marks import Pen
from kinlib.figures.panels import Box, Panel, chart
from kinlib.figures.style import BLUE, INK, PAPER, RED, SKY, number
from kinlib.fourloop.tracking import Solve, match


class Tracker:
    """Every solution at the sliders' values, each in the row that it started in."""

    def __init__(self, solve: Solve, start: ArrayLike, halvings: int = 4) -> None:
        self._solve, self.start, self._halvings = solve, np.array(start, dtype=float), halvings
        self._at, self.rows = self._near(self.start)
        self._first = self.rows

    def __call__(self, values: ArrayLike) -> Array:
        at = np.array(values, dtype=float)
        if np.abs(at - self._at).max() > 1e-5:
            at, rows = self._near(at)
            self._at, self.rows = (
                at,
                match(self._solve, self._at, self.rows, at, rows, self._halvings),
            )
        return self.rows

    def reset(self) -> None:
        self._at, self.rows = self.start, self._first

    def _near(self, at: Array) -> tuple[Array, Array]:
        """If a slider lands just where two solutions coincide, step aside by too little to see."""
        for nudge in (0, 1e-7, 1e-6, 1e-5, 1e-4, 1e-3):
            if (rows := self._solve(at + nudge * np.sqrt(1 + np.arange(len(at))))) is not None:
                return at, rows
        return self._at, self.rows


def mode_slider(count: int, start: int = 1) -> Slider:
    return Slider("solution number", 1, count, start, 1)


def root_chart(box: Box, height: float, angle: str = "θ₄", title: str = "") -> Panel:
    return chart(
        box,
        (-180, 180),
        (-height, height),
        f"real part of {angle} (°)",
        f"imaginary part of {angle} (rad)",
        title=title,
    )


def on_chart(angles: Array) -> Array:
    return np.degrees(wrap(angles.real)) + 1j * angles.imag


def draw_roots(pen: Pen, rows: Array, chosen: int | None = None) -> int:
    """The last angle of each solution: filled if real, hollow if not. Returns how many are real."""
    real, places = np.abs(rows.imag).max(axis=1) == 0, on_chart(rows[:, -1])
    for at, is_real in zip(places, real, strict=True):
        at = complex(at.real, np.clip(at.imag, 0.97 * pen.panel.y[0], 0.97 * pen.panel.y[1]))
        pen.dot(at, *((SKY, 3.2, BLUE) if is_real else (PAPER, 3.6, RED)))
    if chosen is not None:
        ring = np.exp(2j * np.pi * np.arange(25) / 24)
        centre = complex(pen.panel.to_pixels(places[chosen]))
        pen.line([pen.panel.to_data(centre + 9 * way) for way in ring], INK, 1.8)
    return int(real.sum())


def describe(rows: Array, chosen: int, names: str = "θ₁ to θ₄") -> str:
    """A caption: how many solutions are real, and what has become of the chosen one."""
    real = np.abs(rows.imag).max(axis=1) == 0
    angles = ", ".join(f"{number(a, 0)}°" for a in np.degrees(wrap(rows[chosen].real)))
    fate = f"has {names} = {angles}" if real[chosen] else "is complex: its parts cannot be joined"
    return f"{real.sum()} of the {len(rows)} solutions are real. Number {chosen + 1} {fate}."
