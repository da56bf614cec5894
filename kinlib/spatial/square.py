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

    >>> scalar_product([[1, 10]], [np.eye(2), np.ones((2, 2))])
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
    """One choice of rows, at n poses. Lists have an entry for each limb."""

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
        """The chosen components of the platform's velocity, (n, N)."""
        return linear(self.jacobian, self._read(qd, "qd"))

    def acceleration(self, qd: ArrayLike, qdd: ArrayLike) -> Array:
        """The chosen components of its acceleration."""
        return self.velocity(self._read(qdd, "qdd")) + quadratic(self.hessian, self._read(qd, "qd"))

    def actuator_rates(self, velocity: ArrayLike) -> Array:
        """The reverse of `velocity`."""
        return linear(self.inverse_jacobian, self._read(velocity, "The velocity"))

    def actuator_accelerations(self, velocity: ArrayLike, acceleration: ArrayLike) -> Array:
        """The reverse of `acceleration`."""
        wanted = linear(self.inverse_jacobian, self._read(acceleration, "The acceleration"))
        return wanted - quadratic(self.reverse_hessian, self.actuator_rates(velocity))

    def full_velocity(self, velocity: ArrayLike) -> Array:
        """All six components, from the chosen ones."""
        return linear(self.recovery, self._read(velocity, "The velocity"))

    def full_acceleration(self, velocity: ArrayLike, acceleration: ArrayLike) -> Array:
        """All six components. `recovery` alone will not do, for it changes with the pose."""
        inverse, hessian = self._first
        bias = quadratic(hessian, linear(inverse, self._read(velocity, "The velocity")))
        return bias + linear(
            self.recovery, self._read(acceleration, "The acceleration") - bias[:, self.rows]
        )

    def _read(self, values: ArrayLike, name: str) -> Array:
        return read_rows(values, self.jacobian, name)
