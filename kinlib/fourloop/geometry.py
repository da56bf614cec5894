"""Walking about in the plane or on the unit sphere, with one set of formulas for both.

A frame is a 3 x 3 matrix whose columns are: ahead, left, and here. In the plane, "here" is the
point (x, y, 1). The functions take numpy, or mpmath for more digits, as `maths`; scipy's
rotations would hold only floats.
"""

from __future__ import annotations

from typing import Any

import numpy as np

from kinlib.arrays import Array

KINDS = ("planar", "spherical")


def turn(angle: Any, maths: Any = np) -> Array:
    c, s = maths.cos(angle), maths.sin(angle)
    return np.array([[c, -s, 0], [s, c, 0], [0, 0, 1]])


def walk(kind: str, distance: Any, maths: Any = np) -> Array:
    if kind == "planar":
        return np.array([[1, 0, distance], [0, 1, 0], [0, 0, 1]])
    c, s = maths.cos(distance), maths.sin(distance)
    return np.array([[c, 0, s], [0, 1, 0], [-s, 0, c]])


def ground_frames(kind: str, gamma: Any, r0: Any, maths: Any = np) -> list[Array]:
    """A frame at each Q, facing the next. The fifth is the first again, if the ground closes."""
    frames = [np.eye(3)]
    for i in range(4):
        corner = turn(maths.pi - gamma[(i + 1) % 4], maths)
        frames.append(frames[-1] @ walk(kind, r0[i], maths) @ corner)
    return frames


def reach(kind: str, frame: Array, bearing: Any, length: Any, maths: Any = np) -> Array:
    """The point at this bearing and distance from a frame."""
    return frame @ turn(bearing, maths) @ walk(kind, length, maths)[:, 2]


def distance(kind: str, a: Array, b: Array, maths: Any = np) -> Any:
    chord = maths.sqrt((a - b) @ (a - b))
    return chord if kind == "planar" else 2 * maths.atan2(chord, maths.sqrt((a + b) @ (a + b)))


def corner_angle(kind: str, at: Array, first: Array, second: Array) -> float:
    """The counter-clockwise angle at a point, from the way to `first` to the way to `second`."""
    up = np.array([0, 0, 1.0]) if kind == "planar" else at
    u, v = (way - (way @ up) * up for way in (first - at, second - at))
    return float(np.arctan2(np.linalg.det([up, u, v]), u @ v))
