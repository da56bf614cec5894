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


def delta_rods(p: Array) -> Array:
    """The determinant of the catalog Delta's three unit rods at places (..., 3); or NaN."""
    base, platform, arm, rod = DELTA
    wrists = np.einsum("...i,kij->...kj", p, THIRDS) - [base - platform, 0, 0]
    theta = arm_angle(wrists, arm, rod)
    rods = (wrists - arm * np.stack([np.cos(theta), 0 * theta, -np.sin(theta)], axis=-1)) / rod
    first, second, third = np.einsum("kij,...kj->k...i", THIRDS, rods)
    return (np.cross(first, second) * third).sum(axis=-1)


def leg_rows(a: Array, b: Array, p: Array, turn: Array) -> Array:
    """The matrix from a Stewart platform's twist to its legs' rates."""
    arms = b @ turn.T
    legs = p + arms - a
    u = legs / np.linalg.norm(legs, axis=1, keepdims=True)
    return np.hstack([np.cross(arms, u), u])


def three_spheres(centres: Array, radius: float) -> Array:
    """The two points at one distance from three centres, the lower first."""
    u, v = centres[1:] - centres[0]
    normal = np.cross(u, v) / np.linalg.norm(np.cross(u, v))
    middle = np.linalg.solve(np.array([u, v, normal]), [u @ u / 2, v @ v / 2, 0])
    height = np.sqrt(radius**2 - middle @ middle) * normal * np.sign(normal[2])
    return centres[0] + middle + np.array([-height, height])
