"""The checks of lesson 00."""

from typing import Any

import numpy as np

from kinlib import catalog
from kinlib.arrays import Array
from kinlib.exercises.checker import Exercise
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
        raise TypeError(f"this is a {type(mechanism).__name__}.")
    return place(mechanism, mechanism.drawn + [0, 0.1]).point("P").value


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
        },
        returns="one complex number, x + 1j * y",
    ),
    "0.2": Exercise(
        "with_tracer",
        lambda rng: tuple(rng.uniform(0.5, 4, 2).round(1).tolist()),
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
        },
        returns="a Mechanism with a point P (we compare P as drawn, and after a small turn)",
        observe=_watch_tracer,
    ),
    "0.4": Exercise(
        "step_height",
        lambda rng: (round(rng.uniform(10, 15), 1),),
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
        tolerance=2e-3,
    ),
}
