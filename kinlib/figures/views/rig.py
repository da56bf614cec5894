"""A parallel mechanism wired to sliders: the part that all its live figures share."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence

import numpy as np

from kinlib.arrays import Array
from kinlib.figures.controls import Choice, Slider
from kinlib.figures.live import Action, LiveFigure, Values
from kinlib.figures.marks import Pen
from kinlib.figures.panels import Panel
from kinlib.figures.style import WIDTH, number
from kinlib.figures.views.machine import Machine
from kinlib.figures.views.scene import Scene, room, view_controls
from kinlib.solver.steps import advance
from kinlib.spatial.mechanism import ParallelMechanism
from kinlib.spatial.motion import Motion, attempt, units

HEIGHT = 420
OUT_OF_REACH = "Out of reach: an input limit is in the way. Shown: a pose just short of it."


def triple(vector: Array, digits: int = 2) -> str:
    """A few numbers for a caption."""
    return f"({', '.join(number(x, digits) for x in vector)})"


class Rig:
    """One slider for each actuator, and the pose that they have reached so far.

    `swing` is each turning actuator's range in degrees, either way. One that is taken out of
    `sliders` stays as drawn.
    """

    def __init__(self, mechanism: ParallelMechanism, swing: float = 90) -> None:
        self.mechanism, self.machine = mechanism, Machine(mechanism)
        self.keys = [f"q{j + 1}" for j in range(mechanism.mobility)]
        turns = np.array([mechanism.limbs[k][a].type == "R" for k, a in mechanism.actuated], bool)
        self.to_shown = np.where(turns, 180 / np.pi, 1.0)
        self.sliders = {}
        for key, (k, a), turn in zip(self.keys, mechanism.actuated, turns, strict=True):
            reach = swing if turn else float(f"{mechanism.size / 4:.1g}")
            step = 0.5 if turn else 10 ** np.floor(np.log10(reach / 30))
            self.sliders[key] = Slider(
                f"limb {k}, joint {a}" + " (°)" * bool(turn), -reach, reach, 0, step
            )
        self.drawn = attempt(mechanism, np.zeros((1, mechanism.mobility)))[0]
        self.reset({})

    @property
    def trouble(self) -> str:
        """A line for the caption, if the pose on show is not the one that was asked for."""
        return "" if self._shown is self.pose else OUT_OF_REACH

    def follow(self, values: Values) -> Motion:
        """The pose for these values; or, if it is out of reach, the last one on the way there."""
        inputs = np.array([values.get(key, 0.0) for key in self.keys]) / self.to_shown
        if (inputs != self._asked).any():
            self._go(inputs)
        return self._shown

    def values(self, inputs: Array) -> Values:
        shown = zip(self.keys, inputs * self.to_shown, strict=True)
        return {key: value for key, value in shown if key in self.sliders}

    def reset(self, values: Values) -> Values:
        self.pose = self._shown = self.drawn
        self._asked, self._clock = self.drawn.inputs[0], 0.0
        return self.values(self._asked)

    def play(self, values: Values, seconds: float, share: float = 0.25) -> Values:
        """Sway each actuator at its own pace over a share of its range, waiting at any limit."""
        pace, reach = 1 + 0.3 * np.arange(len(self.keys)), [s.high for s in self.sliders.values()]
        sway = np.sin(pace * (self._clock + seconds)) - np.sin(pace * self._clock)
        self._clock += seconds
        wanted = np.clip(
            self.pose.inputs[0] * self.to_shown + sway * reach * share, np.negative(reach), reach
        )
        self.follow(dict(zip(self.keys, wanted, strict=True)))
        return self.values(self.pose.inputs[0])

    def scene(self, pen: Pen, values: Values) -> Scene:
        return Scene(pen, values, self.machine.centre, self.machine.radius)

    def figure(
        self,
        alt: str,
        *,
        overlay: Callable[..., str] | None = None,
        panels: Sequence[Panel] = (),
        controls: Mapping[str, Slider | Choice] | None = None,
        buttons: Mapping[str, Action] | None = None,
        view: tuple[float, float] | None = None,
        play: Callable[[Values, float], Values] | None = None,
        compass: bool = True,
    ) -> LiveFigure:
        """The machine, left of any `panels`. overlay(values, pose, scene, *pens) draws more."""

        def draw(values: Values, pen: Pen, *others: Pen) -> str:
            pose, scene = self.follow(values), self.scene(pen, values)
            self.machine.draw(scene, pose)
            if compass:
                scene.compass()
            caption = overlay(values, pose, scene, *others) if overlay else self._describe(pose)
            advice = "Drag to turn the view. The red joints are the driven ones."
            return f"{caption}\n{self.trouble or advice}"

        width = panels[0].box[0] - 60 if panels else WIDTH
        return LiveFigure(
            alt=alt,
            height=HEIGHT,
            controls={
                **self.sliders,
                **(controls or {}),
                **view_controls(*(view or self.machine.view)),
            },
            panels=[room((0, 0, width, HEIGHT)), *panels],
            draw=draw,
            buttons={"Drawn pose": self.reset, **(buttons or {})},
            play=play or self.play,
        )

    def _go(self, inputs: Array) -> None:
        self._asked, unit = inputs, units(self.mechanism)[: len(inputs)]
        q = inputs[None] / unit
        poses, _ = advance(self.mechanism._solver, self.pose._anchors, q, shy=0.002)
        if (poses.q == q).all():
            self.pose = self._shown = Motion(self.mechanism, inputs[None], poses, poses)
        else:
            self._shown = Motion(self.mechanism, poses.q * unit, poses, poses)

    def _describe(self, pose: Motion) -> str:
        turned = np.degrees(np.arccos(np.clip((np.trace(pose.rotation[0]) - 1) / 2, -1, 1)))
        digits = max(0, 2 - int(np.floor(np.log10(self.mechanism.size))))
        return (
            f"P is at {triple(pose.position[0], digits)}, and the platform has "
            f"turned {number(turned, 1)}°."
        )
