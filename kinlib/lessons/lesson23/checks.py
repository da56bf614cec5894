"""The checks of lesson 23."""

from itertools import product

import numpy as np

from kinlib.arrays import Array
from kinlib.exercises.cases import complex_numbers, numbers
from kinlib.exercises.exercise import Exercise


def _line(rng: np.random.Generator) -> tuple[Array, Array, complex, complex, float]:
    """Two polynomials of one degree, gamma, and a root x of their homotopy at t."""
    while True:
        f, g = numbers(rng, 2, int(rng.integers(3, 8)))
        gamma, t = complex(complex_numbers(rng, 1)[0]), round(rng.uniform(0.05, 0.95), 2)
        x = complex(rng.choice(np.roots(mixed := (1 - t) * gamma * g + t * f)))
        if abs(np.polyval(np.polyder(mixed), x)) > 0.3 and abs(x) < 4:
            return f, g, gamma, x, t


def _tangent(f: Array, g: Array, gamma: complex, x: complex, t: float) -> Array:
    return np.polyval(gamma * g - f, x) / np.polyval(np.polyder((1 - t) * gamma * g + t * f), x)


def _conic(rng: np.random.Generator) -> tuple[Array, Array, float]:
    n = int(rng.integers(2, 6))
    return numbers(rng, n, n), numbers(rng, n), float(numbers(rng, 1)[0])


def _homogeneous(square: Array, b: Array, c: float) -> Array:
    return np.block([[np.array([[c]]), b[None] / 2], [b[:, None] / 2, (square + square.T) / 2]])


def _degrees(rng: np.random.Generator) -> tuple[Array]:
    """The degrees of n equations in each of n unknowns."""
    while True:
        n = int(rng.integers(2, 6))
        table = rng.integers(0, 4, (n, n))
        if _ways(table) and _ways(table) != round(abs(np.linalg.det(table))):
            return (table,)


def _ways(table: Array) -> int:
    """The permanent, by Ryser's formula."""
    n = len(table)
    subsets = np.array(list(product([0, 1], repeat=n)))
    return int((-1) ** (n - subsets.sum(axis=1)) @ (subsets @ table.T).prod(axis=1))


def _loop(rng: np.random.Generator) -> tuple[Array, complex, Array]:
    """A polynomial, a root of f(x) = corners[0], and a way that ends on some other root's path."""
    while True:
        f = numbers(rng, int(rng.integers(4, 7)))
        corners = 2 * complex_numbers(rng, 4)
        corners = np.append(corners, corners[0]) if rng.uniform() < 0.5 else corners
        critical = np.polyval(f, np.roots(np.polyder(f)))
        if np.abs(_along(corners, 50)[:, None] - critical).min() > 0.5:
            x = complex(rng.choice(np.roots(np.polysub(f, corners[:1]))))
            if abs(_follow(f, x, corners) - _nearest(f, x, corners[-1])) > 0.01:
                return f, x, corners


def _along(corners: Array, pieces: int) -> Array:
    places = np.linspace(0, len(corners) - 1, pieces * (len(corners) - 1) + 1)
    return np.interp(places, range(len(corners)), corners)


def _nearest(f: Array, x: complex, c: complex) -> complex:
    roots = np.roots(np.polysub(f, [c]))
    return complex(roots[np.abs(roots - x).argmin()])


def _follow(f: Array, x: complex, corners: Array) -> complex:
    """All the roots at every station, as eigenvalues, and then the nearest to the last."""
    stations = _along(corners, 60)
    companions = np.tile(np.eye(len(f) - 1, k=-1, dtype=complex), (len(stations), 1, 1))
    companions[:, 0] = -f[1:] / f[0]
    companions[:, 0, -1] += stations / f[0]
    for roots in np.linalg.eigvals(companions):
        x = roots[np.abs(roots - x).argmin()]
    return complex(x)


EXERCISES = {
    "23.1": Exercise(
        "tangent",
        _line,
        _tangent,
        {
            "The sign is wrong. The two terms of Davidenko's equation add to zero.": (
                lambda f, g, gamma, x, t: -_tangent(f, g, gamma, x, t)
            ),
            "That is dt/dx. Turn the fraction over.": lambda f, g, gamma, x, t: (
                1 / _tangent(f, g, gamma, x, t)
            ),
            "Gamma is missing. It multiplies the start polynomial in both derivatives.": (
                lambda f, g, gamma, x, t: _tangent(f, g, 1, x, t)
            ),
            "The start polynomial has the weight 1 - t, and the target has t.": (
                lambda f, g, gamma, x, t: _tangent(f, g, gamma, x, 1 - t)
            ),
            "Divide by the derivative of the whole homotopy, and not of the target alone.": (
                lambda f, g, gamma, x, t: _tangent(f, g, gamma, x, 1)
            ),
        },
        returns="one complex number",
    ),
    "23.2": Exercise(
        "homogenise",
        _conic,
        _homogeneous,
        {
            "Each entry of b is counted twice, in the first row and the first column. Halve it.": (
                lambda square, b, c: _homogeneous(square, 2 * b, c)
            ),
            "The matrix must be symmetric, or 2 Q x is not the gradient. Average A with A.T.": (
                lambda square, b, c: (
                    _homogeneous(square, b, c) + np.pad(square - square.T, (1, 0)) / 2
                )
            ),
            "The extra unknown comes first, so the constant belongs at the top left.": (
                lambda square, b, c: np.roll(_homogeneous(square, b, c), -1, axis=(0, 1))
            ),
            "A + A.T is twice too large.": lambda square, b, c: _homogeneous(2 * square, b, c),
        },
        returns="a symmetric matrix with one more row than A",
    ),
    "23.4": Exercise(
        "paths_needed",
        _degrees,
        _ways,
        {
            "That is the total degree, which treats all the unknowns as one group.": (
                lambda table: table.sum(axis=1).prod()
            ),
            "That is the determinant. Here every term is added, and none subtracted.": (
                lambda table: round(np.linalg.det(table))
            ),
            "That is only one way to give each equation an unknown. Add up all the ways.": (
                lambda table: np.diag(table).prod()
            ),
        },
        returns="a whole number",
    ),
    "23.5": Exercise(
        "follow",
        _loop,
        _follow,
        {
            "That looks only at the last value. Which root you reach depends on the way there.": (
                lambda f, x, corners: _nearest(f, x, corners[-1])
            ),
            "That stops one corner short. Follow the last side too.": (
                lambda f, x, corners: _follow(f, x, corners[:-1])
            ),
        },
        returns="one complex number",
        cases=10,
    ),
}
