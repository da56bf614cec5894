"""Steering the platform in a straight line towards a pose, many poses at once.

Every joint is an unknown, the actuated ones too. A step of Newton's method serves four wishes in
turn, each with only the freedom that the earlier ones leave: close the loops; meet what was asked;
turn the platform as little as may be; and move it as little as may be.

Lengths are divided by the mechanism's size, and measured from the platform point as drawn.
"""

from __future__ import annotations

from dataclasses import dataclass, fields
from enum import IntEnum
from itertools import pairwise
from typing import Any, Self

import numpy as np

from kinlib.arrays import Array, shortened
from kinlib.methods.influence import cross, rotation
from kinlib.spatial.bodies import linear
from kinlib.spatial.mechanism import ParallelMechanism

ARRIVED = 1e-9  # in radians, and as a fraction of the mechanism's size
STEP = 0.3  # the most that any joint moves in one step
ZERO = 1e-7  # a singular value below this is zero
BLURRED = 1e-6  # with one below this, a pose does not show which way leads on from it
SPARSE = 6  # in a run of rows that fail, one in so many is tried first


class Outcome(IntEnum):
    GOING = 0
    ARRIVED = 1
    OUT_OF_REACH = 2  # a limb is stretched or folded
    SINGULAR = 3  # the actuators lose control of the platform
    FORBIDDEN = 4  # no motion that the limbs allow comes any nearer


class _Rows:
    """A dataclass whose arrays all have a row for each pose."""

    def __getitem__(self: Any, rows: Any) -> Any:
        return type(self)(*(getattr(self, field.name)[rows] for field in fields(self)))

    def copies(self, count: int) -> Self:
        return self[np.zeros(count, dtype=int)]


@dataclass
class Aims(_Rows):
    """Poses to steer for. What was left free holds the value that it should stay nearest to."""

    rotation: Array  # (n, 3, 3)
    position: Array  # (n, 3)
    fixed: Array  # (n, 3): which coordinates were asked for


@dataclass
class Local(_Rows):
    """The mechanism to first order at n poses, each with its aim."""

    x: Array  # (n, joints), the actuators first
    rotation: Array
    position: Array
    loops: Array  # the loop equations' Jacobian, and its pseudo-inverse
    loops_inverse: Array
    free: Array  # (n, joints, f): orthonormal motions of the joints that keep the loops closed
    twists: Array  # (n, 6, f): the platform's, in those motions
    wishes: Array  # (n, 12, f): the Jacobians of the other three wishes, and their inverse
    wishes_inverse: Array
    ranks: Array  # (n, 3): how many freedoms each of those wishes uses up
    clearance: Array  # (n, 2): the least singular value of the loops, and of the wishes
    error: Array  # (n, 6): the twist from here to the aim
    miss: Array  # (n, 6): the part of it that was asked for
    useful: Array  # (n,): the size of the part of it that the mechanism can follow
    step: Array  # (n, joints): Newton's step


@dataclass
class Walk(_Rows):
    """Where n walks ended, and why."""

    x: Array
    last: Array  # the last pose on the way that was regular; usually x itself
    outcome: Array
    passed: Array  # the joints at a constraint singularity on the way; NaN if there was none

    def put(self, rows: Any, other: Walk) -> None:
        for name, values in vars(other).items():
            getattr(self, name)[rows] = values

    @staticmethod
    def unbegun(start: Array) -> Walk:
        going = np.full(len(start), Outcome.GOING, dtype=int)
        return Walk(start.copy(), start.copy(), going, np.full_like(start, np.nan))


class Steering:
    """`turns` says whether an orientation is asked for. If only the platform's direction
    `pointer` matters, the spin about it is free."""

    def __init__(self, mechanism: ParallelMechanism, turns: bool, pointer: Array | None) -> None:
        self.limbs, self.f = mechanism._chains, mechanism.mobility
        self.is_slide, self.turns, self.pointer = mechanism._solver.is_slide, turns, pointer

    def local(self, x: Array, aims: Aims, ranks: Array | None = None) -> Local:
        """With open loops the `ranks` cannot be seen, and must come from a closed pose nearby."""
        chains, n, passive = self.limbs.at(x), len(x), x.shape[1] - self.f
        turned, position = chains.rotation[:, 0, -1], chains.shift[:, 0, -1]
        loops = chains.matrix
        u, s, vt = np.linalg.svd(loops)
        s = s[:, :passive]
        gains = np.where(s > ZERO, 1 / np.maximum(s, ZERO), 0)
        loops_inverse = (vt[:, :passive].mT * gains[:, None]) @ u[:, :, :passive].mT
        closing, free = -(loops_inverse @ chains.gap)[:, :, 0], vt[:, passive:].mT

        # Three wishes: what was asked (six rows), the rest of the turn, the rest of the shift.
        asked = np.zeros((n, 6, 6))
        asked[:, :3, :3] = self.turns * np.eye(3)
        asked[:, 3:, 3:] = aims.fixed[:, None] * np.eye(3)
        error = np.hstack([rotation_vector(aims.rotation @ turned.mT), aims.position - position])
        miss = linear(asked, error)
        if self.pointer is not None:
            now = turned @ self.pointer
            asked[:, :3, :3] -= now[:, :, None] * now[:, None]
            miss[:, :3] = swing(now, aims.rotation @ self.pointer)
        platform = chains.platform_twists
        rows = np.concatenate([asked @ platform, platform], axis=1)
        wishes, wanted = rows @ free, np.hstack([miss, error]) - linear(rows, closing)

        inverse, left = np.zeros((n, self.f, 12)), np.tile(np.eye(self.f), (n, 1, 1))
        used, least, useful = np.zeros((n, 3), dtype=int), np.ones(n), np.zeros(n)
        for k, own in enumerate((slice(6), slice(6, 9), slice(9, 12))):
            if (used.sum(axis=1) == self.f).all():
                break
            a, values, b = np.linalg.svd(wishes[:, own] @ left, full_matrices=False)
            kept = values > ZERO if ranks is None else np.arange(values.shape[1]) < ranks[:, [k]]
            used[:, k] = kept.sum(axis=1)
            least = np.minimum(least, np.where(kept, values, 1).min(axis=1))
            if k == 0:
                useful = np.linalg.norm(linear(a.mT, miss) * kept, axis=1)
            solve = (b.mT * ((kept & (values > ZERO)) / np.maximum(values, ZERO))[:, None]) @ a.mT
            inverse = inverse + solve @ (np.eye(12)[own] - wishes[:, own] @ inverse)
            left = left - (b.mT * kept[:, None]) @ b
        step = closing + linear(free, linear(inverse, wanted))
        clearance = np.column_stack([s.min(axis=1, initial=1.0), least])
        return Local(
            *(x, turned, position, loops, loops_inverse, free, wishes[:, 6:], wishes, inverse),
            *(used, clearance, error, miss, useful, step),
        )

    def settle(self, x: Array, aims: Aims, ranks: Array, slowest: float) -> tuple[Local, Array]:
        """Newton's method, and where it converged with each step under `slowest` of the last."""
        x, rows, last = x.copy(), np.arange(len(x)), np.full(len(x), np.inf)
        converged = np.zeros(len(x), dtype=bool)
        for _ in range(30):
            step = self.local(x[rows], aims[rows], ranks[rows]).step
            size = self.size(x[rows], step)
            shrinking = (size < slowest * last) & (size < 3 * STEP)
            x[rows[shrinking]] += step[shrinking]
            done = (size < 1e-11) | ((size < 1e-6) & (~shrinking | (size < 1e-3 * last)))
            converged[rows[done]] = True
            rows, last = rows[shrinking & ~done], size[shrinking & ~done]
            if not len(rows):
                break
        return self.local(x, aims, ranks), converged

    def leap(self, x: Array, aims: Aims) -> Array:
        """The poses for as many of the leading aims as are each one safe step from the last.

        They are all guessed at once from the one pose x, and then every step is verified.
        """
        here = self.local(np.tile(x, (len(aims.fixed), 1)), aims)
        far = self.size(here.x, here.step) > 3 * STEP
        if not (count := int(np.append(far, True).argmax())):
            return here.x[:0]
        here, aims = here[:count], aims[:count]
        there, good = self.settle(here.x + here.step, aims, here.ranks, slowest=0.9)
        before = self.local(np.vstack([x, there.x[:-1]]), aims)
        good &= self.smooth(before, there, before.step) & (before.ranks == here.ranks).all(axis=1)
        good &= np.isnan(self.crossings(before, there)).all(axis=1)
        good &= (there.clearance.min(axis=1) > BLURRED) & (self.control(there) > BLURRED)
        good &= (np.abs(there.step).max(axis=1) < 1e-10) & _has_arrived(there)
        return there.x[: np.append(good, False).argmin()]

    def walk(self, start: Array, aims: Aims, thrifty: bool = True, first: bool = False) -> Walk:
        """From each row of `start` towards its aim, in steps that shrink wherever they must.

        Unless it is `thrifty`, what was left free goes wherever the joints move least. If only
        the `first` row to arrive is wanted, those after it are left unfinished.
        """
        n, walk = len(start), Walk.unbegun(start)
        share, widest, crawled = np.ones(n), np.zeros(n), np.zeros(n)  # share: of the way left
        fold = np.full(n, np.inf)  # the share at which a limb is expected to be stretched
        while True:
            wanted = np.cumsum(walk.outcome == Outcome.ARRIVED) == 0 if first else True
            if not len(rows := np.flatnonzero((walk.outcome == Outcome.GOING) & wanted)):
                return walk
            here = self.local(walk.x[rows], aims[rows])
            if not thrifty:
                here = self.local(here.x, aims[rows], here.ranks * [1, 0, 0])
            size, miss = self.size(here.x, here.step), np.linalg.norm(here.miss, axis=1)
            widest[rows] = np.maximum(widest[rows], here.clearance[:, 1])
            stuck = (share[rows] < 1e-3) & (here.clearance[:, 1] < 0.1 * widest[rows])
            stuck |= (share[rows] < 1e-13) | (crawled[rows] > 200)
            resting = (size < 1e-10) | (here.clearance[:, 0] < BLURRED) | stuck
            walk.outcome[rows] = np.select(
                [
                    resting & _has_arrived(here),
                    (here.useful < 1e-4 * miss) & (miss > ARRIVED),
                    stuck,
                ],
                [Outcome.ARRIVED, Outcome.FORBIDDEN, Outcome.OUT_OF_REACH],
            )
            going = walk.outcome[rows] == Outcome.GOING
            if not going.any():
                continue
            rows, here, size = rows[going], here[going], size[going]

            h = np.minimum(share[rows], STEP / np.maximum(size, STEP))
            guess = (h * (1 + h / fold[rows] / 3))[:, None] * here.step  # joints speed up there
            partway = self.partway(here, aims[rows], h)
            there, good = self.settle(here.x + guess, partway, here.ranks, slowest=0.55)
            change = self.size(here.x, there.x - here.x)
            blurred = there.clearance.min(axis=1) < BLURRED
            loops, wishes, control = np.isfinite(at := self.crossings(here, there)).T
            control |= self.control(there) < ZERO
            control &= there.clearance[:, 0] > BLURRED
            good &= self.smooth(here, there, guess) & (~blurred | (h == 1))
            good &= (~wishes | (change < 1e-4)) & (~(control | loops) | (change < 0.02))

            walk.outcome[rows[good & control]] = Outcome.SINGULAR
            for k in np.flatnonzero(good & (loops | (there.clearance[:, 0] < BLURRED))):
                x = here.x[k] + (at[k, 0] if loops[k] else 1) * (there.x[k] - here.x[k])
                if self.limbs.at(x[None]).gain_a_freedom(self.f)[0]:
                    walk.passed[rows[k]] = x
            walk.x[rows[good]] = there.x[good]
            walk.last[rows[good & ~blurred]] = there.x[good & ~blurred]
            # Towards a stretched limb, the square of the clearance falls steadily to zero.
            was, now = here.clearance[:, 1] ** 2, there.clearance[:, 1] ** 2
            room = now * h / np.maximum((was - now) * (1 - h), 1e-30)
            fold[rows[good]] = np.where((room > 0) & (room < 0.99), room, np.inf)[good]
            longest = np.where(room < 0.99, 0.7 * room, 1)
            share[rows] = np.where(good, np.minimum(3 * h, longest), h / 3)
            crawled[rows] += np.where(good & (change > STEP / 10), 0.01, 1)

    def fan(self, x: Array, aims: Aims, thrifty: bool = True) -> Walk:
        """Walks from one pose towards each aim, as far as the first that arrives.

        A few are tried first. Where two of them meet the same obstacle at nearly the same place,
        and well short of their aims, it also stops those whose aims lie in line between theirs.
        """
        n = len(aims.fixed)
        starts, tried = np.tile(x, (n, 1)), np.unique([*range(0, n, SPARSE), n - 1])
        walks = Walk.unbegun(starts)
        walks.put(tried, self.walk(starts[tried], aims[tried], thrifty, first=True))
        if len(tried) == n:
            return walks
        ends, outcome = self.local(walks.x[tried], aims[tried]), walks.outcome[tried]
        ways = ends.step / np.maximum(np.linalg.norm(ends.step, axis=1, keepdims=True), 1e-300)
        short, asked = np.linalg.norm(ends.miss, axis=1), self.local(starts, aims).miss
        for k, (a, b) in enumerate(pairwise(tried)):
            # Beside a stretched limb, the way onwards shows which limb it is.
            near = {Outcome.OUT_OF_REACH: STEP, Outcome.SINGULAR: STEP / 10}.get(outcome[k], 0)
            same = outcome[k] == outcome[k + 1] and ways[k] @ ways[k + 1] > 0.9
            length = np.linalg.norm(asked[b] - asked[a])
            detours = sum(np.linalg.norm(asked[a:b] - asked[end], axis=1) for end in (a, b))
            if (
                same
                and np.abs(ends.x[k + 1] - ends.x[k]).max() < near
                and short[k : k + 2].min() > length / 2
                and np.max(detours) <= 1.02 * length
                and (aims.fixed[a : b + 1] == aims.fixed[a]).all()
            ):
                walks.put(slice(a + 1, b), walks[[a]])
        before = np.cumsum(walks.outcome == Outcome.ARRIVED) == 0
        rest = np.flatnonzero(before & (walks.outcome == Outcome.GOING))
        walks.put(rest, self.walk(starts[rest], aims[rest], thrifty, first=True))
        return walks

    def ease(self, x: Array, aim: Aims) -> Array:
        """From one pose that meets what was asked, give back all the turn and shift that can be.

        The least is usually where a limb is stretched, and Newton's method needs damping there.
        """
        ranks = self.local(x, aim).ranks
        for level, part in ((1, slice(3)), (2, slice(3, 6))):
            held, damping = ranks * (np.arange(3) < level), 0.01
            here = self.local(x, aim, held)
            for _ in range(80 * bool(ranks[0, level])):
                left = np.eye(self.f) - here.wishes_inverse[0] @ here.wishes[0]
                slopes, error = here.twists[0, part] @ left, here.error[0, part]
                way = np.linalg.solve(slopes.T @ slopes + damping * np.eye(self.f), error @ slopes)
                guess = shortened(here.free @ way, STEP)
                if np.abs(guess).max() < 1e-10:
                    break
                there, good = self.settle(here.x + guess, aim, held, slowest=0.7)
                good &= np.isnan(self.crossings(here, there)[:, [0, 2]]).all()
                if good[0] and np.linalg.norm(there.error[0, part]) < np.linalg.norm(error):
                    here, damping = there, max(damping / 3, 1e-9)
                else:
                    damping *= 5
            x = here.x
            if self.local(x, aim, ranks * [1, 1, 0]).clearance[0, 1] < 1e-3:
                break  # the turn has stretched a limb, and any shift would undo that
        return x

    def nearby(self, x: Array, aims: Aims, count: int = 8) -> Local:
        """Poses scattered about one pose, on its side of any parallel singularity."""
        here = self.local(x[None], aims).copies(count)
        aims = aims.copies(count)
        ways = np.random.default_rng(0).normal(size=(count, self.f))
        guess = 0.2 * linear(here.free, ways / np.linalg.norm(ways, axis=1, keepdims=True))
        there, good = self.settle(here.x + guess, aims, 0 * here.ranks, slowest=0.7)
        good &= np.isnan(self.crossings(here, there)[:, [0, 2]]).all(axis=1)
        return self.local(np.where(good[:, None], there.x, x), aims)

    def partway(self, here: Local, aims: Aims, h: Array) -> Aims:
        """The poses a share h of the way along the straight lines to the aims."""
        now, h = here.rotation, h[:, None]
        if self.pointer is not None:  # the pointer keeps to a great circle, whatever the spin
            tilt = swing(now @ self.pointer, aims.rotation @ self.pointer)
            spin = rotation_vector((turn(tilt) @ now).mT @ aims.rotation)
            turned = turn(h * tilt) @ now @ turn(h * spin)
        else:
            turned = turn(h * rotation_vector(aims.rotation @ now.mT)) @ now
        return Aims(turned, here.position + h * (aims.position - here.position), aims.fixed)

    def smooth(self, a: Local, b: Local, guess: Array) -> Array:
        """Whether each step from a to b is short, and much as it was guessed to be."""
        change = self.size(a.x, b.x - a.x)
        return (change < 1.5 * STEP) & (self.size(a.x, b.x - a.x - guess) < 0.3 * change + 1e-4)

    def crossings(self, a: Local, b: Local) -> Array:
        """How far along each step the loops, the wishes and the actuators' control are singular.

        The shape is (n, 3), with NaN for none. A + t (B - A) loses rank where -1 / t is an
        eigenvalue of A^-1 (B - A).
        """
        carried, f = b.free.mT @ a.free, self.f  # b's free motions, matched to a's
        changes = [
            a.loops_inverse @ (b.loops - a.loops),
            a.wishes_inverse @ (b.wishes @ carried - a.wishes),
            np.linalg.pinv(a.free[:, :f]) @ (b.free[:, :f] @ carried - a.free[:, :f]),
        ]
        at = np.full((len(a.x), 3), np.nan)
        for k, change in enumerate(changes):
            if len(rows := np.flatnonzero((change**2).sum(axis=(1, 2)) > 1)):
                least = np.linalg.eigvals(change[rows]).real.min(axis=1)
                at[rows[least < -1], k] = -1 / least[least < -1]
        return at

    def control(self, here: Local) -> Array:
        """The least that the actuators move in a unit motion: 0 at a parallel singularity."""
        return np.linalg.svd(here.free[:, : self.f], compute_uv=False).min(axis=1, initial=1.0)

    def size(self, x: Array, change: Array) -> Array:
        """The largest entry of each change. A long slide is measured against its own length."""
        return np.abs(change / np.maximum(1, np.abs(x) * self.is_slide)).max(axis=1)


def _has_arrived(here: Local) -> Array:
    return np.linalg.norm(here.miss, axis=1) <= ARRIVED


def turn(vectors: Array) -> Array:
    """The matrices of the turns about these vectors, each through its own length."""
    angles = np.linalg.norm(vectors, axis=1)
    return rotation(vectors / np.maximum(angles, 1e-300)[:, None], angles)


def rotation_vector(matrices: Array) -> Array:
    """The reverse of `turn`, through at most half a turn."""
    vectors = (matrices - matrices.mT)[:, [2, 0, 1], [1, 2, 0]] / 2
    sin, cos = np.linalg.norm(vectors, axis=1), (np.trace(matrices, axis1=1, axis2=2) - 1) / 2
    axes = vectors / np.maximum(sin, 1e-300)[:, None]
    if (wide := cos < -0.9).any():  # the sine is too small to show the axis well
        found = np.linalg.eigh(matrices[wide] + matrices[wide].mT)[1][:, :, -1]
        axes[wide] = found * np.where((found * vectors[wide]).sum(axis=1) < 0, -1, 1)[:, None]
    return axes * np.arctan2(sin, cos)[:, None]


def swing(a: Array, b: Array) -> Array:
    """The least turns that take the unit vectors a to b, as rotation vectors."""
    axes, cos = cross(a, b), (a * b).sum(axis=1)
    angles = np.arctan2(sin := np.linalg.norm(axes, axis=1), cos)
    if (opposite := (sin < 1e-12) & (cos < 0)).any():  # any axis across them will do
        axes[opposite] = cross(a[opposite], np.eye(3)[np.abs(a[opposite]).argmin(axis=1)])
    return axes * (angles / np.maximum(np.linalg.norm(axes, axis=1), 1e-300))[:, None]


def span(vectors: Array) -> Array:
    """An orthonormal basis, as columns, of some columns."""
    u, s, _ = np.linalg.svd(vectors)
    return u[:, : np.count_nonzero(s > ZERO)]


def freedoms(twists: Array) -> str:
    """What some scaled twists allow, in words."""
    turns = span(twists[:3])
    shifts = span(twists[3:] @ np.linalg.svd(twists[:3])[2][turns.shape[1] :].T)
    return f"{_motions('translation', 'along', shifts)}, and {_motions('rotation', 'about', turns)}"


def _motions(kind: str, along: str, axes: Array) -> str:
    """Such as "1 translation, along z"."""
    count = axes.shape[1]
    if count in (0, 3):
        return f"3 {kind}s" if count else f"no {kind}"
    axis = axes[:, 0] if count == 1 else np.cross(*axes.T)
    axis = axis * np.sign(axis[k := int(np.abs(axis).argmax())])
    name = "xyz"[k] if axis[k] > 1 - 1e-9 else f"({', '.join(f'{x:z.3f}' for x in axis)})"
    if count == 1:
        return f"1 {kind}, {along} {name}"
    return f"2 {kind}s, {along} axes normal to {name}"
