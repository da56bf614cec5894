import numpy as np
import pytest
from numpy.testing import assert_allclose

import kinlib as kl
from kinlib.methods.stationary import eigenvalue_test, fold_determinant
from tests.helpers import calls

KINDS = {(1, 2): "minimum", (-1,): "maximum", (-1, 0, 2): "saddle", (-1e-9, 2): "undecided"}


@pytest.mark.parametrize("eigenvalues", KINDS)
def test_the_eigenvalue_test(eigenvalues):
    assert eigenvalue_test(eigenvalues, zero=1e-6) == KINDS[eigenvalues]


def test_the_determinants_gradient_agrees_with_differences():
    rng = np.random.default_rng(0)
    g, h = rng.normal(size=(5, 2, 2)), rng.normal(size=(5, 2, 2, 2))
    determinant, gradient = fold_determinant(g, h)
    assert_allclose(determinant, np.linalg.det(g))
    slopes = [np.linalg.det(g + h @ step) - np.linalg.det(g - h @ step) for step in np.eye(2)]
    assert_allclose(gradient, np.transpose(slopes) / 2)


def test_the_analyses_run_these_functions():
    engine, robot = kl.catalog.slider_crank(), kl.catalog.five_bar(3, 1, 1.6, 1.5, 1.2)
    assert "stationary.eigenvalue_test" in calls(lambda: kl.stationary_points(engine, "rod"))
    assert "stationary.fold_determinant" in calls(lambda: kl.limit_curves(robot))
