"""The checks of lesson 08."""

import numpy as np

from kinlib.arrays import Array
from kinlib.exercises.cases import numbers
from kinlib.exercises.checker import Exercise
from kinlib.spatial.screws import SWAP, reciprocal


def _axis(twist: Array, power: float = 2) -> Array:
    omega, v = twist.reshape(2, 3)
    return np.append(omega @ v, np.cross(omega, v)) / np.linalg.norm(omega) ** power


def _limbs(rng: np.random.Generator) -> tuple[list[Array]]:
    """Constraint wrenches of three limbs, drawn from a space too small for all to be different."""
    shared = numbers(rng, 6, int(rng.choice([1, 2, 4])))
    counts = rng.integers(1, shared.shape[1] + 1, 3)
    return ([shared @ rng.integers(-3, 4, (shared.shape[1], count)) + 0.0 for count in counts],)


def _line(vector: Array) -> Array:
    if not np.any(vector):
        raise ValueError("these are all zero, which is no wrench at all.")
    unit = np.ravel(vector) / np.linalg.norm(vector)
    return np.outer(unit, unit)


EXERCISES = {
    "8.1": Exercise(
        "point_velocity",
        lambda rng: (numbers(rng, 6), numbers(rng, 3), numbers(rng, 3)),
        lambda twist, p, r: twist[3:] + np.cross(twist[:3], r - p),
        {
            "The arm must be measured from P, the point whose velocity you know.": (
                lambda twist, p, r: twist[3:] + np.cross(twist[:3], r)
            ),
            "The cross product is the wrong way round. It is omega x (r - p).": (
                lambda twist, p, r: twist[3:] - np.cross(twist[:3], r - p)
            ),
            "The halves are swapped: a twist has its angular velocity first.": (
                lambda twist, p, r: twist[:3] + np.cross(twist[3:], r - p)
            ),
        },
        returns="three numbers",
    ),
    "8.2": Exercise(
        "screw_axis",
        lambda rng: (numbers(rng, 6),),
        lambda twist: (_axis(twist)[0], _axis(twist)[1:]),
        {
            "The pitch is right. For the point, the cross product is in the wrong order.": (
                lambda twist: _axis(twist) * [1, -1, -1, -1]
            ),
            "omega need not have length 1. Divide both results by its length squared.": (
                lambda twist: _axis(twist, 0)
            ),
            "Divide by the square of omega's length.": lambda twist: _axis(twist, 1),
        },
        returns="a number and a vector, (pitch, point)",
        observe=np.hstack,
    ),
    "8.4": Exercise(
        "platform_freedoms",
        _limbs,
        lambda limbs: 6 - np.linalg.matrix_rank(np.hstack(limbs)),
        {
            "That counts a constraint again each time that it is repeated. Use the rank.": (
                lambda limbs: 6 - np.hstack(limbs).shape[1]
            ),
            "That is the number of constraints. Take it from six.": (
                lambda limbs: np.linalg.matrix_rank(np.hstack(limbs))
            ),
            "Limbs can repeat each other. Take the rank of all their wrenches together.": (
                lambda limbs: 6 - sum(map(np.linalg.matrix_rank, limbs))
            ),
        },
    ),
    "8.5": Exercise(
        "constraint_wrench",
        lambda rng: (numbers(rng, 6, 5),),
        lambda twists: reciprocal(twists)[:, 0],
        {
            "This is at right angles to the twists, but that is not zero power. The force pairs "
            "with v and the moment with omega, so swap the halves.": (
                lambda twists: reciprocal(twists)[SWAP, 0]
            ),
            "Cofactors have alternating signs.": (
                lambda twists: (reciprocal(twists)[SWAP, 0] * [1, -1, 1, -1, 1, -1])[SWAP]
            ),
        },
        returns="six numbers, (force; moment), of any size or sign",
        observe=_line,
    ),
}
