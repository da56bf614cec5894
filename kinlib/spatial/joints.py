"""Joints as the user lists them, expanded into pairs with one freedom each."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np

from kinlib.arrays import Array
from kinlib.errors import KinlibError, listing, require_known
from kinlib.spatial.screws import cross, read_axis, read_vector

XYZ = tuple[float, float, float]
KEYS = {
    "R": ("axis", "point"),
    "P": ("axis",),
    "C": ("axis", "point"),
    "U": ("axes", "point"),
    "S": ("point",),
}


@dataclass(frozen=True)
class Joint:
    """A turn ("R") about a unit axis through a point, or a slide ("P") along it."""

    type: str
    axis: XYZ
    point: XYZ
    pair: int  # its place in the limb as listed
    pair_type: str  # "C", "U" or "S" if it is one part of such a pair


def read_limb(limb: Any, number: int, end: Array) -> tuple[Joint, ...]:
    """One limb's joints, from the base to the platform point `end`."""
    if not isinstance(limb, list | tuple) or not limb:
        raise KinlibError(f"Limb {number} must be a list of joints, from the base to the platform.")
    names = [f"joint {k} of limb {number}" for k in range(len(limb))]
    entries = [_read_entry(entry, what) for entry, what in zip(limb, names, strict=True)]
    # A slide needs no point. For drawing, it borrows the last one before it, or the first after.
    points: list[Any] = [entry.get("point") for entry in entries]
    for k, point in enumerate(points):
        known = [p for p in [*points[:k][::-1], *points[k:], end] if p is not None]
        points[k] = known[0] if point is None else point

    joints = []
    for k, (entry, point, what) in enumerate(zip(entries, points, names, strict=True)):
        kind = entry["type"]
        if kind == "U":
            if not isinstance(entry["axes"], list | tuple | np.ndarray) or len(entry["axes"]) != 2:
                raise KinlibError(f"Give two axes for {what}: the one nearer the base first.")
            parts = [("R", read_axis(axis, f"An axis of {what}")) for axis in entry["axes"]]
        elif kind == "S":
            others = [
                p - point for p in [*points[:k][::-1], *points[k:], end] if (p != point).any()
            ]
            parts = [("R", axis) for axis in _ball_axes(others[0] if others else np.eye(3)[2])]
        else:
            axis = read_axis(entry["axis"], f"The axis of {what}")
            parts = [(letter, axis) for letter in ("PR" if kind == "C" else kind)]
        joints += [Joint(t, tuple(a.tolist()), tuple(point.tolist()), k, kind) for t, a in parts]
    return tuple(joints)


def _read_entry(entry: object, what: str) -> dict[str, Any]:
    if isinstance(entry, Joint):
        entry = {"type": entry.type, "axis": entry.axis, "point": entry.point}
    if not isinstance(entry, Mapping):
        raise KinlibError(f"Give {what} as a dictionary with a 'type', not {entry!r:.60}.")
    keys = KEYS[require_known(entry.get("type"), KEYS, "type", f"for {what}")]
    for key in entry:
        require_known(key, list(dict.fromkeys(["type", *keys, "point"])), "key", f"in {what}")
    if missing := [key for key in keys if key not in entry]:
        raise KinlibError(f"The description of {what} lacks {listing(missing)}. Add it.")
    fields = dict(entry)
    if "point" in fields:
        fields["point"] = read_vector(fields["point"], f"The point of {what}")
    return fields


def _ball_axes(link: Array) -> list[Array]:
    """Three turns that make a ball joint. They fail only if the second reaches a right angle, so
    the first is the spin about the link, which may well go that far."""
    along = read_axis(link, "A link")
    across = read_axis(cross(along, np.eye(3)[np.abs(along).argmin()]), "A link")
    return [along, across, cross(along, across)]
