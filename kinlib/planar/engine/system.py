"""The equations of one planar mechanism: its groups, and what may stop them."""

from __future__ import annotations

from collections.abc import Mapping, Sequence

import numpy as np

from kinlib.arrays import Array
from kinlib.errors import KinlibError, listing
from kinlib.planar.engine.dyads import close_real
from kinlib.planar.engine.groups import Frontier, Group
from kinlib.solver.newton import Poses, Solver


class System(Solver):
    """A mechanism's variables and Assur groups, ready to solve."""

    groups: Sequence[Group]
    shortest: Mapping[int, float] = {}  # for each input that is a length, its value at length zero

    def __init__(self, frontier: Frontier, groups: Sequence[Group]) -> None:
        drawing, variables = frontier.drawing, frontier.variables
        self.drawing, self.variables, self.parents = drawing, variables, frontier.parents
        super().__init__(
            variables.f, variables.is_slide, variables.is_angle, groups, variables.slack
        )
        # A link has fewer good digits if it is short, or drawn far from the origin.
        far = max([drawing.size, *(abs(drawing.where(point)) for point in drawing.points)])
        shortest = min((group.scale.min() for group in self.groups), default=1.0) * drawing.size
        self.coarseness = float(np.clip(far / shortest / 10, 1, 1e6))
        self.spin = np.abs(self.drawn.vcv[0, list(variables.curves)]).max(initial=1.0)
        dyads = [dyad for group in groups if (dyad := group.as_dyad(variables))]
        plain = len(dyads) == len(groups) and self.coarseness < 100 and variables.f
        self.dyads = dyads if plain else []  # for `plain`, if that is all there is

    def close(self, g: int, x: Array, sign: Array) -> Array:
        return close_real(self.groups[g], self.is_slide, x, sign)

    def out_of_bounds(self, x: Array) -> Array:
        vanished = x[:, list(self.shortest)] <= np.array([*self.shortest.values()]) * (1 - 1e-9)
        return np.any(self.off_the_end(x), axis=1) | vanished.any(axis=1)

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
        off = np.zeros(x.shape, dtype=bool)
        for v, curve in self.variables.curves.items():
            if not curve.closed and curve.shape != "line":
                off[:, v] = (x[:, v] < curve.knots[0] + margin) | (
                    x[:, v] > curve.knots[-1] - margin
                )
        return off
