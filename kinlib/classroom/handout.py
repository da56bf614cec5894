"""A problem set as a notebook: docstrings become statements, and solutions become stubs."""

import ast
import inspect
import textwrap
from collections.abc import Callable
from typing import Any

import nbformat
import numpy as np
from nbformat.v4 import new_code_cell, new_markdown_cell

from kinlib.exercises.sets import ProblemSet

IMPORTS = "import numpy as np  # noqa: F401\n\nimport kinlib as kl  # noqa: F401"
RULES = (
    "Keep each function's name, and leave the cell with `student` and `given` as it is. Before "
    "handing in, use **Kernel ▸ Restart Kernel and Run All Cells**, and save."
)
YOURS = "These dimensions are yours alone."
NAME_ONLY = "## Your copy\n\nThis cell says whose copy this is."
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
    yours = "## Your machine", inspect.getdoc(problem_set.draw) or YOURS
    cells.append(_text(*yours) if problem_set.is_personal else _text(NAME_ONLY))
    cells.append(new_code_cell("student = ..."))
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
    """Its parameters. A default is written as its value, since the file's names are not there."""
    arguments = _definition(function).args
    for node in ast.walk(arguments):
        if isinstance(node, ast.arg):
            node.annotation = None
    arguments.defaults = [_value(default) for default in function.__defaults__ or ()]
    named = function.__kwdefaults__ or {}
    arguments.kw_defaults = [
        _value(named[each.arg]) if each.arg in named else None for each in arguments.kwonlyargs
    ]
    return ast.unparse(arguments)


def _value(default: Any) -> ast.expr:
    text = repr(default.tolist() if isinstance(default, np.ndarray | np.generic) else default)
    try:
        ast.literal_eval(text)
    except (ValueError, SyntaxError):
        return ast.Constant(...)
    text = f"np.array({text})" if isinstance(default, np.ndarray) else text
    return ast.parse(text, mode="eval").body


def _definition(function: Callable[..., Any]) -> Any:
    return ast.parse(textwrap.dedent(inspect.getsource(function))).body[0]


def _solution(function: Callable[..., Any], is_personal: bool) -> str:
    """Its source, less the statement. A student's answer about their machine has no arguments."""
    node = _definition(function)
    lines = textwrap.dedent(inspect.getsource(function)).splitlines()
    body = lines[node.body[0].end_lineno :]
    if is_personal and len(node.args.defaults) < len(node.args.posonlyargs + node.args.args):
        node.args.defaults.insert(0, ast.Name("given"))
    return "\n".join([f"def {node.name}({ast.unparse(node.args)}):", *body])


def _helpers(problem_set: ProblemSet) -> str:
    """The imports, constants and other functions in the set's file that its solutions need."""
    solutions = list(problem_set.solutions.values())
    source = "".join(inspect.findsource(solutions[0])[0])
    own = {solution.__name__ for solution in solutions}
    nodes, wanted, needed = ast.parse(source).body, {*own, "*"}, []
    while more := [n for n in nodes if n not in needed and _defined(n) & wanted - {"np", "kl"}]:
        needed += more
        wanted |= {name for node in more for name in _needs(node)}
    kept = [node for node in nodes if node in needed and not _defined(node) & own]
    return "\n\n".join(map(ast.unparse, kept))


def _needs(node: ast.stmt) -> set[str]:
    """The names that it reads, less a function's own arguments."""
    if not isinstance(node, ast.FunctionDef):
        return _names(node, ast.Load)
    own = {x.arg for x in ast.walk(node.args) if isinstance(x, ast.arg)}
    return _names(node, ast.Load) - own | _names(node.args, ast.Load)


def _defined(node: ast.stmt) -> set[str]:
    if isinstance(node, ast.FunctionDef | ast.ClassDef):
        return {node.name}
    if isinstance(node, ast.Import | ast.ImportFrom):
        return {alias.asname or alias.name.partition(".")[0] for alias in node.names}
    loops = (x.target for x in ast.walk(node) if isinstance(x, ast.comprehension))
    return _names(node, ast.Store).difference(*(_names(target, ast.Store) for target in loops))


def _names(node: ast.AST, use: type) -> set[str]:
    return {x.id for x in ast.walk(node) if isinstance(x, ast.Name) and isinstance(x.ctx, use)}
