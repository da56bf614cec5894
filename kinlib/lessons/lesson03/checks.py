"""The checks of lesson 03."""

import numpy as np

from kinlib.arrays import Array
from kinlib.exercises.cases import (
    LESSON_POSE,
    STALE,
    five_bar_vcvs,
    five_bar_vectors,
    on_link4,
    real_matrix,
    tip_case,
)
from kinlib.exercises.checker import Exercise


def _elbow(*z: complex) -> Array:
    nu31, nu32 = five_bar_vcvs(*z)[0]
    return np.array([1 - nu31, 1]) / nu32


EXERCISES = {
    "3.1": Exercise(
        "holding_rate",
        lambda rng: (rng.uniform([-1.5, 0.3], [-0.3, 1.5]).round(2), round(rng.uniform(0.5, 3), 1)),
        lambda vcv, rate2: -vcv[0] * rate2 / vcv[1],
        {
            "The sign is wrong: the two motors' effects must cancel, not be equal.": (
                lambda vcv, rate2: vcv[0] * rate2 / vcv[1]
            ),
            "The ratio is upside down. vcv[0] belongs to motor 2, and vcv[1] to motor 5.": (
                lambda vcv, rate2: -vcv[1] * rate2 / vcv[0]
            ),
        },
    ),
    "3.2": Exercise(
        "point_vcv",
        lambda rng: (*five_bar_vectors(rng), complex(*rng.uniform(0.2, 1, 2).round(1))),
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
        },
        returns="two complex numbers, one for each input",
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
        },
        returns="two real numbers, the rates of theta2 and theta5",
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
    ),
}
