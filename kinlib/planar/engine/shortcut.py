"""The commonest case, quickly: a chain of dyads on a path that stays clear of every singularity.

It is only a short cut. Every step must be well within the reach that `safety` explains. If one is
not, nothing is returned and the careful route takes over, so only that route ever meets a limit.
"""

from __future__ import annotations

from functools import cached_property
from math import prod

import numpy as np

from kinlib.arrays import Array
from kinlib.methods import position
from kinlib.methods.coefficients import dyad_coefficients
from kinlib.planar.engine import jets
from kinlib.planar.engine.arms import DyadLoop
from kinlib.planar.engine.closed import Closed, Solution
from kinlib.planar.engine.places import Places
from kinlib.planar.engine.system import System
from kinlib.solver.newton import Poses
from kinlib.solver.paths import subdivide
from kinlib.solver.safety import STEP
from kinlib.solver.singular import NEAR

SPACING = STEP / 10  # of the stations, which lets a variable move ten times as fast as the inputs


def follow_plainly(system: System, start: Poses, path: Array) -> Places | None:
    """The places along a path, or None if the mechanism or the path is not plain."""
    if not system.dyads or not len(path):
        return None
    q = np.concatenate([start.q, path])
    rows: slice | Array = slice(1, None)
    steps = np.abs(q[1:] - q[:-1])
    if (longest := steps.max()) > SPACING:
        if steps.sum() > 20 + min(0.2 * len(path), 2000 + SPACING * len(path)):
            return None  # with such long steps, the careful route takes less time and memory
        if steps[1:].max(initial=0) > SPACING:
            stations, is_row = subdivide(system, start.q, path, SPACING)
            q, rows = np.concatenate([start.q, stations]), 1 + np.flatnonzero(is_row)
            longest = np.abs(q[1:] - q[:-1]).max()
        else:  # only the way to the first row needs stations
            count = 1 + int(longest / SPACING)
            approach = start.q + (path[0] - start.q) / count * np.arange(count)[:, None]
            q, rows, longest = np.concatenate([approach, path]), slice(count, None), SPACING
    walk = _Walk(system, start, q.T, rows)
    return walk if walk.succeeds(longest) else None


class _Walk(Closed):
    """Every station of a path, beginning with its start. Its `rows` are the path's own."""

    def __init__(self, system: System, start: Poses, q: Array, rows: slice | Array) -> None:
        super().__init__(system, q)
        self.start, self.rows = start, rows
        self.rates: list[Array] = []  # of every unknown, and of every log(determinant)
        self.is_clear = True

    @np.errstate(all="ignore")
    def succeeds(self, longest: float) -> bool:
        """Close the dyads. Is each clear of singularities, and each step short enough?"""
        for dyad, sign in zip(self.system.dyads, self.start.sign[0].tolist(), strict=True):
            if dyad.pinned:
                self._close_pinned(dyad, sign)
            else:
                self.close(dyad, sign, exact=False)
            if not self.is_clear:
                return False
        if self.system.shortest and self.system.vanished(self.q).any():
            return False
        rates = np.abs(self.rates)
        if rates.max(initial=1) * longest * len(self.q) < STEP:
            return True
        pace = rates.reshape(-1, *self.q.shape).max(axis=0, initial=1)
        changes = np.abs(np.diff(self.q)) * np.maximum(pace[:, 1:], pace[:, :-1])
        return bool(changes.sum(axis=0).max() < STEP)

    def inspect(self, dyad: DyadLoop, solution: Solution) -> None:
        self.is_clear = np.abs(solution.determinant).min() > 1.5 * NEAR * prod(dyad.scales)
        self.rates += [*solution.vcvs, solution.growth]

    def _close_pinned(self, dyad: DyadLoop, sign: float) -> None:
        """Lessons 01 to 04, for z3 - z4 = d. The loop is so scaled that z3 is link 3's turn."""
        (third, fourth), drawn4, jet = dyad.unknowns, dyad.b[0].fixed, self.jet(self.total(dyad.c))
        d, d_vcv, d_acj = jets.split(jet)
        z3, z4 = position.dyad(d, 1, abs(drawn4), sign)
        relative = z3 * z4.conjugate()  # a4 exp(i (theta3 - theta4))
        sine = relative.imag
        self.is_clear = (sine.min() if sign > 0 else -sine.max()) > 1.5 * NEAR * abs(drawn4)
        if not self.is_clear:
            return

        nu3, nu4, lambda3, lambda4 = dyad_coefficients(z3, z4, d_vcv, d_acj)
        self.rates += [nu3, nu4, (nu3 - nu4) * (relative.real / sine)]

        self.turns[(third, 1),] = turn = jets.turned(z3, nu3, lambda3)
        jet -= turn  # the loop itself gives link 4's turn, with its derivatives
        jet *= -1 / drawn4
        self.turns[(fourth, 1),] = jet
        self.found[third], self.found[fourth] = (z3, nu3, lambda3), (jet[0], nu4, lambda4)

    def angle(self, v: int) -> Array:
        angles = np.angle(self.found[v][0])
        angles[0] = self.start.x[0, v]
        laps = np.cumsum(np.rint(np.diff(angles, prepend=angles[0]) / (2 * np.pi)))
        return angles - 2 * np.pi * laps

    @cached_property
    def poses(self) -> Poses:
        return self.system.differentiate(self.values())
