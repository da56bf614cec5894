"""From a drawing to a graph, and from walks in that graph to chains of vectors.

The graph has a node for each link and for each joint. A walk that enters a link at one joint
and leaves it at another crosses a vector fixed in that link; a walk that crosses a slider adds
a vector of changing length. A closed walk is a loop.
"""

from collections.abc import Collection, Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from kinlib.errors import KinlibError
from kinlib.planar.arrays import Array
from kinlib.planar.drawing import Drawing


class Node(NamedTuple):
    kind: str  # "link", "point" or "slider"
    name: str


Edge = tuple[Node, Node]


@dataclass(frozen=True)
class Segment:
    """One vector of a chain. It turns with `link`; `vector` is its value as drawn.

    Across a slider it is `vector` (the unit direction) times the slide.
    """

    link: str
    vector: complex
    tail: str
    head: str
    slider: str | None = None


class Variables:
    """The numbers x that fix a pose: the inputs first, then the secondary variables.

    Each is a change from the drawn pose: a rotation in radians, or a slide divided by the
    mechanism's size. Links that cannot turn independently (a block and its guide, the two links
    of a relative-angle input) share a variable: link k turns by `turn[k] @ x`.
    """

    def __init__(self, drawing: Drawing) -> None:
        links, f = list(drawing.links), len(drawing.inputs)
        turn = np.eye(f + len(links))[f:]  # to begin with, every link has its own angle
        turn[links.index(drawing.ground)] = 0

        def tie(first: str, second: str, difference: Array | float) -> bool:
            """Impose second - first = difference by eliminating one angle, if one is left."""
            equation = turn[links.index(second)] - turn[links.index(first)] - difference
            free = f + np.flatnonzero(equation[f:])
            if len(free):
                turn[:] -= np.outer(turn[:, free[-1]], equation / equation[free[-1]])
            return len(free) > 0

        for slider in drawing.sliders.values():
            tie(*slider.links, 0.0)
        for k, entry in enumerate(drawing.inputs):
            if drawing.inputs.count(entry) > 1:
                raise KinlibError(f"Input {entry!r} is listed twice. List it once.")
            pair = (drawing.ground, entry) if isinstance(entry, str) else entry
            if entry not in drawing.sliders and not tie(*pair, np.eye(f + len(links))[k]):
                raise KinlibError(
                    f"Input {entry!r} is not free to turn: the ground, a slider or another input "
                    "already sets that angle. Remove it, or drive another link or a slider."
                )

        angles = [j for j in range(len(links)) if turn[:, f + j].any()]
        slides = [name for name in drawing.sliders if name not in drawing.inputs]
        self.f = f
        self.names = [*drawing.inputs, *(links[j] for j in angles), *slides]
        self.is_slide = np.array([name in drawing.sliders for name in self.names], dtype=bool)
        self.unit = np.where(self.is_slide, drawing.size, 1.0)
        self.slide = {name: self.names.index(name) for name in drawing.sliders}
        kept = turn[:, [*range(f), *(f + j for j in angles)]]
        self.turn = dict(zip(links, np.pad(kept, ((0, 0), (0, len(slides)))), strict=True))
        self.needs = {link: set(np.flatnonzero(row).tolist()) for link, row in self.turn.items()}

    def __len__(self) -> int:
        return len(self.names)


def edges(drawing: Drawing, variables: Variables, known: Collection[int]) -> list[Edge]:
    """The part of the graph that can be walked when only the `known` variables are given."""
    known = set(known)
    links = [link for link in drawing.links if variables.needs[link] <= known]
    found = [(Node("link", k), Node("point", p)) for k in links for p in drawing.links[k]]
    for name, slider in drawing.sliders.items():
        if variables.slide[name] in known and slider.links[0] in links:
            found += [(Node("link", link), Node("slider", name)) for link in slider.links]
    return found


def place(drawing: Drawing, joint: Node) -> complex:
    """Where a joint is drawn."""
    return drawing.where(joint.name if joint.kind == "point" else drawing.sliders[joint.name].at)


def chain(drawing: Drawing, walk: Sequence[Node]) -> list[Segment]:
    """The vectors along a walk, from the second node to the last but one."""
    segments = []
    for before, node, after in zip(walk, walk[1:], walk[2:], strict=False):
        if node.kind == "link":
            if vector := place(drawing, after) - place(drawing, before):
                segments.append(Segment(node.name, vector, before.name, after.name))
        elif node.kind == "slider":
            guide = drawing.sliders[node.name].links[0]
            vector = drawing.guide(node.name) * (1 if before.name == guide else -1)
            segments.append(Segment(guide, vector, node.name, node.name, node.name))
    return segments


def loop(drawing: Drawing, cycle: Sequence[Node]) -> list[Segment]:
    """The vectors round a cycle. They add up to zero in every pose."""
    return chain(drawing, [cycle[-1], *cycle, cycle[0]])
