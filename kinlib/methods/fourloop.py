"""The four-loop structure of Borràs and Di Gregorio, in the plane (lesson 12) and sphere (13).

Each loop ties the angle theta at one corner of the ground to the angle theta' at the next:

    (1, cos theta, sin theta) C (1, cos theta', sin theta')ᵀ = 0.

With t = tan(theta / 2), it is quadratic in t and in t', with the coefficients D = Tᵀ C T. Losing
t1 and t3 leaves two quartics, det M1 and det M2. Their Sylvester matrix for t2 is H, and the
solutions' t4 are the values at which H is singular.

The same functions serve floats, and with sympy as `maths`, the exact route.
"""

from __future__ import annotations

from typing import Any

import numpy as np
from numpy.typing import NDArray

from kinlib.methods.resultants import quadratic_resultant, sylvester

Array = NDArray[Any]

T = np.array([[1, 0, 1], [-1, 0, 1], [0, 2, 0]])  # (1 + t²)(1, cos, sin) = T (t², t, 1)


def planar_loop(r0: Any, r1: Any, r2: Any, r3: Any) -> Array:
    """Freudenstein's equation, |P2 - P1'|² - r3² = 0, as a matrix.

    Parameters
    ----------
    r0, r1, r2, r3 : float or sympy expression
        The lengths of the ground's side, the next flap's arm r1', this flap's arm, and the bar.

    Returns
    -------
    ndarray, shape (3, 3)
        The rows are for (1, cos psi, sin psi), and the columns for (1, cos theta', sin theta').

    Examples
    --------
    >>> import kinlib as kl
    >>> kl.methods.fourloop.planar_loop(4, 3, 1, 5)
    array([[  1, -24,   0],
           [ -8,   6,   0],
           [  0,   0,   6]])
    """
    return np.array(
        [
            [r0**2 + r1**2 + r2**2 - r3**2, -2 * r0 * r1, 0],
            [-2 * r0 * r2, 2 * r1 * r2, 0],
            [0, 0, 2 * r1 * r2],
        ]
    )


def spherical_loop(r0: Any, r1: Any, r2: Any, r3: Any, maths: Any = np) -> Array:
    """The same loop on the unit sphere, 2 (cos r3 - P2 . P1') = 0, as a matrix.

    Parameters
    ----------
    r0, r1, r2, r3 : float or sympy expression
        The arcs, in radians, in the order of `planar_loop`.
    maths : module
        Where to find sin and cos: numpy or sympy.

    Returns
    -------
    ndarray, shape (3, 3)
        The rows are for (1, cos psi, sin psi), and the columns for (1, cos theta', sin theta').

    Examples
    --------
    >>> import kinlib as kl
    >>> small = kl.methods.fourloop.spherical_loop(4e-9, 3e-9, 1e-9, 5e-9)  # as good as flat
    >>> (small[0] * 1e18).round(9)
    array([  1., -24.,   0.])
    """
    c0, c1, c2 = (maths.cos(r) for r in (r0, r1, r2))
    s0, s1, s2 = (maths.sin(r) for r in (r0, r1, r2))
    # The first entry is 2 (c3 - c0 c1 c2), written in v = 2 (1 - c) so that small arcs keep digits.
    v0, v1, v2, v3 = (4 * maths.sin(r / 2) ** 2 for r in (r0, r1, r2, r3))
    return np.array(
        [
            [v0 + c0 * v1 + c0 * c1 * v2 - v3, -2 * s0 * s1 * c2, 0],
            [-2 * s0 * c1 * s2, 2 * c0 * s1 * s2, 0],
            [0, 0, 2 * s1 * s2],
        ]
    )


def closure(with_psi: Array, gamma: Any, beta: Any, maths: Any = np) -> Array:
    """The closure coefficients C: change a loop's rows from psi = gamma + theta + beta to theta.

    Parameters
    ----------
    with_psi : ndarray, shape (3, 3)
        From `planar_loop` or `spherical_loop`.
    gamma, beta : float or sympy expression
        The ground's angle and the flap's at the loop's first corner, in radians.
    maths : module
        Where to find sin and cos: numpy or sympy.

    Returns
    -------
    ndarray, shape (3, 3)
        The rows are now for (1, cos theta, sin theta).

    Examples
    --------
    >>> import kinlib as kl
    >>> with_psi = kl.methods.fourloop.planar_loop(4, 3, 1, 5)
    >>> kl.methods.fourloop.closure(with_psi, 1.0, 0.5)[1].round(3)
    array([-0.566,  0.424,  5.985])
    """
    cos, sin = maths.cos(gamma + beta), maths.sin(gamma + beta)
    return np.array([[1, 0, 0], [0, cos, sin], [0, -sin, cos]]) @ with_psi


def half_angle(C: Array) -> Array:
    """The loops as polynomials in the half-angle tangents.

    Parameters
    ----------
    C : ndarray, shape (..., 3, 3)
        Closure coefficients.

    Returns
    -------
    D : ndarray, shape (..., 3, 3)
        The rows are for (t², t, 1), and the columns for (t'², t', 1).

    Examples
    --------
    >>> import numpy as np
    >>> import kinlib as kl
    >>> kl.methods.fourloop.half_angle(np.diag([0, 0, 1]))[1]  # sin sin' becomes 4 t t'
    array([0, 4, 0])
    """
    return T.T @ C @ T


def quartics(D: Array) -> tuple[Array, Array]:
    """Lose t1 from the first loop and the last, and t3 from the second and the third.

    Parameters
    ----------
    D : ndarray, shape (4, 3, 3)
        The four loops, from `half_angle`.

    Returns
    -------
    det_M1, det_M2 : ndarray, shape (5, 5)
        A row for each power of t2 and a column for each power of t4, highest first.

    Examples
    --------
    >>> import numpy as np
    >>> import kinlib as kl
    >>> D = np.array([[[0, 0, 1], [0, 0, 0], [-1, 0, 0]]] * 4)  # t² = t'² leaves (t2² - t4²)²
    >>> kl.methods.fourloop.quartics(D)[0][::2, ::2]
    array([[ 0,  0,  1],
           [ 0, -2,  0],
           [ 1,  0,  0]])
    """
    # The unknown to be lost must go with the rows, so two of the loops are transposed.
    return quadratic_resultant(D[0], D[3].T), quadratic_resultant(D[1].T, D[2])


def pencil(det_M1: Array, det_M2: Array) -> Array:
    """Lose t2: the quartics' Sylvester matrix H, as the list H4, H3, H2, H1, H0.

    Parameters
    ----------
    det_M1, det_M2 : ndarray, shape (5, 5)
        From `quartics`, each to any scale.

    Returns
    -------
    ndarray, shape (5, 8, 8)
        The coefficients of H in t4, highest power first.

    Examples
    --------
    >>> import numpy as np
    >>> import kinlib as kl
    >>> D = np.random.default_rng(0).normal(size=(4, 3, 3))
    >>> H = kl.methods.fourloop.pencil(*kl.methods.fourloop.quartics(D))
    >>> len(kl.methods.resultants.polynomial_eigenvalues(H))
    32
    """
    return np.moveaxis(sylvester(det_M1, det_M2), 2, 0)
