"""The singular curves of a two-input linkage.

Take any two variables as coordinates on the surface of poses (the configuration space). Along some
curves they fail, because a small move on the surface can leave both unchanged: the surface *folds*.
For the two inputs, the folds are the input limits. For an output and one input, they are where the
other input has no effect on that output. One search finds both. It walks on the surface, where even
a curve that is tiny among the inputs has an ordinary size.
"""

from __future__ import annotations

import warnings
from dataclasses import dataclass

import numpy as np

from kinlib.arrays import Array, shortened, wrap
from kinlib.errors import KinlibError, KinlibWarning, listing, require_known
from kinlib.methods.stationary import fold_determinant
from kinlib.planar.engine.surface import Surface
from kinlib.planar.mechanism import Mechanism, require_mechanism, scaled, unscaled
from kinlib.planar.motion import Motion
from kinlib.solver.curves import STEP, Pace, Station, follow_curve
from kinlib.solver.singular import UNRESOLVED

PACE = Pace(grow=2, shrink=3, shortest=1e-7)
FARTHEST = 20  # sizes: a curve that runs off along a slide is cut here


@dataclass(frozen=True, eq=False)
class SingularCurve:
    """One connected curve of singular poses.

    Attributes
    ----------
    poses : Motion
        In order along the curve, with angles that do not wrap. Its points trace the same curve in
        the plane of the mechanism.
    closed : bool
        Whether the last pose is the first again, whole turns aside.
    links : tuple of str
        For input limits, the links that lock. For a null VCV entry, the output.
    extremes : (Motion, Motion)
        For each input, the poses where it turns back along the curve, in order of its value.

    Examples
    --------
    >>> import kinlib as kl
    >>> curve = kl.limit_curves(kl.catalog.five_bar())[0]
    >>> curve.links, curve.closed
    (('link3', 'link4'), True)
    """

    poses: Motion
    closed: bool
    links: tuple[str, ...]
    extremes: tuple[Motion, Motion]

    def __repr__(self) -> str:
        kind = "closed" if self.closed else "open"
        return f"<SingularCurve of {listing(self.links)}: {kind}, {len(self.poses)} poses>"


def limit_curves(mechanism: Mechanism) -> list[SingularCurve]:
    """The curves of input limits of a two-input linkage, on every assembly (lesson 06).

    These are its Type II, or parallel, singularities, where two assembly modes merge.

    Parameters
    ----------
    mechanism : Mechanism
        It must have two inputs, and no contacts.

    Returns
    -------
    list of SingularCurve
        The widest first. One that runs off along a slide is cut at 20 times the mechanism's size.

    See Also
    --------
    null_curves : Where one input has no effect on an output.
    limits : The limits of a mechanism with one input.

    Examples
    --------
    >>> import numpy as np
    >>> import kinlib as kl
    >>> curves = kl.limit_curves(kl.catalog.five_bar())
    >>> [np.degrees(curve.extremes[0].inputs[:, 0]).round(1) for curve in curves]
    [array([ 84.3, 275.7]), array([-66.2, -63.8]), array([63.8, 66.2])]
    """
    surface = _surface(mechanism, "limit_curves()")
    folds, system = _Folds(surface, np.eye(len(surface.variables))[:2]), surface.system
    curves = []
    for x, closed in folds.trace_all():
        clearance = np.nan_to_num(system.differentiate(x).clearance)
        locked = int(np.argmax(np.median(clearance, axis=0) < 1e-6))
        curves.append(folds.curve(mechanism, x, closed, system.groups[locked].links))
    return _widest_first(curves)


def null_curves(mechanism: Mechanism, name: str, entry: int) -> list[SingularCurve]:
    """The curves along which one input has no effect on an output (lesson 06).

    A five-bar's Type I, or serial, singularities are among such curves.

    Parameters
    ----------
    mechanism : Mechanism
        It must have two inputs, and no contacts.
    name : str
        A link, for its angle, or a slider, for its slide.
    entry : {0, 1}
        The input. Along the curves, `vcv[:, entry]` of that output is zero.

    Returns
    -------
    list of SingularCurve
        On every assembly, the widest first.

    See Also
    --------
    stationary_points : Where neither input has any effect.

    Examples
    --------
    >>> import numpy as np
    >>> import kinlib as kl
    >>> curve = kl.null_curves(kl.catalog.five_bar(), "link3", 1)[0]
    >>> np.abs(np.sin(curve.poses.angle("link4").value - curve.poses.inputs[:, 1])).max() < 1e-9
    np.True_
    """
    surface = _surface(mechanism, "null_curves()")
    require_known(name, [*mechanism.links, *mechanism.sliders], "link or slider")
    if isinstance(entry, bool) or not isinstance(entry, int | np.integer) or entry not in (0, 1):
        raise KinlibError(f"entry must be 0 or 1, for {listing(mechanism.inputs)}, not {entry!r}.")
    weights = surface.output(name)
    folds = _Folds(surface, np.array([weights, np.eye(len(weights))[1 - entry]]))
    if np.abs(folds.look(surface.scatter(50, np.random.default_rng(0)))[0]).max() < 1e-9:
        raise KinlibError(
            f"{name!r} does not depend on input {mechanism.inputs[entry]!r} at all, so that entry "
            "of its VCV is zero in every pose. Ask about the other entry, or another output."
        )
    curves, used = [], np.flatnonzero(weights)
    for x, closed in folds.trace_all():
        # The surface also folds where some other group locks. There the entry is not zero.
        values = surface.system.differentiate(x, UNRESOLVED).vcv[:, used, entry] @ weights[used]
        if (np.abs(values) < 1e-6).mean() > 0.5:
            curves.append(folds.curve(mechanism, x, closed, (name,)))
    return _widest_first(curves)


def _surface(mechanism: Mechanism, needed_by: str) -> Surface:
    system = require_mechanism(mechanism, 2, needed_by)
    if mechanism.contacts:
        raise KinlibError(
            f"{needed_by} needs a linkage, without contacts such as {listing(mechanism.contacts)}. "
            "Use move() to find a limit along a path."
        )
    return Surface(system)


def _widest_first(curves: list[SingularCurve]) -> list[SingularCurve]:
    def key(curve: SingularCurve) -> tuple[float, float]:
        q = scaled(curve.poses.mechanism, curve.poses.inputs)
        return -round(float(np.ptp(q, axis=0).sum()), 1), float(curve.poses.inputs[:, 0].mean())

    return sorted(curves, key=key)


class _Folds:
    """The curves on which the two functions `pair @ x` fail as coordinates."""

    def __init__(self, surface: Surface, pair: Array) -> None:
        self.surface, self.pair = surface, pair

    def look(self, x: Array) -> tuple[Array, Array, Array]:
        """The determinant that vanishes on a fold; Newton's step to the fold; and its direction."""
        patch = self.surface.patch(x)
        bends = np.einsum("pv,nvjk->npjk", self.pair, patch.bend)
        determinant, slope = fold_determinant(self.pair @ patch.tangent, bends)
        steepness = np.maximum(np.linalg.norm(slope, axis=1, keepdims=True), 1e-7)
        across, along = (
            patch.tangent @ np.stack([slope, slope[:, ::-1] * [-1, 1]], axis=2)
        ).T / steepness.T
        newton = shortened(-determinant[:, None] / steepness * across.T, 0.4)
        return determinant, shortened(patch.onto, 0.4) + newton, along.T

    def settle(self, x: Array, rounds: int, within: float = 1e-13) -> tuple[Array, Array, Array]:
        """Points moved onto a fold, its direction there, and which of them arrived."""
        for _ in range(rounds):
            _, step, along = self.look(x)
            x = x + step
            if (arrived := np.abs(step).max(axis=1) < within).all():
                break
        return x, along, arrived & (np.linalg.norm(along, axis=1) > 0.5)

    def trace_all(self) -> list[tuple[Array, bool]]:
        """Every curve that some random start leads to, and whether it is closed."""
        count = 400 * max(1, len(self.surface.system.groups))
        seeds, _, arrived = self.settle(
            self.surface.scatter(count, np.random.default_rng(0)), 30, 1e-9
        )
        on_surface = (self.surface.patch(seeds).gap < 1e-9) & self._in_range(seeds)
        determinant, _, along = self.look(seeds)
        if (
            on_surface & (np.abs(determinant) < 1e-12) & (np.linalg.norm(along, axis=1) < 1e-4)
        ).mean() > 0.02:
            warnings.warn(
                "On some assembly of this linkage that condition holds in every pose, and not only "
                "along curves. Those poses are left out of the list.",
                KinlibWarning,
                stacklevel=3,
            )
        seeds = seeds[arrived & on_surface]
        curves = []
        while len(seeds):
            x, closed = self._trace(seeds[0], 1)
            if not closed:
                x = np.concatenate([self._trace(seeds[0], -1)[0][:0:-1], x])
            if closed or np.linalg.norm(np.diff(x, axis=0), axis=1).sum() > STEP:
                curves.append((self.settle(x, 6)[0], closed))
            seeds = seeds[1:][~self._lie_on(seeds[1:], x)]
        return curves

    def curve(
        self, mechanism: Mechanism, x: Array, closed: bool, links: tuple[str, ...]
    ) -> SingularCurve:
        """Package a traced curve, with whole turns chosen to bring its middle near zero."""
        is_angle = self.surface.variables.is_angle
        middle = (x.max(axis=0) + x.min(axis=0)) / 2
        middle[:2] += mechanism.drawn * is_angle[:2]
        x = x + (wrap(middle - 0.1) + 0.1 - middle) * is_angle

        def motion(x: Array) -> Motion:
            poses = self.surface.system.differentiate(x, UNRESOLVED)
            return Motion(mechanism, unscaled(mechanism, x[:, :2]), poses)

        first, second = (motion(self._turning_points(x, j)) for j in (0, 1))
        return SingularCurve(motion(x), closed, links, (first, second))

    def _in_range(self, x: Array) -> Array:
        return (np.abs(x * self.surface.variables.is_slide) < FARTHEST).all(axis=1)

    def _trace(self, start: Array, sense: int) -> tuple[Array, bool]:
        """Follow the curve one way, until it closes or can be followed no further."""
        first, points = Station(start, sense * self.look(start[None])[2][0], sense), []
        for (x, heading, _), step in follow_curve(first, self._step, PACE):
            points.append(x)
            if not self._in_range(x[None])[0]:
                break
            distance = np.linalg.norm(home := self.surface.apart(x, start))
            aligned = heading @ first.heading > 0.97 and home @ heading > 0.97 * distance
            if 0 < distance < 1.2 * step and aligned:
                return np.array([*points, x + home]), True
        return np.array(points), False

    def _step(self, here: Station, guess: Array, step: float) -> Station | None:
        (x,), (along,), (arrived,) = self.settle(guess[None], 8, 1e-8)
        # The direction reverses if we have crossed another curve, or jumped to one that runs
        # close by. Only a very short step can tell which.
        sense = np.sign(along @ here.heading)
        if arrived and (sense == here.signs or step < 2e-4):
            return Station(x, sense * along, sense)
        return None

    def _lie_on(self, seeds: Array, x: Array) -> Array:
        """Which seeds are on the polyline x, allowing for the sag of its chords."""
        on = np.abs(self.surface.apart(x[0], seeds)).max(axis=1) < 1e-5
        for start, chord in zip(x, np.diff(x, axis=0), strict=False):
            offset, length = self.surface.apart(start, seeds), np.linalg.norm(chord)
            nearest = np.clip(offset @ chord / length**2, 0, 1)[:, None] * chord
            on |= np.linalg.norm(offset - nearest, axis=1) < 0.05 * length
        return on

    def _turning_points(self, x: Array, j: int) -> Array:
        """The points of a curve where variable j turns back, found by bisection."""
        chords = np.diff(x, axis=0)

        def rate(points: Array, forwards: Array) -> Array:
            along = self.look(points)[2]
            return along[:, j] * np.sign((along * forwards).sum(axis=1))

        before, after = rate(x[:-1], chords), rate(x[1:], chords)
        k = np.flatnonzero(((before > 0) != (after > 0)) & (np.abs(before - after) > 1e-9))
        low, high = x[k], x[k + 1]
        for _ in range(34 if len(k) else 0):
            middle = self.settle((low + high) / 2, 3)[0]
            early = ((rate(middle, chords[k]) > 0) == (before[k] > 0))[:, None]
            low, high = np.where(early, middle, low), np.where(early, high, middle)
        return low[np.argsort(low[:, j])]
