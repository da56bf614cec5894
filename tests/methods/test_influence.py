"""The formulas of lessons 08 to 10, against matrix exponentials, differences and closed forms."""

import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy.linalg import expm
from scipy.spatial.transform import Rotation

from kinlib import catalog, spatial
from kinlib.methods import influence
from tests.helpers import calls

SEEDS = pytest.mark.parametrize("seed", range(3))


def random_limb(rng, kinds="RPRRPR"):
    axes, r = rng.normal(size=(2, len(kinds), 3))
    axes /= np.linalg.norm(axes, axis=1, keepdims=True)
    is_pin = np.array([[kind == "R"] for kind in kinds])
    return axes * is_pin, r, axes * ~is_pin


def frames(limb, phi):
    """Each link's 4 x 4 transformation, as a product of exponentials."""
    found = [np.eye(4)]
    for u, r, slide, amount in zip(*limb, phi, strict=True):
        generator = np.zeros((4, 4))
        generator[:3, :3], generator[:3, 3] = np.cross(np.eye(3), u), np.cross(r, u) + slide
        found.append(found[-1] @ expm(amount * generator))
    return np.array(found[1:])


def jacobian(limb, phi):
    """At the point of the last link that was drawn at the origin."""
    R, shift = influence.carry(*limb, phi)
    u, r, slide = (np.einsum("aij,aj->ai", R, part) for part in limb)
    return influence.unit_twist(u, r + shift, shift[-1], slide).T


def differences(function, x, h=1e-6):
    steps = h * np.eye(len(x))
    return np.stack([function(x + step) - function(x - step) for step in steps], -1) / (2 * h)


def test_cross_and_rotation_agree_with_numpy_and_scipy():
    rng = np.random.default_rng(0)
    (u, r, _), phi = random_limb(rng, "RRRR"), rng.uniform(-7, 7, 4)
    assert_allclose(influence.cross(u[:, None], r), np.cross(u[:, None], r), atol=1e-14)
    expected = Rotation.from_rotvec(phi[:, None] * u).as_matrix()
    assert_allclose(influence.rotation(u, phi), expected, atol=1e-14)


@SEEDS
def test_carry_is_the_product_of_exponentials_in_every_pose(seed):
    rng = np.random.default_rng(seed)
    limb, poses = random_limb(rng), rng.normal(size=(2, 6))
    R, shift = influence.carry(*limb, poses)
    expected = np.array([frames(limb, phi) for phi in poses])
    assert_allclose(R, expected[..., :3, :3], atol=1e-12)
    assert_allclose(shift, expected[..., :3, 3], atol=1e-12)


@SEEDS
def test_a_limbs_twists_and_hessian_are_its_derivatives(seed):
    rng = np.random.default_rng(seed)
    limb, phi = random_limb(rng), rng.normal(size=6)
    G, change = jacobian(limb, phi), differences(lambda x: frames(limb, x)[-1], phi)
    spin = np.einsum("ija,kj->ika", change[:3, :3], frames(limb, phi)[-1, :3, :3])
    assert_allclose(G, np.vstack([spin[[2, 0, 1], [1, 2, 0]], change[:3, 3]]), atol=1e-7)
    expected = differences(lambda x: jacobian(limb, x), phi)
    assert_allclose(influence.limb_hessian(G), expected, atol=1e-7)


def test_the_pitch_is_the_same_at_every_reference_point():
    u, r = np.array([0.6, 0, 0.8]), np.array([1, 2, 3])
    for p in np.random.default_rng(0).normal(size=(3, 3)):
        assert influence.pitch(5 * influence.unit_twist(u, r, p, -0.3 * u)) == pytest.approx(-0.3)


def test_the_power_of_a_force_on_a_pin_is_its_moment_about_the_axis():
    u, r, none = random_limb(np.random.default_rng(0), "RR")
    force, pin = influence.unit_twist(u, r, np.array([3, 1, 2]), none)
    assert influence.power(force, pin) == pytest.approx((r[0] - r[1]) @ np.cross(u[0], u[1]))


def test_pins_through_two_points_resist_only_a_force_along_the_line_that_joins_them():
    u, _, none = random_limb(np.random.default_rng(0), "RRRRRR")
    line = np.array([2, -1, 2]) / 3
    twists = influence.unit_twist(u, np.outer([0, 0, 0, 4, 4, 4], line), np.zeros(3), none).T
    (wrench,) = influence.constraints(twists, 1e-9).T
    assert_allclose(wrench * np.sign(wrench[0]), [*line, 0, 0, 0], atol=1e-12)


@pytest.mark.parametrize(
    ("terms", "mobility"),
    [((4, 4, 4, 3, 0), 1), ((6, 6, 6, 1, 0), 1), ((11, 12, 12, 0, 3), 3), ((14, 18, 36, 0, 0), 6)],
    ids=["four-bar", "Sarrus", "Tripteron", "hexapod"],
)
def test_the_modified_count_of_well_known_mechanisms(terms, mobility):
    assert influence.modified_count(*terms) == mobility


def test_star_and_through_pass_a_matrix_inside_a_quadratic_form():
    rng = np.random.default_rng(0)
    X, H, g, qd = (rng.normal(size=shape) for shape in [(2, 6), (6, 4, 4), (4, 3), 3])
    inside = influence.through(g, influence.star(X, H))
    assert_allclose(inside @ qd @ qd, X @ (H @ (g @ qd) @ (g @ qd)))


def test_the_square_method_agrees_with_differences_of_the_loop_equations():
    robot, rows = catalog.five_dof_3rrr_rr(), [0, 1, 2, 3, 4]
    q, qd, qdd = np.random.default_rng(0).uniform(-1, 1, (3, 5)) * [[0.05], [1], [1]]
    t = np.array([[-1e-6], [0], [1e-6]])
    film = spatial.move(robot, q + qd * t + qdd * t**2 / 2)
    V = film.velocity(qd + qdd * t)[:, rows]
    A = (V[2] - V[0]) / 2e-6

    limbs = [film.limb_jacobian(k)[1] for k in range(3)]
    G_hat, reverse, inverses, g = influence.square_jacobian(limbs, robot.actuated, rows)
    hessians = [influence.limb_hessian(G) for G in limbs]
    H_hat, K = influence.cubic_hessian(hessians, robot.actuated, rows, G_hat, inverses, g)
    assert_allclose(G_hat @ qd, V[1], atol=1e-9)
    assert_allclose(g[2] @ qd, [film.joint(2, a).velocity(qd)[1] for a in range(5)], atol=1e-9)
    assert_allclose(G_hat @ qdd + H_hat @ qd @ qd, A, atol=1e-6)
    assert_allclose(reverse @ A - K @ qd @ qd, qdd, atol=1e-6)


@pytest.mark.parametrize(
    ("analysis", "expected"),
    [
        (lambda pose: spatial.rotation([0, 0, 1], 1), "rotation"),
        (lambda pose: spatial.axis_of(spatial.screw([0, 0, 1])), "unit_twist pitch"),
        (lambda pose: spatial.power(np.eye(6), np.eye(6)), "power"),
        (lambda pose: pose.mechanism.count().mobility, "unit_twist constraints modified_count"),
        (lambda pose: spatial.move(pose.mechanism, [[0.1, 0, 0]]), "carry rotation limb_hessian"),
        (lambda pose: pose.square(), "square_jacobian cubic_hessian star through"),
        (lambda pose: pose.stacked(), "limb_hessian star through"),
    ],
)
def test_the_analyses_run_these_functions(analysis, expected):
    pose = spatial.move(catalog.agile_eye(), [[0, 0, 0]])
    assert {f"influence.{name}" for name in expected.split()} <= calls(lambda: analysis(pose))
