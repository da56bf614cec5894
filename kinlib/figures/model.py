"""A live figure with no widgets, and no values of its own: from any values to a picture."""

from __future__ import annotations

import base64
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any, NamedTuple

from kinlib.errors import require_known
from kinlib.figures.controls import Choice, Slider
from kinlib.figures.marks import Pen
from kinlib.figures.memory import Memory
from kinlib.figures.panels import Panel
from kinlib.figures.space import VIEW
from kinlib.figures.still import render
from kinlib.figures.style import WIDTH

Values = Mapping[str, Any]
Action = Values | Callable[[Values], Values]


class Picture(NamedTuple):
    values: dict[str, Any]
    pens: list[Pen]
    caption: str
    background: int  # its place in the model's list


@dataclass
class Model:
    """The arguments of a `LiveFigure`, which describes them."""

    alt: str
    height: int
    controls: dict[str, Slider | Choice]
    panels: Sequence[Panel] | Callable[[Values], Sequence[Panel]]
    draw: Callable[..., str]
    buttons: dict[str, Action]
    drag: Callable[[Values, str, Any], Values] | None
    play: Callable[[Values, float], Values] | None
    backgrounds: list[str] = field(default_factory=list)  # as data URLs
    _layouts: dict[tuple[str, ...], tuple[Sequence[Panel], int]] = field(default_factory=dict)

    @cached_property
    def memory(self) -> Memory:
        return Memory([self.draw, self.play, *self.buttons.values()])

    @property
    def turnable(self) -> bool:
        return all(name in self.controls for name in VIEW)

    @property
    def sliders(self) -> dict[str, Slider]:
        """Those that do not merely turn the view."""
        others = {n: c for n, c in self.controls.items() if not (self.turnable and n in VIEW)}
        return {name: c for name, c in others.items() if isinstance(c, Slider)}

    def changed(self, values: Values, changes: Values) -> dict[str, Any]:
        """The values after these changes, each brought into its control's range."""
        accepted = {
            name: self.controls[require_known(name, self.controls, "control")].accept(value)
            for name, value in changes.items()
        }
        return {**values, **accepted}

    def pressed(self, values: Values, label: str) -> Values:
        """The changes that a button makes."""
        action = self.buttons[require_known(label, self.buttons, "button")]
        return action(values) if callable(action) else action

    def picture(self, values: Values) -> Picture:
        chosen = [values[n] for n, c in self.controls.items() if isinstance(c, Choice)]
        key = tuple(chosen) if callable(self.panels) else ()
        if key not in self._layouts:
            panels = self.panels(values) if callable(self.panels) else self.panels
            png = base64.b64encode(render(panels, self.height)).decode()
            self._layouts[key] = panels, len(self.backgrounds)
            self.backgrounds.append(f"data:image/png;base64,{png}")
        panels, background = self._layouts[key]
        pens = [Pen(panel) for panel in panels]
        return Picture(dict(values), pens, self.draw(values, *pens) or "", background)

    def plan(self) -> dict[str, Any]:
        """What the browser needs in order to lay the figure out, as plain data."""
        controls = [{"name": name, **_described(c)} for name, c in self.controls.items()]
        return {
            "alt": self.alt,
            "size": [WIDTH, self.height],
            "controls": controls,
            "buttons": list(self.buttons),
            "plays": self.play is not None,
            "drags": self.drag is not None,
            "turnable": self.turnable,
        }


def _described(control: Slider | Choice) -> dict[str, Any]:
    if isinstance(control, Choice):
        return {"label": control.label, "options": list(control.options)}
    numbers = {key: float(getattr(control, key)) for key in ("low", "high", "step")}
    return {"label": control.label, **numbers, "cyclic": bool(control.cyclic)}
