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

    >>> rooted_cycles([(0, 1), (1, 2), (2, 3), (3, 0)], ground=0, input=1)
    [[0, 1, 2, 3, 0]]
    """
    return cycles.rooted_cycles(as_linkage(chain, ground, input), ground, input)


def rooted_cycle_basis(chain: Any, ground: Link, input: Link) -> list[list[Link]]:
    """Independent rooted cycles, one for each loop, in the order of `rooted_cycles`.

    Each in turn is the first cycle that adds the fewest new pins, but adds some.

    >>> watt = [(0, 1), (1, 2), (2, 3), (3, 0), (2, 4), (4, 5), (5, 3)]
    >>> rooted_cycle_basis(watt, 0, 1)
    [[0, 1, 2, 3, 0], [0, 1, 2, 4, 5, 3, 0]]
    """
    return cycles.basis(rooted_cycles(chain, ground, input))


def degree_lists(chain: Any, ground: Link, input: Link) -> list[list[int]]:
    """The number of pins on each link, round each cycle of the basis.

    >>> degree_lists([(0, 1), (1, 2), (2, 3), (3, 0)], ground=0, input=1)
    [[2, 2, 2, 2, 2]]
    """
    graph = as_linkage(chain, ground, input)
    return [[graph.degree[k] for k in cycle] for cycle in rooted_cycle_basis(graph, ground, input)]
