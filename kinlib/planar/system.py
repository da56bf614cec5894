"""The loop equations of one mechanism, solved for many poses at once.

Position comes first, group by group. Then Di Gregorio's algorithm gives the coefficients. With
J the Jacobian of a group's loops, V the VCVs and A the ACJs of the variables in them,

    J V = 0,        J A[j, k] = -(dJ/dq_j) V[k].

The columns of J that belong to the group's unknowns are the same in both systems, so one
inverse serves every VCV and every ACJ.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np

from kinlib.planar.arrays import Array, invert
from kinlib.planar.drawing import Drawing
from kinlib.planar.dyads import close_real
from kinlib.planar.groups import Group, find_groups
from kinlib.planar.loops import Node, Segment, Variables, chain, edges, place
from kinlib.planar.sums import VectorSums
from kinlib.topology import routes

Path = tuple[complex, VectorSums]  # a place on the ground, and a chain of vectors from there


@dataclass
class Poses:
    """n poses in the scaled variables of `Variables`, with what is known about each group."""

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

    def __getitem__(self, rows: Any) -> "Poses":
        return Poses(*(field[rows] for field in vars(self).values()))

    def __setitem__(self, rows: Any, other: "Poses") -> None:
        for mine, theirs in zip(vars(self).values(), vars(other).values(), strict=True):
            mine[rows] = theirs

    def repeat(self, count: int) -> "Poses":
        """A copy with each pose `count` times over."""
        return self[np.repeat(np.arange(len(self)), count)]

    def blank(self, count: int) -> "Poses":
        """`count` poses of the same mechanism, all NaN."""
        return Poses(*(np.full((count, *a.shape[1:]), np.nan) for a in vars(self).values()))

    def predict(self, q: Array) -> Array:
        """The variables at inputs q, by Taylor's formula to second order."""
        step = (q - self.q)[:, None]
        slope = self.vcv + 0.5 * (self.acj * step[:, :, None]).sum(axis=-1)
        x = self.x + (slope * step).sum(axis=-1)
        x[:, : q.shape[1]] = q
        return x

    @staticmethod
    def join(parts: Sequence["Poses"]) -> "Poses":
        fields = zip(*(vars(part).values() for part in parts), strict=True)
        return Poses(*(np.concatenate(field) for field in fields))


class System:
    """A mechanism's variables and groups, and the solvers for them."""

    def __init__(self, drawing: Drawing, variables: Variables) -> None:
        self.drawing, self.variables, self.f = drawing, variables, variables.f
        self.groups = find_groups(drawing, variables)
        self.closed_form = all(group.closed_form for group in self.groups)
        self.drawn = self.differentiate(np.zeros((1, len(variables))))
        # A link has fewer good digits if it is short, or drawn far from the origin.
        far = max([drawing.size, *(abs(drawing.where(point)) for point in drawing.points)])
        shortest = min((group.scale.min() for group in self.groups), default=1.0) * drawing.size
        self.coarseness = float(np.clip(far / shortest / 10, 1, 1e6))
        self._paths: dict[str, Path] = {}

    @np.errstate(all="ignore")
    def settle(self, near: Poses, q: Array, keep_signs: bool = True) -> Array:
        """The variables at inputs q, on the assembly of `near`; NaN where there are none.

        Dyads keep their signs and are solved in closed form, however far q is. Larger groups,
        and all groups if `keep_signs` is off, need q close enough for Newton's method.
        """
        x = np.broadcast_to(near.x, (len(q), len(self.variables))).copy()
        x[:, : self.f] = q
        guess = x if self.closed_form and keep_signs else near.predict(q)
        for g, group in enumerate(self.groups):
            if group.closed_form and keep_signs:
                x[:, group.unknowns] += close_real(
                    group, self.variables.is_slide, x, near.sign[:, g]
                )
            else:
                x[:, group.unknowns] = guess[:, group.unknowns]
                _newton(group, x)
            if group.redundant:  # the spare equations must hold too
                x[np.abs(group.sums.at(x).value).max(axis=1) > self.variables.slack] = np.nan
        x[~np.isfinite(x).all(axis=1) | self.off_the_end(x).any(axis=1)] = np.nan
        return x

    def off_the_end(self, x: Array, margin: float = -1e-12) -> Array:
        """For each entry of x, whether it is within `margin` of running off an open profile."""
        off = np.zeros(x.shape, dtype=bool)
        for v, curve in self.variables.curves.items():
            if not curve.closed and curve.shape != "line":
                off[:, v] = (x[:, v] < curve.knots[0] + margin) | (
                    x[:, v] > curve.knots[-1] - margin
                )
        return off

    @np.errstate(all="ignore")
    def differentiate(self, x: Array, singular: float = 1e-12) -> Poses:
        """The VCVs and ACJs at closed poses x; NaN for a group with too little clearance."""
        n, f = len(x), self.f
        vcv, acj = np.zeros((*x.shape, f)), np.zeros((*x.shape, f, f))
        vcv[:, :f] = np.eye(f)
        sign, clearance = np.empty((2, n, len(self.groups)))
        growth = np.empty((n, len(self.groups), f))
        for g, group in enumerate(self.groups):
            unknowns, used, e = group.unknowns, group.sums.used, len(group.unknowns)
            here = group.sums.at(x)
            jacobian = here.matrix
            inverse, determinant = invert(jacobian[:, :, :e])
            sign[:, g] = np.sign(determinant)
            clearance[:, g] = ((inverse * group.scale[:, None]) ** 2).sum(axis=(1, 2)) ** -0.5
            inverse[clearance[:, g] < singular] = np.nan

            # The unknowns' own entries are still zero, so these products are the known terms.
            vcv[:, unknowns] = -inverse @ (jacobian @ vcv[:, used])
            rate = group.sums.real(here.jacobian_rate(vcv[:, used]))
            known = jacobian @ acj[:, used].reshape(n, len(used), f * f)
            known += (rate @ vcv[:, None, used]).swapaxes(1, 2).reshape(known.shape)
            acj[:, unknowns] = (-inverse @ known).reshape(n, e, f, f)
            growth[:, g] = (inverse.mT[:, None] * rate[..., :e]).sum(axis=(2, 3))
        acj = (acj + acj.mT) / 2  # symmetric already, but for rounding
        missing = np.isnan(x).any(axis=1)
        vcv[missing] = acj[missing] = np.nan
        return Poses(x, vcv, acj, sign, clearance, growth)

    def locate(self, path: Path, poses: Poses) -> tuple[Array, Array, Array]:
        """The position, VCV and ACJ of the end of a path, by adding up those of its vectors."""
        origin, sums = path
        here, size = sums.at(poses.x), self.drawing.size
        jacobian, vcv, acj = here.jacobian[:, 0], poses.vcv[:, sums.used], poses.acj[:, sums.used]
        first = np.einsum("nv,nvj->nj", jacobian, vcv)
        second = np.einsum("nv,nvjk->njk", jacobian, acj) + here.jacobian_rate(vcv)[:, :, 0] @ vcv
        return origin + size * here.value[:, 0], size * first, size * (second + second.mT) / 2

    def path_to(self, point: str) -> Path:
        """The path from the ground to a named point."""
        if point not in self._paths:
            link = self._routes[Node("point", point)][-2].name
            self._paths[point] = self.path_on(link, self.drawing.where(point))
        return self._paths[point]

    def path_on(self, link: str, at: complex, contact: str | None = None) -> Path:
        """The path from the ground to the point of a link that is drawn at `at`.

        With a `contact` there, the path goes on along the profile to the touching point.
        """
        walk = self._routes[Node("link", link)]
        origin, segments = at, []
        if link != self.drawing.ground:
            origin, segments = place(self.drawing, walk[1]), chain(self.drawing, walk)
            if arm := at - place(self.drawing, walk[-2]):
                segments.append(Segment(link, arm, walk[-2].name, ""))
        if contact:
            segments.append(Segment(link, 1, contact, contact, contact=contact))
        return origin, VectorSums(self.drawing, self.variables, [segments])

    @cached_property
    def _routes(self) -> dict[Node, list[Node]]:
        """Routes from the ground, each through no later group than it must."""
        found: dict[Node, list[Node]] = {}
        known = list(range(self.f))
        for unknowns in [[], *(group.unknowns for group in self.groups)]:
            known += unknowns
            graph = edges(self.drawing, self.variables, known)
            found = routes(graph, Node("link", self.drawing.ground)) | found
        return found


def _newton(group: Group, x: Array) -> None:
    """Close a group's loops in place, every row at once. Rows that do not converge become NaN."""
    rows = np.arange(len(x))
    for _ in range(10):
        here = group.sums.at(x[rows])
        inverse, _ = invert(here.matrix[:, :, : len(group.unknowns)])
        step = (inverse @ here.gap)[:, :, 0]
        block = rows[:, None], group.unknowns
        x[block] -= step
        rows = rows[(np.abs(step) > 1e-9 + 1e-12 * np.abs(x[block])).any(axis=1)]
        if not len(rows):
            return
    x[rows] = np.nan
