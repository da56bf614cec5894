"""Lesson 15: from a graph to its loops, their names, and the Jacobian's factors."""

from __future__ import annotations

import re
from functools import cache
from itertools import pairwise
from typing import NamedTuple

import networkx as nx
import numpy as np

from kinlib import catalog, topology
from kinlib.arrays import Array
from kinlib.figures.controls import Choice, Slider, angle_slider
from kinlib.figures.live import LiveFigure, Values, turning
from kinlib.figures.marks import Pen
from kinlib.figures.panels import Panel, chart, stage
from kinlib.figures.style import BLUE, FAINT, GREEN, GREY, INK, RED, link_colour, number, subscript
from kinlib.figures.views.graphs import draw_graph, draw_numbered
from kinlib.figures.views.linkage import Places, extent, places
from kinlib.methods.cycles import order_chosen, pins
from kinlib.planar.mechanism import Mechanism
from kinlib.planar.motion import Motion
from kinlib.planar.placing import place
from kinlib.topology.graphs import Graph
from kinlib.topology.naming import lines

GROUND, INPUT = 5, 2
TURN = np.radians(np.arange(361))


class _Step(NamedTuple):
    cycle: list[int]
    dashed: list[tuple[int, int]]
    caption: str
    legend: str = "cut"  # what the dashed pins are


def _example() -> tuple[Mechanism, Graph]:
    mechanism = catalog.example_eight_bar()
    return mechanism, topology.as_chain([map(int, mechanism.links_at(p)) for p in mechanism.points])


def _pin(at: Places, a: int, b: int) -> complex:
    return at[f"j{min(a, b)}t{max(a, b)}"]


def _search(graph: Graph) -> list[_Step]:
    """The paper's search, less the cuts that only find a cycle again, and then its choices."""
    steps, queue = [], [[(GROUND, INPUT)]]
    found: list[list[int]] = []
    cycles = topology.rooted_cycles(graph, GROUND, INPUT)
    while len(found) < len(cycles):
        cut = queue.pop(0)
        left, said = nx.restricted_view(graph, [], cut), ", ".join(f"{a}–{b}" for a, b in cut)
        if nx.has_path(left, INPUT, GROUND):
            path = min(nx.all_shortest_paths(left, INPUT, GROUND))
            queue += [[*cut, pin] for pin in pairwise(path)]
            if path not in found:
                found.append(path)
                text = f"Cut {said}. The shortest way home gives the cycle {[GROUND, *path]}."
                steps.append(_Step([GROUND, *path], cut, f"Searching. {text}"))
        elif len(steps) == 1:
            steps.append(_Step([], cut, f"Searching. Cut {said}. There is no way home."))
    used: set[frozenset[int]] = set()
    for k in order_chosen(cycles):
        new, used = len(pins(cycles[k]) - used), used | pins(cycles[k])
        unused = [pin for pin in graph.edges if frozenset(pin) not in used]
        text = (
            f"Choosing. Take {cycles[k]}, which adds {new} new pins. Pins still "
            f"unused: {len(unused)}."
        )
        steps.append(_Step(cycles[k], unused, text, "not used yet"))
    return steps


def cycle_search() -> LiveFigure:
    """The search for the rooted cycle basis, on the graph and on the linkage.

    Returns
    -------
    LiveFigure
        Its control is `step`, counted from 1.

    Examples
    --------
    >>> import kinlib as kl
    >>> figure = kl.figures.cycle_search()
    >>> figure.press("Next step")
    >>> print(figure.caption)
    Searching. Cut 5–2, 2–6. There is no way home.
    """
    mechanism, graph = _example()
    at, steps = {name: mechanism.where(name) for name in mechanism.points}, _search(graph)
    where = {
        2: -1 - 0.3j,
        6: -1 + 0.9j,
        5: 0j,
        7: 0.9j,
        1: 0.9 + 0.45j,
        8: 0.9 - 0.6j,
        3: -0.4 - 1.3j,
        4: -1.9 - 0.4j,
    }
    colours = {link: link_colour(mechanism, str(link)) for link in graph}

    def draw(values: Values, pen: Pen, plan: Pen) -> str:
        cycle, dashed, caption, legend = steps[round(values["step"]) - 1]
        draw_numbered(pen, mechanism, at, faded=bool(cycle))
        if cycle:
            plan.line([where[link] for link in cycle], RED, 9, opacity=0.4)
            for before, link, after in lines(cycle):
                start = _pin(at, before, link)
                pen.arrow(start, _pin(at, link, after) - start, INK if link == GROUND else RED)
        draw_graph(plan, graph, where, colours, cut=dashed)
        if dashed:
            plan.legend((legend, GREY), dashed=(legend,))
        plan.label(where[GROUND], "ground", -1j, distance=16)
        plan.label(where[INPUT], "input", -1j, distance=16)
        return caption + "\nThe black arrow crosses the ground, link 5." * bool(cycle)

    return LiveFigure(
        alt="An eight-bar linkage beside its graph. One cycle is marked on the graph, and as a "
        "loop of arrows on the linkage.",
        height=390,
        controls={"step": Slider("step", 1, len(steps), 1, 1)},
        panels=[
            stage((0, 0, 440, 390), list(at.values()), 38),
            stage((440, 0, 400, 390), list(where.values()), 40),
        ],
        draw=draw,
        buttons={"Next step": lambda values: {"step": round(values["step"]) % len(steps) + 1}},
    )


def _symbols(names: str) -> str:
    """The paper's names as a textbook would write them: L2t6t4 is a₂₆₄, th6 is θ₆, and so on.

    A fixed angle is an alpha, with the numbers of the line that it leads to.
    """
    letters = {"L": "a", "th": "θ", "fix": "α"}
    return re.sub(
        r"(L|th|fix)(?:\w+tt)?(\w+)",
        lambda name: subscript(letters[name[1]] + name[2].replace("t", "")),
        names.replace("pi", "π"),
    )


def loop_terms() -> LiveFigure:
    """Each FTLA term of the example, drawn on the linkage with its angles.

    Returns
    -------
    LiveFigure
        Its controls are `loop` and `term`, counted from 1; and `crank`, the input's angle in
        degrees.

    Examples
    --------
    >>> import kinlib as kl
    >>> figure = kl.figures.loop_terms()
    >>> figure.press("A fixed angle")
    >>> print(figure.caption)
    From j2t6 to j6t4, on link 6. θ₆ = th6 = 29.5° is the blue arrow's direction.
    The fixed angle is α₂₆₄ = 67.5°.
    """
    mechanism, graph = _example()
    motion, loops = place(mechanism, TURN), topology.ftla(graph, GROUND, INPUT)
    basis = [list(lines(cycle)) for cycle in topology.rooted_cycle_basis(graph, GROUND, INPUT)]

    def draw(values: Values, pen: Pen, table: Pen) -> str:
        at, loop = places(motion[round(values["crank"])]), int(values["loop"]) - 1
        chosen = min(round(values["term"]), len(basis[loop])) - 1

        def ends(line: tuple[int, int, int]) -> tuple[complex, complex]:
            return _pin(at, *line[:2]), _pin(at, *line[1:]) - _pin(at, *line[:2])

        draw_numbered(pen, mechanism, at, faded=True)
        for k, (line, term) in enumerate(zip(basis[loop], loops[loop], strict=True)):
            colour = RED if k == chosen else GREY
            pen.arrow(*ends(line), colour, width=3.4 if k == chosen else 1.8)
            if k == chosen:
                table.area(-1j * k + np.array([0.5j, 1 + 0.5j, 1 - 0.5j, -0.5j]), RED, 0.07)
            table.line([-1j * (k - 0.5), 1 - 1j * (k - 0.5)], FAINT, 1)
            table.label(0.05 - 1j * k, str(k + 1), colour=GREY, size=12)
            for x, name in ((0.23, term.length), (0.68, term.angle)):
                if k <= chosen:
                    table.label(x - 1j * (k - 0.2), _symbols(name), colour=colour, size=16)
                    table.label(x - 1j * (k + 0.24), name, colour=GREY, size=12)
                else:
                    table.label(x - 1j * k, "?", colour=GREY)
        for x, heading in ((0.06, "term"), (0.23, "length"), (0.68, "angle")):
            table.label(x + 0.75j, heading, size=12)
        line, term = basis[loop][chosen], loops[loop][chosen]
        first = next(other for cycle in basis for other in cycle if other[1] == line[1])
        (start, vector), own = ends(line), float(np.angle(ends(first)[1]))
        *fixes, theta = _symbols(term.angle).split(" + ")
        pen.angle(start, 0, own, theta, BLUE, 50)
        length = _symbols(term.length)
        pen.label(start + vector / 2, length, 1j * vector, RED, size=15, either_side=True)
        pen.label(start, term.from_joint, -np.exp(0.5j * own), RED, distance=10)  # off the arc
        pen.label(start + vector, term.to_joint, vector * 1j, RED, distance=10)
        said = f"{theta} = th{line[1]} = {number(np.degrees(own), 1)}°"
        if first != line:
            fixed = float(np.angle(vector / ends(first)[1]))
            pen.arrow(*ends(first), BLUE, width=1.6)
            pen.angle(start, own, own + fixed, " + ".join(fixes), GREEN, 30)
            said += " is the blue arrow's direction.\nThe fixed angle is "
            said += f"{' + '.join(fixes)} = {number(np.degrees(fixed), 1)}°"
        return f"From {term.from_joint} to {term.to_joint}, on link {line[1]}. {said}."

    return LiveFigure(
        alt="One loop of the eight-bar as arrows, beside their names and symbols. The chosen "
        "arrow has its joints named and its angles marked.",
        height=420,
        controls={
            "loop": Choice("loop", ["2", "1", "3"]),
            "term": Slider("term", 1, 6, 3, 1),
            "crank": Slider("input th2 (°)", 0, 200, 95, 1),
        },
        panels=[
            stage((0, 0, 480, 420), extent(motion[:201]), 34),
            Panel((484, 30, 344, 360), (0, 1), (-5.5, 1), lambda axes: axes.set_axis_off()),
        ],
        draw=draw,
        buttons={
            "A link's own angle": {"loop": "1", "term": 3},
            "A fixed angle": {"loop": "2", "term": 3},
        },
    )


def jacobian_factors() -> LiveFigure:
    """The eight assemblies of the example, and the sine of each dyad's bend.

    Returns
    -------
    LiveFigure
        Its controls are `crank`, the input's angle in degrees; and `67`, `18` and `34`, whether the
        dyad of those two links is flipped.

    Examples
    --------
    >>> import kinlib as kl
    >>> figure = kl.figures.jacobian_factors()
    >>> print(figure.caption)
    The signs are (−, +, +).
    """
    mechanism = catalog.example_eight_bar()
    dyads = {
        "67": ("j2t6", "j6t7", "j5t7"),
        "18": ("j1t7", "j1t8", "j5t8"),
        "34": ("j4t6", "j3t4", "j3t8"),
    }
    colours = {key: link_colour(mechanism, link) for key, link in zip(dyads, "713", strict=True)}
    first_two = Mechanism(
        {name: xy for name, xy in mechanism.points.items() if name != "j3t4"},
        {link: on for link, on in mechanism.links.items() if link not in "34"},
        mechanism.inputs,
        ground=mechanism.ground,
    )

    @cache
    def sweep(flipped: str) -> tuple[Motion, Motion, dict[str, Array]]:
        motion, sines = place(mechanism, TURN, flip=list(flipped)), {}
        # The first two dyads do not care whether the last can close, so solve them without it.
        rest = place(first_two, TURN, flip=list(flipped.replace("3", "")))
        for key, names in dyads.items():
            a, b, c = ((motion if key == "34" else rest).point(name).value for name in names)
            sines[key] = np.sin(np.angle((c - b) * np.conj(b - a))) * (-1 if key == "34" else 1)
        ends = ~motion.reachable & (np.roll(motion.reachable, 1) | np.roll(motion.reachable, -1))
        sines["34"][ends] = 0  # an input limit
        return motion, rest, sines

    def draw(values: Values, pen: Pen, plot: Pen) -> str:
        motion, rest, sines = sweep("".join(key[0] for key in dyads if values[key] == "flipped"))
        row = round(values["crank"])
        for k, (key, colour) in enumerate(colours.items()):
            plot.line(np.degrees(TURN) + 1j * sines[key], colour, 2)
            plot.dot(complex(row, sines[key][row]), colour, 5)
            plot.label(complex(60 + 120 * k, 1.13), f"links {key[0]}, {key[1]}", colour=colour)
        if not motion.reachable[row]:
            at = places(rest[row])
            draw_numbered(pen, mechanism, at)
            for pin, link in (("j4t6", "4"), ("j3t8", "3")):
                length = abs(mechanism.where(pin) - mechanism.where("j3t4"))
                pen.circle(at[pin], length, link_colour(mechanism, link))
            return "Links 3 and 4 cannot be joined at this input: their circles do not meet."
        draw_numbered(pen, mechanism, places(motion[row]))
        return f"The signs are ({', '.join('+−'[int(sines[key][row] < 0)] for key in dyads)})."

    everywhere = [
        extent(sweep(flips)[0][::20]) for flips in ("", "6", "1", "3", "61", "63", "13", "613")
    ]
    return LiveFigure(
        alt="The eight-bar in one of its assemblies, beside three curves: the sine in each factor "
        "of the Jacobian, through a turn of the crank.",
        height=400,
        controls={
            "crank": angle_slider("input th2", 95),
            **{
                key: Choice(f"links {key[0]} and {key[1]}", ["as drawn", "flipped"])
                for key in dyads
            },
        },
        panels=[
            stage((0, 0, 440, 400), everywhere, 30),
            chart(
                (510, 14, 314, 336), (0, 360), (-1.1, 1.25), "input th2 (°)", "the factor's sine"
            ),
        ],
        draw=draw,
        play=turning("crank"),
    )
