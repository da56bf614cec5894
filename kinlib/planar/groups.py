"""Assur groups: the smallest sets of unknowns that can be solved one after another."""

from collections.abc import Collection, Sequence
from dataclasses import dataclass

import numpy as np

from kinlib.planar.arrays import Array
from kinlib.planar.drawing import Drawing
from kinlib.planar.loops import Node, Segment, Variables, edges, loop
from kinlib.planar.solver import Block
from kinlib.planar.sums import VectorSums
from kinlib.topology.walks import new_cycles, routes


@dataclass(frozen=True)
class Group(Block):
    """An Assur group: a block of equations, and the parts that they come from."""

    sums: VectorSums
    links: tuple[str, ...]
    loops: list[list[Segment]]
    contacts: list[str]

    @property
    def closed_form(self) -> bool:
        """One loop and no contact: a dyad, or a single redundant link."""
        return len(self.loops) == 1 and not self.contacts


def find_groups(drawing: Drawing, variables: Variables) -> list[Group]:
    """Split the secondary variables into Assur groups, in solving order."""
    known = list(range(variables.f))
    groups = []
    while remaining := [v for v in range(len(variables)) if v not in known]:
        unknowns = _smallest_group(drawing, variables, known, remaining)
        cycles, contacts, sums = equations(drawing, variables, known, unknowns)
        placed = routes(edges(drawing, variables, known), Node("link", drawing.ground))
        crossed = {node for cycle in cycles for node in cycle}
        crossed |= {Node("link", k) for name in contacts for k in drawing.contacts[name].links}
        links = tuple(k for k in drawing.links if Node("link", k) in crossed - placed.keys())
        loops = [loop(drawing, cycle) for cycle in cycles]
        scale = np.linalg.norm(_drawn_jacobian(sums, variables, len(unknowns)), axis=0)
        groups.append(Group(unknowns, sums, scale, links, loops, contacts))
        known += unknowns
    return groups


def equations(
    drawing: Drawing, variables: Variables, known: Collection[int], unknowns: Sequence[int]
) -> tuple[list[list[Node]], list[str], VectorSums]:
    """The cycles and contacts that need some of `unknowns` and no other unknown, and their sums."""
    before = dict.fromkeys(edges(drawing, variables, known))
    added = [edge for edge in edges(drawing, variables, [*known, *unknowns]) if edge not in before]
    cycles = [cycle for cycle in new_cycles(before, added) if loop(drawing, cycle)]
    contacts = list(dict.fromkeys(joint.name for _, joint in added if joint.kind == "contact"))
    loops = [loop(drawing, cycle) for cycle in cycles]
    return cycles, contacts, VectorSums(drawing, variables, loops, contacts, first=unknowns)


def determined(
    drawing: Drawing, variables: Variables, known: Collection[int], unknowns: Sequence[int]
) -> list[int]:
    """Those of `unknowns` that are fixed by the equations that need no other unknown.

    The graph supplies the equations. Their rank decides, not their number, because a redundant
    link or a gear mesh adds equations that say nothing new.
    """
    *_, sums = equations(drawing, variables, known, unknowns)
    if not len(sums.rows) or not unknowns:
        return []
    jacobian = _drawn_jacobian(sums, variables, len(unknowns))
    lengths = np.linalg.norm(jacobian, axis=0)
    _, values, directions = np.linalg.svd(jacobian / np.where(lengths > 1e-12, lengths, np.inf))
    play = np.linalg.norm(directions[np.count_nonzero(values > variables.noise) :], axis=0)
    return [v for v, freedom in zip(unknowns, play, strict=True) if freedom < variables.noise]


def _smallest_group(
    drawing: Drawing, variables: Variables, known: list[int], remaining: list[int]
) -> list[int]:
    """A solvable set of unknowns that has no solvable part."""

    def solvable(unknowns: list[int]) -> list[int]:
        while (fewer := determined(drawing, variables, known, unknowns)) != unknowns:
            unknowns = fewer
        return unknowns

    count = 2  # look among the first few unknowns before searching them all
    while count < len(remaining) and not solvable(remaining[:count]):
        count *= 2
    group = solvable(remaining[:count]) if count < len(remaining) else remaining
    for v in group[::-1]:
        if v in group:
            group = solvable([w for w in group if w != v]) or group
    return group


def _drawn_jacobian(sums: VectorSums, variables: Variables, columns: int) -> Array:
    return sums.at(np.zeros((1, len(variables)))).matrix[0, :, :columns]
