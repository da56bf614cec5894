"""Pushing a mechanism about by hand: many walks at once on its surface of poses.

Every step is short enough to stay on its own sheet of the surface. So a walk never leaves the
connected set of poses in which it began, and its angles are continuous. It passes through an input
limit without noticing, and at a change point it takes any of the ways on.
"""

from __future__ import annotations

import numpy as np

from kinlib.arrays import Array, shortened
from kinlib.planar.engine.surface import Patch, Surface
from kinlib.planar.engine.system import System
from kinlib.planar.engine.tracing import HOP

FAR = 1e6  # sizes, or radians: no walk goes further
STRIDE = 0.5  # the longest step
CHANGE = 0.8  # the most by which a step may change the Jacobian, as a fraction of itself


class Terrain(Surface):
    """The surface in coordinates y that suit a long walk. An angle is its own coordinate.

    A slide is sinh y, so that it can run off in a few steps. The touching point of an open profile
    varies as sin y, so that an end of the profile is just one more place to turn back smoothly.
    """

    def __init__(self, system: System) -> None:
        super().__init__(system)
        curves = {v: c for v, c in self.variables.curves.items() if c.shape == "curve"}
        self.open = [v for v, curve in curves.items() if not curve.closed]
        self.half = np.array([curves[v].period / 2 for v in self.open])
        self.middle = np.array([curves[v].knots[0] for v in self.open]) + self.half
        self.drawn = np.zeros(len(self.variables))
        self.drawn[self.open] = np.arcsin(np.clip(-self.middle / self.half, -1, 1))
        # Gears on one pin may spin any amount in a step, but no step may skip a feature of a cam.
        self.pace = np.full(len(self.variables), 0.0 if self.variables.rolls else 1.0)
        for link, points in system.drawing.links.items():
            if sum(len(system.drawing.links_at(point)) > 1 for point in points) > 1:
                self.pace[list(self.variables.needs[link])] = 1
        self.pace[list(curves)] = 2
        self.pace[self.open] *= np.maximum(1, self.half)
        self.pace[self.variables.is_slide] = 1

    def variables_at(self, y: Array) -> tuple[Array, Array, Array]:
        """x, and its first and second derivatives with respect to y."""
        x, first, second = y.copy(), np.ones_like(y), np.zeros_like(y)
        slides = self.variables.is_slide
        x[:, slides] = second[:, slides] = np.sinh(y[:, slides])
        first[:, slides] = np.cosh(y[:, slides])
        if self.open:
            swing = self.half * np.exp(1j * y[:, self.open])
            x[:, self.open] = self.middle + swing.imag
            first[:, self.open], second[:, self.open] = swing.real, -swing.imag
        return x, first, second

    def patch(self, y: Array) -> Patch:
        x, first, second = self.variables_at(y)
        here = self.sums.at(x)
        jacobian = here.matrix

        def rate(tangent: Array) -> Array:  # by the chain rule
            moved = here.matrix_rate(first[:, :, None] * tangent) * first[:, None, None]
            return moved + jacobian[:, None] * (second[:, None] * tangent.mT)[:, :, None]

        return self._patch(here.gap, jacobian * first[:, None], rate)

    def walk(
        self, y: Array, force: Array, coasts: Array, steps: int, rng: np.random.Generator
    ) -> tuple[Array, Array]:
        """Where each row of y ends, and the poses that were passed on the way.

        A walker climbs force @ y to a maximum. One that `coasts` sets off along its force, and then
        keeps straight on.
        """
        ends, trail, rows = y.copy(), [], np.arange(len(y))
        patch, force, radius = self.patch(y), force.copy(), np.full(len(y), STRIDE)
        y = y + patch.onto * (np.abs(patch.onto).max(axis=1, keepdims=True) < 0.1)
        for _ in range(steps):
            t, done = _uphill(patch, force, coasts, radius)
            step = (patch.tangent @ t[:, :, None])[:, :, 0]
            excess = np.maximum(
                _change(patch, t) / CHANGE, np.linalg.norm(step * self.pace, axis=1) / STRIDE
            )
            t /= np.maximum(1, excess)[:, None]
            length = np.linalg.norm(t, axis=1)
            curved = patch.tangent + (patch.bend @ t[:, None, :, None])[..., 0] / 2
            step = (curved @ t[:, :, None])[:, :, 0]
            # Steps shrink without end towards a change point, so hop across it at random.
            hops = (excess > 1) & (length < HOP)
            step[hops] = 3 * HOP * rng.normal(size=step[hops].shape)
            guess = y + step
            for _ in range(6 * hops.any()):
                guess[hops] += shortened(self.patch(guess[hops]).onto, 3 * HOP)

            there = self.patch(guess)
            stray = np.linalg.norm(there.onto, axis=1)
            back = (step[:, None] @ there.tangent)[:, 0]
            good = stray < 0.1 * np.minimum(length, STRIDE) + 1e-9
            good &= _change(there, back) < 5 * CHANGE
            good = np.where(hops, stray < 0.01 * HOP, good)
            good &= there.misfit < self.variables.slack + 10 * stray**2
            beyond = np.abs(self.variables_at(guess)[0]).max(axis=1) > FAR
            good &= ~beyond

            y[good] = ends[rows[good]] = (guess + there.onto)[good]
            trail.append(y[good & ~hops])
            for old, new in zip(patch, there, strict=True):
                old[good] = new[good]
            force[good & coasts] = step[good & coasts]
            radius = np.where(good, np.maximum(radius, 2 * length), np.maximum(length, HOP) / 3)
            radius[hops] = STRIDE
            going = ~(done | beyond) & (hops | good | (length > HOP))
            y, force, coasts, radius, rows = (a[going] for a in (y, force, coasts, radius, rows))
            patch = Patch(*(field[going] for field in patch))
            if not len(rows):
                break
        return ends, np.concatenate(trail)


def _uphill(patch: Patch, force: Array, coasts: Array, radius: Array) -> tuple[Array, Array]:
    """A step in the tangent plane, and whether it is the last. Near a maximum it is Newton's."""
    curvatures, axes = np.linalg.eigh(np.einsum("nv,nvjk->njk", force, patch.bend))
    slopes = (force[:, None] @ patch.tangent @ axes)[:, 0]
    steepness = np.linalg.norm(slopes, axis=1)
    damping = np.maximum(-curvatures, 0) * ~coasts[:, None] + (steepness / radius)[:, None]
    t = slopes / (damping + 1e-12)
    return (axes @ t[:, :, None])[:, :, 0], (slopes * t).sum(axis=1) < 1e-15


def _change(patch: Patch, t: Array) -> Array:
    """The relative change of the Jacobian over a step t. If small, no other sheet is met."""
    return np.linalg.norm(patch.inverse @ np.einsum("nj,njev->nev", t, patch.rate), axis=(1, 2))
