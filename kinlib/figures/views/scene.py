"""Drawing in space: points are projected onto a panel, and solids painted back to front."""

from __future__ import annotations

from collections.abc import Callable

import numpy as np
from numpy.typing import ArrayLike

from kinlib.arrays import Array
from kinlib.figures.controls import Slider, angle_slider
from kinlib.figures.live import Values
from kinlib.figures.marks import Pen
from kinlib.figures.panels import Box, Panel, stage
from kinlib.figures.style import GREY, INK, darker, paler
from kinlib.figures.views.linkage import hull
from kinlib.spatial.screws import cross

_RING = np.exp(2j * np.pi * np.arange(13) / 12)


def view_controls(azimuth: float = -55, elevation: float = 22) -> dict[str, Slider]:
    """The two sliders that dragging also moves."""
    return {
        "azimuth": angle_slider("view around", azimuth, -180),
        "elevation": Slider("view above (°)", -90, 90, elevation, 1),
    }


def camera(values: Values) -> Array:
    """For the view's two sliders, the rows: to the right, up the page, and towards the reader."""
    around, above = np.radians([values["azimuth"], values["elevation"]])
    right = np.array([-np.sin(around), np.cos(around), 0])
    towards = np.array([*(np.cos(above) * np.array([right[1], -right[0]])), np.sin(above)])
    return np.array([right, cross(towards, right), towards])


def room(box: Box) -> Panel:
    """A panel for a Scene. Machines are seldom as tall as their sphere, so it is cropped."""
    return stage(box, [-1.04 - 0.93j, 1.04 + 0.93j], margin=2)


def across(axis: Array) -> tuple[Array, Array]:
    """Two unit vectors at right angles to a unit axis and to each other."""
    first = cross(axis, np.eye(3)[np.abs(axis).argmin()])
    first /= np.linalg.norm(first)
    return first, cross(axis, first)


class Scene:
    """A sphere of space seen in mild perspective. Things farther away are smaller and paler."""

    def __init__(
        self, pen: Pen, values: Values, centre: ArrayLike, radius: float, perspective: float = 0.12
    ) -> None:
        self.pen, self.centre, self.radius = pen, np.asarray(centre, dtype=float), radius
        right, up, self.towards = camera(values)
        self._screen, self._perspective = right + 1j * up, perspective
        self._outlines: list[Array] = []
        self._solids: list[tuple[float, Callable[[], None]]] = []

    def project(self, points: ArrayLike) -> tuple[Array, Array]:
        """Places on the panel, and depths from -1 (far) to 1 (near)."""
        local = (np.asarray(points) - self.centre) / self.radius
        depth = np.minimum(np.maximum(local @ self.towards, -3), 3)
        return local @ self._screen * (1 / (1 - self._perspective * depth)), depth

    def tube(self, points: ArrayLike, colour: str, width: float = 7) -> None:
        """A solid bar along a curve."""
        z, depths = self.project(points)
        self._outlines.append(z)
        depth = float(depths.mean())
        shade, thick = self._shade(colour, depth), width * (1 + 0.15 * depth)

        def paint() -> None:
            self.pen.line(z, darker(shade), thick + 2)
            self.pen.line(z, shade, thick)

        self._solids.append((depth, paint))

    def cylinder(
        self,
        at: Array,
        axis: Array,
        colour: str,
        radius: float = 0.045,
        half: float = 0.06,
        sides: int = 12,
    ) -> None:
        """A joint's barrel, or with four sides its block. Sizes are fractions of the scene."""
        first, second = across(axis)
        circle = _RING[:: 12 // sides]
        ring = radius * self.radius * (np.outer(circle.real, first) + np.outer(circle.imag, second))
        near = half * self.radius * axis * (1 if axis @ self.towards > 0 else -1)
        z, depth = self.project(np.concatenate([at + near + ring, at - near + ring]))
        self._outlines.append(z)
        shade = self._shade(colour, depth.mean())

        def paint() -> None:
            self.pen.shape(hull(z.tolist(), self.pen.pixel), shade, darker(darker(shade)))
            self.pen.shape(z[: len(ring)], paler(shade, 0.4), darker(darker(shade)))

        self._solids.append((depth.mean() + 0.45, paint))  # in front of the links that it joins

    def ball(self, at: Array, colour: str, radius: float = 8) -> None:
        z, depth = self.project(at)
        self._solids.append(
            (float(depth) + 0.25, lambda: self.pen.dot(complex(z), colour, radius, INK))
        )

    def plate(
        self, corners: ArrayLike, colour: str, opacity: float = 0.45, behind: bool = False
    ) -> None:
        z, depth = self.project(corners)
        self._outlines.append(outline := np.append(z, z[0]))

        def paint() -> None:
            self.pen.area(outline, colour, opacity)
            self.pen.line(outline, darker(colour), 1.8)

        self._solids.append((-9 if behind else depth.mean(), paint))

    def keep_in_view(self) -> None:
        """Stand back, if need be, to see all the solids so far. Call it before drawing."""
        self.pen.keep_in_view(np.concatenate(self._outlines), margin=10)

    def paint(self) -> None:
        """Draw the solids so far. Lines, arrows and labels do not wait for this."""
        for _, paint in sorted(self._solids, key=lambda solid: solid[0]):
            paint()
        self._solids.clear()

    def line(
        self, points: ArrayLike, colour: str = GREY, width: float = 1.0, *, dashed: bool = False
    ) -> None:
        self.pen.line(self.project(points)[0], colour, width, dashed=dashed)

    def dot(self, at: ArrayLike, colour: str = INK, radius: float = 3.5) -> None:
        self.pen.dot(complex(self.project(at)[0]), colour, radius)

    def arrow(
        self, start: Array, vector: Array, colour: str, text: str = "", width: float = 2.6
    ) -> None:
        (a, b), _ = self.project([start, start + vector])
        self.pen.arrow(a, b - a, colour, text, width)

    def label(self, at: ArrayLike, text: str, colour: str = INK, towards: complex = 1 + 1j) -> None:
        self.pen.label(complex(self.project(at)[0]), text, towards, colour, distance=8)

    def compass(self) -> None:
        """The directions of the axes, in the panel's bottom left corner."""
        left, top, _, height = self.pen.panel.box
        corner = self.pen.panel.to_data(complex(left + 48, top + height - 46))
        for name, way in zip("xyz", self._screen, strict=True):
            self.pen.arrow(corner, 27 * self.pen.pixel * way, GREY, name, 1.2)

    def _shade(self, colour: str, depth: float) -> str:
        return paler(colour, min(max(0.2 - 0.35 * float(depth), 0), 0.55))
