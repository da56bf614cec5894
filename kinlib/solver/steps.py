"""Moving along a straight line of inputs, by the steps that `safety` allows.

Those steps shrink towards a singularity. They are many, but we can foresee their lengths. So a
whole ladder of them is solved at once, and then each is checked against the one before, just as if
they had been taken singly.

Very close to the singularity there are two cases. At a *change point* the motion goes on
smoothly at the other side, and we hop across. At an *input limit* it does not, and we stop.
"""

from __future__ import annotations

import numpy as np

from kinlib.arrays import Array
from kinlib.solver.newton import Poses, Solver
from kinlib.solver.safety import (
    APPROACH,
    HOP,
    STEP,
    bends,
    heading,
    is_cramped,
    largest,
    reach,
    slopes,
    smooth,
    steepnesses,
)

RETREAT = 1.5  # the longest step, as a multiple of the distance from a singularity left behind
STEEP = 0.3  # the steepness above which we take it that a limit lies ahead
AT_LIMIT = 1e-10  # the reach at which we have arrived at an input limit
SURE = 1e-7  # the reach from which we can tell where that limit is, if we need not go to it
MOST_RUNGS = 128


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
        speed = largest(solver, here, slopes(here, direction))
        longest = np.minimum(0.9 * STEP / speed, stride[rows])
        length = np.minimum(np.minimum(APPROACH * ahead, RETREAT * behind), longest)

        stuck = ~(length > 1e-15 * (1 + np.abs(here.q).max(axis=1))) | (ahead < AT_LIMIT)
        stuck |= (crawled[rows] > 100) | (stride[rows] < shy * 1e-3)
        at_limit = (
            (distance < ahead / 2 + AT_LIMIT / 5) & (ahead < AT_LIMIT) & (speed * ahead < 0.01)
        )
        at_end = (distance < AT_LIMIT) & (speed * distance < 1e-8)  # of an open profile
        done = stuck & (at_limit | at_end)

        steepness = steepnesses(solver, here, direction, ahead)
        steepening = steepness > STEEP
        stuck |= steepening & (ahead < shy)
        stuck |= (ahead < SURE) & (distance > ahead) & (np.abs(steepness - 1) < 0.02)
        close = is_cramped(solver, here, ahead) & ~steepening & ~skirting
        crossed = np.zeros(len(rows), dtype=bool)
        if len(trying := np.flatnonzero(close & may_hop[rows])):
            span, beyond = _hop(solver, here[trying], direction[trying], ahead[trying])
            crossed[trying] = span < distance[trying]
            poses[rows[crossed]] = beyond[crossed[trying]]
            solver.hopped(here[trying[np.isfinite(span)]])
            done[trying[span >= distance[trying]]] = True
        may_hop[rows] = ~close

        if (stepping := ~(stuck | done | crossed)).any():
            # So many poses cost about as much to solve as a round of this loop does.
            rungs = min(MOST_RUNGS, 1 + (1000 if solver.closed_form else 15) // len(rows))
            lengths = _ladder(rungs, length, ahead, behind, longest, steepening)
            there, climbed = _climb(solver, here, target, lengths, steepening, shy)
            good = climbed > 0
            may_hop[rows] |= stepping & (climbed > 1)  # it has been clear of the last change point
            poses[rows[good & stepping]] = there[good & stepping]
            stride[rows] = np.where(good, 2 * stride[rows], np.minimum(length, distance) / 3)
            crawled[rows] += stride[rows] < 1e-9
        reached[rows[done]] = True
        rows = rows[(stepping | crossed) & ~done]


def _ladder(
    rungs: int, first: Array, ahead: Array, behind: Array, longest: Array, steepening: Array
) -> Array:
    """How far we expect to be after each of the next few steps: shape (poses, rungs).

    det J vanishes like the distance to a change point, and like the root of that to a limit.
    """
    k, power = np.arange(rungs)[:, None], np.where(steepening, 0.5, 1)
    gap = power * ahead - first
    # That distance is in doubt by about its square. A long ladder closes in on the nearest place
    # where the singularity may be, and then crosses the doubtful stretch in small, even steps.
    doubt = np.minimum((power * ahead) ** 2, gap / 2) * (rungs > MOST_RUNGS / 4)
    towards = (gap - doubt) * (1 - (1 - 0.9 * APPROACH / power) ** k) + 2 * doubt * k / rungs
    away = (behind + first) * ((1 + RETREAT) ** k - 1)
    # With no singularity ahead, or none behind, that bound is NaN, which fmin passes over.
    return (first + np.fmin(np.fmin(towards, away), k * longest)).T


def _climb(
    solver: Solver, here: Poses, targets: Array, lengths: Array, steepening: Array, shy: float
) -> tuple[Poses, Array]:
    """Solve a whole ladder at once, and climb it as far as its steps are safe.

    Returns the pose that each start gets to, and the number of steps, which may be 0.
    """
    count, rungs = lengths.shape
    near, targets = here.repeat(rungs), targets.repeat(rungs, axis=0)
    distance, direction = heading(near, targets)
    s = np.minimum(lengths.ravel(), distance)[:, None]
    q = np.where(s < distance[:, None], near.q + s * direction, targets)
    if not solver.closed_form and steepening.any():
        # Towards a limit, the variables are smooth in t, where s = t - t² / (2 reach).
        ahead, slope = reach(near, direction)[:, None], slopes(near, direction)
        t = 2 * s / (1 + np.sqrt(1 - 2 * s / ahead))
        x = near.x + slope * t + (bends(near, direction) - slope / ahead) * t**2 / 2
        x[:, : solver.f] = q
        near.x = np.where(steepening.repeat(rungs)[:, None], x, near.x)
    there = solver.solve(near, q)

    order = np.arange(count * rungs).reshape(count, rungs)
    earlier = count - 1 + order  # among the starts and then the rungs
    earlier[:, 0] = np.arange(count)
    before = Poses.join([here, there])[earlier.ravel()]
    good = smooth(solver, before, there, tolerance=0.25)
    if rungs > 1:  # a run also ends wherever `advance` has something to decide
        ahead = reach(before, direction)
        plain = ~is_cramped(solver, before, ahead, margin=1 if solver.f == 1 else 3)
        free = np.where(steepnesses(solver, before, direction, ahead) > STEEP, ahead >= shy, plain)
        free &= ahead >= AT_LIMIT
        free[::rungs] = True
        good &= free
    climbed = good.reshape(count, rungs).cumprod(axis=1).sum(axis=1)
    return there[order[:, 0] + np.maximum(climbed, 1) - 1], climbed


def _skirt(solver: Solver, here: Poses, targets: Array) -> tuple[Array, Array]:
    """Targets moved aside, where the way runs nearly along a line of change points, and which.

    Keeping beside that line, and then crossing it squarely, ends at the same pose.
    """
    if solver.f == 1:
        return targets, np.zeros(len(here), dtype=bool)
    clearance = here.clearance.min(axis=1, initial=np.inf)
    if not (skirting := clearance < 3 * HOP * np.sqrt(solver.coarseness)).any():
        return targets, skirting
    normal = here.growth[np.arange(len(here)), here.clearance.argmin(axis=1)]
    normal = normal / np.linalg.norm(normal, axis=1, keepdims=True)
    distance, direction = heading(here, targets)
    across = (direction * normal).sum(axis=1)
    skirting &= (np.abs(across) < 0.1) & (across < 1e-3) & (distance > 1e-4)
    skirting &= clearance * np.abs(here.vcv).max(axis=(1, 2)) < 0.01  # not an input limit
    aside = np.where(skirting[:, None], (distance * across)[:, None] * normal, 0)
    return targets - aside, skirting


def _hop(solver: Solver, here: Poses, direction: Array, ahead: Array) -> tuple[Array, Poses]:
    """The length of a hop to a pose that carries straight on (NaN if none), and that pose."""
    span, landing = np.full(len(here), np.nan), here.blank(len(here))
    for factor in (2, 4):  # twice the reach clears a simple zero of det J, four times a double one
        length = factor * ahead[:, None]
        there = solver.differentiate(
            solver.settle(here, here.q + length * direction, keep_signs=False)
        )
        chord = there.x - here.x
        kinks = [
            largest(solver, here, chord - length * slopes(p, direction)) for p in (here, there)
        ]
        good = np.isnan(span) & (np.max(kinks, axis=0) < 0.01 * largest(solver, here, chord))
        good &= there.clearance.min(axis=1) > 0.1 * here.clearance.min(axis=1)
        span[good], landing[good] = length[good, 0], there[good]
        if good.all():
            break
    return span, landing
