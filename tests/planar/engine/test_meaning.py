"""Rounded numbers: the special case that was meant, and nothing else."""

import ast
import pickle
import re
import warnings

import numpy as np
import pytest
from numpy.testing import assert_allclose

import kinlib as kl
from kinlib.planar.engine import groups
from tests.helpers import case, quiet_move, reference
from tests.planar.engine import linkages
from tests.planar.engine.linkages import ORDINARY, SPECIAL, placed, typed

CASES = [c for c in reference("as_given")["cases"] if c["kind"] in ("rounded", "kept")]
TILTED = case("as_given", "tilted-parallelogram")["mechanism"]


def built(data):
    with warnings.catch_warnings(record=True, action="always") as caught:
        return kl.Mechanism.from_dict(data), [str(w.message) for w in caught]


def moved_by(mechanism, data):
    return np.abs(np.subtract([*mechanism.points.values()], [*data["points"].values()])).max()


def stays_a_parallelogram(mechanism):
    motion = kl.move(mechanism, mechanism.drawn + np.linspace(-7, 7, 15))
    return np.ptp(motion.angle("coupler").value) < 1e-7


@pytest.mark.parametrize("each", CASES, ids=lambda each: each["name"])
@pytest.mark.slow
def test_the_reference_cases(each):
    mechanism, said = built(each["mechanism"])
    motion = kl.move(mechanism, mechanism.drawn + each["changes"])
    for point, places in each["expect"].items():
        wanted = np.array(places) @ [1, 1j]
        assert_allclose(motion.point(point).value, wanted, rtol=0, atol=each.get("tolerance", 1e-8))
    if each["kind"] == "kept":
        assert not said and not moved_by(mechanism, each["mechanism"])
    else:
        (message,) = said
        assert "digits=17" in message and any(repr(link) in message for link in mechanism.links)


@pytest.mark.parametrize("kind", SPECIAL + ORDINARY, ids=lambda kind: kind.__name__)
@pytest.mark.parametrize(
    "seed", [pytest.param(k, marks=[pytest.mark.slow] * (k != 3)) for k in range(5)]
)
@pytest.mark.slow
def test_a_typed_linkage_moves_as_the_exact_one_does(kind, seed):
    data, digits = placed(kind, np.random.default_rng(seed)), 2 + seed
    exact, half = kl.Mechanism.from_dict(data), 0.5 * 10.0**-digits
    mechanism, said = built(given := typed(data, digits))
    change = moved_by(mechanism, given)
    assert change <= 1.02 * half
    assert len(said) == 1 if change else len(said) <= bool(mechanism.contacts)
    assert kind in SPECIAL or not change
    steps = np.union1d(np.linspace(-6.5, 6.5, 8), np.linspace(-0.3, 0.3, 7))
    changes = steps[:, None] * [1, -0.4][: exact.mobility]
    theirs, ours = (quiet_move(m, m.drawn + changes) for m in (exact, mechanism))
    assert (ours.reachable == theirs.reachable).all() and ours.reachable.sum() > 2
    for point in mechanism.points:
        assert_allclose(ours.point(point).value, theirs.point(point).value, atol=60 * half, rtol=0)


def test_a_linkage_just_outside_the_rounding_is_left_alone():
    """The four sides can each change by a unit in the last place, so their sum by four at most."""
    data = linkages.described(linkages.FOUR_BAR, O=0.001, Q=4.001, A=0.001 + 3j, B=4.001 + 3j)
    for shift, is_special in [(0.001, True), (0.008, False)]:
        data["points"]["B"][0] = round(4.001 + shift, 3)
        mechanism, said = built(data)
        assert bool(said) == bool(moved_by(mechanism, data)) == is_special


def test_digits_turns_it_off_and_on():
    mechanism, said = built(TILTED | {"digits": 17})
    assert not said and not moved_by(mechanism, TILTED)
    coarse = TILTED | {"points": {"O": [0.4, 0.2], "Q": [4.7, 1.8], "A": [1, 1.8], "B": [5.3, 3.5]}}
    assert not built(coarse)[1]
    mechanism, said = built(coarse | {"digits": 1})
    assert said and stays_a_parallelogram(mechanism)


@pytest.mark.parametrize("unit", [1e-3, 1e2])
@pytest.mark.slow
def test_the_unit_does_not_matter(unit):
    points = {name: np.round(np.multiply(xy, unit), 9) for name, xy in TILTED["points"].items()}
    mechanism, said = built(TILTED | {"points": points})
    assert said and stays_a_parallelogram(mechanism)


def test_a_copy_is_exact_and_says_nothing_more(tmp_path):
    mechanism, _ = built(TILTED)
    kl.save(mechanism, tmp_path / "a.toml")
    assert kl.load(tmp_path / "a.toml") == pickle.loads(pickle.dumps(mechanism)) == mechanism
    assert (tmp_path / "a.toml").read_text().startswith("format = 1")


def test_lengths_are_kept_and_the_rounded_ground_gives_way():
    sides = {"OA": 1.7, "AB": 4.6, "QB": 1.7}
    mechanism, said = built(TILTED | {"lengths": sides})
    assert len(said) == 1 and stays_a_parallelogram(mechanism)
    for (a, b), length in (sides | {"OQ": 4.6}).items():
        assert_allclose(abs(mechanism.where(a) - mechanism.where(b)), length, rtol=1e-12)
    mechanism, said = built(TILTED | {"lengths": sides | {"OQ": 4.6001}})
    assert not said
    assert_allclose(abs(mechanism.where("O") - mechanism.where("Q")), 4.6001, rtol=1e-12)


@pytest.mark.slow
def test_a_redundant_link_given_by_its_length_on_a_rounded_ground():
    data = case("as_given", "double-parallelogram")["mechanism"]
    mechanism, said = built(data | {"lengths": {"OA": 1.6, "QB": 1.6, "RC": 1.6}})
    assert len(said) == 1 and stays_a_parallelogram(mechanism)


def test_a_redundant_link_that_is_wrong_is_still_refused():
    data = case("as_given", "double-parallelogram")["mechanism"]
    with pytest.raises(kl.KinlibError, match="Too many inputs"):
        built(data | {"points": data["points"] | {"R": [3.44, -1.572]}})


def test_the_catalogs_lengths_are_never_taken_as_rounded():
    engine = kl.catalog.slider_crank(1.001, 1.002, angle=0)
    assert pickle.loads(pickle.dumps(engine)).points["B"] == pytest.approx((2.003, 0), abs=1e-14)


@pytest.mark.parametrize("tilt", [0, 0.35, 1.1, 2.0])
def test_the_advice_for_a_drawing_at_a_change_point_works(tilt):
    def sketch(a, digits):
        places = np.exp(1j * tilt) * np.array([0, 4, a, 4 + a])
        data = linkages.described(linkages.FOUR_BAR, **dict(zip("OQAB", places, strict=True)))
        return typed(data, digits)

    with pytest.raises(kl.KinlibError, match="singular") as refusal:
        kl.Mechanism.from_dict(sketch(1.5, 3))
    lengths = ast.literal_eval(re.search(r"lengths=(\{.*?\})", str(refusal.value))[1])
    assert stays_a_parallelogram(kl.Mechanism.from_dict(sketch(1 + 1j, 0) | {"lengths": lengths}))


def test_a_drawing_in_whole_millimetres_is_exact_unless_it_says_otherwise():
    points = {"O": (0, 0), "A": (54, 161), "B": (486, 320), "Q": (432, 158)}
    links = {"ground": ["O", "Q"], "crank": ["O", "A"], "coupler": ["A", "B"], "rocker": ["Q", "B"]}
    assert kl.Mechanism(points, links, ["crank"]).where("B") == 486 + 320j
    with pytest.warns(kl.KinlibWarning, match="change point"):
        kl.Mechanism(points, links, ["crank"], digits=0)


def test_an_ordinary_rounded_drawing_is_split_into_groups_only_once(monkeypatch):
    searches, search = [], groups._smallest_group
    monkeypatch.setattr(groups, "_smallest_group", lambda f: searches.append(f) or search(f))
    data = linkages.described(linkages.FOUR_BAR, O=0, A=0.312 + 1.467j, B=3.471 + 2.953j, Q=4)
    four_bar = kl.Mechanism.from_dict(data)
    assert four_bar.rounding == 0.0005 and four_bar.groups == (("coupler", "rocker"),)
    assert len(set(searches)) == 1
