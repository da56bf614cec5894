"""Driving a live figure through its widgets, as the browser would."""

import functools
import itertools
import json

import ipywidgets as widgets
import numpy as np
import pytest
from matplotlib.textpath import TextPath

from kinlib.figures.controls import Choice
from kinlib.figures.marks import Disc, Stroke
from kinlib.figures.style import PAPER


@pytest.fixture(autouse=True)
def callbacks_raise(monkeypatch):
    """ipywidgets logs an error in a click or message handler and carries on. Here it must fail."""

    def call(self, *args, **kwargs):
        for callback in self.callbacks:
            callback(*args, **kwargs)

    monkeypatch.setattr(widgets.CallbackDispatcher, "__call__", call)


def picture(figure):
    """What the browser has been sent, after checking that it is fit to draw."""
    frame = json.dumps(figure.canvas.frame, allow_nan=False, ensure_ascii=False)
    assert "nan" not in frame.replace("determinant", "") and "inf" not in frame.replace(
        "inflect", ""
    ).replace("infinit", "")
    json.dumps(figure.canvas.shot, allow_nan=False)
    assert figure.canvas.frame["caption"] and figure.canvas.frame["panels"][0]["marks"]
    return frame + figure.canvas.background


@functools.cache
def ink(text, size):
    """The outline of some text, from the font itself."""
    outline = TextPath((0, 0), text, size=size, prop="DejaVu Sans").vertices
    return outline[:, 0].max(), outline[:, 1].min(), outline[:, 1].max()


def assert_legible(figure):
    """No label lies on another, or runs off its panel."""
    boxes = []
    for panel in figure.canvas.frame["panels"]:
        left, top, width, height = panel["box"]
        for tag, mark, text in panel["marks"]:
            if tag == "text" and text.strip():
                wide, low, high = ink(text, mark["font-size"])
                x = mark["x"] - (mark["text-anchor"] == "middle") * wide / 2
                y = mark["y"] + 0.35 * mark["font-size"]
                assert left <= x <= left + width - wide, (text, figure.values)
                assert top + high <= y <= top + height + low, (text, figure.values)
                boxes.append((text, np.array([x, y - high]), np.array([x + wide, y - low])))
    for (one, a, b), (other, c, d) in itertools.combinations(boxes, 2):
        assert min(np.minimum(b, d) - np.maximum(a, c)) < 0.5, (one, other, figure.values)


def assert_in_view(figure):
    """No pin, and no bar of a machine in space, is cut off by the edge of its panel."""
    for pen in figure.pens:
        left, top, width, height = pen.panel.box
        pins = [
            s.at for s in pen.shapes if isinstance(s, Disc) and (s.fill, s.radius) == (PAPER, 5)
        ]
        bars = [s.points for s in pen.layers() if isinstance(s, Stroke) and s.solid and s.width > 5]
        z = np.hstack([pins, *bars * figure.canvas.turnable]) - complex(left, top)
        assert not ((z.real < 0) | (z.real > width) | (z.imag < 0) | (z.imag > height)).any(), (
            figure.alt,
            figure.values,
        )


def tell(figure, **message):
    figure.canvas._handle_custom_msg(message, [])


def buttons(figure):
    return figure.canvas.plan["buttons"] + ["Play"] * figure.canvas.plan["plays"]


def drive(figure, stops=9, checks=()):
    start = dict(figure.values)

    def pictures(actions):
        figure.set(**start)
        if "Drawn pose" in figure.buttons:
            figure.press("Drawn pose")
        figure._pushed.clear()  # a reader takes longer than an echo does
        seen = {picture(figure)}
        for action in actions:
            action()
            seen.add(picture(figure))
            for check in checks:
                check(figure)
        return len(seen)

    for name, widget in figure.widgets.items():
        is_choice = isinstance(figure.controls[name], Choice)
        values = widget.options if is_choice else np.linspace(widget.min, widget.max, stops)
        moves = (lambda v=v, w=widget: setattr(w, "value", v) for v in values)
        assert pictures(moves) > 1, f"{name} changes nothing"

    # Every corner of the controls' ranges, or a seeded sample of them, and each button there.
    ends = [
        c.options if isinstance(c, Choice) else (c.low, c.high) for c in figure.controls.values()
    ]
    corners = list(itertools.product(*ends))
    for k in np.random.default_rng(0).permutation(len(corners))[:8]:
        for label in figure.buttons or [None]:
            figure.set(**dict(zip(figure.controls, corners[k], strict=True)))
            picture(figure)
            if label:
                tell(figure, press=label)
                picture(figure)
    presses = (lambda label=label: tell(figure, press=label) for label in figure.buttons)
    assert pictures(presses) >= min(2, len(figure.buttons))

    pictures([])
    moved = []
    for name, x, y in figure.canvas.frame["handles"]:
        places = [(x + 12, y - 9), (x - 30, y + 20), (0, 0), (5000, -300), (x, y)]
        drags = (lambda p=p, n=name: tell(figure, drag=n, x=p[0], y=p[1]) for p in places)
        moved.append(pictures(drags) > 1)
    assert all(moved)

    if figure.canvas.turnable:
        views = {"azimuth": start["azimuth"] - 15}, {"elevation": 500}
        assert pictures(lambda view=view: tell(figure, set=view) for view in views) == 3

    if "Play" in buttons(figure):
        ticks = [lambda: tell(figure, seconds=0.1)] * 25
        assert pictures([lambda: setattr(figure.canvas, "playing", True), *ticks]) > 5
        figure.canvas.playing = False
    for name, widget in figure.widgets.items():
        assert widget.value == pytest.approx(figure.values[name])
