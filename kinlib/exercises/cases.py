"""Random linkages for the checks, and the few closed forms that several of them need."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from itertools import product

import numpy as np

from kinlib import topology
from kinlib.arrays import Array
from kinlib.exercises.exercise import Case, Function, Generator

DEGREES_OUT = "Your angle is in degrees. Return radians."
DEGREES_IN = "The angle you are given is already in radians, so it needs no conversion."
OTHER_ASSEMBLY = "This is the right answer for the other assembly. Check the sign that picks it."
STALE = "You used a coefficient left over from the lesson. Compute it from the arguments."
LESSON_POSE = (
    np.exp(2j),
    1.43 * np.exp(0.62316214j),
    1.45 * np.exp(2.67029958j),
    1.29 * np.exp(1j),
)
LESSON_FIVE_BAR = (1.34, 1.0, 1.43, 1.45, 1.29)


def where(draw: Generator, test: Function) -> Generator:
    """A generator of those cases of `draw` that pass a test."""

    def chosen(rng: np.random.Generator) -> Case:
        while not test(*(case := draw(rng))):
            pass
        return case

    return chosen


def spread(low: Sequence[float], high: Sequence[float], digits: int = 2) -> Generator:
    """A generator of short numbers, each between its own bounds."""
    return lambda rng: tuple(rng.uniform(low, high).round(digits).tolist())


def cross(a: complex, b: complex) -> float:
    return (np.conj(a) * b).imag


def dyad(d: complex, a3: float, a4: float, mode: int = -1) -> tuple[complex, complex]:
    """The vectors z3 and z4, of lengths a3 and a4, with z3 - z4 = d."""
    gamma = np.arccos((a3**2 + abs(d) ** 2 - a4**2) / (2 * a3 * abs(d)))
    z3 = a3 * d / abs(d) * np.exp(-1j * mode * gamma)
    return z3, z3 - d


def crank_rocker(rng: np.random.Generator) -> tuple[float, ...]:
    """Lengths a1 to a4 of a four-bar whose crank turns fully."""
    while True:
        a1, a2, a3, a4 = rng.uniform([3, 0.7, 2, 2], [5, 1.8, 5, 5]).round(2).tolist()
        if abs(a3 - a4) + 0.2 < a1 - a2 and a1 + a2 < a3 + a4 - 0.2:
            return a1, a2, a3, a4


def grashof(shortest: int) -> Generator:
    """A generator of Grashof four-bars (a1, a2, a3, a4), in which this entry is the shortest."""
    return where(
        spread([0.5] * 4, [5] * 4),
        lambda *a: a[shortest] == min(a) and 2 * (min(a) + max(a)) < sum(a) - 0.2,
    )


def five_bar_lengths(rng: np.random.Generator) -> tuple[float, ...]:
    """Lengths that close a loop, and are not on a border, where some of them balance the rest."""
    signs = np.array([*product((1, -1), repeat=5), (0, 0, 1, -1, 0)])
    while True:
        lengths = rng.uniform(0.4, 3, 5).round(3)
        if 2 * lengths.max() < lengths.sum() and np.abs(signs @ lengths).min() > 1e-4:
            return tuple(lengths.tolist())


def five_bar_vectors(rng: np.random.Generator) -> tuple[complex, ...]:
    """The vectors z2 to z5 of a five-bar in any pose where no two neighbours are in line."""
    while True:
        angles = rng.uniform(-np.pi, np.pi, 4)
        if np.abs(np.sin(np.diff(angles))).min() > 0.3:
            return tuple((rng.uniform(0.8, 1.6, 4) * np.exp(1j * angles)).round(2).tolist())


def pen_case(rng: np.random.Generator) -> tuple[complex, ...]:
    """The same, and a vector w that is fixed in link 4."""
    return (*five_bar_vectors(rng), complex(*numbers(rng, 2)))


def five_bar_vcvs(z2: complex, z3: complex, z4: complex, z5: complex) -> tuple[Array, Array]:
    nu3 = np.array([cross(z4, z2), -cross(z4, z5)]) / cross(z3, z4)
    nu4 = np.array([cross(z3, z2), -cross(z3, z5)]) / cross(z3, z4)
    return nu3, nu4


def real_matrix(vcv: Array) -> Array:
    """A point's VCV as the 2-by-f matrix that maps input rates to (vx, vy)."""
    return np.array([vcv.real, vcv.imag])


def symmetric(rng: np.random.Generator, size: int) -> Array:
    half = rng.uniform(-1, 1, (size, size))
    return (half + half.T).round(2)


def positive_definite(rng: np.random.Generator, size: int) -> Array:
    root = rng.uniform(-1, 1, (size, size))
    return (root @ root.T + 0.5 * np.eye(size)).round(2)


def numbers(rng: np.random.Generator, *shape: int) -> Array:
    """Short random numbers, none of them zero."""
    return (rng.uniform(0.2, 2, shape) * rng.choice([-1, 1], shape)).round(1)


def unordered(values: Sequence[complex]) -> Array:
    """Numbers that do not depend on the order of the list."""
    return np.poly(np.ravel(values))


def loop_case(rng: np.random.Generator, longest: float) -> tuple[float, ...]:
    return (*rng.uniform(0.3, longest, 3).round(2), *rng.uniform(-6, 6, 2).round(2))


def invertible(rng: np.random.Generator, size: int) -> Array:
    while np.linalg.cond(matrix := numbers(rng, size, size)) > 30:
        pass
    return matrix


def limb_with(rng: np.random.Generator, rows: list[int]) -> Array:
    """A limb's Jacobian, in which these rows are well conditioned."""
    jacobian = numbers(rng, 6, len(rows))
    jacobian[rows] = invertible(rng, len(rows))
    return jacobian


def limb_case(rng: np.random.Generator) -> tuple[Array, list[int], Array]:
    rows = rng.permutation(6)[: rng.integers(2, 7)].tolist()
    return limb_with(rng, rows), rows, numbers(rng, len(rows))


Edges = list[list[int]]


def shuffled(rng: np.random.Generator, edges: Sequence[Sequence[int]]) -> Edges:
    """The same graph, with its links, its pins and the two ends of each in any order."""
    renumbered = rng.permutation(np.max(edges) + 1)[np.array(edges)]
    return rng.permuted(rng.permutation(renumbered), axis=1).tolist()


def random_chain(rng: np.random.Generator, size: int | None = None) -> Edges:
    """A chain of one freedom with no rigid part. Unless a size is given, it has 6 or 8 links."""
    size = size or int(rng.choice([6, 8, 8, 8]))
    if size <= 8:
        chains = topology.chains(size)
        return shuffled(rng, list(chains[rng.integers(len(chains))].edges))
    while True:  # to add a dyad is far quicker than to list every ten-bar
        a, b = rng.permutation(size - 2)[:2]
        edges = [*random_chain(rng, size - 2), [a, size - 2], [size - 2, size - 1], [size - 1, b]]
        if not topology.rigid_subchain(edges):
            return shuffled(rng, edges)


def linkage_case(rng: np.random.Generator, size: int | None = None) -> tuple[Edges, int, int]:
    edges = random_chain(rng, size)
    ground, driven = edges[rng.integers(len(edges))]
    return edges, ground, driven


def complex_numbers(rng: np.random.Generator, *shape: int) -> Array:
    return numbers(rng, *shape) + 1j * numbers(rng, *shape)


def on_link4(*z: complex, turning: int = 1) -> Array:
    """The VCV of the point A4 + w of link 4; the arguments are z2, z3, z4, z5 and w."""
    return 1j * (np.array([0, z[3]]) + five_bar_vcvs(*z[:4])[turning] * z[4])


def tip_case(rng: np.random.Generator) -> tuple[Array, complex]:
    """The VCV of a five-bar's tip, and a velocity for it."""
    z = five_bar_vectors(rng)
    return on_link4(*z, z[2]).round(2), complex(*rng.uniform(-2, 2, 2).round(1))


Field = Callable[[Array], Array]
