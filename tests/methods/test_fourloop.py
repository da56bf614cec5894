"""The loops against distances between pins, and H against loops with a known solution."""

import numpy as np
import pytest
from scipy.spatial.transform import Rotation

import kinlib as kl
from kinlib.methods import fourloop
from tests.helpers import calls


def misfit(with_psi, gamma, beta, theta):
    """The polynomial's value at two angles, less its factors 1 + t²."""
    here, there = (np.array([t * t, t, 1]) / (1 + t * t) for t in np.tan(theta / 2))
    return here @ fourloop.half_angle(fourloop.closure(with_psi, gamma, beta)) @ there


@pytest.mark.parametrize("seed", range(3))
def test_a_loop_is_its_bars_squared_chord_less_what_that_should_be(seed):
    rng = np.random.default_rng(seed)
    (r0, r1, r2, r3), (gamma, beta, *theta) = rng.uniform(0.2, 2, 4), rng.uniform(-3, 3, 4)
    psi, angles = gamma + theta[0] + beta, (gamma, beta, np.array(theta))

    gap = r2 * np.exp(1j * psi) - (r0 - r1 * np.exp(1j * theta[1]))
    flat = misfit(fourloop.planar_loop(r0, r1, r2, r3), *angles)
    assert flat == pytest.approx(abs(gap) ** 2 - r3**2)

    p2 = Rotation.from_euler("ZY", [psi, r2]).apply([0, 0, 1])
    p1 = Rotation.from_euler("YZY", [r0, np.pi + theta[1], r1]).apply([0, 0, 1])
    curved = misfit(fourloop.spherical_loop(r0, r1, r2, r3), *angles)
    assert curved == pytest.approx(2 * (np.cos(r3) - p2 @ p1))


def test_h_takes_the_powers_of_t2_to_zero_at_a_solution():
    rng = np.random.default_rng(0)
    d, t = rng.normal(size=(4, 3, 3)), rng.normal(size=4)
    powers = np.vander(t, 3)
    d[:, 2, 2] -= [powers[i] @ d[i] @ powers[(i + 1) % 4] for i in range(4)]
    h = np.polyval(fourloop.pencil(*fourloop.quartics(d)), t[3])
    assert np.abs(h @ np.vander(t, 8)[1]).max() < 1e-12 * np.abs(h).max()
    assert np.linalg.matrix_rank(h, rtol=1e-11) == 7


@pytest.mark.parametrize("kind", ["planar", "spherical"])
@pytest.mark.slow
def test_both_routes_run_them(kind):
    structure = kl.catalog.four_loop_record(kind).replace()
    steps = {
        f"fourloop.{n}" for n in (f"{kind}_loop", "closure", "half_angle", "quartics", "pencil")
    }
    assert steps <= calls(lambda: kl.fourloop.assemblies(structure))
    assert steps <= calls(lambda: kl.fourloop.Elimination(structure, digits=8).polynomial)
