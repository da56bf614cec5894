"""Marking one notebook: run what can be run, and then try each exercise."""

import contextlib
import re
import shutil
import tempfile
import threading
import time
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from pathlib import Path

from kinlib.classroom.grading.archives import inside
from kinlib.classroom.grading.kernel import INSIDE, Kernel
from kinlib.classroom.grading.statements import Statement, literal, read_statements
from kinlib.errors import KinlibError
from kinlib.exercises.sets import ProblemSet

PATIENCE = 4  # statements that may hang or kill the kernel before only definitions are run
MOST_BESIDE = 200_000_000  # bytes of helper modules and data that are copied beside a notebook
OUR_SOLUTIONS = re.compile(
    r"\b(kinlib|kl)\.exercises\.(?!check|Verdict)|\b(EXERCISES|SETS|find_set|own_exercise)\b"
    r"|\bkinlib\.exercises import (?!((check\w*|Verdict|\*)( as \w+)?(, )?)+ *($|[#;'\\]))"
    r"|\blesson\d\d(\.| import .*)checks",
    re.MULTILINE,
)
WORDS = {
    "passed": "correct",
    "partly": "partly right",
    "failed": "not right",
    "untouched": "not attempted",
    "missing": "missing",
    "stopped": "stopped",
}


@dataclass
class Marks:
    """One submission's results."""

    verdicts: dict[str, tuple[str, str]]  # exercise -> one of WORDS, and a message
    remarks: list[str] = field(default_factory=list)  # for the student
    notes: list[str] = field(default_factory=list)  # for the instructor
    student: str | None = None
    altered: bool = False  # whether the dimensions differ from those that the key gives
    weights: Mapping[str, float] = field(default_factory=dict)  # 1 if not listed
    shares: dict[str, float] = field(default_factory=dict)  # of answers that are partly right

    @property
    def scores(self) -> list[float]:
        return [
            _short(self.weights.get(number, 1) * self.shares.get(number, status == "passed"))
            for number, (status, _) in self.verdicts.items()
        ]

    @property
    def total(self) -> float:
        return _short(sum(self.scores))

    @property
    def out_of(self) -> str:
        return f"{self.total:g} of {sum(self.weights.get(n, 1) for n in self.verdicts):g}"

    def feedback(self, title: str) -> str:
        parts = [f"{title}\nTotal: {self.out_of}"]
        for number, (status, message) in self.verdicts.items():
            parts.append(f"Exercise {number}: {WORDS[status]}.\n{message}")
        return "\n\n".join(parts + self.remarks[:40]) + "\n"


@dataclass(frozen=True)
class Marker:
    """What to mark, and how."""

    numbers: Sequence[str]
    problem_set: ProblemSet | None
    key: str | None
    seed: int
    timeout: float
    cancelled: threading.Event = field(default_factory=threading.Event)
    weights: Mapping[str, float] = field(default_factory=dict)
    whole: bool = False  # whether an answer that is partly right earns nothing

    def mark(self, path: Path | None, files: Mapping[str, Path] | None = None) -> Marks:
        """Whatever goes wrong becomes a note, and the marks earned so far stand."""
        unmarked = dict.fromkeys(self.numbers, ("missing", "It could not be marked."))
        marks = Marks(unmarked, weights=self.weights)
        if path is None:
            return marks
        with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as folder:
            kernel = Kernel(Path(folder), self.timeout, self.cancelled)
            try:
                statements, marks.remarks = read_statements(path)
                given = self._given(statements, marks)
                modules = _copy(files or {}, Path(folder), marks)
                if self._borrows([statement.code for statement in statements] + modules):
                    marks.notes.append("It imports the checker's solutions")
                if self.problem_set and self.problem_set.path:
                    named = str(self.problem_set.path)
                    if error := kernel.run(f"{INSIDE}.use_set({named!r})").error:
                        raise KinlibError(f"reading the problem set {error}")
                marks.remarks += self._run(kernel, statements)
                marks.notes += list(dict.fromkeys(r.partition(":")[0] for r in marks.remarks))[:3]
                self._try_exercises(kernel, given, marks)
            except Exception as error:
                marks.notes.append(f"Not marked: {error}")
                marks.remarks.append(marks.notes[-1])
            finally:
                kernel.stop()
        return marks

    def _borrows(self, sources: list[str]) -> bool:
        """Whether the code names the places where solutions are kept. It can be fooled."""
        code = "\n".join(sources)
        path = self.problem_set and self.problem_set.path
        theirs = path and re.search(rf"^\s*(from|import) {re.escape(path.stem)}\b", code, re.M)
        return bool(theirs or OUR_SOLUTIONS.search(code))

    def _given(self, statements: list[Statement], marks: Marks) -> object:
        """The student's dimensions: drawn again if there is a key, or else as they stand."""
        if self.problem_set is None:
            return None
        student, given = literal(statements, "student"), literal(statements, "given")
        marks.student = student if isinstance(student, str) else None
        if not self.problem_set.is_personal:
            return {}
        if not self.key:
            return given
        if marks.student is None:
            return None
        issued = self.problem_set.given(marks.student, self.key)
        if given != issued:
            marks.altered = True
            marks.remarks.append(
                f"The dimensions are not those issued to {student!r}: the name or the numbers in "
                "that cell have been changed. It was marked by the dimensions issued to that name."
            )
        return issued

    def _run(self, kernel: Kernel, statements: list[Statement]) -> list[str]:
        """Run them in order, and again any that needed a name from a cell that has been moved."""
        deadline, fatal = time.monotonic() + 60 + 10 * self.timeout, 0
        errors: dict[Statement, str] = {}
        while statements:
            for statement in statements:
                out_of_patience = fatal >= PATIENCE or time.monotonic() > deadline
                if out_of_patience and (not statement.is_definition or fatal >= 2 * PATIENCE):
                    errors[statement] = "was skipped, because too much before it was slow or stuck"
                    continue
                outcome = kernel.run(statement.code)
                errors[statement], fatal = outcome.error, fatal + outcome.fatal
            early = [s for s in statements if errors[s].startswith("raised NameError")]
            statements = early if len(early) < len(statements) else []
        remarks = (
            f"Code cell {s.cell} {error}: at {s.code.splitlines()[0]:.80}"
            for s, error in errors.items()
            if error
        )
        return list(dict.fromkeys(remarks))

    def _try_exercises(self, kernel: Kernel, given: object, marks: Marks) -> None:
        for number in self.numbers:
            arguments = f"globals(), {number!r}, {self.seed}, {given!r}"
            outcome = kernel.evaluate(f"{INSIDE}.mark({arguments})")
            if outcome.error:
                marks.verdicts[number] = "stopped", f"It {outcome.error}."
                marks.notes.append(f"{number} {outcome.error}")
            else:
                status, message = outcome.value
                if status == "missing":  # say why, if its definition was there but failed
                    name = message.rstrip(".").split()[-1]
                    message = "\n".join(
                        [message, *(r for r in marks.remarks if f"def {name}(" in r)]
                    )
                elif status != "passed" and self.problem_set and not (self.whole or marks.altered):
                    parts = kernel.evaluate(f"{INSIDE}.right_parts({arguments})").value or {}
                    if right := [part for part, is_right in parts.items() if is_right]:
                        marks.shares[number] = len(right) / len(parts)
                        said = f"Right: {', '.join(right)}. "  # the checker may say so itself
                        more = message.removeprefix(said) if status == "failed" else ""
                        status, message = "partly", said + more
                marks.verdicts[number] = status if status in WORDS else "failed", str(message)
        found = kernel.evaluate(f"{INSIDE}.remarks").value or []
        marks.remarks += found
        marks.notes += [remark.partition(":")[0] for remark in found]
        statuses = [status for status, _ in marks.verdicts.values()]
        if statuses.count("missing") > len(statuses) / 2:
            marks.notes.append("Its exercises are missing: is it the right notebook?")
        elif set(statuses) == {"untouched"}:
            marks.notes.append("Nothing attempted")


def _copy(files: Mapping[str, Path], folder: Path, marks: Marks) -> list[str]:
    """Put a student's files where their notebook will run. Returns the code of their modules."""
    modules, room = [], MOST_BESIDE
    for name, file in sorted(files.items(), key=lambda item: item[1].stat().st_size):
        if (room := room - file.stat().st_size) < 0:
            marks.remarks.append(
                f"Its files pass {MOST_BESIDE / 1e6:g} MB: the rest were left out."
            )
            break
        with contextlib.suppress(OSError):  # the notebook's own error will name the file
            (target := inside(folder, name)).parent.mkdir(parents=True, exist_ok=True)
            shutil.copyfile(file, target)
            if name.endswith(".py"):
                modules.append(target.read_text("utf-8", "replace"))
    return modules


def _short(mark: float) -> float:
    return int(mark) if mark == int(mark) else round(mark, 3)
