"""The files in a folder or a zip, and in the zips that it holds.

A member is unpacked under a number, and never under its own name, so none can land elsewhere.
"""

import contextlib
import re
import shutil
import zipfile
import zlib
from collections.abc import Collection
from pathlib import Path

from kinlib.errors import KinlibError

MOST_FILES = 20_000  # in all the archives together
MOST_BYTES = 4_000_000_000  # in all of them, unpacked
MOST_IN_ONE = 200_000_000  # in one student's own zip, unpacked
MOST_FILES_IN_ONE = 1000


class Download:
    """`files` are known by their paths in it. `damaged` says why a student's zip was not opened."""

    def __init__(self, source: Path, scratch: Path, sparing: Collection[Path] = ()) -> None:
        self.scratch, self.count, self.size = scratch, 0, 0
        self.damaged: dict[str, str] = {}
        if source.is_dir():
            ours = [path.resolve() for path in sparing]
            self.files = {
                name: path
                for path in sorted(source.rglob("*"))
                if path.is_file()
                and not _is_hidden(name := path.relative_to(source).as_posix())
                and not any(map(path.resolve().is_relative_to, ours))
            }
        elif source.is_file() and (source.suffix.lower() == ".zip" or zipfile.is_zipfile(source)):
            try:
                self.files = self._unpack(source, MOST_FILES, MOST_BYTES)
            except KinlibError as error:
                raise KinlibError(f"{source} cannot be used: {error}.") from None
        else:
            raise KinlibError(
                f"{source} is not a folder or a zip. Name the one that holds the notebooks."
            )
        for name, path in list(self.files.items()):
            if name.lower().endswith(".zip"):
                try:
                    inside = self._unpack(path, MOST_FILES_IN_ONE, MOST_IN_ONE)
                    self.files |= {f"{name}/{member}": file for member, file in inside.items()}
                except KinlibError as error:
                    self.damaged[name] = str(error)

    def _unpack(self, path: Path, most_files: int, most_bytes: int) -> dict[str, Path]:
        most_files = min(most_files, MOST_FILES - self.count)
        most_bytes = min(most_bytes, MOST_BYTES - self.size)
        files = {}
        try:
            with zipfile.ZipFile(path) as archive:
                members = [m for m in archive.infolist() if not _is_hidden(_name(m))]
                if len(members) > most_files:
                    raise KinlibError(f"the zip has more files than the limit, {most_files}")
                # zipfile stops a deflated member at the size that it declares.
                if sum(member.file_size for member in members) > most_bytes:
                    limit = f"{most_bytes / 1e6:.0f} MB"
                    raise KinlibError(f"unpacked, the zip is larger than the limit, {limit}")
                for member in members:
                    if member.flag_bits & 1:
                        raise KinlibError("the zip needs a password")
                    if member.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
                        raise KinlibError("the zip is compressed in an unusual way")
                    self.count, self.size = self.count + 1, self.size + member.file_size
                    files[_name(member)] = target = self.scratch / str(self.count)
                    with archive.open(member) as packed, target.open("xb") as unpacked:
                        shutil.copyfileobj(packed, unpacked)
        except (zipfile.BadZipFile, zlib.error, EOFError, NotImplementedError, UnicodeError):
            raise KinlibError("the zip is damaged, or was not downloaded whole") from None
        return files


def inside(folder: Path, name: str) -> Path:
    """The place in a folder for a path that someone else wrote. It cannot lead out."""
    parts = (re.sub(r'[\x00-\x1f:*?"<>|]', "_", part) for part in re.split(r"[/\\]", name))
    return folder.joinpath(*(part for part in parts if part.strip(". ")))


def _name(member: zipfile.ZipInfo) -> str:
    name = member.filename
    if not member.flag_bits & 0x800:  # many programs write UTF-8 without saying so
        with contextlib.suppress(UnicodeError):
            name = name.encode("cp437").decode()
    return name.replace("\\", "/")


def _is_hidden(name: str) -> bool:
    return bool(re.search(r"(^|/)(\.(?!\.?/)|__MACOSX|__pycache__|$)", name))
