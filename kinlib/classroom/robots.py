"""What `kinlib analyse` says and writes about a parallel mechanism."""

from __future__ import annotations

from collections.abc import Iterator
from functools import cached_property
from itertools import product
from typing import NamedTuple

import numpy as np

from kinlib.arrays import Array
from kinlib.solver.steps import advance
from kinlib.spatial.mechanism import ParallelMechanism
from kinlib.spatial.motion import Motion, _Logging, attempt, units
from kinlib.spatial.steering import freedoms

COMPONENTS = ("omega_x", "omega_y", "omega_z", "v_x", "v_y", "v_z")


class Ranges(NamedTuple):
    """Each actuator's travel down and up, with the others held. All have shape (f, 2)."""

    ends: Array
    limited: Array  # whether a limit stops it there
    crossed: Array  # the first singularity that it passes on the way, or NaN


class RobotReport:
    """`shown` turns each actuator's displacement into degrees, or leaves it a length."""

    def __init__(self, mechanism: ParallelMechanism) -> None:
        self.mechanism = mechanism
        joints = [(k, mechanism.limbs[k][a]) for k, a in mechanism.actuated]
        self.names = [f"limb {k}, joint {joint.pair}" for k, joint in joints]
        self.turns = np.array([joint.type != "P" for _, joint in joints], dtype=bool)
        self.shown = np.where(self.turns, 180 / np.pi, 1.0)

    @cached_property
    def ranges(self) -> Ranges:
        solver, f = _Logging(self.mechanism._solver), self.mechanism.mobility
        ways = np.kron(np.diag(np.where(self.turns, 2 * np.pi, 2.0)), [[-1], [1]])
        ends, reached = advance(solver, solver.drawn.repeat(2 * f), ways)
        unit = units(self.mechanism)[:f]
        hops = np.concatenate([ends.x[:0], *solver.hops])[:, :f] * unit
        crossed = np.full((f, 2), np.nan)
        for q in hops[::-1]:  # the first on each way is written last
            crossed[np.abs(q).argmax(), int(q.sum() > 0)] = q.sum()
        return Ranges((ends.q * unit).sum(axis=1).reshape(f, 2), ~reached.reshape(f, 2), crossed)

    def corners(self) -> Array:
        """A path on which each actuator in turn covers its range, keeping off the limits."""
        f, (ends, limited, _) = self.mechanism.mobility, self.ranges
        free = np.where(self.turns, 0.5, 0.25)[:, None]  # half a turn, or half the size
        ends = ends * np.where(limited, 0.99, free)
        if f == 1:
            return ends.T if limited.any() else np.array([[0], [2 * ends[0, 1]]])
        strokes = [q * np.eye(f)[j] for j in range(f) for q in (*ends[j], 0)]
        return np.array([np.zeros(f), *strokes])

    def lines(self) -> Iterator[str]:
        mechanism, count = self.mechanism, self.mechanism.count()
        yield f"Mobility: {mechanism.mobility}"
        yield (
            f"  The modified Gruebler-Kutzbach count gives {count.mobility}: {count.links} links, "
            f"{count.pairs} pairs with {count.freedoms} freedoms, {count.common} common "
            f"constraints and {count.redundant} redundant."
        )
        yield "\nLimbs"
        for k, limb in enumerate(mechanism.limbs):
            pairs = "-".join({joint.pair: joint.pair_type for joint in limb}.values())
            yield f"  {k}: {pairs}; constraints: {mechanism.constraints(k).shape[1]}"
        if not mechanism.mobility:
            return
        drawn = attempt(mechanism, np.zeros((1, mechanism.mobility)))[0]
        jacobian = drawn.jacobian[0] / np.repeat([1, mechanism.size], 3)[:, None]
        jacobian *= units(mechanism)[: mechanism.mobility]
        yield f"\nAs drawn, P is at ({', '.join(f'{x:z.6g}' for x in mechanism.point)})"
        yield f"  The platform has {freedoms(jacobian)}."
        yield "\nJacobian as drawn, for each radian or unit length"
        yield " " * 9 + "".join(f"{f'q{j + 1}':>11}" for j in range(mechanism.mobility))
        tidy = np.where(np.abs(jacobian) < 1e-11, 0, drawn.jacobian[0])
        for name, row in zip(COMPONENTS, tidy, strict=True):
            yield f"  {name:7}" + "".join(f"{x:z11.4g}" for x in row)
        yield "\nLimits of each actuator, with the others held, within a turn or two sizes"
        for j, (ends, limited, crossed) in enumerate(zip(*self.ranges, strict=True)):
            low, high = (self._value(j, ends[k]) if limited[k] else "no limit" for k in (0, 1))
            yield f"  q{j + 1} ({self.names[j]}): {low} below, {high} above"
            for q in crossed[np.isfinite(crossed)]:
                yield f"    On the way it passes through a singularity, at {self._value(j, q)}."

    def _value(self, j: int, q: float) -> str:
        return f"{q * self.shown[j]:z.5g}{'°' * int(self.turns[j])}"

    def columns(self, motion: Motion) -> Iterator[tuple[str, Array]]:
        """Headings and values, for a table."""
        f = self.mechanism.mobility
        yield from ((f"q{j + 1}({name})", motion.inputs[:, j]) for j, name in enumerate(self.names))
        yield from ((f"{axis}(P)", motion.position[:, k]) for k, axis in enumerate("xyz"))
        for i, j in product(range(3), repeat=2):
            yield f"rotation[{i + 1}][{j + 1}]", motion.rotation[:, i, j]
        for r, name in enumerate(COMPONENTS):
            yield from ((f"jacobian[{j + 1}] {name}", motion.jacobian[:, r, j]) for j in range(f))
            for i, j in product(range(f), repeat=2):
                yield f"hessian[{i + 1}][{j + 1}] {name}", motion.hessian[:, r, i, j]
