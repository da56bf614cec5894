"""The same analysis with no rows chosen.

A limb's six equations split in two. Its Jacobian's left inverse gives the joint rates, and its
constraint wrenches say which platform velocities it allows. Stack the actuators' rows of the first
with all of the second, and the result has rank 6 in any regular pose. It needs no choice of rows,
so it has no false singularity, and limbs may have more joints than the mechanism has freedoms.
"""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np
from numpy.typing import ArrayLike

from kinlib.arrays import Array
from kinlib.errors import KinlibError
from kinlib.methods.influence import star, through
from kinlib.spatial.bodies import invert_rows, linear, quadratic, read_rows

FORBIDDEN = 1e-6  # the largest part of a wanted motion that may lie outside what the limbs allow


class StackedForm:
    """The stacked equations, at n poses of a mechanism with N actuators.

    Their matrix is the overall Jacobian of Joshi and Tsai (lesson 09).

    Attributes
    ----------
    matrix : ndarray, shape (n, N + 6 limbs, 6)
        Times the platform's twist, it gives the actuators' rates and then zeros. In the rows that
        give zeros, lengths are divided by the mechanism's size, to be comparable with angles.
    jacobian : ndarray, shape (n, 6, N)
        The twist (omega; v) for a unit rate of each actuator.
    hessian : ndarray, shape (n, 6, N, N)
        `hessian[:, r, i, j]` is the derivative of `jacobian[:, r, i]` along actuator j.

    See Also
    --------
    Motion.stacked : Makes one.

    Examples
    --------
    >>> import kinlib as kl
    >>> stacked = kl.spatial.move(kl.catalog.tripteron(), [[0, 0, 0]]).stacked()
    >>> stacked.matrix.shape, stacked.jacobian.shape
    ((1, 21, 6), (1, 6, 3))
    """

    def __init__(
        self,
        jacobians: Sequence[Array],
        hessians: Sequence[Array],
        actuated: Sequence[tuple[int, int]],
        size: float,
    ) -> None:
        self._weights = weights = np.repeat([1, 1 / size], 3)
        self._hessians, self._actuated = hessians, actuated
        self._inverses, self._constraints = [], []
        for jacobian in jacobians:
            lengths = np.linalg.norm(weights[:, None] * jacobian, axis=1, keepdims=True)
            inverse = invert_rows(weights[:, None] * jacobian / lengths) / lengths.mT * weights
            self._inverses.append(inverse)
            # What the limb cannot follow: six rows, which span its constraint wrenches.
            self._constraints.append(weights[:, None] * (np.eye(6) - jacobian @ inverse))

        driven = np.stack([self._inverses[k][:, a] for k, a in actuated], axis=1)
        self.matrix = np.concatenate([driven, *self._constraints], axis=1)
        lengths = np.linalg.norm(self.matrix / weights, axis=2, keepdims=True)
        lengths[:, len(actuated) :] = 1
        solve = invert_rows(self.matrix / weights / lengths) / weights[:, None] / lengths.mT
        self.jacobian = solve[:, :, : len(actuated)]

        biases = [
            through(i @ self.jacobian, h) for i, h in zip(self._inverses, hessians, strict=True)
        ]
        right = [star(self._inverses[k][:, [a]], biases[k]) for k, a in actuated]
        right += map(star, self._constraints, biases)
        self.hessian = star(solve, np.concatenate(right, axis=1))

    def actuator_rates(self, velocity: ArrayLike) -> Array:
        """The rates that give the platform a velocity. One that the constraints forbid is refused.

        Parameters
        ----------
        velocity : array_like, shape (6,) or (n, 6)
            The platform's twist (omega; v) at P: radians and lengths per unit of time.

        Returns
        -------
        ndarray, shape (n, N)
            Radians, or lengths for a slider, per unit of time.

        Examples
        --------
        >>> import kinlib as kl
        >>> stacked = kl.spatial.move(kl.catalog.tripteron(), [[0, 0, 0]]).stacked()
        >>> stacked.actuator_rates([0, 0, 0, 1, 2, 3]).round(6)
        array([[1., 2., 3.]])
        """
        wanted = read_rows(velocity, self.matrix, "The velocity")
        return self._follow(
            [wanted] * len(self._inverses), "velocity", np.abs(wanted * self._weights)
        )

    def actuator_accelerations(self, velocity: ArrayLike, acceleration: ArrayLike) -> Array:
        """The actuators' accelerations for a motion of the platform. A forbidden one is refused.

        Parameters
        ----------
        velocity : array_like, shape (6,) or (n, 6)
            The platform's twist (omega; v) at P: radians and lengths per unit of time.
        acceleration : array_like, shape (6,) or (n, 6)
            Its rate of change, including any part that the constraints demand.

        Returns
        -------
        ndarray, shape (n, N)
            Radians, or lengths for a slider, per unit of time squared.

        Examples
        --------
        >>> import kinlib as kl
        >>> stacked = kl.spatial.move(kl.catalog.tripteron(), [[0, 0, 0]]).stacked()
        >>> stacked.actuator_accelerations([0, 0, 0, 1, 2, 3], [0, 0, 0, 4, 5, 6]).round(6)
        array([[4., 5., 6.]])
        """
        self.actuator_rates(velocity)
        v, a = (
            read_rows(x, self.matrix, "The velocity or acceleration")
            for x in (velocity, acceleration)
        )
        biases = [
            quadratic(h, linear(i, v)) for h, i in zip(self._hessians, self._inverses, strict=True)
        ]
        scale = np.abs(a * self._weights) + (v * self._weights) ** 2
        return self._follow([a - bias for bias in biases], "acceleration", scale)

    def _follow(self, wanted: Sequence[Array], what: str, scale: Array) -> Array:
        """The actuated joints' share of each limb's motion, if every limb can make its own."""
        for k, (constraints, motion) in enumerate(zip(self._constraints, wanted, strict=True)):
            outside = linear(constraints, motion)
            if len(
                bad := np.flatnonzero(np.abs(outside).max(axis=1) > FORBIDDEN * scale.max(axis=1))
            ):
                part = ", ".join(
                    f"{x:.3g}" for x in outside[bad[0]].round(12) / self._weights + 0.0
                )
                raise KinlibError(
                    f"The constraints forbid that {what} of the platform: in pose {bad[0]}, limb "
                    f"{k} cannot make the part ({part}). Remove that part."
                )
        return np.stack(
            [linear(self._inverses[k], wanted[k])[:, a] for k, a in self._actuated], axis=1
        )
