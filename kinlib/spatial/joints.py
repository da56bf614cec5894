"""Joints as the user lists them, expanded into pairs with one freedom each."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from itertools import groupby
from typing import Any

import numpy as np

from kinlib.arrays import Array, real_array
from kinlib.errors import KinlibError, listing, require_known
from kinlib.spatial.screws import cross, read_axis, read_vector

XYZ = tuple[float, float, float]
Entry = dict[str, Any]  # a joint as it is listed
KEYS = {
    "R": ("axis", "point"),
    "P": ("axis",),
    "C": ("axis", "point"),
    "U": ("axes", "point"),
    "S": ("point",),
    "H": ("axis", "point", "pitch"),
    "Pa": ("axis", "point", "to"),
}
ASKEW = 0.03  # radians: how far rounding may leave a parallelogram's axis from its normal


@dataclass(frozen=True)
class Joint:
    """A turn ("R") about a unit axis through a point, a slide ("P") along it, both ("H"), or the
    swing of a parallelogram ("Pa") whose long side runs from that point `to` another."""

    type: str
    axis: XYZ
    point: XYZ
    pair: int  # its place in the limb as listed
    pair_type: str  # "C", "U" or "S" if it is one part of such a pair
    pitch: float = 0.0
    to: XYZ | None = None


def read_limb(limb: Any, number: int, end: Array) -> tuple[Joint, ...]:
    """One limb's joints, from the base to the platform point `end`."""
    return expand(read_entries(limb, number), end)


def read_entries(limb: Any, number: int) -> list[Entry]:
    """One limb's joints as they were listed, checked, with arrays for their vectors."""
    if not isinstance(limb, list | tuple) or not limb:
        raise KinlibError(f"Limb {number} must be a list of joints, from the base to the platform.")
    return [read_entry(entry, f"joint {k} of limb {number}") for k, entry in enumerate(limb)]


def read_entry(entry: object, what: str) -> Entry:
    if isinstance(entry, Joint):
        entry = {key: getattr(entry, key) for key in ("type", "point", *KEYS[entry.type])}
    if not isinstance(entry, Mapping):
        raise KinlibError(f"Give {what} as a dictionary with a 'type', not {entry!r:.60}.")
    keys = KEYS[require_known(entry.get("type"), KEYS, "type", f"for {what}")]
    for key in entry:
        require_known(key, list(dict.fromkeys(["type", *keys, "point"])), "key", f"in {what}")
    if missing := [key for key in keys if key not in entry]:
        raise KinlibError(f"The description of {what} lacks {listing(missing)}. Add it.")
    fields = dict(entry)
    for key, name in (("point", "point"), ("to", "end 'to'"), ("axis", "axis")):
        if key in fields:
            fields[key] = read_vector(fields[key], f"The {name} of {what}")
    if "axis" in fields:
        read_axis(fields["axis"], f"The axis of {what}")
    if "axes" in fields:
        if not isinstance(fields["axes"], list | tuple | np.ndarray) or len(fields["axes"]) != 2:
            raise KinlibError(f"Give two axes for {what}: the one nearer the base first.")
        for axis in fields["axes"]:
            read_axis(axis, f"An axis of {what}")
        fields["axes"] = np.array(fields["axes"], dtype=float)
    if "pitch" in fields:
        if (pitch := real_array(fields["pitch"], f"The pitch of {what}")).ndim:
            raise KinlibError(f"The pitch of {what} must be one number: the travel per radian.")
        fields["pitch"] = float(pitch)
    if "to" in fields:
        if not (side := fields["to"] - fields["point"]).any():
            raise KinlibError(f"In {what}, 'point' and 'to' must be the two ends of a long side.")
        if abs(_unit(side) @ _unit(fields["axis"])) > ASKEW:
            raise KinlibError(
                f"The axis of {what} is not at right angles to the side from 'point' to 'to'. "
                "Give the normal to the parallelogram's plane."
            )
    return fields


def expand(entries: Sequence[Entry], end: Array) -> tuple[Joint, ...]:
    """A joint for each freedom of a limb, but for the idle spin between two balls."""
    # A slide needs no point. For drawing, it borrows the last one before it, or the first after.
    points: list[Any] = [entry.get("point") for entry in entries]
    for k, point in enumerate(points):
        known = [p for p in [*points[:k][::-1], *points[k:], end] if p is not None]
        points[k] = known[0] if point is None else point

    joints: list[Joint] = []
    for k, (entry, point) in enumerate(zip(entries, points, strict=True)):
        kind = entry["type"]
        balls = [other["point"] for other in entries[k + 1 :] if other["type"] == "S"]
        if kind == "U":
            parts = [("R", _unit(axis)) for axis in entry["axes"]]
        elif kind == "S" and balls and (balls[0] != point).any():
            before = np.array(joints[-1].axis) if joints and joints[-1].type != "P" else None
            parts = [("R", axis) for axis in _swing_axes(balls[0] - point, before)]
        elif kind == "S":
            others = [
                p - point for p in [*points[:k][::-1], *points[k:], end] if (p != point).any()
            ]
            parts = [("R", axis) for axis in _ball_axes(others[0] if others else np.eye(3)[2])]
        else:
            parts = [(t, _unit(entry["axis"])) for t in (["P", "R"] if kind == "C" else [kind])]
        more = entry.get("pitch", 0.0), tuple(entry["to"].tolist()) if kind == "Pa" else None
        at = tuple(point.tolist())
        joints += [Joint(t, tuple(axis.tolist()), at, k, kind, *more) for t, axis in parts]
    return tuple(joints)


def listed(limb: Sequence[Joint]) -> list[Entry]:
    """The reverse of `expand`, as plain data."""
    entries = []
    for _, group in groupby(limb, lambda joint: joint.pair):
        first, *rest = group
        known = {
            "axis": list(first.axis),
            "axes": [list(joint.axis) for joint in (first, *rest)],
            "pitch": first.pitch,
            "point": list(first.point),
            "to": list(first.to or ()),
        }
        keys = (*KEYS[first.pair_type], "point")
        entries.append({"type": first.pair_type} | {key: known[key] for key in keys})
    return entries


def _unit(axis: Array) -> Array:
    """A unit vector. One that is a unit vector already keeps every digit."""
    unit = read_axis(axis, "An axis")
    return axis if np.abs(unit - axis).max() < 1e-15 else unit


def _ball_axes(link: Array) -> list[Array]:
    """Three turns that make a ball joint. They fail only if the second reaches a right angle, so
    the first is the spin about the link, which may well go that far."""
    along = read_axis(link, "A link")
    across = read_axis(cross(along, np.eye(3)[np.abs(along).argmin()]), "A link")
    return [along, across, cross(along, across)]


def _swing_axes(link: Array, before: Array | None) -> list[Array]:
    """Two turns that aim a link without spinning it. They fail only if the link comes to lie
    along the first, so that is put near the axis of the crank `before` it, if there is one."""
    along, first, second = _ball_axes(link)
    if before is not None and np.linalg.norm(cross(along, before)) > 0.5:
        second = read_axis(cross(along, before), "A link")
        first = cross(second, along)
    return [first, second]
