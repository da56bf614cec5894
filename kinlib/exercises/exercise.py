"""What an exercise is: its cases, its solution, and what counts as the same answer."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, Literal

import numpy as np

from kinlib.arrays import Array, wrap
from kinlib.exercises.answers import Unreadable, as_array, coefficients

Function = Callable[..., Any]
Case = tuple[Any, ...]
Generator = Callable[[np.random.Generator], Case]


class Either:
    """A solution or a mistake that may go several ways. Called, it goes the first way."""

    def __init__(self, *ways: Function) -> None:
        self.ways = ways

    def __call__(self, *case: Any) -> Any:
        return self.ways[0](*case)


@dataclass(frozen=True)
class Exercise:
    """What to try a function on, what it should return, and how it tends to go wrong."""

    name: str  # of the function in the lesson
    case: Generator
    solution: Function
    mistakes: Mapping[str, Function] = field(default_factory=dict)  # hint -> what it computes
    returns: str = "one number"
    tolerance: float = 1e-6
    is_angle: bool = False  # whole turns do not count
    observe: Function = lambda result: result  # turns a result into numbers to compare
    words: tuple[str, ...] = ()  # if the answer is a word, those that it may be
    cases: int = 20
    special: Sequence[Case | Generator] = ()  # the last cases: kinds that no run may miss
    free: Literal["order", "sign", "scale"] | None = None  # what the statement leaves open
    is_polynomial: bool = False  # the answer is a list of coefficients
    parts: tuple[str, ...] = ()  # what each number of the answer is, or belongs to

    def draw(self, seed: int) -> list[Case]:
        """The cases of one run."""
        rng = np.random.default_rng(seed)
        kinds = [*[self.case] * (self.cases - len(self.special)), *self.special]
        return [kind(rng) if callable(kind) else kind for kind in kinds]

    def read(self, result: Any) -> Array:
        """A function's result as an array to compare. Raises `Unreadable` if it is none."""
        result = self.observe(coefficients(result) if self.is_polynomial else result)
        answer = as_array(result, any_order=self.free == "order", flat=bool(self.parts))
        if self.words and str(answer).casefold() not in self.words:
            raise Unreadable(
                f"this is {str(answer)[:40]!r}." if is_text(answer) else "not a number."
            )
        return answer

    def agree(self, ours: Array, theirs: Array) -> bool:
        """Whether `ours` is the answer `theirs`, as nearly as the exercise asks."""
        if is_text(ours) or is_text(theirs):
            return str(ours.tolist()).casefold() == str(theirs.tolist()).casefold()
        ours, theirs = self.aligned(ours, theirs), _finite(theirs)
        size = 1 + np.abs(theirs) if self.free != "scale" else np.abs(theirs).sum()
        return ours.shape == theirs.shape and bool(
            (np.abs(ours - theirs) <= self.tolerance * size).all()
        )

    def aligned(self, ours: Array, theirs: Array) -> Array:
        """`ours`, with every choice that the statement leaves open made as in `theirs`."""
        ours, theirs = _finite(ours), _finite(theirs)
        if self.is_polynomial and ours.ndim == theirs.ndim == 1 and len(ours) < len(theirs):
            lacking = theirs[: -len(ours) or None]  # a polynomial drops its leading zeros
            ours = ours if lacking.any() else np.append(lacking, ours)
        if ours.shape != theirs.shape:
            return ours
        if self.free == "order" and ours.ndim == 1:
            left = list(ours)
            ours = np.array([left.pop(np.abs(self._gap(left, x)).argmin()) for x in theirs])
        elif self.free == "sign" and np.vdot(ours, theirs).real < 0:
            ours = -ours
        elif self.free == "scale" and ours.any():
            ours = ours / np.abs(ours).max()
            ours = ours * np.vdot(ours, theirs) / np.vdot(ours, ours)
        return theirs + self._gap(ours, theirs) if self.is_angle else ours

    def _gap(self, ours: Any, theirs: Any) -> Array:
        gap = np.subtract(ours, theirs)
        return wrap(gap.real) + 1j * gap.imag if self.is_angle else gap


def is_text(answer: Array) -> bool:
    return answer.dtype.kind == "U"


def _finite(answer: Array) -> Array:
    """Complex numbers. All that are NaN or vast become one value, far from every right answer."""
    answer = np.asarray(answer, complex)
    return np.where(np.abs(answer) < 1e100, answer, 1e100 + 1e100j)
