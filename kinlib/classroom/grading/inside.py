"""The grader's steps that run inside a student's kernel."""

import builtins
import contextlib
import importlib
import os
import sys
from collections.abc import Iterator
from inspect import iscode, isfunction
from types import CodeType
from typing import Any

import numpy as np

from kinlib.exercises import EXERCISES
from kinlib.exercises.checker import Exercise, Function, Verdict, judge
from kinlib.exercises.sets import ProblemSet, find_set

MOST_MEMORY = 2 * 2**30  # bytes, where the system can enforce it
MOST_MOMENTS = 4  # earlier values of a function's globals with which it is tried again

remarks: list[str] = []  # what marking has found out, besides the verdicts
_sets: list[ProblemSet] = []  # the one that is being marked, if it was named
_moments: list[dict[str, Any]] = []  # the student's functions and what they read, as time passed
_functions: dict[str, Any] = {}  # the last under each name, which may since have been reused


def prepare(namespace: dict[str, Any]) -> None:
    """Load the slow libraries outside the time limit, and make accidents cheap."""
    for library in ("kinlib.figures", "networkx", "scipy.linalg", "scipy.optimize", "sympy"):
        importlib.import_module(library)
    sys.stdout = sys.stderr = open(os.devnull, "w", encoding="utf-8")  # noqa: SIM115
    for alias, library in {"np": "numpy", "sp": "sympy", "kl": "kinlib"}.items():
        namespace[alias] = importlib.import_module(library)  # in case the first cell is lost
    namespace["get_ipython"]().events.register("post_execute", lambda: _remember(namespace))
    namespace["exit"] = namespace["quit"] = sys.exit  # Jupyter's own would end the kernel
    if sys.platform != "win32":
        import resource

        with contextlib.suppress(ValueError, OSError):
            resource.setrlimit(resource.RLIMIT_DATA, (MOST_MEMORY, MOST_MEMORY))


def use_set(name: str) -> None:
    """Read an instructor's file before the student's code can be in its way."""
    _sets[:] = [find_set(name)]


def mark(namespace: dict[str, Any], number: str, seed: int, given: Any) -> tuple[str, str]:
    """The status and the message for one exercise. `given` holds a student's own dimensions."""
    if (exercise := _exercise(number, given)) is None:
        return "failed", "The cell that sets `student` and `given` is missing or damaged."
    if (function := _function(namespace, exercise.name)) is None:
        return "missing", f"The notebook does not define a function named {exercise.name}."
    verdict = judge(number, exercise, function, seed)
    if verdict.status == "failed":
        verdict = _as_it_was(namespace, number, exercise, function, seed) or verdict
    return verdict.status, verdict.message[:2000]


def right_parts(namespace: dict[str, Any], number: str, seed: int, given: Any) -> dict[str, bool]:
    """Which of the numbers that an exercise asks for are right in every case."""
    exercise = _exercise(number, given)
    if not (exercise and exercise.parts and (function := _function(namespace, exercise.name))):
        return {}
    best = _parts(exercise, function, seed)
    for then in _earlier(namespace, exercise.name, function):
        with _rewound(namespace, then):
            right = _parts(exercise, function, seed)
        if sum(right.values()) > sum(best.values()):
            best = right
            _remark(namespace, exercise.name, then)
    return best


def _parts(exercise: Exercise, function: Function, seed: int) -> dict[str, bool]:
    right = dict.fromkeys(exercise.parts, True)
    for case in exercise.draw(seed):
        theirs = exercise.read(exercise.solution(*case))
        try:
            if isinstance(result := function(*case), list | tuple):  # some may be left blank
                result = [np.nan if x is None or x is ... else x for x in result]
            pairs = list(zip(np.ravel(exercise.read(result)), np.ravel(theirs), strict=True))
        except (Exception, SystemExit):  # the verdict has already said what went wrong
            return {}
        for part, pair in zip(exercise.parts, pairs, strict=True):
            right[part] &= exercise.agree(*map(np.asarray, pair))
    return right


def _exercise(number: str, given: Any) -> Exercise | None:
    if not _sets and number in EXERCISES:
        return EXERCISES[number]
    problem_set = _sets[0] if _sets else find_set(number[0])
    if number in problem_set.exercises:
        return problem_set.exercises[number]
    return None if given is None else problem_set.questions[number].exercise(given)


def _function(namespace: dict[str, Any], name: str) -> Function | None:
    return namespace[name] if callable(namespace.get(name)) else _functions.get(name)


def _remember(namespace: dict[str, Any]) -> None:
    _functions.update({name: value for name, value in namespace.items() if isfunction(value)})
    own = [name for name, f in _functions.items() if f.__globals__ is namespace]
    now = _reached(own, namespace)
    if not _moments or _changed(now, _moments[-1]):
        _moments.append(now)


def _as_it_was(
    namespace: dict[str, Any], number: str, exercise: Exercise, function: Function, seed: int
) -> Verdict | None:
    """A pass with the values that the function read before a later cell reused their names."""
    for then in _earlier(namespace, exercise.name, function):
        with _rewound(namespace, then):
            verdict = judge(number, exercise, function, seed)
        if verdict:
            _remark(namespace, exercise.name, then)
            return verdict
    return None


def _earlier(namespace: dict[str, Any], name: str, function: Function) -> list[dict[str, Any]]:
    """The other values that this function's globals have had since it was defined."""
    found = [_reached([name], namespace)]
    for moment in _moments:
        if moment.get(name) is function and len(found) <= MOST_MOMENTS:
            then = _reached([name], moment)
            found += [then] if all(_changed(then, other) for other in found) else []
    return found[1:]


@contextlib.contextmanager
def _rewound(namespace: dict[str, Any], then: dict[str, Any]) -> Iterator[None]:
    final = dict(namespace)
    namespace.update(then)
    try:
        yield
    finally:  # even if time runs out, the next exercise must find the notebook as it ended
        for name in then:
            namespace.pop(name, None)
        namespace.update(final)


def _remark(namespace: dict[str, Any], name: str, then: dict[str, Any]) -> None:
    names = ", ".join(_changed(then, vars(builtins) | namespace))
    remarks.append(
        f"A later cell changes {names}, which {name} reads: it was marked as it stood before "
        "that cell."
    )


def _reached(names: list[str], namespace: dict[str, Any]) -> dict[str, Any]:
    """These globals, and those that the notebook's functions among them read, and so on."""
    found, waiting = {}, list(names)
    known = vars(builtins) | namespace  # a later cell may reuse `max` or `sum`, too
    while waiting:
        if (name := waiting.pop()) in known and name not in found:
            found[name] = value = known[name]
            if isfunction(value) and value.__module__ == "__main__":
                waiting += _names(value.__code__)
    return found


def _names(code: CodeType) -> Iterator[str]:
    yield from code.co_names
    for inner in filter(iscode, code.co_consts):
        yield from _names(inner)


def _changed(now: dict[str, Any], before: dict[str, Any]) -> list[str]:
    return sorted(name for name in now if name not in before or before[name] is not now[name])
