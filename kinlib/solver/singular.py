"""Poses at, or very near, a singularity, where the Jacobian alone cannot give the answer."""

from __future__ import annotations

import numpy as np

from kinlib.arrays import Array
from kinlib.solver.newton import Poses, Solver
from kinlib.solver.safety import heading, reach
from kinlib.solver.steps import advance

NEAR = 5e-3  # with less clearance than this, a pose may need the care taken here
UNRESOLVED = 1e-7  # with less clearance than this, a group's coefficients are rounding noise

# Lagrange's weights for the value at 0 from the values at these nodes, and from all but the last.
_NODES = np.array([-4, -3, -2, -1, 1, 2, 3, 4])
_WEIGHTS = np.array([-1, 8, -28, 56, 56, -28, 8, -1]) / 70
_CHECK = np.array([-1, 7, -21, 35, 21, -7, 1, 0]) / 35


@np.errstate(all="ignore")
def finish(solver: Solver, anchors: Poses, q: Array) -> Poses:
    """The poses at inputs q, from the regular poses that `steps.advance` left at or beside them."""
    poses = anchors.repeat(1)
    short = np.flatnonzero((np.abs(anchors.q - q) > 0).any(axis=1))
    if len(short):
        poses[short] = solver.differentiate(_extend(solver, anchors[short], q[short]), UNRESOLVED)

    # Near a change point J is nearly singular although the VCVs stay modest, and solving with
    # it loses digits: an ACJ loses three for each tenfold approach.
    clearance = anchors.clearance.min(axis=1, initial=np.inf)
    speed = np.abs(anchors.vcv).max(axis=(1, 2), initial=0.0)
    steepest = np.abs(anchors.growth).max(axis=(1, 2), initial=0.0)
    near = np.flatnonzero((clearance < NEAR) & (clearance * speed < 0.1) & (steepest > 100))
    if len(near):
        doubtful = np.intersect1d(near, short[steepest[short] < 1e8])  # at a change point itself
        poses.vcv[doubtful, solver.f :] = poses.acj[doubtful, solver.f :] = np.nan
        poses[near] = _bridge(solver, anchors[near], poses[near])
    return poses


def _extend(solver: Solver, anchors: Poses, q: Array) -> Array:
    """Cover the last short distance: by a square root to a limit, by Taylor to a change point."""
    distance, direction = heading(anchors, q)
    ahead = reach(anchors, direction)
    left = ahead / 2 - distance  # from the target to the limit, where det J squared vanishes
    left[left < 1e-14] = 0
    travel = ahead * (1 - np.sqrt(2 * left / ahead))
    at_limit = anchors.x + (anchors.vcv * (travel[:, None] * direction)[:, None]).sum(axis=2)
    at_limit[:, : q.shape[1]] = q
    x = np.where((ahead < 1e-8)[:, None], at_limit, anchors.predict(q))

    # One Newton step, leaving out the singular direction, closes what is left of the gap.
    for group in solver.groups:
        here = group.sums.at(x)
        jacobian = here.matrix[:, :, : len(group.unknowns)] / group.scale
        step = np.linalg.pinv(jacobian, rcond=1e-4) @ here.gap
        x[:, group.unknowns] -= step[:, :, 0] / group.scale
    return x


def _bridge(solver: Solver, anchors: Poses, poses: Poses) -> Poses:
    """Interpolate exact values from both sides of a change point, where they are smooth.

    An entry is replaced only if interpolations of two orders agree on it, which they do not if
    the coefficient is really unbounded there, or if the pose is not a change point at all.
    """
    group = np.linalg.norm(anchors.growth, axis=2).argmax(axis=1)
    across = anchors.growth[np.arange(len(anchors)), group]
    across /= np.linalg.norm(across, axis=1)[:, None]
    spacings = np.array([0.004, 0.02])  # the wider is the more accurate, so it has the last word
    offsets = (spacings[:, None] * _NODES).reshape(-1, 1)
    targets = (poses.q[:, None] + offsets * across[:, None]).reshape(-1, solver.f)
    nodes, _ = advance(solver, anchors.repeat(len(offsets)), targets)
    missed = (nodes.q != targets).any(axis=1)
    nodes[missed] = nodes.blank(missed.sum())
    for k in range(len(spacings)):
        for name in ("x", "vcv", "acj"):
            mine, theirs = getattr(poses, name)[:, solver.f :], getattr(nodes, name)[:, solver.f :]
            theirs = np.moveaxis(theirs.reshape(len(poses), 2, -1, *mine.shape[1:])[:, k], 1, -1)
            value = theirs @ _WEIGHTS
            tolerance = 1e-11 * solver.coarseness if name == "x" else 1e-7 * (1 + np.abs(value))
            agreed = np.abs(value - theirs @ _CHECK) < tolerance
            mine[agreed] = value[agreed]
    return poses
