"""The checks of lesson 14."""

from functools import partial
from itertools import combinations
from typing import Any

import numpy as np

from kinlib import topology
from kinlib.arrays import Array
from kinlib.exercises.cases import Edges, random_chain, shuffled
from kinlib.exercises.exercise import Case, Either, Exercise, Generator

WATT = [[0, 1], [1, 2], [2, 3], [3, 0], [2, 4], [4, 5], [5, 3]]
STEPHENSON = [[0, 1], [1, 2], [2, 3], [3, 0], [0, 4], [4, 5], [5, 2]]
QUINARY = [*WATT, [3, 6], [6, 7], [7, 0], [3, 8], [8, 9], [9, 4]]  # link 3 has five pins
# Some links of these have neighbours of the same degrees, and yet no symmetry exchanges them.
DECEPTIVE = [
    [[0, 1], [0, 3], [0, 4], [1, 2], [1, 5], [2, 3], [3, 4]],
    [[0, 1], [0, 5], [1, 2], [2, 3], [2, 4], [2, 5], [3, 4], [4, 5]],
]


def _ring(size: int) -> Edges:
    return [[k, (k + 1) % size] for k in range(size)]


def _renumbered(*graphs: Edges) -> list[Generator]:
    return [lambda rng, edges=edges: (shuffled(rng, edges),) for edges in graphs]  # type: ignore[misc]


def _chain(rng: np.random.Generator, size: int | None = None) -> Case:
    return (random_chain(rng, size),)


def _rewired(rng: np.random.Generator) -> Case:
    """A chain with one pin moved, which often makes a part rigid."""
    edges = random_chain(rng)[1:]
    pairs = [p for p in combinations(range(np.max(edges) + 1), 2) if set(p) not in map(set, edges)]
    return (shuffled(rng, [*edges, pairs[rng.integers(len(pairs))]]),)


def _braced(rng: np.random.Generator, size: int) -> Case:
    """The smallest rigid part has this odd number of links, and one more link dangles from it."""
    while True:
        a, b = rng.permutation(size - 1)[:2]
        edges = [*random_chain(rng, size - 1), [a, size - 1], [b, size - 1], [a, size]]
        if len(topology.rigid_subchain(edges)) == size:
            return (shuffled(rng, edges),)


def _has_count(edges: Edges, most: int, sizes: range) -> bool:
    """Whether Gruebler's count is `most` or less, for some set of links of one of these sizes."""
    subsets = (set(s) for size in sizes for s in combinations(range(np.max(edges) + 1), size))
    return any(3 * len(s) - 3 - 2 * sum(map(s.issuperset, edges)) <= most for s in subsets)


def _six_links(rng: np.random.Generator) -> Case:
    """A tree, and one to four more pins."""
    tree = [(int(rng.integers(k)), k) for k in range(1, 6)]
    others = rng.permutation([pair for pair in combinations(range(6), 2) if pair not in tree])
    return (shuffled(rng, [*tree, *others[: rng.integers(1, 5)]]),)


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
        special=[(4,), (6,)],
        parts=("the pins", "the loops"),
    ),
    "14.2": Exercise(
        "assortment",
        _chain,
        _assortment,
        {
            "Each pin counts for both of its links.": (
                lambda edges: _assortment(np.array(edges)[:, 0])
            ),
            "Those are the links' degrees. Count how many are 2, 3 and 4.": (
                lambda edges: np.bincount(np.ravel(edges))
            ),
            "A link with five pins is not quaternary.": (
                lambda edges: np.bincount(np.bincount(np.ravel(edges)).clip(max=4), minlength=5)[2:]
            ),
        },
        returns="three numbers",
        special=_renumbered(_ring(4), WATT, QUINARY),
        parts=("the binary links", "the ternary links", "the quaternary links"),
    ),
    "14.4": Exercise(
        "has_rigid_part",
        _rewired,
        lambda edges: bool(topology.rigid_subchain(edges)),
        {
            "That finds only triangles. Larger sets can be rigid too.": (
                lambda edges: len(topology.rigid_subchain(edges)) == 3
            ),
            "A set with one degree of freedom can still move. Its count must be below 1.": (
                lambda edges: _has_count(edges, 1, range(3, 11))
            ),
            "Every chain comes out rigid. A set is rigid only if its count is below 1, and only "
            "sets of three or more links should be tried.": lambda edges: True,
            "A set whose count is exactly 0 is rigid too.": (
                lambda edges: _has_count(edges, -1, range(3, 11))
            ),
            "Try large sets too. The smallest rigid part may lack only one link.": Either(
                *(partial(_has_count, most=0, sizes=range(3, end)) for end in (6, 8))
            ),
        },
        returns="True or False",
        cases=60,
        special=[
            *_renumbered(_ring(4), _ring(5), WATT, STEPHENSON, QUINARY),
            ([[0, 1], [1, 2], [2, 3], [3, 1]],),
            *(partial(_braced, size=size) for size in (5, 7, 7, 9)),
        ],
    ),
    "14.5": Exercise(
        "count_inversions",
        _six_links,
        lambda edges: len(topology.inversions(edges)),
        {
            "That counts the symmetries. Count the sets of links that they exchange.": _symmetries,
            "Links with equally many pins may still be placed differently.": (
                lambda edges: len(set(np.bincount(np.ravel(edges))))
            ),
        },
        special=_renumbered(WATT, STEPHENSON, _ring(6), *DECEPTIVE),
    ),
}
