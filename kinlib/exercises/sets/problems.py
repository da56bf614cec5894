"""What a problem set is: general functions to write, and questions about one's own machine."""

from __future__ import annotations

import hmac
import unicodedata
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

import numpy as np

from kinlib.exercises.exercise import Exercise

Given = dict[str, Any]


@dataclass(frozen=True)
class Question:
    """Some numbers to find, for the dimensions `given`. The student's function has no arguments."""

    solve: Callable[[Given], Any]
    asks: tuple[str, ...]

    @property
    def name(self) -> str:
        return self.solve.__name__

    def exercise(self, given: Given) -> Exercise:
        answer = self.solve(given)
        returns = f"{len(self.asks)} numbers ({', '.join(self.asks)})"
        return Exercise(
            self.name, lambda rng: (), lambda: answer, {}, returns, 1e-3, cases=1, parts=self.asks
        )


@dataclass(frozen=True)
class ProblemSet:
    """`draw` gives dimensions for which every question has one clear answer.

    The statements are the solutions' docstrings, and the introduction is that of their file.
    With no `draw`, nothing is personal, and every student gets the same problems.
    """

    letter: str
    name: str
    exercises: Mapping[str, Exercise] = field(default_factory=dict)
    draw: Callable[[np.random.Generator], Given] = lambda rng: {}
    questions: Mapping[str, Question] = field(default_factory=dict)
    weights: Mapping[str, float] = field(default_factory=dict)  # those that are not 1
    discussion: str = ""  # a last question, which is not marked
    path: Path | None = None  # of the file, if it is an instructor's own

    @property
    def solutions(self) -> dict[str, Callable[..., Any]]:
        general = {number: exercise.solution for number, exercise in self.exercises.items()}
        return general | {number: question.solve for number, question in self.questions.items()}

    @property
    def numbers(self) -> list[str]:
        return [*self.exercises, *self.questions]

    @property
    def file(self) -> str:
        return f"{self.letter}_{self.name}.ipynb"

    @property
    def is_personal(self) -> bool:
        return bool(self.given("Sample", ""))

    def given(self, student: str, key: str) -> Given:
        """One student's dimensions. Without the key, nobody can tell another's."""
        parts = unicodedata.normalize("NFC", key), f"{self.name}\n{same_name(student)}"
        secret, message = (part.encode(errors="backslashreplace") for part in parts)
        seed = int.from_bytes(hmac.digest(secret, message, "sha256"))
        return _plain(self.draw(np.random.default_rng(seed)))


def _plain(value: Any) -> Any:
    """With Python's own numbers and lists in place of NumPy's, so that it can be written out."""
    if isinstance(value, dict):
        return {name: _plain(entry) for name, entry in value.items()}
    if isinstance(value, list | tuple):
        return (list if isinstance(value, list) else tuple)(map(_plain, value))
    return value.tolist() if isinstance(value, np.ndarray | np.generic) else value


def same_name(name: str) -> str:
    """A name with its letter case, spacing and way of encoding accents made standard.

    >>> from kinlib.exercises.sets import same_name
    >>> same_name(" Zoë  LI") == same_name("zoe\\u0308 li")
    True
    """
    return " ".join(unicodedata.normalize("NFC", name).casefold().split())


def between(rng: np.random.Generator, low: Any, high: Any, digits: int = 2) -> Any:
    """A random number, or a list of them, rounded so as to be easy to read."""
    return np.round(rng.uniform(low, high), digits).tolist()
