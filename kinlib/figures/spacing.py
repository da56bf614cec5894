"""Keeping labels legible. A label is a box: its centre and half its diagonal, in complex pixels."""

from __future__ import annotations

import numpy as np

from kinlib.arrays import Array
from kinlib.figures.panels import Box

GAP = 7  # between labels side by side, so that "4" and "5" are not read as "45"
RING = 8 + 8j  # half the box that a handle keeps clear
EDGE = 4 + 3j  # the room that an edge takes on each side: about half the width of a bar
# Where a crowded label may go, nearest first: up and down, then sideways, then aslant.
NUDGES = np.outer(
    range(0, 31, 3), np.exp(0.25j * np.pi * np.array([6, 2, 0, 4, 7, 5, 1, 3]))
).ravel()
NEAR = np.abs(NUDGES) < 19  # any farther, and it is better left on a link than parted from its own


def spread(
    at: Array, half: Array, flips: Array, fixed: int, rings: Array, edges: Array, box: Box
) -> Array:
    """Where the labels should stand, to be clear of each other, of handles and of solid edges.

    The first `fixed` labels keep their places. A crowded one tries its step in `flips`, and then
    the nudges. Each row of `edges` holds the two ends of one.
    """
    first = len(rings)
    at, half = np.concatenate([rings, at]), np.concatenate([np.full(first, RING), half])
    reach = half[:, None] + half
    reach[first:, first:] += GAP
    covers = _crossed(at, half, edges)
    if not (covers | np.tril(_within(at[:, None] - at, reach), -1).any(axis=1))[first:].any():
        return at[first:]
    room = complex(*box[2:]) / 2
    for k in range(first + fixed, len(at)):
        if covers[k] or _within(at[k] - at[:k], reach[k, :k]).any():
            places = at[k] + np.append(flips[k - first], NUDGES)
            clear = ~_within(places[:, None] - at[:k], reach[k, :k]).any(axis=1)
            clear &= _within(places - complex(*box[:2]) - room, room - half[k])
            best = clear & np.append(True, NEAR) & ~_crossed(places, half[k : k + 1], edges)
            at[k] = places[best.argmax() if best.any() else 1 + clear[1:].argmax()]
    return at[first:]


def _within(offset: Array, reach: Array) -> Array:
    return (abs(offset.real) < reach.real) & (abs(offset.imag) < reach.imag)


def _crossed(at: Array, half: Array, edges: Array) -> Array:
    """Whether any edge meets each box: no gap between them along x, along y or across the edge."""
    offset, along = at[:, None] - edges.mean(axis=1), (edges[:, 1] - edges[:, 0]) / 2
    x, y, half = abs(along.real), abs(along.imag), half[:, None] + EDGE
    across = abs((offset * along.conj()).imag) < half.real * y + half.imag * x
    return (across & _within(offset, half + x + 1j * y)).any(axis=1)
