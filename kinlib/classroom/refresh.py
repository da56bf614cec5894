"""`kinlib refresh`: run notebooks and store their outputs, with nothing that varies by run."""

import base64
import copy
import io
from collections.abc import Sequence
from pathlib import Path
from typing import Any

import nbformat
import numpy as np
from nbclient import NotebookClient
from nbclient.exceptions import CellExecutionError, CellTimeoutError, DeadKernelError
from PIL import Image

from kinlib.classroom.handout import KERNEL
from kinlib.errors import KinlibError
from kinlib.figures.live import WIDGET_VIEW
from kinlib.storage import write_whole

METADATA = {
    "kernelspec": KERNEL,
    "language_info": {"name": "python", "pygments_lexer": "ipython3"},
}


def refresh_all(notebooks: Sequence[Path], *, check: bool = False) -> int:
    """Refresh each notebook and report on it. With `check`, the status is 1 if any is stale."""
    found = (path for part in ("lessons", "course") for path in Path(part).rglob("*.ipynb"))
    notebooks = notebooks or sorted(p for p in found if ".ipynb_checkpoints" not in p.parts)
    if not notebooks:
        raise KinlibError(
            "No notebooks in ./lessons or ./course. Run this from the course's folder."
        )
    stale = 0
    for path in notebooks:
        changed = refresh(path, write=not check)
        print(f"{path}: {('out of date' if check else 'updated') if changed else 'unchanged'}")
        stale += changed
    return int(check and stale > 0)


def refresh(path: Path, *, write: bool = True) -> bool:
    """Run one notebook, and say whether its stored form changes. A failure leaves it as it was."""
    old = read_notebook(path)
    new = copy.deepcopy(old)
    client = NotebookClient(
        new,
        kernel_name="python3",
        timeout=300,
        record_timing=False,
        store_widget_state=False,
        coalesce_streams=True,
        resources={"metadata": {"path": str(path.parent)}},
    )
    try:
        client.execute()
    except CellExecutionError as error:
        raise KinlibError(f"{path} stopped at {error.ename}: {error.evalue}") from None
    except (CellTimeoutError, DeadKernelError):
        raise KinlibError(f"{path} hung or killed its kernel. Run it in JupyterLab.") from None

    new.metadata = copy.deepcopy(old.metadata)
    new.metadata.update(METADATA)
    new.metadata.pop("widgets", None)
    for cell, old_cell in zip(new.cells, old.cells, strict=True):
        cell.metadata.pop("execution", None)
        old_outputs = old_cell.get("outputs", [])
        for k, output in enumerate(cell.get("outputs", [])):
            # Without its kernel a widget shows an error, so only the still picture is stored.
            output.get("data", {}).pop(WIDGET_VIEW, None)
            if k < len(old_outputs) and _same_picture(output, old_outputs[k]):
                output.data["image/png"] = old_outputs[k].data["image/png"]
    if write and new != old:
        write_whole(path, (nbformat.writes(new) + "\n").encode())
    return bool(new != old)


def read_notebook(path: Path) -> Any:
    try:
        return nbformat.read(path, as_version=4)
    except (ValueError, AttributeError, nbformat.ValidationError) as error:
        raise KinlibError(f"{path} is not a notebook: {error!s:.80}") from None


def _same_picture(*outputs: Any) -> bool:
    """Whether two outputs show the same picture, but for the rounding of another machine."""
    if not all("image/png" in output.get("data", {}) for output in outputs):
        return False
    files = (io.BytesIO(base64.b64decode(output.data["image/png"])) for output in outputs)
    a, b = (np.asarray(Image.open(file).convert("RGB"), dtype=int) for file in files)
    return a.shape == b.shape and bool(np.abs(a - b).max() <= 8)
