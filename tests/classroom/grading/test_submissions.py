"""Downloads as they come: who sent what, and what may not be unpacked."""

import io
import zipfile

import pytest

from kinlib import KinlibError
from kinlib.classroom.grading import archives
from kinlib.classroom.grading.archives import Download, inside
from kinlib.classroom.grading.marking import OUR_SOLUTIONS
from kinlib.classroom.grading.submissions import gather, identify
from kinlib.classroom.roster import Student

NOTEBOOK = '{"cells": [{"cell_type": "code"}]}'


def zipped(members):
    with zipfile.ZipFile(file := io.BytesIO(), "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in members.items():
            archive.writestr(name, content)
    return file.getvalue()


@pytest.fixture
def gathered(tmp_path):
    def run(members):
        (tmp_path / "scratch").mkdir()
        (tmp_path / "all.zip").write_bytes(zipped(members))
        return gather(Download(tmp_path / "all.zip", tmp_path / "scratch"))

    return run


def test_canvas(gathered):
    (ann, bob, cy), unused = gathered(
        {
            "roeann_LATE_12_501_A.ipynb.json": NOTEBOOK,
            "roeann_LATE_12_502_tools-1.py": "",
            "roeann_13_503_work.zip": zipped({"w/A.ipynb": NOTEBOOK, "w/data/x.csv": ""}),
            "lizoë_11_504_work.zip": b"broken",
            "doejo_14_505_essay.pdf": "",
        }
    )
    students = [Student("Roe, Ann", {"id": number}) for number in ("13", "12")]
    assert [identify(each, None, students) for each in (ann, bob, cy)] == [*students[::-1], None]
    assert "tools.py" in ann.files and "data/x.csv" in bob.files and "tools.py" not in bob.files
    assert "damaged" in cy.notes[0] and unused == ["doejo_14_505_essay.pdf"]


def test_moodle_without_its_ids_goes_by_name_and_never_guesses(gathered):
    names = [
        "Zoe\u0308 Li_12_assignsubmission_file_/A.ipynb",
        "Ann Roe_3_assignsubmission_file_A.ipynb",
    ]
    (zoe, ann), _ = gathered(dict.fromkeys(names, NOTEBOOK))
    students = [Student("Zoë Li"), *(Student("Ann Roe", {"idnumber": n}) for n in ("12", "3"))]
    assert identify(zoe, "Ann Roe (12)", students) is students[0]
    assert identify(ann, None, students) is None
    assert identify(ann, "Ann Roe (12)", students) is students[1]


def test_blackboard_keeps_the_latest_attempt_and_whole_usernames(gathered):
    (latest, stranger), _ = gathered(
        {
            "Set_A_z_li_attempt_2026-10-05-09-00-00_A.ipynb": NOTEBOOK,
            "Set_A_z_li_attempt_2026-10-04-18-00-00_A.ipynb": NOTEBOOK,
            "Set_A_x_li_attempt_2026-10-04-18-00-00_A.ipynb": NOTEBOOK,
            "Set_A_x_li_attempt_2026-10-04-18-00-00.txt": "Name: Xu Li (x_li)\nAssignment: Set_A\n",
        }
    )
    students = [Student("A", {"username": "li"}), Student("Z", {"username": "z_li"})]
    assert "10-05" in latest.label and identify(latest, None, students) is students[1]
    assert identify(stranger, None, students) is None


@pytest.mark.parametrize("name", ["../../x.ipynb", "/x.ipynb", "a\\..\\..\\x.ipynb", "C:/x.ipynb"])
def test_nothing_is_written_outside(gathered, tmp_path, name):
    (found,), _ = gathered({name: NOTEBOOK})
    assert found.notebook.parent == tmp_path / "scratch"
    assert inside(tmp_path / "in", name).resolve().is_relative_to(tmp_path / "in")


@pytest.mark.parametrize(
    ("limit", "words"), [("MOST_FILES", "more files"), ("MOST_BYTES", "larger")]
)
def test_the_limits(gathered, tmp_path, monkeypatch, limit, words):
    monkeypatch.setattr(archives, limit, 1)
    with pytest.raises(KinlibError, match=words):
        gathered({"a.ipynb": NOTEBOOK, "b.ipynb": NOTEBOOK})
    assert not list((tmp_path / "scratch").iterdir())


def test_which_imports_reach_the_solutions():
    honest = "from kinlib.exercises import check, check_installation\nkl.exercises.check('1.1', f)"
    assert not OUR_SOLUTIONS.search(honest)
    assert not OUR_SOLUTIONS.search(repr(honest))  # as it stands inside a cell magic
    for line in (
        "from kinlib.exercises.sets.coefficients import *",
        "from kinlib.exercises import check, sets",
        "from kinlib.lessons.lesson02 import checks",
        "import kinlib.exercises.loops",
        "f = e.EXERCISES['2.1'].solution",
    ):
        assert OUR_SOLUTIONS.search(line), line


def test_ordinary_names_are_not_taken_for_canvass(tmp_path):
    names = ["ann/hw_1_2026_final.ipynb", "ann/tools.py", "bob/A.ipynb", "bob/run_2_100_a.csv"]
    (tmp_path / "all.zip").write_bytes(zipped(dict.fromkeys(names, NOTEBOOK)))
    download = Download(tmp_path / "all.zip", tmp_path)
    students = [Student("Bob Li", {"id": "1"}), Student("Ann Roe", {"id": "2"})]
    (ann, bob), _ = gather(download, students)
    assert identify(ann, "Ann Roe", students) is students[1] and not identify(ann, None, students)
    assert (list(ann.files), list(bob.files)) == (["tools.py"], ["run_2_100_a.csv"])
    assert "tools.py" in gather(download)[0][0].files


def test_a_name_and_an_id_that_disagree_match_no_one(gathered):
    (found,), _ = gathered({"ann_roe_1_2026_final.ipynb": NOTEBOOK})
    students = [Student("Bob Li", {"id": "1"}), Student("Ann Roe", {"id": "2"})]
    assert identify(found, "Ann Roe", students) is None


def test_a_copy_is_not_credited_to_someone_with_a_like_name(gathered):
    (found,), _ = gathered({"A.ipynb": NOTEBOOK})
    students = [Student("Li Wei"), Student("Wei Li"), Student("Ann Roe", {"id": "12"})]
    owners = [identify(found, x, students) for x in ("Li Wei", "Wei Li", "Ann Roe (12)")]
    assert owners == students and identify(found, "Ann Roe (13)", students) is None
