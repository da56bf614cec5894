"""The method of Zhu, Huang and Ding: an N x N Jacobian and an N x N x N Hessian.

It is for mechanisms in which every limb has as many joints as the mechanism has freedoms. Keep N
of the six rows, and each limb's Jacobian becomes square and can be inverted. The actuators' rows
of those inverses make up the inverse of the mechanism's Jacobian. Each step is an attribute.
"""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np
from numpy.typing import ArrayLike

from kinlib.arrays import Array, invert
from kinlib.errors import KinlibError
from kinlib.methods.influence import cubic_hessian, square_jacobian, star, through as through
from kinlib.spatial.bodies import linear, quadratic, read_rows


def scalar_product(matrix: ArrayLike, layers: ArrayLike) -> Array:
    """The generalised scalar product X * Y: layer k is the sum over l of X[k, l] Y[l].

    Parameters
    ----------
    matrix : array_like, shape (..., k, l)
        X, with a column for each layer. Leading axes, such as one of poses, are broadcast.
    layers : array_like, shape (..., l, i, j)
        Y, a stack of matrices.

    Returns
    -------
    ndarray, shape (..., k, i, j)
        A layer for each row of X.

    Examples
    --------
    >>> import numpy as np
    >>> import kinlib as kl
    >>> kl.spatial.scalar_product([[1, 10]], [np.eye(2), np.ones((2, 2))])
    array([[[11., 10.],
            [10., 11.]]])
    """
    x, y = np.asarray(matrix), np.asarray(layers)
    if x.ndim < 2 or y.ndim < 3 or x.shape[-1] != y.shape[-3]:
        raise KinlibError(
            f"A matrix of shape {x.shape} cannot mix layers of shape {y.shape}. It needs one "
            "column for each layer."
        )
    return star(x, y)


class SquareForm:
    """The square method with one choice of rows, at n poses of a mechanism with N actuators.

    Attributes
    ----------
    rows : tuple of int
        The components kept, from 0 to 5: omega's x, y and z, and then v's.
    limb_jacobians, limb_hessians : list of ndarray
        Those rows and layers of each limb's: (n, N, N) and (n, N, N, N).
    inverse_jacobian : ndarray, shape (n, N, N)
        The matrix of the reverse equations, taken row by row from the limbs' inverses.
    jacobian : ndarray, shape (n, N, N)
        The square Jacobian.
    g : list of ndarray, shape (n, N, N)
        For each limb, the joints' rates for unit rates of the actuators.
    reverse_hessian : ndarray, shape (n, N, N, N)
        The layers K in qdd = inverse_jacobian A - qd K qd. It is not an inverse of anything.
    hessian : ndarray, shape (n, N, N, N)
        The cubic Hessian.
    recovery : ndarray, shape (n, 6, N)
        It gives all six components of the velocity, from the chosen ones.

    See Also
    --------
    Motion.square : Makes one.

    Examples
    --------
    >>> import kinlib as kl
    >>> square = kl.spatial.move(kl.catalog.planar_3rrr(), [[0, 0, 0]]).square()
    >>> square.rows, square.hessian.shape
    ((2, 3, 4), (1, 3, 3, 3))
    """

    def __init__(
        self,
        jacobians: Sequence[Array],
        hessians: Sequence[Array],
        actuated: Sequence[tuple[int, int]],
        rows: Sequence[int],
    ) -> None:
        self.rows = tuple(rows)
        self.limb_jacobians = [jacobian[:, rows] for jacobian in jacobians]
        self.limb_hessians = [hessian[:, rows] for hessian in hessians]
        with np.errstate(invalid="ignore"):
            self.jacobian, self.inverse_jacobian, inverses, self.g = square_jacobian(
                jacobians, actuated, rows, inv=lambda matrices: invert(matrices)[0]
            )
        self.hessian, self.reverse_hessian = cubic_hessian(
            hessians, actuated, rows, self.jacobian, inverses, self.g
        )
        self.recovery = jacobians[0] @ inverses[0]
        self._first = inverses[0], hessians[0]

    def velocity(self, qd: ArrayLike) -> Array:
        """The forward velocity equation.

        Parameters
        ----------
        qd : array_like, shape (N,) or (n, N)
            The actuators' rates: radians, or lengths for a slider, per unit of time.

        Returns
        -------
        ndarray, shape (n, N)
            The chosen components of the platform's twist.

        Examples
        --------
        >>> import kinlib as kl
        >>> square = kl.spatial.move(kl.catalog.agile_eye(), [[0, 0, 0]]).square()
        >>> square.velocity([1, 2, 3]).round(6)
        array([[1., 2., 3.]])
        """
        return linear(self.jacobian, self._read(qd, "qd"))

    def acceleration(self, qd: ArrayLike, qdd: ArrayLike) -> Array:
        """The forward acceleration equation.

        Parameters
        ----------
        qd : array_like, shape (N,) or (n, N)
            The actuators' rates: radians, or lengths for a slider, per unit of time.
        qdd : array_like, shape (N,) or (n, N)
            Their accelerations.

        Returns
        -------
        ndarray, shape (n, N)
            The chosen components of the platform's acceleration.

        Examples
        --------
        >>> import kinlib as kl
        >>> square = kl.spatial.move(kl.catalog.agile_eye(), [[0, 0, 0]]).square()
        >>> square.acceleration([1, 2, 0], [0, 0, 0]).round(6) + 0
        array([[ 0.,  0., -2.]])
        """
        return self.velocity(self._read(qdd, "qdd")) + quadratic(self.hessian, self._read(qd, "qd"))

    def actuator_rates(self, velocity: ArrayLike) -> Array:
        """The actuators' rates that give the platform a velocity: the reverse of `velocity`.

        Parameters
        ----------
        velocity : array_like, shape (N,) or (n, N)
            The chosen components of the platform's twist: radians or lengths per unit of time.

        Returns
        -------
        ndarray, shape (n, N)
            Radians, or lengths for a slider, per unit of time.

        Examples
        --------
        >>> import kinlib as kl
        >>> square = kl.spatial.move(kl.catalog.agile_eye(), [[0, 0, 0]]).square()
        >>> square.actuator_rates([1, 2, 3]).round(6)
        array([[1., 2., 3.]])
        """
        return linear(self.inverse_jacobian, self._read(velocity, "The velocity"))

    def actuator_accelerations(self, velocity: ArrayLike, acceleration: ArrayLike) -> Array:
        """The actuators' accelerations for a motion of the platform: the reverse of `acceleration`.

        Parameters
        ----------
        velocity : array_like, shape (N,) or (n, N)
            The chosen components of the platform's twist: radians or lengths per unit of time.
        acceleration : array_like, shape (N,) or (n, N)
            Their rates of change.

        Returns
        -------
        ndarray, shape (n, N)
            Radians, or lengths for a slider, per unit of time squared.

        Examples
        --------
        >>> import kinlib as kl
        >>> square = kl.spatial.move(kl.catalog.agile_eye(), [[0, 0, 0]]).square()
        >>> square.actuator_accelerations([1, 2, 0], [0, 0, 0]).round(6) + 0
        array([[0., 0., 2.]])
        """
        wanted = linear(self.inverse_jacobian, self._read(acceleration, "The acceleration"))
        return wanted - quadratic(self.reverse_hessian, self.actuator_rates(velocity))

    def full_velocity(self, velocity: ArrayLike) -> Array:
        """All six components of the platform's twist, from the chosen ones.

        Parameters
        ----------
        velocity : array_like, shape (N,) or (n, N)
            The chosen components of the platform's twist: radians or lengths per unit of time.

        Returns
        -------
        ndarray, shape (n, 6)
            The angular velocity, and then the velocity of P.

        Examples
        --------
        >>> import kinlib as kl
        >>> robot = kl.catalog.spherical_3rrr()  # P is 0.1 above the centre
        >>> square = kl.spatial.move(robot, [[0, 0, 0]]).square(rows=[0, 1, 2])
        >>> square.full_velocity([0, 2, 0]).round(6) + 0
        array([[0. , 2. , 0. , 0.2, 0. , 0. ]])
        """
        return linear(self.recovery, self._read(velocity, "The velocity"))

    def full_acceleration(self, velocity: ArrayLike, acceleration: ArrayLike) -> Array:
        """All six components of the platform's acceleration, from the chosen ones.

        `recovery` alone will not do, for it changes with the pose.

        Parameters
        ----------
        velocity : array_like, shape (N,) or (n, N)
            The chosen components of the platform's twist: radians or lengths per unit of time.
        acceleration : array_like, shape (N,) or (n, N)
            Their rates of change.

        Returns
        -------
        ndarray, shape (n, 6)
            The angular acceleration, and then the acceleration of P.

        Examples
        --------
        >>> import kinlib as kl
        >>> robot = kl.catalog.spherical_3rrr()  # P is 0.1 above the centre
        >>> square = kl.spatial.move(robot, [[0, 0, 0]]).square(rows=[0, 1, 2])
        >>> square.full_acceleration([0, 2, 0], [0, 0, 0]).round(6) + 0  # centripetal
        array([[ 0. ,  0. ,  0. ,  0. ,  0. , -0.4]])
        """
        inverse, hessian = self._first
        bias = quadratic(hessian, linear(inverse, self._read(velocity, "The velocity")))
        return bias + linear(
            self.recovery, self._read(acceleration, "The acceleration") - bias[:, self.rows]
        )

    def _read(self, values: ArrayLike, name: str) -> Array:
        return read_rows(values, self.jacobian, name)
