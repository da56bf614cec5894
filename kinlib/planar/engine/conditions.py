"""The two ways in which a mechanism can be special, each as a condition on its dimensions.

In both, some combination w of the loop equations Phi is blind to the variables x, so that no
motion can alter w . Phi. That number then depends on the dimensions alone. It is the *misfit*: zero
for the special mechanism, and about as large as the rounding for one that was typed.

    a change point     at one pose, w is blind to every variable, the inputs included
    a redundant link   in every pose, w is blind to the secondary variables
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import combinations, permutations

import numpy as np

from kinlib.arrays import Array, shortened, wrap
from kinlib.planar.engine.groups import Frontier, Group
from kinlib.planar.engine.loops import Node, Variables, loop
from kinlib.planar.engine.sums import VectorSums
from kinlib.planar.engine.system import System
from kinlib.planar.parts.drawing import Drawing
from kinlib.solver.rounding import directions, spare_equations, spread
from kinlib.solver.steps import advance

BY_CHANCE = 1 / 5000  # with more play, groups larger than dyads come near change points unmeant
CRAMPED = 0.5  # a group with less clearance than this may be near a change point
ANCESTORS = 5  # the most earlier groups whose loops can share in a group's change point


@dataclass(frozen=True)
class Condition:
    """Combinations w (n, combinations, equations) of some loops, at poses x (n, variables)."""

    cycles: Sequence[Sequence[Node]]
    contacts: Sequence[str]
    used: Sequence[int]
    x: Array
    w: Array
    parts: tuple[str, ...] = ()  # the links to name to the user

    @property
    def links(self) -> set[str]:
        return {node.name for cycle in self.cycles for node in cycle if node.kind == "link"}

    def sums(self, drawing: Drawing) -> VectorSums:
        loops = [loop(drawing, cycle) for cycle in self.cycles]
        return VectorSums(drawing, Variables(drawing), loops, self.contacts, self.used)

    def misfit(self, drawing: Drawing) -> Array:
        """As fractions of the size. To first order, x and w need not follow the dimensions."""
        return (self.w @ self.sums(drawing).at(self.x).gap).ravel()

    def refitted(self, drawing: Drawing) -> Condition:
        """The same condition, with x and w found afresh for slightly different dimensions."""
        raise NotImplementedError


class ChangePoint(Condition):
    def refitted(self, drawing: Drawing) -> Condition:
        x, w, _ = _blind_poses(self.sums(drawing), self.x, self.w[:, 0])
        return replace(self, x=x, w=w[:, None])

    def distance(self, system: System, x: Array) -> float:
        """About how far the joints are from here at the pose x, as a fraction of the size."""
        sums = self.sums(system.drawing)
        turns = np.where(system.is_angle, wrap(self.x[0] - x), self.x[0] - x)[sums.used]
        return float(np.abs(turns * np.linalg.norm(sums.at(self.x).matrix[0], axis=0)).max())


class Redundancy(Condition):
    def refitted(self, drawing: Drawing) -> Condition:
        x, w = spare_equations(self.sums(drawing), self.x, len(drawing.inputs))
        return replace(self, x=x, w=w)


def is_determinate(system: System) -> bool:
    """Whether there are just as many equations as unknowns, so that none is spare."""
    count = len(system.variables)
    *_, sums = Frontier(system.drawing, system.variables).equations(range(count))
    return len(sums.rows) <= count - system.f and not any(g.redundant for g in system.groups)


def redundancy(system: System, start: Array) -> Condition | None:
    """That the spare equations hold all along the motion, if there are any spare ones."""
    drawing, f, everything = system.drawing, system.f, range(len(system.variables))
    if not f or is_determinate(system):
        return None
    spare = [group for group in system.groups if group.redundant]
    cycles, contacts, sums = Frontier(drawing, system.variables).equations(everything)
    x = spread(sums, start, f)
    if len(x) < 3:
        return None
    parts = tuple(link for group in spare for link in group.links) or tuple(contacts)
    return Redundancy(cycles, contacts, everything, x, np.zeros(0), parts).refitted(drawing)


def change_points(system: System, start: Array, play: float, quick: bool) -> list[ChangePoint]:
    """The poses along the motion that miss being change points by no more than `play` a vector.

    A `quick` search, for a chain of dyads, keeps each bent one way even through a change point.
    """
    plain = [group for group in system.groups if not group.redundant and not group.contacts]
    if system.drawing.digits is None and play > BY_CHANCE:
        plain = [group for group in plain if len(group.links) <= 2 or _has_twins(system, group)]
    if not system.f or not plain:
        return []
    x, clearance = _survey(system, start, quick)
    padded = np.pad(np.nan_to_num(clearance, nan=1.0), ((0, 0), (1, 1), (0, 0)), constant_values=1)
    least = (clearance <= padded[:, :-2]) & (clearance <= padded[:, 2:]) & (clearance < CRAMPED)
    # Where a dyad's ends pass each other, as in a kite, there is a change point on each side.
    least = (least | np.roll(least, 1, axis=1) | np.roll(least, -1, axis=1)) & (clearance < CRAMPED)
    least[0, 0] = clearance[0, 0] < CRAMPED  # the drawn pose itself comes first
    found: list[ChangePoint] = []
    for g, group in enumerate(system.groups):
        seeds = x[least[:, :, g]] if any(group is other for other in plain) else x[0, :0]
        for window in _windows(group, plain) if len(seeds) else ():
            near, seeds = _search(system, window, seeds, play)
            found += near
    return found


def _has_twins(system: System, group: Group) -> bool:
    """Whether four of its pins make a parallelogram or a kite, which is seldom so by chance."""
    drawing = system.drawing
    pins = {point for link in group.links for point in drawing.links[link]}
    bars = {
        (a, b): (link, abs(drawing._on(link, a) - drawing._on(link, b)))
        for link, points in drawing.links.items()
        for a, b in permutations(pins.intersection(points), 2)
    }
    for (a, b), (c, d) in combinations(bars, 2):
        ring = [bars[side] for side in ((a, b), (b, c), (c, d), (d, a)) if side in bars]
        if len({link for link, _ in ring}) == 4:
            w, x, y, z = sorted(length for _, length in ring)
            if max(x - w, z - y) < 4 * np.sqrt(2) * drawing.rounding:
                return True
    return False


@np.errstate(all="ignore")
def _survey(system: System, start: Array, quick: bool) -> tuple[Array, Array]:
    """Poses and clearances, (ways, samples, ...), for a turn each way. NaN lies beyond a limit."""
    ways, first = directions(system.f), system.differentiate(start[None])
    if quick:
        q = first.q + np.linspace(0, 6.4, 129)[:, None] * ways[:, None]
        poses = system.differentiate(system.settle(first, q.reshape(-1, system.f)))
        x, clearance = (a.reshape(*q.shape[:2], -1) for a in (poses.x, poses.clearance))
        lost = np.logical_or.accumulate(np.isnan(x).any(axis=2), axis=1)
        return x, np.where(lost[:, :, None], np.nan, clearance)
    x = np.full((len(ways), 38, len(start)), np.nan)
    clearance = np.full((len(ways), 38, len(system.groups)), np.nan)
    poses, rows = first.repeat(len(ways)), np.arange(len(ways))
    for k in range(38):
        poses, reached = advance(system, poses, first.q + 0.173 * k * ways[rows], shy=0.01)
        x[rows, k], clearance[rows, k] = poses.x, poses.clearance
        poses, rows = poses[reached], rows[reached]
    return x, clearance


def _windows(group: Group, plain: list[Group]) -> Iterator[list[Group]]:
    """The group alone, and then with the nearest groups that it hangs on."""
    window = [group]
    yield [group]
    for member in window:
        needed = set(member.sums.used.tolist()) - {v for each in window for v in each.unknowns}
        window += [other for other in plain if needed & set(other.unknowns)]
    if len(window) > 1:
        yield window[: 1 + ANCESTORS]


def _search(
    system: System, window: list[Group], seeds: Array, play: float
) -> tuple[list[ChangePoint], Array]:
    """The change points of these groups' loops near some poses; and the poses that led to none."""
    group, cycles = window[0], [cycle for member in window for cycle in member.cycles]
    used = list(dict.fromkeys(v for member in window for v in member.sums.used.tolist()))
    blank = ChangePoint(cycles, (), used, seeds, seeds, group.links)
    sums, own = blank.sums(system.drawing), len(group.cycles)

    # Begin with the combination of the group's own loops that is nearly blind to its unknowns.
    nearly = np.linalg.svd(group.sums.at(seeds).matrix[:, :, : len(group.unknowns)])[0][:, :, -1]
    w = np.zeros((len(seeds), 2, len(cycles)))
    w[:, :, :own] = nearly.reshape(-1, 2, own)
    x, w, settled = _blind_poses(sums, seeds, w.reshape(len(seeds), 2 * len(cycles)))

    here = sums.at(x)
    weights = (w[:, : len(cycles)] - 1j * w[:, len(cycles) :]) @ sums.drawn.T
    shares = (weights * here.ru).real  # each vector's part in the misfit
    bound = play * np.abs(w).sum(axis=1) * sum(len(cycle) for cycle in cycles) / len(cycles)
    near = settled & (np.abs(shares.sum(axis=1)) <= bound) & (np.abs(x - seeds).max(axis=1) < 1.2)
    kept: list[int] = []
    for k in np.flatnonzero(near).tolist():  # the same shares mean the same condition
        apart = (np.abs(shares[k] - sense * shares[j]).max() for j in kept for sense in (1, -1))
        kept += [k] * bool(min(apart, default=1.0) > 1e-7)
    return [replace(blank, x=x[[k]], w=w[[k], None]) for k in kept], seeds[~near]


def _blind_poses(sums: VectorSums, x: Array, w: Array) -> tuple[Array, Array, Array]:
    """Newton's method on Phi = misfit w and w . dPhi/dx = 0, with |w| = 1; and which arrived."""
    x, w, (n, m), count = x.copy(), w.copy(), w.shape, len(sums.used)
    misfit, rows, settled = np.zeros((n, 1)), np.arange(n), np.zeros(n, dtype=bool)
    scale = np.abs(sums.drawn).max()
    for _ in range(14):
        here, v, k = sums.at(x[rows]), w[rows, :, None], len(rows)
        jacobian = here.matrix / scale
        bends = here.matrix_rate(np.tile(np.eye(count), (k, 1, 1))) / scale
        errors = [here.gap / scale - misfit[rows, None] * v, jacobian.mT @ v, (v.mT @ v - 1) / 2]
        matrix = np.block(
            [
                [jacobian, -misfit[rows, None] * np.eye(m), -v],
                [(v[:, None] * bends).sum(axis=2), jacobian.mT, np.zeros((k, count, 1))],
                [np.zeros((k, 1, count)), v.mT, np.zeros((k, 1, 1))],
            ]
        )
        step = shortened((np.linalg.pinv(matrix, 1e-8) @ np.hstack(errors))[:, :, 0], 0.4)
        x[rows[:, None], sums.used] -= step[:, :count]
        w[rows] -= step[:, count:-1]
        misfit[rows] -= step[:, -1:]
        settled[rows] = np.abs(np.hstack(errors)).max(axis=(1, 2)) < 1e-10
        if not len(rows := rows[~settled[rows]]):
            break
    return x, w, settled
