"""The checks of lesson 20."""

import numpy as np

from kinlib.exercises.cases import crank_rocker, cross, dyad
from kinlib.exercises.checker import Exercise


def _vectors(rng: np.random.Generator, count: int) -> list[complex]:
    return (rng.uniform(0.5, 3, count) * np.exp(2j * np.pi * rng.random(count))).round(2).tolist()


def _path_case(rng: np.random.Generator) -> list[complex]:
    while abs(cross(*(case := _vectors(rng, 3))[1:])) < 0.3:
        pass
    return case


def _radius(vc: complex, ac: complex) -> complex:
    return 1j * vc * abs(vc) ** 2 / cross(vc, ac)


def _chord(diameter: complex, way: complex) -> complex:
    return (np.conj(way) * diameter).real / np.conj(way)


def _ray_case(rng: np.random.Generator) -> tuple[complex, ...]:
    while True:
        pole, diameter, centre = _vectors(rng, 3)
        ray, chord = centre - pole, _chord(diameter, centre - pole)
        if min(abs(ray), abs(chord), abs(ray + chord), abs(ray - chord)) > 0.3:
            return pole, diameter, centre


def _moving(pole: complex, diameter: complex, centre: complex) -> complex:
    return pole + 1 / (1 / (centre - pole) + 1 / _chord(diameter, centre - pole))


def _pins_case(rng: np.random.Generator) -> tuple[complex, ...]:
    while True:
        a1, a2, a3, a4 = crank_rocker(rng)
        z2 = a2 * np.exp(2j * np.pi * rng.random())
        z3, z4 = dyad(a1 - z2, a3, a4, int(rng.choice([-1, 1])))
        if abs(cross(z2, z4)) > 0.3 * a2 * a4 and min(abs(z2.imag) / a2, abs(z4.imag) / a4) > 0.2:
            shift, turn = _vectors(rng, 2)
            return tuple((shift + turn * np.array([0, z2, z2 + z3, a1])).round(2).tolist())


def _circle(o: complex, a: complex, b: complex, q: complex) -> tuple[complex, complex]:
    """From the coefficients, which the exercise does without."""
    z2, z3, z4 = a - o, b - a, b - q
    nu3, nu4 = (cross(-z2, z) / cross(z3, z4) for z in (z4, z3))
    lam = cross(-1j * (z2 + nu3**2 * z3 - nu4**2 * z4), z4) / cross(z3, z4)
    return a - z2 / nu3, (-z2 - (1j * lam - nu3**2) * z2 / nu3) / nu3**2


EXERCISES = {
    "20.1": Exercise(
        "centre_of_curvature",
        lambda rng: tuple(_path_case(rng)),
        lambda p, vc, ac: p + _radius(vc, ac),
        {
            "The centre is on the wrong side. Check the order in the cross product.": (
                lambda p, vc, ac: p - _radius(vc, ac)
            ),
            "That is the vector from the point to the centre. Add the point.": (
                lambda p, vc, ac: _radius(vc, ac)
            ),
            "The curvature has a sign, which says on which side the centre is. Keep it.": (
                lambda p, vc, ac: p + _radius(vc, ac) * np.sign(cross(vc, ac))
            ),
            "The normal must be a unit vector before you multiply it by the radius.": (
                lambda p, vc, ac: p + _radius(vc, ac) * abs(vc)
            ),
        },
        returns="one complex number",
    ),
    "20.2": Exercise(
        "straight_point",
        lambda rng: tuple(_vectors(rng, 3)),
        lambda pole, diameter, heading: pole + _chord(diameter, 1j * heading),
        {
            "A point moves at right angles to its ray from the pole, and not along it.": (
                lambda pole, diameter, heading: pole + _chord(diameter, heading)
            ),
            "The heading is not a unit vector. Divide by its size.": (
                lambda pole, d, heading: pole + _chord(d, 1j * heading) * abs(heading) ** 2
            ),
            "That is measured from the pole. Add the pole.": (
                lambda pole, diameter, heading: _chord(diameter, 1j * heading)
            ),
        },
        returns="one complex number",
    ),
    "20.4": Exercise(
        "moving_pivot",
        _ray_case,
        _moving,
        {
            "That is the centre for a point at C. Solve the equation the other way round.": (
                lambda *c: _moving(c[0], -c[1], c[2])
            ),
            "The term in c has the wrong sign. By (20.5), 1/ρ = 1/d + 1/c.": (
                lambda *c: _moving(c[0], c[1], 2 * c[0] - c[2])
            ),
            "That is measured from the pole. Add the pole.": lambda *c: _moving(*c) - c[0],
            "Use the chord of the inflection circle along this ray, and not its diameter.": (
                lambda *c: _moving(c[0], abs(c[1]) * np.sign(c[2] - c[0]), c[2])
            ),
        },
        returns="one complex number",
    ),
    "20.5": Exercise(
        "inflection_circle",
        _pins_case,
        _circle,
        {
            "The circle is on the wrong side of the pole. Are the pins and pivots exchanged?": (
                lambda *pins: np.array(_circle(*pins)) * [1, -1]
            ),
            "That is the radius. Return the whole diameter.": (
                lambda *pins: np.array(_circle(*pins)) * [1, 0.5]
            ),
            "That is the far end of the diameter. Return the vector to it from the pole.": (
                lambda *pins: np.cumsum(_circle(*pins))
            ),
        },
        returns="two complex numbers, I and D",
    ),
}
