"""The motion of one rigid body, with its first- and second-order influence coefficients."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from kinlib.arrays import Array, real_array
from kinlib.errors import KinlibError


@dataclass(frozen=True, eq=False)
class Body:
    """A body at n poses of a mechanism with N actuators, followed at one of its points.

    Attributes
    ----------
    position : ndarray, shape (n, 3)
        Of that point. Lengths.
    rotation : ndarray, shape (n, 3, 3)
        From the drawn pose.
    jacobian : ndarray, shape (n, 6, N)
        The twist (omega; v) for a unit rate of each actuator.
    hessian : ndarray, shape (n, 6, N, N)
        `hessian[:, r, i, j]` is the derivative of `jacobian[:, r, i]` along actuator j.

    See Also
    --------
    Motion.link : Makes one.

    Examples
    --------
    >>> import kinlib as kl
    >>> motion = kl.spatial.move(kl.catalog.agile_eye(), [[0, 0, 0]])
    >>> crank = motion.link(limb=0, joint=0, at=[0, 0.1, 0])
    >>> crank.velocity([2, 0, 0]).round(6) + 0
    array([[2. , 0. , 0. , 0. , 0. , 0.2]])
    """

    position: Array
    rotation: Array
    jacobian: Array
    hessian: Array

    def velocity(self, qd: ArrayLike) -> Array:
        """The body's twist, V = G qd (lesson 09).

        Parameters
        ----------
        qd : array_like, shape (N,) or (n, N)
            The actuators' rates: radians, or lengths for a slider, per unit of time.

        Returns
        -------
        ndarray, shape (n, 6)
            The angular velocity in radians, and then the point's velocity, per unit of time.

        Examples
        --------
        >>> import kinlib as kl
        >>> motion = kl.spatial.move(kl.catalog.tripteron(), [[0, 0, 0]])
        >>> motion.velocity([1, 2, 3]).round(6) + 0
        array([[0., 0., 0., 1., 2., 3.]])
        """
        return linear(self.jacobian, read_rows(qd, self.jacobian, "qd"))

    def acceleration(self, qd: ArrayLike, qdd: ArrayLike) -> Array:
        """The rate of change of the body's twist, A = G qdd + qd^T H qd (lesson 10).

        Parameters
        ----------
        qd : array_like, shape (N,) or (n, N)
            The actuators' rates: radians, or lengths for a slider, per unit of time.
        qdd : array_like, shape (N,) or (n, N)
            Their accelerations.

        Returns
        -------
        ndarray, shape (n, 6)
            The angular acceleration, and then the point's acceleration.

        Examples
        --------
        >>> import kinlib as kl
        >>> motion = kl.spatial.move(kl.catalog.tripteron(), [[0, 0, 0]])
        >>> motion.acceleration([1, 2, 3], [4, 0, 0]).round(6) + 0
        array([[0., 0., 0., 4., 0., 0.]])
        """
        rates, gains = read_rows(qd, self.jacobian, "qd"), read_rows(qdd, self.jacobian, "qdd")
        return linear(self.jacobian, gains) + quadratic(self.hessian, rates)


def linear(matrices: Array, vectors: Array) -> Array:
    """Each pose's matrix times its vector."""
    return (matrices @ vectors[..., None])[..., 0]


def quadratic(layers: Array, vectors: Array) -> Array:
    """The quadratic form of each layer, at each pose."""
    return np.einsum("nkij,ni,nj->nk", layers, vectors, vectors)


def read_rows(values: ArrayLike, matrices: Array, name: str) -> Array:
    """One vector, or one for each pose, fit to multiply the matrices. NaN may mark a lost pose."""
    n, width = len(matrices), matrices.shape[-1]
    if isinstance(values, np.ndarray) and values.shape == (n, width) and values.dtype.kind == "f":
        values = np.where(np.isnan(matrices.sum(axis=(1, 2)))[:, None], 0, values)
    array = real_array(values, name)
    if array.shape not in ((width,), (n, width)):
        raise KinlibError(
            f"{name} has shape {array.shape}. Give shape {(width,)}, or {(n, width)}."
        )
    return np.broadcast_to(array, (n, width))


def invert_rows(matrices: Array) -> Array:
    """Inverses, or left inverses, of a stack in which some matrices are NaN."""
    result = np.full(matrices.mT.shape, np.nan)
    known = np.isfinite(matrices).all(axis=(1, 2))
    result[known] = np.linalg.pinv(matrices[known])
    return result


def least_singular_value(matrices: Array) -> Array:
    """For each of a stack of matrices; NaN for one that is NaN."""
    result, known = np.full(len(matrices), np.nan), np.isfinite(matrices).all(axis=(1, 2))
    result[known] = np.linalg.svd(matrices[known], compute_uv=False)[:, -1]
    return result
