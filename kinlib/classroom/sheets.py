"""A table as a spreadsheet or a university's system saved it, to be written back the same way."""

import csv
import io
import re
from dataclasses import dataclass
from pathlib import Path

from kinlib.errors import KinlibError
from kinlib.storage import decodings, read_bytes

MOST_BYTES = 10_000_000


@dataclass(frozen=True)
class Sheet:
    """A file's text, and how it was encoded. A byte-order mark is still in the text."""

    text: str
    encoding: str

    def rows(self, delimiter: str) -> list[list[str]]:
        text = io.StringIO(self.text.lstrip("\ufeff").rstrip("\x1a"), newline="")
        spaced = f'{delimiter} "' in self.text
        return list(csv.reader(text, delimiter=delimiter, skipinitialspace=spaced))

    def written(self, rows: list[list[str]], delimiter: str) -> bytes:
        """Other rows, with this file's encoding, line ends and quotation marks."""
        bare = self.text.lstrip("\ufeff")
        ending = re.search(r"\r\n?|\n|$", bare)[0] or "\n"  # type: ignore[index]
        quoted = re.match(f'"[^"]*"{delimiter}"', bare)
        lines = []
        for row in rows:  # one at a time, since csv quotes only the line ends that it writes
            line = io.StringIO()
            quoting = csv.QUOTE_ALL if quoted else csv.QUOTE_MINIMAL
            csv.writer(line, delimiter=delimiter, quoting=quoting).writerow(row)  # type: ignore
            lines.append(line.getvalue().removesuffix("\r\n") + ending)
        return ("\ufeff" * (bare != self.text) + "".join(lines)).encode(self.encoding, "replace")


def readings(path: Path) -> list[Sheet]:
    """The ways to read a file: one if it is Unicode, and otherwise as from Windows or a Mac."""
    raw = read_bytes(path, MOST_BYTES)
    if raw.startswith((b"PK\x03\x04", b"\xd0\xcf\x11\xe0")):
        raise KinlibError(f"{path} is a workbook or an archive. Save the list as CSV UTF-8.")
    found = [Sheet(*each) for each in decodings(raw, ["cp1252", "mac-roman"])]
    if not found:
        raise KinlibError(f"{path} is not a text file that can be read. Save it as CSV UTF-8.")
    return found[:1] if found[0].encoding.startswith("utf") else found


def oddities(name: str) -> int:
    """How often a name looks wrongly decoded: as FŸnf for Fünf, or Mu–oz for Muñoz."""
    shape = "".join(map(_shape, name))
    return len(re.findall(r"(?=[aä]Ä|[AÄ]Äa|äA|\?|[äÄ]{4}|\bä|[aä]-[aä]|[aä]’(?![aäAÄ]))", shape))


def _shape(letter: str) -> str:
    if letter.isalpha() and letter not in "ªºµˆˇƒπΩﬁﬂ":
        return ("Aa" if letter.isascii() else "Ää")[letter.islower()]
    return " " if letter.isascii() or letter == "\xa0" else {"’": "’", "–": "-"}.get(letter, "?")
