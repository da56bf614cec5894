"""Array types, the check that turns users' numbers into arrays, and batched inverses."""

from __future__ import annotations

import math
from contextlib import suppress
from typing import Any

import numpy as np
from numpy.typing import NDArray

from kinlib.errors import KinlibError

Array = NDArray[Any]
MANY = 200  # matrices, in a stack that is worth more calls of NumPy

# Linux's allocator gives freed memory straight back to the system, until it has once seen a large
# block. Fetching it again for every temporary array can triple a motion's time. So show it one.
np.empty(24_000_000, dtype=np.uint8)


def real_array(values: object, what: str) -> Array:
    """`values` as an array of finite floats, or a refusal that says which entry is not."""
    if isinstance(values, float) and math.isfinite(values):
        return np.array(values)
    try:
        array = np.asarray(values)
        if array.dtype.kind not in "iufO":
            raise TypeError
        array = array.astype(float)
    except (TypeError, ValueError, OverflowError):
        raise KinlibError(
            f"{what} must be real numbers, in rows of equal length, not {values!r:.60}."
        ) from None
    if not np.isfinite(array).all():
        index = np.argwhere(~np.isfinite(np.atleast_1d(array)))[0].tolist()
        place = f" at index {index}" if array.ndim else ""
        raise KinlibError(f"{what} has NaN or infinity{place}. Give finite numbers.")
    return array


def real_rows(equations: Array) -> Array:
    """Split each complex equation (along the last axis but one) into two real ones."""
    return np.concatenate([equations.real, equations.imag], axis=-2)


def invert(matrices: Array) -> tuple[Array, Array]:
    """The inverses of a stack of matrices, NaN where singular, and their determinants.

    A tall matrix, which comes from redundant links, gets its least-squares inverse and a
    determinant without a sign.
    """
    rows, columns = matrices.shape[-2:]
    if rows > columns:
        q, r = np.linalg.qr(matrices)
        inverse, determinant = invert(r)
        return inverse @ q.mT, np.abs(determinant)
    if rows == 2:  # Cramer's rule is several times quicker than LAPACK at this size
        a, b, c, d = matrices.reshape(-1, 4).T
        determinant = a * d - b * c
        adjugate = np.array([d, -b, -c, a]) / np.where(determinant == 0, np.nan, determinant)
        return adjugate.T.reshape(-1, 2, 2), determinant
    if rows == 3 and len(matrices) > MANY:  # and at this one, with cofactors by cross products
        m = matrices.T[[0, 1, 2, 0, 1]][:, [0, 1, 2, 0, 1]]
        cofactors = m[1:4, 1:4] * m[2:, 2:] - m[1:4, 2:] * m[2:, 1:4]
        determinant = (m[0, :3] * cofactors[0]).sum(axis=0)
        cofactors /= np.where(determinant == 0, np.nan, determinant)
        return cofactors.transpose(2, 0, 1), determinant
    determinant = np.linalg.det(matrices)
    regular = np.isfinite(determinant) & (determinant != 0)
    if regular.all():
        return np.linalg.inv(matrices), determinant
    inverse = np.full_like(matrices, np.nan)
    inverse[regular] = np.linalg.inv(matrices[regular])
    return inverse, determinant


def solve(matrices: Array, columns: Array) -> Array:
    """The inverses of `invert` times these columns, without forming them if that is quicker."""
    if matrices.shape[-2] == matrices.shape[-1] > 2 + (len(matrices) > MANY):
        with suppress(np.linalg.LinAlgError):  # one of them is singular
            return np.linalg.solve(matrices, columns)
    return invert(matrices)[0] @ columns


def wrap(angles: Array) -> Array:
    """The same directions, as angles in (-pi, pi]."""
    return angles - 2 * np.pi * np.ceil((angles - np.pi) / (2 * np.pi))


def unit_vectors(angles: Array) -> Array:
    """exp(i angles). For real angles, a cosine and a sine are twice as quick."""
    if angles.dtype == complex:
        return np.exp(1j * angles)
    u = np.empty_like(angles, dtype=complex)
    np.cos(angles, out=u.real)
    np.sin(angles, out=u.imag)
    return u


def shortened(steps: Array, longest: float) -> Array:
    """Each row, cut down if necessary to the given length."""
    lengths = np.linalg.norm(steps, axis=1, keepdims=True)
    return steps * (longest / np.maximum(lengths, longest))
