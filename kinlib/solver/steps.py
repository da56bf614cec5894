"""Moving along a straight line of inputs without jumping to another assembly mode.

An assembly can end, or meet another, only where some group's Jacobian J is singular. We know
the exact slope of log |det J|, so we know how far ahead det J would vanish at its present rate:
call that the *reach*. No step covers more than a fraction of the reach. Steps therefore shrink
towards a singularity and cannot pass over one, however narrow the forbidden arc behind it.

Very close to the singularity there are two cases. At a *change point* the motion goes on
smoothly at the other side, and we hop across. At an *input limit* it does not, and we stop.
"""

from __future__ import annotations

import numpy as np

from kinlib.arrays import Array
from kinlib.solver.newton import Poses, Solver

STEP = 0.2  # the most that any variable changes in one step: radians, or a fraction of the size
APPROACH = 0.4  # the fraction of the reach that one step may cover
RETREAT = 1.5  # the same, as a multiple of the distance from a singularity left behind
HOP = 1e-5  # the reach at which we look for a change point; a gap under a tenth of it is rounding
AT_LIMIT = 1e-10  # the reach at which we have arrived at an input limit


@np.errstate(all="ignore")
def advance(solver: Solver, start: Poses, targets: Array, shy: float = 0.0) -> tuple[Poses, Array]:
    """Move each pose in a straight line towards its row of `targets`, all in step.

    Returns the last regular pose on each line, and whether the target can be reached. If the
    target is itself singular, that pose stops just short of it (see `singular.finish`).
    A caller that does not need the limits themselves can stop a reach of `shy` before them.
    """
    poses, reached = start.repeat(1), np.zeros(len(start), dtype=bool)
    stride = np.full(len(start), np.inf)  # shortened after a step that fails
    may_hop = np.ones(len(start), dtype=bool)
    crawled = np.zeros(len(start))  # steps that rounding errors have kept uselessly short
    rows = np.arange(len(start))
    while True:
        arrived = (poses.q[rows] == targets[rows]).all(axis=1)
        reached[rows[arrived]] = True
        rows = rows[~arrived]
        if not len(rows):
            return poses, reached
        here = poses[rows]
        target, skirting = _skirt(solver, here, targets[rows])
        distance, direction = heading(here, target)
        ahead, behind = reach(here, direction), reach(here, -direction)
        speed = _size(solver, here, _slope(here, direction))
        length = np.min([APPROACH * ahead, RETREAT * behind, 0.9 * STEP / speed, stride[rows]], 0)
        q = np.where((length < distance)[:, None], here.q + length[:, None] * direction, target)
        there = solver.differentiate(solver.settle(here, q))
        good = smooth(solver, here, there, tolerance=0.25)
        stride[rows] = np.where(good, 2 * stride[rows], np.minimum(length, distance) / 3)
        crawled[rows] += stride[rows] < 1e-9

        stuck = ~(length > 1e-15 * (1 + np.abs(here.q).max(axis=1))) | (ahead < AT_LIMIT)
        stuck |= (crawled[rows] > 100) | (stride[rows] < shy * 1e-3)
        at_limit = (
            (distance < ahead / 2 + AT_LIMIT / 5) & (ahead < AT_LIMIT) & (speed * ahead < 0.01)
        )
        at_end = (distance < AT_LIMIT) & (speed * distance < 1e-8)  # of an open profile
        done = stuck & (at_limit | at_end)

        # Towards a limit the slope grows without bound; towards a change point it does not.
        bend = (here.acj * direction[:, None, :, None] * direction[:, None, None]).sum(axis=(2, 3))
        steepening = _size(solver, here, bend) * ahead > 0.3 * speed
        stuck |= steepening & (ahead < shy)
        close = within_a_hop(solver, here, direction) & ~steepening & ~skirting
        if len(trying := np.flatnonzero(close & may_hop[rows])):
            span, beyond = _hop(solver, here[trying], direction[trying], ahead[trying])
            crossed = span < distance[trying]
            there[trying[crossed]] = beyond[crossed]
            good[trying[crossed]], stuck[trying[crossed]] = True, False
            solver.hopped(here[trying[np.isfinite(span)]])
            done[trying[span >= distance[trying]]] = True
        may_hop[rows] = ~close

        moving = ~(stuck | done)
        poses[rows[good & moving]] = there[good & moving]
        reached[rows[done]] = True
        rows = rows[moving]


def within_a_hop(solver: Solver, poses: Poses, direction: Array) -> Array:
    """Whether a singularity is so close ahead that going closer would drown in rounding."""
    ahead, hop = reach(poses, direction), HOP * np.sqrt(solver.coarseness)
    cramped = poses.clearance.min(axis=1, initial=np.inf) < hop
    return (ahead < hop) | (cramped & (ahead < STEP / 4))


def _skirt(solver: Solver, here: Poses, targets: Array) -> tuple[Array, Array]:
    """Targets moved aside, where the way runs nearly along a line of change points, and which.

    Keeping beside that line, and then crossing it squarely, ends at the same pose.
    """
    clearance = here.clearance.min(axis=1, initial=np.inf)
    skirting = clearance < 3 * HOP * np.sqrt(solver.coarseness)
    if solver.f == 1 or not skirting.any():
        return targets, np.zeros_like(skirting)
    normal = here.growth[np.arange(len(here)), here.clearance.argmin(axis=1)]
    normal = normal / np.linalg.norm(normal, axis=1, keepdims=True)
    distance, direction = heading(here, targets)
    across = (direction * normal).sum(axis=1)
    skirting &= (np.abs(across) < 0.1) & (across < 1e-3) & (distance > 1e-4)
    skirting &= clearance * np.abs(here.vcv).max(axis=(1, 2)) < 0.01  # not an input limit
    aside = np.where(skirting[:, None], (distance * across)[:, None] * normal, 0)
    return targets - aside, skirting


def heading(poses: Poses, targets: Array) -> tuple[Array, Array]:
    """The distance from each pose to its target, and the unit vector towards it."""
    gap = targets - poses.q
    distance = np.abs(gap[:, 0]) if gap.shape[1] == 1 else np.hypot.reduce(gap, axis=1, initial=0.0)
    return distance, gap / np.where(distance > 0, distance, 1)[:, None]


@np.errstate(divide="ignore")
def reach(poses: Poses, direction: Array) -> Array:
    """How far along `direction` some det J would vanish, if it kept its present slope."""
    return 1 / np.abs((poses.growth * direction[:, None]).sum(axis=2).min(axis=1, initial=0.0))


@np.errstate(all="ignore")
def smooth(solver: Solver, a: Poses, b: Poses, tolerance: float) -> Array:
    """Whether each pair of poses is one safe step apart on one assembly."""
    distance, direction = heading(a, b.q)
    change = _size(solver, a, b.x - a.x)
    trapezoid = distance[:, None] * (_slope(a, direction) + _slope(b, direction)) / 2
    return (
        (a.sign == b.sign).all(axis=1)
        & (change <= 1.5 * STEP)
        & (_size(solver, a, b.x - a.x - trapezoid) <= tolerance * change + 1e-12)
        & (distance <= 1.01 * APPROACH * reach(a, direction))
        & (distance <= 0.7 * reach(b, -direction))
    )


def _hop(solver: Solver, here: Poses, direction: Array, ahead: Array) -> tuple[Array, Poses]:
    """The length of a hop to a pose that carries straight on (NaN if none), and that pose."""
    span, landing = np.full(len(here), np.nan), here.blank(len(here))
    for factor in (2, 4):  # twice the reach clears a simple zero of det J, four times a double one
        length = factor * ahead[:, None]
        there = solver.differentiate(
            solver.settle(here, here.q + length * direction, keep_signs=False)
        )
        chord = there.x - here.x
        kinks = [_size(solver, here, chord - length * _slope(p, direction)) for p in (here, there)]
        good = np.isnan(span) & (np.max(kinks, axis=0) < 0.01 * _size(solver, here, chord))
        good &= there.clearance.min(axis=1) > 0.1 * here.clearance.min(axis=1)
        span[good], landing[good] = length[good, 0], there[good]
        if good.all():
            break
    return span, landing


def _slope(poses: Poses, direction: Array) -> Array:
    return (poses.vcv * direction[:, None]).sum(axis=2)


def _size(solver: Solver, poses: Poses, change: Array) -> Array:
    """The largest entry of a change. A long slide is measured against its own length."""
    if solver.is_slide.any():
        change = change / np.maximum(1, np.abs(poses.x) * solver.is_slide)
    return np.abs(change).max(axis=1)
