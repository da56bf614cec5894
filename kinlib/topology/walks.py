"""The independent cycles of a graph that grows edge by edge."""

from __future__ import annotations

from collections.abc import Hashable, Sequence
from contextlib import suppress
from typing import Any, TypeVar

Node = TypeVar("Node", bound=Hashable)


def new_cycles(graph: Any, added: Sequence[tuple[Node, Node]]) -> list[list[Node]]:
    """The cycles that some new edges would close in a networkx graph, which is left without them.

    Each cycle is the shortest way round through one added edge that no earlier cycle
    uses, so the cycles are independent of each other and of those in the graph.
    The bases of networkx cannot be told to leave out the cycles that the graph already has.

    >>> import networkx as nx
    >>> from kinlib.topology.walks import new_cycles
    >>> new_cycles(nx.Graph([(1, 2), (2, 3)]), [(3, 4), (4, 1)])
    [[1, 2, 3, 4]]
    """
    import networkx as nx

    cycles = []
    for a, b in added:
        if a in graph and b in graph:
            with suppress(nx.NetworkXNoPath):
                cycles.append(nx.bidirectional_shortest_path(graph, b, a))
        graph.add_edge(a, b)
    graph.remove_edges_from(added)
    return cycles
