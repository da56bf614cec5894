"""The batched inverses, against LAPACK's."""

import numpy as np
import pytest
from numpy.testing import assert_allclose

from kinlib.arrays import MANY, invert, solve


@pytest.mark.parametrize("size", [1, 2, 3, 4])
@pytest.mark.parametrize("count", [5, MANY + 1])
def test_inverses_are_right_and_a_singular_one_is_nan(size, count):
    matrices = np.random.default_rng(size).normal(size=(count, size, size))
    matrices[0, 0] = 0
    inverse, determinant = invert(matrices)
    assert np.isnan(inverse[0]).all()
    assert_allclose(inverse[1:], np.linalg.inv(matrices[1:]), rtol=1e-8)
    assert_allclose(determinant, np.linalg.det(matrices), rtol=1e-8)
    columns = np.ones((count, size, 1))
    assert_allclose(solve(matrices, columns), inverse @ columns, rtol=1e-8)
