"""Inverse position: the actuator displacements that bring the platform to chosen poses."""

from __future__ import annotations

import warnings
from functools import cache, cached_property, partial
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from kinlib.arrays import Array, real_array
from kinlib.errors import KinlibError, KinlibWarning
from kinlib.solver.singular import finish
from kinlib.solver.steps import advance
from kinlib.spatial.mechanism import ParallelMechanism
from kinlib.spatial.motion import Motion, passing, starting_pose, units
from kinlib.spatial.screws import read_axis
from kinlib.spatial.steering import (
    ARRIVED,
    Aims,
    Outcome,
    Steering,
    Walk,
    freedoms,
    span,
    swing,
    turn,
)


def inverse(
    mechanism: ParallelMechanism,
    position: ArrayLike | None = None,
    rotation: ArrayLike | None = None,
    start: Motion | None = None,
    pointing: tuple[ArrayLike, ArrayLike] | None = None,
) -> Motion:
    """Inverse position: bring the platform to some poses, and find the actuators' displacements.

    Of what is left free, the orientation changes as little as it can, and then the position, both
    measured from `start` or the drawn pose. Each row is approached in a straight line from the last
    row reached, and continuously. A row that is out of reach, or beyond a parallel singularity,
    is NaN, with one warning; a single such pose is refused. So is any pose that the limbs'
    constraints forbid.

    Parameters
    ----------
    mechanism : ParallelMechanism
        With N actuators.
    position : array_like, shape (3,) or (n, 3), optional
        Where P is to be. Lengths. A NaN leaves that coordinate free.
    rotation : array_like, shape (3, 3) or (n, 3, 3), optional
        How the platform is to be turned from the drawn pose.
    start : Motion, optional
        One reachable row of an earlier motion, to set out from in place of the drawn pose.
    pointing : (array_like, array_like), optional
        In place of `rotation`: a direction a in the platform as drawn, shape (3,), and the
        direction b that it is to have, shape (3,) or (n, 3). The spin about it is left free.

    Returns
    -------
    Motion
        With a row for each pose. Its `inputs` are the displacements: radians, or lengths for a
        slider.

    See Also
    --------
    move : From the actuators to the platform's pose.

    Examples
    --------
    >>> import numpy as np
    >>> import kinlib as kl
    >>> turn = kl.spatial.rotation([1, 0, 0], 0.4)
    >>> kl.spatial.inverse(kl.catalog.agile_eye(), rotation=turn).inputs.round(6) + 0
    array([[0.4, 0. , 0. ]])
    >>> height, tilt = [np.nan, np.nan, 0.45], ([0, 0, 1], [3, 0, 4])
    >>> kl.spatial.inverse(kl.catalog.three_rps(), height, pointing=tilt).position.round(6) + 0
    array([[-0.02,  0.  ,  0.45]])
    """
    first = starting_pose(mechanism, start)
    if not mechanism.mobility:
        raise KinlibError("The platform has no freedoms: it is a structure, and cannot move.")
    route = _Route(mechanism, first.x[0], position, rotation, pointing)
    walks = route.follow()

    reached = walks.outcome == Outcome.ARRIVED
    remarks = [passing(mechanism, x) for x in walks.passed[reached] if np.isfinite(x).all()][:1]
    if not reached.all():
        missed = np.flatnonzero(~reached)
        if route.single:
            raise KinlibError(f"The platform cannot get to that pose. {route.explain(0, 'It')}")
        _, firsts = np.unique(walks.outcome[missed], return_index=True)
        remarks[:0] = [
            f"{len(missed)} of {len(reached)} rows cannot be reached and are NaN, from row "
            f"{missed[0]}.",
            *(route.explain(row, f"Row {row}") for row in sorted(missed[firsts])),
        ]
    if remarks:
        warnings.warn(" ".join(remarks), KinlibWarning, stacklevel=2)

    solver, f = mechanism._solver, mechanism.mobility
    q, anchors = np.where(reached[:, None], walks.x[:, :f], np.nan), first.blank(len(reached))
    if reached.any():
        anchors[reached] = solver.differentiate(walks.x[reached])
    # At a constraint singularity the coefficients must come from a regular pose beside it.
    if len(lost := np.flatnonzero(reached & ~(anchors.clearance > 1e-5).all(axis=1))):
        anchors[lost] = advance(solver, solver.differentiate(walks.last[lost]), q[lost])[0]
    return Motion(mechanism, q * units(mechanism)[:f], finish(solver, anchors, q), anchors)


class _Route:
    """The poses that were asked for, in the scaled form that `Steering` takes."""

    def __init__(
        self, mechanism: ParallelMechanism, x: Array, position: Any, rotation: Any, pointing: Any
    ) -> None:
        if position is None and rotation is None and pointing is None:
            raise KinlibError(
                "Give the position of P, the platform's rotation or its pointing, or a position "
                "with one of those."
            )
        if rotation is not None and pointing is not None:
            raise KinlibError("Give rotation or pointing, not both: a rotation fixes the pointing.")
        chains = mechanism._chains.at(x[None])
        turned, home = chains.rotation[0, 0, -1], chains.shift[0, 0, -1]
        goal = np.full(3, np.nan) if position is None else _read_position(position)
        turns, pointer = turned if rotation is None else _read_rotation(rotation), None
        if pointing is not None:
            pointer, b = _read_pointing(pointing)
            rows = b.reshape(-1, 3)
            tilts = turn(swing(np.broadcast_to(turned @ pointer, rows.shape), rows))
            turns = (tilts @ turned).reshape(*b.shape, 3)
        counts = {*goal.shape[:-1], *turns.shape[:-2]}
        if len(counts - {1}) > 1:
            raise KinlibError(
                f"There are {len(goal)} positions and {len(turns)} orientations. Give as many of "
                "each, or just one of either."
            )
        n = min(counts - {1}, default=1)
        goal = np.broadcast_to((goal - mechanism.point) / mechanism.size, (n, 3))
        fixed = ~np.isnan(goal)
        self.aims = Aims(np.broadcast_to(turns, (n, 3, 3)), np.where(fixed, goal, home), fixed)
        self.steering = Steering(mechanism, rotation is not None or pointing is not None, pointer)
        self.mechanism, self.start, self.single = mechanism, x, not counts
        self.walks = Walk.unbegun(np.full((n, len(x)), np.nan))

    def follow(self) -> Walk:
        """Every row in turn. Rows that go plainly, and runs that fail, are taken many at a time."""
        walks, n = self.walks, len(self.aims.fixed)
        x, row, window, batch = self.start, 0, 64, 1
        while row < n:
            if batch == 1 and n - row > 1:
                found = self.steering.leap(x, self.aims[row : row + window])
                done, window = slice(row, row + len(found)), min(2 * len(found) + 4, 1024)
                walks.x[done], walks.last[done], walks.outcome[done] = found, found, Outcome.ARRIVED
                if len(found):
                    x, row = found[-1], done.stop
                    continue
            count = min(batch, n - row)
            aims = self.aims[row : row + count]
            tried = self.steering.fan(x, aims)
            loosely = cache(partial(self.steering.fan, x, aims, thrifty=False))
            for k in range(count):
                walk = tried[[k]]
                if walk.outcome[0] == Outcome.OUT_OF_REACH and self._has_slack[row]:
                    walk = self._give_way(walk, loosely()[[k]], row, x)
                walks.put([row], walk := self._second_thoughts(walk, row))
                if walk.outcome[0] == Outcome.FORBIDDEN:
                    what = "that pose" if self.single else f"the pose in row {row}"
                    raise KinlibError(f"The limbs' constraints forbid {what}. {self._nearest(row)}")
                row += 1
                if walk.outcome[0] == Outcome.ARRIVED:
                    x, batch = walk.last[0], 1
                    break
            else:
                batch = min(max(256, 2 * batch), 1024)
        return walks

    def explain(self, row: int, subject: str) -> str:
        """Why a row that the constraints allow was not reached."""
        here = self.steering.local(self.walks.x[[row]], self.aims[[row]])
        where = f"with P near {self._place(here.position[0])}, {self._gap(row)} short"
        if self.walks.outcome[row] == Outcome.SINGULAR:
            return (
                f"{subject} lies at or beyond a parallel singularity. On the straight way there "
                f"the mechanism becomes singular {where}, and the actuators lose control of the "
                "platform. Stay on this side, or look for a way round."
            )
        return (
            f"{subject} is out of reach on this assembly. On the straight way there a limb is "
            f"stretched or folded {where}."
        )

    def _give_way(self, walk: Walk, again: Walk, row: int, x: Array) -> Walk:
        """A row that is out of reach may be had by changing what was left free, as `again` did."""
        aim = self.aims[[row]]
        if again.outcome[0] == Outcome.GOING:
            again = self.steering.walk(x[None], aim, thrifty=False)
        if again.outcome[0] != Outcome.ARRIVED:
            return walk
        again.x = self.steering.ease(again.x, aim)
        return again

    def _second_thoughts(self, walk: Walk, row: int) -> Walk:
        """A failure may have another cause than the one at which the walk stopped."""
        if walk.outcome[0] == Outcome.ARRIVED:
            return walk
        aim = self.aims[[row]]
        if self._never[row]:
            walk.outcome[0] = Outcome.FORBIDDEN
        elif walk.outcome[0] == Outcome.FORBIDDEN:
            # The way may open only at second order, as a level 3-RPS moves sideways by tilting.
            here, near = self.steering.local(walk.x, aim), self.steering.nearby(walk.x[0], aim)
            if len(starts := near.x[near.ranks[:, 0] > here.ranks[0, 0]]):
                again = self.steering.walk(starts, aim.copies(len(starts)))
                ends = self.steering.local(again.x, aim.copies(len(starts)))
                likeness = (ends.rotation * aim.rotation).sum(axis=(1, 2)).round(9)
                return again[[np.lexsort([-likeness, again.outcome])[0]]]
        return walk

    @cached_property
    def _has_slack(self) -> Array:
        """Which rows leave the platform some freedom."""
        starts = np.tile(self.start, (len(self.aims.fixed), 1))
        return self.steering.local(starts, self.aims).ranks[:, 0] < self.mechanism.mobility

    @cached_property
    def _never(self) -> Array:
        """Which rows need a turn or a shift in a direction that the platform has in no pose."""
        twists = np.hstack(list(self.steering.nearby(self.start, self.aims[:1]).twists))
        n = len(self.aims.fixed)
        miss = self.steering.local(np.tile(self.start, (n, 1)), self.aims).miss
        turns, shifts = span(twists[:3]), self.aims.fixed[:, :, None] * span(twists[3:])
        if self.steering.pointer is not None and turns.size:
            turns = np.eye(3)  # the least turn is not the only one that points the platform
        outside = [
            miss[:, :3] - miss[:, :3] @ turns @ turns.T,
            miss[:, 3:] - (shifts @ np.linalg.pinv(shifts, 1e-6) @ miss[:, 3:, None])[:, :, 0],
        ]
        return np.linalg.norm(np.hstack(outside), axis=1) > 1000 * ARRIVED

    def _nearest(self, row: int) -> str:
        twists = self.steering.local(self.start[None], self.aims[:1]).twists[0]
        return (
            f"Of a free body's six freedoms, the platform has {self.mechanism.mobility}. At the "
            f"start they are {freedoms(twists)}. It comes to within {self._gap(row)}. Ask for "
            "less: a NaN in position leaves that coordinate free, and pointing in place of "
            "rotation leaves the spin free."
        )

    def _gap(self, row: int) -> str:
        miss = self.steering.local(self.walks.x[[row]], self.aims[[row]]).miss.round(11)
        turned, moved = np.linalg.norm(miss.reshape(2, 3), axis=1) * [1, self.mechanism.size]
        parts = [f"a distance of {moved:.3g}"] * bool(moved or not turned)
        return " and ".join(parts + [f"an angle of {turned:.3g} rad"] * bool(turned))

    def _place(self, scaled: Array) -> str:
        size = self.mechanism.size
        p = (self.mechanism.point + size * scaled).round(2 - int(np.floor(np.log10(size))))
        return f"({', '.join(f'{x:z.6g}' for x in p)})"


def _read_position(position: Any) -> Array:
    try:
        array = np.asarray(position)
        free = np.isnan(array.astype(float)) if array.dtype.kind in "fO" else False
        position = np.where(free, 0, array) if np.any(free) else position
    except (TypeError, ValueError, OverflowError):
        free = False  # and real_array says what is wrong
    goal = real_array(position, "The position")
    if goal.ndim not in (1, 2) or goal.shape[-1] != 3:
        raise KinlibError(
            f"The position must be 3 numbers, or have shape (n, 3); it has shape {goal.shape}."
        )
    return np.where(free, np.nan, goal)


def _read_rotation(rotation: ArrayLike) -> Array:
    matrix = real_array(rotation, "The rotation")
    if (
        matrix.ndim not in (2, 3)
        or matrix.shape[-2:] != (3, 3)
        or np.abs(matrix @ matrix.mT - np.eye(3)).max(initial=0) > 2e-3
        or (np.linalg.det(matrix) < 0).any()
    ):
        raise KinlibError(
            "The rotation must be a 3 x 3 rotation matrix, as from spatial.rotation(), or n such. "
            "If it is typed, give three decimals or more."
        )
    u, _, vt = np.linalg.svd(matrix)  # the nearest true rotation
    return u @ vt


def _read_pointing(pointing: Any) -> tuple[Array, Array]:
    if not isinstance(pointing, list | tuple | np.ndarray) or len(pointing) != 2:
        raise KinlibError(
            "pointing must be a pair (a, b): a direction in the platform as drawn, and the "
            "direction that it is to have."
        )
    a, b = read_axis(pointing[0], "The direction a of pointing"), pointing[1]
    b = real_array(b, what := "The direction b of pointing")
    if b.ndim == 2:
        return a, np.reshape([read_axis(row, what) for row in b], (-1, 3))
    return a, read_axis(b, what)
