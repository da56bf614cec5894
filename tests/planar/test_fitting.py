import numpy as np
import pytest
from numpy.testing import assert_allclose

import kinlib as kl
from tests.planar.test_design import SIDES, named


@named("fit")
def test_fits_against_the_reference(each):
    start = kl.Mechanism.from_dict(each["mechanism"])
    inputs, targets = start.drawn + each["changes"], np.array(each["targets"]) @ [1, 1j]
    found = kl.fit(start, each["lengths"], each["point"], inputs, each["targets"])
    assert_allclose([found.distance(*p) for p in each["lengths"]], each["fitted"], atol=1e-5)
    assert_allclose(found.drawn, start.drawn)
    misses = kl.move(found, inputs).point(each["point"]).value - targets
    assert_allclose(np.sqrt(np.mean(np.abs(misses) ** 2)), each["rms"], atol=1e-7)


@pytest.mark.slow
def test_a_fit_with_free_timing_and_frame_finds_the_curve():
    true, angles = kl.catalog.four_bar(4, 1.4, 3.6, 3.1, tracer=(2, 1.2)), np.arange(14) * 0.44
    wobble = 0.08 * np.sin(3 * angles)
    targets = kl.move(true, angles + wobble).point("P").value * np.exp(0.2j) + 0.3
    start = kl.catalog.four_bar(tracer=(2, 1))
    found = kl.fit(start, SIDES, "P", angles, targets, free_timing=True, free_frame=True)
    assert_allclose([found.distance(*p) for p in SIDES], [true.distance(*p) for p in SIDES], 1e-5)
    assert_allclose(found.where("O"), 0.3, atol=1e-5)


@pytest.mark.slow
def test_a_fit_that_runs_into_a_limit_says_so_and_still_turns():
    angles = np.linspace(0, 2 * np.pi, 8, endpoint=False)
    with pytest.warns(kl.KinlibWarning, match="input limit.*'coupler' and 'rocker'"):
        found = kl.fit(kl.catalog.four_bar(), [("O", "A")], "A", angles, 3 * np.exp(1j * angles))
    assert 2.4 < found.distance("O", "A") < 2.5 + 1e-6
    assert kl.move(found, angles).reachable.all()


def test_a_length_that_has_no_effect_on_the_point_is_left_alone():
    start, angles = kl.catalog.four_bar(tracer=(2, 1)), np.arange(6.0)
    found = kl.fit(start, SIDES, "A", angles, 1.3 * np.exp(1j * angles) + 0.05 * np.cos(2 * angles))
    assert found.distance("O", "A") == pytest.approx(1.3, abs=0.01)
    assert_allclose(*([m.distance(*p) for p in SIDES[1:]] for m in (found, start)), atol=1e-4)


def test_a_fit_refuses_a_start_that_cannot_reach_and_targets_that_do_not_match():
    rocker = kl.catalog.four_bar(4, 3, 2.5, 2.5)
    with pytest.raises(kl.KinlibError, match="cannot reach every row.*input limit"):
        kl.fit(rocker, SIDES[:2], "B", [1, 3], [1j, 2j])
    with pytest.raises(kl.KinlibError, match="2 rows of inputs and 1 targets"):
        kl.fit(rocker, SIDES[:2], "B", [1, 0.5], [1j])
