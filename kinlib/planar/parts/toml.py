"""TOML as people type it, and the line on which a key stands. tomllib does the parsing."""

from __future__ import annotations

import re
import tomllib
import unicodedata
from collections.abc import Mapping, Sequence
from functools import lru_cache
from typing import Any

from kinlib.errors import KinlibError

Keys = Sequence[str]

DECIMAL_COMMA = "If a comma there is a decimal comma, write a point: 1.5, not 1,5."

_HINTS = {  # for a line that is not TOML: the first whose pattern it has
    r"\d,\d": DECIMAL_COMMA,
    r"(?<!\w)\.\d|\d\.(?!\w)": "Put a digit on each side of a decimal point: 0.5 or 20.0.",
    r'[\d"][ \t;]+[-\d"]': "Put a comma between the entries.",
    r"\{[^}]*$": "Keep all of a { ... } on one line.",
    "=": 'Write a name in quotes, as "A", and a place as plain numbers, as [1.5, 0].',
    "": "Each line should be key = value or a [heading], with every bracket and quote closed.",
}

_TOKEN = re.compile(
    r"""(?P<comment>\#.*)
    | (?P<string>"{3}[\s\S]*?(?:"{3}|\Z) | '{3}[\s\S]*?(?:'{3}|\Z)
        | "(?:\\.|[^"\\\n])*"? | '[^'\n]*'?)
    | [“„](?P<curly>[^“”„"\n]*)[”“] | ‘(?P<single>[^‘’"\n]*)’
    | (?P<truth>=[ \t]*(?i:true|false)\b)
    | (?P<word>[\w-]+)
    | (?P<other>[^\x00-\x7f] | [][{}=,\n])""",
    re.VERBOSE,
)


def parse(text: str) -> dict[str, Any]:
    """The data in some TOML. A slip that can mean only one thing is forgiven.

    >>> from kinlib.planar.parts.toml import parse
    >>> parse("épaule = [−1, 2]\\nclosed = True\\nat = “A”")
    {'épaule': [-1, 2], 'closed': True, 'at': 'A'}
    """
    standard = _TOKEN.sub(_standard, text)
    if _deepest_key(standard) > 20:  # tomllib's time grows as the square of a key's length
        raise KinlibError("A dotted key in it is far too long.")
    try:
        return tomllib.loads(standard)
    except RecursionError:
        raise KinlibError("Its brackets are nested too deeply.") from None
    except ValueError as error:
        found = re.fullmatch(
            r"(?s)(.*) \(at (?:line (\d+), column \d+|end of document)\)", str(error)
        )
        if not found:
            raise KinlibError(f"It is not valid TOML: {error!s:.80}.") from None
        complaint, lines = found[1], text.split("\n")
        number = int(found[2] or text.rstrip().count("\n") + 1)
        bare = _TOKEN.sub(_punctuation_and_numbers, standard).split("\n")
        for k in range(min(number, len(bare)) - 1, 0, -1):  # perhaps an earlier line is at fault
            if "=" in bare[k - 1]:
                since = "".join(bare[k - 1 : number - 1])
                if since.count("[") > since.count("]") and re.match(
                    r"[^{]*=|\[\D", bare[number - 1]
                ):
                    number, complaint = k, "A bracket is not closed"
                break
        hint = _hint(complaint, bare[min(number, len(bare)) - 1])
        line = lines[number - 1].strip()
        raise KinlibError(f"line {number}: {complaint:.120} in {line!r:.80}. {hint}") from None


def _punctuation_and_numbers(token: re.Match[str]) -> str:
    blank = {"comment": "", "string": '""' + "\n" * token[0].count("\n")}
    return blank.get(str(token.lastgroup), token[0])


def _standard(token: re.Match[str]) -> str:
    """One token as TOML wants it. Strings, comments and line breaks stay as they are."""
    text, kind = token[0], token.lastgroup
    if kind == "truth":
        return text.lower()
    if kind in ("curly", "single"):
        return f'"{token[kind]}"'
    if kind == "word" and not text.isascii():
        return f'"{text}"'
    if kind == "other":
        return (
            "-"
            if text == "−"
            else " "
            if unicodedata.category(text) == "Zs" or text in "\u200b\ufeff"
            else text
        )
    return text


def _deepest_key(text: str) -> int:
    """The most dots between two marks of punctuation, outside strings and comments."""
    bare = _TOKEN.sub(lambda token: "\n" if token.lastgroup in ("other", "truth") else "", text)
    return max(part.count(".") for part in bare.split("\n"))


def _hint(complaint: str, line: str) -> str:
    if re.search("overwrite|twice|Duplicate", complaint):
        return "That name is given twice: remove one, or rename it."
    if "not closed" in complaint:
        return "Add the ] that is missing."
    return next(hint for pattern, hint in _HINTS.items() if re.search(pattern, line))


def require_numbers(value: Any, count: int, what: str) -> None:
    """Refuse anything but so many plain numbers. [1,5, 2] is valid TOML, but has three."""
    entries = value if isinstance(value, list) else [value]
    if len(entries) != count or any(type(entry) not in (int, float) for entry in entries):
        wanted = ("one number", "two numbers, [x, y]", "three numbers, [x, y, z]")[count - 1]
        hint = "Numbers are written plainly, with no quotes, units or arithmetic."
        if len(entries) > count or any(isinstance(e, str) and "," in e for e in entries):
            hint = DECIMAL_COMMA
        raise KinlibError(f"{what} must be {wanted}, not {value!r:.60}. {hint}")


def line_of(text: str, keys: Keys) -> int | None:
    """The line where these keys lead, or where the last of them that can be found stands.

    >>> from kinlib.planar.parts.toml import line_of
    >>> line_of('[links]\\nrod = ["A"]\\n[points]\\nA = [0, 0]', ["points", "A"])
    4
    """
    for depth in range(len(keys), 0, -1):
        for path, line in _paths(text):
            same_table = path[0].casefold() == keys[0].casefold()
            if same_table and path[1:depth] == list(keys[1:depth]):
                return line
    return None


def table_lines(text: str) -> list[int]:
    """The line on which each { ... } of some valid TOML opens."""
    lines, line = [], 1
    for token in _TOKEN.finditer(text):
        lines += [line] * (token[0] == "{")
        line += token[0].count("\n")
    return lines


@lru_cache(maxsize=1)
def _paths(text: str) -> list[tuple[list[str], int]]:
    """Every key of some valid TOML, as the keys that lead to it, with its line."""
    found: list[tuple[list[str], int]] = []
    table: list[str] = []
    path: list[str] = []
    brackets: list[tuple[str, list[str]]] = []  # each one still open, and the path to it
    line, in_key, in_heading = 1, True, False
    for token in _TOKEN.finditer(text):
        mark = token[0]
        if token.lastgroup in ("word", "string", "curly", "single") and in_key:
            path = [*path, mark.strip("\"'“”„‘’")]
            found.append((path, line))
        elif mark[0] == "=":
            in_key = False
        elif mark == "[" and in_key:
            path, in_heading = [], True
        elif mark in ("[", "{"):
            brackets.append((mark, path))
            in_key = mark == "{"
        elif mark in ("]", "}") and brackets:
            path, in_key = brackets.pop()[1], False
        elif mark == "," and brackets:
            path, in_key = brackets[-1][1], brackets[-1][0] == "{"
        elif mark == "\n" and not brackets:
            table = path if in_heading else table
            path, in_key, in_heading = table, True, False
        line += mark.count("\n")
    return found


def write(data: Mapping[str, Any]) -> str:
    """The data as TOML, with each short list on one line.

    >>> from kinlib.planar.parts.toml import write
    >>> print(write({"points": {"A": [0.0, 1.5]}}), end="")
    [points]
    A = [0.0, 1.5]
    """
    import tomli_w

    def one_line(found: re.Match[str]) -> str:
        entries = (line.strip(" ,") for line in found[1].split("\n")[:-1])
        return f"[{', '.join(entries)}]"

    flat_list = r"""\[\n((?: +(?:"(?:\\.|[^"\\\n])*"|[-+.\w]+),\n)+) *\]"""
    text = re.sub(flat_list, one_line, tomli_w.dumps(data))
    if not unicodedata.is_normalized("NFC", text):  # reading would join accents to their letters
        text = "".join(c if c.isascii() else f"\\U{ord(c):08x}" for c in text)
    return text
