"""The exercise checker and the problem sets. A lesson's own checks are in `kinlib.lessons`."""

from __future__ import annotations

from functools import cache
from importlib import import_module

from kinlib.errors import require_known
from kinlib.exercises.checker import Exercise, Function, Verdict, judge
from kinlib.exercises.installation import check_installation
from kinlib.exercises.sets import SETS

__all__ = ["EXERCISES", "Verdict", "check", "check_installation"]

EXERCISES: dict[str, Exercise]
"""Every checked exercise, by its number. It is filled when it is first asked for."""


def check(number: str, function: Function, *, seed: int = 0) -> Verdict:
    """Try a function on the random cases of an exercise.

    Parameters
    ----------
    number : str
        The exercise, such as ``"2.1"``, or ``"A.1"`` in a problem set.
    function : callable
        Your answer: the function itself, not the result of calling it.
    seed : int, default 0
        Another seed gives other cases.

    Returns
    -------
    Verdict
        True if every case agrees. Otherwise its message shows a case that does not, and names the
        likely mistake. An error in your function is reported there too, and is not raised.

    Examples
    --------
    >>> import kinlib as kl
    >>> kl.exercises.check("2.1", lambda vc, ac, qd, qdd: vc * qdd + ac * qd**2)
    Exercise 2.1: correct. All 20 random cases agree.
    """
    number = require_known(str(number), _exercises(), "checked exercise")
    return judge(number, _exercises()[number], function, seed)


@cache
def _exercises() -> dict[str, Exercise]:
    lessons = import_module("kinlib.lessons").FIGURES
    tables = [import_module(f"kinlib.lessons.{lesson}.checks").EXERCISES for lesson in lessons]
    tables += [each.exercises for each in SETS.values()]
    return {number: exercise for table in tables for number, exercise in table.items()}


def __getattr__(name: str) -> dict[str, Exercise]:
    if name != "EXERCISES":
        raise AttributeError(f"module 'kinlib.exercises' has no attribute {name!r}")
    return _exercises()
