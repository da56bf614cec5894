"""Figures: matplotlib draws what stands still, and SVG draws what moves.

`explore`, `gallery`, `animate` and `plot` work for any mechanism, `modes` for any four-loop
structure, and `graphs` for any chains. `interact` puts a mechanism's dimensions on sliders, and
`source` shows a function's code. Most of the rest are the lessons'
own, from `kinlib.lessons`.
"""

from importlib import import_module
from typing import Any

from kinlib.figures.controls import Choice, Slider
from kinlib.figures.listings import source
from kinlib.figures.live import LiveFigure
from kinlib.figures.marks import Pen
from kinlib.figures.panels import chart, stage
from kinlib.figures.slideshow import Slideshow
from kinlib.figures.still import StillFigure
from kinlib.figures.views import graphs as _graphs
from kinlib.figures.views.explorer import explore
from kinlib.figures.views.own import interact
from kinlib.figures.views.pictures import animate, gallery, plot
from kinlib.figures.views.structures import modes

# A module's first import gives its name to its package. This one must not take the function's.
import_module("kinlib.figures.graphs")
graphs = _graphs.graphs

_LESSON_OF = {
    name: lesson for lesson, own in import_module("kinlib.lessons").FIGURES.items() for name in own
}

__all__ = ["Choice", "LiveFigure", "Pen", "Slider", "Slideshow", "StillFigure", "chart", "stage"]
__all__ += ["animate", "explore", "gallery", "graphs", "interact", "modes", "plot", "source"]
__all__ += _LESSON_OF


def __getattr__(name: str) -> Any:
    if name not in _LESSON_OF:
        raise AttributeError(f"module 'kinlib.figures' has no attribute {name!r}")
    return getattr(import_module(f"kinlib.lessons.{_LESSON_OF[name]}.figures"), name)


def __dir__() -> list[str]:
    return sorted(__all__)
