"""The widget of a live figure, and the script that it shares with pages that have no kernel."""

from __future__ import annotations

from collections.abc import Sequence
from pathlib import Path
from typing import Any

import anywidget
import traitlets

from kinlib.figures.marks import Pen
from kinlib.figures.shots import frame
from kinlib.figures.style import WIDTH

BROWSER = Path(__file__).parent / "browser"
STYLE = (BROWSER / "figure.css").read_text(encoding="utf-8")


def script(player: str) -> str:
    """The browser's half, as one text: the parts that draw, and then one kind of player."""
    parts = ("colours", "space", "drawing", "view", "player", player)
    return "\n".join((BROWSER / f"{part}.js").read_text(encoding="utf-8") for part in parts)


class Canvas(anywidget.AnyWidget):
    """A figure's drawing, caption and controls. `browser/kernel.js` is the other half."""

    _esm = script("kernel")
    _css = STYLE

    plan = traitlets.Dict().tag(sync=True)  # from Model.plan
    background = traitlets.Unicode().tag(sync=True)
    shot = traitlets.Dict().tag(sync=True)
    playing = traitlets.Bool(False).tag(sync=True)

    size = traitlets.List([WIDTH, 400])
    alt = traitlets.Unicode()
    turnable = traitlets.Bool(False)
    _frame: dict[str, Any] | None = None
    _drawn: tuple[Sequence[Pen], str] = ((), "")

    @property
    def frame(self) -> dict[str, Any]:
        """What the browser shows, as SVG elements."""
        self._frame = self._frame or frame(*self._drawn)
        return self._frame

    def show(self, shot: dict[str, Any], background: str, pens: Sequence[Pen]) -> None:
        self._frame, self._drawn = None, (pens, shot["caption"])
        with self.hold_sync():
            self.background, self.shot = background, shot
