"""The commonest case, quickly: pinned dyads on a path that stays clear of every singularity.

It runs the dyad's formulas in `kinlib.methods` for all poses at once. It works with the links'
turns, so that no angle is computed until it is asked for. It is only a short cut. Every step
must be well within the reach that `steps` explains. If one is not, nothing is returned and the
careful route takes over, so only that route ever meets a limit.
"""

from __future__ import annotations

from functools import cached_property

import numpy as np

from kinlib.arrays import Array
from kinlib.methods import position
from kinlib.methods.coefficients import dyad_coefficients
from kinlib.planar.engine import jets
from kinlib.planar.engine.groups import Dyad
from kinlib.planar.engine.places import Places
from kinlib.planar.engine.system import System
from kinlib.solver.newton import Poses
from kinlib.solver.paths import subdivide
from kinlib.solver.singular import NEAR
from kinlib.solver.steps import STEP


def follow_plainly(system: System, start: Poses, path: Array) -> Places | None:
    """The places along a path, or None if the mechanism or the path is not plain."""
    if not system.dyads or not len(path):
        return None
    legs = np.abs(path[1:] - path[:-1])
    length = np.abs(path[0] - start.q).sum() + legs.sum()
    if length > 20 + min(0.2 * len(path), 2000 + STEP / 10 * len(path)):
        return None  # with such long steps, the careful route takes less time and memory
    coarse = len(path) if legs.max(initial=0) > STEP / 10 else 1  # the rows to put stations before
    stations, is_row = subdivide(system, start.q, path[:coarse], STEP / 10)
    walk = _Walk(system, start, np.concatenate([start.q, stations, path[coarse:]]).T)
    rows = slice(len(stations), None) if coarse == 1 else 1 + np.flatnonzero(is_row)
    return _Rows(walk, rows, len(path)) if walk.is_safe else None


class _Walk(Places):
    """Every station of a path, beginning with its start. The inputs q have shape (f, n)."""

    def __init__(self, system: System, start: Poses, q: Array) -> None:
        super().__init__(system, q.shape[1])
        self.start, self.q = start, q
        self.links: dict[int, str] = {}  # for each unknown, the link that it turns
        self.pace = np.ones_like(q)  # how fast any angle, or any log(determinant), changes
        with np.errstate(all="ignore"):
            clear = all(map(self._close, system.dyads, start.sign[0]))
        steps = np.abs(q[:, 1:] - q[:, :-1]) * np.maximum(self.pace[:, 1:], self.pace[:, :-1])
        self.is_safe = clear and steps.sum(axis=0).max() < STEP

    def variable(self, v: int) -> Array:
        if v < self.system.f:
            jet = np.zeros(self.shape)
            jet[0], jet[1 + v] = self.q[v], 1
            return jet
        turn = self.turns[self.links[v]]
        jet = (turn * turn[0].conj()).imag.copy()  # this undoes `jets.turn`
        angles = np.angle(turn[0])
        angles[0] = self.start.x[0, v]
        jet[0] = angles - 2 * np.pi * np.cumsum(
            np.rint(np.diff(angles, prepend=angles[0]) / (2 * np.pi))
        )
        return jet

    def _close(self, dyad: Dyad, sign: float) -> bool:
        """Solve z3 - z4 = d for the dyad's two links. False if it is near a singularity."""
        known = [-vector * self.turn(link) for link, vector in dyad.known.items()]
        jet = sum(known[1:], known[0]) if known else np.zeros(self.shape, complex)
        jet[0] -= dyad.fixed
        d, d_vcv, d_acj = jets.parts(jet)
        drawn3, drawn4 = dyad.vectors[0], -dyad.vectors[1]

        z3, z4 = position.dyad(d, abs(drawn3), abs(drawn4), sign)
        relative = z3 * z4.conj()  # a3 a4 exp(i (theta3 - theta4))
        if not (sign * relative.imag).min() > 1.5 * NEAR * abs(drawn3 * drawn4):
            return False
        nu3, nu4, lambda3, _ = dyad_coefficients(z3, z4, d_vcv, d_acj)
        for rate in (nu3, nu4, relative.real / relative.imag * (nu4 - nu3)):
            np.maximum(self.pace, np.abs(rate), out=self.pace)

        # The loop itself gives link 4's turn, with its derivatives.
        first = jets.turned(z3 * (1 / drawn3), nu3, lambda3)
        jet -= drawn3 * first
        jet *= -1 / drawn4
        self.turns.update(zip(dyad.links, (first, jet), strict=True))
        self.links.update(zip(dyad.unknowns, dyad.links, strict=True))
        return True


class _Rows(Places):
    """The stations of a walk that were asked for."""

    def __init__(self, walk: _Walk, rows: slice | Array, count: int) -> None:
        super().__init__(walk.system, count)
        self.walk, self.rows = walk, rows
        self.turns = {link: jet[:, rows] for link, jet in walk.turns.items()}

    def variable(self, v: int) -> Array:
        return self.walk.variable(v)[:, self.rows]

    @cached_property
    def poses(self) -> Poses:
        x = [self.variable(v)[0] for v in range(len(self.system.variables))]
        return self.system.differentiate(np.column_stack(x))
