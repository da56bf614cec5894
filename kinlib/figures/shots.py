"""A shot is one picture as plain data, which is all that the browser ever gets of a figure."""

from __future__ import annotations

import base64
import gzip
import json
from collections.abc import Sequence
from typing import Any

import numpy as np

from kinlib.figures.marks import Disc, Pen, Shape, Stroke
from kinlib.figures.model import Picture, Values
from kinlib.figures.space import VIEW, Group, Mark

Shot = dict[str, Any]
GRAIN = 2000  # a point in space goes as whole numbers: so many to the scene's radius


def shot(picture: Picture) -> Shot:
    """The picture, with its marks in space left for the browser to flatten."""
    values = {k: v if isinstance(v, str) else float(v) for k, v in picture.values.items()}
    flat = [(n, z) for pen in picture.pens for n, z in pen.handles.items() if n not in pen.lifts]
    return {
        "values": values,
        "background": picture.background,
        "panels": [_panel(pen, values) for pen in picture.pens],
        "handles": [[name, round(z.real, 1), round(z.imag, 1)] for name, z in flat],
        "caption": str(picture.caption),
    }


def frame(pens: Sequence[Pen], caption: str) -> dict[str, Any]:
    """One picture as SVG elements, with any marks in space flattened for its own view."""
    return {
        "panels": [
            {"box": pen.panel.box, "marks": [_svg(s) for s in pen.layers()]} for pen in pens
        ],
        "handles": [[n, z.real, z.imag] for pen in pens for n, z in pen.handles.items()],
        "caption": caption,
    }


def pack(shots: Sequence[Shot]) -> str:
    """Shots as short text, for `unpack` in `player.js`. A mark that has not moved becomes 0."""
    thinned = list(shots[:1])
    for before, now in zip(shots, shots[1:], strict=False):
        panels = list(now["panels"])
        for k, (old, new) in enumerate(zip(before["panels"], panels, strict=False)):
            was = dict(enumerate(old["marks"]))
            panels[k] = new | {
                "marks": [0 if m == was.get(j) else m for j, m in enumerate(new["marks"])]
            }
        thinned.append(now | {"panels": panels})
    text = json.dumps(thinned, separators=(",", ":"), allow_nan=False, default=float)
    return base64.b64encode(gzip.compress(text.encode(), 5, mtime=0)).decode()


def _panel(pen: Pen, values: Values) -> dict[str, Any]:
    box = [float(x) for x in pen.panel.box]
    groups = [shape for shape in pen.shapes if isinstance(shape, Group)]
    if not groups:
        return {"box": box, "marks": [_svg(shape) for shape in pen.layers()]}
    marks: list[Any] = []
    for shape in pen.shapes:
        if isinstance(shape, Group):
            angles = list(shape.lens.angles)
            fixed = None if angles == [values.get(name) for name in VIEW] else angles
            lens = {"perspective": shape.lens.perspective, "fixed": fixed}
            marks.append(["group", lens, [_in_space(mark) for mark in shape.marks]])
        elif isinstance(shape, Shape):
            marks.append(_svg(shape))
    origin, right = groups[0].lens.panel.to_pixels([0, 1]).tolist()
    return {"box": box, "marks": marks, "space": [origin.real, origin.imag, (right - origin).real]}


def _in_space(mark: Mark) -> list[Any]:
    numbers = np.rint(GRAIN * mark.points).ravel()
    if np.abs(numbers).max(initial=0) < 1e9:  # there is no NaN
        return [mark.kind, numbers.astype(int).tolist(), mark.look]
    return [mark.kind, [int(x) if abs(x) < 1e9 else None for x in numbers.tolist()], mark.look]


def _svg(shape: Shape) -> list[Any]:
    """A shape as [tag, attributes, text]."""
    attributes: dict[str, Any]
    if isinstance(shape, Stroke):
        steps, command = [], "M"
        for z in shape.points.tolist():
            if z == z:
                steps.append(f"{command}{z.real:.1f} {z.imag:.1f}")
            command = "L" if z == z else "M"
        attributes = {
            "d": "".join(steps),
            "stroke": shape.colour,
            "stroke-width": shape.width,
            "stroke-dasharray": "4 5" if shape.dashed else "none",
            "fill": shape.fill or "none",
            "opacity": shape.opacity,
        }
        return ["path", attributes, ""]
    x, y = round(shape.at.real, 1), round(shape.at.imag, 1)
    if isinstance(shape, Disc):
        attributes = {
            "cx": x,
            "cy": y,
            "r": shape.radius,
            "fill": shape.fill,
            "stroke": shape.colour,
        }
        return ["circle", attributes, ""]
    attributes = {"x": x, "y": y, "fill": shape.colour, "font-size": shape.size, "dy": "0.35em"}
    return ["text", attributes | {"text-anchor": shape.anchor}, shape.text]
