"""Ready-made cams and gears."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

import numpy as np

from kinlib.catalog.checks import number, require_lengths
from kinlib.errors import KinlibError
from kinlib.planar.mechanism import Mechanism
from kinlib.planar.parts.drawing import XY
from kinlib.planar.parts.programs import Program, read_segments


def cam(
    base: float,
    segments: Sequence[Sequence[Any]],
    roller: float | None = None,
    offset: float = 0,
) -> Mechanism:
    """A disc "cam" that gives its "follower" a program of rises, dwells and returns (lesson 07).

    The cam turns counter-clockwise about O, and the follower moves on the vertical slider "lift".
    The profile is exact. A program that undercuts is refused.

    Parameters
    ----------
    base : float
        The cam's least radius.
    segments : list of tuple
        Each is ("dwell", angle) or (law, angle, travel), where the law is "cycloidal", "harmonic"
        or "3-4-5". The angles are radians, and sum to 2 pi. The travels are lengths, negative for
        a return, and sum to 0. What rounding leaves of either sum is closed up.
    roller : float, optional
        The radius of a "roller" on the follower. By default the follower has a flat face.
    offset : float, default 0
        How far the follower's axis is to the right of O.

    Returns
    -------
    Mechanism
        It is drawn at the start of the first segment, with the input "cam" and the slide "lift"
        at 0. The contact is "K".

    See Also
    --------
    disc_cam : An elliptical cam, whose shape is chosen and not its motion.

    Examples
    --------
    >>> import numpy as np
    >>> import kinlib as kl
    >>> program = [("cycloidal", np.pi / 2, 10), ("dwell", np.pi / 2), ("harmonic", np.pi, -10)]
    >>> lift = kl.move(kl.catalog.cam(30, program), np.radians([45, 120, 270])).slide("lift")
    >>> lift.value.round(6)
    array([ 5., 10.,  5.])
    """
    require_lengths(base=base)
    if roller is not None:
        require_lengths(roller=roller)
    base, radius, offset = float(base), float(roller or 0), number(offset, "offset")
    typed = read_segments(segments, "the cam")
    program = Program.of(base, typed, radius, offset, "the cam")
    program.require_no_undercut("the cam")
    at = program.touching(np.zeros(1))[0, 0]
    profile = {"shape": "program", "centre": "O", "base": base, "segments": typed}
    profile |= {"roller": radius, "offset": offset}
    guide = program.heights.max() + radius + 0.6 * base
    return _with_follower(profile, (at.real, at.imag), roller, (offset, program.heights[0]), guide)


def disc_cam(
    major: float = 1.5, minor: float = 1.0, offset: float = 0.4, *, roller: float | None = None
) -> Mechanism:
    """An elliptical "cam" under a "follower" that moves on the vertical slider "lift".

    Parameters
    ----------
    major, minor : float
        The ellipse's semi-axes. It is drawn with `major` upright.
    offset : float
        How far its centre is drawn above its pivot O.
    roller : float, optional
        The radius of a "roller" on the follower. By default the follower has a flat face.

    Returns
    -------
    Mechanism
        The cam, which is the input, and its follower. The contact is "K".

    Examples
    --------
    >>> import kinlib as kl
    >>> kl.catalog.disc_cam(roller=0.4).contacts["K"].kind
    'rolling'
    """
    require_lengths(major=major, minor=minor)
    top = number(offset, "offset") + major
    disc = {"centre": (0, offset), "semi_major": (0, major), "semi_minor": minor}
    if roller is not None:
        require_lengths(roller=roller)
    guide = top + 2 * (roller or 0) + 1.2 * major
    return _with_follower(
        {"shape": "ellipse"} | disc, (0, top), roller, (0, top + (roller or 0)), guide
    )


def elliptical_gears(major: float = 1.5, eccentricity: float = 0.4) -> Mechanism:
    """Two equal elliptical gears, "driver" and "driven", each turning about a focus.

    Parameters
    ----------
    major : float
        The semi-major axis. The pivots O and Q are twice this far apart.
    eccentricity : float
        From 0, for round gears, to below 1.

    Returns
    -------
    Mechanism
        The pair, with "driver" as its input. The contact is "K".

    Examples
    --------
    >>> import kinlib as kl
    >>> kl.catalog.elliptical_gears().mobility
    1
    """
    require_lengths(major=major)
    if not 0 <= number(eccentricity, "eccentricity") < 1:
        raise KinlibError(f"The eccentricity is {eccentricity:g}. It must be from 0 to below 1.")
    shape = {
        "shape": "ellipse",
        "semi_major": (major, 0),
        "semi_minor": major * np.sqrt(1 - eccentricity**2),
    }
    profiles = [shape | {"centre": (pivot - major * eccentricity, 0)} for pivot in (0, 2 * major)]
    return Mechanism(
        points={"O": (0, 0), "Q": (2 * major, 0)},
        links={"ground": ["O", "Q"], "driver": ["O"], "driven": ["Q"]},
        inputs=["driver"],
        contacts={"K": _mesh("driver", "driven", major * (1 - eccentricity), profiles)},
    )


def planetary(sun: float = 1.0, planet: float = 0.6) -> Mechanism:
    """A planetary train, in which one "planet" rides on the "carrier" O-P.

    Parameters
    ----------
    sun, planet : float
        Their pitch radii. The ring's is sun + 2 planet.

    Returns
    -------
    Mechanism
        The train. Its inputs are the "sun" and the "ring", and its contacts "inner" and "outer".

    Examples
    --------
    >>> import kinlib as kl
    >>> kl.catalog.planetary().mobility
    2
    """
    require_lengths(sun=sun, planet=planet)
    ring, wheel = sun + 2 * planet, _circle("P", planet)
    return Mechanism(
        points={"O": (0, 0), "P": (sun + planet, 0)},
        links={
            "ground": ["O"],
            "sun": ["O"],
            "ring": ["O"],
            "carrier": ["O", "P"],
            "planet": ["P"],
        },
        inputs=["sun", "ring"],
        contacts={
            "inner": _mesh("sun", "planet", sun, [_circle("O", sun), wheel]),
            "outer": _mesh("ring", "planet", ring, [_circle("O", ring), wheel]),
        },
    )


def _with_follower(
    profile: dict[str, Any], at: XY, roller: float | None, end: XY, guide: float
) -> Mechanism:
    """A cam on O, under a follower whose axis runs up from `end` to a guide at the given height."""
    points, links = {"O": (0.0, 0.0)}, {"ground": ["O"], "cam": ["O"], "follower": []}
    face = {"shape": "line", "direction": (1, 0)}
    contact = {"kind": "sliding", "links": ["cam", "follower"], "profiles": [profile, face]}
    if roller is not None:
        points["C"] = end
        links |= {"follower": ["C"], "roller": ["C"]}
        profiles = [profile, _circle("C", roller)]
        contact = {"kind": "rolling", "links": ["cam", "roller"], "profiles": profiles}
    lift = {"links": ["ground", "follower"], "at": (end[0], guide), "direction": (0, 1)}
    contacts = {"K": contact | {"at": at}}
    return Mechanism(points, links, ["cam"], sliders={"lift": lift}, contacts=contacts)


def _circle(centre: str, radius: float) -> dict[str, Any]:
    return {"shape": "circle", "centre": centre, "radius": radius}


def _mesh(first: str, second: str, x: float, profiles: list[dict[str, Any]]) -> dict[str, Any]:
    return {"kind": "rolling", "links": [first, second], "at": (x, 0), "profiles": profiles}
