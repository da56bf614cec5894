"""Ladders of steps find limits as exactly as single steps would, and in a few rounds."""

import warnings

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


@pytest.mark.parametrize("misfit", [1e-10, 1e-9, 3e-8])
def test_a_narrow_neck_is_no_limit(misfit):
    """The crank pin of this kite passes just outside the rocker's pivot, so the crank turns."""
    kite = kl.catalog.four_bar(2, 2 + misfit, 3, 3, angle=1)
    assert kl.limits(kite) == (-np.inf, np.inf)
    assert kl.move(kite, np.linspace(-1, 1, 50)).reachable.all()


def test_a_slide_that_runs_off_has_its_limit_where_the_guides_are_parallel():
    links = {"ground": ["O"], "crank": ["O"], "first": ["A"], "second": ["A"]}
    sliders = {
        "slot": {"links": ["crank", "first"], "at": "A", "direction": (1, 1)},
        "rail": {"links": ["ground", "second"], "at": "A", "direction": (1, 0)},
    }
    tangent = kl.Mechanism({"O": (0, 0), "A": (1, 1)}, links, ["crank"], sliders=sliders)
    assert_allclose(kl.limits(tangent), [-np.pi / 4, 3 * np.pi / 4], rtol=0, atol=1e-9)
    with warnings.catch_warnings(action="error"):
        assert np.isnan(kl.place(tangent, [-np.pi / 4]).point("A").vcv).all()


@pytest.mark.parametrize("ratio", [50, 150, 600])
def test_a_slender_dyad_can_be_placed_at_its_limits(ratio):
    for crank in np.linspace(2, 4, 9):
        four_bar = kl.catalog.four_bar(ratio, crank, 1, ratio, angle=np.pi / 2)
        cosines = (ratio**2 + crank**2 - (ratio + np.array([-1, 1])) ** 2) / (2 * ratio * crank)
        assert kl.place(four_bar, np.arccos(cosines)).reachable.all()
