"""From a drawing to a graph, and from walks in that graph to chains of vectors.

The graph has a node for each link and for each joint. A walk that enters a link at one joint
and leaves it at another crosses a vector fixed in that link; a walk that crosses a slider adds
a vector of changing length, and one that crosses a contact adds the touching point's travel along
each profile. A closed walk is a loop.
"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from kinlib.arrays import Array
from kinlib.errors import KinlibError
from kinlib.planar.parts.contacts import TYPED
from kinlib.planar.parts.curves import Curve
from kinlib.planar.parts.drawing import Drawing
from kinlib.solver.mobility import EXACT


class Node(NamedTuple):
    kind: str  # "link", "point", "slider" or "contact"
    name: str


Edge = tuple[Node, Node]
Weights = dict[int, float]  # a sum of variables, each with its factor
Rotation = tuple[tuple[int, float], ...]  # the same for a link's angle, fit to be a key


@dataclass(frozen=True)
class Segment:
    """One vector of a chain. It turns with `link`; `vector` is its value as drawn.

    Across a slider it is `vector` (the unit direction) times the slide. Across a contact it is
    `vector` (a sign) times the touching point's displacement along one profile.
    """

    link: str
    vector: complex
    tail: str
    head: str
    slider: str | None = None
    contact: str | None = None


class Variables:
    """The numbers x that fix a pose: the inputs first, then the secondary variables.

    Each is a change from the drawn pose: a rotation in radians, a slide divided by the
    mechanism's size, or the parameter of a touching point on its profile. Links that cannot turn
    independently (a block and its guide, the two links of a relative-angle input) share a
    variable: link k turns by `turn(k) @ x`, and `needs[k]` holds the non-zero entries of that row.

    `noise` is the relative size of the errors in the dimensions. An equation is redundant if it
    follows from the others to within that.
    """

    def __init__(self, drawing: Drawing, noise: float = EXACT) -> None:
        links, f = list(drawing.links), len(drawing.inputs)
        # To begin with every link has an angle of its own, numbered after the inputs.
        turn = {link: {f + j: 1.0} for j, link in enumerate(links)}
        turn[drawing.ground].clear()

        def tie(first: str, second: str, difference: Weights) -> bool:
            """Impose second - first = difference by eliminating one angle, if one is left."""
            equation = _minus(_minus(turn[second], turn[first]), difference)
            if (last := max(equation, default=-1)) < f:
                return False
            for link, weights in turn.items():
                if last in weights:
                    turn[link] = _minus(weights, equation, weights[last] / equation[last])
            return True

        for slider in drawing.sliders.values():
            tie(*slider.links, {})
        for k, entry in enumerate(drawing.inputs):
            if drawing.inputs.count(entry) > 1:
                raise KinlibError(f"Input {entry!r} is listed twice. List it once.")
            pair = (drawing.ground, entry) if isinstance(entry, str) else entry
            if entry not in drawing.sliders and not tie(*pair, {k: 1.0}):
                raise KinlibError(
                    f"Input {entry!r} is not free to turn: the ground, a slider or another input "
                    "already sets that angle. Remove it, or drive another link or a slider."
                )

        angles = sorted({v for weights in turn.values() for v in weights if v >= f})
        slides = [name for name in drawing.sliders if name not in drawing.inputs]
        self.f, self.noise = f, noise
        # The widest gap that counts as closed. Gears are allowed the play that typed values leave.
        self.rolls = any(contact.kind == "rolling" for contact in drawing.contacts.values())
        self.slack = 2 * TYPED if self.rolls else 1e-9
        self.names = [*drawing.inputs, *(links[v - f] for v in angles), *slides]
        self.slide = {name: self.names.index(name) for name in drawing.sliders}
        is_slide = [name in drawing.sliders for name in self.names]
        is_angle = [not slide for slide in is_slide]

        self.curves: dict[int, Curve] = {}
        self.profile: dict[tuple[str, str], int] = {}  # (contact, link) -> its variable
        for name, contact in drawing.contacts.items():
            for link, curve in zip(contact.links, drawing.touches[name].curves, strict=True):
                self.profile[name, link], self.curves[len(self.names)] = len(self.names), curve
                self.names.append(name)
                is_slide.append(curve.shape == "line")
                is_angle.append(False)
        self.is_slide, self.is_angle = np.array([is_slide, is_angle], dtype=bool)
        self.unit = np.where(self.is_slide, drawing.size, 1.0)

        number = {old: new for new, old in enumerate([*range(f), *angles])}
        self.needs = {k: {number[v]: turn[k][v] for v in sorted(turn[k])} for k in links}
        self.rotations: dict[str, Rotation] = {k: (*w.items(),) for k, w in self.needs.items()}

    def __len__(self) -> int:
        return len(self.names)

    def turn(self, link: str) -> Array:
        row = np.zeros(len(self))
        row[list(self.needs[link])] = list(self.needs[link].values())
        return row


def _minus(a: Weights, b: Weights, times: float = 1.0) -> Weights:
    return {v: w for v in a | b if (w := a.get(v, 0.0) - times * b.get(v, 0.0))}


def edges(drawing: Drawing, variables: Variables) -> dict[Edge, set[int]]:
    """Every edge of the graph, with the variables that must be known before it can be walked."""
    needs = {link: set(weights) for link, weights in variables.needs.items()}
    found: dict[Edge, set[int]] = {}
    for link, points in drawing.links.items():
        found |= {(Node("link", link), Node("point", point)): needs[link] for point in points}
    for name, slider in drawing.sliders.items():
        wanted = needs[slider.links[0]] | {variables.slide[name]}
        found |= {(Node("link", link), Node("slider", name)): wanted for link in slider.links}
    for name, contact in drawing.contacts.items():
        wanted = {v for k in contact.links for v in (*needs[k], variables.profile[name, k])}
        found |= {(Node("link", link), Node("contact", name)): wanted for link in contact.links}
    return found


def place(drawing: Drawing, joint: Node, link: str = "") -> complex:
    """Where a joint is drawn; in a sketch, where this one of its links has it."""
    if joint.kind == "contact":
        return drawing.touches[joint.name].at
    if joint.kind == "point":
        return drawing._on(link, joint.name)
    slider = drawing.sliders[joint.name]
    return drawing._on(link, slider.at) if link == slider.links[1] else drawing.where(slider.at)


def chain(drawing: Drawing, walk: Sequence[Node]) -> list[Segment]:
    """The vectors along a walk, from the second node to the last but one."""
    segments = []
    for before, node, after in zip(walk, walk[1:], walk[2:], strict=False):
        if node.kind == "link":
            if vector := place(drawing, after, node.name) - place(drawing, before, node.name):
                segments.append(Segment(node.name, vector, before.name, after.name))
        elif node.kind == "slider":
            guide = drawing.sliders[node.name].links[0]
            vector = drawing.guide(node.name) * (1 if before.name == guide else -1)
            segments.append(Segment(guide, vector, node.name, node.name, node.name))
        elif node.kind == "contact":
            for link, sign in ((before.name, 1), (after.name, -1)):
                segments.append(Segment(link, sign, node.name, node.name, contact=node.name))
    return segments


def loop(drawing: Drawing, cycle: Sequence[Node]) -> list[Segment]:
    """The vectors round a cycle. They add up to zero in every pose."""
    return chain(drawing, [cycle[-1], *cycle, cycle[0]])
