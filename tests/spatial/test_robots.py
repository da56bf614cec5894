"""H and Pa joints, idle spins, the catalog's robots, rounded axes and constraint singularities."""

import numpy as np
import pytest
from numpy.testing import assert_allclose

import kinlib as kl
from kinlib import catalog, spatial
from tests.helpers import reference
from tests.spatial.test_motion import assert_differences_agree

ROBOTS = reference("robots")
MOVES = [c for c in ROBOTS["cases"] if c["call"] == "move"]


def data(name):
    return {key: ROBOTS["mechanisms"][name][key] for key in ("limbs", "actuated", "point")}


def robot(name):
    return spatial.ParallelMechanism(**data(name))


def changed(given, axes=np.array, points=np.array):
    """The same description with a function applied to each axis, and another to each point."""
    how = {"axis": axes, "point": points, "to": points, "axes": lambda two: [*map(axes, two)]}
    limbs = [
        [{key: how[key](v) if key in how else v for key, v in joint.items()} for joint in limb]
        for limb in given["limbs"]
    ]
    return given | {"limbs": limbs, "point": points(given["point"])}


def rounded(given, places):
    turn = spatial.rotation([1, 2, 3], 0.7)
    exact = changed(given, lambda v: turn @ v, lambda v: turn @ v)
    return exact, changed(exact, lambda v: np.round(v, places), lambda v: np.round(v, places))


@pytest.mark.parametrize("case", MOVES, ids=lambda c: c["name"])
def test_against_the_reference(case):
    mechanism = robot(case["mechanism"])
    motion = spatial.move(mechanism, [case["q"]])
    assert mechanism.mobility == mechanism.count().mobility == len(case["q"])
    for ours, key in zip(("position", "rotation", "jacobian", "hessian"), "pRJH", strict=True):
        assert_allclose(getattr(motion, ours)[0], case[key], atol=1e-9)
    assert_allclose(motion.stacked().hessian, motion.hessian, atol=1e-8)
    assert spatial.ParallelMechanism(**mechanism.to_dict()) == mechanism


@pytest.mark.parametrize("case", MOVES, ids=lambda c: c["name"])
def test_links_against_finite_differences(case):
    mechanism, q = robot(case["mechanism"]), np.array(case["q"])
    motion, joint = spatial.move(mechanism, [q]), min(2, len(mechanism.limbs[0]) - 1)
    assert_differences_agree(
        lambda q: spatial.move(mechanism, [q], start=motion).link(0, joint, at=[0.3, 0.1, 0.2]),
        q,
        np.full(len(q), 1e-5),
    )


def test_a_driven_parallelogram_carries_its_link_round_a_circle():
    rods = {"type": "Pa", "axis": [0, 0, 1], "point": [1, 1, 0], "to": [3, 1, 0]}
    motion = spatial.move(spatial.ParallelMechanism([[rods]], [[0, 0]], [0, 0, 5]), [[4.0]])
    c, s = 2 * np.cos(4), 2 * np.sin(4)
    assert_allclose(motion.position, [[c - 2, s, 5]])
    assert_allclose(motion.jacobian[0, :, 0], [0, 0, 0, -s, c, 0])
    assert_allclose(motion.hessian[0, :, 0, 0], [0, 0, 0, -c, -s, 0])


@pytest.mark.parametrize(
    ("made", "name"),
    [(catalog.delta, "delta"), (catalog.stewart, "sps"), (catalog.three_rps, "rps")],
)
def test_the_catalogs_robots(made, name):
    q = [np.linspace(-0.04, 0.05, made().mobility)]
    ours, theirs = spatial.move(made(), q), spatial.move(robot(name), q)
    assert_allclose(ours.position, theirs.position, atol=1e-12)
    assert_allclose(ours.hessian, theirs.hessian, atol=1e-9)


def test_a_four_bar_with_two_balls_turns_like_the_plane_one():
    flat = catalog.four_bar(1, 3, 3.5, 3)  # both cranks turn fully
    ground, crank, coupler = (flat.links[name] for name in ("ground", "crank", "coupler"))
    o, q, a, b = ([*flat.points[p], 0] for p in (*ground, crank[1], coupler[1]))
    limbs = [
        [
            {"type": "R", "axis": [0, 0, 1], "point": o},
            *({"type": "S", "point": p} for p in (a, b)),
        ],
        [{"type": "R", "axis": [0, 0, 1], "point": q}],
    ]
    path = np.linspace(0, 7, 15)
    ours = spatial.move(spatial.ParallelMechanism(limbs, [[0, 0]], b), path)
    theirs = kl.move(flat, flat.drawn + path).angle("rocker")
    assert_allclose(ours.jacobian[:, 2], theirs.vcv, atol=1e-9)


def test_hints_for_a_delta_of_six_rods_and_a_spinning_platform():
    limbs = [
        [motor, *({"type": "S", "point": p + side * np.array(motor["axis"])} for p in ends)]
        for motor, _, rods, _ in data("delta")["limbs"]
        for ends in [(rods["point"], rods["to"])]
        for side in (-0.03, 0.03)
    ]
    with pytest.raises(kl.KinlibError, match="Limbs 0 and 1 have parallel rods.*R, R, Pa, R"):
        spatial.ParallelMechanism(limbs, [[0, 0], [2, 0], [4, 0]], [0, 0, -0.5])
    (crank, first, second), (rocker,) = data("rssr")["limbs"]
    with pytest.raises(kl.KinlibError, match="own spin is never idle"):
        spatial.ParallelMechanism([[crank, first], [rocker, second]], [[0, 0]], [0, 0, 0])


def test_a_rounded_bennett_linkage_turns_fully():
    with pytest.warns(kl.KinlibWarning, match="digits=17") as caught:
        bennett = robot("bennett")
    assert len(caught) == 1
    motion = spatial.move(bennett, np.linspace(0, 2 * np.pi, 9))
    assert_allclose(motion.position[-1], bennett.point, atol=1e-9)
    assert spatial.ParallelMechanism(**bennett.to_dict()) == bennett
    with pytest.warns(kl.KinlibWarning, match="input limit"):
        spatial.move(spatial.ParallelMechanism(**data("bennett"), digits=17), [6])


@pytest.mark.slow
@pytest.mark.parametrize("places", [4, 6])
@pytest.mark.parametrize(
    "made", [catalog.spherical_3rrr, catalog.five_dof_3rrr_rr, catalog.five_dof_3r_crr]
)
def test_rounded_axes_are_made_to_meet(made, places):
    exact, typed = rounded(made().to_dict(), places)
    with pytest.warns(kl.KinlibWarning, match="made exact"):
        mended = spatial.ParallelMechanism(**typed)
    for ours, theirs in zip(mended.to_dict()["limbs"], typed["limbs"], strict=True):
        for a, b in zip(ours, theirs, strict=True):
            assert_allclose(a["point"], b["point"], rtol=0, atol=0.52 * 10.0**-places)
    q = [np.linspace(-0.1, 0.15, mended.mobility)]
    wanted = spatial.move(spatial.ParallelMechanism(**exact), q).rotation
    assert_allclose(spatial.move(mended, q).rotation, wanted, atol=100 * 10.0**-places)


def test_an_axis_that_is_wrong_by_more_than_its_rounding_is_not_mended():
    _, typed = rounded(catalog.spherical_3rrr().to_dict(), 5)
    typed["limbs"][1][1]["point"] += [0.001, 0, 0]
    with pytest.raises(kl.KinlibError, match="Too many actuators.*digits"):
        spatial.ParallelMechanism(**typed)
    with pytest.raises(kl.KinlibError, match="digits must be a whole number"):
        spatial.ParallelMechanism(**typed, digits=2.5)


@pytest.mark.slow
@pytest.mark.parametrize("rotation", [None, np.eye(3)])
def test_a_constraint_singularity_gives_one_warning(rotation):
    upu, path = robot("upu"), [[x, 0, 0.4] for x in (0.3, 0.35, 0.4, 0.45, 0.5, 0.2)]
    spatial.move(upu, spatial.inverse(upu, path[:2], rotation).inputs)  # which must not warn
    for asked in (path, path[4]):
        with pytest.warns(kl.KinlibWarning, match=r"constraint sing.*\(0.4, 0, 0.4\)") as caught:
            motion = spatial.inverse(upu, asked, rotation)
        assert len(caught) == 1
        assert_allclose(motion.position, np.atleast_2d(asked), atol=1e-8)
        with pytest.warns(kl.KinlibWarning, match="constraint singularity") as caught:
            again = spatial.move(upu, motion.inputs)
        assert len(caught) == 1
        assert_allclose(again.position, motion.position, atol=1e-8)
