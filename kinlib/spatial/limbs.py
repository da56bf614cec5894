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

    swing: Array | None = None  # the parallelograms' axes, if there are any

    def __init__(
        self,
        limbs: Sequence[Sequence[Joint]],
        origin: Array,
        size: float,
        order: Sequence[tuple[int, int]],
    ) -> None:
        shape = (len(limbs), max(map(len, limbs)))
        self.turn, self.slide, self.point, swing = np.zeros((4, *shape, 3))
        self.select = np.zeros((len(order), *shape))  # 1 where a variable is that joint
        self.is_ball = np.zeros(shape, dtype=bool)
        for v, (k, a) in enumerate(order):
            joint = limbs[k][a]
            axis = np.array(joint.axis)
            if joint.to is not None:  # its far link sets off at right angles to the long sides
                swing[k, a], self.swing = axis, swing
                self.slide[k, a] = cross(axis, np.subtract(joint.to, joint.point) / size)
            elif joint.type == "P":
                self.slide[k, a] = axis
            else:
                self.turn[k, a], self.slide[k, a] = axis, joint.pitch / size * axis
            self.point[k, a] = (joint.point - origin) / size
            self.select[v, k, a] = 1
            self.is_ball[k, a] = joint.pair_type == "S"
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
        chord = tangent = limbs.slide
        if limbs.swing is not None:
            # A parallelogram's far link goes round an arc: it has slid by phi times `chord`.
            t = (phi * limbs.swing.any(axis=-1))[..., None]
            inwards = cross(limbs.swing, limbs.slide)
            tangent = np.cos(t) * limbs.slide + np.sin(t) * inwards
            chord = np.sinc(t / (2 * np.pi)) * (
                np.cos(t / 2) * limbs.slide + np.sin(t / 2) * inwards
            )
        # The body after joint a takes the drawn point r to rotation[a] r + shift[a].
        self.rotation, self.shift = carry(limbs.turn, limbs.point, chord, phi)
        self.axes = linear(self.rotation, limbs.turn)
        self.slides = linear(self.rotation, tangent)
        self.points = linear(self.rotation, limbs.point) + self.shift

    def twists(self, p: Array) -> Array:
        """Each joint's unit twist, for the point p (n, limbs, 3): the Jacobian's columns."""
        return unit_twist(self.axes, self.points, p[:, :, None], self.slides)

    @cached_property
    def end_twists(self) -> Array:
        return self.twists(self.shift[:, :, -1])

    @property
    def platform_twists(self) -> Array:
        """The first limb's Jacobian, (n, 6, used), with zeros for the other limbs' joints."""
        return self.end_twists[:, 0].mT @ self.limbs.select[self.limbs.used, 0].T

    @cached_property
    def veering(self) -> Array:
        """How each joint changes its own slide, which only a parallelogram does."""
        if self.limbs.swing is None:
            return np.zeros_like(self.slides)
        return cross(linear(self.rotation, self.limbs.swing), self.slides)

    def gain_a_freedom(self, f: int) -> Array:
        """At poses where the loop equations lose rank, whether the platform gains a freedom."""
        if not f < min(6, len(self.limbs.used)):
            return np.zeros(len(self.axes), dtype=bool)
        motions = np.linalg.svd(self.matrix)[2][:, -f - 1 :].mT
        return np.linalg.svd(self.platform_twists @ motions, compute_uv=False)[:, f] > 0.01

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
        change = np.einsum("nkabs,nfkb->nfkas", hessian(self.end_twists), rates)
        if self.limbs.swing is not None:
            change[..., 3:] += rates[..., None] * self.veering[:, None]
        return self._loops(change)

    def _loops(self, twists: Array) -> Array:
        """Each other limb's columns less the first limb's, one column for each used variable."""
        columns = twists.mT @ np.moveaxis(self.limbs.select[self.limbs.used], 0, -1)
        loops = columns[..., 1:, :, :] - columns[..., :1, :, :]
        return loops.reshape(*loops.shape[:-3], len(self.limbs.rows), len(self.limbs.used))


def hessian(twists: Array) -> Array:
    """`limb_hessian` with each screw along the last axis: (..., a, b, 6) from (..., a, 6)."""
    return limb_hessian(twists.mT).swapaxes(-2, -3).mT
