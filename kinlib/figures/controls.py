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
    """A control for a number.

    Parameters
    ----------
    label : str
        Its name for the reader, with its unit.
    low, high : float
        Its range.
    value : float
        Where it starts.
    step : float
        The least that the reader can move it. Buttons and drags may set it between steps.
    cyclic : bool
        Whether it comes round again past either end, as a crank does.

    See Also
    --------
    Choice : A control for one of a few options.

    Examples
    --------
    >>> import kinlib as kl
    >>> slider = kl.figures.Slider("crank (°)", 0, 360, 60, step=1, cyclic=True)
    >>> slider.accept(400)
    40.0
    """

    label: str
    low: float
    high: float
    value: float
    step: float = 0.01
    cyclic: bool = False

    def accept(self, value: Any) -> float:
        """A value brought into range.

        Parameters
        ----------
        value : float
            Any real number.

        Returns
        -------
        float
            Wrapped round if the slider is cyclic, and otherwise stopped at its end.

        Examples
        --------
        >>> import kinlib as kl
        >>> kl.figures.Slider("length", 1, 3, 2).accept(5)
        3
        """
        number = float(real_array(value, f"The value of {self.label!r}"))
        if self.cyclic and not self.low <= number <= self.high:
            return self.low + (number - self.low) % (self.high - self.low)
        return min(max(number, self.low), self.high)

    def rounds(self, value: float, to: float) -> bool:
        """Whether the browser would round one value of this slider to another.

        Parameters
        ----------
        value, to : float
            The value that it is given, and the one that it reports.

        Returns
        -------
        bool
            True if `to` is the nearest step.

        Examples
        --------
        >>> import kinlib as kl
        >>> slider = kl.figures.Slider("crank (°)", 0, 360, 60, step=1, cyclic=True)
        >>> slider.rounds(60.3, to=60)
        True
        """
        on_a_step = abs(to / self.step - round(to / self.step)) < 1e-6
        return on_a_step and abs(to - value) <= 0.500001 * self.step

    def widget(self) -> widgets.FloatSlider:
        """A new ipywidget for it.

        Returns
        -------
        ipywidgets.FloatSlider
            At the starting value.

        Examples
        --------
        >>> import kinlib as kl
        >>> slider = kl.figures.Slider("crank (°)", 0, 360, 60, step=1, cyclic=True)
        >>> slider.widget().value
        60.0
        """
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
    """A control for one of a few options. A figure's panels may depend on it.

    Parameters
    ----------
    label : str
        Its name for the reader.
    options : sequence of str
        It starts at the first.
    resets : dict of str to float, optional
        Values that other controls go back to when the reader chooses afresh.

    See Also
    --------
    Slider : A control for a number.

    Examples
    --------
    >>> import kinlib as kl
    >>> choice = kl.figures.Choice("assembly", ["open", "crossed"])
    >>> choice.value
    'open'
    """

    label: str
    options: Sequence[str]
    resets: Mapping[str, float] = field(default_factory=dict)

    @property
    def value(self) -> str:
        return self.options[0]

    def accept(self, value: Any) -> str:
        """Check an option.

        Parameters
        ----------
        value : str
            One of the options.

        Returns
        -------
        str
            The same. Anything else is refused.

        Examples
        --------
        >>> import kinlib as kl
        >>> choice = kl.figures.Choice("assembly", ["open", "crossed"])
        >>> choice.accept("crossed")
        'crossed'
        """
        return require_known(value, self.options, "option", f"for {self.label!r}")

    def widget(self) -> widgets.Dropdown:
        """A new ipywidget for it.

        Returns
        -------
        ipywidgets.Dropdown
            At the first option.

        Examples
        --------
        >>> import kinlib as kl
        >>> choice = kl.figures.Choice("assembly", ["open", "crossed"])
        >>> choice.widget().value
        'open'
        """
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
