"""Lengths as inputs, and lengths fitted to a path."""

from __future__ import annotations

import warnings
from collections.abc import Sequence
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from kinlib.arrays import Array, real_array
from kinlib.errors import KinlibError, KinlibWarning, listing, require_known
from kinlib.planar.mechanism import Mechanism, require_mechanism, scaled
from kinlib.planar.motion import Motion, describe, redrawn_data
from kinlib.planar.parts.reading import read_xy
from kinlib.solver.paths import Obstacle, read_path, run
from kinlib.solver.singular import finish

MOST_TRIALS = 300


def vary(mechanism: Mechanism, lengths: Sequence[Sequence[str]]) -> Mechanism:
    """The same mechanism, with some of its lengths as further inputs (lesson 18).

    Its VCVs and ACJs then hold the sensitivities to those lengths, and many designs are one call
    of `move` or `place`. A link's other sides keep their lengths, and its angle is still the
    direction from its first point to its second. A link whose three points are in line stays in
    line. Guides, profiles, and mass centres given as x, y stay fixed to a link's first point and
    direction, and so does the ground.

    Parameters
    ----------
    mechanism : Mechanism
        With f inputs.
    lengths : list of (str, str)
        k pairs of points. Each pair must be on a link that has two or three points.

    Returns
    -------
    Mechanism
        With f + k inputs: the old ones, and then the lengths themselves, named as in "O-A".

    See Also
    --------
    fit : Choose the lengths to suit a path.

    Examples
    --------
    >>> import kinlib as kl
    >>> engine = kl.vary(kl.catalog.slider_crank(crank=3, rod=5, angle=0), [("A", "B")])
    >>> engine.drawn
    array([0., 5.])
    >>> piston = kl.move(engine, [[0, 5], [0, 5.5]]).point("B")
    >>> piston.value.real.round(9), piston.vcv[:, 1].real.round(9)
    (array([8. , 8.5]), array([1., 1.]))
    """
    require_mechanism(mechanism)
    pairs = list(lengths) if isinstance(lengths, Sequence | dict | np.ndarray) else []
    if not pairs or not all(
        isinstance(p, list | tuple | np.ndarray) and len(p) == 2 for p in pairs
    ):
        raise KinlibError(
            f"lengths must be a list of pairs of points, as in [('O', 'A')], not {lengths!r:.60}."
        )
    for pair in pairs:
        a, b = (require_known(end, mechanism.points, "point", "in lengths") for end in pair)
        if not set(mechanism.links_at(a)) & set(mechanism.links_at(b)):
            raise KinlibError(
                f"No one link has both {a!r} and {b!r}, so their distance is no dimension of the "
                "mechanism. Name two points of one link."
            )
        if a in mechanism.links and b in mechanism.links:
            raise KinlibError(f"{a!r} and {b!r} name links as well as points. Rename the points.")
    data = mechanism.to_dict()
    data["lengths"] = None
    with warnings.catch_warnings(action="ignore", category=KinlibWarning):  # all said before
        return Mechanism.from_dict(data | {"inputs": [*data["inputs"], *map(list, pairs)]})


def fit(
    mechanism: Mechanism,
    lengths: Sequence[Sequence[str]],
    point: str,
    inputs: ArrayLike,
    targets: ArrayLike,
    *,
    free_timing: bool = False,
    free_frame: bool = False,
) -> Mechanism:
    """Change some lengths, so that a point passes as near as it can to some targets (lesson 21).

    It is a least-squares search from the mechanism given, with exact gradients from `vary`, so it
    finds the nearest good design and not always the best. No design is taken that cannot move
    through every row on one branch. If that is what ends the search, there is a warning.

    Parameters
    ----------
    mechanism : Mechanism
        The first guess, with f inputs and no contacts. It must be able to reach every row.
    lengths : list of (str, str)
        The pairs of points whose distances may change, as for `vary`.
    point : str
        The point that is to follow the targets.
    inputs : array_like, shape (n, f), or (n,) for one input
        The inputs' values at each target: radians, or lengths for sliders.
    targets : array_like, shape (n,) complex, or (n, 2)
        Where the point should be.
    free_timing : bool, default False
        Let those values change too, so that only the shape of the path counts.
    free_frame : bool, default False
        Let the whole mechanism shift and turn. The angles of its links turn with it.

    Returns
    -------
    Mechanism
        With the new lengths, and drawn at the same inputs.

    See Also
    --------
    guiding_dyads : Exact synthesis, for five poses of a body.

    Examples
    --------
    >>> import kinlib as kl
    >>> angles = [1, 2, 3, 4]
    >>> targets = kl.move(kl.catalog.slider_crank(1.2, 3.5), angles).point("B").value
    >>> guess = kl.catalog.slider_crank(1, 3)
    >>> engine = kl.fit(guess, [("O", "A"), ("A", "B")], "B", angles, targets)
    >>> round(engine.distance("O", "A"), 6), round(engine.distance("A", "B"), 6)
    (1.2, 3.5)
    """
    from scipy.optimize import least_squares

    varied = vary(mechanism, lengths)
    if mechanism.contacts:
        raise KinlibError(f"fit() cannot redraw the profiles of {listing(mechanism.contacts)}.")
    require_known(point, mechanism.points, "point")
    rows = read_path(inputs, len(mechanism.inputs), listing(mechanism.inputs))
    problem = _Fitting(varied, point, rows, _read_targets(targets, len(rows)))
    free = np.repeat([True, free_timing, free_frame], problem.counts)

    def spread(some: Array) -> Array:
        changes = np.zeros(len(free))
        changes[free] = some
        return changes

    if not np.isfinite(problem.misses(np.zeros(len(free)))).all():
        raise KinlibError(
            f"The mechanism given cannot reach every row of inputs: it meets {problem.barrier}. "
            "Start from one that can."
        )
    found = least_squares(
        lambda some: problem.misses(spread(some)),
        np.zeros(free.sum()),
        lambda some: problem.slopes(spread(some))[:, free],
        x_scale=0.1,
        ftol=1e-12,
        xtol=1e-12,
        gtol=1e-13,
        max_nfev=MOST_TRIALS,
    )
    pull = np.abs(found.grad).max() / (np.linalg.norm(found.fun) + 1e-6)
    if pull > 1e-3 and (problem.barrier or not found.status):
        reason = f"a closer design meets {problem.barrier}" if problem.barrier else "it is slow"
        warnings.warn(
            f"The fit has stopped short of a least-squares minimum, because {reason}. Start from "
            "another mechanism, or change what may vary.",
            KinlibWarning,
            stacklevel=2,
        )
    return problem.design(spread(found.x))


class _Fitting:
    """The misses as a function of changes, in sizes and radians: lengths, timing and frame."""

    def __init__(self, varied: Mechanism, point: str, rows: Array, targets: Array) -> None:
        self.varied, self.point, self.rows, self.targets = varied, point, rows, targets
        self.f, self.unit = rows.shape[1], varied._system.variables.unit[: len(varied.inputs)]
        self.counts = [len(varied.inputs) - self.f, rows.size, 3]
        self.start, self.barrier = varied._system.drawn, ""
        self._last: tuple[bytes, Motion | None] = b"", None

    def misses(self, changes: Array) -> Array:
        """Infinite for a design that loses a row, which makes the search take a shorter step."""
        if (motion := self._move(changes)) is None:
            return np.full(2 * len(self.rows), np.inf)
        misses = self._placed(motion.point(self.point).value[1:], changes) - self.targets
        return np.append(misses.real, misses.imag) / self.varied.size

    def slopes(self, changes: Array) -> Array:
        """The Jacobian of the misses is made of the point's VCVs. It is asked of good designs."""
        motion = self._move(changes)
        assert motion is not None
        self.start, n = motion._anchors[:1], len(self.rows)
        point, turn = motion.point(self.point), np.exp(1j * changes[-1])
        vcv = turn * point.vcv[1:] * self.unit / self.varied.size
        timing = (np.eye(n)[:, :, None] * vcv[:, None, : self.f]).reshape(n, -1)
        arm = turn * (point.value[1:] - self.targets.mean()) / self.varied.size
        slopes = np.column_stack([vcv[:, self.f :], timing, np.tile([1, 1j], (n, 1)), 1j * arm])
        return np.vstack([slopes.real, slopes.imag])

    def design(self, changes: Array) -> Mechanism:
        motion = self._move(changes)
        assert motion is not None
        data = redrawn_data(motion[0], lambda z: self._placed(z, changes))
        data["inputs"] = data["inputs"][: self.f]
        return Mechanism.from_dict(data)

    def _placed(self, z: Any, changes: Array) -> Any:
        """The frame turns about the middle of the targets, and shifts."""
        middle, shift = self.targets.mean(), complex(*changes[-3:-1]) * self.varied.size
        return z + (np.exp(1j * changes[-1]) - 1) * (z - middle) + shift

    def _move(self, changes: Array) -> Motion | None:
        """The design at the drawn inputs, and then at each row; None if it cannot get there."""
        if self._last[0] != changes.tobytes():
            varied, (growth, timing, _) = self.varied, np.split(changes, np.cumsum(self.counts)[:2])
            path = np.tile(varied.drawn, (1 + len(self.rows), 1))
            path[1:, : self.f] = self.rows + timing.reshape(self.rows.shape) * self.unit[: self.f]
            path[:, self.f :] += growth * varied.size
            q, motion = scaled(varied, path), None
            anchors, obstacle = run(varied._system, self.start, q)
            if obstacle:
                self.barrier = describe(varied, obstacle)
            else:
                motion = Motion(varied, path, finish(varied._system, anchors, q), anchors)
            if motion and not np.isfinite(motion.point(self.point).vcv).all():
                motion, self.barrier = None, describe(varied, Obstacle(q[0], "it is singular"))
            self._last = changes.tobytes(), motion
        return self._last[1]


def _read_targets(targets: Any, count: int) -> Array:
    entries = list(targets) if isinstance(targets, Sequence | np.ndarray) else []
    if len(entries) != count or not count:
        raise KinlibError(
            f"There are {count} rows of inputs and {len(entries)} targets. Give a target, as a "
            "complex number or (x, y), for each row, and at least one."
        )
    entries = [complex(z) if isinstance(z, int | float | np.number) else z for z in entries]
    return real_array([read_xy(z, f"Target {k}") for k, z in enumerate(entries)], "") @ [1, 1j]
