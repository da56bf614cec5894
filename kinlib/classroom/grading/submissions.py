"""Who sent each notebook, and which files came with it, from the names in a download."""

import contextlib
import posixpath
import re
import unicodedata
from collections.abc import Sequence
from dataclasses import dataclass, field
from pathlib import Path

from kinlib.classroom.grading.archives import Download
from kinlib.classroom.roster import Student
from kinlib.errors import KinlibError
from kinlib.exercises.sets import same_name
from kinlib.storage import read_text

FOLDERS = r"(?:[^/]*/)*?"
SYSTEMS = {  # each system's way to name a file, by the roster's heading for the id in it
    "username": FOLDERS + r"(?P<name>[^/]+)_attempt_(?P<time>\d{4}(-\d\d){5})(_(?P<file>.+)|\.txt)",
    "identifier": FOLDERS + r"(?P<name>[^/]+)_(?P<id>\d+)_assignsubmission_[a-z]+[_/]+(?P<file>.+)",
    "id": FOLDERS + r"(?P<name>[^/]*?)_(?i:late_)?(?P<id>\d+)_\d{3,}_(?P<file>.+)",
}


@dataclass(frozen=True)
class Sender:
    kind: str  # a key of SYSTEMS
    id: str
    name: str


@dataclass
class Submission:
    label: str  # its path in the download
    notebook: Path | None  # None for a zip that could not be opened
    files: dict[str, Path] = field(default_factory=dict)  # by their paths from the notebook
    sender: Sender | None = None
    notes: list[str] = field(default_factory=list)


def gather(
    download: Download, students: Sequence[Student] = ()
) -> tuple[list[Submission], list[str]]:
    """What is to be marked, and the files that came with no notebook."""
    all_notebooks = {label for label, file in download.files.items() if _is_notebook(label, file)}
    origins = {label: _origin(label, download.files) for label in download.files}
    canvas = {x: sender for x, (sender, _, _) in origins.items() if sender and sender.kind == "id"}
    senders = {s for x, s in canvas.items() if x in download.damaged or x in all_notebooks}
    if not _is_canvas(senders, students):
        origins |= {label: (None, "", label) for label in canvas}
    bundles: dict[Sender | None, dict[str, tuple[str, str]]] = {}  # label -> its time, its name
    for label, (sender, time, name) in origins.items():
        if name:  # Blackboard's receipts have none
            bundles.setdefault(sender, {})[label] = time, name
    loose = {x: download.files[x] for x in bundles.get(None, ()) if x not in all_notebooks}
    submissions, unused = [], []
    for sender, bundle in bundles.items():
        notebooks = [label for label in bundle if label in all_notebooks]
        others = sorted(bundle.keys() - notebooks, key=lambda label: bundle[label])
        if not (sender and notebooks):
            submissions += [
                Submission(label, None, {}, sender, [f"Not marked: {download.damaged[label]}"])
                for label in others
                if label in download.damaged
            ]
        latest = max((bundle[label][0] for label in notebooks), default="")
        earlier = {bundle[label][0] for label in notebooks} - {latest}
        for label in notebooks:
            if bundle[label][0] == latest:
                named = {bundle[other][1]: download.files[other] for other in others}
                files = _beside(label, loose, None) | _beside(bundle[label][1], named, sender)
                notes = [f"The latest of {len(earlier) + 1} attempts"] if earlier else []
                submissions.append(Submission(label, download.files[label], files, sender, notes))
        unused += [] if sender and notebooks else others
    marked = [submission.label for submission in submissions]
    return submissions, [x for x in unused if not any(f"{m}/".startswith(f"{x}/") for m in marked)]


def identify(submission: Submission, issued: str | None, students: list[Student]) -> Student | None:
    """The sender. If no system has named one, the student whose copy it is. Never a guess."""
    if (sender := submission.sender) is None:
        path = f" {' '.join(_words(submission.label, sort=False))} "
        found = issued_to(issued or "", students) or [
            s
            for s in students
            if any(len(x) > 3 and f" {' '.join(_words(x, False))} " in path for x in s.ids.values())
        ]
    elif sender.kind == "username":  # with no receipt, the assignment's title is still in front
        tails = {s: "_" + s.ids["username"].casefold() for s in students if "username" in s.ids}
        whole = "_" + sender.id.casefold()
        fit = [s for s, x in tails.items() if (whole == x if sender.name else whole.endswith(x))]
        found = sorted(fit, key=lambda s: len(tails[s]))[-1:] if tails else []
        found = found if tails else issued_to(sender.name, students)
    elif any(sender.kind in s.ids for s in students):
        found = [s for s in students if s.ids.get(sender.kind) == sender.id]
        named = _named(sender, students) if sender.kind == "id" else []
        found = [s for s in found if s in named] if named else found  # they must not disagree
    else:  # the roster lacks this system's ids, as Moodle's table of grades does
        found = _named(sender, students)
        found = [s for s in found if s in issued_to(issued or "", students)] if found[1:] else found
    return found[0] if len(found) == 1 else None


def issued_to(name: str, students: list[Student]) -> list[Student]:
    """Those whose copy could bear this name, whichever way round the roster has it."""
    if exact := [s for s in students if same_name(s.issued) == same_name(name)]:
        return exact  # Li Wei and Wei Li may both be in the class
    bare, _, number = name.removesuffix(")").rpartition(" (")
    found = [s for s in students if _words(s.name) == _words(name)]
    namesakes = [s for s in students if _words(s.name) == _words(bare)]
    # An unknown id is another system's, or else that of a namesake who has left the class.
    either = namesakes if namesakes[1:] else []
    return found or [s for s in namesakes if number in s.ids.values()] or either


def _is_canvas(senders: set[Sender], students: Sequence[Student]) -> bool:
    """A name such as hw_1_2026_ann.ipynb has Canvas's form, so the roster must bear one out."""
    ids = {s.ids["id"] for s in students if len(s.ids.get("id", "")) > 3}
    return any(not students or each.id in ids or _named(each, students) for each in senders)


def _named(sender: Sender, students: Sequence[Student]) -> list[Student]:
    letters = "".join(_words(sender.name, sort=False))
    return [s for s in students if letters in _spellings(s.name)]


def _origin(label: str, files: dict[str, Path]) -> tuple[Sender | None, str, str]:
    """The sender, the time of the attempt, and the name that the student gave the file."""
    for kind, pattern in SYSTEMS.items():
        if found := re.fullmatch(pattern, label):
            if kind != "username":
                return Sender(kind, found["id"], found["name"]), "", found["file"]
            sender = Sender(kind, found["name"], "")
            with contextlib.suppress(KeyError, KinlibError):
                receipt = read_text(files[label[: found.end("time")] + ".txt"], 1_000_000)
                if said := re.match(r"\w+: (.+) \((\S+)\)\n", receipt):
                    sender = Sender(kind, said[2], said[1])
            return sender, found["time"], found["file"] or ""
    return None, "", label


def _beside(notebook: str, files: dict[str, Path], sender: Sender | None) -> dict[str, Path]:
    """The files in the notebook's folder and below it, and any that its sender sent loose."""
    folder = posixpath.dirname(notebook) + "/" * ("/" in notebook)
    found = {name: file for name, file in files.items() if sender and "/" not in name}
    found |= {x.removeprefix(folder): file for x, file in files.items() if x.startswith(folder)}
    for name, file in list(found.items()):
        if sender and sender.kind == "id":  # Canvas numbers a name that it has seen before
            found.setdefault(re.sub(r"-\d+(\.\w+)$", r"\1", name), file)
        if sender and ".zip/" in name:
            found.setdefault(name.partition(".zip/")[2], file)
    return {name: file for name, file in found.items() if ".zip/" not in name}


def _is_notebook(label: str, file: Path) -> bool:
    """Some browsers save one as `.ipynb.json` or `.ipynb.txt`."""
    if not label.lower().endswith((".json", ".txt")):
        return label.lower().endswith(".ipynb")
    with file.open("rb") as opened:
        return bool(re.match(rb'\W*\{.*"cell_type"', opened.read(100_000), re.DOTALL))


def _words(name: str, sort: bool = True) -> list[str]:
    plain = re.sub("['’]", "", unicodedata.normalize("NFC", name).casefold())
    words = re.findall(r"[^\W_]+", plain)
    return sorted(words) if sort else words


def _spellings(name: str) -> set[str]:
    """A name's letters, beginning at each of its words: either name may come first."""
    words = _words(name, sort=False)
    return {"".join(words[k:] + words[:k]) for k in range(len(words))}
