"""Any parallel mechanism, drawn as a solid machine: a base, posts, links, joints and a platform."""

from __future__ import annotations

from collections.abc import Callable, Collection
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from kinlib.arrays import Array
from kinlib.figures.space import VIEW, camera
from kinlib.figures.style import BLUE, GREEN, GREY, INK, ORANGE, PURPLE, RED, SKY, paler
from kinlib.figures.views.linkage import hull
from kinlib.figures.views.scene import Scene, across
from kinlib.spatial.joints import Joint
from kinlib.spatial.mechanism import ParallelMechanism
from kinlib.spatial.motion import Motion
from kinlib.spatial.screws import cross

LIMB_COLOURS = (BLUE, GREEN, PURPLE, SKY, "#8a7a1f", GREY)
PASSIVE, FLOOR = "#c9ced6", "#e4e7ec"
UP = np.array([0.0, 0.0, 1.0])
SIDES = np.exp(1j * np.radians([0, 14, -14, 180, 166, 194, 90, -90]))  # where a label may go
APART = 15  # pixels from a joint to its label


class Label(NamedTuple):
    limb: int
    joint: int
    text: str
    way: Array  # from the joint towards the text, in space, so that it turns with the machine


class Machine:
    """The shapes of a mechanism's parts in the drawn pose, ready to be carried to any other.

    `view`, `centre` and `radius` say how best to see it. The parts are sized as shares of `size`,
    the radius of a sphere round them. `payload(scene, pose)` may add solids of its own. The
    base reaches under the machine, and under the points `over`.
    """

    def __init__(self, mechanism: ParallelMechanism, over: ArrayLike = ()) -> None:
        self.mechanism, limbs = mechanism, mechanism.limbs
        self.payload: Callable[[Scene, Motion], None] | None = None
        # Where each joint is on the link before it, and on the link beyond. They differ only for a
        # parallelogram, which has one end on each.
        self.holds = [_places(limb, mechanism.size) for limb in limbs]
        self.places = [
            np.array([joint.to or at for joint, at in zip(limb, holds, strict=True)])
            for limb, holds in zip(limbs, self.holds, strict=True)
        ]
        links = [
            [
                _link(limb[a], limb[a + 1], at[a], holds[a + 1], mechanism.size)
                for a in range(len(limb) - 1)
            ]
            for limb, at, holds in zip(limbs, self.places, self.holds, strict=True)
        ]
        joints = np.concatenate(self.holds + self.places)
        parts = np.concatenate([joints, [mechanism.point], *(z for own in links for z in own)])
        middle = (parts.max(axis=0) + parts.min(axis=0)) / 2
        self.size = float(np.linalg.norm(parts - middle, axis=1).max()) or mechanism.size

        # A joint is drawn smaller where others are near it, and a link stops at its surface.
        self.girths = []
        for at in self.places:
            gaps = np.linalg.norm(at[:, None] - joints, axis=2) / self.size
            nearest = np.where(gaps > 1e-6, gaps, 1).min(axis=1)
            self.girths.append(self.size * np.clip(0.13 * nearest, 0.026, 0.046))
        self.links = []
        for limb, own, girths in zip(limbs, links, self.girths, strict=True):
            spared = girths * [not _on_parallelogram(joint, limb) for joint in limb]
            self.links.append([_trimmed(z, *spared[a : a + 2]) for a, z in enumerate(own)])
        self.corners = np.array([at[-1] for at in self.places])
        rim = np.vstack([self._rim(k) for k in range(len(limbs))])
        rim = rim if len(limbs) > 2 else self.corners
        self.platform = _slab(rim, np.array(mechanism.point), 0.035 * self.size)
        # Points all along the links, for finding a clear view and clear places for labels.
        bars = [
            np.linspace(z[0], z[-1], 8) if len(z) == 2 else z[::2] for own in links for z in own
        ]
        stem = np.linspace(self.corners.mean(axis=0), mechanism.point, 5)
        rods = [
            np.linspace(joint.point, joint.to, 8) + way * 0.07 * self.size * _short_side(joint)
            for limb in limbs
            for joint in limb
            for way in (-1, 1)
            if joint.to
        ]
        edges = np.linspace(self.corners, np.roll(self.corners, 1, axis=0), 5)[1:-1]
        face = (edges[1] + self.corners.mean(axis=0)) / 2
        self._solid = np.vstack([np.unique(joints, axis=0), stem, face, *edges, *bars, *rods])
        self._stand(np.vstack([parts, np.reshape(over, (-1, 3))]))
        # The direction and the pixels from P to its name, which must be clear of the limbs.
        self.beside = (1 + 1j, 12) if self.ceiling is None else (1 - 0.3j, 26)
        self.frame(_good_view(self._solid / self.size, 26 if self.posts else 22))

    def frame(self, view: tuple[float, float], aspect: float = 1.0, more: ArrayLike = ()) -> None:
        """Fill a `room` that is `aspect` times as wide as high, with room for `more` points too."""
        self.view, axes = view, camera(dict(zip(VIEW, view, strict=True)))
        self._more = np.reshape(more, (-1, 3))
        seen = np.vstack([self._outline, self._more]) @ axes.T
        low, high = np.nanmin(seen, axis=0), np.nanmax(seen, axis=0)
        self.centre = (low + high) / 2 @ axes
        wide, tall = (high - low)[:2] / 2
        self.radius = float(max(wide / (0.86 * aspect), tall / 0.74, 0.7 * self.size))
        self._axes, self._aspect = axes, aspect

    def draw(self, scene: Scene, pose: Motion) -> None:
        """Draw one pose."""
        for k in range(len(self.mechanism.limbs)):
            self._draw_limb(scene, pose, k)
        self._draw_platform(scene, pose)
        if self.payload:
            self.payload(scene, pose)
        scene.shadow(self.floor[0], opacity=0.13)
        for top, girth in self.posts:
            half = (top[2] - self.floor[0, 2]) / 2
            self._barrel(scene, top - half * UP, UP, PASSIVE, girth, half, 4, -0.1)
        if self.ceiling is not None:
            scene.prism(*self.ceiling, PASSIVE)
        scene.prism(self.floor, -0.04 * self.size * UP, FLOOR, bias=-9)
        scene.keep_in_view()
        scene.paint()
        scene.dot(pose.position[0], INK, 4)
        scene.label(pose.position[0], "P", towards=self.beside[0], distance=self.beside[1])

    def labels(self, driven: Collection[tuple[int, int]], compass: bool = False) -> list[Label]:
        """A name for each limb, and for these joints as on their sliders, each on a clear side.

        A limb's name goes with its first joint's if there is room, or else by an inner joint.
        With `compass`, they keep out of the corner where the axes are shown.
        """
        page = (self._axes[0] + 1j * self._axes[1]) * 215 / self.radius  # in pixels, roughly
        taken = list((np.vstack([self._solid, self._more]) - self.centre) @ page)
        if compass:
            corner = np.arange(36, 85, 12)[:, None] + 1j * np.arange(36, 85, 12)
            taken.extend(corner.ravel() - 210 * complex(self._aspect, 1))

        def best(k: int, a: int, text: str) -> tuple[float, Label, Array]:
            """How crowded the clearest side is, the label there, and points along its text."""
            at, half = (self.places[k][a] - self.centre) @ page, 3.6 * len(text)
            spots = at + SIDES * (APART + half * abs(SIDES.real) + 7 * abs(SIDES.imag))
            gaps = spots[:, None] - taken
            gaps = np.maximum(abs(gaps.real) - half, abs(gaps.imag) - 7)
            cost = np.clip(11 - gaps, 0, None).sum(axis=1) - (SIDES * at.conj()).real / 100
            cost += 9 * np.clip(abs(spots.real) + half - 205 * self._aspect, 0, None)
            side, along = SIDES[cost.argmin()], spots[cost.argmin()] + np.linspace(-half, half, 12)
            way = self.size / 9 * (side.real * self._axes[0] + side.imag * self._axes[1])
            return cost.min(), Label(k, a, text, way), along

        found: list[Label] = []

        def write(*choices: tuple[float, Label, Array]) -> None:
            _, label, along = min(choices, key=lambda choice: choice[0] + choice[1].joint)
            found.append(label)
            taken.extend(along)

        for k, places in enumerate(self.places):
            named = sorted(a for limb, a in driven if limb == k)
            if named and (both := best(k, named[0], f"limb {k}, joint {named[0]}"))[0] < 8:
                write(both)
                named, anchors = named[1:], range(0)
            else:
                anchors = range((len(places) + 1) // 2)
            for a in named:
                write(best(k, a, f"joint {a}"))
            if anchors:
                write(*(best(k, a, f"limb {k}") for a in anchors))
        return found

    def draw_labels(self, scene: Scene, pose: Motion, labels: list[Label]) -> None:
        for k, a, text, way in labels:
            turns, shifts, places = self._carried(pose, k)
            at, colour = places[a], LIMB_COLOURS[k % len(LIMB_COLOURS)]
            joint = self.mechanism.limbs[k][a]
            if joint.pair_type == "C":  # the name stays by the sleeve, and the rod slides through
                b = a - (joint.type == "R")
                at = turns[b - 1] @ self.holds[k][b] + shifts[b - 1] if b else self.holds[k][b]
            scene.label(at, text, colour, away_from=at - way, distance=APART, size=12)

    def _rim(self, k: int) -> Array:
        """Where a limb holds the platform: at a corner, or along a parallelogram's short side."""
        end = self.corners[k]
        for joint, girth in zip(self.mechanism.limbs[k], self.girths[k], strict=True):
            if joint.to == tuple(end):
                short = 2 * min(girth, self.girths[k][-1]) * _short_side(joint)
                return end + np.array([short, -short])
        return end[None]

    def _stand(self, parts: Array) -> None:
        """A round base under everything, and a post up to each fixed joint or each end of a rail.

        If the platform hangs below fixed joints that only turn, they are joined by a plate instead.
        """
        feet, self.posts = np.array([at[0] for at in self.holds]), []
        hangs = self.corners[:, 2].max() < feet[:, 2].min() - 0.3 * self.size
        hangs &= all(limb[0].type not in ("P", "H") for limb in self.mechanism.limbs)
        self.ceiling = _slab(feet, feet.mean(axis=0), 0.06 * self.size) if hangs else None
        for limb, foot, girths in zip(self.mechanism.limbs, feet, self.girths, strict=True):
            axis = np.array(limb[0].axis)
            if limb[0].type in ("P", "H"):
                ends = foot + np.outer([-1, 1], 0.42 * self.size * axis)
                parts = np.vstack([parts, ends])
                self._solid = np.vstack([self._solid, np.linspace(ends[0], ends[1], 9)])
                ends = ends if abs(axis[2]) < 0.9 else ends[[ends[:, 2].argmin()]]
                self.posts += [(end, 0.03 * self.size) for end in ends]
            else:
                self.posts.append((foot - girths[0] * UP, 0.9 * girths[0]))
        self.posts *= not hangs
        level = parts[:, 2].min() - self.size * (0.3 if hangs else 0.11)
        plan = parts[:, :2] @ [1, 1j]
        middles = [(feet[:, :2] @ [1, 1j]).mean(), plan.mean(), _middle(plan)]
        middle = min(middles, key=lambda z: np.abs(plan - z).max())
        rim = np.abs(plan - middle).max() + 0.12 * self.size
        rim = middle + rim * np.exp(2j * np.pi * np.arange(36) / 36)
        self.floor = np.column_stack([rim.real, rim.imag, np.full(len(rim), level)])
        self._outline = np.vstack([parts, self.floor])
        posts = [np.linspace(top, [*top[:2], level], 5) for top, _ in self.posts]
        self._solid = np.vstack([self._solid, *posts])

    def _carried(self, pose: Motion, k: int) -> tuple[Array, Array, Array]:
        """The turn and the shift of the link beyond each joint of a limb, and the joint's place."""
        origin, count = np.array(self.mechanism.point), len(self.places[k])
        turns = pose._chains.rotation[0, k, :count]
        shifts = origin + self.mechanism.size * pose._chains.shift[0, k, :count] - turns @ origin
        return turns, shifts, (turns @ self.places[k][:, :, None])[:, :, 0] + shifts

    def _draw_limb(self, scene: Scene, pose: Motion, k: int) -> None:
        limb, colour = self.mechanism.limbs[k], LIMB_COLOURS[k % len(LIMB_COLOURS)]
        turns, shifts, at = self._carried(pose, k)
        # Where the link before it holds each joint. For a slide, that is not where the joint is.
        held = self.holds[k].copy()
        held[1:] = (turns[:-1] @ held[1:, :, None])[:, :, 0] + shifts[:-1]
        for a, joint in enumerate(limb):
            way, girth = turns[a] @ joint.axis, self.girths[k][a]
            driven = (k, a) in self.mechanism.actuated
            paint = RED if driven else paler(colour, 0.62)
            if a < len(limb) - 1 and len(link := self.links[k][a]):
                if self._is_ram(k, a):  # its rod reaches back into the barrel
                    scene.tube([held[a], link[-1] @ turns[a].T + shifts[a]], PASSIVE, 4.5)
                else:
                    width = 11 if self._is_ram(k, a + 1) else 7
                    scene.tube(link @ turns[a].T + shifts[a], colour, width)
            if self._is_ram(k, a):
                self._barrel(scene, held[a], way, paint, 0.9 * girth, 1.3 * girth, 12, 0.3)
            elif joint.type == "P":
                # A rod through a block. On the base the rod is fixed; elsewhere the block is.
                slide, spare = (at[a] - held[a]) @ way, (0.42 if a == 0 else 0.13) * self.size
                ends = [min(slide, 0) - spare, max(slide, 0) + spare]
                if a == 0:
                    ends = [min(slide - girth, -spare), max(slide + girth, spare)]
                scene.tube(held[a] + np.outer(ends, way), PASSIVE if a == 0 else colour, 5)
                if joint.pair_type != "C" or driven:
                    block = at[a] if a == 0 else held[a]
                    self._barrel(scene, block, way, paint, 1.2 * girth, 1.3 * girth, 4, 0.25)
            elif joint.type == "H":
                self._draw_screw(scene, held[a], at[a], way, paint, girth, 0.42 if a == 0 else 0.2)
            elif joint.to:
                short = 2 * min(girth, self.girths[k][-1]) * turns[a] @ _short_side(joint)
                self._draw_parallelogram(scene, held[a], at[a], short, colour, paint)
            elif not driven and _on_parallelogram(joint, limb):
                continue  # a parallelogram's short side is its pin
            elif joint.pair_type in ("U", "S"):
                if a == 0 or limb[a - 1].pair != joint.pair or driven:
                    scene.ball(at[a], paint, 8, bias=0.25 + 0.01 * driven)
            else:
                sleeve = held[a - 1] if joint.pair_type == "C" else at[a]  # it does not slide
                girth *= 1.15 if driven else 1
                bias = 0.25 if joint.pair_type == "C" else 0.02
                self._barrel(scene, sleeve, way, paint, girth, 1.25 * girth, 12, bias)

    def _draw_screw(
        self,
        scene: Scene,
        home: Array,
        at: Array,
        way: Array,
        paint: str,
        girth: float,
        spare: float,
    ) -> None:
        """A nut on a threaded rod, which reaches a share `spare` of the machine's size each way."""
        reach = max(spare * self.size, abs((at - home) @ way) + 2 * girth)
        scene.tube(home + np.outer([-reach, reach], way), PASSIVE, 6)
        along = np.arange(-reach, reach, 0.006 * self.size)
        turn = np.exp(1j * along / (0.008 * self.size))
        coil = 0.016 * self.size * np.column_stack([turn.real, turn.imag]) @ across(way)
        scene.tube(home + np.outer(along, way) + coil, GREY, 0.4, bias=0.01)
        self._barrel(scene, at, way, paint, 1.2 * girth, girth, 6, 0.3)

    def _draw_parallelogram(
        self, scene: Scene, start: Array, end: Array, short: Array, colour: str, paint: str
    ) -> None:
        """Two rods, on pins at the ends of two short sides. `short` is half of such a side."""
        offsets = np.array([short, -short])
        for middle in (start, end):
            scene.tube(middle + offsets, PASSIVE, 2.5)
        for offset in offsets:
            scene.tube([start + offset, end + offset], colour, 3.2)
            for middle in (start, end):
                scene.ball(middle + offset, paint, 3.2)

    def _is_ram(self, k: int, a: int) -> bool:
        """Whether a joint slides along the straight line between its neighbours, like a jack."""
        limb = self.mechanism.limbs[k]
        if limb[a].pair_type != "P" or not 0 < a < len(limb) - 1:
            return False
        steps = np.diff(self.places[k][a - 1 : a + 2], axis=0)
        lengths, along = np.linalg.norm(steps, axis=1), steps @ limb[a].axis
        return bool(along.prod() > 0.999 * lengths.prod() > 0)

    def _draw_platform(self, scene: Scene, pose: Motion) -> None:
        turn, p = pose.rotation[0], pose.position[0]
        shift = p - turn @ self.mechanism.point
        corners = self.corners @ turn.T + shift
        hub = corners.mean(axis=0)
        if self.platform is None:
            spokes = [*corners] if self.payload else [*corners, p]
        else:
            outline, depth = self.platform
            scene.prism(outline @ turn.T + shift, turn @ depth, ORANGE)
            spokes = [p] * (len(corners) > 2 and not self.payload)
        for end in spokes:
            if np.linalg.norm(end - hub) > 0.05 * self.size:
                scene.tube([hub, end], ORANGE, 7 if self.platform is None else 4)

    def _barrel(
        self,
        scene: Scene,
        at: Array,
        axis: Array,
        colour: str,
        girth: float,
        half: float,
        sides: int,
        bias: float,
    ) -> None:
        scene.cylinder(at, axis, colour, girth / scene.radius, half / scene.radius, sides, bias)


def joint_points(pose: Motion) -> Array:
    """Where each joint's given point is in one pose, (limbs, joints, 3)."""
    return pose.mechanism.point + pose.mechanism.size * pose._chains.points[0]


def _middle(z: Array) -> complex:
    return complex(z.real.max() + z.real.min(), z.imag.max() + z.imag.min()) / 2


def _good_view(points: Array, elevation: float) -> tuple[float, float]:
    """The view in which these points hide each other least. Flat ones are seen from higher up."""
    if np.ptp(points[:, 2]) < 0.1 * np.ptp(points, axis=0).max():
        return -70, 55

    def crowding(azimuth: int) -> float:
        z = points @ camera({"azimuth": azimuth, "elevation": elevation})[:2].T @ [1, 1j]
        gaps = z[:, None] - z
        # Points in an upright line count too: they are a limb that is seen edge on.
        near = np.exp(-(np.abs(gaps / 0.12) ** 2)) + 0.4 * np.exp(-((gaps.real / 0.04) ** 2))
        return float(near.sum() * (1 + abs(azimuth + 50) / 5000))

    return min(range(-180, 180, 6), key=crowding), elevation


def _slab(corners: Array, point: Array, thickness: float) -> tuple[Array, Array] | None:
    """A plate through some corners, as an outline and a depth; or None, if they span no plane.

    With only two corners, the point makes a third, and a fourth completes the parallelogram.
    """
    if len(corners) == 2:
        corners = np.vstack([corners, point, corners.sum(axis=0) - point])
    middle = corners.mean(axis=0)
    _, spreads, axes = np.linalg.svd(corners - middle)
    if len(corners) < 3 or spreads[1] < thickness or spreads[2] > 2 * thickness:
        return None
    z = np.array(hull(((corners - middle) @ axes[:2].T @ [1, 1j]).tolist(), thickness / 100)[:-1])
    depth = thickness * axes[2]
    return middle - depth / 2 + np.column_stack([z.real, z.imag]) @ axes[:2], depth


def _on_parallelogram(joint: Joint, limb: tuple[Joint, ...]) -> bool:
    return any(joint.point in (other.point, other.to) for other in limb if other.to)


def _short_side(joint: Joint) -> Array:
    """The direction in which a parallelogram's short sides are drawn: square to its long ones."""
    side = cross(np.array(joint.axis), np.array(joint.to) - joint.point)
    return side / np.linalg.norm(side)


def _trimmed(link: Array, first: float, last: float) -> Array:
    """A link less these lengths at its ends, so that it does not show through its joints."""
    if not len(link):
        return link
    along = np.append(0, np.linalg.norm(np.diff(link, axis=0), axis=1).cumsum())
    ends = min(first, along[-1] / 3), along[-1] - min(last, along[-1] / 3)
    kept = np.unique(np.clip(along, *ends))
    return np.column_stack([np.interp(kept, along, x) for x in link.T])


def _places(limb: tuple[Joint, ...], size: float) -> Array:
    """Where to draw each joint.

    Turns given at one shared point move out along their axes, and a slide along the line between
    its neighbours moves to about half way.
    """
    points = np.array([joint.point for joint in limb])
    turns = [a for a, joint in enumerate(limb) if joint.pair_type == "R"]
    shared = [a for a in turns if sum((points[a] == points[b]).all() for b in turns) > 1]
    nested = size * (1.0 if len(shared) == len(limb) and not np.ptp(points, axis=0).any() else 0.45)
    for a in shared:
        points[a] += nested * (1 - 0.12 * a) * np.array(limb[a].axis)
    for a in range(1, len(limb) - 1):
        leg = points[a + 1] - points[a - 1]
        if limb[a].pair_type == "P" and abs(leg @ limb[a].axis) > 0.999 * np.linalg.norm(leg):
            points[a] = points[a - 1] + 0.55 * leg
    return points


def _link(first: Joint, second: Joint, start: Array, end: Array, size: float) -> Array:
    """The link between two joints: an arc about the place where their axes meet, or a bar."""
    if np.linalg.norm(end - start) < 1e-9 * size:
        return np.zeros((0, 3))
    u, v = np.array([first.axis, second.axis])
    if (
        {first.pair_type, second.pair_type} <= {"R", "C"}
        and second.type == "R"
        and abs(u @ v) < 0.999
    ):
        (r, s), *_ = np.linalg.lstsq(np.transpose([u, -v]), start - end)
        centre = start - r * u
        meet = np.linalg.norm(centre - (end - s * v)) < 1e-6 * size
        u, v, r, s = np.sign(r) * u, np.sign(s) * v, abs(r), abs(s)
        if meet and min(r, s) > 0.01 * size and u @ v > -0.3:
            t, angle = np.linspace(0, 1, 18)[:, None], np.arccos(u @ v)
            arc = (np.sin((1 - t) * angle) * u + np.sin(t * angle) * v) / np.sin(angle)
            if r > 1.4 * s and first.pair_type == "C":  # run along the first axis, and then round
                return np.concatenate([[start], centre + s * arc])
            return centre + (r + t * (s - r)) * arc
    return np.array([start, end])
