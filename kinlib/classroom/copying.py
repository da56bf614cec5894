"""A student's copy of the course: what it lacks is copied, and what has changed is renewed.

A record in the copy holds a digest of each file as it was handed out. That tells a file which is
merely old from one with the student's work in it. Version 0.1.0 left no record, so its digests are
in `first_release.json`.
"""

import hashlib
import json
import os
from collections.abc import Mapping
from dataclasses import dataclass, field
from pathlib import Path

from kinlib import __version__
from kinlib.storage import write_whole

RECORD = ".kinlib-course.json"
FIRST_RELEASE = Path(__file__).with_name("first_release.json")
DIGITS = 16  # of a digest


@dataclass
class Changes:
    """Paths from the course's folder."""

    copied: list[str] = field(default_factory=list)
    renewed: list[str] = field(default_factory=list)  # old and untouched, so replaced
    beside: dict[str, str] = field(default_factory=dict)  # old and edited -> the new one
    edited: list[str] = field(default_factory=list)  # the student's, and not out of date


def update(folder: Path, source: Path) -> Changes:
    """Bring a copy up to date with `source`. Nothing that a student has changed is overwritten."""
    files = {
        file.relative_to(source).as_posix(): file.read_bytes()
        for file in sorted(f for part in ("lessons", "course") for f in (source / part).rglob("*"))
        if file.is_file()
        and not any(part.startswith((".", "__")) for part in file.relative_to(source).parts)
    }
    version, before = read_record(folder / RECORD)
    if not before:
        version, before = read_record(FIRST_RELEASE)
    if _numbers(version) > _numbers(__version__):  # the package is the older one
        return renew(folder, files, {})
    changes = renew(folder, files, before)
    for name in [name for name in changes.edited if before.get(name) != digest(files[name])]:
        changes.edited.remove(name)
        changes.beside[name] = _put_beside(folder / name, files[name]).name
    write_record(folder / RECORD, before | {name: digest(files[name]) for name in files})
    return changes


def renew(folder: Path, files: Mapping[str, bytes], before: Mapping[str, str]) -> Changes:
    """Write each file that is missing, or that still has the digest which it had `before`."""
    changes = Changes()
    for name, content in files.items():
        target = folder / name
        if create(target, content):
            changes.copied.append(name)
        elif has_digest(target, digest(content)):
            continue
        elif has_digest(target, before.get(name)) and os.access(target, os.W_OK):
            write_whole(target, content)
            changes.renewed.append(name)
        else:
            changes.edited.append(name)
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


def read_record(path: Path) -> tuple[str, dict[str, str]]:
    """The version that wrote it, and each file's digest. A lost or damaged one has neither."""
    try:
        record = json.loads(path.read_bytes())
        digests = record.get("files", record)  # the first records held digests alone, some longer
        return str(record.get("version", "")), {name: x[:DIGITS] for name, x in digests.items()}
    except (OSError, ValueError, AttributeError, LookupError, TypeError):
        return "", {}


def write_record(path: Path, digests: dict[str, str]) -> None:
    if read_record(path) != (__version__, digests):
        write_whole(path, json.dumps({"version": __version__, "files": digests}, indent=0).encode())


def digest(content: bytes) -> str:
    return hashlib.sha256(content).hexdigest()[:DIGITS]


def has_digest(file: Path, wanted: str | None) -> bool:
    return file.is_file() and digest(file.read_bytes()) == wanted


def _put_beside(target: Path, content: bytes) -> Path:
    new = target.with_stem(f"{target.stem}-{__version__}")
    while not create(new, content) and not (new.is_file() and new.read_bytes() == content):
        new = new.with_stem(f"{new.stem}-new")
    return new


def _numbers(version: str) -> list[int]:
    return [int(part) for part in version.split(".") if part.isdecimal()]
