import numpy as np
import pytest
from numpy.testing import assert_allclose

import kinlib as kl
from tests.helpers import reference

ANGLES = np.array([0.2, 0.9, 1.5, 2.4, 3.0])


def poses(d, angles):
    return np.column_stack([np.real(d), np.imag(d), angles])


@pytest.mark.parametrize("each", reference("design")["guiding_dyads"], ids=lambda e: e["name"])
@pytest.mark.parametrize("unit", [1, 1e-3, 1e4])
def test_the_reference_cases(each, unit):
    found = kl.guiding_dyads(np.multiply(each["poses"], [unit, unit, 1])) / unit
    assert found.shape == (len(each["dyads"]), 4)
    for dyad in each["dyads"]:
        assert np.abs(found - dyad).max(axis=1).min() < 1e-6 * (1 + np.abs(dyad).max())


def test_a_four_bars_own_dyads_are_found_and_every_dyad_keeps_its_length():
    rng = np.random.default_rng(0)
    for _ in range(40):
        ground, crank, coupler, rocker = rng.uniform([3.5, 0.8, 3, 3], [4.5, 1.4, 4, 4])
        motion = kl.move(kl.catalog.four_bar(ground, crank, coupler, rocker), rng.uniform(0, 6, 5))
        d, angle = motion.point("A").value, motion.angle("coupler").value
        found = kl.guiding_dyads(poses(d, angle))
        assert len(found) in (2, 4)
        for dyad in ([0, 0, 0, 0], [ground, 0, coupler, 0]):
            assert np.abs(found - dyad).max(axis=1).min() < 1e-6
        for g, m in found.reshape(-1, 2, 2) @ [1, 1j]:
            lengths = np.abs(d + np.exp(1j * angle) * m - g)
            assert_allclose(lengths, lengths[0], rtol=1e-8)


@pytest.mark.parametrize(
    ("given", "message"),
    [
        (poses(ANGLES + 1j * ANGLES**2, ANGLES)[[0, 1, 2, 3, 1]], "poses 1 and 4 are the same"),
        (poses(np.exp(1j * ANGLES), 0 * ANGLES), "never turns"),
        (poses(2 + 3 * np.exp(1j * ANGLES), ANGLES), "turn about one point"),
        (poses(2 * np.cos(ANGLES), np.pi - ANGLES), "trammel"),
        (np.zeros((4, 3)), "five rows"),
    ],
)
def test_refusals(given, message):
    with pytest.raises(kl.KinlibError, match=message):
        kl.guiding_dyads(given)


@pytest.mark.parametrize(
    ("given", "count"),
    [
        ([[0, 1, 0], [2, 0, 0], [0, 0, 270], [2, 1, 270], [0, 0, 0]], 1),
        ([[-2, 0, 0], [0, -1, 90], [-1, -2, 0], [0, 1, 270], [2, -2, 90]], 3),
        ([[-2, 1, 90], [1, 2, 90], [1, -1, 90], [-1, -2, 0], [-2, 1, 0]], 2),
        ([[1, 0, 0], [2, -1, 90], [0, 1, 90], [-2, 2, 0], [2, 0, 90]], 0),
    ],
)
def test_a_double_root_is_listed_once_and_two_angles_add_no_false_dyad(given, count):
    given = np.multiply(given, [1, 1, np.pi / 180])
    found = kl.guiding_dyads(given)
    assert len(found) == count
    for g, m in found.reshape(-1, 2, 2) @ [1, 1j]:
        lengths = np.abs(given[:, :2] @ [1, 1j] + np.exp(1j * given[:, 2]) * m - g)
        assert_allclose(lengths, lengths[0], rtol=1e-9)


def test_degrees_get_a_hint():
    with pytest.warns(kl.KinlibWarning, match="degrees"):
        kl.guiding_dyads(poses(ANGLES + 1j * ANGLES**2, [0, 10, 25, 40, 70]))
