import numpy as np
from numpy.testing import assert_allclose

import kinlib as kl
from kinlib.methods.dynamics import three_terms, torques
from tests.helpers import calls


def test_a_mass_on_a_telescope_obeys_the_polar_equations():
    theta, r, m, g = 0.7, 1.5, 2.0, 9.81
    u, qd, qdd = np.exp(1j * theta), np.array([3.0, -0.4]), np.array([0.5, 1.2])
    centre = kl.Quantity(r * u, u * np.array([1j * r, 1]), u * np.array([[-r, 1j], [1j, 0]]))
    angle = kl.Quantity(theta, np.array([1.0, 0]), np.zeros((2, 2)))
    turning = (m * r**2 + 0.3) * qdd[0] + 2 * m * r * qd[0] * qd[1] + m * g * r * np.cos(theta)
    pushing = m * (qdd[1] - r * qd[0] ** 2 + g * np.sin(theta))
    terms = three_terms([(m, 0.3, centre, angle)], -1j * g)
    assert_allclose(torques(*terms, qd, qdd), [turning, pushing])


def test_the_analysis_runs_these_functions():
    robot = kl.catalog.drawing_robot()
    entered = calls(lambda: kl.dynamics(kl.move(robot, [robot.drawn])).torques([1, 2], [0, 0]))
    assert {"dynamics.three_terms", "dynamics.torques", "dynamics.velocity_terms"} <= entered
