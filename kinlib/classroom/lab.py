"""`kinlib lab`: find or copy the course, and open it in JupyterLab."""

import contextlib
import json
import os
import site
import subprocess
import sys
import sysconfig
from collections.abc import Sequence
from pathlib import Path

from kinlib.classroom import sources
from kinlib.classroom.copying import Changes, create as create, update
from kinlib.errors import KinlibError

FIRST_LESSON = Path("lessons", "00_start_here.ipynb")
DEFAULT_FOLDER = "kinlib-course"


def material() -> Path:
    """The folder that holds `lessons/` and `course/`: inside the wheel, or the source tree."""
    here = Path(__file__).resolve().parent
    for folder in (here / "material", here.parent.parent):
        if (folder / FIRST_LESSON).is_file():
            return folder
    raise KinlibError("This installation has no lessons. Install kinlib again with pip.")


def course_here() -> Path | None:
    """The copy of the course that the current folder is in, if any."""
    folders = (Path.cwd(), *Path.cwd().parents)
    return next((folder for folder in folders if (folder / FIRST_LESSON).is_file()), None)


def prepare(folder: Path | None) -> Path:
    """The folder to work in, after copying into it whatever of the course is missing or newer."""
    if folder is None and (found := course_here()):
        print(f"Using the course in {found}")
        try:
            if not (found / "kinlib" / "__init__.py").exists():  # git keeps a checkout up to date
                _report(update(found, material()))
        except (KinlibError, OSError) as error:
            print(f"It could not be brought up to date: {error}")
        _renew_sources(found)
        return found
    folder = (folder or Path(DEFAULT_FOLDER)).expanduser().resolve()
    if folder.exists() and not folder.is_dir():
        raise KinlibError(f"{folder} is a file. Name a folder for the course.")
    print(f"The course is in {folder}.")
    if folder != material():
        _report(update(folder, material()))
    _renew_sources(folder)
    return folder


def _report(changes: Changes) -> None:
    print(f"Files copied: {len(changes.copied)}.")
    if FIRST_LESSON.as_posix() not in changes.copied:
        for name in changes.copied:
            print(f"New: {name}")
    for name in changes.renewed:
        print(f"Changed, and renewed since you had not touched it: {name}")
    for name, new in changes.beside.items():
        print(f"Changed: {name}. Yours was kept, and the new one is beside it, as {new}")
    if count := len(changes.edited):
        print(f"Files of yours that differ, and were kept: {count}. Rename one to get it afresh.")


def _renew_sources(course: Path) -> None:
    """The lessons run without these copies, so a failure here does not stop them opening."""
    try:
        edited = sources.renew(course / "kinlib", sources.linked(material(), course))
    except (KinlibError, OSError) as error:
        print(f"The source that the lessons link to could not be copied: {error}")
        return
    for name in edited:
        print(f"kinlib/{name} was kept, but is not the code that runs. Rename it to get that.")


def launch(folder: Path, extra: Sequence[str] = ()) -> int:
    """Run JupyterLab on lesson 00 until it stops. Its address and token settings are its own."""
    options = [
        f"--ServerApp.root_dir={folder}",
        f"--LabApp.default_url=/lab/tree/{FIRST_LESSON.as_posix()}",
        *_terminal_options(extra),
        *extra,
    ]
    if hasattr(os, "geteuid") and os.geteuid() == 0 and "--allow-root" not in extra:
        print("You are root, as is usual in a container, so JupyterLab gets --allow-root.")
        options.append("--allow-root")
    return become("jupyterlab", options, folder)


def _terminal_options(extra: Sequence[str]) -> list[str]:
    """With no terminal of its own, Jupyter opens login shells, and Debian's forget the PATH."""
    from jupyter_core.paths import jupyter_config_path

    if os.name != "posix" or sys.stdout.isatty():
        return []
    settings = list(extra)
    for folder in jupyter_config_path():
        for file in Path(folder).glob("jupyter*_config.*"):
            with contextlib.suppress(OSError):
                settings += file.read_text("utf-8", "replace").splitlines()
    if any("terminado_settings" in line.partition("#")[0] for line in settings):
        return []  # the user has chosen a shell
    shell = {"shell_command": [os.environ.get("SHELL") or "sh"]}
    return [f"--ServerApp.terminado_settings={json.dumps(shell)}"]


def become(module: str, options: Sequence[str], folder: Path) -> int:
    """Run a server in place of this process, so that Ctrl-C and other signals reach it alone."""
    # Kernels and terminals inherit the PATH, so `!kinlib` and `!pip` are then this Python's.
    os.environ["PATH"] = os.pathsep.join([*_script_folders(), *os.get_exec_path()])
    # Without -P, a student's random.py in the folder would be imported in place of Python's.
    command = [sys.executable, "-P", "-m", module, *options]
    sys.stdout.flush()
    if os.name == "posix":
        os.chdir(folder)
        os.execv(sys.executable, command)
    return _wait_for(command, folder)


def _script_folders() -> list[str]:
    """Where pip puts this Python's commands, and those of `pip install --user` if kinlib is one."""
    folders = [sysconfig.get_path("scripts")]
    if site.ENABLE_USER_SITE and any(Path(site.getusersitepackages()).glob("kinlib-*.dist-info")):
        folders.insert(0, sysconfig.get_path("scripts", sysconfig.get_preferred_scheme("user")))
    return folders


def _wait_for(command: Sequence[str], folder: Path) -> int:
    """Windows cannot replace a process. Ctrl-C reaches both, and the server needs time to stop."""
    server = subprocess.Popen(command, cwd=folder)
    while True:
        with contextlib.suppress(KeyboardInterrupt):
            return server.wait()
