"""Assemblies, maps, inverse position and the designer's measures, against closed forms."""

import numpy as np
import pytest
from numpy.testing import assert_allclose

import kinlib as kl
from kinlib import catalog
from tests.helpers import assert_assembled, case

TURN = np.linspace(0.1, 6.2, 30)


@pytest.mark.parametrize(("angle", "real", "distinct"), [(1, 2, 2), (np.pi / 2, 1, 1), (2, 0, 2)])
def test_assemblies_before_at_and_beyond_a_limit(angle, real, distinct):
    found = kl.assemblies(catalog.four_bar(4, 3, 2.5, 2.5), [angle])
    assert (len(found), found.solution_count) == (real, distinct)
    assert_assembled(found)


def test_concentric_circles_meet_nowhere_or_everywhere():
    assert kl.assemblies(catalog.four_bar(1, 1, 2, 2.5), [0]).solution_count == 0
    with pytest.raises(kl.KinlibError, match="form a curve"):
        kl.assemblies(catalog.four_bar(1, 1, 2, 2), [0])


def test_a_redundant_link_rules_out_the_crossed_assembly():
    found = kl.assemblies(kl.Mechanism.from_dict(case("motions", "redundant-link")["mechanism"]))
    assert (len(found), found.solution_count) == (1, 1)


@pytest.mark.parametrize(("flip", "mode"), [((), -1), (["link4"], 1)])
def test_a_grid_covers_one_assembly_wherever_it_exists(flip, mode):
    first, second = np.linspace(-3, 3, 41), np.linspace(-3, 3, 31)
    poses = kl.grid(catalog.five_bar(), first, second, flip=flip)
    span = np.abs(1.34 + 1.29 * np.exp(1j * second[:, None]) - np.exp(1j * first))
    assert (poses.reachable == ((span > 0.02) & (span < 2.88))).all()
    sines = np.sin(poses.angle("link3").value - poses.angle("link4").value)
    assert (np.sign(sines[poses.reachable]) == mode).all()
    assert poses.point("A3").velocity([1, 2]).shape == (31, 41)
    assert_assembled(poses)


@pytest.mark.parametrize("target", [0.5 + 2j, -0.5 + 1.2j, 1.9 + 1j, 0.7 + 0.9j, 0.6 - 2j])
def test_inverse_position_satisfies_both_legs(target):
    pose = kl.inverse(catalog.five_bar(), "A3", target)
    elbows = np.array([0, 1.34]) + np.array([1, 1.29]) * np.exp(1j * pose.inputs[0])
    assert_allclose(np.abs(target - elbows), [1.43, 1.45], atol=1e-9)
    assert_allclose(kl.place(pose.mechanism, pose.inputs).point("A3").value, target, atol=1e-8)


def test_inverse_position_can_set_out_from_a_dead_centre():
    pose = kl.inverse(catalog.slider_crank(angle=0), "B", (3.5, 0), nearest=True)
    assert_allclose(np.cos(pose.inputs), (1 + 3.5**2 - 9) / 7)


def test_inverse_position_out_of_reach():
    with pytest.raises(kl.KinlibError, match="misses by"):
        kl.inverse(catalog.five_bar(), "A3", (0, 9))
    pose = kl.inverse(catalog.four_bar(), "A", (-5, 5), nearest=True)
    assert_allclose(pose.inputs, [[3 * np.pi / 4]], atol=0.02)


@pytest.mark.parametrize("scale", [1, 1e-6, 1e6])
def test_dead_centres_of_a_crank_rocker_and_an_offset_slider(scale):
    stretched, folded = (np.arccos((16 + d**2 - 9) / (8 * d)) for d in (5, 2))
    found = kl.dead_centres(catalog.four_bar(*scale * np.array([4, 1.5, 3.5, 3])), "rocker")
    assert_allclose(found.inputs[:, 0], [folded + np.pi, stretched + 2 * np.pi], atol=1e-11)
    found = kl.dead_centres(catalog.slider_crank(scale, 3 * scale, scale / 2), "stroke")
    assert_allclose(found.inputs[:, 0], np.arcsin([1 / 4, 1 / 8]) + [np.pi, 2 * np.pi], atol=1e-11)


def test_dead_centres_in_special_cases():
    in_line = kl.dead_centres(catalog.slider_crank(angle=0), "stroke")
    assert_allclose(in_line.inputs[:, 0], [0, np.pi], atol=1e-11)
    assert len(kl.dead_centres(catalog.four_bar(1, 3, 3.5, 3), "rocker")) == 0
    assert len(kl.dead_centres(catalog.four_bar(4, 1, 4, 1), "coupler")) == 0
    rocking = kl.dead_centres(catalog.four_bar(4, 3, 2.5, 2.5), "rocker")
    assert_allclose(rocking.inputs, [[np.arccos((16 + 5.5**2 - 2.5**2) / 44)]], atol=1e-11)


def test_transmission_angles():
    motion = kl.move(catalog.four_bar(4, 1.5, 3.5, 3), TURN)
    span2 = 16 + 1.5**2 - 12 * np.cos(TURN)
    wanted = np.arccos((3.5**2 + 9 - span2) / 21)
    assert_allclose(kl.transmission_angle(motion, "coupler", "rocker"), wanted)
    piston = kl.move(catalog.slider_crank(1, 3), TURN)
    assert_allclose(kl.transmission_angle(piston, "rod", "block"), np.arccos(np.sin(TURN) / 3))
    with pytest.raises(kl.KinlibError, match="share exactly one pin"):
        kl.transmission_angle(motion, "crank", "rocker")


def test_mechanical_advantage_balances_the_coupler_force():
    motion = kl.move(catalog.four_bar(), TURN)
    a, b = motion.point("A").value, motion.point("B").value
    arms = [((b - a) * lever.conj()).imag for lever in (a, b - 4)]
    assert_allclose(kl.mechanical_advantage(motion, "rocker"), arms[1] / arms[0])


def test_instant_centres_obey_kennedy():
    motion = kl.move(catalog.four_bar(), TURN)
    a, b = motion.point("A").value, motion.point("B").value

    def crossing(p, d, q, e):
        return p + d * ((q - p) * e.conj()).imag / (d * e.conj()).imag

    assert_allclose(kl.instant_centre(motion, "coupler"), crossing(0, a, 4, b - 4))
    assert_allclose(kl.instant_centre(motion, "crank", "rocker"), crossing(a, b - a, 0, 1 + 0 * a))
    assert_allclose(kl.instant_centre(motion, "coupler", "rocker"), b)
    assert np.isinf(kl.instant_centre(kl.move(catalog.slider_crank(), [1]), "block")).all()
    pose = kl.move(catalog.five_bar(), [[2, 1]])
    assert_allclose(kl.instant_centre(pose, "link3", qd=[0, 1]), np.exp(2j))
    with pytest.raises(kl.KinlibError, match="qd="):
        kl.instant_centre(pose, "link3")


@pytest.mark.parametrize(
    ("mechanism", "target"),
    [
        (catalog.slider_crank(1, 1), 0j),
        (catalog.four_bar(2, 1, 2, 1), 3 + 0j),
        (catalog.four_bar(4, 3, 2.5, 2.5), 2 - 1.5j),
    ],
)
def test_inverse_position_at_a_change_point_or_a_limit(mechanism, target):
    assert_allclose(
        kl.inverse(mechanism, "B", np.array([target])).point("B").value, target, atol=1e-8
    )


@pytest.mark.parametrize("nearest", [False, True])
def test_inverse_position_far_along_slides(nearest):
    pairs = {"x": (["ground", "saddle"], (1, 0)), "y": (["saddle", "table"], (0, 1))}
    sliders = {n: {"links": links, "at": "P", "direction": d} for n, (links, d) in pairs.items()}
    links = {"ground": [], "saddle": [], "table": ["P"]}
    table = kl.Mechanism({"P": (0, 0)}, links, ["x", "y"], sliders=sliders)
    assert_allclose(kl.inverse(table, "P", (100, 50), nearest=nearest).inputs, [[100, 50]])


@pytest.mark.parametrize(("crank", "angle"), [(1, 1e-4), (1, -1e-4), (1, 1e-7), (1e-5, 0)])
def test_no_dead_centre_is_lost_where_the_cycle_joins(crank, angle):
    found = kl.dead_centres(catalog.slider_crank(crank, 3, angle=angle), "stroke")
    assert sorted(np.cos(found.inputs[:, 0]).round(9)) == [-1, 1]


def test_a_pin_entered_twice_is_still_one_pin():
    data = catalog.four_bar().to_dict()
    data["points"]["B2"] = data["points"]["B"]
    for link in ("coupler", "rocker"):
        data["links"][link].append("B2")
    assert len(kl.assemblies(kl.Mechanism.from_dict(data))) == 2
