"""Marking a function as it stood before a later cell reused the names that it reads."""

import pytest

from kinlib.classroom.grading import inside
from kinlib.exercises.sets import ProblemSet, Question


def sides(given):
    return 3, 4


@pytest.fixture
def notebook(monkeypatch):
    """Run cells without a kernel, and return their namespace."""
    only = ProblemSet("P", "p", {}, dict, {"P.1": Question(sides, ("short", "long"))})
    for name, value in {"_sets": [only], "_moments": [], "_functions": {}, "remarks": []}.items():
        monkeypatch.setattr(inside, name, value)

    def run(*cells):
        namespace = {"__name__": "__main__"}
        for cell in cells:
            exec(cell, namespace)
            inside._remember(namespace)
        return namespace

    return run


def test_a_reused_builtin(notebook):
    namespace = notebook("def sides(): return abs(-3), max(1, 4)", "max = 7")
    assert inside.mark(namespace, "P.1", 0, {})[0] == "passed"
    assert "changes max, which" in inside.remarks[0]
    assert namespace["max"] == 7 and "abs" not in namespace


@pytest.mark.parametrize("later", ["n = 360", "del n"])
def test_part_marks_survive_too(notebook, later):
    namespace = notebook("n = 3", "def sides(): return n, 5", later)
    assert inside.mark(namespace, "P.1", 0, {})[0] == "failed"
    assert inside.right_parts(namespace, "P.1", 0, {}) == {"short": True, "long": False}
    assert len(inside.remarks) == 1


def test_an_abandoned_attempt_earns_nothing(notebook):
    namespace = notebook("def sides(): return 3, 4", "def sides(): return 0, 0")
    assert inside.mark(namespace, "P.1", 0, {})[0] == "failed"
    assert not any(inside.right_parts(namespace, "P.1", 0, {}).values())


def test_running_out_of_time_leaves_the_notebook_as_it_ended(notebook):
    stuck = "def sides():\n    if n == 3: raise KeyboardInterrupt\n    return 0, 0"
    namespace = notebook("n = 3", stuck, "n = 360")
    with pytest.raises(KeyboardInterrupt):
        inside.mark(namespace, "P.1", 0, {})
    assert namespace["n"] == 360
