"""`kinlib analyse`, against closed forms."""

import csv
import re
from pathlib import Path
from xml.etree import ElementTree

import numpy as np
import pytest
import sympy as sp
from numpy.testing import assert_allclose
from PIL import Image

import kinlib as kl
from tests.helpers import ROOT, case, random_mechanism


def table(name):
    headings, *rows = csv.reader(Path(name).read_text("utf-8").splitlines())
    columns = np.array([[float(cell or "nan") for cell in row] for row in rows]).T
    return dict(zip(headings, columns, strict=True))


def test_a_slider_crank(kinlib):
    kl.save(kl.catalog.slider_crank(1, 3, angle=0), "engine.toml")
    report = kinlib("analyse", "engine.toml", "--csv", "engine.csv", "--poses", 73)
    for line in [
        "Mobility: 1\n  4 links, 3 pins, 1 slider; Gruebler's count is 1",
        "Loops: 1",
        "1. rod, block (a dyad)",
        "Limits: crank turns fully",
        "Assemblies: 2 real",
        "2. stroke = -6.0000, rod = 180.00°",
        "stroke: maximum 0.0000 at crank = 0.00°\n  stroke: minimum -2.0000 at crank = 180.00°",
        f"rod: greatest {np.degrees(np.arcsin(1 / 3)):.2f}° at crank = 270.00°",
        f"rod: minimum {-np.degrees(np.arcsin(1 / 3)):.2f}° at crank = 90.00°",
    ]:
        assert line in report
    columns, q = table("engine.csv"), sp.Symbol("q")
    assert_allclose(columns["q1(crank)"], np.radians(np.arange(0, 361, 5)))
    x = sp.cos(q) + sp.sqrt(9 - sp.sin(q) ** 2)
    for order, heading in enumerate(["x(B)", "vcv[1] slide(stroke)", "acj[1][1] x(B)"]):
        expected = sp.lambdify(q, x.diff(q, order))(columns["q1(crank)"])
        assert_allclose(columns[heading], expected, atol=1e-12)


@pytest.mark.slow
def test_a_singularity_within_an_actuators_range_is_named(kinlib):
    """The first jack keeps the example's mirror symmetry exactly, and so crosses a fork.

    Rounding spoils that symmetry for the other two, which stop just short of the same place.
    """
    report = kinlib("analyse", ROOT / "course" / "examples" / "three_rps.toml")
    (passed,) = re.findall(r"through a singularity, at ([\d.]+)\.", report)
    first, second, _ = map(float, re.findall(r"([\d.]+) above", report))
    assert float(passed) < first and float(passed) == pytest.approx(second, rel=0.01)


def test_limits_and_a_path_beyond_them(kinlib):
    kl.save(kl.catalog.four_bar(4, 3, 2.5, 2.5), "rocker.toml")
    report = kinlib("analyse", "rocker.toml", "--csv", "out.csv", "--from", -20, "--to", 120.5)
    assert "crank runs from -90.00° to 90.00°" in report and "rows have no pose" in report
    columns = table("out.csv")
    assert (np.isnan(columns["angle(rocker)"]) == (columns["q1(crank)"] > np.pi / 2)).all()


@pytest.mark.slow
@pytest.mark.parametrize("example", ["press", "robot", "cam"])
def test_figures_and_animations(kinlib, example):
    file = ROOT / "course" / "examples" / f"{example}.toml"
    options = ["--csv", "a.csv", "--figure", "a.PNG", "--animation", "a.gif", "--poses", 7]
    assert "no pose" not in kinlib("analyse", file, *options)
    assert Image.open("a.PNG").width == 1680 and Image.open("a.gif").n_frames > 2


@pytest.mark.slow
def test_a_structure_and_random_mechanisms(kinlib):
    truss = kl.catalog.four_bar().to_dict()
    truss["links"]["brace"], truss["inputs"] = ["A", "Q"], []
    for mechanism in [kl.Mechanism.from_dict(truss), *map(random_mechanism, (1, 2, 3))]:
        kl.save(mechanism, "any.toml")
        report = kinlib("analyse", "any.toml", "--csv", "a.csv", "--figure", "a.pdf", "--poses", 9)
        assert report.startswith(f"Mobility: {mechanism.mobility}") and "Dead centres:" in report
        assert np.isfinite(list(table("a.csv").values())).mean() > 0.7


@pytest.mark.slow
def test_stationary_points_are_listed_once_and_curves_are_named(kinlib):
    data = kl.catalog.five_bar(3, 1, 1.6, 1.5, 1.2).to_dict()
    data["points"] |= {"P": (10, 0), "R": (6, 7)}  # a dyad that closes both ways in every pose
    data["links"] |= {"ground": ["A1", "A5", "P"], "stay": ["A3", "R"], "post": ["P", "R"]}
    kl.save(kl.Mechanism.from_dict(data), "stayed.toml")
    report = kinlib("analyse", "stayed.toml", "--watch", "link3")
    highest = np.degrees(np.arccos((3**2 + 1.6**2 - 3.7**2) / (2 * 3 * 1.6)))
    assert report.count(f"maximum {highest:.2f}°") == 1 and report.count("on 2 assemblies") == 4

    kl.save(kl.catalog.five_bar(1.5, 2, 1.5, 1.2, 0.8, angles=(1, 1)), "ridge.toml")
    report = kinlib("analyse", "ridge.toml", "--watch", "link3")
    assert "link3: stationary along whole curves" in report and "isolated" not in report


def test_extremes_are_reported_without_a_search_of_every_assembly(kinlib):
    given = case("extremes", "seven-bar")
    kl.save(mechanism := kl.Mechanism.from_dict(given["mechanism"]), "seven.toml")
    report = kinlib("analyse", "seven.toml")
    low, high = np.degrees(mechanism.drawn_angle("plate") + np.array(given["ranges"]["plate"]))
    assert f"plate: least {low:.2f}° at left = " in report and f"greatest {high:.2f}°" in report
    assert "saddle" not in report and "with --watch" in report

    kl.save(kl.catalog.slider_crank(), "engine.toml")
    report = kinlib("analyse", "engine.toml", "--watch", "crank", "--watch", "block")
    assert "crank: turns fully" in report and "block: stays at 0.00°" in report


@pytest.mark.slow
def test_names_stay_text(kinlib):
    odd = '=cmd|<script>&"$\\input{x}$ -->\x1b[2J;曲,\n'
    data = kl.catalog.four_bar().to_dict()
    data["links"] = {k.replace("crank", odd): on for k, on in data["links"].items()}
    kl.save(mechanism := kl.Mechanism.from_dict(data | {"inputs": [odd]}), "odd.toml")
    assert "\x1b" not in kinlib("analyse", "odd.toml", "--csv", "odd.csv", "--figure", "odd.svg")
    assert all(heading[0].isalpha() for heading in table("odd.csv"))
    assert not any("script" in node.tag for node in ElementTree.parse("odd.svg").iter())
    assert not re.search(r"\\input|[$<&]", sp.latex(kl.Symbolic(mechanism).loops))
