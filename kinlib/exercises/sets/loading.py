"""An instructor's own problem set, read from a Python file, with its slips named."""

from __future__ import annotations

import ast
import contextlib
import inspect
import math
import re
import sys
import tempfile
import traceback
from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path
from types import ModuleType
from typing import Any

import numpy as np

from kinlib.errors import KinlibError, listing
from kinlib.exercises.checker import Exercise, judge
from kinlib.exercises.sets.problems import Given, ProblemSet, Question
from kinlib.storage import read_text


def load(path: Path) -> ProblemSet:
    """Run the file, and return its `SET`."""
    source, path = read_text(path, 1_000_000), path.resolve()
    module = sys.modules["_problem_set"] = ModuleType("_problem_set")
    module.__file__ = str(path)
    with blamed_on(path), _neighbours(path.parent):
        exec(compile(source, path, "exec"), vars(module))
    if not isinstance(found := getattr(module, "SET", None), ProblemSet):
        raise KinlibError(f"{path.name} has no `SET = ProblemSet(...)`. See `kinlib new-set`.")
    with blamed_on(path):
        _validate(found)
    return replace(found, path=path)


def rehearse(problem_set: ProblemSet | None, seed: int = 0) -> None:
    """Try a file's own solutions, so that a fault in one is not blamed on the students."""
    if problem_set is None or problem_set.path is None:
        return
    # They will be run in a student's folder, so they must not rely on this one.
    with (
        tempfile.TemporaryDirectory() as elsewhere,
        contextlib.chdir(elsewhere),
        blamed_on(problem_set.path),
    ):
        if not isinstance(problem_set.draw(np.random.default_rng(seed)), dict):
            raise KinlibError("`draw` must return a dict. If nothing is personal, leave it out.")
        given = problem_set.given("Sample", "")
        try:
            ast.literal_eval(repr(dict(given.items())))
        except (ValueError, SyntaxError, AttributeError):
            raise KinlibError("`draw` must return a dict of numbers, words and lists.") from None
        if given != problem_set.given("Sample", ""):
            raise KinlibError("`draw` must take all its random numbers from its argument, `rng`.")
        answers_for(problem_set, given)
        for number, exercise in problem_set.exercises.items():
            if not isinstance(exercise.case(np.random.default_rng(seed)), tuple | list):
                raise KinlibError(f"A case of {number} must be a tuple of arguments, as `(x,)`.")
            if not (verdict := judge(number, exercise, exercise.solution, seed)):
                raise KinlibError(f"The solution of {number} fails its check. {verdict.message}")
            answer = exercise.read(exercise.solution(*exercise.draw(seed)[0]))
            if exercise.parts and len(exercise.parts) != answer.size:
                raise KinlibError(
                    f"`parts` must name each of the {answer.size} numbers of {number}."
                )


def answers_for(problem_set: ProblemSet, given: Given) -> list[Any]:
    """Every number that the questions ask for. Dimensions that leave one undefined are refused."""
    found = []
    for number, question in problem_set.questions.items():
        with np.errstate(all="ignore"):
            result = question.solve(given)
        try:
            answer = np.ravel(result)
            is_sound = len(answer) == len(question.asks) and np.isfinite(answer).all()
        except (TypeError, ValueError):
            is_sound = False
        if not is_sound:
            raise KinlibError(
                f"{number} asks for {listing(question.asks)}, one finite number each, but for "
                f"{given} its solution gives {' '.join(str(result).split()):.200}."
            )
        found += answer.tolist()
    return found


@contextlib.contextmanager
def blamed_on(path: Path | None) -> Iterator[None]:
    """Turn an error in an instructor's file into a refusal that names its line."""
    try:
        yield
    except (Exception, SystemExit) as error:
        if path is None:
            raise
        frames = traceback.extract_tb(error.__traceback__)
        lines = [f", line {frame.lineno}" for frame in frames if frame.filename == str(path)]
        kind = "" if isinstance(error, KinlibError) else f"{type(error).__name__}: "
        raise KinlibError(f"In {path.name}{''.join(lines[-1:])}: {kind}{error}") from None


@contextlib.contextmanager
def _neighbours(folder: Path) -> Iterator[None]:
    """Let it use the files beside it, and then forget them: a student's may have the same names."""
    before = set(sys.modules)
    sys.path.insert(0, str(folder))
    try:
        with contextlib.chdir(folder):
            yield
    finally:
        sys.path.remove(str(folder))
        for name in set(sys.modules) - before:
            if Path(getattr(sys.modules[name], "__file__", None) or "/").parent == folder:
                del sys.modules[name]


def _validate(problem_set: ProblemSet) -> None:
    for word in (problem_set.letter, problem_set.name):
        if not re.fullmatch(r"\w[\w -]{0,40}", word):
            raise KinlibError(f"{word!r} goes into file names. Use a few letters and digits.")
    kinds = ((Exercise, problem_set.exercises), (Question, problem_set.questions))
    for kind, table in kinds:
        for number, problem in table.items():
            if not (isinstance(number, str) and isinstance(problem, kind)):
                raise KinlibError(f'Problem {number!r} should be written "X.1": {kind.__name__}().')
            if isinstance(problem.asks if isinstance(problem, Question) else problem.parts, str):
                raise KinlibError(f'Name the numbers of {number} in a tuple, as `("speed",)`.')
    if not callable(problem_set.draw):
        raise KinlibError("`draw` must be a function. If nothing is personal, leave it out.")
    names = [*(e.name for e in problem_set.exercises.values())]
    names += [question.name for question in problem_set.questions.values()]
    if not names or len(set(names)) < len(names) or len(set(problem_set.numbers)) < len(names):
        raise KinlibError("A set needs problems, each with its own number and its own function.")
    for name, (number, solution) in zip(names, problem_set.solutions.items(), strict=True):
        if not inspect.isfunction(solution) or solution.__name__ != name or name == "<lambda>":
            raise KinlibError(f"The solution of {number} must be written with `def {name}(...)`.")
        if not solution.__doc__:
            raise KinlibError(f"{number} has no statement. Write it as the docstring of {name}.")
        if re.search(r"[\a\b\f\r\v]|\t(?=[a-z])", solution.__doc__):
            raise KinlibError(f'The docstring of {name} has backslashes. Begin it with r""".')
    for number, weight in problem_set.weights.items():
        if number not in problem_set.numbers:
            raise KinlibError(f"There is a weight for {number!r}, but no such problem.")
        if not isinstance(weight, int | float) or not 0 <= weight < math.inf:
            raise KinlibError(f"The weight of {number} must be a number, and not negative.")
