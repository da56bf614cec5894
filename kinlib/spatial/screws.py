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

    Parameters
    ----------
    axis : array_like, shape (3,)
        Its direction. The length does not matter.
    angle : float or array_like
        Radians.

    Returns
    -------
    ndarray, shape (3, 3)
        Times a vector, it gives the turned vector. For n angles the shape is (n, 3, 3).

    Examples
    --------
    >>> import numpy as np
    >>> import kinlib as kl
    >>> (kl.spatial.rotation([0, 0, 1], np.pi / 2) @ [1, 0, 0]).round(9)
    array([0., 1., 0.])
    """
    return influence.rotation(read_axis(axis, "The axis"), real_array(angle, "The angle"))


def screw(axis: ArrayLike, point: ArrayLike = (0, 0, 0), pitch: float = 0.0) -> Array:
    """The unit screw along an axis through a point, with its moment about the origin.

    With no pitch, these are the Plücker coordinates of the axis.

    Parameters
    ----------
    axis : array_like, shape (3,)
        Its direction. The length does not matter.
    point : array_like, shape (3,), optional
        Any point on the axis.
    pitch : float, optional
        A length for each radian. 0 is a pure turn or a pure force, and `np.inf` is a pure slide or
        a pure couple.

    Returns
    -------
    ndarray, shape (6,)
        A twist (omega; v), or equally a wrench (force; moment).

    See Also
    --------
    axis_of : The reverse.

    Examples
    --------
    >>> import numpy as np
    >>> import kinlib as kl
    >>> kl.spatial.screw([0, 0, 1], [0, 2, 0]), kl.spatial.screw([0, 3, 0], pitch=np.inf)
    (array([0., 0., 1., 2., 0., 0.]), array([0., 0., 0., 0., 1., 0.]))
    """
    u = read_axis(axis, "The axis")
    if pitch == np.inf:
        return np.append(np.zeros(3), u)
    r, h = read_vector(point, "The point"), real_array(pitch, "The pitch")
    return influence.unit_twist(u, r, np.zeros(3), h * u)


def axis_of(screw: ArrayLike) -> tuple[Array, Array, float]:
    """A screw's unit direction, the point of its axis nearest the origin, and its pitch.

    Parameters
    ----------
    screw : array_like, shape (6,)
        A twist or a wrench, about the origin.

    Returns
    -------
    direction : ndarray, shape (3,)
        A unit vector.
    point : ndarray, shape (3,)
        Lengths. For a pure slide or couple, which has no one axis, it is the origin.
    pitch : float
        A length for each radian. Infinite for a pure slide or couple.

    See Also
    --------
    screw : The reverse.

    Examples
    --------
    >>> import kinlib as kl
    >>> kl.spatial.axis_of([0, 0, 2, 4, 0, 1])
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

    Parameters
    ----------
    wrenches : array_like, shape (6,) or (6, j)
        One wrench (force; moment), or several as columns.
    twists : array_like, shape (6,) or (6, k)
        One twist (omega; v), or several as columns, about the same point.

    Returns
    -------
    float or ndarray, shape (j, k)
        Zero where the two are reciprocal. An argument of shape (6,) adds no axis.

    See Also
    --------
    reciprocal : The screws that make it zero.

    Examples
    --------
    >>> import kinlib as kl
    >>> force, pin = kl.spatial.screw([0, 0, 1]), kl.spatial.screw([1, 0, 0], [0, 2, 0])
    >>> float(kl.spatial.power(force, pin))
    -2.0
    """
    return influence.power(_read_screws(wrenches), _read_screws(twists))


def reciprocal(screws: ArrayLike, size: float = 1.0) -> Array:
    """A basis, as columns, of the screws that do no work with any of the given columns.

    From a limb's twists this gives its constraint wrenches, and from those its twists again.

    Parameters
    ----------
    screws : array_like, shape (6,) or (6, k)
        Twists or wrenches, about one point. They need not be independent.
    size : float, optional
        A typical length, which tells a small moment from a rounding error.

    Returns
    -------
    ndarray, shape (6, 6 - rank)
        Screws about the same point. Each has a 1 where the others have a 0.

    See Also
    --------
    power : The product that is zero.

    Examples
    --------
    >>> import numpy as np
    >>> import kinlib as kl
    >>> pins = [kl.spatial.screw([0, 0, 1], [x, y, 0]) for x, y in [(0, 0), (1, 0), (1, 1)]]
    >>> kl.spatial.reciprocal(np.transpose(pins)).T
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

    Parameters
    ----------
    systems : list of array_like, shape (6, any)
        Each stands for all the combinations of its columns. All are about one point.
    size : float, optional
        A typical length, which tells a small moment from a rounding error.

    Returns
    -------
    ndarray, shape (6, c)
        Columns. There are none if the systems share no screw.

    Examples
    --------
    >>> import numpy as np
    >>> import kinlib as kl
    >>> x, y, z = np.eye(6)[:3]
    >>> kl.spatial.common([np.transpose([x, z]), np.transpose([y, z])]).T
    array([[0., 0., 1., 0., 0., 0.]])
    """
    return reciprocal(np.hstack([reciprocal(system, size) for system in systems]), size)


def _read_screws(screws: ArrayLike) -> Array:
    array = real_array(screws, "The screws")
    if array.ndim not in (1, 2) or len(array) != 6:
        raise KinlibError(f"Screws are columns of six numbers; these have shape {array.shape}.")
    return array
