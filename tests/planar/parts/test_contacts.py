"""Cams, rollers and gears, against closed forms and finite differences."""

import copy
import pickle

import numpy as np
import pytest
import sympy as sp
from numpy.testing import assert_allclose

import kinlib as kl
from tests.helpers import case, disguise, quiet_move, reference

CASES = [c for c in reference("pairs")["cases"] if "contacts" in c["mechanism"]]
TURNS = np.linspace(-13, 20, 34)


def build(name):
    return kl.Mechanism.from_dict(case("pairs", name)["mechanism"])


def flat_follower(profile, at, kind="sliding", face=(1, 0)):
    face = {"shape": "line", "direction": face}
    return kl.Mechanism(
        {"O": (0, 0)},
        {"ground": ["O"], "cam": ["O"], "follower": []},
        ["cam"],
        sliders={"S": {"links": ["ground", "follower"], "at": (0, 3), "direction": (0, 1)}},
        contacts={
            "K": {"kind": kind, "links": ["cam", "follower"], "at": at, "profiles": [profile, face]}
        },
    )


@pytest.mark.slow
def test_elliptical_gears_over_several_turns():
    nu = np.pi / 2 - np.append(0, TURNS)
    angle = nu - 2 * np.arctan(0.6 * np.sin(nu) / (1 + 0.6 * np.cos(nu)))
    gears = build("elliptical_gears")
    motion = kl.move(gears, TURNS)
    assert_allclose(motion.angle("gear2").value, angle[1:] - angle[0], rtol=0, atol=1e-9)
    assert_allclose(motion.contact("K").value, 1.088 / (1 + 0.6 * np.cos(nu[1:])), atol=1e-9)
    assert kl.limits(gears) == (-np.inf, np.inf)


@pytest.mark.slow
def test_a_planetary_train_obeys_willis_over_several_turns():
    train = build("planetary_2dof")
    sun, ring = path = np.array([TURNS, 7 * np.cos(TURNS)])
    motion = kl.move(train, path.T)
    carrier = motion.angle("carrier").value - train.drawn_angle("carrier")
    assert_allclose(carrier, (sun + 2.2 * ring) / 3.2, rtol=0, atol=1e-9)
    assert_allclose(motion.angle("planet").value, (2.2 * ring - sun) / 1.2, rtol=0, atol=1e-9)


def test_a_roller_covers_the_cams_perimeter_in_each_turn():
    from scipy.special import ellipe

    perimeter = 4 * 1.6 * ellipe(1 - (0.9 / 1.6) ** 2)
    cam = build("elliptical_cam_rolling_roller")
    motion = kl.move(cam, [6 * np.pi])
    assert_allclose(motion.arc("K", "cam").value, -3 * perimeter, rtol=1e-11)
    assert_allclose(motion.angle("roller").value, -3 * perimeter / 0.5, rtol=1e-11)
    assert kl.limits(cam) == (-np.inf, np.inf)


@pytest.mark.parametrize("data", CASES, ids=lambda c: c["name"])
def test_coefficients_match_finite_differences(data):
    mechanism = kl.Mechanism.from_dict(data["mechanism"])
    f, h = mechanism.mobility, 1e-5
    motion = kl.move(mechanism, mechanism.drawn + 0.9 + h * np.outer([-1, 0, 1], np.eye(f)[0]))
    for name, contact in mechanism.contacts.items():
        for quantity in [motion.contact(name), *(motion.arc(name, k) for k in contact.links)]:
            assert_allclose(quantity.vcv[1, 0], np.diff(quantity.value[::2]) / (2 * h), atol=1e-7)
            assert_allclose(
                quantity.acj[1, 0], np.diff(quantity.vcv[::2], axis=0)[0] / (2 * h), atol=1e-7
            )
    assert pickle.loads(pickle.dumps(mechanism)) == mechanism


t = sp.Symbol("t")
CIRCLE = np.exp(2j * np.pi * np.arange(90) / 90)
OVAL = np.stack([1.5 * CIRCLE.real, CIRCLE.imag], axis=1)


@pytest.mark.slow
@pytest.mark.parametrize(
    ("profile", "tolerance"),
    [
        ({"shape": "ellipse", "centre": "O", "semi_major": (1.5, 0), "semi_minor": 1}, 1e-10),
        ({"curve": lambda t: 1.5 * np.cos(t) + 1j * np.sin(t), "range": (0, 2 * np.pi)}, 1e-10),
        (
            {"curve": lambda t: (1.5 * np.cos(t * np.pi), -np.sin(np.pi * t)), "range": (3, 5)},
            1e-10,
        ),
        ({"curve": 3 * sp.cos(t) / 2 + sp.I * sp.sin(t), "range": (-np.pi, np.pi)}, 1e-10),
        ({"shape": "spline", "through": OVAL, "closed": True}, 2e-3),
        ({"shape": "spline", "through": [*OVAL[::-1], OVAL[-1]], "closed": True}, 2e-3),
    ],
)
def test_every_kind_of_profile_gives_the_same_cam(profile, tolerance):
    profile = profile if "shape" in profile else profile | {"shape": "parametric", "closed": True}
    motion = kl.move(flat_follower(profile, (0, 1)), TURNS)
    lift, height = motion.slide("S"), np.sqrt(1 + 1.25 * np.sin(TURNS) ** 2)
    slope = 0.625 * np.sin(2 * TURNS) / height
    assert_allclose(lift.value, height - 1, rtol=0, atol=tolerance)
    assert_allclose(lift.vcv[:, 0], slope, rtol=0, atol=tolerance)
    assert_allclose(
        lift.acj[:, 0, 0], (1.25 * np.cos(2 * TURNS) - slope**2) / height, atol=tolerance
    )
    assert_allclose(motion.arc("K", "cam").vcv[:, 0], -2.25 / height**3, atol=3 * tolerance)


def test_a_wheel_rolls_a_cycloid_with_nothing_else_to_hold_it():
    profiles = [
        {"shape": "line", "direction": (1, 0)},
        {"shape": "circle", "centre": "C", "radius": 2},
    ]
    wheel = kl.Mechanism(
        {"C": (0, 2), "P": (0, 0)},
        {"ground": [], "wheel": ["C", "P"]},
        ["wheel"],
        contacts={
            "K": {"kind": "rolling", "links": ["ground", "wheel"], "at": "P", "profiles": profiles}
        },
    )
    p = kl.move(wheel, wheel.drawn - TURNS).point("P")
    assert_allclose(p.value, 2 * (TURNS - np.sin(TURNS)) + 2j * (1 - np.cos(TURNS)), atol=1e-9)
    assert_allclose(p.acj[:, 0, 0], 2j * np.exp(-1j * TURNS), atol=1e-9)
    assert kl.limits(wheel) == (-np.inf, np.inf)


@pytest.mark.parametrize("driver", ["cam", "S"])
def test_a_rack_and_pinion(driver):
    pinion = {"shape": "circle", "centre": (0, 0), "radius": 0.5}
    data = flat_follower(pinion, (0.5, 0), "rolling", (0, 1)).to_dict() | {"inputs": [driver]}
    rack = kl.Mechanism.from_dict(data)
    motion = kl.move(rack, TURNS)
    assert_allclose(motion.slide("S").value, 0.5 * motion.angle("cam").value, atol=1e-9)
    assert kl.limits(rack) == (-np.inf, np.inf)


@pytest.mark.slow
def test_the_end_of_an_open_profile_is_a_limit():
    arc = {"shape": "parametric", "curve": lambda t: 0.3j + np.exp(1j * t), "range": (1, 2)}
    cam = flat_follower(arc, (0, 1.3))
    assert_allclose(kl.limits(cam), [np.pi / 2 - 2, np.pi / 2 - 1], atol=1e-9)
    assert kl.move(cam, kl.limits(cam)).reachable.all()
    with pytest.warns(kl.KinlibWarning, match="'K' comes to the end of a profile"):
        assert np.isnan(kl.move(cam, [1.0]).arc("K", "cam").value).all()


def test_a_flat_face_stops_where_the_cam_turns_concave():
    def peanut(t):
        return (1 + 0.3 * np.cos(2 * t)) * np.exp(1j * (t + np.pi / 2))

    profile = {"shape": "parametric", "curve": peanut, "range": (0, 2 * np.pi), "closed": True}
    cam = flat_follower(profile, (0, 1.3))
    samples = np.linspace(0, np.pi / 2, 20001)
    steepest = np.unwrap(np.angle(-np.diff(peanut(samples)))).max()
    assert_allclose(kl.limits(cam), [-steepest, steepest], atol=1e-6)
    assert not quiet_move(cam, [np.pi]).reachable[0]


def rounded(value, digits):
    if isinstance(value, dict):
        return {key: rounded(entry, digits) for key, entry in value.items()}
    if isinstance(value, list):
        return [rounded(entry, digits) for entry in value]
    return round(value, digits) if isinstance(value, float) else value


@pytest.mark.slow
@pytest.mark.parametrize("digits", [4, 6])
@pytest.mark.parametrize("data", CASES, ids=lambda c: c["name"])
def test_typed_values_are_closed_at_construction(data, digits):
    exact = disguise(data["mechanism"], 1.2345 * np.exp(0.7j), 0.3 + 0.1j)
    typed, exact = kl.Mechanism.from_dict(rounded(exact, digits)), kl.Mechanism.from_dict(exact)
    changes = np.outer([0, 0.7, -2.1, 7], [1, -0.6][: exact.mobility])
    ours, theirs = (kl.move(m, m.drawn + changes) for m in (typed, exact))
    for link in exact.links:
        assert abs(ours.angle(link).value[0] - typed.drawn_angle(link)) < 1e-12
        assert_allclose(ours.angle(link).value, theirs.angle(link).value, atol=60 * 10.0**-digits)


def changed(name, profile=None, **fields):
    data = copy.deepcopy(case("pairs", name)["mechanism"])
    data["contacts"]["K"] |= fields
    for key, value in (profile or {}).items():
        data["contacts"]["K"]["profiles"][0][key] = value
    return data


CAM, LINE = "eccentric_cam_flat_follower", {"shape": "line", "direction": [1, 0]}


def with_profile(**profile):
    return changed(CAM, profiles=[profile, LINE])


@pytest.mark.parametrize(
    ("data", "message"),
    [
        (changed(CAM, {"radius": 1.19}), r"do not touch.*'cam'.*gap of 0\.01"),
        (changed(CAM, at=[1.02, 1.36]), r"not tangent.*0\.644 rad"),
        (changed(CAM, {"radius": -1}), "positive"),
        (changed(CAM, {"shape": "oval"}), "Unknown shape 'oval'"),
        (changed(CAM, {"raduis": 1}), "Did you mean 'radius'"),
        (changed(CAM, kind="roling"), "Did you mean 'rolling'"),
        (changed(CAM, kind="rolling"), "Too many inputs"),
        (changed(CAM, profiles=[LINE]), "two profiles"),
        (changed(CAM, profiles=[LINE, LINE]), "Use a slider"),
        (changed(CAM, links=["cam", "cam"]), "two different links"),
        (changed("geared_five_bar", kind="sliding"), "Too few inputs"),
        (changed("geared_five_bar", {"centre": [0.1, 0], "radius": 0.9}), "stay in mesh"),
        (with_profile(shape="spline", through=[(0, 0), (1, 1)]), "three or more"),
        (
            with_profile(shape="parametric", curve=lambda t: t if t > 0 else 0, range=(0, 1)),
            "Piecewise",
        ),
        (with_profile(shape="parametric", curve="t**2", range=(0, 1)), "sympy expression"),
        (with_profile(shape="parametric", curve=t**2 + sp.I * t**3, range=(-1, 1)), "cusp"),
        (
            with_profile(shape="parametric", curve=sp.exp(sp.I * t), range=(0, 6), closed=True),
            "join",
        ),
    ],
)
def test_refusals(data, message):
    with pytest.raises(kl.KinlibError, match=message):
        kl.Mechanism.from_dict(data)


def test_analyses_for_linkages_refuse_contacts_by_name():
    for analysis in (kl.assemblies, kl.Symbolic, kl.limit_curves):
        with pytest.raises(kl.KinlibError, match="'K1'"):
            analysis(build("planetary_2dof"))


@pytest.mark.slow
def test_a_dwell_cam_drawn_in_its_dwell():
    lift = sp.Piecewise((0, t < 1), (0.1 * (1 - sp.cos(2 * (t - 1))), t < 1 + sp.pi), (0, True))
    curve = (lift.diff(t) + sp.I * (2 + lift)) * sp.exp(-sp.I * t)
    profile = {"shape": "parametric", "curve": curve, "range": (0, 6.28319), "closed": True}
    cam = flat_follower(profile, (0, 2))
    heights = kl.dead_centres(cam, "S").slide("S").value
    assert_allclose(np.sort(heights), [0, 0.2], atol=1e-9)
    with pytest.warns(kl.KinlibWarning, match="form a curve"):
        (nose,) = (point for point in kl.stationary_points(cam, "S") if point.isolated)
    assert nose.kind == "maximum" and nose.inputs[0] == pytest.approx(1 + np.pi / 2)


@pytest.mark.slow
def test_gears_that_never_repeat_are_searched_over_a_turn_of_the_slowest():
    data, small = kl.catalog.four_bar().to_dict(), 0.2 * 2**0.5
    data["points"]["M"] = (-1 - small, 0)
    data["links"] |= {"ground": ["O", "Q", "M"], "pinion": ["M"]}
    circles = [{"shape": "circle", "centre": c, "radius": r} for c, r in (("M", small), ("O", 1))]
    mesh = {"kind": "rolling", "links": ["pinion", "crank"], "at": (-1, 0), "profiles": circles}
    geared = kl.Mechanism.from_dict(data | {"inputs": ["pinion"], "contacts": {"K": mesh}})
    found = kl.stationary_points(geared, "rocker")
    assert [p.kind for p in found] == ["minimum"] * 2 + ["maximum"] * 2 and "22.2" in found.scope
