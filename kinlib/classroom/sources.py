"""The package's files that the course links to, and the copies that a student's folder gets.

The copies have no `__init__.py`. Python takes such a folder for a package only if it finds no real
one anywhere on its path, so they never stand in for the installed kinlib.
"""

import re
from pathlib import Path

from kinlib.classroom import copying

PACKAGE = Path(__file__).resolve().parent.parent
RECORD = ".copies.json"  # in the folder of copies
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
    recorded = copying.read_record(folder / RECORD)[1]
    before = {name: digest for name, digest in recorded.items() if re.fullmatch(NAME, name)}
    installed = (name for name in [*names, *before] if (PACKAGE / name).is_file())
    files = {name: (PACKAGE / name).read_bytes() for name in installed}
    edited = copying.renew(folder, files, before).edited
    for name in sorted(before.keys() - files):  # the package no longer has these
        if copying.has_digest(folder / name, before[name]):
            (folder / name).unlink()
        elif (folder / name).exists():
            edited.append(name)
    if files or before:
        copying.create(folder / "README.md", NOTICE.encode())
        copying.write_record(folder / RECORD, {name: copying.digest(files[name]) for name in files})
    return edited
