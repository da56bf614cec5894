"""The checks of lesson 12."""

from functools import partial

import numpy as np

from kinlib.arrays import Array
from kinlib.elimination import polynomial_eigenvalues
from kinlib.exercises.cases import invertible, loop_case, numbers
from kinlib.exercises.exercise import Case, Exercise


def _bar(*case: float, swap: bool = False, back: float = 1) -> float:
    r0, r1, r2, psi, theta = case
    r1, r2 = (r2, r1) if swap else (back * r1, r2)
    return abs(r0 - r1 * np.exp(1j * theta) - r2 * np.exp(1j * psi))


def _closing(rng: np.random.Generator, pattern: Array | int = 1) -> Case:
    while True:
        matrix, theta = numbers(rng, 3, 3) * pattern, round(rng.uniform(-6, 6), 2)
        a, b, c = [1, np.cos(theta), np.sin(theta)] @ matrix
        if abs(a) < 0.98 * np.hypot(b, c) and np.isfinite(_next_angles(matrix.T, theta)).all():
            return matrix, theta


def _next_angles(matrix: Array, theta: float, sign: float = -1) -> Array:
    a, b, c = [1, np.cos(theta), np.sin(theta)] @ matrix
    ratio = sign * a / np.hypot(b, c)
    return np.arctan2(c, b) + np.array([1, -1]) * (np.arccos(ratio) if abs(ratio) < 1 else np.nan)


def _by_arctan(matrix: Array, theta: float) -> Array:
    b = [1, np.cos(theta), np.sin(theta)] @ matrix[:, 1]
    return _next_angles(matrix, theta) + np.pi * (b < 0)


def _with_factor(rng: np.random.Generator, degree: int = 0) -> Case:
    quotient = np.append(
        rng.choice([-3, -1, 1, 2, 7]), rng.integers(-9, 10, degree or rng.integers(1, 8))
    )
    return (np.convolve(quotient, [1, 0, 1]),)


def _three_matrices(rng: np.random.Generator, size: int = 0, singular: bool = False) -> Case:
    """With no two eigenvalues close, so that each is well determined. A0 may be singular."""
    size = size or int(rng.integers(2, 5))
    while True:
        matrices = invertible(rng, size), numbers(rng, size, size), invertible(rng, size)
        matrices[2][:, 0] *= not singular
        values = polynomial_eigenvalues(matrices)
        if (np.abs(values[:, None] - values) + np.eye(2 * size)).min() > 0.05:
            return matrices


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
            "psi is measured from the x axis, with no change of sign.": (
                lambda *case: _bar(*case[:3], -case[3], case[4])
            ),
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
            "np.arctan(c / b) loses the quadrant, and so a half turn. Use np.arctan2.": _by_arctan,
        },
        returns="two angles, in either order",
        free="order",
        is_angle=True,
        special=[partial(_closing, pattern=np.array([[1, 1, 0], [1, 1, 0], [0, 0, 1]]))] * 2,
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
        is_polynomial=True,
        special=[
            partial(_with_factor, degree=30),
            (np.array([3, 0, 3]),),
            (np.array([0.5, -1.25, 0.5, -1.25]),),
            (np.array([2, 0, 2, 0, 0]),),
        ],
    ),
    "12.5": Exercise(
        "quadratic_eigenvalues",
        _three_matrices,
        lambda *matrices: polynomial_eigenvalues(matrices),
        {
            "These are their reciprocals. It is A2 that multiplies t².": (
                lambda *matrices: 1 / polynomial_eigenvalues(matrices)
            ),
            "A1 and A0 change sign as they cross the equation.": (
                lambda *m: polynomial_eigenvalues([m[0], -m[1], -m[2]])
            ),
            "A1 and A0 have changed places. It is A1 that multiplies t e.": (
                lambda *m: polynomial_eigenvalues([m[0], m[2], m[1]])
            ),
            "A2 is missing. Solve with it, to leave t² e alone on the left.": (
                lambda *m: polynomial_eigenvalues([np.eye(len(m[0])), m[1], m[2]])
            ),
            "Keep the complex values too.": (
                lambda *m: [t for t in polynomial_eigenvalues(m) if abs(t.imag) < 1e-9]
            ),
        },
        returns="twice as many numbers as the matrices have rows, in any order",
        free="order",
        special=[partial(_three_matrices, size=1), partial(_three_matrices, singular=True)],
    ),
}
