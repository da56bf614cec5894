"""Freeing figures. ipywidgets keeps every widget until it is closed, even when its output is gone.

So a notebook's cell holds the figures that it makes or shows. When the cell is run again, or has
been deleted, it lets go of them, and those that no other cell holds are closed.
"""

from __future__ import annotations

from collections import defaultdict
from typing import Any, Protocol

import ipywidgets as widgets
from IPython.core.getipython import get_ipython


class Closable(Protocol):
    def close(self) -> None: ...


_held: defaultdict[str | None, set[Closable]] = defaultdict(set)


def running_cell() -> str | None:
    """The identifier of the cell that is being run, if the notebook has sent one."""
    return _request().get("cellId")


def hold(figure: Closable, cell: str | None) -> None:
    """Keep a figure open until this cell is run again."""
    if cell is not None and (shell := get_ipython()):
        _held[cell].add(figure)
        shell.events.register("pre_run_cell", _let_go)  # IPython ignores a repeat


def close_all(widget: widgets.Widget) -> None:
    """Close a widget and its children, with their layouts and styles, which are widgets too."""
    for child in getattr(widget, "children", ()):
        close_all(child)
    for part in (widget, getattr(widget, "layout", None), getattr(widget, "style", None)):
        if part is not None:
            part.close()


def _request() -> dict[str, Any]:
    return getattr(get_ipython(), "parent_header", {}).get("metadata", {})


def _let_go(info: Any) -> None:
    # A magic such as %%capture runs its body as a cell within the cell, and gives it no identifier.
    cells = [getattr(info, "cell_id", None), *_request().get("deletedCells", ())]
    loose = set().union(*(_held.pop(cell, ()) for cell in cells))
    for figure in loose.difference(*_held.values()):
        figure.close()
