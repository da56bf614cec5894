"""The live renderer: marks go to the browser as SVG elements, and drags come back."""

from __future__ import annotations

from collections.abc import Sequence
from pathlib import Path
from typing import Any

import anywidget
import traitlets

from kinlib.figures.marks import Disc, Pen, Shape, Stroke
from kinlib.figures.style import WIDTH


class Canvas(anywidget.AnyWidget):
    """A background picture with SVG marks over it. `canvas.js` is the other half."""

    _esm = Path(__file__).with_suffix(".js").read_text(encoding="utf-8")
    _css = Path(__file__).with_suffix(".css").read_text(encoding="utf-8")

    size = traitlets.List([WIDTH, 400]).tag(sync=True)
    alt = traitlets.Unicode().tag(sync=True)
    background = traitlets.Unicode().tag(sync=True)
    frame = traitlets.Dict().tag(sync=True)
    turnable = traitlets.Bool(False).tag(sync=True)
    playing = traitlets.Bool(False).tag(sync=True)


def frame(pens: Sequence[Pen], caption: str) -> dict[str, Any]:
    """One picture, as the plain data that the script expects."""
    return {
        "panels": [
            {"box": pen.panel.box, "marks": [_svg(s) for s in pen.layers()]} for pen in pens
        ],
        "handles": [[n, z.real, z.imag] for pen in pens for n, z in pen.handles.items()],
        "caption": caption,
    }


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
