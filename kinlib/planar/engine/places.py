"""Where everything is, with its derivatives, once the variables are known.

Each link hangs from a parent, one joint nearer the ground. A point of a link is that joint, plus
a drawn vector turned with the link. Those joints and turns are kept for the next point.
"""

from __future__ import annotations

import numpy as np

from kinlib.arrays import Array
from kinlib.planar.engine import jets
from kinlib.planar.engine.loops import Node, Segment, chain, place
from kinlib.planar.engine.system import System
from kinlib.solver.newton import Poses


class Places:
    """The jets of angles and points at n poses, with respect to the scaled inputs.

    A subclass supplies the variables. Each jet that is returned is the caller's own, but for turns.
    """

    def __init__(self, system: System, n: int) -> None:
        self.system, self.drawing = system, system.drawing
        self.shape = 1 + system.f + system.f**2, n  # of every jet
        self.missing = np.zeros(0, dtype=int)  # the rows that have no pose
        self.turns: dict[str, Array] = {}  # link -> exp(i rotation)
        # link -> where its joint is drawn, and that joint's jet unless it is a ground pivot
        self._joints: dict[str, tuple[complex, Array | None]] = {}

    @property
    def poses(self) -> Poses:
        raise NotImplementedError

    def variable(self, v: int) -> Array:
        raise NotImplementedError

    def rotation(self, link: str) -> Array:
        """The angle through which a link has turned from the drawn pose."""
        terms = [w * self.variable(v) for v, w in self.system.variables.needs[link].items()]
        return sum(terms[1:], terms[0]) if terms else np.zeros(self.shape)

    def turn(self, link: str) -> Array:
        if link not in self.turns:
            self.turns[link] = jets.turn(self.rotation(link))
        return self.turns[link]

    def point(self, name: str) -> Array:
        return self.carried(self.system.parents[Node("point", name)].name, self.drawing.where(name))

    def carried(self, link: str, at: complex) -> Array:
        """The point of a link that is drawn at `at`."""
        if link == self.drawing.ground:
            jet = np.zeros(self.shape, complex)
            jet[0] = at
            return jet
        drawn, joint = self._hang(link)
        jet = (at - drawn) * self.turn(link)
        if joint is None:
            jet[0] += drawn
        else:
            jet += joint
        return jet

    def vector(self, segment: Segment) -> Array:
        """One vector of a chain: fixed in its link, or along a guide, or along a profile."""
        variables, turn = self.system.variables, self.turn(segment.link)
        if segment.slider:
            slide = self.variable(variables.slide[segment.slider])
            turn = jets.times(turn, self.drawing.size * slide)
        elif segment.contact:
            psi = self.variable(v := variables.profile[segment.contact, segment.link])
            with np.errstate(invalid="ignore"):
                turn = jets.times(turn, jets.through(psi, *variables.curves[v].offset(psi[0])))
        return segment.vector * turn

    def _hang(self, link: str) -> tuple[complex, Array | None]:
        """The joint that a link hangs from, found after any above it."""
        parents, walk = self.system.parents, [Node("link", link)]
        while walk[-1] in parents and walk[-1].name not in self._joints:
            walk += [parents[walk[-1]], parents[parents[walk[-1]]]]
        for k in range(len(walk) - 1, 0, -2):
            parent, joint, child = walk[k], walk[k - 1], walk[k - 2]
            at, jet = place(self.drawing, joint), None
            if parent in parents or joint.kind != "point":
                jet = self.carried(parent.name, at)
                for segment in chain(self.drawing, [parent, joint, child]):
                    jet += self.vector(segment)
            self._joints[child.name] = at, jet
        return self._joints[link]


class Solved(Places):
    """The places at poses that a solver has found."""

    def __init__(self, system: System, poses: Poses) -> None:
        super().__init__(system, len(poses))
        self._poses, self.missing = poses, np.flatnonzero(np.isnan(poses.x).any(axis=1))

    @property
    def poses(self) -> Poses:
        return self._poses

    def variable(self, v: int) -> Array:
        jet = np.empty(self.shape)
        value, vcv, acj = jets.parts(jet)
        value[:], vcv[:], acj[:] = (
            self.poses.x[:, v],
            self.poses.vcv[:, v].T,
            self.poses.acj[:, v].T,
        )
        return jet
