"""The paper's route, a stage at a time, in whole numbers of any size."""

from __future__ import annotations

import warnings
from functools import cached_property
from typing import Any

import mpmath
import numpy as np
import sympy as sp

from kinlib.arrays import Array, wrap
from kinlib.elimination import sylvester
from kinlib.elimination.roots import complex_roots, real_roots
from kinlib.errors import KinlibError, KinlibWarning
from kinlib.fourloop.completion import exactly, require_digits
from kinlib.fourloop.dimensions import NAMES
from kinlib.fourloop.loops import EXPONENTIAL, NEXT, branches, closure, misfit, require_rigid
from kinlib.fourloop.search import CHECKING_DIGITS, Search
from kinlib.fourloop.structure import Structure
from kinlib.methods import fourloop

T = sp.symbols("t1:5")


class Elimination:
    """Three eliminations, from the four loops to one polynomial in t4 = tan(theta4 / 2).

    If the closure coefficients are rational, nothing is rounded and `exact` is true. Otherwise
    they are rounded once, to `digits` digits, and all that follows is exact for the rounded ones.

    The angles are measured from `origin`. That is zero, except for a structure built from its
    joints, where it is the drawn mode: this is what makes rational joints give rational loops.

    Parameters
    ----------
    structure : Structure
        Planar or spherical.
    digits : int
        How many digits of irrational closure coefficients are kept.

    Attributes
    ----------
    exact : bool
        Whether nothing was rounded.
    origin : ndarray, shape (4,)
        The angles, in radians, at which each t is zero.
    t : tuple of four sympy symbols
        The half-angle tangents.
    closure : list of four sympy.Matrix
        Each loop's C, between (1, cos, sin) of its first angle and of its second.
    half_angle, quartics : list of sympy.Poly
        The four loops in t, and then det M1 and det M2.
    M1, M2, H : sympy.Matrix
        Sylvester's matrices for t1, t3 and t2.
    polynomial, reduced : sympy.Poly
        det H, and the same without the plane's factor 1 + t4².
    theta : ndarray, shape (modes, 4)
        The real modes, in radians.

    See Also
    --------
    assemblies : The quick route, in floats.

    Examples
    --------
    >>> import kinlib as kl
    >>> exact = kl.fourloop.Elimination(kl.catalog.four_loop_record())
    >>> exact.exact, exact.reduced.degree()
    (True, 30)
    """

    t = T

    def __init__(self, structure: Structure, digits: int = 32) -> None:
        if not isinstance(structure, Structure):
            raise KinlibError(f"Expected a fourloop.Structure, not {structure!r:.60}.")
        require_digits(digits)
        self.structure, self.digits = structure, digits
        lift = np.vectorize(exactly, otypes=[object])
        if structure.given_joints is None or structure.drawn is None:
            given = np.array([structure.given[name] for name in NAMES], dtype=object)
            self.origin, loops = np.zeros(4), closure(structure.kind, lift(given), sp)
        else:
            self.origin, loops = structure.drawn, _from_joints(lift(structure.given_joints))
        self.exact = all(sp.sympify(entry).is_Rational for entry in loops.flat)
        #: Each loop's 3 x 3 matrix between (1, cos, sin) of its first angle and of its second.
        self.closure = [sp.Matrix(c) if self.exact else _rounded(c, digits) for c in loops]
        whole = [c * sp.ilcm(*(entry.q for entry in c)) for c in self.closure]
        self._whole = np.array([[int(entry) for entry in c] for c in whole], object).reshape(
            4, 3, 3
        )
        self._d = fourloop.half_angle(self._whole)

    @cached_property
    def half_angle(self) -> list[sp.Poly]:
        """The four loops as polynomials, each scaled to have whole coefficients."""
        return [_poly(self._d[i], T[i], T[k]) for i, k in enumerate(NEXT)]

    @cached_property
    def M1(self) -> sp.Matrix:
        """Sylvester's matrix for t1, from the first loop and the last."""
        return _sylvester(self.half_angle[0], self.half_angle[3], T[0])

    @cached_property
    def M2(self) -> sp.Matrix:
        """Sylvester's matrix for t3, from the second loop and the third."""
        return _sylvester(self.half_angle[1], self.half_angle[2], T[2])

    @cached_property
    def quartics(self) -> list[sp.Poly]:
        """The determinants of M1 and M2, in t2 and t4."""
        return [_poly(p, T[1], T[3]) for p in self._quartics(3)]

    @cached_property
    def H(self) -> sp.Matrix:
        """Sylvester's matrix for t2, from the two quartics."""
        return _sylvester(self.quartics[0], self.quartics[1], T[1], degree=4)

    @cached_property
    def polynomial(self) -> sp.Poly:
        """The determinant of H. Its degree is 32, less one for each solution with t4 infinite."""
        return self._eliminant(3)

    @cached_property
    def reduced(self) -> sp.Poly:
        """The polynomial without the factor 1 + t4² that it always has in the plane."""
        factor = sp.Poly(1 + T[3] ** 2 if self.structure.kind == "planar" else 1, T[3])
        return self.polynomial.exquo(factor).primitive()[1]

    def count_real(self) -> int:
        """The number of real modes, proved by isolating roots in exact arithmetic.

        A simple real root belongs to just one solution, which is therefore its own conjugate.
        A repeated one proves nothing, so then another joint is tried.

        Returns
        -------
        int
            If `exact` is false, it is the count for the rounded loops.

        Examples
        --------
        >>> import kinlib as kl
        >>> exact = kl.fourloop.Elimination(kl.catalog.four_loop_record())
        >>> exact.count_real()
        30
        """
        for joint in (3, 0, 1, 2):
            polynomial = self.polynomial if joint == 3 else self._eliminant(joint)
            repeats = [m for _, m in polynomial.intervals(fast=True)] + [32 - polynomial.degree()]
            if max(repeats) <= 1:
                self._warn_if_rounding_decides()
                return sum(repeats)
        raise KinlibError(
            "The count cannot be certified: at every joint, two solutions share a real angle. "
            f"It lies between {repeats.count(1)} and {sum(repeats)}. modes() lists those found."
        )

    def real_roots(self) -> list[Any]:
        """The distinct real t4, in order, with mpmath.inf for theta4 = pi.

        Returns
        -------
        list of mpmath.mpf
            Half-angle tangents, with more than `digits` digits.

        Examples
        --------
        >>> import kinlib as kl
        >>> exact = kl.fourloop.Elimination(kl.catalog.four_loop(), digits=20)
        >>> len(exact.real_roots())
        22
        """
        roots = real_roots(self.reduced, self._working)
        return roots + [mpmath.inf] * (self.polynomial.degree() < 32)

    def complex_roots(self) -> list[Any]:
        """The distinct t4 that are not real.

        Returns
        -------
        list of mpmath.mpc
            The other roots of `reduced`, in order of their real parts.

        Examples
        --------
        >>> import kinlib as kl
        >>> exact = kl.fourloop.Elimination(kl.catalog.four_loop(), digits=20)
        >>> len(exact.complex_roots())
        8
        """
        return complex_roots(self.reduced, self.digits + 10)

    def back_substitute(self, t4: Any) -> list[tuple[Any, ...]]:
        """Every (t1, t2, t3, t4) with this t4, which must be a root to `digits` digits.

        Parameters
        ----------
        t4 : mpmath number
            One of `real_roots()` or `complex_roots()`.

        Returns
        -------
        list of tuples of four mpmath numbers
            There is just one, unless solutions share this angle.

        Examples
        --------
        >>> import kinlib as kl
        >>> exact = kl.fourloop.Elimination(kl.catalog.four_loop(), digits=20)
        >>> [len(solution) for solution in exact.back_substitute(exact.real_roots()[0])]
        [4]
        """
        if found := self._complete(t4, self.digits // 2):
            return found
        raise KinlibError(
            f"The loops do not close at t4 = {t4}. Pass one of real_roots() or complex_roots(), "
            "with all its digits."
        )

    def modes(self) -> list[tuple[Any, ...]]:
        """(t1, t2, t3, t4) of every real mode, as mpmath numbers, in order of t4.

        Returns
        -------
        list of tuples of four mpmath.mpf
            Half-angle tangents, measured from `origin`. A half turn is mpmath.inf.

        Examples
        --------
        >>> import kinlib as kl
        >>> exact = kl.fourloop.Elimination(kl.catalog.four_loop(), digits=20)
        >>> len(exact.modes())
        22
        """
        return list(self._modes)

    @property
    def theta(self) -> Array:
        """The real modes as floats, (n, 4), in the structure's own angles."""
        turns = [[2 * float(mpmath.atan(t)) for t in mode] for mode in self._modes]
        return wrap(self.origin + np.reshape(turns, (-1, 4)))

    @cached_property
    def _modes(self) -> list[tuple[Any, ...]]:
        # Rounding can leave two roots only 10^-digits apart, so demand more digits than that.
        rows = [row for t4 in self.real_roots() for row in self._complete(t4, self._working // 2)]
        return [row for row in rows if all(isinstance(t, mpmath.mpf) for t in row)]

    @property
    def _working(self) -> int:
        return 3 * self.digits + 40

    def _complete(self, t4: Any, digits: int) -> list[tuple[Any, ...]]:
        """Solve three loops as quadratics, and keep the branches that close the fourth."""
        with mpmath.workdps(self._working):
            tolerance, t4 = mpmath.mpf(10) ** -digits, mpmath.mpmathify(t4)
            basis = EXPONENTIAL.astype(object) * mpmath.mpf(1)
            loops = basis.T @ self._whole @ basis
            z4 = np.array([mpmath.mpc(-1) if mpmath.isinf(t4) else (1j - t4) / (1j + t4)])
            found: list[Array] = []
            for ahead in (2, 1, 0, 3):  # a loop that holds at any angle must be the one left out
                z = branches(loops, 3, z4, ahead)[0]
                z = z[(z != 0).all(axis=1)]
                for row in z[misfit(loops, z) < tolerance]:
                    if all(np.abs(row - other).max() > tolerance**0.5 for other in found):
                        found.append(row)
                if found and not self._repeated:
                    break
            return [(*(_tangent(z, tolerance**0.5) for z in row[:3]), t4) for row in found]

    def _warn_if_rounding_decides(self) -> None:
        if self.exact or (found := Search(self.structure)).settled:
            return
        found.include(Elimination(self.structure, CHECKING_DIGITS).theta)
        if len(found.doubtful):
            warnings.warn(
                "This structure is singular to the precision of a float. The count is right for "
                "the rounded loops, but the last digits of the dimensions decide it.",
                KinlibWarning,
                stacklevel=3,
            )

    @cached_property
    def _repeated(self) -> bool:
        return self.polynomial.degree() < 31 or not self.reduced.is_sqf

    def _quartics(self, joint: int) -> tuple[Array, Array]:
        return fourloop.quartics(np.roll(self._d, 3 - joint, axis=0))

    def _eliminant(self, joint: int) -> sp.Poly:
        if not self.exact:  # rounding would turn a mechanism into a structure
            loops = np.array([c / max(map(abs, c)) for c in self.closure], dtype=float)
            require_rigid(EXPONENTIAL.T @ loops @ EXPONENTIAL)
        h = fourloop.pencil(*self._quartics(joint))
        ring = sp.ZZ[T[joint]]
        rows = [[ring.ring.from_list(list(h[:, i, j])) for j in range(8)] for i in range(8)]
        determinant = sp.polys.matrices.DomainMatrix(rows, (8, 8), ring).det()
        if not determinant:
            raise KinlibError(
                "This structure moves: H is singular at every angle, so it has a curve of "
                "solutions and no list of modes. Change a dimension slightly."
            )
        return sp.Poly(determinant.to_dense(), T[joint])


def _from_joints(joints: Array) -> Array:
    """The loops in turns from the drawn mode. Each pin runs on centre + arm cos + side sin."""
    if joints.shape[2] == 3:
        joints = np.array([[p / sp.sqrt(p @ p) for p in row] for row in joints])

    def circle(q: Array, p: Array) -> tuple[Array, Array]:
        if len(q) == 2:
            return q, np.array([p - q, [q[1] - p[1], p[0] - q[0]]])
        return (q @ p) * q, np.array([p - (q @ p) * q, np.cross(q, p)])

    (q, p1, p2), loops = joints, np.zeros((4, 3, 3), object)
    for i, k in enumerate(NEXT):
        (first, u), (second, w) = circle(q[i], p2[i]), circle(q[k], p1[k])
        apart, bar = first - second, p2[i] - p1[k]
        loops[i, 0, 0] = apart @ apart + u[0] @ u[0] + w[0] @ w[0] - bar @ bar
        loops[i, 1:, 0], loops[i, 0, 1:] = 2 * u @ apart, -2 * w @ apart
        loops[i, 1:, 1:] = -2 * u @ w.T
    return loops


def _rounded(matrix: Array, digits: int) -> sp.Matrix:
    values = sp.Matrix(matrix).evalf(digits + 10)
    unit = sp.Integer(10) ** (int(sp.log(max(map(abs, values)), 10).evalf().floor()) + 1 - digits)
    return values.applyfunc(lambda x: sp.Integer(round(sp.Rational(x) / unit)) * unit)


def _poly(coefficients: Array, x: sp.Symbol, y: sp.Symbol) -> sp.Poly:
    return sp.Poly.from_dict(dict(np.ndenumerate(coefficients[::-1, ::-1])), x, y)


def _sylvester(f: sp.Poly, g: sp.Poly, x: sp.Symbol, degree: int = 2) -> sp.Matrix:
    """With leading zeros kept, since they stand for roots at infinity."""
    lists = ([p.as_expr().coeff(x, n) for n in range(degree, -1, -1)] for p in (f, g))
    return sp.Matrix(sylvester(*lists))


def _tangent(z: Any, tolerance: Any) -> Any:
    """tan(theta / 2) from exp(i theta): a real number if it can be."""
    if abs(z + 1) < tolerance:
        return mpmath.inf
    t = 1j * (1 - z) / (1 + z)
    return t.real if abs(abs(z) - 1) < tolerance else t
