"""The closed forms of lesson 22, for its figures and its checks."""

from __future__ import annotations

import numpy as np

from kinlib.arrays import Array
from kinlib.spatial.screws import rotation

THIRDS = rotation([0, 0, 1], np.radians([0, 120, 240]))
DELTA = 0.2, 0.05, 0.25, 0.6  # the catalog's base, platform, arm and rod


@np.errstate(invalid="ignore", divide="ignore")
def arm_angle(wrist: Array, arm: float, rod: float, elbow: int = 1) -> Array:
    """An arm's angle below the level, for a wrist (..., 3) measured from its motor; or NaN."""
    x, _, z = np.moveaxis(np.asarray(wrist), -1, 0)
    cosine = (np.square(wrist).sum(axis=-1) + arm**2 - rod**2) / (2 * arm * np.hypot(x, z))
    return np.arctan2(-z, x) - elbow * np.arccos(cosine)


@np.errstate(invalid="ignore", divide="ignore")
def delta_margins(x: Array, y: Array, z: Array) -> tuple[Array, Array]:
    """Two numbers for the catalog's Delta, with P at coordinates that broadcast together.

    The first is positive where all three limbs reach. The second is the determinant of the three
    unit rods there, and NaN elsewhere.
    """
    base, platform, arm, rod = DELTA
    spares, rods = [], []
    for c, s, _ in THIRDS[:, :, 0].tolist():
        out, aside = c * x + s * y - (base - platform), c * y - s * x  # the wrist, from its motor
        square = out**2 + z**2
        along = (square + (aside**2 + arm**2 - rod**2)) / 2
        spares.append(arm * np.sqrt(square) - np.abs(along))
        across, rest = np.sqrt(arm**2 * square - along**2) / square, 1 - along / square
        inwards = rest * out + across * z
        rods.append((c * inwards - s * aside, s * inwards + c * aside, rest * z - across * out))
    u, v, w = rods
    volume = sum(u[k] * (v[k - 2] * w[k - 1] - v[k - 1] * w[k - 2]) for k in range(3))
    return np.min(spares, axis=0), np.divide(volume, rod**3)


def leg_rows(a: Array, b: Array, p: Array, turn: Array) -> Array:
    """The matrix from a Stewart platform's twist to its legs' rates."""
    arms = b @ turn.T
    legs = p + arms - a
    u = legs / np.linalg.norm(legs, axis=1, keepdims=True)
    return np.hstack([np.cross(arms, u), u])


def leaning(
    a: Array, b: Array, tilts: Array, towards: float, height: float
) -> tuple[Array, Array, Array]:
    """For each of a 3-RPS's tilts: P, the rotation, and a determinant that is zero if singular.

    Its rows are six lines through the balls: along each leg, and parallel to each pin.
    """
    turns = rotation([-np.sin(towards), np.cos(towards), 0], tilts)
    aside = np.linalg.norm(b[0]) / 2 * (1 - np.cos(tilts))
    p = np.outer(aside, [-np.cos(2 * towards), np.sin(2 * towards), 0]) + [0, 0, height]
    arms = b @ turns.mT
    ways = np.hstack([p[:, None] + arms - a, np.broadcast_to(THIRDS[:, :, 1], arms.shape)])
    return p, turns, np.linalg.det(np.dstack([np.cross(np.hstack([arms, arms]), ways), ways]))


def three_spheres(centres: Array, radius: float) -> Array:
    """The two points at one distance from three centres, the lower first."""
    u, v = centres[1:] - centres[0]
    normal = np.cross(u, v) / np.linalg.norm(np.cross(u, v))
    middle = np.linalg.solve(np.array([u, v, normal]), [u @ u / 2, v @ v / 2, 0])
    height = np.sqrt(radius**2 - middle @ middle) * normal * np.sign(normal[2])
    return centres[0] + middle + np.array([-height, height])
