"""Values computed without kinlib, on mechanisms that are also turned, scaled and reordered."""

import numpy as np
import pytest
from numpy.testing import assert_allclose

import kinlib as kl
from tests.helpers import disguise, quiet_move, reference

CASES = reference("motions")["cases"] + reference("pairs")["cases"]
DISGUISES = [
    (1, 0, None),
    (np.exp(2.3j), 0, 1),
    (1e6 * np.exp(-0.9j), 3e6j, 2),
    (1e-7 * np.exp(4j), 0, 3),
    (-1, 0, 4),
]


def as_complex(pairs):
    return np.array(pairs, dtype=float) @ [1, 1j]


@pytest.mark.parametrize(("factor", "shift", "seed"), DISGUISES)
@pytest.mark.parametrize("case", CASES, ids=lambda case: case["name"])
@pytest.mark.slow
def test_motion(case, factor, shift, seed):
    if case["name"] == "scale-small":
        shift *= 1e-6
    mechanism = kl.Mechanism.from_dict(disguise(case["mechanism"], factor, shift, seed))
    scale = abs(factor)
    unit = np.array([scale if name in mechanism.sliders else 1 for name in mechanism.inputs])
    natural = np.array([mechanism.size if n in mechanism.sliders else 1 for n in mechanism.inputs])
    motion = quiet_move(mechanism, mechanism.drawn + np.array(case["changes"]) * unit)
    drawn = kl.move(mechanism, [mechanism.drawn])

    assert mechanism.mobility == case.get("mobility", 1)
    assert motion.reachable.tolist() == case.get("reachable", [True] * len(motion))
    if "limits" in case:
        found = np.array(kl.limits(mechanism)) - mechanism.drawn
        assert_allclose(found, np.array(case["limits"]) * unit, rtol=0, atol=1e-9 * natural[0])
    for expect in case["expect"]:
        kind, *names = expect["of"]
        quantity = getattr(motion, kind)(*names)
        size = 1 if kind == "angle" else mechanism.size
        gain = {"angle": 1, "slide": scale, "arc": scale, "point": factor}[kind]
        read = as_complex if kind == "point" else np.array
        if kind == "point":
            wanted = as_complex([xy or [np.nan] * 2 for xy in expect["value"]]) * factor + shift
        else:
            wanted = getattr(drawn, kind)(*names).value + np.array(expect["change"]) * gain
        assert_allclose(quantity.value, wanted, rtol=0, atol=1e-9 * size)
        if "vcv" in expect:
            vcv, acj = read(expect["vcv"]) * gain, read(expect["acj"]) * gain
            assert_allclose(quantity.vcv * unit, vcv, rtol=0, atol=1e-9 * size)
            assert_allclose(quantity.acj * np.outer(unit, unit), acj, rtol=0, atol=1e-9 * size)


@pytest.mark.parametrize(("factor", "shift", "seed"), DISGUISES)
@pytest.mark.parametrize("sample", reference("five_bar")["regular_samples"])
def test_five_bar(sample, factor, shift, seed):
    inputs = np.array([sample["theta2"], sample["theta5"]], dtype=float)
    plain = kl.catalog.five_bar(angles=inputs, mode=sample["mode"])
    data = disguise(plain.to_dict(), factor, shift, seed)
    data["links"] = {name: plain.links[name] for name in data["links"]}
    mechanism = kl.Mechanism.from_dict(data)
    there_and_back = kl.move(mechanism, mechanism.drawn + [[0.1, -0.05], [0, 0]])[1]
    flip = [] if sample["mode"] == -1 else ["link3"]
    placed = kl.place(kl.catalog.five_bar(), [inputs], flip=flip)
    for k in "34":
        wanted = {key: np.array(v, dtype=float) for key, v in sample[f"theta{k}"].items()}
        for motion, turn in [(there_and_back, np.angle(factor)), (placed, 0)]:
            angle = motion.angle(f"link{k}")
            assert abs(np.exp(1j * (angle.value[0] - turn - wanted["value"])) - 1) < 1e-9
            assert_allclose(angle.vcv[0], wanted["vcv"], rtol=0, atol=1e-9)
            assert_allclose(angle.acj[0], wanted["acj"], rtol=0, atol=1e-9)


@pytest.mark.parametrize(("factor", "shift", "seed"), DISGUISES)
@pytest.mark.parametrize("case", reference("assemblies")["cases"], ids=lambda case: case["name"])
def test_groups_and_assemblies(case, factor, shift, seed):
    mechanism = kl.Mechanism.from_dict(disguise(case["mechanism"], factor, shift, seed))
    assert set(map(frozenset, mechanism.groups)) == set(map(frozenset, case["assur_groups"]))
    found = kl.assemblies(mechanism)
    assert (len(found), found.solution_count) == (case["real_count"], case["complex_solutions"])
    ours = np.array([found.point(name).value for name in mechanism.points]).T
    theirs = as_complex([[mode[name] for name in mechanism.points] for mode in case["real_modes"]])
    distance = np.abs(ours[:, None] - (theirs * factor + shift)).max(axis=2) / mechanism.size
    assert distance[0, 0] < 1e-9
    assert distance.min(axis=0).max() < 1e-9
