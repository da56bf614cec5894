"""`kinlib assign`: each student's own copy of a problem set, or the answers to it."""

import copy
import re
from collections.abc import Sequence
from pathlib import Path
from typing import Any

import nbformat
import numpy as np

from kinlib.classroom.copying import create
from kinlib.classroom.handout import handout
from kinlib.classroom.lab import material
from kinlib.classroom.roster import load_roster, require_distinct
from kinlib.classroom.tables import write_csv
from kinlib.errors import KinlibError, listing, printable
from kinlib.exercises.sets import find_set
from kinlib.exercises.sets.loading import answers_for, blamed_on, rehearse

MOST_STUDENTS = 2000


def assign(
    name: str,
    *,
    student: Sequence[str] | None = None,
    roster: Path | None = None,
    key: str | None = None,
    output: Path | None = None,
    answers: bool = False,
) -> None:
    """Write a notebook for each student. The same name and key always give the same one."""
    problem_set = find_set(name)
    rehearse(problem_set)
    listed = load_roster(roster) if roster else None
    students = _students(
        [*(student or []), *(s.issued for s in (listed.students if listed else []))]
    )
    if not key and problem_set.is_personal:
        raise KinlibError("Give --key, with a secret phrase that you will use again for grading.")
    ending = "-answers" * answers
    output = output or Path(problem_set.name + ending)
    template = handout(problem_set, solved=answers)
    with blamed_on(problem_set.path):
        drawn = {each: problem_set.given(each, key or "") for each in students}
        is_needed = answers or problem_set.path  # a new `draw` may give a machine with no answer
        found = {s: answers_for(problem_set, drawn[s]) if is_needed else [] for s in students}

    rows: list[list[Any]] = []
    kept, taken = [], set()
    for each, given in drawn.items():
        notebook = personal_copy(template, each, given)
        numbers = (float(f"{x:.6g}") if np.isreal(x) else str(x) for x in found[each])
        rows.append([each, *numbers, repr(given)])
        stem = re.sub(r"[\W_]+", "-", each).strip("-") or "student"
        stem = stem if len(stem) <= 50 else f"{stem[:25]}-{stem[-24:]}"  # an id is at the end
        while stem.casefold() in taken:
            stem += "_"
        taken.add(stem.casefold())
        path = output / f"{problem_set.letter}_{stem}{ending}.ipynb"
        content = (nbformat.writes(notebook) + "\n").encode()
        if not create(path, content) and path.read_bytes() != content:
            kept.append(path.name)
    if kept:
        raise KinlibError(
            f"{len(kept)} of the files, such as {kept[0]}, are already in {output} and differ. "
            "They were kept. Choose another --output."
        )
    if answers:
        parts = [f"{n} {what}" for n, q in problem_set.questions.items() for what in q.asks]
        table = [["student", *parts, "given"], *rows]
        write_csv(output / "answers.csv", table, keep_old=True, for_excel=True)
    if listed and listed.doubt:
        print(printable(listed.doubt))
    if listed and listed.others:
        print(printable(f"Not students, and given no copy: {listing(listed.others)}."))
    what = "Solved copies, with answers.csv," if answers else "Copies"
    print(printable(f"{what} of set {problem_set.letter} in {output}: {len(students)}."))


def new_set(file: Path) -> None:
    """Write a small problem set that works, for an instructor to edit."""
    if file.suffix != ".py":
        raise KinlibError(f"A problem set is a Python file. Give a name such as {file.stem}.py.")
    example = (material() / "course" / "examples" / "problem_set.py").read_bytes()
    if not create(file, example):
        raise KinlibError(f"{file} is already there, and was kept. Choose another name.")
    print(printable(f"Wrote {file}. Try: kinlib assign {file} --student Ada --key secret"))


def personal_copy(template: Any, student: str, given: dict[str, Any]) -> Any:
    """The template with no outputs, and this student's dimensions in place of the sample ones."""
    notebook = copy.deepcopy(template)
    for cell in notebook.cells:
        if cell.cell_type == "code":
            cell.outputs, cell.execution_count = [], None
            cell.metadata.pop("tags", None)
            if cell.source.startswith("student = "):
                entries = "".join(
                    f"    {_quoted(name)}: {value!r},\n" for name, value in given.items()
                )
                cell.source = f"student = {student!r}\ngiven = {{\n{entries}}}"
    return notebook


def _students(names: list[str]) -> list[str]:
    students = [" ".join(name.split()) for name in names]
    if not students:
        raise KinlibError("There are no students. Give --student NAME, or --roster FILE.")
    if len(students) > MOST_STUDENTS:
        raise KinlibError(f"There are {len(students)} students, and the limit is {MOST_STUDENTS}.")
    if "" in students:
        raise KinlibError(f"Student {students.index('') + 1} has no name. Fill it in.")
    require_distinct(students)
    return students


def _quoted(name: object) -> str:
    return f'"{name}"' if isinstance(name, str) and name.isidentifier() else repr(name)
