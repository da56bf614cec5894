"""The checks of lesson 08."""

from functools import partial

import numpy as np

from kinlib.arrays import Array
from kinlib.exercises.cases import invertible, numbers
from kinlib.exercises.exercise import Case, Exercise
from kinlib.spatial.screws import SWAP, reciprocal


def _axis(twist: Array, power: float = 2) -> Array:
    omega, v = twist.reshape(2, 3)
    return np.append(omega @ v, np.cross(omega, v)) / np.linalg.norm(omega) ** power


def _limbs(rng: np.random.Generator, rank: int = 0) -> Case:
    """Constraint wrenches of two to six limbs, which repeat each other and span this rank."""
    rank = rank or int(rng.integers(1, 7))
    while True:
        shared, counts = (
            numbers(rng, 6, rank),
            rng.integers(1, min(rank, 4) + 1, rng.integers(2, 7)),
        )
        limbs = [(shared @ rng.integers(-3, 4, (rank, count))).round(1) for count in counts]
        wrenches = np.hstack(limbs)
        if wrenches.any(axis=0).all() and np.linalg.matrix_rank(wrenches, 0.01) == rank:
            return (limbs,)


def _lacking(rng: np.random.Generator, row: int) -> Case:
    """Five twists with one component zero, so that their wrench has only one that is not."""
    return (np.insert(invertible(rng, 5), row, 0, axis=0),)


TRIPTERON = [np.eye(6)[:, pair] for pair in ([3, 4], [4, 5], [3, 5])]
ONE_EACH = [np.eye(6)[:, [k]] for k in range(6)]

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
            "That is the velocity relative to P. Add P's own.": (
                lambda twist, p, r: np.cross(twist[:3], r - p)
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
            "The halves are swapped: a twist has its angular velocity first.": (
                lambda twist: _axis(twist[SWAP])
            ),
        },
        returns="a number and a vector, (pitch, point)",
        parts=("the pitch", *["the point"] * 3),
        special=[(np.array([0, 0, 2.0, 0, -4, 0]),), (np.array([-1.0, 0, 0, 3, 0, 0]),)],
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
        special=[
            (TRIPTERON,),
            (ONE_EACH,),
            ([np.hstack(TRIPTERON), ONE_EACH[0]],),
            ([np.zeros((6, 0)), *TRIPTERON[:2]],),
            *(partial(_limbs, rank=rank) for rank in range(1, 7)),
        ],
    ),
    "8.5": Exercise(
        "constraint_wrench",
        lambda rng: (rng.permutation(np.vstack([invertible(rng, 5), numbers(rng, 5)])),),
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
        free="scale",
        special=[partial(_lacking, row=row) for row in range(6)],
    ),
}
