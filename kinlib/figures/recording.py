"""A figure for a page with no kernel: every picture that its reader can reach, made beforehand.

A scene is the figure as it starts, or as a button leaves it. From each we record the main slider's
sweep, and Play. `browser/recorded.js` shows them.
"""

from __future__ import annotations

import html
import json
from collections import Counter
from collections.abc import Iterator
from typing import Any, NamedTuple

import numpy as np

from kinlib.figures.canvas import STYLE, script
from kinlib.figures.memory import Saved
from kinlib.figures.model import Model, Picture, Values
from kinlib.figures.reels import TICK, played_slider, sweep
from kinlib.figures.shots import Shot, pack, shot
from kinlib.figures.space import VIEW

# For the first scene, one after a button, and one after the same button again:
STOPS = (360, 120, 30)  # the most shots in a sweep
SECONDS = (8, 3, 1)  # the longest Play that needs shots of its own
LONGEST_PLAY = 40  # seconds, if it can use the sweep's
MOST_PRESSES = 40  # of a button such as "Next", which does something new each time


class _Scene(NamedTuple):
    picture: Picture
    saved: Saved
    presses: int
    changed: list[str]  # by the button


def record(model: Model, start: Picture) -> dict[str, Any]:
    """The recording of a figure that now shows `start`, as plain data."""
    with model.memory.trial():
        scenes = [_Scene(start, model.memory.save(), 0, [])]
        chains = {}  # the scenes that each button leads to, in turn
        for label in model.buttons:
            first = len(scenes)
            scenes += _pressed(model, scenes[0], label)
            chains[label] = list(range(first, len(scenes)))
        model.memory.restore(scenes[0].saved)
        studio = _Studio(model, _main_slider(model, scenes))
        recorded = [studio.film(scene) for scene in scenes]
    return {
        "plan": model.plan(),
        "main": studio.main,
        "scenes": recorded,
        "shots": pack([shot(scene.picture) for scene in scenes]),
        "buttons": [chains[label] for label in model.buttons],
        "reels": [pack(reel) for reel in studio.reels],
        "backgrounds": model.backgrounds,
    }


def page(recording: dict[str, Any]) -> str:
    """A web page that holds the recording and all that is needed to show it."""
    data = json.dumps(recording, separators=(",", ":")).replace("<", "\\u003c")
    return f"""<!DOCTYPE html>
<html lang="en">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>{html.escape(recording["plan"]["alt"])}</title>
<link rel="icon" href="data:,">
<style>
{STYLE}
body {{ --kinlib-height: calc(100vh - 16px); --kinlib-width: none; margin: 8px; }}
</style>
<main></main>
<script>
{script("recorded")}
showRecording(document.querySelector("main"), {data});
</script>
</html>
"""


def _pressed(model: Model, start: _Scene, label: str) -> Iterator[_Scene]:
    """The scenes from pressing one button again and again, until it leads nowhere new."""
    model.memory.restore(start.saved)
    values: Values = start.picture.values
    seen: list[Values] = []
    while len(seen) < MOST_PRESSES:
        changes = model.pressed(values, label)
        values = model.changed(values, changes)
        if any(_distance(model, values, old) < 1e-6 for old in seen):
            return
        seen.append(values)
        picture = model.picture(values)
        yield _Scene(picture, model.memory.save(), len(seen), list(changes))


def _main_slider(model: Model, scenes: list[_Scene]) -> str | None:
    """The one that Play moves; or else the one that the buttons move most, or the first."""
    start = scenes[0].picture.values
    moves = Counter(n for s in scenes for n in model.sliders if s.picture.values[n] != start[n])
    return played_slider(model, start) or max(model.sliders, key=moves.__getitem__, default=None)


class _Studio:
    """Records the scenes. Those that differ only in the main slider, or the view, share a sweep."""

    def __init__(self, model: Model, main: str | None) -> None:
        self.model, self.main = model, main
        self.reels: list[list[Shot]] = []
        self._sweeps: dict[str, int] = {}
        self._plays: dict[str, dict[str, Any]] = {}

    def film(self, scene: _Scene) -> dict[str, Any]:
        model, values, level = self.model, scene.picture.values, min(scene.presses, 2)
        track = self._track(scene)
        found: dict[str, Any] = {"changed": scene.changed, "sweep": None, "play": None}
        if self.main:
            if (key := self._key(scene, but=self.main)) not in self._sweeps:
                # Enough stops for Play to look smooth, if it is to use them.
                steps = np.abs(np.diff(track)) if len(track) > 1 else np.array([np.inf])
                slider = model.sliders[self.main]
                wanted = round((slider.high - slider.low) / (np.median(steps) or np.inf))
                model.memory.restore(scene.saved)
                reel = sweep(
                    model, values, self.main, min(max(wanted, 120), STOPS[level]), passes=1
                )
                self._sweeps[key] = self._keep(reel.take() or [shot(scene.picture)])
            found["sweep"] = self._sweeps[key]
        if track:
            places = [one["values"][self.main] for one in self.reels[found["sweep"]]]
            order = np.abs(np.subtract.outer(track, places)).argmin(axis=1).tolist()
            found["play"] = {"reel": found["sweep"], "order": order, "seconds": TICK}
        elif model.play:
            if (key := self._key(scene)) not in self._plays:
                shots = [shot(model.picture(now)) for now in self._played(scene, SECONDS[level])]
                order = list(range(len(shots)))
                self._plays[key] = {"reel": self._keep(shots), "order": order, "seconds": TICK}
            found["play"] = self._plays[key]
        return found

    def _track(self, scene: _Scene) -> list[float]:
        """The main slider's values during Play, if Play moves nothing else."""
        track, start = [], scene.picture.values
        for now in self._played(scene, LONGEST_PLAY) if self.main else ():
            if any(now[name] != start[name] for name in now if name != self.main):
                return []
            track.append(now[str(self.main)])
        return track if len(set(track)) > 1 else []

    def _played(self, scene: _Scene, seconds: float) -> Iterator[Values]:
        """The values during Play, until they come round to where they began."""
        model, values = self.model, scene.picture.values
        model.memory.restore(scene.saved)
        seen: list[Values] = []
        while model.play and len(seen) < seconds / TICK:
            values = model.changed(values, model.play(values, TICK))
            if len(seen) > 1 / TICK:
                near = 0.75 * _distance(model, seen[0], seen[1])
                if (
                    max(_distance(model, *two) for two in [(seen[-2], seen[0]), (values, seen[2])])
                    < near
                ):
                    return
            seen.append(values)
            yield values

    def _key(self, scene: _Scene, but: str = "") -> str:
        turns = any(panel.get("space") for panel in shot(scene.picture)["panels"])
        left_out = (but, *VIEW) if turns else (but,)
        kept = [v for name, v in scene.picture.values.items() if name not in left_out]
        return repr([v if isinstance(v, str) else f"{v:z.9g}" for v in kept])

    def _keep(self, shots: list[Shot]) -> int:
        self.reels.append(shots)
        return len(self.reels) - 1


def _distance(model: Model, one: Values, other: Values) -> float:
    """The greatest difference in any control, as a share of its range."""
    gaps = [float(one[name] != other[name]) for name in one if name not in model.sliders]
    for name, slider in model.sliders.items():
        share = abs(one[name] - other[name]) / (slider.high - slider.low or 1)
        gaps.append(min(share, 1 - share) if slider.cyclic else share)
    return max(gaps, default=0.0)
