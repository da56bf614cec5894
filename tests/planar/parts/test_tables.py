"""Tables of rounded points, against the exact cams from which they were taken."""

import warnings
from functools import cache

import numpy as np
import pytest
from numpy.testing import assert_allclose

import kinlib as kl
from kinlib.planar.parts.tables import last_place
from tests.helpers import case

PI = np.pi
REST = ("dwell", 1)
CAMS = {
    "flat": (30, [("cycloidal", 2.2, 10), REST, ("3-4-5", 2.2, -10), ("dwell", 2 * PI - 5.4)]),
    "roller": (30, [("3-4-5", 2, 15), REST, ("cycloidal", 2, -15), ("dwell", 2 * PI - 5)], 8, 6),
    "eccentric": (25, [("harmonic", PI, 16), ("harmonic", PI, -16)]),
}
TURN = np.linspace(0, 2 * PI, 150)


@cache
def exact(name):
    return kl.catalog.cam(*CAMS[name])


def outline(name, angles):
    """The points of an exact cam that touch the follower at these angles."""
    return kl.move(exact(name), angles).contact("K").value * np.exp(-1j * angles)


def evenly(count):
    return np.arange(count) * 2 * PI / count


def tabulated(name, points, closed=True, **changes):
    data = exact(name).to_dict() | changes
    data["contacts"]["K"]["profiles"][0] = {"shape": "spline", "through": points, "closed": closed}
    return kl.Mechanism.from_dict(data)


def ac_error(name, mechanism, angles=TURN):
    """As a fraction of the peak."""
    ours, true = (kl.move(m, angles).slide("lift").acj for m in (mechanism, exact(name)))
    return np.abs(ours - true).max() / np.abs(true).max()


@pytest.mark.parametrize("unit", [1, 0.001, 25.4])
def test_a_table_to_three_places_gives_the_motion_in_any_unit(unit):
    data = case("cams", "rounded-table")
    given = data["mechanism"]
    for part in (given["sliders"]["lift"], given["contacts"]["K"]):
        part["at"] = np.multiply(part["at"], unit)
    profile = given["contacts"]["K"]["profiles"][0]
    profile["through"] = np.multiply(profile["through"], unit)
    lift = kl.move(kl.Mechanism.from_dict(given), data["inputs"]).slide("lift")
    for found, key in ((lift.value, "lift"), (lift.vcv, "vc"), (lift.acj, "ac")):
        assert_allclose(found.ravel() / unit, data[key], atol=data["tolerance"][key] / 2)


def test_the_curve_misses_the_points_by_their_rounding():
    points = outline("flat", evenly(240)).round(3)
    curve = tabulated("flat", points).touches["K"].curves[0]
    c, tangent, *_ = curve.jet(np.linspace(0, curve.period, 20_000))
    k = np.abs(points[:, None] - c).argmin(axis=1)
    across = ((points - c[k]) / tangent[k]).imag * np.abs(tangent[k])
    assert np.mean(across**2) == pytest.approx(1e-6 / 12, rel=0.2)


@pytest.mark.parametrize(
    ("name", "count", "places", "tolerance"),
    [
        ("eccentric", 24, 3, 0.01),
        ("roller", 120, 4, 0.04),
        ("flat", 360, 6, 0.02),
        pytest.param("eccentric", 2000, 1, 0.05, marks=pytest.mark.slow),  # some points coincide
        pytest.param("roller", 2000, 3, 0.05, marks=pytest.mark.slow),
    ],
)
@pytest.mark.filterwarnings("ignore:.*rounded to 0.1")  # the estimate is cautious there
@pytest.mark.slow
def test_uneven_tables_in_either_direction(name, count, places, tolerance):
    angles = evenly(count) + np.random.default_rng(0).uniform(-2, 2, count) / count
    points = outline(name, angles + 0.3 * np.sin(angles)).round(places)
    for listed in (points, [*points[::-1], points[-1]]):
        assert ac_error(name, tabulated(name, listed)) < tolerance


@pytest.mark.parametrize("name", ["flat", "roller"])
@pytest.mark.parametrize("way", [1, -1])
@pytest.mark.slow
def test_an_open_table_that_is_drawn_at_its_end(name, way):
    points = outline(name, np.linspace(0, 4, 200)).round(3)[::way]
    mechanism = tabulated(name, points, closed=False)
    assert_allclose(kl.limits(mechanism), [0, 4], atol=0.01)
    assert ac_error(name, mechanism, np.linspace(0.2, 3.8, 90)) < 0.07


def test_full_precision_and_whole_numbers_are_interpolated():
    whole = (outline("eccentric", evenly(12)) * 1000).round()
    for points, unit in ((outline("eccentric", evenly(24)), 1), (whole, 1000)):
        data = exact("eccentric").to_dict()
        profile = {"shape": "spline", "through": points, "closed": True}
        data["contacts"]["K"] |= {"at": points[0]}
        data["contacts"]["K"]["profiles"][0] = profile
        curve = kl.Mechanism.from_dict(data).touches["K"].curves[0]
        c, tangent, *_ = curve.jet(np.linspace(0, curve.period, 50_000))
        k = np.abs(points[:, None] - c).argmin(axis=1)
        assert np.abs(((points - c[k]) / tangent[k]).imag * tangent[k]).max() < 1e-6 * unit


@pytest.mark.parametrize(("count", "places"), [(12, 6), (12, 17), (240, 1), (6, 3)])
def test_too_few_points_or_decimals_earn_one_warning(count, places):
    name = "flat" if count > 6 else "eccentric"
    with pytest.warns(kl.KinlibWarning, match="'cam' in contact 'K'.*second derivatives") as caught:
        tabulated(name, outline(name, evenly(count)).round(places))
    assert len(caught) == 1 and caught[0].category is kl.KinlibWarning


@pytest.mark.slow
def test_the_warning_goes_with_the_true_error():
    rng, errors = np.random.default_rng(1), {True: [], False: []}
    for name in ("flat", "roller"):
        for count in (16, 36, 120, 360):
            for places in (1, 2, 3, 5):
                points = outline(name, evenly(count) + rng.random()).round(places)
                with warnings.catch_warnings(record=True, action="always") as caught:
                    mechanism = tabulated(name, points)
                errors[bool(caught)].append(ac_error(name, mechanism))
    assert min(map(len, errors.values())) >= 10
    assert max(errors[False]) < 0.15 and min(errors[True]) > 0.06


def test_a_repeated_exact_point_is_refused():
    points = outline("flat", evenly(90))
    with pytest.raises(kl.KinlibError, match="Points 3 and 4 of the profile of 'cam'"):
        tabulated("flat", np.insert(points, 3, points[3]))


def test_the_last_place_is_read_through_the_noise_of_arithmetic():
    assert last_place(np.array([30, 0.785, 0.1 + 0.2])) == 0.001
    assert last_place(np.array([3, 40])) == 1
    assert last_place(np.array([1.5, PI])) == 0


@pytest.mark.slow
def test_digits_say_how_a_table_was_rounded():
    points = outline("flat", evenly(240))
    polar = np.abs(points).round(3) * points / np.abs(points)  # no longer looks rounded
    with pytest.warns(kl.KinlibWarning, match="digits"):
        rough = tabulated("flat", polar)
    assert ac_error("flat", rough) > 0.3
    assert ac_error("flat", tabulated("flat", polar, digits=3)) < 0.07
    assert ac_error("flat", tabulated("flat", points.round(3), digits=17)) > 0.3


@pytest.mark.parametrize("places", [1, 2, 3])
def test_a_gap_within_the_rounding_is_closed_and_a_wider_one_refused(places):
    data, step = exact("roller").to_dict(), 10.0**-places
    contact = data["contacts"]["K"]
    through = outline("roller", evenly(120) + 0.02).round(places)
    contact["profiles"][0] = {"shape": "spline", "through": through, "closed": True}
    for place in (contact["at"], contact["profiles"][1]["centre"], data["points"]["C"]):
        place[:] = np.round(place, places)
    with warnings.catch_warnings(action="ignore", category=kl.KinlibWarning):
        typed = kl.Mechanism.from_dict(data)
    ours, true = (kl.move(m, TURN).slide("lift").value for m in (typed, exact("roller")))
    assert_allclose(ours, true, atol=2 * step)
    contact["at"][1] += 30 * step
    with pytest.raises(kl.KinlibError, match="do not touch"):
        kl.Mechanism.from_dict(data)
