"""A parallel mechanism wired to sliders: the part that all its live figures share."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence

import numpy as np
from numpy.typing import ArrayLike

from kinlib.arrays import Array, shortened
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
from kinlib.spatial.screws import cross

HEIGHT = 420
ADVICE = "Drag a ring to move the platform, or elsewhere to turn the view. Red joints are driven."
OUT_OF_REACH = "Out of reach: an input limit is in the way. Shown: a pose just short of it."


def triple(vector: Array, digits: int = 2) -> str:
    """A few numbers for a caption."""
    return f"({', '.join(number(x, digits) for x in vector)})"


class Rig:
    """One slider for each actuator, and the pose that they have reached so far.

    `swing` is each turning actuator's range in degrees, either way. One that is taken out of
    `sliders` stays as drawn. The base reaches under the points `over`.
    """

    def __init__(
        self, mechanism: ParallelMechanism, swing: float = 90, over: ArrayLike = ()
    ) -> None:
        self.mechanism, self.machine = mechanism, Machine(mechanism, over)
        self.keys = [f"q{j + 1}" for j in range(mechanism.mobility)]
        turns = np.array([mechanism.limbs[k][a].type != "P" for k, a in mechanism.actuated], bool)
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
        self.grips = {"P": np.array(mechanism.point)}  # points of the platform to drag, as drawn
        corners, turning = self.machine.corners, np.nan_to_num(self.drawn.jacobian[0, :3])
        if mechanism.mobility > 2 and len(corners) > 1 and np.abs(turning).max() > 1e-9:
            edges = (corners + np.roll(corners, 1, axis=0)) / 2
            gaps = np.linalg.norm(edges - mechanism.point, axis=1).round(9)
            if gaps.max() > 0.2 * self.machine.size:
                self.grips["the platform's edge"] = edges[gaps.argmax()]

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
        self.follow(values)
        wanted = np.clip(
            self.pose.inputs[0] * self.to_shown + sway * reach * share, np.negative(reach), reach
        )
        self.follow(dict(zip(self.keys, wanted, strict=True)))
        return self.values(self.pose.inputs[0])

    def drag(self, values: Values, handle: str, at: Array) -> Values:
        """Bring a grip as near to the pointer as the sliders can, with the least change in them.

        The platform's edge is steered about P, which is held as still as it can be.
        """
        scene = self.scene(Pen(room((0, 0, HEIGHT, HEIGHT))), values)
        ends = [self.sliders[key].high if key in self.sliders else 0 for key in self.keys]
        reach, home = ends / self.to_shown, self.follow(values).position[0]
        hold = 0.5 * (handle != "P") / scene.radius

        def misses(point: Array, p: Array) -> Array:
            """How far some places of the grip are from the pointer, and of P from its own."""
            off = scene.project(point)[0] - scene.project(at)[0]
            return np.column_stack([off.real, off.imag, hold * (p - home)])

        def miss(pose: Motion) -> Array:
            return misses(self._grip(pose, handle)[None], pose.position)[0]

        trust = 0.5
        for _ in range(6):
            pose, now = self.pose, miss(self.pose)
            twists, point = 1e-6 * reach[:, None] * pose.jacobian[0].T, self._grip(pose, handle)
            if np.abs(now).max() < 0.002 or not np.isfinite(twists).all():
                break
            moved = point + twists[:, 3:] + cross(twists[:, :3], point - pose.position)
            slopes = (misses(moved, pose.position + twists[:, 3:]) - now).T / 1e-6
            # An actuator at the end of its slider takes no part in going farther.
            q = pose.inputs[0]
            slopes *= (np.abs(q) < reach * (1 - 1e-9)) | (q * (now @ slopes) > 0)
            step = np.linalg.solve(slopes.T @ slopes + 1e-4 * np.eye(len(q)), -now @ slopes)
            self._go(np.clip(q + reach * shortened(step[None], trust)[0], -reach, reach))
            if self.trouble or np.linalg.norm(miss(self.pose)) >= np.linalg.norm(now):
                self.pose, trust = pose, trust / 4
        self._shown, self._asked = self.pose, self.pose.inputs[0]
        return self.values(self._asked)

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
        framed: ArrayLike = (),
        gap: float = 60,
    ) -> LiveFigure:
        """The machine, left of any `panels`. overlay(values, pose, scene, *pens) draws more.

        `framed` are points to leave room for, besides the machine's own. The `gap` before the
        first panel is for the numbers on its axis, in pixels.
        """
        width = panels[0].box[0] - gap if panels else WIDTH
        if len(self.sliders) == 1:
            self.grips.pop("the platform's edge", None)
        self.machine.frame(view or self.machine.view, width / HEIGHT, framed)
        driven = zip(self.keys, self.mechanism.actuated, strict=True)
        named = [joint for key, joint in driven if key in self.sliders]
        labels = self.machine.labels(named, compass)

        def draw(values: Values, pen: Pen, *others: Pen) -> str:
            pose, scene = self.follow(values), self.scene(pen, values)
            self.machine.draw(scene, pose)
            self.machine.draw_labels(scene, pose, labels)
            for name in self.grips if self.sliders else ():
                scene.handle(name, self._grip(pose, name))
            if compass:
                scene.compass()
            caption = overlay(values, pose, scene, *others) if overlay else self._describe(pose)
            return f"{caption}\n{self.trouble or ADVICE}"

        return LiveFigure(
            alt=alt,
            height=HEIGHT,
            controls={
                **self.sliders,
                **(controls or {}),
                **view_controls(*self.machine.view),
            },
            panels=[room((0, 0, width, HEIGHT)), *panels],
            draw=draw,
            buttons={"Drawn pose": self.reset, **(buttons or {})},
            drag=self.drag,
            play=play or self.play,
        )

    def _grip(self, pose: Motion, name: str) -> Array:
        return pose.position[0] + pose.rotation[0] @ (self.grips[name] - self.mechanism.point)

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
