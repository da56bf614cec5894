"""The widget of a live figure, and the script that it shares with pages that have no kernel."""

from __future__ import annotations

from pathlib import Path
from typing import Any

import anywidget
import traitlets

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
    pens: traitlets.List[Any] = traitlets.List()
    _flattened: tuple[Any, dict[str, Any]] = (None, {})

    @property
    def frame(self) -> dict[str, Any]:
        """What the browser shows, as SVG elements."""
        if self._flattened[0] is not self.shot:
            self._flattened = self.shot, frame(self.pens, self.shot["caption"])
        return self._flattened[1]
