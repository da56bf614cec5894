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
_NODES, _WEIGHTS = np.polynomial.legendre.leggauss(8)


@dataclass(frozen=True, eq=False)
class Curve:
    """A curve c(t) in the drawn pose. A closed one repeats, and runs counter-clockwise."""

    formula: Callable[[Array], Array]  # c and its first three derivatives, shape (4, n)
    knots: Array  # values of t from end to end, close enough for the curve to be simple between
    closed: bool = False
    shape: str = "curve"  # "circle" and "line" look the same from every one of their points

    @property
    def period(self) -> float:
        return float(self.knots[-1] - self.knots[0])

    def jet(self, t: Array) -> Array:
        """c, c', c'' and c''' at each t."""
        return self.formula(self._laps(t)[1])

    def arc(self, t: Array) -> Array:
        """The length of curve from t = 0, and its first two derivatives."""
        _, d1, d2, _ = self.jet(t)
        speed = np.abs(d1)
        length = speed * t if self.shape != "curve" else self._length(t) - self._start[0]
        return np.array([length, speed, (d2 * d1.conj()).real / speed])

    def turning(self, t: Array) -> Array:
        """The angle that the tangent has turned since t = 0, and its first two derivatives."""
        _, d1, d2, d3 = self.jet(t)
        rate = (d2 / d1).imag
        angle = rate * t if self.shape != "curve" else self._heading(t, d1) - self._start[1]
        return np.array([angle, rate, (d3 / d1 - (d2 / d1) ** 2).imag])

    def offset(self, t: Array) -> Array:
        """The vector from c(0) to c(t), and its first two derivatives."""
        jet = self.jet(t)[:3]
        jet[0] -= self.origin
        return jet

    @cached_property
    def origin(self) -> complex:
        return complex(self.jet(np.zeros(1))[0, 0])

    def rebased(self, start: float, step: float, shift: complex = 0) -> Curve:
        """The curve c(start + step t) + shift."""

        def formula(t: Array) -> Array:
            return self.formula(start + step * t) * step**ORDERS + shift * (ORDERS == 0)

        return replace(self, formula=formula, knots=np.sort((self.knots - start) / step))

    def _laps(self, t: Array) -> tuple[Array, Array]:
        laps = np.floor((t - self.knots[0]) / self.period) if self.closed else np.zeros_like(t)
        return laps, t - laps * self.period

    def _integrate(self, start: Array, end: Array) -> Array:
        """The length between nearby values of t, by Gauss's rule."""
        half = (end - start)[:, None] / 2
        speeds = np.abs(self.formula((start[:, None] + half * (1 + _NODES)).ravel())[1])
        return (half * speeds.reshape(-1, len(_NODES))) @ _WEIGHTS

    def _length(self, t: Array) -> Array:
        (laps, t), lengths = self._laps(t), self._tables[0]
        k = np.clip(np.searchsorted(self.knots, t) - 1, 0, len(lengths) - 1)
        return laps * lengths[-1] + lengths[k] + self._integrate(self.knots[k], t)

    def _heading(self, t: Array, tangent: Array) -> Array:
        (laps, t), headings = self._laps(t), self._tables[1]
        rough = np.interp(t, self.knots, headings) + laps * (headings[-1] - headings[0])
        return rough + wrap(np.angle(tangent) - rough)

    @cached_property
    def _tables(self) -> tuple[Array, Array]:
        """The length and the unwrapped tangent angle at each knot."""
        lengths = np.cumsum(self._integrate(self.knots[:-1], self.knots[1:]))
        return np.insert(lengths, 0, 0), np.unwrap(np.angle(self.formula(self.knots)[1]))

    @cached_property
    def _start(self) -> tuple[float, float]:
        zero = np.zeros(1)
        return self._length(zero)[0], self._heading(zero, self.jet(zero)[1])[0]


def line(through: complex, direction: complex) -> Curve:
    def formula(t: Array) -> Array:
        return np.array([through + direction * t, direction + 0 * t, 0 * t, 0 * t])

    return Curve(formula, np.array([-1.0, 1.0]), shape="line")


def ellipse(centre: complex, major: complex, minor: float) -> Curve:
    def formula(t: Array) -> Array:
        phases = t + ORDERS * np.pi / 2
        local = abs(major) * np.cos(phases) + 1j * minor * np.sin(phases)
        return centre * (ORDERS == 0) + local * major / abs(major)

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
