"""Every one-freedom chain of a given size, and the ways to ground and drive it."""

from __future__ import annotations

from collections.abc import Iterator
from functools import cache
from itertools import combinations, pairwise
from typing import Any

import numpy as np

from kinlib.errors import KinlibError
from kinlib.topology.graphs import Graph, Link, as_chain, require_link, rigid_subset

Edges = tuple[tuple[int, int], ...]
SIZES = {4: "four", 6: "six", 8: "eight", 10: "ten"}


def chains(links: int) -> list[Graph]:
    """The distinct chains of one freedom that have no rigid part, for 4, 6, 8 or 10 links.

    Parameters
    ----------
    links : int
        How many links, with the ground.

    Returns
    -------
    list of networkx.Graph
        New graphs, sorted by assortment, with links numbered from 0 (lesson 14).

    See Also
    --------
    inversions, linkages : The distinct ways to ground a chain, and to drive it.

    Examples
    --------
    >>> import kinlib as kl
    >>> [kl.topology.name(chain) for chain in kl.topology.chains(6)]
    ['Watt', 'Stephenson']
    """
    if not isinstance(links, int | np.integer) or links not in SIZES:
        raise KinlibError(
            f"The atlas has chains of 4, 6, 8 and 10 links, not {links!r}. One freedom needs an "
            "even number, and 10 is the limit."
        )
    found = [as_chain(edges) for edges in grow(int(links))]
    return sorted(found, key=lambda chain: assortment(chain)[::-1])


def assortment(chain: Any) -> tuple[int, ...]:
    """How many links are binary, ternary, quaternary and quinary (and beyond, if any are).

    Parameters
    ----------
    chain : networkx.Graph, list of pairs, or array_like of shape (m, m)
        A vertex for each link and an edge for each pin, in any form that `as_chain` reads.

    Returns
    -------
    tuple of int
        Four or more counts, starting with that of the binary links.

    Examples
    --------
    >>> import kinlib as kl
    >>> watt = [(0, 1), (1, 2), (2, 3), (3, 0), (2, 4), (4, 5), (5, 3)]
    >>> kl.topology.assortment(watt)
    (4, 2, 0, 0)
    """
    degrees = [degree for _, degree in as_chain(chain).degree]
    return tuple(np.bincount(degrees, minlength=6)[2:].tolist())


def inversions(chain: Any) -> list[Link]:
    """The distinct grounds: one link from each set that the chain's symmetries exchange.

    Parameters
    ----------
    chain : networkx.Graph, list of pairs, or array_like of shape (m, m)
        A vertex for each link and an edge for each pin, in any form that `as_chain` reads.

    Returns
    -------
    list of links
        The first of each set, in the graph's order.

    See Also
    --------
    linkages : The same, with an input too.

    Examples
    --------
    >>> import kinlib as kl
    >>> [len(kl.topology.inversions(chain)) for chain in kl.topology.chains(6)]
    [2, 3]
    """
    graph = as_chain(chain)
    return [ground for (ground,) in _distinct(graph, [(link,) for link in graph])]


def linkages(chain: Any) -> list[tuple[Link, ...]]:
    """The distinct (ground, input) pairs, where the input is pinned to the ground.

    Parameters
    ----------
    chain : networkx.Graph, list of pairs, or array_like of shape (m, m)
        A vertex for each link and an edge for each pin, in any form that `as_chain` reads.

    Returns
    -------
    list of pairs of links
        One from each set of pairs that the chain's symmetries exchange.

    See Also
    --------
    kinlib.catalog.from_graph : Give one of them dimensions.

    Examples
    --------
    >>> import kinlib as kl
    >>> [len(kl.topology.linkages(chain)) for chain in kl.topology.chains(6)]
    [4, 5]
    """
    graph = as_chain(chain)
    return _distinct(graph, [(a, b) for a in graph for b in graph if graph.has_edge(a, b)])


def name(chain: Any, ground: Link = None) -> str:
    """The usual name of a chain or of its inversion; failing that, its assortment.

    Parameters
    ----------
    chain : networkx.Graph, list of pairs, or array_like of shape (m, m)
        A vertex for each link and an edge for each pin, in any form that `as_chain` reads.
    ground : int or str, optional
        The fixed link, which gives a six-bar its Roman numeral.

    Returns
    -------
    str
        Such as "Stephenson II", "double butterfly" or "eight-bar 5210".

    Examples
    --------
    >>> import kinlib as kl
    >>> watt = [(0, 1), (1, 2), (2, 3), (3, 0), (2, 4), (4, 5), (5, 3)]
    >>> kl.topology.name(watt), kl.topology.name(watt, ground=2)
    ('Watt', 'Watt II')
    """
    import networkx as nx

    graph = as_chain(chain)
    if ground is not None:
        require_link(graph, ground)
    counts, girth = assortment(graph), nx.girth(graph)
    if counts == (4, 0, 0, 0) and len(graph) == 4:
        return "four-bar"
    if counts == (4, 4, 0, 0) and len(graph) == 8 and girth == 5:
        return "double butterfly"  # the one eight-bar that has no four-bar loop
    if counts != (4, 2, 0, 0) or len(graph) != 6 or girth != 4:
        return f"{SIZES.get(len(graph), len(graph))}-bar {''.join(map(str, counts))}"
    ternary = [link for link, degree in graph.degree if degree == 3]
    if graph.has_edge(*ternary):
        return "Watt" + ("" if ground is None else " II" if ground in ternary else " I")
    if ground is None or ground in ternary:
        return "Stephenson" + ("" if ground is None else " III")
    return "Stephenson I" if set(graph[ground]) == set(ternary) else "Stephenson II"


@cache
def grow(links: int) -> list[Edges]:
    """Start with one loop, and add an ear (a string of new links) for each further loop."""
    level: list[Edges] = [tuple(pairwise([*range(n), 0])) for n in range(4, links + 1)]
    for ears_left in range(links // 2 - 2, 0, -1):
        level = unlike(e for edges in level for e in with_an_ear(edges, links, ears_left == 1))
    return level


def with_an_ear(edges: Edges, links: int, last: bool) -> Iterator[Edges]:
    """Every way to add one ear that makes no rigid part."""
    have = 1 + max(map(max, edges))
    for total in range(links if last else have, links + 1):
        for a, b in combinations(range(have), 2):
            grown = (*edges, *pairwise([a, *range(have, total), b]))
            repeated = total == have and ((a, b) in edges or (b, a) in edges)
            if not repeated and not rigid_subset(total, grown):
                yield grown


def unlike(candidates: Iterator[Edges]) -> list[Edges]:
    """One of each isomorphic kind. Only graphs with the same counts of walks need comparing."""
    import networkx as nx

    alike: dict[bytes, list[Graph]] = {}
    kept = []
    for edges in candidates:
        graph = nx.Graph(edges)
        walks = np.linalg.matrix_power(nx.to_numpy_array(graph) + np.eye(len(graph)), 6)
        others = alike.setdefault(np.sort(walks, axis=None).tobytes(), [])
        if not any(nx.is_isomorphic(graph, other) for other in others):
            others.append(graph)
            kept.append(edges)
    return kept


def _distinct(graph: Graph, choices: list[tuple[Link, ...]]) -> list[tuple[Link, ...]]:
    import networkx as nx

    symmetries = list(nx.isomorphism.GraphMatcher(graph, graph).isomorphisms_iter())
    kept: list[tuple[Link, ...]] = []
    for choice in choices:
        if all(tuple(image[k] for k in choice) not in kept for image in symmetries):
            kept.append(choice)
    return kept
