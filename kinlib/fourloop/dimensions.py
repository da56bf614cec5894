"""Reading and checking a structure's lists of four dimensions."""

from __future__ import annotations

from fractions import Fraction
from typing import Any

import numpy as np

from kinlib.arrays import Array, real_array
from kinlib.errors import KinlibError

NAMES = ("gamma", "beta", "r0", "r1", "r2", "r3")


def four(values: Any, name: str) -> tuple[Any, ...]:
    """The four entries of a list, with decimal strings read as fractions."""
    if isinstance(values, str) or np.asarray(values, dtype=object).shape != (4,):
        raise KinlibError(f"{name!r} must be a list of four numbers, not {values!r:.70}.")
    try:
        return tuple(Fraction(v) if isinstance(v, str) else v for v in values)
    except (ValueError, ZeroDivisionError):
        raise KinlibError(f"{name!r} has text that is not a number: {values!r:.70}.") from None


def checked(kind: str, name: str, values: tuple[Any, ...]) -> Array:
    """The entries as floats that cannot be changed, if they are fit for this list."""
    array = real_array(values, repr(name))
    if name in NAMES[2:]:
        for i, length in enumerate(array):
            if length <= 0:
                raise KinlibError(f"The length {name}[{i}] is {length:g}. Make it positive.")
            if kind == "spherical" and length >= np.pi:
                raise KinlibError(f"The arc {name}[{i}] is {length:g}. Give radians, below pi.")
    array.flags.writeable = False
    return array
