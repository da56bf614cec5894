import numpy as np
import pytest
from numpy.testing import assert_allclose

import kinlib as kl
from kinlib.methods import coefficients
from kinlib.methods.position import dyad
from tests.helpers import calls

Q = np.array([2.0, 1.0])


def diagonal(q):
    return 1.34 + 1.29 * np.exp(1j * q[1]) - np.exp(1j * q[0])


def vectors(q):
    return np.array(dyad(diagonal(q), 1.43, 1.45, -1))


def gradient(function):
    return lambda q: np.array([function(q + h) - function(q - h) for h in 1e-4 * np.eye(2)]) / 2e-4


def derivatives(function):
    return gradient(function)(Q), gradient(gradient(function))(Q)


def test_a_dyads_coefficients_and_its_vectors_agree_with_differences():
    z3, z4 = vectors(Q)
    nu3, nu4, lambda3, lambda4 = coefficients.dyad_coefficients(z3, z4, *derivatives(diagonal))
    nu, lam = derivatives(lambda q: np.angle(vectors(q)))
    assert_allclose([nu3, nu4], nu.T, atol=1e-6)
    assert_allclose([lambda3, lambda4], lam.T, atol=1e-6)
    found = coefficients.turning_vector(z3, nu3, lambda3)
    for ours, theirs in zip(found, derivatives(lambda q: vectors(q)[0]), strict=True):
        assert_allclose(ours, theirs, atol=1e-6)


def test_a_groups_coefficients_agree_with_differences():
    z = np.array([*vectors(Q) * [1, -1], np.exp(2j), -1.29 * np.exp(1j)])  # the unknowns first
    jacobian = np.array([(1j * z).real, (1j * z).imag])
    inverse, known = np.linalg.inv(jacobian[:, :2]), jacobian[:, 2:]
    nu = np.vstack([coefficients.group_vcvs(inverse, known, np.eye(2)), np.eye(2)])
    bend = -np.einsum("k,kj,kl->jl", z, nu, nu)
    lam = coefficients.group_acjs(
        inverse, known, np.zeros((2, 2, 2)), np.array([bend.real, bend.imag])
    )
    first, second = derivatives(lambda q: np.angle(vectors(q)))
    assert_allclose(nu[:2], first.T, atol=1e-6)
    assert_allclose(lam, second.T, atol=1e-6)


def test_rates_agree_with_a_film_of_the_motion():
    qd, qdd, dt = np.array([1, -0.5]), np.array([0.3, 2]), 1e-4
    before, now, after = (diagonal(Q + qd * t + qdd * t**2 / 2) for t in (-dt, 0, dt))
    nu, lam = derivatives(diagonal)
    assert_allclose(coefficients.velocity(nu, qd), (after - before) / (2 * dt), atol=1e-6)
    second = (after - 2 * now + before) / dt**2
    assert_allclose(coefficients.acceleration(nu, lam, qd, qdd), second, atol=1e-6)


def test_the_analyses_run_these_functions():
    def entered(mechanism, point):
        def work():
            found = kl.move(mechanism, mechanism.drawn + 0.1).point(point)
            return found.velocity(1), found.acceleration(1, 0)

        return {name.removeprefix("coefficients.") for name in calls(work)}

    always = {"turning_vector", "velocity", "acceleration"}
    assert always | {"dyad_coefficients"} <= entered(kl.catalog.four_bar(), "B")
    assert always | {"group_vcvs", "group_acjs"} <= entered(kl.catalog.stephenson(), "j3t6")
    assert {"group_vcvs", "group_acjs"} <= entered(kl.catalog.disc_cam(), "O")


def test_one_input_may_be_plain_numbers_and_two_may_not():
    methods = kl.methods.coefficients
    assert methods.turning_vector(2, 3, 1) == (6j, 2j - 18)
    assert methods.acceleration(np.array([2]), np.array([[5]]), 3, 1) == 2 + 45
    with pytest.raises(ValueError, match="size not equal to one"):
        methods.velocity(np.array([1, 2]), 2.0)
