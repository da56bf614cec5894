"""Roots to many digits, and the refusal of input that is not a polynomial or a loop."""

import mpmath
import numpy as np
import pytest
import sympy as sp
from numpy.testing import assert_allclose

from kinlib import KinlibError
from kinlib.elimination import (
    companion,
    dixon,
    polynomial_eigenvalues,
    quadratic_resultant,
    sylvester,
)
from kinlib.elimination.roots import complex_roots, real_roots

x = sp.Symbol("x")


@pytest.mark.slow
def test_roots_may_be_repeated_rational_or_very_close():
    close = (10**60 * x**2 - 2 * 10**60 - 1) * (x**2 - 2)
    polynomial = sp.Poly(x**2 * (x - 1) * (x**2 + 4) * close)
    found = real_roots(polynomial, 80)
    with mpmath.workdps(100):
        a, b = mpmath.sqrt(2), mpmath.sqrt(2 + mpmath.mpf(10) ** -60)
        assert max(abs(p - q) for p, q in zip(found, [-b, -a, 0, 1, a, b], strict=True)) < 1e-78
    assert_allclose(sorted(complex(t).imag for t in complex_roots(polynomial, 80)), [-2, 2])


@pytest.mark.parametrize(
    "call",
    [
        lambda: sylvester(x**2 - 1, x - 1),
        lambda: sylvester([1], [1, 2]),
        lambda: quadratic_resultant(np.eye(2), np.eye(3)),
        lambda: polynomial_eigenvalues(np.eye(3)),
        lambda: polynomial_eigenvalues([[[1]], [[np.nan]]]),
        lambda: companion([[[1]], [[x]]]),
        lambda: dixon([[1, 2]], [[1, 2]], 0),
        lambda: dixon([[1, 2, 3]], [[1, 2, 3]], 2),
    ],
)
def test_bad_input_is_refused(call):
    with pytest.raises(KinlibError):
        call()
