"""The checks of lessons 09 and 10."""

import numpy as np

from kinlib.exercises.checker import Exercise
from kinlib.exercises.screws import numbers
from kinlib.planar.arrays import Array
from kinlib.spatial.screws import SWAP, reciprocal


def _limb(rng: np.random.Generator) -> tuple[Array, list[int]]:
    """A limb's Jacobian, and rows that leave it well conditioned."""
    f = int(rng.integers(3, 6))
    while True:
        jacobian, rows = numbers(rng, 6, f), sorted(rng.permutation(6)[:f].tolist())
        if np.linalg.cond(jacobian[rows]) < 50:
            return jacobian, rows


def _omitted_case(rng: np.random.Generator) -> tuple[Array, list[int], Array]:
    jacobian, rows = _limb(rng)
    return jacobian, rows, numbers(rng, len(rows))


def _filled(rows: list[int], values: Array) -> Array:
    return np.eye(6)[:, rows] @ values


def _mechanism_case(rng: np.random.Generator) -> tuple[list[Array], list[list[int]], list[int]]:
    while True:
        limbs, rows = list(numbers(rng, 3, 6, 3)), sorted(rng.permutation(6)[:3].tolist())
        actuated = [[k, int(rng.integers(3))] for k in range(3)]
        if max(np.linalg.cond(limb[rows]) for limb in limbs) < 50:
            return limbs, actuated, rows


def _reverse(
    limbs: list[Array], actuated: list[list[int]], rows: list[int], by_column: bool = False
) -> Array:
    inverses = [np.linalg.inv(limb[rows].T if by_column else limb[rows]) for limb in limbs]
    return np.array([inverses[k][a] for k, a in actuated])


def _shares(jacobian: Array) -> Array:
    """Each component's share in the one forbidden velocity."""
    return np.abs(reciprocal(jacobian)[SWAP, 0])


def _forms(layers: Array, rates: Array) -> Array:
    return layers @ rates @ rates


def _reverse_case(rng: np.random.Generator) -> tuple[Array, ...]:
    f = int(rng.integers(2, 4))
    return numbers(rng, f, f), numbers(rng, f, f, f), numbers(rng, f), numbers(rng, f)


def _point_acceleration(
    twist: Array, gain: Array, arm: Array, *, turning: float = 1, centripetal: float = 1
) -> Array:
    spin = np.cross(twist[:3], np.cross(twist[:3], arm))
    return gain[3:] + turning * np.cross(gain[:3], arm) + centripetal * spin


def _full_case(rng: np.random.Generator) -> tuple[object, ...]:
    jacobian, rows, v_hat = _omitted_case(rng)
    return jacobian, numbers(rng, 6, len(rows), len(rows)), rows, v_hat, numbers(rng, len(rows))


def _full(
    g: Array, h: Array, rows: list[int], v: Array, a: Array, *, before: float = 1, after: float = 1
) -> Array:
    bias = _forms(h, np.linalg.solve(g[rows], v))
    return g @ np.linalg.solve(g[rows], a - before * bias[rows]) + after * bias


EXERCISES = {
    "9.1": Exercise(
        "full_velocity",
        _omitted_case,
        lambda g, rows, v: g @ np.linalg.solve(g[rows], v),
        {
            "Those are the joint rates. Multiply them by all six rows.": (
                lambda g, rows, v: np.linalg.solve(g[rows], v)
            ),
            "The omitted components need not be zero.": lambda g, rows, v: _filled(rows, v),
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
    ),
    "9.4": Exercise(
        "row_to_drop",
        lambda rng: (rng.uniform(-2, 2, (6, 5)).round(3),),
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
    ),
    "9.5": Exercise(
        "actuator_efforts",
        lambda rng: (_limb(rng)[0], numbers(rng, 3), numbers(rng, 3)),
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
        },
        returns="one number for each actuator",
    ),
    "10.1": Exercise(
        "mix_layers",
        lambda rng: (numbers(rng, 2, 2), numbers(rng, 2, 2, 2)),
        lambda x, y: np.tensordot(x, y, 1),
        {
            "That multiplies each layer by X. The product should mix whole layers.": (
                lambda x, y: x @ y
            ),
            "X is transposed: its row is the layer being made, and its column the layer used.": (
                lambda x, y: np.tensordot(x.T, y, 1)
            ),
        },
        returns="an array of layers",
    ),
    "10.2": Exercise(
        "actuator_accelerations",
        _reverse_case,
        lambda r, k, v, a: r @ a - _forms(k, r @ v),
        {
            "The quadratic term is missing.": lambda r, k, v, a: r @ a,
            "Going in reverse, subtract the quadratic term.": (
                lambda r, k, v, a: r @ a + _forms(k, r @ v)
            ),
            "K's layers take the actuators' rates, not the platform's velocity.": (
                lambda r, k, v, a: r @ a - _forms(k, v)
            ),
        },
        returns="one number for each actuator",
    ),
    "10.4": Exercise(
        "point_acceleration",
        lambda rng: (numbers(rng, 6), numbers(rng, 6), numbers(rng, 3)),
        _point_acceleration,
        {
            "The centripetal term is missing: the arm is itself turning.": (
                lambda *case: _point_acceleration(*case, centripetal=0)
            ),
            "A is already the acceleration of a point of the platform. It needs no omega x v.": (
                lambda *case: _point_acceleration(*case) + np.cross(*case[0].reshape(2, 3))
            ),
            "The angular acceleration's term has the wrong sign.": (
                lambda *case: _point_acceleration(*case, turning=-1)
            ),
            "The centripetal term has the wrong sign. It points towards the axis.": (
                lambda *case: _point_acceleration(*case, centripetal=-1)
            ),
        },
        returns="three numbers",
    ),
    "10.5": Exercise(
        "full_acceleration",
        _full_case,
        _full,
        {
            "That is the rule for velocities. Accelerations need the Hessian too.": (
                lambda *case: _full(*case, before=0, after=0)
            ),
            "Take the quadratic term off before solving for the joints' accelerations.": (
                lambda *case: _full(*case, before=0)
            ),
            "The joints' accelerations are right. Add the quadratic term back, in all six rows.": (
                lambda *case: _full(*case, after=0)
            ),
        },
        returns="six numbers",
    ),
}
