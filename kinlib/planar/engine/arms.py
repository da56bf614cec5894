"""A chain of vectors, gathered by the way they turn, so that each turn is multiplied in once."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Sequence
from typing import NamedTuple

from kinlib.planar.engine.groups import Group
from kinlib.planar.engine.loops import Rotation, Segment, Variables


class Arm(NamedTuple):
    """Vectors that turn together. Before they turn, they add up to `fixed` and some slides."""

    rotation: Rotation
    fixed: complex
    slides: tuple[tuple[int, complex], ...] = ()  # a variable, and the vector that it multiplies

    def times(self, factor: complex) -> Arm:
        slides = tuple((v, factor * vector) for v, vector in self.slides)
        return Arm(self.rotation, factor * self.fixed, slides)


def arms(variables: Variables, chain: Sequence[Segment], size: float) -> list[Arm]:
    """The arms of a chain of pins and sliders. The one that does not turn is last."""
    found: dict[Rotation, Arm] = {}
    for segment in chain:
        rotation = variables.rotations[segment.link]
        _, fixed, slides = found.get(rotation, Arm(rotation, 0j))
        if segment.slider:
            slides += ((variables.slide[segment.slider], complex(size * segment.vector)),)
        else:
            fixed += complex(segment.vector)
        found[rotation] = Arm(rotation, fixed, slides)
    kept = [arm for arm in found.values() if arm.fixed or arm.slides]
    return sorted(kept, key=lambda arm: not arm.rotation)


class DyadLoop(NamedTuple):
    """One loop in two unknowns, in one of the forms that `dyads` lists: a, b and c are its arms.

    An unknown angle turns its arms, and an unknown slide multiplies its own. Angles come first.
    """

    unknowns: list[int]
    angles: int  # how many of the two are angles
    scales: list[float]  # the lengths of their columns of J, as drawn
    guide_turns: bool  # with the first unknown, if the second is a slide
    pinned: bool  # two links of fixed lengths, with three pins; the loop is then scaled to a = -1
    a: list[Arm]
    b: list[Arm]
    c: list[Arm]

    @classmethod
    def of(cls, variables: Variables, group: Group, size: float) -> DyadLoop:
        """A group's loop, in units of the mechanism's size unless it is pinned."""
        unknowns, loop = group.unknowns, arms(variables, group.loops[0], size)
        factors: dict[int | None, list[Arm]] = defaultdict(list)  # None for the arms of c
        guide_turns = False
        for rotation, fixed, slides in loop:
            angle = next((v for v, _ in rotation if v in unknowns), None)
            known = tuple((v, weight) for v, weight in rotation if v != angle)
            for v, vector in slides:
                if v in unknowns:
                    factors[v].append(Arm(known, vector))
                    guide_turns |= angle is not None
            slides = tuple(slide for slide in slides if slide[0] not in unknowns)
            if fixed or slides:
                factors[angle].append(Arm(known, fixed, slides))
        angles, pinned = int(variables.is_angle[unknowns].sum()), group.as_dyad(variables)
        by = -1 / complex(pinned.vectors[0]) if pinned else 1 / size
        scales = (abs(by) * size * group.scale).tolist()
        a, b, c = ([arm.times(by) for arm in factors[v]] for v in (*unknowns, None))
        return cls(unknowns, angles, scales, guide_turns, bool(pinned), a, b, c)
