"""Four-loop structures: the paper's two examples, and some with every solution real."""

from __future__ import annotations

from fractions import Fraction
from functools import cache

import numpy as np

from kinlib.errors import require_known
from kinlib.fourloop.geometry import KINDS
from kinlib.fourloop.structure import Structure
from kinlib.planar.mechanism import Mechanism


def four_loop(kind: str = "planar") -> Structure:
    """The example of Borràs and Di Gregorio in the plane (22 modes), or on the sphere (20).

    The spherical ground does not close as printed. This one does, and has the same loop equations.

    Parameters
    ----------
    kind : {"planar", "spherical"}
        Lesson 12's example, or lesson 13's.

    Returns
    -------
    fourloop.Structure
        Its dimensions are kept to 60 digits, for the exact route.

    See Also
    --------
    four_loop_record : One whose solutions are all real.

    Examples
    --------
    >>> import kinlib as kl
    >>> kl.fourloop.assemblies(kl.catalog.four_loop("spherical"))
    Assemblies(20 real modes among 32 solutions)
    """
    return _example(require_known(kind, KINDS, "kind"))


@cache
def _example(kind: str) -> Structure:
    from sympy import Rational, pi

    from kinlib.fourloop.completion import close_ground, exactly, fit_bars

    if kind == "planar":
        return Structure.from_independent(
            kind,
            gamma=[pi / 3, 10 * pi / 21, 2 * pi / 3, None],
            beta=[pi / 3, pi / 2, 5 * pi / 18, pi / 2],
            r0=[None, 2, 4, None],
            r1=["1.5", "2.3", 1, 2],
            r2=[2, 1, 2, 2],
            theta=[47 * pi / 84, 17 * pi / 36, 19 * pi / 36, 4 * pi / 9],
        )
    # The printed angles close the ground if each is moved back a corner. Keep each gamma + beta.
    gamma, r0 = close_ground(
        kind, [2 * pi / 3, None, 2 * pi / 3, pi / 6], [None, None, pi / 7, pi / 8], 60
    )
    printed = [pi / 4, pi / 4, pi / 6, pi / 4]
    beta = [exactly(gamma[i - 1]) + printed[i] - exactly(gamma[i]) for i in range(4)]
    arms = [pi / 5, pi / 7, pi / 5, pi / 6]
    theta = [19 * pi / 24, 13 * pi / 24, 11 * pi / 12 - Rational(81, 100), 13 * pi / 24]
    r3 = fit_bars(kind, gamma, beta, r0, arms, arms, theta, 60)
    return Structure(kind, gamma, beta, r0, arms, arms, r3)


def four_loop_record(kind: str = "planar") -> Structure:
    """A structure with rational joints whose solutions are all real: 30, or on the sphere 32.

    Parameters
    ----------
    kind : {"planar", "spherical"}
        Which of lesson 13's two records.

    Returns
    -------
    fourloop.Structure
        It is built from its joints, so the exact route rounds nothing.

    Examples
    --------
    >>> import kinlib as kl
    >>> kl.fourloop.assemblies(kl.catalog.four_loop_record())
    Assemblies(30 real modes among 30 solutions)
    """
    if require_known(kind, KINDS, "kind") == "planar":
        return Structure.from_joints(
            kind,
            [(0, 0), (-1, 10), (-4, 8), (-6, 3)],
            [(-2, -5), (3, 8), (-4, 12), (-12, 6)],
            [(3, -3), (1, 12), (-8, 14), (-10, -2)],
        )

    def on_sphere(u: int, v: int) -> list[Fraction]:
        """Stereographic projection, in hundredths. It takes fractions to fractions."""
        return [
            Fraction(x, 100**2 + u * u + v * v) for x in (200 * u, 200 * v, 100**2 - u * u - v * v)
        ]

    hundredths = (
        [(32, -35), (-6, 12), (-15, 17), (-79, -43)],
        [(-69, -50), (-71, 33), (-144, 27), (16, -19)],
        [(-74, -130), (-21, -91), (-74, -69), (-3, 18)],
    )
    return Structure.from_joints(kind, *([on_sphere(*p) for p in row] for row in hundredths))


def four_loop_manipulator() -> Mechanism:
    """The planar example with a cylinder for each bar. Locked as drawn, it is that structure.

    Returns
    -------
    Mechanism
        Its inputs are the four strokes, as lengths from the drawn pose. The triangles are the links
        "flap1" to "flap4".

    See Also
    --------
    four_loop : The structure.

    Examples
    --------
    >>> import kinlib as kl
    >>> kl.catalog.four_loop_manipulator().inputs
    ('stroke1', 'stroke2', 'stroke3', 'stroke4')
    """
    structure = four_loop("planar")
    joints = structure.joints(np.asarray(structure.drawn))
    points = {
        f"{name}{i + 1}": tuple(joints[row, i])
        for row, name in enumerate(("Q", "A", "B"))
        for i in range(4)
    }
    links = {"ground": ["Q1", "Q2", "Q3", "Q4"]}
    links |= {f"flap{i}": [f"Q{i}", f"A{i}", f"B{i}"] for i in (1, 2, 3, 4)}
    sliders = {}
    for i, k in ((1, 2), (2, 3), (3, 4), (4, 1)):
        links |= {f"barrel{i}": [f"B{i}"], f"rod{i}": [f"A{k}"]}
        start, end = joints[2, i - 1], joints[1, k - 1]
        sliders[f"stroke{i}"] = {
            "links": [f"barrel{i}", f"rod{i}"],
            "at": tuple((start + end) / 2),
            "direction": tuple(end - start),
        }
    return Mechanism(points, links, inputs=list(sliders), sliders=sliders)
