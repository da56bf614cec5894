"""The matrices of `kinlib.methods`, for input as people type it: checked, and then handed on."""

from __future__ import annotations

from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from kinlib.arrays import Array
from kinlib.errors import KinlibError
from kinlib.methods import resultants
from kinlib.methods.dixon import dixon as whole_pencil


def sylvester(f: ArrayLike, g: ArrayLike) -> Array:
    """The matrix that is singular exactly when f and g share a root, perhaps at infinity.

    Parameters
    ----------
    f, g : array_like, shapes (m + 1, ...) and (n + 1, ...)
        Two or more coefficients each, highest power first. A coefficient may be a number, a sympy
        expression, or an array, whose axes come last.

    Returns
    -------
    ndarray, shape (m + n, m + n, ...)
        n shifted copies of f, above m of g. Its determinant is the resultant (lesson 11).

    See Also
    --------
    quadratic_resultant : That determinant, for two quadratics with hidden unknowns.

    Examples
    --------
    >>> import kinlib as kl
    >>> kl.elimination.sylvester([1, -3, 2], [1, -1])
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
    return resultants.sylvester(f, g)


def quadratic_resultant(a: ArrayLike, b: ArrayLike) -> Array:
    """Eliminate x from a(x, y) = 0 and b(x, z) = 0, which are quadratic in each variable.

    Parameters
    ----------
    a, b : array_like, shape (3, 3)
        A row for each power of x, and a column for each power of y or of z, highest first.

    Returns
    -------
    ndarray, shape (5, 5)
        A row for each power of y, and a column for each power of z, highest first.

    Examples
    --------
    Here x² = y² and x² = z² leave (y - z)² (y + z)².

    >>> import kinlib as kl
    >>> squares = [[0, 0, 1], [0, 0, 0], [-1, 0, 0]]
    >>> kl.elimination.quadratic_resultant(squares, squares)[::2, ::2]
    array([[ 0,  0,  1],
           [ 0, -2,  0],
           [ 1,  0,  0]])
    """
    a, b = np.asarray(a), np.asarray(b)
    if a.shape != (3, 3) or b.shape != (3, 3):
        raise KinlibError(f"Both polynomials must be 3 x 3, not {a.shape} and {b.shape}.")
    return resultants.quadratic_resultant(a, b)


def companion(matrices: ArrayLike) -> tuple[Array, Array]:
    """A and B such that A - t B is singular where M[0] t^d + ... + M[d] is (lesson 12).

    Parameters
    ----------
    matrices : array_like, shape (d + 1, n, n)
        Two or more square matrices M of finite numbers, highest power first.

    Returns
    -------
    A, B : ndarray, shape (d n, d n)
        The null vector is (t^(d-1) w, ..., t w, w), where w is that of the matrix polynomial.

    See Also
    --------
    polynomial_eigenvalues : Those values of t.

    Examples
    --------
    >>> import kinlib as kl
    >>> kl.elimination.companion([[[1]], [[-3]], [[2]]])[0]
    array([[ 3., -2.],
           [ 1.,  0.]])
    """
    return resultants.companion(_stack(matrices))


def polynomial_eigenvalues(matrices: ArrayLike) -> Array:
    """Every t at which M[0] t^d + ... + M[d] is singular (lesson 12).

    Parameters
    ----------
    matrices : array_like, shape (d + 1, n, n)
        Two or more square matrices M of finite numbers, highest power first.

    Returns
    -------
    ndarray of complex, shape (d n,)
        In no particular order. A singular M[0] gives infinite ones.

    See Also
    --------
    companion : The eigenproblem that is solved.

    Examples
    --------
    >>> import numpy as np
    >>> import kinlib as kl
    >>> np.sort(kl.elimination.polynomial_eigenvalues([[[1]], [[-3]], [[2]]]).real)
    array([1., 2.])
    """
    return resultants.polynomial_eigenvalues(_stack(matrices))


def _stack(matrices: ArrayLike) -> Array:
    stack = np.asarray(matrices)
    if stack.ndim != 3 or len(stack) < 2 or stack.shape[1] != stack.shape[2]:
        raise KinlibError(
            f"Give two or more square matrices, highest power first, not the shape {stack.shape}."
        )
    if stack.dtype.kind not in "iufc" or not np.isfinite(stack).all():
        raise KinlibError("The matrices must hold finite numbers.")
    return stack


class Pencil(NamedTuple):
    """(P + lambda Q) t = 0, where lambda is the hidden turn and t holds products of the others.

    Attributes
    ----------
    P, Q : ndarray of complex, shape (n, n)
        The constant part, and the coefficient of lambda.
    monomials : list of n tuples
        For each entry of t, the turns whose product it is: their numbers from `dixon`, and
        their links' names from `kinlib.pencil`.

    Examples
    --------
    >>> import kinlib as kl
    >>> kl.elimination.dixon([[-5, 3j, 5 - 3j]], [[-5, -3j, 5 + 3j]], hidden=0).monomials
    [(), (1,)]
    """

    P: Array
    Q: Array
    monomials: list[tuple[Any, ...]]


def dixon(u: ArrayLike, v: ArrayLike, hidden: int, prune: bool = True) -> Pencil:
    """The Dixon pencil of l planar loops in 2l turns x, whose eigenvalue is x[hidden] (lesson 16).

    Parameters
    ----------
    u : array_like of complex, shape (l, 2l + 1)
        The loops, ``u[:, 0] + u[:, 1:] @ x = 0``, in lengths.
    v : array_like of complex, shape (l, 2l + 1)
        Their conjugates, ``v[:, 0] + v[:, 1:] @ (1 / x) = 0``.
    hidden : int
        Which turn is the eigenvalue, from 0 to 2l - 1.
    prune : bool
        Whether to leave out the monomials that put no condition on the rest, as happens when
        loops share few links. The test is for entries of about size 1.

    Returns
    -------
    Pencil
        It has a row and a column for each monomial.

    See Also
    --------
    kinlib.pencil : The same, for a group of a mechanism.

    Examples
    --------
    >>> import numpy as np
    >>> import kinlib as kl
    >>> u = np.array([[-5, 1.8 + 2.4j, 3.2 - 2.4j]])  # a 3-4-5 triangle, as drawn
    >>> P, Q, _ = kl.elimination.dixon(u, u.conj(), hidden=0)
    >>> np.sort(np.linalg.eigvals(-np.linalg.solve(Q, P)).real).round(6)
    array([-0.28,  1.  ])
    """
    u, v = np.asarray(u, dtype=complex), np.asarray(v, dtype=complex)
    if u.ndim != 2 or u.shape != v.shape or u.shape[1] != 2 * len(u) + 1 or not len(u):
        raise KinlibError(f"u and v must both be l by 2l + 1, not {u.shape} and {v.shape}.")
    if hidden not in range(2 * len(u)):
        raise KinlibError(f"hidden must be a whole number from 0 to {2 * len(u) - 1}.")
    p, q, products = whole_pencil(u, v, hidden)
    # A product of l turns goes, with that of the other l - 1, if its links' determinant is zero.
    large = np.array(products[len(products) // 2 :])
    minors = np.linalg.det(u[:, large + 1].swapaxes(0, 1))
    kept = np.tile((np.abs(minors) > 1e-11) | (not prune), 2)
    monomials = [product for product, keep in zip(products, kept, strict=True) if keep]
    return Pencil(p[kept][:, kept], q[kept][:, kept], monomials)
