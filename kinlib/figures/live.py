"""A live figure: a function from control values to marks, wired to sliders, buttons and drags.

Python draws every picture. The browser reports what the reader does, and asks for reels of pictures
ahead of time, so that it need not wait for the kernel. `browser/kernel.js` lists the messages.
"""

from __future__ import annotations

import itertools
import threading
import time
from collections import deque
from collections.abc import Callable, Iterable, Mapping, Sequence
from typing import Any

from ipywidgets import VBox, Widget

from kinlib.figures.canvas import Canvas
from kinlib.figures.cells import close_all, hold, running_cell
from kinlib.figures.controls import Choice, Slider
from kinlib.figures.marks import Pen
from kinlib.figures.model import Action as Action, Model, Values as Values
from kinlib.figures.panels import Panel
from kinlib.figures.recording import page, record
from kinlib.figures.reels import Play, Reel, played_slider, sweep
from kinlib.figures.shots import pack, shot
from kinlib.figures.space import VIEW
from kinlib.figures.still import PICTURE_KINDS, StillFigure, picture_kind
from kinlib.figures.style import WIDTH
from kinlib.storage import PathLike, write_whole

WIDGET_VIEW = "application/vnd.jupyter.widget-view+json"
ECHO_SECONDS = 0.5
SLOWEST_SWEEP = 0.08  # seconds to a shot; any slower, and it would only keep the reader waiting


class LiveFigure:
    """A figure that follows its controls. Leave it as the last line of a cell to show it.

    Each function below is given the controls' current values, as a dict. A figure with controls
    named "azimuth" and "elevation" turns when its background is dragged.

    `draw` and `play` are also called ahead of the reader. What they remember between calls is put
    back afterwards, but they should have no other effect, such as printing.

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
        One for each control, which moves with it: to link to, or to observe.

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
        self._model = Model(alt, height, self.controls, panels, draw, self.buttons, drag, play)
        self._lock = threading.RLock()  # JupyterLab's messages may arrive while a cell is running
        self._serial = itertools.count()
        self._holders: dict[str, Pen] = {}  # the pen that last drew each handle
        self._pushing = False  # true while we move the ipywidgets ourselves
        self._pushed: deque[tuple[float, str, Any]] = deque(maxlen=64)  # when, which and where
        self._draw()
        self._open()

    @property
    def widgets(self) -> dict[str, Any]:
        """An ipywidget for each control, which moves with it: to link to, or to observe."""
        for name in [name for name in self.controls if name not in self._widgets]:
            widget = self._widgets[name] = self.controls[name].widget()
            widget.value = self.values[name]
            widget.observe(lambda change, name=name: self._moved(name, change["new"]), "value")
        return self._widgets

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
        with self._lock:
            changes = self._model.pressed(self.values, label)
            self.canvas.playing = False
            self._update(changes)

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

    def save(self, path: PathLike) -> None:
        """Write it as one web page that moves with no kernel and no network, or as a picture.

        The page starts from the figure as it stands. Play, the main slider and the buttons work,
        and a spatial view turns. The other controls are greyed.

        Parameters
        ----------
        path : str or Path
            Its name ends in .html; or in .png, .svg or .pdf, for a still picture.

        Examples
        --------
        >>> import kinlib as kl
        >>> kl.figures.rounded_roots().save("roots.html")
        """
        if picture_kind(path, ("html", *PICTURE_KINDS)) == "html":
            write_whole(path, page(self._recording()).encode())
        else:
            self.still().save(path)

    def close(self) -> None:
        """Free the figure's widgets, as running its cell again does. Showing it makes new ones.

        Examples
        --------
        >>> import kinlib as kl
        >>> kl.figures.wiper().close()
        """
        self.canvas.playing = False
        for widget in (self.widget, *self._widgets.values()):
            close_all(widget)

    def _repr_mimebundle_(self, **_: Any) -> tuple[dict[str, Any], dict[str, Any]]:
        self._show_in(running_cell())
        return bundle(self.still(), self.widget)

    def _show_in(self, cell: str | None) -> None:
        if self.widget.comm is None:
            self._open()
        hold(self, cell)

    def _recording(self) -> dict[str, Any]:
        with self._lock:
            return record(self._model, self._picture)

    def _open(self) -> None:
        self._widgets: dict[str, Any] = {}
        self._reels: dict[str, tuple[str, Reel]] = {}  # for "play" and "sweep", with their names
        self.canvas = Canvas(
            plan=self._model.plan(),
            size=[WIDTH, self.height],
            alt=self.alt,
            turnable=self._model.turnable,
            **self._traits(None),
        )
        self.canvas.on_msg(self._receive)
        self.widget = VBox([self.canvas], layout={"width": "100%"})
        hold(self, running_cell())

    def _moved(self, name: str, value: Any) -> None:
        if self._pushing:
            return
        # If this ipywidget is on show, the browser rounds it to a step when we move it, and reports
        # that back. Taking that for the reader's doing would knock us off an exact singular pose.
        lately = time.monotonic() - ECHO_SECONDS
        ours = [self.values[name], *(v for t, n, v in self._pushed if n == name and t > lately)]
        control = self.controls[name]
        if isinstance(control, Choice):
            self._update({name: value, **control.resets})
        elif not any(control.rounds(v, to=value) for v in ours):
            self._update({name: value})
        elif not control.rounds(self.values[name], to=value):
            self._push([name])  # we have moved on since, and the late echo has put the slider back

    def _push(self, names: Iterable[str]) -> None:
        self._pushing = True
        try:
            for name in filter(self._widgets.__contains__, names):
                self._pushed.append((time.monotonic(), name, self.values[name]))
                self._widgets[name].value = self.values[name]
        finally:
            self._pushing = False

    def _update(self, changes: Values, answers: str | None = None) -> None:
        """Change some values, draw, and send the picture, perhaps in answer to a message."""
        with self._lock:
            if answers is None:
                self._reels.clear()  # the browser drops its own when it sees this picture
            self.values |= self._model.changed(self.values, changes)
            self._draw()
            with self.canvas.hold_sync():
                for name, value in self._traits(answers).items():
                    setattr(self.canvas, name, value)
        self._push(changes)

    def _draw(self) -> None:
        self._picture = self._model.picture(self.values)
        self.pens, self.caption = self._picture.pens, self._picture.caption
        self._holders |= {name: pen for pen in self.pens for name in pen.handles}

    def _traits(self, answers: str | None) -> dict[str, Any]:
        return {
            "pens": self.pens,
            "background": self._model.backgrounds[self._picture.background],
            "shot": shot(self._picture) | {"answers": answers, "serial": next(self._serial)},
        }

    def _receive(self, _: Canvas, message: dict[str, Any], __: Any) -> None:
        name, start = message.get("id", ""), time.perf_counter()
        try:
            with self._lock:
                self._catch_up(message)
                if "reel" in message:
                    reply = self._run_reel(message) | {"spent": time.perf_counter() - start}
                    self.canvas.send({"id": name} | reply)
                else:
                    self._update(self._asked(message), answers=name)
        except Exception as error:
            self.canvas.send({"id": name, "error": f"{type(error).__name__}: {error}"})
            raise

    def _catch_up(self, message: dict[str, Any]) -> None:
        """Go to the shot of Play that the browser is showing, but keep the view as it is."""
        name, reel = self._reels.get("play", ("", None))
        if isinstance(reel, Play) and "at" in message and message["at"][0] == name:
            values = reel.arrive(message["at"][1])
            kept = VIEW if message.get("turns") else ()
            self._update({k: v for k, v in values.items() if k not in kept}, answers="")

    def _asked(self, message: dict[str, Any]) -> Values:
        """The changes that the reader has asked for."""
        model, changes = self._model, dict(message.get("set", {}))
        for name in list(changes):
            changes |= getattr(self.controls.get(name), "resets", {})
        if "press" in message:
            self.canvas.playing = False
            changes |= model.pressed(self.values, message["press"])
        if "drag" in message and model.drag:
            pen = self._holders[name := message["drag"]]
            place = pen.panel.to_data(complex(message["x"], message["y"]))
            changes |= model.drag(self.values, name, pen.lifts.get(name, complex)(place))
        if "seconds" in message and model.play and self.canvas.playing:
            changes |= model.play(model.changed(self.values, changes), message["seconds"])
        return changes

    def _run_reel(self, message: dict[str, Any]) -> dict[str, Any]:
        """The next piece of a reel. The first message about one starts it."""
        model, kind, reply = self._model, message["kind"], {}
        if message["first"] and kind == "play":
            self._reels[kind] = message["reel"], Play(model, dict(self.values))
        elif message["first"] and (
            slider := message["slider"] or played_slider(model, self.values)
        ):
            self._reels[kind] = message["reel"], sweep(model, dict(self.values), slider)
            reply["slider"] = slider
        name, reel = self._reels.get(kind, ("", None))
        if reel is None or name != message["reel"]:
            return {"ended": True}
        shots = reel.take(message["seconds"], most=15 if kind == "play" else 60)
        others = {one["background"] for one in shots} - {self._picture.background}
        return reply | {
            "shots": pack(shots),
            "backgrounds": {str(k): model.backgrounds[k] for k in others},
            "ended": reel.ended or (kind == "sweep" and reel.cost > SLOWEST_SWEEP),
        }


def bundle(still: StillFigure, widget: Widget) -> tuple[dict[str, Any], dict[str, Any]]:
    """What a notebook is sent: the widget, and a picture for wherever it cannot run."""
    data, metadata = still._repr_mimebundle_()
    data[WIDGET_VIEW] = {"version_major": 2, "version_minor": 0, "model_id": widget.model_id}
    # On Colab, anywidget's own metadata names the manager that can show it. Elsewhere it has none.
    _, hints = widget.children[0]._repr_mimebundle_()
    return data, metadata | hints


def turning(name: str, degrees_per_second: float = 60) -> Callable[[Values, float], Values]:
    """A `play` function that turns one cyclic slider steadily."""
    return lambda values, seconds: {name: values[name] + degrees_per_second * seconds}
