"""All the poses of a mechanism as one smooth surface, on which no variable is special.

As functions of the inputs, poses behave badly near an input limit: two assemblies meet, and the
coefficients are unbounded. The surface of poses itself is perfectly smooth there. So searches
for singular poses walk on the surface, in coordinates along its own tangent plane.
"""

from __future__ import annotations

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from kinlib.arrays import Array, shortened, wrap
from kinlib.planar.engine.groups import Frontier
from kinlib.planar.engine.system import System


class Patch(NamedTuple):
    """The surface near n points x, as x + onto + tangent t + bend[t, t] / 2."""

    onto: Array  # (n, variables): Newton's step back to the surface
    tangent: Array  # (n, variables, f), orthonormal
    bend: Array  # (n, variables, f, f)
    gap: Array  # (n,): how far the equations are from holding
    misfit: Array  # (n,): the part of that which Newton's step cannot close, if some are redundant
    inverse: Array  # (n, variables, equations): of the Jacobian; unbounded at a change point
    rate: Array  # (n, f, equations, variables): the Jacobian's derivative along each tangent


class Surface:
    """The set of all x at which a mechanism's equations hold."""

    def __init__(self, system: System) -> None:
        system.require_rigid_links("A search of all the poses")
        self.system, self.variables = system, system.variables
        everything = range(len(self.variables))
        *_, self.sums = Frontier(system.drawing, self.variables).equations(everything)

    def patch(self, x: Array) -> Patch:
        here = self.sums.at(x)
        return self._patch(here.gap, here.matrix, here.matrix_rate)

    def _patch(self, gaps: Array, jacobian: Array, rate_along: Callable[[Array], Array]) -> Patch:
        (n, equations, count), f = jacobian.shape, self.system.f
        rank = count - f
        u, s, vt = np.linalg.svd(jacobian)
        inverse = (vt[:, :rank].mT / np.maximum(s[:, None, :rank], 1e-12)) @ u[:, :, :rank].mT
        tangent = vt[:, rank:].mT
        rate = rate_along(tangent)
        second = (rate @ tangent[:, None]).swapaxes(1, 2).reshape(n, equations, f * f)
        bend = (-inverse @ second).reshape(n, count, f, f)
        gap, misfit = (
            np.abs(part).max(axis=(1, 2), initial=0.0) for part in (gaps, u[:, :, rank:].mT @ gaps)
        )
        return Patch(-(inverse @ gaps)[:, :, 0], tangent, bend, gap, misfit, inverse, rate)

    def scatter(self, count: int, rng: np.random.Generator) -> Array:
        """Points on or near every part of a linkage's surface: random ones, pulled towards it."""
        x = rng.uniform(-np.pi, np.pi, (count, len(self.variables)))
        rows = np.arange(count)
        for _ in range(40):
            patch = self.patch(x[rows])
            x[rows] += shortened(patch.onto, 1.0)
            if not len(rows := rows[patch.gap > 1e-6]):
                break
        return x

    def apart(self, a: Array, b: Array) -> Array:
        """b - a, not counting whole turns of a linkage's links."""
        periodic = self.variables.is_angle & (not self.variables.curves)
        return np.where(periodic, wrap(b - a), b - a)

    def output(self, name: str) -> Array:
        """The weights w for which a link's rotation, or a scaled slide, is w @ x."""
        if name in self.variables.slide:
            return np.eye(len(self.variables))[self.variables.slide[name]]
        return self.variables.turn(name)
