"""Limbs as open chains: their poses, Jacobians and Hessians in closed form, and the loops.

Lengths here are divided by the mechanism's size, and measured from the platform point as drawn.
"""

from __future__ import annotations

from collections.abc import Sequence
from functools import cached_property

import numpy as np

from kinlib.arrays import Array
from kinlib.spatial.joints import Joint
from kinlib.spatial.screws import cross, skew


class Limbs:
    """Every limb at once. Shorter limbs are padded with joints that never move.

    As equations, they say that each limb ends in the same pose as the first. The variables x are
    the joint displacements in the given `order`.
    """

    def __init__(
        self,
        limbs: Sequence[Sequence[Joint]],
        origin: Array,
        size: float,
        order: Sequence[tuple[int, int]],
    ) -> None:
        shape = (len(limbs), max(map(len, limbs)))
        self.turn, self.slide, self.point = np.zeros((3, *shape, 3))
        self.select = np.zeros((len(order), *shape))  # 1 where a variable is that joint
        for v, (k, a) in enumerate(order):
            joint = limbs[k][a]
            (self.turn if joint.type == "R" else self.slide)[k, a] = joint.axis
            self.point[k, a] = (joint.point - origin) / size
            self.select[v, k, a] = 1
        self.skew = skew(self.turn)
        self.skew_squared = self.skew @ self.skew
        self.used = np.arange(len(order))
        self.rows = np.arange(6 * (len(limbs) - 1))

    def at(self, x: Array) -> Chains:
        return Chains(self, x)


class Chains:
    """The limbs at n poses. Arrays have axes (pose, limb, joint, ...)."""

    def __init__(self, limbs: Limbs, x: Array) -> None:
        self.limbs = limbs
        phi = np.tensordot(x, limbs.select, 1)[..., None]
        turns = (
            np.eye(3)
            + np.sin(phi)[..., None] * limbs.skew
            + (1 - np.cos(phi))[..., None] * limbs.skew_squared
        )
        shifts = limbs.point - _apply(turns, limbs.point) + phi * limbs.slide

        # The body after joint a takes the drawn point r to rotation[a] r + shift[a].
        self.rotation, self.shift = turns, shifts
        for a in range(1, turns.shape[2]):
            before = self.rotation[:, :, a - 1]
            self.shift[:, :, a] = self.shift[:, :, a - 1] + _apply(before, shifts[:, :, a])
            self.rotation[:, :, a] = before @ turns[:, :, a]
        self.axes = _apply(self.rotation, limbs.turn)
        self.slides = _apply(self.rotation, limbs.slide)
        self.points = _apply(self.rotation, limbs.point) + self.shift

    def twists(self, p: Array) -> Array:
        """Each joint's unit twist, for the point p (n, limbs, 3): the Jacobian's columns."""
        linear = cross(self.axes, p[:, :, None] - self.points) + self.slides
        return np.concatenate([self.axes, linear], axis=-1)

    @cached_property
    def end_twists(self) -> Array:
        return self.twists(self.shift[:, :, -1])

    @property
    def gap(self) -> Array:
        """How far each other limb's end is turned and shifted from the first's."""
        rotation, shift = self.rotation[:, :, -1], self.shift[:, :, -1]
        turned = cross(rotation[:, :1].mT, rotation[:, 1:].mT).sum(axis=-2) / 2
        gaps = np.concatenate([turned, shift[:, 1:] - shift[:, :1]], axis=-1)
        return gaps.reshape(len(gaps), len(self.limbs.rows), 1)

    @property
    def matrix(self) -> Array:
        return self._loops(self.end_twists)

    def matrix_rate(self, vcv: Array) -> Array:
        rates = np.tensordot(vcv.mT, self.limbs.select[self.limbs.used], 1)
        return self._loops(np.einsum("nkabs,nfkb->nfkas", hessian(self.end_twists), rates))

    def _loops(self, twists: Array) -> Array:
        """Each other limb's columns less the first limb's, one column for each used variable."""
        columns = twists.mT @ np.moveaxis(self.limbs.select[self.limbs.used], 0, -1)
        loops = columns[..., 1:, :, :] - columns[..., :1, :, :]
        return loops.reshape(*loops.shape[:-3], len(self.limbs.rows), len(self.limbs.used))


def hessian(twists: Array) -> Array:
    """The derivative of twist a with respect to joint b, (..., a, b, 6), from twists (..., a, 6).

    A joint b nearer the base turns the whole twist. One farther out only moves the point at which
    the twist's linear part is measured.
    """
    omega, v = twists[..., :3], twists[..., 3:]
    earlier = np.tri(twists.shape[-2], k=-1, dtype=bool)[:, :, None]  # b < a
    angular = cross(omega[..., None, :, :], omega[..., :, None, :]) * earlier
    moved = cross(omega[..., :, None, :], v[..., None, :, :])  # omega_a x v_b
    return np.concatenate([angular, np.where(earlier, moved.swapaxes(-2, -3), moved)], axis=-1)


def _apply(matrices: Array, vectors: Array) -> Array:
    return (matrices @ vectors[..., None])[..., 0]
