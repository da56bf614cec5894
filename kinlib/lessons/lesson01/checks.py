"""The checks of lesson 01."""

import numpy as np

from kinlib.arrays import Array
from kinlib.exercises.cases import (
    DEGREES_IN,
    OTHER_ASSEMBLY,
    dyad,
    grashof,
    spread,
    where,
)
from kinlib.exercises.exercise import Case, Exercise


def _coupler(a1: float, a2: float, a3: float, a4: float, theta2: float, mode: int = -1) -> Array:
    """The crank pin and the coupler's vector."""
    z2 = a2 * np.exp(1j * theta2)
    return np.array([z2, dyad(a1 - z2, a3, a4, mode)[0]])


def _coupler_point(*case: float, mode: int = -1) -> complex:
    a1, a2, a3, a4, theta2, along, across = case
    z2, z3 = _coupler(a1, a2, a3, a4, theta2, mode)
    return z2 + (along + 1j * across) * z3 / a3


def _pins_case(rng: np.random.Generator) -> Case:
    links = int(rng.integers(5, 13))
    return links, rng.choice([2, 2, 2, 2, 3, 3, 4, 5], rng.integers(links - 2, links + 2)).tolist()


def _closes(a1: float, a2: float, a3: float, a4: float, theta2: float, *_: float) -> bool:
    return abs(a3 - a4) + 0.1 < abs(a1 - a2 * np.exp(1j * theta2)) < a3 + a4 - 0.1


_tracer_case = where(spread([1, 0.5, 1, 1, -6, 0.2, 0.2], [5, 5, 5, 5, 6, 6, 3]), _closes)


def _limits(a1: float, a2: float, a3: float, a4: float) -> Array:
    return np.arccos((a1**2 + a2**2 - np.array([a3 - a4, a3 + a4]) ** 2) / (2 * a1 * a2))


def _reaches(a1: float, a4: float, first: float, second: float) -> tuple[float, float]:
    """The sum and the difference of the distances from O to B at the ends of the sweep."""
    far, near = np.abs(a1 + a4 * np.exp(1j * np.array([first, second])))
    return far + near, far - near


EXERCISES = {
    "1.1": Exercise(
        "gruebler",
        _pins_case,
        lambda links, pins: 3 * (links - 1) - 2 * sum(k - 1 for k in pins),
        {
            "The ground does not move: take one link off before multiplying by three.": (
                lambda links, pins: 3 * links - 2 * sum(k - 1 for k in pins)
            ),
            "You counted each pin as one pair. A pin through k links is k - 1 pairs.": (
                lambda links, pins: 3 * (links - 1) - 2 * len(pins)
            ),
            "A pin through k links is k - 1 pairs, not k.": (
                lambda links, pins: 3 * (links - 1) - 2 * sum(pins)
            ),
            "A pin takes away two degrees of freedom, not one.": (
                lambda links, pins: 3 * (links - 1) - sum(k - 1 for k in pins)
            ),
            "The count can be negative, when there are more constraints than are needed.": (
                lambda links, pins: max(0, 3 * (links - 1) - 2 * sum(k - 1 for k in pins))
            ),
        },
        special=[
            (8, [2, 2, 2, 2, 3, 3, 3]),
            (4, [2] * 4),
            (3, [2] * 3),
            (5, [2] * 5),
            (4, [2] * 6),
        ],
    ),
    "1.2": Exercise(
        "coupler_point",
        _tracer_case,
        _coupler_point,
        {
            OTHER_ASSEMBLY: lambda *case: _coupler_point(*case, mode=1),
            DEGREES_IN: lambda *c: _coupler_point(*c[:4], np.radians(c[4]), *c[5:]),
            "That is the vector from A to P. Add the position of A.": (
                lambda *c: _coupler_point(*c) - _coupler(*c[:5])[0]
            ),
            "P is on the right of the coupler. Multiplying by +1j turns a vector to the left.": (
                lambda *c: _coupler_point(*c[:6], -c[6])
            ),
            "along and across are lengths, so they multiply a unit vector: divide z3 by a3.": (
                lambda *c: _coupler_point(*c[:5], c[5] * c[2], c[6] * c[2])
            ),
            "along and across are swapped. along is the real part, in the coupler's own axes.": (
                lambda *c: _coupler_point(*c[:5], c[6], c[5])
            ),
        },
        returns="one complex number",
        special=[
            (4, 1.5, 3.5, 3, 1.0, 2, 1),
            where(_tracer_case, lambda *c: c[1] * np.cos(c[4]) > c[0]),
        ],
    ),
    "1.4": Exercise(
        "input_limits",
        grashof(shortest=2),
        _limits,
        {
            "The order is reversed: the folded pose has the smaller angle.": (
                lambda *lengths: _limits(*lengths)[::-1]
            ),
            "Your angles are in degrees. Return radians.": (
                lambda *lengths: np.degrees(_limits(*lengths))
            ),
            "These are the supplements. In the cosine rule, the cosine's term is subtracted.": (
                lambda *lengths: np.pi - _limits(*lengths)
            ),
            "That is the arc below the ground line.": lambda *lengths: -_limits(*lengths)[::-1],
        },
        returns="two angles, (low, high)",
        parts=("low", "high"),
    ),
    "1.5": Exercise(
        "design_wiper",
        where(spread([1, 1, 0.1, 0.1], [5, 5, 3, 3]), lambda *case: case[2] + 0.2 < case[3]),
        lambda *case: np.array(_reaches(*case))[::-1] / 2,
        {
            "The two lengths are swapped: the crank is the short one.": (
                lambda *case: np.array(_reaches(*case)) / 2
            ),
            "The crank's length is negative. At the first angle, B is the farther from O.": (
                lambda *case: np.array(_reaches(*case))[::-1] * [-0.5, 0.5]
            ),
            "theta4 is measured from the x axis, so the triangle's angle at Q is pi - theta4.": (
                lambda a1, a4, *ends: (
                    np.array(_reaches(a1, a4, *(np.pi - np.array(ends[::-1]))))[::-1] / 2
                )
            ),
            "Both lengths are twice too long. The distances are a3 + a2 and a3 - a2.": (
                lambda *case: _reaches(*case)[::-1]
            ),
        },
        returns="two lengths, (a2, a3)",
        parts=("a2", "a3"),
        special=[(4, 3, 0.87, 2.44)],
    ),
}
