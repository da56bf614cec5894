"""The checks of lesson 13."""

import numpy as np

from kinlib.arrays import Array
from kinlib.exercises.cases import loop_case, numbers
from kinlib.exercises.checker import Exercise


def _arc(r0: float, r1: float, r2: float, psi: float, theta: float) -> float:
    """By the cosine rule, in the triangle Q, Q', P2 and then in Q', P2, P1'."""
    diagonal = np.arccos(np.cos(r0) * np.cos(r2) + np.sin(r0) * np.sin(r2) * np.cos(psi))
    towards = np.sin(r0) * np.cos(r2) - np.cos(r0) * np.sin(r2) * np.cos(psi)
    corner = theta + np.arctan2(np.sin(r2) * np.sin(psi), towards)
    return np.arccos(np.cos(diagonal) * np.cos(r1) + np.sin(diagonal) * np.sin(r1) * np.cos(corner))


def _fences(rng: np.random.Generator) -> tuple[Array, list[int]]:
    roots = rng.choice(np.arange(-7, 8, 2), 4, replace=False)
    fences = np.sort(rng.choice(np.arange(-8, 9, 2), 5, replace=False))
    return np.poly(roots).astype(int), fences.tolist()


def _changes(coefficients: Array, fences: list[int]) -> int:
    return int(np.count_nonzero(np.diff(np.sign(np.polyval(coefficients, fences)))))


def _on_sphere(u: float, v: float) -> Array:
    return np.array([2 * u, 2 * v, 1 - u * u - v * v]) / (1 + u * u + v * v)


def _mixed_roots(rng: np.random.Generator) -> tuple[list[int], int, int]:
    """Even roots, one of them sometimes repeated; a pair that is almost real; and two odd ends."""
    real = rng.choice(np.arange(-6, 7, 2), rng.integers(1, 5), replace=False).tolist()
    polynomial, scale = np.array([1], object), 10**12
    for root in real + real[: rng.integers(2)]:
        polynomial = np.convolve(polynomial, np.array([1, -root], object))
    pair = np.array([4 * scale**2, -4 * scale**2, scale**2 + int(rng.choice([-1, 1]))], object)
    low, high = 2 * int(rng.integers(-4, 0)) + 1, 2 * int(rng.integers(0, 4)) + 1
    return np.convolve(polynomial, pair).tolist(), low, high


def _flat_at_an_end(rng: np.random.Generator) -> tuple[list[int], int, int]:
    """A parabola whose vertex is at one end, so that the middle of Sturm's chain is zero there."""
    vertex, depth = int(rng.integers(-3, 4)), int(rng.choice([2, 3, 5, 7]))
    low, high = sorted([vertex, vertex + int(rng.choice([-4, 4]))])
    return [1, -2 * vertex, vertex**2 - depth], low, high


def _lost_changes(coefficients: list[int], low: int, high: int, zero_differs: bool) -> int:
    """Sturm's count, with zeros wrongly kept: as unlike both neighbours, or as like both."""
    import sympy as sp

    p = sp.Poly(coefficients, sp.Symbol("t"))
    signs = np.array([[sp.sign(q(end)) for end in (low, high)] for q in p.sturm()], int)
    changes = signs[:-1] != signs[1:] if zero_differs else signs[:-1] * signs[1:] < 0
    return int(changes[:, 0].sum() - changes[:, 1].sum())


def _real_count(coefficients: list[int], low: int, high: int, repeats: bool = False) -> int:
    import sympy as sp

    fences = sp.Poly(coefficients, sp.Symbol("t")).intervals(inf=low, sup=high)
    return sum(times if repeats else 1 for _, times in fences)


EXERCISES = {
    "13.1": Exercise(
        "bar_arc",
        lambda rng: loop_case(rng, 1.4),
        _arc,
        {
            "That is the cosine of the arc.": lambda *case: np.cos(_arc(*case)),
            "That is the straight chord. Return the arc.": lambda *case: (
                2 * np.sin(_arc(*case) / 2)
            ),
            "The next angle starts from the direction back to Q, which brings two minus signs.": (
                lambda *c: _arc(c[0], c[1], c[2], c[3], c[4] + np.pi)
            ),
            "The term in the two sines has the wrong sign.": (
                lambda *c: _arc(c[0], c[1], c[2], c[3], -c[4])
            ),
        },
    ),
    "13.2": Exercise(
        "roots_proved",
        _fences,
        _changes,
        {
            "Count the changes of sign between neighbours, not the negative values.": (
                lambda coefficients, fences: np.sum(np.polyval(coefficients, fences) < 0)
            ),
            "The coefficients come highest power first.": (
                lambda coefficients, fences: _changes(coefficients[::-1], fences)
            ),
        },
    ),
    "13.4": Exercise(
        "on_sphere",
        lambda rng: tuple(numbers(rng, 2)),
        _on_sphere,
        {
            "That is the mirror image. (0, 0) should go to the top of the sphere.": (
                lambda u, v: _on_sphere(u, v) * [1, 1, -1]
            ),
            "The direction is right. Divide by 1 + u² + v² to land on the sphere.": (
                lambda u, v: _on_sphere(u, v) * (1 + u * u + v * v)
            ),
        },
        returns="three numbers",
    ),
    "13.5": Exercise(
        "count_real_roots",
        lambda rng: (_flat_at_an_end if rng.random() < 1 / 3 else _mixed_roots)(rng),
        _real_count,
        {
            "From − through 0 to + is one change of sign, not two. Drop the zeros first.": (
                lambda whole, low, high: _lost_changes(whole, low, high, zero_differs=True)
            ),
            "A zero in the chain has hidden a change of sign. Drop the zeros first.": (
                lambda whole, low, high: _lost_changes(whole, low, high, zero_differs=False)
            ),
            "A repeated root should count once.": (
                lambda whole, low, high: _real_count(whole, low, high, True)
            ),
            "That counts the roots on the whole line. Take the signs at low and at high.": (
                lambda whole, low, high: _real_count(whole, -9, 9)
            ),
            "Floats cannot tell whether that close pair is real. Stay with exact numbers.": (
                lambda whole, low, high: sum(
                    low < t.real < high and not t.imag for t in np.roots(np.array(whole, float))
                )
            ),
        },
    ),
}
