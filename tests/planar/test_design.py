import pickle

import numpy as np
import pytest
from numpy.testing import assert_allclose

import kinlib as kl
from tests.helpers import quiet_move, random_mechanism, reference
from tests.planar.engine.linkages import FOUR_BAR, described, three_cranks

DATA = reference("design")
SIDES = [("O", "A"), ("A", "B"), ("Q", "B"), ("O", "Q"), ("A", "P"), ("B", "P")]


def named(key):
    return pytest.mark.parametrize("each", DATA[key], ids=lambda each: each["name"])


@named("vary")
def test_varied_lengths_against_the_reference(each, tmp_path):
    base = kl.Mechanism.from_dict(each["mechanism"])
    varied = kl.vary(base, each["lengths"])
    assert_allclose(varied.drawn, [*base.drawn, *(base.distance(*p) for p in each["lengths"])])
    assert varied.links == base.links and varied.mobility == len(varied.inputs)
    kl.save(varied, tmp_path / "a.toml")
    assert kl.load(tmp_path / "a.toml") == pickle.loads(pickle.dumps(varied)) == varied
    for analysis in [kl.move, kl.place][: 1 + each["dyads"]]:
        motion = analysis(varied, varied.drawn + each["changes"])
        for wanted in each["expect"]:
            kind, name = wanted["of"]
            found = getattr(motion, kind)(name)
            mix = (lambda a: np.array(a) @ [1, 1j]) if kind == "point" else np.array
            assert_allclose(found.vcv, mix(wanted["vcv"]), atol=1e-8)
            assert_allclose(found.acj, mix(wanted["acj"]), atol=1e-8)
            if kind == "point":
                assert_allclose(found.value, mix(wanted["value"]), atol=1e-9)
            else:
                change = found.value - (base.drawn_angle(name) if kind == "angle" else 0)
                assert_allclose(np.exp(1j * change), np.exp(1j * mix(wanted["change"])), atol=1e-9)
    if "no_pose" in each:
        assert not kl.place(varied, [varied.drawn + each["no_pose"]]).reachable.any()


@pytest.mark.parametrize("seed", range(6))
def test_a_varied_mechanism_is_the_one_built_with_those_lengths(seed):
    base = random_mechanism(seed, groups=2)
    pairs = [on[:2] for on in base.links.values() if len(on) in (2, 3)]
    varied = kl.vary(base, pairs)
    values = varied.drawn * np.append(np.ones(base.mobility), np.full(len(pairs), 1.00001))
    lengths = dict(zip(pairs, values[base.mobility :], strict=True))
    built = kl.Mechanism.from_dict(base.to_dict() | {"lengths": lengths})
    pose = kl.move(varied, [values])
    for point in base.points:
        assert_allclose(pose.point(point).value, built.where(point), atol=1e-8)


def test_scaling_every_length_changes_no_angle():
    varied = kl.vary(kl.catalog.four_bar(tracer=(2, 1)), SIDES)
    rocker = kl.move(varied, [varied.drawn]).angle("rocker")
    assert_allclose(rocker.vcv[0, 1:] @ varied.drawn[1:], 0, atol=1e-12)


@pytest.mark.parametrize("order", ["ABP", "APB", "BPA", "PAB"])
def test_a_straight_link_stays_straight(order):
    data = described(FOUR_BAR.replace("=AB", f"={order}"), O=0, A=1j, B=3 + 3j, Q=4, P=6 + 5j)
    base, side = kl.Mechanism.from_dict(data), abs(3 + 2j)
    for pair, ratio in [("AB", (3.8 + side) / 3.8), ("BP", (3.8 + side) / side)]:
        pose = kl.place(kl.vary(base, [tuple(pair)]), [[1.5, 3.8]])
        a, b, p = (pose.point(name).value for name in "ABP")
        assert_allclose((p - a) / (b - a), ratio)
    with pytest.raises(kl.KinlibError, match="in line"):
        kl.vary(base, [("A", "B"), ("B", "P"), ("A", "P")])


@pytest.mark.parametrize("order", ["ABP", "PAB"])
def test_flipping_a_dyad_does_not_turn_its_triangle_over(order):
    data = described(FOUR_BAR.replace("=AB", f"={order}"), O=0, A=1j, B=3 + 3j, Q=4, P=1 + 4j)
    base = kl.Mechanism.from_dict(data)
    varied = kl.vary(base, SIDES)
    assert varied.groups == base.groups
    ours, theirs = (kl.place(m, [m.drawn], flip=["coupler"]).point("P") for m in (varied, base))
    assert_allclose(ours.value, theirs.value)


def test_a_length_cannot_vanish_and_a_triangle_cannot_flatten():
    varied = kl.vary(kl.catalog.four_bar(tracer=(2, 1)), [("O", "A"), ("A", "P")])
    assert not kl.place(varied, [[1, -0.5, 2.2]]).reachable.any()
    for path, cause in [([1, -0.5, 2.2], "'O-A' comes to nothing"), ([1, 1.5, 9], "lie flat")]:
        with pytest.warns(kl.KinlibWarning, match=cause):
            assert not kl.move(varied, [path]).reachable.any()


def test_a_cylinder_can_be_driven_by_its_length():
    data = described("ground=OQ boom=OB cylinder=QB", [["Q", "B"]], O=0, Q=4, B=3j)
    lift = kl.Mechanism.from_dict(data)
    assert_allclose(kl.limits(lift), (1, 7), atol=1e-6)
    assert_allclose(np.cos(quiet_move(lift, [6]).angle("boom").value), (9 + 16 - 36) / 24)


def test_the_explorer_has_a_slider_for_each_length():
    figure = kl.explore(kl.vary(kl.catalog.four_bar(), [("O", "A")]))
    slider = figure.controls["q2"]
    assert (slider.label, slider.low, slider.high) == ("O-A", pytest.approx(1), pytest.approx(2))
    figure.set(q2=1.8)
    assert "O-A = 1.800" in figure.caption


@pytest.mark.parametrize(
    ("lengths", "message"),
    [
        ([("O", "B")], "No one link has both"),
        ([("O", "Z")], "Unknown point 'Z'"),
        (("O", "A"), "list of pairs"),
        ([], "list of pairs"),
        ([("O", "A"), ("A", "O")], "listed twice"),
        ([("O", "O")], "one place"),
    ],
)
def test_refusals(lengths, message):
    with pytest.raises(kl.KinlibError, match=message):
        kl.vary(kl.catalog.four_bar(), lengths)


def test_what_cannot_vary_or_be_searched_is_refused():
    with pytest.raises(kl.KinlibError, match="redundant link"):
        kl.vary(kl.Mechanism.from_dict(three_cranks(np.random.default_rng(0))), [("O", "A")])
    varied = kl.vary(kl.catalog.four_bar(), [("O", "A")])
    for analysis in (kl.assemblies, kl.Symbolic, lambda m: kl.stationary_points(m, "rocker")):
        with pytest.raises(kl.KinlibError, match="fixed lengths"):
            analysis(varied)
