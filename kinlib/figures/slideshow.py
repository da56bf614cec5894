"""Many live figures behind one menu, for a lecture. `slideshow.js` draws the menu."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from pathlib import Path
from typing import Any

import anywidget
import ipywidgets as widgets
import traitlets

from kinlib.errors import KinlibError
from kinlib.figures.live import LiveFigure, bundle
from kinlib.figures.style import WIDTH


class _Menu(anywidget.AnyWidget):
    _esm = Path(__file__).with_suffix(".js").read_text(encoding="utf-8")
    _css = Path(__file__).with_suffix(".css").read_text(encoding="utf-8")

    slides = traitlets.List([["", ""]]).tag(sync=True)  # the heading and the title of each
    chosen = traitlets.Int(0).tag(sync=True)
    shown = traitlets.Int(-1).tag(sync=True)


class Slideshow:
    """Figures, each built when it is first chosen. Under Voila it fills the screen.

    slides: heading -> title -> a function that returns a live figure.
    start:  how the heading to begin with starts.

    >>> from kinlib import figures
    >>> show = Slideshow({"Loops": {"Wiper": figures.wiper, "Engine": figures.piston}})
    >>> show.show(1)
    >>> show.titles[1], list(show.figure.values)
    (('Loops', 'Engine'), ['theta2', 'rod'])
    """

    def __init__(
        self, slides: Mapping[str, Mapping[str, Callable[[], LiveFigure]]], start: str = ""
    ) -> None:
        self.titles = [(heading, title) for heading in slides for title in slides[heading]]
        self._builders = [slides[heading][title] for heading, title in self.titles]
        if not self._builders or not all(map(callable, self._builders)):
            raise KinlibError("Give each slide a function that builds it, such as figures.wiper.")
        self._built: dict[int, LiveFigure] = {}
        self._menu = _Menu(slides=[list(pair) for pair in self.titles])
        self._stage = widgets.VBox(layout={"width": f"{WIDTH + 8}px", "flex": "0 1 auto"})
        self.widget = widgets.Box([self._menu, self._stage]).add_class("kinlib-slideshow")
        self.show(next((k for k, (h, _) in enumerate(self.titles) if h.startswith(start)), 0))
        self._menu.observe(lambda change: self.show(change["new"]), "chosen")

    def show(self, number: int) -> None:
        """Go to a slide, counted from 0. A figure stays as it was left, but stops playing.

        >>> from kinlib import figures
        >>> show = Slideshow({"Loops": {"Wiper": figures.wiper, "By hand": figures.open_loop}})
        >>> show.show(1)
        >>> list(show.figure.buttons)
        ['Show me', 'Show me another']
        """
        if number not in range(len(self.titles)):
            raise KinlibError(f"There is no slide {number!r}. Give 0 to {len(self.titles) - 1}.")
        if number not in self._built:
            self._built[number] = self._builders[number]()
        for figure in self._built.values():
            figure.canvas.playing = False
        self.figure = self._built[number]
        self._stage.children = [self.figure.widget]
        self._menu.chosen = self._menu.shown = number

    def _repr_mimebundle_(self, **_: Any) -> tuple[dict[str, Any], dict[str, Any]]:
        return bundle(self.figure.still(), self.widget)
