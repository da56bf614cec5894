"""Resultants against products of root differences, and eigenvalues against determinants."""

import numpy as np
import pytest
import sympy as sp
from numpy.testing import assert_allclose

import kinlib as kl
from kinlib.methods.resultants import polynomial_eigenvalues, quadratic_resultant, sylvester
from tests.helpers import calls

x, y, z = sp.symbols("x y z")


@pytest.mark.parametrize(("m", "n"), [(1, 1), (1, 4), (2, 2), (3, 2), (4, 4)])
def test_the_resultant_is_the_product_of_the_differences_of_roots(m, n):
    rng = np.random.default_rng(m + 10 * n)
    a, b = rng.normal(size=m), rng.normal(size=n)
    resultant = np.linalg.det(sylvester(2 * np.poly(a), 3 * np.poly(b)))
    assert resultant == pytest.approx(2**n * 3**m * np.prod(a[:, None] - b))


def test_the_short_form_for_quadratics_is_the_resultant():
    a, b = np.random.default_rng(0).integers(-9, 9, (2, 3, 3))

    def powers(v, n):
        return np.array([v**k for k in range(n, -1, -1)])

    wanted = sp.resultant(powers(x, 2) @ a @ powers(y, 2), powers(x, 2) @ b @ powers(z, 2), x)
    assert sp.expand(powers(y, 4) @ quadratic_resultant(a, b) @ powers(z, 4) - wanted) == 0


def test_eigenvalues_are_the_roots_of_the_determinant_and_may_be_infinite():
    matrices = np.random.default_rng(1).integers(-5, 5, (3, 3, 3))
    matrices[0, 0] = 0
    determinant = sp.Poly(sp.Matrix(matrices[0] * x**2 + matrices[1] * x + matrices[2]).det())
    values = polynomial_eigenvalues(matrices)
    assert np.isinf(values).sum() == 6 - determinant.degree() == 1
    monic = np.array(determinant.monic().all_coeffs(), float)
    assert_allclose(np.poly(values[np.isfinite(values)]), monic, atol=1e-10)


def test_the_four_loop_analysis_runs_them():
    structure = kl.catalog.four_loop_record()
    names = ["sylvester", "quadratic_resultant", "companion", "polynomial_eigenvalues"]
    assert {f"resultants.{n}" for n in names} <= calls(lambda: kl.fourloop.assemblies(structure))
