"""The last step of every ready-made linkage."""

from __future__ import annotations

import warnings
from collections.abc import Mapping
from typing import Any

import numpy as np

from kinlib.catalog.checks import number
from kinlib.errors import KinlibWarning
from kinlib.planar.engine.meaning import as_meant
from kinlib.planar.hints import RADIANS
from kinlib.planar.mechanism import Mechanism
from kinlib.planar.parts.drawing import whole_turns
from kinlib.planar.parts.reading import read_drawing
from kinlib.planar.parts.rounding import FULL


def exact(
    points: Mapping[str, Any],
    links: Mapping[str, Any],
    angles: Mapping[str, float],
    *,
    sliders: Mapping[str, Any] | None = None,
    lengths: Mapping[tuple[str, str], float] | None = None,
) -> Mechanism:
    """A mechanism whose inputs are drawn at `angles`, and whose numbers are never taken as rounded.

    With `lengths` the points are a sketch, in which every dyad bends as it must. The result keeps
    only the assembled points, so that editing those in its `to_dict()` changes the linkage.
    """
    inputs = list(angles)
    drawing = read_drawing(points, links, inputs, "ground", sliders, None, None)
    if lengths:
        sketch = read_drawing(points, links, inputs, "ground", sliders, None, None, lengths, FULL)
        assembled = as_meant(sketch, bent_as_sketched=True)[0]
        points, sliders = assembled.points, assembled.sliders
        drawing = read_drawing(points, links, inputs, "ground", sliders, None, None)
    turns = {link: whole_turns(angles[link], drawing.points, links[link]) for link in angles}
    return Mechanism(
        points,
        links,
        inputs,
        sliders=sliders,
        digits=FULL if drawing.rounding else None,
        turns={link: count for link, count in turns.items() if count},
    )


def radians(angle: object, name: str = "angle") -> float:
    """An angle to draw at. More than two turns, to one decimal, is likely to be in degrees."""
    value = number(angle, name)
    if abs(value) > 4 * np.pi and value == round(value, 1):
        warnings.warn(f"{name} is {value:g}. {RADIANS}", KinlibWarning, stacklevel=3)
    return value
