"""A chain of dyads, assembled afresh at each row with the signs that it is given."""

from __future__ import annotations

from collections.abc import Iterable
from functools import cached_property

import numpy as np

from kinlib.arrays import Array, wrap
from kinlib.methods.position import Numbers
from kinlib.planar.engine.arms import DyadLoop
from kinlib.planar.engine.closed import Closed, Solution
from kinlib.planar.engine.places import Places
from kinlib.planar.engine.system import System
from kinlib.solver.newton import SINGULAR, Poses


class Assembled(Closed):
    """The places at the inputs q (f, n), on the assembly of `near`, which has one row or n.

    Each angle is within half a turn of its value there. A dyad with less clearance than `singular`
    has NaN for its coefficients.
    """

    @np.errstate(all="ignore")
    def __init__(
        self, system: System, near: Poses, q: Array, singular: float, derivatives: bool = True
    ) -> None:
        super().__init__(system, q, derivatives)
        self.near, self.singular = near, singular
        self.groups: list[tuple[Array, Array, Array]] = []  # sign, clearance and growth
        lost = system.vanished(q)
        signs: Iterable[Numbers] = near.sign.T if len(near) > 1 else near.sign[0].tolist()
        for dyad, sign in zip(system.dyads, signs, strict=True):
            self.close(dyad, sign, exact=True)
            lost |= ~np.isfinite(self.found[dyad.unknowns[0]][0].real)
        self.missing = lost if lost.any() else None

    def inspect(self, dyad: DyadLoop, solution: Solution) -> None:
        (first, second), (one, other) = solution.columns, dyad.scales
        spread = np.sqrt((abs(first) * other) ** 2 + (abs(second) * one) ** 2)
        clearance = abs(solution.determinant) / spread
        if (singular := clearance < self.singular).any():
            for derivative in (*solution.vcvs, *solution.acjs, solution.growth):
                derivative[..., singular] = np.nan
        self.groups.append((np.sign(solution.determinant), clearance, solution.growth))

    def angle(self, v: int) -> Array:
        u, near = self.found[v][0], self.near.x[:, v]
        return near + wrap(np.arctan2(u.imag, u.real) - near)

    @cached_property
    def in_full(self) -> Places:
        return (
            self if self.derivatives else Assembled(self.system, self.near, self.q, self.singular)
        )

    @cached_property
    def poses(self) -> Poses:
        if not self.derivatives:
            return self.in_full.poses
        f, n, count = self.system.f, self.shape[1], len(self.system.variables)
        jets = np.array([self.variable(v) for v in range(count)])
        x, vcv, acj = jets[:, 0], jets[:, 1 : 1 + f], jets[:, 1 + f :].reshape(count, f, f, n)
        sign, clearance, growth = map(np.array, zip(*self.groups, strict=True))
        fields = x, vcv, acj, sign, clearance, growth.reshape(len(sign), f, n)
        if self.missing is not None:
            for field in fields:
                np.copyto(field, np.nan, where=self.missing)
        return Poses(*(field.transpose(-1, *range(field.ndim - 1)) for field in fields))


class QuickSystem(System):
    """A system that solves in this way whenever it is a chain of dyads."""

    def solve(self, near: Poses, q: Array) -> Poses:
        if not self.dyads:
            return super().solve(near, q)
        return Assembled(self, near, q.T, SINGULAR).poses
