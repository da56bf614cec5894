"""Shots that are computed ahead are the true ones, and leave the figure as it was."""

import base64
import gzip
import json

import numpy as np
import pytest

import kinlib as kl
from kinlib import catalog, figures
from kinlib.figures.memory import Memory
from kinlib.figures.reels import stops
from tests.figures.driving import picture, tell

# Each keeps something between calls: a pose, a trail, a record, a direction, a clock, or roots.
REMEMBERING = {
    "explorer": lambda: kl.explore(catalog.five_bar(), trace=["A3"]),
    "rocking": lambda: kl.explore(catalog.four_bar(4, 3, 2, 2.5, angle=1)),
    "trail": figures.five_bar_robot,
    "record": figures.tilt_search,
    "rig": figures.sarrus_linkage,
    "roots": figures.moving_roots,
    "own": lambda: figures.interact(lambda a: catalog.four_bar(4, a, 2, 2.5), a=(2, 4)),
}


def unpack(text):
    shots = json.loads(gzip.decompress(base64.b64decode(text)))
    for before, shot in zip(shots, shots[1:], strict=False):
        for old, panel in zip(before["panels"], shot["panels"], strict=True):
            panel["marks"] = [mark or old["marks"][k] for k, mark in enumerate(panel["marks"])]
    return shots


def fetch(figure, kind, first=True, **more):
    """Ask for a piece of a reel as the browser does."""
    replies = []
    figure.canvas.send = replies.append
    tell(figure, reel="r", kind=kind, first=first, **{"slider": None, "seconds": 99} | more)
    return unpack(replies[0]["shots"]) if "shots" in replies[0] else []


def shown(figure):
    return {k: v for k, v in json.loads(json.dumps(figure.canvas.shot)).items() if k in LOOK}


LOOK = ("values", "panels", "handles", "caption")


def advance(figure, *steps):
    figure.canvas.playing = True
    for seconds in steps:
        tell(figure, seconds=seconds)


@pytest.mark.slow
@pytest.mark.parametrize("build", REMEMBERING.values(), ids=REMEMBERING)
def test_a_figure_that_looks_ahead_matches_a_twin_that_does_not(build):
    figure, twin = build(), build()
    fetch(figure, "sweep")
    shots = fetch(figure, "play") + fetch(figure, "play", False) + fetch(figure, "play", False)
    assert shown(figure) == shown(twin) and len(shots) == 45
    for shot in shots[:20]:
        advance(twin, shot["seconds"])
        assert {key: shot[key] for key in LOOK} == shown(twin)
    fetch(figure, "play", False, at=["r", 19])  # the reader is at the twentieth
    assert shown(figure) == shown(twin)
    for each in (figure, twin):
        advance(each, 0.1, 0.1, 0.1)
    assert picture(figure) == picture(twin)


def test_a_sweep_has_every_step_of_the_slider_that_play_moves():
    figure = figures.half_angle()
    name, slider = next(iter(figure.controls.items()))
    shots = fetch(figure, "sweep", slider=name)
    while more := fetch(figure, "sweep", False):
        shots += more
    widget = figure.widgets[name]
    steps = np.clip(np.arange(widget.min, widget.max + 1e-9, widget.step), slider.low, slider.high)
    assert sorted(shot["values"][name] for shot in shots) == pytest.approx(steps)
    figure.set(**shots[-1]["values"])
    assert {key: shots[-1][key] for key in LOOK} == shown(figure)


def test_stops_keep_both_ends_of_a_fine_slider():
    places = stops(figures.Slider("x", -0.123, 9.876, 0, 0.001), 100)
    assert places[[0, -1]].tolist() == [-0.123, 9.876] and 90 < len(places) <= 102


def test_a_change_from_code_ends_the_reels_and_a_late_message_cannot_undo_it():
    figure = figures.wiper()
    fetch(figure, "play")
    figure.set(theta2=200)
    assert fetch(figure, "play", False, at=["r", 5]) == [] and figure.values["theta2"] == 200


def test_catching_up_keeps_the_view():
    figure = figures.screw_motion()
    shots = fetch(figure, "play")
    tell(figure, set={"azimuth": 10})
    tell(figure, at=["r", 7], turns=True)
    assert figure.values == shots[7]["values"] | {"azimuth": 10}


NOTEBOOK = """
import numpy as np
trail, count, settings, place = [], 0, {"gain": 1}, np.zeros(2)
class Clock:
    def __init__(self): self.times = {0}
    def tick(self): self.times.add(len(self.times)); self.last = len(self.times)
clock = Clock()
def helper(seen=[]):
    seen.append(1)
    return len(seen)
def draw():
    global count
    count += settings["gain"]
    place[0] += 1
    trail.append(count)
    clock.tick()
    return count, list(trail), place.tolist(), clock.last, helper()
"""


def test_a_notebooks_own_variables_are_put_back_but_not_those_that_its_reader_changes():
    scope, twin = {"__name__": "__main__"}, {}
    exec(NOTEBOOK, scope), exec(NOTEBOOK, twin)
    memory = Memory([scope["draw"]])
    with memory.trial():
        scope["draw"]()
        after_one = memory.save()
        scope["draw"]()
    assert not hasattr(scope["clock"], "last") and scope["draw"]() == twin["draw"]()
    scope["draw"]()
    scope["settings"]["gain"] = twin["settings"]["gain"] = 5
    memory.restore(after_one)
    assert scope["draw"]() == twin["draw"]()
