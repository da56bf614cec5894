"""The checks of lesson 03."""

import numpy as np

from kinlib.arrays import Array
from kinlib.exercises.cases import (
    LESSON_POSE,
    STALE,
    five_bar_vcvs,
    five_bar_vectors,
    numbers,
    on_link4,
    pen_case,
    real_matrix,
    tip_case,
)
from kinlib.exercises.exercise import Exercise


def _elbow(*z: complex) -> Array:
    nu31, nu32 = five_bar_vcvs(*z)[0]
    return np.array([1 - nu31, 1]) / nu32


EXERCISES = {
    "3.1": Exercise(
        "holding_rate",
        lambda rng: (numbers(rng, 2), numbers(rng, 1).item()),
        lambda vcv, rate2: -vcv[0] * rate2 / vcv[1],
        {
            "The sign is wrong: the two motors' effects must cancel, not be equal.": (
                lambda vcv, rate2: vcv[0] * rate2 / vcv[1]
            ),
            "The ratio is upside down. vcv[0] belongs to motor 2, and vcv[1] to motor 5.": (
                lambda vcv, rate2: -vcv[1] * rate2 / vcv[0]
            ),
            "That is the ratio of the two rates. Multiply it by rate2.": lambda vcv, rate2: (
                -vcv[0] / vcv[1]
            ),
        },
    ),
    "3.2": Exercise(
        "point_vcv",
        pen_case,
        on_link4,
        {
            "A factor i is missing: a turning vector's head moves at right angles to it.": (
                lambda *z: on_link4(*z) / 1j
            ),
            "That is the motion relative to A4. A4 moves too, carried by link 5.": (
                lambda *z: on_link4(*z) - 1j * np.array([0, z[3]])
            ),
            STALE: lambda *z: 1j * (np.array([0, z[3]]) + five_bar_vcvs(*LESSON_POSE)[1] * z[4]),
            "w turns with link 4, so it takes nu4, not nu3.": lambda *z: on_link4(*z, turning=0),
            "Link 5 is turned by the second input: its VCV is (0, 1).": (
                lambda *z: on_link4(*z) + 1j * np.array([z[3], -z[3]])
            ),
            "That is the VCV of A4. Go on along w.": lambda *z: on_link4(*z[:4], 0),
        },
        returns="two complex numbers, one for each input",
        parts=("the entry for theta2", "the entry for theta5"),
    ),
    "3.4": Exercise(
        "motor_rates",
        tip_case,
        lambda vcv, v: np.linalg.solve(real_matrix(vcv), [v.real, v.imag]),
        {
            "The matrix is transposed. Each input has a column; x and y are the rows.": (
                lambda vcv, v: np.linalg.solve(real_matrix(vcv).T, [v.real, v.imag])
            ),
            "You multiplied by the matrix. Going from velocity to rates means solving with it.": (
                lambda vcv, v: real_matrix(vcv) @ [v.real, v.imag]
            ),
            "Dividing asks each motor to do the whole job alone. Solve for both together.": (
                lambda vcv, v: v / vcv
            ),
            "The order is reversed: return the rate of theta2 first.": (
                lambda vcv, v: np.linalg.solve(real_matrix(vcv), [v.real, v.imag])[::-1]
            ),
        },
        returns="two real numbers, the rates of theta2 and theta5",
        parts=("the rate of theta2", "the rate of theta5"),
    ),
    "3.5": Exercise(
        "elbow_vcv",
        five_bar_vectors,
        _elbow,
        {
            "This takes theta3 itself as the second input. With the elbow locked, link 3 turns "
            "with link 2, so nu3 = (1, 1).": lambda *z: _elbow(*z) - [_elbow(*z)[1], 0],
            "That is link 4's VCV. Return the other unknown's.": lambda *z: (
                _elbow(*z) * five_bar_vcvs(*z)[1][1] + [five_bar_vcvs(*z)[1][0], 0]
            ),
            "That is link 3's VCV for the old inputs. Link 5 is now one of the unknowns.": (
                lambda *z: five_bar_vcvs(*z)[0]
            ),
        },
        returns="two real numbers",
        parts=("the entry for q1", "the entry for q2"),
    ),
}
