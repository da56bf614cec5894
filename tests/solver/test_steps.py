"""Ladders of steps find limits as exactly as single steps would, and in a few rounds."""

import numpy as np
import pytest
from numpy.testing import assert_allclose

import kinlib as kl
from kinlib.solver import steps
from tests.helpers import quiet_move


@pytest.mark.parametrize("seed", range(20))
def test_a_limit_is_found_to_rounding_and_can_itself_be_reached(seed):
    rng = np.random.default_rng(seed)
    coupler, rocker = rng.uniform(2, 3.4, 2)
    span = coupler + rocker
    crank = span - 4 + 10 ** rng.uniform(-6, -0.3)
    four_bar = kl.catalog.four_bar(4, crank, coupler, rocker, angle=2)
    limit = 2 * np.arccos(np.sqrt(((4 + crank) ** 2 - span**2) / (16 * crank)))
    assert_allclose(kl.limits(four_bar)[1], limit, rtol=0, atol=1e-10)
    reached = quiet_move(four_bar, limit + np.array([-1e-8, 0, 1e-8, 1e-6])).reachable
    assert reached.tolist() == [True, True, False, False]


@pytest.mark.parametrize(
    ("lengths", "most"), [((4, 3, 2.5, 2.5), 4), ((4, 1.5, 4, 1.5), 14)], ids=["limit", "change"]
)
def test_a_turn_takes_only_a_few_ladders(lengths, most, monkeypatch):
    climb, rounds = steps._climb, []
    monkeypatch.setattr(steps, "_climb", lambda *given: rounds.append(1) or climb(*given))
    quiet_move(kl.catalog.four_bar(*lengths, angle=0.3), np.linspace(0.3, 2 * np.pi, 90))
    assert 0 < len(rounds) <= most
