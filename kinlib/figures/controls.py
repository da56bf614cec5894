"""The controls of a live figure, as plain data that can build its own ipywidget."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

import ipywidgets as widgets
import numpy as np

from kinlib.arrays import real_array
from kinlib.errors import require_known


@dataclass(frozen=True)
class Slider:
    """A number from `low` to `high`. A cyclic one comes round again past either end."""

    label: str
    low: float
    high: float
    value: float
    step: float = 0.01
    cyclic: bool = False

    def accept(self, value: Any) -> float:
        """The value brought into range."""
        number = float(real_array(value, f"The value of {self.label!r}"))
        if self.cyclic and not self.low <= number <= self.high:
            return self.low + (number - self.low) % (self.high - self.low)
        return min(max(number, self.low), self.high)

    def rounds(self, value: float, to: float) -> bool:
        """Whether the browser would move this slider from `value` to the step at `to`."""
        on_a_step = abs(to / self.step - round(to / self.step)) < 1e-6
        return on_a_step and abs(to - value) <= 0.500001 * self.step

    def widget(self) -> widgets.FloatSlider:
        digits = max(0, int(np.ceil(-np.log10(self.step))))
        # Round the ends outwards, so that the steps fall on round numbers.
        return widgets.FloatSlider(
            value=self.value,
            min=np.floor(self.low / self.step + 1e-9) * self.step,
            max=np.ceil(self.high / self.step - 1e-9) * self.step,
            step=self.step,
            description=_plain(self.label),
            readout_format=f".{digits}f" if digits < 6 and self.step < 1e4 else ".3g",
            style={"description_width": "128px"},
            layout={"width": "408px", "max_width": "98%"},
        )


@dataclass(frozen=True)
class Choice:
    """One of a few options; the first to begin with. The panels may depend on it.

    `resets` are values that other controls go back to when the reader chooses afresh.
    """

    label: str
    options: Sequence[str]
    resets: Mapping[str, float] = field(default_factory=dict)

    @property
    def value(self) -> str:
        return self.options[0]

    def accept(self, value: Any) -> str:
        return require_known(value, self.options, "option", f"for {self.label!r}")

    def widget(self) -> widgets.Dropdown:
        return widgets.Dropdown(
            options=list(self.options),
            description=_plain(self.label),
            style={"description_width": "128px"},
            layout={"width": "334px", "max_width": "98%", "margin": "2px 76px 2px 2px"},
        )


def angle_slider(label: str, value: float, low: float = 0) -> Slider:
    """A full turn, in degrees."""
    return Slider(f"{label} (°)", low, low + 360, value, step=1, cyclic=True)


def _plain(label: str) -> str:
    """Keep MathJax from reading a user's name as mathematics, by using look-alike characters."""
    return label.replace("$", "＄").replace("\\", "＼")
