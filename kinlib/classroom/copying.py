"""A student's copy of the course: what it lacks is copied, and what has changed is renewed.

A record in the copy holds a digest of each file as it was handed out. That tells a file which is
merely old from one with the student's work in it. Version 0.1.0 left no record, so its digests are
in `first_release.json`.
"""

import hashlib
import json
import os
from dataclasses import dataclass, field
from pathlib import Path

from kinlib import __version__
from kinlib.storage import write_whole

RECORD = ".kinlib-course.json"


@dataclass
class Changes:
    """Paths from the course's folder."""

    copied: list[str] = field(default_factory=list)
    renewed: list[str] = field(default_factory=list)  # old and untouched, so replaced
    beside: dict[str, str] = field(default_factory=dict)  # old and edited -> the new one
    edited: list[str] = field(default_factory=list)  # the student's, and not out of date


def update(folder: Path, source: Path) -> Changes:
    """Bring a copy up to date with `source`. Nothing that a student has changed is overwritten."""
    version, before = _read_record(folder)
    is_newer = _numbers(version) > _numbers(__version__)  # the package is the older one
    changes, after = Changes(), dict(before)
    for file in sorted(f for part in ("lessons", "course") for f in (source / part).rglob("*")):
        relative = file.relative_to(source)
        if not file.is_file() or any(part.startswith((".", "__")) for part in relative.parts):
            continue
        name, target, content = relative.as_posix(), folder / relative, file.read_bytes()
        after[name] = _digest(content)
        if create(target, content):
            changes.copied.append(name)
        elif (found := _digest(target.read_bytes()) if target.is_file() else "") == after[name]:
            continue
        elif is_newer or before.get(name) == after[name]:
            changes.edited.append(name)
        elif found == before.get(name) and os.access(target, os.W_OK):
            write_whole(target, content)
            changes.renewed.append(name)
        else:
            changes.beside[name] = _put_beside(target, content).name
    if not is_newer and (version, before) != (__version__, after):
        record = {"version": __version__, "files": after}
        write_whole(folder / RECORD, json.dumps(record, indent=0).encode())
    return changes


def create(target: Path, content: bytes) -> bool:
    """Write a new file, whole or not at all. Anything already at that path is left alone."""
    target.parent.mkdir(parents=True, exist_ok=True)
    if os.path.lexists(target):
        return False
    file = target.open("xb")
    try:
        with file:
            file.write(content)
    except BaseException:
        target.unlink()  # half a file would be taken for the student's own next time
        raise
    return True


def _put_beside(target: Path, content: bytes) -> Path:
    new = target.with_stem(f"{target.stem}-{__version__}")
    while not create(new, content) and not (new.is_file() and new.read_bytes() == content):
        new = new.with_stem(f"{new.stem}-new")
    return new


def _read_record(folder: Path) -> tuple[str, dict[str, str]]:
    try:
        record = json.loads((folder / RECORD).read_bytes())
        return str(record["version"]), dict(record["files"])
    except (OSError, ValueError, KeyError, TypeError):
        return "0.1.0", json.loads(Path(__file__).with_name("first_release.json").read_bytes())


def _digest(content: bytes) -> str:
    return hashlib.sha256(content).hexdigest()[:16]


def _numbers(version: str) -> list[int]:
    return [int(part) for part in version.split(".") if part.isdecimal()]
