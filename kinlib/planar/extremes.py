"""The least and greatest value of an output, over all the poses joined to the drawn one.

The search walks on the surface of poses, in rounds. Some walkers set off from the least explored
places, to coast or to follow a random push, which funnels them through narrow passages. Others
climb each output, up and down. It ends when the records have stood for some rounds.
"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from kinlib.arrays import Array, wrap
from kinlib.errors import require_known
from kinlib.planar.engine.system import System
from kinlib.planar.engine.walking import FAR, Terrain
from kinlib.planar.limits import input_range
from kinlib.planar.mechanism import Mechanism, require_mechanism, unscaled
from kinlib.planar.motion import Motion, move
from kinlib.solver.singular import UNRESOLVED

STEPS, MOST_ROUNDS = 40, 40
MEMORY = 3000  # poses kept from earlier rounds
TURNS = 2  # a link that gets this far from its drawn angle, gearing aside, turns for ever


@dataclass(frozen=True, eq=False)
class Extreme:
    """One end of an output's range.

    Attributes
    ----------
    value : float
        Radians, continuous with the drawn angle, or a length. Infinite if there is no end.
    pose : Motion
        Of one row: a pose with that value, or the drawn pose if the value is infinite. At an
        input limit, the links that lock have no coefficients.

    Examples
    --------
    >>> import kinlib as kl
    >>> low = kl.extremes(kl.catalog.slider_crank(1, 3, angle=0), "stroke").low
    >>> round(low.value, 9), low.pose.point("B").value.real.round(9)
    (-2.0, array([2.]))
    """

    value: float
    pose: Motion


@dataclass(frozen=True, eq=False)
class Extremes:
    """Both ends of an output's range.

    Attributes
    ----------
    low, high : Extreme
        The least and the greatest, each with its `value` and its `pose`.

    Examples
    --------
    >>> import kinlib as kl
    >>> kl.extremes(kl.catalog.slider_crank(1, 2), "rod")
    <Extremes: from -0.523599 to 0.523599 rad>
    """

    low: Extreme
    high: Extreme
    _unit: str = "rad"

    def __repr__(self) -> str:
        return f"<Extremes: from {self.low.value:z.6g} to {self.high.value:z.6g} {self._unit}>"


def extremes(mechanism: Mechanism, name: str) -> Extremes:
    """The least and greatest value of a link's angle, or of a slide (lesson 05).

    Every pose counts that can be reached from the drawn one without taking the mechanism apart,
    even through an input limit or a change point onto another assembly. So the choice of inputs
    makes no difference. The search is numerical: thorough, but not a proof.

    Parameters
    ----------
    mechanism : Mechanism
        With any number of inputs.
    name : str
        A link, for its angle, or a slider, for its slide.

    Returns
    -------
    Extremes
        `low` and `high`, each with a `value` and a `pose`. Angles do not wrap. A link that turns
        fully, or a slide that runs off, has infinite values. A bound that is only approached, as
        some slide runs off, is taken with that slide far out, at up to a million sizes.

    See Also
    --------
    stationary_points : Every local extreme and saddle, on every assembly.
    dead_centres : Where an output turns back while one input drives it.

    Examples
    --------
    >>> import numpy as np
    >>> import kinlib as kl
    >>> found = kl.extremes(kl.catalog.five_bar(3, 1, 1.6, 1.5, 1.2), "link3")
    >>> np.degrees([found.low.value, found.high.value]).round(1)
    array([-102.8,  102.8])
    >>> kl.extremes(kl.catalog.five_bar(), "link3").high.value
    inf
    """
    return ranges(mechanism, [name])[0]


def ranges(mechanism: Mechanism, names: Sequence[str]) -> list[Extremes]:
    """The extremes of several outputs, from one search."""
    system = require_mechanism(mechanism)
    for name in names:
        require_known(name, [*mechanism.links, *mechanism.sliders], "link or slider")
    terrain = Terrain(system)
    goals = np.array([sense * terrain.output(name) for name in names for sense in (-1, 1)])
    endless = np.zeros(len(goals), dtype=bool)
    if system.f == 1 and mechanism.contacts:  # one cycle tells, however slowly the gears turn
        _, end, cyclic = input_range(mechanism)
        if cyclic:
            gain = goals @ move(mechanism, [end])._poses.x[0]
            endless = np.abs(gain) > 10 * system.variables.noise
    best, endless = _search(terrain, goals, endless)

    def extreme(k: int) -> Extreme:
        x = terrain.variables_at(best[[k]])[0] * ~endless[k]
        if not mechanism.contacts:  # the other links' whole turns mean nothing
            x = np.where(system.is_angle & (goals[k] == 0), wrap(x), x)
        poses = system.differentiate(x, UNRESOLVED)
        pose = Motion(mechanism, unscaled(mechanism, poses.q), poses)
        value = float(pose.output(names[k // 2]).value[0])
        return Extreme((-np.inf, np.inf)[k % 2] if endless[k] else value, pose)

    units = ["units of length" if name in mechanism.sliders else "rad" for name in names]
    return [Extremes(extreme(2 * k), extreme(2 * k + 1), unit) for k, unit in enumerate(units)]


def _search(terrain: Terrain, goals: Array, endless: Array) -> tuple[Array, Array]:
    """The pose y with the greatest goal @ y, for each goal, and which goals have no greatest."""
    system, rng = terrain.system, np.random.default_rng(0)
    best = np.tile(terrain.drawn, (len(goals), 1))
    slides, bound = goals[:, system.is_slide].any(axis=1), 2 * np.pi * TURNS * _gearing(system)
    scouts, patience = 24 * system.f, 12 if system.f == 1 else 3
    seen, starts, idle = best[:1], best[:0], np.zeros(len(goals))
    for _ in range(MOST_ROUNDS):
        if not len(live := np.flatnonzero(goals.any(axis=1) & ~endless)) * system.f:
            break
        new, gap = _remotest(terrain, goals[live], seen, starts, scouts)
        if idle[live].min() >= (2 if gap < 0.5 else patience):
            break
        starts = np.vstack([starts, new])
        # Each goal is climbed from its record, and from all over.
        climbers, live = scouts // min(len(live), 4), live[idle[live] < patience]
        origins = starts[rng.integers(len(starts), size=(len(live), climbers))]
        origins[:, 0] = best[live]
        y = np.vstack([new, *origins])
        force = np.vstack([rng.normal(size=new.shape), goals[live].repeat(climbers, axis=0)])
        coasts = np.arange(len(y)) < scouts * (1 if system.f == 1 else 0.5)
        ends, trail = terrain.walk(y, force, coasts, STEPS, rng)
        passed = np.vstack([ends, trail])  # a walker may pass a record on its way elsewhere
        ends = np.vstack([ends, passed[(passed @ goals.T).argmax(axis=0)]])
        seen = np.vstack([rng.permutation(seen)[:MEMORY], ends, trail[:: system.f**2]])

        ends = ends[np.argsort(np.abs(ends).sum(axis=1))]  # of equals, take the nearest
        for _ in range(3):
            ends += (patch := terrain.patch(ends)).onto
        ends = np.vstack([best, ends[np.abs(patch.onto).max(axis=1) < 1e-8]])
        heights = ends @ goals.T
        record = heights.max(axis=0)
        idle = np.where(record > heights.diagonal() + 1e-6, 0, idle + 1)
        best = ends[(heights > record - 1e-13).argmax(axis=0)]
        x = terrain.variables_at(best)[0]
        ran_off = (np.abs(x).max(axis=1) > FAR / 10) & (record > np.arcsinh(100))
        endless = endless | np.where(slides, ran_off, record > bound)
        if not system.variables.curves:  # a link that can turn for ever one way can also turn back
            endless |= ~slides & endless.reshape(-1, 2).any(axis=1).repeat(2)
    else:  # a gear so slow that its record has never stopped rising
        endless = endless | ((idle < 2) & system.variables.rolls)
    return best, endless


def _remotest(
    terrain: Terrain, goals: Array, seen: Array, starts: Array, count: int
) -> tuple[Array, float]:
    """Poses seen, each the furthest from all the starts before it, and the first one's distance."""
    variables = terrain.variables
    periods = np.where(variables.is_angle, 2 * np.pi, np.inf)
    for v, curve in variables.curves.items():
        if curve.shape == "curve":
            periods[v] = curve.period if curve.closed else 2 * np.pi
    y = np.vstack([starts, seen])
    phases, slides = 2 * np.pi * y / periods, 2 * np.tanh(y[:, variables.is_slide] / 2)
    turns = y @ (goals * variables.is_angle).T / 2  # a goal's whole turns do count
    marks = np.hstack([np.cos(phases), np.sin(phases), slides, turns])
    old, marks = marks[: len(starts)], marks[len(starts) :]
    sizes = (marks**2).sum(axis=1)

    def squared(others: Array) -> Array:
        return sizes + ((others**2).sum(axis=1) - 2 * marks @ others.T).min(axis=1, initial=np.inf)

    distance, chosen = squared(old), []
    gap = float(np.sqrt(np.abs(distance.max())))
    for _ in range(count):
        chosen.append(k := distance.argmax())
        distance = np.minimum(distance, squared(marks[[k]]))
    return seen[chosen], gap


def _gearing(system: System) -> float:
    """The most by which the rolling contacts, all in one train, could multiply a turn."""
    drawing, gearing = system.drawing, 1.0
    for name, contact in drawing.contacts.items():
        if contact.kind == "rolling":
            radii = [
                np.ptp(c.arc(c.knots[[0, -1]])[0]) / (2 * np.pi) if c.closed else drawing.size
                for c in drawing.touches[name].curves
            ]
            gearing *= max(radii) / min(radii)
    return min(gearing, FAR / 1000)
