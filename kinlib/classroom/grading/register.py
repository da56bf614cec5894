"""Whose marks are whose, and who has none."""

from collections import Counter
from collections.abc import Sequence
from typing import Any

from kinlib.classroom.grading.marking import Marks
from kinlib.classroom.grading.submissions import Submission, identify, issued_to
from kinlib.classroom.roster import Student
from kinlib.errors import listing
from kinlib.exercises.sets import same_name


class Register:
    """Matches each marked notebook to a student, and adds to its notes what that shows."""

    def __init__(
        self, submissions: list[Submission], marks: dict[str, Marks], students: list[Student]
    ) -> None:
        self.marks, self.students = dict(sorted(marks.items())), students
        self.owners = {s.label: identify(s, marks[s.label].student, students) for s in submissions}
        sent = Counter(self.owners.values())
        holders: dict[str, set[object]] = {}  # the name on a copy -> those who handed it in
        for each in submissions:
            name = same_name(marks[each.label].student or "")
            holders.setdefault(name, set()).add(each.sender or each.label)

        for each in submissions:
            notes, issued = marks[each.label].notes, marks[each.label].student
            owner = self.owners[each.label]
            if students and not owner:
                notes.append("It matches no one student on the roster, and is not in the gradebook")
            if issued and owner and owner not in issued_to(issued, students):
                notes.append(f"The copy was issued to {issued!r}, and not to its sender")
            elif issued and len(holders[same_name(issued)]) > 1:
                notes.append(f"Another file also has the copy issued to {issued!r}")
            if owner and sent[owner] > 1:
                notes.append(f"One of this student's {sent[owner]} notebooks: the best counts")

    def table(self, numbers: Sequence[str]) -> list[list[Any]]:
        who = ["student", "id"] if self.students else []
        rows: list[list[Any]] = [["submission", *who, *numbers, "total", "note"]]
        for label, marks in self.marks.items():
            owner = self.owners[label] or Student("")
            named = [owner.name, owner.id][: len(who)]
            rows.append([label, *named, *marks.scores, marks.total, "; ".join(marks.notes)])
        return rows

    def totals(self) -> dict[Student, float]:
        totals: dict[Student, float] = {}
        for label, owner in self.owners.items():
            if owner:
                totals[owner] = max(totals.get(owner, 0), self.marks[label].total)
        return totals

    def report(self) -> list[str]:
        found = set(self.owners.values())
        lists = {
            "Students with no notebook": [s.issued for s in self.students if s not in found],
            "Unmatched notebooks": [x for x, s in self.owners.items() if self.students and not s],
        }
        return [f"{what}: {len(each)} ({listing(each)})." for what, each in lists.items() if each]
