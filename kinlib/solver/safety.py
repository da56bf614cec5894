"""What makes one step safe from a jump to another assembly mode.

An assembly can end, or meet another, only where some group's Jacobian J is singular. We know
the exact slope of log |det J|, so we know how far ahead det J would vanish at its present rate:
call that the *reach*. No step covers more than a fraction of the reach. Steps therefore shrink
towards a singularity and cannot pass over one, however narrow the forbidden arc behind it.
"""

from __future__ import annotations

import numpy as np

from kinlib.arrays import Array
from kinlib.solver.newton import Poses, Solver

STEP = 0.2  # the most that any variable changes in one step: radians, or a fraction of the size
APPROACH = 0.4  # the fraction of the reach that one step may cover
HOP = 1e-5  # the reach at which we look for a change point; a gap under a tenth of it is rounding


def heading(poses: Poses, targets: Array) -> tuple[Array, Array]:
    """The distance from each pose to its target, and the unit vector towards it."""
    gap = targets - poses.q
    if gap.shape[1] == 1:
        return np.abs(gap[:, 0]), np.sign(gap)
    distance = np.hypot.reduce(gap, axis=1, initial=0.0)
    return distance, gap / np.where(distance > 0, distance, 1)[:, None]


@np.errstate(divide="ignore")
def reach(poses: Poses, direction: Array) -> Array:
    """How far along `direction` some det J would vanish, if it kept its present slope."""
    return 1 / np.abs(_along(poses.growth, direction).min(axis=1, initial=0.0))


@np.errstate(all="ignore")
def smooth(solver: Solver, a: Poses, b: Poses, tolerance: float) -> Array:
    """Whether each pair of poses is one safe step apart on one assembly."""
    distance, direction = heading(a, b.q)
    change = largest(solver, a, b.x - a.x)
    trapezoid = distance[:, None] * (slopes(a, direction) + slopes(b, direction)) / 2
    return (
        (a.sign == b.sign).all(axis=1)
        & (change <= 1.5 * STEP)
        & (largest(solver, a, b.x - a.x - trapezoid) <= tolerance * change + 1e-12)
        & (distance <= 1.01 * APPROACH * reach(a, direction))
        & (distance <= 0.7 * reach(b, -direction))
    )


def within_a_hop(solver: Solver, poses: Poses, direction: Array) -> Array:
    """Whether a singularity is so close ahead that going closer would drown in rounding."""
    return is_cramped(solver, poses, reach(poses, direction))


def is_cramped(solver: Solver, poses: Poses, ahead: Array, margin: float = 1) -> Array:
    """The same, for a caller that knows the reach `ahead`, and may want a wider margin."""
    hop = margin * HOP * solver.coarseness**0.5
    tight = poses.clearance.min(axis=1, initial=np.inf) < hop
    return (ahead < hop) | (tight & (ahead < STEP / 4))


def steepnesses(solver: Solver, poses: Poses, direction: Array, ahead: Array) -> Array:
    """How fast the slopes grow, for each unit of the reach `ahead`.

    It tends to 0 at a change point, and to 1 at a limit, where the variables go like a square root.
    It tends to 2 where a slide runs off to infinity, or a link swings round a pivot that it grazes.
    """
    speed = largest(solver, poses, slopes(poses, direction))
    return largest(solver, poses, bends(poses, direction)) * ahead / speed


def slopes(poses: Poses, direction: Array) -> Array:
    """Each variable's first derivative along the direction."""
    return _along(poses.vcv, direction)


def bends(poses: Poses, direction: Array) -> Array:
    """Each variable's second derivative along the direction."""
    return _along(_along(poses.acj, direction[:, None]), direction)


def largest(solver: Solver, poses: Poses, change: Array) -> Array:
    """The largest entry of a change. A long slide is measured against its own length."""
    if solver.is_slide.any():
        change = change / np.maximum(1, np.abs(poses.x) * solver.is_slide)
    return np.abs(change).max(axis=1)


def _along(gradients: Array, direction: Array) -> Array:
    """The rates (n, k) of change along the directions (n, f), from gradients (n, k, f)."""
    if direction.shape[-1] == 1:
        return gradients[..., 0] * direction
    return (gradients * direction[..., None, :]).sum(axis=-1)
