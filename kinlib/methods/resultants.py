"""When do two polynomials share a root?"""

from __future__ import annotations

from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from kinlib.errors import KinlibError


def sylvester(f: ArrayLike, g: ArrayLike) -> NDArray[Any]:
    """The matrix that is singular exactly when f and g share a root, perhaps at infinity.

    A coefficient may be a number, a sympy expression, or an array, whose axes come last.

    >>> sylvester([1, -3, 2], [1, -1])
    array([[ 1, -3,  2],
           [ 1, -1,  0],
           [ 0,  1, -1]])
    """
    f, g = np.asarray(f), np.asarray(g)
    if not (f.ndim and g.ndim and min(len(f), len(g)) > 1 and f.shape[1:] == g.shape[1:]):
        raise KinlibError(
            "sylvester() takes two lists of two or more coefficients, highest power first. "
            "For a sympy expression, pass sp.Poly(expression, x).all_coeffs()."
        )
    m, n = len(f) - 1, len(g) - 1
    matrix = np.zeros((m + n, m + n, *f.shape[1:]), np.result_type(f, g))
    for shift in range(n):
        matrix[shift, shift : shift + m + 1] = f
    for shift in range(m):
        matrix[n + shift, shift : shift + n + 1] = g
    return matrix


def quadratic_resultant(a: ArrayLike, b: ArrayLike) -> NDArray[Any]:
    """Eliminate x from a(x, y) = 0 and b(x, z) = 0, which are quadratic in each variable.

    Both are 3 x 3, with a row for each power of x. The result is 5 x 5, with a row for each power
    of y and a column for each power of z. Here x = y and x = z leave (y - z)^2 (y + z)^2:

    >>> squares = [[0, 0, 1], [0, 0, 0], [-1, 0, 0]]
    >>> quadratic_resultant(squares, squares)[::2, ::2]
    array([[ 0,  0,  1],
           [ 0, -2,  0],
           [ 1,  0,  0]])
    """
    a, b = np.asarray(a), np.asarray(b)
    if a.shape != (3, 3) or b.shape != (3, 3):
        raise KinlibError(f"Both polynomials must be 3 x 3, not {a.shape} and {b.shape}.")
    minor = a[:, None, :, None] * b[None, :, None, :] - a[None, :, :, None] * b[:, None, None, :]
    return _product(minor[0, 2], minor[0, 2]) - _product(minor[0, 1], minor[1, 2])


def _product(p: NDArray[Any], q: NDArray[Any]) -> NDArray[Any]:
    """Multiply two polynomials that are quadratic in each of two variables."""
    wide = np.zeros((2, 3, 5), np.result_type(p, q))  # with room, so that rows do not run together
    wide[:, :, :3] = p, q
    return np.convolve(wide[0].ravel(), wide[1].ravel())[:25].reshape(5, 5)


def companion(matrices: ArrayLike) -> tuple[NDArray[Any], NDArray[Any]]:
    """A and B such that A - t B is singular where M[0] t^d + ... + M[d] is.

    The null vector is (t^(d-1) e, ..., t e, e), where e is that of the matrix polynomial.

    >>> companion([[[1]], [[-3]], [[2]]])[0]
    array([[ 3., -2.],
           [ 1.,  0.]])
    """
    stack = np.asarray(matrices)
    if stack.ndim != 3 or len(stack) < 2 or stack.shape[1] != stack.shape[2]:
        raise KinlibError(
            f"Give two or more square matrices, highest power first, not the shape {stack.shape}."
        )
    if stack.dtype.kind not in "iufc" or not np.isfinite(stack).all():
        raise KinlibError("The matrices must hold finite numbers.")
    n, size = stack.shape[1], (len(stack) - 1) * stack.shape[1]
    kind = np.result_type(stack, float)
    a, b = np.eye(size, k=-n, dtype=kind), np.eye(size, dtype=kind)
    a[:n], b[:n, :n] = -np.hstack(list(stack[1:])), stack[0]
    return a, b


def polynomial_eigenvalues(matrices: ArrayLike) -> NDArray[Any]:
    """Every t at which M[0] t^d + ... + M[d] is singular. A singular M[0] gives infinite ones.

    >>> np.sort(polynomial_eigenvalues([[[1]], [[-3]], [[2]]]).real)
    array([1., 2.])
    """
    from scipy.linalg import eigvals

    return eigvals(*companion(matrices), check_finite=False)
