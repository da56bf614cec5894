"""Following a curve of solutions by its own length: predict along the tangent, and then correct.

No variable is special here, so a curve may turn back in any of them, as it does at an input limit.
The caller supplies the equations, and its own test for a step that has jumped to another curve.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator
from typing import Any, NamedTuple

import numpy as np

from kinlib.arrays import Array

STEP = 0.1  # the longest, in radians and fractions of the mechanism's size
STRAIGHT = 0.99  # the least cosine between one tangent and the next
STRAY = 0.1  # the longest correction, as a fraction of the step
MOST_STEPS = 20_000


class Station(NamedTuple):
    """A point of the curve."""

    x: Array
    heading: Array  # the unit tangent, pointing onwards
    signs: Any  # whatever the caller's test for a jump needs to remember


class Pace(NamedTuple):
    """The factors by which a step grows when it succeeds and shrinks when it fails."""

    grow: float
    shrink: float
    shortest: float  # the step at which the curve is given up


Corrector = Callable[[Station, Array, float], Station | None]


def follow_curve(here: Station, correct: Corrector, pace: Pace) -> Iterator[tuple[Station, float]]:
    """Each station in turn, the given one first, with the length of the step to be tried from it.

    `correct(here, guess, step)` gives the station near a guess, or None if there is none on this
    curve. The caller stops when the curve has closed. It runs out where the curve has no tangent.
    """
    step = STEP / 4
    yield here, step
    for _ in range(MOST_STEPS):
        guess = here.x + step * here.heading
        there = correct(here, guess, step)
        if (
            there is not None
            and there.heading @ here.heading > STRAIGHT
            and np.linalg.norm(there.x - guess) < STRAY * step
        ):
            here, step = there, min(STEP, pace.grow * step)
            yield here, step
        elif (step := step / pace.shrink) < pace.shortest:
            return
