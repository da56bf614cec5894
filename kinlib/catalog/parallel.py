"""Ready-made parallel mechanisms. Angles are radians, and the default lengths are metres.

Each joint's point is put where a drawing should show it; any point on its axis would do.
"""

from __future__ import annotations

from typing import Any

import numpy as np

from kinlib.arrays import Array
from kinlib.catalog.checks import number, require_lengths
from kinlib.catalog.linkages import meet
from kinlib.errors import KinlibError
from kinlib.spatial.mechanism import ParallelMechanism
from kinlib.spatial.screws import rotation

X, Y, Z = np.eye(3)
ORIGIN = np.zeros(3)
DEGREE = np.pi / 180
THIRDS = rotation(Z, 120 * DEGREE * np.arange(3))
FIRST_JOINTS = [[0, 0], [1, 0], [2, 0]]
TABLE_POSE = tuple(np.radians([-2.5, 2.5, 5, -5, 0]).tolist())

Limb = list[dict[str, Any]]


def planar_3rrr(
    base: float = 0.4, platform: float = 0.1, crank: float = 0.25, rod: float = 0.2
) -> ParallelMechanism:
    """Three driven cranks and three rods hold a triangle in the xy plane. P is its centre.

    Parameters
    ----------
    base, platform : float, optional
        The radii of the two triangles. Lengths.
    crank, rod : float, optional
        The lengths of each limb's two links.

    Returns
    -------
    ParallelMechanism
        Its three inputs are the cranks' turns, in radians.

    Examples
    --------
    >>> import kinlib as kl
    >>> kl.catalog.planar_3rrr().count()
    Count(links=8, pairs=9, freedoms=9, common=3, redundant=0)
    """
    require_lengths(base=base, platform=platform, crank=crank, rod=rod)
    knee = meet(1j * base, crank, 1j * platform, rod, -1, "the crank and the rod")
    limb = [_joint("R", Z, point) for point in (base * Y, [knee.real, knee.imag, 0], platform * Y)]
    return ParallelMechanism(_round(limb), FIRST_JOINTS, ORIGIN)


def spherical_3rrr(proximal: float = 70 * DEGREE, distal: float = 80 * DEGREE) -> ParallelMechanism:
    """A platform that only turns, about the origin, where all nine axes meet.

    Parameters
    ----------
    proximal, distal : float, optional
        The arcs of each limb's two links, from the base. Radians.

    Returns
    -------
    ParallelMechanism
        Its three inputs are the turns of the pins on the base. P is 0.1 above the centre.

    See Also
    --------
    agile_eye : The case with right angles.

    Examples
    --------
    >>> import kinlib as kl
    >>> kl.catalog.spherical_3rrr().mobility
    3
    """
    require_lengths(proximal=proximal, distal=distal)
    first, last = _towards(0, -45 * DEGREE), _towards(40 * DEGREE, 30 * DEGREE)
    axes = first, _cones(first, proximal, last, distal, -1), last
    limb = [_joint("R", axis, r * axis) for axis, r in zip(axes, (0.12, 0.11, 0.09), strict=True)]
    return ParallelMechanism(_round(limb), FIRST_JOINTS, 0.1 * Z)


def agile_eye() -> ParallelMechanism:
    """The spherical 3-RRR whose arcs are all right angles, with its motors on the x, y and z axes.

    Returns
    -------
    ParallelMechanism
        Its three inputs are the motors' turns, in radians. P is 0.1 from the centre, along the line
        of sight (1, 1, 1).

    Examples
    --------
    >>> import kinlib as kl
    >>> kl.catalog.agile_eye().common_constraints().shape
    (6, 3)
    """
    orders = ((X, Z, Y), (Y, X, Z), (Z, Y, X))
    radii = (-0.14, 0.11, -0.065)
    limbs = [[_joint("R", u, r * u) for u, r in zip(axes, radii, strict=True)] for axes in orders]
    # These short decimals are exact to a float's 16 places, so no special case need be sought.
    return ParallelMechanism(limbs, FIRST_JOINTS, 0.1 * np.ones(3) / np.sqrt(3), digits=16)


def tripteron(upper: float = 0.25, lower: float = 0.22) -> ParallelMechanism:
    """A 3-PRRR whose platform only translates. Each slider sets one coordinate of P.

    Parameters
    ----------
    upper, lower : float, optional
        The lengths of each limb's two links: the one on the slider, and the one on the platform.

    Returns
    -------
    ParallelMechanism
        Its three inputs are the slides along x, y and z. P is drawn at the origin.

    Examples
    --------
    >>> import kinlib as kl
    >>> kl.catalog.tripteron().count()
    Count(links=11, pairs=12, freedoms=12, common=0, redundant=3)
    """
    require_lengths(upper=upper, lower=lower)
    knee = meet(-0.35 - 0.1j, upper, -0.05 + 0j, lower, -1, "the two links of a limb")
    points = np.array(
        [[0, -0.35, -0.1], [0, -0.35, -0.1], [0, knee.real, knee.imag], [0, -0.05, 0]]
    )
    limbs = [
        [_joint(kind, np.roll(X, k), np.roll(p, k)) for kind, p in zip("PRRR", points, strict=True)]
        for k in range(3)
    ]
    return ParallelMechanism(limbs, FIRST_JOINTS, ORIGIN)


def schoenflies_4rppr(height: float = 0.25) -> ParallelMechanism:
    """Four freedoms: three translations, and a turn about z. The level sliders are driven.

    Parameters
    ----------
    height : float, optional
        Of P above the base, as drawn. A length.

    Returns
    -------
    ParallelMechanism
        Its four inputs are lengths: how far each level slider has moved inwards.

    Examples
    --------
    >>> import kinlib as kl
    >>> kl.catalog.schoenflies_4rppr().count().common
    2
    """
    require_lengths(height=height)
    limbs = []
    for signs, slope in zip([(1, 1), (-1, 1), (-1, -1), (1, -1)], (60, 45, 60, 30), strict=True):
        foot, top = (
            np.append(np.multiply(signs, 0.3), 0),
            np.append(np.multiply(signs, [0.15, 0.05]), height),
        )
        inwards = (top - foot) * [1, 1, 0] / np.linalg.norm((top - foot)[:2])
        ramp = np.cos(slope * DEGREE) * inwards + np.sin(slope * DEGREE) * Z
        level = foot + 0.12 * inwards
        knee = top - 0.6 * height * ramp
        limbs.append(
            [
                _joint("R", Z, foot),
                _joint("P", inwards, level),
                _joint("P", ramp, knee),
                _joint("R", Z, top),
            ]
        )
    return ParallelMechanism(limbs, [[k, 1] for k in range(4)], height * Z)


def five_dof_3r_crr(
    base: float = 0.3, platform: float = 0.1, arc: float = 47.2 * DEGREE
) -> ParallelMechanism:
    """Zhu, Huang and Ding's 3-R(CRR). P is the rotation centre, which stays in the xy plane.

    The paper leaves all but these dimensions to its figures, so we assume the rest: the platform's
    corners are one side from the centre, and each limb's first arc is upright as drawn.

    Parameters
    ----------
    base, platform : float, optional
        The sides of the two triangles. Lengths.
    arc : float, optional
        Of the curved links. Radians.

    Returns
    -------
    ParallelMechanism
        Its five inputs, in radians, are the first joints of limbs 0 and 1 and the turns of the
        three C joints, in the order of the limbs.

    Examples
    --------
    >>> import kinlib as kl
    >>> kl.catalog.five_dof_3r_crr().count()
    Count(links=11, pairs=12, freedoms=15, common=1, redundant=0)
    """
    require_lengths(base=base, platform=platform, arc=arc)
    post, fourth = base / np.sqrt(3) * Y, rotation(X, arc) @ Y
    fifth = _cones(fourth, arc, Z, np.arcsin(1 / np.sqrt(3)), 1)
    limb = [
        _joint("R", Z, post - 0.2 * base * Z),
        _joint("C", Y, post),
        _joint("R", fourth, platform * fourth),
        _joint("R", fifth, platform * fifth),
    ]
    return ParallelMechanism(
        _round(limb), [[0, 0], [0, 1, 1], [1, 0], [1, 1, 1], [2, 1, 1]], ORIGIN
    )


def five_dof_3rrr_rr(height: float = 0.26, lean: float = 45 * DEGREE) -> ParallelMechanism:
    """Zhu, Huang and Ding's 3-(RRR)(RR), with three identical limbs.

    In each limb three axes meet at the origin and two at P. The angles between axes are the
    paper's.

    Parameters
    ----------
    height : float, optional
        The distance from the origin to P.
    lean : float, optional
        The angle from each third axis to the line to P, in radians. The default is our choice.

    Returns
    -------
    ParallelMechanism
        Its five inputs, in radians, are the first two joints of limbs 0 and 1, and the first of
        limb 2.

    See Also
    --------
    table_3rrr_rr : The version fitted to the paper's table.

    Examples
    --------
    >>> import kinlib as kl
    >>> kl.catalog.five_dof_3rrr_rr().count()
    Count(links=14, pairs=15, freedoms=15, common=1, redundant=0)
    """
    require_lengths(height=height)
    leans, guess = [number(lean, "lean")] * 3, [(1, -0.1, 0), (-0.4, 0.9, -0.2)]
    return _rrr_rr(height, [88, 48, 92, 54, 90], leans, twist=0, side=-1, guess=guess)


def table_3rrr_rr() -> ParallelMechanism:
    """The 3-(RRR)(RR) fitted to the paper's Table 1, in its units. Move it to `TABLE_POSE`.

    The table does not describe three identical limbs: two angles of the last are fitted. That limb
    is all but stretched in the table's pose, so every digit of them counts.

    Returns
    -------
    ParallelMechanism
        With the same five inputs as `five_dof_3rrr_rr`.

    Examples
    --------
    >>> import numpy as np
    >>> import kinlib as kl
    >>> round(float(np.linalg.norm(kl.catalog.table_3rrr_rr().point)), 4)
    25.9808
    """
    leans, guess = np.array([30, 30, 30.5825657]) * DEGREE, [(0.9, -0.3, 0.4), (-0.1, 0.9, -0.4)]
    return _rrr_rr(
        15 * np.sqrt(3), [87.5, 2.5, 95, -5, 90], leans, twist=-0.003 * DEGREE, side=1, guess=guess
    )


def hexapod(base: float = 0.4, platform: float = 0.2, height: float = 0.4) -> ParallelMechanism:
    """A Gough-Stewart platform, 6-UPS, with all six freedoms. The legs' slides are driven.

    Parameters
    ----------
    base, platform : float, optional
        The radii of the circles on which the legs' two ends lie. Lengths.
    height : float, optional
        Of the platform above the base, as drawn. P is the platform's centre.

    Returns
    -------
    ParallelMechanism
        Its six inputs are lengths: how far each leg has extended.

    Examples
    --------
    >>> import kinlib as kl
    >>> kl.catalog.hexapod().count().common
    0
    """
    limbs = []
    for foot, top in _six_legs(base, platform, height, 12 * DEGREE, 48 * DEGREE):
        across = np.cross(Z, top - foot)
        cardan = {"type": "U", "axes": [across, np.cross(top - foot, across)], "point": foot}
        limbs.append([cardan, _joint("P", top - foot, (foot + top) / 2), _ball(top)])
    return ParallelMechanism(limbs, [[k, 1] for k in range(6)], height * Z)


def stewart(
    base: float = 0.4,
    platform: float = 0.2,
    height: float = 0.4,
    base_angle: float = 12 * DEGREE,
    platform_angle: float = 48 * DEGREE,
) -> ParallelMechanism:
    """A Gough-Stewart platform as it is usually built, 6-SPS, with a ball at each end of each leg.

    Parameters
    ----------
    base, platform : float, optional
        The radii of the circles on which the legs' two ends lie. Lengths.
    height : float, optional
        Of the platform above the base, as drawn. P is the platform's centre.
    base_angle, platform_angle : float, optional
        The balls lie so far to each side of three radii, the first along x. Radians.

    Returns
    -------
    ParallelMechanism
        Its six inputs are lengths: how far each leg has extended.

    See Also
    --------
    hexapod : The same platform with U joints on the base.

    Examples
    --------
    >>> import kinlib as kl
    >>> kl.catalog.stewart().mobility
    6
    """
    angles = number(base_angle, "base_angle"), number(platform_angle, "platform_angle")
    limbs = [
        [_ball(foot), _joint("P", top - foot, (foot + top) / 2), _ball(top)]
        for foot, top in _six_legs(base, platform, height, *angles)
    ]
    return ParallelMechanism(limbs, [[k, 1] for k in range(6)], height * Z)


def delta(
    base: float = 0.2,
    platform: float = 0.05,
    arm: float = 0.25,
    rod: float = 0.6,
    depth: float | None = None,
) -> ParallelMechanism:
    """Clavel's Delta: three driven arms, each with a parallelogram. The platform only translates.

    Each limb is R-R-Pa-R. The first lies in the xz plane, with its elbow outwards.

    Parameters
    ----------
    base, platform : float, optional
        The distances from the centre to the motors' axes, and to the platform's hinges. Lengths.
    arm, rod : float, optional
        The lengths of a driven arm, and of a parallelogram's long sides.
    depth : float, optional
        Of P below the base, as drawn. By default it is five sixths of `rod`.

    Returns
    -------
    ParallelMechanism
        Its three inputs are the arms' turns, in radians. A positive one lowers its arm.

    Examples
    --------
    >>> import kinlib as kl
    >>> kl.spatial.move(kl.catalog.delta(), [[0.5, -0.2, 0.3]]).position.round(4)
    array([[-0.1119,  0.1013, -0.5394]])
    """
    require_lengths(base=base, platform=platform, arm=arm, rod=rod)
    require_lengths(depth=(depth := rod * 5 / 6 if depth is None else depth))
    knee = meet(base + 0j, arm, platform - 1j * depth, rod, -1, "the arm and the rod")
    elbow, wrist = knee.real * X + knee.imag * Z, platform * X - depth * Z
    rods = _joint("Pa", np.cross(Y, wrist - elbow), elbow) | {"to": wrist}
    limb = [_joint("R", Y, base * X), _joint("R", Y, elbow), rods, _joint("R", Y, wrist)]
    return ParallelMechanism(_round(limb), FIRST_JOINTS, 0 - depth * Z)


def three_rps(base: float = 0.4, platform: float = 0.2, height: float = 0.4) -> ParallelMechanism:
    """Hunt's 3-RPS, which rises and tilts. Each ball stays in an upright plane through the z axis.

    Parameters
    ----------
    base, platform : float, optional
        The radii of the circles on which the pins and the balls lie. The first leg is on x.
    height : float, optional
        Of the platform above the base, as drawn. P is the platform's centre.

    Returns
    -------
    ParallelMechanism
        Its three inputs are lengths: how far each leg has extended.

    Examples
    --------
    >>> import kinlib as kl
    >>> kl.catalog.three_rps().count()
    Count(links=8, pairs=9, freedoms=15, common=0, redundant=0)
    """
    require_lengths(base=base, platform=platform, height=height)
    foot, top = base * X, platform * X + height * Z
    limb = [_joint("R", Y, foot), _joint("P", top - foot, (foot + top) / 2), _ball(top)]
    return ParallelMechanism(_round(limb), [[k, 1] for k in range(3)], height * Z)


def _six_legs(
    base: float, platform: float, height: float, lower: float, upper: float
) -> list[tuple[Array, Array]]:
    """The two ends of each leg of a Gough-Stewart platform."""
    require_lengths(base=base, platform=platform, height=height)
    return [
        (
            base * _towards(middle + side * lower, 0),
            platform * _towards(middle + side * upper, 0) + height * Z,
        )
        for middle in 120 * DEGREE * np.arange(3)
        for side in (-1, 1)
    ]


def _rrr_rr(
    height: float, inputs: Any, leans: Any, twist: float, side: int, guess: Any
) -> ParallelMechanism:
    """Assemble the mechanism at absolute input angles (degrees), one joint after another.

    `side` and `guess` (roughly where two of the platform's axes point) choose the assembly.
    """
    from scipy.optimize import root

    firsts, seconds, thirds = [], [], []
    for k, turn in enumerate(THIRDS):
        first, second, third = (turn @ _towards(angle * DEGREE, 0) for angle in (0, 30, 60))
        lift = rotation(first, inputs[2 * k] * DEGREE)
        firsts.append(first)
        seconds.append(lift @ second)
        if k < 2:
            thirds.append(lift @ rotation(second, inputs[2 * k + 1] * DEGREE) @ third)
    up = _cones(thirds[0], leans[0], thirds[1], leans[1], -1)
    thirds.append(_cones(seconds[2], 30 * DEGREE, up, leans[2], side))
    fourths = [rotation(np.cross(up, u), 60 * DEGREE) @ u for u in thirds]
    fourths[2] = rotation(thirds[2], twist) @ fourths[2]

    def misfit(axes: Array) -> list[float]:
        """The platform's axes are unit vectors 120 degrees apart, each 30 from its neighbour."""
        a, b = axes.reshape(2, 3)
        cosines = [
            u @ v - np.cos(30 * DEGREE) for u, v in zip(fourths, (a, b, -a - b), strict=True)
        ]
        return [a @ a - 1, b @ b - 1, a @ b + 0.5, *cosines]

    a, b = (solution := root(misfit, np.ravel(guess), tol=1e-14)).x.reshape(2, 3)
    if np.abs(solution.fun).max() > 1e-12:
        raise KinlibError("The platform cannot be assembled with that lean. Try one nearer 45°.")
    centre, limbs = height * up, []
    for axes in zip(firsts, seconds, thirds, fourths, (a, b, -a - b), strict=True):
        hubs, radii = [ORIGIN] * 3 + [centre] * 2, height * np.array([0.72, 0.72, 0.72, 0.36, 0.3])
        limbs.append(
            [_joint("R", u, hub + r * u) for u, hub, r in zip(axes, hubs, radii, strict=True)]
        )
    return ParallelMechanism(limbs, [[0, 0], [0, 1], [1, 0], [1, 1], [2, 0]], centre)


def _joint(kind: str, axis: Any, point: Any) -> dict[str, Any]:
    return {"type": kind, "axis": axis, "point": point}


def _ball(point: Array) -> dict[str, Any]:
    return {"type": "S", "point": point}


def _round(limb: Limb) -> list[Limb]:
    """A limb, and two copies of it turned about z."""
    return [
        [{key: v if key == "type" else turn @ v for key, v in joint.items()} for joint in limb]
        for turn in THIRDS
    ]


def _towards(azimuth: float, elevation: float) -> Array:
    return np.cos(elevation) * (np.cos(azimuth) * X + np.sin(azimuth) * Y) + np.sin(elevation) * Z


def _cones(u: Array, alpha: float, v: Array, beta: float, side: int) -> Array:
    """The unit vector at angle alpha from u and beta from v, on one side of their plane."""
    middle = np.linalg.solve(np.array([[1, u @ v], [u @ v, 1]]), np.cos([alpha, beta])) @ [u, v]
    if middle @ middle >= 1:
        raise KinlibError(
            f"Arcs of {alpha / DEGREE:.4g}° and {beta / DEGREE:.4g}° cannot close across "
            f"{np.arccos(u @ v) / DEGREE:.4g}°. Change an angle; they are given in radians."
        )
    normal = np.cross(v, u)
    return middle + side * np.sqrt(1 - middle @ middle) * normal / np.linalg.norm(normal)
