"""A submitted notebook as statements, so that one fault does not take its cell with it."""

import ast
import json
import re
import threading
import warnings
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from IPython.core.inputtransformer2 import TransformerManager

from kinlib.classroom.grading.shell import WithoutShell
from kinlib.errors import KinlibError
from kinlib.storage import read_text

MOST_BYTES = 100_000_000
SKIPPED = "has an installer or a shell command, which was skipped"

_PARSING = threading.Lock()  # neither ast.parse nor catch_warnings is safe in two threads at once
_UNREADABLE = (SyntaxError, ValueError, RecursionError, MemoryError)
_STATEMENT_START = re.compile(r"^(?=[^\s)\]}#])(?!(?:else|elif|except|finally)\b)", re.MULTILINE)


@dataclass(frozen=True)
class Statement:
    cell: int  # counted from 1, among the code cells
    node: ast.stmt
    code: str

    @property
    def is_definition(self) -> bool:
        return isinstance(self.node, ast.FunctionDef | ast.ClassDef | ast.Import | ast.ImportFrom)

    @property
    def is_stub(self) -> bool:
        """Whether it is an exercise as it was handed out, returning only `...`."""
        returns = {ast.unparse(n) for n in ast.walk(self.node) if isinstance(n, ast.Return)}
        return isinstance(self.node, ast.FunctionDef) and returns == {"return ..."}

    @property
    def only_shows(self) -> bool:
        """Whether it is a figure or a self-check, which marking has no use for."""
        return isinstance(self.node, ast.Expr) and self.code.startswith(
            ("check(", "figures.", "kl.explore(")
        )


def read_statements(path: Path) -> tuple[list[Statement], list[str]]:
    """The statements to run, and a remark on each that is not Python or is for a shell.

    Stubs come first, so that an untouched copy of a cell cannot undo the student's answer.
    """
    statements, remarks = [], []
    for number, source in enumerate(_code_cells(path), 1):
        is_sound = not isinstance(_parse(source, WithoutShell()), str)
        for piece in [source] if is_sound else _STATEMENT_START.split(source):
            if isinstance(found := _parse(piece, shell := WithoutShell()), str):
                start = piece.strip().partition("\n")[0]
                remarks.append(f"Code cell {number} has a syntax error: {found}, under {start:.80}")
            else:
                statements += [Statement(number, node, code) for node, code in found]
                remarks += [f"Code cell {number} {SKIPPED}: {line:.80}" for line in shell.skipped]
    kept = [statement for statement in statements if not statement.only_shows]
    return sorted(kept, key=lambda statement: not statement.is_stub), remarks


def literal(statements: list[Statement], name: str) -> Any:
    """The first plain value that is assigned to a name, read without running anything."""
    for statement in statements:
        if isinstance(statement.node, ast.Assign) and statement.code.startswith(f"{name} = "):
            try:
                return ast.literal_eval(statement.node.value)
            except (*_UNREADABLE, TypeError):
                continue
    return None


def _code_cells(path: Path) -> list[str]:
    """Read by hand, because nbformat refuses a whole notebook for one damaged cell."""
    try:
        cells = json.loads(read_text(path, MOST_BYTES))["cells"]
        code = [c for c in cells if isinstance(c, dict) and c.get("cell_type") == "code"]
    except KinlibError as error:
        raise KinlibError(str(error).replace(str(path), "the file")) from None
    except (ValueError, TypeError, KeyError, RecursionError):
        raise KinlibError("the file is corrupt, or is not a notebook") from None
    sources = [cell.get("source") for cell in code]
    return ["".join(map(str, s)) if isinstance(s, list) else str(s or "") for s in sources]


def _parse(source: str, shell: WithoutShell) -> list[tuple[ast.stmt, str]] | str:
    """Each statement with its code, or else what is wrong."""
    try:
        with _PARSING, warnings.catch_warnings(action="ignore"):
            tree = ast.parse(TransformerManager().transform_cell(source))  # magics become calls
            tree = shell.visit(tree)
        return [(node, code) for node in tree.body if (code := ast.unparse(node)) != "[]"]
    except SyntaxError as error:
        return f"{error.msg} in {(error.text or '').strip()!r:.80}"
    except _UNREADABLE:
        return "it cannot be read"
