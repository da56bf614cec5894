"""A chain drawn as its graph: a disc for each link, and a line for each pin."""

from __future__ import annotations

from collections.abc import Collection, Mapping, Sequence
from typing import Any

import numpy as np

from kinlib.arrays import Array
from kinlib.errors import KinlibError
from kinlib.figures.marks import Pen
from kinlib.figures.panels import stage
from kinlib.figures.still import StillFigure
from kinlib.figures.style import GREY, INK, PAPER, SKY, WIDTH, darker, link_colour, paler
from kinlib.figures.views.linkage import Places, draw_links, hull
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


def draw_numbered(
    pen: Pen, mechanism: Mechanism, at: Places, faded: bool = False, weight: float = 1.0
) -> None:
    """A linkage with a number by each link, in its colour and where there is most room.

    A faded one leaves room for arrows on top.
    """
    draw_links(pen, mechanism, at, weight=weight)
    if faded:
        fade(pen)
    outlines = {
        link: np.array(hull([at[p] / pen.pixel for p in on], 1))
        for link, on in mechanism.links.items()
        if link != mechanism.ground and set(on) <= at.keys()
    }
    outlines = {link: z for link, z in outlines.items() if len(z) > 1}
    if not outlines:
        return
    starts = np.concatenate([z[:-1] for z in outlines.values()])
    sides = np.concatenate([np.diff(z) for z in outlines.values()])
    owners = np.repeat(list(outlines), [len(z) - 1 for z in outlines.values()])
    taken = [at[p] / pen.pixel - 12j for p in mechanism.links[mechanism.ground] if p in at]
    for link, z in outlines.items():
        spots = _spots(z, 10 + 4 * weight)
        along = np.clip(((spots[:, None] - starts) / sides).real, 0, 1)
        gaps = np.abs(spots[:, None] - starts - along * sides)
        # A number must be nearer to its own link than to another, which it would seem to name.
        gaps = np.where(owners == link, gaps + 7 - 4 * weight, gaps - 8)
        room = np.minimum(
            gaps.min(axis=1), np.abs(spots[:, None] - taken).min(axis=1, initial=99) - 12
        )
        taken.append(spots[np.minimum(room, 15).round().argmax()])
        pen.label(taken[-1] * pen.pixel, link, colour=link_colour(mechanism, link))


def _spots(outline: Array, distance: float) -> Array:
    """Where a link's number may stand, best first: in a plate's middle, or beside a side."""
    sides = np.diff(outline)
    out = -1j * distance * sides / np.abs(sides)
    on = outline[:-1] + np.outer([0.5, 0.35, 0.65, 0.2, 0.8], sides)
    if len(sides) == 1:
        return np.ravel(on + [out[0], -out[0]])
    middle = outline[:-1].mean()
    return np.concatenate([[middle], (middle + outline[:-1] * 0.5) / 1.5, np.ravel(on + out)])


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
        A disc for each link and a line for each pin, with four graphs to a row if there are more
        than five.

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
    columns, pens = len(chains) if len(chains) <= 5 else 4, []
    width, height = WIDTH / columns, 200
    for k, (graph, title) in enumerate(zip(map(as_chain, chains), titles, strict=True)):
        box, at = (width * (k % columns), height * (k // columns), width, height), layout(graph)
        pens.append(Pen(stage(box, list(at.values()), margin=36)))
        draw_graph(pens[-1], graph, at, radius=10)
        pens[-1].label(pens[-1].panel.to_data(complex(box[0] + width / 2, box[1] + 12)), title)
    alt = f"The graphs of {len(chains)} chains, side by side: {', '.join(titles)}."
    return StillFigure(pens, height * -(-len(chains) // columns), alt)
