"""Sums of rotating vectors, with their exact derivatives.

A loop equation and a point's position are the same kind of thing, a sum of terms

    z = c r(p) exp(i phi),

where c is the vector as drawn and phi is its link's rotation. The factor r is 1 for a vector
fixed in the link, the slide p for a vector along a guide, or a point of a profile with parameter
p. Both phi and p are linear in the variables x, so with u = exp(i phi) one rule gives every
derivative:  d(r u) = i (r u) d(phi) + (r' u) dp.

A contact's own equations are sums of the same form with phi = 0. Tangency is the real part, and
for a rolling contact no slip is the imaginary part.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from copy import copy
from functools import cached_property
from math import prod
from typing import NamedTuple

import numpy as np

from kinlib.arrays import Array, real_rows, unit_vectors
from kinlib.planar.engine.loops import Segment, Variables
from kinlib.planar.parts.curves import Curve
from kinlib.planar.parts.drawing import Drawing


class _Term(NamedTuple):
    link: str  # phi is this link's rotation
    p: int | str | None = None  # a variable, or a link's rotation, or None for r = 1
    r: Callable[[Array, Array], Array] | None = None  # r, r' and r'' on a profile; None for r = p


class VectorSums:
    """Chains of vectors, then the equations of `contacts`, as functions of the variables.

    Lengths are divided by the mechanism's size. `used` lists the variables that appear, those in
    `first` coming first; Jacobians have one column for each of them.
    """

    def __init__(
        self,
        drawing: Drawing,
        variables: Variables,
        chains: Sequence[Sequence[Segment]],
        contacts: Sequence[str] = (),
        first: Iterable[int] = (),
    ) -> None:
        sums = [[_vector(drawing, variables, segment) for segment in chain] for chain in chains]
        sums += [_contact(drawing, variables, name) for name in contacts]
        terms = list(dict.fromkeys(term for entries in sums for term, _ in entries))
        row = {term: t for t, term in enumerate(terms)}
        self.drawn = np.zeros((len(terms), len(sums)), dtype=complex)
        for j, entries in enumerate(sums):
            for term, c in entries:
                self.drawn[row[term], j] += c

        turn, slide = np.zeros((2, len(variables), len(terms)))
        for t, (link, p, _) in enumerate(terms):
            turn[:, t] = variables.turn(link)
            if isinstance(p, str):
                slide[:, t] = variables.turn(p)
            elif p is not None:
                slide[p, t] = 1
        appearing = np.flatnonzero(turn.any(axis=1) | slide.any(axis=1)).tolist()
        self.used = np.array(list(dict.fromkeys([*first, *appearing])), dtype=int)
        self.turn, self.slide = turn[self.used], slide[self.used]
        self.fixed = np.array([term.p is None for term in terms], dtype=float)
        self.turning = np.flatnonzero(self.turn.any(axis=0))  # the terms with a phi
        self.sliding = bool(self.slide.any())  # whether any has a p
        self.profiles = [
            (curve, on)
            for v, curve in variables.curves.items()
            if (on := {t: term.r for t, term in enumerate(terms) if term.r and term.p == v})
        ]
        rolls = [drawing.contacts[name].kind == "rolling" for name in contacts]
        self.rows = np.flatnonzero([True] * (len(sums) + len(chains)) + rolls)

    def at(self, x: Array) -> Evaluated:
        """The sums at each row of x."""
        return Evaluated(self, x[:, self.used])

    def real(self, equations: Array) -> Array:
        """The real equations in an array that has the sums along its last axis but one."""
        both = real_rows(equations)
        return both if both.shape[-2] == len(self.rows) else both[..., self.rows, :]

    def conjugate(self) -> VectorSums:
        """The sums with i replaced by -i: a separate equation once x may be complex."""
        mirror = copy(self)
        mirror.drawn, mirror.turn = self.drawn.conj(), -self.turn
        vars(mirror).pop("weights", None)
        return mirror

    @cached_property
    def weights(self) -> tuple[Array, Array]:
        """The matrices that take the terms' r u, and their r' u, to the Jacobian's entries."""
        turn, slide = self.drawn.T[:, None] * [[1j * self.turn], [self.slide]]
        shape = prod(turn.shape[:2]), len(self.drawn)
        return turn.reshape(shape), slide.reshape(shape)


class Evaluated:
    """Vector sums at n poses: `value` is (n, sums) and `jacobian` is (n, sums, used).

    Its own arrays have the poses along their last axis, so that NumPy's loops are long.
    """

    def __init__(self, sums: VectorSums, x: Array) -> None:
        self.sums = sums
        u = np.ones((len(sums.drawn), len(x)), complex)
        u[sums.turning] = unit_vectors(sums.turn.T[sums.turning] @ x.T)
        self._ru, self._r1u, self._r2u = u, u, np.zeros(u.shape, complex)
        if sums.sliding:
            p = sums.slide.T @ x.T
            self._ru, self._r1u = (sums.fixed[:, None] + p) * u, u.copy()
        for curve, functions in sums.profiles:
            jet = curve.jet(at := p[next(iter(functions))])
            for t, r in functions.items():
                self._ru[t], self._r1u[t], self._r2u[t] = r(at, jet) * u[t]
        self.ru, self.value = self._ru.T, (sums.drawn.T @ self._ru).T
        self.jacobian = self._combine(self._ru, self._r1u).transpose(2, 0, 1)

    @property
    def gap(self) -> Array:
        """The values as columns of real equations, (n, equations, 1)."""
        return self.sums.real(self.value[:, :, None])

    @property
    def matrix(self) -> Array:
        """The Jacobian of those real equations, (n, equations, used)."""
        return self.sums.real(self.jacobian)

    def matrix_rate(self, vcv: Array) -> Array:
        """`jacobian_rate`, for the real equations."""
        return self.sums.real(self.jacobian_rate(vcv))

    def jacobian_rate(self, vcv: Array) -> Array:
        """The Jacobian's derivative along each input, (n, f, sums, used).

        `vcv` (n, used, f) holds the VCVs of the used variables.
        """
        ru, r1u, sums = self._ru, self._r1u, self.sums
        i_d_phi = 1j * (sums.turn.T @ vcv.T)  # (f, terms, n)
        d_ru, d_r1u = ru * i_d_phi, r1u
        if sums.sliding:
            d_p = sums.slide.T @ vcv.T
            d_ru, d_r1u = d_ru + r1u * d_p, r1u * i_d_phi + self._r2u * d_p
        return self._combine(d_ru, d_r1u).transpose(3, 0, 1, 2)

    def _combine(self, ru: Array, r1u: Array) -> Array:
        """Add up i (r u) d(phi)/dx + (r' u) dp/dx over the terms: (..., sums, used, n)."""
        sums = self.sums
        shape = sums.drawn.shape[1], len(sums.used)
        if ru.shape[-1] < shape[1] and prod(shape) > 32:  # few poses: spare the large `weights`
            drawn = sums.drawn.T[:, :, None]
            total = 1j * (sums.turn @ (drawn * ru[..., None, :, :]))
            return total + sums.slide @ (drawn * r1u[..., None, :, :]) if sums.sliding else total
        total = sums.weights[0] @ ru
        if sums.sliding:
            total += sums.weights[1] @ r1u
        return total.reshape(*ru.shape[:-2], *shape, ru.shape[-1])


def _vector(drawing: Drawing, variables: Variables, segment: Segment) -> tuple[_Term, complex]:
    if segment.slider:
        return _Term(segment.link, variables.slide[segment.slider]), segment.vector
    if segment.contact:
        p = variables.profile[segment.contact, segment.link]
        curve = variables.curves[p]
        return _on_profile(segment.link, p, curve, curve.offset, segment.vector / drawing.size)
    return _Term(segment.link), segment.vector / drawing.size


def _contact(drawing: Drawing, variables: Variables, name: str) -> list[tuple[_Term, complex]]:
    contact, ground = drawing.contacts[name], drawing.ground
    entries: list[tuple[_Term, complex]] = []
    for link, sign, way in zip(
        contact.links, (1, -1), (1, drawing.touches[name].sense), strict=True
    ):
        p = variables.profile[name, link]
        curve = variables.curves[p]
        entries += [(_Term(ground, link), sign), _on_profile(ground, p, curve, curve.turning, sign)]
        if contact.kind == "rolling":
            entries.append(_on_profile(ground, p, curve, curve.arc, 1j * sign * way / drawing.size))
    return entries


def _on_profile(
    link: str, p: int, curve: Curve, r: Callable[..., Array], c: complex
) -> tuple[_Term, complex]:
    """A term r(p). On a line it is proportional to p, and so are a circle's arc and turning."""
    if curve.shape == "line" or (curve.shape == "circle" and r != curve.offset):
        return _Term(link, p), c * r(np.zeros(1))[1, 0]
    return _Term(link, p, r), c
