"""The distinct roots of a polynomial with whole coefficients, to any number of digits."""

from __future__ import annotations

from typing import Any

import mpmath
import sympy as sp
from numpy import roots as rough_roots


def real_roots(polynomial: sp.Poly, digits: int) -> list[Any]:
    """The real roots in order. Each is first fenced in exactly, so none can be missed.

    >>> import mpmath, sympy as sp
    >>> from kinlib.elimination.roots import real_roots
    >>> [mpmath.nstr(x, 25) for x in real_roots(sp.Poly(sp.Symbol("x") ** 2 - 2), 30)]
    ['-1.414213562373095048801689', '1.414213562373095048801689']
    """
    simple = polynomial.sqf_part()
    # Without `fast`, sympy walks out to a huge root in small steps, and never arrives.
    with mpmath.workdps(3 * digits):  # close roots make the polynomial's terms cancel
        return [_refine(simple, a, b, digits) for (a, b), _ in simple.intervals(fast=True)]


def complex_roots(polynomial: sp.Poly, digits: int) -> list[Any]:
    """The roots that are not real, in order of their real parts."""
    simple = polynomial.sqf_part()
    whole = [int(c) for c in simple.all_coeffs()]
    starts = rough_roots([c / max(map(abs, whole)) for c in whole]) * (1 + 1e-6j)
    with mpmath.workdps(digits):
        roots = mpmath.polyroots(whole, 3000, extraprec=16 * digits, roots_init=list(starts))
    roots = sorted(roots, key=lambda t: abs(t.imag))[len(simple.intervals(fast=True)) :]
    return sorted(roots, key=lambda t: (float(t.real), t.imag))


def _refine(polynomial: sp.Poly, start: sp.Rational, end: sp.Rational, digits: int) -> Any:
    """Newton's method, which halves the interval instead whenever a step would leave it.

    mpmath's Newton method can leave the interval, and sympy's `refine_root` works in fractions,
    which is far slower.
    """
    whole = [mpmath.mpf(int(c)) for c in polynomial.all_coeffs()]
    low, high = (mpmath.mpf(x.p) / x.q for x in (start, end))
    falling = (polynomial.eval(start) or polynomial.diff().eval(start)) > 0
    x, step = (low + high) / 2, high - low
    while abs(step) > abs(x) * mpmath.mpf(10) ** -digits:
        value, slope = mpmath.polyval(whole, x, derivative=True)
        if not value:
            break
        low, high = (x, high) if (value > 0) == falling else (low, x)
        newton = x - value / slope if slope else low
        quick = low < newton < high and abs(newton - x) < abs(step) / 2
        step = (newton if quick else (low + high) / 2) - x
        x += step
    return x
