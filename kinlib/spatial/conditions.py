"""The ways in which a parallel mechanism can be special, each as a condition on its dimensions.

As in the plane, each has a *misfit*: a mixture of some equations that no small motion can alter. It
is zero for the special mechanism, and about as large as the rounding for one that was typed.

    redundancy       in every pose, the loop equations that no passive joint can help hold anyway
    translation      in every pose, the platform has not turned
    a change point   in one closed pose, one more mixture w of the loops is blind to every joint

The first f variables x are the actuators, and `play` is the rounding as a fraction of the size.
"""

from __future__ import annotations

from dataclasses import dataclass, replace
from typing import ClassVar, Self

import numpy as np

from kinlib.arrays import Array, shortened
from kinlib.methods.influence import cross
from kinlib.solver.rounding import directions, spare_equations
from kinlib.spatial.bodies import linear
from kinlib.spatial.limbs import Limbs

CRAMPED = 0.3  # with a singular value below this, the loops may be near a change point
GRAZE = 1e-7  # a gimbal lock missed by less is too sharp a bend to follow, so it is made exact
STRIDE, STRIDES = 0.2, 45  # of the search along the motion: the most that a joint moves, and count


@dataclass(frozen=True)
class Condition:
    """Poses x, (n, variables), and the mixtures of equations that make the misfit at each."""

    meaning: ClassVar[str]
    harmless: ClassVar[float] = 1e-11  # a misfit that no motion will notice
    f: int
    x: Array
    mixtures: Array

    def misfit(self, loops: Limbs) -> Array:
        """To first order, the poses and the mixtures need not follow the dimensions."""
        return (self.mixtures @ loops.at(self.x).gap).ravel()

    def refitted(self, loops: Limbs) -> Self:
        """The same condition, with both found afresh for slightly different dimensions."""
        x, mixtures = spare_equations(loops, self.x, self.f)
        return replace(self, x=x, mixtures=mixtures)


class Redundancy(Condition):
    meaning = "the limbs' constraints repeat each other, so that the mechanism can move"


class Translation(Condition):
    meaning = "the platform only translates"

    def misfit(self, loops: Limbs) -> Array:
        """The platform's turn, less the part of it that closing the loops would undo."""
        here = loops.at(self.x)
        turn = here.rotation[:, 0, -1]
        sines = (turn - turn.mT)[:, [2, 0, 1], [1, 2, 0], None] / 2
        return (sines - self.mixtures @ here.gap).ravel()

    def refitted(self, loops: Limbs) -> Self:
        here, f = loops.at(x := super().refitted(loops).x), self.f
        turns = here.platform_twists[:, :3, f:] @ np.linalg.pinv(here.matrix[:, :, f:])
        return replace(self, x=x, mixtures=turns)


@dataclass(frozen=True)
class ChangePoints(Condition):
    """The equations are Phi = 0 and w . dPhi/dx = 0, for a unit w that is no spare equation.

    With several actuators, a path would miss a change point that stood alone. Those that matter
    fill a wall of f - 1 dimensions, along which the equations have no slope but the rounding's.
    """

    meaning = "the mechanism passes through a change point"
    harmless = 1e-13  # it opens a gap as wide as its square root
    w: Array  # (n, equations)
    spare: Array  # (n, spare equations, equations), from a regular pose nearby
    faint: float  # a slope that may be only the rounding's, as where two limbs fold at once

    def __getitem__(self, rows: Array | list[int]) -> Self:
        arrays = {name: getattr(self, name)[rows] for name in ("x", "mixtures", "w", "spare")}
        return replace(self, **arrays)

    def misfit(self, loops: Limbs) -> Array:
        return linear(self.mixtures, self.errors(loops)).ravel()

    def errors(self, loops: Limbs) -> Array:
        here, w = loops.at(self.x), self.w
        unit = ((w**2).sum(axis=1, keepdims=True) - 1) / 2
        return np.hstack(
            [here.gap[:, :, 0], linear(here.matrix.mT, w), linear(self.spare, w), unit]
        )

    def moment_on_balls(self, loops: Limbs) -> Array:
        """The greatest moment of the wrenches w about the centre of a ball joint, at each pose.

        A ball carries none. But the turns that stand for it do, when they lose a direction in
        *gimbal lock*, and such a pose is no change point of the machine.
        """
        here, others = loops.at(self.x), self.w.reshape(len(self.w), len(loops.rows) // 6, 1, 6)
        wrenches = np.concatenate([-others.sum(axis=1, keepdims=True), others], axis=1)
        moments = wrenches[..., :3] + cross(here.shift[:, :, -1:] - here.points, wrenches[..., 3:])
        return np.linalg.norm(moments[:, loops.is_ball], axis=-1).max(axis=1, initial=0)

    def slopes(self, loops: Limbs) -> Array:
        """Of the errors, along x and then w."""
        here, (n, count), m = loops.at(self.x), self.x.shape, self.w.shape[1]
        bends = here.matrix_rate(np.tile(np.eye(count), (n, 1, 1)))
        return np.block(
            [
                [here.matrix, np.zeros((n, m, m))],
                [np.einsum("ne,naeb->nba", self.w, bends), here.matrix.mT],
                [np.zeros((*self.spare.shape[:2], count)), self.spare],
                [np.zeros((n, 1, count)), self.w[:, None]],
            ]
        )

    def refitted(self, loops: Limbs) -> Self:
        """By Gauss-Newton, with no step along the wall."""
        now, count = self, self.x.shape[1]
        for _ in range(12):
            u, s, vt = np.linalg.svd(now.slopes(loops), full_matrices=False)
            firm = (s > self.faint) & (np.arange(s.shape[1]) <= s.shape[1] - self.f)
            u = u * firm[:, None]
            step = linear(vt.mT, linear(u.mT, now.errors(loops)) / np.where(firm, s, 1))
            step, blind = shortened(step, 0.4), np.eye(u.shape[1]) - u @ u.mT
            now = replace(now, x=now.x - step[:, :count], w=now.w - step[:, count:], mixtures=blind)
            if np.abs(step).max(initial=0) < 1e-9:
                break
        return now


def change_points(loops: Limbs, f: int, play: float) -> ChangePoints:
    """The poses along the motion that miss being change points by about the rounding, or less."""
    x, clearance = _survey(loops, f)
    padded = np.pad(clearance, ((0, 0), (1, 1)), constant_values=np.inf)
    least = (clearance <= padded[:, :-2]) & (clearance <= padded[:, 2:]) & (clearance < CRAMPED)
    least[1:, 0] = False  # every way sets out from the drawn pose
    seeds, passive = x[least], x.shape[2] - f
    u = np.linalg.svd(loops.at(seeds).matrix)[0].mT
    w, spare, faint = u[:, passive - 1], u[:, passive:], min(max(10 * play, 1e-6), 3e-3)
    found = ChangePoints(f, seeds, seeds, w, spare, faint).refitted(loops)
    miss = np.abs(found.errors(loops)).max(axis=1)
    near = miss < 10 * play
    near &= np.linalg.svd(loops.at(found.x).matrix, compute_uv=False)[:, passive - 1] < 10 * play
    near &= (found.moment_on_balls(loops) < max(30 * play, 0.03)) | (miss < GRAZE)
    if f > 1:
        s = np.linalg.svd(found.slopes(loops), compute_uv=False)
        near &= (s[:, 1 - f] < np.minimum(30 * play, s[:, -f] / 5)) & (s[:, -f] > 1e-3)
    return found[near & (np.abs(found.x - seeds).max(axis=1) < 1.2)]


def _survey(loops: Limbs, f: int) -> tuple[Array, Array]:
    """Poses along straight lines of the actuators, (ways, samples, variables), and the clearance of
    each from a change point, which is infinite beyond an input limit.

    The strides are taken in all the joints together. They are long and damped, so that they carry
    straight on over a crossing that rounding has broken.
    """
    ways, count = directions(f), len(loops.used)
    passive, rows = count - f, np.arange(len(ways))
    lines = np.zeros(
        (len(ways), count, 1 + passive)
    )  # to x, from the travel and the passive joints
    lines[:, :f, 0], lines[:, f:, 1:] = ways, np.eye(passive)
    x, clearance = np.zeros((len(ways), STRIDES, count)), np.full((len(ways), STRIDES), np.inf)
    jacobian = loops.at(x[:, 0]).matrix
    rates = -linear(np.linalg.pinv(jacobian[:, :, f:]) @ jacobian[:, :, :f], ways)
    heading = np.hstack([ways, rates])
    for k in range(STRIDES):
        if k:
            y = x[rows, k - 1] + STRIDE * heading / np.abs(heading).max(axis=1, keepdims=True)
            for _ in range(3):
                here = loops.at(y)
                a = (jacobian := here.matrix) @ lines[rows]
                step = np.linalg.solve(a.mT @ a + 1e-5 * np.eye(1 + passive), a.mT @ here.gap)
                y = y - shortened((lines[rows] @ step)[:, :, 0], STRIDE / 2)
            x[rows, k], heading = y, y - x[rows, k - 1]
        clearance[rows, k] = np.linalg.svd(jacobian, compute_uv=False)[:, passive - 1]
        onwards = (heading[:, :f] * ways[rows]).sum(axis=1) > 0
        if not len(rows := rows[onwards]):
            break
        heading = heading[onwards]
    return x, clearance
