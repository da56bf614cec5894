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
from math import prod
from typing import NamedTuple

import numpy as np

from kinlib.arrays import Array, real_rows
from kinlib.planar.engine.loops import Segment, Variables
from kinlib.planar.parts.drawing import Drawing


class _Term(NamedTuple):
    link: str  # phi is this link's rotation
    p: int | str | None = None  # a variable, or a link's rotation, or None for r = 1
    r: Callable[[Array], Array] | None = None  # r, r' and r'' at p, or None for r = p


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
        self.functions = {t: term.r for t, term in enumerate(terms) if term.r}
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
        return mirror


class Evaluated:
    """Vector sums at n poses: `value` is (n, sums) and `jacobian` is (n, sums, used)."""

    def __init__(self, sums: VectorSums, x: Array) -> None:
        self.sums = sums
        u, p = np.exp(1j * (x @ sums.turn)), x @ sums.slide
        self.ru, self.r1u, self.r2u = (sums.fixed + p) * u, u.copy(), np.zeros_like(u)
        for t, r in sums.functions.items():
            self.ru[:, t], self.r1u[:, t], self.r2u[:, t] = r(p[:, t]) * u[:, t]
        self.value = self.ru @ sums.drawn
        self.jacobian = self._combine(self.ru, self.r1u)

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
        d_phi, d_p = _times(vcv.mT, self.sums.turn), _times(vcv.mT, self.sums.slide)
        ru, r1u, r2u = self.ru[:, None], self.r1u[:, None], self.r2u[:, None]
        return self._combine(1j * ru * d_phi + r1u * d_p, 1j * r1u * d_phi + r2u * d_p)

    def _combine(self, ru: Array, r1u: Array) -> Array:
        """Add up i (r u) d(phi)/dx + (r' u) dp/dx over the terms of each sum."""
        drawn, turn, slide = self.sums.drawn, self.sums.turn.T, self.sums.slide.T
        if len(ru) < turn.shape[1]:  # few poses: the same products, in the cheaper order
            turning, sliding = (part[..., None, :] * drawn.T for part in (1j * ru, r1u))
            return _times(turning, turn) + _times(sliding, slide)
        drawn = drawn[:, :, None]
        total = _times(ru, 1j * drawn * turn[:, None])
        return total + _times(r1u, drawn * slide[:, None]) if slide.any() else total


def _vector(drawing: Drawing, variables: Variables, segment: Segment) -> tuple[_Term, complex]:
    if segment.slider:
        return _Term(segment.link, variables.slide[segment.slider]), segment.vector
    if segment.contact:
        p = variables.profile[segment.contact, segment.link]
        return _Term(segment.link, p, variables.curves[p].offset), segment.vector / drawing.size
    return _Term(segment.link), segment.vector / drawing.size


def _contact(drawing: Drawing, variables: Variables, name: str) -> list[tuple[_Term, complex]]:
    contact, ground = drawing.contacts[name], drawing.ground
    entries: list[tuple[_Term, complex]] = []
    for link, sign, way in zip(
        contact.links, (1, -1), (1, drawing.touches[name].sense), strict=True
    ):
        p = variables.profile[name, link]
        curve = variables.curves[p]
        entries += [(_Term(ground, link), sign), (_Term(ground, p, curve.turning), sign)]
        if contact.kind == "rolling":
            entries.append((_Term(ground, p, curve.arc), 1j * sign * way / drawing.size))
    return entries


def _times(a: Array, b: Array) -> Array:
    """Contract the last axis of a with the first of b, as a single matrix product."""
    rows, columns = a.shape[:-1], b.shape[1:]
    product = a.reshape(prod(rows), len(b)) @ b.reshape(len(b), prod(columns))
    return product.reshape(rows + columns)
