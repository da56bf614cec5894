"""The checks of lesson 06."""

from functools import partial

import numpy as np

from kinlib.exercises.cases import (
    DEGREES_OUT,
    LESSON_FIVE_BAR,
    five_bar_lengths,
    real_matrix,
    spread,
    tip_case,
    where,
)
from kinlib.exercises.exercise import Case, Either, Exercise


def _span(*case: float) -> float:
    a1, a2, _, _, a5, theta2, theta5 = case
    return abs(a1 + a5 * np.exp(1j * theta5) - a2 * np.exp(1j * theta2))


def _assembly_case(rng: np.random.Generator, longer: int = 0, reach: float | None = None) -> Case:
    """A pose whose elbows are `reach` of the way from folded (0) to stretched (1)."""
    reach = rng.uniform(-0.6, 1.6) if reach is None else reach
    longer = longer or int(rng.choice([3, 4]))

    def suits(*c: float) -> bool:
        gap = (_span(*c) - abs(c[2] - c[3])) / (2 * min(c[2:4])) - reach
        is_clear = min(abs(gap + reach), abs(gap + reach - 1)) > 1e-4
        return abs(gap) < 0.02 and is_clear and c[longer - 1] == max(c[2:4])

    return where(spread([0.5] * 5 + [-6, -6], [2.5] * 5 + [6, 6]), suits)(rng)


def _has_safe_angle(a1: float, a2: float, a3: float, a4: float, a5: float) -> bool:
    return abs(a1 - a2) + 0.05 < a3 + a4 - a5 < a1 + a2 - 0.05


def _safe_angle(*a: float, way: int = -1) -> float:
    cosine = (a[0] ** 2 + a[1] ** 2 - (a[2] + a[3] + way * a[4]) ** 2) / (2 * a[0] * a[1])
    return np.arccos(cosine)


def _circuits(*sides: float) -> int:
    if 2 * max(sides) > sum(sides):
        return 0
    return 2 if 2 * (max(sides) + min(sides)) < sum(sides) else 1


def _counts(*a: float) -> list[int]:
    return [_circuits(a[0], a[1], a[4], abs(a[2] + sign * a[3])) for sign in (1, -1)]


EXERCISES = {
    "6.1": Exercise(
        "can_assemble",
        _assembly_case,
        lambda *c: abs(c[2] - c[3]) <= _span(*c) <= c[2] + c[3],
        {
            "The elbows can be too close, as well as too far apart.": (
                lambda *c: _span(*c) <= c[2] + c[3]
            ),
            "The elbows can be too far apart, as well as too close.": (
                lambda *c: abs(c[2] - c[3]) <= _span(*c)
            ),
            "This fails when a3 is the longer forearm. Take the size of the difference.": (
                lambda *c: c[3] - c[2] <= _span(*c) <= c[2] + c[3]
            ),
            "This fails when a4 is the longer forearm. Take the size of the difference.": (
                lambda *c: c[2] - c[3] <= _span(*c) <= c[2] + c[3]
            ),
        },
        returns="True or False",
        special=[
            partial(_assembly_case, longer=longer, reach=reach)
            for longer in (3, 4)
            for reach in (-0.02, 0.02, 0.98, 1.02) * 3
        ],
        cases=60,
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
            "That solves for rates. Torques come from the transpose of G, not from its inverse.": (
                lambda vcv, load: -np.linalg.solve(real_matrix(vcv), [load.real, load.imag])
            ),
        },
        returns="two real numbers",
        parts=("the torque of motor 2", "the torque of motor 5"),
    ),
    "6.4": Exercise(
        "safe_angle",
        where(spread([0.5] * 5, [3] * 5), _has_safe_angle),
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
        special=[LESSON_FIVE_BAR],
    ),
    "6.5": Exercise(
        "count_limit_curves",
        five_bar_lengths,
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
            "That counts the folded curves only. Links 3 and 4 can also be stretched.": (
                lambda *a: _counts(*a)[1]
            ),
            "Either forearm may be the longer. Take the size of their difference.": Either(
                *(
                    lambda *a, s=s: _counts(*a)[0] + _circuits(*a[:2], a[4], s * (a[2] - a[3]))
                    for s in (1, -1)
                )
            ),
        },
        cases=60,
        special=[LESSON_FIVE_BAR, (2, 0.4, 1.6, 1.5, 0.5), (4.4, 1, 1.6, 1.5, 1.2)],
    ),
}
