"""The checks of lesson 19."""

import numpy as np

from kinlib.arrays import Array
from kinlib.exercises.cases import DEGREES_IN, complex_numbers
from kinlib.exercises.checker import Exercise


def _bar_case(rng: np.random.Generator) -> tuple[Array, Array]:
    count = int(rng.integers(1, 5))
    return complex_numbers(rng, count), complex_numbers(rng, count)


def _engine_case(rng: np.random.Generator) -> tuple[float, ...]:
    low, high = [0.5, 2.6, -0.8, -3.1, -9], [1.5, 5, 0.8, 3.1, 9]
    return tuple(rng.uniform(low, high).round(2).tolist())


def _engine(a2: float, a3: float, b: float, theta2: float, push: float) -> Array:
    theta3 = np.arcsin((b - a2 * np.sin(theta2)) / a3)
    tension = push / np.cos(theta3)
    return tension * np.array([1, np.sin(theta3), a2 * np.sin(theta2 - theta3)])


def _balance_case(rng: np.random.Generator) -> tuple[Array, ...]:
    lengths, masses = rng.uniform(0.5, 4, (2, 3)).round(1)
    return lengths, masses, complex_numbers(rng, 3)


def _balance(lengths: Array, masses: Array, centres: Array, *, own: float = 1) -> Array:
    share = centres[1] / lengths[1]
    ends = masses[1] * np.array([1 - share, share]) * lengths[::2]
    return -own * (masses * centres)[::2] - ends


def _shaking_case(rng: np.random.Generator) -> tuple[Array, float]:
    return complex_numbers(rng, int(rng.integers(5, 13))), round(rng.uniform(1.5, 9), 1)


def _harmonic(shaking: Array, order: int) -> complex:
    return np.fft.fft(shaking)[order] / len(shaking)


EXERCISES = {
    "19.1": Exercise(
        "tension",
        _bar_case,
        lambda loads, moves: np.vdot(loads, moves).real,
        {
            "That is the push of an actuator in the bar. The tension is its opposite.": (
                lambda loads, moves: np.vdot(-loads, moves).real
            ),
            "The conjugate is missing from the dot product.": lambda w, moves: (w @ moves).real,
            "Work is the real part of the product.": lambda loads, moves: np.vdot(loads, moves),
        },
    ),
    "19.2": Exercise(
        "engine_forces",
        _engine_case,
        _engine,
        {
            "The rod is aslant, so it carries more than the push: divide by cos(theta3).": (
                lambda *case: _engine(*case) * case[4] / _engine(*case)[0]
            ),
            "That is the piston's force on the guide. Return the guide's on the piston.": (
                lambda *case: _engine(*case) * [1, -1, 1]
            ),
            "That is the rod's torque on the crank. The motor must give the opposite.": (
                lambda *case: _engine(*case) * [1, 1, -1]
            ),
            "Every sign is reversed. A push towards +x stretches the rod.": (
                lambda *case: -_engine(*case)
            ),
            DEGREES_IN: lambda *c: _engine(c[0], c[1], c[2], np.radians(c[3]), c[4]),
        },
        returns="three numbers: the tension, the guide's force and the torque",
    ),
    "19.4": Exercise(
        "balance",
        _balance_case,
        _balance,
        {
            "The crank's and the rocker's own masses must be balanced too.": (
                lambda *case: _balance(*case, own=0)
            ),
            "That is the unbalance. The counterweights must cancel it.": lambda *c: -_balance(*c),
            "The coupler's shares have changed places. A centre near A loads the crank.": (
                lambda *c: _balance(c[0], c[1], c[2] * [1, -1, 1] + c[0] * [0, 1, 0])
            ),
            "The coupler's centre is off the line AB, so its two shares are complex.": (
                lambda *c: _balance(c[0], c[1], c[2] - c[2].imag * [0, 1j, 0])
            ),
        },
        returns="two complex numbers, for the crank and the rocker",
    ),
    "19.5": Exercise(
        "best_weight",
        _shaking_case,
        lambda shaking, speed: -_harmonic(shaking, 1) / speed**2,
        {
            "That weight would double the part of the force that turns with the crank.": (
                lambda shaking, speed: _harmonic(shaking, 1) / speed**2
            ),
            "That is the part which turns against the crank. Check the exponent's sign.": (
                lambda shaking, speed: -_harmonic(shaking, -1) / speed**2
            ),
            "That is a force. Divide by the square of the speed to get a mass moment.": (
                lambda shaking, speed: -_harmonic(shaking, 1)
            ),
            "A weight's force grows as the square of the speed.": (
                lambda shaking, speed: -_harmonic(shaking, 1) / speed
            ),
        },
        returns="one complex number",
    ),
}
