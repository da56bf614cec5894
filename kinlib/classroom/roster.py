"""A class list, as people type it or as Canvas, Moodle or Blackboard exports it."""

import csv
import re
import unicodedata
from collections import Counter
from dataclasses import dataclass, field, replace
from pathlib import Path

from kinlib.classroom.sheets import Sheet, oddities, readings
from kinlib.errors import KinlibError, listing
from kinlib.exercises.sets import same_name

# Headings, in lower case and with only their letters and digits.
WHOLE = ("name", "names", "student", "students", "fullname", "studentname")
FIRST = ("firstname", "first", "givenname", "forename")
LAST = ("lastname", "last", "familyname", "surname")
ROLES = ("role", "roles", "courserole")
IDS = (  # namesakes are told apart by the first of these that they have
    *("id", "identifier", "idnumber", "username", "studentid", "studentnumber", "studentno"),
    *("userid", "sisuserid", "sisloginid", "loginid", "login", "netid", "emailaddress", "email"),
)
KNOWN = WHOLE + FIRST + LAST + IDS
STAFF = re.compile(
    r"teach|instructor|assistant|\bta(\b|enrol)|grader|observer|designer|builder|manager|tutor"
    r"|admin|guest|lecturer|professor|staff|student ?view|test student"
)
TITLE = re.compile(  # a line above the headings, which is plainly not a person
    r"\b(class|course|roster|list|section|term|semester|students|kinematics|mechanisms?)\b"
    r"|\s.*\d{3}|\d{3}.*\s|:|^#",
    re.IGNORECASE,
)
SUMMARIES = ("total", "totals", "average", "mean")  # rows that a spreadsheet adds
RELEASED_LAST = ("last name", "last", "family name", "surname")  # as version 0.1.0 spelt them
DELIMITERS = ",;\t|"
MOST_TITLE_ROWS = 10


@dataclass(frozen=True)
class Student:
    name: str
    ids: dict[str, str] = field(default_factory=dict, hash=False)  # by their headings, as in IDS
    row: int = -1  # in the roster
    has_namesake: bool = False

    @property
    def id(self) -> str:
        return next(iter(self.ids.values()), "")

    @property
    def issued(self) -> str:
        """The name on their copy of a problem set, from which its dimensions are drawn."""
        return f"{self.name} ({self.id})" if self.has_namesake else self.name


@dataclass(frozen=True)
class Roster:
    sheet: Sheet
    delimiter: str
    rows: list[list[str]]
    top: int  # the row of headings
    students: list[Student]
    others: list[str]  # staff, and the systems' own test accounts
    doubt: str = ""  # for the instructor, if a line that was skipped could be a student

    @property
    def headings(self) -> list[str]:
        return [_plain(heading) for heading in self.rows[self.top]]


def read_roster(path: Path) -> list[str]:
    """The students' names, each with an id after it if another student has the same name."""
    return [student.issued for student in load_roster(path).students]


def load_roster(path: Path) -> Roster:
    """A name on each line, or a table with columns that are headed as names."""
    try:
        rosters = [_roster(sheet, path) for sheet in readings(path)]
    except csv.Error as error:
        raise KinlibError(f"{path} cannot be read as a table: {error}.") from None
    if rosters[0].sheet.encoding.startswith("utf"):
        return rosters[0]
    # Nothing in the file says whether Windows or a Mac wrote it, so the names must show it.
    sound = [r for r in rosters if not any(oddities(student.name) for student in r.students)]
    if sound and sound[0].students == sound[-1].students:
        return sound[0]
    if sound[1:] and "\n" not in sound[1].sheet.text.strip():  # only a Mac ends lines so
        return sound[1]
    names = zip(*([student.name for student in r.students] for r in rosters), strict=False)
    doubtful = next((each for each in names if not each[0].isascii()), ())
    raise KinlibError(
        f"The encoding of {path} is in doubt: one name reads as {' or '.join(map(repr, doubtful))}."
        " Save the file as CSV UTF-8."
    )


def require_distinct(names: list[str]) -> None:
    counts = Counter(map(same_name, names))
    for name in names:
        if counts[same_name(name)] > 1:
            raise KinlibError(
                f"{name!r} is listed twice. If they are two students, tell them apart by a "
                "column headed 'id', or by a number after the name."
            )


def _roster(sheet: Sheet, path: Path) -> Roster:
    delimiter, rows, top = _table(sheet, path)
    headings = [_plain(heading) for heading in rows[top]]
    body = {
        k: [*map(_tidy, row), *[""] * (len(headings) - len(row))]
        for k, row in enumerate(rows)
        if k > top and any(map(_tidy, row)) and row != rows[top]
    }
    for column in _columns(headings, WHOLE):  # "Student" may head a column of numbers
        if all(re.fullmatch(r"\w*\d\w*|", row[column]) for row in body.values()):
            is_alone = _columns(headings, WHOLE + FIRST + LAST) == [column]
            headings[column] = headings[column] if is_alone else "studentid"
    named, students, others = _name_columns(headings), [], []
    if named[1:] and rows[top][named[1]].strip().casefold() not in RELEASED_LAST:
        # Version 0.1.0 drew the dimensions from the whole names, if there was such a column.
        for whole in _columns(headings, WHOLE)[:1]:
            if all(row[named[1]] in row[whole] for row in body.values()):
                named = [whole]
    for k, row in body.items():
        cells = dict(zip(headings[::-1], row[: len(headings)][::-1], strict=True))
        name = _tidy(" ".join(row[column] for column in named))
        ids = {h: re.sub(r"^Participant |(?<=\d)\.0$", "", cells[h]) for h in IDS if cells.get(h)}
        is_canvas_heading = _is_canvas(cells) and (not name or rows[k][0].startswith("    "))
        if name.casefold() == "points possible" or (is_canvas_heading and not ids):
            continue
        if not name:
            raise KinlibError(f"Row {k + 1} of {path} has no name. Fill it in, or remove that row.")
        if len(name) > 200:
            raise KinlibError(f"Row {k + 1} of {path} has a very long name. Is a quote left open?")
        if _is_student(name, cells) and (ids or name.casefold() not in SUMMARIES):
            students.append(Student(name, ids, k))
        else:
            others.append(name)
    counts = Counter(same_name(student.name) for student in students)
    students = [
        replace(s, has_namesake=bool(s.id) and counts[same_name(s.name)] > 1) for s in students
    ]
    return Roster(sheet, delimiter, rows, top, students, others, _doubt(rows[: top + 1]))


def _doubt(skipped: list[list[str]]) -> str:
    """Nothing tells a student called Student from a heading, so say which was assumed."""
    *titles, heading = (_tidy(",".join(row)).strip(",") for row in skipped)
    unsure = [line for line in titles if line and not TITLE.search(line)] * (not skipped[-1][1:])
    unsure += [heading] * _could_be_a_name(skipped[-1])
    return bool(unsure) * (
        f"Taken for a heading or a title: {listing(unsure)}. If that is a student, "
        "add a first line that says 'name'."
    )


def _table(sheet: Sheet, path: Path) -> tuple[str, list[list[str]], int]:
    """The delimiter, the rows, and which of them has the headings. A bare list is given some."""
    found: list[tuple[tuple[int, int, int], str, list[list[str]], int]] = []
    for delimiter in DELIMITERS:
        rows = sheet.rows(delimiter)
        filled = [k for k, row in enumerate(rows) if any(map(_tidy, row))]
        for k in filled[:MOST_TITLE_ROWS]:
            headings = [_plain(heading) for heading in rows[k]]
            if _could_be_a_name(rows[k]) and (
                any(top < k for *_, top in found) or not _heads_a_list(rows, k)
            ):
                continue
            if _name_columns(headings):
                known = _columns(headings, KNOWN)
                rank = len(known), len(headings), -k
                found.append((rank, delimiter, rows, k))
    if found:
        _, delimiter, rows, top = max(found, key=lambda each: each[0])
        if len(rows[top]) > 1:
            return delimiter, rows, top
    else:
        top = -1
    lines = ["\x1f".join(row) for row in sheet.rows("\x1f")]  # a comma is part of the name
    rows = [[line.strip(" \t,;").strip('"')] for line in lines]
    if top < 0 and any(re.search(r"[;\t|]|,.*,|,.*@|,\s*\d|\d,", row[0]) for row in rows):
        raise KinlibError(
            f"{path} looks like a table. Give the column of names the heading 'name'."
        )
    return (",", rows, top) if top >= 0 else (",", [["name"], *rows], 0)


def _could_be_a_name(row: list[str]) -> bool:
    """Whether a row that reads as headings may be a person: Student, Login, or "Student, Ann"."""
    first, *rest = map(_plain, row)
    if not any(rest):
        return first in ("student", *IDS)
    return first == "student" and len(rest) == 1 and row[1][0] == " " and rest[0] not in KNOWN


def _heads_a_list(rows: list[list[str]], k: int) -> bool:
    """Whether such a row stands where a heading would, above what it says that it heads."""
    lines = [_tidy(" ".join(row)) for row in rows]
    above, below = lines[:k], lines[k + 1 :]
    if _plain(lines[k]) in IDS and any(" " in line for line in below):
        return False  # these are names, for an id has no space in it
    is_set_apart = above[-1:] == [""] and any(below[:1])
    return bool(not any(above) or is_set_apart or any(map(TITLE.search, above)))


def _name_columns(headings: list[str]) -> list[int]:
    whole, first, last = (_columns(headings, words)[:1] for words in (WHOLE, FIRST, LAST))
    if last and (first or whole):
        return (first or whole) + last
    only_ids = set(headings) <= {*IDS, *ROLES, ""}
    return whole or (_columns(headings, IDS)[:1] if only_ids else [])


def _columns(headings: list[str], words: tuple[str, ...]) -> list[int]:
    return [k for k, heading in enumerate(headings) if heading in words]


def _is_canvas(cells: dict[str, str]) -> bool:
    return "id" in cells and "section" in cells


def _is_student(name: str, cells: dict[str, str]) -> bool:
    role = " ".join(cells.get(heading, "") for heading in ROLES).casefold()
    is_staff = STAFF.search(role) and not re.search(r"(^|,)\s*student\s*($|,)", role)
    is_test = name == "Student, Test" and "id" in cells
    is_test |= name == "Test Student" and _is_canvas(cells)
    is_preview = any(x.casefold().endswith("_previewuser") for x in (name, *cells.values()))
    is_rule = not any(map(str.isalnum, name))  # such as a line of dashes
    return not (is_staff or is_preview or is_rule or (is_test and not cells.get("sisuserid")))


def _plain(heading: str) -> str:
    return re.sub(r"[^\w,;\t|]|_", "", heading.strip().casefold())


def _tidy(cell: str) -> str:
    return " ".join(unicodedata.normalize("NFC", cell).split())
