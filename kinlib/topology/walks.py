"""The independent cycles of a graph that grows edge by edge."""

from collections.abc import Hashable, Iterable
from typing import TypeVar

Node = TypeVar("Node", bound=Hashable)


def new_cycles(
    known: Iterable[tuple[Node, Node]], added: Iterable[tuple[Node, Node]]
) -> list[list[Node]]:
    """The cycles that the `added` edges close in the graph of `known` edges.

    Each cycle is the shortest way round through one added edge that no earlier cycle
    uses, so the cycles are independent of each other and of those in `known`.

    >>> new_cycles([(1, 2), (2, 3)], [(3, 4), (4, 1)])
    [[1, 2, 3, 4]]
    """
    import networkx as nx

    graph = nx.Graph()
    graph.add_edges_from(known)
    cycles = []
    for a, b in added:
        if a in graph and b in graph and nx.has_path(graph, b, a):
            cycles.append(nx.shortest_path(graph, b, a))
        graph.add_edge(a, b)
    return cycles


def routes(edges: Iterable[tuple[Node, Node]], root: Node) -> dict[Node, list[Node]]:
    """A shortest route from `root` to every node that is connected to it.

    >>> routes([(1, 2), (2, 3), (4, 5)], 1)
    {1: [1], 2: [1, 2], 3: [1, 2, 3]}
    """
    import networkx as nx

    graph = nx.Graph()
    graph.add_node(root)
    graph.add_edges_from(edges)
    return dict(nx.single_source_shortest_path(graph, root))
