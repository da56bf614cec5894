"""The tracker of lesson 23 on a platform with complex poses that are nearly improper."""

import numpy as np
import pytest

from kinlib.lessons.lesson23.tracker import real_poses


@pytest.mark.slow
def test_a_flat_platform_keeps_all_forty_solutions():
    rng = np.random.default_rng(2)
    a, b = rng.normal(size=(2, 6, 3)) * [1, 1, 0] * [[[1]], [[0.5]]]
    lengths = np.linalg.norm(b + [0, 0, 1] - a, axis=1) * (1 + 0.05 * rng.normal(size=6))
    assert real_poses(a, b, lengths)[1] == 40
