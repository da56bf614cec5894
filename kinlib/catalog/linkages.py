"""Ready-made linkages, built from their lengths."""

from __future__ import annotations

from collections.abc import Mapping

import numpy as np

from kinlib.catalog.building import exact, radians
from kinlib.catalog.checks import number, require_lengths, require_polygon, sign
from kinlib.errors import KinlibError, require_known
from kinlib.planar.mechanism import Mechanism
from kinlib.planar.parts.drawing import XY
from kinlib.planar.parts.reading import read_xy

JANSEN_LENGTHS = {
    "a": 38.0, "b": 41.5, "c": 39.3, "d": 40.1, "e": 55.8, "f": 39.4, "g": 36.7,
    "h": 65.7, "i": 49.0, "j": 50.0, "k": 61.9, "l": 7.8, "m": 15.0,
}  # fmt: skip
_JANSEN_BARS = {
    "b": "QB", "c": "QC", "d": "QD", "e": "BD", "f": "DE", "g": "CE",
    "h": "EF", "i": "CF", "j": "AB", "k": "AC", "m": "OA",
}  # fmt: skip


def four_bar(
    ground: float = 4.0,
    crank: float = 1.5,
    coupler: float = 3.5,
    rocker: float = 3.0,
    *,
    angle: float | None = None,
    mode: int = -1,
    tracer: XY | None = None,
) -> Mechanism:
    """A four-bar: "crank" O-A (the input), "coupler" A-B and "rocker" Q-B on the "ground" O-Q.

    Parameters
    ----------
    ground, crank, coupler, rocker : float
        The links' lengths. O is at the origin, and Q on the x axis.
    angle : float, optional
        The crank's angle as drawn, in radians. By default 60 degrees, or mid-range if that is
        awkward.
    mode : {-1, 1}, default -1
        The sign of sin(coupler angle - rocker angle); -1 has B to the left of A-Q.
    tracer : (float, float), optional
        A point P on the coupler, as distances (along A-B, to its left).

    Returns
    -------
    Mechanism
        The four-bar, with one input.

    Examples
    --------
    >>> import kinlib as kl
    >>> kl.catalog.four_bar(tracer=(2, 1)).links["coupler"]
    ('A', 'B', 'P')
    """
    require_lengths(ground=ground, crank=crank, coupler=coupler, rocker=rocker)
    require_polygon(ground=ground, crank=crank, coupler=coupler, rocker=rocker)
    if angle is None:
        reaches = np.array([abs(coupler - rocker), coupler + rocker])
        cosines = (ground**2 + crank**2 - reaches**2) / (2 * ground * crank)
        low, high = np.arccos(np.clip(cosines, -1, 1))
        angle = np.pi / 3 if low + 0.2 < np.pi / 3 < high - 0.2 else (low + high) / 2
    angle = radians(angle)
    a = crank * np.exp(1j * angle)
    b = meet(a, coupler, ground, rocker, mode, "the coupler and the rocker")
    points = {"O": 0j, "A": a, "B": b, "Q": complex(ground)}
    if tracer is not None:
        points["P"] = a + complex(*read_xy(tracer, "The tracer")) * (b - a) / coupler
    links = {
        "ground": ["O", "Q"],
        "crank": ["O", "A"],
        "coupler": ["A", "B"] if tracer is None else ["A", "B", "P"],
        "rocker": ["Q", "B"],
    }
    return exact(points, links, {"crank": angle})


def slider_crank(
    crank: float = 1.0,
    rod: float = 3.0,
    offset: float = 0.0,
    *,
    angle: float | None = None,
    mode: int = 1,
) -> Mechanism:
    """A slider-crank: "crank" O-A (the input), "rod" A-B, and a "block" on the line y = offset.

    Parameters
    ----------
    crank, rod : float
        The links' lengths. O is at the origin.
    offset : float, default 0
        The height of the guide above O.
    angle : float, optional
        The crank's angle as drawn, in radians. By default 60 degrees, or mid-range if that is
        awkward.
    mode : {1, -1}, default 1
        +1 for B to the right of A, -1 to the left.

    Returns
    -------
    Mechanism
        The slider-crank. Its slider is named "stroke".

    Examples
    --------
    >>> import kinlib as kl
    >>> kl.catalog.slider_crank(1, 3, angle=0).points["B"]
    (4.0, 0.0)
    """
    require_lengths(crank=crank, rod=rod)
    offset = number(offset, "offset")
    if abs(offset) >= crank + rod:
        raise KinlibError(
            f"The crank and rod ({crank + rod:g} together) cannot close the loop and move with "
            f"the guide at offset {offset:g}. Reduce the offset, or lengthen one of them."
        )
    if angle is None:
        low, high = np.arcsin(np.clip(np.array([offset - rod, offset + rod]) / crank, -1, 1))
        angle = np.pi / 3 if low + 0.2 < np.pi / 3 < high - 0.2 else (low + high) / 2
    angle = radians(angle)
    a = crank * np.exp(1j * angle)
    rise = offset - a.imag
    if abs(rise) > rod:
        raise KinlibError(
            f"The rod ({rod:g}) cannot close the loop: at this crank angle the guide is "
            f"{abs(rise):.4g} away. Choose another angle, or lengthen the rod."
        )
    b = complex(a.real + sign(mode) * np.sqrt(rod**2 - rise**2), offset)
    return exact(
        points={"O": 0j, "A": a, "B": b},
        links={"ground": ["O"], "crank": ["O", "A"], "rod": ["A", "B"], "block": ["B"]},
        angles={"crank": angle},
        sliders={"stroke": {"links": ["ground", "block"], "at": "B", "direction": (1, 0)}},
    )


def five_bar(
    a1: float = 1.34,
    a2: float = 1.0,
    a3: float = 1.43,
    a4: float = 1.45,
    a5: float = 1.29,
    *,
    angles: XY | None = None,
    mode: int = -1,
) -> Mechanism:
    """A five-bar driven by "link2" and "link5". The default lengths are Di Gregorio's.

    Parameters
    ----------
    a1, a2, a3, a4, a5 : float
        The lengths of the "ground" A1-A5, "link2" A1-A2, "link3" A2-A3, "link4" A4-A3 and
        "link5" A5-A4.
    angles : (float, float), optional
        (theta2, theta5) as drawn. By default (2, 1) radians, or a pose that closes well.
    mode : {-1, 1}, default -1
        The sign of sin(theta3 - theta4); -1 has A3 to the left of the line from A2 to A4.

    Returns
    -------
    Mechanism
        The five-bar, with two inputs.

    Examples
    --------
    >>> import kinlib as kl
    >>> kl.catalog.five_bar().drawn
    array([2., 1.])
    """
    require_lengths(a1=a1, a2=a2, a3=a3, a4=a4, a5=a5)
    require_polygon(a1=a1, a2=a2, a3=a3, a4=a4, a5=a5)
    if angles is None:
        angles = (2.0, 1.0)
        span = abs(a1 + a5 * np.exp(1j) - a2 * np.exp(2j))
        if abs(a3**2 + a4**2 - span**2) > 0.95 * 2 * a3 * a4:
            # Choose the diagonals A2-A4 and then A2-A5 in the middle of what the lengths allow.
            shortest = max(abs(a3 - a4), 2 * max(a1, a2, a5) - (a1 + a2 + a5))
            span = (shortest + min(a3 + a4, a1 + a2 + a5)) / 2
            brace = (max(abs(a1 - a2), abs(span - a5)) + min(a1 + a2, span + a5)) / 2
            left = meet(0j, a2, a1, brace, -1, "link 2")
            angles = (
                float(np.angle(left)),
                float(np.angle(meet(left, span, a1, a5, -1, "link 5") - a1)),
            )
    theta2, theta5 = (radians(angle, "An entry of angles") for angle in read_xy(angles, "angles"))
    left, right = a2 * np.exp(1j * theta2), a1 + a5 * np.exp(1j * theta5)
    tip = meet(left, a3, right, a4, mode, "links 3 and 4")
    return exact(
        points={"A1": 0j, "A2": left, "A3": tip, "A4": right, "A5": complex(a1)},
        links={
            "ground": ["A1", "A5"],
            "link2": ["A1", "A2"],
            "link3": ["A2", "A3"],
            "link4": ["A4", "A3"],
            "link5": ["A5", "A4"],
        },
        angles={"link2": theta2, "link5": theta5},
    )


def drawing_robot() -> Mechanism:
    """Lesson 17's symmetric five-bar, named as `five_bar` is, in metres and kilograms.

    Returns
    -------
    Mechanism
        A five-bar with a mass for each moving link.

    Examples
    --------
    >>> import kinlib as kl
    >>> kl.catalog.drawing_robot().masses["link3"].mass
    0.3
    """
    places = [(-0.09, 0), (-0.24, 0.2), (0, 0.38), (0.24, 0.2), (0.09, 0)]
    data = five_bar().to_dict() | {"points": {f"A{k}": xy for k, xy in enumerate(places, 1)}}
    upper_arm, forearm = {"mass": 0.6, "inertia": 0.003125}, {"mass": 0.3, "inertia": 0.00225}
    data["masses"] = {
        "link2": upper_arm | {"centre": (-0.165, 0.1)},
        "link3": forearm | {"centre": (-0.12, 0.29)},
        "link4": forearm | {"centre": (0.12, 0.29)},
        "link5": upper_arm | {"centre": (0.165, 0.1)},
    }
    return Mechanism.from_dict(data)


def jansen_leg(*, angle: float = 0.0, **lengths: float) -> Mechanism:
    """One leg of Theo Jansen's Strandbeest, driven by its "crank". The foot is the point F.

    Parameters
    ----------
    angle : float, default 0
        The crank's angle as drawn, in radians.
    **lengths : float
        Any of his thirteen lengths, `a` to `m`, in place of those in `JANSEN_LENGTHS`. The crank
        (m) turns about O; the hip Q lies a to the left of O and l below it.

    Returns
    -------
    Mechanism
        An eight-bar of three dyads.

    Examples
    --------
    >>> import kinlib as kl
    >>> kl.catalog.jansen_leg(m=14).groups
    (('j', 'upper'), ('c', 'k'), ('f', 'foot'))
    """
    for name in lengths:
        require_known(name, JANSEN_LENGTHS, "length")
    n: Mapping[str, float] = JANSEN_LENGTHS | lengths
    require_lengths(**{name: n[name] for name in n if name not in "al"})
    hip = complex(-number(n["a"], "a"), -number(n["l"], "l"))
    angle = radians(angle)
    # A sketch of the usual leg, turned and scaled about O to fit this hip.
    rough = {"B": -24 + 31j, "C": -27 - 46j, "D": -75 + 8j, "E": -59 - 28j, "F": -43 - 92j}
    fit = hip / (-38 - 7.8j)
    try:
        return exact(
            points={"O": 0j, "Q": hip, "A": 15 * abs(fit) * np.exp(1j * angle)}
            | {name: fit * z for name, z in rough.items()},
            lengths={(ends[0], ends[1]): n[name] for name, ends in _JANSEN_BARS.items()},
            links={
                "ground": ["O", "Q"],
                "crank": ["O", "A"],
                "j": ["A", "B"],
                "upper": ["Q", "B", "D"],
                "c": ["Q", "C"],
                "k": ["A", "C"],
                "f": ["D", "E"],
                "foot": ["C", "E", "F"],
            },
            angles={"crank": angle},
        )
    except KinlibError as error:
        key = "B is held by b and j, C by c and k, D by d and e, E by f and g, and F by h and i."
        raise KinlibError(f"{error} In Jansen's letters, {key}") from None


def quick_return(
    crank: float = 1.0, distance: float = 2.0, lever: float = 4.0, rod: float = 1.5
) -> Mechanism:
    """A shaping machine's drive, which cuts slowly and returns quickly.

    The "crank" O-A moves a "block" in the "slot" of a "lever" Q-B. A "rod" B-C pushes the "ram"
    along its "stroke". If the crank is no shorter than the distance, the lever turns fully, and
    this is Whitworth's drive. The ram's guide then passes through Q, and the rod must be longer
    than the lever.

    Parameters
    ----------
    crank : float
        The length O-A.
    distance : float
        How far the lever's pivot Q is below O.
    lever, rod : float
        The lengths Q-B and B-C.

    Returns
    -------
    Mechanism
        A six-bar with two sliders, driven by the crank.

    Examples
    --------
    >>> import kinlib as kl
    >>> kl.catalog.quick_return().groups
    (('block', 'lever'), ('rod', 'ram'))
    """
    require_lengths(crank=crank, distance=distance, lever=lever, rod=rod)
    # The guide touches the top of B's arc; or, if B goes right round, it passes through Q.
    height = lever if crank < distance else 0
    sag = lever * (1 - np.sqrt(max(0, 1 - (crank / distance) ** 2)))
    if rod <= sag:
        raise KinlibError(
            f"The rod ({rod:g}) cannot reach the ram's guide all the way round. "
            f"Make it longer than {sag:.4g}."
        )
    pivot, slot = -1j * distance, complex(crank, distance)
    tip = pivot + lever * slot / abs(slot)
    rise = height - distance - tip.imag
    ram = tip + complex(np.sqrt(rod**2 - rise**2), rise)
    return exact(
        points={"O": 0j, "Q": pivot, "A": complex(crank), "B": tip, "C": ram},
        links={
            "ground": ["O", "Q"],
            "crank": ["O", "A"],
            "block": ["A"],
            "lever": ["Q", "B"],
            "rod": ["B", "C"],
            "ram": ["C"],
        },
        angles={"crank": 0.0},
        sliders={
            "slot": {"links": ["lever", "block"], "at": "A", "direction": slot},
            "stroke": {"links": ["ground", "ram"], "at": "C", "direction": (1, 0)},
        },
    )


def meet(p: complex, r: float, q: complex, s: float, mode: int, names: str) -> complex:
    """The point r from p and s from q: to the left of p-q for mode -1, to the right for +1."""
    span = abs(q - p)
    if span == 0 or not abs(r - s) <= span <= r + s:
        raise KinlibError(
            f"The lengths cannot close in this pose: {names} ({r:g} and {s:g}) must span "
            f"{span:.4g}, and can span only from {abs(r - s):.4g} to {r + s:.4g}. "
            "Change a length, or draw the mechanism at another angle."
        )
    along = (span**2 + r**2 - s**2) / (2 * span)
    heron = (r + s + span) * (r + s - span) * (span + r - s) * (span - r + s)
    across = -sign(mode) * np.sqrt(max(heron, 0)) / (2 * span)
    return complex(p + (along + 1j * across) * (q - p) / span)
