"""Limits, change points and the other places where a motion can go wrong."""

import numpy as np
import pytest
from numpy.testing import assert_allclose

import kinlib as kl
from kinlib import catalog
from tests.helpers import assert_assembled, case, disguise, quiet_move


def reference_mechanism(name, **changes):
    return kl.Mechanism.from_dict(disguise(case("motions", name)["mechanism"], **changes))


def test_one_warning_names_the_limits_and_rows_are_nan():
    rocking = catalog.four_bar(4, 3, 2.5, 2.5)
    with pytest.warns(kl.KinlibWarning) as caught:
        motion = kl.move(rocking, [1.0, 2.0, 3.0, 0.5, -2.0])
    assert len(caught) == 1
    assert all(text in str(caught[0].message) for text in ["'crank' = 1.5708", "-90.00°", "rocker"])
    assert motion.reachable.tolist() == [True, False, False, True, False]
    for quantity in [motion.angle("ground"), motion.angle("crank"), motion.point("O")]:
        for array in (quantity.value, quantity.vcv, quantity.acj):
            assert np.isnan(array[[1, 2, 4]]).all() and np.isfinite(array[[0, 3]]).all()


@pytest.mark.parametrize(
    ("file", "name"),
    [
        ("motions", "past-toggle"),
        ("motions", "barely-non-grashof"),
        ("motions", "slider-input"),
        ("assemblies", "Stephenson II, ternary input (triad)"),
    ],
)
@pytest.mark.slow
def test_the_limits_themselves_are_reachable_and_the_way_back_keeps_the_assembly(file, name):
    mechanism = kl.Mechanism.from_dict(case(file, name)["mechanism"])
    low, high = kl.limits(mechanism)
    motion = kl.move(mechanism, [low, high, mechanism.drawn[0]])
    assert_assembled(motion)
    back = kl.move(mechanism, mechanism.drawn, start=motion[1])
    for point in mechanism.points:
        assert_allclose(back.point(point).value, mechanism.where(point), atol=1e-9)
    assert not quiet_move(mechanism, [low - 1e-8, high + 1e-8]).reachable.any()


def test_at_a_limit_only_the_locked_links_lose_their_coefficients():
    pose = kl.move(catalog.four_bar(4, 3, 2.5, 2.5), [np.pi / 2])
    assert_allclose(pose.point("B").value, 2 + 1.5j, atol=1e-9)
    assert np.isnan(pose.angle("rocker").vcv).all()
    assert_allclose(pose.point("A").vcv, [[-3]], atol=1e-9)


@pytest.mark.parametrize("excess", [1e-3, 1e-6, 1e-8, 1e-10])
def test_a_hairline_gap_stops_the_crank_and_a_hairline_neck_does_not(excess):
    gap = catalog.four_bar(4 + excess, 1, 3, 2)
    assert not quiet_move(gap, [4.0]).reachable[0]
    assert_allclose(kl.limits(gap)[1], np.pi - np.sqrt(2.5 * excess), atol=1e-3 * excess**0.5)
    neck = kl.move(catalog.four_bar(4 - excess, 1, 3, 2), [4.0])
    assert np.sin(neck.angle("coupler").value - neck.angle("rocker").value) < -0.1


@pytest.mark.slow
@pytest.mark.parametrize("name", ["parallelogram", "redundant-link"])
@pytest.mark.parametrize("factor", [1, 37 * np.exp(1j)])
def test_a_parallelogram_is_exact_at_and_near_its_change_points(name, factor):
    mechanism = reference_mechanism(name, factor=factor, shift=100 * factor)
    offsets = np.concatenate([[0], 10.0 ** -np.arange(1, 13), -(10.0 ** -np.arange(1, 13))])
    path = np.angle(factor) + (np.pi * np.arange(-2, 4)[:, None] + offsets).ravel()
    b = kl.move(mechanism, path).point("B")
    arm, atol = abs(factor) * np.exp(1j * path), 1e-9 * mechanism.size
    assert_allclose(b.value, mechanism.where("Q") + arm, rtol=0, atol=atol)
    assert_allclose(b.vcv[:, 0], 1j * arm, rtol=0, atol=10 * atol)
    assert_allclose(b.acj[:, 0, 0], -arm, rtol=0, atol=1000 * atol)


def test_a_crossed_parallelogram_stays_crossed():
    path = np.linspace(0, 4 * np.pi, 25)
    rocker = kl.move(catalog.four_bar(4, 1, 4, 1, mode=1), path).angle("rocker")
    assert_allclose(rocker.vcv[:, 0], -15 / (17 - 8 * np.cos(path)), atol=1e-8)


def test_a_kite_needs_two_turns_to_come_back():
    kite = catalog.four_bar(1, 1, 2, 2)
    path = np.linspace(0, 4 * np.pi, 49)
    along = np.cos(path / 2) + np.sqrt(4 - np.sin(path / 2) ** 2)
    assert_allclose(kl.move(kite, path).point("B").value, along * np.exp(0.5j * path), atol=1e-9)
    assert kl.limits(kite) == (-np.inf, np.inf)


def test_an_isosceles_slider_crank_passes_through_the_pivot():
    path = np.radians(np.arange(0, 721, 15))
    b = kl.move(catalog.slider_crank(1, 1), path).point("B")
    assert_allclose([b.value, b.acj[:, 0, 0]], [2 * np.cos(path), -2 * np.cos(path)], atol=1e-7)


def test_a_pin_through_the_pivot_of_its_guide():
    mechanism = kl.Mechanism(
        {"O": (0, 0), "Q": (-1, 0), "A": (1, 0)},
        {"ground": ["O", "Q"], "crank": ["O", "A"], "block": ["A"], "lever": ["Q"]},
        ["crank"],
        sliders={"S": {"links": ["lever", "block"], "at": "A", "direction": (1, 0)}},
    )
    path = np.radians(np.arange(0, 721, 30))
    assert_allclose(kl.move(mechanism, path).angle("lever").value, path / 2, atol=1e-9)


def test_a_slide_that_runs_off_to_infinity_is_a_limit():
    tangent = kl.Mechanism(
        {"O": (0, 0), "A": (1, 0)},
        {"ground": ["O"], "arm": ["O"], "sleeve": ["A"], "block": ["A"]},
        ["arm"],
        sliders={
            "out": {"links": ["arm", "sleeve"], "at": "A", "direction": (1, 0)},
            "up": {"links": ["ground", "block"], "at": "A", "direction": (0, 1)},
        },
    )
    assert_allclose(kl.limits(tangent), (-np.pi / 2, np.pi / 2), atol=1e-9)
    motion = quiet_move(tangent, [1.5, np.pi / 2, 2.0])
    assert_allclose(motion.slide("up").value, [np.tan(1.5), np.nan, np.nan])
    lifted = kl.Mechanism.from_dict(tangent.to_dict() | {"inputs": ["up"]})
    assert kl.limits(lifted) == (-np.inf, np.inf)


def test_two_inputs_go_round_a_tiny_hole_but_not_through_it():
    five_bar = catalog.five_bar()
    # Where A2 and A4 coincide, links 3 and 4 cannot fold tightly enough.
    meet = np.arccos((1.34**2 + 1 - 1.29**2) / (2 * 1.34))
    hole = np.array([meet, np.angle(np.exp(1j * meet) - 1.34)])
    start = catalog.five_bar(angles=hole + [0.5, 0])
    motion = quiet_move(start, hole + [[-0.5, 0], [0, 0.3], [-0.5, 0]])
    assert motion.reachable.tolist() == [False, True, True]
    placed = kl.place(five_bar, motion.inputs[1:])
    assert_allclose(motion.point("A3").value[1:], placed.point("A3").value, atol=1e-12)


def test_two_inputs_cross_a_line_of_change_points():
    arm = kl.Mechanism(
        {"O": (0, 0), "A": (0, 1), "B": (2, 1), "C": (2, 0)},
        {"ground": ["O"], "p": ["O", "A"], "q": ["O", "C"], "ab": ["A", "B"], "cb": ["C", "B"]},
        ["p", "q"],
    )
    path = np.radians([[60, 20], [40, 40], [10, 70], [40, 40], [20, 50], [300, 30], [0, 400]])
    path = np.concatenate([path, [[1, 0], [1, 1], [1.5, 1.5], [2, 2], [2, 1]]])  # and along it
    b = kl.move(arm, path).point("B")
    assert_allclose(b.value, np.exp(1j * path) @ [1, 2], atol=1e-9)
    assert_allclose(b.vcv, 1j * np.exp(1j * path) * [1, 2], atol=1e-8)


def test_an_open_chain_with_relative_and_sliding_inputs():
    arm = kl.Mechanism(
        {"O": (0, 0), "E": (2, 0), "T": (2, 1)},
        {"ground": ["O"], "upper": ["O", "E"], "fore": ["E"], "hand": ["T"]},
        ["upper", ["upper", "fore"], "reach"],
        sliders={"reach": {"links": ["fore", "hand"], "at": "T", "direction": (0, 5)}},
    )
    tip = kl.move(arm, [[0.3, 7.0, 0.5]]).point("T")
    assert_allclose(tip.value, 2 * np.exp(0.3j) + 1.5j * np.exp(7.3j))
    # At rates (1, 2, 3) the forearm turns at 3: centripetal terms and Coriolis's.
    wanted = -2 * np.exp(0.3j) + (-9 * 1.5 + 2j * 3 * 3) * 1j * np.exp(7.3j)
    assert_allclose(tip.acceleration([1, 2, 3], [0, 0, 0]), wanted)


@pytest.mark.parametrize("driver", ["coupler", ["crank", "coupler"], ["crank", "rocker"]])
def test_any_angle_can_be_the_input(driver):
    by_crank = catalog.four_bar(angle=0.3)
    wanted = kl.move(by_crank, [0.4])
    other = kl.Mechanism.from_dict(by_crank.to_dict() | {"inputs": [driver]})
    first, second = ["ground", driver] if isinstance(driver, str) else driver
    found = kl.move(other, wanted.angle(second).value - wanted.angle(first).value)
    assert_allclose(found.point("B").value, wanted.point("B").value, atol=1e-10)


def test_a_cylinder_between_two_moving_links():
    boom = kl.Mechanism(
        {"O": (0, 0), "Q": (3, 0), "A": (0, 4)},
        {"ground": ["O", "Q"], "boom": ["O", "A"], "barrel": ["Q"], "ram": ["A"]},
        ["lift"],
        sliders={"lift": {"links": ["barrel", "ram"], "at": "Q", "direction": (-3, 4)}},
    )
    assert_allclose(kl.move(boom, [1.0]).angle("boom").value, np.arccos(-11 / 24))
    assert_allclose(kl.limits(boom), (-4, 2), atol=1e-9)


def test_many_turns_and_no_rows():
    drag_link = reference_mechanism("angle-wrap")
    rocker = kl.move(drag_link, drag_link.drawn + [0, 400 * np.pi]).angle("rocker").value
    assert_allclose(rocker[1] - rocker[0], 400 * np.pi, rtol=1e-12)
    assert kl.move(catalog.five_bar(), []).point("A3").acj.shape == (0, 2, 2)
    assert kl.move(catalog.four_bar(), 2).inputs.tolist() == [[2]]


@pytest.mark.parametrize(
    ("path", "message"),
    [
        ([2.0, 1.0], r"shape \(2,\).*\(n, 2\).*'link2' and 'link5'"),
        ([[1, 2, 3]], r"shape \(1, 3\)"),
        ([[2, 1], [2, np.nan]], r"NaN.*\[1, 1\]"),
        ([[2, 1], [2]], "equal length"),
        ([["2", "1"]], "real numbers"),
        ([[2j, 1]], "real numbers"),
        ([[1e9, 1]], "radians"),
    ],
)
def test_bad_paths(path, message):
    with pytest.raises(kl.KinlibError, match=message):
        kl.move(catalog.five_bar(), path)


def test_bad_questions():
    motion = kl.move(catalog.five_bar(), [[2, 1], [2, 1.1], [2, 1.2]])
    for ask, message in [
        (lambda: motion.angle("link33"), "Did you mean 'link3'"),
        (lambda: motion["link3"], "indexed by row"),
        (lambda: motion.mechanism.where("Z"), "Unknown point"),
        (lambda: kl.place(motion.mechanism, [[2, 1]], flip=True), "list of names"),
        (lambda: motion.point("Z"), "Unknown point 'Z'"),
        (lambda: motion.slide("S"), "no slider"),
        (lambda: motion.angle("link3").velocity([1, 2, 3]), r"qd has shape \(3,\)"),
        (lambda: kl.limits(motion.mechanism), "1 input"),
        (lambda: kl.move({}, [0]), "Expected a Mechanism"),
        (lambda: kl.move(motion.mechanism, [[2, 1]], start=motion), "one reachable row"),
        (lambda: kl.move(catalog.five_bar(1.3), [[2, 1]], start=motion[0]), "another mechanism"),
    ]:
        with pytest.raises(kl.KinlibError, match=message):
            ask()


@pytest.mark.parametrize(("length", "angle"), [(80, 0.5), (100, 1), (200, 1.05), (1000, 2)])
def test_a_long_thin_parallelogram(length, angle):
    path = np.radians(np.arange(-200, 400))
    rocker = kl.move(catalog.four_bar(length, 1, length, 1, angle=angle), path).angle("rocker")
    assert_allclose(rocker.value, path, rtol=0, atol=1e-8)
    assert_allclose(rocker.vcv, 1, atol=1e-6)
    assert_allclose(rocker.acj, 0, atol=1e-4)


@pytest.mark.slow
@pytest.mark.parametrize("offsets", [np.logspace(-8, -2, 40), np.linspace(0, 1e-5, 11)])
def test_rows_crowded_round_a_change_point(offsets):
    path = np.concatenate([centre + way * offsets for centre in (0, np.pi) for way in (-1, 1)])
    rocker = kl.move(catalog.four_bar(5, 1, 5, 1), path).angle("rocker")
    assert_allclose([rocker.value, rocker.vcv[:, 0]], [path, 1 + 0 * path], rtol=0, atol=1e-8)
