"""Checks on the dimensions that the catalog is given."""

from kinlib.arrays import real_array
from kinlib.errors import KinlibError


def number(value: object, name: str) -> float:
    array = real_array(value, f"{name!r}")
    if array.ndim:
        raise KinlibError(f"{name!r} must be one number, not {value!r:.60}.")
    return float(array)


def sign(mode: int) -> int:
    if mode not in (1, -1):
        raise KinlibError(f"mode must be +1 or -1, not {mode!r}.")
    return mode


def require_lengths(**lengths: float) -> None:
    for name, length in lengths.items():
        if number(length, name) <= 0:
            raise KinlibError(f"The length {name!r} is {length:g}. Make it positive.")


def require_polygon(**lengths: float) -> None:
    longest = max(lengths, key=lambda name: lengths[name])
    rest = sum(lengths.values()) - lengths[longest]
    if lengths[longest] >= rest:
        raise KinlibError(
            f"The lengths cannot close a loop that moves: {longest!r} ({lengths[longest]:g}) is no "
            f"shorter than all the others together ({rest:g}). Shorten it, or lengthen another."
        )
