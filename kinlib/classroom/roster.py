"""A class list, as people type it or as a university's system exports it."""

import csv
import re
from pathlib import Path

from kinlib.errors import KinlibError
from kinlib.storage import read_text

WHOLE = ("name", "names", "student", "students", "full name", "student name")
FIRST = ("first name", "first", "given name", "forename")
LAST = ("last name", "last", "family name", "surname")


def read_roster(path: Path) -> list[str]:
    """The names in a file: one on each line, or the columns of a table that are headed as names."""
    lines = [line for line in read_text(path, 1_000_000).split("\n") if line.strip(" \t,;")]
    for top, line in enumerate(lines[:4]):  # there may be a title above the headings
        if line.strip(' "').casefold() in WHOLE:
            lines = lines[top + 1 :]
            break
        for delimiter in ",;\t":
            headings, *rows = csv.reader(lines[top:], delimiter=delimiter, skipinitialspace=True)
            if columns := _name_columns([heading.strip().casefold() for heading in headings]):
                names = (" ".join(row[k].strip() for k in columns if k < len(row)) for row in rows)
                return [name for name in names if name != "Points Possible"]  # a row of Canvas's
    if any(re.search(r"[;\t]|,.*,|,.*@|,\s*\d|\d,", line.strip()) for line in lines):
        raise KinlibError(
            f"{path} looks like a table. Give the column of names the heading 'name'."
        )
    return [line.strip().strip('"') for line in lines]


def _name_columns(headings: list[str]) -> list[int]:
    whole, first, last = (
        [k for k, heading in enumerate(headings) if heading in words][:1]
        for words in (WHOLE, FIRST, LAST)
    )
    return (first or whole) + last if last and (first or whole) else whole
