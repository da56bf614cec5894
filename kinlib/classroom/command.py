"""The command line: one subcommand for each job."""

import argparse
import sys
from collections.abc import Sequence
from pathlib import Path

from kinlib import __version__
from kinlib.classroom import lab
from kinlib.errors import KinlibError


def main(arguments: Sequence[str] | None = None) -> int:
    """Run the command and return its exit status. A refusal is one line, not a traceback."""
    arguments = list(sys.argv[1:] if arguments is None else arguments)
    split = arguments.index("--") if "--" in arguments else len(arguments)
    options = _parser().parse_args(arguments[:split])
    try:
        if options.command == "lab":
            folder = lab.prepare(options.folder)
            return 0 if options.no_launch else lab.launch(folder, arguments[split + 1 :])
        from kinlib.classroom.refresh import refresh_all

        return refresh_all(options.notebooks, check=options.check)
    except (KinlibError, OSError) as error:
        print(f"kinlib: {error}", file=sys.stderr)
        return 1
    except KeyboardInterrupt:
        return 130


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(
        prog="kinlib",
        description="A live course in mechanism kinematics.",
        epilog="Example: kinlib lab my-course",
    )
    parser.add_argument("--version", action="version", version=f"kinlib {__version__}")
    commands = parser.add_subparsers(dest="command", required=True)

    command = commands.add_parser(
        "lab",
        help="open the lessons in JupyterLab",
        description="Open lesson 00 in JupyterLab. Options after -- go to JupyterLab.",
        epilog="Example: kinlib lab my-course -- --port 9000",
    )
    command.add_argument(
        "folder",
        nargs="?",
        type=Path,
        help="where to keep your copy of the course; files already there are never overwritten "
        f"(default: the course you are in, or else ./{lab.DEFAULT_FOLDER})",
    )
    command.add_argument("--no-launch", action="store_true", help="only copy the files")

    command = commands.add_parser(
        "refresh",
        help="run notebooks and store their outputs",
        description="Run notebooks and store their outputs, touching only those that changed.",
        epilog="Example: kinlib refresh lessons/01_vector_loops.ipynb",
    )
    command.add_argument(
        "notebooks", nargs="*", type=Path, help="default: all in ./lessons and ./course"
    )
    command.add_argument(
        "--check", action="store_true", help="write nothing, and fail if any output is out of date"
    )
    return parser
