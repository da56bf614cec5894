"""Random linkages for the checks, and the few closed forms that several of them need."""

from __future__ import annotations

from collections.abc import Callable, Sequence

import numpy as np

from kinlib import topology
from kinlib.arrays import Array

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


def five_bar_vectors(rng: np.random.Generator) -> tuple[complex, ...]:
    """The vectors z2 to z5 of a five-bar in a regular pose."""
    angles = rng.uniform([1.5, 0.3, 2.0, 0.5], [2.4, 1.1, 2.8, 1.4])
    return tuple((rng.uniform(0.8, 1.6, 4) * np.exp(1j * angles)).round(2).tolist())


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
    return (*rng.uniform(0.3, longest, 3).round(2), *rng.uniform(-3, 3, 2).round(2))


def random_limb(rng: np.random.Generator) -> tuple[Array, list[int]]:
    """A limb's Jacobian, and rows that leave it well conditioned."""
    f = int(rng.integers(3, 6))
    while True:
        jacobian, rows = numbers(rng, 6, f), sorted(rng.permutation(6)[:f].tolist())
        if np.linalg.cond(jacobian[rows]) < 50:
            return jacobian, rows


def limb_case(rng: np.random.Generator) -> tuple[Array, list[int], Array]:
    jacobian, rows = random_limb(rng)
    return jacobian, rows, numbers(rng, len(rows))


Edges = list[list[int]]


def random_chain(rng: np.random.Generator, size: int = 8) -> Edges:
    """A chain of the atlas, renumbered."""
    chains, number = topology.chains(size), rng.permutation(size)
    return number[np.array(chains[rng.integers(len(chains))].edges)].tolist()


def linkage_case(rng: np.random.Generator) -> tuple[Edges, int, int]:
    edges = random_chain(rng)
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
