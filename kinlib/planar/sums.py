"""Sums of rotating vectors, with their exact derivatives.

A loop equation and a point's position are the same kind of thing, a sum of terms

    z = c r exp(i phi),

where c is the vector as drawn, phi is its link's rotation, and r is 1 for a vector fixed in the
link or the slide for a vector along a guide. Both phi and r are linear in the variables x, so
with u = exp(i phi) one rule gives every derivative:  d(r u) = i (r u) d(phi) + u dr.
"""

from collections.abc import Iterable, Sequence
from copy import copy
from math import prod

import numpy as np

from kinlib.planar.arrays import Array
from kinlib.planar.loops import Segment, Variables


class VectorSums:
    """Several chains of vectors, as functions of the variables that they use.

    Fixed vectors are divided by `size`. `used` lists the variables that appear, those in
    `first` coming first; Jacobians have one column for each of them.
    """

    def __init__(
        self,
        chains: Sequence[Sequence[Segment]],
        variables: Variables,
        size: float,
        first: Iterable[int] = (),
    ) -> None:
        terms = list(dict.fromkeys((s.link, s.slider) for chain in chains for s in chain))
        self.drawn = np.zeros((len(terms), len(chains)), dtype=complex)
        for j, chain in enumerate(chains):
            for s in chain:
                self.drawn[terms.index((s.link, s.slider)), j] += (
                    s.vector if s.slider else s.vector / size
                )
        turn, slide = np.zeros((2, len(variables), len(terms)))
        for t, (link, slider) in enumerate(terms):
            turn[:, t] = variables.turn[link]
            if slider:
                slide[variables.slide[slider], t] = 1
        appearing = np.flatnonzero(turn.any(axis=1) | slide.any(axis=1)).tolist()
        self.used = np.array(list(dict.fromkeys([*first, *appearing])), dtype=int)
        self.turn, self.slide = turn[self.used], slide[self.used]
        self.fixed = 1 - self.slide.sum(axis=0)

    def at(self, x: Array) -> "Evaluated":
        """The sums at each row of x."""
        return Evaluated(self, x[:, self.used])

    def conjugate(self) -> "VectorSums":
        """The sums with i replaced by -i: a separate equation once x may be complex."""
        mirror = copy(self)
        mirror.drawn, mirror.turn = self.drawn.conj(), -self.turn
        return mirror


class Evaluated:
    """Vector sums at n poses: `value` is (n, sums) and `jacobian` is (n, sums, used)."""

    def __init__(self, sums: VectorSums, x: Array) -> None:
        self.sums = sums
        self.u = np.exp(1j * (x @ sums.turn))
        self.ru = (sums.fixed + x @ sums.slide) * self.u
        self.value = self.ru @ sums.drawn
        self.jacobian = self._combine(self.ru, self.u)

    def jacobian_rate(self, vcv: Array) -> Array:
        """The Jacobian's derivative along each input, (n, f, sums, used).

        `vcv` (n, used, f) holds the VCVs of the used variables.
        """
        d_phi, d_r = _times(vcv.mT, self.sums.turn), _times(vcv.mT, self.sums.slide)
        u, ru = self.u[:, None], self.ru[:, None]
        return self._combine(1j * ru * d_phi + u * d_r, 1j * u * d_phi)

    def _combine(self, ru: Array, u: Array) -> Array:
        """Add up i (r u) d(phi)/dx + u dr/dx over the terms of each sum."""
        drawn = self.sums.drawn[:, :, None]
        by_turn, by_slide = (
            1j * drawn * self.sums.turn.T[:, None],
            drawn * self.sums.slide.T[:, None],
        )
        return _times(ru, by_turn) + _times(u, by_slide)


def _times(a: Array, b: Array) -> Array:
    """Contract the last axis of a with the first of b, as a single matrix product."""
    rows, columns = a.shape[:-1], b.shape[1:]
    product = a.reshape(prod(rows), len(b)) @ b.reshape(len(b), prod(columns))
    return product.reshape(rows + columns)
