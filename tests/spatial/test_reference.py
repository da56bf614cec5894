"""Parallel mechanisms against values computed without kinlib, and against the paper's Table 1."""

import numpy as np
import pytest
from numpy.testing import assert_allclose

import kinlib as kl
from kinlib import catalog, spatial
from tests.helpers import case, reference

CASES = reference("parallel")["cases"]
each_case = pytest.mark.parametrize("data", CASES, ids=lambda c: c["name"])
CATALOG = {
    "planar_3RRR": catalog.planar_3rrr,
    "agile_eye": catalog.agile_eye,
    "spherical_3RRR": catalog.spherical_3rrr,
    "tripteron_3PRRR": catalog.tripteron,
    "schoenflies_4RPPR": catalog.schoenflies_4rppr,
    "table1_3RRR_RR": catalog.table_3rrr_rr,
    "identical_limbs_3RRR_RR": catalog.five_dof_3rrr_rr,
    "example_3R_CRR": catalog.five_dof_3r_crr,
}


def build(data):
    return spatial.ParallelMechanism(data["limbs"], data["actuated"], data["point"])


def agree(ours, theirs):
    assert_allclose(ours, theirs, rtol=0, atol=1e-8 * max(np.abs(theirs).max(), 1e-3))


@each_case
def test_platform_joints_and_limbs(data):
    mechanism, qd, qdd = build(data), data["qd"], data["qdd"]
    motion = spatial.move(mechanism, [data["q"]])
    assert mechanism.mobility == mechanism.count().mobility == data["dof"]
    ours = {"p": motion.position, "R": motion.rotation, "J": motion.jacobian, "H": motion.hessian}
    for key, value in (
        ours | {"V": motion.velocity(qd), "A": motion.acceleration(qd, qdd)}
    ).items():
        agree(value[0], data[key])
    for k, limb in enumerate(mechanism.limbs):
        joints = [motion.joint(k, a) for a in range(len(limb))]
        agree([j.value[0] for j in joints], data["joint_displacements"][k])
        agree([j.velocity(qd)[0] for j in joints], data["joint_rates"][k])
        agree([j.acceleration(qd, qdd)[0] for j in joints], data["joint_accelerations"][k])
        agree(motion.limb_jacobian(k)[0], data["limb_J"][k])
        agree(motion.limb_hessian(k)[0], data["limb_H"][k])
        agree(motion.link(k, len(limb) - 1, data["point"]).hessian[0], data["H"])


@each_case
def test_the_form_without_row_selection(data):
    stacked = spatial.move(build(data), [data["q"]]).stacked()
    agree(stacked.jacobian[0], data["J"])
    agree(stacked.hessian[0], data["H"])
    agree(stacked.actuator_rates(data["V"])[0], data["qd"])
    agree(stacked.actuator_accelerations(data["V"], data["A"])[0], data["qdd"])


@pytest.mark.parametrize("automatic", [False, True])
@pytest.mark.parametrize("data", [c for c in CASES if c["rows"]], ids=lambda c: c["name"])
def test_the_square_form(data, automatic):
    motion = spatial.move(build(data), [data["q"]])
    square = motion.square(None if automatic else data["rows"])
    rows = list(square.rows)
    v, a = np.array(data["V"])[rows], np.array(data["A"])[rows]
    agree(motion.square_jacobian(rows)[0], np.array(data["J"])[rows])
    agree(motion.cubic_hessian(rows)[0], np.array(data["H"])[rows])
    agree(square.velocity(data["qd"])[0], v)
    agree(square.acceleration(data["qd"], data["qdd"])[0], a)
    agree(square.actuator_rates(v)[0], data["qd"])
    agree(square.actuator_accelerations(v, a)[0], data["qdd"])
    agree(square.full_velocity(v)[0], data["V"])
    agree(square.full_acceleration(v, a)[0], data["A"])
    agree([g[0] @ data["qd"] for g in square.g], data["joint_rates"])


@pytest.mark.parametrize("name", CATALOG)
def test_the_catalog_builds_the_same_mechanisms(name):
    data = case("parallel", name)
    motion = spatial.move(CATALOG[name](), [data["q"]])
    agree(motion.position[0], data["p"])
    assert_allclose(motion.jacobian[0], data["J"], rtol=1e-6, atol=1e-7)


def test_table_1():
    printed = case("parallel", "table1_3RRR_RR")["printed"]
    motion = spatial.move(catalog.table_3rrr_rr(), [catalog.TABLE_POSE])
    assert_allclose([motion.limb_jacobian(k)[0] for k in range(3)], printed["limb_J"], atol=1e-4)
    assert_allclose(motion.square_jacobian()[0], printed["J_ls"], rtol=0, atol=1e-3)


def test_the_sweep_of_the_3r_crr():
    sweep = case("parallel", "example_3R_CRR")["sweep"]
    path = np.outer(np.radians([row["input_deg"] for row in sweep]), np.eye(5)[0])
    motion = spatial.move(catalog.five_dof_3r_crr(), path)
    agree(motion.velocity(np.eye(5)[0]), [row["V"] for row in sweep])
    agree(motion.acceleration(np.eye(5)[0], np.zeros(5)), [row["A"] for row in sweep])


def test_erratum_table_1_does_not_describe_identical_limbs():
    printed = np.array(case("parallel", "table1_3RRR_RR")["printed"]["limb_J"])
    distances = np.linalg.norm(printed[:, 3:, 2], axis=1)  # of P from each third axis
    assert_allclose(distances, [12.990, 12.990, 13.218], atol=1e-3)


def test_erratum_three_of_the_six_row_choices_are_always_singular():
    path = np.random.default_rng(0).uniform(-0.05, 0.05, (5, 5))
    motion = spatial.move(catalog.five_dof_3rrr_rr(), path)
    for dropped in range(6):
        quality = motion.row_quality([row for row in range(6) if row != dropped])
        assert (quality < 1e-12).all() if dropped < 3 else (quality > 1e-4).all()


def test_erratum_the_reverse_hessian_is_not_an_inverse():
    data = case("parallel", "example_3R_CRR")
    mechanism, h = build(data), 1e-6
    square = spatial.move(mechanism, [data["q"]]).square(data["rows"])
    inverse = square.inverse_jacobian[0]
    ends = [
        spatial.move(mechanism, data["q"] + h * way * inverse.T).square(data["rows"])
        for way in (1, -1)
    ]
    slope = np.moveaxis(ends[0].inverse_jacobian - ends[1].inverse_jacobian, 0, -1) / (2 * h)
    assert_allclose(slope, -inverse.T @ square.reverse_hessian[0] @ inverse, atol=1e-6)
    assert np.abs(slope - square.reverse_hessian[0]).max() > 60


def test_erratum_the_origins_acceleration_is_not_the_platform_points():
    data = case("parallel", "example_3R_CRR")
    v, a, p = (np.array(data[key]) for key in "VAp")
    mechanism, h = build(data), 1e-5

    def at_origin(t):
        q = np.array(data["q"]) + np.multiply(data["qd"], t) + np.multiply(data["qdd"], t**2 / 2)
        pose = spatial.move(mechanism, [q])
        twist = pose.velocity(data["qd"] + np.multiply(data["qdd"], t))[0]
        return twist[3:] - np.cross(twist[:3], pose.position[0])

    moved = (at_origin(h) - at_origin(-h)) / (2 * h) + np.cross(a[:3], p)
    assert_allclose(moved + np.cross(v[:3], v[3:]), a[3:], atol=1e-7)
    assert np.abs(moved - a[3:]).max() > 0.1
    with pytest.raises(kl.KinlibError, match="forbid"):
        spatial.move(mechanism, [data["q"]]).stacked().actuator_accelerations(v, [*a[:3], *moved])
