"""The checks of lesson 11."""

from functools import partial

import numpy as np

from kinlib.arrays import Array
from kinlib.elimination import sylvester
from kinlib.exercises.cases import numbers
from kinlib.exercises.exercise import Case, Exercise

BACKWARDS = "Put the highest power first. (Only NumPy's Polynomial class takes the lowest first.)"


def _polynomials(rng: np.random.Generator, degrees: tuple[int, ...] = ()) -> Case:
    """Two lists of coefficients, whole or not, with no common root."""
    halves = rng.random() < 0.3
    while True:
        f, g = (rng.integers(-8, 9, n + 1) for n in degrees or rng.permutation(5)[:2] + 1)
        if f[0] and g[0] and abs(np.linalg.det(sylvester(f, g))) > 0.5:
            return (f / 2).tolist() if halves else f.tolist(), g.tolist()


def _sharing(rng: np.random.Generator) -> tuple[Array, Array]:
    """Two quadratics with just one root in common."""
    shared, first, second = rng.permutation([-5, -4, -3, -2, 2, 3, 4, 5])[:3] / 2
    a, b = 4 * rng.choice([-3, -2, -1, 1, 2, 3], 2)
    return a * np.poly([shared, first]), b * np.poly([shared, second])


def _common_root(f: Array, g: Array) -> float:
    _, root, one = np.cross(f, g)
    return root / one


def _coefficients(rng: np.random.Generator) -> tuple[Array, ...]:
    """Two equations that are quadratic in t and in u."""
    return tuple(rng.integers(-9, 10, (2, 3, 3)) + 0.5)


def _hidden(first: Array, second: Array) -> Array:
    """The resultant's coefficients, from its values at the ninth roots of unity."""
    powers = np.exp(2j * np.pi * np.arange(9) / 9)[:, None] ** [2, 1, 0]
    values = [np.linalg.det(sylvester(first @ u, second @ u)) for u in powers]
    return np.fft.fft(values).real[::-1] / 9


EXERCISES = {
    "11.1": Exercise(
        "half_angle_quadratic",
        lambda rng: tuple(numbers(rng, 3)),
        lambda a, b, c: [a - b, 2 * c, a + b],
        {
            BACKWARDS: lambda a, b, c: [a + b, 2 * c, a - b],
            "The sine is 2t/(1 + t²). A factor 2 is missing.": lambda a, b, c: [a - b, c, a + b],
            "The constant must be multiplied by 1 + t² too.": lambda a, b, c: [-b, 2 * c, a + b],
            "The cosine and the sine are swapped. It is the sine that is 2t/(1 + t²).": (
                lambda a, b, c: [a - c, 2 * b, a + c]
            ),
        },
        returns="three coefficients, to any scale",
        free="scale",
        is_polynomial=True,
        special=[(1.5, 1.5, -2.0), (1.0, -1.0, 0.5), (0.5, 2.0, 0.0)],
    ),
    "11.2": Exercise(
        "resultant",
        _polynomials,
        lambda f, g: np.linalg.det(sylvester(f, g)),
        {
            "That is the matrix. Return its determinant.": sylvester,
            "That is right only if both leading coefficients are 1. Each must come in, raised to "
            "the other polynomial's degree.": (
                lambda f, g: np.subtract.outer(np.roots(f), np.roots(g)).prod()
            ),
            "The sign is wrong when both degrees are odd. Put the rows of f first, and the highest "
            "power on the left.": lambda f, g: np.linalg.det(sylvester(g, f)),
        },
        special=[
            partial(_polynomials, degrees=(1, 3)),
            partial(_polynomials, degrees=(5, 3)),
            ([1, -3, 2], [1, -2]),
            ([0.5, 0, -1.5], [2, 0, 0, 0.25]),
        ],
    ),
    "11.4": Exercise(
        "common_root",
        _sharing,
        _common_root,
        {
            "That is its reciprocal. The entries run (x², x, 1).": (
                lambda f, g: 1 / _common_root(f, g)
            ),
            "The vector has an unknown scale. Divide by its last entry.": (
                lambda f, g: np.cross(f, g)[1]
            ),
            "If the root is zero, so are x² and x. Divide the middle entry by the last.": (
                lambda f, g: np.cross(f, g)[0] / np.cross(f, g)[1]
            ),
        },
        special=[
            (np.array([1.0, -3, 0]), np.array([2.0, 1, 0])),
            (np.array([1.0, 0, -4]), np.array([1.0, -4, 4])),
        ],
    ),
    "11.5": Exercise(
        "eliminate",
        _coefficients,
        _hidden,
        {
            BACKWARDS: lambda first, second: _hidden(first, second)[::-1],
            "That eliminates u. The rows go with t, so multiply by the powers of u on the right.": (
                lambda first, second: _hidden(first.T, second.T)
            ),
        },
        returns="nine coefficients, to any scale",
        free="scale",
        is_polynomial=True,
    ),
}
