"""`kinlib grade`: every kind of damage costs only what it must."""

import csv
import json
import shutil
from pathlib import Path

import nbformat
import pytest

from kinlib.classroom.command import main
from kinlib.classroom.grading.statements import read_statements
from kinlib.exercises import EXERCISES
from tests.helpers import LESSONS, SOLUTIONS, cells

IMPORTS, *CODE = (cell.source for cell in cells(SOLUTIONS[17], "code"))
FIRST, SECOND, FOURTH, FIFTH = (source for source in CODE if 'check("17.' in source)
GOOD = [IMPORTS, FIRST, SECOND, FOURTH, FIFTH]
STUBS = [cell.source for cell in cells(LESSONS[17], "code") if "return ..." in cell.source]
HEAD = "def coasting_speed(*arguments):\n    "
STUBBORN = (
    "try:\n        while True: pass\n    except BaseException:\n        return coasting_speed()"
)

# name -> its cells, its marks, and words in its note
SUBMISSIONS = {
    "good": (GOOD, "1111", ""),
    "blank": ([IMPORTS, *STUBS], "0000", "Nothing attempted"),
    "moved": (["alias = link_inertia", *GOOD[::-1], "link_inertia = alias"], "1111", ""),
    "copied": ([*STUBS, *GOOD, FIRST, *STUBS], "1111", ""),
    "changed mind": ([*GOOD, HEAD + "return 1"], "1011", ""),
    "name reused": ([*GOOD[1:], "coasting_speed = coasting_speed(1, 1, 1, 1, 1)"], "1111", ""),
    "errors": ([f"1 / 0\n{source}\ninput()\nexit()" for source in GOOD], "1111", "ZeroDivision"),
    "syntax": ([IMPORTS, f"{FIRST}\nx = (\n{SECOND}", FOURTH[1:], FIFTH], "1101", "syntax"),
    "magics": (["%load_ext autoreload", *(f"%%time\n{source}" for source in GOOD)], "1111", ""),
    "installer": ([f"!kinlib --help\n%pip --version\n{s}" for s in GOOD], "1111", "was skipped"),
    "loop in a cell": (["while True: print('x' * 999)", *GOOD], "1111", "timed out"),
    "loop in an answer": ([*GOOD, HEAD + "while True: pass"], "1011", "17.2 timed out"),
    "stubborn loop": ([*GOOD, HEAD + STUBBORN], "1011", "17.2 timed out"),
    "death in a cell": ([*GOOD[:3], "import os; os._exit(1)", *GOOD[3:]], "1111", "killed"),
    "death in an answer": ([*GOOD, HEAD + "import os; os._exit(1)"], "1011", "17.2 killed"),
    "boasting": (["check = print", *STUBS, "print('Exercise 17.1: correct.')"], "0000", "Nothing"),
    "=1+1": (["x = 1"], "0000", "right notebook"),
    "sub/folder": (GOOD, "1111", ""),
}


@pytest.fixture(scope="module")
def graded(tmp_path_factory):
    home = tmp_path_factory.mktemp("class")
    for folder in ("work/sub", "work/.ipynb_checkpoints"):
        (home / folder).mkdir(parents=True)
    for name, (sources, _, _) in SUBMISSIONS.items():
        notebook = nbformat.v4.new_notebook(cells=list(map(nbformat.v4.new_code_cell, sources)))
        nbformat.write(notebook, home / "work" / f"{name}.ipynb")
    good = (home / "work" / "good.ipynb").read_text()
    damaged = json.loads(good) | {"metadata": {"kernelspec": {"name": "absent"}}}
    damaged["cells"] += [None, {"cell_type": "code"}]
    for name, content in {
        "truncated.ipynb": good[:200].encode(),
        "binary.ipynb": bytes(range(256)),
        "list.ipynb": b"[1]",
        "damaged.IPYNB": json.dumps(damaged).encode("utf-16"),
        "essay.pdf": b"",
        ".ipynb_checkpoints/good.ipynb": good.encode(),
    }.items():
        (home / "work" / name).write_bytes(content)
    options = ["--output", str(home / "marks.csv"), "--timeout", "4"]
    assert main(["grade", "17", str(home / "work"), *options]) == 0
    rows = csv.DictReader((home / "marks.csv").read_text("utf-8").splitlines())
    return home, {row.pop("submission"): row for row in rows}


@pytest.mark.slow
@pytest.mark.parametrize("name", SUBMISSIONS)
def test_each_submission(graded, name):
    home, rows = graded
    _, marks, words = SUBMISSIONS[name]
    *scores, total, note = rows[name.replace("=", "'=") + ".ipynb"].values()
    assert ("".join(scores), int(total)) == (marks, marks.count("1"))
    assert words in note and bool(words) == bool(note)
    assert f"Total: {total} of 4" in (home / "marks-feedback" / f"{name}.ipynb.txt").read_text()


@pytest.mark.slow
def test_corrupt_files_get_a_row_and_others_none(graded):
    _, rows = graded
    assert len(rows) == len(SUBMISSIONS) + 4 and rows["damaged.IPYNB"]["total"] == "4"
    assert list(rows["good.ipynb"]) == ["17.1", "17.2", "17.4", "17.5", "total", "note"]
    for name in ("truncated", "binary", "list"):
        assert (
            rows[f"{name}.ipynb"]["total"] == "0" and "Not marked" in rows[f"{name}.ipynb"]["note"]
        )


@pytest.mark.slow
def test_a_whole_lesson_on_cases_that_students_have_not_seen(kinlib):
    Path("work").mkdir()
    shutil.copy(LESSONS[2], "work/blank.ipynb")
    shutil.copy(SOLUTIONS[2], "work/solved.ipynb")
    notebook = nbformat.read(LESSONS[2], 4)
    notebook.cells.append(
        nbformat.v4.new_code_cell(
            "from kinlib.exercises import EXERCISES\nrng = np.random.default_rng(0)\n"
            "seen = [EXERCISES['2.1'].case(rng) for _ in range(20)]\n"
            "learnt = {tuple(case): EXERCISES['2.1'].solution(*case) for case in seen}\n"
            "output_acceleration = lambda *case: learnt[case]\n"
            "assert check('2.1', output_acceleration)"
        )
    )
    nbformat.write(notebook, "work/memorised.ipynb")
    assert "[3/3]" in kinlib("grade", "02", "work")
    rows = list(csv.reader(Path("marks-2.csv").read_text().splitlines()))[1:]
    borrowed = "It imports the checker's solutions"
    assert [row[-2:] for row in rows] == [["0", "Nothing attempted"], ["0", borrowed], ["4", ""]]
    assert "KeyError" in Path("marks-2-feedback/memorised.ipynb.txt").read_text()


@pytest.mark.slow
@pytest.mark.parametrize("lesson", LESSONS, ids=lambda path: path.stem)
def test_a_lessons_own_code_does_not_answer_its_exercises(lesson):
    names = [e.name for n, e in EXERCISES.items() if n.startswith(f"{int(lesson.name[:2])}.")]
    statements, remarks = read_statements(lesson)
    assert [s.node.name for s in statements if s.is_stub] == names and not remarks
    namespace = {}
    for statement in statements[len(names) :]:
        exec(statement.code, namespace)
    assert not namespace.keys() & set(names)
