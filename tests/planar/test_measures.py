"""The measures on links that are more than a bar between two pins, against statics and geometry."""

import numpy as np
import pytest
from numpy.testing import assert_allclose

import kinlib as kl
from kinlib import catalog
from tests.helpers import case, disguise, quiet_move

FOUR_BAR = {"ground": "OQR", "crank": "OA", "coupler": "AB", "rocker": "QB"}
POINTS = {"O": 0j, "A": 1j, "B": 3 + 3j, "Q": 4 + 0j, "P": 1 + 4j, "D": 4 + 7j, "R": 7 + 4j}


def build(links, inputs=("crank",), points=POINTS, **pairs):
    used = {p: z for p, z in points.items() if p in "".join(links.values())}
    return kl.Mechanism(used, {k: list(on) for k, on in links.items()}, inputs, **pairs)


def slider(guide, block, at, direction):
    return {"links": [guide, block], "at": at, "direction": direction}


def nearby(mechanism):
    return kl.move(mechanism, mechanism.drawn + np.linspace(-0.2, 0.2, 5)[:, None])


def between(motion, first, pin, second):
    """The angle at a pin between the lines to two places."""
    a, p, b = (motion.point(k).value if isinstance(k, str) else k for k in (first, pin, second))
    return np.abs(np.angle((a - p) / (b - p)))


def crossing(motion, *names):
    a, b, c, d = (motion.point(name).value for name in names)
    return a + (b - a) * ((c - a) / (d - c)).imag / ((b - a) / (d - c)).imag


@pytest.mark.parametrize("seed", [None, 1, 2])
def test_a_slotted_lever_turns_about_its_pivot(seed):
    shaper = kl.Mechanism.from_dict(disguise(catalog.quick_return().to_dict(), seed=seed))
    pose = kl.move(shaper, [shaper.drawn + 0.5])
    assert_allclose(np.degrees(kl.transmission_angle(pose, "rod", "lever")), 118.3, atol=0.05)
    assert_allclose(kl.transmission_angle(pose, "rod", "lever"), between(pose, "C", "B", "Q"))
    push = np.cos(kl.transmission_angle(pose, "block", "crank"))  # normal to the slot
    assert_allclose(np.abs(push), np.sin(between(pose, "O", "A", "Q")))


@pytest.mark.parametrize(
    "more",
    [
        {"coupler": "PAB"},  # a tracer
        {"coupler": "PAB", "rod": "PD", "arm": "RD"},
        {"rocker": "PBQ", "rod": "PD", "arm": "RD"},
        {"rod": "BD", "arm": "RD"},  # three links on a pin
        {"rod": "AD", "arm": "RD"},
    ],
)
def test_what_else_a_four_bar_carries_makes_no_difference(more):
    motion = nearby(build(FOUR_BAR | more))
    for pair, corner in {("coupler", "rocker"): "ABQ", ("crank", "coupler"): "OAB"}.items():
        assert_allclose(kl.transmission_angle(motion, *pair), between(motion, *corner))
    assert_allclose(kl.instant_centre(motion, "coupler"), crossing(motion, *"OAQB"))


def test_a_coupler_that_carries_a_slot():
    links = FOUR_BAR | {"block": "P", "arm": "RP"}
    motion = nearby(build(links, sliders={"s": slider("coupler", "block", "P", (1, 2))}))
    assert_allclose(kl.transmission_angle(motion, "coupler", "rocker"), between(motion, *"ABQ"))


def test_a_floating_link_that_drives_a_dyad_turns_about_its_instant_centre():
    motion = nearby(build(FOUR_BAR | {"coupler": "ABP", "rod": "PD", "arm": "RD"}))
    wanted = between(motion, crossing(motion, *"OAQB"), "P", "D")
    assert_allclose(kl.transmission_angle(motion, "coupler", "rod"), wanted)


def test_the_plate_of_a_triad_pushes_through_the_crossing_of_its_other_legs():
    links = {"ground": "OQR", "crank": "OA", "rod": "AP", "plate": "PBD", "leg": "QB", "arm": "RD"}
    mechanism = build(links)
    motion = nearby(mechanism)
    wanted = between(motion, crossing(motion, *"APRD"), "B", "Q")
    assert_allclose(kl.transmission_angle(motion, "plate", "leg"), wanted)
    stiff = build(links, points=POINTS | {"A": 4j - 3, "O": -3 + 0j})
    motion = quiet_move(stiff, stiff.drawn + np.array([[0], [3]]))
    assert (np.isnan(kl.transmission_angle(motion, "plate", "leg")) != motion.reachable).all()


@pytest.mark.parametrize("direction", [(3, 3), (3, 2)])
def test_a_cylinder_pushes_along_the_line_of_its_pins(direction):
    links = {"ground": "OQ", "barrel": "O", "piston": "B", "boom": "QB"}
    motion = nearby(build(links, ["s"], sliders={"s": slider("barrel", "piston", "B", direction)}))
    mu = kl.transmission_angle(motion, "piston", "boom")
    assert_allclose(mu, between(motion, *"OBQ"))
    b = motion.point("B").value
    axis = complex(*direction) * np.exp(1j * motion.angle("barrel").value)
    torque = np.abs(b - 4) * np.sin(mu) / np.cos(np.angle(b / axis))
    assert_allclose(np.abs(kl.mechanical_advantage(motion, "boom")), torque)


def test_an_oscillating_block():
    links = {"ground": "OQ", "crank": "OA", "rod": "A", "block": "Q"}
    mechanism = build(links, sliders={"s": slider("block", "rod", "Q", (4, -1))})
    motion = nearby(mechanism)
    a = motion.point("A").value
    push = np.cos(kl.transmission_angle(motion, "rod", "crank"))
    assert_allclose(np.abs(push), np.sin(between(motion, *"OAQ")))
    centre = kl.instant_centre(motion, "rod")  # on the crank's line, and on the normal at Q
    assert_allclose([(centre / a).imag, ((centre - 4) / (a - 4)).real], 0, atol=1e-9)
    assert np.isinf(kl.instant_centre(motion, "rod", "block")).all()
    assert_allclose(between(kl.dead_centres(mechanism, "block"), *"OAQ"), [np.pi / 2] * 2)


def test_a_scotch_yoke_that_drives_a_rod():
    links = {"ground": "OR", "crank": "OA", "block": "A", "yoke": "P", "rod": "PD", "arm": "RD"}
    sliders = {"slot": slider("yoke", "block", "A", (0, 1))}
    mechanism = build(links, sliders=sliders | {"rail": slider("ground", "yoke", "P", (1, 0))})
    motion = nearby(mechanism)
    q, above = motion.inputs[:, 0], motion.point("P").value + 1j
    assert_allclose(kl.transmission_angle(motion, "rod", "yoke"), between(motion, "D", "P", above))
    assert_allclose(np.sin(kl.transmission_angle(motion, "block", "crank")), np.sin(q))
    assert_allclose(kl.mechanical_advantage(motion, "rail"), -1 / np.sin(q))
    assert_allclose(kl.instant_centre(motion, "crank", "yoke"), 1j * np.sin(q), atol=1e-12)
    assert_allclose(kl.dead_centres(mechanism, "rail").inputs[:, 0], [np.pi, 2 * np.pi])


def test_the_other_measures_of_a_slotted_lever():
    shaper = catalog.quick_return()
    motion = kl.move(shaper, [0.5, 1, 4])
    a = motion.point("A").value
    ratio = (a / (a + 2j)).real
    assert_allclose(kl.mechanical_advantage(motion, "lever"), 1 / ratio)
    assert_allclose(kl.instant_centre(motion, "lever"), -2j)
    assert_allclose(kl.instant_centre(motion, "crank", "lever"), 2j * ratio / (1 - ratio))
    assert_allclose(np.degrees(kl.dead_centres(shaper, "stroke").inputs[:, 0]), [210, 330])


def test_a_line_of_action_that_depends_on_the_rates_is_refused():
    motion = nearby(kl.Mechanism.from_dict(case("extremes", "seven-bar")["mechanism"]))
    assert_allclose(kl.transmission_angle(motion, "plate", "arm"), between(motion, *"ABC"))
    with pytest.raises(kl.KinlibError, match="'plate' has no single line of action at 'P'"):
        kl.transmission_angle(motion, "plate", "rod")
