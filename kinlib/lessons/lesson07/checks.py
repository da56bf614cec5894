"""The checks of lesson 07."""

import numpy as np

from kinlib.arrays import Array
from kinlib.exercises.cases import spread, where
from kinlib.exercises.exercise import Either, Exercise, Generator


def _sliding(*case: float, coriolis: float = 2, centripetal: float = 1) -> complex:
    s, sd, sdd, theta, thetad, thetadd = case
    along, across = sdd - centripetal * s * thetad**2, s * thetadd + coriolis * sd * thetad
    return (along + 1j * across) * np.exp(1j * theta)


def _lift_law(rng: np.random.Generator) -> tuple[Array, Array]:
    q = np.linspace(0, 2 * np.pi, rng.integers(5, 13), endpoint=False) + rng.uniform(0, 0.3)
    # Three harmonics make it lopsided, so that the worst place need not be the nose.
    waves = rng.uniform([0.6, 0.02], [1.5, 0.3]) * np.cos(
        np.outer(q, [1, 3]) + rng.uniform(0, 6, 2)
    )
    waves = np.column_stack([waves, rng.uniform(0.9, 1.3) * np.cos(2 * q + rng.uniform(0, 6))])
    lift = waves.sum(axis=1)
    return (lift - lift.min() + 0.1).round(2), (-waves @ [1, 9, 4]).round(2)


def _train(*case: float, across: float = 2) -> tuple[float, float]:
    sun, planet, sun_rate, ring_rate = case
    inner, outer = sun * sun_rate, (sun + across * planet) * ring_rate
    return (inner + outer) / (2 * (sun + planet)), (outer - inner) / (2 * planet)


def _worst_at(index: int) -> Generator:
    return where(_lift_law, lambda lift, ac: (lift + ac).argmin() == index % len(lift))


EXERCISES = {
    "7.1": Exercise(
        "slider_acceleration",
        spread([0.5, -2, -2, -6, -2, -2], [3, 2, 2, 6, 2, 2], 1),
        _sliding,
        {
            "The Coriolis term is missing.": lambda *case: _sliding(*case, coriolis=0),
            "The Coriolis term arises twice, so it has a factor 2.": (
                lambda *case: _sliding(*case, coriolis=1)
            ),
            "The centripetal term points inwards, so it is negative.": (
                lambda *case: _sliding(*case, centripetal=-1)
            ),
            "These are the components along and across the guide. Multiply by its direction.": (
                lambda *case: _sliding(*case) * np.exp(-1j * case[3])
            ),
            "The centripetal term is missing.": lambda *case: _sliding(*case, centripetal=0),
            "The Coriolis term has the wrong sign.": lambda *case: _sliding(*case, coriolis=-2),
            "The rod's angular acceleration is missing.": lambda *case: _sliding(*case[:5], 0),
        },
        returns="one complex number",
    ),
    "7.2": Exercise(
        "least_base_radius",
        _lift_law,
        # If the lift alone is enough, the formula gives a negative radius, and 0 is right too.
        Either(lambda lift, ac: -(lift + ac).min(), lambda lift, ac: max(0, -(lift + ac).min())),
        {
            "The lift counts too: the face's height is the base radius plus the lift.": (
                lambda lift, ac: -ac.min()
            ),
            "The lift and the AC must be added pose by pose, before taking the least.": (
                lambda lift, ac: -lift.min() - ac.min()
            ),
            "The worst place need not be the nose. Look at every pose.": (
                lambda lift, ac: -(lift + ac)[lift.argmax()]
            ),
            "The worst place need not have the least AC. Look at every pose.": (
                lambda lift, ac: -(lift + ac)[ac.argmin()]
            ),
            "The danger is where lift + AC is least, not where it is greatest.": (
                lambda lift, ac: (lift + ac).max()
            ),
            "If lift + AC is positive everywhere, no base is needed. Do not take its size.": (
                lambda lift, ac: abs((lift + ac).min())
            ),
        },
        special=[
            _worst_at(0),
            _worst_at(-1),
            (np.array([1.4, 1, 0.6, 1]), np.array([-0.4, 0, 0.4, 0])),
        ],
    ),
    "7.4": Exercise(
        "planetary_rates",
        spread([0.4, 0.3, -3, -3], [2, 2, 3, 3], 1),
        _train,
        {
            "The ring's radius is the sun's plus a whole diameter of the planet.": (
                lambda *case: _train(*case, across=1)
            ),
            "That is the planet's rate relative to the carrier. Add the carrier's own.": (
                lambda *case: (_train(*case)[0], _train(*case)[1] - _train(*case)[0])
            ),
            "The planet's two edges are a diameter apart, not a radius.": (
                lambda *case: np.multiply(_train(*case), [1, 2])
            ),
            "The planet turns forwards when its outer edge is the faster.": (
                lambda *case: np.multiply(_train(*case), [1, -1])
            ),
            "The order is reversed: return the carrier's rate first.": (
                lambda *case: _train(*case)[::-1]
            ),
        },
        returns="two numbers, (carrier_rate, planet_rate)",
        special=[(1, 0.6, 1, 0), (1, 0.6, 0, 1), (1, 0.6, 2, 2)],
        parts=("carrier_rate", "planet_rate"),
    ),
    "7.5": Exercise(
        "cam_profile",
        spread([-6, 1, -1], [6, 3, 1]),
        lambda q, y, vc: (vc + 1j * y) * np.exp(-1j * q),
        {
            "That is the touching point as the ground sees it. Turn it into the cam's own axes.": (
                lambda q, y, vc: vc + 1j * y
            ),
            "The cam has turned forwards by q, so turn the point backwards.": (
                lambda q, y, vc: (vc + 1j * y) * np.exp(1j * q)
            ),
            "The touching point is not on the follower's axis. It is off to the side by the VC.": (
                lambda q, y, vc: 1j * y * np.exp(-1j * q)
            ),
            "The touching point is on the other side. It is at x = +vc, as the ground sees it.": (
                lambda q, y, vc: (-vc + 1j * y) * np.exp(-1j * q)
            ),
        },
        returns="one complex number",
    ),
}
