"""How far the one input of a mechanism can go."""

from __future__ import annotations

import numpy as np

from kinlib.arrays import wrap
from kinlib.planar.engine.system import System
from kinlib.planar.mechanism import Mechanism, require_mechanism, unscaled
from kinlib.solver.newton import Poses
from kinlib.solver.paths import run

MOST_TURNS = 100  # a crank that gets this far each way is taken to have no limit


def limits(mechanism: Mechanism) -> tuple[float, float]:
    """How far the input can go from the drawn pose (lesson 01).

    Each finite end is an input limit, or Type II (parallel) singularity.

    Parameters
    ----------
    mechanism : Mechanism
        It must have one input.

    Returns
    -------
    low, high : float
        Radians, or lengths for a slider. Infinite for a crank.

    See Also
    --------
    dead_centres : Where an output turns back.

    Examples
    --------
    >>> import numpy as np
    >>> import kinlib as kl
    >>> kl.limits(kl.catalog.four_bar(4, 1, 3.5, 3))
    (-inf, inf)
    >>> np.degrees(kl.limits(kl.catalog.four_bar(4, 3, 2.5, 2.5))).round(6)
    array([-90.,  90.])
    """
    require_mechanism(mechanism, 1, "limits()")
    low, high, endless = input_range(mechanism)
    return (-np.inf, np.inf) if endless else (low, high)


def input_range(mechanism: Mechanism) -> tuple[float, float, bool]:
    """The one input's limits and False; for a crank, the ends of one whole cycle and True."""
    system = mechanism._system
    is_slide, drawn = system.variables.is_slide, float(mechanism.drawn[0])
    # A slide has no end if it gets a million sizes away; a crank, if its motion repeats.
    marks = 10.0 ** np.arange(7) if is_slide[0] else 2 * np.pi * np.arange(1, MOST_TURNS + 1)
    here, ends = {-1: system.drawn, 1: system.drawn}, {-1: -np.inf, 1: np.inf}
    for mark in marks:
        for sense in list(here):
            pose, obstacle = run(system, here.pop(sense), np.array([[sense * mark]]))
            if obstacle:
                ends[sense] = float(unscaled(mechanism, obstacle.q)[0])
            elif not _repeats(system, pose):
                here[sense] = pose
            elif np.abs(pose.x * is_slide).max() < 10 * system.variables.noise:
                return drawn, drawn + float(mark), True
    return ends[-1], ends[1], False


def search_range(mechanism: Mechanism) -> tuple[float, float, bool]:
    """As `input_range`, but an endless range that is no cycle is cut to a size fit to search."""
    low, high, cyclic = input_range(mechanism)
    system, reach = mechanism._system, 1e3
    if mechanism.contacts:  # far enough each way for the slowest cam or gear to turn once
        links = {link for contact in mechanism.contacts.values() for link in contact.links}
        speeds = np.abs([system.variables.turn(k) @ system.drawn.vcv[0, :, 0] for k in links])
        slowest = speeds[speeds > 1e-3].min(initial=np.inf)
        reach = 2 * np.pi * min(1 / slowest, MOST_TURNS) or 1.0
    far = unscaled(mechanism, np.array([[-reach], [reach]]))[:, 0]
    return (low if np.isfinite(low) else far[0]), (high if np.isfinite(high) else far[1]), cyclic


def _repeats(system: System, pose: Poses) -> bool:
    """Whether the motion from this pose will be the same as from the drawn one."""
    variables, drawn, tolerance = system.variables, system.drawn, 10 * system.variables.noise
    if not variables.curves:
        change = np.where(variables.is_angle, wrap(pose.x), pose.x)
        return bool(np.abs(change).max() < tolerance)
    # A roller or a round gear need never come back to its drawn angle, nor a rack to its place.
    # It is enough that every coefficient has, and the touching point on every other profile.
    laps = [pose.x[0, v] / c.period for v, c in variables.curves.items() if c.shape == "curve"]
    now, then = (np.hstack([p.vcv[0], p.acj[0, :, 0]]) for p in (pose, drawn))
    scale = np.abs(then).sum(axis=1, keepdims=True) + 1e-5
    same = (np.abs(now - then) < tolerance * scale).all()
    return bool(same and np.allclose(laps, np.round(laps), rtol=0, atol=tolerance))
