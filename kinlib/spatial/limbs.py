"""Limbs as open chains: their poses, Jacobians and Hessians in closed form, and the loops.

Lengths here are divided by the mechanism's size, and measured from the platform point as drawn.
"""

from __future__ import annotations

from collections.abc import Sequence
from functools import cached_property

import numpy as np

from kinlib.arrays import Array
from kinlib.methods.influence import carry, cross, limb_hessian, unit_twist
from kinlib.spatial.bodies import linear
from kinlib.spatial.joints import Joint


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
        self.used = np.arange(len(order))
        self.rows = np.arange(6 * (len(limbs) - 1))

    def at(self, x: Array) -> Chains:
        return Chains(self, x)


class Chains:
    """The limbs at n poses. Arrays have axes (pose, limb, joint, ...)."""

    def __init__(self, limbs: Limbs, x: Array) -> None:
        self.limbs = limbs
        variables, *shape = limbs.select.shape
        phi = (x @ limbs.select.reshape(variables, -1)).reshape(len(x), *shape)
        # The body after joint a takes the drawn point r to rotation[a] r + shift[a].
        self.rotation, self.shift = carry(limbs.turn, limbs.point, limbs.slide, phi)
        self.axes = linear(self.rotation, limbs.turn)
        self.slides = linear(self.rotation, limbs.slide)
        self.points = linear(self.rotation, limbs.point) + self.shift

    def twists(self, p: Array) -> Array:
        """Each joint's unit twist, for the point p (n, limbs, 3): the Jacobian's columns."""
        return unit_twist(self.axes, self.points, p[:, :, None], self.slides)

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
    """`limb_hessian` with each screw along the last axis: (..., a, b, 6) from (..., a, 6)."""
    return limb_hessian(twists.mT).swapaxes(-2, -3).mT
