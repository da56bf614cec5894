"""Assur groups: the smallest sets of unknowns that can be solved one after another."""

from __future__ import annotations

from collections import defaultdict, deque
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from itertools import islice
from typing import NamedTuple

import numpy as np

from kinlib.arrays import Array
from kinlib.planar.engine.loops import Edge, Node, Segment, Variables, edges, loop
from kinlib.planar.engine.sums import VectorSums
from kinlib.planar.parts.drawing import Drawing
from kinlib.solver.newton import Block
from kinlib.topology.walks import new_cycles

FEW = 16  # up to this many unknowns are searched in the order in which they were listed


class Dyad(NamedTuple):
    """A loop of pins, as drawn: its two unknown links' vectors, and the known links'."""

    unknowns: list[int]
    links: list[str]
    vectors: list[complex]
    known: dict[str, complex]
    fixed: complex


@dataclass(frozen=True)
class Group(Block):
    """An Assur group: a block of equations, and the parts that they come from."""

    sums: VectorSums
    links: tuple[str, ...]
    loops: list[list[Segment]]
    contacts: list[str]
    cycles: Sequence[list[Node]] = ()  # the walks that the loops come from

    @property
    def closed_form(self) -> bool:
        """One loop and no contact: a dyad, or a single redundant link."""
        return len(self.loops) == 1 and not self.contacts

    def as_dyad(self, variables: Variables) -> Dyad | None:
        """This group as two pinned links, each with an unknown of its own, if it is that."""
        if not self.closed_form or any(segment.slider for segment in self.loops[0]):
            return None
        vectors = {segment.link: segment.vector for segment in self.loops[0]}
        links = [link for v in self.unknowns for link in vectors if v in variables.needs[link]]
        if self.redundant or [variables.needs[k] for k in links] != [{v: 1} for v in self.unknowns]:
            return None
        own = [vectors.pop(link) for link in links]
        fixed = sum(vectors.pop(link) for link in list(vectors) if not variables.needs[link])
        return Dyad(self.unknowns, links, own, vectors, fixed)


class Frontier:
    """The part of the graph that can be walked with the variables known so far.

    `parents` leads from each node that is joined to the ground, back to the ground. It passes
    through no later group than it must.
    """

    def __init__(self, drawing: Drawing, variables: Variables, known: Iterable[int] = ()) -> None:
        import networkx as nx

        self.drawing, self.variables, self.ground = drawing, variables, Node("link", drawing.ground)
        self.known: set[int] = set()
        self.parents: dict[Node, Node] = {}
        self._edges = list(edges(drawing, variables).items())
        self._waiting: list[list[int]] = [[] for _ in range(len(variables))]  # for each variable
        self._joined: dict[Node, list[tuple[Node, set[int]]]] = defaultdict(list)
        for k, ((a, b), needs) in enumerate(self._edges):
            self._joined[a].append((b, needs))
            self._joined[b].append((a, needs))
            for v in needs:
                self._waiting[v].append(k)
        self._graph = nx.Graph()
        self._graph.add_node(self.ground)
        self._graph.add_edges_from(edge for edge, needs in self._edges if not needs)
        self._spread([self.ground])
        self.learn(list(known))

    def learn(self, unknowns: Sequence[int]) -> None:
        added = self._opened_by(unknowns)
        self.known.update(unknowns)
        self._graph.add_edges_from(added)
        self._spread([node for edge in added for node in edge if self.holds(node)])

    def holds(self, node: Node) -> bool:
        return node in self.parents or node == self.ground

    @property
    def unknown(self) -> list[int]:
        return [v for v in range(len(self.variables)) if v not in self.known]

    def nearby(self) -> Iterator[int]:
        """The unknown variables, outwards from the part that was reached last."""
        crossed, named = set(), set(self.known)
        for start in (
            way for n in [*reversed(self.parents), self.ground] for way in self._joined[n]
        ):
            queue = deque([start])
            while queue:
                node, needs = queue.popleft()
                yield from sorted(needs - named)
                named |= needs
                if not self.holds(node) and node not in crossed:
                    crossed.add(node)
                    queue += self._joined[node]

    def equations(self, unknowns: Sequence[int]) -> tuple[list[list[Node]], list[str], VectorSums]:
        """The cycles and contacts that need some of these and no other unknown, and their sums."""
        drawing, added = self.drawing, self._opened_by(unknowns)
        cycles = [cycle for cycle in new_cycles(self._graph, added) if loop(drawing, cycle)]
        contacts = list(dict.fromkeys(joint.name for _, joint in added if joint.kind == "contact"))
        loops = [loop(drawing, cycle) for cycle in cycles]
        return cycles, contacts, VectorSums(drawing, self.variables, loops, contacts, unknowns)

    def determined(self, unknowns: Sequence[int]) -> list[int]:
        """Those of `unknowns` that are fixed by the equations that need no other unknown.

        The graph supplies the equations. Their rank decides, not their number, because a redundant
        link or a gear mesh adds equations that say nothing new.
        """
        *_, sums = self.equations(unknowns)
        if not len(sums.rows) or not unknowns:
            return []
        jacobian, noise = _drawn_jacobian(sums, self.variables, len(unknowns)), self.variables.noise
        lengths = np.linalg.norm(jacobian, axis=0)
        _, values, directions = np.linalg.svd(jacobian / np.where(lengths > 1e-12, lengths, np.inf))
        play = np.linalg.norm(directions[np.count_nonzero(values > noise) :], axis=0)
        return [v for v, freedom in zip(unknowns, play, strict=True) if freedom < noise]

    def _opened_by(self, unknowns: Sequence[int]) -> list[Edge]:
        offered = set(unknowns)
        touched = (self._edges[k] for k in sorted({k for v in offered for k in self._waiting[v]}))
        return [edge for edge, needs in touched if needs - self.known <= offered]

    def _spread(self, starts: list[Node]) -> None:
        queue = deque(starts)
        while queue:
            for neighbour in self._graph[node := queue.popleft()]:
                if not self.holds(neighbour):
                    self.parents[neighbour] = node
                    queue.append(neighbour)


def find_groups(frontier: Frontier) -> list[Group]:
    """Split the unknown variables into Assur groups, learning each in its turn.

    Variables that no equations fix are left unknown.
    """
    drawing, variables, groups = frontier.drawing, frontier.variables, []
    named = {drawing.ground}  # the links that belong to an input or to a group already
    for entry in drawing.inputs:
        if isinstance(entry, tuple):
            named.update(entry)
        else:
            named.update(drawing.sliders[entry].links if entry in drawing.sliders else [entry])
    while unknowns := _smallest_group(frontier):
        cycles, contacts, sums = frontier.equations(unknowns)
        crossed = {node for cycle in cycles for node in cycle}
        crossed |= {Node("link", k) for name in contacts for k in drawing.contacts[name].links}
        new = {node.name for node in crossed if node.kind == "link" and not frontier.holds(node)}
        if len(new) < len(unknowns):  # a Scotch yoke's block is placed early, but belongs here
            sliders = [
                s for name, s in drawing.sliders.items() if variables.slide[name] in unknowns
            ]
            new |= {link for slider in sliders for link in slider.links} - named
        named |= new
        links = tuple(link for link in drawing.links if link in new)
        loops = [loop(drawing, cycle) for cycle in cycles]
        scale = np.linalg.norm(_drawn_jacobian(sums, variables, len(unknowns)), axis=0)
        groups.append(Group(unknowns, sums, scale, links, loops, contacts, cycles))
        frontier.learn(unknowns)
    return groups


def _smallest_group(frontier: Frontier) -> list[int]:
    """A solvable set of unknowns that has no solvable part, or an empty one."""

    def solvable(unknowns: list[int]) -> list[int]:
        while (fewer := frontier.determined(unknowns)) != unknowns:
            unknowns = fewer
        return unknowns

    left = len(frontier.variables) - len(frontier.known)
    order = frontier.nearby() if left > FEW else iter(frontier.unknown)
    tried: list[int] = []
    group: list[int] = []
    while not group and (more := list(islice(order, max(2, len(tried))))):
        group = solvable(tried := tried + more)  # twice as many each time
    for v in group[::-1]:
        if v in group:
            group = solvable([w for w in group if w != v]) or group
    return sorted(group)


def _drawn_jacobian(sums: VectorSums, variables: Variables, columns: int) -> Array:
    return sums.at(np.zeros((1, len(variables)))).matrix[0, :, :columns]
