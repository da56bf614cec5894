"""The command line: run one subcommand, and turn any failure into one line."""

import argparse
import io
import sys
from collections.abc import Sequence

from kinlib.classroom.options import parser
from kinlib.errors import KinlibError, printable


def main(arguments: Sequence[str] | None = None) -> int:
    """Run the command and return its exit status. A refusal is one line, not a traceback."""
    arguments = list(sys.argv[1:] if arguments is None else arguments)
    serves = arguments[:1] in (["lab"], ["demo"]) and "--" in arguments
    split = arguments.index("--") if serves else len(arguments)
    options = parser().parse_args(arguments[:split])
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(errors="backslashreplace")  # not every terminal has every letter
    try:
        return _run(options, arguments[split + 1 :])
    except KeyboardInterrupt:
        return 130
    except Exception as error:
        expected = isinstance(error, KinlibError | OSError)
        message = str(error) if expected else f"unexpected {type(error).__name__}: {error}"
        print("kinlib:", printable(" ".join(message.splitlines())), file=sys.stderr)
        return 1


def _run(options: argparse.Namespace, passed_on: Sequence[str]) -> int:
    """Each job is imported only when it is asked for, so that --help is quick."""
    arguments = vars(options)
    match arguments.pop("command"):
        case "lab":
            from kinlib.classroom import lab

            folder = lab.prepare(options.folder)
            return 0 if options.no_launch else lab.launch(folder, passed_on)
        case "demo":
            from kinlib.classroom.demo import demo

            return demo(passed_on, **arguments)
        case "refresh":
            from kinlib.classroom.refresh import refresh_all

            return refresh_all(**arguments)
        case "analyse" | "analyze":
            from kinlib.classroom.analyse import analyse

            analyse(**arguments)
        case "assign":
            from kinlib.classroom.assign import assign

            assign(**arguments)
        case "new-set":
            from kinlib.classroom.assign import new_set

            new_set(**arguments)
        case "grade":
            from kinlib.classroom.grade import grade

            grade(**arguments)
        case "site":
            from kinlib.classroom.site import site

            site(**arguments)
    return 0
