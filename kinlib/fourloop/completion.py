"""The constants that depend on the others: three of the ground's, and the four bars."""

from __future__ import annotations

from fractions import Fraction
from numbers import Integral
from typing import Any

import mpmath
import numpy as np
import sympy as sp
from scipy.optimize import least_squares

from kinlib.arrays import Array
from kinlib.errors import KinlibError, require_known
from kinlib.fourloop.dimensions import checked, four
from kinlib.fourloop.geometry import KINDS, distance, ground_frames, reach, walk
from kinlib.fourloop.loops import NEXT


def exactly(value: Any) -> sp.Expr:
    """A number as sympy's, with no rounding. A float is the binary fraction that it stores."""
    if isinstance(value, mpmath.mpf):
        return sp.Rational(*mpmath.libmp.to_rational(value._mpf_))
    if isinstance(value, sp.Expr):
        return value.xreplace({f: sp.Rational(f) for f in value.atoms(sp.Float)})
    return sp.Rational(value if isinstance(value, Fraction | Integral) else float(value))


def require_digits(digits: int) -> None:
    if not isinstance(digits, Integral) or digits < 1:
        raise KinlibError(f"digits must be a positive whole number, not {digits!r}.")


def close_ground(kind: str, gamma: Any, r0: Any, digits: int) -> tuple[list[Any], list[Any]]:
    """Fill in the three entries that are None, so that the ground is a convex quadrilateral."""
    require_known(kind, KINDS, "kind")
    require_digits(digits)
    data = [*four(gamma, "gamma"), *four(r0, "r0")]
    unknown = [j for j, value in enumerate(data) if value is None]
    if not unknown:
        for name, values in (("gamma", data[:4]), ("r0", data[4:])):
            checked(kind, name, tuple(values))
        return data[:4], data[4:]
    if len(unknown) != 3:
        raise KinlibError(
            f"Closing the ground fixes three entries of gamma and r0, and {len(unknown)} are None."
        )
    if kind == "planar" and min(unknown) >= 4:
        raise KinlibError("In the plane the angles must sum to 2 pi. Make one of gamma None.")
    filled = tuple(1 if value is None else value for value in data)
    rough = np.append(checked(kind, "gamma", filled[:4]), checked(kind, "r0", filled[4:]))
    size = max((rough[j] for j in range(4, 8) if j not in unknown), default=1.0)
    units = np.array([1.0 if j < 4 else size for j in unknown])

    def miss(x: Any, known: Array, maths: Any = np) -> Array:
        values = known.copy()
        values[unknown] = np.array(x) * units
        end = ground_frames(kind, values[:4], values[4:], maths)[4]
        return np.array([end[0, 2] / size, end[1, 2] / size, end[1, 0], end[0, 0] - 1])

    highest = np.array([np.inf if j >= 4 and kind == "planar" else np.pi for j in unknown]) / units
    found: list[Array] = []
    for start in np.random.default_rng(0).uniform(0.1, 0.95, (12, 3)) * np.minimum(highest, np.pi):
        fit = least_squares(miss, start, bounds=(0, highest), args=(rough,), gtol=1e-14)
        inside = (fit.x > 1e-6).all() and (fit.x < highest - 1e-6).all()
        if fit.cost < 1e-20 and inside and all(np.abs(fit.x - x).max() > 1e-5 for x in found):
            found.append(fit.x)
    if len(found) != 1:
        raise KinlibError(
            f"{'More than one' if found else 'No'} convex ground fits these entries of gamma and "
            "r0. Change them, or draw the structure and use Structure.from_joints."
        )
    with mpmath.workdps(digits + 10):
        known = _precise(filled)
        x = mpmath.findroot(
            lambda *x: list(miss(x, known, mpmath)[:3]), list(found[0]), maxsteps=60
        )
        for j, value, unit in zip(unknown, x, units, strict=True):
            data[j] = value * unit
    return data[:4], data[4:]


def fit_bars(
    kind: str, gamma: Any, beta: Any, r0: Any, r1: Any, r2: Any, theta: Any, digits: int
) -> list[Any]:
    """The lengths r3 that join the triangles when they stand at the angles theta."""
    for name, values in (("beta", beta), ("r1", r1), ("r2", r2), ("theta", theta)):
        checked(kind, name, four(values, name))
    with mpmath.workdps(digits + 10):
        gamma, beta, r0, r1, r2, theta = (
            _precise(four(values, "")) for values in (gamma, beta, r0, r1, r2, theta)
        )
        bars = []
        for i, k in enumerate(NEXT):  # each loop on its own side, in case the ground has a gap
            p2 = reach(kind, np.eye(3), gamma[i] + theta[i] + beta[i], r2[i], mpmath)
            p1 = reach(kind, walk(kind, r0[i], mpmath), mpmath.pi + theta[k], r1[k], mpmath)
            bars.append(distance(kind, p2, p1, mpmath))
        return bars


def _precise(values: tuple[Any, ...]) -> Array:
    return np.array([mpmath.mpf(exactly(v).evalf(mpmath.mp.dps)) for v in values], dtype=object)
