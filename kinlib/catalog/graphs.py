"""Mechanisms from their graphs, with dimensions chosen to move freely and to draw clearly."""

from __future__ import annotations

from itertools import combinations
from numbers import Real
from typing import Any

import numpy as np

from kinlib.arrays import Array
from kinlib.planar.limits import limits
from kinlib.planar.mechanism import Mechanism
from kinlib.planar.parts.reading import read_xy
from kinlib.planar.parts.rounding import FULL
from kinlib.topology.graphs import Graph, Link, as_chain, as_linkage, in_order
from kinlib.topology.layout import layout

Pin = tuple[Link, Link]


def from_graph(chain: Any, ground: Link, input: Link, seed: int = 0) -> Mechanism:
    """A mechanism with this graph, whose input turns right round if that can be had.

    Its links are named by their numbers, and its pins as in "j2t5". Another `seed` gives other
    dimensions.

    Parameters
    ----------
    chain : networkx.Graph, list of pairs, or array_like of shape (m, m)
        A vertex for each link and an edge for each pin, in any form that `kinlib.topology.as_chain`
        reads. It must have one freedom, no rigid part and at most 20 links.
    ground, input : int or str
        The fixed link, and the driven one, which must be pinned to it.
    seed : int
        Where the random search for pins begins.

    Returns
    -------
    Mechanism
        A typical link is about 4 long. If no crank is found, it has the widest swing of four tries.

    See Also
    --------
    with_pins : Choose the dimensions yourself.

    Examples
    --------
    >>> import kinlib as kl
    >>> watt = [(0, 1), (1, 2), (2, 3), (3, 0), (2, 4), (4, 5), (5, 3)]
    >>> kl.catalog.from_graph(watt, ground=0, input=1).groups
    (('2', '3'), ('4', '5'))
    """
    graph = as_linkage(chain, ground, input)
    pins = [tuple(in_order(pin)) for pin in graph.edges]
    tries = []
    for crank in (0.45, 0.35, 0.28, 0.22):  # the input's radius, beside a typical link
        z = _Layout(graph, pins, ground, input, crank).search(np.random.default_rng(seed))
        places = dict(zip(pins, np.round(4 * z, 2), strict=True))
        mechanism = with_pins(places, ground, input, digits=FULL)
        low, high = limits(mechanism)
        if np.isinf(high):
            return mechanism
        tries.append((high - low, mechanism))
    return max(tries, key=lambda entry: entry[0])[1]


def stephenson() -> Mechanism:
    """A Stephenson III six-bar: a crank, and a triangle on three legs. It has six assemblies.

    Returns
    -------
    Mechanism
        Lesson 16's example. Link "1" is the ground, "2" the crank and "6" the triangle.

    Examples
    --------
    >>> import kinlib as kl
    >>> len(kl.assemblies(kl.catalog.stephenson()))
    6
    """
    places = {
        (1, 2): -0.5 - 1.9j, (2, 3): 0j, (1, 4): 11 + 0j, (1, 5): 3 + 5j,
        (3, 6): 5.7 + 4j, (4, 6): 8 + 8.5j, (5, 6): 1.3 + 10.8j,
    }  # fmt: skip
    return with_pins(places, ground=1, input=2)


def example_eight_bar() -> Mechanism:
    """The example graph of Parrish, McCarthy and Eppstein. The dimensions are our own.

    Returns
    -------
    Mechanism
        Lesson 15's example, of three dyads. Link "5" is the ground, and "2" the input.

    Examples
    --------
    >>> import kinlib as kl
    >>> kl.catalog.example_eight_bar().groups
    (('6', '7'), ('1', '8'), ('3', '4'))
    """
    places = {
        (2, 5): -0.3 - 0.4j, (5, 7): 6.6 - 0.7j, (5, 8): 3.4 + 5.4j, (2, 6): -0.4 + 0.8j,
        (6, 7): 3.3 + 2.9j, (4, 6): -0.8 + 4j, (3, 4): 0.7 + 8.7j, (3, 8): 4.5 + 8.1j,
        (1, 8): 7.9 + 6j, (1, 7): 8.1 + 2.8j,
    }  # fmt: skip
    return with_pins(places, ground=5, input=2)


def double_butterfly() -> Mechanism:
    """The eight-bar that has no four-bar loop, with ternary links for ground and input.

    Returns
    -------
    Mechanism
        Lesson 16's group of six links. Link "1" is the ground, and "2" the input.

    Examples
    --------
    >>> import kinlib as kl
    >>> kl.assemblies(kl.catalog.double_butterfly()).solution_count
    18
    """
    places = {
        (1, 2): 0j, (1, 5): -3.8 - 0.4j, (1, 8): -5.2 + 0.2j, (2, 6): 0.4 + 1.1j,
        (2, 7): -0.8 + 0.7j, (3, 5): -3.1 + 3.9j, (3, 6): -0.3 + 5.9j, (3, 4): -4.9 + 6.5j,
        (4, 7): -4.2 + 3.4j, (4, 8): -7.9 + 3.1j,
    }  # fmt: skip
    return with_pins(places, ground=1, input=2)


def with_pins(
    places: dict[Pin, complex], ground: Link, input: Link, *, digits: int | None = None
) -> Mechanism:
    """The linkage that has a pin between each pair of links, at the given place.

    Parameters
    ----------
    places : dict
        For each pair of links that are pinned together, the pin's place, as x + iy or (x, y), in
        any unit of length.
    ground, input : int or str
        The fixed link, and the driven one.
    digits : int, optional
        The decimal places to which the places were rounded, as for `Mechanism`.

    Returns
    -------
    Mechanism
        Its links are named by their numbers, and the pin (2, 5) is "j2t5".

    See Also
    --------
    from_graph : Have the places chosen for you.

    Examples
    --------
    >>> import kinlib as kl
    >>> places = {(1, 2): 0, (2, 3): 1j, (3, 4): 3 + 3j, (1, 4): 4}
    >>> kl.catalog.with_pins(places, ground=1, input=2).groups
    (('3', '4'),)
    """
    names = {pin: f"j{pin[0]}t{pin[1]}" for pin in places}
    links = {
        # A link's angle starts from its first pin, so one on the ground goes first.
        str(link): [
            names[pin] for pin in sorted(places, key=lambda p: ground not in p) if link in pin
        ]
        for link in in_order({link for pin in places for link in pin})
    }
    points = {
        names[pin]: read_xy(complex(z) if isinstance(z, Real) else z, f"The place of pin {pin}")
        for pin, z in places.items()
    }
    return Mechanism(points, links, [str(input)], ground=str(ground), digits=digits)


class _Layout:
    """A random search for pins that are well apart, in a pose that is far from singular.

    It scores forty trials at once and tidies each. Another optimiser would give each seed other
    dimensions.
    """

    def __init__(
        self, graph: Graph, pins: list[Pin], ground: Link, input: Link, crank: float
    ) -> None:
        self.pins, self.crank = pins, crank
        on = {link: [k for k, pin in enumerate(pins) if link in pin] for link in graph}
        self.fixed, self.moving = on[ground], [k for k in graph if k not in (ground, input)]
        (self.pivot,) = set(on[ground]) & set(on[input])
        self.driven = [k for k in on[input] if k != self.pivot]
        self.sides = np.array([s for k in self.moving for s in combinations(on[k], 2)])
        self.triangles = np.array(
            [t for k in (*self.moving, input) for t in combinations(on[k], 3)], int
        ).reshape(-1, 3)
        self.neighbours = [pair for link in graph for pair in combinations(on[link], 2)]

    def search(self, rng: np.random.Generator) -> Array:
        spread = layout(as_chain(self.neighbours))
        best = np.array([spread[k] for k in range(len(self.pins))])
        for size in np.geomspace(0.4, 0.05, 30):
            moves = rng.normal(size=(40, len(best), 2)) @ [size, 1j * size]
            trials = self._tidy(
                best + moves * (rng.random(moves.shape) < 0.35) * (np.arange(40) > 0)[:, None]
            )
            best = trials[self._score(trials).argmax()]
        up = best.mean() - best[self.fixed].mean()
        return (best - best[self.pivot]) * 1j * np.exp(-1j * np.angle(up))

    def _tidy(self, z: Array) -> Array:
        """Scale to a mean link of 1, and put the input's pins on its circle."""
        z = z / np.abs(z[:, self.sides[:, 0]] - z[:, self.sides[:, 1]]).mean(axis=1, keepdims=True)
        hub = z[:, [self.pivot]]
        z[:, self.driven] = hub + self.crank * np.exp(1j * np.angle(z[:, self.driven] - hub))
        return z

    @np.errstate(all="ignore")
    def _score(self, z: Array) -> Array:
        """The sum of the logarithms of several things that should not be small."""
        # How well the pins hold the other links, with the ground and the input still:
        holds = np.zeros((len(z), len(self.pins), len(self.moving), 3), complex)
        for j, link in enumerate(self.moving):
            rows = [k for k, pin in enumerate(self.pins) if link in pin]
            arms = z[:, rows] - z[:, rows].mean(axis=1, keepdims=True)
            signs = np.array([1 if self.pins[k][0] == link else -1 for k in rows])[:, None]
            holds[:, rows, j] = signs * np.stack([1 + 0 * arms, 1j + 0 * arms, 1j * arms], axis=2)
        matrix = holds.reshape(len(z), len(self.pins), -1)
        firmness = np.linalg.svd(np.hstack([matrix.real, matrix.imag]), compute_uv=False)[:, -1]

        start, end = z[:, self.sides[:, 0], None], z[:, self.sides[:, 1], None]
        local = (z[:, None] - start) / (end - start)
        beside = np.abs((local - np.clip(local.real, 0, 1)) * (end - start))
        room = np.where(beside < 1e-12, 1, beside).min(axis=(1, 2))  # of each pin from each bar
        a, b, c = (z[:, corner] for corner in self.triangles.T)
        areas = (
            np.abs(((b - a).conj() * (c - a)).imag) / np.abs([b - a, c - a, c - b]).max(axis=0) ** 2
        )
        lengths = np.abs(end - start)[:, :, 0]
        evenness = lengths.min(axis=1) / lengths.max(axis=1)
        apart = np.abs(z[:, :, None] - z[:, None]) + np.eye(z.shape[1])
        merits = [firmness**2, np.minimum(room, 0.35), areas.min(axis=1, initial=0.55), evenness]
        return np.log([*merits, np.minimum(apart.min(axis=(1, 2)), 0.4)]).sum(axis=0)
