"""The checks of lesson 18."""

import numpy as np

from kinlib.arrays import Array
from kinlib.exercises.cases import DEGREES_IN, complex_numbers, numbers
from kinlib.exercises.checker import Exercise


def _stack_case(rng: np.random.Generator) -> tuple[Array, Array]:
    count = int(rng.integers(2, 8))
    return numbers(rng, count), rng.uniform(0.05, 0.5, count).round(2)


def _engine_case(rng: np.random.Generator) -> tuple[float, ...]:
    return tuple(rng.uniform([0.5, 2.6, -0.8, -3.1], [1.5, 5, 0.8, 3.1]).round(2).tolist())


def _piston(a2: float, a3: float, b: float, theta2: float) -> Array:
    theta3 = np.arcsin((b - a2 * np.sin(theta2)) / a3)
    return np.array([np.cos(theta2 - theta3), 1, -np.sin(theta3)]) / np.cos(theta3)


def _band_case(rng: np.random.Generator) -> tuple[Array, Array, complex]:
    count = int(rng.integers(2, 7))
    sigmas = rng.uniform(0.05, 0.5, count).round(2)
    return complex_numbers(rng, count), sigmas, complex(*numbers(rng, 2))


def _across(moves: Array, sigmas: Array, vc: complex) -> Array:
    return sigmas * (np.conj(vc) * moves).imag / abs(vc)


def _budget_case(rng: np.random.Generator) -> tuple[Array, Array, float]:
    count = int(rng.integers(2, 7))
    return numbers(rng, count), rng.uniform(1, 9, count).round(1), round(rng.uniform(0.1, 0.9), 2)


def _scaled(shape: Array, sensitivities: Array, allowed: float) -> Array:
    return shape * allowed / np.linalg.norm(sensitivities * shape)


EXERCISES = {
    "18.1": Exercise(
        "stack_up",
        _stack_case,
        lambda s, t: (abs(s) @ t, np.linalg.norm(s * t)),
        {
            "In the worst case nothing cancels. Add the sizes of the terms.": (
                lambda s, t: (s @ t, np.linalg.norm(s * t))
            ),
            "The square root is missing from the statistical stack-up.": (
                lambda s, t: (abs(s) @ t, ((s * t) ** 2).sum())
            ),
            "That is one standard deviation. The statistical tolerance is three of them.": (
                lambda s, t: (abs(s) @ t, np.linalg.norm(s * t) / 3)
            ),
            "The two are reversed. The worst case comes first.": (
                lambda s, t: (np.linalg.norm(s * t), abs(s) @ t)
            ),
        },
        returns="two numbers, the worst-case and the statistical tolerance",
    ),
    "18.2": Exercise(
        "piston_sensitivities",
        _engine_case,
        _piston,
        {
            "You held the rod's angle fixed. It must turn to keep the piston on its guide.": (
                lambda a2, a3, b, q: [np.cos(q), 1 / _piston(a2, a3, b, q)[1], 0]
            ),
            "The sensitivity to the offset has the wrong sign.": (
                lambda *case: _piston(*case) * [1, 1, -1]
            ),
            "The divisor is missing: along the rod, dx has the factor cos(theta3).": (
                lambda *case: _piston(*case) / _piston(*case)[1]
            ),
            DEGREES_IN: lambda a2, a3, b, q: _piston(a2, a3, b, np.radians(q)),
        },
        returns="three numbers, for a2, a3 and b",
    ),
    "18.4": Exercise(
        "off_the_path",
        _band_case,
        lambda *case: np.linalg.norm(_across(*case)),
        {
            "That is the whole error. The part along the path does not take the point off it.": (
                lambda *c: np.linalg.norm(c[0] * c[1])
            ),
            "That is the error along the path. Take the component across it.": (
                lambda *c: np.linalg.norm(_across(c[0], c[1], 1j * c[2]))
            ),
            "The VC is not a unit vector. Divide by its size.": (
                lambda *case: np.linalg.norm(_across(*case)) * abs(case[2])
            ),
            "Variances add, and standard deviations do not.": lambda *c: abs(_across(*c)).sum(),
        },
    ),
    "18.5": Exercise(
        "cheapest",
        _budget_case,
        lambda s, c, allowed: _scaled(np.cbrt(c / s**2), s, allowed),
        {
            "Equal shares of the error meet the requirement, but they are not the cheapest way.": (
                lambda s, c, allowed: _scaled(1 / abs(s), s, allowed)
            ),
            "That is the optimum for a worst-case stack-up. Here the squares add.": (
                lambda s, c, allowed: np.sqrt(c / abs(s)) * allowed / np.sqrt(c * abs(s)).sum()
            ),
            "The proportions are right. Now scale them to use up the allowance exactly.": (
                lambda s, c, allowed: np.cbrt(c / s**2)
            ),
        },
        returns="one tolerance for each length",
    ),
}
