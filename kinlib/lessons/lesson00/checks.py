"""The checks of lesson 00."""

from functools import cache
from typing import Any

import numpy as np

from kinlib import catalog
from kinlib.arrays import Array
from kinlib.errors import KinlibError
from kinlib.exercises.answers import Unreadable
from kinlib.exercises.cases import numbers, spread
from kinlib.exercises.exercise import Exercise
from kinlib.planar.mechanism import Mechanism
from kinlib.planar.placing import place


def _with_tracer(x: float, y: float, on: str = "coupler", drive: str = "crank") -> Mechanism:
    links = {"ground": ["O", "Q"], "crank": ["O", "A"], "coupler": ["A", "B"], "rocker": ["Q", "B"]}
    links[on].append("P")
    return Mechanism(
        {"O": (0, 0), "A": (0, 1), "B": (3, 3), "Q": (4, 0), "P": (x, y)}, links, [drive]
    )


def _watch_tracer(mechanism: Any) -> Array:
    if not isinstance(mechanism, Mechanism):
        raise Unreadable(f"this is of the type {type(mechanism).__name__}.")
    if len(mechanism.inputs) != 1:
        raise Unreadable(f"this has {len(mechanism.inputs)} inputs, and the four-bar has one.")
    try:
        return place(mechanism, mechanism.drawn + [0, 0.1]).point("P").value
    except KinlibError as error:
        raise Unreadable(str(error)) from None


@cache
def _foot(m: float) -> Array:
    return place(catalog.jansen_leg(m=m), np.linspace(0, 2 * np.pi, 721)).point("F").value


EXERCISES = {
    "0.1": Exercise(
        "crank_pin",
        lambda rng: (round(rng.uniform(0.5, 3), 1), int(rng.integers(10, 350))),
        lambda length, degrees: length * np.exp(1j * np.radians(degrees)),
        {
            "np.exp, np.cos and np.sin expect radians. Convert with np.radians.": (
                lambda length, degrees: length * np.exp(1j * degrees)
            ),
            "The exponent needs the imaginary unit, written 1j.": (
                lambda length, degrees: length * np.exp(np.radians(degrees))
            ),
            "That is the direction alone. Multiply it by the length.": (
                lambda length, degrees: np.exp(1j * np.radians(degrees))
            ),
            "Cosine and sine are swapped: the real part is the cosine.": (
                lambda length, degrees: 1j * length * np.exp(-1j * np.radians(degrees))
            ),
            "That turns clockwise. Angles count counter-clockwise, so the exponent has +1j.": (
                lambda length, degrees: length * np.exp(-1j * np.radians(degrees))
            ),
            "np.degrees converts the wrong way. Use np.radians.": (
                lambda length, degrees: length * np.exp(1j * np.degrees(degrees))
            ),
        },
        returns="one complex number, x + 1j * y",
        special=[(1.5, -60), (2, 22.5), (0.4, 450), (25, 90)],
    ),
    "0.2": Exercise(
        "with_tracer",
        lambda rng: tuple((3 * numbers(rng, 2)).round(1).tolist()),
        _with_tracer,
        {
            "P rides on the rocker. List it under the coupler.": (
                lambda x, y: _with_tracer(x, y, on="rocker")
            ),
            "P rides on the crank. List it under the coupler.": (
                lambda x, y: _with_tracer(x, y, on="crank")
            ),
            "The rocker is the input. Drive the crank.": (
                lambda x, y: _with_tracer(x, y, drive="rocker")
            ),
            "P is on the ground, and cannot move. List it under the coupler.": (
                lambda x, y: _with_tracer(x, y, on="ground")
            ),
            "The coordinates are swapped: P is at (x, y).": lambda x, y: _with_tracer(y, x),
        },
        returns="a Mechanism with a point P (we compare P as drawn, and after a small turn)",
        observe=_watch_tracer,
        special=[(1, 3), (2, 4)],
    ),
    "0.4": Exercise(
        "step_height",
        spread([6], [15], 1),
        lambda m: np.ptp(_foot(m).imag),
        {
            "That is the stride, along x. Heights are the imaginary parts.": (
                lambda m: np.ptp(_foot(m).real)
            ),
            "That is the highest point's y. Subtract the lowest.": lambda m: _foot(m).imag.max(),
            "The answer does not change with m. Pass it on: jansen_leg(m=m).": (
                lambda m: np.ptp(_foot(15).imag)
            ),
        },
        tolerance=1e-3,
        special=[(12,), (15,)],
    ),
}
