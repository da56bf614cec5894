"""Extremes, against closed forms, traced circuits and a flood fill."""

import itertools

import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy.sparse import coo_array, csgraph

import kinlib as kl
from kinlib import catalog
from kinlib.planar.extremes import ranges
from tests.helpers import assert_assembled, case, disguise, random_mechanism, reference

ENDLESS = [-np.inf, np.inf]


def ends(mechanism, name):
    """The two values, once each has been seen to belong to its pose."""
    found = kl.extremes(mechanism, name)
    for end in (found.low, found.high):
        assert len(end.pose) == 1 and end.pose.reachable.all()
        assert np.isinf(end.value) or end.value == end.pose.output(name).value[0]
        if not mechanism.contacts:
            assert_assembled(end.pose, 1e-8)
    return np.array([found.low.value, found.high.value])


def angle(a, b, opposite):
    return np.arccos((a**2 + b**2 - opposite**2) / (2 * a * b))


@pytest.mark.parametrize(("factor", "seed"), [(1, None), (1e5 * np.exp(2j), 1), (1e-5j, 2)])
@pytest.mark.parametrize("given", reference("extremes")["cases"], ids=lambda c: c["name"])
@pytest.mark.slow
def test_reference_ranges_in_any_unit(given, factor, seed):
    mechanism = kl.Mechanism.from_dict(disguise(given["mechanism"], factor, 0, seed))
    for name, wanted in given["ranges"].items():
        found = ends(mechanism, name) - mechanism.drawn_angle(name)
        assert_allclose(found, wanted or ENDLESS, atol=1e-9)


@pytest.mark.parametrize("seed", range(12))
def test_the_side_links_of_random_four_bars(seed):
    rng = np.random.default_rng(seed)
    a, b = rng.uniform(-3, 3, (2, 2)) @ [1, 1j]
    ground = rng.uniform(0.5, 4)
    mechanism = kl.Mechanism(
        {"O": 0j, "A": a, "B": b, "Q": complex(ground)},
        {"ground": ["O", "Q"], "crank": ["O", "A"], "coupler": ["A", "B"], "rocker": ["B", "Q"]},
        [["crank"], ["rocker"], ["coupler"]][seed % 3],
    )
    crank, coupler, rocker = abs(a), abs(b - a), abs(b - ground)
    with np.errstate(invalid="ignore"):  # NaN where the crank passes the line of the ground
        near, far = (angle(ground, crank, d) for d in (coupler - rocker, coupler + rocker))
    low, high = (-far if np.isnan(near) else near), (2 * np.pi - near if np.isnan(far) else far)
    wanted = ENDLESS if np.isnan(low) else np.sort(np.sign(a.imag) * np.array([low, high]))
    assert_allclose(ends(mechanism, "crank"), wanted, atol=1e-9)


def test_a_change_point_joins_two_motions_and_a_near_miss_does_not():
    swing = 2 * np.arcsin(1 / 4)  # of the crossed parallelogram's coupler
    assert_allclose(ends(catalog.four_bar(4, 1, 4, 1), "coupler"), [-swing, swing], atol=1e-9)
    assert_allclose(ends(catalog.four_bar(4, 1, 4, 1.00001), "coupler"), [0, swing], atol=1e-4)
    stroke = ends(catalog.slider_crank(1, 1, angle=0.5), "stroke")
    assert_allclose(stroke + 2 * np.cos(0.5), [-2, 2], atol=1e-9)


def test_a_rocker_that_all_but_turns_fully():
    reach = angle(4, 1, 4.99999)
    assert_allclose(ends(catalog.four_bar(4, 1, 3, 1.99999), "crank"), [-reach, reach], atol=1e-8)


@pytest.mark.parametrize("gap", [1e-2, 1e-5, 0, -1e-5, -1e-2])
@pytest.mark.slow
def test_a_narrow_neck_between_the_two_halves_of_a_five_bars_poses(gap):
    # The poses fall into two mirror images when link 3 can no longer pass the line of the ground.
    found = ends(catalog.five_bar(3, 0.5, 3, 2.5 + gap, 3), "link3")
    assert_allclose(
        found, ENDLESS if gap >= 0 else angle(3, 3, np.array([-gap, 6 + gap])), atol=1e-8
    )


def test_a_redundant_link_forbids_the_crossed_motion():
    cranks = {f"crank{k}": [f"O{k}", f"A{k}"] for k in range(3)}
    pivots = [0j, 2 + 0j, 1 + 1j]
    points = {f"{p}{k}": z + (p == "A") * 0.5j for k, z in enumerate(pivots) for p in "OA"}
    links = {"ground": ["O0", "O1", "O2"], "plate": ["A0", "A1", "A2"]} | cranks
    mechanism = kl.Mechanism(points, links, ["crank0"])
    assert_allclose(ends(mechanism, "plate"), 0, atol=1e-9)
    assert_allclose(ends(mechanism, "crank2"), ENDLESS)


def test_outputs_that_are_constant_or_free():
    assert_allclose(ends(catalog.slider_crank(), "block"), 0)
    assert_allclose(ends(catalog.slider_crank(), "ground"), 0)
    truss = catalog.four_bar().to_dict()
    truss["links"]["brace"], truss["inputs"] = ["A", "Q"], []
    truss = kl.Mechanism.from_dict(truss)
    assert_allclose(ends(truss, "rocker"), truss.drawn_angle("rocker"))
    slider = {"links": ["arm", "block"], "at": "P", "direction": (1, 0)}
    links = {"ground": ["O"], "arm": ["O"], "block": ["P"]}
    polar = kl.Mechanism({"O": 0j, "P": 1 + 0j}, links, ["arm", "s"], sliders={"s": slider})
    assert_allclose([ends(polar, "arm"), ends(polar, "s")], [ENDLESS] * 2)
    with pytest.raises(kl.KinlibError, match="rocker"):
        kl.extremes(truss, "roker")


def test_slides_that_run_off():
    tangent = kl.Mechanism(
        {"O": 0j, "P": 1 + 1j},
        {"ground": ["O"], "arm": ["O"], "block": ["P"], "ram": ["P"]},
        ["arm"],
        sliders={
            "slot": {"links": ["arm", "block"], "at": "P", "direction": (1, 1)},
            "rail": {"links": ["ground", "ram"], "at": "P", "direction": (0, 1)},
        },
    )
    assert_allclose(ends(tangent, "rail"), ENDLESS)
    assert_allclose(ends(tangent, "slot"), [1 - 2**0.5, np.inf])
    assert_allclose(ends(tangent, "arm") + np.pi / 4, [-np.pi / 2, np.pi / 2], atol=1e-5)


def geared(data, link, pivot, radius, other):
    """The same mechanism, with a gear on a link that drives a new one, "gear"."""
    x, y = data["points"][pivot]
    circles = [(pivot, radius), ("G", other)]
    mesh = {"kind": "rolling", "links": [link, "gear"], "at": (x, y - radius)}
    mesh["profiles"] = [{"shape": "circle", "centre": c, "radius": r} for c, r in circles]
    data["points"]["G"] = (x, y - radius - other)
    data["links"] |= {"gear": ["G"], "ground": [*data["links"]["ground"], "G"]}
    return kl.Mechanism.from_dict(data | {"contacts": {"mesh": mesh}})


@pytest.mark.slow
def test_gears_that_multiply_a_swing_or_reduce_a_turn():
    plain = catalog.four_bar(4, 1, 3.5, 3)
    swing = np.pi - angle(4, 3, np.array([2.5, 4.5])) - plain.drawn_angle("rocker")
    pinion = geared(plain.to_dict(), "rocker", "Q", 2, 0.04)
    assert_allclose(ends(pinion, "gear"), -50 * swing, atol=1e-7)
    assert_allclose(ends(geared(plain.to_dict(), "crank", "O", 0.1, 3), "gear"), ENDLESS)
    assert_allclose(ends(catalog.planetary(), "carrier"), ENDLESS)


@pytest.mark.slow
def test_a_fast_pinion_does_not_carry_a_link_across_the_gap_in_its_range():
    robot, reach = catalog.five_bar(3, 1, 1.6, 1.5, 1.2), angle(3, 1.2, 4.1)
    pinion = geared(robot.to_dict(), "link5", "A5", 1, 0.02)
    assert_allclose(ends(pinion, "link5"), [np.pi - reach, np.pi + reach], atol=1e-8)


@pytest.mark.slow
def test_a_slow_gear_on_a_robot_with_two_inputs():
    robot = catalog.five_bar(3, 1, 3, 3, 1.2)
    assert_allclose(ends(geared(robot.to_dict(), "link2", "A1", 0.1, 2), "gear"), ENDLESS)


@pytest.mark.parametrize(
    ("name", "output"),
    [
        ("eccentric_cam_flat_follower", "S"),
        ("elliptical_cam_rolling_roller", "follower"),
        ("geared_five_bar", "link3"),
    ],
)
@pytest.mark.slow
def test_cams_and_gears_against_their_dead_centres(name, output):
    mechanism = kl.Mechanism.from_dict(case("pairs", name)["mechanism"])
    values = kl.dead_centres(mechanism, output).output(output).value
    assert_allclose(ends(mechanism, output), [values.min(), values.max()], atol=1e-9)


@pytest.mark.slow
def test_an_open_profile_ends_the_motion():
    table = [(x, np.exp(0.3 * x) - 1) for x in np.linspace(-2, 3, 21)]
    ramp = {"shape": "spline", "through": table}
    tip = {"shape": "circle", "centre": "P", "radius": 0.5}
    centre = 0.5j * np.exp(1j * np.arctan(0.3))
    wedge = kl.Mechanism(
        {"P": centre, "W": -1 - 2j},
        {"ground": [], "wedge": ["W"], "follower": ["P"]},
        ["push"],
        sliders={
            "push": {"links": ["ground", "wedge"], "at": "W", "direction": (1, 0)},
            "lift": {"links": ["ground", "follower"], "at": "P", "direction": (0, 1)},
        },
        contacts={
            "K": {
                "kind": "sliding",
                "links": ["wedge", "follower"],
                "at": (0, 0),
                "profiles": [ramp | {"closed": False}, tip],
            }
        },
    )
    limits = np.array(kl.limits(wedge))
    assert_allclose(ends(wedge, "push"), limits, atol=1e-6)
    lifts = kl.move(wedge, limits[::-1] * (1 - 1e-9)).slide("lift").value
    assert_allclose(ends(wedge, "lift"), lifts, atol=1e-6)


def outputs(mechanism):
    return [*mechanism.links, *mechanism.sliders]


def relative(mechanism, name, values):
    """Changes from the drawn pose, in radians or sizes."""
    if name in mechanism.sliders:
        return np.asarray(values) / mechanism.size
    return np.asarray(values) - mechanism.drawn_angle(name)


def compare_with_circuit(mechanism):
    branches = kl.circuits(mechanism)[0].branches
    for name, found in zip(outputs(mechanism), ranges(mechanism, outputs(mechanism)), strict=True):
        values = [relative(mechanism, name, branch.output(name).value) for branch in branches]
        laps = abs(sum(v[-1] - v[0] for v in values))
        joined = np.concatenate(values)
        joined = joined if name in mechanism.sliders else np.unwrap(joined)
        got = relative(mechanism, name, [found.low.value, found.high.value])
        if laps > 1:
            assert_allclose(got, ENDLESS)
        else:
            assert got[0] - 1e-9 <= 0 <= got[1] + 1e-9
            assert -1e-9 < np.ptp(got) - np.ptp(joined) < 5e-3


def flood_fill(mechanism, count):
    """Each output's range on a grid of two angles and every assembly, or None if it winds."""
    bends = [group[0] for group in mechanism.groups]
    axes = [q + 2 * np.pi * np.arange(count) / count for q in mechanism.drawn]
    flips = list(itertools.product((0, 1), repeat=len(bends)))
    sheets = [kl.grid(mechanism, *axes, flip=[*itertools.compress(bends, f)]) for f in flips]
    links = list(mechanism.links)
    x = np.array([[s.angle(k).value - mechanism.drawn_angle(k) for s in sheets] for k in links])
    there, number = np.isfinite(x).all(axis=0), np.arange(x[0].size).reshape(x[0].shape)
    pairs = [(number, np.roll(number, 1, axis)) for axis in (1, 2)]
    edge = there & ~np.all([np.roll(there, d, a) for d in (1, -1) for a in (1, 2)], axis=0)
    for bit in range(len(bends)):  # two assemblies meet at an edge, where they are alike
        pairs.append((number[edge], number[np.arange(len(flips)) ^ (1 << bit)][edge]))
    a, b = (np.concatenate([pair[k].ravel() for pair in pairs]) for k in (0, 1))
    x = x.reshape(len(links), -1)
    alike = np.abs(np.exp(1j * x[:, a]) - np.exp(1j * x[:, b])).max(axis=0) < 0.4
    a, b = a[alike], b[alike]
    graph = coo_array((np.ones(len(a)), (a, b)), shape=(number.size,) * 2)
    order, parent = csgraph.breadth_first_order(graph, 0, directed=False)
    lifted = np.full_like(x, np.nan)
    steps = np.angle(np.exp(1j * (x[:, order[1:]] - x[:, parent[order[1:]]])))
    lifted[:, 0] = 0
    for node, step in zip(order[1:], steps.T, strict=True):
        lifted[:, node] = lifted[:, parent[node]] + step
    return {
        link: None if (np.abs(v[a] - v[b]) > np.pi).any() else (np.nanmin(v), np.nanmax(v))
        for link, v in zip(links, lifted, strict=True)
    }


def compare_with_flood_fill(mechanism, count=200):
    wanted = flood_fill(mechanism, count)
    for name, found in zip(wanted, ranges(mechanism, list(wanted)), strict=True):
        got = relative(mechanism, name, [found.low.value, found.high.value])
        if wanted[name] is None:
            assert_allclose(got, ENDLESS)
        else:
            beyond = (got - wanted[name]) * [-1, 1]
            assert beyond.min() > -1e-9 and beyond.max() < 0.1, (name, got, wanted[name])


def pinned_robot(seed, dyads):
    """Two cranks, and dyads of pins between random links."""
    rng = np.random.default_rng(seed)
    points, links = {}, {"ground": []}

    def pin(*owners):
        points[name := f"P{len(points)}"] = rng.uniform(-3, 3, 2).tolist()
        for owner in owners:
            links.setdefault(str(owner), []).append(name)

    pin("ground", "left")
    pin("ground", "right")
    for k in range(dyads):
        first, last = rng.choice(list(links), 2, replace=False) if k else ("left", "right")
        for pair in itertools.pairwise([first, f"a{k}", f"b{k}", last]):
            pin(*pair)
    return kl.Mechanism(points, links, ["left", "right"])


@pytest.mark.slow
@pytest.mark.parametrize("seed", [11, 14])
def test_random_linkages_against_their_circuits(seed):
    compare_with_circuit(random_mechanism(seed, groups=2))


@pytest.mark.slow
@pytest.mark.parametrize("seed", [3, 4, 10])
def test_random_robots_against_a_flood_fill(seed):
    compare_with_flood_fill(pinned_robot(seed, 2))


def test_stationary_points_include_the_extremes_on_an_input_limit():
    given = case("extremes", "seven-bar")
    mechanism = kl.Mechanism.from_dict(given["mechanism"])
    found = kl.stationary_points(mechanism, "plate")
    for kind, value in zip(("minimum", "maximum"), given["ranges"]["plate"], strict=True):
        angles = (p.pose.angle("plate").value[0] - mechanism.drawn_angle("plate") for p in found)
        point = found[np.argmin(errors := np.abs(np.array(list(angles)) - value))]
        assert errors.min() < 1e-9 and point.kind == kind and "input limit" in repr(point)
        assert kl.methods.stationary.eigenvalue_test(point.eigenvalues) == kind
        rod, rocker = (point.pose.angle(k).value[0] for k in ("rod", "rocker"))
        assert point.on_limit and abs(np.sin(rod - rocker)) < 1e-8


def test_an_input_is_stationary_at_its_limits():
    found = kl.stationary_points(catalog.four_bar(4, 3, 2.5, 2.5), "crank")
    assert [point.kind for point in found] == ["minimum", "maximum"]
    assert_allclose([point.inputs[0] for point in found], [-np.pi / 2, np.pi / 2])


def test_the_repr_gives_the_unit():
    engine = kl.catalog.slider_crank(1, 2, angle=np.pi / 2)
    assert repr(kl.extremes(engine, "rod")).endswith("to 0.523599 rad>")
    assert repr(kl.extremes(engine, "stroke")).endswith("to 1.26795 units of length>")
