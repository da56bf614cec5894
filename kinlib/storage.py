"""Reading text however it was saved, and writing a file whole or not at all."""

from __future__ import annotations

import codecs
import contextlib
import os
import shutil
import unicodedata
from collections.abc import Iterable, Iterator
from pathlib import Path

from kinlib.errors import KinlibError

PathLike = str | os.PathLike[str]

# UTF-32 comes first, because its mark begins with UTF-16's.
_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32-le",
    codecs.BOM_UTF32_BE: "utf-32-be",
    codecs.BOM_UTF16_LE: "utf-16-le",
    codecs.BOM_UTF16_BE: "utf-16-be",
    codecs.BOM_UTF8: "utf-8",
}


def as_path(path: object) -> Path:
    if not isinstance(path, str | os.PathLike) or "\0" in str(path):
        raise KinlibError(f"Expected the name of a file, not {path!r:.60}.")
    return Path(os.path.expanduser(path))


def read_text(path: PathLike, most_bytes: int) -> str:
    """A file's text, with plain newlines, and with accents joined to their letters."""
    for text, _ in decodings(read_bytes(path, most_bytes)):
        text = text.lstrip("\ufeff").rstrip("\x1a").replace("\r\n", "\n").replace("\r", "\n")
        return unicodedata.normalize("NFC", text)
    raise KinlibError(f"{path} is not a text file that can be read. Save it as plain UTF-8 text.")


def read_bytes(path: PathLike, most_bytes: int) -> bytes:
    try:
        with as_path(path).open("rb") as file:
            raw = file.read(most_bytes + 1)
    except OSError as error:
        raise KinlibError(f"Cannot read {path}: {error.strerror}. Check the name.") from None
    if len(raw) > most_bytes:
        raise KinlibError(f"{path} is too large: the limit is {most_bytes / 1e6:g} MB.")
    return raw


def decodings(raw: bytes, older: Iterable[str] = ("cp1252",)) -> Iterator[tuple[str, str]]:
    """Each text that the bytes could be, with its encoding. Unicode comes before `older` ones."""
    for encoding in _encodings(raw, older):
        with contextlib.suppress(UnicodeDecodeError):
            if "\0" not in (text := raw.decode(encoding)):
                yield text, encoding


def _encodings(raw: bytes, older: Iterable[str]) -> list[str]:
    """The encodings to try. Accented Windows-1252 is almost never valid as UTF-8."""
    for mark, encoding in _MARKS.items():
        if raw.startswith(mark):
            return [encoding]
    even, odd = raw[::2].count(0), raw[1::2].count(0)
    if even + odd > len(raw) / 4:  # UTF-16 without a mark: every other byte of ASCII is zero
        return ["utf-16-be" if even > odd else "utf-16-le"]
    return ["utf-8", *older]


def write_whole(path: PathLike, content: bytes) -> None:
    """Write beside the file and then rename, so that a failure leaves the old one as it was."""
    named = as_path(path)
    target = Path(os.path.realpath(named))
    partial = target.parent / f".kinlib-{os.urandom(6).hex()}.partial"
    try:
        if named.exists() and not named.is_file():  # a pipe or a terminal cannot be replaced
            named.write_bytes(content)
            return
        if target.exists() and not os.access(target, os.W_OK):
            raise PermissionError(0, "it is read-only")
        with partial.open("xb") as file:
            file.write(content)
            file.flush()
            os.fsync(file.fileno())
        if target.exists():
            shutil.copymode(target, partial)
        os.replace(partial, target)
    except OSError as error:
        reason = error.strerror or error
        raise KinlibError(f"Cannot write {path}: {reason}. Nothing was changed.") from None
    finally:
        if os.path.lexists(partial):
            partial.unlink()


def require_writable(path: Path, sparing: Iterable[Path] = ()) -> None:
    """Refuse, before any long work, a file that cannot be written or must not be."""
    target = Path(os.path.realpath(path))
    if any(target == Path(os.path.realpath(other)) for other in sparing):
        raise KinlibError(f"Writing {path} would overwrite another file in use. Choose a new name.")
    if target.is_dir():
        raise KinlibError(f"Cannot write {path}: it is a folder. Name a file.")
    if target.exists() and not os.access(target, os.W_OK):
        raise KinlibError(f"Cannot write {path}: it is read-only.")
    is_device = path.exists() and not path.is_file()
    if not is_device and not (target.parent.is_dir() and os.access(target.parent, os.W_OK)):
        raise KinlibError(f"Cannot write {path}: its folder is missing or read-only.")
