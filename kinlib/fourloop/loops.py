"""The four loop equations, in three sets of variables, and the ways of closing three of them.

Loop i ties angle i to angle k = i + 1. It is a 3 x 3 matrix between a row for i and a column for
k. These are (1, cos, sin), or (t², t, 1) with t = tan(theta / 2), or (z², z, 1) with
z = exp(i theta). Nothing here minds whether the entries are floats or have more digits.
"""

from __future__ import annotations

from typing import Any

import numpy as np

from kinlib.arrays import Array
from kinlib.errors import KinlibError
from kinlib.methods import fourloop

EXPONENTIAL = np.array([[0, 2, 0], [1, 0, 1], [-1j, 0, 1j]])  # 2z (1, cos, sin) from (z², z, 1)
NEXT = [1, 2, 3, 0]


def closure(kind: str, dimensions: Any, maths: Any = np) -> Array:
    """Each loop's matrix in (1, cos, sin): its bar's squared chord, less what that should be.

    `dimensions` is gamma, beta, r0, r1, r2 and r3. `maths` is numpy or sympy.
    """
    gamma, beta, r0, r1, r2, r3 = dimensions
    loops = []
    for i, k in enumerate(NEXT):
        if kind == "planar":
            with_psi = fourloop.planar_loop(r0[i], r1[k], r2[i], r3[i])
        else:
            with_psi = fourloop.spherical_loop(r0[i], r1[k], r2[i], r3[i], maths)
        loops.append(fourloop.closure(with_psi, gamma[i], beta[i], maths))
    return np.array(loops)


def terms(loops: Array, z: Array) -> Array:
    """The nine terms of each loop, (n, 4, 3, 3), for n rows of four z."""
    powers = np.stack([z * z, z, np.ones_like(z)], axis=-1)
    return loops * powers[:, :, :, None] * powers[:, NEXT, None, :]


def misfit(loops: Array, z: Array) -> Array:
    """The worst loop's residual in each row, beside the size of its own terms."""
    x, y = z.T, z.T[NEXT]

    def total(loops: Array, x: Array, y: Array) -> Array:
        a, b, c = (
            (row[0] * y + row[1]) * y + row[2] for row in loops.transpose(1, 2, 0)[..., None]
        )
        return (a * x + b) * x + c

    return (np.abs(total(loops, x, y)) / total(np.abs(loops), np.abs(x), np.abs(y))).max(axis=0)


def branches(loops: Array, joint: int, known: Array, ahead: int) -> Array:
    """For each known z of one joint, the eight ways to close three loops: (n, 8, 4).

    We go `ahead` loops forward from that joint, and the rest backward.
    """
    z = np.repeat(known[:, None, None], 8, axis=1).repeat(4, axis=2)
    for step in range(3):
        if step < ahead:
            old, new = (joint + step) % 4, (joint + step + 1) % 4
            matrix = loops[old]
        else:
            old, new = (joint - step + ahead) % 4, (joint - step + ahead - 1) % 4
            matrix = loops[new].T
        x = z[:, :, old]
        a, b, c = ((x * column[0] + column[1]) * x + column[2] for column in matrix.T)
        root = (b * b - 4 * a * c) ** 0.5
        q = -np.where(np.abs(b + root) > np.abs(b - root), b + root, b - root) / 2
        first = (np.arange(8) >> step) % 2 == 0
        top, bottom = np.where(first, q, c), np.where(first, a, q)
        z[:, :, new] = top / np.where(bottom == 0, 1e-100, bottom)
    return z


@np.errstate(all="ignore")
def require_rigid(loops: Array) -> None:
    """If the loops close with some joint at two angles picked blindly, they do at any angle."""
    angles = np.exp(1j * np.array([0.7391 + 0.21j, -2.0945 - 0.13j]))
    for joint in range(4):
        z = np.concatenate([branches(loops, joint, angles, ahead) for ahead in (0, 3)], axis=1)
        if (misfit(loops, z.reshape(-1, 4)).reshape(2, -1) < 1e-12).any(axis=1).all():
            raise KinlibError(
                f"This structure moves: its loop equations hold for every theta[{joint}], so it "
                "has a curve of solutions and no list of modes. Change a dimension slightly."
            )
