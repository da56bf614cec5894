"""What each subcommand accepts, and its help."""

import argparse
import math
import os
import textwrap
from collections.abc import Callable
from pathlib import Path
from typing import Any, NoReturn

from kinlib import __version__
from kinlib.classroom.lab import DEFAULT_FOLDER
from kinlib.errors import printable
from kinlib.lessons import LAST

MOST_POSES = 100_000
SETS = "coefficients, parallel, resultants, graphs, capstone or design (A to F)"


class _Parser(argparse.ArgumentParser):
    def error(self, message: str) -> NoReturn:
        line = printable(" ".join(message.splitlines()))
        self.exit(2, f"{self.prog}: {line}. See {self.prog} --help.\n")


def parser() -> argparse.ArgumentParser:
    top = _Parser(
        prog="kinlib",
        description="A live course in mechanism kinematics.",
        epilog="Example: kinlib lab my-course",
    )
    top.add_argument("--version", action="version", version=f"kinlib {__version__}")
    commands = top.add_subparsers(dest="command", required=True, metavar="COMMAND")

    def command(name: str, summary: str, details: str, example: str, **more: Any) -> Any:
        return commands.add_parser(
            name,
            help=summary,
            description=textwrap.fill(f"{summary[0].upper()}{summary[1:]}. {details}", 78),
            epilog=f"Example: kinlib {name} {example}",
            formatter_class=argparse.RawDescriptionHelpFormatter,
            **more,
        ).add_argument

    option = command(
        "lab",
        "open the lessons in JupyterLab",
        "Options after -- go to JupyterLab.",
        "my-course -- --port 9000",
    )
    option(
        "folder",
        nargs="?",
        type=Path,
        help="where to keep your copy of the course; your work there is never overwritten "
        f"(default: the course you are in, or else ./{DEFAULT_FOLDER})",
    )
    option("--no-launch", action="store_true", help="only copy the files")

    option = command(
        "analyse",
        "report on a mechanism file",
        "It prints the mobility, loops, groups, limits, assemblies and dead centres. The motion "
        "for --csv and --animation is each input's whole range in turn, unless you give --to.",
        "wiper.toml --csv wiper.csv --figure wiper.png",
        aliases=["analyze"],
    )
    option("file", type=Path, help="a mechanism, in TOML")
    option("--csv", type=Path, metavar="FILE", help="write the motion, with its VCVs and ACJs")
    option("--figure", type=Path, metavar="FILE", help="write a picture: .png, .svg or .pdf")
    option("--animation", type=Path, metavar="FILE", help="write the motion as a .gif")
    option(
        "--watch",
        action="append",
        metavar="NAME",
        help="a link or slider whose dead centres to find, and to chart; may be repeated",
    )
    option(
        "--poses",
        type=_between(2, MOST_POSES),
        default=361,
        metavar="N",
        help=f"rows in the motion, up to {MOST_POSES} (default: 361)",
    )
    values = {"type": _between(-1e9, 1e9), "nargs": "+", "metavar": "VALUE"}
    option("--from", dest="start", help="the inputs at the start (default: as drawn)", **values)
    option("--to", dest="end", help="the inputs at the end; angles are in degrees", **values)

    option = command(
        "demo",
        "show every live figure, for a lecture",
        "It needs no network. Options after -- go to Voila.",
        "6 --port 9000",
    )
    option("lesson", nargs="?", type=_between(0, LAST), default=0, help="the lesson to begin with")
    option("--port", type=_between(0, 65535), default=8866, help="default: 8866, or the next free")
    option("--no-browser", action="store_true", help="only print the address")

    option = command(
        "assign",
        "write each student's copy of a problem set",
        "Its dimensions are drawn from the student's name and your key. A notebook that is already "
        "there is never overwritten.",
        "coefficients --roster class.txt --key autumn-heron",
    )
    option("name", metavar="SET", help=f"{SETS}, or a file from new-set")
    option("--student", action="append", metavar="NAME", help="one student; may be repeated")
    roster = "from Canvas, Moodle or Blackboard; or a CSV with a name column; or a name a line"
    option("--roster", type=Path, metavar="FILE", help=roster)
    key = {"default": os.environ.get("KINLIB_KEY"), "metavar": "KEY"}
    option("--key", help="any secret phrase (default: $KINLIB_KEY)", **key)
    option("--output", type=Path, metavar="FOLDER", help="default: ./SET, or ./SET-answers")
    option("--answers", action="store_true", help="write solved copies and answers.csv instead")

    option = command(
        "new-set",
        "write a small problem set of your own, to edit",
        "assign and grade take its path in place of a set's name. Nothing is overwritten.",
        "my_set.py",
    )
    option("file", type=Path, metavar="FILE", help="a new Python file")

    option = command(
        "grade",
        "mark a folder or a zip of notebooks",
        "It runs the students' code with your own rights and NO SANDBOX, and students can read "
        "the checks. Use an account or a container that holds nothing of value.",
        "A download.zip --roster class.csv --gradebook back.csv",
    )
    option("name", metavar="NAME", help=f"a lesson's number, a set's file, or {SETS}")
    option("folder", type=Path, metavar="DOWNLOAD", help="a zip as it comes, or a folder")
    option("--roster", type=Path, metavar="FILE", help=roster)
    option("--gradebook", type=Path, metavar="FILE", help="write the roster with the totals in it")
    option(
        "--column", metavar="HEADING", help="for the totals (default: the one that names the set)"
    )
    option(
        "--weights",
        type=_between(0.0, 1e4),
        nargs="+",
        metavar="MARKS",
        help="for each exercise in turn (default: the set's own, or 1 each)",
    )
    option("--whole-marks", action="store_true", help="give nothing for a partly right answer")
    option("--output", type=Path, metavar="FILE", help="default: marks-NAME.csv")
    option("--feedback", type=Path, metavar="FOLDER", help="default: beside the marks")
    option("--key", help="the key given to assign, to detect altered dimensions", **key)
    option(
        "--timeout",
        type=_between(0.5, 3600.0),
        default=15.0,
        metavar="SECONDS",
        help="for each statement and each exercise (default: 15)",
    )
    option("--jobs", type=_between(1, 256), metavar="N", help="default: one for each core")
    option("--seed", type=_between(0, 2**32), metavar="N", help="repeat an earlier run's cases")

    option = command(
        "site",
        "write the course as static HTML",
        "The pages need no server and no network. Notebooks are run, to record their figures.",
        "public",
    )
    option("folder", nargs="?", type=Path, default=Path("kinlib-site"), help="default: kinlib-site")
    option("--stills", action="store_true", help="run nothing, and show the stored pictures")

    option = command(
        "refresh",
        "run notebooks and store their outputs",
        "Only those that changed are touched.",
        "lessons/01_vector_loops.ipynb",
    )
    option("notebooks", nargs="*", type=Path, help="default: all in ./lessons and ./course")
    option("--check", action="store_true", help="write nothing, and fail if any is out of date")
    return top


def _between(low: float, high: float) -> Callable[[str], float]:
    """A reader of numbers in a range: whole numbers, if the ends are."""

    def read(text: str) -> float:
        try:
            value = type(low)(text)
        except ValueError:
            value = math.nan
        if not low <= value <= high:
            kind = "whole number" if isinstance(low, int) else "number"
            limits = f"from {low:.10g} to {high:.10g}"
            raise argparse.ArgumentTypeError(f"{text!r:.40} is not a {kind} {limits}")
        return value

    return read
