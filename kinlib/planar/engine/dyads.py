"""Closed-form position of a group with one loop.

Start from any values of the group's unknowns. Its loop then closes when some vectors turn by
unit complex numbers u, v and some slides grow by s, t, in one of these ways:

    a u + b v + c = 0      two circles meet           (pin, pin, pin)
    a u + d s + c = 0      a circle meets a line      (the guide's direction is known)
    (a + d s) u + c = 0    a line turns onto a point  (the guide turns with the unknown angle)
    d s + e t + c = 0      two lines meet
    a u + c = 0, d s + c = 0     one redundant link

The square roots are those of `kinlib.methods.position`. Conjugates are passed in, not computed,
so the same formulas also give the complex solutions.
"""

from __future__ import annotations

from collections.abc import Callable

import numpy as np

from kinlib.arrays import Array
from kinlib.methods import position
from kinlib.planar.engine.groups import Group

ROUNDING = 4e-15  # a discriminant this small, relative to its terms, is a double root

Root = Callable[[Array, Array], Array]


def close_real(group: Group, is_slide: Array, x: Array, sign: Array | float) -> Array:
    """The changes (n, unknowns) that close the loop, NaN where it cannot close.

    `sign` picks the assembly: it is the sign of the group's Jacobian determinant.
    """

    def root(square: Array, scale: Array) -> Array:
        return np.sqrt(_snap(square.real, scale))

    here = group.sums.at(x)
    gap, columns = here.value[:, 0], here.jacobian[:, 0].T
    steps = _close(group, is_slide, (gap, gap.conj()), (columns, columns.conj()), sign, root)
    parts = zip(steps, is_slide[group.unknowns], strict=True)
    return np.stack([step.real if slide else np.angle(step) for step, slide in parts], axis=1)


def close_complex(group: Group, is_slide: Array, x: Array, sign: float) -> Array:
    """As `close_real`, but angles and slides may be complex, so a root always exists."""

    def root(square: Array, scale: Array) -> Array:
        return np.sqrt(_snap(square, scale))

    here, mirror = group.sums.at(x), group.sums.conjugate().at(x)
    gaps = here.value[:, 0], mirror.value[:, 0]
    columns = here.jacobian[:, 0].T, mirror.jacobian[:, 0].T
    steps = _close(group, is_slide, gaps, columns, sign, root)
    parts = zip(steps, is_slide[group.unknowns], strict=True)
    return np.stack([step if slide else -1j * np.log(step) for step, slide in parts], axis=1)


def _snap(square: Array, scale: Array) -> Array:
    return np.where(np.abs(square) <= ROUNDING * np.abs(scale), 0, square)


def _close(
    group: Group,
    is_slide: Array,
    gaps: tuple[Array, Array],
    columns: tuple[Array, Array],
    sign: Array | float,
    root: Root,
) -> list[Array]:
    """The turn (u) or growth (s) of each unknown. A trailing underscore marks a conjugate."""
    (gap, gap_), (column, column_) = gaps, columns
    slides = is_slide[group.unknowns].tolist()
    if slides == [True]:
        return [-gap / column[0]]
    if slides == [True, True]:
        (d, e), (d_, e_) = column[:2], column_[:2]
        cross = _snap(d * e_ - d_ * e, d * d_)
        return [(gap_ * e - gap * e_) / cross, (gap * d_ - gap_ * d) / cross]

    # An angle's column is i times the vector that it turns. Angles come before slides.
    a, a_ = -1j * column[0], 1j * column_[0]
    c, c_ = gap - a, gap_ - a_
    if slides == [False]:
        return [-c / a]
    if slides == [False, False]:
        b, b_ = -1j * column[1], 1j * column_[1]
        c, c_ = c - b, c_ - b_
        a3, a4, r = np.sqrt([a * a_, b * b_, c * c_])
        # The size of the rounding errors in Heron's formula for the triangle's area.
        total, x, y, z = a3 + a4 + r, a4 + r - a3, a3 + r - a4, a3 + a4 - r
        scale = total**2 * (abs(x * y) + abs(y * z) + abs(z * x)) / 4
        z3, z4 = position.dyad(-c, a3, a4, sign, -c_, lambda square: root(square, scale))
        return [z3 / a, -z4 / b]

    d, d_ = column[1], column_[1]
    guide_turns = bool(group.sums.turn[0] @ group.sums.slide[1])
    # The slide makes |start + d s| equal to |radius|.
    start, start_, radius2 = (a, a_, c * c_) if guide_turns else (c, c_, a * a_)
    along, across = (start * d_ + start_ * d) / 2, (start * d_ - start_ * d) / 2j
    scale, side = across * (abs(across) + abs(a) + abs(c)), -sign if guide_turns else sign
    s = position.slider(-along, across, np.sqrt(radius2), side, lambda square: root(square, scale))
    return [-c / (a + d * s) if guide_turns else -(c + d * s) / a, s]
