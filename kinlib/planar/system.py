"""The equations of one planar mechanism: its groups, its dyads, and the paths to its points."""

from collections.abc import Sequence
from functools import cached_property

import numpy as np

from kinlib.errors import listing
from kinlib.planar.arrays import Array
from kinlib.planar.drawing import Drawing
from kinlib.planar.dyads import close_real
from kinlib.planar.groups import Group, find_groups
from kinlib.planar.loops import Node, Segment, Variables, chain, edges, place
from kinlib.planar.solver import Poses, Solver
from kinlib.planar.sums import VectorSums
from kinlib.topology.walks import routes

Path = tuple[complex, VectorSums]  # a place on the ground, and a chain of vectors from there


class System(Solver):
    """A mechanism's variables and Assur groups, ready to solve."""

    groups: Sequence[Group]

    def __init__(self, drawing: Drawing, variables: Variables) -> None:
        self.drawing, self.variables = drawing, variables
        groups = find_groups(drawing, variables)
        super().__init__(
            variables.f, variables.is_slide, variables.is_angle, groups, variables.slack
        )
        # A link has fewer good digits if it is short, or drawn far from the origin.
        far = max([drawing.size, *(abs(drawing.where(point)) for point in drawing.points)])
        shortest = min((group.scale.min() for group in self.groups), default=1.0) * drawing.size
        self.coarseness = float(np.clip(far / shortest / 10, 1, 1e6))
        self.spin = np.abs(self.drawn.vcv[0, list(variables.curves)]).max(initial=1.0)
        self._paths: dict[str, Path] = {}

    def close(self, g: int, x: Array, sign: Array) -> Array:
        return close_real(self.groups[g], self.is_slide, x, sign)

    def out_of_bounds(self, x: Array) -> Array:
        return np.any(self.off_the_end(x), axis=1)

    def cause(self, last: Poses) -> str:
        if (ends := self.off_the_end(last.x, 1e-6)[0]).any():
            return f"contact {self.variables.names[ends.argmax()]!r} comes to the end of a profile"
        group = self.groups[last.clearance[0].argmin()]
        if last.clearance.min() > 0.01 and (meshes := [g for g in self.groups if g.redundant]):
            group = max(meshes, key=lambda g: np.abs(g.sums.at(last.x).value).max())
        parts = [listing(group.links)] * bool(group.links)
        parts += [f"contact {name!r}" for name in group.contacts]
        return f"{' and '.join(parts)} can go no further"

    def off_the_end(self, x: Array, margin: float = -1e-12) -> Array:
        """For each entry of x, whether it is within `margin` of running off an open profile."""
        off = np.zeros(x.shape, dtype=bool)
        for v, curve in self.variables.curves.items():
            if not curve.closed and curve.shape != "line":
                off[:, v] = (x[:, v] < curve.knots[0] + margin) | (
                    x[:, v] > curve.knots[-1] - margin
                )
        return off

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
