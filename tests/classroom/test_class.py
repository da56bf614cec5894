"""An instructor's whole path: a set of their own, a roster, a download and a gradebook."""

import csv
import inspect
import math
import os
import re
import shutil
import zipfile
from pathlib import Path

import nbformat
import pytest

from kinlib.classroom.assign import personal_copy
from kinlib.classroom.handout import handout
from kinlib.exercises.sets import SETS
from tests.helpers import ROOT

ROSTER = """\
Student,ID,Section,Problem set P (8)
    Points Possible,,,4.00
"Li, Zoë",11,K,
"Roe, Ann",12,K,
"Roe, Ann",13,K,
"Doe, Jo",14,K,-
"Student, Test",99,K,
"""


def edit(name, old, new):
    text = Path(name).read_text("utf-8")
    assert old in text
    Path(name).write_text(text.replace(old, new), "utf-8")


def with_cells(name, *sources):
    notebook = nbformat.read(name, 4)
    notebook.cells += map(nbformat.v4.new_code_cell, sources)
    return nbformat.writes(notebook)


@pytest.mark.slow
def test_from_a_roster_to_a_gradebook(kinlib):
    kinlib("new-set", "mine.py")
    edit("mine.py", "weights={}", 'weights={"P.3": 2}')
    edit("mine.py", "np.pi / 30", "RADIANS")
    edit("mine.py", "def piston_place", "import math\nRADIANS = math.pi / 30\ndef piston_place")
    assert "was kept" in kinlib("new-set", "mine.py", fails=True)
    Path("class.csv").write_text(ROSTER, "utf-8")
    options = ["--roster", "class.csv", "--key", "k"]
    assert "'Student, Test'" in kinlib("assign", "mine.py", *options)
    kinlib("assign", "mine.py", *options, "--answers")

    blank = "piston/P_Roe-Ann-12.ipynb"
    assert len(list(Path("piston").iterdir())) == 4
    assert not re.search(r"np\.sqrt|mine|endless|check", Path(blank).read_text("utf-8"))
    copies = [{}, {}]
    for namespace, number in zip(copies, (12, 13), strict=True):
        for cell in nbformat.read(f"piston/P_Roe-Ann-{number}.ipynb", 4).cells:
            exec(cell.source if cell.cell_type == "code" else "", namespace)
    assert copies[0]["given"] != copies[1]["given"]

    solved = with_cells("piston-answers/P_Li-Zoë-answers.ipynb")
    own_work = with_cells(
        blank,
        "from tools import root\nn = int(np.loadtxt('two.csv'))\n"
        "def piston_place(r, l, t): return r * np.cos(t) + root(l**n - (r * np.sin(t))**n)",
        "def piston_vc(r, l, t): return -r * np.sin(t)\nn = 360",
        "r, l, w = given['crank'], given['rod'], given['rpm'] * np.pi / 30\n"
        "def my_engine(): return ..., w**2 * r * (1 + r / l)",
    )
    with zipfile.ZipFile("all.zip", "w") as archive:
        archive.writestr("lizoë_11_501_P.ipynb", solved)
        archive.writestr("roeann_12_502_P.ipynb", own_work)
        archive.writestr("roeann_12_503_tools.py", "from math import sqrt as root")
        archive.writestr("roeann_12_504_two.csv", "2")
        archive.writestr("roeann_LATE_13_505_P.ipynb", solved)
        archive.writestr(
            "stranger_77_506_P.ipynb", with_cells(blank, "import kinlib.exercises.sets")
        )
    said = kinlib("grade", "mine.py", "all.zip", *options, "--gradebook", "back.csv")
    assert "no notebook: 1 ('Doe, Jo')" in said and "Unmatched notebooks: 1 ('stranger" in said
    back = ROSTER.replace("11,K,", "11,K,4").replace("12,K,", "12,K,2").replace("13,K,", "13,K,4")
    assert Path("back.csv").read_text("utf-8") == back
    text = Path("marks-P.csv").read_text("utf-8")
    _, ann, copier, stranger = csv.DictReader(text[1:].splitlines())
    assert text[0] == "\ufeff" and [ann[f"P.{k}"] for k in (1, 2, 3)] == ["1", "0", "1"]
    assert "later cell changes n" in ann["note"] and "issued to 'Li, Zoë'" in copier["note"]
    assert "solutions" in stranger["note"] and "solutions" not in ann["note"]
    feedback = Path("marks-P-feedback/roeann_12_502_P.ipynb.txt").read_text("utf-8")
    assert "endless rod" in feedback and "2 of 4" in feedback
    assert feedback.count("Right: acceleration") == 1

    Path("work").mkdir()
    Path("work/ann.ipynb").write_text(own_work, "utf-8")
    Path("work/tools.py").write_text("from math import sqrt as root")
    Path("work/two.csv").write_text("2")
    assert "3 of 7" in kinlib("grade", "mine.py", "work", "--whole-marks", "--weights", 3, 2, 2)


@pytest.mark.parametrize(
    ("old", "new", "words"),
    [
        ("SET =", "MINE =", "no `SET"),
        ("def draw(rng):", "def draw(rng)", "SyntaxError"),
        ("across = r *", "across = radius *", "line 41: NameError"),
        ("return r * np.cos", "return R * np.cos", "P.1 fails its check"),
        ('"greatest speed", ', '"a", "b", ', "P.3 asks for"),
        ("weights={}", 'weights={"P.9": 2}', "no such problem"),
        ('letter="P"', 'letter="../P"', "file names"),
        ("between(rng, 0.12, 0.2, digits=4)", "np.random.default_rng().random()", "`rng`"),
        ('("greatest speed", "acceleration")', '("speed")', "in a tuple"),
        ("draw=draw", "draw=None", "leave it out"),
        ("any_engine, piston_place)", "any_engine, piston_place, parts=('a', 'b'))", "`parts`"),
        ("speed**2 * r * (1 + r / rod)", "'fast'", "one finite number each"),
        ("    turn = ", "    open('mine.py').close()\n    turn = ", "FileNotFoundError"),
        ('r"""Its velocity', '"""Its velocity', "backslashes"),
    ],
)
def test_a_slip_in_a_set_is_named_before_anything_is_written(kinlib, old, new, words):
    kinlib("new-set", "mine.py")
    edit("mine.py", old, new)
    assert words in kinlib("assign", "mine.py", "--student", "Ann", "--key", "k", fails=True)
    assert words in kinlib("grade", "mine.py", ".", fails=True)
    assert os.listdir() == ["mine.py"]


@pytest.mark.parametrize(
    ("options", "words"),
    [
        ("--gradebook back.csv", "--roster"),
        ("--roster class.csv --gradebook class.csv", "overwrite"),
        ("--roster class.csv --gradebook absent/back.csv", "folder is missing"),
        ("--roster class.csv --gradebook a.csv --output a.csv", "overwrite"),
        ("--output locked.csv", "read-only"),
        ("--output work/a.ipynb", "overwrite"),
        ("--weights 1 2", "one number for each"),
    ],
)
def test_refusals_come_before_the_marking(kinlib, monkeypatch, options, words):
    Path("work").mkdir()
    for name in ("work/a.ipynb", "class.csv", "locked.csv"):
        Path(name).write_text("Ann\n")
    monkeypatch.setattr(os, "access", lambda path, mode: Path(path).name != "locked.csv")
    monkeypatch.setattr("kinlib.classroom.grade._mark_all", None)
    assert words in kinlib("grade", "A", "work", *options.split(), fails=True)


def run_cells(name):
    namespace = {}
    for cell in nbformat.read(name, 4).cells:
        exec(cell.source if cell.cell_type == "code" else "", namespace)
    return namespace


OWN_WAYS = '''
"""Turning."""
from math import *
import numpy as np
from kinlib.exercises.sets import Exercise, ProblemSet, Question
AXIS = np.array([1.0, 0.0])

def rotation(angle):
    return np.array([[cos(angle), -sin(angle)], [sin(angle), cos(angle)]])

def turned(
    angle: float,  # (radians)
    scale=1,
    point=AXIS,
    *,
    origin=(0, 0),
) -> np.ndarray:
    """Turn a point."""
    return scale * rotation(angle) @ point + origin

def my_matrix(
    given: dict, times=int(2.0),
):
    """Your matrix."""
    return rotation(times * given["angles"][0])

SET = ProblemSet(
    "T", "turning", {"T.1": Exercise("turned", lambda rng: (rng.random(),), turned)},
    draw=lambda rng: {"angles": rng.random(2), "count": rng.integers(5)},
    questions={"T.2": Question(my_matrix, ("xx", "xy", "yx", "yy"))},
)
if __name__ == "__main__":
    given = SET.given("Me", "")
'''


def test_a_set_written_in_ones_own_way(kinlib):
    Path("mine.py").write_text(OWN_WAYS)
    for options in ([], ["--answers"]):
        kinlib("assign", "mine.py", "--student", "Ann", "--key", "k", "--output", "out", *options)
    stub = "def turned(angle, scale=1, point=np.array([1.0, 0.0]), *, origin=(0, 0)):"
    assert stub in Path("out/T_Ann.ipynb").read_text("utf-8")
    assert run_cells("out/T_Ann.ipynb")["turned"](1) is ...
    solved = run_cells("out/T_Ann-answers.ipynb")
    assert solved["turned"](math.pi / 2) == pytest.approx([0, 1])
    assert solved["my_matrix"]()[1, 0] == pytest.approx(math.sin(2 * solved["given"]["angles"][0]))


@pytest.mark.parametrize("fields", ["", "draw=lambda rng: {}, questions={}"])
def test_a_set_with_nothing_personal(kinlib, fields):
    Path("mine.py").write_text(re.sub("draw=.*\n.*", fields, OWN_WAYS))
    kinlib("assign", "mine.py", "--student", "Ann")
    assert run_cells("turning/T_Ann.ipynb")["student"] == "Ann"
    assert "dimensions" not in Path("turning/T_Ann.ipynb").read_text("utf-8")


def test_no_one_is_given_a_machine_that_has_no_answer(kinlib):
    kinlib("new-set", "mine.py")
    edit("mine.py", "0.12, 0.2,", "0.04, 0.2,")  # now and then the rod is too short
    kinlib("assign", "mine.py", "--student", "Sample", "--key", "k", "--output", "one")
    students = [f"--student=S{k}" for k in range(100)]
    assert "nan" in kinlib("assign", "mine.py", *students, "--key", "k", fails=True)
    assert not Path("piston").exists()


@pytest.mark.slow
@pytest.mark.parametrize("name", SETS)
def test_the_courses_sets_can_be_copied_as_a_start(kinlib, name):
    shutil.copy(inspect.getfile(SETS[name].draw), "mine.py")
    kinlib("assign", "mine.py", "--student", "Ann", "--key", "k", "--answers", "--output", "out")
    (copy,) = Path("out").glob("*.ipynb")
    assert run_cells(copy)["given"] == SETS[name].given("Ann", "k")


@pytest.mark.parametrize("name", SETS)
def test_the_sample_copies_are_what_the_sets_files_give(name):
    stored = nbformat.read(ROOT / "course" / "assignments" / SETS[name].file, 4)
    made = personal_copy(handout(SETS[name]), "Sample", {})
    texts = [[c.source for c in n.cells if "student = " not in c.source] for n in (stored, made)]
    assert texts[0] == texts[1]


def test_the_manuals_cells_for_nbgrader():
    manual = (ROOT / "course" / "grading.md").read_text("utf-8").partition("## With nbgrader")[2]
    answer, tests = re.findall(r"```python\n(.*?)```", manual, re.DOTALL)
    exec(answer + tests, {})
    handed_out = re.sub(
        r"### BEGIN.*END SOLUTION", "raise NotImplementedError()", answer, flags=re.S
    )
    for wrong, words in ((answer.replace("**2", ""), "not right"), (handed_out, "not attempted")):
        with pytest.raises(AssertionError, match=words):
            exec(wrong + tests, {})
