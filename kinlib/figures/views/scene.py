"""Drawing in space: shaded solids, their shadows, lines, labels and handles.

Whatever a Scene draws follows the view in the browser, with no kernel. Anything that depends on the
view in another way, such as a pen's mark at a place from `project`, has to wait for the kernel.
"""

from __future__ import annotations

from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from kinlib.arrays import Array
from kinlib.figures.controls import Slider, angle_slider
from kinlib.figures.live import Values
from kinlib.figures.marks import Pen
from kinlib.figures.panels import Box, Panel, stage
from kinlib.figures.space import VIEW, Group, Lens, Mark, camera as camera
from kinlib.figures.style import FONT_SIZE, GREY, INK, PAPER, SHADOW, darker
from kinlib.spatial.screws import cross

_RING = np.exp(2j * np.pi * (np.arange(12) / 12)).view(float).reshape(12, 2)  # cosines and sines
_GAP = np.full((1, 3), np.nan)


def view_controls(azimuth: float = -55, elevation: float = 22) -> dict[str, Slider]:
    """The two sliders that dragging also moves."""
    return {
        "azimuth": angle_slider("view around", azimuth, -180),
        "elevation": Slider("view above (°)", -90, 90, elevation, 1),
    }


def room(box: Box) -> Panel:
    """A panel for a Scene. Machines are seldom as tall as their sphere, so it is cropped."""
    return stage(box, [-1.04 - 0.93j, 1.04 + 0.93j], margin=2)


def across(axis: Array) -> tuple[Array, Array]:
    """Two unit vectors at right angles to a unit axis and to each other."""
    x, y, z = axis.tolist()  # plain numbers are several times quicker, at this size
    least = min(range(3), key=lambda k: abs((x, y, z)[k]))
    a, b, c = ((0, z, -y), (-z, 0, x), (y, -x, 0))[least]
    first, second = np.array([[a, b, c], [y * c - z * b, z * a - x * c, x * b - y * a]])
    length = np.sqrt(a * a + b * b + c * c)
    return first / length, second / length


class Scene:
    """A sphere of space seen in mild perspective, and lit from over the reader's shoulder.

    The solids (`tube`, `cylinder`, `prism`, `ball`, `plate`, `shadow`) wait for `paint`, which
    draws them from the back to the front. A solid's `bias` is added to its depth, which runs from
    -1 (far) to 1 (near). Everything else is drawn at once, over what has been painted.
    """

    def __init__(
        self, pen: Pen, values: Values, centre: ArrayLike, radius: float, perspective: float = 0.12
    ) -> None:
        self.pen, self.centre, self.radius = pen, np.asarray(centre, dtype=float), radius
        self._lens = Lens(pen.panel, tuple(float(values[name]) for name in VIEW), perspective)
        self.towards = self._lens.view[2]
        self._solids: list[Mark] = []  # all so far
        self._waiting: list[Mark] = []

    def project(self, points: ArrayLike) -> tuple[Array, Array]:
        """Places on the panel in the present view, and depths."""
        return self._lens.project(self._local(points))

    def tube(self, points: ArrayLike, colour: str, width: float = 7, bias: float = 0) -> None:
        """A round bar along a curve. Its width is in pixels."""
        self._solid("tube", points, colour=colour, width=width, bias=bias)

    def cylinder(
        self,
        at: Array,
        axis: Array,
        colour: str,
        radius: float = 0.045,
        half: float = 0.06,
        sides: int = 12,
        bias: float = 0.45,  # in front of the links that it joins
    ) -> None:
        """A joint's barrel, or with four sides its block. Sizes are fractions of the scene."""
        reach = half * self.radius * axis
        ring = _RING[:: 12 // sides] @ across(axis) * (radius * self.radius)
        corners = np.concatenate([at - reach + ring, at + reach + ring[:1]])
        self._solid("prism", corners, colour=colour, bias=bias)

    def prism(self, corners: ArrayLike, depth: ArrayLike, colour: str, bias: float = 0) -> None:
        """A slab or a box: a flat convex polygon, swept along the vector `depth` square to it."""
        ring, axis = np.asarray(corners, dtype=float), np.asarray(depth, dtype=float)
        if cross(ring - ring[0], np.roll(ring, -1, axis=0) - ring[0]).sum(axis=0) @ axis < 0:
            ring = ring[::-1]
        self._solid("prism", np.vstack([ring, ring[0] + axis]), colour=colour, bias=bias)

    def ball(self, at: Array, colour: str, radius: float = 8, bias: float = 0.25) -> None:
        """Its radius is in pixels."""
        self._solid("ball", [at], colour=colour, radius=radius, bias=bias)

    def plate(
        self, corners: ArrayLike, colour: str, opacity: float = 0.45, behind: bool = False
    ) -> None:
        """A thin polygon that can be seen through. One that is `behind` casts no shadow."""
        outline, bias = np.vstack([corners, np.asarray(corners)[:1]]), -9 * behind
        self._solid("line", outline, colour=colour, fill=True, opacity=opacity, bias=bias)
        self._solid("line", outline, **_stroke(darker(colour), 1.8), bias=bias)

    def shadow(self, on: ArrayLike, normal: ArrayLike = (0, 0, 1), opacity: float = 0.16) -> None:
        """Drop the shadow of the solids so far straight onto the plane through the point `on`.

        It is painted at a depth of about -5: over a base whose bias is -9, and under all else.
        It is seen only from the side to which the unit vector `normal` points.
        """
        up, level = np.asarray(normal, dtype=float), self._local(on)
        look: dict[str, Any] = {"facing": up.round(4).tolist(), "bias": -5}
        bars, lumps, sheets = [], [], []
        for kind, points, own in self._solids:
            if own["bias"] <= -5:
                continue
            flat = points - np.outer((points - level) @ up, up)
            if kind == "tube":
                bars += [flat, _GAP]
            elif kind == "ball":
                lumps += [flat, flat, _GAP]
            elif kind == "prism" and np.ptp(points[:-1], axis=0).max() < 0.2:
                middle = flat[:-1].mean(axis=0)
                lumps += [[middle, middle + flat[-1] - flat[0]], _GAP]
            elif kind == "prism" or own.get("fill"):
                sheets.append(flat[:-1])
        for parts, width in ((bars, 8), (lumps, 13)):
            if parts:
                stroke = _stroke(SHADOW, width, opacity=opacity)
                self._waiting.append(Mark("line", np.vstack(parts), look | stroke))
        tint = look | {"colour": SHADOW, "fill": True, "opacity": opacity}
        self._waiting += [Mark("line", sheet, tint) for sheet in sheets]

    def keep_in_view(self) -> None:
        """Stand back, if need be, to see all the solids so far. Call it before drawing."""
        for mark in self._solids:
            mark.look["kept"] = True
        self.pen.panel = self._lens.stand_back(np.vstack([m.points for m in self._solids]))

    def paint(self) -> None:
        """Draw the solids so far."""
        self.pen.shapes.append(Group(self._lens, self._waiting))
        self._waiting = []

    def line(
        self,
        points: ArrayLike,
        colour: str = GREY,
        width: float = 1.0,
        *,
        dashed: bool = False,
        opacity: float = 1.0,
        near: bool = False,
    ) -> None:
        """A point of NaNs lifts the pen. With `near`, so does the far half of the sphere."""
        self._draw("line", points, **_stroke(colour, width, dashed, opacity), near=near)

    def area(
        self, corners: ArrayLike, colour: str, opacity: float = 0.25, *, near: bool = False
    ) -> None:
        """A tinted polygon. With `near` it lies on the sphere, and is cut off at its rim."""
        self._draw("line", corners, colour=colour, fill=True, opacity=opacity, near=near)

    def dot(
        self,
        at: ArrayLike,
        colour: str = INK,
        radius: float = 3.5,
        rim: str = PAPER,
        behind: tuple[str, str] | None = None,
    ) -> None:
        """`behind` is its colour and its rim's while it is in the far half of the sphere."""
        far = {"behind": behind} if behind else {}
        self._draw("dot", [at], colours=(colour, rim), radius=radius, **far)

    def arrow(
        self, start: Array, vector: Array, colour: str, text: str = "", width: float = 2.6
    ) -> None:
        self._draw("arrow", [start, start + vector], colour=colour, text=text, width=width)

    def label(
        self,
        at: ArrayLike,
        text: str,
        colour: str = INK,
        towards: complex = 1 + 1j,
        *,
        away_from: ArrayLike | None = None,
        distance: float = 8,
        size: float = FONT_SIZE,
    ) -> None:
        """Text beside a point: in a direction on the page, or else away from another point."""
        points, way = [at] if away_from is None else [at, away_from], (towards.real, towards.imag)
        look = {"text": text, "colour": colour, "distance": distance, "size": size}
        self._draw("label", points, towards=way, **look)

    def handle(self, name: str, at: ArrayLike) -> None:
        """A ring to drag. The figure's `drag` is given a point in space, shape (3,), for its place.

        That is the point under the pointer, on the plane through `at` that faces the reader.
        """
        local = self._local(at)
        self.pen.handle(name, complex(self._lens.project(local)[0]))
        self.pen.lifts[name] = lambda z: self.centre + self.radius * self._lens.unproject(z, local)
        self._draw("handle", [at], name=name)

    def compass(self) -> None:
        """The directions of the axes, in the panel's bottom left corner."""
        left, top, _, height = self.pen.panel.box
        look = {"pixel": (left + 48, top + height - 46), "colour": GREY}
        axes = [Mark("axis", np.eye(3)[[k]], look | {"text": "xyz"[k]}) for k in range(3)]
        self.pen.shapes.append(Group(self._lens, axes))

    def _local(self, points: ArrayLike) -> Array:
        return (np.asarray(points) - self.centre) / self.radius

    def _solid(self, kind: str, points: Any, **look: Any) -> None:
        self._solids.append(mark := Mark(kind, self._local(points), look))
        self._waiting.append(mark)

    def _draw(self, kind: str, points: Any, **look: Any) -> None:
        self.pen.shapes.append(Group(self._lens, [Mark(kind, self._local(points), look)]))


def _stroke(colour: str, width: float, dashed: bool = False, opacity: float = 1) -> dict[str, Any]:
    return {"colour": colour, "width": width, "dashed": dashed, "opacity": opacity}
