"""One call that gives a live figure of any mechanism."""

from __future__ import annotations

from collections import deque
from collections.abc import Sequence

import numpy as np

from kinlib.arrays import Array, real_rows
from kinlib.errors import KinlibError, name_list, require_known
from kinlib.figures.controls import Slider
from kinlib.figures.live import Action, LiveFigure, Values
from kinlib.figures.marks import Pen
from kinlib.figures.panels import Panel, chart, span, stage
from kinlib.figures.style import GREY, INK, RED, WIDTH, link_colour, number
from kinlib.figures.views.linkage import (
    draw_linkage,
    extent,
    link_labels,
    moving_points,
    places,
    tracers,
    travel,
)
from kinlib.figures.views.maps import contour_map
from kinlib.figures.views.profiles import bodies, carry
from kinlib.figures.views.rig import Rig
from kinlib.planar.inverse import inverse
from kinlib.planar.limits import input_range
from kinlib.planar.measures import dead_centres
from kinlib.planar.mechanism import Mechanism, require_mechanism, unscaled
from kinlib.planar.motion import Motion, attempt
from kinlib.planar.placing import grid
from kinlib.solver.paths import Obstacle
from kinlib.solver.steps import advance
from kinlib.spatial.mechanism import ParallelMechanism

HEIGHT = 420
NUDGE = 0.02  # how far a drag looks ahead for a limit: radians, or a share of the mechanism's size


def explore(
    mechanism: Mechanism | ParallelMechanism,
    *,
    trace: Sequence[str] | None = None,
    plot: str | None = None,
) -> LiveFigure:
    """A live figure of a mechanism, with a slider for each input and joints to drag.

    Parameters
    ----------
    mechanism : Mechanism or ParallelMechanism
        A parallel mechanism is drawn in space, and dragging turns the view.
    trace : sequence of str, optional
        The points whose paths are drawn; by default, the tracer points. Planar mechanisms only.
    plot : str, optional
        A link or slider to chart beside a planar mechanism. With one input that gives its position,
        velocity coefficient and acceleration coefficient; with two, a contour map.

    Returns
    -------
    LiveFigure
        Its controls are `q1`, `q2` and so on, one for each input, in degrees or in lengths. In
        space there are also `azimuth` and `elevation`, the view in degrees.

    See Also
    --------
    gallery : Poses side by side.
    animate : A motion as a GIF.

    Examples
    --------
    >>> import kinlib as kl
    >>> figure = kl.figures.explore(kl.catalog.four_bar(), plot="rocker")
    >>> figure.press("Dead centre 1")
    >>> print(figure.caption)
    crank = 226.6°
    rocker = 151.0°, VC = 0.000, AC = −0.295
    """
    if isinstance(mechanism, ParallelMechanism):
        if trace or plot:
            raise KinlibError("trace and plot are for planar mechanisms. Leave them out.")
        return Rig(mechanism).figure(
            f"A platform held by {len(mechanism.limbs)} limbs, in three dimensions."
        )
    return _Explorer(mechanism, trace, plot).figure


class _Explorer:
    """The pose reached so far, and the functions of the figure that shows it."""

    def __init__(self, mechanism: Mechanism, trace: Sequence[str] | None, plot: str | None) -> None:
        system = require_mechanism(mechanism)
        self.mechanism, self.plot, self.f = mechanism, plot, system.f
        self.moving = moving_points(mechanism)
        if trace is None:
            trace = tracers(mechanism)
        self.trails: dict[str, deque[complex]] = {
            require_known(point, mechanism.points, "point", "in trace"): deque(maxlen=240)
            for point in name_list(trace, "trace")
        }
        if plot is not None:
            require_known(plot, [*mechanism.links, *mechanism.sliders], "link or slider", "in plot")
            if self.f not in (1, 2):
                raise KinlibError(f"plot needs one or two inputs, not {self.f}. Leave it out.")
            if self.f == 2 and not system.closed_form:
                raise KinlibError("A map over two inputs needs a chain of dyads. Leave plot out.")

        self.is_angle = ~system.variables.is_slide[: self.f]
        self.to_shown = np.where(self.is_angle, 180 / np.pi, 1.0)  # sliders show degrees
        self.names = [n if isinstance(n, str) else f"{n[1]} − {n[0]}" for n in mechanism.inputs]
        self.names = [f"link {name}" if name.isdigit() else name for name in self.names]
        self.keys = [f"q{k + 1}" for k in range(self.f)]
        self.pose = self.drawn = attempt(mechanism, [mechanism.drawn])[0]
        self.buttons: dict[str, Action] = {"Drawn pose": self._reset}
        self.clock = 0.0  # the phase of the animation
        self.ranges, self.cyclic, self.sweep = self._one_input() if self.f == 1 else self._survey()
        self.framed = self._worth_framing()
        self.guides, self.solids = travel(self.framed), bodies(self.sweep)
        self.grips = self._find_grips()
        self.paths = {point: self.sweep.point(point).value for point in self.trails}
        self.curves = list(self._charted(self.sweep)) if plot else []
        self.figure = LiveFigure(
            alt=f"A live drawing of a mechanism with links {', '.join(mechanism.links)}"
            + (f", beside charts of {plot}." if plot else "."),
            height=HEIGHT,
            controls={key: self._slider(k) for k, key in enumerate(self.keys)},
            panels=self._panels(),
            draw=self._draw,
            buttons=self.buttons if self.f else {},
            drag=self._drag,
            play=self._play if self.f else None,
        )

    def _one_input(self) -> tuple[Array, Array, Motion]:
        """The input's range, whether it is cyclic, and poses all along it."""
        low, high, cyclic = input_range(self.mechanism)
        if cyclic:
            shift = low % (high - low)
            low, high = low - shift, high - shift
        far = np.inf if self.is_angle[0] else 10 * self.mechanism.size
        shown = np.pi if self.is_angle[0] else self.mechanism.size  # of a range with no end
        ends = {"Lower limit": low, "Upper limit": high}
        low, high = (
            end if abs(end) < far else self.mechanism.drawn[0] + np.sign(end) * shown
            for end in (low, high)
        )
        sweep = attempt(self.mechanism, np.linspace(low, high, 241))[0]
        tame = np.flatnonzero(self._tame(sweep))  # a slide can run off to infinity at a limit
        low, high = sweep.inputs[tame[[0, -1]], 0] if len(tame) > 1 else (low, high)
        for label, end in ends.items():
            if not cyclic and end in (low, high):
                self.buttons[label] = self._values([end])
        if self.plot:
            found = dead_centres(self.mechanism, self.plot).inputs
            for k, inputs in enumerate(
                found[cyclic | ((found >= low) & (found <= high))[:, 0]][:8]
            ):
                self.buttons[f"Dead centre {k + 1}"] = self._values(inputs)
        return np.array([[low, high]]), np.array([cyclic]), sweep[self._tame(sweep)]

    def _survey(self) -> tuple[Array, Array, Motion]:
        """The same for any other number of inputs, with poses in every direction from the drawn."""
        system, drawn = self.mechanism._system, self.mechanism.drawn
        reach = np.where(self.is_angle, np.pi, 1.0)
        for k, least in system.shortest.items():  # a length ranges over a third of itself each way
            reach[k] = -least / 3
        targets = reach * np.random.default_rng(0).uniform(-1, 1, (200, self.f))
        poses, _ = advance(system, system.drawn.repeat(200), targets, shy=0.01)
        sweep = Motion(self.mechanism, unscaled(self.mechanism, poses.q), poses)
        half = reach * self.mechanism._units
        centre = np.where(self.is_angle, 0.0, drawn)
        return np.stack([centre - half, centre + half], 1), self.is_angle, sweep[self._tame(sweep)]

    def _worth_framing(self) -> Motion:
        """The poses to leave room for. In any other, the view stands back.

        A driven slide may go as far as the mechanism is wide, and would dwarf a cam that it shifts.
        """
        if self.f == 1 or not self.mechanism.contacts:
            return self.sweep
        shifts = (self.sweep.inputs - self.mechanism.drawn)[:, ~self.is_angle]
        near = (np.abs(shifts) <= self.mechanism.size / 3).all(axis=1)
        return self.sweep[near] if near.any() else self.sweep

    def _tame(self, motion: Motion) -> Array:
        near = [
            np.abs(motion.slide(s).value) <= 10 * self.mechanism.size
            for s in self.mechanism.sliders
        ]
        return np.all([motion.reachable, *near], axis=0)

    def _find_grips(self) -> dict[str, tuple[str, complex, complex]]:
        """A place to take hold of each driven cam or gear: its link, its pivot and a rim point."""
        mechanism, grips = self.mechanism, {}
        for body in self.solids:
            pivots = set(mechanism.links[body.link]) & set(mechanism.links[mechanism.ground])
            if body.link in mechanism.inputs and pivots:
                grips[f"the rim of {body.link}"] = (
                    body.link,
                    mechanism.where(min(pivots)),
                    body.marks[1],
                )
        return grips

    def _slider(self, k: int) -> Slider:
        low, high = self.ranges[k] * self.to_shown[k]
        step = min(1.0 if self.is_angle[k] else np.inf, 10 ** np.floor(np.log10((high - low) / 60)))
        value = self.mechanism.drawn[k] * self.to_shown[k]
        value = low + (value - low) % (high - low) if self.cyclic[k] else value
        label = self.names[k] + " (°)" * bool(self.is_angle[k])
        return Slider(label, float(low), float(high), float(value), float(step), self.cyclic[k])

    def _values(self, inputs: Array | list[float]) -> Values:
        return dict(zip(self.keys, inputs * self.to_shown, strict=True))

    def _go(self, values: Values) -> tuple[Motion, list[Obstacle]]:
        """Move to the sliders: the short way round, or if that is barred, the way they went."""
        wanted = np.array([values[key] for key in self.keys]) / self.to_shown
        now, low, cycle = self.pose.inputs[0], self.ranges[:, 0], np.diff(self.ranges)[:, 0]
        short = wanted + self.cyclic * cycle * np.round((now - wanted) / cycle)
        along = wanted + self.cyclic * cycle * np.floor((now - low) / cycle)
        pose, obstacles = attempt(self.mechanism, [short], self.pose)
        if obstacles and (along != short).any():
            return attempt(self.mechanism, [along], self.pose)
        return pose, obstacles

    def _panels(self) -> list[Panel]:
        visited = np.concatenate([extent(self.framed), extent(self.drawn)])
        if self.framed is not self.sweep:  # straight profiles are long enough for the whole sweep
            visited = np.concatenate([visited, *(body.outline for body in self.solids)])
        if self.plot is None:
            return [stage((0, 0, WIDTH, HEIGHT), visited, margin=44)]
        # A long mechanism takes some of the charts' width, and gears need no room for labels.
        seen = visited[np.isfinite(visited)]
        width = 484 if self.f == 1 and np.ptp(seen.real) > np.ptp(seen.imag) else 430
        bare = self.solids and not self.moving
        panels = [stage((0, 0, width, HEIGHT), visited, margin=12 if bare else 56)]
        is_angle = self.plot in self.mechanism.links
        title = self.plot + " (°)" * is_angle
        labels = [self._slider(k).label for k in range(self.f)]
        shown = [(low, high) for low, high in self.ranges * self.to_shown[:, None]]
        if self.f == 2:
            first, second = (np.linspace(low, high, 161) for low, high in self.ranges)
            values = grid(self.mechanism, first, second).output(self.plot).value
            axes = first * self.to_shown[0], second * self.to_shown[1]
            paint = contour_map(*axes, values, is_angle=is_angle)
            box = (490, 34, 330, 330)
            return [*panels, chart(box, shown[0], shown[1], *labels, title=title, paint=paint)]
        x, colour = self.sweep.inputs[:, 0] * self.to_shown, link_colour(self.mechanism, self.plot)
        (low, high), edge = shown[0], 0.03 * np.ptp(shown[0])  # for a handle at either end
        for k, (y, name) in enumerate(zip(self.curves, (title, "VC", "AC"), strict=True)):
            limits = span(y, trim=0.0 if self.cyclic[0] or k == 0 else 0.06)
            box = (width + 64, 14 + 122 * k, 760 - width, 110)
            xlabel = labels[0] if k == 2 else ""
            across = (low - edge, high + edge)
            panels.append(chart(box, across, limits, xlabel, name, curves=[(x, y, colour)]))
        return panels

    def _charted(self, motion: Motion) -> tuple[Array, Array, Array]:
        output = motion.output(str(self.plot))
        value = np.degrees(output.value) if self.plot in self.mechanism.links else output.value
        return value, output.vcv[:, 0], output.acj[:, 0, 0]

    def _draw(self, values: Values, pen: Pen, *charts: Pen) -> str:
        shown = [values[key] for key in self.keys]
        caption = ", ".join(map(self._reading, self.names, shown, self.is_angle))
        pose, obstacles = self._go(values)
        if obstacles:
            limit, cause = unscaled(self.mechanism, obstacles[0].q), obstacles[0].cause
            at = ", ".join(map(self._reading, self.names, limit * self.to_shown, self.is_angle))
            caption += f"\nOut of reach from here. Shown: the input limit at {at}, where {cause}."
            pose, _ = attempt(self.mechanism, [limit], self.pose)
            pose = pose if self._tame(pose)[0] else self.pose
        else:
            self.pose = pose
            if np.isnan(pose._poses.vcv).any():
                caption += ". An input limit: the input can go no further."

        joints = places(pose)
        pen.keep_in_view(list(joints.values()))
        for point, trail in self.trails.items():
            trail.append(joints[point])
            pen.line(self.paths[point] if self.f == 1 else list(trail), RED, 1.6)
        draw_linkage(
            pen,
            pose,
            names=link_labels(self.mechanism),
            handles=self.moving * bool(self.f),
            guides=self.guides,
            solids=self.solids,
        )
        for name, (link, _, rim) in self.grips.items():
            pen.handle(name, carry(pose, link, [rim])[0, 0])
        if self.plot:
            caption += "\n" + self._draw_charts(pose, shown, charts)
        return caption or "A structure: it has no inputs and cannot move."

    def _draw_charts(self, pose: Motion, shown: list[float], charts: Sequence[Pen]) -> str:
        name = str(self.plot)
        value, vc, ac = (a[0] for a in self._charted(pose))
        if self.f == 1 and self.cyclic[0] and name in self.mechanism.links:  # the chart's own turn
            x = self.sweep.inputs[:, 0] * self.to_shown[0]
            charted = np.interp(shown[0], x, self.curves[0])
            value += 360 * np.round((charted - value) / 360)
        reading = self._reading(name, value, name in self.mechanism.links)
        if self.f == 2:
            charts[0].dot(complex(*shown), INK, 4.5)
            charts[0].handle("the point on the map", complex(*shown))
            entries = ", ".join(self._coefficient(v, 1) for v in pose.output(name).vcv[0])
            return f"{reading}, VCV = ({entries})"
        for pen, y, what in zip(charts, (value, vc, ac), ("position", "VC", "AC"), strict=True):
            pen.line([complex(shown[0], end) for end in pen.panel.y], GREY, 1, dashed=True)
            pen.dot(complex(shown[0], y), link_colour(self.mechanism, name), 4.5)
            pen.handle(f"the point on the {what} curve", complex(shown[0], y))
        return f"{reading}, VC = {self._coefficient(vc, 1)}, AC = {self._coefficient(ac, 2)}"

    def _coefficient(self, value: float, order: int) -> str:
        """With three decimals, or more if the units make it small."""
        per = self.mechanism._units.max()
        unit = (self.mechanism.size if self.plot in self.mechanism.sliders else 1) / per**order
        return number(value, 3 + max(0, -round(np.log10(unit))))

    def _reading(self, name: str, value: float, is_angle: bool) -> str:
        digits = max(0, 3 - int(np.floor(np.log10(self.mechanism.size))))
        return f"{name} = " + (f"{number(value, 1)}°" if is_angle else number(value, digits))

    def _drag(self, values: Values, handle: str, at: complex) -> Values:
        if handle in self.grips:
            link, pivot, rim = self.grips[handle]
            turn = np.angle((at - pivot) / (carry(self.pose, link, [rim])[0, 0] - pivot))
            return self._values(
                self.pose.inputs[0] + turn * np.array([n == link for n in self.mechanism.inputs])
            )
        if handle not in self.moving:
            wanted = np.clip([at.real, at.imag][: self.f], *(self.ranges.T * self.to_shown))
            return dict(zip(self.keys, wanted, strict=True))
        self.pose = inverse(self.mechanism, handle, at, start=self.pose, nearest=True)
        self.clock = 0.0
        # That stops short of an input limit. If the pointer pulls on through one, ask for a pose
        # beyond it, so that the limit is shown and named as it is for a slider.
        point, unit = self.pose.point(handle), self.mechanism._units
        pull = np.linalg.lstsq(real_rows(point.vcv * unit), real_rows(at - point.value[:, None]))[0]
        beyond = self.pose.inputs[0] + unit * pull[:, 0] / max(1, np.abs(pull).max() / NUDGE)
        blocked = attempt(self.mechanism, [beyond], self.pose)[1]
        return self._values(beyond if blocked else self.pose.inputs[0])

    def _reset(self, values: Values) -> Values:
        self.pose, self.clock = self.drawn, 0.0
        for trail in self.trails.values():
            trail.clear()
        return self._values(self.mechanism.drawn)

    def _play(self, values: Values, seconds: float) -> Values:
        if self.f == 1:
            (low, high), now = self.ranges[0], values["q1"] / self.to_shown[0]
            if self.cyclic[0]:
                return self._values([now + seconds])
            # Swing like a pendulum, which is gentle at the limits, where the links move fast.
            phase = np.arccos(np.clip(1 - 2 * (now - low) / (high - low), -1, 1))
            self.clock = (phase if self.clock < np.pi else 2 * np.pi - phase) + seconds
            self.clock %= 2 * np.pi
            return self._values([low + (high - low) * (1 - np.cos(self.clock)) / 2])
        # Sway each input at its own pace, waiting wherever a limit is in the way.
        pace = 1 + 0.5 * np.arange(self.f)
        sway = np.sin(pace * (self.clock + seconds)) - np.sin(pace * self.clock)
        inputs = self.pose.inputs[0] + sway * np.diff(self.ranges)[:, 0] / 16
        self.clock += seconds
        blocked = attempt(self.mechanism, [inputs], self.pose)[1]
        return self._values(self.pose.inputs[0] if blocked else inputs)
