"""A chain of dyads in closed form, for all poses at once.

It works with the links' turns exp(i rotation), so that no angle is computed until it is asked for.
Each dyad is closed from its drawn vectors, and a dot or cross product then gives its coefficients.
"""

from __future__ import annotations

from collections.abc import Sequence
from functools import cache
from typing import NamedTuple

import numpy as np

from kinlib.arrays import Array, unit_vectors
from kinlib.methods.position import Numbers
from kinlib.planar.engine import jets
from kinlib.planar.engine.arms import DyadLoop
from kinlib.planar.engine.dyads import close
from kinlib.planar.engine.loops import Rotation
from kinlib.planar.engine.places import Places
from kinlib.planar.engine.system import System


class Solution(NamedTuple):
    """What is known of a dyad's two unknowns, and of its Jacobian J, as parts of jets."""

    vcvs: tuple[Array, Array]
    acjs: tuple[Array, Array]
    columns: Sequence[Numbers]  # of J, as complex numbers
    determinant: Array
    growth: Array  # the gradient of log |det J|


class Closed(Places):
    """The places at the inputs q, of shape (f, n). A subclass has the dyads closed in turn."""

    def __init__(self, system: System, q: Array, derivatives: bool = True) -> None:
        super().__init__(system, q.shape[1], derivatives)
        self.q = q
        # For each unknown: its turn or its slide, and then any VCV and ACJ.
        self.found: dict[int, tuple[Array, ...]] = {}

    def angle(self, v: int) -> Array:
        """The value of an unknown angle, of which its turn tells all but the whole turns."""
        raise NotImplementedError

    def inspect(self, dyad: DyadLoop, solution: Solution) -> None:
        """Shown each dyad's coefficients, before anything is built on them."""
        raise NotImplementedError

    def variable(self, v: int) -> Array:
        if v < self.system.f and not self.derivatives:
            return self.q[v : v + 1]
        if v < self.system.f:
            jet = jets.constant(self.q[v], self.shape)
            jet[1 + v] = 1
            return jet
        value, *derivatives = self.found[v]
        return jets.joined(self.angle(v) if self.system.is_angle[v] else value, *derivatives)

    def new_turn(self, rotation: Rotation) -> Array:
        (v, weight), *others = rotation
        if others or weight != 1:
            return super().new_turn(rotation)
        if v in self.found:
            return jets.turned(*self.found[v]) if self.derivatives else self.found[v][0][None]
        u = unit_vectors(self.q[v])
        return _input_turn(v, self.system.f) * u if self.derivatives else u[None]

    def close(self, dyad: DyadLoop, sign: Numbers, exact: bool) -> None:
        """Find a dyad's unknowns, and with them their derivatives if those are wanted."""
        a, b, c = self.total(dyad.a), self.total(dyad.b), self.jet(self.total(dyad.c))
        rigid = dyad.angles and isinstance(a, complex) and isinstance(b, complex)
        a, b = (a, b) if rigid else (self.jet(a), self.jet(b))
        values = (a, b, c[0]) if rigid else (a[0], b[0], c[0])
        u, v = close(dyad.angles, dyad.guide_turns, values, sign, exact=exact)
        if not self.derivatives:
            self.found.update(zip(dyad.unknowns, [(u,), (v,)], strict=True))
            return
        solution = _differentiate(dyad, (a, b, c), u, v)
        self.inspect(dyad, solution)
        unknowns = zip((u, v), solution.vcvs, solution.acjs, strict=True)
        self.found.update(zip(dyad.unknowns, unknowns, strict=True))


@cache
def _input_turn(v: int, f: int) -> Array:
    """The jet of exp(i q) for input v of f, where q = 0."""
    return jets.turned(np.ones(1), np.eye(f)[:, [v]], np.zeros((f, f, 1)))


def _differentiate(dyad: DyadLoop, vectors: Sequence[Numbers], u: Array, v: Array) -> Solution:
    """Any dyad's coefficients, as in lesson 07. Its a and b are both numbers, or both jets."""
    a, b, loop = vectors
    b = b * u if dyad.guide_turns else b
    first, second = a * u, b * v  # the terms that hold the unknowns
    columns = [
        1j * (first + second if dyad.guide_turns else first) if dyad.angles else a,
        1j * second if dyad.angles == 2 else b,
    ]

    # With the unknowns held still, those terms and the columns of J drift with what is known.
    drifts = []
    if isinstance(a, np.ndarray):
        loop = loop + first + second
        columns, drifts = [z[0] for z in columns], [jets.split(z)[1] for z in columns]
    left, right = (z.conjugate() for z in columns)
    determinant = (left * columns[1]).imag

    def solve(known: Array) -> tuple[Array, Array]:
        """Cramer's rule for J x + known = 0."""
        return (right * known).imag / determinant, (left * known).imag / -determinant

    _, known, F = jets.split(loop)
    nus = solve(known)

    # A column also turns with the angle that it belongs to, and a guide with its own link.
    rates = [columns[k] * (1j * (k < dyad.angles) * nus[k]) for k in (0, 1)]
    if dyad.guide_turns:
        rates = [rates[0] + 1j * columns[1] * nus[1], 1j * columns[1] * nus[0]]
    for k, drift in enumerate(drifts):
        rates[k], F = rates[k] + drift, F + jets.outer(drift, nus[k])
    F = F + jets.outer(nus[0], rates[0]) + jets.outer(nus[1], rates[1])  # centripetal and Coriolis
    if F.ndim > 1:
        F = (F + F.swapaxes(0, 1)) / 2  # symmetric already, but for rounding
    growth = (left * rates[1] - right * rates[0]).imag / determinant
    return Solution(nus, solve(F), columns, determinant, growth)
