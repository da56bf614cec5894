"""Lesson 07's diagrams of the common normal: at a cam's roller, and between two gear teeth."""

from __future__ import annotations

import numpy as np

from kinlib.figures.marks import Pen
from kinlib.figures.panels import stage
from kinlib.figures.still import StillFigure
from kinlib.figures.style import BLUE, GREEN, GREY, INK, ORANGE, RED, WIDTH, darker


def pressure_notation() -> StillFigure:
    """A cam under a roller follower, with the common normal and the pressure angle.

    Returns
    -------
    StillFigure
        A diagram, with no controls.

    Examples
    --------
    >>> import kinlib as kl
    >>> print(kl.figures.pressure_notation().alt)
    A cam touches a roller at K. The common normal n runs through the roller's centre C, at the
    pressure angle alpha to the follower's guide.
    """
    pen = Pen(stage((0, 0, WIDTH, 360), [-1.5 - 0.9j, 2.5 + 3.1j], margin=10))
    disc, radius, roller, offset = 0.95 + 0.45j, 1.3, 0.35, 0.25
    centre = offset + 1j * (disc.imag + np.sqrt((radius + roller) ** 2 - (disc.real - offset) ** 2))
    normal = (centre - disc) / (radius + roller)
    ring = np.exp(1j * np.linspace(0, 2 * np.pi, 120))
    for outline, colour in ((disc + radius * ring, BLUE), (centre + roller * ring, GREEN)):
        pen.area(outline, colour, 0.25)
        pen.line(outline, darker(colour), 1.6)
    pen.guide(centre, normal)
    pen.bar([centre, centre + 1.1j], ORANGE)
    pen.line([-1.2j, 3.2j], GREY, 1, dashed=True)
    pen.line([-1.6, 2.6], GREY, 1, dashed=True)
    pen.line([offset, centre], INK, 1)
    pen.arrow(centre, 1.1 * normal, RED, width=2.8)
    pen.label(centre + 1.1 * normal, "n", -1, RED, size=15)
    pen.angle(centre, np.pi / 2, np.angle(normal), "α", RED, 58)
    pen.pivot(0)
    pen.pin(0)
    pen.pin(centre)
    pen.dot(centre - roller * normal, RED, 5)
    pen.label(centre - roller * normal, "K", 0.8 - 1j, RED, size=15)
    pen.label(centre, "C = b + iy", 1, size=15, distance=36)
    pen.label(offset + 0.75j, "y", 1, size=15, distance=4)
    pen.label(offset / 2, "b", 1j, size=15, distance=6)
    pen.label(disc + 0.6 + 0.3j, "cam", colour=BLUE)
    pen.label(centre + 0.9j, "follower", 1, ORANGE, distance=12)
    alt = (
        "A cam touches a roller at K. The common normal n runs through the roller's centre C, "
        "at the pressure angle alpha to the follower's guide."
    )
    return StillFigure([pen], 360, alt)


def involute_notation() -> StillFigure:
    """Two involute teeth in contact, with their base circles and line of action.

    Returns
    -------
    StillFigure
        A diagram, with no controls.

    Examples
    --------
    >>> import kinlib as kl
    >>> print(kl.figures.involute_notation().alt)
    Two involute teeth touch at K. Their common normal is tangent to both base circles, at T1 and
    T2, and crosses the line of centres at the pitch point I.
    """
    pen = Pen(stage((0, 0, WIDTH, 380), [-0.3 - 1.05j, 3.2 + 1.15j], margin=10))
    alpha = np.radians(30)  # steeper than real teeth have, to spread the points out
    radial = np.exp(-1j * alpha)
    ring = np.exp(1j * np.linspace(0, 2 * np.pi, 180))
    touch = 1 + 0.2j * radial
    for k, pivot, pitch, sign, colour in (("₁", 0, 1, 1, BLUE), ("₂", 3, 2, -1, ORANGE)):
        base = pitch * np.cos(alpha)
        foot = pivot + sign * base * radial
        unwound = abs(touch - foot) / base
        psi = np.linspace(0, unwound + 0.12 / pitch, 40)
        flank = (1 + 1j * psi) * np.exp(-1j * psi)
        back = flank.conj() * np.exp(2j * np.angle(flank[-1]) - 0.1j / pitch)
        root = np.exp(1j * np.linspace(np.angle(back[0]), 0, 12))
        outline = np.concatenate([flank, back[::-1], root])
        tooth = pivot + (foot - pivot) * np.exp(1j * unwound) * outline
        pen.area(pivot + base * ring, colour, 0.15)
        pen.line(pivot + base * ring, darker(colour), 1.2)
        pen.circle(pivot, pitch, colour)
        pen.area(tooth, colour, 0.45)
        pen.line(tooth, darker(colour), 1.8)
        pen.line([pivot, foot], darker(colour), 1.2)
        pen.label((pivot + foot) / 2, f"R{k}", -1j * sign * radial, colour, size=15, distance=4)
        pen.pivot(pivot)
        pen.pin(pivot)
        pen.label(pivot, f"O{k}", -sign + 0.5j, size=15, distance=10)
        pen.dot(foot, INK)
        pen.label(foot, f"T{k}", -sign * radial - 0.8j * sign, size=15)
    pen.line([0, 3], GREY, 1)
    pen.line(1 + 1j * radial * np.array([-np.sin(alpha), 2 * np.sin(alpha)]), RED, 2)
    pen.angle(0, -alpha, 0, "α", INK, 52)
    pen.dot(1, INK)
    pen.label(1, "I", 1 - 1j, size=15)
    pen.dot(touch, RED, 5)
    pen.label(touch, "K", 1 + 0.2j, RED, size=15, distance=12)
    alt = (
        "Two involute teeth touch at K. Their common normal is tangent to both base circles, at "
        "T1 and T2, and crosses the line of centres at the pitch point I."
    )
    return StillFigure([pen], 380, alt)
