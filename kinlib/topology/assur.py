"""Assur groups from the graph alone, as they are for all but special dimensions."""

from __future__ import annotations

from itertools import combinations
from typing import Any

from kinlib.topology.graphs import Link, as_linkage


def assur_groups(chain: Any, ground: Link, input: Link) -> list[list[Link]]:
    """In solving order, each smallest set of links that is rigid once the earlier ones are placed.

    Parameters
    ----------
    chain : networkx.Graph, list of pairs, or array_like of shape (m, m)
        A vertex for each link and an edge for each pin, in any form that `as_chain` reads. It must
        have one freedom, no rigid part and at most 20 links.
    ground, input : int or str
        The fixed link, and the driven one, which must be pinned to it.

    Returns
    -------
    list of lists of links
        The groups (lesson 15). The ground and the input are in none.

    See Also
    --------
    partitions : Whether two of them have nothing hanging on them.

    Examples
    --------
    >>> import kinlib as kl
    >>> watt = [(0, 1), (1, 2), (2, 3), (3, 0), (2, 4), (4, 5), (5, 3)]
    >>> kl.topology.assur_groups(watt, ground=0, input=1)
    [[2, 3], [4, 5]]
    """
    graph = as_linkage(chain, ground, input)
    placed, groups = {ground, input}, []

    def is_rigid(links: tuple[Link, ...]) -> bool:
        reached = placed.union(links)
        return 3 * len(links) == 2 * sum(b in reached for _, b in graph.edges(links))

    while left := [link for link in graph if link not in placed]:
        sets = (s for size in range(2, len(left) + 1, 2) for s in combinations(left, size))
        groups.append(next(list(links) for links in sets if is_rigid(links)))
        placed.update(groups[-1])
    return groups


def partitions(chain: Any, ground: Link, input: Link) -> bool:
    """Whether two or more groups have nothing hanging on them.

    Each can then be reassembled without moving the other, so no one angle names an assembly.

    Parameters
    ----------
    chain : networkx.Graph, list of pairs, or array_like of shape (m, m)
        A vertex for each link and an edge for each pin, in any form that `as_chain` reads. It must
        have one freedom, no rigid part and at most 20 links.
    ground, input : int or str
        The fixed link, and the driven one, which must be pinned to it.

    Returns
    -------
    bool
        True if the linkage partitions (lesson 15).

    See Also
    --------
    assur_groups : The groups.

    Examples
    --------
    >>> import kinlib as kl
    >>> watt = [(0, 1), (1, 2), (2, 3), (3, 0), (2, 4), (4, 5), (5, 3)]
    >>> kl.topology.partitions(watt, ground=0, input=1)
    False
    >>> kl.topology.partitions(watt, ground=2, input=3)
    True
    """
    graph, groups = as_linkage(chain, ground, input), assur_groups(chain, ground, input)
    level = {link: g for g, group in enumerate(groups) for link in group}
    carrying = {
        min(level[a], level[b])
        for a, b in graph.edges
        if a in level and b in level and level[a] != level[b]
    }
    return len(groups) - len(carrying) > 1
