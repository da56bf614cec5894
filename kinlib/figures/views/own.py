"""A figure of one's own: a function of some sliders returns a mechanism, and what to chart."""

from __future__ import annotations

import inspect
from collections.abc import Callable, Mapping, Sequence
from functools import lru_cache
from typing import Any, NamedTuple

import numpy as np

from kinlib.arrays import Array, real_array
from kinlib.errors import KinlibError, listing, name_list, require_known
from kinlib.figures.controls import Choice, Slider
from kinlib.figures.live import Action, LiveFigure, Values
from kinlib.figures.marks import Pen
from kinlib.figures.panels import Panel, chart, span, stage
from kinlib.figures.style import GREY, RED, SERIES, WIDTH, number
from kinlib.figures.views.linkage import (
    draw_linkage,
    extent,
    link_labels,
    moving_points,
    tracers,
    travel,
)
from kinlib.figures.views.profiles import bodies
from kinlib.planar.inverse import inverse
from kinlib.planar.limits import input_range
from kinlib.planar.mechanism import Mechanism
from kinlib.planar.motion import Motion, attempt
from kinlib.solver.quantity import Quantity

HEIGHT = 400
MOST_CHARTS = 4
Measure = Callable[[Motion], Any]


def interact(
    build: Callable[..., Any],
    *,
    buttons: Mapping[str, Action] | None = None,
    caption: Callable[[Values, Motion], str] | None = None,
    alt: str | None = None,
    **sliders: Sequence[float] | Sequence[str] | Slider | Choice,
) -> LiveFigure:
    """A live figure of a mechanism whose dimensions are on sliders, with charts beside it.

    Each input of the mechanism gets a slider too, named `q1`, `q2` and so on, in degrees or
    lengths. Play moves the first, and the charts are drawn against it.

    Parameters
    ----------
    build : function
        It is given each slider's value by name. It returns a planar mechanism, or a mechanism and
        what to chart: the name of a link or a slider, a list of such names, or a dict from each
        chart's label to a function of a `Motion` that gives one number for each row.
    buttons : dict, optional
        For each label, some new values, or a function that returns them.
    caption : function, optional
        caption(values, pose) returns a line to add under the drawing.
    alt : str, optional
        A description, for a reader who cannot see the figure.
    **sliders : tuple, list of str, Slider or Choice
        For each argument of `build`, (low, high) or (low, high, start), or a list of options.

    Returns
    -------
    LiveFigure
        Leave it as the last line of a cell to show it.

    See Also
    --------
    explore : A figure of one fixed mechanism.
    LiveFigure : A figure that draws whatever you like.

    Examples
    --------
    >>> import kinlib as kl
    >>> def linkage(crank):
    ...     return kl.catalog.four_bar(4, crank, 3.5, 3), "rocker"
    >>> figure = kl.figures.interact(linkage, crank=(0.5, 3, 1.5))
    >>> figure.set(crank=1, q1=0)
    >>> print(figure.caption)
    crank angle (°) = 0.0, rocker (°) = 108.6
    """
    if not callable(build):
        raise KinlibError(
            "interact() takes a function that builds the mechanism. Or use explore()."
        )
    defaults = {name: p.default for name, p in inspect.signature(build).parameters.items()}
    controls = {name: _control(name, given, defaults.get(name)) for name, given in sliders.items()}
    try:
        inspect.signature(build).bind(**controls)
    except TypeError as error:
        raise KinlibError(
            f"Give one slider for each argument of the function, as in crank=(1, 3): {error}."
        ) from None
    study = _Study(build, controls, caption)
    charted = f", beside charts of {listing(study.labels)}" if study.labels else ""
    return LiveFigure(
        alt=alt or f"A mechanism with links {', '.join(study.first.links)}{charted}.",
        height=HEIGHT,
        controls=study.inputs | controls,
        panels=study.panels,
        draw=study.draw,
        buttons=buttons,
        drag=study.drag,
        play=study.play,
    )


def _control(name: str, given: Any, default: Any) -> Slider | Choice:
    label = name.replace("_", " ")
    if isinstance(given, Slider | Choice):
        return given
    if isinstance(given, list | tuple) and given and all(isinstance(x, str) for x in given):
        return Choice(label, given)
    numbers = real_array(given, f"The slider {name!r}")
    if numbers.shape not in ((2,), (3,)) or not numbers[0] < numbers[1]:
        raise KinlibError(f"Give the slider {name!r} as (low, high) or (low, high, start).")
    low, high, *start = numbers.tolist()
    if start and not low <= start[0] <= high:
        raise KinlibError(f"The slider {name!r} must start between {low:g} and {high:g}.")
    fits = isinstance(default, int | float) and low <= default <= high
    value = start[0] if start else default if fits else (low + high) / 2
    return Slider(label, low, high, value, _step(high - low))


def _step(length: float) -> float:
    return float(10 ** np.floor(np.log10(length / 50)))


def _measures(mechanism: Mechanism, charts: Any) -> dict[str, Measure]:
    """The label and the function of each chart."""
    if isinstance(charts, Mapping):
        if not all(map(callable, charts.values())):
            raise KinlibError('Give each chart a function, as in lambda m: m.angle("rocker").vcv.')
        return dict(charts)
    found: dict[str, Any] = {}
    for name in name_list([charts] if isinstance(charts, str) else charts, "What to chart"):
        require_known(name, [*mechanism.links, *mechanism.sliders], "link or slider", "to chart")
        if name in mechanism.links:
            found[f"{name} (°)"] = lambda m, name=name: np.degrees(m.angle(name).value)
        else:
            found[name] = lambda m, name=name: m.slide(name)
    return found


def _measured(label: str, measure: Measure, motion: Motion) -> Array:
    found = measure(motion)
    found = np.asarray(found.value if isinstance(found, Quantity) else found)
    if found.size != len(motion) or found.dtype.kind not in "fiub":
        raise KinlibError(
            f"The chart {label!r} needs one real number for each of {len(motion)} poses, but got "
            f"{found.dtype} of shape {found.shape}. Take one entry, or .real, .imag or abs()."
        )
    return found.reshape(-1).astype(float)


class _Design(NamedTuple):
    """One setting of the sliders, and its motion over the first input."""

    sweep: Motion  # its reachable poses
    measures: dict[str, Measure]
    curves: list[Array]  # x + iy, for each chart
    looks: dict[str, Any]  # what keeps the drawing steady


class _Study:
    """The functions of the figure."""

    def __init__(
        self,
        build: Callable[..., Any],
        controls: Mapping[str, Slider | Choice],
        caption: Callable[[Values, Motion], str] | None,
    ) -> None:
        self.build, self.controls, self.caption, self.way = build, controls, caption, 1
        self.first, measures = self._built({name: c.value for name, c in controls.items()})
        self.labels, count = list(measures), len(self.first.inputs)
        if not count or len(measures) > MOST_CHARTS:
            raise KinlibError(f"Return a mechanism with an input, and up to {MOST_CHARTS} charts.")
        self.is_angle = ~self.first._system.variables.is_slide[:count]
        self.to_shown = np.where(self.is_angle, 180 / np.pi, 1.0)
        self.inputs = {f"q{k + 1}": self._input_slider(k) for k in range(count)}
        if taken := self.inputs.keys() & controls.keys():
            raise KinlibError(f"{listing(taken)} names an input's slider. Rename your argument.")
        self.held = [*list(self.inputs)[1:], *controls]  # along a sweep
        self._design = lru_cache(maxsize=32)(self._sweep)

    def panels(self, values: Values) -> list[Panel]:
        """Frames that suit the starting values, and each slider at either end."""
        sliders = {n: c for n, c in self.controls.items() if isinstance(c, Slider)}
        start = {**values, **{name: c.value for name, c in (self.inputs | sliders).items()}}
        ends = [{name: end} for name, c in sliders.items() for end in (c.low, c.high)]
        designs = [self.design(start | end) for end in [{}, *ends]]
        found = [design for design in designs if isinstance(design, _Design)]
        visited = np.concatenate([[], *(extent(design.sweep) for design in found)])
        labels = list(found[0].measures) if found else self.labels
        panels = [stage((0, 0, 430 if labels else WIDTH, HEIGHT), visited, margin=40)]
        q1 = self.inputs["q1"]
        for k, label in enumerate(labels):
            # Near an input limit a coefficient is unbounded, and would flatten every other curve.
            spans = [span(d.curves[k].imag, 0.05 * (len(d.sweep) < 181)) for d in found] or [(0, 1)]
            pitch, limits = (HEIGHT - 48) / len(labels), (np.min(spans), np.max(spans))
            box, xlabel = (500, 14 + pitch * k, 322, pitch - 12), q1.label * (label == labels[-1])
            panels.append(chart(box, (q1.low, q1.high), limits, xlabel, label))
        return panels

    def design(self, values: Values) -> _Design | str:
        """The design for these values, or the reason that there is none."""
        return self._design(*(values[name] for name in self.held))

    def draw(self, values: Values, pen: Pen, *charts: Pen) -> str:
        if isinstance(design := self.design(values), str):
            pen.label(complex(np.mean(pen.panel.x), np.mean(pen.panel.y)), "No pose", colour=RED)
            return design
        pose, reached = self._pose(design, values)
        mechanism, q1 = pose.mechanism, self.inputs["q1"]
        pen.keep_in_view([pose.point(name).value[0] for name in mechanism.points])
        for point in tracers(mechanism):
            pen.line(design.sweep.point(point).value, RED, 1.6)
        moving = moving_points(mechanism)
        draw_linkage(pen, pose, names=link_labels(mechanism), handles=moving, **design.looks)
        x = values["q1"] if reached else self._shown(pose.inputs[0])["q1"]
        readings = [f"{q1.label} = {_reading(x, q1.high - q1.low)}"]
        for k, (panel, (label, measure)) in enumerate(zip(charts, design.measures.items())):  # noqa: B905
            y = _measured(label, measure, pose)[0]
            panel.line(design.curves[k], SERIES[k], 1.8)
            panel.line([complex(x, end) for end in panel.panel.y], GREY, 1, dashed=True)
            panel.dot(complex(x, y), SERIES[k], 4.5)
            panel.handle(f"the point on the chart of {label}", complex(x, y))
            readings.append(f"{label} = {_reading(y, np.ptp(panel.panel.y))}")
        lines = [", ".join(readings), self.caption(values, pose) if self.caption else ""]
        lines.append("" if reached else "Out of reach. Shown: a pose just short of an input limit.")
        return "\n".join(filter(None, lines))

    def drag(self, values: Values, handle: str, at: complex) -> Values:
        if isinstance(design := self.design(values), str):
            return {}
        if handle not in design.sweep.mechanism.points:
            return {"q1": np.clip(at.real, self.inputs["q1"].low, self.inputs["q1"].high)}
        pose = self._pose(design, values)[0]
        return self._shown(inverse(pose.mechanism, handle, at, start=pose, nearest=True).inputs[0])

    def play(self, values: Values, seconds: float) -> Values:
        """Move the first input steadily, and turn back at a limit."""
        q1, design = self.inputs["q1"], self.design(values)
        if isinstance(design, str):
            return {}
        ahead = values["q1"] + self.way * seconds * (60 if q1.cyclic else (q1.high - q1.low) / 6)
        pose, reached = self._pose(design, {**values, "q1": ahead})
        if reached and (q1.cyclic or q1.low <= ahead <= q1.high):
            return {"q1": ahead}
        self.way = -self.way
        return {"q1": self._shown(pose.inputs[0])["q1"]}

    def _built(self, given: Values) -> tuple[Mechanism, dict[str, Measure]]:
        made = self.build(**given)
        mechanism, charts = made if isinstance(made, tuple) and len(made) == 2 else (made, [])
        if not isinstance(mechanism, Mechanism):
            raise KinlibError(
                "The function must return a planar mechanism, or one and what to chart, "
                f"not {type(mechanism).__name__}."
            )
        return mechanism, _measures(mechanism, charts)

    def _input_slider(self, k: int) -> Slider:
        name, drawn = self.first.inputs[k], float(self.first.drawn[k])
        label = name if isinstance(name, str) else f"{name[1]} − {name[0]}"
        low, high, cyclic = (-np.pi, np.pi, False)
        if len(self.first.inputs) == 1:
            low, high, cyclic = input_range(self.first)
        if not self.is_angle[k]:
            reach = self.first.size
            return Slider(label, drawn - reach, drawn + reach, drawn, _step(2 * reach))
        turns = round((high - low) / (2 * np.pi)) if cyclic else 1
        start = -180 if not cyclic and np.cos(np.nan_to_num(low + high) / 2) > 0 else 0
        value = start + (np.degrees(drawn) - start) % (360 * turns)
        return Slider(
            f"{label} angle (°)", start, start + 360 * turns, float(value), 1, cyclic=True
        )

    def _shown(self, inputs: Array) -> dict[str, float]:
        shown = zip(self.inputs.items(), inputs * self.to_shown, strict=True)
        return {name: slider.accept(value) for (name, slider), value in shown}

    def _sweep(self, *held: Any) -> _Design | str:
        values, q1 = dict(zip(self.held, held, strict=True)), self.inputs["q1"]
        try:
            mechanism, measures = self._built({name: values[name] for name in self.controls})
        except KinlibError as error:
            return str(error)
        drawn = mechanism.drawn * self.to_shown
        home = np.array([drawn[0], *held[: len(drawn) - 1]])
        home += self.is_angle * 360 * np.round((drawn - home) / 360)
        start, blocked = attempt(mechanism, [home / self.to_shown])
        if blocked:
            return "Out of reach: an input limit lies between here and the drawn pose."

        def along(x: Array) -> Motion:
            path = np.column_stack([x, np.tile(home[1:], (len(x), 1))]) / self.to_shown
            return attempt(mechanism, path, start)[0]

        x, cycle = np.linspace(q1.low, q1.high, 181), q1.high - q1.low
        sweep = along(x)
        if q1.cyclic and not sweep.reachable.all():  # it rocks, perhaps across the slider's ends
            sweep = along(x := home[0] + np.linspace(-cycle, cycle, 361))
            x = q1.low + (x - q1.low) % cycle
        x, sweep = x[sweep.reachable], sweep[sweep.reachable]
        if not len(x):
            return "With these dimensions it cannot move."
        folds = np.flatnonzero(np.diff(x) < 0) + 1
        curves = [x + 1j * _measured(label, f, sweep) for label, f in measures.items()]
        curves = [np.insert(curve, folds, complex(np.nan, np.nan)) for curve in curves]
        return _Design(sweep, measures, curves, {"guides": travel(sweep), "solids": bodies(sweep)})

    def _pose(self, design: _Design, values: Values) -> tuple[Motion, bool]:
        """The pose for these values and True; or else the sweep's nearest, and False."""
        q1, sweep = self.inputs["q1"], design.sweep
        gaps = values["q1"] - sweep.inputs[:, 0] * self.to_shown[0]
        if q1.cyclic and not (len(sweep) == 181 and abs(gaps).min() <= (q1.high - q1.low) / 360):
            gaps -= (q1.high - q1.low) * np.round(gaps / (q1.high - q1.low))
        start = sweep[row := int(abs(gaps).argmin())]
        wanted = start.inputs[0] + np.eye(len(self.inputs))[0] * gaps[row] / self.to_shown[0]
        pose, blocked = attempt(sweep.mechanism, [wanted], start)
        return start if blocked else pose, not blocked


def _reading(value: float, scale: float) -> str:
    """A number, to about a thousandth of its axis."""
    return number(value, int(np.clip(3 - np.floor(np.log10(scale)), 0, 12)))
