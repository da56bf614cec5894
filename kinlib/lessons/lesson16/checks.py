"""The checks of lesson 16."""

import numpy as np

from kinlib.arrays import Array
from kinlib.exercises.cases import complex_numbers, unordered
from kinlib.exercises.checker import Exercise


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
    return complex_numbers(rng, count, 2 * count + 1), sorted(columns.tolist())


def _cancelled(u: Array, columns: list[int]) -> Array:
    """By cofactors: the weights of the loops, times the loops."""
    minors = [np.linalg.det(np.delete(u[:, columns], k, axis=0)) for k in range(len(u))]
    return (minors * (-1) ** (np.arange(len(u)) + len(u) - 1)) @ u


EXERCISES = {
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
        lambda rng: tuple(complex_numbers(rng, 3)),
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
