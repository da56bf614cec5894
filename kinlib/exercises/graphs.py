"""The checks of lessons 14, 15 and 16."""

from itertools import pairwise
from typing import Any

import numpy as np

from kinlib import topology
from kinlib.exercises.checker import Exercise
from kinlib.exercises.fourloops import unordered
from kinlib.exercises.screws import numbers
from kinlib.planar.arrays import Array
from kinlib.topology.naming import lines

Edges = list[list[int]]


def _chain(rng: np.random.Generator, size: int = 8) -> Edges:
    """A chain of the atlas, renumbered."""
    chains, number = topology.chains(size), rng.permutation(size)
    return number[np.array(chains[rng.integers(len(chains))].edges)].tolist()


def _rewired(rng: np.random.Generator, size: int = 8) -> tuple[Edges]:
    """The same with one pin moved, which often makes a part rigid."""
    edges = _chain(rng, size)[1:]
    pairs = [[a, b] for a in range(size) for b in range(a) if {a, b} not in map(set, edges)]
    return ([*edges, pairs[rng.integers(len(pairs))]],)


def _rigid_case(rng: np.random.Generator) -> tuple[Edges]:
    """Now and then the smallest rigid part has seven links: a hexagon, braced through a hub."""
    if rng.random() > 0.2:
        return _rewired(rng)
    edges = [[0, 1], [0, 2], [0, 3], [1, 4], [4, 2], [2, 5], [5, 3], [3, 6], [6, 1], [6, 7]]
    return (rng.permutation(8)[edges].tolist(),)


def _linkage(rng: np.random.Generator) -> tuple[Edges, int, int]:
    edges = _chain(rng)
    ground, driven = edges[rng.integers(len(edges))]
    return edges, ground, driven


def _assortment(ends: Any) -> Array:
    return np.bincount(np.bincount(np.ravel(ends)), minlength=6)[2:5]


def _symmetries(edges: Edges) -> int:
    import networkx as nx

    graph = topology.as_chain(edges)
    return sum(1 for _ in nx.isomorphism.GraphMatcher(graph, graph).isomorphisms_iter())


def _names(cycle: list[int], before: int = -2) -> list[str]:
    found = [(cycle[before], *cycle[:2]), *list(lines(cycle))[1:]]
    return [f"L{a}t{b}t{c}" for a, b, c in found]


def _letters(names: list[str]) -> list[int]:
    return [ord(letter) for letter in " ".join(names)]


def _two_cycles(rng: np.random.Generator) -> tuple[list[int], list[list[int]]]:
    """A cycle, and some others, one of which is run backwards."""
    cycles = topology.rooted_cycles(*_linkage(rng))
    return cycles[-1], [cycles[0], cycles[-2][::-1]]


def _new_pins(cycle: list[int], chosen: list[list[int]], kind: Any = frozenset) -> int:
    return len({kind(p) for p in pairwise(cycle)} - {kind(p) for c in chosen for p in pairwise(c)})


def _complex(rng: np.random.Generator, *shape: int) -> Array:
    return numbers(rng, *shape) + 1j * numbers(rng, *shape)


def _four_pins(rng: np.random.Generator) -> tuple[Array]:
    while len(np.unique(pins := _complex(rng, 4))) < 4:  # two at one place would make no line
        pass
    return (pins,)


def _spectrum(rng: np.random.Generator) -> tuple[Array]:
    inside = rng.uniform(0.5, 0.99, rng.integers(3)) * np.exp(1j * rng.uniform(-3, 3))
    on = np.exp(1j * rng.uniform(-3, 3, 2 * rng.integers(1, 4))) * (1 + 1e-12)
    inside = np.abs(inside) + 0j if rng.random() < 0.4 else inside  # real, and yet no assembly
    return (rng.permutation(np.concatenate([on, inside, 1 / inside.conj()])),)


def _dyad_turns(u0: complex, u1: complex, u2: complex) -> Array:
    """From |u0 + u2 x| = |u1|, with the conjugate of x written as 1/x."""
    return np.roots(
        [u2 * np.conj(u0), abs(u0) ** 2 + abs(u2) ** 2 - abs(u1) ** 2, u0 * np.conj(u2)]
    )


def _round_a_circuit(rng: np.random.Generator) -> tuple[Array]:
    phase = 2 * np.pi * np.arange(9) / 9 * rng.integers(1, 3) + rng.uniform(0, 7)
    return ((np.sin(phase) + rng.choice([0.105, 1.5])).round(2) + 0.001,)


def _changes(values: Array) -> int:
    return int(np.sum(values * np.roll(values, 1) < 0))


def _cancelling(rng: np.random.Generator) -> tuple[Array, list[int]]:
    count = int(rng.integers(2, 5))
    columns = 1 + rng.choice(2 * count, count - 1, replace=False)
    return _complex(rng, count, 2 * count + 1), sorted(columns.tolist())


def _cancelled(u: Array, columns: list[int]) -> Array:
    """By cofactors: the weights of the loops, times the loops."""
    minors = [np.linalg.det(np.delete(u[:, columns], k, axis=0)) for k in range(len(u))]
    return (minors * (-1) ** (np.arange(len(u)) + len(u) - 1)) @ u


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
        lambda rng: (_chain(rng),),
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
    "15.1": Exercise(
        "length_names",
        lambda rng: (topology.rooted_cycles(*_linkage(rng))[-1],),
        _names,
        {
            "The ground is listed twice, so the link before it is the last but one.": (
                lambda cycle: _names(cycle, -1)
            ),
            "The first name should be the line across the ground.": lambda cycle: _names(cycle)[1:],
        },
        returns='a list of names, such as "L7t5t2"',
        observe=_letters,
    ),
    "15.2": Exercise(
        "new_pins",
        _two_cycles,
        _new_pins,
        {
            "A pin is the same pin in either direction.": (
                lambda cycle, chosen: _new_pins(cycle, chosen, tuple)
            ),
            "Count new pins, not new links.": (
                lambda cycle, chosen: len(set(cycle).difference(*chosen))
            ),
        },
    ),
    "15.4": Exercise(
        "fixed_angle",
        _four_pins,
        lambda z: np.angle(z[3] - z[2]) - np.angle(z[1] - z[0]),
        {
            "That is out by a half turn. Each line runs from its first pin to its second.": (
                lambda z: np.angle(z[3] - z[2]) - np.angle(z[0] - z[1])
            ),
            "The angle runs from the earlier line to the new one.": (
                lambda z: np.angle(z[1] - z[0]) - np.angle(z[3] - z[2])
            ),
        },
        is_angle=True,
    ),
    "15.5": Exercise(
        "group_sizes",
        _linkage,
        lambda *linkage: [len(group) for group in topology.assur_groups(*linkage)],
        {
            "That is only the first group. Go on until every link is placed.": (
                lambda *linkage: [len(topology.assur_groups(*linkage)[0])]
            ),
            "Not every group is a dyad.": lambda *_: [2, 2, 2],
            "All six links are rigid together. Look for the smallest set first.": lambda *_: [6],
        },
        returns="a list of numbers",
        observe=lambda sizes: [list(sizes).count(size) for size in range(9)],
    ),
    "16.1": Exercise(
        "count_assemblies",
        _spectrum,
        lambda values: np.sum(np.abs(np.abs(values) - 1) < 1e-6),
        {
            "A real angle puts its turn on the unit circle, not on the real axis.": (
                lambda values: np.sum(np.abs(values.imag) < 1e-6)
            ),
            "Rounding keeps a size from being exactly 1. Allow a small error.": (
                lambda values: np.sum(np.abs(values) == 1)
            ),
            "Those inside the circle are no assemblies either. Take the size of the difference.": (
                lambda values: np.sum(np.abs(values) - 1 < 1e-6)
            ),
        },
    ),
    "16.2": Exercise(
        "dyad_turns",
        lambda rng: tuple(_complex(rng, 3)),
        _dyad_turns,
        {
            "(P + λQ) t = 0 is P t = λ (-Q) t. Pass -Q.": lambda *u: -_dyad_turns(*u),
            "Those are the other link's turns. Hide the one that multiplies u2.": (
                lambda *u: _dyad_turns(u[0], u[2], u[1])
            ),
        },
        returns="two complex numbers, in either order",
        observe=unordered,
    ),
    "16.4": Exercise(
        "count_branches",
        _round_a_circuit,
        lambda values: max(1, _changes(values)),
        {
            "With no singular pose there is still one branch.": _changes,
            "The circuit is closed, so the last stretch and the first may be one branch.": (
                lambda values: 1 + np.count_nonzero(np.diff(np.sign(values)))
            ),
        },
    ),
    "16.5": Exercise(
        "cancel",
        _cancelling,
        _cancelled,
        {
            "The sign is wrong for an even number of loops. Put the odd column last.": (
                lambda u, columns: _cancelled(u, columns) * (-1) ** len(columns)
            )
        },
        returns="one complex number for each column of u",
    ),
}
