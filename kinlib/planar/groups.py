"""Assur groups: the smallest sets of unknowns that can be solved one after another."""

from collections.abc import Collection, Sequence
from dataclasses import dataclass

import numpy as np

from kinlib.planar.arrays import Array, real_rows
from kinlib.planar.drawing import Drawing
from kinlib.planar.loops import Node, Segment, Variables, edges, loop
from kinlib.planar.sums import VectorSums
from kinlib.topology import new_cycles, routes

SINGULAR = 1e-7  # a scaled singular value below this counts as zero in the drawn pose


@dataclass(frozen=True)
class Group:
    """Unknowns, and the loops that fix them once the earlier groups are solved."""

    links: tuple[str, ...]
    unknowns: list[int]
    loops: list[list[Segment]]
    sums: VectorSums  # the loops, with the unknowns as the first columns
    scale: Array  # the length of each unknown's column in the drawn pose

    @property
    def closed_form(self) -> bool:
        """One loop: a dyad, or a single redundant link."""
        return len(self.loops) == 1


def find_groups(drawing: Drawing, variables: Variables) -> list[Group]:
    """Split the secondary variables into Assur groups, in solving order."""
    known = list(range(variables.f))
    groups = []
    while remaining := [v for v in range(len(variables)) if v not in known]:
        unknowns = _smallest_group(drawing, variables, known, remaining)
        cycles = _cycles(drawing, variables, known, unknowns)
        placed = routes(edges(drawing, variables, known), Node("link", drawing.ground))
        crossed = {node for cycle in cycles for node in cycle} - placed.keys()
        links = tuple(link for link in drawing.links if Node("link", link) in crossed)
        loops = [loop(drawing, cycle) for cycle in cycles]
        sums = VectorSums(loops, variables, drawing.size, first=unknowns)
        scale = np.linalg.norm(_drawn_jacobian(sums, variables, len(unknowns)), axis=0)
        groups.append(Group(links, unknowns, loops, sums, scale))
        known += unknowns
    return groups


def determined(
    drawing: Drawing, variables: Variables, known: Collection[int], unknowns: Sequence[int]
) -> list[int]:
    """Those of `unknowns` that are fixed by the loops that need no other unknown.

    The graph supplies the loops. Their rank decides, not their number, because a redundant
    link adds equations that say nothing new.
    """
    loops = [loop(drawing, cycle) for cycle in _cycles(drawing, variables, known, unknowns)]
    if not loops or not unknowns:
        return []
    sums = VectorSums(loops, variables, drawing.size, first=unknowns)
    jacobian = _drawn_jacobian(sums, variables, len(unknowns))
    lengths = np.linalg.norm(jacobian, axis=0)
    _, values, directions = np.linalg.svd(jacobian / np.where(lengths > 1e-12, lengths, np.inf))
    play = np.linalg.norm(directions[np.count_nonzero(values > SINGULAR) :], axis=0)
    return [v for v, freedom in zip(unknowns, play, strict=True) if freedom < SINGULAR]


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


def _cycles(
    drawing: Drawing, variables: Variables, known: Collection[int], unknowns: Sequence[int]
) -> list[list[Node]]:
    before = dict.fromkeys(edges(drawing, variables, known))
    after = edges(drawing, variables, [*known, *unknowns])
    return new_cycles(before, [edge for edge in after if edge not in before])


def _drawn_jacobian(sums: VectorSums, variables: Variables, columns: int) -> Array:
    return real_rows(sums.at(np.zeros((1, len(variables)))).jacobian)[0, :, :columns]
