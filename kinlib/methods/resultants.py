"""Sylvester's matrix (lesson 11), and the eigenvalues of a matrix of polynomials (lesson 12).

A polynomial is the list of its coefficients, highest power first. Two quadratics f and g share a
root x, perhaps at infinity, exactly when their Sylvester matrix is singular:

    [ a2  a1  a0  0  ] [ x³ ]
    [ 0   a2  a1  a0 ] [ x² ]  =  0.
    [ b2  b1  b0  0  ] [ x  ]
    [ 0   b2  b1  b0 ] [ 1  ]

Its determinant is their resultant. With another unknown t hidden in the coefficients, it is a
matrix of polynomials, M[0] t^d + ... + M[d], which is singular at the eigenvalues of A x = t B x.
"""

from __future__ import annotations

from typing import Any

import numpy as np
from numpy.typing import NDArray

Array = NDArray[Any]


def sylvester(f: Array, g: Array) -> Array:
    """Sylvester's matrix: n shifted copies of f, above m shifted copies of g.

    Neither scipy's `convolution_matrix` nor sympy's `sylvester` takes arrays as coefficients.

    Parameters
    ----------
    f, g : ndarray, shapes (m + 1, ...) and (n + 1, ...)
        The coefficients. A further axis can hold a hidden unknown's powers.

    Returns
    -------
    ndarray, shape (m + n, m + n, ...)
        It is singular exactly when f and g share a root.

    Examples
    --------
    >>> import numpy as np
    >>> import kinlib as kl
    >>> kl.methods.resultants.sylvester(np.array([1, -3, 2]), np.array([1, -1]))
    array([[ 1, -3,  2],
           [ 1, -1,  0],
           [ 0,  1, -1]])
    """
    m, n = len(f) - 1, len(g) - 1
    matrix = np.zeros((m + n, m + n, *f.shape[1:]), np.result_type(f, g))
    for k in range(n):
        matrix[k, k : k + m + 1] = f
    for k in range(m):
        matrix[n + k, k : k + n + 1] = g
    return matrix


def quadratic_resultant(a: Array, b: Array) -> Array:
    """The 4 x 4 Sylvester determinant of two quadratics in x, multiplied out.

    Parameters
    ----------
    a, b : ndarray, shape (3, 3)
        The polynomials a(x, y) and b(x, z), with a row for each power of x.

    Returns
    -------
    ndarray, shape (5, 5)
        A row for each power of y, and a column for each power of z.

    Examples
    --------
    >>> import numpy as np
    >>> import kinlib as kl
    >>> a = np.array([[0, 0, 1], [0, 0, 0], [0, -1, 0]])  # x² - y, which leaves (y - z)²
    >>> kl.methods.resultants.quadratic_resultant(a, a)[2:, 2:]
    array([[ 0,  0,  1],
           [ 0, -2,  0],
           [ 1,  0,  0]])
    """
    a2, a1, a0 = a[:, :, None]  # each is a polynomial in y, as a column
    b2, b1, b0 = b[:, None, :]  # each is a polynomial in z, as a row
    outer = a2 * b0 - a0 * b2
    return _product(outer, outer) - _product(a2 * b1 - a1 * b2, a1 * b0 - a0 * b1)


def _product(p: Array, q: Array) -> Array:
    """Multiply two polynomials that are quadratic in each of two variables.

    This is scipy's `convolve2d`, but also for the exact route's whole numbers of any size.
    """
    wide = np.zeros((2, 3, 5), np.result_type(p, q))  # with room, so that rows do not run together
    wide[:, :, :3] = p, q
    return np.convolve(wide[0].ravel(), wide[1].ravel())[:25].reshape(5, 5)


def companion(M: Array) -> tuple[Array, Array]:
    """Turn (M[0] t^d + ... + M[d]) w = 0 into A x = t B x, with x = (t^(d-1) w, ..., t w, w).

    scipy's `companion` does this only for coefficients that are single numbers.

    Parameters
    ----------
    M : ndarray, shape (d + 1, n, n)
        The matrices, highest power first.

    Returns
    -------
    A, B : ndarray, shape (d n, d n)
        The top row of blocks is the equation. The rest make each block of x t times the next.

    Examples
    --------
    >>> import numpy as np
    >>> import kinlib as kl
    >>> kl.methods.resultants.companion(np.array([[[1]], [[-3]], [[2]]]))[0]
    array([[ 3., -2.],
           [ 1.,  0.]])
    """
    d, n, dtype = len(M) - 1, len(M[0]), np.result_type(M, float)
    A, B = np.eye(d * n, k=-n, dtype=dtype), np.eye(d * n, dtype=dtype)
    A[:n], B[:n, :n] = -np.hstack(list(M[1:])), M[0]
    return A, B


def polynomial_eigenvalues(M: Array) -> Array:
    """Every t at which M[0] t^d + ... + M[d] is singular.

    Parameters
    ----------
    M : ndarray, shape (d + 1, n, n)
        The matrices, highest power first. Their entries must be finite.

    Returns
    -------
    ndarray of complex, shape (d n,)
        Some are infinite if M[0] is singular.

    Examples
    --------
    >>> import numpy as np
    >>> import kinlib as kl
    >>> M = np.array([[[1]], [[-3]], [[2]]])  # t² - 3 t + 2
    >>> np.sort(kl.methods.resultants.polynomial_eigenvalues(M).real)
    array([1., 2.])
    """
    from scipy.linalg import eigvals

    A, B = companion(M)
    return eigvals(A, B)
