"""The checks of lesson 17."""

import numpy as np

from kinlib.arrays import Array
from kinlib.exercises.cases import numbers, positive_definite, spread, symmetric, where
from kinlib.exercises.exercise import Case, Either, Exercise


def _link_case(rng: np.random.Generator) -> tuple[float | Array, ...]:
    mass, inertia = rng.uniform(0.5, 4, 2).round(1).tolist()
    centre = rng.uniform(-1, 1, (2, 2)).round(2) @ [1, 1j]
    return mass, inertia, centre, rng.uniform(-1, 1, 2).round(2)


def _link_inertia(mass: float, inertia: float, centre: Array, angle: Array) -> Array:
    return mass * np.outer(centre.conj(), centre).real + inertia * np.outer(angle, angle)


def _motion_case(rng: np.random.Generator) -> tuple[Array, ...]:
    f = int(rng.integers(1, 5))
    layers = np.array([symmetric(rng, f) for _ in range(f)])
    return positive_definite(rng, f), layers, *rng.uniform(-2, 2, (3, f)).round(2)


def _accelerations(
    inertia: Array, layers: Array, holding: Array, qd: Array, torques: Array
) -> Array:
    return np.linalg.solve(inertia, torques - layers @ qd @ qd - holding)


def _path_case(rng: np.random.Generator) -> Case:
    shape, limit = rng.integers([2, 1], [7, 5]), round(rng.uniform(4, 9), 1)
    moving = numbers(rng, *shape) * rng.choice([0.5, 1, 5])
    return moving, (limit * rng.uniform(-0.9, 0.9, shape)).round(1), limit


def _arrives(b0: float, u0: float, qd0: float, b: float, u: float) -> bool:
    return b0 * qd0**2 + 2 * (u0 - u) > 0.5


def _speed_up(moving: Array, holding: Array, limit: float) -> float:
    return np.sqrt(((limit - np.sign(moving) * holding) / np.abs(moving)).min())


EXERCISES = {
    "17.1": Exercise(
        "link_inertia",
        _link_case,
        _link_inertia,
        {
            "The link turns as well as travelling. Its moment of inertia is missing.": (
                lambda mass, inertia, centre, angle: _link_inertia(mass, 0, centre, angle)
            ),
            "The dot product of two complex numbers needs the conjugate of one of them.": (
                lambda mass, inertia, centre, angle: (
                    mass * np.outer(centre, centre).real + inertia * np.outer(angle, angle)
                )
            ),
            "The half belongs to the kinetic energy, and not to the matrix.": (
                lambda mass, inertia, centre, angle: _link_inertia(mass, inertia, centre, angle) / 2
            ),
            "The link travels as well as turning. Its mass is missing.": (
                lambda mass, inertia, centre, angle: _link_inertia(0, inertia, centre, angle)
            ),
            "The centre moves in y as well as in x. Its imaginary parts count too.": (
                lambda mass, inertia, centre, angle: _link_inertia(
                    mass, inertia, centre.real, angle
                )
            ),
        },
        returns="a real 2-by-2 matrix",
    ),
    "17.2": Exercise(
        "coasting_speed",
        where(spread([0.3, -5, 0.5, 0.3, -5], [4, 5, 9, 4, 5]), _arrives),
        lambda b0, u0, qd0, b, u: np.sqrt((b0 * qd0**2 + 2 * (u0 - u)) / b),
        {
            "That keeps inertia times speed constant. It is the energy that is conserved.": (
                lambda b0, u0, qd0, b, u: b0 * qd0 / b
            ),
            "The kinetic energy has a half in it, so the change of U must be doubled.": (
                lambda b0, u0, qd0, b, u: np.sqrt((b0 * qd0**2 + u0 - u) / b)
            ),
            "Climbing slows the machine down: the change of U has the wrong sign.": (
                lambda b0, u0, qd0, b, u: np.sqrt((b0 * qd0**2 - 2 * (u0 - u)) / b)
            ),
            "That is the square of the speed.": (
                lambda b0, u0, qd0, b, u: (b0 * qd0**2 + 2 * (u0 - u)) / b
            ),
            "The inertia changes from pose to pose. Use b0 before, and b after.": Either(
                lambda b0, u0, qd0, b, u: np.sqrt(qd0**2 + 2 * (u0 - u) / b),
                lambda b0, u0, qd0, b, u: np.sqrt(qd0**2 + 2 * (u0 - u) / b0),
            ),
        },
    ),
    "17.4": Exercise(
        "input_accelerations",
        _motion_case,
        _accelerations,
        {
            "The velocity terms are missing.": (
                lambda b, layers, *rest: _accelerations(b, 0 * layers, *rest)
            ),
            "The torques that hold up the weight are not free to accelerate anything.": (
                lambda b, layers, holding, *rest: _accelerations(b, layers, 0 * holding, *rest)
            ),
            "Each input has one layer, and the first index picks it.": (
                lambda b, layers, *rest: _accelerations(b, layers.T, *rest)
            ),
            "The gravity torques change sign as they cross the equation.": (
                lambda b, layers, holding, *rest: _accelerations(b, layers, -holding, *rest)
            ),
            "The velocity terms change sign as they cross the equation.": (
                lambda b, layers, *rest: _accelerations(b, -layers, *rest)
            ),
        },
        returns="one acceleration for each input",
    ),
    "17.5": Exercise(
        "greatest_speed_up",
        _path_case,
        _speed_up,
        {
            "That is the factor on the torques. They grow with the square of the speed.": (
                lambda moving, holding, limit: _speed_up(moving, holding, limit) ** 2
            ),
            "Gravity does not always add to the demand. Where it opposes it, there is more room.": (
                lambda moving, holding, limit: _speed_up(abs(moving), abs(holding), limit)
            ),
            "Part of each motor's torque is taken up by gravity.": (
                lambda moving, holding, limit: _speed_up(moving, 0 * holding, limit)
            ),
            "A torque may be negative too. Each heads for the limit of its own sign.": (
                lambda moving, holding, limit: _speed_up(abs(moving), holding, limit)
            ),
            "The factor may be less than 1, if the path is already too fast.": (
                lambda moving, holding, limit: max(1, _speed_up(moving, holding, limit))
            ),
        },
        special=[
            where(_path_case, lambda *case: _speed_up(*case) < 1),
            where(_path_case, lambda *case: _speed_up(*case) > 1),
        ],
    ),
}
