"""The five problem sets, one for each part of the course.

Their solutions are copied into the instructor's answers as they stand, so each may use only `np`,
`kl` and the solutions before it.
"""

from __future__ import annotations

from typing import Any

from kinlib.errors import require_known
from kinlib.exercises.checker import Exercise
from kinlib.exercises.sets import capstone, coefficients, graphs, parallel, resultants
from kinlib.exercises.sets.problems import ProblemSet, same_name

SETS = {m.SET.name: m.SET for m in (coefficients, parallel, resultants, graphs, capstone)}

__all__ = ["SETS", "ProblemSet", "find_set", "own_exercise", "same_name"]


def find_set(name: str) -> ProblemSet:
    """A set by its name, its letter, or its notebook's name.

    >>> from kinlib.exercises.sets import find_set
    >>> find_set("b").name, find_set("Graphs").letter
    ('parallel', 'D')
    """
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
