"""The equations of one planar mechanism: its groups, and what may stop them."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from functools import cached_property
from typing import NamedTuple

import numpy as np

from kinlib.arrays import Array
from kinlib.errors import KinlibError, listing
from kinlib.planar.engine.arms import Arm, DyadLoop, arms
from kinlib.planar.engine.dyads import close_real
from kinlib.planar.engine.groups import Frontier, Group
from kinlib.planar.engine.loops import Node, Segment, chain, place
from kinlib.solver.newton import Poses, Solver


class Route(NamedTuple):
    """The vectors that lead to a point from a moving pin nearer the ground, or from the origin."""

    pin: str | None
    arms: list[Arm]
    profiles: list[Segment]


class System(Solver):
    """A mechanism's variables and Assur groups, ready to solve."""

    groups: Sequence[Group]
    shortest: Mapping[int, float] = {}  # for each input that is a length, its value at length zero

    def __init__(self, frontier: Frontier, groups: Sequence[Group]) -> None:
        drawing, variables = frontier.drawing, frontier.variables
        self.drawing, self.variables, self.parents = drawing, variables, frontier.parents
        self.input_names = listing(drawing.inputs)
        super().__init__(
            variables.f, variables.is_slide, variables.is_angle, groups, variables.slack
        )
        # A link has fewer good digits if it is short, or drawn far from the origin.
        far = max([drawing.size, *(abs(drawing.where(point)) for point in drawing.points)])
        shortest = min((group.scale.min() for group in self.groups), default=1.0) * drawing.size
        self.coarseness = float(np.clip(far / shortest / 10, 1, 1e6))
        self.spin = np.abs(self.drawn.vcv[0, list(variables.curves)]).max(initial=1.0)
        if variables.curves:  # a profile's tangent turns steadily, and seldom leads Newton astray
            self.farthest = 6.5

    @cached_property
    def dyads(self) -> list[DyadLoop]:
        """The groups, for `closed`; none unless they are all dyads with digits to spare."""
        plain = self.closed_form and self.coarseness < 100 and self.f
        if not plain or any(group.redundant for group in self.groups):
            return []
        return [DyadLoop.of(self.variables, group, self.drawing.size) for group in self.groups]

    @cached_property
    def per_unit(self) -> Array | None:
        """The factors that restore the inputs' units to the rows of a jet, if any input slides."""
        per = 1 / self.variables.unit[: self.f]
        factors = np.concatenate([[1], per, np.outer(per, per).ravel()])[:, None]
        return factors if self.is_slide[: self.f].any() else None

    @cached_property
    def routes(self) -> dict[str, Route]:
        """The way to each point."""
        links = {name: self.parents[Node("point", name)].name for name in self.drawing.points}
        return {name: self.route(link, self.drawing.where(name)) for name, link in links.items()}

    @cached_property
    def pins(self) -> set[str]:
        """The points that other points hang from."""
        return {route.pin for route in self.routes.values() if route.pin is not None}

    def route(self, link: str, at: complex) -> Route:
        """The way to the point of a link that is drawn at `at`."""
        drawing, ground, walk = (
            self.drawing,
            Node("link", self.drawing.ground),
            [Node("link", link)],
        )
        while walk[0] != ground and (walk[0].kind != "point" or self.parents[walk[0]] == ground):
            walk.insert(0, self.parents[walk[0]])
        entry = place(drawing, walk[-2]) if len(walk) > 1 else 0j
        segments = [*chain(drawing, walk), Segment(link, at - entry, "", "")]
        if walk[0] == ground and len(walk) > 1:
            segments.append(Segment(drawing.ground, place(drawing, walk[1]), "", ""))
        straight = arms(self.variables, [s for s in segments if not s.contact], drawing.size)
        pin = None if walk[0] == ground else walk[0].name
        return Route(pin, straight, [segment for segment in segments if segment.contact])

    def close(self, g: int, x: Array, sign: Array) -> Array:
        return close_real(self.groups[g], self.is_slide, x, sign)

    def out_of_bounds(self, x: Array) -> Array:
        out = self.vanished(x.T)
        return out | self.off_the_end(x).any(axis=1) if self.variables.curves else out

    def vanished(self, q: Array) -> Array:
        """At which of the inputs q (f, n) a length has come to nothing."""
        out = np.zeros(q.shape[1], dtype=bool)
        for v, least in self.shortest.items():
            out |= q[v] <= least * (1 - 1e-9)
        return out

    def require_rigid_links(self, needed_by: str) -> None:
        """A search of every assembly would also turn each triangle of varied sides over."""
        if self.shortest:
            raise KinlibError(
                f"{needed_by} needs links of fixed lengths, and this mechanism has lengths among "
                "its inputs. Fix them, or use move() or place(). If one is a cylinder, describe it "
                "as two links, a barrel and a rod, and drive the slider between them."
            )

    def cause(self, last: Poses) -> str:
        if (ends := self.off_the_end(last.x, 1e-6)[0]).any():
            return f"contact {self.variables.names[ends.argmax()]!r} comes to the end of a profile"
        for v, least in self.shortest.items():
            if last.x[0, v] < least * (1 - 1e-6):
                return f"the length {self.variables.names[v]!r} comes to nothing"
        group = self.groups[last.clearance[0].argmin()]
        if last.clearance.min() > 0.01 and (meshes := [g for g in self.groups if g.redundant]):
            group = max(meshes, key=lambda g: np.abs(g.sums.at(last.x).value).max())
        parts = [listing(group.links)] * bool(group.links)
        parts += [f"contact {name!r}" for name in group.contacts]
        if not parts:
            return "the varied sides of a triangle lie flat"
        return f"the input can drive {' and '.join(parts)} no further"

    def off_the_end(self, x: Array, margin: float = -1e-12) -> Array:
        """For each entry of x, whether it is within `margin` of running off an open profile."""
        off = np.zeros_like(x, dtype=bool)
        for v, curve in self.variables.curves.items():
            if not curve.closed and curve.shape != "line":
                off[:, v] = (x[:, v] < curve.knots[0] + margin) | (
                    x[:, v] > curve.knots[-1] - margin
                )
        return off
