"""The four-bar in closed form, for the figures of lessons 18 to 21, which redesign it as it moves.

It is pivoted at O = 0 and at Q = a1, which may be complex. Any argument may be an array.
"""

from __future__ import annotations

from typing import Any

import numpy as np

from kinlib import catalog
from kinlib.arrays import Array
from kinlib.figures.marks import Pen
from kinlib.figures.views.linkage import draw_links, label_joints
from kinlib.methods.position import dyad

BARE, PLATED = catalog.four_bar(), catalog.four_bar(tracer=(2, 1))


def cross(z: Any, w: Any) -> Any:
    return (np.conj(z) * w).imag


def vectors(lengths: Any, theta2: Any, sigma: Any = -1) -> Array:
    """The vectors z1 to z4, along the first axis. z3 and z4 are NaN where the loop cannot close."""
    a1, a2, a3, a4 = lengths
    z2 = a2 * np.exp(1j * theta2)
    with np.errstate(invalid="ignore", divide="ignore"):
        z3, z4 = dyad(a1 - z2, np.real(a3), np.real(a4), sigma)
    return np.array(np.broadcast_arrays(a1, z2, z3, z4))


def joints(z: Array, w: complex | None = None) -> dict[str, Any]:
    """The pins, and a point P that is at w in the coupler's own axes."""
    at = {"O": 0 * z[1], "A": z[1], "B": z[1] + z[2], "Q": z[0]}
    return at if w is None else at | {"P": z[1] + w * z[2] / abs(z[2])}


def solve(z: Array, c: Any) -> tuple[Any, Any]:
    """The real x3 and x4 for which x3 z3 - x4 z4 = c, by Cramer's rule (2.6)."""
    return cross(c, z[3]) / cross(z[2], z[3]), cross(c, z[2]) / cross(z[2], z[3])


def sensitivities(z: Array) -> tuple[Array, Array]:
    """The derivatives of theta3 and of theta4 by the four lengths, along the first axis."""
    u = z / abs(z)
    return solve(z, 1j * np.array([-u[0], u[1], u[2], -u[3]]))


def draw_four_bar(pen: Pen, at: dict[str, Any], *, named: bool = True) -> None:
    """Draw one pose, from the places of its points."""
    mechanism = PLATED if "P" in at else BARE
    draw_links(pen, mechanism, at)
    if named:
        label_joints(pen, mechanism, at)
