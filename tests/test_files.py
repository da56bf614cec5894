"""Files of parallel mechanisms, and `kinlib analyse` on them."""

import csv

import numpy as np
import pytest
from numpy.testing import assert_allclose

import kinlib as kl
from kinlib.classroom.analyse import analyse
from tests.helpers import ROOT
from tests.spatial.test_robots import robot

EXAMPLE = ROOT / "course" / "examples" / "three_rps.toml"


@pytest.mark.parametrize("name", ["delta", "sps", "screw_rocker", "upu", None])
def test_a_saved_mechanism_is_read_back_to_the_last_digit(name, tmp_path):
    mechanism = robot(name) if name else kl.catalog.five_dof_3r_crr()
    kl.save(mechanism, file := tmp_path / "robot.toml")
    assert file.read_text().startswith("format = 2\n")
    assert kl.load(file) == mechanism


def test_a_file_as_people_type_it(tmp_path):
    text = EXAMPLE.read_text().replace('"S"', "“s”").replace("limbs =", "LIMBS =")
    (file := tmp_path / "robot.toml").write_text(text.replace("axis", "Axis"), "utf-16")
    assert kl.load(file) == kl.load(EXAMPLE)


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("format = 2", "format = 1", "line 2: .*format 2"),
        ("format = 2", "format = 3", "line 2: .*Upgrade"),
        ("actuated", "actuators", "line 4: .*Did you mean 'actuated'"),
        ("point = [0, 0, 400]", "", "needs point"),
        ("[-100, 173.2, 400]", "[-100, 173,2, 400]", "line 16: .*joint 2 of limb 1.*decimal comma"),
        ("[0, 1, 0]", "[0, true, 0]", "line 9: .*three numbers"),
        ('"P", axis = [100, 173.2', '"Q", axis = [100, 173.2', "line 20: Unknown type 'Q'"),
        (", [2, 1]]", "]", "Too few actuators"),
        ("limbs = [", "limbs = [" + "[]," * 12, "limit for a file"),
    ],
)
def test_refusals_name_the_file_and_the_line(old, new, message, tmp_path):
    (file := tmp_path / "robot.toml").write_text(EXAMPLE.read_text().replace(old, new))
    with pytest.raises(kl.KinlibError, match=f"robot.toml.*{message}"):
        kl.load(file)


@pytest.mark.slow
def test_analyse_reports_and_tabulates(tmp_path, capsys):
    kl.save(kl.catalog.delta(), file := tmp_path / "delta.toml")
    table, figure = tmp_path / "delta.csv", tmp_path / "delta.svg"
    analyse(file, csv=table, figure=figure, poses=3, end=np.degrees([0.5, -0.2, 0.3]).tolist())
    report = capsys.readouterr().out
    assert "Mobility: 3" in report and "R-R-Pa-R" in report and "3 translations" in report
    last = list(csv.DictReader(table.read_text().splitlines()))[-1]
    found = [float(last[key]) for key in ("x(P)", "jacobian[1] v_x", "hessian[1][1] v_z")]
    assert_allclose(found, [-0.1118768701237, -0.2810378577181, 0.1456292055879])
    assert "<svg" in figure.read_text()
    with pytest.raises(kl.KinlibError, match="one value for each input"):
        analyse(file, end=[1])
