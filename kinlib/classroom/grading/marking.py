"""Marking one notebook: run what can be run, and then try each exercise."""

import tempfile
import threading
import time
from collections.abc import Sequence
from dataclasses import dataclass, field
from pathlib import Path

from kinlib.classroom.grading.kernel import INSIDE, Kernel
from kinlib.classroom.grading.statements import Statement, literal, read_statements
from kinlib.exercises.sets import ProblemSet

PATIENCE = 4  # statements that may hang or kill the kernel before only definitions are run
WORDS = {
    "passed": "correct",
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

    @property
    def scores(self) -> list[int]:
        return [int(status == "passed") for status, _ in self.verdicts.values()]

    def feedback(self, title: str) -> str:
        parts = [f"{title}\nTotal: {sum(self.scores)} of {len(self.scores)}"]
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

    def mark(self, path: Path) -> Marks:
        """Whatever goes wrong becomes a note, and the marks earned so far stand."""
        marks = Marks(dict.fromkeys(self.numbers, ("missing", "It could not be marked.")))
        with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as folder:
            kernel = Kernel(Path(folder), self.timeout, self.cancelled)
            try:
                statements, marks.remarks = read_statements(path)
                given = self._given(statements, marks)
                marks.remarks += self._run(kernel, statements)
                marks.notes += list(dict.fromkeys(r.partition(":")[0] for r in marks.remarks))[:3]
                self._try_exercises(kernel, given, marks)
            except Exception as error:
                marks.notes.append(f"Not marked: {error}")
                marks.remarks.append(marks.notes[-1])
            finally:
                kernel.stop()
        return marks

    def _given(self, statements: list[Statement], marks: Marks) -> object:
        """The student's dimensions: drawn again if there is a key, or else as they stand."""
        if self.problem_set is None:
            return None
        student, given = literal(statements, "student"), literal(statements, "given")
        marks.student = student if isinstance(student, str) else None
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
            outcome = kernel.evaluate(
                f"{INSIDE}.mark(globals(), {number!r}, {self.seed}, {given!r})"
            )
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
                marks.verdicts[number] = status if status in WORDS else "failed", str(message)
        statuses = [status for status, _ in marks.verdicts.values()]
        if statuses.count("missing") > len(statuses) / 2:
            marks.notes.append("Its exercises are missing: is it the right notebook?")
        elif set(statuses) == {"untouched"}:
            marks.notes.append("Nothing attempted")
