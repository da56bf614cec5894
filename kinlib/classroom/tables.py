"""CSV files in which text stays text when a spreadsheet opens them."""

import csv
import io
from collections.abc import Iterable
from itertools import count
from pathlib import Path
from typing import Any

from kinlib.errors import printable
from kinlib.storage import write_whole


def write_csv(
    path: Path, rows: Iterable[Iterable[Any]], *, keep_old: bool = False, for_excel: bool = False
) -> None:
    """Write numbers as they are, and NaN as an empty cell. `keep_old` saves what it replaces.

    Excel garbles accents unless a byte-order mark comes first, which other programs may not expect.
    """
    file = io.StringIO()
    writer = csv.writer(file, quoting=csv.QUOTE_NONNUMERIC, lineterminator="\n")
    writer.writerows(map(_cell, row) for row in rows)
    text = file.getvalue()
    content = text.encode("utf-8-sig" if for_excel and not text.isascii() else "utf-8")
    (write_keeping_old if keep_old else write_whole)(path, content)


def write_keeping_old(path: Path, content: bytes) -> None:
    if path.is_file() and (old := path.read_bytes()) not in (content, b""):
        spares = (path.with_name(f"{path.stem}-earlier-{k}{path.suffix}") for k in count(1))
        write_whole(spare := next(spare for spare in spares if not spare.exists()), old)
        print(printable(f"The earlier {path.name} is kept as {spare.name}."))
    write_whole(path, content)


def _cell(value: Any) -> Any:
    if isinstance(value, str):
        text = printable(value.replace("\n", " "))
        return "'" * text.lstrip().startswith(("=", "+", "-", "@")) + text  # not a formula
    return value if value == value else ""
