"""The package's files that the course links to, and the copies that a student's folder gets.

The copies have no `__init__.py`. Python takes such a folder for a package only if it finds no real
one anywhere on its path, so they never stand in for the installed kinlib.
"""

import hashlib
import json
import re
from pathlib import Path

from kinlib.storage import write_whole

PACKAGE = Path(__file__).resolve().parent.parent
RECORD = ".copies.json"  # a digest of each copy as it was written, to tell stale from edited
NAME = r"(?:\w+/)*(?!__)\w+\.py"
LINK = re.compile(rf"\]\((?:\.\./)+kinlib/({NAME})[)#]".encode())
NOTICE = """# For reading

These are copies of the files of kinlib that the lessons link to. Python runs the installed
package, so editing them changes nothing. To experiment with a function, paste it into a notebook.

After an upgrade, `kinlib lab` renews each copy that you have not edited.
"""


def linked(*courses: Path) -> list[str]:
    """The installed files that these courses link to, as `methods/position.py`, in course order."""
    pages = [
        page
        for course in courses
        for pattern in ("lessons/*.ipynb", "course/**/*.ipynb", "course/*.md")
        for page in sorted(course.glob(pattern))
        if page.is_file()
    ]
    names = (name.decode() for page in pages for name in LINK.findall(page.read_bytes()))
    return [name for name in dict.fromkeys(names) if (PACKAGE / name).is_file()]


def renew(folder: Path, names: list[str]) -> list[str]:
    """Make the copies in `folder` match the installed files. Returns those kept because edited."""
    if (folder / "__init__.py").exists():  # a checkout: this is the source itself
        return []
    before, after, edited = _read_record(folder), {}, []
    wanted = {
        name: (PACKAGE / name).read_bytes() if (PACKAGE / name).is_file() else None
        for name in [*names, *before]
    }
    for name, content in wanted.items():
        copy = folder / name
        found = copy.read_bytes() if copy.exists() else None
        if found is not None and found != content and _digest(found) != before.get(name):
            edited.append(name)
        elif content is None:  # the package no longer has it
            copy.unlink(missing_ok=True)
        else:
            if found != content:
                copy.parent.mkdir(parents=True, exist_ok=True)
                write_whole(copy, content)
            after[name] = _digest(content)
    if after != before:
        write_whole(folder / RECORD, json.dumps(after, indent=0).encode())
    if after and not (folder / "README.md").exists():
        write_whole(folder / "README.md", NOTICE.encode())
    return edited


def _digest(content: bytes) -> str:
    return hashlib.sha256(content).hexdigest()


def _read_record(folder: Path) -> dict[str, str]:
    try:
        record = json.loads((folder / RECORD).read_bytes())
        return {name: digest for name, digest in record.items() if re.fullmatch(NAME, name)}
    except (OSError, ValueError, AttributeError):
        return {}
