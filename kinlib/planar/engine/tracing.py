"""Walking round the curve of a one-input linkage's poses, as if pushing it by hand.

The input is one more unknown, and each step is measured along the curve. An input limit is then
just a place where the input turns back.
"""

from __future__ import annotations

from collections.abc import Sequence
from itertools import pairwise

import numpy as np

from kinlib.arrays import Array, wrap
from kinlib.errors import KinlibError
from kinlib.planar.engine.system import System
from kinlib.solver.curves import Pace, Station, follow_curve

HOP = 2e-5  # a crossing of two curves that survives steps this short is a change point
PACE = Pace(grow=1.5, shrink=2.3, shortest=1e-9)


class Tracer:
    """The curves of a linkage's poses, cut into branches at its singular ones."""

    def __init__(self, system: System) -> None:
        self.system = system

    def trace(self, start: Array) -> tuple[list[Array], list[Array]]:
        """The branches of the closed curve through a regular pose, and its singular poses."""
        first = Station(start, *self._frame(start, np.eye(len(start))[0]))
        pieces, singular = [[start]], []
        stations = (station for station, _ in follow_curve(first, self._step, PACE))
        for (x, _, signs), (new, _, new_signs) in pairwise(stations):
            flipped = np.flatnonzero(signs != new_signs)
            closed = len(pieces[0]) + len(pieces) > 2 and self.holds(np.array([x, new]), start)
            if closed:
                new = x + self._gap(x, start)
                flipped = np.flatnonzero(signs != np.sign(self._determinants(new)))
            if len(flipped):
                singular.append(self._singular_between(x, new, flipped[0]))
                pieces[-1].append(singular[-1])
                pieces.append([singular[-1]])
            pieces[-1].append(new)
            if closed:
                branches = [np.array(piece) for piece in pieces]
                if singular:  # the last piece runs on into the first
                    branches[0] = np.vstack([branches.pop() - (new - start), branches[0][1:]])
                return branches, singular
            if np.abs(new * self.system.is_slide).max() > 100:
                raise KinlibError("A slider runs off to infinity, so the motion is no circuit.")
        raise KinlibError(
            "The motion cannot be traced past a pose where it has a cusp, or gains a freedom. "
            "Change a dimension slightly."
        )

    def holds(self, branch: Array, x: Array) -> bool:
        """Whether a pose lies on the curve through these points, and not merely near it."""
        gaps, chords = self._gap(branch, x), np.diff(branch, axis=0)
        if np.abs(gaps).max(axis=1).min() < 1e-7:
            return True
        lengths = np.linalg.norm(chords, axis=1) + 1e-300
        along = (gaps[:-1] * chords).sum(axis=1) / lengths
        near = (
            (along >= 0) & (along <= lengths) & (np.linalg.norm(gaps[:-1], axis=1) < 1.1 * lengths)
        )
        for k in np.flatnonzero(near):
            way = chords[k] / lengths[k]
            found = self._correct(branch[k] + along[k] * way, way)
            if found is not None and np.abs(self._gap(found, x)).max() < 1e-6:
                return True
        return False

    def among(self, x: Array, poses: Sequence[Array]) -> bool:
        return any(np.abs(self._gap(other, x)).max() < HOP / 2 for other in poses)

    def is_regular(self, x: Array) -> Array:
        return self.system.differentiate(x).clearance.min(axis=1, initial=1.0) > 1e-5

    def settle(self, x: Array) -> Array:
        """Nearby poses, for those rows that have one. The input may change too."""
        for _ in range(12):
            gap, jacobian = self._equations(x)
            step = (np.linalg.pinv(jacobian, 1e-10) @ gap)[:, :, 0]
            x = x - step / np.maximum(1, 2 * np.abs(step).max(axis=1, keepdims=True))
        return x[np.abs(self._equations(x)[0]).max(axis=(1, 2)) < 1e-12]

    def _step(self, here: Station, guess: Array, step: float) -> Station | None:
        if (x := self._correct(guess, here.heading)) is None:
            return None
        there = Station(x, *self._frame(x, here.heading))
        # At a limit the input turns back and one group's determinant changes sign. Anything
        # else is a jump to a neighbouring curve, unless the two really cross.
        turns_back = here.heading[0] * there.heading[0] < 0
        expected = np.count_nonzero(here.signs != there.signs) == turns_back
        return there if expected or step < HOP else None

    def _equations(self, x: Array) -> tuple[Array, Array]:
        gaps, jacobians = [], []
        for group in self.system.groups:
            here = group.sums.at(x)
            gaps.append(here.gap)
            jacobians.append(np.zeros((len(x), len(group.sums.rows), x.shape[1])))
            jacobians[-1][:, :, group.sums.used] = here.matrix
        return np.hstack(gaps), np.hstack(jacobians)

    def _correct(self, x: Array, normal: Array) -> Array | None:
        """The pose near x in the plane through it, if Newton's method finds one."""
        for _ in range(8):
            (gap,), (jacobian,) = self._equations(x[None])
            if np.abs(gap).max() < 1e-14 * self.system.coarseness * (1 + np.abs(x).max()):
                return x
            x = x - np.linalg.lstsq(np.vstack([jacobian, normal]), np.append(gap, 0))[0]
        return None

    def _frame(self, x: Array, heading: Array) -> tuple[Array, Array]:
        """The unit tangent on the side of `heading`, and the sign of each group's determinant."""
        jacobian = self._equations(x[None])[1][0]
        tangent = np.linalg.svd(jacobian)[2][-1]
        return tangent * np.copysign(1, tangent @ heading), np.sign(self._determinants(x, jacobian))

    def _determinants(self, x: Array, jacobian: Array | None = None) -> Array:
        jacobian = self._equations(x[None])[1][0] if jacobian is None else jacobian
        groups = self.system.groups
        blocks = np.split(jacobian, np.cumsum([len(group.sums.rows) for group in groups]))
        return np.array(
            [
                1.0 if group.redundant else np.linalg.det(block[:, group.unknowns])
                for group, block in zip(groups, blocks, strict=False)
            ]
        )

    def _singular_between(self, a: Array, b: Array, group: int) -> Array:
        from scipy.optimize import brentq

        def pose(share: float) -> Array:
            x, length = a + share * (b - a), np.linalg.norm(b - a)
            found = self._correct(x, (b - a) / length) if length > HOP else x
            return x if found is None else found

        return pose(brentq(lambda share: self._determinants(pose(share))[group], 0, 1))

    def _gap(self, start: Array, end: Array) -> Array:
        """end - start, less any whole turns."""
        return np.where(self.system.is_angle, wrap(end - start), end - start)
