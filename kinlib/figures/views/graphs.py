"""A chain drawn as its graph: a disc for each link, and a line for each pin."""

from __future__ import annotations

from collections.abc import Collection, Mapping, Sequence
from typing import Any

import numpy as np

from kinlib.errors import KinlibError
from kinlib.figures.marks import Pen
from kinlib.figures.panels import stage
from kinlib.figures.still import StillFigure
from kinlib.figures.style import GREY, INK, PAPER, SKY, WIDTH, darker, paler
from kinlib.figures.views.linkage import Places, draw_links
from kinlib.planar.mechanism import Mechanism
from kinlib.topology import as_chain
from kinlib.topology.graphs import Graph, Link
from kinlib.topology.layout import layout


def draw_graph(
    pen: Pen,
    graph: Graph,
    at: Mapping[Link, complex],
    colours: Mapping[Link, str] | None = None,
    radius: float = 14,
    cut: Collection[Collection[Link]] = (),
) -> None:
    """Without `colours`, links with more than two pins are shaded. `cut` pins are dashed."""
    for a, b in graph.edges:
        is_cut = any({a, b} == set(pin) for pin in cut)
        pen.line([at[a], at[b]], GREY if is_cut else INK, 1 if is_cut else 1.7, dashed=is_cut)
    for link, z in at.items():
        if colours:
            pen.dot(z, paler(colours[link], 0.55), radius, darker(colours[link]))
        else:
            pen.dot(z, PAPER if graph.degree[link] < 3 else paler(SKY, 0.3), radius, INK)
        pen.label(z, str(link), size=min(13, 1.3 * radius))


def draw_numbered(pen: Pen, mechanism: Mechanism, at: Places, faded: bool = False) -> None:
    """A linkage with each link's number on it. A faded one leaves room for arrows on top."""
    draw_links(pen, mechanism, at)
    if faded:
        fade(pen)
    for link, on in mechanism.links.items():
        if link != mechanism.ground and set(on) <= at.keys():
            beside = 1j * (at[on[0]] - at[on[1]]) * (len(on) == 2)
            middle = complex(np.mean([at[p] for p in on]))
            pen.label(middle, link, beside, distance=6, either_side=True)


def fade(pen: Pen) -> None:
    """Wash out all that has been drawn so far."""
    pen.area(pen.pixel * 2000 * np.array([1, 1j, -1, -1j]), PAPER, 0.55)


def graphs(chains: Sequence[Any], titles: Sequence[str] | None = None) -> StillFigure:
    """Chains side by side. Links with three or more pins are shaded.

    Parameters
    ----------
    chains : list
        From 1 to 64 chains, each in any form that `topology.as_chain` takes.
    titles : sequence of str, optional
        One for each chain. By default the chains are numbered from 0.

    Returns
    -------
    StillFigure
        A disc for each link and a line for each pin, with four graphs to a row.

    Examples
    --------
    >>> import kinlib as kl
    >>> kl.figures.graphs(kl.topology.chains(6), ["Watt", "Stephenson"]).alt
    'The graphs of 2 chains, side by side: Watt, Stephenson.'
    """
    if not isinstance(chains, list | tuple) or not 0 < len(chains) <= 64:
        raise KinlibError("graphs() takes a list of 1 to 64 chains.")
    titles = [str(k) for k in range(len(chains))] if titles is None else titles
    if len(titles) != len(chains):
        raise KinlibError(
            f"There are {len(chains)} chains and {len(titles)} titles. Give one each."
        )
    columns, pens = min(len(chains), 4), []
    width, height = WIDTH / columns, 200
    for k, (graph, title) in enumerate(zip(map(as_chain, chains), titles, strict=True)):
        box, at = (width * (k % columns), height * (k // columns), width, height), layout(graph)
        pens.append(Pen(stage(box, list(at.values()), margin=36)))
        draw_graph(pens[-1], graph, at, radius=10)
        pens[-1].label(pens[-1].panel.to_data(complex(box[0] + width / 2, box[1] + 12)), title)
    alt = f"The graphs of {len(chains)} chains, side by side: {', '.join(titles)}."
    return StillFigure(pens, height * -(-len(chains) // columns), alt)
