"""Change points and pure translation that rounding has spoiled, and what must be left alone."""

import numpy as np
import pytest
from numpy.testing import assert_allclose

import kinlib as kl
from kinlib import catalog, spatial
from kinlib.catalog.linkages import meet
from tests.spatial.test_robots import changed, data, rounded

X, Y, Z = np.eye(3)
TURNS = np.linspace(-13, 13, 21)[:, None]


def pin(axis, point):
    return {"type": "R", "axis": axis, "point": point}


def four_bar(ground, crank, coupler, rocker, side=-1, angle=1.0, balls=False):
    tip = crank * np.exp(1j * angle)
    a, b = (z.real * X + z.imag * Y for z in (tip, meet(tip, coupler, ground, rocker, side, "")))
    limbs = [[pin(Z, 0 * X), pin(Z, a)], [pin(Z, ground * X), pin(Z, b)]]
    if balls:
        limbs = [[limbs[0][0], *({"type": "S", "point": p} for p in (a, b))], limbs[1][:1]]
    return {"limbs": limbs, "actuated": [[0, 0]], "point": b}


def spherical_isogram():
    """Opposite arcs are equal: half a turn about the middle takes each axis to its opposite."""
    o, a, half = Z, spatial.rotation(Y, 0.5) @ Z, spatial.rotation([0.3, 0.5, 1], np.pi)
    limbs = [[pin(u, u) for u in limb] for limb in ((o, a), (half @ a, half @ o))]
    return {"limbs": limbs, "actuated": [[0, 0]], "point": a}


def sarrus():
    limbs = [
        [pin(np.cross(Z, u), p) for p in (u, 1.6 * u + 0.8 * Z, u + 1.6 * Z)]
        for u in (X, spatial.rotation(Z, 1.9) @ X)
    ]
    return {"limbs": limbs, "actuated": [[0, 0]], "point": 1.6 * Z}


CHANGE_POINTS = {
    "parallelogram": (lambda: four_bar(3, 1, 3, 1), TURNS),
    "crossed": (lambda: four_bar(3, 1, 3, 1, side=1), TURNS),
    "kite": (lambda: four_bar(1, 1, 2.5, 2.5), TURNS),
    "one flat pose": (lambda: four_bar(3, 1, 2.3, 1.7), TURNS),
    "RSSR": (lambda: four_bar(3, 1, 3, 1, balls=True), TURNS),
    "spherical": (spherical_isogram, TURNS),
    "Sarrus": (sarrus, TURNS),
    "Agile Eye": (lambda: catalog.agile_eye().to_dict(), np.linspace(0, [2.5, 0.4, 0.3], 9)),
}


@pytest.mark.slow
@pytest.mark.filterwarnings("ignore:The path meets a constraint singularity")
@pytest.mark.parametrize("places", [4, 8])
@pytest.mark.parametrize("name", CHANGE_POINTS)
def test_a_rounded_mechanism_passes_its_change_points(name, places):
    made, path = CHANGE_POINTS[name]
    exact, typed = rounded(made(), places)
    with pytest.warns(kl.KinlibWarning, match="change point.*limbs? .*digits=17") as caught:
        mended = spatial.ParallelMechanism(**typed)
    assert len(caught) == 1
    ours, theirs = (spatial.move(m, path) for m in (mended, spatial.ParallelMechanism(**exact)))
    assert_allclose(ours.rotation, theirs.rotation, rtol=0, atol=20 * 10.0**-places)
    assert_allclose(ours.position, theirs.position, rtol=0, atol=20 * 10.0**-places)
    assert spatial.ParallelMechanism(**mended.to_dict()) == mended


@pytest.mark.parametrize(
    ("lengths", "digits"), [((3, 1, 2.6, 2), None), ((3, 1, 3, 1.002), None), ((3, 1, 3, 1), 17)]
)
def test_what_is_not_special_within_its_rounding_is_left_alone(lengths, digits):
    typed = rounded(four_bar(*lengths), 4)[1]
    limbs = spatial.ParallelMechanism(**typed, digits=digits).limbs  # and no warning
    for ours, theirs in zip(limbs, typed["limbs"], strict=True):
        assert [joint.point for joint in ours] == [tuple(joint["point"]) for joint in theirs]


def tilted_rssr(places):
    """A crank-rocker with two balls, in a plane that takes the second through gimbal lock."""
    flat = four_bar(3, 1.7, 2.5, 2.6, angle=0.2, balls=True)
    x, y, _ = flat["point"] - flat["limbs"][0][1]["point"]
    turn = spatial.rotation(X, 0.7) @ spatial.rotation(Z, 1.45 - np.arctan2(y, x))
    return changed(flat, *[lambda v: (turn @ v).round(places)] * 2), turn


def assert_is_the_crank_rocker(mechanism, turn, places):
    pins = 1.7 * np.exp(1j * (0.2 + TURNS[:, 0]))
    expected = [meet(pin, 2.5, 3, 2.6, -1, "") for pin in pins]
    found = spatial.move(mechanism, TURNS).position @ turn @ [1, 1j, 0]
    assert_allclose(found, expected, rtol=0, atol=20 * 10.0**-places)


@pytest.mark.slow
@pytest.mark.parametrize("places", [3, 5])
def test_a_balls_gimbal_lock_is_no_change_point(places):
    typed, turn = tilted_rssr(places)
    mechanism = spatial.ParallelMechanism(**typed)  # and no warning
    assert mechanism.limbs == spatial.ParallelMechanism(**typed, digits=17).limbs
    assert_is_the_crank_rocker(mechanism, turn, places)


@pytest.mark.slow
@pytest.mark.filterwarnings("ignore:Within the rounding")
@pytest.mark.parametrize("places", [7, 9])
def test_a_gimbal_lock_that_is_barely_missed_does_not_stop_the_motion(places):
    typed, turn = tilted_rssr(places)
    assert_is_the_crank_rocker(spatial.ParallelMechanism(**typed), turn, places)


def test_a_drawing_at_its_change_point_is_refused():
    with pytest.raises(kl.KinlibError, match="singular"):
        spatial.ParallelMechanism(**rounded(four_bar(3, 1, 3, 1, angle=1e-4), 4)[1])


@pytest.mark.slow
@pytest.mark.parametrize("name", ["upu", "delta"])
def test_axes_that_were_typed_unalike_still_let_it_translate(name):
    given = changed(data(name))
    for *_, last in given["limbs"]:
        key = "axes" if "axes" in last else "axis"
        last[key] = 1.7 * np.array(last[key])
    with pytest.warns(kl.KinlibWarning, match="only translates"):
        mended = spatial.ParallelMechanism(**rounded(given, 4)[1])
    assert_allclose(spatial.move(mended, [[0.08, -0.05, 0.03]]).rotation[0], np.eye(3), atol=1e-11)
