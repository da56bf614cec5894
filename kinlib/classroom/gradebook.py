"""The roster with one column of totals filled in, for the university's system to take back."""

import re

from kinlib.classroom.roster import Roster, Student
from kinlib.errors import KinlibError, listing


class Gradebook:
    """The column is chosen when this is made, so that a doubt is raised before any marking."""

    def __init__(self, roster: Roster, titles: list[str], most: float, column: str | None) -> None:
        self.roster, self.most = roster, most
        self.rows = [list(row) for row in roster.rows]
        headings = self.rows[roster.top]
        self.is_worksheet = {"identifier", "grade"} <= set(roster.headings)  # Moodle's
        found = self._matching([column] if column else titles)
        if self.is_worksheet and not column:
            found = [roster.headings.index("grade")]
        if found[1:]:
            raise KinlibError(
                f"The totals could go in {listing(headings[k] for k in found)}. "
                "Name one with --column."
            )
        self.column = found[0] if found else max(map(len, self.rows[roster.top :]))
        if not found:
            self._add(column or titles[0])

    @property
    def heading(self) -> str:
        return self.rows[self.roster.top][self.column]

    @property
    def out_of(self) -> float | None:
        """The greatest mark that the system expects in that column, if the file says."""
        said = re.findall(r"Total Pts: (?:up to )?([\d.,]+)", self.heading)
        said += [cell for row in self._points_rows() for cell in row[self.column :][:1]]
        if self.is_worksheet and "maximumgrade" in (headings := self.roster.headings):
            rows = (self.rows[student.row] for student in self.roster.students)
            said += [cell for row in rows for cell in row[headings.index("maximumgrade") :][:1]]
        numbers = [text for text in said if re.fullmatch(r"\d+([.,]\d+)?", text)]
        return float(numbers[0].replace(",", ".")) if numbers else None

    def filled(self, totals: dict[Student, float]) -> bytes:
        for student, total in totals.items():
            self._put(self.rows[student.row], self._number(total))
        return self.roster.sheet.written(self.rows, self.roster.delimiter)

    def _matching(self, titles: list[str]) -> list[int]:
        """The columns whose headings hold the first of these titles that any holds."""
        headings = [heading.casefold() for heading in self.rows[self.roster.top]]
        for title in map(str.casefold, titles):
            words = re.compile(rf"(?<!\w){re.escape(title)}(?!\w|\.\d)")
            close = [k for k, heading in enumerate(headings) if words.search(heading)]
            # Canvas and Moodle also name totals and comments after an assignment or its group.
            derived = r"(current|final) (score|points|grade)|\((feedback|percentage|letter)\)"
            close = [k for k in close if not re.search(derived, headings[k])]
            if found := [k for k in close if headings[k].strip() == title] or close:
                return found
        return []

    def _add(self, title: str) -> None:
        for row in filter(None, self.rows[self.roster.top :]):
            self._put(row, "")
        self._put(self.rows[self.roster.top], "'" * title.startswith(tuple("=+-@")) + title)
        for row in self._points_rows():
            self._put(row, self._number(self.most))

    def _points_rows(self) -> list[list[str]]:
        return [row for row in self.rows if row and row[0].strip().casefold() == "points possible"]

    def _put(self, row: list[str], text: str) -> None:
        row += [""] * (self.column + 1 - len(row))
        row[self.column] = text

    def _number(self, value: float) -> str:
        """With a decimal comma, if the file's own numbers have one."""
        cells = (cell for row in self.roster.rows for cell in row)
        marks = (found[1] for cell in cells if (found := re.fullmatch(r"\d+([.,])\d\d?", cell)))
        return f"{value:g}".replace(".", next(marks, "," if self.roster.delimiter == ";" else "."))
