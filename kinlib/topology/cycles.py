"""The rooted cycle basis of Parrish, McCarthy and Eppstein: loops through ground and input."""

from __future__ import annotations

from itertools import pairwise
from typing import Any

from kinlib.topology.graphs import Link, as_linkage


def rooted_cycles(chain: Any, ground: Link, input: Link) -> list[list[Link]]:
    """Every cycle from the ground, through the input, and back.

    They are sorted by length, then by the links' degrees, and last by the links' own order.

    >>> rooted_cycles([(0, 1), (1, 2), (2, 3), (3, 0)], ground=0, input=1)
    [[0, 1, 2, 3, 0]]
    """
    import networkx as nx

    graph = as_linkage(chain, ground, input)
    links = list(graph)
    paths = nx.all_simple_paths(graph, input, ground)
    return sorted(
        ([ground, *path] for path in paths if len(path) > 2),
        key=lambda c: (len(c), [graph.degree[k] for k in c], [links.index(k) for k in c]),
    )


def rooted_cycle_basis(chain: Any, ground: Link, input: Link) -> list[list[Link]]:
    """Independent rooted cycles, one for each loop, in the order of `rooted_cycles`.

    Each in turn is the first cycle that adds the fewest new pins, but adds some.

    >>> watt = [(0, 1), (1, 2), (2, 3), (3, 0), (2, 4), (4, 5), (5, 3)]
    >>> rooted_cycle_basis(watt, 0, 1)
    [[0, 1, 2, 3, 0], [0, 1, 2, 4, 5, 3, 0]]
    """
    cycles = rooted_cycles(chain, ground, input)
    return [cycles[k] for k in sorted(order_chosen(cycles))]


def order_chosen(cycles: list[list[Link]]) -> list[int]:
    """The places in the list of the basis cycles, in the order in which they are picked."""
    chosen, new = [], [pins(cycle) for cycle in cycles]
    while any(new):
        chosen.append(min((k for k in range(len(new)) if new[k]), key=lambda k: len(new[k])))
        new = [others - new[chosen[-1]] for others in new]
    return chosen


def degree_lists(chain: Any, ground: Link, input: Link) -> list[list[int]]:
    """The number of pins on each link, round each cycle of the basis.

    >>> degree_lists([(0, 1), (1, 2), (2, 3), (3, 0)], ground=0, input=1)
    [[2, 2, 2, 2, 2]]
    """
    graph = as_linkage(chain, ground, input)
    return [[graph.degree[k] for k in cycle] for cycle in rooted_cycle_basis(graph, ground, input)]


def pins(cycle: list[Link]) -> set[frozenset[Link]]:
    return {frozenset(pair) for pair in pairwise(cycle)}
