"""Seeded random mechanisms against finite differences and against themselves."""

import numpy as np
import pytest
from hypothesis import given, settings, strategies as st
from numpy.testing import assert_allclose

import kinlib as kl
from tests.helpers import assert_assembled, quiet_move, random_mechanism

seeds = st.integers(0, 10**6)
quick = settings(max_examples=40, deadline=None, derandomize=True, database=None)


def quantities(motion):
    mechanism = motion.mechanism
    outputs = [motion.output(name) for name in [*mechanism.links, *mechanism.sliders]]
    return outputs + [motion.point(name) for name in mechanism.points]


@pytest.mark.slow
@quick
@given(seeds)
def test_coefficients_match_finite_differences(seed):
    mechanism = random_mechanism(seed)
    f = mechanism.mobility
    centre = mechanism.drawn + np.random.default_rng(seed).uniform(-0.2, 0.2, f)
    if not quiet_move(mechanism, [centre]).reachable[0]:
        centre = mechanism.drawn
    middle = kl.move(mechanism, [centre])
    h = 1e-3 / max(1, *(np.abs(q.acj).max() ** 0.5 for q in quantities(middle))) ** 1.5
    stencil = [centre + k * h * step for step in np.eye(f) for k in (-2, -1, 1, 2)]
    weights = np.array([1, -8, 8, -1]) / (12 * h)
    around = kl.move(mechanism, stencil, start=middle)
    for exact, near in zip(quantities(middle), quantities(around), strict=True):
        vcv, acj = near.value.reshape(f, 4) @ weights, weights @ near.vcv.reshape(f, 4, f)
        assert_allclose(exact.vcv[0], vcv, rtol=0, atol=1e-6 * (1 + np.abs(vcv).max()))
        assert_allclose(exact.acj[0], acj, rtol=0, atol=1e-6 * (1 + np.abs(acj).max()))


@pytest.mark.slow
@quick
@given(seeds)
def test_the_step_size_does_not_matter(seed):
    mechanism = random_mechanism(seed)
    sweep = np.random.default_rng(seed).uniform(-4, 4, mechanism.mobility)
    path = mechanism.drawn + np.linspace(0, 1, 301)[:, None] * sweep
    fine, coarse = quiet_move(mechanism, path), quiet_move(mechanism, path[::50])
    assert_assembled(fine)
    assert (np.diff(fine.reachable.astype(int)) <= 0).all()
    assert (fine.reachable[::50] == coarse.reachable).all()
    for a, b in zip(quantities(fine), quantities(coarse), strict=True):
        assert_allclose(a.value[::50], b.value, rtol=1e-8, atol=1e-8)


@pytest.mark.slow
@settings(quick, max_examples=15)
@given(seeds)
def test_a_path_is_its_rows_taken_one_at_a_time(seed):
    mechanism = random_mechanism(seed)
    path = mechanism.drawn + np.random.default_rng(seed).normal(0, 0.7, (6, mechanism.mobility))
    whole, last = quiet_move(mechanism, path), None
    for row, pose in zip(path, whole, strict=True):
        single = quiet_move(mechanism, [row], start=last)
        last = single if single.reachable[0] else last
        for a, b in zip(quantities(single), quantities(pose), strict=True):
            assert_allclose(a.value, b.value, rtol=1e-8, atol=1e-8)


@quick
@given(seeds)
@pytest.mark.slow
def test_every_assembly_closes_and_the_drawn_one_is_first(seed):
    mechanism = random_mechanism(seed, triads=False, dyads=(dyads := []))
    found = kl.assemblies(mechanism)
    assert_assembled(found)
    for name in mechanism.points:
        assert abs(found.point(name).value[0] - mechanism.where(name)) < 1e-8
    assert found.solution_count == 2 ** sum(kinds.count("P") < 2 for kinds in dyads)


@pytest.mark.slow
@quick
@given(st.lists(st.floats(0.5, 5), min_size=4, max_size=4))
def test_four_bar_limits_follow_the_cosine_rule(lengths):
    ground, crank, coupler, rocker = lengths
    reaches = np.array([coupler - rocker, coupler + rocker])
    near, far = (ground**2 + crank**2 - reaches**2) / (2 * ground * crank)
    if 2 * max(lengths) > sum(lengths) - 1e-3 or 1e-14 < min(abs(near - 1), abs(far + 1)) < 1e-9:
        return
    low, high = np.arccos(np.clip([near, far], -1, 1))
    wanted = {
        (True, True): (low, high),
        (True, False): (low, 2 * np.pi - low),
        (False, True): (-high, high),
        (False, False): (-np.inf, np.inf),
    }[near < 1 - 1e-12, far > -1 + 1e-12]
    assert_allclose(kl.limits(kl.catalog.four_bar(*lengths)), wanted, rtol=0, atol=1e-9)
