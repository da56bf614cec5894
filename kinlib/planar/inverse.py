"""Inverse kinematics: the inputs that bring a point to a chosen place."""

from __future__ import annotations

import numpy as np

from kinlib.arrays import Array, real_rows
from kinlib.errors import KinlibError, require_known
from kinlib.planar.engine.jets import parts
from kinlib.planar.engine.places import Solved
from kinlib.planar.engine.system import System
from kinlib.planar.mechanism import Mechanism, require_mechanism, unscaled
from kinlib.planar.motion import Motion, attempt, starting_pose
from kinlib.planar.parts.drawing import XY
from kinlib.planar.parts.reading import read_xy
from kinlib.solver.newton import Poses
from kinlib.solver.steps import advance

ARRIVED = 1e-10  # as a fraction of the mechanism's size


def inverse(
    mechanism: Mechanism,
    point: str,
    target: complex | XY,
    *,
    start: Motion | None = None,
    nearest: bool = False,
) -> Motion:
    """The pose that puts a point at a target: the inverse kinematics (lesson 03).

    The mechanism is moved there continuously, without passing an input limit, so the result is one
    solution (one working mode) and not all of them. A target that it cannot get to is refused.

    Parameters
    ----------
    mechanism : Mechanism
        The mechanism to move.
    point : str
        The name of one of its points.
    target : complex or (float, float)
        Where the point is to be.
    start : Motion, optional
        One row of an earlier motion, to set out from. By default, the drawn pose.
    nearest : bool, default False
        Instead of refusing, go as close as the point can by heading straight for the target, as
        it does when dragged.

    Returns
    -------
    Motion
        One row. Its `inputs`, of shape (1, f), are the values that were sought.

    Examples
    --------
    >>> import numpy as np
    >>> import kinlib as kl
    >>> pose = kl.inverse(kl.catalog.five_bar(), "A3", (0.5, 2.0))
    >>> pose.point("A3").value.round(9), np.degrees(pose.inputs).round(1)
    (array([0.5+2.j]), array([[114.9,  72.5]]))
    """
    system = require_mechanism(mechanism)
    require_known(point, mechanism.points, "point")
    goal = complex(*read_xy(target, "The target"))
    here = starting_pose(mechanism, start)
    poses, miss = _descend(system, point, goal, here, rough=nearest)
    if not nearest and miss[0] > ARRIVED and system.f:
        # The straight approach ended in a corner. Set out again from poses all around.
        spread = np.random.default_rng(0).uniform(-np.pi, np.pi, size=(96, system.f))
        spread = spread[np.argsort(np.linalg.norm(spread, axis=1))]
        seeds, _ = advance(system, here.repeat(len(spread)), here.q + spread, shy=0.1)
        poses, miss = _descend(system, point, goal, seeds, rough=False)
    best = int(np.maximum(miss, ARRIVED).argmin())
    pose = Motion(mechanism, unscaled(mechanism, poses.q[[best]]), poses[[best]])
    if nearest or miss[best] <= ARRIVED:
        return pose
    if miss[best] < 1e-3 and system.f:  # the search stops just short of a singular pose
        singular = _last_step(pose, point, goal)
        if abs(singular.point(point).value[0] - goal) < 1e-7 * mechanism.size:
            return singular
    raise KinlibError(
        f"No pose on this assembly was found with {point!r} at ({goal.real:.6g}, "
        f"{goal.imag:.6g}); the closest misses by {miss[best] * mechanism.size:.3g}. Choose a "
        "target within its reach, or pass nearest=True."
    )


def _last_step(pose: Motion, point: str, goal: complex) -> Motion:
    """One more Newton step, which may end on a change point, or stop at an input limit."""
    mechanism, here = pose.mechanism, pose.point(point)
    step = np.linalg.lstsq(real_rows(here.vcv), real_rows((goal - here.value)[:, None]))[0]
    moved, obstacles = attempt(mechanism, pose.inputs + step.T, pose)
    return (
        attempt(mechanism, [unscaled(mechanism, obstacles[0].q)], pose)[0] if obstacles else moved
    )


@np.errstate(all="ignore")
def _descend(
    system: System, point: str, goal: complex, poses: Poses, rough: bool
) -> tuple[Poses, Array]:
    """Newton's method on the distance to the goal, from every pose at once; and the misses.

    A `rough` search, for dragging, gives up sooner and keeps clear of input limits.
    """

    def look(poses: Poses) -> tuple[Array, Array, Array]:
        value, vcv, acj = (part.T for part in parts(Solved(system, poses).point(point)))
        size = system.drawing.size
        return (goal - value) / size, vcv / size, acj / size

    rounds, shy, worthwhile = (12, 5e-3, 1e-4) if rough else (60, 1e-9, 1e-7)
    poses = poses.repeat(1)
    miss = np.abs(look(poses)[0])
    longest = 0.5 * np.maximum(1, miss * system.variables.is_slide[: system.f].any())
    trust = longest.copy()  # the longest step to try next
    rows = np.arange(len(poses) if system.f else 0)
    for _ in range(rounds):
        if miss.min() < ARRIVED / 100 or not len(rows):
            break
        error, vcv, acj = look(poses[rows])
        u, s, vt = np.linalg.svd(real_rows(vcv[:, None]), full_matrices=False)
        pull = s * (u.mT @ real_rows(error[:, None, None]))[:, :, 0]
        # The ACJ says whether the point's path bends away from the goal, which calls for less.
        bend = -(error.conj()[:, None] * ((vt @ acj) * vt).sum(axis=2)).real
        gain = np.where(s > 1e-12, pull / (s**2 + np.maximum(bend, 0)), 0)
        # If it bends enough towards the goal, as at a dead centre, any step is an improvement.
        gain = np.where(s**2 + bend < -1e-9, np.copysign(np.inf, pull), gain)
        gain = np.clip(gain, -trust[rows, None], trust[rows, None])
        step = (vt.mT @ gain[:, :, None])[:, :, 0]
        trial, _ = advance(system, poses[rows], poses.q[rows] + step, shy)
        trial_miss = np.abs(look(trial)[0])
        gained = miss[rows] - trial_miss
        better = gained > 0
        poses[rows[better]] = trial[better]
        miss[rows[better]] = trial_miss[better]
        length = np.abs(gain).max(axis=1)
        trust[rows] = np.where(better, np.minimum(longest[rows], 2 * length), length / 4)
        rows = rows[np.abs(gained) > worthwhile * miss[rows]]
    return poses, miss
