"""A function's source code, shown in a lesson."""

from __future__ import annotations

import ast
import inspect
import textwrap
from collections.abc import Callable
from typing import Any

from kinlib.errors import KinlibError


class Listing(str):
    """Python code, which a notebook shows in colour."""

    def __repr__(self) -> str:
        return str(self)

    def _repr_markdown_(self) -> str:
        return f"````python\n{self}\n````"


def source(*functions: Callable[..., Any]) -> Listing:
    """The code of some functions, as it is installed, with each docstring cut to its first line.

    Parameters
    ----------
    *functions : function
        Any that are written in Python, such as those of `kinlib.methods`.

    Returns
    -------
    str
        Leave it as the last line of a cell to show it.

    Examples
    --------
    >>> import kinlib as kl
    >>> kl.figures.source(kl.figures.source).splitlines()[0]
    'def source(*functions: Callable[..., Any]) -> Listing:'
    """
    return Listing("\n\n\n".join(map(_shortened, functions)))


def _shortened(function: Callable[..., Any]) -> str:
    try:
        code = textwrap.dedent(inspect.getsource(function))
        (definition,) = ast.parse(code).body
    except (TypeError, OSError, SyntaxError, ValueError):
        raise KinlibError(
            f"There is no source code to show for {function!r:.60}. Pass the function itself."
        ) from None
    lines = code.splitlines()
    if isinstance(definition, ast.FunctionDef) and ast.get_docstring(definition):
        docstring = definition.body[0]
        first, last = docstring.lineno, docstring.end_lineno or docstring.lineno
        if last > first:
            lines[first - 1 : last] = [lines[first - 1] + '"""']
    return "\n".join(lines)
