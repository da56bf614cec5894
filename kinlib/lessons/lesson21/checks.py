"""The checks of lesson 21."""

import numpy as np

from kinlib.arrays import Array
from kinlib.exercises.cases import crank_rocker, cross, dyad
from kinlib.exercises.checker import Exercise


def _poses(rng: np.random.Generator, count: int) -> tuple[Array, Array]:
    d = (rng.uniform(-3, 3, (count, 2)) @ [1, 1j]).round(1)
    return d, np.exp(1j * (rng.uniform(-3, 3) + np.cumsum(rng.uniform(0.3, 0.9, count))).round(1))


def _three_case(rng: np.random.Generator) -> tuple[Array, Array, complex]:
    while True:
        (d, u), m = _poses(rng, 3), complex(*rng.uniform(0.5, 2, 2).round(1))
        if all(abs(cross(*np.diff(p))) > 1 for p in (d + u * m, d + m, d + m / u)):
            return d, u, m


def _centre(places: Array) -> complex:
    a, b = places[1:] - places[0]
    return places[0] + 1j * (abs(b) ** 2 * a - abs(a) ** 2 * b) / (2 * cross(a, b))


def _ratios(theta2: Array, theta4: Array) -> Array:
    matrix = np.column_stack([np.cos(theta4), -np.cos(theta2), np.ones(3)])
    return np.linalg.solve(matrix, np.cos(theta2 - theta4))


def _function_case(rng: np.random.Generator) -> tuple[float, Array, Array]:
    a1, a2, a3, a4 = crank_rocker(rng)
    theta2, mode = rng.uniform([0.2, 1.7, 3.6], [1, 2.8, 5.5]).round(2), int(rng.choice([-1, 1]))
    theta4 = [np.angle(dyad(a1 - a2 * np.exp(1j * q), a3, a4, mode)[1]) for q in theta2]
    return a1, theta2, np.array(theta4)


def _lengths(a1: float, theta2: Array, theta4: Array) -> Array:
    k1, k2, k3 = _ratios(theta2, theta4)
    a2, a4 = a1 / k1, a1 / k2
    return np.array([a2, np.sqrt(a1**2 + a2**2 + a4**2 - 2 * a2 * a4 * k3), a4])


def _order_case(rng: np.random.Generator) -> tuple[Array]:
    count = int(rng.integers(4, 8))
    angles = np.sort(rng.choice(20, count, replace=False)) * 0.3
    if rng.random() < 0.4:
        k = rng.integers(count - 1)
        angles[[k, k + 1]] = angles[[k + 1, k]]
    turned = rng.choice([-1, 1]) * angles + rng.uniform(0, 6)
    return (np.angle(np.exp(1j * turned)).round(2),)


def _laps(angles: Array) -> int:
    """How often a crank goes round, counter-clockwise, to visit these in order and return."""
    return round((np.diff(angles, append=angles[0]) % (2 * np.pi)).sum() / (2 * np.pi))


def _slider(d: Array, u: Array) -> complex:
    shift, turn = d[1:] - d[0], u[1:] - u[0]
    null = np.linalg.svd(np.column_stack([shift.real, shift.imag, turn.real, turn.imag]))[2][-1]
    return complex(null[2], -null[3]) / complex(null[0], -null[1])


def _slider_case(rng: np.random.Generator) -> tuple[Array, Array]:
    while not 0.3 < abs(_slider(*(case := _poses(rng, 4)))) < 20:
        pass
    return case


EXERCISES = {
    "21.1": Exercise(
        "fixed_pivot",
        _three_case,
        lambda d, u, m: _centre(d + u * m),
        {
            "The moving pivot turns with the body: its places are d + u m.": (
                lambda d, u, m: _centre(d + m)
            ),
            "The body is turned the wrong way. Multiply by u, and not by its conjugate.": (
                lambda d, u, m: _centre(d + m / u)
            ),
            "That is the centroid. The pivot must be equally far from the three places.": (
                lambda d, u, m: np.mean(d + u * m)
            ),
            "A factor of 2 is missing from the equations of the bisectors.": (
                lambda d, u, m: 2 * _centre(d + u * m)
            ),
        },
        returns="one complex number",
    ),
    "21.2": Exercise(
        "function_generator",
        _function_case,
        _lengths,
        {
            "Those are Freudenstein's three ratios. Turn them into lengths.": (
                lambda *case: _ratios(*case[1:])
            ),
            "The crank and the rocker have changed places. K1 is a1 / a2.": (
                lambda *case: _lengths(*case)[::-1]
            ),
            "Those lengths suit a ground of length 1. Scale them to a1.": (
                lambda *case: _lengths(1, *case[1:])
            ),
            "That is the square of the coupler's length.": lambda *c: _lengths(*c) ** [1, 2, 1],
        },
        returns="three lengths: a2, a3 and a4",
    ),
    "21.4": Exercise(
        "in_order",
        _order_case,
        lambda angles: _laps(angles) in (1, len(angles) - 1),
        {
            "The crank may also turn clockwise.": lambda angles: _laps(angles) == 1,
            "The angles jump by a whole turn at pi, and the crank does not notice.": (
                lambda angles: abs(np.sign(np.diff(angles)).sum()) == len(angles) - 1
            ),
            "The answers are the wrong way round: True means that there is no defect.": (
                lambda angles: _laps(angles) not in (1, len(angles) - 1)
            ),
        },
        returns="True or False",
        cases=60,
    ),
    "21.5": Exercise(
        "slider_point",
        _slider_case,
        _slider,
        {
            "That is the point's place in the first pose. Return it in the body's axes.": (
                lambda d, u: d[0] + u[0] * _slider(d, u)
            ),
            "That is the mirror image of the point. Check your conjugates.": (
                lambda d, u: np.conj(_slider(d, u))
            ),
            "The sign is wrong. The point's places are d + u m.": lambda d, u: -_slider(d, u),
        },
        returns="one complex number",
    ),
}
