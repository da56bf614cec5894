"""The rooted cycle basis of Parrish, McCarthy and Eppstein (lesson 15).

A linkage is a graph, with a vertex for each of its m links and an edge for each of its p pins. It
needs l = p - m + 1 independent cycles. A rooted cycle starts at the ground and goes next to the
input. List them all, and then again and again take the one that adds the fewest new pins.

A cycle is a list of links that ends where it began.
"""

from __future__ import annotations

from itertools import pairwise
from typing import Any

Link = Any  # usually a whole number


def rooted_cycles(graph: Any, ground: Link, input: Link) -> list[list[Link]]:
    """Every cycle from the ground, through the input, and home.

    Parameters
    ----------
    graph : networkx.Graph
        The chain.
    ground, input : link
        Two vertices that an edge joins.

    Returns
    -------
    list of lists of links
        Sorted by length, then by degrees, and last by the links' order in the graph.

    Examples
    --------
    >>> import kinlib as kl
    >>> kl.methods.cycles.rooted_cycles(kl.topology.chains(4)[0], ground=0, input=1)
    [[0, 1, 2, 3, 0]]
    """
    import networkx as nx

    routes = nx.all_simple_paths(graph, input, ground)
    cycles = [[ground, *route] for route in routes if len(route) > 2]
    degree, number = graph.degree, list(graph).index
    return sorted(cycles, key=lambda c: (len(c), [degree[k] for k in c], [number(k) for k in c]))


def pins(cycle: list[Link]) -> set[frozenset[Link]]:
    """The pins that a cycle passes.

    Parameters
    ----------
    cycle : list of links
        Its first link is repeated at its end.

    Returns
    -------
    set of frozensets
        A pin has no direction, so it is the set of its two links.

    Examples
    --------
    >>> import kinlib as kl
    >>> {0, 3} in kl.methods.cycles.pins([0, 1, 2, 3, 0])
    True
    """
    return {frozenset(pair) for pair in pairwise(cycle)}


def order_chosen(cycles: list[list[Link]]) -> list[int]:
    """Take the cycle that adds the fewest new pins, but adds some, until no pin is left.

    Parameters
    ----------
    cycles : list of lists of links
        From `rooted_cycles`. A tie goes to the earlier.

    Returns
    -------
    list of int
        The places in that list of the chosen cycles, in the order of choosing.

    Examples
    --------
    >>> import kinlib as kl
    >>> kl.methods.cycles.order_chosen([[0, 1, 2, 4, 5, 3, 0], [0, 1, 2, 3, 0]])
    [1, 0]
    """
    chosen, new = [], [pins(cycle) for cycle in cycles]
    while candidates := [k for k in range(len(cycles)) if new[k]]:
        best = min(candidates, key=lambda k: len(new[k]))
        chosen.append(best)
        new = [its_pins - new[best] for its_pins in new]
    return chosen


def basis(cycles: list[list[Link]]) -> list[list[Link]]:
    """The rooted cycle basis: the chosen cycles, back in their sorted order.

    networkx has cycle bases too, but their cycles need not pass through the ground and the input.

    Parameters
    ----------
    cycles : list of lists of links
        From `rooted_cycles`.

    Returns
    -------
    list of lists of links
        One cycle for each independent loop.

    Examples
    --------
    >>> import kinlib as kl
    >>> cycles = kl.methods.cycles.rooted_cycles(kl.topology.chains(8)[0], ground=0, input=1)
    >>> len(kl.methods.cycles.basis(cycles))
    3
    """
    return [cycles[k] for k in sorted(order_chosen(cycles))]
