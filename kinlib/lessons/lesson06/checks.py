"""The checks of lesson 06."""

import itertools

import numpy as np

from kinlib.exercises.cases import DEGREES_OUT, real_matrix, tip_case
from kinlib.exercises.checker import Exercise


def _span(*case: float) -> float:
    a1, a2, _, _, a5, theta2, theta5 = case
    return abs(a1 + a5 * np.exp(1j * theta5) - a2 * np.exp(1j * theta2))


def _assembly_case(rng: np.random.Generator) -> tuple[float, ...]:
    """A pose that is as likely to be too tight as too wide, or to assemble."""
    wanted = rng.integers(3)
    while True:
        case = (
            rng.uniform([1, 0.6, 0.5, 1.3, 0.6, -3, -3], [2, 1.4, 1, 2, 1.4, 3, 3])
            .round(2)
            .tolist()
        )
        if np.searchsorted([case[3] - case[2], case[3] + case[2]], _span(*case)) == wanted:
            return tuple(case)


def _safe_angle(*a: float, way: int = -1) -> float:
    cosine = (a[0] ** 2 + a[1] ** 2 - (a[2] + a[3] + way * a[4]) ** 2) / (2 * a[0] * a[1])
    return np.arccos(cosine)


def _circuits(*sides: float) -> int:
    if 2 * max(sides) > sum(sides):
        return 0
    return 2 if 2 * (max(sides) + min(sides)) < sum(sides) else 1


def _counts(*a: float) -> list[int]:
    return [_circuits(a[0], a[1], a[4], abs(a[2] + sign * a[3])) for sign in (1, -1)]


def _closing_five_bar(rng: np.random.Generator) -> tuple[float, ...]:
    """Lengths that close a loop, and are not on a border, where some of them balance the rest."""
    signs = np.array(list(itertools.product((1, -1), repeat=5)))
    while True:
        lengths = rng.uniform(0.4, 3, 5).round(3)
        if 2 * lengths.max() < lengths.sum() and np.abs(signs @ lengths).min() > 1e-4:
            return tuple(lengths.tolist())


EXERCISES = {
    "6.1": Exercise(
        "can_assemble",
        _assembly_case,
        lambda *c: abs(c[2] - c[3]) <= _span(*c) <= c[2] + c[3],
        {
            "The elbows can be too close, as well as too far apart. If you did test that, "
            "remember that a4 may be the longer.": lambda *c: _span(*c) <= c[2] + c[3],
            "The elbows can be too far apart, as well as too close.": (
                lambda *c: abs(c[2] - c[3]) <= _span(*c)
            ),
        },
        returns="True or False",
    ),
    "6.2": Exercise(
        "motor_torques",
        tip_case,
        lambda vcv, load: -real_matrix(vcv).T @ [load.real, load.imag],
        {
            "These are the load's own torques on the motors. The motors must balance them.": (
                lambda vcv, load: real_matrix(vcv).T @ [load.real, load.imag]
            ),
            "G needs transposing: each motor's torque uses that motor's column.": (
                lambda vcv, load: -real_matrix(vcv) @ [load.real, load.imag]
            ),
            "The dot product of two complex numbers needs the conjugate of one of them.": (
                lambda vcv, load: -(vcv * load).real
            ),
        },
        returns="two real numbers",
    ),
    "6.4": Exercise(
        "safe_angle",
        lambda rng: tuple(
            rng.uniform([1.3, 0.9, 1.2, 1.2, 1], [1.6, 1.2, 1.5, 1.5, 1.3]).round(2).tolist()
        ),
        _safe_angle,
        {
            "The worst case has link 5 pointing away from A2, so it uses up some of the reach.": (
                lambda *a: _safe_angle(*a, way=1)
            ),
            "Link 5 is missing. Wherever A2 is, link 5 can carry A4 farther from it.": (
                lambda *a: _safe_angle(*a, way=0)
            ),
            "That is pi minus the answer. The triangle's angle at A1 is theta2 itself.": (
                lambda *a: np.pi - _safe_angle(*a)
            ),
            DEGREES_OUT: lambda *a: np.degrees(_safe_angle(*a)),
        },
    ),
    "6.5": Exercise(
        "count_limit_curves",
        _closing_five_bar,
        lambda *a: sum(_counts(*a)),
        {
            "That counts the stretched curves only. Links 3 and 4 can also be folded.": (
                lambda *a: _counts(*a)[0]
            ),
            "A four-bar whose longest side exceeds the other three has no curve at all.": (
                lambda *a: sum(count or 1 for count in _counts(*a))
            ),
            "A Grashof four-bar has two separate circuits, and any other has one.": (
                lambda *a: sum(count and 3 - count for count in _counts(*a))
            ),
        },
    ),
}
