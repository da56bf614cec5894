"""Arbitrary frames, singular poses, inverse position and refusals."""

import copy

import numpy as np
import pytest
from numpy.testing import assert_allclose

import kinlib as kl
from kinlib import catalog, spatial
from tests.helpers import case, reference

CASES = [c for c in reference("parallel")["cases"] if "table" not in c["name"]]


def reframe(data, turn, scale=1.0, shift=0.0):
    def joint(j):
        return j | {"axis": 3 * turn @ j["axis"], "point": scale * (turn @ j["point"] + shift)}

    limbs = [[joint(j) for j in limb] for limb in data["limbs"]]
    return spatial.ParallelMechanism(
        limbs, data["actuated"], scale * (turn @ data["point"] + shift)
    )


def assert_differences_agree(body_at, q, steps):
    here = body_at(q)
    for j, h in enumerate(steps):
        before, after = (body_at(q + way * h * np.eye(len(q))[j]) for way in (-1, 1))
        spin = (after.rotation[0] - before.rotation[0]) @ here.rotation[0].T / (2 * h)
        velocity = (after.position[0] - before.position[0]) / (2 * h)
        for rows, column in ((slice(3), spin[[2, 0, 1], [1, 2, 0]]), (slice(3, 6), velocity)):
            size = (
                1e-6 * np.abs(here.jacobian[0, rows] * steps).max() / h
                + 1e-9 * np.abs(column).max()
                + 1e-13 / h
            )
            assert_allclose(here.jacobian[0, rows, j], column, rtol=0, atol=size)
        change = (after.jacobian[0] - before.jacobian[0]) / (2 * h)
        scale = np.abs(here.jacobian[0]).max() * 1e-5 / min(steps)
        assert_allclose(here.hessian[0, :, :, j], change, rtol=1e-5, atol=1e-6 * scale)


@pytest.mark.parametrize("seed", range(3))
@pytest.mark.parametrize("data", CASES, ids=lambda c: c["name"])
def test_any_frame_against_finite_differences(data, seed):
    rng = np.random.default_rng(seed)
    turn, scale = spatial.rotation(rng.normal(size=3), rng.uniform(0, 3)), [1, 1e3, 1e-2][seed]
    mechanism = reframe(data, turn, scale, rng.normal(size=3))
    unit = np.array(
        [scale if mechanism.limbs[k][a].type == "P" else 1 for k, a in mechanism.actuated]
    )
    q = unit * data["q"]
    motion = spatial.move(mechanism, [q])
    twist = np.kron(np.diag([1, scale]), turn) @ data["V"]
    assert_allclose(motion.velocity(unit * data["qd"])[0], twist, atol=1e-9 * max(1, scale))
    assert mechanism.count().mobility == data["dof"]
    assert_differences_agree(lambda q: spatial.move(mechanism, [q], start=motion), q, 1e-5 * unit)
    assert_differences_agree(
        lambda q: spatial.move(mechanism, [q], start=motion).link(1, 1), q, 1e-5 * unit
    )
    if data["rows"]:
        rows = list(motion.best_rows())
        assert_allclose(
            motion.cubic_hessian(),
            motion.hessian[:, rows],
            rtol=1e-7,
            atol=1e-8 * np.abs(motion.hessian).max() + 1e-9,
        )
    back = spatial.inverse(mechanism, motion.position[0], motion.rotation[0])
    assert_allclose(back.inputs[0] / unit, data["q"], atol=1e-8)


def test_a_hexapods_legs_have_the_lengths_asked_for():
    hexapod = catalog.hexapod()
    turn, p = spatial.rotation([1, 2, 3], 0.5), np.array([0.05, -0.04, 0.45])
    pose = spatial.inverse(hexapod, p, turn)
    feet, tops = (np.array([limb[a].point for limb in hexapod.limbs]) for a in (0, -1))
    legs = (tops - hexapod.point) @ turn.T + p - feet
    lengths = np.linalg.norm(legs, axis=1)
    assert_allclose(pose.inputs[0], lengths - np.linalg.norm(tops - feet, axis=1), atol=1e-9)
    lines = np.hstack([np.cross(feet - p, legs), legs]) / lengths[:, None]
    assert_allclose(pose.square().inverse_jacobian[0], lines, atol=1e-8)


@pytest.mark.slow
def test_limits_are_those_of_the_same_planar_mechanism():
    robot = catalog.planar_3rrr()
    points = {
        f"{k}{a}": j.point[:2] for k, limb in enumerate(robot.limbs) for a, j in enumerate(limb)
    }
    links = {"ground": ["00", "10", "20"], "platform": ["02", "12", "22"]}
    links |= {f"link{k}{a}": [f"{k}{a}", f"{k}{a + 1}"] for k in range(3) for a in range(2)}
    flat = kl.Mechanism(points, links, ["link00", "link10", "link20"])
    path = np.outer([*np.linspace(0, 3, 40), 0.1, *np.linspace(0, -3, 40)], [1, 0.2, -0.1])
    with pytest.warns(kl.KinlibWarning) as caught:
        ours, theirs = spatial.move(robot, path), kl.move(flat, flat.drawn + path)
    assert len(caught) == 2 and "input limit at (" in str(caught[0].message)
    assert (ours.reachable == theirs.reachable).all() and not ours.reachable.all()
    assert_allclose(ours.jacobian[:, 2], theirs.angle("platform").vcv, atol=1e-8)
    assert np.isnan(ours.square_jacobian()[~ours.reachable]).all()
    rates = ours.stacked().actuator_rates(ours.velocity([1, 2, 3]))
    assert_allclose(rates[ours.reachable], np.tile([1, 2, 3], (ours.reachable.sum(), 1)), atol=1e-7)


def test_a_singular_choice_of_rows_is_not_a_singular_mechanism():
    data = case("parallel", "identical_limbs_3RRR_RR")
    up = np.array(data["point"])
    level = spatial.rotation(np.cross(up, [1, 0, 0]), np.arccos(up[0] / np.linalg.norm(up)))
    motion = spatial.move(reframe(data, level), np.outer([-1, 0, 1], data["q"]))
    assert motion.row_quality(range(5))[1] < 1e-12
    with pytest.raises(kl.KinlibError, match=r"singular in pose 1, although the mechanism is not"):
        motion.square_jacobian(range(5))
    assert motion.best_rows() == (0, 1, 2, 4, 5)
    assert_allclose(motion.stacked().hessian, motion.hessian, atol=1e-7)


def test_a_stretched_limb_is_a_singular_mechanism_that_still_moves_forwards():
    data = copy.deepcopy(case("parallel", "planar_3RRR"))
    data["limbs"][0][1]["point"] = [0, 0.25, 0]
    data["limbs"][1][1]["point"] = [-0.3, 0.1, 0]
    motion = spatial.move(reframe(data, np.eye(3)), [[0, 0, 0]])
    assert_allclose(motion.jacobian[0, :, 0], 0, atol=1e-12)
    with pytest.raises(kl.KinlibError, match="mechanism itself is singular.*limb 0"):
        motion.square_jacobian()


def test_screws_of_the_papers_examples():
    assert_allclose(
        catalog.five_dof_3r_crr().common_constraints().T, [[0, 0, 1, 0, 0, 0]], atol=1e-12
    )
    robot = catalog.five_dof_3rrr_rr()
    direction, point, pitch = spatial.axis_of(robot.common_constraints()[:, 0])
    assert_allclose([*direction * 0.26, *point, pitch], [*robot.point, 0, 0, 0, 0], atol=1e-12)
    for k in range(3):
        assert_allclose(spatial.power(robot.constraints(k), robot.twists(k)), 0, atol=1e-12)


@pytest.mark.parametrize("count", range(7))
def test_reciprocal_systems(count):
    screws = np.random.default_rng(count).normal(size=(6, count))
    wrenches = spatial.reciprocal(np.hstack([screws, 2 * screws[:, :1]]))
    assert wrenches.shape == (6, 6 - count)
    assert_allclose(spatial.power(wrenches, screws), 0, atol=1e-10)


def edited(name, **changes):
    data = copy.deepcopy(case("parallel", name)) | changes
    return data["limbs"], data["actuated"], data["point"]


def one_joint(**joint):
    return [[joint]], [[0, 0]], [0, 0, 0]


SPS = [
    {"type": "S", "point": [1, 0, 0]},
    {"type": "P", "axis": [0, 0, 1]},
    {"type": "S", "point": [1, 0, 1]},
]


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (edited("planar_3RRR", actuated=[[0, 0], [1, 0]]), "Too few actuators.*mobility 3"),
        (edited("planar_3RRR", actuated=[[0, 0], [1, 0], [2, 0], [0, 1]]), "Too many actuators"),
        (edited("planar_3RRR", actuated=[[0, 0], [0, 0], [2, 0]]), "listed twice"),
        (edited("planar_3RRR", actuated=[[0, 0], [1, 0], [3, 0]]), "no limb 3"),
        (edited("planar_3RRR", point=[0, np.nan, 0]), "NaN"),
        (
            edited("example_3R_CRR", actuated=[[0, 0], [1, 0], [2, 0], [0, 2], [1, 2]]),
            "do not control",
        ),
        (one_joint(type="R", axis=[0, 0, 0], point=[0, 0, 0]), "joint 0 of limb 0 is zero"),
        (one_joint(type="R", axis=[0, 0, 1]), "lacks 'point'"),
        (one_joint(type="E", axis=[0, 0, 1]), "Unknown type 'E'"),
        (one_joint(type="H", axis=[0, 0, 1], point=[0, 0, 0]), "lacks 'pitch'"),
        (one_joint(type="H", axis=[0, 0, 1], point=[0, 0, 0], pitch=[1, 2]), "one number"),
        (one_joint(type="Pa", axis=[0, 0, 1], point=[0, 0, 0], to=[0, 0, 0]), "two ends"),
        (one_joint(type="Pa", axis=[0, 0, 1], point=[0, 0, 0], to=[1, 0, 1]), "right angles"),
        (one_joint(type="C", axis=[0, 0, 1], point=[0, 0, 0]), "Say which is actuated"),
        (([[*SPS, SPS[1]]], [[0, 1]], [0, 0, 0]), "Limb 0 has an idle freedom"),
    ],
)
def test_refused_mechanisms(arguments, message):
    with pytest.raises(kl.KinlibError, match=message):
        spatial.ParallelMechanism(*arguments)


def test_one_limb_is_an_open_chain():
    arm = spatial.ParallelMechanism(
        [[{"type": "C", "axis": [0, 0, 2], "point": [0, 0, 0]}]], [[0, 0, 1], [0, 0, 0]], [1, 0, 0]
    )
    assert_allclose(spatial.move(arm, [[7, 3]]).position, [[np.cos(7), np.sin(7), 3]])


def test_refused_questions():
    robot = catalog.five_dof_3r_crr()
    pose = spatial.move(robot, [[0.1, 0, 0, 0, 0]])
    for ask, message in [
        (
            lambda: pose.stacked().actuator_rates([0, 0, 0, 0, 0, 1]),
            "constraints forbid that velocity",
        ),
        (lambda: pose.square_jacobian([0, 1, 2]), "5 different numbers"),
        (lambda: pose.velocity([1, 2]), r"qd has shape \(2,\)"),
        (lambda: pose.joint(0, 5), "no joint 5"),
        (lambda: spatial.move(robot, [0, 0, 0, 0, 0]), r"\(n, 5\)"),
        (lambda: spatial.move(catalog.four_bar(), [0]), "kinlib.move"),
        (lambda: spatial.move(catalog.tripteron(), [[0, 0, 0]]).square_jacobian(), "limb 0 has 4"),
        (lambda: spatial.inverse(robot, [0, 0, 0.05]), "distance of 0.05"),
        (lambda: spatial.inverse(robot, rotation=2 * np.eye(3)), "rotation matrix"),
    ]:
        with pytest.raises(kl.KinlibError, match=message):
            ask()
