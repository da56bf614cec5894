"""Higher pairs: two profiles that touch, and the equations that keep them touching.

A contact adds two variables, the parameters psi of the touching point on each profile. It closes
a loop like any other joint. It also adds a real equation for *tangency* (both tangents have
turned equally since the drawn pose) and, if it rolls, one for *no slip* (the point has covered
equal lengths on both profiles).
"""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, replace
from operator import itemgetter
from typing import Any

import numpy as np

from kinlib.errors import KinlibError
from kinlib.planar.parts import curves
from kinlib.planar.parts.curves import Curve
from kinlib.planar.parts.programs import Program
from kinlib.planar.parts.tables import Table, last_place, table
from kinlib.solver.rounding import COARSEST

TYPED = 1e-4  # the widest gap, as a fraction of the mechanism's size, put down to rounding


@dataclass(frozen=True)
class Touch:
    """Two curves that are exactly tangent at parameter 0, in the drawn pose."""

    curves: tuple[Curve, Curve]
    sense: int  # +1 if the curves run the same way there, -1 if opposite ways
    complaints: tuple[str, ...] = ()  # a warning for each table that cannot support an ACJ

    @property
    def at(self) -> complex:
        return self.curves[0].origin


def touch(
    name: str,
    at: complex,
    profiles: Mapping[str, Mapping[str, Any]],
    size: float,
    rounding: float = 0.0,
    digits: int | None = None,
) -> Touch:
    """Find where two profiles touch near `at`, and close any gap that rounding has left.

    `rounding` is half the last place of the drawing's numbers. A table is judged by its own
    numbers, unless the user has given `digits`.
    """
    whats = [f"the profile of {link!r} in contact {name!r}" for link in profiles]
    given = list(profiles.values())
    tables = {
        k: table(tuple(map(tuple, p["through"])), p["closed"], size, digits, whats[k])
        for k, p in enumerate(given)
        if p["shape"] == "spline"
    }
    pair = [_curve(given[k], tables.get(k), at, size, whats[k]) for k in (0, 1)]
    if digits is None:  # a table's numbers count among the drawing's
        rounding = min([rounding, *(last_place(np.array(given[k]["through"])) / 2 for k in tables)])
    widest, steepest = _allowances(given, list(tables.values()), size, rounding)
    t = np.array([_nearest(curve, at) for curve in pair])

    def look(t: Any) -> Any:
        """Each curve's point, unit tangent, speed and curvature."""
        c, d1, d2, _ = np.hstack([curve.jet(t[[k]]) for k, curve in enumerate(pair)])
        return c, d1 / abs(d1), abs(d1), (d2 / d1).imag / abs(d1)

    c, tangent, speed, curvature = look(t)
    for what, gap in zip(whats, np.abs(c - at), strict=True):
        if gap > widest:
            raise KinlibError(
                f"The profiles do not touch at ({at.real:.6g}, {at.imag:.6g}): {what} misses that "
                f"point by a gap of {gap:.3g}, and at most {widest:.2g} can be closed. "
                "Correct the profile, or the contact's 'at'."
            )
    sense = 1 if (tangent[0] / tangent[1]).real > 0 else -1
    skew = abs(np.angle(sense * tangent[0] / tangent[1]))
    if skew > steepest + 2 * widest * np.abs(curvature).sum():
        raise KinlibError(
            f"The profiles of contact {name!r} are not tangent as drawn: they cross with a gap of "
            f"{skew:.3g} rad ({np.degrees(skew):.3g}°) between their directions. Correct a "
            "profile, or the contact's 'at'."
        )
    if abs(curvature[0] - sense * curvature[1]) * size < 1e-6:
        raise KinlibError(
            f"The profiles of contact {name!r} nest in each other, and do not touch at one point. "
            "Use a slider for two lines, or a pin for two circles with one centre."
        )

    # Slide both points to the common normal, by Newton's method.
    for _ in range(8):
        c, tangent, speed, curvature = look(t)
        errors = [((c[0] - c[1]) / tangent[0]).real, np.angle(sense * tangent[0] / tangent[1])]
        t = t - np.linalg.solve([[1, -sense], [curvature[0], -curvature[1]]], errors) / speed
    c, tangent, speed, curvature = look(t)
    for k, each in tables.items():  # smoothing may leave a contact drawn at one end just beyond it
        if each.place and not pair[k].closed and -0.01 < t[k] < 1.01:
            pair[k] = replace(pair[k], knots=np.union1d(pair[k].knots, t[k]))
    on_ends = all(
        k.closed or k.shape == "line" or k.knots[0] - 1e-9 <= s <= k.knots[-1] + 1e-9
        for k, s in zip(pair, t, strict=True)
    )
    if not (abs(c[0] - c[1]) <= 2 * widest and abs(c[0] - at) < 0.05 * size and on_ends):
        raise KinlibError(
            f"The profiles of contact {name!r} are not tangent anywhere near its 'at': there they "
            f"cross with a gap of {skew:.3g} rad between their directions. Correct a profile."
        )

    # Close the gap where it does least harm: move a line, else resize circles (a gear must stay
    # on its centre, and a pair must keep its ratio), else move both curves.
    shapes = [curve.shape for curve in pair]
    share = np.array([float(shape == "line") for shape in shapes])
    if not share.any():
        share = np.array(
            [1 / abs(k) if s == "circle" else 0 for s, k in zip(shapes, curvature, strict=True)]
        )
    share = share / share.sum() if share.any() else np.array([0.5, 0.5])
    point = c[0] + share[0] * (c[1] - c[0])
    if shapes == ["circle", "circle"] and sense == 1:
        point = c[0] + share[0] / (share[0] - share[1]) * (c[1] - c[0])
    first, second = (
        _through(point, curve, start, profile, size)
        for curve, start, profile in zip(pair, t, profiles.values(), strict=True)
    )
    complaints = [
        each.complaint(t[k], sense * curvature[1 - k], size, whats[k])
        for k, each in tables.items()
        if digits is None or each.place
    ]
    return Touch((first, second), sense, tuple(filter(None, complaints)))


def _allowances(
    profiles: list[Mapping[str, Any]], tables: list[Table], size: float, rounding: float
) -> tuple[float, float]:
    """The widest gap at `at`, and the angle between the profiles, that rounding can explain."""
    # A rounded pair is up to 1.42 roundings out: `at`, a centre, and a radius or a semi-axis.
    gap, angle = TYPED * size + 4.3 * rounding, 1e-3
    for profile in profiles:
        if "direction" in profile:
            angle += min(1.42 * rounding / abs(complex(*profile["direction"])), 0.02)
    for across, turned in (each.blur() for each in tables):
        gap, angle = gap + min(across, 2 * COARSEST * size), angle + min(2 * turned, 0.05)
    return gap, angle


def _curve(
    profile: Mapping[str, Any], points: Table | None, at: complex, size: float, what: str
) -> Curve:
    shape = profile["shape"]
    if shape == "line":
        direction = complex(*profile["direction"])
        return curves.line(at, size * direction / abs(direction))
    if shape == "circle":
        return curves.ellipse(complex(*profile["centre"]), profile["radius"], profile["radius"])
    if shape == "ellipse":
        centre, major = complex(*profile["centre"]), complex(*profile["semi_major"])
        return curves.ellipse(centre, major, profile["semi_minor"])
    if shape == "program":
        base, segments, roller, offset = itemgetter("base", "segments", "roller", "offset")(profile)
        program = Program.of(base, segments, roller, offset, what)
        centre, up = complex(*profile["centre"]), complex(*profile["direction"])
        return program.curve(centre, up, what).rebased(0, -1)
    if points:
        curve = points.curve
    else:
        low, high = profile["range"]
        curve = curves.parametric(profile["curve"], low, high, profile["closed"], what)

    with np.errstate(all="ignore"):
        jet = curve.formula(curve.knots)
        speed = np.abs(jet[1])
        corner = np.abs(np.angle(jet[1, 1:] * jet[1, :-1].conj())).max() > 1
    if not np.isfinite(jet).all() or speed.min() <= 1e-6 * speed.max() or corner:
        hint = ": list its points in order, and if they are rounded, give their decimals as digits"
        raise KinlibError(
            f"There is a cusp, a corner or a gap in {what}. Make it smooth{hint if points else ''}."
        )
    seam = np.abs(jet[:2, 0] - jet[:2, -1]) / [size, speed.max()]
    if curve.closed and seam.max() > 1e-8:
        raise KinlibError(
            f"The two ends of {what} do not join smoothly: the gap is {seam[0] * size:.3g}. "
            "Correct its range, or set closed=False."
        )
    clockwise = curve.closed and (jet[0, :-1].conj() * np.diff(jet[0])).imag.sum() < 0
    return curve.rebased(0, -1) if clockwise else curve


def _nearest(curve: Curve, at: complex) -> float:
    """The parameter of the point of a curve that is closest to `at`."""
    if curve.shape == "line":
        return 0.0
    t = curve.knots[[np.abs(curve.jet(curve.knots)[0] - at).argmin()]]
    spacing = np.diff(curve.knots).max()
    for _ in range(12):
        c, d1, _, _ = curve.jet(t)
        t = t + np.clip(((at - c) / d1).real, -spacing, spacing)
        t = t if curve.closed else np.clip(t, curve.knots[0], curve.knots[-1])
    return float(t[0])


def _through(
    point: complex, curve: Curve, start: float, profile: Mapping[str, Any], size: float
) -> Curve:
    """The curve with parameter 0 at `point`, scaled so that a unit of it is like a radian."""
    if curve.shape == "circle":
        centre = complex(*profile["centre"])
        return curves.ellipse(centre, point - centre, abs(point - centre))
    step = 1.0
    if curve.shape == "curve":  # a step of the solver must not be able to skip a small feature
        (_, rate, change), speed = curve.turning(curve.knots), np.abs(curve.jet(curve.knots)[1])
        # Where the curvature jumps, so do some VCs. Beside this parameter's they must seem small.
        jump = np.abs(np.diff([rate, speed / size])).max()
        sharpest = max(np.abs(rate).max() / 2, np.sqrt(np.abs(change).max()) / 3, 2.5 * jump)
        step = 1 / max(2 * np.pi / curve.period, sharpest)
    return curve.rebased(start, step, point - curve.jet(np.array([start]))[0, 0])
