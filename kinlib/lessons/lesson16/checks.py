"""The checks of lesson 16."""

from functools import partial

import numpy as np

from kinlib.arrays import Array
from kinlib.exercises.cases import complex_numbers, where
from kinlib.exercises.exercise import Case, Either, Exercise


def _spectrum(rng: np.random.Generator, pairs: int | None = None, gap: float = 0.5) -> Case:
    """Pairs of turns on the unit circle, and pairs that are up to `gap` inside and outside it."""
    count = 2 * (rng.integers(1, 4) if pairs is None else pairs)
    on = np.exp(1j * rng.uniform(-3, 3, count)) * (1 + 1e-12 * rng.choice([-1, 1], count))
    inside = 1 - gap * rng.uniform(0.5, 1, rng.integers(pairs is not None, 3)) + 0j
    if rng.random() < 0.6:  # otherwise they are real, and yet no assembly
        inside *= np.exp(1j * rng.uniform(-3, 3, len(inside)))
    return (rng.permutation(np.concatenate([on, inside, 1 / inside.conj()])),)


def _dyad_turns(u0: complex, u1: complex, u2: complex) -> Array:
    """From |u0 + u2 x| = |u1|, with the conjugate of x written as 1/x."""
    return np.roots(
        [u2 * np.conj(u0), abs(u0) ** 2 + abs(u2) ** 2 - abs(u1) ** 2, u0 * np.conj(u2)]
    )


def _round_a_circuit(rng: np.random.Generator) -> Case:
    """Determinants of any size, which keep either sign or change it up to six times."""
    count = rng.integers(7, 15)
    phase = 2 * np.pi * np.arange(count) / count * rng.integers(1, 4) + rng.uniform(0, 7)
    values = (np.sin(phase) + rng.choice([-1.5, -0.3, 0, 0.3, 1.5])).round(2) + 0.001
    return (values * rng.choice([1e-9, 1, 1, 100]),)


def _changes(values: Array) -> int:
    return int(np.sum(values * np.roll(values, 1) < 0))


def _cancelling(rng: np.random.Generator, count: int = 0) -> Case:
    count = count or int(rng.integers(2, 6))
    width = count + int(rng.integers(1, count + 2))
    return complex_numbers(rng, count, width), rng.permutation(width)[: count - 1].tolist()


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
            "Your allowance is too wide. A complex pair may lie close to the circle.": Either(
                *(
                    lambda values, error=error: np.sum(np.abs(np.abs(values) - 1) < error)
                    for error in (0.01, 0.3)
                )
            ),
        },
        special=[
            partial(_spectrum, pairs=0),
            partial(_spectrum, pairs=3),
            partial(_spectrum, pairs=1, gap=4e-4),
        ],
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
        free="order",
        special=[(-3 - 1j, 1 + 2j, 2 - 1j), (5 + 1j, 1 + 0j, 1j)],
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
            "The last pose is followed by the first. Look for a change of sign there too.": (
                lambda values: max(1, np.count_nonzero(np.diff(np.sign(values))))
            ),
            "A ring that is cut in n places falls into n pieces, not n + 1.": (
                lambda values: _changes(values) + 1
            ),
        },
        special=[
            (np.array(values, float),)
            for values in [
                (1, 2, -1, -2),
                (1, -1, -2, 3),
                (-1, -2, -1),
                (2, 1, 3),
                (1e-9, -2e-9) * 3,
            ]
        ],
    ),
    "16.5": Exercise(
        "cancel",
        _cancelling,
        _cancelled,
        {
            "The sign is wrong for an even number of loops. Put the odd column last.": (
                lambda u, columns: _cancelled(u, columns) * (-1) ** len(columns)
            ),
            "Keep the columns in the order in which they are listed. It decides the sign.": (
                lambda u, columns: _cancelled(u, sorted(columns))
            ),
            "Return an entry for every column, with the zeros too.": (
                lambda u, columns: np.delete(_cancelled(u, columns), columns)
            ),
        },
        returns="one complex number for each column of u",
        special=[
            partial(_cancelling, count=2),
            where(partial(_cancelling, count=3), lambda u, columns: columns[0] > columns[1]),
        ],
    ),
}
