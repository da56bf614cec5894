"""Stationary points: the poses where no motion gives an output any velocity.

Its VCV is null there, and its ACJ classifies the pose. The exception is a pose on an input limit,
where the inputs can no longer move in every direction. The surface of poses is as smooth there as
anywhere, so the search works with the output's slope and curvature along that surface.
"""

from __future__ import annotations

import warnings
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from kinlib.arrays import Array, shortened, wrap
from kinlib.errors import KinlibError, KinlibWarning, require_known
from kinlib.methods.stationary import eigenvalue_test
from kinlib.planar.engine.surface import Patch, Surface
from kinlib.planar.limits import search_range
from kinlib.planar.mechanism import Mechanism, require_mechanism, scaled, unscaled
from kinlib.planar.motion import Motion
from kinlib.planar.placing import principal
from kinlib.solver.paths import follow
from kinlib.solver.singular import UNRESOLVED
from kinlib.solver.steps import advance

FLAT = 1e-6  # a curvature below this, in radians and sizes, counts as a zero eigenvalue
LOCKED = 1e-6  # a group with less clearance than this is at an input limit, or a change point
BATCH, MOST_BATCHES = 500, 24
KINDS = ("minimum", "maximum", "saddle", "undecided")


@dataclass(frozen=True, eq=False)
class StationaryPoint:
    """One pose where no motion gives an output any velocity.

    Attributes
    ----------
    inputs : array, shape (f,)
        Radians, or lengths for a slider.
    pose : Motion
        Of one row.
    eigenvalues : array, shape (f,)
        Of the ACJ, ascending. On an input limit the ACJ says nothing, and they are those of the
        output's Hessian along the surface of poses, whose signs decide the kind in the same way.
    eigenvectors : array, shape (f, f)
        As columns: `eigenvectors[:, k]` is the unit change of inputs for `eigenvalues[k]`.
        NaN on an input limit.
    kind : str
        "minimum", "maximum", "saddle", or "undecided" if a zero eigenvalue leaves it open.
    isolated : bool
        False if this is a sample from a whole curve, or surface, of stationary points.
    on_limit : bool
        True if the pose lies on an input limit. The VCV need not be null there.

    Examples
    --------
    >>> import kinlib as kl
    >>> point = kl.stationary_points(kl.catalog.slider_crank(1, 3), "rod")[0]
    >>> point.kind, point.eigenvalues.round(4)
    ('minimum', array([0.3536]))
    """

    inputs: Array
    pose: Motion
    eigenvalues: Array
    eigenvectors: Array
    kind: str
    isolated: bool
    on_limit: bool = False

    def __repr__(self) -> str:
        is_angle = self.pose.mechanism._system.variables.is_angle
        inputs = [
            f"{np.degrees(value):z7.2f}°" if angle else f"{value:z.5g}"
            for value, angle in zip(self.inputs, is_angle, strict=False)
        ]
        floor = 1e-9 * np.abs(self.eigenvalues).max() + 1e-12 * (self.kind == "undecided")
        values = [f"{value if abs(value) > floor else 0:.4g}" for value in self.eigenvalues]
        where = ", on a curve" * (not self.isolated) + ", on an input limit" * self.on_limit
        return f"{self.kind:9} at ({', '.join(inputs)}), eigenvalues ({', '.join(values)}){where}"


@dataclass(frozen=True, eq=False)
class StationaryPoints(Sequence[StationaryPoint]):
    """The stationary points that a search found, as a sequence, and what it covered.

    Attributes
    ----------
    points : tuple of StationaryPoint
        Minima first, and then maxima, saddles and those undecided.
    scope : str
        "every assembly", or the reachable poses within a range of inputs, which it states.

    Examples
    --------
    >>> import kinlib as kl
    >>> found = kl.stationary_points(kl.catalog.slider_crank(1, 3), "rod")
    >>> len(found), found.scope
    (4, 'every assembly')
    """

    points: tuple[StationaryPoint, ...]
    scope: str

    @property
    def isolated(self) -> bool:
        """False if some of the points form a curve, of which the list holds only samples."""
        return all(point.isolated for point in self.points)

    def __getitem__(self, index: Any) -> Any:
        return self.points[index]

    def __iter__(self) -> Iterator[StationaryPoint]:
        return iter(self.points)

    def __len__(self) -> int:
        return len(self.points)

    def __repr__(self) -> str:
        heading = f"Stationary points found: {len(self)}, searching {self.scope}."
        return "\n".join([heading, *map(repr, self.points)])


def stationary_points(mechanism: Mechanism, name: str) -> StationaryPoints:
    """The poses where a link's angle, or a slide, is stationary (lesson 05).

    They are the poses where its VCV is null, and those on an input limit where every motion that
    is left gives it no velocity.

    A linkage is searched on every assembly, even those that the drawn pose cannot reach. A
    mechanism with contacts is searched where it can reach, over one cycle of its input, or half a
    turn each way of several. The search is numerical: it is thorough, but it is not a proof that
    nothing was missed. If the points form a curve, it returns samples and warns.

    Parameters
    ----------
    mechanism : Mechanism
        With any number of inputs.
    name : str
        A link, for its angle, or a slider, for its slide.

    Returns
    -------
    StationaryPoints
        A sequence, in which each point has its pose, its ACJ's eigenvalues and its kind.

    See Also
    --------
    extremes : The least and greatest values of all.
    dead_centres : With one input, those that the drawn pose can reach.

    Examples
    --------
    >>> import kinlib as kl
    >>> robot = kl.catalog.five_bar(3, 1, 1.6, 1.5, 1.2)
    >>> [point.kind for point in kl.stationary_points(robot, "link3")]
    ['minimum', 'maximum', 'saddle', 'saddle']
    """
    system = require_mechanism(mechanism)
    require_known(name, [*mechanism.links, *mechanism.sliders], "link or slider")
    surface = Surface(system)
    weights = surface.output(name)
    if not system.f or not weights.any():
        raise KinlibError(
            f"{name!r} never turns or slides, so every pose is stationary. Name a link that "
            "turns, or the slider that a block moves on."
        )

    scope = "every assembly"
    rng, search = np.random.default_rng(0), _Search(surface, weights)
    if mechanism.contacts:
        starts, low, high = _reachable(mechanism, rng)
        ends = unscaled(mechanism, np.array([[low], [high]])).round(4).tolist()
        scope = f"the poses reachable from the drawn one, with inputs from {ends[0]} to {ends[1]}"
        x = search.converge(starts)
        q, tolerance = x[:, : system.f], 1e-7
        poses = system.differentiate(x)
        same_side = ((poses.sign == system.drawn.sign) | ~(poses.clearance > LOCKED))[
            :, [bool(g.contacts) for g in system.groups]
        ]
        inside = ((q > low - tolerance) & (q < high - tolerance)).all(axis=1)
        search.add(x[inside & same_side.all(axis=1) & ~system.off_the_end(x).any(axis=1)])
    else:
        # Go on until the rarest point has been found several times, so that a rarer is unlikely.
        for batch in range(1, MOST_BATCHES + 1):
            search.add(search.converge(surface.scatter(BATCH, rng)))
            if batch > len(system.groups) and min(search.hits, default=99) >= 8:
                break

    points = [_point(mechanism, name, *found) for found in search.found]
    points.sort(key=lambda point: (KINDS.index(point.kind), *point.inputs.round(6)))
    result = StationaryPoints(tuple(points), scope)
    if not result.isolated:
        warnings.warn(
            f"Some stationary points of {name!r} form a curve (or a surface), so the list holds "
            "only samples of them. Those have isolated=False.",
            KinlibWarning,
            stacklevel=2,
        )
    return result


class _Search:
    """Newton's method for the points where w @ x is level on the surface, and those it found."""

    def __init__(self, surface: Surface, weights: Array) -> None:
        self.surface, self.weights = surface, weights
        self.found: list[tuple[Array, Array, bool]] = []  # x, the curvatures there, and isolated
        self.hits: list[float] = []

    def converge(self, x: Array) -> Array:
        """The rows of x that lead to a stationary point, moved there. A change point is not one."""
        x, rows, settled = x.copy(), np.arange(len(x)), np.zeros(len(x), dtype=bool)
        for iteration in range(80):
            patch = self.surface.patch(x[rows])
            curvatures, axes = self._curvatures(patch)
            slopes = self.weights @ axes
            newton = -slopes * curvatures / (curvatures**2 + 1e-22)
            newton[np.abs(slopes) < 1e-15] = 0
            step = shortened(patch.onto, 0.5) + shortened((axes @ newton[:, :, None])[:, :, 0], 0.5)
            x[rows] += step
            length = np.abs(step).max(axis=1)
            settled[rows] = length < 1e-8
            # A degenerate point is approached slowly, so keep on only with rows that are close.
            rows = rows[(length > 1e-12) & ((iteration < 25) | (length < 0.01))]
            if not len(rows):
                break
        system = self.surface.system
        x, noise = x[settled], system.variables.noise
        patch, used = self.surface.patch(x), np.flatnonzero(self.weights)
        poses = system.differentiate(x, LOCKED)
        null = np.abs(self.weights[used] @ poses.vcv[:, used]).max(axis=1) < noise
        level = np.abs(self.weights @ patch.tangent).max(axis=1) < noise
        smooth = np.linalg.norm(patch.inverse, axis=(1, 2)) < 0.1 / LOCKED
        on_limit = (poses.clearance < LOCKED).any(axis=1) & smooth & level
        return x[(null | on_limit) & (patch.gap < system.variables.slack)]

    def add(self, x: Array) -> None:
        """Count each row as another hit on a known point, or keep it as a new one."""
        k = 0
        while len(x):
            if k == len(self.found):
                self.found.append(self._examine(x[0]))
                self.hits.append(0)
            point, curvatures, isolated = self.found[k]
            radius = 1e-6 if np.abs(curvatures).min() > FLAT else 2e-3
            distance = np.abs(self.surface.apart(point, x)).max(axis=1)
            same = distance < radius
            if not isolated:  # thin out the other samples of a curve, but spare isolated points
                near = np.flatnonzero(distance < 0.5)
                others, _ = self._curvatures(self.surface.patch(x[near]))
                same[near] |= np.abs(others).min(axis=1) < FLAT
            self.hits[k] += same.sum() if isolated else np.inf
            x, k = x[~same], k + 1

    def _curvatures(self, patch: Patch) -> tuple[Array, Array]:
        """The output's Hessian along the surface has the ACJ's signs, and is better scaled."""
        curvatures, directions = np.linalg.eigh(np.moveaxis(patch.bend, 1, -1) @ self.weights)
        return curvatures, patch.tangent @ directions

    def _examine(self, x: Array) -> tuple[Array, Array, bool]:
        (curvatures,), (axes,) = self._curvatures(self.surface.patch(x[None]))
        # Where two pieces of a profile meet, the curvature is that of one side only.
        flat = axes[:, (np.abs(curvatures) < FLAT) | bool(self.surface.variables.curves)].T
        if not len(flat):
            return x, curvatures, True
        # Step along each flat direction. From an isolated point, Newton's method comes back.
        nearby = self.converge(x + 0.03 * np.concatenate([flat, -flat]))
        distance = np.linalg.norm(nearby - x, axis=1)
        if ((distance > 0.02) & (distance < 0.04)).any():
            return x, curvatures * (np.abs(curvatures) > np.abs(curvatures).min()), False
        return x, curvatures, True


def _reachable(mechanism: Mechanism, rng: np.random.Generator) -> tuple[Array, Any, Any]:
    """Poses spread over what the mechanism can reach, and the range of inputs that they cover."""
    system = mechanism._system
    if system.f == 1:
        low, high = scaled(mechanism, np.array(search_range(mechanism)[:2])[:, None])[:, 0]
        count = int(np.clip(200 * (high - low), 720, 20_000))
        poses, _ = follow(system, system.drawn, np.linspace(low, high, count)[:, None])
    else:
        low, high = -np.pi, np.pi
        targets = rng.uniform(low, high, (BATCH * system.f, system.f))
        poses, _ = advance(system, system.drawn.repeat(len(targets)), targets, shy=0.01)
    return poses.x[~np.isnan(poses.x[:, 0])], low, high


def _point(
    mechanism: Mechanism, name: str, x: Array, curvatures: Array, isolated: bool
) -> StationaryPoint:
    system, x = mechanism._system, x[None].copy()
    inputs = unscaled(mechanism, x[:, : system.f])
    if mechanism.contacts:
        poses = system.differentiate(x, UNRESOLVED)
    else:
        inputs = np.where(system.variables.is_angle[: system.f], wrap(inputs), inputs)
        x[:, : system.f] = scaled(mechanism, inputs)
        poses = principal(system, x)
    pose = Motion(mechanism, inputs, poses)
    kind = eigenvalue_test(curvatures, zero=FLAT)
    if on_limit := not (poses.clearance > LOCKED).all():
        eigenvalues = curvatures * (mechanism.size if name in mechanism.sliders else 1.0)
        eigenvectors = np.full((system.f, system.f), np.nan)
    else:
        eigenvalues, eigenvectors = np.linalg.eigh(pose.output(name).acj[0])
    return StationaryPoint(inputs[0], pose, eigenvalues, eigenvectors, kind, isolated, on_limit)
