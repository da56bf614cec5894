"""Assur groups from the graph alone, as they are for all but special dimensions."""

from __future__ import annotations

from itertools import combinations
from typing import Any

from kinlib.topology.graphs import Link, as_linkage


def assur_groups(chain: Any, ground: Link, input: Link) -> list[list[Link]]:
    """In solving order, each smallest set of links that is rigid once the earlier ones are placed.

    >>> assur_groups([(0, 1), (1, 2), (2, 3), (3, 0), (2, 4), (4, 5), (5, 3)], 0, 1)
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

    >>> partitions([(0, 1), (1, 2), (2, 3), (3, 0)], ground=0, input=1)
    False
    """
    graph, groups = as_linkage(chain, ground, input), assur_groups(chain, ground, input)
    level = {link: g for g, group in enumerate(groups) for link in group}
    carrying = {
        min(level[a], level[b])
        for a, b in graph.edges
        if a in level and b in level and level[a] != level[b]
    }
    return len(groups) - len(carrying) > 1
