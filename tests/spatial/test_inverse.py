"""Inverse position: free coordinates, paths, and the three reasons why a pose cannot be had."""

import warnings

import numpy as np
import pytest
from numpy.testing import assert_allclose

import kinlib as kl
from kinlib import catalog, spatial
from tests.spatial.test_robots import ROBOTS, robot

CASES = [c for c in ROBOTS["cases"] if c["call"] == "inverse"]
Z, FREE = [0, 0, 1], np.nan


def refusal(*arguments, **named):
    with pytest.raises(kl.KinlibError) as caught:
        spatial.inverse(*arguments, **named)
    words = [word for word in ("freedoms", "singular", "out of reach") if word in str(caught.value)]
    return words, str(caught.value)


@pytest.mark.slow
@pytest.mark.parametrize("case", CASES, ids=lambda c: c["name"])
def test_against_the_reference(case):
    mechanism = robot(case["mechanism"])
    if "refused" in case:
        word = "freedoms" if case["refused"] == "forbidden" else "out of reach"
        assert refusal(mechanism, **case["arguments"])[0] == [word]
        return
    with warnings.catch_warnings(record=True, action="always") as caught:
        motion = spatial.inverse(mechanism, **case["arguments"])
    q = np.array(case["q"], dtype=float)
    assert len(caught) == np.isnan(q).any()
    assert_allclose(motion.inputs, q, atol=1e-9)
    assert (motion.reachable == np.isfinite(q[:, 0])).all()
    if "p" in case:
        assert_allclose(motion.position, case["p"], atol=1e-9)
        assert_allclose(motion.rotation, case["R"], atol=1e-9)


@pytest.mark.parametrize("scale", [1e-3, 1e3])
def test_parasitic_motion_in_any_unit(scale):
    tilt, phi = np.linspace(0, 0.6, 25), np.linspace(0, 7, 25)
    b = np.transpose([np.sin(tilt) * np.cos(phi), np.sin(tilt) * np.sin(phi), np.cos(tilt)])
    rps = catalog.three_rps(0.4 * scale, 0.2 * scale, 0.4 * scale)
    motion = spatial.inverse(rps, pointing=(Z, b))
    shift = 0.1 * (1 - np.cos(tilt)) * np.array([-np.cos(2 * phi), np.sin(2 * phi)])
    assert_allclose(motion.position[:, :2] / scale, shift.T, atol=1e-9)
    assert_allclose(
        spatial.move(rps, motion.inputs).hessian * scale, motion.hessian * scale, atol=1e-4
    )


def test_a_level_3rps_moves_sideways_by_tilting():
    pose = spatial.inverse(catalog.three_rps(), [0.004, 0, 0.42])
    assert_allclose(pose.position, [[0.004, 0, 0.42]], atol=1e-9)
    assert_allclose(0.1 * (1 - pose.rotation[0, 2, 2]), 0.004)


def test_what_is_free_stays_as_it_was_at_the_start():
    stewart, turn = catalog.stewart(), spatial.rotation([1, 2, 3], 0.4)
    start = spatial.inverse(stewart, [0.03, 0.02, 0.45], turn)
    motion = spatial.inverse(stewart, [[FREE, 0.1, FREE], [0, FREE, FREE]], None, start)
    assert_allclose(motion.position, [[0.03, 0.1, 0.45], [0, 0.02, 0.45]], atol=1e-9)
    assert_allclose(motion.rotation, [turn, turn], atol=1e-9)
    level, now = spatial.inverse(stewart, pointing=(Z, Z), start=start), turn @ Z
    assert_allclose(
        level.rotation[0], spatial.rotation(np.cross(now, Z), np.arccos(now[2])) @ turn, atol=1e-9
    )


@pytest.mark.parametrize("degrees", [90, 100, -150, 180])
def test_a_yaw_of_a_right_angle_is_singular(degrees):
    turn = spatial.rotation(Z, np.radians(degrees))
    assert refusal(catalog.hexapod(), rotation=turn)[0] == ["singular"]


def test_rows_beyond_a_singularity_are_nan():
    turns = spatial.rotation(Z, np.radians([60, 89.9, 95, 120, 80]))
    with pytest.warns(kl.KinlibWarning, match="2 of 5 rows.*Row 2.*singular") as caught:
        motion = spatial.inverse(catalog.stewart(), rotation=turns)
    assert len(caught) == 1 and motion.reachable.tolist() == [True, True, False, False, True]
    assert np.isnan(motion.inputs[2:4]).all()


@pytest.mark.slow
def test_the_very_edge_of_the_workspace_and_back():
    delta, lowest = catalog.delta(), -np.sqrt(0.85**2 - 0.15**2)
    motion = spatial.inverse(delta, [[0, 0, lowest], [0, 0, -0.5]])
    assert_allclose(motion.position[0], [0, 0, lowest], atol=1e-9)
    assert_allclose(motion.inputs[1], 0, atol=1e-9)  # the elbows are still outwards
    assert refusal(delta, [0, 0, lowest - 1e-6])[0] == ["out of reach"]


@pytest.mark.slow
def test_a_long_run_out_of_reach_hides_no_row_that_can_be_reached():
    depths = np.linspace(0.5, 1.3, 60)
    depths[[33, 46]] = 0.8, 0.836
    with pytest.warns(kl.KinlibWarning, match="out of reach"):
        motion = spatial.inverse(catalog.delta(), np.outer(depths, [0, 0, -1]))
    assert (motion.reachable == (depths < np.sqrt(0.85**2 - 0.15**2))).all()


def test_what_is_free_gives_way_only_as_far_as_it_must():
    delta = catalog.delta()  # at the drawn height it reaches less far than this
    pose = spatial.inverse(delta, [-0.55, 0, FREE])
    assert_allclose(pose.position, [[-0.55, 0, -np.sqrt(0.85**2 - 0.7**2)]], atol=1e-8)


def test_a_forbidden_row_refuses_the_call_and_names_the_freedoms():
    turns = spatial.rotation([1, 0, 0], [0, 0.1])
    words, message = refusal(catalog.delta(), [[0, 0, -0.6], [0, 0, -2]], turns)
    assert words == ["freedoms"] and "row 1" in message
    assert "3 translations, and no rotation" in message
    _, message = refusal(catalog.planar_3rrr(), [0, 0, 0.01])
    assert "2 translations, along axes normal to z, and 1 rotation, about z" in message
    assert refusal(catalog.agile_eye(), [0.2, 0.2, 0.25])[0] == ["freedoms"]


def test_open_chains_and_screws():
    screws = robot("two_screws")
    pose = spatial.inverse(screws, [FREE, FREE, 0.15])
    assert_allclose(pose.inputs, [[-10, 10]], atol=1e-8)
    joint = {"type": "C", "axis": Z, "point": [0, 0, 0]}
    arm = spatial.ParallelMechanism([[joint]], [[0, 0, 1], [0, 0, 0]], [1, 0, 0])
    assert_allclose(spatial.inverse(arm, [np.cos(2.8), np.sin(2.8), 3]).inputs, [[2.8, 3]])
    assert len(spatial.inverse(arm, np.zeros((0, 3)))) == 0


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ({}, "Give the position"),
        ({"position": [0, 0]}, r"shape \(2,\)"),
        ({"position": [0, 0, np.inf]}, "infinity"),
        ({"position": ["a", 0, FREE]}, "real numbers"),
        ({"position": np.zeros((2, 3)), "rotation": [np.eye(3)] * 3}, "2 positions and 3"),
        ({"rotation": np.eye(3), "pointing": (Z, Z)}, "not both"),
        ({"pointing": Z}, "a pair"),
        ({"pointing": (Z, [Z, [0, 0, 0]])}, "is zero"),
    ],
)
def test_bad_arguments(arguments, message):
    with pytest.raises(kl.KinlibError, match=message):
        spatial.inverse(catalog.three_rps(), **arguments)


def test_a_rotation_may_be_typed_to_three_decimals():
    turn = spatial.rotation([1, 1, 0], 0.2)
    pose = spatial.inverse(kl.catalog.stewart(), [0, 0, 0.4], turn.round(3))
    assert np.abs(pose.rotation[0] - turn).max() < 1e-3
