"""Singular curves of two-input linkages, against the five-bar's geometry."""

import numpy as np
import pytest
from numpy.testing import assert_allclose

import kinlib as kl
from kinlib import catalog
from tests.helpers import assert_assembled, disguise


def circuits(*lengths):
    """How many closed curves of poses a four-bar has: none, two if Grashof, or else one."""
    if 2 * max(lengths) > sum(lengths):
        return 0
    return 2 if 2 * (max(lengths) + min(lengths)) < sum(lengths) else 1


def span(poses):
    return np.abs(poses.point("A4").value - poses.point("A2").value)


@pytest.mark.slow
@pytest.mark.parametrize("factor", [1, 1e4 * np.exp(1j)])
def test_the_papers_three_curves_of_input_limits(factor):
    mechanism = kl.Mechanism.from_dict(disguise(catalog.five_bar().to_dict(), factor))
    curves = kl.limit_curves(mechanism)
    assert [(c.closed, c.links) for c in curves] == [(True, ("link3", "link4"))] * 3
    for curve, length in zip(curves, [2.88, 0.02, 0.02], strict=True):
        assert_assembled(curve.poses)
        assert_allclose(span(curve.poses), length * abs(factor), rtol=1e-9)
        # An input is extreme where the other input's link is in line with links 3 and 4.
        for j, other in enumerate(["link5", "link2"]):
            ends = curve.extremes[j]
            assert len(ends) == 2
            assert_allclose(
                np.sin(ends.angle(other).value - ends.angle("link3").value), 0, atol=1e-8
            )
            assert ends.inputs[0, j] <= curve.poses.inputs[:, j].min() + 1e-12
            assert ends.inputs[1, j] >= curve.poses.inputs[:, j].max() - 1e-12


def test_erratum_the_inputs_can_move_together_along_a_limit():
    poses = kl.limit_curves(catalog.five_bar())[0].poses
    (theta2, theta5), theta4 = poses.inputs.T, poses.angle("link4").value
    normal = np.stack([np.sin(theta2 - theta4), -1.29 * np.sin(theta5 - theta4)], axis=1)
    steps = np.diff(poses.inputs, axis=0)
    lengths = np.linalg.norm(steps, axis=1)
    assert np.median(lengths) > 0.05
    assert np.abs(((normal[1:] + normal[:-1]) / 2 * steps).sum(axis=1) / lengths).max() < 5e-3


@pytest.mark.slow
@pytest.mark.parametrize("seed", range(10))
def test_random_five_bars_have_the_curves_that_grashof_predicts(seed):
    rng = np.random.default_rng(seed)
    while 2 * max(lengths := np.exp(rng.uniform(-1, 1, 5))) >= sum(lengths):
        pass
    a1, a2, a3, a4, a5 = lengths
    five_bar = catalog.five_bar(*lengths)
    wanted = sum(circuits(a1, a2, a5, abs(a3 + sign * a4)) for sign in (1, -1))
    assert [curve.closed for curve in kl.limit_curves(five_bar)] == [True] * wanted
    wanted = sum(circuits(a1, a2, a3, abs(a4 + sign * a5)) for sign in (1, -1))
    assert [curve.closed for curve in kl.null_curves(five_bar, "link3", 1)] == [True] * wanted


@pytest.mark.slow
@pytest.mark.parametrize(
    "lengths",
    [
        (1, 1, 1.5, 1.55, 1.98),
        (0.8, 0.5, 1.8, 1.85, 1.28),
        (2, 1, 1.2, 1.3, 1.50001),
        (2, 1, 1.2, 1.3, 1.49999),
    ],
)
def test_curves_that_turn_sharply_or_nearly_touch(lengths):
    a1, a2, a3, a4, a5 = lengths
    wanted = sum(circuits(a1, a2, a5, abs(a3 + sign * a4)) for sign in (1, -1))
    assert [curve.closed for curve in kl.limit_curves(catalog.five_bar(*lengths))] == [
        True
    ] * wanted


def test_a_condition_that_holds_on_a_whole_assembly_is_reported():
    parallelogram = kl.Mechanism(
        {"O": (0, 0), "A": (0, 1), "B": (2, 1), "C": (2, 0)},
        {"ground": ["O"], "p": ["O", "A"], "q": ["O", "C"], "ab": ["A", "B"], "cb": ["C", "B"]},
        ["p", "q"],
    )
    with pytest.warns(kl.KinlibWarning, match="in every pose"):
        curves = kl.null_curves(parallelogram, "ab", 0)
    assert [curve.closed for curve in curves] == [True, True]  # those of the other assembly


@pytest.mark.slow
@pytest.mark.parametrize(
    ("link", "entry", "parallel"),
    [("link3", 0, "24"), ("link3", 1, "45"), ("link4", 0, "23"), ("link4", 1, "35")],
)
def test_an_entry_vanishes_where_two_links_are_parallel(link, entry, parallel):
    curves = kl.null_curves(catalog.five_bar(), link, entry)
    cosines = set()
    for curve in curves:
        first, second = (curve.poses.angle(f"link{k}").value for k in parallel)
        assert_allclose(np.sin(first - second), 0, atol=1e-9)
        cosines |= set(np.cos(first - second).round())
    assert cosines == {1, -1}


SEVEN_BAR = catalog.five_bar().to_dict()
SEVEN_BAR["points"] |= {"B": (2.2, 2.6), "Q": (3, 1)}
SEVEN_BAR["links"] |= {"ground": ["A1", "A5", "Q"], "rod": ["A3", "B"], "lever": ["Q", "B"]}


@pytest.mark.slow
def test_each_dyad_of_a_chain_has_its_own_curves():
    mechanism = kl.Mechanism.from_dict(SEVEN_BAR)
    curves = kl.limit_curves(mechanism)
    assert {curve.links for curve in curves} == set(mechanism.groups)
    for curve in curves:
        first, second = (curve.poses.angle(link).value for link in curve.links)
        assert curve.closed
        assert_allclose(np.sin(first - second), 0, atol=1e-7)
    curves = kl.null_curves(mechanism, "link3", 1)
    assert curves
    for curve in curves:
        assert_allclose(
            np.sin(curve.poses.angle("link4").value - curve.poses.inputs[:, 1]), 0, atol=1e-7
        )


@pytest.mark.slow
def test_two_sliding_inputs_give_open_curves():
    rail = {"direction": (1, 0)}
    glide = kl.Mechanism(
        {"A": (0, 0), "B": (2, 0), "P": (1.2, 1.5)},
        {"ground": [], "a": ["A"], "b": ["B"], "left": ["A", "P"], "right": ["B", "P"]},
        ["S", "T"],
        sliders={n: rail | {"links": ["ground", p.lower()], "at": p} for n, p in ("SA", "TB")},
    )
    curves = kl.limit_curves(glide)
    gaps = sorted(2 + np.diff(curve.poses.inputs)[0, 0] for curve in curves)
    left, right = np.hypot(1.2, 1.5), np.hypot(0.8, 1.5)
    assert_allclose(gaps, [-left - right, right - left, left - right, left + right])
    assert not any(curve.closed or len(curve.extremes[0]) for curve in curves)


def test_an_open_chain_has_no_limits_and_refusals_are_clear():
    arm = kl.Mechanism(
        {"O": (0, 0), "E": (1, 0), "T": (1, 1)},
        {"ground": ["O"], "upper": ["O", "E"], "fore": ["E", "T"]},
        ["upper", "fore"],
    )
    assert kl.limit_curves(arm) == kl.null_curves(arm, "upper", 0) == []
    for ask, message in [
        (lambda: kl.null_curves(arm, "upper", 1), "does not depend"),
        (lambda: kl.null_curves(arm, "upper", 2), "0 or 1"),
        (lambda: kl.limit_curves(catalog.four_bar()), "2 inputs"),
    ]:
        with pytest.raises(kl.KinlibError, match=message):
            ask()
