"""The checks of lesson 13."""

from fractions import Fraction
from functools import partial, reduce

import numpy as np

from kinlib.arrays import Array
from kinlib.exercises.cases import loop_case, numbers, where
from kinlib.exercises.exercise import Case, Either, Exercise


def _arc(r0: float, r1: float, r2: float, psi: float, theta: float) -> float:
    """By the cosine rule, in the triangle Q, Q', P2 and then in Q', P2, P1'."""
    diagonal = np.arccos(np.cos(r0) * np.cos(r2) + np.sin(r0) * np.sin(r2) * np.cos(psi))
    towards = np.sin(r0) * np.cos(r2) - np.cos(r0) * np.sin(r2) * np.cos(psi)
    corner = theta + np.arctan2(np.sin(r2) * np.sin(psi), towards)
    return np.arccos(np.cos(diagonal) * np.cos(r1) + np.sin(diagonal) * np.sin(r1) * np.cos(corner))


def _product(factors: list[list[int]]) -> Array:
    """Of polynomials, in Python's whole numbers, which cannot overflow."""
    return reduce(np.convolve, [np.array(factor, object) for factor in factors])


def _fences(rng: np.random.Generator) -> Case:
    """Small numbers: odd roots, which may repeat, perhaps a complex pair, and even fences."""
    factors = [[1, -root] for root in rng.choice(np.arange(-7, 8, 2), rng.integers(2, 5)).tolist()]
    factors += [[int(rng.choice([-2, -1, 1, 3]))], [1, 1, 2] if rng.random() < 0.3 else [1]]
    fences = np.sort(rng.choice(np.arange(-8, 9, 2), rng.integers(2, 8), replace=False))
    return _product(factors).astype(int), fences.tolist()


def _close_fences(rng: np.random.Generator, scale: int) -> Case:
    """Three roots, 2 / scale apart, with fractions between them. Floats lose the signs there."""
    middle = int(rng.choice([-3, -2, 2, 3])) * scale
    factors = [[scale, -middle - step] for step in (-2, 0, 2)]
    fences = [Fraction(middle + step, scale) for step in (-scale, -1, 1, scale)]
    return _product([*factors, [1, int(rng.choice([-7, 7]))]]), fences


def _changes(coefficients: Array, fences: list[int]) -> int:
    return int(np.count_nonzero(np.diff(np.polyval(coefficients, fences) > 0)))


def _on_sphere(u: float, v: float) -> Array:
    return np.array([2 * u, 2 * v, 1 - u * u - v * v]) / (1 + u * u + v * v)


def _mixed_roots(rng: np.random.Generator) -> Case:
    """Even roots, one of them sometimes repeated; a pair that is almost real; and two odd ends."""
    real = rng.choice(np.arange(-6, 7, 2), rng.integers(1, 5), replace=False).tolist()
    factors = [[1, -root] for root in real + real[:1] * rng.integers(3)]
    low, high = sorted(rng.choice(np.arange(-7, 8, 2), 2, replace=False).tolist())
    scale, twice = 10**12, 2 * int(rng.integers(low, high)) + 1
    pair = [4 * scale**2, -4 * twice * scale**2, (twice * scale) ** 2 + int(rng.choice([-1, 1]))]
    return _product([*factors, pair, [int(rng.choice([-1, 1]))]]).tolist(), low, high


def _sparse(rng: np.random.Generator) -> Case:
    """Small coefficients, many of them zero, so that a remainder may drop several degrees."""
    whole = [
        int(rng.choice([-2, -1, 1, 3])),
        *rng.choice([0, 0, 0, -3, -1, 1, 5], rng.integers(1, 7)).tolist(),
    ]
    ends = [x for x in range(-4, 5) if np.polyval(whole, x)]
    return whole, *sorted(rng.choice(ends, 2, replace=False).tolist())


def _float_count(whole: list[int], low: int, high: int, zero: float) -> int:
    return sum(
        low < t.real < high and abs(t.imag) <= zero for t in np.roots(np.array(whole, float))
    )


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


def _lost_signs(coefficients: Array, fences: list[int], count: int) -> int:
    """Right for small numbers. Among close roots, rounding may give any count."""
    return count if abs(coefficients[0]) > 1e6 else _changes(coefficients, fences)


EXERCISES = {
    "13.1": Exercise(
        "bar_arc",
        where(lambda rng: loop_case(rng, 2.9), lambda *case: 0.05 < _arc(*case) < 3.1),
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
            "Floats lose the signs where roots are close. Stay with exact numbers.": Either(
                *(partial(_lost_signs, count=count) for count in (1, 0, 2, 3))
            ),
        },
        special=[
            *(partial(_close_fences, scale=10**digits) for digits in (7, 9, 20)),
            ([1, 0, -2], [Fraction(7, 5), Fraction(141, 100), Fraction(3, 2)]),
        ],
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
        special=[(0.0, 0.0), (0.0, -3.0), (0.5, 0.25)],
    ),
    "13.5": Exercise(
        "count_real_roots",
        lambda rng: (_sparse if rng.random() < 0.3 else _mixed_roots)(rng),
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
            "Floats cannot tell whether that close pair is real. Stay with exact numbers.": Either(
                *(partial(_float_count, zero=zero) for zero in (0, 1e-9, 1e-6))
            ),
        },
        special=[
            ([1, 0, -2], 0, 4),
            ([1, 0, -3], -4, 0),  # the middle of the chain is zero at one end
            ([1, 0, -3, 2], -3, 3),
            ([-1, 0, 0, 3, -1], -2, 2),
            ([1, 0, 1], -5, 5),
            ([4 * 10**24, -4 * 10**24, 10**24 + 1], 0, 1),
            ([4 * 10**24, -4 * 10**24, 10**24 - 1], 0, 1),
        ],
    ),
}
