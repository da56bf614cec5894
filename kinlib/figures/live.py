"""A live figure: a function from control values to marks, wired to sliders, buttons and drags."""

from __future__ import annotations

import base64
import time
from collections import deque
from collections.abc import Callable, Iterable, Mapping, Sequence
from typing import Any

import ipywidgets as widgets

from kinlib.errors import require_known
from kinlib.figures.canvas import Canvas, frame
from kinlib.figures.cells import close_all, hold, running_cell
from kinlib.figures.controls import Choice, Slider
from kinlib.figures.marks import Pen
from kinlib.figures.panels import Panel
from kinlib.figures.still import StillFigure, render
from kinlib.figures.style import WIDTH

Values = Mapping[str, Any]
Action = Values | Callable[[Values], Values]
WIDGET_VIEW = "application/vnd.jupyter.widget-view+json"
ECHO_SECONDS = 0.5


class LiveFigure:
    """A figure that follows its controls. Leave it as the last line of a cell to show it.

    Each function below is given the controls' current values, as a dict. A figure with controls
    named "azimuth" and "elevation" turns when its background is dragged.

    Parameters
    ----------
    alt : str
        A description, for a reader who cannot see it.
    height : int
        In pixels. The width is 840.
    controls : dict of str to Slider or Choice
        By the names that their values are to have.
    panels : sequence of Panel, or function
        From `stage` and `chart`. A function for them is called once for each setting of the
        Choices.
    draw : function
        draw(values, *pens) draws with one `Pen` for each panel, and returns the caption.
    buttons : dict, optional
        For each label, some new values, or a function that returns them.
    drag : function, optional
        drag(values, handle, place) returns new values.
    play : function, optional
        play(values, seconds) returns the values that much later.

    Attributes
    ----------
    values : dict
        The value of each control.
    caption : str
        The text under the drawing.
    widget : ipywidgets.Widget
        The whole figure, to put in a layout of your own.
    widgets : dict of str to ipywidgets.Widget
        The widget of each control.

    Examples
    --------
    >>> import kinlib as kl
    >>> def draw(values, pen):
    ...     pen.circle(0, values["r"], "#0072b2")
    ...     return f"The radius is {values['r']}."
    >>> figure = kl.figures.LiveFigure(
    ...     alt="A circle.",
    ...     height=200,
    ...     controls={"r": kl.figures.Slider("radius", 0, 1, 0.5)},
    ...     panels=[kl.figures.stage((0, 0, 840, 200), [-1j, 1j])],
    ...     draw=draw,
    ... )
    >>> figure.caption
    'The radius is 0.5.'
    """

    def __init__(
        self,
        *,
        alt: str,
        height: int,
        controls: Mapping[str, Slider | Choice],
        panels: Sequence[Panel] | Callable[[Values], Sequence[Panel]],
        draw: Callable[..., str],
        buttons: Mapping[str, Action] | None = None,
        drag: Callable[[Values, str, Any], Values] | None = None,
        play: Callable[[Values, float], Values] | None = None,
    ) -> None:
        self.alt, self.height = alt, height
        self.controls, self.buttons = dict(controls), dict(buttons or {})
        self.values: dict[str, Any] = {
            name: control.value for name, control in self.controls.items()
        }
        self._panels, self._draw, self._drag, self._play = panels, draw, drag, play
        self._layouts: dict[tuple[str, ...], tuple[Sequence[Panel], str]] = {}
        self._pushing = False  # true while we move the sliders ourselves
        self._pushed: deque[tuple[float, str, Any]] = deque(maxlen=64)  # when, which and where
        self._holders: dict[str, Pen] = {}  # the pen that last drew each handle

        self._open()

    def set(self, **values: Any) -> None:
        """Set controls by name.

        Parameters
        ----------
        **values : float or str
            In the units that the controls show. `figure.values` has their names.

        Examples
        --------
        >>> import kinlib as kl
        >>> figure = kl.figures.walking_leg()
        >>> figure.set(crank=400)
        >>> figure.values
        {'crank': 40.0}
        """
        self._update(values)

    def press(self, label: str) -> None:
        """Do what a button does.

        Parameters
        ----------
        label : str
            The button's label.

        Examples
        --------
        >>> import kinlib as kl
        >>> figure = kl.figures.five_bar_robot()
        >>> figure.press("Elbows too far apart")
        >>> figure.values
        {'theta2': 160.0, 'theta5': 20.0}
        """
        action = self.buttons[require_known(label, self.buttons, "button")]
        self.canvas.playing = False
        self._update(action(self.values) if callable(action) else action)

    def still(self) -> StillFigure:
        """A still picture of the figure as it stands.

        Returns
        -------
        StillFigure
            With the caption below it.

        Examples
        --------
        >>> import kinlib as kl
        >>> kl.figures.wiper().still().png[1:4]
        b'PNG'
        """
        return StillFigure(self.pens, self.height, self.alt, self.caption)

    def close(self) -> None:
        """Free the figure's widgets, as running its cell again does. Showing it makes new ones.

        Examples
        --------
        >>> import kinlib as kl
        >>> kl.figures.wiper().close()
        """
        self.canvas.playing = False
        close_all(self.widget)

    def _repr_mimebundle_(self, **_: Any) -> tuple[dict[str, Any], dict[str, Any]]:
        self._show_in(running_cell())
        return bundle(self.still(), self.widget)

    def _show_in(self, cell: str | None) -> None:
        if self.widget.comm is None:
            self._open()
        hold(self, cell)

    def _open(self) -> None:
        turnable = "azimuth" in self.controls
        self.canvas = Canvas(size=[WIDTH, self.height], alt=self.alt, turnable=turnable)
        self.canvas.on_msg(self._receive)
        self.widgets = {name: control.widget() for name, control in self.controls.items()}
        for name, widget in self.widgets.items():
            widget.value = self.values[name]
            widget.observe(lambda change, name=name: self._moved(name, change["new"]), "value")
        rows = [list(self.widgets.values()), self._make_buttons()]
        self.widget = widgets.VBox(
            [self.canvas, *(widgets.HBox(row, layout={"flex_flow": "row wrap"}) for row in rows)],
            layout={"max_width": f"{WIDTH + 2}px"},
        )
        hold(self, running_cell())
        self._redraw()

    def _make_buttons(self) -> list[widgets.Widget]:
        row = []
        if self._play:
            toggle = widgets.ToggleButton(description="Play", icon="play", layout={"width": "84px"})
            widgets.link((toggle, "value"), (self.canvas, "playing"))
            widgets.dlink((toggle, "value"), (toggle, "icon"), lambda on: "pause" if on else "play")
            widgets.dlink(
                (toggle, "value"), (toggle, "description"), lambda on: "Pause" if on else "Play"
            )
            row.append(toggle)
        for label in self.buttons:
            row.append(widgets.Button(description=label, layout={"width": "auto"}))
            row[-1].on_click(lambda button: self.press(button.description))
        return row

    def _moved(self, name: str, value: Any) -> None:
        if self._pushing:
            return
        # When we move a slider, the browser rounds it to a step and reports that back, a little
        # later. Taking that for the reader's doing would knock us off an exact singular pose.
        lately = time.monotonic() - ECHO_SECONDS
        ours = [self.values[name], *(v for t, n, v in self._pushed if n == name and t > lately)]
        control = self.controls[name]
        if isinstance(control, Choice):
            self._update({name: value, **control.resets})
        elif not any(control.rounds(v, to=value) for v in ours):
            self.values[name] = control.accept(value)
            self._redraw()
        elif not control.rounds(self.values[name], to=value):
            self._push([name])  # we have moved on since, and the late echo has put the slider back

    def _update(self, changes: Values) -> None:
        self.values |= {
            name: self.controls[require_known(name, self.controls, "control")].accept(value)
            for name, value in changes.items()
        }
        self._redraw()
        self._push(changes)

    def _push(self, names: Iterable[str]) -> None:
        self._pushing = True
        try:
            for name in names:
                self._pushed.append((time.monotonic(), name, self.values[name]))
                self.widgets[name].value = self.values[name]
        finally:
            self._pushing = False

    def _receive(self, _: Canvas, message: dict[str, Any], __: Any) -> None:
        try:
            if "drag" in message and self._drag:
                name, pixel = message["drag"], complex(message["x"], message["y"])
                pen = self._holders[name]
                place = pen.lifts.get(name, complex)(pen.panel.to_data(pixel))
                self._update(self._drag(self.values, name, place))
            elif "turn" in message:
                (dx, dy), now = message["turn"], self.values
                self.set(azimuth=now["azimuth"] - dx / 2, elevation=now["elevation"] + dy / 2)
            elif "seconds" in message and self._play and self.canvas.playing:
                self._update(self._play(self.values, message["seconds"]))
        finally:
            self.canvas.send("done")

    def _redraw(self) -> None:
        chosen = [self.values[n] for n, c in self.controls.items() if isinstance(c, Choice)]
        key = tuple(chosen) if callable(self._panels) else ()
        if key not in self._layouts:
            panels = self._panels(self.values) if callable(self._panels) else self._panels
            picture = base64.b64encode(render(panels, self.height)).decode()
            self._layouts[key] = panels, f"data:image/png;base64,{picture}"
        panels, background = self._layouts[key]
        self.pens = [Pen(panel) for panel in panels]
        self.caption = self._draw(self.values, *self.pens)
        self._holders |= {name: pen for pen in self.pens for name in pen.handles}
        with self.canvas.hold_sync():
            self.canvas.background = background
            self.canvas.frame = frame(self.pens, self.caption)


def bundle(still: StillFigure, widget: widgets.Widget) -> tuple[dict[str, Any], dict[str, Any]]:
    """What a notebook is sent: the widget, and a picture for wherever it cannot run."""
    data, metadata = still._repr_mimebundle_()
    data[WIDGET_VIEW] = {"version_major": 2, "version_minor": 0, "model_id": widget.model_id}
    # On Colab, anywidget's own metadata names the manager that can show it. Elsewhere it has none.
    _, hints = widget.children[0]._repr_mimebundle_()
    return data, metadata | hints


def turning(name: str, degrees_per_second: float = 60) -> Callable[[Values, float], Values]:
    """A `play` function that turns one cyclic slider steadily."""
    return lambda values, seconds: {name: values[name] + degrees_per_second * seconds}
