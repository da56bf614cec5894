"""Lesson 14: chains as graphs, and the atlas."""

from __future__ import annotations

from functools import cache

import networkx as nx
import numpy as np

from kinlib import catalog, topology
from kinlib.figures.controls import Choice, Slider, angle_slider
from kinlib.figures.live import LiveFigure, Values, turning
from kinlib.figures.marks import Pen
from kinlib.figures.panels import stage
from kinlib.figures.style import INK, PAPER, RED, WIDTH, darker, link_colour, paler
from kinlib.figures.views.graphs import draw_graph, draw_numbered
from kinlib.figures.views.linkage import extent, hull, places
from kinlib.planar.limits import input_range
from kinlib.planar.motion import Motion, move
from kinlib.topology.graphs import Graph
from kinlib.topology.layout import layout

UNIT = [-1 - 1j, 1 + 1j]


def atlas() -> LiveFigure:
    """Any linkage of up to eight bars, beside its graph.

    Returns
    -------
    LiveFigure
        Its controls are `chain`, its name; `ground` and `input`, the fixed link and the driven one;
        and `phase`, the degrees through one cycle of its motion.

    Examples
    --------
    >>> import kinlib as kl
    >>> figure = kl.figures.atlas()
    >>> print(figure.caption)
    Watt II, with link 0 as the ground and link 1 as the input.
    """
    every = [chain for size in (6, 4, 8) for chain in topology.chains(size)]
    chains = {
        f"{topology.name(chain)}" + f" (no. {k - 3})" * (len(chain) == 8): chain
        for k, chain in enumerate(every)
    }
    neighbours = [f"ground's {nth} neighbour" for nth in ("1st", "2nd", "3rd", "4th")]
    spread = cache(lambda name: layout(chains[name]))

    @cache
    def sweep(name: str, ground: int, driven: int) -> tuple[Motion, complex, float]:
        """Poses a degree apart round one cycle: a turn of the input, or a swing and back."""
        mechanism = catalog.from_graph(chains[name], ground, driven)
        (low, high, cyclic), phase = input_range(mechanism), np.radians(np.arange(361))
        swing = (low + high) / 2 + 0.48 * (high - low) * np.sin(phase)
        motion = move(mechanism, low + (high - low) * phase / (2 * np.pi) if cyclic else swing)
        z = extent(motion).ravel()
        middle = complex(z.real.max() + z.real.min(), z.imag.max() + z.imag.min()) / 2
        return motion, middle, max(np.ptp(z.real) / 1.3, np.ptp(z.imag)) / 2

    def draw(values: Values, pen: Pen, plan: Pen) -> str:
        chain = chains[values["chain"]]
        ground = int(values["ground"]) % len(chain)
        driven = sorted(chain[ground])[neighbours.index(values["input"]) % chain.degree[ground]]
        motion, middle, size = sweep(values["chain"], ground, driven)
        mechanism = motion.mechanism
        at = {k: (z - middle) / size for k, z in places(motion[round(values["phase"])]).items()}
        draw_numbered(pen, mechanism, at)
        where = spread(values["chain"])
        draw_graph(plan, chain, where, {k: link_colour(mechanism, str(k)) for k in chain})
        plan.circle(where[ground], 18 * plan.pixel, INK, dashed=False)
        plan.circle(where[driven], 18 * plan.pixel, RED)
        plan.legend(
            ("ring round the ground", INK),
            ("ring round the input", RED),
            dashed=("ring round the input",),
        )
        name = topology.name(chain, ground)
        caption = (
            f"{name[0].upper()}{name[1:]}, with link {ground} as the ground and link {driven} "
            "as the input."
        )
        if int(values["ground"]) >= len(chain) or neighbours.index(values["input"]) >= len(
            chain[ground]
        ):
            caption += " (There are not so many to choose from, so the count has gone round.)"
        if ground:  # the lesson first asks for a guess
            caption += (
                f"\nDistinct grounds of this chain: {len(topology.inversions(chain))}. Distinct "
                f"choices of ground and input: {len(topology.linkages(chain))}."
            )
        return caption

    return LiveFigure(
        alt="A linkage beside its graph, in which each link is a disc of the same colour.",
        height=380,
        controls={
            "chain": Choice("chain", list(chains)),
            "ground": Choice("ground link", [str(k) for k in range(8)]),
            "input": Choice("input link", neighbours),
            "phase": angle_slider("through a cycle", 0),
        },
        panels=[stage((0, 0, 490, 380), UNIT, 32), stage((490, 0, 350, 380), UNIT, 62)],
        draw=draw,
        play=turning("phase"),
    )


def shrinking() -> LiveFigure:
    """A six-bar whose links shrink to points, until it is its own graph.

    Returns
    -------
    LiveFigure
        Its control is `shrunk`, in per cent.

    Examples
    --------
    >>> import kinlib as kl
    >>> figure = kl.figures.shrinking()
    >>> figure.press("The graph")
    >>> print(figure.caption)
    Six vertices and seven edges: the graph. Link 1, in grey, is the ground.
    """
    mechanism = catalog.stephenson()
    pins = {name: mechanism.where(name) for name in mechanism.points}
    centres = {k: complex(np.mean([pins[p] for p in on])) for k, on in mechanism.links.items()}
    centres["1"] -= 1.5j

    def draw(values: Values, pen: Pen) -> str:
        share = values["shrunk"] / 100
        ends = {
            (link, pin): pins[pin] + share * (centres[link] - pins[pin])
            for link, on in mechanism.links.items()
            for pin in on
        }
        for pin in pins:
            pen.line([ends[link, pin] for link in mechanism.links_at(pin)], INK, 1.7)
        for link, on in mechanism.links.items():
            colour, corners = link_colour(mechanism, link), hull([ends[link, p] for p in on], 0.01)
            if share < 0.9:
                pen.area(corners, colour, 0.2)
                pen.bar(corners, colour, faint=link == mechanism.ground)
            else:
                pen.dot(centres[link], paler(colour, 0.55), 15, darker(colour))
            beside = 1j * (pins[on[0]] - pins[on[1]]) * (len(on) == 2 and share < 0.9)
            pen.label(centres[link], link, beside, distance=7)
        for z in ends.values() if share < 0.9 else ():
            pen.dot(z, PAPER, 4.5, INK)
        stages = [
            "Six links and seven pins.",
            "As the links shrink, each pin is stretched into a line.",
            "Six vertices and seven edges: the graph.",
        ]
        return f"{stages[(share > 0) + (share >= 0.9)]} Link 1, in grey, is the ground."

    return LiveFigure(
        alt="A six-bar linkage. As each link shrinks to a point, its pins stretch into lines.",
        height=380,
        controls={"shrunk": Slider("shrink the links (%)", 0, 100, 0, 1)},
        panels=[stage((0, 0, WIDTH, 380), list(pins.values()), 22)],
        draw=draw,
        buttons={
            "The linkage": {"shrunk": 0},
            "Half way": {"shrunk": 50},
            "The graph": {"shrunk": 100},
        },
    )


def untangle() -> LiveFigure:
    """Two chains drawn round circles, which can be pulled straight to compare them.

    Returns
    -------
    LiveFigure
        Its controls are `pair`, which two chains; and `pull`, how far they are untangled in per
        cent.

    Examples
    --------
    >>> import kinlib as kl
    >>> figure = kl.figures.untangle()
    >>> figure.press("Untangled")
    >>> print(figure.caption)
    The same chain, renumbered: 0→4, 1→2, 2→3, 3→1, 4→0, 5→5.
    """
    (watt, stephenson), eights = topology.chains(6), topology.chains(8)
    pairs = {"A": (stephenson, stephenson), "B": (watt, stephenson), "C": (eights[2], eights[2])}
    rng = np.random.default_rng(3)

    def disguised(chain: Graph) -> tuple[Graph, dict[int, complex]]:
        number = dict(zip(chain, rng.permutation(len(chain)).tolist(), strict=True))
        return nx.relabel_nodes(chain, number), {number[k]: z for k, z in layout(chain).items()}

    puzzles = {name: [disguised(chain) for chain in pair] for name, pair in pairs.items()}

    def draw(values: Values, *pens: Pen) -> str:
        share, (first, second) = values["pull"] / 100, puzzles[values["pair"]]
        for pen, (graph, straight) in zip(pens, (first, second), strict=True):
            ring = {k: 1j * np.exp(-2j * np.pi * k / len(graph)) for k in graph}
            draw_graph(pen, graph, {k: z + share * (straight[k] - z) for k, z in ring.items()})
        if share < 1:
            return "Both have the same numbers of binary links, and of ternary ones (shaded)."
        if not nx.is_isomorphic(first[0], second[0]):
            return "Different. The shaded links are pinned together on one side only."
        matched = ", ".join(f"{a}→{b}" for a, b in sorted(zip(first[1], second[1], strict=True)))
        return f"The same chain, renumbered: {matched}."

    return LiveFigure(
        alt="Two tangled graphs, which a slider pulls into tidy shapes that can be compared.",
        height=330,
        controls={
            "pair": Choice("pair", list(pairs), resets={"pull": 0}),
            "pull": Slider("untangle (%)", 0, 100, 0, 1),
        },
        panels=[stage((left, 0, 420, 330), UNIT, 26) for left in (0, 420)],
        draw=draw,
        buttons={"Tangled": {"pull": 0}, "Untangled": {"pull": 100}},
    )
