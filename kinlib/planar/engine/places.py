"""Where everything is, with its derivatives, once the variables are known.

Each link hangs from a pin nearer the ground, directly or through sliders and contacts. A point of
a link is that pin, plus some drawn vectors, each turned with its link. The pins and the turns are
kept for the next point.
"""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from kinlib.arrays import Array
from kinlib.methods.position import Numbers
from kinlib.planar.engine import jets
from kinlib.planar.engine.arms import Arm, arms
from kinlib.planar.engine.loops import Rotation, Segment
from kinlib.planar.engine.system import Route, System
from kinlib.solver.newton import Poses


class Places:
    """The jets of angles and points at n poses, with respect to the scaled inputs.

    A subclass supplies the variables. The caller may overwrite any jet but a variable or a turn.
    Without `derivatives` a jet has only its first row, and `in_full` is there for the others.
    """

    rows: slice | Array = slice(None)  # the poses at which points and rotations are wanted
    missing: Array | None = None  # for each of them, whether it has no pose, if any has none

    def __init__(self, system: System, n: int, derivatives: bool = True) -> None:
        self.system, self.drawing, self.derivatives = system, system.drawing, derivatives
        self.shape = 1 + derivatives * (system.f + system.f**2), n  # of every jet
        self.turns: dict[Rotation, Array] = {}  # exp(i rotation)
        self._pins: dict[str, Array] = {}

    @property
    def poses(self) -> Poses:
        raise NotImplementedError

    @property
    def in_full(self) -> Places:
        """The same places, with their derivatives."""
        return self

    def variable(self, v: int) -> Array:
        raise NotImplementedError

    def values(self) -> Array:
        """The values of all the variables, (rows, variables)."""
        count = len(self.system.variables)
        return np.array([self.variable(v)[0, self.rows] for v in range(count)]).T

    def rotation(self, link: str) -> Array:
        """The angle through which a link has turned from the drawn pose."""
        return self._sum(self.system.variables.rotations[link])[:, self.rows]

    def turn(self, link: str) -> Array:
        return self._turn(self.system.variables.rotations[link])

    def new_turn(self, rotation: Rotation) -> Array:
        return jets.turn(self._sum(rotation))

    def point(self, name: str) -> Array:
        if name in self.system.pins:
            return self._pin(name).copy()[:, self.rows]
        return self._end(self.system.routes[name])[:, self.rows]

    def carried(self, link: str, at: complex) -> Array:
        """The point of a link that is drawn at `at`."""
        return self._end(self.system.route(link, at))[:, self.rows]

    def vector(self, segment: Segment) -> Array:
        """One vector of a chain: fixed in its link, or along a guide, or along a profile."""
        variables = self.system.variables
        if not segment.contact:
            return self.jet(self.total(arms(variables, [segment], self.drawing.size)))
        psi = self.variable(v := variables.profile[segment.contact, segment.link])
        with np.errstate(invalid="ignore"):
            offset = jets.through(psi, *variables.curves[v].offset(psi[0]))
        return segment.vector * jets.times(self.turn(segment.link), offset)

    def total(self, chain: Sequence[Arm]) -> Numbers:
        """The sum of some arms: a new jet, or a number if they never move."""
        total: Numbers = None
        for rotation, fixed, slides in chain:
            term: Numbers = fixed
            for v, vector in slides:
                term = jets.added(vector * self.variable(v), term)
            if rotation:
                turn = self._turn(rotation)
                term = jets.times(term, turn) if slides else term * turn
            total = term if total is None else jets.added(total, term)
        return 0j if total is None else total

    def jet(self, z: Numbers) -> Array:
        """A jet as it is, or a number as a jet."""
        return z if isinstance(z, np.ndarray) else jets.constant(z, self.shape)

    def _sum(self, rotation: Rotation) -> Array:
        terms = [weight * self.variable(v) for v, weight in rotation]
        return sum(terms[1:], terms[0]) if terms else np.zeros(self.shape)

    def _turn(self, rotation: Rotation) -> Array:
        if rotation not in self.turns:
            self.turns[rotation] = self.new_turn(rotation) if rotation else self.jet(1 + 0j)
        return self.turns[rotation]

    def _pin(self, name: str) -> Array:
        """A point, found after any that it hangs from."""
        routes, pins, waiting = self.system.routes, self._pins, [name]
        while name not in pins:
            route = routes[waiting[-1]]
            if route.pin is None or route.pin in pins:
                pins[waiting.pop()] = self._end(route)
            else:
                waiting.append(route.pin)
        return pins[name]

    def _end(self, route: Route) -> Array:
        pin, chain, profiles = route
        total = self.jet(self.total(chain))
        for segment in profiles:
            total += self.vector(segment)
        if pin is not None:
            total += self._pin(pin)
        return total


class Solved(Places):
    """The places at poses that a solver has found."""

    def __init__(self, system: System, poses: Poses) -> None:
        super().__init__(system, len(poses))
        self._poses, lost = poses, np.isnan(poses.x).any(axis=1)
        self.missing = np.asarray(lost) if lost.any() else None

    @property
    def poses(self) -> Poses:
        return self._poses

    def variable(self, v: int) -> Array:
        poses = self.poses
        return jets.joined(poses.x[:, v], poses.vcv[:, v].T, poses.acj[:, v].T)
