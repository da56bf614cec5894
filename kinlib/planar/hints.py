"""The usual slips, recognised. Most remedies are tried, and offered only if they work."""

from __future__ import annotations

import math
import re
import warnings
from collections.abc import Callable, Iterator
from contextlib import suppress
from dataclasses import replace

import numpy as np

from kinlib.arrays import Array
from kinlib.errors import KinlibError, KinlibWarning, listing
from kinlib.planar.engine.mobility import drive
from kinlib.planar.parts.drawing import Drawing, Slider
from kinlib.planar.parts.reading import cylinder_advice

RADIANS = "These angles look like degrees, and kinlib takes radians. If so, use np.radians(...)."
CYLINDERS = "cyl|actuator|jack|piston|ram|strut|hydraul"
SWEEPS = (90, 180, 270, 360, 720)


def look_like_degrees(angles: Array) -> bool:
    """Whether these are too large, and too round, to be likely as radians.

    >>> import numpy as np
    >>> from kinlib.planar.hints import look_like_degrees
    >>> [look_like_degrees(np.array(a)) for a in ([0, 45, 90], range(360), [100], [20 * np.pi])]
    [True, True, False, False]
    """
    if not 30 <= np.abs(angles).max(initial=0) <= 720:
        return False
    if (angles % 15 == 0).all():
        return True
    steps, span = np.diff(angles), np.ptp(angles)
    if len(steps) < 4 or np.ptp(steps) > 1e-9 or angles[0] % 15:
        return False
    return any(
        abs(whole - sweep) < 1e-9 for whole in (span, span + abs(steps[0])) for sweep in SWEEPS
    )


def for_inputs(drawing: Drawing, inputs: Array, reaches: Callable[[Array], bool] | None) -> str:
    """A hint about some values (n, f) of the inputs, or "".

    `reaches` is None if they all had a pose. Otherwise it says whether other values would.
    """
    if reaches is None and np.abs(inputs).max(initial=0) < 30:
        return ""
    is_angle = np.array([not drawing._slides(entry) for entry in drawing.inputs], dtype=bool)
    if any(look_like_degrees(inputs[:, k]) for k in np.flatnonzero(is_angle)):
        return RADIANS
    if reaches is None:
        return ""
    in_radians = np.where(is_angle, np.radians(inputs), inputs)
    largest = np.abs(inputs * is_angle).max(initial=0)
    is_typed = abs(np.sin(12 * largest)) > 1e-6  # and not made from pi
    if largest > 2 * np.pi and is_typed and reaches(in_radians):
        return RADIANS
    spans = np.array([_cylinder_length(drawing, entry) for entry in drawing.inputs])
    if spans.any() and (inputs[:, spans != 0] > 0).all():
        strokes = np.where(spans != 0, np.sign(spans) * inputs - spans, inputs)
        if reaches(strokes):
            drawn = (
                f"{n!r} is {abs(s):.6g}" for n, s in zip(drawing.inputs, spans, strict=True) if s
            )
            return (
                "A slider's input is its travel from the drawn pose. If these are a cylinder's "
                f"whole lengths, take off its length as drawn: {', '.join(drawn)}."
            )
    return ""


def warn_of_degrees(drawing: Drawing, inputs: Array) -> None:
    """For an analysis that follows no path. The warning is addressed to its caller."""
    rows = inputs.reshape(math.prod(inputs.shape[:-1]), inputs.shape[-1])
    columns = (k for k, entry in enumerate(drawing.inputs) if not drawing._slides(entry))
    large = (rows[:, k] for k in columns if np.abs(rows[:, k]).max(initial=0) >= 30)
    if any(look_like_degrees(np.unique(column)) for column in large):
        warnings.warn(RADIANS, KinlibWarning, stacklevel=3)


def warn_of_large_angles(angles: Array) -> None:
    """For angles that have no need of whole turns, such as those of a body's poses."""
    if np.abs(angles).max() > 4 * np.pi:
        warnings.warn(RADIANS, KinlibWarning, stacklevel=3)


def for_refusal(drawing: Drawing) -> str:
    """A hint for a drawing whose inputs do not fit its freedoms, or ""."""
    for repaired, hint in [*_with_blocks(drawing), *_with_cylinders(drawing)][:24]:
        with suppress(KinlibError):
            drive(repaired)
            return hint
    return ""


def _pins(drawing: Drawing, link: str) -> list[str]:
    return [point for point in drawing.links[link] if len(drawing.links_at(point)) > 1]


def _cylinder_length(drawing: Drawing, entry: object) -> float:
    """The distance between a cylinder's two pins, negative if its slide shortens it; or 0."""
    if entry not in drawing.sliders:
        return 0.0
    ends = [_pins(drawing, link) for link in drawing.sliders[str(entry)].links]
    if [len(pins) for pins in ends] != [1, 1]:
        return 0.0
    span = (drawing.where(ends[1][0]) - drawing.where(ends[0][0])) / drawing.guide(str(entry))
    return span.real if abs(span.imag) < 0.05 * abs(span) else 0.0


def _with_blocks(drawing: Drawing) -> Iterator[tuple[Drawing, str]]:
    """The drawing with a block put into each slider in turn, and then into them all."""
    slots = [
        name
        for name, slider in drawing.sliders.items()
        if name not in drawing.inputs or len(drawing.links[slider.links[1]]) > 1
        if any(len(drawing.links[link]) > 1 for link in slider.links)
    ]
    slots.sort(key=lambda name: len(drawing.links[drawing.sliders[name].links[1]]) < 2)
    suspects = [n for n in slots if len(drawing.links[drawing.sliders[n].links[1]]) > 1]
    for names in [*([name] for name in slots), suspects]:
        points, links, sliders = dict(drawing.points), dict(drawing.links), dict(drawing.sliders)
        for name in names:
            (guide, rider), at = sliders[name].links, sliders[name].at
            if at in links[guide] and at not in links[rider]:
                guide, rider = rider, guide
            pin, block = at if isinstance(at, str) else f"{name} pin", f"{name} block"
            points.setdefault(pin, (drawing.where(at).real, drawing.where(at).imag))
            links[guide] = tuple(point for point in links[guide] if point != pin)
            links[rider], links[block] = tuple(dict.fromkeys([*links[rider], pin])), (pin,)
            sliders[name] = replace(sliders[name], links=(guide, block))
        if names:
            yield (
                replace(drawing, points=points, links=links, sliders=sliders),
                f"Is {listing(names)} a pin in a slot? A slider keeps its two links from turning "
                f"on each other, so such a pin needs a block: add a link that has only the point "
                f"{pin!r}, as in 'block': [{pin!r}], leave that point off {guide!r}, and make the "
                f"slider's links [{guide!r}, 'block'].",
            )


def _with_cylinders(drawing: Drawing) -> Iterator[tuple[Drawing, str]]:
    """The drawing with cylinders for the driven bars that are so named, and then for them all."""
    bars = [k for k in drawing.links if k in drawing.inputs and k != drawing.ground]
    pairs = [
        *(s.links for s in drawing.sliders.values()),
        *(c.links for c in drawing.contacts.values()),
    ]
    pairs += [entry for entry in drawing.inputs if isinstance(entry, tuple)]
    bars = [k for k in bars if len(_pins(drawing, k)) == 2 and not any(k in pair for pair in pairs)]
    named = [bar for bar in bars if re.search(CYLINDERS, bar.casefold())]
    for names in [named, bars * (len(bars) == len(drawing.inputs))]:
        links, sliders = dict(drawing.links), dict(drawing.sliders)
        for bar in names:
            a, b = _pins(drawing, bar)
            way, halves = drawing.where(b) - drawing.where(a), (f"{bar} barrel", f"{bar} rod")
            rest = tuple(point for point in links.pop(bar) if point != b)
            links |= {halves[0]: rest, halves[1]: (b,)}
            sliders[bar] = Slider(halves, b, (way.real, way.imag) if way else (1, 0))
        if names:
            yield replace(drawing, links=links, sliders=sliders), cylinder_advice(a, b, way)
