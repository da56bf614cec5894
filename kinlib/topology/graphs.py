"""Reading a chain, and checking that it is one."""

from __future__ import annotations

from collections.abc import Iterable
from typing import Any

import numpy as np

from kinlib.errors import KinlibError, listing

Graph = Any  # a networkx.Graph; networkx is slow to load, so it waits until it is used
Link = Any  # a vertex: usually a whole number
MOST_LINKS = 20  # every subset of the links is examined


def as_chain(data: Any, first: int = 0) -> Graph:
    """A graph from a graph, a list of edges, or an adjacency matrix whose rows count from `first`.

    Parameters
    ----------
    data : networkx.Graph, list of pairs, or array_like of shape (m, m)
        The pins, each once. Links may be numbers or names. A matrix must be symmetric, with 1 where
        two links are pinned together and 0 elsewhere.
    first : int
        The number of the link in a matrix's first row.

    Returns
    -------
    networkx.Graph
        A new graph, in one piece, with its links in order.

    Examples
    --------
    >>> import kinlib as kl
    >>> list(kl.topology.as_chain([[0, 1, 1], [1, 0, 0], [1, 0, 0]], first=1).edges)
    [(1, 2), (1, 3)]
    """
    import networkx as nx

    try:
        rows = [list(row) for row in (data.edges() if isinstance(data, nx.Graph) else data)]
        links = list(data) if isinstance(data, nx.Graph) else []
        if len(rows) > 2 and all(len(row) == len(rows) for row in rows):
            matrix = np.array(rows)
            if not np.isin(matrix, (0, 1)).all() or (matrix != matrix.T).any():
                raise KinlibError("An adjacency matrix must be symmetric, and hold only 0 and 1.")
            links = list(range(first, first + len(rows)))
            rows = (np.argwhere(np.triu(matrix)) + first).tolist()
        edges = [[k.item() if isinstance(k, np.generic) else k for k in (a, b)] for a, b in rows]
        graph = nx.Graph()
        graph.add_nodes_from(in_order({*links, *(link for edge in edges for link in edge)}))
    except KinlibError:
        raise
    except (TypeError, ValueError):
        raise KinlibError(
            f"A chain is a graph, a square matrix or a list of pairs of links, not {data!r:.60}."
        ) from None
    for a, b in edges:
        if a == b or graph.has_edge(a, b):
            raise KinlibError(
                f"Link {a!r} is pinned to {'itself' if a == b else f'link {b!r} twice'}. "
                "List each pin once, between two different links."
            )
        graph.add_edge(a, b)
    if not edges or not nx.is_connected(graph):
        raise KinlibError("The chain is not in one piece. Pin every link to the others.")
    return graph


def in_order(links: Iterable[Link]) -> list[Link]:
    """Numbers in order, and then names."""
    return sorted(links, key=lambda k: (0, k) if isinstance(k, int | float) else (1, str(k)))


def rigid_subchain(chain: Any) -> list[Link]:
    """A smallest set of three or more links that cannot move among themselves; empty if none.

    Parameters
    ----------
    chain : networkx.Graph, list of pairs, or array_like of shape (m, m)
        A vertex for each link and an edge for each pin, in any form that `as_chain` reads. It may
        have at most 20 links.

    Returns
    -------
    list of links
        A set for which Gruebler's count leaves no freedom (lesson 14).

    Examples
    --------
    >>> import kinlib as kl
    >>> kl.topology.rigid_subchain([(0, 1), (1, 2), (2, 0), (2, 3), (3, 4), (4, 0)])
    [0, 1, 2]
    """
    graph = as_chain(chain)
    links = list(graph)
    if len(links) > MOST_LINKS:
        raise KinlibError(f"The chain has {len(links)} links, and the limit is {MOST_LINKS}.")
    found = rigid_subset(len(links), [(links.index(a), links.index(b)) for a, b in graph.edges])
    return [link for k, link in enumerate(links) if found >> k & 1]


def rigid_subset(count: int, edges: Iterable[tuple[int, int]]) -> int:
    """Gruebler's count for every subset at once. Bit k of a subset says whether it has link k."""
    subsets = np.arange(2**count)
    sizes = np.bitwise_count(subsets).astype(int)
    pins = sum(subsets >> a & subsets >> b & 1 for a, b in edges)
    rigid = subsets[(sizes > 2) & (3 * (sizes - 1) - 2 * pins < 1)]
    return int(rigid[sizes[rigid].argmin()]) if len(rigid) else 0


def as_linkage(chain: Any, ground: Link, input: Link) -> Graph:
    """The graph, if it has one freedom and no rigid part, and the input is pinned to the ground."""
    graph = as_chain(chain)
    require_link(graph, ground)
    require_link(graph, input)
    if not graph.has_edge(ground, input):
        raise KinlibError(
            f"The input {input!r} is not pinned to the ground {ground!r}. "
            f"Choose from {listing(graph[ground])}."
        )
    if rigid := rigid_subchain(graph):
        raise KinlibError(f"Links {listing(rigid)} are rigid together. Make them one link.")
    freedoms = 3 * (len(graph) - 1) - 2 * graph.size()
    if freedoms != 1 or len(graph) < 4:
        raise KinlibError(
            f"A linkage needs a loop and one freedom. With {len(graph)} links and {graph.size()} "
            f"pins, Gruebler's count is {freedoms}."
        )
    return graph


def require_link(graph: Graph, link: Link) -> None:
    if link not in graph:
        raise KinlibError(f"The chain has no link {link!r}. Choose from {listing(graph)}.")
