from itertools import islice

import numpy as np
import pytest
from numpy.testing import assert_allclose

from kinlib.solver.curves import STEP, Pace, Station, follow_curve

PACE = Pace(grow=2, shrink=3, shortest=1e-7)


@pytest.mark.parametrize("radius", [0.01, 10])
def test_steps_fit_the_curvature_of_a_circle(radius):
    def correct(here, guess, step):
        u = guess / np.linalg.norm(guess)
        return Station(radius * u, np.array([-u[1], u[0]]), None)

    walk = follow_curve(correct(None, np.array([1.0, 0]), 0), correct, PACE)
    z = np.array([station.x for station, _ in islice(walk, 200)]) @ [1, 1j]
    assert_allclose(abs(z), radius)
    turns = np.angle(z[1:] / z[:-1])
    assert (turns > 0).all() and turns.max() < np.arccos(0.99)
    assert min(0.14 * radius, STEP) / 4 < np.median(turns) * radius <= STEP


def test_it_creeps_up_to_the_end_of_a_curve_and_stops():
    def correct(here, guess, step):
        return Station(guess, here.heading, None) if guess[0] < 1 else None

    *_, (last, _) = follow_curve(Station(np.zeros(1), np.ones(1), None), correct, PACE)
    assert 1 - 1e-6 < last.x[0] < 1
