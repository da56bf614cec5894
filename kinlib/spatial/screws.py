"""Rotations and screws.

A screw is six numbers, a direction and then its moment about a reference point. As a twist it is
(angular velocity; velocity of the body's point there). As a wrench it is (force; moment there).
"""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np
from numpy.typing import ArrayLike

from kinlib.arrays import Array, real_array
from kinlib.errors import KinlibError
from kinlib.methods import influence
from kinlib.methods.influence import SWAP as SWAP, cross as cross

DEPENDENT = 1e-9  # a scaled singular value below this is zero


def read_vector(value: object, what: str, length: int = 3) -> Array:
    vector = real_array(value, what)
    if vector.shape != (length,):
        raise KinlibError(f"{what} must be {length} numbers, not {value!r:.60}.")
    return vector


def read_axis(value: object, what: str) -> Array:
    """A unit vector, from one of any length."""
    vector = read_vector(value, what)
    if not vector.any():
        raise KinlibError(f"{what} is zero. Give a vector (x, y, z) that points along it.")
    vector = vector / np.abs(vector).max()
    return vector / np.linalg.norm(vector)


def skew(vectors: Array) -> Array:
    """The matrices that take x to vector x x."""
    return cross(np.eye(3), vectors[..., None, :])


def rotation(axis: ArrayLike, angle: ArrayLike) -> Array:
    """The matrix of a right-handed turn about an axis (Rodrigues's formula).

    >>> (rotation([0, 0, 1], np.pi / 2) @ [1, 0, 0]).round(9)
    array([0., 1., 0.])
    """
    return influence.rotation(read_axis(axis, "The axis"), real_array(angle, "The angle"))


def screw(axis: ArrayLike, point: ArrayLike = (0, 0, 0), pitch: float = 0.0) -> Array:
    """The unit screw along an axis through a point, with its moment about the origin.

    Pitch 0 is a pure turn or a pure force. Infinite pitch is a pure slide or a pure couple.

    >>> screw([0, 0, 1], [0, 2, 0]), screw([0, 3, 0], pitch=np.inf)
    (array([0., 0., 1., 2., 0., 0.]), array([0., 0., 0., 0., 1., 0.]))
    """
    u = read_axis(axis, "The axis")
    if pitch == np.inf:
        return np.append(np.zeros(3), u)
    r, h = read_vector(point, "The point"), real_array(pitch, "The pitch")
    return influence.unit_twist(u, r, np.zeros(3), h * u)


def axis_of(screw: ArrayLike) -> tuple[Array, Array, float]:
    """A screw's unit direction, the point of its axis nearest the origin, and its pitch.

    >>> axis_of([0, 0, 2, 4, 0, 1])
    (array([0., 0., 1.]), array([0., 2., 0.]), 0.5)
    """
    twist = read_vector(screw, "The screw", 6)
    direction, moment = twist.reshape(2, 3)
    if np.linalg.norm(direction) <= 1e-12 * np.linalg.norm(moment):
        return read_axis(moment, "The screw"), np.zeros(3), np.inf
    square = direction @ direction
    return direction / np.sqrt(square), cross(direction, moment) / square, influence.pitch(twist)


def power(wrenches: ArrayLike, twists: ArrayLike) -> Array:
    """The reciprocal product, force . v + moment . omega, of each wrench with each twist.

    >>> float(power(screw([0, 0, 1]), screw([1, 0, 0], [0, 2, 0])))
    -2.0
    """
    return influence.power(_read_screws(wrenches), _read_screws(twists))


def reciprocal(screws: ArrayLike, size: float = 1.0) -> Array:
    """A basis, as columns, of the screws that do no work with any of the given columns.

    From a limb's twists this gives its constraint wrenches, and from those its twists again.
    `size` is a typical length, which tells a small moment from a rounding error.

    >>> planar = np.transpose([screw([0, 0, 1], [x, y, 0]) for x, y in [(0, 0), (1, 0), (1, 1)]])
    >>> reciprocal(planar).T
    array([[0., 0., 1., 0., 0., 0.],
           [0., 0., 0., 1., 0., 0.],
           [0., 0., 0., 0., 1., 0.]])
    """
    unit = np.repeat([1.0, size], 3)[:, None]
    columns = _read_screws(screws).reshape(6, -1) / unit
    lengths = np.linalg.norm(columns, axis=0)
    basis = influence.constraints(columns / np.where(lengths > 0, lengths, 1), DEPENDENT)

    # Mix the basis so that each screw has a 1 where the others have a 0: far easier to read.
    pivots, rest = [], basis.copy()
    for _ in range(basis.shape[1]):
        weights = np.linalg.norm(rest, axis=1) * [1, 1, 1, 1e-6, 1e-6, 1e-6]  # directions first
        pivots.append(k := int(weights.round(12).argmax()))
        rest -= np.outer(rest @ rest[k], rest[k]) / (rest[k] @ rest[k])
    pivots.sort()
    tidy = basis @ np.linalg.inv(basis[pivots])
    return np.where(np.abs(tidy) < 1e-12, 0, tidy.round(14)) * unit / unit[pivots].T


def common(systems: Sequence[ArrayLike], size: float = 1.0) -> Array:
    """A basis of the screws that lie in every one of several systems of columns.

    >>> x, y, z = np.eye(6)[:3]
    >>> common([np.transpose([x, z]), np.transpose([y, z])]).T
    array([[0., 0., 1., 0., 0., 0.]])
    """
    return reciprocal(np.hstack([reciprocal(system, size) for system in systems]), size)


def _read_screws(screws: ArrayLike) -> Array:
    array = real_array(screws, "The screws")
    if array.ndim not in (1, 2) or len(array) != 6:
        raise KinlibError(f"Screws are columns of six numbers; these have shape {array.shape}.")
    return array
