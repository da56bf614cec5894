"""Lengths fitted to a path, by least squares (lesson 21).

The lengths are made inputs, so one motion gives both the point's misses and, as its VCVs, their
Jacobian. A design is one vector: the lengths, the inputs at each target, and the x, y and angle by
which the whole frame is moved.
"""

from __future__ import annotations

import warnings
from collections.abc import Sequence
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from kinlib.arrays import Array, real_rows
from kinlib.errors import KinlibError, KinlibWarning, listing, require_known
from kinlib.planar.design import vary
from kinlib.planar.mechanism import Mechanism, scaled
from kinlib.planar.motion import Motion, describe, redrawn_data
from kinlib.planar.parts.reading import read_xy
from kinlib.solver.newton import Poses
from kinlib.solver.paths import read_path, run
from kinlib.solver.singular import finish

MOST_TRIALS = 300
DAMPING = 1e-6  # the least square root of lambda, in (21.5)
TOLERANCES = {"ftol": 1e-12, "xtol": 1e-12, "gtol": 1e-13}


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

    varied, f, size = vary(mechanism, lengths), len(mechanism.inputs), mechanism.size
    if mechanism.contacts:
        raise KinlibError(f"fit() cannot redraw the profiles of {listing(mechanism.contacts)}.")
    require_known(point, mechanism.points, "point")
    rows = read_path(inputs, f, listing(mechanism.inputs))
    goals = _read_targets(targets, len(rows))
    first = np.r_[varied.drawn[f:], rows.ravel(), 0, 0, 0]
    best, barrier = _Trial(varied, f, point, goals, first, varied._system.drawn), ""
    if best.barrier:
        raise KinlibError(
            f"The mechanism given cannot reach every row of inputs: it meets {best.barrier}. "
            "Start from one that can."
        )

    # The search changes the entries that are free, each in its own unit: a size or a radian.
    unit = varied._units.tolist()
    free = np.repeat([True, free_timing, free_frame], [len(lengths), rows.size, 3])
    spread = np.diag([*unit[f:], *unit[:f] * len(rows), size, size, 1.0])[:, free]

    def misses(changes: Array) -> Array:
        nonlocal best, barrier
        trial = _Trial(varied, f, point, goals, first + spread @ changes, best.motion._anchors[:1])
        best = min(best, trial, key=lambda each: each.misses @ each.misses)
        barrier = trial.barrier or barrier
        return np.append(trial.misses, 0 * changes)  # with a zero for each row of the damping

    def slopes(changes: Array) -> Array:
        """Asked for only at the best design so far. The damping holds what has no effect."""
        return np.vstack([best.slopes @ spread, DAMPING * np.eye(len(changes))])

    found = least_squares(
        misses, np.zeros(free.sum()), slopes, x_scale=0.1, max_nfev=MOST_TRIALS, **TOLERANCES
    )
    pull = np.abs(found.grad).max() / (np.linalg.norm(found.fun) + 1e-6)
    if pull > 1e-3 and (barrier or not found.status):
        reason = f"a closer design meets {barrier}" if barrier else "it is slow"
        warnings.warn(
            f"The fit has stopped short of a least-squares minimum, because {reason}. Start from "
            "another mechanism, or change what may vary.",
            KinlibWarning,
            stacklevel=2,
        )
    data = redrawn_data(best.motion[0], best.place)
    return Mechanism.from_dict(data | {"inputs": data["inputs"][:f]})


class _Trial:
    """A design, moved to the drawn inputs and then to each target's, and how far it misses."""

    def __init__(
        self, varied: Mechanism, f: int, point: str, goals: Array, x: Array, start: Poses
    ) -> None:
        n, k, middle = len(goals), len(varied.inputs) - f, goals.mean()
        shift, turn = complex(*x[-3:-1]), np.exp(1j * x[-1])
        self.place = lambda z: z + (turn - 1) * (z - middle) + shift
        path = np.tile([*varied.drawn[:f], *x[:k]], (1 + n, 1))
        path[1:, :f] = x[k:-3].reshape(n, f)
        self.misses = np.full(2 * n, np.inf)  # if a row is lost, the search takes a shorter step
        anchors, obstacle = run(varied._system, start, q := scaled(varied, path))
        if obstacle:
            self.barrier = describe(varied, obstacle)
            return
        self.motion = Motion(varied, path, finish(varied._system, anchors, q), anchors)
        if not np.isfinite((tracer := self.motion.point(point)).vcv).all():
            self.barrier = "an input limit or a change point, where it is singular"
            return
        at, vcv = self.place(tracer.value[1:]), turn * tracer.vcv[1:]
        timing = (np.eye(n)[:, :, None] * vcv[:, None, :f]).reshape(n, -1)
        frame = [np.ones(n), np.full(n, 1j), 1j * (at - middle - shift)]
        both = real_rows(np.column_stack([at - goals, vcv[:, f:], timing, *frame])) / varied.size
        self.barrier, self.misses, self.slopes = "", both[:, 0], both[:, 1:]


def _read_targets(targets: Any, count: int) -> Array:
    entries = list(targets) if isinstance(targets, Sequence | np.ndarray) else []
    if len(entries) != count or not count:
        raise KinlibError(
            f"There are {count} rows of inputs and {len(entries)} targets. Give a target, as a "
            "complex number or (x, y), for each row, and at least one."
        )
    entries = [complex(z) if isinstance(z, int | float | np.number) else z for z in entries]
    return np.array([read_xy(z, f"Target {k}") for k, z in enumerate(entries)]) @ [1, 1j]
