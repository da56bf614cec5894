"""What lesson 21's figures compute: the four-bars through five poses, and a fit to a curve."""

from __future__ import annotations

from itertools import permutations
from typing import NamedTuple

import numpy as np

from kinlib.arrays import Array
from kinlib.lessons.four_bars import cross, sensitivities, solve, vectors
from kinlib.planar.guiding import guiding_dyads

VERDICTS = ("no defect", "an order defect", "a branch defect", "a circuit defect")


class Guide(NamedTuple):
    """A four-bar through some poses. Each array has the input's dyad first."""

    defect: int  # an index of VERDICTS
    fixed: Array
    moving: Array  # in the body's axes
    lengths: tuple[complex, float, float, float]
    angles: Array  # of the input, in the order in which it can reach them, if there is one
    sigma: float  # in the first pose


def guide(fixed: Array, moving: Array, d: Array, u: Array) -> Guide:
    """Join two dyads, and look for defects by the signs that are enough for a four-bar."""
    (a, b), z1 = d + np.outer(moving, u), fixed[1] - fixed[0]
    a1, a2, a3, a4 = abs(np.array([z1, a[0] - fixed[0], b[0] - a[0], b[0] - fixed[1]]))
    sigma, phi = np.sign(cross(b - fixed[1], b - a)), np.angle((a - fixed[0]) / z1)
    passes_0, passes_180 = abs(a1 - a2) > abs(a3 - a4), a1 + a2 < a3 + a4
    one_sign = bool(np.all(sigma == sigma[0]))
    if passes_0 and passes_180:
        ahead, back = (phi - phi[0]) % (2 * np.pi), (phi[0] - phi) % (2 * np.pi)
        phi = phi[0] + (ahead if ahead[1] < ahead[-1] else -back)
        one_circuit = one_sign
    else:
        one_circuit = passes_0 or passes_180 or abs(np.sign(phi).sum()) == len(phi)
        phi = phi % (2 * np.pi) if passes_180 else phi
    in_order = abs(np.sign(np.diff(phi)).sum()) == len(phi) - 1
    defect = 3 if not one_circuit else 2 if not one_sign else 0 if in_order else 1
    return Guide(defect, fixed, moving, (z1, a2, a3, a4), phi + np.angle(z1), sigma[0])


def guides(d: Array, u: Array) -> list[Guide]:
    """Every four-bar through five poses, with either link as input: the sound and compact first."""
    rows = guiding_dyads(np.column_stack([d.real, d.imag, np.angle(u)]))
    fixed, moving = rows[:, :2] @ [1, 1j], rows[:, 2:] @ [1, 1j]
    pairs = map(list, permutations(range(len(rows)), 2))
    found = [guide(fixed[pair], moving[pair], d, u) for pair in pairs]
    return sorted(found, key=lambda g: (g.defect, round(np.abs(g.lengths).sum(), 6)))


class PathFit:
    """A crank-rocker that settles on some targets, by the Levenberg-Marquardt method.

    Its variables `x` are the pivots O and Q and the point w, as two numbers each; the lengths a2,
    a3 and a4; and the crank's angle at each target. Weak springs to their starting values keep the
    linkage compact and the angles spread out. Buffers keep it away from Grashof's limits, and keep
    each angle from overtaking the next.
    """

    START = np.array([0, 0, 4, 0, 2, 1.6, 1.5, 3.5, 3, *np.arange(8) * np.pi / 4])
    SPRINGS = np.repeat([0.01, 0.03], [9, 8])
    BUFFER = 0.02
    SPARE = np.array([[-1, -1, 1, 1], [1, -1, -1, 1], [1, -1, 1, -1]])  # times a1 to a4

    def __init__(self, targets: Array) -> None:
        self.targets, self.x, self.damping, self.blocked = targets, self.START, 1.0, False

    @staticmethod
    def pose(x: Array, angles: Array) -> tuple[Array, Array]:
        """The four vectors, and the tracing point's places."""
        o, q, w = x[0:6:2] + 1j * x[1:6:2]
        z = vectors((q - o, *x[6:9]), angles)
        return z, o + z[1] + w * z[2] / x[7]

    def misses(self, x: Array) -> Array:
        miss = self.pose(x, x[9:])[1] - self.targets
        springs = self.SPRINGS * (x - self.START)
        return np.concatenate([miss.real, miss.imag, springs, self.BUFFER / self.spare(x)])

    def spare(self, x: Array) -> Array:
        """By how much it meets each condition for a crank-rocker; then the gaps between angles."""
        grashof = self.SPARE @ [np.hypot(*(x[2:4] - x[:2])), *x[6:9]]
        return np.append(grashof, np.diff(x[9:], append=x[9] + 2 * np.pi))

    def slopes(self) -> Array:
        z, _ = self.pose(self.x, self.x[9:])
        arm = 1j * complex(*self.x[4:6]) * z[2] / self.x[7]  # how P moves as the coupler turns
        by_q = [arm * solve(z, -1j * way)[0] for way in (1, 1j)]
        by_length = arm * sensitivities(z)[0][1:]
        by_length[0] += z[1] / self.x[6]
        by_w = [way * z[2] / self.x[7] for way in (1, 1j)]
        timing = np.diag(1j * z[1] + arm * solve(z, -z[1])[0])
        columns = np.array([1 - by_q[0], 1j - by_q[1], *by_q, *by_w, *by_length, *timing]).T
        lengths, angles = np.split(np.eye(len(self.x))[5:], [4])
        ground = self.x[2:4] - self.x[:2]
        lengths[0, :6] = np.concatenate([-ground, ground, [0, 0]]) / np.hypot(*ground)
        spares = np.vstack([self.SPARE @ lengths, np.roll(angles, -1, axis=0) - angles])
        buffers = -self.BUFFER * spares / self.spare(self.x)[:, None] ** 2
        return np.vstack([columns.real, columns.imag, np.diag(self.SPRINGS), buffers])

    def is_sound(self, x: Array) -> bool:
        """Whether the crank turns right round, with a little to spare, and keeps the order."""
        return bool(min(x[6], *self.spare(x)) > 0.01)

    def step(self) -> None:
        """Take one step that lowers the misses, if more damping can find one."""
        slopes, misses, self.blocked = self.slopes(), self.misses(self.x), False
        for _ in range(6):
            matrix = slopes.T @ slopes + self.damping * np.eye(len(self.x))
            trial = self.x - np.linalg.solve(matrix, slopes.T @ misses)
            if not self.is_sound(trial):
                self.blocked = True
            elif np.linalg.norm(self.misses(trial)) <= np.linalg.norm(misses):
                self.x, self.damping = trial, max(self.damping / 3, 1e-4)
                return
            self.damping = min(4 * self.damping, 1e3)
