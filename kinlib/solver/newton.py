"""Equations in inputs and unknowns, solved for many poses at once.

Position comes first, group by group. Then `kinlib.methods.coefficients` gives the VCVs and ACJs,
from one inverse of each group's Jacobian J. Nothing here knows what the equations are, so spatial
mechanisms use it too.
"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any, Protocol

import numpy as np

from kinlib.arrays import Array, invert, solve
from kinlib.methods.coefficients import group_acjs, group_vcvs

SINGULAR = 1e-12  # with less clearance than this, a group has no coefficients


class Evaluation(Protocol):
    """Real equations at n poses."""

    @property
    def gap(self) -> Array:
        """Their values, (n, equations, 1)."""

    @property
    def matrix(self) -> Array:
        """Their Jacobian, (n, equations, used)."""

    def matrix_rate(self, vcv: Array) -> Array:
        """Its derivative along each input, (n, f, equations, used), given VCVs (n, used, f)."""


class Equations(Protocol):
    used: Array  # the variables that appear, the unknowns first
    rows: Array  # one entry for each real equation

    def at(self, x: Array) -> Evaluation: ...


@dataclass(frozen=True)
class Block:
    """Unknowns, and the equations that fix them once the earlier blocks are solved."""

    unknowns: list[int]
    sums: Equations
    scale: Array  # the length of each unknown's column in the drawn pose

    @property
    def closed_form(self) -> bool:
        return False

    @property
    def redundant(self) -> bool:
        return len(self.sums.rows) > len(self.unknowns)


@dataclass
class Poses:
    """n poses in scaled variables, the inputs first, with what is known about each group.

    In memory the poses run fastest (Fortran's order), so that NumPy's loops are long.
    """

    x: Array  # (n, variables)
    vcv: Array  # (n, variables, f)
    acj: Array  # (n, variables, f, f)
    sign: Array  # (n, groups): the sign of det J, which tells a dyad's assemblies apart
    clearance: Array  # (n, groups): about J's least singular value; 0 at a singularity
    growth: Array  # (n, groups, f): the gradient of log |det J|

    @property
    def q(self) -> Array:
        """The inputs, (n, f)."""
        return self.x[:, : self.vcv.shape[2]]

    def __len__(self) -> int:
        return len(self.x)

    def __getitem__(self, rows: Any) -> Poses:
        if isinstance(rows, np.ndarray) and rows.ndim == 1:
            rows = np.flatnonzero(rows) if rows.dtype == bool else rows
            return Poses(*(field.T.take(rows, axis=-1).T for field in vars(self).values()))
        return Poses(*(field[rows] for field in vars(self).values()))

    def __setitem__(self, rows: Any, other: Poses) -> None:
        for mine, theirs in zip(vars(self).values(), vars(other).values(), strict=True):
            mine[rows] = theirs

    def repeat(self, count: int) -> Poses:
        """A copy with each pose `count` times over."""
        return Poses(*(field.T.repeat(count, axis=-1).T for field in vars(self).values()))

    def blank(self, count: int) -> Poses:
        """`count` poses of the same mechanism, all NaN."""
        shapes = ((count, *field.shape[1:]) for field in vars(self).values())
        return Poses(*(np.full(shape, np.nan, order="F") for shape in shapes))

    def predict(self, q: Array) -> Array:
        """The variables at inputs q, by Taylor's formula to second order."""
        step = (q - self.q)[:, None]
        slope = self.vcv + 0.5 * (self.acj * step[:, :, None]).sum(axis=-1)
        x = self.x + (slope * step).sum(axis=-1)
        x[:, : q.shape[1]] = q
        return x

    @staticmethod
    def join(parts: Sequence[Poses]) -> Poses:
        fields = zip(*(vars(part).values() for part in parts), strict=True)
        return Poses(*(np.concatenate(field) for field in fields))


class Solver:
    """Solves blocks of equations in order. All variables are 0 in the drawn pose."""

    coarseness = 1.0  # how many times worse than usual rounding errors are
    spin = 1.0  # how many times faster than the inputs some variables turn
    farthest = 0.0  # from how far Newton's method is worth a try, if farther than usual

    def __init__(
        self, f: int, is_slide: Array, is_angle: Array, groups: Sequence[Block], slack: float
    ) -> None:
        self.f, self.is_slide, self.is_angle = f, is_slide, is_angle
        self.groups, self.slack = groups, slack  # slack: the widest gap that counts as closed
        self.closed_form = all(group.closed_form for group in groups)
        self.drawn = self.differentiate(np.zeros((1, len(is_slide))))

    def close(self, g: int, x: Array, sign: Array) -> Array:
        """The changes that solve a group which has a closed form."""
        raise NotImplementedError

    def out_of_bounds(self, x: Array) -> Array:
        """Which rows of x are no pose, although the equations hold."""
        return np.zeros(len(x), dtype=bool)

    def hopped(self, before: Poses) -> None:
        """Told of the poses from which a step has just reached or crossed a change point."""

    def cause(self, last: Poses) -> str:
        """In words, what stops the mechanism just beyond this pose."""
        return "the mechanism can go no further"

    def solve(self, near: Poses, q: Array) -> Poses:
        """The poses that `settle` finds, with their coefficients."""
        return self.differentiate(self.settle(near, q))

    @np.errstate(all="ignore")
    def settle(self, near: Poses, q: Array, keep_signs: bool = True) -> Array:
        """The variables at inputs q, on the assembly of `near`; NaN where there are none.

        Dyads keep their signs and are solved in closed form, however far q is. Larger groups,
        and all groups if `keep_signs` is off, need q close enough for Newton's method.
        """
        x = np.empty((len(q), len(self.is_slide)), order="F")
        x[:] = near.x
        x[:, : self.f] = q
        guess = x if self.closed_form and keep_signs else near.predict(q)
        for g, group in enumerate(self.groups):
            if group.closed_form and keep_signs:
                x[:, group.unknowns] += self.close(g, x, near.sign[:, g])
            else:
                x[:, group.unknowns] = guess[:, group.unknowns]
                _newton(group, x)
            if group.redundant:  # the spare equations must hold too
                x[np.abs(group.sums.at(x).gap).max(axis=(1, 2)) > self.slack] = np.nan
        x[~np.isfinite(x).all(axis=1) | self.out_of_bounds(x)] = np.nan
        return x

    @np.errstate(all="ignore")
    def differentiate(self, x: Array, singular: float = SINGULAR) -> Poses:
        """The VCVs and ACJs at closed poses x; NaN for a group with too little clearance."""
        n, f = len(x), self.f
        vcv, acj = np.zeros((*x.shape, f), order="F"), np.zeros((*x.shape, f, f), order="F")
        vcv[:, :f] = np.eye(f)
        sign, clearance = np.empty((2, len(self.groups), n)).mT
        growth = np.empty((n, len(self.groups), f), order="F")
        for g, group in enumerate(self.groups):
            unknowns, used, e = group.unknowns, group.sums.used, len(group.unknowns)
            here = group.sums.at(x)
            jacobian = here.matrix
            inverse, determinant = invert(jacobian[:, :, :e])
            sign[:, g] = np.sign(determinant)
            clearance[:, g] = ((inverse * group.scale[:, None]) ** 2).sum(axis=(1, 2)) ** -0.5
            inverse[clearance[:, g] < singular] = np.nan

            known, earlier = jacobian[:, :, e:], used[e:]
            vcv[:, unknowns] = group_vcvs(inverse, known, vcv[:, earlier])
            rate = here.matrix_rate(vcv[:, used])
            centripetal = (rate @ vcv[:, None, used]).swapaxes(1, 2)
            acj[:, unknowns] = group_acjs(inverse, known, acj[:, earlier], centripetal)
            growth[:, g] = (inverse.mT[:, None] * rate[..., :e]).sum(axis=(2, 3))
        if f > 1:
            acj = (acj + acj.mT) / 2  # symmetric already, but for rounding
        if (missing := np.isnan(x).any(axis=1)).any():
            vcv[missing] = acj[missing] = np.nan
        return Poses(x, vcv, acj, sign, clearance, growth)


def _newton(group: Block, x: Array) -> None:
    """Close a group's loops in place, every row at once. Rows that do not converge become NaN."""
    rows = np.arange(len(x))
    for _ in range(10):
        here = group.sums.at(x[rows])
        step = solve(here.matrix[:, :, : len(group.unknowns)], here.gap)[:, :, 0]
        block = rows[:, None], group.unknowns
        x[block] -= step
        rows = rows[(np.abs(step) > 1e-9 + 1e-12 * np.abs(x[block])).any(axis=1)]
        if not len(rows):
            return
    x[rows] = np.nan
