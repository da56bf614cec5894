"""The checks of lesson 12."""

import numpy as np

from kinlib.arrays import Array
from kinlib.elimination import polynomial_eigenvalues
from kinlib.exercises.cases import loop_case, numbers, unordered
from kinlib.exercises.checker import Exercise


def _bar(*case: float, swap: bool = False, back: float = 1) -> float:
    r0, r1, r2, psi, theta = case
    r1, r2 = (r2, r1) if swap else (back * r1, r2)
    return abs(r0 - r1 * np.exp(1j * theta) - r2 * np.exp(1j * psi))


def _closing(rng: np.random.Generator) -> tuple[Array, float]:
    while True:
        matrix, theta = numbers(rng, 3, 3), round(rng.uniform(-3, 3), 2)
        if np.isfinite([_next_angles(matrix, theta), _next_angles(matrix.T, theta)]).all():
            return matrix, theta


def _next_angles(matrix: Array, theta: float, sign: float = -1) -> Array:
    a, b, c = [1, np.cos(theta), np.sin(theta)] @ matrix
    ratio = sign * a / np.hypot(b, c)
    return np.arctan2(c, b) + np.array([1, -1]) * (np.arccos(ratio) if abs(ratio) < 1 else np.nan)


def _with_factor(rng: np.random.Generator) -> tuple[Array]:
    return (np.convolve(rng.integers(1, 10, rng.integers(4, 8)), [1, 0, 1]),)


def _divided(coefficients: Array, constant: float = 1) -> Array:
    return np.polydiv(coefficients, [1, 0, constant])[0]


EXERCISES = {
    "12.1": Exercise(
        "bar_length",
        lambda rng: loop_case(rng, 5),
        _bar,
        {
            "That is the square of the length.": lambda *case: _bar(*case) ** 2,
            "The next angle is measured from the direction back to Q, not from the x axis.": (
                lambda *case: _bar(*case, back=-1)
            ),
            "r2 goes with psi, and r1 with the next angle.": (lambda *case: _bar(*case, swap=True)),
        },
    ),
    "12.2": Exercise(
        "next_angles",
        _closing,
        _next_angles,
        {
            "The known angle goes with the rows of C, so multiply from the left.": (
                lambda matrix, theta: _next_angles(matrix.T, theta)
            ),
            "Those are the half-angle tangents. The angle is 2 arctan(t).": (
                lambda matrix, theta: np.tan(_next_angles(matrix, theta) / 2)
            ),
            "Those are the half-angles. Double them.": (
                lambda matrix, theta: np.arctan(np.tan(_next_angles(matrix, theta) / 2))
            ),
            "The constant changes sign as it crosses the equation.": (
                lambda matrix, theta: _next_angles(matrix, theta, 1)
            ),
        },
        returns="two angles, in either order",
        observe=lambda angles: unordered(np.exp(1j * np.asarray(angles))),
    ),
    "12.4": Exercise(
        "remove_factor",
        _with_factor,
        _divided,
        {
            "That divides by t² − 1. Subtract the earlier coefficient.": (
                lambda coefficients: _divided(coefficients, -1)
            ),
            "The quotient has two coefficients fewer. Leave out the zeros at the end.": (
                lambda coefficients: np.append(_divided(coefficients), [0, 0])
            ),
        },
        returns="a list two shorter than the one given",
    ),
    "12.5": Exercise(
        "quadratic_eigenvalues",
        lambda rng: tuple(
            numbers(rng, 3, 2, 2) + np.array([5 * np.eye(2)]) * [[[1]], [[0]], [[1]]]
        ),
        lambda *matrices: polynomial_eigenvalues(matrices),
        {
            "These are their reciprocals. It is A2 that multiplies t².": (
                lambda *matrices: polynomial_eigenvalues(matrices[::-1])
            ),
            "A1 and A0 change sign as they cross the equation.": (
                lambda *m: polynomial_eigenvalues([m[0], -m[1], -m[2]])
            ),
        },
        returns="twice as many numbers as the matrices have rows, in any order",
        observe=unordered,
    ),
}
