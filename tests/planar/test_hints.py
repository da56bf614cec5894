"""The usual slips get a hint, and a correct call gets none."""

import warnings

import numpy as np
import pytest

import kinlib as kl
from tests.planar.engine.linkages import described, trammel

LIFT = described("ground=OQ boom=OB cylinder=QB", ["cylinder"], O=0, Q=4, B=3j)
DEGREES = [[45], [0, 90, 180], range(360), np.linspace(0, 360, 100), np.arange(0, 181, 10)]
RADIANS = [[100], [10, 20, 30], np.linspace(0, 40 * np.pi, 50), range(100), [1000], [-7, 7]]


def said(work):
    with warnings.catch_warnings(record=True, action="always") as caught:
        work()
    return [str(w.message) for w in caught]


@pytest.mark.parametrize("analysis", [kl.move, kl.place])
def test_degrees_for_radians(analysis):
    crank = kl.catalog.four_bar()
    for path in DEGREES:
        (message,) = said(lambda path=path: analysis(crank, path))
        assert "np.radians" in message
    assert not said(lambda: [analysis(crank, path) for path in RADIANS])


def test_degrees_beyond_a_limit_and_in_the_catalog():
    rocker = kl.catalog.four_bar(4, 3, 2.5, 2.5)
    (message,) = said(lambda: kl.move(rocker, [10, 20, 37]))
    assert "input limit" in message and "np.radians" in message
    (message,) = said(lambda: kl.move(rocker, np.linspace(0, 2 * np.pi)))
    assert "degrees" not in message
    assert "degrees" in said(lambda: kl.catalog.four_bar(angle=40))[0]
    assert "degrees" in said(lambda: kl.assemblies(kl.catalog.four_bar(), [60]))[0]
    assert not said(lambda: kl.catalog.four_bar(angle=np.radians(800)))


def test_a_slide_of_90_is_no_angle():
    engine = kl.catalog.slider_crank(100, 300, angle=1.5).to_dict() | {"inputs": ["stroke"]}
    assert not said(lambda: kl.move(kl.Mechanism.from_dict(engine), [-45, 0, 45]))


SLOTS = [
    described("ground=O crank=OA rod=AB", sliders=[("ground", "rod", "B", 1)], O=0, A=1j, B=3),
    *(
        described(f"ground=OQ crank=OA {lever}", sliders=[(*pair, "A", 1 + 2j)], O=0, A=1, Q=-2j)
        for lever in ("lever=Q", "lever=QA")
        for pair in (("lever", "crank"), ("crank", "lever"))[: 1 + (lever == "lever=Q")]
    ),
    described(
        "ground= bar=BC",
        ["bar"],
        [("ground", "bar", "B", 1), ("ground", "bar", "C", 1j)],
        B=3,
        C=2j,
    ),
]


@pytest.mark.parametrize("data", SLOTS)
def test_a_pin_in_a_slot_with_no_block(data):
    with pytest.raises(kl.KinlibError, match="pin in a slot.*needs a block"):
        kl.Mechanism.from_dict(data)


def test_another_fault_gets_no_such_hint():
    data = trammel(np.random.default_rng(0))
    for inputs in ([], ["crank", "slide0"]):
        with pytest.raises(kl.KinlibError, match="Too (few|many)") as refusal:
            kl.Mechanism.from_dict(data | {"inputs": inputs})
        assert "slot" not in str(refusal.value) and "cylinder" not in str(refusal.value)


def test_a_cylinder_given_as_a_bar_or_as_two_points():
    no_bar = LIFT | {"links": {"ground": ["O", "Q"], "boom": ["O", "B"]}, "inputs": [["Q", "B"]]}
    for data in (LIFT, no_bar):
        with pytest.raises(kl.KinlibError, match=r"cylinder.*'barrel': \['Q'\].*\(-4, 3\)"):
            kl.Mechanism.from_dict(data)


def test_a_cylinder_driven_by_its_whole_length():
    slider = ("barrel", "rod", "B", -4 + 3j)
    data = described("ground=OQ boom=OB barrel=Q rod=B", ["slide0"], [slider], O=0, Q=4, B=3j)
    lift = kl.Mechanism.from_dict(data)
    (message,) = said(lambda: kl.move(lift, [4, 5, 6]))
    assert "whole lengths" in message and "'slide0' is 5" in message
    assert not said(lambda: kl.move(lift, [-1, 0, 1]))
    (message,) = said(lambda: kl.move(lift, np.linspace(0, 3)))
    assert "whole lengths" not in message


def test_two_whole_turns_into_a_limit_are_not_taken_for_degrees():
    with pytest.warns(kl.KinlibWarning) as caught:
        kl.move(kl.catalog.four_bar(4, 3, 3.5, 3), np.linspace(0, 4 * np.pi, 99))
    assert "look like degrees" not in str(caught[0].message)
