"""Lengths and a rough sketch."""

from itertools import combinations

import numpy as np
import pytest
from numpy.testing import assert_allclose

import kinlib as kl
from tests.helpers import case, dyad_train, random_mechanism
from tests.planar.engine.linkages import FOUR_BAR, described, three_cranks

WIPER = described(FOUR_BAR, O=0, A=1j, B=3 + 3j, Q=4)


def sketched(data, **lengths):
    return kl.Mechanism.from_dict(data | {"lengths": lengths})


def distance(mechanism, a, b):
    return abs(mechanism.where(a) - mechanism.where(b))


def every_length(mechanism):
    pairs = (pair for on in mechanism.links.values() for pair in combinations(on, 2))
    return {pair: distance(mechanism, *pair) for pair in pairs}


@pytest.mark.parametrize("name", ["crossed-four-bar", "triad-six-bar"])
def test_the_reference_cases(name, tmp_path):
    each = case("as_given", name)
    mechanism = kl.Mechanism.from_dict(each["mechanism"])
    for point, xy in each["pose"].items():
        assert_allclose(mechanism.points[point], xy, atol=1e-9)
    kl.save(mechanism, file := tmp_path / "a.toml")
    assert kl.load(file) == mechanism and file.read_text().startswith("format = 2")
    assert mechanism.to_dict()["lengths"] == each["mechanism"]["lengths"]


def test_lengths_that_cannot_close_are_refused_with_the_loop_and_the_shortfall():
    with pytest.raises(kl.KinlibError, match="loop B-A-O-Q-B.*'coupler' and 'rocker' is 0.6231"):
        sketched(WIPER, AB=2, QB=1.5)  # the square root of 17, less 3.5
    engine = kl.catalog.slider_crank(2, 5, angle=np.pi / 2).to_dict()
    with pytest.raises(kl.KinlibError, match="'rod' and 'block' is 0.5\\."):
        sketched(engine, AB=1.5)
    with pytest.raises(kl.KinlibError, match="cannot close the loops"):
        sketched(kl.catalog.stephenson().to_dict(), j1t2={"j2t3": 30})


@pytest.mark.parametrize("seed", range(12))
def test_a_random_mechanism_is_assembled_with_changed_lengths(seed):
    """Sliders and triads too. The result is checked by what it must keep of the sketch."""
    sketch, rng = random_mechanism(seed, groups=2), np.random.default_rng(seed)
    bars = [on for on in sketch.links.values() if len(on) in (2, 3)]
    given = {pair: distance(sketch, *pair) for on in bars for pair in combinations(on, 2)}
    for on in bars:
        factor = rng.uniform(0.9995, 1.0005)
        given |= {pair: factor * given[pair] for pair in combinations(on, 2)}
    built = kl.Mechanism.from_dict(sketch.to_dict() | {"lengths": given})
    assert_allclose([distance(built, *pair) for pair in given], [*given.values()], rtol=1e-10)
    assert_allclose(np.exp(1j * built.drawn), np.exp(1j * sketch.drawn), atol=1e-10)
    for name, slider in sketch.sliders.items():
        before, after = (
            m.guide(name) * np.exp(-1j * m.drawn_angle(slider.links[0])) for m in (sketch, built)
        )
        assert len(sketch.links[slider.links[0]]) < 2 or abs(before - after) < 1e-10
    assert max(abs(built.where(p) - sketch.where(p)) for p in sketch.points) < 0.1 * sketch.size


@pytest.mark.parametrize("name", ["stephenson", "double_butterfly", "jansen_leg"])
def test_a_rough_sketch_of_each_assembly_finds_that_assembly(name):
    rng, mechanism = np.random.default_rng(0), getattr(kl.catalog, name)()
    driven = {*mechanism.links[mechanism.ground], *mechanism.links[mechanism.inputs[0]]}
    for pose in kl.assemblies(mechanism):
        true = kl.redraw(pose)
        rough = {
            p: np.add(xy, rng.uniform(-0.01, 0.01, 2) * true.size * (p not in driven))
            for p, xy in true.points.items()
        }
        found = kl.Mechanism.from_dict(
            true.to_dict() | {"points": rough, "lengths": every_length(true)}
        )
        assert_allclose([*found.points.values()], [*true.points.values()], atol=1e-8)


def test_a_slider_keeps_its_line_and_a_mass_its_place_on_the_link():
    data = described(
        "ground=O crank=OA rod=AB block=B",
        sliders=[("ground", "block", "B", 1)],
        O=0,
        A=1j,
        B=3 + 0.5j,
    )
    engine = sketched(data | {"masses": {"rod": {"mass": 1, "centre": (1.5, 0.75)}}}, OA=3.5, AB=5)
    assert_allclose(engine.points["B"], (4, 0.5), atol=1e-12)
    along = (engine.where(engine.masses["rod"].centre) - 3.5j) / (4 - 3j) * 5
    assert_allclose(along, abs(1.5 - 0.25j), atol=1e-12)


def test_a_sketch_may_be_to_another_scale():
    small, large = (sketched(WIPER, OA=1.2 * k, AB=3.8 * k, QB=3 * k, OQ=4 * k) for k in (1, 100))
    assert_allclose(large.where("B"), 100 * small.where("B"))


def test_a_straight_link_stays_straight_and_a_triangle_keeps_its_hand():
    data = described(FOUR_BAR.replace("=AB", "=ABP"), O=0, A=1j, B=3 + 3j, Q=4, P=6 + 5j)
    for lengths in ({"AB": 3.8, "BP": 2}, {"AB": 3.8, "AP": 5.8}, {"AB": 3.8, "BP": 2, "AP": 5.8}):
        a, b, p = map(sketched(data, **lengths).where, "ABP")
        assert_allclose((p - a) / (b - a), 5.8 / 3.8, atol=1e-12)
    with pytest.raises(kl.KinlibError, match="sketched in line"):
        sketched(data, AB=3, BP=4, AP=5)
    for side in (-1, 1):
        data["points"]["P"] = [6, 5 + side]
        a, b, p = map(sketched(data, AB=3, BP=4, AP=5).where, "ABP")
        assert_allclose((p - b) / (b - a), side * 4j / 3, atol=1e-12)


def test_a_large_link_takes_the_nearest_shape_and_the_ground_keeps_its_place():
    links = FOUR_BAR.replace("=AB", "=ABPT").replace("=OQ", "=OQRS")
    data = described(links, O=0, A=1j, B=4 + 1j, Q=4 - 2j, P=1 + 3j, T=3 + 3j, R=-2j, S=-1)
    found = sketched(data, PT=3, OQ=np.sqrt(5))
    assert_allclose([found.where(p) for p in "OQRS"], [0, 2 - 1j, -2j, -1], atol=1e-10)
    a, b, p, t = map(found.where, "ABPT")
    assert_allclose((np.array([p, t]) - a) / (b - a) * 4, [0.5 + 2j, 3.5 + 2j], atol=1e-10)


def test_redundant_links_from_their_lengths():
    true = kl.Mechanism.from_dict(three_cranks(np.random.default_rng(0)))
    rough = {p: np.round(xy) for p, xy in true.points.items()}
    data = true.to_dict() | {"points": rough, "lengths": every_length(true)}
    assert np.isinf(kl.limits(kl.Mechanism.from_dict(data))).all()
    data["lengths"]["R", "C"] += 0.1
    with pytest.raises(kl.KinlibError, match="cannot close.*Redundant links"):
        kl.Mechanism.from_dict(data)


@pytest.mark.slow
def test_a_long_train_keeps_every_bend():
    true = dyad_train(12)
    rough = {p: np.add(xy, 0.05 * (p[0] == "A" and p != "A0")) for p, xy in true.points.items()}
    found = kl.Mechanism.from_dict(
        true.to_dict() | {"points": rough, "lengths": every_length(true)}
    )
    assert_allclose([*found.points.values()], [*true.points.values()], atol=1e-9)


def test_an_assembly_unlike_the_sketch_is_not_taken_in_silence():
    links = "ground=OQR crank=OA coupler=AB rocker=QB rod=BC last=RC"
    data = described(links, O=0, A=1j, B=3 + 3j, Q=4, R=4 - 4j, C=7)
    with pytest.warns(kl.KinlibWarning, match="no assembly that looks like the sketch"):
        assert sketched(data, BC=2, RC=2).points["B"][1] < 0


def test_lengths_beside_a_cam_may_not_move_it():
    data = kl.catalog.elliptical_gears().to_dict()
    data["points"]["P"], data["links"]["driven"] = [3, 2], ["Q", "P"]
    assert sketched(data, QP=1).points["P"] == pytest.approx((3, 1))
    with pytest.raises(kl.KinlibError):
        sketched(data, OQ=3.2)


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"lengths": {"OB": 3}}, "no one link has both"),
        ({"lengths": {"OA": -1}}, "one positive number"),
        ({"lengths": {"OA": "1.2"}}, "real numbers"),
        ({"lengths": {"crank": 1}}, r"\('O', 'A'\): \.\.\."),
        ({"lengths": {("O", "a"): 1}}, "Unknown point 'a'"),
        ({"lengths": {"OA": 1, "AO": 2}}, "given twice"),
        ({"lengths": [1, 2]}, "must be a dictionary"),
        ({"lengths": {"OA": 1}, "inputs": []}, "Too few inputs"),
        ({"lengths": {"OA": 1}, "inputs": ["crank", "rocker"]}, "Too many inputs"),
        ({"lengths": {"OA": 2}, "inputs": ["crank", "rocker"]}, "too many inputs"),
        ({"lengths": {"OA": 1}, "points": WIPER["points"] | {"A": [0, 0]}}, "Sketch them apart"),
        ({"digits": 2.5}, "whole number"),
        ({"turns": {"crnk": 1}}, "Did you mean 'crank'"),
    ],
)
def test_refusals(changes, message):
    with pytest.raises(kl.KinlibError, match=message):
        kl.Mechanism.from_dict(WIPER | changes)


def test_a_file_gives_the_line_of_a_faulty_length(tmp_path):
    kl.save(kl.Mechanism.from_dict(WIPER), file := tmp_path / "a.toml")
    text = file.read_text() + "[lengths]\nO.A = 1.2\n"
    file.write_text(text + "AB = 3.8\n")
    assert distance(kl.load(file), "A", "B") == pytest.approx(3.8)
    for line in ("A.B = [3,8]", "A.Q = 3.8"):
        file.write_text(text + line)
        with pytest.raises(kl.KinlibError, match=f"line {text.count(chr(10)) + 1}: The length"):
            kl.load(file)


def test_a_sketch_to_another_scale_warns_of_what_is_still_taken_from_it():
    sketch = {"O": (0, 0), "A": (0, 1), "B": (3, 3), "Q": (4, 0)}
    links = {"ground": ["O", "Q"], "crank": ["O", "A"], "coupler": ["A", "B"], "rocker": ["Q", "B"]}
    lengths = {"OQ": 100, "OA": 40, "AB": 120, "QB": 80}
    kl.Mechanism(sketch, links, ["crank"], lengths=lengths)
    for lost, link in {"OQ": "ground", "OA": "crank"}.items():
        rest = {side: length for side, length in lengths.items() if side != lost}
        with pytest.warns(kl.KinlibWarning, match=f"times the sketch's, but the size of '{link}'"):
            kl.Mechanism(sketch, links, ["crank"], lengths=rest)

    def engine(offset):
        return kl.Mechanism(
            {"O": (0, 0), "A": (1, 1), "B": (4, offset)},
            {"ground": ["O"], "crank": ["O", "A"], "rod": ["A", "B"], "block": ["B"]},
            ["crank"],
            sliders={"s": {"links": ["ground", "block"], "at": "B", "direction": (1, 0)}},
            lengths={"OA": 50, "AB": 140},
        )

    engine(0)
    with pytest.warns(kl.KinlibWarning, match="the guide of 's'"):
        engine(1)
