"""A problem set as a notebook: docstrings become statements, and solutions become stubs."""

import ast
import inspect
import re
from collections.abc import Callable
from typing import Any

import nbformat
from nbformat.v4 import new_code_cell, new_markdown_cell

from kinlib.exercises.sets import ProblemSet

IMPORTS = "import numpy as np  # noqa: F401\n\nimport kinlib as kl  # noqa: F401"
RULES = (
    "Keep each function's name, and leave the cell with `student` and `given` as it is. Before "
    "handing in, use **Kernel ▸ Restart Kernel and Run All Cells**, and save."
)
KERNEL = {"display_name": "Python 3", "language": "python", "name": "python3"}


def handout(problem_set: ProblemSet, *, solved: bool = False) -> Any:
    """The notebook, with an empty place for `student` and `given`."""
    is_ours = problem_set.path is None  # only then can a student's `check` know its problems
    home = next(iter(problem_set.solutions.values())).__globals__
    title, text = _split(home.get("__doc__") or f"Problem set {problem_set.letter}")
    imports = IMPORTS + "\nfrom kinlib.exercises import check" * is_ours
    cells = [_text(f"# {title}", text, RULES), new_code_cell(imports)]
    if solved and (helpers := _helpers(problem_set)):
        cells.append(new_code_cell(helpers))

    def problem(number: str, arguments: str, last_line: str) -> list[Any]:
        solution, weight = problem_set.solutions[number], problem_set.weights.get(number, 1)
        title, text = _split(solution.__doc__ or "")
        worth = f"*Marks: {weight:g}.*" if problem_set.weights else ""
        stub = f"def {solution.__name__}({arguments}):\n    return ..."
        code = _solution(solution, number in problem_set.questions) if solved else stub
        code = "\n\n\n".join(filter(None, [code, last_line]))
        return [_text(f"## {number} · {title}", worth, text), new_code_cell(code)]

    for number, exercise in problem_set.exercises.items():
        check = f'check("{number}", {exercise.name})' * is_ours
        cells += problem(number, _arguments(exercise.solution), check)
    yours = inspect.getdoc(problem_set.draw) or "These dimensions are yours alone."
    cells += [_text("## Your machine", yours), new_code_cell("student = ...")]
    for number, question in problem_set.questions.items():
        cells += problem(number, "", f"print({question.name}())")
    if problem_set.discussion:
        cells.append(_text("## To think about", inspect.cleandoc(problem_set.discussion)))
    for k, cell in enumerate(cells):
        cell.id = f"cell-{k}"  # nbformat's are random, and a copy must come out the same each time
    return nbformat.v4.new_notebook(cells=cells, metadata={"kernelspec": KERNEL})


def _text(*paragraphs: str) -> Any:
    return new_markdown_cell("\n\n".join(filter(None, paragraphs)))


def _split(docstring: str) -> tuple[str, str]:
    title, _, text = inspect.cleandoc(docstring).partition("\n\n")
    return " ".join(title.split()).removesuffix("."), text.strip()


def _arguments(function: Callable[..., Any]) -> str:
    """Its parameters, with their defaults if those are plain numbers."""
    parameters = (
        p.replace(annotation=p.empty, default=p.default if _is_plain(p.default) else p.empty)
        for p in inspect.signature(function).parameters.values()
    )
    return ", ".join(map(str, parameters))


def _is_plain(value: object) -> bool:
    return value is None or type(value) in (bool, int, float, complex, str)


def _solution(function: Callable[..., Any], is_personal: bool) -> str:
    """Its source, less the statement. A student's answer about their machine has no arguments."""
    lines = inspect.getsource(function).splitlines()
    statement = ast.parse("\n".join(lines)).body[0].body[0]  # type: ignore[attr-defined]
    del lines[statement.lineno - 1 : statement.end_lineno]
    source = "\n".join(lines)
    return re.sub(r"\(\s*(\w+)[^)]*\)", r"(\1=given)", source, count=1) if is_personal else source


def _helpers(problem_set: ProblemSet) -> str:
    """The imports, constants and other functions in the set's file that its solutions need."""
    solutions = list(problem_set.solutions.values())
    source = "".join(inspect.findsource(solutions[0])[0])
    own = {solution.__name__ for solution in solutions}
    nodes, wanted, needed = ast.parse(source).body, set(own), []
    while more := [n for n in nodes if n not in needed and _defined(n) & wanted - {"np", "kl"}]:
        needed += more
        wanted |= {name for node in more for name in _names(node, ast.Load)}
    kept = [node for node in nodes if node in needed and not _defined(node) & own]
    return "\n\n".join(map(ast.unparse, kept))


def _defined(node: ast.stmt) -> set[str]:
    if isinstance(node, ast.FunctionDef | ast.ClassDef):
        return {node.name}
    if isinstance(node, ast.Import | ast.ImportFrom):
        return {alias.asname or alias.name.partition(".")[0] for alias in node.names}
    loops = (x.target for x in ast.walk(node) if isinstance(x, ast.comprehension))
    return _names(node, ast.Store).difference(*(_names(target, ast.Store) for target in loops))


def _names(node: ast.AST, use: type) -> set[str]:
    return {x.id for x in ast.walk(node) if isinstance(x, ast.Name) and isinstance(x.ctx, use)}
