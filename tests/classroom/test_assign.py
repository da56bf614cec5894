"""`kinlib assign`, and that its answers earn full marks from `kinlib grade`."""

import csv
from pathlib import Path

import nbformat
import pytest

from kinlib import KinlibError
from kinlib.classroom.grading.statements import literal, read_statements
from kinlib.classroom.roster import read_roster
from kinlib.exercises.sets import SETS


def rows(name):
    return list(csv.DictReader(Path(name).read_text("utf-8-sig").splitlines()))


@pytest.mark.slow
@pytest.mark.parametrize("name", SETS)
def test_answers_earn_everything_and_blank_copies_nothing(kinlib, name):
    for options in ([], ["--answers"]):
        kinlib("assign", name, "--student", "Zoë Li", "--key", "k", "--output", "work", *options)
    kinlib("grade", name, "work", "--key", "k", "--output", "marks.csv")
    solved, blank = rows("marks.csv")
    assert list(solved) == ["submission", *SETS[name].numbers, "total", "note"]
    assert (solved["total"], blank["total"]) == ("5", "0")
    assert solved["note"] == "Another file also has the copy issued to 'Zoë Li'"
    assert blank["note"].startswith("Nothing attempted")
    (answers,) = rows("work/answers.csv")
    assert answers["student"] == "Zoë Li" and answers["given"] == repr(
        SETS[name].given("zoë li", "k")
    )


@pytest.mark.slow
def test_a_friends_numbers_earn_nothing(kinlib):
    kinlib("assign", "A", "--student", "Ann", "--key", "k", "--output", "work", "--answers")
    file = Path("work/A_Ann-answers.ipynb")
    file.write_text(file.read_text("utf-8").replace("'Ann'", "'Bob'"), "utf-8")
    assert "right --key" in kinlib("grade", "A", "work", "--key", "k")
    assert "issued to 'Bob'" in Path("marks-A-feedback", file.name + ".txt").read_text()
    (row,) = rows("marks-A.csv")
    assert (row["total"], row["A.4"], row["A.5"]) == ("3", "0", "0") and "dimensions" in row["note"]
    assert "on trust" in kinlib("grade", "A", "work") and rows("marks-A.csv")[0]["total"] == "5"
    assert rows("marks-A-earlier-1.csv") == [row]


def test_names_stay_text_and_nothing_is_overwritten(kinlib, monkeypatch):
    names = ["../../Ann", "ANN?", "=1+1", "'); import os; ('", "<b>李</b>", "???"]
    options = ["assign", "a", *(f"--student={name}" for name in names)]
    monkeypatch.setenv("KINLIB_KEY", "hush")
    kinlib(*options)
    files = list(Path().rglob("*.ipynb"))
    assert {file.parent for file in files} == {Path("coefficients")}
    assert {literal(read_statements(file)[0], "student") for file in files} == set(names)
    before = [file.read_bytes() for file in files]
    for file in files:
        nbformat.validate(nbformat.read(file, 4))
        assert b"hush" not in file.read_bytes()
    kinlib(*options)
    assert "were kept" in kinlib(*options, "--key", "another", fails=True)
    assert [file.read_bytes() for file in files] == before
    kinlib(*options, "--answers")
    assert rows("coefficients-answers/answers.csv")[2]["student"] == "'=1+1"


@pytest.mark.parametrize(
    ("text", "encoding"),
    [
        ("Li, Zoë\n\nAnn Roe\n", "utf-8"),
        ('"Li, Zoë"\r\nAnn Roe', "cp1252"),
        ('id,Name\n1,"Li, Zoë"\n2, Ann Roe\n,\n', "utf-8-sig"),
        ("Student;mail\r\nLi, Zoë;z\r\nAnn Roe;a\r\n", "cp1252"),
        ("id\tname\n1\tLi, Zoë\n2\tAnn Roe\n", "utf-16"),
        ("Autumn class\nsep=;\nNames;id\nPoints Possible;\nLi, Zoë;1\nAnn Roe;2", "utf-8"),
        ('Last name,First name,id\nZoë,"Li,",1\nRoe,Ann,2', "utf-8"),
        ("name\nLi, Zoë\nAnn Roe\n", "utf-8"),
    ],
)
def test_rosters_as_people_save_them(tmp_path, text, encoding):
    (tmp_path / "class.csv").write_bytes(text.encode(encoding))
    assert read_roster(tmp_path / "class.csv") == ["Li, Zoë", "Ann Roe"]


def test_a_table_with_no_name_column_is_refused(tmp_path):
    (tmp_path / "class.csv").write_text("Who,Number\nLi,17\n")
    with pytest.raises(KinlibError, match="heading 'name'"):
        read_roster(tmp_path / "class.csv")
