"""`kinlib grade`: mark a folder of notebooks, and write the marks and the feedback.

The students' code runs with the grader's own rights. There is no sandbox.
"""

import os
import secrets
from collections import Counter
from concurrent.futures import ThreadPoolExecutor, as_completed
from pathlib import Path

from kinlib.classroom.grading.marking import Marker, Marks
from kinlib.classroom.tables import write_csv
from kinlib.errors import KinlibError, listing, printable
from kinlib.exercises import EXERCISES
from kinlib.exercises.sets import ProblemSet, find_set, same_name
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
) -> None:
    """Mark every notebook below a folder. No submission can stop the batch."""
    numbers, problem_set = _exercises(name)
    notebooks, others = _submissions(folder)
    output = output or Path(f"marks-{numbers[0].partition('.')[0]}.csv")
    require_writable(output, sparing=notebooks.values())
    feedback = feedback or output.with_name(f"{output.stem}-feedback")
    feedback.mkdir(parents=True, exist_ok=True)
    seed = 1000 + secrets.randbelow(10**9) if seed is None else seed
    marker, marks = Marker(numbers, problem_set, key, seed, timeout), {}
    jobs = min(jobs or _cores(), len(notebooks))
    print(f"Notebooks to mark: {len(notebooks)}, {jobs} at a time, with no sandbox. Seed: {seed}.")
    if problem_set and not key:
        print("Without --key, each student's dimensions are taken on trust.")

    with ThreadPoolExecutor(jobs) as pool:
        running = {pool.submit(marker.mark, path): label for label, path in notebooks.items()}
        try:
            for count, future in enumerate(as_completed(running), 1):
                label = running[future]
                marks[label] = future.result()
                _write_feedback(feedback / f"{label}.txt", label, marks[label])
                total = f"{sum(marks[label].scores)} of {len(numbers)}"
                print(printable(f"[{count}/{len(notebooks)}] {label}: {total}"), flush=True)
        finally:
            marker.cancelled.set()
            pool.shutdown(cancel_futures=True)

    _note_shared_names(list(marks.values()))
    rows = [[k, *m.scores, sum(m.scores), "; ".join(m.notes)] for k, m in sorted(marks.items())]
    write_csv(output, [["submission", *numbers, "total", "note"], *rows], keep_old=True)
    if all(m.altered for m in marks.values()):
        print("No notebook has the dimensions that this key gives. Is it the right --key?")
    ours = (output.resolve(), feedback.resolve())
    if left := [p.name for p in others if not any(map(p.resolve().is_relative_to, ours))]:
        print(printable(f"Not notebooks, and not marked: {len(left)} ({listing(left[:10])})."))
    print(printable(f"Wrote {output}, and feedback in {feedback}"))


def _exercises(name: str) -> tuple[list[str], ProblemSet | None]:
    lesson = name.partition("_")[0]
    if not (lesson.isascii() and lesson.isdigit()):
        problem_set = find_set(name)
        return problem_set.numbers, problem_set
    numbers = [n for n in EXERCISES if n.startswith(f"{lesson.lstrip('0') or 0}.")]
    if not numbers:
        raise KinlibError(f"There is no lesson {lesson:.20}. Give a number from 0 to 17.")
    return numbers, None


def _submissions(folder: Path) -> tuple[dict[str, Path], list[Path]]:
    """The notebooks, by their path from the folder, and the other files."""
    if not folder.is_dir():
        raise KinlibError(f"{folder} is not a folder. Name the one that holds the notebooks.")
    notebooks, others = {}, []
    for path in sorted(folder.rglob("*")):
        relative = path.relative_to(folder)
        hidden = any(part.startswith((".", "__MACOSX")) for part in relative.parts)
        if path.is_file() and not hidden:
            if path.suffix.lower() == ".ipynb":
                notebooks[relative.as_posix()] = path
            else:
                others.append(path)
    if not notebooks:
        raise KinlibError(f"There is no .ipynb file in {folder}. Unzip the submissions there.")
    return notebooks, others


def _cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


def _write_feedback(path: Path, label: str, marks: Marks) -> None:
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
        write_whole(path, printable(marks.feedback(f"Feedback on {label}")).encode())
    except (KinlibError, OSError) as error:
        marks.notes.append(f"No feedback file: {error}")


def _note_shared_names(batch: list[Marks]) -> None:
    counts = Counter(same_name(marks.student) for marks in batch if marks.student)
    for marks in batch:
        if marks.student and counts[same_name(marks.student)] > 1:
            marks.notes.append(f"Another file also has the copy issued to {marks.student!r}")
