"""Any parallel mechanism, drawn as a machine: base, platform, links, joints and their axes."""

from __future__ import annotations

import numpy as np

from kinlib.arrays import Array
from kinlib.figures.style import BLUE, GREEN, GREY, INK, ORANGE, PURPLE, RED, SKY
from kinlib.figures.views.scene import Scene
from kinlib.spatial.joints import Joint
from kinlib.spatial.mechanism import ParallelMechanism
from kinlib.spatial.motion import Motion

LIMB_COLOURS = (BLUE, GREEN, PURPLE, SKY, "#8a7a1f", GREY)
PASSIVE = "#c9ced6"


class Machine:
    """The shapes of a mechanism's parts in the drawn pose, ready to be carried to any other."""

    def __init__(self, mechanism: ParallelMechanism) -> None:
        self.mechanism = mechanism
        self.places = [_places(limb, mechanism.size) for limb in mechanism.limbs]
        self.links = [
            [
                _link(limb[a], limb[a + 1], places[a], places[a + 1], mechanism.size)
                for a in range(len(limb) - 1)
            ]
            for limb, places in zip(mechanism.limbs, self.places, strict=True)
        ]
        everything = np.concatenate(
            [*self.places, [mechanism.point], *(link for links in self.links for link in links)]
        )
        self.view = _good_view(np.array([places[0] for places in self.places]), everything)
        self.centre = (everything.max(axis=0) + everything.min(axis=0)) / 2
        self.radius = 1.12 * float(np.linalg.norm(everything - self.centre, axis=1).max()) or 1.0

    def draw(self, scene: Scene, pose: Motion) -> None:
        """Draw one pose."""
        mechanism, chains = self.mechanism, pose._chains
        origin = np.array(mechanism.point)
        joints, axes = [], []
        for k, limb in enumerate(mechanism.limbs):
            turns = chains.rotation[0, k]
            shifts = origin + mechanism.size * chains.shift[0, k] - turns @ origin
            at = (turns[: len(limb)] @ self.places[k][:, :, None])[:, :, 0] + shifts[: len(limb)]
            ways = (chains.axes + chains.slides)[0, k]
            joints.append(at)
            colour = LIMB_COLOURS[k % len(LIMB_COLOURS)]
            for a, link in enumerate(self.links[k]):
                if len(link):
                    scene.tube(link @ turns[a].T + shifts[a], colour)
            for a, joint in enumerate(limb):
                paint = RED if (k, a) in mechanism.actuated else PASSIVE
                if joint.type == "P":
                    self._draw_slide(
                        scene, k, a, at[a], ways[a], float(pose.joint(k, a).value[0]), paint
                    )
                elif joint.pair_type in "US":
                    scene.ball(at[a], paint)
                else:
                    slid = pose.joint(k, a - 1).value[0] if joint.pair_type == "C" else 0.0
                    scene.cylinder(at[a] - slid * ways[a], ways[a], paint)  # a sleeve stays put
                    axes += [
                        at[a] - 0.17 * scene.radius * ways[a],
                        at[a] + 0.17 * scene.radius * ways[a],
                        at[a] * np.nan,
                    ]

        p, corners = pose.position[0], np.array([at[-1] for at in joints])
        feet = np.array([places[0] for places in self.places])
        if len(feet) < 3:  # too few for a polygon: stand them on a disc
            ring = (
                np.exp(2j * np.pi * np.arange(24) / 24) * np.linalg.norm(feet[:, :2], axis=1).max()
            )
            feet = np.stack([ring.real, ring.imag, np.full(24, feet[:, 2].min())], axis=1)
        scene.plate(feet, PASSIVE, 0.4, behind=True)
        if len(corners) > 1:  # with only two, P makes the third corner
            scene.plate(corners if len(corners) > 2 else np.vstack([corners, p]), ORANGE, 0.5)
        if len(corners) != 2 and np.linalg.norm(p - corners.mean(axis=0)) > 0.05 * scene.radius:
            scene.tube([corners.mean(axis=0), p], ORANGE, 3)
        scene.keep_in_view()
        if axes:
            scene.line(axes, GREY, 0.9)
        scene.paint()
        scene.dot(p, INK, 4.5)
        scene.label(p, "P")

    def _draw_slide(
        self, scene: Scene, k: int, a: int, at: Array, way: Array, slide: float, paint: str
    ) -> None:
        """A rod through a sleeve. On the base the rod is fixed; elsewhere the sleeve is."""
        home, spare = at - slide * way, (0.3 if a == 0 else 0.16) * scene.radius
        ends = [home + (min(slide, 0) - spare) * way, home + (max(slide, 0) + spare) * way]
        scene.tube(ends, GREY if a == 0 else LIMB_COLOURS[k % len(LIMB_COLOURS)], 4)
        if self.mechanism.limbs[k][a].pair_type != "C" or paint == RED:
            scene.cylinder(at if a == 0 else home, way, paint, 0.065, 0.075, sides=4)


def joint_points(pose: Motion) -> Array:
    """Where each joint's given point is in one pose, (limbs, joints, 3)."""
    return pose.mechanism.point + pose.mechanism.size * pose._chains.points[0]


def _good_view(feet: Array, everything: Array) -> tuple[float, float]:
    """An azimuth and an elevation from which the base is below, or behind, the rest."""
    if np.ptp(everything[:, 2]) < 0.1 * np.ptp(everything, axis=0).max():
        return -70, 55
    if len(feet) == 2 and (feet[1] - feet[0])[:2].any():  # so that neither limb hides the other
        x, y, _ = feet[1] - feet[0]
        return round(np.degrees(np.angle((x + 1j * y) * np.exp(-1.8j)))), 24
    x, y, z = everything.mean(axis=0) - feet.mean(axis=0)
    if len(feet) < 3 or np.hypot(x, y) < 0.5 * abs(z):
        return -50, 30
    return round(np.degrees(np.arctan2(y, x))) - 25, 42


def _places(limb: tuple[Joint, ...], size: float) -> Array:
    """Where to draw each joint. Turns given at one shared point move out along their axes."""
    points = np.array([joint.point for joint in limb])
    turns = [a for a, joint in enumerate(limb) if joint.pair_type == "R"]
    shared = [a for a in turns if sum((points[a] == points[b]).all() for b in turns) > 1]
    nested = size * (1.0 if len(shared) == len(limb) and not np.ptp(points, axis=0).any() else 0.45)
    for a in shared:
        points[a] += nested * (1 - 0.12 * a) * np.array(limb[a].axis)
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
