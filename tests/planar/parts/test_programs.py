"""Cams made from a motion program, against the laws themselves."""

import pickle

import numpy as np
import pytest
from numpy.testing import assert_allclose

import kinlib as kl
from kinlib.catalog import cam
from tests.helpers import case

PI = np.pi
FLAT, ROLLER = (case("cams", name) for name in ("rise-dwell-fall", "offset-roller"))


def twice(law, angle, travel):
    """A rise and a return, half a turn apart."""
    rest = ("dwell", PI - angle)
    return [(law, angle, travel), rest, (law, angle, -travel), rest]


@pytest.mark.parametrize("unit", [1, 1e-3])
@pytest.mark.parametrize("data", [FLAT, ROLLER], ids=["flat", "roller"])
def test_the_follower_performs_the_program(data, unit):
    given = data["arguments"]
    lengths = {key: unit * value for key, value in given.items() if key != "segments"}
    segments = [(law, angle, *np.multiply(unit, rest)) for law, angle, *rest in given["segments"]]
    motion = kl.move(cam(segments=segments, **lengths), data["inputs"])
    lift, radius = motion.slide("lift"), np.array(data["radius"], dtype=float)
    for found, key in ((lift.value, "lift"), (lift.vcv, "vc"), (lift.acj, "ac")):
        assert_allclose(found.ravel() / unit, data[key], atol=1e-8)
    known = ~np.isnan(radius)
    assert_allclose(np.abs(motion.contact("K").value[known]) / unit, radius[known], atol=1e-8)


def test_the_touching_point_and_the_roller_match_finite_differences():
    h = 1e-5
    motion = kl.move(cam(**ROLLER["arguments"]), np.add.outer([0.7, 3.9], [-h, 0, h]).ravel())
    for quantity in (motion.contact("K"), motion.arc("K", "cam"), motion.angle("roller")):
        value, vc, ac = (a.reshape(2, 3) for a in (quantity.value, quantity.vcv, quantity.acj))
        assert_allclose(vc[:, 1], (value[:, 2] - value[:, 0]) / (2 * h), atol=1e-6)
        assert_allclose(ac[:, 1], (vc[:, 2] - vc[:, 0]) / (2 * h), atol=1e-6)
    assert_allclose(motion.point("C").value.real, 6)


@pytest.mark.parametrize(("base", "angle", "roller"), [(40, 1.46, None), (30, 0.55, 8)])
def test_it_passes_the_jumps_of_a_harmonic_law_even_close_to_undercutting(base, angle, roller):
    mechanism = cam(base, twice("harmonic", angle, 30), roller)
    lift = kl.move(mechanism, [-1e-7, 0, angle - 1e-7, angle, PI, PI + angle]).slide("lift")
    peak = 15 * (PI / angle) ** 2
    assert_allclose(lift.value, [0, 0, 30, 30, 30, 0], atol=1e-9)
    assert_allclose(lift.acj.ravel(), [0, peak, -peak, 0, -peak, 0], atol=1e-7)


@pytest.mark.parametrize("roller", [None, 5])
def test_the_base_is_the_least_radius_when_the_program_starts_with_a_return(roller):
    motion = kl.move(cam(30, twice("3-4-5", 2, -10), roller, -4), np.linspace(0, 2 * PI, 60))
    assert np.abs(motion.contact("K").value).min() == pytest.approx(30)
    assert motion.slide("lift").value.min() == pytest.approx(-10)


@pytest.mark.slow
def test_limits_dead_centres_and_the_explorer():
    mechanism = cam(**FLAT["arguments"])
    assert kl.limits(mechanism) == (-np.inf, np.inf)
    assert_allclose(kl.dead_centres(mechanism, "lift").slide("lift").value, [12, 0], atol=1e-9)
    assert "lift" in kl.explore(mechanism, plot="lift").caption


def test_it_survives_a_dictionary_a_pickle_and_a_file(tmp_path):
    mechanism = cam(**ROLLER["arguments"])
    kl.save(mechanism, tmp_path / "cam.toml")
    assert kl.load(tmp_path / "cam.toml") == mechanism
    assert kl.Mechanism.from_dict(mechanism.to_dict()) == mechanism
    assert pickle.loads(pickle.dumps(mechanism)) == mechanism


def test_a_program_may_face_any_way_from_any_centre():
    profile = {"shape": "program", "centre": "O", "direction": (-1, 0), "base": 30}
    profiles = [
        profile | {"segments": twice("cycloidal", 2, 8)},
        {"shape": "line", "direction": (0, 1)},
    ]
    contact = {
        "kind": "sliding",
        "links": ["cam", "follower"],
        "at": (-25, 7),
        "profiles": profiles,
    }
    mechanism = kl.Mechanism(
        {"O": (5, 7)},
        {"ground": ["O"], "cam": ["O"], "follower": []},
        ["cam"],
        sliders={"lift": {"links": ["ground", "follower"], "at": (-50, 7), "direction": (-1, 0)}},
        contacts={"K": contact},
    )
    assert_allclose(kl.move(mechanism, [1, 2.5]).slide("lift").value, [4, 8])


@pytest.mark.parametrize("places", [2, 3, 4, 6])
def test_rounded_angles_and_travels_are_closed_up(places):
    angle, fall = round(PI / 2, places), round(-10 / 3, places)
    mechanism = cam(40, [("cycloidal", angle, 10), *[("3-4-5", angle, fall)] * 3])
    lift = kl.move(mechanism, [PI / 2, 2 * PI, 4.5 * PI]).slide("lift").value
    assert_allclose(lift, [10, 0, 10], atol=10.0**-places)
    assert lift[2] == pytest.approx(lift[0], abs=1e-9)


def test_a_flat_face_is_refused_just_where_the_radius_of_curvature_vanishes():
    least = 10 * PI**2 - 20  # at the top of the rise, base + 20 + AC = 0
    cam(least + 0.01, twice("harmonic", 1, 20))
    with pytest.raises(kl.KinlibError, match=rf"undercuts.*harmonic.*more than {least:.3f}"):
        cam(least - 0.01, twice("harmonic", 1, 20))


def test_a_roller_is_refused_just_where_it_is_as_large_as_the_bend_of_its_path():
    least = 50**2 / (50 + 10 * PI**2)  # of the path r = 30 + lift, at the top of the rise
    cam(30 - (least - 0.01), twice("harmonic", 1, 20), least - 0.01)
    with pytest.raises(kl.KinlibError, match="undercuts.*smaller roller"):
        cam(30 - (least + 0.01), twice("harmonic", 1, 20), least + 0.01)


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (case("cams", "undercut")["arguments"], "undercuts"),
        ({"segments": [("harmonic", 180, 5), ("harmonic", 180, -5)]}, "degrees"),
        ({"segments": [("harmonic", 3, 5), ("harmonic", 3, -5)]}, "sum to 6, "),
        ({"segments": [("harmonic", 3.14, 5), ("harmonic", 3.12, -5)]}, "sum to 6.26"),
        ({"segments": [("harmonic", PI, 5), ("harmonic", PI - 0.001, -5)]}, "one turn"),
        ({"segments": [("harmonic", PI, 5), ("harmonic", PI, 5)]}, "sum to 10.*negative"),
        ({"segments": [("harmonic", PI, 5), ("harmonic", PI, -4.99)]}, "sum to 0.01"),
        ({"segments": [("cycloid", PI, 5)]}, "Did you mean 'cycloidal'"),
        ({"segments": [("cycloidal", PI)]}, "Segment 0.*travel"),
        ({"segments": [("dwell", PI), ("dwell", PI, 3)]}, "Segment 1"),
        ({"segments": [("dwell", -PI)]}, "has the angle"),
        ({"segments": [("dwell", np.nan)]}, "NaN"),
        ({"segments": ("dwell", 2 * PI)}, "Segment 0"),
        ({"segments": []}, "must be a list"),
        ({"base": 0}, "'base'"),
        ({"roller": -1}, "'roller'"),
        ({"roller": 5, "offset": -35}, "Keep the offset below"),
    ],
)
def test_refusals(arguments, message):
    with pytest.raises(kl.KinlibError, match=message):
        cam(**{"base": 30, "segments": twice("cycloidal", 2, 5)} | arguments)
