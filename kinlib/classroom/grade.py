"""`kinlib grade`: mark a folder or a download, and write the marks, the feedback and a gradebook.

The students' code runs with the grader's own rights. There is no sandbox.
"""

import os
import secrets
import tempfile
from collections.abc import Sequence
from concurrent.futures import ThreadPoolExecutor, as_completed
from pathlib import Path

from kinlib.classroom.gradebook import Gradebook
from kinlib.classroom.grading.archives import Download, inside
from kinlib.classroom.grading.marking import Marker, Marks
from kinlib.classroom.grading.register import Register
from kinlib.classroom.grading.submissions import Submission, gather
from kinlib.classroom.roster import load_roster, require_distinct
from kinlib.classroom.tables import write_csv, write_keeping_old
from kinlib.errors import KinlibError, listing, printable
from kinlib.exercises import EXERCISES
from kinlib.exercises.sets import ProblemSet, find_set
from kinlib.exercises.sets.loading import rehearse
from kinlib.lessons import LAST
from kinlib.storage import require_writable, write_whole


def grade(
    name: str,
    folder: Path,
    *,
    output: Path | None = None,
    feedback: Path | None = None,
    key: str | None = None,
    timeout: float = 15,
    jobs: int | None = None,
    seed: int | None = None,
    roster: Path | None = None,
    gradebook: Path | None = None,
    column: str | None = None,
    weights: Sequence[float] | None = None,
    whole_marks: bool = False,
) -> None:
    """Mark every notebook in a folder or a zip. No submission can stop the batch."""
    numbers, problem_set = _exercises(name)
    short = problem_set.letter if problem_set else numbers[0].partition(".")[0]
    worth = _weights(numbers, problem_set, weights)
    output = output or Path(f"marks-{short}.csv")
    feedback = feedback or output.with_name(f"{output.stem}-feedback")
    seed = 1000 + secrets.randbelow(10**9) if seed is None else seed
    rehearse(problem_set, seed)
    if not roster and (gradebook or column):
        raise KinlibError("A gradebook is the roster with the totals filled in. Give --roster.")
    listed = load_roster(roster) if roster else None
    if listed and not listed.students:
        raise KinlibError(f"There are no students in {roster}.")
    students = listed.students if listed else []
    require_distinct([student.issued for student in students])
    most = sum(worth.values())
    book = None
    if listed and gradebook:
        book = Gradebook(listed, _titles(short, problem_set), most, column)
    read = [path for path in (roster, problem_set and problem_set.path) if path]
    written = [path for path in (output, gradebook) if path]

    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as scratch:
        ours = [*read, *(path for path in written if path.suffix.lower() != ".ipynb")]
        ours += [] if folder.resolve().is_relative_to(feedback.resolve()) else [feedback]
        submissions, unused = gather(Download(folder, Path(scratch), ours), students)
        if not submissions:
            raise KinlibError(f"There is no .ipynb file in {folder}. Is it the right download?")
        in_use = [folder, *read, feedback, *(s.notebook for s in submissions if s.notebook)]
        for k, path in enumerate(written):
            require_writable(path, sparing=[*in_use, *written[:k]])
        feedback.mkdir(parents=True, exist_ok=True)
        require_writable(feedback / "any.txt")
        if book:
            _say(f"The totals go in the column {book.heading!r}. To choose another, use --column.")
            if book.out_of not in (None, most):
                _say(f"That column is out of {book.out_of:g}, and these marks out of {most:g}.")
        marker = Marker(numbers, problem_set, key, seed, timeout, weights=worth, whole=whole_marks)
        marks = _mark_all(marker, submissions, feedback, jobs)

    register = Register(submissions, marks, students)
    write_csv(output, register.table(numbers), keep_old=True, for_excel=True)
    if book and gradebook:
        write_keeping_old(gradebook, book.filled(register.totals()))
    if all(each.altered for each in marks.values()):
        print("No notebook has the dimensions that this key gives. Is it the right --key?")
    if unused:
        _say(f"Not notebooks, and not marked: {len(unused)} ({listing(unused[:10])}).")
    for line in register.report():
        _say(line)
    _say(f"Wrote {' and '.join(map(str, written))}, and feedback in {feedback}")


def _mark_all(
    marker: Marker, submissions: list[Submission], feedback: Path, jobs: int | None
) -> dict[str, Marks]:
    jobs, marks, count = min(jobs or _cores(), len(submissions)), {}, len(submissions)
    print(f"Notebooks to mark: {count}, {jobs} at a time, with no sandbox. Seed: {marker.seed}.")
    if marker.problem_set and marker.problem_set.is_personal and not marker.key:
        print("Without --key, each student's dimensions are taken on trust.")
    with ThreadPoolExecutor(jobs) as pool:
        running = {pool.submit(marker.mark, s.notebook, s.files): s for s in submissions}
        try:
            for done, future in enumerate(as_completed(running), 1):
                label = running[future].label
                marks[label] = found = future.result()
                found.notes[:0] = running[future].notes
                _write_feedback(inside(feedback, f"{label}.txt"), label, found)
                _say(f"[{done}/{count}] {label}: {found.out_of}")
        finally:
            marker.cancelled.set()
            pool.shutdown(cancel_futures=True)
    return marks


def _exercises(name: str) -> tuple[list[str], ProblemSet | None]:
    lesson = name.partition("_")[0]
    if name.lower().endswith(".py") or not (lesson.isascii() and lesson.isdigit()):
        problem_set = find_set(name)
        return problem_set.numbers, problem_set
    numbers = [n for n in EXERCISES if n.startswith(f"{lesson.lstrip('0') or 0}.")]
    if not numbers:
        raise KinlibError(f"There is no lesson {lesson:.20}. Give a number from 0 to {LAST}.")
    return numbers, None


def _weights(
    numbers: list[str], problem_set: ProblemSet | None, given: Sequence[float] | None
) -> dict[str, float]:
    if given is None:
        return {n: problem_set.weights.get(n, 1) if problem_set else 1 for n in numbers}
    if len(given) != len(numbers):
        raise KinlibError(f"--weights needs one number for each of {listing(numbers)}.")
    return dict(zip(numbers, given, strict=True))


def _titles(short: str, problem_set: ProblemSet | None) -> list[str]:
    """What an instructor may have called the assignment. A new column gets the first."""
    if problem_set is None:
        return [f"Lesson {short}", f"Lesson {short:0>2}"]
    return [f"Problem set {short}", f"set {short}", problem_set.name]


def _cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


def _say(line: str) -> None:
    print(printable(line), flush=True)


def _write_feedback(path: Path, label: str, marks: Marks) -> None:
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
        write_whole(path, printable(marks.feedback(f"Feedback on {label}")).encode())
    except (KinlibError, OSError) as error:
        marks.notes.append(f"No feedback file: {error}")
