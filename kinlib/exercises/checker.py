"""Try a student's function on random cases, and name the likely mistake."""

from __future__ import annotations

import copy
import html
import traceback
import warnings
from dataclasses import dataclass
from pathlib import Path
from typing import Any, Literal

import numpy as np

from kinlib.arrays import Array
from kinlib.exercises.answers import Unreadable
from kinlib.exercises.exercise import Case, Either, Exercise, Function, is_text
from kinlib.exercises.slips import general_slip


@dataclass(frozen=True)
class Verdict:
    """The outcome of a check. It shows itself as a coloured note in a notebook.

    Attributes
    ----------
    exercise : str
        Its number, such as ``"1.1"``.
    status : {"passed", "untouched", "failed"}
        An exercise is untouched while it still returns ``...``.
    message : str
        The hint, and a case that differs.
    passed : bool
        Whether every case agreed. The verdict itself is true or false in the same way.

    Examples
    --------
    >>> import kinlib as kl
    >>> verdict = kl.exercises.check("1.1", lambda links, pairs: 3 * links - 2 * pairs)
    >>> bool(verdict), verdict.status
    (False, 'failed')
    """

    exercise: str
    status: Literal["passed", "untouched", "failed"]
    message: str

    @property
    def passed(self) -> bool:
        return self.status == "passed"

    def __bool__(self) -> bool:
        return self.passed

    def __repr__(self) -> str:
        word = {"passed": "correct", "untouched": "not attempted yet", "failed": "not right yet"}
        return f"Exercise {self.exercise}: {word[self.status]}. {self.message}"

    def _repr_html_(self) -> str:
        colour = {"passed": "#009e73", "untouched": "#8a93a3", "failed": "#cc3311"}[self.status]
        style = f"border-left: 4px solid {colour}; padding: 6px 12px; white-space: pre-wrap"
        return f'<div style="{style}">{html.escape(repr(self))}</div>'


def judge(number: str, exercise: Exercise, function: Function, seed: int) -> Verdict:
    """Run the function on fresh cases. Whatever it does wrong becomes a verdict, not an error."""

    def failed(*lines: str) -> Verdict:
        return Verdict(number, "failed", "\n".join(filter(None, lines)))

    if not callable(function):
        return failed(f'Pass the function itself, as in check("{number}", {exercise.name}).')
    cases, answered, pairs, errors = exercise.draw(seed), [], [], []
    for case in cases:
        try:
            answer = outcome(exercise, function, case)
        except NotImplementedError:
            return Verdict(
                number, "untouched", f"Replace the ... in {exercise.name} and run again."
            )
        except Unreadable as error:
            return failed(f"{exercise.name} should return {exercise.returns}: {error}")
        except (Exception, SystemExit) as error:
            errors.append(f"{_show_call(exercise, case)} raised {_show_error(error)}")
            continue
        right = nearest(exercise, exercise.solution, case, answer)
        if is_text(answer) and not is_text(right):
            shown = f"{answer.tolist()!r:.40}: text, not a number."
            return failed(f"{exercise.name} should return {exercise.returns}: this is {shown}")
        answered.append(case)
        pairs.append((answer, right))

    wrong = [k for k, pair in enumerate(pairs) if not exercise.agree(*pair)]
    if not wrong and not errors:
        agreed = f"All {len(cases)} random cases agree." if cases[1:] else "The numbers agree."
        return Verdict(number, "passed", agreed)
    # A mistake may raise an error in some cases, and still be known by what it does in the rest.
    answers = [answer for answer, _ in pairs]
    is_enough = wrong and len(answers) >= min(3, len(cases))
    hint = _listed_mistake(exercise, answered, answers) if is_enough else ""
    if errors and not hint:
        return failed(errors[0])
    example = _compare(exercise, answered[wrong[0]], *pairs[wrong[0]])
    if cases[1:]:
        example = f"{len(wrong) + len(errors)} of {len(cases)} cases differ. {example}"
    return failed(hint or general_slip(exercise, pairs), example)


def outcome(exercise: Exercise, function: Function, case: Case) -> Array:
    """What the function returns for a copy of the case, as an array to compare."""
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")  # a NaN is reported in the verdict instead
        if (result := function(*copy.deepcopy(case))) is None:
            raise Unreadable("it returned nothing. Is a return statement missing?")
        if result is ...:
            raise NotImplementedError
        return exercise.read(result)


def nearest(exercise: Exercise, model: Function, case: Case, answer: Array) -> Array:
    """The outcome of a solution or a mistake. Of several ways, take one that gives this answer."""
    ways = model.ways if isinstance(model, Either) else [model]
    outcomes = [outcome(exercise, way, case) for way in ways]
    return next((each for each in outcomes if exercise.agree(answer, each)), outcomes[0])


def _listed_mistake(exercise: Exercise, cases: list[Case], answers: list[Array]) -> str:
    def explains(mistake: Function, case: Case, answer: Array) -> bool:
        try:
            return exercise.agree(answer, nearest(exercise, mistake, case, answer))
        except (ArithmeticError, IndexError, ValueError):  # the mistake gives no answer at all
            return False

    for hint, mistake in exercise.mistakes.items():
        if all(explains(mistake, *each) for each in zip(cases, answers, strict=True)):
            return hint
    return ""


def _compare(exercise: Exercise, case: Case, answer: Array, right: Array) -> str:
    """One case in words, with enough digits to tell the two answers apart."""
    digits = 5 if _show(answer) != _show(right) else 12
    ours, theirs = (_shorten(_show(each, digits), 1000) for each in (answer, right))
    return f"For {_show_call(exercise, case)} the answer is {theirs}, and yours is {ours}."


def _show(value: Any, digits: int = 5) -> str:
    if callable(value):
        return getattr(value, "__name__", "a function")
    if isinstance(value, list | tuple) or np.ndim(value):
        entries = [_show(entry, digits) for entry in value]
        return f"[{', '.join(entries)}]"
    array = np.real_if_close(np.asarray(value))
    return f"{array.item():.{digits}g}" if array.dtype.kind in "fc" else str(array.item())


def _shorten(text: str, most: int) -> str:
    return text if len(text) < most else text[:most] + " ..."


def _show_call(exercise: Exercise, case: Case) -> str:
    return f"{exercise.name}({_shorten(', '.join(map(_show, case)), 240)})"


def _show_error(error: BaseException) -> str:
    frames = traceback.extract_tb(error.__traceback__)
    theirs = [frame for frame in frames if Path(frame.filename).parent != Path(__file__).parent]
    line = f"\nThe line was: {theirs[0].line}" if theirs and theirs[0].line else ""
    return f"{type(error).__name__}: {error}{line}"
