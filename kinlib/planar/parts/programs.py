"""The profile of a disc cam, from the motion that it is to give a translating follower.

Let the cam turn through q about the origin, under a follower at height y(q). A flat face touches
it at K = y' + i y (lesson 07). A roller's centre is at P = offset + i y. As the cam sees it, P
moves in the direction of w = y + i (y' - offset), and the roller touches one radius to the side, at
K = P - i radius w / |w|. Either way the profile, in the cam's own axes, is K exp(-i q).
"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from math import comb
from typing import Any

import numpy as np

from kinlib.arrays import Array, real_array
from kinlib.errors import KinlibError, require_known
from kinlib.planar.parts.curves import Curve
from kinlib.planar.parts.tables import last_place

Segment = tuple[str, float] | tuple[str, float, float]
MOST_SEGMENTS = 100
SHORTEST = 1e-3  # radians: a quicker rise is a step, and would take for ever to follow

# Each law rises from 0 to 1 as x does: polynomial(x) + amplitude * cos(frequency * x + phase).
LAWS = {
    "dwell": ((0, 0, 0, 0, 0, 0), 0, 0, 0),
    "cycloidal": ((0, 1, 0, 0, 0, 0), 1 / (2 * np.pi), 2 * np.pi, np.pi / 2),
    "harmonic": ((0.5, 0, 0, 0, 0, 0), -0.5, np.pi, 0),
    "3-4-5": ((0, 0, 0, 10, -15, 6), 0, 0, 0),
}
_ORDERS = np.arange(5)[:, None]  # the profile's third derivative needs the lift's fourth
_LEIBNIZ = np.array([[comb(n, k) * (-1j) ** (n - k) for k in range(4)] for n in range(4)])


def read_segments(value: Any, what: str) -> tuple[Segment, ...]:
    """A motion program as it was typed, if each segment is in order."""
    form = '("dwell", angle) or (law, angle, travel)'
    if not isinstance(value, list | tuple) or not 0 < len(value) <= MOST_SEGMENTS:
        raise KinlibError(
            f"The segments of {what} must be a list of 1 to {MOST_SEGMENTS}, each {form}, "
            f"not {value!r:.60}."
        )
    segments: list[Any] = []
    for k, entry in enumerate(value):
        label = f"Segment {k} of {what}"
        if not isinstance(entry, list | tuple) or len(entry) not in (2, 3):
            raise KinlibError(f"{label} must be {form}, not {entry!r:.60}.")
        law = require_known(entry[0], LAWS, "law", f"in segment {k} of {what}")
        numbers = real_array(list(entry[1:]), label)
        if numbers.ndim != 1 or (numbers[1:].any() if law == "dwell" else len(numbers) < 2):
            raise KinlibError(f"{label} must be {form}, not {entry!r:.60}.")
        if numbers[0] < SHORTEST:
            raise KinlibError(
                f"{label} has the angle {numbers[0]:g}. Give the cam's turn during that segment, "
                f"which is at least {SHORTEST:g} rad; a return has a negative travel."
            )
        segments.append((law, *numbers.tolist()))
    return tuple(segments)


@dataclass(frozen=True)
class Program:
    """A motion program that closes exactly, and the follower that is to perform it."""

    laws: list[str]
    joints: Array  # the cam's angle at the ends of the segments, from 0 to 2 pi
    heights: Array  # y at each joint
    roller: float  # 0 for a flat face
    offset: float

    @classmethod
    def of(
        cls, base: float, segments: Sequence[Segment], roller: float, offset: float, what: str
    ) -> Program:
        """Check the sums, and close up what rounding has left of them."""
        angles, travels = np.array([(*segment[1:], 0.0)[:2] for segment in segments]).T
        closed_angles = _closed(angles, 2 * np.pi, 0.01)
        if closed_angles is None:
            remedy = "Change an angle, or add a dwell."
            if angles.sum() > 60:
                remedy = "They look like degrees: give radians, such as np.radians(90)."
            raise KinlibError(
                f"The angles of the segments of {what} sum to {angles.sum():.6g}, and must sum to "
                f"one turn, 2π = 6.28319. {remedy}"
            )
        closed_travels = _closed(travels, 0.0, 2e-3 * np.abs(travels).max())
        if closed_travels is None:
            raise KinlibError(
                f"The travels of the segments of {what} sum to {travels.sum():.6g}, and must sum "
                "to 0, so that the follower ends where it began. A return has a negative travel."
            )
        if roller and abs(offset) >= base + roller:
            raise KinlibError(
                f"With the offset {offset:g}, the roller cannot reach the base circle of {what}. "
                f"Keep the offset below base + roller, which is {base + roller:g}."
            )
        joints, lifts = (np.append(0, np.cumsum(a)) for a in (closed_angles, closed_travels))
        lowest = np.sqrt((base + roller) ** 2 - offset**2) if roller else base
        laws = [segment[0] for segment in segments]
        return cls(laws, joints, lowest + lifts - lifts.min(), roller, offset)

    def height(self, q: Array) -> Array:
        """y and its first four derivatives. At a joint they are those of the later segment."""
        k, x = self._locate(q)
        powers, amplitudes, frequencies, phases = self._coefficients
        y = (powers[k] @ np.vander(x, 6, increasing=True)[:, :, None])[:, :, 0].T
        return y + amplitudes[:, k] * np.cos(frequencies[k] * x + phases[:, k])

    def touching(self, q: Array) -> Array:
        """K and its first three derivatives."""
        y = self.height(q)
        if not self.roller:
            return y[1:] + 1j * y[:4]
        w = y[:4] + 1j * y[1:]
        w[0] -= 1j * self.offset
        # The derivatives of the direction of w, through those of log w, and then of w / |w|.
        a, b, c = w[1:] / w[0]
        a, b, c = 1j * np.imag([a, b - a**2, c - 3 * a * b + 2 * a**3])
        unit = w[0] / np.abs(w[0]) * np.array([a**0, a, b + a**2, c + 3 * a * b + a**3])
        return self.offset * (_ORDERS[:4] == 0) + 1j * (y[:4] - self.roller * unit)

    def profile(self, q: Array) -> Array:
        """K exp(-i q) and its first three derivatives, by Leibniz's rule."""
        return _LEIBNIZ @ self.touching(q) * np.exp(-1j * q)

    def curve(self, centre: complex, up: complex, what: str) -> Curve:
        """The profile about `centre`, for a follower that rises along `up`."""
        self.require_no_undercut(what)

        def formula(q: Array) -> Array:
            return self.profile(q) * (up / abs(up) / 1j) + centre * (_ORDERS[:4] == 0)

        return Curve(formula, np.unique(self._samples(96)), closed=True)

    def _locate(self, q: Array) -> tuple[Array, Array]:
        """The segment that holds each angle, and the fraction x of it that has gone by."""
        q = (q + 1e-12) % (2 * np.pi)  # a joint belongs to the later segment, despite rounding
        k = np.searchsorted(self.joints[1:-1], q, side="right")
        return k, (q - 1e-12 - self.joints[k]) / (self.joints[k + 1] - self.joints[k])

    @cached_property
    def _coefficients(self) -> tuple[Array, Array, Array, Array]:
        """Those of `LAWS`, for y and each of its derivatives in each segment."""
        powers, amplitudes, frequencies, phases = map(
            np.array, zip(*(LAWS[law] for law in self.laws), strict=True)
        )
        scales = np.diff(self.heights) / np.diff(self.joints) ** _ORDERS
        derivative = np.diag(np.arange(1.0, 6), -1)
        powers = np.stack([powers @ np.linalg.matrix_power(derivative, n) for n in range(5)], 1)
        powers *= scales.T[:, :, None]
        powers[:, 0, 0] += self.heights[:-1]
        amplitudes = scales * amplitudes * frequencies**_ORDERS
        return powers, amplitudes, frequencies, phases + _ORDERS * np.pi / 2

    def _samples(self, count: int) -> Array:
        """So many angles in each segment, from end to end: shape (segments, count)."""
        return np.linspace(self.joints[:-1], self.joints[1:], count, axis=1)

    def _progress(self, q: Array) -> Array:
        """How fast K moves forwards along the profile. Under a flat face it is y + y''."""
        y, (point, rate, *_) = self.height(q), self.touching(q)
        w = y[0] + 1j * (y[1] - self.offset) * bool(self.roller)
        return ((rate - 1j * point) * np.abs(w) / w).real

    def require_no_undercut(self, what: str) -> None:
        """Refuse a profile that folds over itself: a cutter that followed it would spoil it."""
        # The AC may jump at a joint, so look just before each one too. Then look closer.
        q = np.sort(self._samples(200).ravel()[:, None] - [0, 1e-10], axis=None)
        k = int(self._progress(q).argmin())
        q = np.append(q[k], np.linspace(q[max(k - 3, 0)], q[min(k + 3, len(q) - 1)], 200))
        progress = self._progress(q)
        worst, least = q[progress.argmin()], progress.min()
        if least <= 1e-5 * self.heights.max():
            cause = f"its radius of curvature would be {least:.4g}"
            remedy = f"Make the base more than {self.heights.min() - least:.5g}"
            if self.roller:
                cause = "the path of the roller's centre bends more sharply than the roller"
                remedy = "Use a smaller roller or a larger base"
            raise self._undercut(what, worst, cause, remedy)
        if self.roller:  # on its way up one side of a narrow lobe, it may cut into the other
            from scipy.spatial import KDTree

            q = self._samples(96).ravel()
            centres = (self.offset + 1j * self.height(q)[0]) * np.exp(-1j * q)
            path, profile = (np.c_[z.real, z.imag] for z in (centres, self.profile(q)[0]))
            room = KDTree(path).query(profile)[0]
            if room.min() < self.roller * (1 - 1e-6):
                cause = "the roller would cut through the neck of a lobe"
                raise self._undercut(what, q[room.argmin()], cause, "Use a larger base")

    def _undercut(self, what: str, q: float, cause: str, remedy: str) -> KinlibError:
        q %= 2 * np.pi
        k = self._locate(np.array([q]))[0][0]
        return KinlibError(
            f"The program undercuts {what} in segment {k} ({self.laws[k]}), at the cam angle "
            f"{q:.3f} rad ({np.degrees(q):.0f}°): {cause}. {remedy}, or give that segment a "
            "larger angle or less travel."
        )


def _closed(values: Array, total: float, coarsest: float) -> Array | None:
    """The values, with the rounded ones changed to give this total; None if it is too far off."""
    places = np.array([last_place(value) if value else 0.0 for value in values[:, None]])
    miss, rounded = total - values.sum(), places > 0
    if abs(miss) <= 1e-7 * np.abs(values).sum():
        return values + miss * np.abs(values) / (np.abs(values).sum() or 1)
    if abs(miss) < 0.499 * rounded.sum() * places[rounded].min(initial=coarsest):
        return values + miss * np.abs(values) * rounded / np.abs(values[rounded]).sum()
    return None
