"""The checks of lesson 22."""

from typing import Any

import numpy as np

from kinlib.arrays import Array
from kinlib.exercises.cases import DEGREES_OUT
from kinlib.exercises.exercise import Exercise
from kinlib.lessons.lesson22.geometry import arm_angle, leg_rows, three_spheres
from kinlib.spatial.screws import rotation


def _platform(rng: np.random.Generator) -> tuple[Array, Array, Array, Array]:
    """Six legs of any shape and size, in a pose that is far from singular."""
    while True:
        a, b = rng.uniform(-1, 1, (2, 6, 3)) * [[[2, 2, 0.3]], [[1, 1, 0.3]]]
        p, turn = (
            rng.uniform([-1, -1, 1], [1, 1, 3]),
            rotation(rng.normal(size=3), rng.uniform(0, 2)),
        )
        if np.linalg.cond(leg_rows(a, b, p, turn)) < 40:
            size = rng.choice([0.1, 1, 100])
            return size * a.round(2), size * b.round(2), size * p.round(2), turn


def _loaded(rng: np.random.Generator) -> tuple[Array, ...]:
    return *_platform(rng), *rng.uniform(-9, 9, (2, 3)).round(1)


def _forces(rows: Array, *load: Array) -> Array:
    return -np.linalg.solve(rows.T, np.concatenate(load))


def _lengths(a: Array, tops: Array) -> Array:
    return np.linalg.norm(tops - a, axis=1)


def _arm(rng: np.random.Generator) -> tuple[Array, float, float]:
    """A wrist on any side of the motor. About one in five cannot be reached."""
    arm, rod = rng.uniform([1, 1.5], [3, 6]).round(1).tolist()
    reachable = rng.uniform() < 0.8
    while True:
        wrist = (rng.uniform(-1, 1, 3) * [arm + rod, 0.8 * rod, arm + rod]).round(2)
        angles = [arm_angle(wrist, arm, rod + more) for more in (-0.05, 0.05)]
        if abs(wrist[1]) > 0.1 and (np.isfinite(angles) == reachable).all():
            return wrist, arm, rod


def _spheres(rng: np.random.Generator) -> tuple[Array, float]:
    while True:
        centres, radius = rng.uniform(-2, 2, (3, 3)).round(1), round(rng.uniform(2, 6), 1)
        normal = np.cross(*(centres[1:] - centres[0]))
        sides = np.linalg.norm(centres - np.roll(centres, 1, axis=0), axis=1)
        if abs(normal[2]) > 1 and sides.prod() / (2 * np.linalg.norm(normal)) < 0.9 * radius:
            return centres, radius


def _one_way(sense: int) -> Any:
    """The point on one side of the centres' plane, whichever way up its normal is."""
    return lambda c, r: three_spheres(c, r)[int(sense * np.cross(*(c[1:] - c[0]))[2] > 0)]


EXERCISES = {
    "22.1": Exercise(
        "leg_lengths",
        _platform,
        lambda a, b, p, turn: _lengths(a, p + b @ turn.T),
        {
            "The points are rows, so b @ R turns them backwards. Use b @ R.T.": (
                lambda a, b, p, turn: _lengths(a, p + b @ turn)
            ),
            "The platform turns about P. Turn b first, and then add p.": (
                lambda a, b, p, turn: _lengths(a, (p + b) @ turn.T)
            ),
            "The platform's joints turn with it. Apply R to b.": (
                lambda a, b, p, turn: _lengths(a, p + b)
            ),
            "Those are the squares of the lengths.": (
                lambda a, b, p, turn: _lengths(a, p + b @ turn.T) ** 2
            ),
            "That is one norm of the whole array. Take each row's, with axis=1.": (
                lambda a, b, p, turn: np.linalg.norm(p + b @ turn.T - a)
            ),
        },
        returns="six lengths",
    ),
    "22.2": Exercise(
        "arm_angle",
        _arm,
        arm_angle,
        {
            "That is the other working mode. Subtract the arccos.": (
                lambda wrist, arm, rod: arm_angle(wrist, arm, rod, -1)
            ),
            "The wrist's y is missing. It uses up part of the rod's length.": (
                lambda wrist, arm, rod: arm_angle(wrist * [1, 0, 1], arm, rod)
            ),
            "The angle is measured downwards, so the wrist's direction is arctan2(-z, x).": (
                lambda wrist, arm, rod: arm_angle(wrist * [1, 1, -1], arm, rod)
            ),
            "arctan cannot tell a wrist inside the motor from one outside. Use arctan2.": (
                lambda wrist, arm, rod: arm_angle(wrist, arm, rod) + np.pi * (wrist[0] < 0)
            ),
            DEGREES_OUT: lambda wrist, arm, rod: np.degrees(arm_angle(wrist, arm, rod)),
        },
        returns="one angle, or NaN",
        is_angle=True,
        cases=40,
    ),
    "22.4": Exercise(
        "leg_forces",
        _loaded,
        lambda a, b, p, turn, force, moment: _forces(leg_rows(a, b, p, turn), moment, force),
        {
            "Those forces equal the load. The legs must balance it.": (
                lambda a, b, p, turn, f, m: -_forces(leg_rows(a, b, p, turn), m, f)
            ),
            "The first three columns are angular, so the moment comes first.": (
                lambda a, b, p, turn, f, m: _forces(leg_rows(a, b, p, turn), f, m)
            ),
            "Each leg is a row of the matrix. To add up the legs' wrenches, transpose it.": (
                lambda a, b, p, turn, f, m: _forces(leg_rows(a, b, p, turn).T, m, f)
            ),
            "The moments are about P, and not about the origin. A leg's arm is R b.": (
                lambda a, b, p, turn, f, m: _forces(leg_rows(a, b + p @ turn, 0 * p, turn), m, f)
            ),
            "A leg's direction must be a unit vector. Divide it by the leg's length.": (
                lambda a, b, p, turn, f, m: (
                    _forces(leg_rows(a, b, p, turn), m, f) / _lengths(a, p + b @ turn.T)
                )
            ),
        },
        returns="six forces",
    ),
    "22.5": Exercise(
        "lower_point",
        _spheres,
        lambda centres, radius: three_spheres(centres, radius)[0],
        {
            "That is the upper point.": lambda centres, radius: three_spheres(centres, radius)[1],
            "The cross product may point up or down. Test its sign before you add it.": _one_way(1),
            "The cross product may point up or down. Test its sign before you subtract it.": (
                _one_way(-1)
            ),
            "That is the centre of the circle through the three. Go on along the normal.": (
                lambda centres, radius: three_spheres(centres, radius).mean(axis=0)
            ),
        },
        returns="three coordinates",
    ),
}
