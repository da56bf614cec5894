"""The motions that are timed. It runs on release 8a66335 too, which `hard` starts it in."""

import pickle
import sys
import time
import warnings

import numpy as np

import kinlib as kl

RATE, ACCELERATION = 10.0, 3.0
HARD = {
    "Parallelogram": lambda: kl.catalog.four_bar(4, 1.5, 4, 1.5, angle=1),
    "Four-bar that meets its limit": lambda: kl.catalog.four_bar(4, 3, 2.5, 2.5, angle=0.3),
    "Cam with a flat face": lambda: kl.catalog.disc_cam(),
    "Cam with a roller": lambda: kl.catalog.disc_cam(roller=0.3),
}


def one_turn(mechanism, poses):
    return mechanism.drawn[0] + 2 * np.pi * np.arange(1, poses + 1) / poses


def by_kinlib(mechanism, path):
    motion = kl.move(mechanism, path)
    points = {name: motion.point(name) for name in mechanism.points}
    return {
        name: (point.value, point.velocity(RATE), point.acceleration(RATE, ACCELERATION))
        for name, point in points.items()
    }


if __name__ == "__main__":  # for each request, the seconds that a turn takes, and its results
    warnings.simplefilter("ignore", kl.KinlibWarning)
    mechanisms = {name: make() for name, make in HARD.items()}
    for line in sys.stdin:
        poses, name = line.strip().split(maxsplit=1)
        path = one_turn(mechanisms[name], int(poses))
        found, start = by_kinlib(mechanisms[name], path), time.perf_counter()
        by_kinlib(mechanisms[name], path)
        pickle.dump((time.perf_counter() - start, found), sys.stdout.buffer)
        sys.stdout.flush()
