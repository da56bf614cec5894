"""The checks of lesson 09."""

import numpy as np

from kinlib.arrays import Array
from kinlib.exercises.cases import limb_case, limb_with, numbers, where
from kinlib.exercises.exercise import Case, Exercise
from kinlib.spatial.screws import SWAP, reciprocal


def _filled(rows: list[int], values: Array) -> Array:
    return np.eye(6)[:, rows] @ values


def _mechanism_case(rng: np.random.Generator, f: int = 0, count: int = 0) -> Case:
    """`count` limbs, with f actuators shared among them in any way."""
    f, count = f or int(rng.integers(2, 7)), count or int(rng.integers(2, 6))
    while True:
        rows = rng.permutation(6)[:f].tolist()
        limbs = [limb_with(rng, rows) for _ in range(count)]
        actuated = [list(divmod(joint, f)) for joint in rng.permutation(count * f)[:f].tolist()]
        if np.linalg.cond(_reverse(limbs, actuated, rows)) < 200:
            return limbs, actuated, rows


def _reverse(
    limbs: list[Array], actuated: list[list[int]], rows: list[int], by_column: bool = False
) -> Array:
    inverses = [np.linalg.inv(limb[rows].T if by_column else limb[rows]) for limb in limbs]
    return np.array([inverses[k][a] for k, a in actuated])


def _shares(jacobian: Array) -> Array:
    """Each component's share in the one forbidden velocity."""
    return np.abs(reciprocal(jacobian)[SWAP, 0])


def _five_joints(rng: np.random.Generator) -> Case:
    """A limb with one row that is clearly the best to drop."""
    while np.diff(np.sort(_shares(g := rng.uniform(-2, 2, (6, 5)).round(3))))[-1] < 1e-3:
        pass
    return (g,)


EXERCISES = {
    "9.1": Exercise(
        "full_velocity",
        limb_case,
        lambda g, rows, v: g @ np.linalg.solve(g[rows], v),
        {
            "Those are the joint rates. Multiply them by all six rows.": (
                lambda g, rows, v: np.linalg.solve(g[rows], v)
            ),
            "The omitted components need not be zero.": lambda g, rows, v: _filled(rows, v),
            "Those are the omitted components. Return all six.": (
                lambda g, rows, v: np.delete(g, rows, axis=0) @ np.linalg.solve(g[rows], v)
            ),
            "v_hat is in the order of the list of rows, which need not be ascending.": (
                lambda g, rows, v: g @ np.linalg.solve(g[sorted(rows)], v)
            ),
        },
        returns="six numbers",
    ),
    "9.2": Exercise(
        "forward_jacobian",
        _mechanism_case,
        lambda *case: np.linalg.inv(_reverse(*case)),
        {
            "That matrix gives the actuators' rates. For the forward one, invert it.": _reverse,
            "A joint's rate comes from a row of the limb's inverse, not a column.": (
                lambda limbs, actuated, rows: np.linalg.inv(_reverse(limbs, actuated, rows, True))
            ),
            "Those columns hold the passive joints still, and they do not stay still.": (
                lambda limbs, actuated, rows: np.transpose([limbs[k][rows, a] for k, a in actuated])
            ),
        },
        returns="a square matrix",
        special=[lambda rng: _mechanism_case(rng, 5, 3), lambda rng: _mechanism_case(rng, 3, 3)],
    ),
    "9.4": Exercise(
        "row_to_drop",
        _five_joints,
        lambda g: _shares(g).argmax(),
        {
            "Count the rows from 0.": lambda g: _shares(g).argmax() + 1,
            "That is the worst row to drop. The determinant should be large.": (
                lambda g: _shares(g).argmin()
            ),
            "It is the determinant's size that counts, not its sign.": (
                lambda g: np.argmax([np.linalg.det(np.delete(g, r, 0)) for r in range(6)])
            ),
            "A wrench has its force first, and a twist its angular velocity. Swap the halves.": (
                lambda g: _shares(g)[SWAP].argmax()
            ),
            "A small row may still be needed. Judge by the five rows that are left.": (
                lambda g: np.linalg.norm(g, axis=1).argmin()
            ),
        },
        returns="a row number, from 0 to 5",
        special=[
            where(_five_joints, lambda g, row=row: _shares(g).argmax() == row) for row in range(6)
        ],
    ),
    "9.5": Exercise(
        "actuator_efforts",
        lambda rng: (numbers(rng, 6, int(rng.integers(1, 7))), numbers(rng, 3), numbers(rng, 3)),
        lambda g, force, moment: -g.T @ np.append(moment, force),
        {
            "The first three rows are angular, so it is the moment that pairs with them.": (
                lambda g, force, moment: -g.T @ np.append(force, moment)
            ),
            "Two things: the moment pairs with the first three rows, and the actuators must "
            "oppose the load.": lambda g, force, moment: g.T @ np.append(force, moment),
            "These are the load's own efforts. The actuators must balance them.": (
                lambda g, force, moment: g.T @ np.append(moment, force)
            ),
            "The moment is missing. It does work on the first three rows.": (
                lambda g, force, moment: -g[3:].T @ force
            ),
        },
        returns="one number for each actuator",
        special=[lambda rng: (numbers(rng, 6, 5), np.array([0, 0, -100.0]), np.zeros(3))],
    ),
}
