"""Velocity-coefficient vectors and acceleration-coefficient Jacobians (lessons 02 to 04, and 07).

An output's VCV nu is its gradient with respect to the f inputs, and its ACJ Lambda is its Hessian.
A link's vector z turns with its angle, so

    grad z = i nu z,        Hessian of z = (i Lambda - nu nu^T) z.

Put those into a loop equation, and it is linear in the unknown VCVs and then in the unknown ACJs,
with one matrix J for both. A dyad's J is inverted by cross products, and a larger group's by NumPy.
"""

from __future__ import annotations

from typing import Any

import numpy as np
from numpy.typing import NDArray

Array = NDArray[Any]
Rates = Array | float


def turning_vector(z: Array, nu: Array, lam: Array) -> tuple[Array, Array]:
    """The VCV and the ACJ of a vector that is fixed in a link.

    Parameters
    ----------
    z : complex array, shape (n,)
        The vector at n poses. Leave out the axis n, here and below, for one pose.
    nu, lam : array, shape (f, n) and (f, f, n)
        The VCV and the ACJ of the link's angle, in radians. One input needs no axes f.

    Returns
    -------
    vcv, acj : complex array, shape (f, n) and (f, f, n)
        In the unit of `z`.

    Examples
    --------
    >>> import numpy as np
    >>> import kinlib as kl
    >>> kl.methods.coefficients.turning_vector(2, np.array([1]), np.array([[0]]))
    (array([0.+2.j]), array([[-2.+0.j]]))
    """
    iz = 1j * z
    return nu * iz, lam * iz - _centripetal(nu, z)


def dyad_coefficients(z3: Array, z4: Array, d_vcv: Array, d_acj: Array) -> tuple[Array, ...]:
    """The VCVs and ACJs of a dyad's two links, from its loop z3 - z4 = d.

    Parameters
    ----------
    z3, z4 : complex array, shape (n,)
        The links' vectors at n poses. Leave out the axis n, here and below, for one pose.
    d_vcv, d_acj : complex array, shape (f, n) and (f, f, n)
        The first and second derivatives of the diagonal d, in the same unit of length. One input
        needs no axes f, here or below.

    Returns
    -------
    nu3, nu4 : array, shape (f, n)
        The VCVs of the links' angles, in radians.
    lambda3, lambda4 : array, shape (f, f, n)
        Their ACJs.

    Examples
    --------
    Lesson 00's four-bar has z2 = i, and d = z1 - z2. Its rocker's VC is 3/11.

    >>> import numpy as np
    >>> import kinlib as kl
    >>> d_vcv, d_acj = np.array([1]), np.array([[1j]])
    >>> kl.methods.coefficients.dyad_coefficients(3 + 2j, -1 + 3j, d_vcv, d_acj)[1].round(4)
    array([0.2727])
    """
    # Cramer's rule. If i (u z3 - w z4) = c, a dot product with either link removes its unknown.
    z3_bar, z4_bar = z3.conjugate(), z4.conjugate()
    determinant = (z3_bar * z4).imag  # z3 x z4

    def solve(c: Array) -> tuple[Array, Array]:
        return (z4_bar * c).real / determinant, (z3_bar * c).real / determinant

    nu3, nu4 = solve(d_vcv)
    F = _centripetal(nu3, z3) - _centripetal(nu4, z4) + d_acj
    lambda3, lambda4 = solve(F)
    return nu3, nu4, lambda3, lambda4


def group_vcvs(inverse: Array, known: Array, nu_known: Array) -> Array:
    """The VCVs of any group's unknowns: J nu = -(the known columns) (the known VCVs).

    Parameters
    ----------
    inverse : array, shape (..., unknowns, equations)
        The inverse of J, the derivative of the real equations Phi with respect to the unknowns.
    known : array, shape (..., equations, k)
        The derivative of Phi with respect to the k variables that are known already.
    nu_known : array, shape (..., k, f)
        Their VCVs, as rows. Those of the inputs are the rows of the identity.

    Returns
    -------
    nu : array, shape (..., unknowns, f)
        A row for each unknown, in its unit for one unit of each input.

    Examples
    --------
    >>> import numpy as np
    >>> import kinlib as kl
    >>> J, known = np.array([[3, 1], [2, -3]]), np.array([[0], [1]])  # z3, -z4; and z2
    >>> kl.methods.coefficients.group_vcvs(np.linalg.inv(J), known, np.eye(1)).round(4)
    array([[-0.0909],
           [ 0.2727]])
    """
    return -inverse @ (known @ nu_known)


def group_acjs(inverse: Array, known: Array, lambda_known: Array, F: Array) -> Array:
    """The ACJs of the same unknowns: J Lambda = -(the known columns) (the known ACJs) - F.

    Parameters
    ----------
    inverse, known : array
        As for `group_vcvs`.
    lambda_known : array, shape (..., k, f, f)
        The ACJs of the known variables. Those of the inputs are zero.
    F : array, shape (..., equations, f, f)
        The centripetal and Coriolis terms: nu^T (the Hessian of each equation) nu, where nu holds
        the VCVs of all the variables.

    Returns
    -------
    lam : array, shape (..., unknowns, f, f)
        A symmetric matrix for each unknown.

    Examples
    --------
    On the circle q² + y² = 25, at (3, 4), the second derivative of y is -25/64.

    >>> import numpy as np
    >>> import kinlib as kl
    >>> inverse, known, F = np.array([[1 / 8]]), np.array([[6]]), np.array([[[2 + 2 * 0.75**2]]])
    >>> kl.methods.coefficients.group_acjs(inverse, known, np.zeros((1, 1, 1)), F) * 64
    array([[[-25.]]])
    """
    # Each entry of an ACJ is one more right-hand side for the same matrix.
    right = known @ _as_columns(lambda_known) + _as_columns(F)
    return (-inverse @ right).reshape(inverse.shape[:-1] + F.shape[-2:])


def velocity(nu: Array, qd: Rates) -> Array:
    """An output's rate of change, nu^T qd.

    Parameters
    ----------
    nu : array, shape (..., f)
        Its VCV.
    qd : array, shape (..., f)
        The inputs' rates, in radians or lengths per second. For one input, a number will do.

    Returns
    -------
    array, shape (...)
        In the output's unit, per second.

    Examples
    --------
    >>> import numpy as np
    >>> import kinlib as kl
    >>> print(kl.methods.coefficients.velocity(np.array([2, 1]), np.array([1, 3])))
    5
    """
    return _dot(nu, qd)


def acceleration(nu: Array, lam: Array, qd: Rates, qdd: Rates) -> Array:
    """An output's second time derivative, nu^T qdd + qd^T Lambda qd.

    Parameters
    ----------
    nu, lam : array, shape (..., f) and (..., f, f)
        Its VCV and its ACJ.
    qd, qdd : array, shape (..., f)
        The inputs' rates and accelerations. For one input, numbers will do.

    Returns
    -------
    array, shape (...)
        In the output's unit, per second squared.

    Examples
    --------
    >>> import numpy as np
    >>> import kinlib as kl
    >>> nu, qd, qdd = np.array([[2.0, 1.0], [1.0, 3.0], [4.0, 0.0]])
    >>> print(kl.methods.coefficients.acceleration(nu, np.eye(2), qd, qdd))
    18.0
    """
    if not isinstance(qd, np.ndarray):  # one input, as in lesson 02
        return _dot(nu, qdd) + lam.squeeze((-2, -1)) * qd**2
    return _dot(nu, qdd) + _dot(_dot(lam, qd[..., None, :]), qd)


def _centripetal(nu: Array, z: Array) -> Array:
    """nu nu^T z at each pose. With one input, and no axis for it, that is nu² z."""
    has_axis = isinstance(nu, np.ndarray) and nu.ndim > getattr(z, "ndim", 0)
    return (nu[:, None] * nu if has_axis else nu * nu) * z


def _as_columns(matrices: Array) -> Array:
    """A column for each entry of the matrices, and a row for each matrix."""
    return matrices.reshape(*matrices.shape[:-2], matrices.shape[-1] ** 2)


def _dot(a: Array, b: Rates) -> Array:
    """The products summed over the inputs. On so short an axis, a loop is quicker than NumPy."""
    if not isinstance(b, np.ndarray):
        return a.squeeze(-1) * b
    terms = [a[..., j] * b[..., j] for j in range(b.shape[-1])]
    return sum(terms[1:], terms[0]) if terms else a.sum(axis=-1)
