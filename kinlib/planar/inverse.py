"""Inverse position: the inputs that bring a point to a chosen place."""

import numpy as np

from kinlib.errors import KinlibError, require_known
from kinlib.planar.arrays import Array, real_rows
from kinlib.planar.drawing import XY, read_xy
from kinlib.planar.mechanism import Mechanism, require_mechanism, unscaled
from kinlib.planar.motion import Motion, starting_pose
from kinlib.planar.steps import advance
from kinlib.planar.system import Poses, System

ARRIVED = 1e-10  # as a fraction of the mechanism's size


def inverse(
    mechanism: Mechanism,
    point: str,
    target: complex | XY,
    *,
    start: Motion | None = None,
    nearest: bool = False,
) -> Motion:
    """A pose, as a Motion of one row, that puts `point` at `target`.

    The mechanism is moved there from the drawn pose, or from `start`, without changing its
    assembly. A target that it cannot get to is refused. With `nearest`, the point instead goes
    as close as it can by heading straight for the target, as it does when dragged.

    >>> from kinlib import catalog
    >>> pose = inverse(catalog.five_bar(), "A3", (0.5, 2.0))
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
    if not nearest and miss[best] > ARRIVED:
        raise KinlibError(
            f"No pose on this assembly was found with {point!r} at ({goal.real:.6g}, "
            f"{goal.imag:.6g}); the closest misses by {miss[best] * mechanism.size:.3g}. Choose a "
            "target within its reach, or pass nearest=True."
        )
    return Motion(mechanism, unscaled(mechanism, poses.q[[best]]), poses[[best]])


@np.errstate(all="ignore")
def _descend(
    system: System, point: str, goal: complex, poses: Poses, rough: bool
) -> tuple[Poses, Array]:
    """Damped Newton steps on the point's VCV, from every pose at once. Also returns the misses."""

    def look(poses: Poses) -> tuple[Array, Array]:
        value, vcv, _ = system.locate(system.path_to(point), poses)
        return (goal - value) / system.drawing.size, vcv / system.drawing.size

    poses = poses.repeat(1)
    error, vcv = look(poses)
    trust = np.full(len(poses), 0.5)  # the longest step to try
    active = np.full(len(poses), system.f > 0)
    shy, worthwhile = (2e-3, 2e-3) if rough else (1e-9, 1e-7)
    for _ in range(60):
        if np.abs(error).min() < ARRIVED / 100 or not active.any():
            break
        rows = np.flatnonzero(active)
        u, s, vt = np.linalg.svd(real_rows(vcv[rows, None]), full_matrices=False)
        pull = (u.mT @ real_rows(error[rows, None, None]))[:, :, 0]
        # Newton's step along each singular direction, cut to the trusted length.
        gain = np.clip(np.where(s > 1e-12, pull / s, 0), -trust[rows, None], trust[rows, None])
        step = (vt.mT @ gain[:, :, None])[:, :, 0]
        trial, _ = advance(system, poses[rows], poses.q[rows] + step, shy)
        trial_error, trial_vcv = look(trial)
        gained = np.abs(error[rows]) - np.abs(trial_error)
        better = gained > 0
        kept = rows[better]
        poses[kept], error[kept], vcv[kept] = trial[better], trial_error[better], trial_vcv[better]
        length = np.abs(gain).max(axis=1)
        trust[rows] = np.where(better, np.minimum(0.5, 1.5 * length), length / 4)
        active[rows] = np.abs(gained) > worthwhile * np.abs(error[rows])
    return poses, np.abs(error)
