"""The problem sets, one for each part of the course, and what an instructor's own are made of."""

from __future__ import annotations

from pathlib import Path
from typing import Any

from kinlib.errors import require_known
from kinlib.exercises.checker import Exercise
from kinlib.exercises.sets import capstone, coefficients, design, graphs, parallel, resultants
from kinlib.exercises.sets.loading import load
from kinlib.exercises.sets.problems import ProblemSet, Question, between, same_name

SETS = {m.SET.name: m.SET for m in (coefficients, parallel, resultants, graphs, capstone, design)}

__all__ = [
    "SETS",
    "Exercise",
    "ProblemSet",
    "Question",
    "between",
    "find_set",
    "own_exercise",
    "same_name",
]


def find_set(name: str) -> ProblemSet:
    """A set by its name, its letter or its notebook's name, or from a Python file.

    >>> from kinlib.exercises.sets import find_set
    >>> find_set("b").name, find_set("Graphs").letter
    ('parallel', 'D')
    """
    if name.lower().endswith(".py"):
        return load(Path(name))
    for each in SETS.values():
        if name.casefold() in map(str.casefold, (each.letter, each.file, each.file[:-6])):
            return each
    return SETS[require_known(name.casefold(), SETS, "problem set")]


def own_exercise(number: str, given: dict[str, Any]) -> Exercise:
    """The check of one student's answer to a question about their own dimensions.

    >>> from kinlib.exercises.sets import SETS, own_exercise
    >>> own_exercise("A.4", SETS["coefficients"].given("sample", "")).name
    'my_stroke'
    """
    return find_set(number[0]).questions[number].exercise(given)
