"""Stationary points, against the five-bar's closed form and the Morse count."""

import itertools

import numpy as np
import pytest
from numpy.testing import assert_allclose

import kinlib as kl
from kinlib import catalog
from tests.helpers import case, disguise, reference


@pytest.mark.parametrize(("factor", "seed"), [(1, None), (1e5 * np.exp(2j), 1), (1e-5j, 2)])
@pytest.mark.parametrize("k", "34")
def test_erratum_the_papers_stationary_points_are_all_saddles(k, factor, seed):
    plain = catalog.five_bar()
    data = disguise(plain.to_dict(), factor, 0, seed)
    data["links"] = {name: plain.links[name] for name in data["links"]}
    found = kl.stationary_points(kl.Mechanism.from_dict(data), f"link{k}")
    assert [point.kind for point in found] == ["saddle"] * 6
    assert found.scope == "every assembly" and found.isolated
    for wanted in reference("five_bar")[f"theta{k}_stationary_points"]:
        inputs = np.array([wanted["theta2"], wanted["theta5"]], dtype=float) + np.angle(factor)
        (point,) = (p for p in found if np.abs(np.exp(1j * (p.inputs - inputs)) - 1).max() < 1e-9)
        hessian = np.array(wanted["hessian"], dtype=float)
        assert_allclose(point.eigenvalues, np.array(wanted["eigenvalues"], dtype=float), atol=1e-9)
        assert_allclose(
            hessian @ point.eigenvectors, point.eigenvectors * point.eigenvalues, atol=1e-9
        )


def closed_form(a1, a2, a3, a4, a5):
    """Link 3's stationary points: the inputs of each, and whether it is a saddle."""
    for s2, s5, side in itertools.product((1, -1), repeat=3):
        length = a4 + s5 * a5 - s2 * a2
        if abs(a1 - a3) < abs(length) < a1 + a3:
            u4 = np.exp(1j * side * np.arccos((a3**2 - a1**2 - length**2) / (2 * a1 * length)))
            yield np.array([s2, s5]) * u4, s2 * s5 * length > 0


def euler_characteristic(lengths):
    """Of a pentagon's surface of poses, from its short subsets that hold the longest side."""
    *others, longest = sorted(lengths)
    subsets = (s for k in range(3) for s in itertools.combinations(others, k))
    return sum(2 * (-1) ** len(s) for s in subsets if longest + sum(s) < sum(lengths) / 2)


@pytest.mark.slow
@pytest.mark.parametrize("seed", range(25))
def test_random_five_bars(seed):
    rng = np.random.default_rng(seed)
    while 2 * max(lengths := np.exp(rng.uniform(-1.2, 1.2, 5))) >= sum(lengths):
        pass
    found, wanted = (
        kl.stationary_points(catalog.five_bar(*lengths), "link3"),
        list(closed_form(*lengths)),
    )
    assert len(found) == len(wanted)
    for directions, is_saddle in wanted:
        (point,) = (p for p in found if np.abs(np.exp(1j * p.inputs) - directions).max() < 1e-8)
        assert point.kind in (["saddle"] if is_saddle else ["minimum", "maximum"])
    assert sum(-1 if p.kind == "saddle" else 1 for p in found) == euler_characteristic(lengths)


@pytest.mark.parametrize("lengths", [(0.4, 2, 2.1, 2.2, 6.699), (1.5, 2, 1.50002, 1.2, 0.80001)])
def test_nearly_taut_and_nearly_degenerate_five_bars(lengths):
    found = kl.stationary_points(catalog.five_bar(*lengths), "link3")
    assert sorted(p.kind == "saddle" for p in found) == sorted(s for _, s in closed_form(*lengths))


def test_each_kind_is_what_the_neighbouring_poses_say():
    ring = 1e-3 * np.exp(2j * np.pi * np.arange(48) / 48)
    found = kl.stationary_points(catalog.five_bar(3, 1, 1.6, 1.5, 1.2), "link3")
    assert [point.kind for point in found] == ["minimum", "maximum", "saddle", "saddle"]
    for point in found:
        path = point.inputs + np.stack([ring.real, ring.imag], axis=1)
        around = kl.move(point.pose.mechanism, path, start=point.pose).angle("link3").value
        signs = set(np.sign(around - point.pose.angle("link3").value))
        assert signs == {"minimum": {1}, "maximum": {-1}, "saddle": {1, -1}}[point.kind]


def test_erratum_a_zero_eigenvalue_decides_nothing():
    with pytest.warns(kl.KinlibWarning, match="form a curve"):
        found = kl.stationary_points(catalog.five_bar(1.5, 2, 1.5, 1.2, 0.8), "link3")
    samples = [point for point in found if not point.isolated]
    assert not found.isolated and len(samples) > 5 and "on a curve" in repr(found)
    for point in samples:
        assert point.kind == "undecided" and abs(point.pose.angle("link3").value[0]) < 1e-7
        assert np.abs(point.eigenvalues).min() < 1e-7 * np.abs(point.eigenvalues).max()
    assert (
        sum(point.isolated for point in found) == len(list(closed_form(1.5, 2, 1.5, 1.2, 0.8))) == 4
    )


def test_an_isolated_point_can_be_undecided():
    # The ram is at its own extreme just as the block reaches its dead centre: a fourth-order dwell.
    dwell = kl.Mechanism(
        {"O": (0, 0), "A": (0, 1), "B": (8**0.5, 0), "C": (4, (9 - (4 - 8**0.5) ** 2) ** 0.5)},
        {
            "ground": ["O"],
            "crank": ["O", "A"],
            "rod": ["A", "B"],
            "block": ["B"],
            "bar": ["B", "C"],
            "ram": ["C"],
        },
        ["crank"],
        sliders={
            "S": {"links": ["ground", "block"], "at": "B", "direction": (1, 0)},
            "T": {"links": ["ground", "ram"], "at": "C", "direction": (0, 1)},
        },
    )
    found = kl.stationary_points(dwell, "T")
    assert found.isolated
    assert sorted(point.kind for point in found) == ["maximum", "minimum", "undecided", "undecided"]


def test_one_input_on_assemblies_that_cannot_be_reached():
    found = kl.stationary_points(catalog.four_bar(), "rocker")
    stretched, folded = (np.arccos((16 + d**2 - 9) / (8 * d)) for d in (5, 2))
    wanted = np.sort([stretched, -stretched, np.pi - folded, folded - np.pi])
    assert_allclose(np.sort([point.inputs[0] for point in found]), wanted, atol=1e-10)
    assert len(kl.stationary_points(catalog.four_bar(), "crank")) == 0


@pytest.mark.slow
@pytest.mark.parametrize(
    ("file", "name", "output"),
    [
        ("assemblies", "Jansen leg", "foot"),
        ("motions", "triad", "plate"),
        ("pairs", "inverted_slider_crank", "S"),
        ("pairs", "elliptical_cam_rolling_roller", "follower"),
        ("pairs", "geared_five_bar", "link3"),
    ],
)
def test_they_include_the_dead_centres_found_by_sweeping(file, name, output):
    mechanism = kl.Mechanism.from_dict(case(file, name)["mechanism"])
    found, swept = kl.stationary_points(mechanism, output), kl.dead_centres(mechanism, output)
    assert len(swept) and ("reachable" in found.scope) == bool(mechanism.contacts)
    assert not mechanism.contacts or len(found) == len(swept)
    for pose in swept:
        places = (
            max(abs(p.pose.point(k).value[0] - pose.point(k).value[0]) for k in mechanism.points)
            + abs(np.sin((p.pose.output(output).value[0] - pose.output(output).value[0]) / 2))
            + abs(np.exp(1j * p.inputs[0]) - np.exp(1j * pose.inputs[0, 0]))
            for p in found
        )
        point = found[np.argmin(distances := list(places))]
        assert min(distances) < 1e-7
        assert point.kind == ("minimum" if pose.output(output).acj[0, 0, 0] > 0 else "maximum")


def test_three_inputs():
    robot = kl.Mechanism.from_dict(case("pairs", "planar_3rrr")["mechanism"])
    found = kl.stationary_points(robot, "platform")
    assert {"minimum", "maximum"} <= {point.kind for point in found}
    for point in found:
        assert_allclose(point.pose.angle("platform").vcv, 0, atol=1e-8)


def test_an_output_that_never_moves_is_refused():
    with pytest.raises(kl.KinlibError, match="never turns"):
        kl.stationary_points(catalog.slider_crank(), "block")
