"""The loops through ground and input: `kinlib.methods.cycles`, for a linkage that is checked."""

from __future__ import annotations

from typing import Any

from kinlib.methods import cycles
from kinlib.methods.cycles import order_chosen, pins
from kinlib.topology.graphs import Link, as_linkage

__all__ = ["degree_lists", "order_chosen", "pins", "rooted_cycle_basis", "rooted_cycles"]


def rooted_cycles(chain: Any, ground: Link, input: Link) -> list[list[Link]]:
    """Every cycle from the ground, through the input, and back.

    They are sorted by length, then by the links' degrees, and last by the links' own order.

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
        Each starts and ends with the ground (lesson 15).

    See Also
    --------
    rooted_cycle_basis : An independent set of them.

    Examples
    --------
    >>> import kinlib as kl
    >>> kl.topology.rooted_cycles([(0, 1), (1, 2), (2, 3), (3, 0)], ground=0, input=1)
    [[0, 1, 2, 3, 0]]
    """
    return cycles.rooted_cycles(as_linkage(chain, ground, input), ground, input)


def rooted_cycle_basis(chain: Any, ground: Link, input: Link) -> list[list[Link]]:
    """Independent rooted cycles, one for each loop, in the order of `rooted_cycles`.

    Each in turn is the first cycle that adds the fewest new pins, but adds some.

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
        Each starts and ends with the ground (lesson 15).

    See Also
    --------
    ftla : The names of their joints, lengths and angles.
    kinlib.LoopEquations : Their equations.

    Examples
    --------
    >>> import kinlib as kl
    >>> watt = [(0, 1), (1, 2), (2, 3), (3, 0), (2, 4), (4, 5), (5, 3)]
    >>> kl.topology.rooted_cycle_basis(watt, ground=0, input=1)
    [[0, 1, 2, 3, 0], [0, 1, 2, 4, 5, 3, 0]]
    """
    return cycles.basis(rooted_cycles(chain, ground, input))


def degree_lists(chain: Any, ground: Link, input: Link) -> list[list[int]]:
    """The number of pins on each link, round each cycle of the basis.

    Parameters
    ----------
    chain : networkx.Graph, list of pairs, or array_like of shape (m, m)
        A vertex for each link and an edge for each pin, in any form that `as_chain` reads. It must
        have one freedom, no rigid part and at most 20 links.
    ground, input : int or str
        The fixed link, and the driven one, which must be pinned to it.

    Returns
    -------
    list of lists of int
        One for each cycle of `rooted_cycle_basis`. They tell linkages apart only up to eight bars.

    Examples
    --------
    >>> import kinlib as kl
    >>> watt = [(0, 1), (1, 2), (2, 3), (3, 0), (2, 4), (4, 5), (5, 3)]
    >>> kl.topology.degree_lists(watt, ground=0, input=1)
    [[2, 2, 3, 3, 2], [2, 2, 3, 2, 2, 3, 2]]
    """
    graph = as_linkage(chain, ground, input)
    return [[graph.degree[k] for k in cycle] for cycle in rooted_cycle_basis(graph, ground, input)]
