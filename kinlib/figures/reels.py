"""A reel is a run of shots, computed ahead of the reader: Play, or one slider from end to end.

A notebook fetches reels in pieces, so that a distant kernel does not slow the picture down. A saved
figure holds them whole. Either way they are computed in a trial, which leaves the figure as it was.
"""

from __future__ import annotations

import time
from collections.abc import Iterator
from contextlib import suppress

import numpy as np

from kinlib.figures.controls import Slider
from kinlib.figures.memory import Saved
from kinlib.figures.model import Model, Values
from kinlib.figures.shots import Shot, shot

TICK = 1 / 30  # seconds of Play from one shot to the next
MOST_STOPS = 400  # of a slider: more than its track has pixels


class Reel:
    """Shots that can be taken a few at a time, whatever the figure does in between."""

    def __init__(self, model: Model, shots: Iterator[Shot]) -> None:
        self._memory, self._shots, self._paused = model.memory, shots, model.memory.save()
        self.ended, self.cost = False, 0.0  # the cost is the seconds that a shot has lately taken

    def take(self, seconds: float = np.inf, most: float = np.inf) -> list[Shot]:
        """The next shots: as many as can be computed in this time, and at least one."""
        taken: list[Shot] = []
        start = time.perf_counter()
        with self._memory.trial():
            self._memory.restore(self._paused)
            for one in self._shots:
                taken.append(one)
                if time.perf_counter() - start > seconds or len(taken) >= most:
                    break
            else:
                self.ended = True
            self._paused = self._memory.save()
        self.cost += ((time.perf_counter() - start) / max(len(taken), 1) - self.cost) / 3
        return taken


class Play(Reel):
    """What follows from pressing Play. It can put the figure into the state of any shot."""

    def __init__(self, model: Model, values: Values) -> None:
        super().__init__(model, self._played(model, values))
        self._states: dict[int, tuple[Values, Saved]] = {}

    def arrive(self, number: int) -> Values:
        """Give the functions the memory with which they drew a shot, and return its values."""
        self._states = {k: state for k, state in self._states.items() if k >= number}
        values, saved = self._states[number]
        self._memory.restore(saved)
        return values

    def _played(self, model: Model, values: Values) -> Iterator[Shot]:
        number = 0
        while model.play:
            seconds = min(max(TICK, 1.2 * self.cost), 0.1)  # a slow figure keeps time, in jerks
            values = model.changed(values, model.play(values, seconds))
            self._states[number] = values, model.memory.save()
            yield shot(model.picture(values)) | {"seconds": seconds}
            number += 1


def sweep(model: Model, values: Values, name: str, most: int = MOST_STOPS, passes: int = 4) -> Reel:
    """One slider, taken outwards to each end from where it is. Later passes fill in the first."""
    places, start = stops(model.sliders[name], most), model.memory.save()
    ways = places[places >= values[name]], places[places < values[name]][::-1]

    def shots() -> Iterator[Shot]:
        for first in sorted(range(passes), key=lambda k: k % 2):
            for way in ways:
                model.memory.restore(start)
                for place in way[first::passes].tolist():
                    with suppress(Exception):  # the reader is told if the slider really goes there
                        yield shot(model.picture({**values, name: place}))

    return Reel(model, shots())


def stops(slider: Slider, most: int) -> np.ndarray:
    """The values that a slider can be moved to; or evenly many of them, with both ends."""
    first, last = np.floor(slider.low / slider.step), np.ceil(slider.high / slider.step)
    steps = np.append(np.arange(first, last, np.ceil((last - first) / most) or 1), last)
    return np.unique(np.clip(steps * slider.step, slider.low, slider.high))


def played_slider(model: Model, values: Values) -> str | None:
    """The first slider that Play moves."""
    if model.play:
        with model.memory.trial(), suppress(Exception):
            for _ in range(2):  # at a limit, the first step only turns it round
                later = model.changed(values, model.play(values, TICK))
                if moved := [name for name in model.sliders if later[name] != values[name]]:
                    return moved[0]
    return None
