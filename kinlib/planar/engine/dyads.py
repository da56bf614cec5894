"""Closed-form position of a group with one loop.

Start from any values of the group's unknowns. Its loop then closes when some vectors turn by
unit complex numbers u, v and some slides grow by s, t, in one of these ways:

    a u + b v + c = 0      two circles meet           (pin, pin, pin)
    a u + b s + c = 0      a circle meets a line      (the guide's direction is known)
    (a + b s) u + c = 0    a line turns onto a point  (the guide turns with the unknown angle)
    a s + b t + c = 0      two lines meet
    a u + c = 0, a s + c = 0     one redundant link

The square roots are those of `kinlib.methods.position`. The same formulas give the complex
solutions, if they are told what then stands for each conjugate.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence

import numpy as np

from kinlib.arrays import Array
from kinlib.methods import position
from kinlib.methods.position import Numbers
from kinlib.planar.engine.groups import Group
from kinlib.planar.engine.sums import Evaluated

ROUNDING = 4e-15  # a discriminant this small, relative to its terms, is a double root
_REAL = None, None, None  # in a real pose, nothing else stands for the conjugates


def close(
    angles: int,
    guide_turns: bool,
    vectors: Sequence[Numbers],
    sign: Numbers,
    conjugates: Sequence[Numbers] = _REAL,
    exact: bool = True,
) -> tuple[Array, Array]:
    """The turn or growth of two unknowns, of which so many are angles; NaN if there is none.

    `vectors` are a, b and c, in units of the mechanism's size. `sign` picks the assembly: it is
    the sign of the group's Jacobian determinant. A caller that keeps away from double roots need
    not have them `exact`.
    """
    (a, b, c), (a_, b_, c_) = vectors, conjugates  # a trailing underscore marks a conjugate

    def snap(square: Array, scale: Callable[[], Array]) -> Array:
        if not exact or not (np.abs(square) < 1e-4).any():  # no rounding error is as large as that
            return square
        return np.where(np.abs(square) <= ROUNDING * np.abs(scale()), 0, square)

    if angles == 0:
        cross = snap(_products(a, a_, b, b_)[1], lambda: _length(a, a_) ** 2 / 2)
        cross = np.where(cross == 0, np.nan, cross)
        return _products(b, b_, c, c_)[1] / cross, _products(c, c_, a, a_)[1] / cross

    if angles == 1:
        # The slide makes |start + b s| equal to |radius|.
        start, radius, side = ((a, a_), (c, c_), -sign) if guide_turns else ((c, c_), (a, a_), sign)
        along, across = _products(b, b_, *start)

        def pythagoras(square: Array) -> Array:
            return np.sqrt(snap(square, lambda: across * (abs(across) + abs(a) + abs(c))))

        s = position.slider(-along, across, _length(*radius), side, pythagoras)
        return (-c / (a + b * s) if guide_turns else (c + b * s) * (-1 / a)), s

    a3, a4 = _length(a, a_), _length(b, b_)

    def errors() -> Array:
        """The size of the rounding errors in Heron's formula for the triangle's area."""
        r = _length(c, c_)
        total, x, y, z = a3 + a4 + r, a4 + r - a3, a3 + r - a4, a3 + a4 - r
        return total**2 * (abs(x * y) + abs(y * z) + abs(z * x)) / 4

    # The lesson's loop is z3 - z4 = d. Here z3 = -a u, z4 = b v and d = c.
    z3, z4 = position.dyad(c, a3, a4, sign, c_, lambda square: np.sqrt(snap(square, errors)))
    return z3 / -a, z4 / b


def close_real(group: Group, is_slide: Array, x: Array, sign: Array | float) -> Array:
    """The changes (n, unknowns) that close the loop from the values x, NaN where it cannot."""
    slides = is_slide[group.unknowns].tolist()
    parts = zip(
        _close(group, slides, _vectors(group.sums.at(x), slides), sign), slides, strict=True
    )
    return np.array([step.real if slide else np.angle(step) for step, slide in parts]).T


def close_complex(group: Group, is_slide: Array, x: Array, sign: float) -> Array:
    """As `close_real`, but angles and slides may be complex, so a root always exists."""
    slides = is_slide[group.unknowns].tolist()
    vectors = _vectors(group.sums.at(x), slides)
    conjugates = _vectors(group.sums.conjugate().at(x), slides, i=-1j)
    parts = zip(_close(group, slides, vectors, sign, conjugates), slides, strict=True)
    return np.array([step if slide else -1j * np.log(step) for step, slide in parts]).T


def _close(
    group: Group,
    slides: list[bool],
    vectors: list[Array],
    sign: Numbers,
    conjugates: Sequence[Numbers] = _REAL,
) -> Sequence[Array]:
    if len(slides) == 1:
        return [-vectors[1] / vectors[0]]
    guide_turns = slides == [False, True] and bool(group.sums.turn[0] @ group.sums.slide[1])
    return close(slides.count(False), guide_turns, vectors, sign, conjugates)


def _vectors(here: Evaluated, slides: list[bool], i: complex = 1j) -> list[Array]:
    """a, b and c. An angle's column of the Jacobian is i times the vector that it turns."""
    vectors, c = [], here.value[:, 0]
    for column, slide in zip(here.jacobian[:, 0].T, slides, strict=False):
        vectors.append(column if slide else column * -i)
        c = c if slide else c - vectors[-1]
    return [*vectors, c]


def _products(z: Numbers, z_: Numbers, w: Numbers, w_: Numbers) -> tuple[Array, Array]:
    """The dot product and the cross product of two vectors."""
    if z_ is None:
        both = z.conjugate() * w
        return both.real, both.imag
    return (z_ * w + z * w_) / 2, (z_ * w - z * w_) / 2j


def _length(z: Numbers, z_: Numbers) -> Numbers:
    return abs(z) if z_ is None else np.sqrt(z * z_)
