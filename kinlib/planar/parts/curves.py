"""Profiles as smooth curves with three derivatives, an arc length and a tangent angle."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

import numpy as np
from numpy.lib.mixins import NDArrayOperatorsMixin

from kinlib.arrays import Array, wrap
from kinlib.errors import KinlibError

ORDERS = np.arange(4)[:, None]


@dataclass(frozen=True, eq=False)
class Curve:
    """A curve c(t) in the drawn pose. A closed one repeats, and runs counter-clockwise."""

    formula: Callable[[Array], Array]  # c and its first three derivatives, shape (4, n)
    knots: Array  # values of t from end to end, close enough for the curve to be simple between
    closed: bool = False
    shape: str = "curve"  # "circle" and "line" look the same from every one of their points

    @cached_property
    def period(self) -> float:
        return float(self.knots[-1] - self.knots[0])

    def jet(self, t: Array) -> Array:
        """c, c', c'' and c''' at each t."""
        return self.formula(self._laps(t)[1])

    def arc(self, t: Array, jet: Array | None = None) -> Array:
        """The length of curve from t = 0, and its first two derivatives.

        Here and below, a caller that has the `jet` at t already can hand it in.
        """
        _, d1, d2, _ = self.jet(t) if jet is None else jet
        speed = np.abs(d1)
        length = speed * t if self.shape != "curve" else self._length(t) - self._start[0]
        return np.array([length, speed, (d2 * d1.conj()).real / speed])

    def turning(self, t: Array, jet: Array | None = None) -> Array:
        """The angle that the tangent has turned since t = 0, and its first two derivatives."""
        jet = self.jet(t) if jet is None else jet
        second, third = jet[2:] * (1 / jet[1])
        rate = second.imag
        angle = rate * t if self.shape != "curve" else self._heading(t, jet[1]) - self._start[1]
        return np.array([angle, rate, third.imag - 2 * second.real * rate])

    def offset(self, t: Array, jet: Array | None = None) -> Array:
        """The vector from c(0) to c(t), and its first two derivatives."""
        offset = (self.jet(t) if jet is None else jet)[:3].copy()
        offset[0] -= self.origin
        return offset

    @cached_property
    def origin(self) -> complex:
        return complex(self.jet(np.zeros(1))[0, 0])

    def rebased(self, start: float, step: float, shift: complex = 0) -> Curve:
        """The curve c(start + step t) + shift."""
        scales = step**ORDERS + 0j

        def formula(t: Array) -> Array:
            jet = self.formula(start + step * t) * scales
            jet[0] += shift
            return jet

        return replace(self, formula=formula, knots=np.sort((self.knots - start) / step))

    def _laps(self, t: Array) -> tuple[Array, Array]:
        laps = np.floor((t - self.knots[0]) / self.period) if self.closed else np.zeros_like(t)
        return laps, t - laps * self.period

    def _length(self, t: Array) -> Array:
        (laps, t), (lengths, series), knots = self._laps(t), self._lengths, self.knots
        k = np.searchsorted(knots[1:-1], t)
        x = 2 * (t - knots[k]) / (knots[k + 1] - knots[k]) - 1
        return laps * lengths[-1] + lengths[k] + np.polyval(series[::-1, k], x)

    def _heading(self, t: Array, tangent: Array) -> Array:
        (laps, t), headings = self._laps(t), self._headings
        rough = np.interp(t, self.knots, headings) + laps * (headings[-1] - headings[0])
        return rough + wrap(np.angle(tangent) - rough)

    @cached_property
    def _lengths(self) -> tuple[Array, Array]:
        """The length up to each knot; and on from it, as a polynomial in x between -1 and 1.

        That is the integral of the polynomial which has the curve's speed at Gauss's eight nodes.
        """
        nodes, half = np.polynomial.legendre.leggauss(8)[0], np.diff(self.knots) / 2
        t = self.knots[:-1] + half * (1 + nodes[:, None])
        speeds = np.abs(self.formula(t.ravel())[1]).reshape(t.shape)
        series = np.linalg.solve(np.vander(nodes, increasing=True), half * speeds)
        series = np.polynomial.polynomial.polyint(series, lbnd=-1)
        return np.insert(np.cumsum(series.sum(axis=0)), 0, 0), series

    @cached_property
    def _headings(self) -> Array:
        """The unwrapped tangent angle at each knot."""
        return np.unwrap(np.angle(self.formula(self.knots)[1]))

    @cached_property
    def _start(self) -> tuple[float, float]:
        zero = np.zeros(1)
        return self._length(zero)[0], self._heading(zero, self.jet(zero)[1])[0]


def line(through: complex, direction: complex) -> Curve:
    def formula(t: Array) -> Array:
        return np.array([through + direction * t, direction + 0 * t, 0 * t, 0 * t])

    return Curve(formula, np.array([-1.0, 1.0]), shape="line")


def ellipse(centre: complex, major: complex, minor: float) -> Curve:
    across = 1j * minor * major / abs(major)
    weights = np.array([[major, across], [across, -major], [-major, -across], [-across, major]])

    def formula(t: Array) -> Array:
        jet = weights @ np.array([np.cos(t), np.sin(t)], dtype=complex)
        jet[0] += centre
        return jet

    slenderness = max(abs(major) / minor, minor / abs(major))
    knots = np.linspace(-np.pi, np.pi, 64 * int(min(slenderness + 1, 1000)) + 1)
    return Curve(formula, knots, True, "circle" if abs(major) == minor else "curve")


def spline(through: Array, closed: bool) -> Curve:
    """A quintic spline, so that even the contact point's acceleration is continuous."""
    from scipy.interpolate import make_interp_spline

    points = np.append(through, through[0]) if closed else through
    chords = np.insert(np.cumsum(np.abs(np.diff(points))), 0, 0)
    t = chords / chords[-1]
    degree = 5 if closed else min(5, len(points) - 1)
    xy = np.stack([points.real, points.imag], axis=1)
    fit = make_interp_spline(t, xy, degree, bc_type="periodic" if closed else None)
    knots = np.interp(np.arange(16 * len(t) - 15) / 16, np.arange(len(t)), t)
    return Curve(lambda t: np.array([fit(t, k) @ [1, 1j] for k in range(4)]), knots, closed)


@np.errstate(all="ignore")
def parametric(curve: Any, low: float, high: float, closed: bool, what: str) -> Curve:
    """A curve from a sympy expression or a NumPy function, differentiated exactly by sympy."""
    import sympy as sp

    t = sp.Symbol("t", real=True)
    try:
        value = curve(_Traced(t)) if callable(curve) and not isinstance(curve, sp.Expr) else curve
        parts = list(value) if isinstance(value, list | tuple | np.ndarray) else [value, 0]
        x, y = (sp.sympify(getattr(part, "expression", part), strict=True) for part in parts)
        (parameter,) = (x + sp.I * y).free_symbols
        expression = (x + sp.I * y).subs(parameter, t)
        numbers = sp.lambdify(t, [expression.diff(t, k) for k in range(4)], "numpy", cse=True)
        numbers(np.array([low, high]))
    except (
        TypeError,
        ValueError,
        AttributeError,
        NameError,
        KeyError,
        NotImplementedError,
    ) as error:
        raise KinlibError(
            f"The curve of {what} must be a sympy expression in one symbol, or a function of one "
            f"parameter made of arithmetic and NumPy's sin, cos, exp, sqrt and the like ({error}). "
            "Use sympy's Piecewise for a curve in pieces, or give points for a spline."
        ) from None

    def formula(t: Array) -> Array:
        return np.array(np.broadcast_arrays(t, *numbers(t))[1:], dtype=complex)

    for _ in range(3 * closed):  # a period typed as 6.2832 is a little off; find the true one
        (first, last), (_, tangent) = formula(np.array([low, high]))[:2]
        slip = ((first - last) / tangent).real
        high += slip if abs(slip) < 1e-4 * (high - low) else 0

    # Where the pieces of a curve meet, the arc length must be integrated up to the joint.
    tests = [test.lhs - test.rhs for test in expression.atoms(sp.core.relational.Relational)]
    joints = [float(root) for test in tests if test.is_polynomial(t) for root in sp.solve(test, t)]
    knots = np.union1d(np.linspace(low, high, 1441), [j for j in joints if low < j < high])
    return Curve(formula, knots, closed)


class _Traced(NDArrayOperatorsMixin):
    """Stands in for the parameter of a NumPy function, and writes down what is done to it."""

    def __init__(self, expression: Any) -> None:
        self.expression = expression

    def __array_ufunc__(self, ufunc: Any, method: str, *arguments: Any, **_: Any) -> _Traced:
        import sympy as sp

        arithmetic: Mapping[str, Callable[..., Any]] = {
            "add": lambda a, b: a + b,
            "subtract": lambda a, b: a - b,
            "multiply": lambda a, b: a * b,
            "divide": lambda a, b: a / b,
            "power": lambda a, b: a**b,
            "square": lambda a: a**2,
            "negative": lambda a: -a,
            "positive": lambda a: a,
            "absolute": lambda a: sp.sqrt(a * sp.conjugate(a)),
            "hypot": lambda a, b: sp.sqrt(a**2 + b**2),
            "radians": lambda a: a * sp.pi / 180,
            "deg2rad": lambda a: a * sp.pi / 180,
        }
        name = ufunc.__name__
        operation = arithmetic.get(name) or getattr(sp, name.replace("arc", "a"))
        plain = [
            a.expression if isinstance(a, _Traced) else np.asarray(a).item() for a in arguments
        ]
        # sympy would print a float with 15 digits; give it all 17.
        exact = [sp.sympify(a).evalf(17) if isinstance(a, float | complex) else a for a in plain]
        return _Traced(operation(*exact))

    def __bool__(self) -> bool:
        raise TypeError("it branches on its parameter")
