"""Every subcommand has help with an example that parses, and fails in one line."""

import shlex

import pytest

from kinlib.classroom import analyse
from kinlib.classroom.command import main
from kinlib.classroom.options import parser
from kinlib.lessons import LAST
from tests.helpers import ROOT

PRESS = ROOT / "course" / "examples" / "press.toml"


@pytest.mark.parametrize("name", ["lab", "analyse", "demo", "assign", "grade", "site", "refresh"])
def test_help_has_an_example(kinlib, name):
    example = kinlib(name, "--help").split("Example: kinlib ")[1].partition(" -- ")[0]
    assert parser().parse_args(shlex.split(example)).command == name
    assert name in kinlib("--help")


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        ([], "required"),
        (["grate"], "invalid choice"),
        (["demo", str(LAST + 1)], f"from 0 to {LAST}"),
        (["analyse", "absent.toml"], "absent.toml"),
        (["analyse", PRESS, "--poses", "1000000000"], "100000"),
        (["analyse", PRESS, "--watch", "strok"], "Did you mean 'stroke'"),
        (["analyse", PRESS, "--figure", "press.jpg"], ".png"),
        (["analyse", PRESS, "--animation", "press.mp4"], ".gif"),
        (["analyse", PRESS, "--csv", PRESS], "overwrite"),
        (["analyse", PRESS, "--csv", "no/folder.csv"], "missing"),
        (["analyse", PRESS, "--to", "1", "2"], "one value for each input"),
        (["analyse", PRESS, "--to", "nan"], "not a number"),
        (["analyse", PRESS, "--from", "1"], "--to"),
        (["assign", "graph", "--student", "A", "--key", "k"], "Did you mean 'graphs'"),
        (["assign", "A", "--student", "A"], "--key"),
        (["assign", "A", "--key", "k"], "no students"),
        (["assign", "A", "--key", "k", "--student", "Li", "--student", "LI"], "twice"),
        (["grade", str(LAST + 1), "."], f"no lesson {LAST + 1}"),
        (["grade", "3", "absent"], "not a folder"),
        (["grade", "3", "."], "no .ipynb"),
        (["site", ROOT / "course"], "other files"),
    ],
)
def test_a_refusal_is_one_line_and_writes_nothing(kinlib, tmp_path, arguments, words):
    assert words in kinlib(*arguments, fails=True)
    assert not list(tmp_path.iterdir())


def test_even_a_fault_of_ours_is_one_line(monkeypatch, capsys):
    monkeypatch.setattr(analyse, "load", lambda file: 1 / 0)
    assert main(["analyse", "any.toml"]) == 1
    assert capsys.readouterr().err == "kinlib: unexpected ZeroDivisionError: division by zero\n"
