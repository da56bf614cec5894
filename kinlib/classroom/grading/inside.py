"""The grader's two steps that run inside a student's kernel."""

import contextlib
import importlib
import os
import sys
from inspect import isfunction
from typing import Any

from kinlib.exercises import EXERCISES
from kinlib.exercises.checker import judge
from kinlib.exercises.sets import own_exercise

MOST_MEMORY = 2 * 2**30  # bytes, where the system can enforce it

_functions: dict[str, Any] = {}  # the last under each name, which may since have been reused


def prepare(namespace: dict[str, Any]) -> None:
    """Load the slow libraries outside the time limit, and make accidents cheap."""
    for library in ("kinlib.figures", "networkx", "scipy.linalg", "scipy.optimize", "sympy"):
        importlib.import_module(library)
    sys.stdout = sys.stderr = open(os.devnull, "w", encoding="utf-8")  # noqa: SIM115
    for alias, library in {"np": "numpy", "sp": "sympy", "kl": "kinlib"}.items():
        namespace[alias] = importlib.import_module(library)  # in case the first cell is lost

    def remember() -> None:
        _functions.update({name: value for name, value in namespace.items() if isfunction(value)})

    namespace["get_ipython"]().events.register("post_execute", remember)
    namespace["exit"] = namespace["quit"] = sys.exit  # Jupyter's own would end the kernel
    if sys.platform != "win32":
        import resource

        with contextlib.suppress(ValueError, OSError):
            resource.setrlimit(resource.RLIMIT_DATA, (MOST_MEMORY, MOST_MEMORY))


def mark(namespace: dict[str, Any], number: str, seed: int, given: Any) -> tuple[str, str]:
    """The status and the message for one exercise. `given` holds a student's own dimensions."""
    if number in EXERCISES:
        exercise = EXERCISES[number]
    elif given is None:
        return "failed", "The cell that sets `student` and `given` is missing or damaged."
    else:
        exercise = own_exercise(number, given)
    function = namespace.get(exercise.name)
    if (function := function if callable(function) else _functions.get(exercise.name)) is None:
        return "missing", f"The notebook does not define a function named {exercise.name}."
    verdict = judge(number, exercise, function, seed)
    return verdict.status, verdict.message[:2000]
