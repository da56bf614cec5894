"""The model: what it accepts, what it refuses, and its mobility."""

import copy
import pickle

import numpy as np
import pytest

import kinlib as kl
from kinlib import catalog

FOUR_BAR = catalog.four_bar().to_dict()
SLIDER = {"links": ["ground", "rocker"], "at": "B", "direction": [1, 0]}


def edited(**changes):
    merged = {k: FOUR_BAR[k] | v if isinstance(v, dict) else v for k, v in changes.items()}
    return FOUR_BAR | merged


@pytest.mark.parametrize(
    ("data", "message"),
    [
        (edited(links={"coupler": ["A", "Bb"]}), "Unknown point 'Bb' on link 'coupler'.*'B'"),
        (edited(links={"spare": []}), "Loose link.*'spare'"),
        (edited(links={"coupler": "AB"}), "'coupler' must be a list"),
        (edited(links={"coupler": ["A", "B", "A"]}), "'A' twice"),
        (edited(links={"flap": ["B"]}), "Too few inputs.*'flap'.*Add 1"),
        (edited(links={"brace": ["A", "Q"]}), "Too many inputs.*rigid"),
        (edited(points={"Z": [1, 1]}), "'Z' is on no link"),
        (edited(points={"A": [np.nan, 1]}), "Point 'A' has NaN"),
        (edited(points={"A": [1, 2, 3]}), "Point 'A' must be a pair"),
        (edited(points={"A": None, "B": "x"}), "(?s)Point 'A'.*Point 'B'"),
        (edited(inputs=[]), "Too few inputs.*mobility 1"),
        (edited(inputs=["crank", "rocker"]), "Too many inputs.*Remove 1"),
        (edited(inputs=["crank", "crank"]), "listed twice"),
        (edited(inputs=["ground"]), "'ground' is not free to turn"),
        (edited(inputs=["crnk"]), "Did you mean 'crank'"),
        (edited(inputs="crank"), "must be a list"),
        (edited(inputs=[["crank", "crank"]]), "two different links"),
        (edited(ground="frame"), "Unknown link 'frame' as the ground"),
        (edited(sliders={"crank": SLIDER}), "both a link and a slider"),
        (edited(sliders={"S": SLIDER | {"direction": [0, 0]}}), "slider 'S' is zero"),
        (edited(sliders={"S": SLIDER | {"at": "Z"}}), "Unknown point 'Z' in slider 'S'"),
        (edited(sliders={"S": {"links": ["ground", "rocker"]}}), "lacks 'at' and 'direction'"),
        (edited(input=["crank"]), "Did you mean 'inputs'"),
        (edited(format=3), "format 1"),
        ({"points": {}}, "no 'links'"),
    ],
)
def test_refusals_name_the_part(data, message):
    with pytest.raises(kl.KinlibError, match=message):
        kl.Mechanism.from_dict(data)


def test_a_dead_centre_is_fine_but_the_same_pose_cannot_be_driven_from_the_piston():
    in_line = catalog.slider_crank(angle=0)
    assert kl.move(in_line, [0]).slide("stroke").vcv[0, 0] == 0
    with pytest.raises(kl.KinlibError, match="do not determine the motion.*'crank' and 'rod'"):
        kl.Mechanism.from_dict(in_line.to_dict() | {"inputs": ["stroke"]})


def test_a_flat_parallelogram_is_refused_as_singular_not_for_its_count():
    with pytest.raises(kl.KinlibError, match="do not determine the motion"):
        catalog.four_bar(4, 1, 4, 1, angle=0)


def test_a_taut_chain_has_no_mobility_although_its_rank_says_two():
    taut = edited(points={"A": [1, 0], "B": [3, 0]})
    with pytest.raises(kl.KinlibError, match="mobility 0"):
        kl.Mechanism.from_dict(taut)


def test_a_structure_has_assemblies():
    truss = kl.Mechanism(
        {"O": (0, 0), "Q": (4, 0), "A": (1, 2)},
        {"ground": ["O", "Q"], "left": ["O", "A"], "right": ["Q", "A"]},
    )
    assert truss.mobility == 0 and truss.drawn.shape == (0,)
    np.testing.assert_allclose(kl.assemblies(truss).point("A").value, [1 + 2j, 1 - 2j])


def test_a_trammel_with_a_redundant_crank_and_a_wedge_both_move():
    guide = {"x": ("A", (1, 0)), "y": ("B", (0, 1))}
    trammel = kl.Mechanism(
        {"O": (0, 0), "A": (1.6, 0), "B": (0, 1.2), "M": (0.8, 0.6)},
        {"ground": ["O"], "crank": ["O", "M"], "bar": ["A", "B", "M"], "A": ["A"], "B": ["B"]},
        ["crank"],
        sliders={
            n: {"links": ["ground", p], "at": p, "direction": d} for n, (p, d) in guide.items()
        },
    )
    path = np.radians(np.arange(0, 361, 10))
    np.testing.assert_allclose(
        kl.move(trammel, path).point("B").value, 2j * np.sin(path), atol=1e-9
    )
    pairs = {
        "in": ("ground", "a", (1, 0)),
        "up": ("ground", "b", (0, 1)),
        "face": ("a", "b", (2, 1)),
    }
    wedge = kl.Mechanism(
        {},
        {"ground": [], "a": [], "b": []},
        ["in"],
        sliders={
            n: {"links": [a, b], "at": (0, 0), "direction": d} for n, (a, b, d) in pairs.items()
        },
    )
    np.testing.assert_allclose(kl.move(wedge, [3.0]).slide("up").value, -1.5)


def test_it_is_immutable_and_keeps_no_hold_on_the_users_data():
    data = copy.deepcopy(FOUR_BAR)
    mechanism = kl.Mechanism.from_dict(data)
    data["points"]["A"][0] = 99
    mechanism.drawn[0] = 99
    assert mechanism.to_dict() == FOUR_BAR and mechanism.drawn[0] == pytest.approx(np.pi / 3)
    with pytest.raises(AttributeError, match="immutable"):
        mechanism.inputs = ()
    with pytest.raises(TypeError):
        mechanism.points["A"] = (0, 0)
    assert {pickle.loads(pickle.dumps(mechanism)), copy.deepcopy(mechanism)} == {mechanism}
