"""Running a notebook for the site, so as to record its live figures."""

from __future__ import annotations

import copy
import subprocess
from pathlib import Path
from typing import Any

import nbformat
from nbclient import NotebookClient
from nbclient.exceptions import CellTimeoutError, DeadKernelError

RECORDING = "application/vnd.kinlib.recording+json"

# In that kernel, a live figure is displayed as its recording.
SETUP = f"""
import kinlib.figures
get_ipython().display_formatter.mimebundle_formatter.for_type(
    kinlib.figures.LiveFigure, lambda figure: {{{RECORDING!r}: figure._recording()}}
)
del kinlib
"""


def recordings(notebook: Any, folder: Path) -> tuple[list[tuple[Any, dict[str, Any]]], str]:
    """Each stored output that is a live figure, with its recording; and what failed, if anything.

    The notebook is run in its folder as far as its last picture, and is not changed.
    """
    cells = [cell for cell in notebook.cells if cell.cell_type == "code"]
    while cells and not _figures(cells[-1]):
        cells.pop()
    if not cells:
        return [], ""
    run = nbformat.v4.new_notebook()
    run.cells = [nbformat.v4.new_code_cell(SETUP), *copy.deepcopy(cells)]
    for cell in run.cells:
        cell.outputs = []
    client = NotebookClient(
        run,
        kernel_name="python3",
        timeout=600,
        allow_errors=True,  # an exercise that has not been done need not stop the figures below it
        store_widget_state=False,
        resources={"metadata": {"path": str(folder)}},
    )
    found, trouble = [], ""
    try:
        client.execute(stderr=subprocess.DEVNULL)
    except (CellTimeoutError, DeadKernelError):
        trouble = "it hung or killed its kernel"
    for cell, fresh in zip(cells, run.cells[1:], strict=True):
        stored, made = _figures(cell), _figures(fresh)
        if len(stored) == len(made):
            pairs = zip(stored, made, strict=True)
            found += [(old, new.data[RECORDING]) for old, new in pairs if RECORDING in new.data]
        elif stored:
            errors = [f"{o.ename}: {o.evalue}" for o in fresh.outputs if o.output_type == "error"]
            trouble = trouble or next(iter(errors), "its stored pictures are out of date")
    return found, trouble


def _figures(cell: Any) -> list[Any]:
    """A cell's outputs that are kinlib's figures, live or still."""
    return [
        output
        for output in cell.get("outputs", [])
        if "alt" in output.get("metadata", {}).get("image/png", {})
        or RECORDING in output.get("data", {})
    ]
