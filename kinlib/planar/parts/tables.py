"""A profile from a table of points: smoothed within its rounding, and checked.

Points h apart that are rounded to a last place u have second differences that are wrong by about
u / h**2, so a curve through them has a useless curvature, and more points make it worse. Rounding
moves a point across the curve by u**2 / 12 in mean square. We take the smoothest quintic spline
that misses the points by that much, as found by Dierckx's FITPACK.
"""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from kinlib.arrays import Array
from kinlib.errors import KinlibError
from kinlib.planar.parts import curves
from kinlib.planar.parts.curves import Curve
from kinlib.solver.rounding import COARSEST

FEWEST = 8  # points in a table that can be smoothed, or checked against its own halves
DOUBTFUL = 0.12  # the estimated error in an AC, as a fraction of its peak, that earns a warning
MOST_KNOTS = 600  # a smoothing spline that needs more is following noise, and slowly
ENDS = 0.05  # the part of an open table, at each end, that has too few neighbours to be judged

Formula = Callable[[Array], Array]


@dataclass(frozen=True)
class Table:
    """The curve of a table, and three rivals that tell how well the table determines it."""

    curve: Curve
    place: float  # one in the last place, if the points are taken to be rounded; else 0
    rivals: tuple[Formula, ...]  # from its even points, from its odd ones, and a smoother one

    def blur(self) -> tuple[float, float]:
        """How far the curve's points and its direction may be from the true ones."""
        if not self.rivals:
            return self.place, 0.0
        t = self._samples(0.0)
        (c, tangent, *_), rivals = self.curve.formula(t), np.array([r(t) for r in self.rivals])
        across = np.abs(((rivals[:, 0] - c) / tangent).imag * tangent).max()
        return self.place + float(across), float(np.abs(np.angle(rivals[:, 1] / tangent)).max())

    def doubt(self, start: float, mate: float, size: float) -> tuple[float, complex]:
        """The likely error in a follower's AC, as a fraction of its peak, and where it is worst.

        An AC depends on the profiles through their relative radius of curvature,
        1 / (curvature - mate), where `mate` is the other profile's curvature at t = `start`. We
        compare the error in that with its variation. Half the points show what noise and spacing
        do, and more smoothing shows what smoothing does; the tests calibrate the mean of the two.
        """
        t = np.append(start, self._samples(ENDS))
        jets = np.array([formula(t) for formula in (self.curve.formula, *self.rivals)])
        relative = (jets[:, 2] / jets[:, 1]).imag / np.abs(jets[:, 1]) - mate
        relative = relative[:, 1:] * np.sign(relative[0, 0])
        flattest = max(np.median(np.abs(relative[0])) / 4, 1e-6 / size)
        ours, even, odd, smoother = 1 / np.maximum(relative, flattest)
        errors = np.abs([(even + odd) / 2 - ours, smoother - ours])
        # An eccentric circle has one curvature all round, and still gives its follower an AC.
        peak = max(np.ptp(ours) / 2, size / 30 / (1 + abs(mate) * size / 3) ** 2)
        return errors.max(axis=1).mean() / peak, jets[0, 0, 1 + errors.sum(axis=0).argmax()]

    def complaint(self, start: float, mate: float, size: float, what: str) -> str:
        """A warning, if the table cannot support second derivatives."""
        opening = f"The table for {what} cannot support second derivatives"
        closing = "Or use catalog.cam for an exact cam, or digits=17 to take the points as exact."
        if not self.rivals:
            few = f"{opening}: it has fewer than {FEWEST} points. Give more. {closing}"
            return few if self.place else ""
        error, where = self.doubt(start, mate, size)
        if error <= DOUBTFUL:
            return ""
        amount = f"about {error:.0%} of their peak" if error < 1 else "more than their peak"
        remedy = "Give more points there; or, if they are rounded, give their decimals as digits"
        if self.place:
            remedy = (
                f"Its points are rounded to {self.place:g}: give more decimals or more points, or "
                "if they were measured, give as digits the decimals that can be trusted"
            )
        return (
            f"{opening}: accelerations may be wrong by {amount}, most near ({where.real:.4g}, "
            f"{where.imag:.4g}). {remedy}. No table can show a jump in curvature. {closing}"
        )

    def _samples(self, ends: float) -> Array:
        t = self.curve.knots
        return t if self.curve.closed else t[(t >= ends) & (t <= 1 - ends)]


@lru_cache(maxsize=16)  # a mechanism is read several times while it is being built
def table(
    through: tuple[tuple[float, float], ...],
    closed: bool,
    size: float,
    digits: int | None,
    what: str,
) -> Table:
    """The profile through these points, or near them if they are rounded."""
    points = np.array(through) @ [1, 1j]
    place = _place(np.array(through), size, digits)
    if closed and abs(points[0] - points[-1]) < 1e-4 * size:
        points = points[:-1]
    repeats = np.flatnonzero(np.diff(points) == 0)
    if len(repeats) and not place:  # rounding may bring close points together
        k = repeats[0]
        raise KinlibError(f"Points {k} and {k + 1} of {what} are the same. Remove one.")
    if closed and (points.conj() * np.roll(points, -1)).imag.sum() < 0:
        points = np.roll(points[::-1], 1)  # a closed curve runs counter-clockwise
    if len(set(points)) < FEWEST:
        points = points[points != np.append(points[1:], points[0] if closed else np.nan)]
        return Table(curves.spline(points, closed), place, ())

    if place:
        t = _by_length(points, closed, place)
        t, points = np.sort(t), points[np.argsort(t, kind="stable")]
        misfit, (formula, joints) = _smooth(t, points, closed, place)
        knots = np.interp(np.arange(8 * len(joints) - 7) / 8, np.arange(len(joints)), joints)
        curve = Curve(formula, np.union1d(knots, np.linspace(0, 1, 257)), closed)
    else:
        t, misfit, curve = _chords(points, closed), 0.0, curves.spline(points, closed)
    last = len(t) - 1
    halves = [np.arange(k, len(t), 2) for k in (0, 1)]
    halves = halves if closed else [np.union1d(half, [0, last]) for half in halves]
    rivals = [_fit(t[half], points[half], closed, misfit)[0] for half in halves]
    rivals.append(_fit(t, points, closed, 4 * misfit)[0] if place else curve.formula)
    return Table(curve, place, tuple(rivals))


def last_place(values: Array) -> float:
    """One in the last decimal place that any of these numbers uses; 0 if they are not rounded."""
    for places in range(30):
        scaled = values * 10.0**places
        largest = np.abs(scaled).max()
        if largest > 1e10:
            break
        if np.abs(scaled - scaled.round()).max() <= 1e-14 * largest:
            return 10.0**-places
    return 0.0


def _place(xy: Array, size: float, digits: int | None) -> float:
    """The step to which a table was rounded, or 0 if its points are to be taken as they are.

    A table has numbers enough to speak for itself, whatever the other coordinates look like.
    """
    if digits is not None:
        return 10.0**-digits if 10.0**-digits > 1e-11 * size else 0.0
    place = last_place(xy)
    if not 0 < place < 1:
        return 0.0
    # Thousandths of an inch, converted to millimetres, have four places and a step of 0.0254.
    counts = np.unique(np.round(np.abs(xy) / place).astype(np.int64))
    step = place * np.gcd.reduce(counts) if len(counts) > 20 else place
    return float(step) if step / 2 <= COARSEST * size else 0.0


def _smooth(
    t: Array, points: Array, closed: bool, place: float
) -> tuple[float, tuple[Formula, Array]]:
    """The mean squared miss that is put down to rounding, and the spline that has it.

    The true mean square of n rounding errors strays from u**2 / 12 by 0.9 / sqrt(n) of itself.
    To ask for even a little less is to fit noise, which takes a knot for every three or fewer
    errors removed. So allow a margin, and widen it for as long as that saves so many knots.
    """
    margins = 0.9 / np.sqrt(len(t)) * np.array([1.5, 3, 6, 12, 24])
    misfits = place**2 / 12 * (1 + margins)
    best = _fit(t, points, closed, misfits[0])
    for k, extra in enumerate(len(t) * np.diff(margins)):
        looser = _fit(t, points, closed, misfits[k + 1])
        if extra >= 3 * (len(best[1]) - len(looser[1])):
            return misfits[k], best
        best = looser
    return misfits[-1], best


def _by_length(points: Array, closed: bool, place: float) -> Array:
    """Each point's distance along a first rough fit, as a fraction of the whole.

    With this as the parameter a point's whole miss is across the curve. The chords themselves
    will not do: between close points they zigzag.
    """
    run = np.append(0, np.cumsum(np.abs(np.diff(points))))
    apart = np.unique(run // min(12 * place, run[-1] / 100), return_index=True)[1]
    if not closed:
        apart[-1] = len(points) - 1
    elif points[apart[-1]] == points[0]:
        apart = apart[:-1]
    t = _chords(points[apart], closed)
    rough, _ = _fit(t, points[apart], closed, place**2 / 4)
    ends = (np.append(apart, len(points)), np.append(t, 1)) if closed else (apart, t)
    t = np.interp(np.arange(len(points)), *ends)
    for _ in range(3):
        c, tangent, *_ = rough(t)
        t = t + ((points - c) / tangent).real
    t, rank = np.unique(t % 1 if closed else t, return_inverse=True)
    t = np.append(t, t[0] + 1) if closed else t
    a, middle, b = (np.abs(rough(s)[1]) for s in (t[:-1], (t[:-1] + t[1:]) / 2, t[1:]))
    run = np.append(0, np.cumsum(np.diff(t) * (a + 4 * middle + b)))  # Simpson's rule
    return (run / run[-1])[rank]


def _chords(points: Array, closed: bool) -> Array:
    """Each point's distance along the polygon, as a fraction of the whole."""
    run = np.append(0, np.cumsum(np.abs(np.diff(points, append=points[0]))))
    return run[:-1] / run[-1 if closed else -2]


def _fit(t: Array, points: Array, closed: bool, misfit: float) -> tuple[Formula, Array]:
    """The smoothest spline with this mean squared distance from the points, and its knots."""
    from scipy.interpolate import BSpline, splprep

    origin, total = points[0], len(t) * misfit
    # Points that were rounded to one place are given once, with their number as a weight.
    first = np.flatnonzero(np.diff(t, prepend=-1) > 1e-3 / len(t) * bool(misfit))
    counts = np.diff(first, append=len(t))
    t, points = t[first], np.add.reduceat(points - origin, first) / counts
    if closed:
        t, points, counts = (
            np.append(t, t[0] + 1),
            np.append(points, points[0]),
            np.append(counts, 1),
        )
    degree = 5 if len(t) > 5 else 3 if len(t) > 3 else 1
    xy, room = [points.real, points.imag], min(len(t) + 10, MOST_KNOTS) if misfit else None
    ((knots, control, _), _), *_ = splprep(
        xy, np.sqrt(counts), t, k=degree, s=total, nest=room, per=closed, full_output=True
    )
    spline = BSpline(knots, np.transpose(control), degree, "periodic" if closed else True)

    def formula(t: Array) -> Array:
        jet = np.array([spline(t, k) @ [1, 1j] for k in range(4)])
        jet[0] += origin
        return jet

    return formula, np.unique(knots[degree:-degree])
