"""The checks of lesson 02."""

import numpy as np

from kinlib.arrays import Array
from kinlib.exercises.cases import DEGREES_IN, DEGREES_OUT, grashof, spread, where
from kinlib.exercises.exercise import Case, Exercise


def _piston_vc(a2: float, a3: float, b: float, theta2: float, *, mode: int = 1) -> float:
    rise = b - a2 * np.sin(theta2)
    return -a2 * np.sin(theta2) + mode * a2 * np.cos(theta2) * rise / np.sqrt(a3**2 - rise**2)


def _extremes(a1: float, a2: float, a3: float, a4: float) -> Array:
    """The transmission angle with the crank at 0 and at pi."""
    return np.arccos((a3**2 + a4**2 - np.array([a1 - a2, a1 + a2]) ** 2) / (2 * a3 * a4))


def _worst(*lengths: float) -> float:
    return np.pi / 2 - np.abs(_extremes(*lengths) - np.pi / 2).max()


def _transmission_case(rng: np.random.Generator) -> Case:
    """A crank-rocker or a drag link that is as likely to be at its worst at pi as at 0."""
    at_pi, draw = rng.random() < 0.5, grashof(shortest=int(rng.integers(2)))
    return where(draw, lambda *lengths: (_extremes(*lengths).sum() > np.pi) == at_pi)(rng)


def _lever(a1: float, a2: float, theta2: float, *, coriolis: float = 2) -> tuple[float, float]:
    z2 = a2 * np.exp(1j * theta2)
    ratio = z2 / (z2 - a1)
    # Divided by z4, the loop's derivative reads  i ratio = s'/s + i nu.
    nu, stretch = ratio.real, -ratio.imag
    return nu, -ratio.imag - coriolis * stretch * nu


EXERCISES = {
    "2.1": Exercise(
        "output_acceleration",
        lambda rng: tuple(rng.uniform(-3, 3, 4).round(2).tolist()),
        lambda vc, ac, qd, qdd: vc * qdd + ac * qd**2,
        {
            "The AC's term is missing: the output accelerates even at a steady input rate.": (
                lambda vc, ac, qd, qdd: vc * qdd
            ),
            "The VC's term is missing: the input's own acceleration is passed on too.": (
                lambda vc, ac, qd, qdd: ac * qd**2
            ),
            "The input's rate must be squared.": lambda vc, ac, qd, qdd: vc * qdd + ac * qd,
            "The coefficients are swapped: the VC multiplies qdd, and the AC multiplies qd**2.": (
                lambda vc, ac, qd, qdd: ac * qdd + vc * qd**2
            ),
            "The factor 1/2 belongs to Taylor's formula for position, not to the acceleration.": (
                lambda vc, ac, qd, qdd: vc * qdd + ac * qd**2 / 2
            ),
        },
    ),
    "2.2": Exercise(
        "piston_vc",
        where(
            spread([0.5, 1.5, -1, -6], [2, 4, 1, 6]),
            lambda a2, a3, b, theta2: abs(b - a2 * np.sin(theta2)) < 0.9 * a3,
        ),
        _piston_vc,
        {
            "That is the crank pin's part alone. The rod turns too, and adds a term.": (
                lambda a2, a3, b, theta2: -a2 * np.sin(theta2)
            ),
            "The offset b is missing. It does not appear in the derivative, but it sets theta3.": (
                lambda a2, a3, b, theta2: _piston_vc(a2, a3, 0, theta2)
            ),
            "The offset has the wrong sign. The rod must rise from A to the height b.": (
                lambda a2, a3, b, theta2: _piston_vc(a2, a3, -b, theta2)
            ),
            "The rod's term has the wrong sign, as it would with B to the left of A.": (
                lambda a2, a3, b, theta2: _piston_vc(a2, a3, b, theta2, mode=-1)
            ),
            DEGREES_IN: lambda a2, a3, b, theta2: _piston_vc(a2, a3, b, np.radians(theta2)),
        },
        special=[(1, 3, 0, 1.0)],
    ),
    "2.4": Exercise(
        "worst_transmission",
        _transmission_case,
        _worst,
        {
            "That is the least angle. One near pi is as bad as one near 0: try theta2 = pi too.": (
                lambda *lengths: _extremes(*lengths)[0]
            ),
            "You tried only theta2 = pi. The angle may be worse at theta2 = 0.": (
                lambda *lengths: np.pi - _extremes(*lengths)[1]
            ),
            DEGREES_OUT: lambda *lengths: np.degrees(_worst(*lengths)),
            "That is the better of the two extremes. The worse is the nearer to 0 or to pi.": (
                lambda *lengths: np.pi / 2 - np.abs(_extremes(*lengths) - np.pi / 2).min()
            ),
        },
        special=[(4, 1.5, 3.5, 3), (1, 3, 3.5, 3)],
    ),
    "2.5": Exercise(
        "lever_coefficients",
        where(spread([0.5, 0.5, -6], [4, 4, 6]), lambda a1, a2, _: abs(a1 - a2) > 0.4),
        _lever,
        {
            "The VC is right. The AC lacks the term in which sliding and turning multiply.": (
                lambda *case: _lever(*case, coriolis=0)
            ),
            "The VC is right. In the AC, the term of sliding times turning arises twice.": (
                lambda *case: _lever(*case, coriolis=1)
            ),
            "The VC is right. In the AC, the term of sliding times turning has the wrong sign.": (
                lambda *case: _lever(*case, coriolis=-2)
            ),
            "The order is reversed: return the VC first.": lambda *case: _lever(*case)[::-1],
        },
        returns="two numbers, (VC, AC)",
        parts=("the VC", "the AC"),
        special=[(2, 1, 1.57), (1, 2, 0.5)],
    ),
}
