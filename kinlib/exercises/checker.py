"""Try a student's function on random cases, and name the likely mistake."""

from __future__ import annotations

import copy
import html
import traceback
import warnings
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from typing import Any, Literal

import numpy as np

from kinlib.arrays import Array, wrap
from kinlib.planar.mechanism import Mechanism

Function = Callable[..., Any]


@dataclass(frozen=True)
class Exercise:
    """What to try a function on, what it should return, and how it tends to go wrong."""

    name: str  # of the function in the lesson
    case: Callable[[np.random.Generator], tuple[Any, ...]]
    solution: Function
    mistakes: Mapping[str, Function] = field(default_factory=dict)  # hint -> what it computes
    returns: str = "one number"
    tolerance: float = 1e-6
    is_angle: bool = False  # whole turns do not count
    observe: Function = lambda result: result  # turns a result into numbers to compare
    words: tuple[str, ...] = ()  # if the answer is a word, those that it may be
    cases: int = 20

    def agree(self, ours: Array, theirs: Array) -> bool:
        if ours.shape != theirs.shape or (np.isnan(ours) != np.isnan(theirs)).any():
            return False
        difference = np.nan_to_num(ours) - np.nan_to_num(theirs)
        if self.is_angle:
            difference = wrap(difference.real) + 1j * difference.imag
        return bool((np.abs(difference) <= self.tolerance * (1 + np.nan_to_num(abs(theirs)))).all())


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

    def failed(message: str) -> Verdict:
        return Verdict(number, "failed", message)

    if not callable(function):
        return failed(f'Pass the function itself, as in check("{number}", {exercise.name}).')
    rng = np.random.default_rng(seed)
    cases = [exercise.case(rng) for _ in range(exercise.cases)]
    untouched = Verdict(number, "untouched", f"Replace the ... in {exercise.name} and run again.")
    answers = []
    for case in cases:
        try:
            result = _call(function, case)
        except NotImplementedError:
            return untouched
        except (Exception, SystemExit) as error:
            return failed(f"{_show_call(exercise, case)} raised {_show_error(error)}")
        if result is ... or (isinstance(result, tuple) and any(r is ... for r in result)):
            return untouched
        if result is None:
            return failed(f"{exercise.name} returned nothing. Is a return statement missing?")
        try:
            answers.append(_numbers(exercise, result))
        except Exception as error:
            return failed(f"{exercise.name} should return {exercise.returns}: {error}")

    def outcomes(model: Function) -> list[Array]:
        return [_numbers(exercise, _call(model, case)) for case in cases]

    expected = outcomes(exercise.solution)
    wrong = [k for k in range(exercise.cases) if not exercise.agree(answers[k], expected[k])]
    if not wrong:
        agreed = f"All {len(cases)} random cases agree." if cases[1:] else "The numbers agree."
        return Verdict(number, "passed", agreed)
    ours, theirs = answers[wrong[0]], expected[wrong[0]]
    example = _compare(exercise, function, cases[wrong[0]])
    if cases[1:]:
        example = f"{len(wrong)} of {len(cases)} cases differ. {example}"
    for hint, mistake in exercise.mistakes.items():
        if all(map(exercise.agree, answers, outcomes(mistake))):
            return failed(f"{hint}\n{example}")
    if ours.shape != theirs.shape:
        return failed(f"It should return {exercise.returns}.\n{example}")
    if np.isnan(ours).any():
        return failed(f"NaN often comes from a square root or arccos out of range.\n{example}")
    if all(map(exercise.agree, (a.real for a in answers), expected)):
        return failed(f"The real part is right, and the answer is real. Take .real.\n{example}")
    if all(map(exercise.agree, answers, (-e for e in expected))):
        return failed(f"The size is right and the sign is not.\n{example}")
    return failed(example)


def _call(function: Function, case: tuple[Any, ...]) -> Any:
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")  # a NaN is reported in the verdict instead
        return function(*copy.deepcopy(case))


def _numbers(exercise: Exercise, result: Any) -> Array:
    observed = _call(exercise.observe, (result,))
    if isinstance(observed, str) and observed in exercise.words:
        observed = exercise.words.index(observed)
    if np.asarray(observed).dtype.kind in "US":
        raise TypeError(
            f"this is {observed!r:.40}" + ("." if exercise.words else ": text, not a number.")
        )
    return np.squeeze(np.asarray(observed, dtype=complex))


def _compare(exercise: Exercise, function: Function, case: tuple[Any, ...]) -> str:
    """One case in words, with enough digits to tell the two answers apart."""
    results = [_call(model, case) for model in (exercise.solution, function)]
    if isinstance(results[0], Mechanism):  # show what we observe of it
        results = [_numbers(exercise, result) for result in results]
    for digits in (5, 12):
        right, given = (_show(result, digits) for result in results)
        if right != given:
            break
    return f"For {_show_call(exercise, case)} the answer is {right}, and yours is {given}."


def _show(value: Any, digits: int = 5) -> str:
    if callable(value):
        return getattr(value, "__name__", "a function")
    if isinstance(value, list | tuple) or np.ndim(value):
        entries = [_show(entry, digits) for entry in value]
        return f"[{', '.join(entries)}]"
    array = np.real_if_close(np.asarray(value))
    return f"{array.item():.{digits}g}" if array.dtype.kind in "iufc" else str(array.item())


def _show_call(exercise: Exercise, case: tuple[Any, ...]) -> str:
    arguments = ", ".join(map(_show, case))
    return f"{exercise.name}({arguments if len(arguments) < 240 else arguments[:240] + ' ...'})"


def _show_error(error: BaseException) -> str:
    frames = traceback.extract_tb(error.__traceback__)[2:]  # from the student's function down
    line = f"\nThe line was: {frames[0].line}" if frames and frames[0].line else ""
    return f"{type(error).__name__}: {error}{line}"
