"""Many live figures behind one menu, for a lecture. `slideshow.js` draws the menu."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from typing import Any

import anywidget
import ipywidgets as widgets
import traitlets

from kinlib.errors import KinlibError
from kinlib.figures.canvas import BROWSER
from kinlib.figures.cells import close_all, hold, running_cell
from kinlib.figures.live import LiveFigure, bundle


class _Menu(anywidget.AnyWidget):
    _esm = (BROWSER / "slideshow.js").read_text(encoding="utf-8")
    _css = (BROWSER / "slideshow.css").read_text(encoding="utf-8")

    slides = traitlets.List([["", ""]]).tag(sync=True)  # the heading and the title of each
    chosen = traitlets.Int(0).tag(sync=True)
    shown = traitlets.Int(-1).tag(sync=True)


class Slideshow:
    """Figures, each built when it is first chosen. Under Voila it fills the screen.

    Parameters
    ----------
    slides : dict of str to dict
        For each heading, the title of each slide and a function that returns its live figure.
    start : str
        The first letters of the heading to begin with.

    Attributes
    ----------
    titles : list of (str, str)
        The heading and the title of each slide.
    figure : LiveFigure
        The one on show.

    Examples
    --------
    >>> import kinlib as kl
    >>> loops = {"Wiper": kl.figures.wiper, "Engine": kl.figures.piston}
    >>> kl.figures.Slideshow({"Loops": loops}).titles
    [('Loops', 'Wiper'), ('Loops', 'Engine')]
    """

    def __init__(
        self, slides: Mapping[str, Mapping[str, Callable[[], LiveFigure]]], start: str = ""
    ) -> None:
        self.titles = [(heading, title) for heading in slides for title in slides[heading]]
        self._builders = [slides[heading][title] for heading, title in self.titles]
        if not self._builders or not all(map(callable, self._builders)):
            raise KinlibError("Give each slide a function that builds it, such as figures.wiper.")
        self._built: dict[int, LiveFigure] = {}
        self._cell = running_cell()  # which holds the slides too, though a click builds them
        self._open(next((k for k, (h, _) in enumerate(self.titles) if h.startswith(start)), 0))

    def show(self, number: int) -> None:
        """Go to a slide. A figure stays as it was left, but stops playing.

        Parameters
        ----------
        number : int
            Counted from 0.

        Examples
        --------
        >>> import kinlib as kl
        >>> loops = {"Wiper": kl.figures.wiper, "By hand": kl.figures.open_loop}
        >>> show = kl.figures.Slideshow({"Loops": loops})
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
        self.figure._show_in(self._cell)
        self._stage.children = [self.figure.widget]
        self._menu.chosen = self._menu.shown = number

    def close(self) -> None:
        """Free the menu's widgets, as running its cell again does. Its figures close separately.

        Examples
        --------
        >>> import kinlib as kl
        >>> show = kl.figures.Slideshow({"Loops": {"Wiper": kl.figures.wiper}})
        >>> show.close()
        """
        self._stage.children = []
        close_all(self.widget)

    def _repr_mimebundle_(self, **_: Any) -> tuple[dict[str, Any], dict[str, Any]]:
        self._cell = running_cell()
        if self.widget.comm is None:
            self._open(self._menu.shown)
        hold(self, self._cell)
        for figure in self._built.values():
            hold(figure, self._cell)
        return bundle(self.figure.still(), self.widget)

    def _open(self, number: int) -> None:
        self._menu = _Menu(slides=[list(pair) for pair in self.titles])
        self._stage = widgets.VBox()
        self.widget = widgets.Box([self._menu, self._stage]).add_class("kinlib-slideshow")
        hold(self, self._cell)
        self.show(number)
        self._menu.observe(lambda change: self.show(change["new"]), "chosen")
