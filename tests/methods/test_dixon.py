"""The pencil against loops that are made to have a known solution."""

import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy.linalg import eig

import kinlib as kl
from kinlib.methods.dixon import cancel, dixon, turn
from tests.helpers import calls


def closed_loops(count):
    """Random loops u and v, and the complex turns x that close them."""
    rng = np.random.default_rng(count)
    u, v = rng.normal(size=(2, count, 2 * count + 1, 2)) @ [1, 1j]
    x = np.exp(rng.normal(size=(2 * count, 2)) @ [0.2, 1j])
    u[:, 0], v[:, 0] = -u[:, 1:] @ x, -v[:, 1:] @ (1 / x)
    return u, v, x


def test_cancelling_leaves_a_combination_of_the_loops_without_those_turns():
    u, _, _ = closed_loops(3)
    (k,) = cancel(u, [(1, 4)])
    assert_allclose(k[[2, 5]], 0, atol=1e-12)
    assert np.abs(k).max() > 0.1 and np.linalg.matrix_rank(np.vstack([u, k]), tol=1e-10) == 3


@pytest.mark.parametrize(("count", "size"), [(1, 2), (2, 6), (3, 20), (4, 70)])
def test_a_solution_is_an_eigenvalue_and_its_eigenvector_holds_the_other_turns(count, size):
    u, v, x = closed_loops(count)
    for hidden in (0, 2 * count - 1):
        p, q, products = dixon(u, v, hidden)
        assert p.shape == q.shape == (size, size)
        assert_allclose((p + x[hidden] * q) @ [x[list(s)].prod() for s in products], 0, atol=1e-9)
        values, vectors = eig(p, -q)
        t = vectors[:, [np.abs(values - x[hidden]).argmin()]]
        for j in set(range(2 * count)) - {hidden}:
            assert_allclose(turn(t, products, j), x[j], atol=1e-8)
        assert turn(t, products, hidden) is None


def test_the_search_for_every_assembly_runs_them():
    six_bar = kl.catalog.stephenson()
    assert {"dixon.cancel", "dixon.dixon", "dixon.turn"} <= calls(lambda: kl.assemblies(six_bar))
