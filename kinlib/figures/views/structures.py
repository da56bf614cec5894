"""A four-loop structure in the plane or on a sphere, and a gallery of its modes."""

from __future__ import annotations

import numpy as np

from kinlib.arrays import Array
from kinlib.errors import KinlibError
from kinlib.figures.live import Values
from kinlib.figures.marks import Pen
from kinlib.figures.panels import Box, Panel, stage
from kinlib.figures.space import LIGHT
from kinlib.figures.still import StillFigure
from kinlib.figures.style import FAINT, GREY, INK, PAPER, SERIES, WIDTH, darker, paler, subscript
from kinlib.figures.views.scene import Scene, camera
from kinlib.fourloop import Assemblies, Structure

BAR = "#98a1b0"
FRONT = {"azimuth": -90, "elevation": 20}


def flat(joints: Array) -> Array:
    return joints @ [1, 1j]


def bar_ends(joints: Array) -> Array:
    """Bar i joins the second joint of triangle i to the first of the next. Shape (4, 2, ...)."""
    return np.stack([joints[2], np.roll(joints[1], -1, axis=0)], axis=1)


def draw_cylinder(pen: Pen, start: complex, end: complex, barrel: float, colour: str) -> None:
    """A rod that slides in a barrel of the given length."""
    mouth = start + (end - start) * min(barrel / (abs(end - start) or 1), 0.85)
    for tip, shade, width in ((end, INK, 5), (end, FAINT, 3), (mouth, INK, 11), (mouth, colour, 9)):
        pen.line([start, tip], shade, width)


def draw_flat(
    pen: Pen, joints: Array, *, small: bool = False, real: bool = True, barrels: Array | None = None
) -> None:
    """One planar mode. If it is not `real`, the bars are dashed: they would not fit."""
    q, p1, p2 = flat(joints)
    pen.shape(q[[0, 1, 2, 3, 0]], "#e8eaee", GREY)
    if not small:
        for i in range(4):
            pen.ground(q[i], q[i - 1])
    for i in range(4):
        pen.shape([q[i], p1[i], p2[i], q[i]], SERIES[i], darker(SERIES[i]), 0.75 if real else 0.25)
    for i, ends in enumerate(flat(bar_ends(joints))):
        if not real:
            pen.line(ends, GREY, 1.4, dashed=True)
        elif barrels is not None:
            draw_cylinder(pen, ends[0], ends[1], barrels[i], BAR)
        elif small:
            pen.line(ends, INK, 1.6)
        else:
            pen.bar(ends, BAR)
    for at in (*p1, *p2, *q):
        pen.dot(at, INK if at in q else PAPER, 2 if small else 4.5, INK)
    if not small:
        for i in range(4):
            pen.label(q[i], subscript(f"Q{i + 1}"), q.mean() - q[i], distance=17)


def reach_of(structure: Structure) -> Array:
    """Points that enclose every planar mode."""
    corners, arms = flat(structure.joints(np.zeros(4))[0]), np.maximum(structure.r1, structure.r2)
    return corners[:, None] + arms[:, None] * 1j ** np.arange(4)


def globe_stage(box: Box, margin: float = 12) -> Panel:
    return stage(box, [-1 - 1j, 1 + 1j], margin)


class Globe:
    """The unit sphere, turned so that `middle` faces the reader in the FRONT view."""

    def __init__(self, pen: Pen, middle: Array, values: Values = FRONT, zoom: float = 1) -> None:
        self.zoom = zoom
        up = middle / np.linalg.norm(middle)
        north = np.cross(up, [1, 0, 0])
        north /= np.linalg.norm(north)
        self.pen, self._world = pen, camera(FRONT).T @ [np.cross(north, up), north, up]
        self._view = camera(values) @ self._world
        self._scene = Scene(pen, values, np.zeros(3), 1 / zoom, perspective=0)

    def project(self, points: Array) -> tuple[Array, Array]:
        """Places on the panel, and whether each is on the near side."""
        seen = points @ self._view.T
        return self.zoom * (seen[..., 0] + 1j * seen[..., 1]), seen[..., 2] >= 0

    def draw_sphere(self, rules: bool = True, about_z: bool = False) -> None:
        """The ball, ruled about the upright axis of the FRONT view, or else about z."""
        ring = np.exp(2j * np.pi * np.arange(49) / 48)
        rim = self.zoom * np.exp(2j * np.pi * np.arange(97) / 96)
        self.pen.shape(rim, "#d9e2ee" if rules else "#f5f8fc", GREY if rules else FAINT)
        if rules:
            for share in np.linspace(0.04, 0.8, 12) ** 1.2:  # paler and paler, towards the light
                spot = 0.62 * share * self.zoom * complex(*LIGHT[:2])
                self.pen.area(spot + (1 - share) * self.zoom * ring, PAPER, 0.13)
            turns, heights = (
                np.exp(1j * np.pi * np.arange(6) / 6),
                np.sin(np.radians([-60, -30, 0, 30, 60])),
            )
            curves = [(ring.real * turn, ring.imag) for turn in turns]
            curves += [(np.sqrt(1 - h * h) * ring, np.full(49, h)) for h in heights]
            points = np.array([np.stack([z.real, z.imag, h], axis=1) for z, h in curves])
            points[:, -1] = np.nan  # lift the pen between curves
            ruled = points @ self._world.T if about_z else points
            self._scene.line(ruled.reshape(-1, 3), "#b9c2d0", 0.7, near=True)

    def arc(self, ends: Array, colour: str, width: float, dashed: bool = False) -> None:
        """Great circles through these points: pale and thin where they pass behind."""
        curve = great_circles(ends) @ self._world.T
        self._scene.line(curve, paler(colour, 0.6), min(width, 1.5), dashed=dashed)
        self._scene.line(curve, colour, width, dashed=dashed, near=True)

    def plate(self, corners: Array, colour: str, opacity: float) -> None:
        outline = np.vstack([corners, corners[:1]])
        self._scene.area(great_circles(outline) @ self._world.T, colour, opacity, near=True)
        self.arc(outline, darker(colour), 1.2)

    def draw(self, joints: Array, *, small: bool = False, real: bool = True) -> None:
        self.draw_sphere(rules=not small)
        self.plate(joints[0], BAR, 0.55)
        for i in range(4):
            self.plate(joints[:, i], SERIES[i], 0.65 if real else 0.2)
        for ends in bar_ends(joints):
            self.arc(ends, INK if real else GREY, 1.6 if small or not real else 3.4, not real)
        for k, at in enumerate(joints.reshape(12, 3) @ self._world.T):
            near, far = (INK, FAINT) if k < 4 else (PAPER, PAPER)
            self._scene.dot(at, near, 2 if small else 3.6, INK, behind=(far, FAINT))


def great_circles(points: Array) -> Array:
    """A curve through unit vectors, by the shortest arcs."""
    share = np.linspace(0, 1, 14)[:, None]
    chords = (points[:-1, None] * (1 - share) + points[1:, None] * share).reshape(-1, 3)
    return chords / np.linalg.norm(chords, axis=1, keepdims=True)


def draw_mode(pen: Pen, structure: Structure, theta: Array, view: Values = FRONT) -> None:
    """A solution of either kind. A complex one is shown as a ghost, at its angles' real parts."""
    joints, real = structure.joints(theta.real), not theta.imag.any()
    if structure.kind == "planar":
        draw_flat(pen, joints, real=real)
    else:
        Globe(pen, joints[0].sum(axis=0), view).draw(joints, real=real)


def modes(found: Assemblies) -> StillFigure:
    """Every mode of a four-loop structure, side by side and numbered from 1.

    Parameters
    ----------
    found : fourloop.Assemblies
        The result of `fourloop.assemblies`, in the plane or on the sphere.

    Returns
    -------
    StillFigure
        The real modes in the order of `found.theta`, all to one scale.

    Examples
    --------
    >>> import kinlib as kl
    >>> kl.figures.modes(kl.fourloop.assemblies(kl.catalog.four_loop())).alt
    'The 22 assembly modes of a planar four-loop structure.'
    """
    if not isinstance(found, Assemblies) or not len(found):
        raise KinlibError("modes() takes the result of fourloop.assemblies, with a mode to show.")
    structure, columns = found.structure, 6 if len(found) > 20 else 5
    side, pens = WIDTH // columns, []
    poses = np.array([structure.joints(theta) for theta in found.theta])
    for k, joints in enumerate(poses):
        box = (side * (k % columns) + 2, side * (k // columns) + 2, side - 4, side - 4)
        if structure.kind == "planar":
            pens.append(Pen(stage(box, flat(poses), margin=7)))
            draw_flat(pens[-1], joints, small=True)
        else:
            middle = joints[0].sum(axis=0)
            seen, near = Globe(Pen(globe_stage(box)), middle).project(poses)
            pens.append(Pen(stage(box, seen, 6) if near.all() else globe_stage(box, 4)))
            Globe(pens[-1], middle).draw(joints, small=True)
        pens[-1].border()
        pens[-1].label(pens[-1].panel.to_data(complex(box[0] + 12, box[1] + 12)), str(k + 1))
    alt = f"The {len(found)} assembly modes of a {structure.kind} four-loop structure."
    return StillFigure(pens, side * -(-len(found) // columns), alt)
