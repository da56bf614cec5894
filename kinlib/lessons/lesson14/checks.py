"""The checks of lesson 14."""

from typing import Any

import numpy as np

from kinlib import topology
from kinlib.arrays import Array
from kinlib.exercises.cases import Edges, random_chain
from kinlib.exercises.checker import Exercise


def _rewired(rng: np.random.Generator, size: int = 8) -> tuple[Edges]:
    """The same with one pin moved, which often makes a part rigid."""
    edges = random_chain(rng, size)[1:]
    pairs = [[a, b] for a in range(size) for b in range(a) if {a, b} not in map(set, edges)]
    return ([*edges, pairs[rng.integers(len(pairs))]],)


def _rigid_case(rng: np.random.Generator) -> tuple[Edges]:
    """Now and then the smallest rigid part has seven links: a hexagon, braced through a hub."""
    if rng.random() > 0.2:
        return _rewired(rng)
    edges = [[0, 1], [0, 2], [0, 3], [1, 4], [4, 2], [2, 5], [5, 3], [3, 6], [6, 1], [6, 7]]
    return (rng.permutation(8)[edges].tolist(),)


def _assortment(ends: Any) -> Array:
    return np.bincount(np.bincount(np.ravel(ends)), minlength=6)[2:5]


def _symmetries(edges: Edges) -> int:
    import networkx as nx

    graph = topology.as_chain(edges)
    return sum(1 for _ in nx.isomorphism.GraphMatcher(graph, graph).isomorphisms_iter())


EXERCISES = {
    "14.1": Exercise(
        "pins_and_loops",
        lambda rng: (2 * int(rng.integers(2, 12)),),
        lambda m: (3 * m // 2 - 2, m // 2 - 1),
        {
            "A tree of m links needs only m - 1 pins, and each pin after that closes a loop.": (
                lambda m: (3 * m // 2 - 2, m // 2 - 2)
            ),
            "Return the pins first.": lambda m: (m // 2 - 1, 3 * m // 2 - 2),
        },
        returns="two numbers, (pins, loops)",
    ),
    "14.2": Exercise(
        "assortment",
        lambda rng: (random_chain(rng),),
        _assortment,
        {
            "Each pin counts for both of its links.": (
                lambda edges: _assortment(np.array(edges)[:, 0])
            ),
            "Those are the links' degrees. Count how many are 2, 3 and 4.": (
                lambda edges: np.bincount(np.ravel(edges))
            ),
        },
        returns="three numbers",
    ),
    "14.4": Exercise(
        "has_rigid_part",
        _rigid_case,
        lambda edges: bool(topology.rigid_subchain(edges)),
        {
            "That finds only triangles. Larger sets can be rigid too.": (
                lambda edges: len(topology.rigid_subchain(edges)) == 3
            ),
            "One link alone has no freedom, and should not count. Start from three.": lambda e: (
                True
            ),
        },
        returns="True or False",
        cases=60,
    ),
    "14.5": Exercise(
        "count_inversions",
        lambda rng: _rewired(rng, 6),
        lambda edges: len(topology.inversions(edges)),
        {
            "That counts the symmetries. Count the sets of links that they exchange.": _symmetries,
            "Links with equally many pins may still be placed differently.": (
                lambda edges: len(set(np.bincount(np.ravel(edges))))
            ),
        },
    ),
}
