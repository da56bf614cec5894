"""The checks of lesson 10."""

from functools import partial

import numpy as np

from kinlib.arrays import Array
from kinlib.exercises.cases import limb_case, numbers
from kinlib.exercises.exercise import Case, Exercise


def _forms(layers: Array, rates: Array) -> Array:
    return layers @ rates @ rates


def _reverse_case(rng: np.random.Generator) -> tuple[Array, ...]:
    f = int(rng.integers(2, 7))
    return numbers(rng, f, f), numbers(rng, f, f, f), numbers(rng, f), numbers(rng, f)


def _point_acceleration(
    twist: Array, gain: Array, arm: Array, *, turning: float = 1, centripetal: float = 1
) -> Array:
    spin = np.cross(twist[:3], np.cross(twist[:3], arm))
    return gain[3:] + turning * np.cross(gain[:3], arm) + centripetal * spin


def _full_case(rng: np.random.Generator) -> tuple[object, ...]:
    jacobian, rows, v_hat = limb_case(rng)
    return jacobian, numbers(rng, 6, len(rows), len(rows)), rows, v_hat, numbers(rng, len(rows))


def _full(
    g: Array, h: Array, rows: list[int], v: Array, a: Array, *, before: float = 1, after: float = 1
) -> Array:
    bias = _forms(h, np.linalg.solve(g[rows], v))
    return g @ np.linalg.solve(g[rows], a - before * bias[rows]) + after * bias


def _layers_case(rng: np.random.Generator, sizes: tuple[int, ...] = ()) -> Case:
    made, used, side = sizes or rng.integers(2, 5, 3)
    return numbers(rng, made, used), numbers(rng, used, side, side)


EXERCISES = {
    "10.1": Exercise(
        "mix_layers",
        _layers_case,
        lambda x, y: np.tensordot(x, y, 1),
        {
            "That multiplies each layer by X. The product should mix whole layers.": (
                lambda x, y: x @ y
            ),
            "X is transposed: its row is the layer being made, and its column the layer used.": (
                lambda x, y: np.einsum("lk,lij->kij", x, y)
            ),
            "The layers are right, but the first index of the answer should pick the layer.": (
                lambda x, y: np.tensordot(y, x, (0, 1))
            ),
            "It is the first index of H that picks a layer, not the last.": (
                lambda x, y: np.einsum("kl,ijl->kij", x, y)
            ),
        },
        returns="an array of layers",
        special=[
            partial(_layers_case, sizes=sizes)
            for sizes in [(2, 2, 2), (3, 3, 3), (5, 5, 5), (6, 5, 5), (1, 3, 2)]
        ],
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
            "K's term is already an actuator's acceleration. Do not multiply it by reverse.": (
                lambda r, k, v, a: r @ (a - _forms(k, r @ v))
            ),
            "Each actuator has one layer of K, and the first index picks it.": (
                lambda r, k, v, a: r @ a - _forms(k.T, r @ v)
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
            "The angular acceleration's term is missing.": (
                lambda *case: _point_acceleration(*case, turning=0)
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
            "Both quadratic terms have the wrong sign: take it off first, and add it back last.": (
                lambda *case: _full(*case, before=-1, after=-1)
            ),
        },
        returns="six numbers",
    ),
}
