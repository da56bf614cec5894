"""A parallel mechanism: limbs from a base to a platform, given by their joint axes in one pose."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Any, NamedTuple

import numpy as np

from kinlib.arrays import Array
from kinlib.errors import KinlibError
from kinlib.methods.influence import modified_count, unit_twist
from kinlib.solver.mobility import EXACT, dimension
from kinlib.solver.newton import Block, Solver
from kinlib.spatial.joints import XYZ, Joint, read_limb
from kinlib.spatial.limbs import Limbs
from kinlib.spatial.screws import common, read_vector, reciprocal


class Count(NamedTuple):
    """The terms of the modified Gruebler-Kutzbach count. A C, U or S joint is one pair.

    Attributes
    ----------
    links, pairs : int
        How many there are. The base and the platform are links.
    freedoms : int
        Of all the pairs together.
    common : int
        Constraints that every limb imposes.
    redundant : int
        Other constraints that repeat each other.
    mobility : int
        The result of the count.

    Examples
    --------
    >>> import kinlib as kl
    >>> count = kl.catalog.five_dof_3r_crr().count()
    >>> count.common, count.mobility
    (1, 5)
    """

    links: int
    pairs: int
    freedoms: int
    common: int
    redundant: int

    @property
    def mobility(self) -> int:
        return modified_count(self.links, self.pairs, self.freedoms, self.common, self.redundant)


@dataclass(frozen=True, init=False, repr=False)
class ParallelMechanism:
    """A platform held by limbs. It is immutable, and every joint displacement is 0 as drawn.

    Parameters
    ----------
    limbs : list of list of dict
        For each limb, its joints from the base to the platform. A joint has a "type" and: for R or
        C, an "axis" and a "point" on it; for P, an "axis"; for U, two "axes" and their "point"; for
        S, a "point". Each is (x, y, z), and points may be in any one unit of length.
    actuated : list of list of int
        [limb, joint] for each actuator, counted from 0. A third number picks one freedom of a C (0
        slides, 1 turns) or a U. There must be one actuator for each freedom of the mechanism.
    point : array_like, shape (3,)
        The platform point P, whose motion is reported.

    Attributes
    ----------
    limbs : tuple of tuple of Joint
        With C, U and S expanded into R and P joints. Results are indexed by these.
    actuated : tuple of (int, int)
        The limb and the joint of each actuator, numbered in that way.
    point : tuple of float
        P, as drawn.
    size : float
        The greatest distance between two of its points. Every tolerance is relative to it.
    mobility : int
        The true number of freedoms, from the rank of the loop equations near the drawn pose.

    See Also
    --------
    move : Drive its actuators.

    Examples
    --------
    >>> import numpy as np
    >>> import kinlib as kl
    >>> def limb(x, y, z):
    ...     return [{"type": "P", "axis": axis} for axis in (x, y, z)]
    >>> x, y, z = np.eye(3)
    >>> limbs = [limb(x, y, z), limb(y, z, x)]
    >>> table = kl.spatial.ParallelMechanism(limbs, [[0, 0], [1, 0], [1, 1]], [0, 0, 0])
    >>> table.mobility, table.count().common
    (3, 3)
    """

    limbs: tuple[tuple[Joint, ...], ...]
    actuated: tuple[tuple[int, int], ...]
    point: XYZ
    size: float = field(compare=False)
    mobility: int = field(compare=False)
    _chains: Limbs = field(compare=False)
    _solver: Solver = field(compare=False)
    _order: list[tuple[int, int]] = field(compare=False)  # (limb, joint) of each variable

    def __init__(self, limbs: Sequence[Any], actuated: Sequence[Any], point: Any) -> None:
        origin = read_vector(point, "The platform point")
        if not isinstance(limbs, list | tuple) or not limbs:
            raise KinlibError("limbs must be a list of limbs, each a list of joints.")
        joints = tuple(read_limb(limb, k, origin) for k, limb in enumerate(limbs))
        driven = _read_actuated(actuated, joints)
        order = [
            *driven,
            *(
                (k, a)
                for k, limb in enumerate(joints)
                for a in range(len(limb))
                if (k, a) not in driven
            ),
        ]
        places = np.array([origin, *(joint.point for limb in joints for joint in limb)])
        size = float(np.linalg.norm(places[:, None] - places, axis=-1).max()) or 1.0
        chains = Limbs(joints, origin, size, order)
        _require_no_idle_freedom(chains, joints)
        _require_count(len(driven), dimension(chains))
        vars(self).update(limbs=joints, actuated=driven, point=tuple(origin.tolist()), size=size)
        solver = _solver(Limbs(joints, origin, size, order), joints, order, len(driven))
        vars(self).update(mobility=len(driven), _chains=chains, _order=order, _solver=solver)

    def twists(self, limb: int) -> Array:
        """The unit twists of a limb's joints as drawn, as columns, with moments about P.

        Parameters
        ----------
        limb : int
            Counted from 0.

        Returns
        -------
        ndarray, shape (6, joints)
            (omega; v), for each radian of a pin or each unit length of a slide.

        See Also
        --------
        Motion.limb_jacobian : The same in any pose.

        Examples
        --------
        >>> import kinlib as kl
        >>> kl.catalog.agile_eye().twists(0)[:, 0].round(6) + 0
        array([ 1.      ,  0.      ,  0.      ,  0.      , -0.057735,  0.057735])
        """
        joints = self.limbs[require_index(limb, len(self.limbs), "limb")]
        axes, points = np.array([j.axis for j in joints]), np.array([j.point for j in joints])
        is_pin = np.array([[j.type == "R"] for j in joints])
        u, slide = np.where(is_pin, axes, 0), np.where(is_pin, 0, axes)
        return unit_twist(u, points, np.array(self.point), slide).T

    def constraints(self, limb: int) -> Array:
        """The wrenches that a limb can exert with all its joints free, as columns, about P.

        Parameters
        ----------
        limb : int
            Counted from 0.

        Returns
        -------
        ndarray, shape (6, 6 - rank)
            A basis of wrenches (force; moment) in the drawn pose. The rank is that of its `twists`.

        Examples
        --------
        >>> import kinlib as kl
        >>> kl.catalog.five_dof_3rrr_rr().constraints(0).shape
        (6, 1)
        """
        return reciprocal(self.twists(limb), self.size)

    def common_constraints(self) -> Array:
        """The wrenches that every limb can exert.

        Returns
        -------
        ndarray, shape (6, c)
            A basis of wrenches (force; moment) about P in the drawn pose, as columns.

        Examples
        --------
        >>> import kinlib as kl
        >>> kl.catalog.agile_eye().common_constraints().shape
        (6, 3)
        """
        return common([self.constraints(k) for k in range(len(self.limbs))], self.size)

    def count(self) -> Count:
        """The modified Gruebler-Kutzbach count, from the constraints in the drawn pose.

        Returns
        -------
        Count
            Its terms, and the `mobility` that they give (lesson 08).

        Examples
        --------
        >>> import kinlib as kl
        >>> kl.catalog.tripteron().count()
        Count(links=11, pairs=12, freedoms=12, common=0, redundant=3)
        """
        systems = [self.constraints(k) for k in range(len(self.limbs))]
        shared = self.common_constraints().shape[1]
        independent = 6 - reciprocal(np.hstack(systems), self.size).shape[1]
        others = sum(system.shape[1] - shared for system in systems)
        pairs = sum(limb[-1].pair + 1 for limb in self.limbs)
        links, freedoms = 2 + pairs - len(self.limbs), sum(map(len, self.limbs))
        return Count(links, pairs, freedoms, shared, others - (independent - shared))

    def __repr__(self) -> str:
        names = ("".join({j.pair: j.pair_type for j in limb}.values()) for limb in self.limbs)
        return f"<ParallelMechanism: limbs {', '.join(names)}; {self.mobility} actuators>"


def require_index(index: object, count: int, what: str) -> int:
    if isinstance(index, bool) or not isinstance(index, int | np.integer) or not 0 <= index < count:
        raise KinlibError(
            f"There is no {what} {index!r}. Give a whole number from 0 to {count - 1}."
        )
    return int(index)


def _read_actuated(actuated: Any, limbs: Sequence[Sequence[Joint]]) -> tuple[tuple[int, int], ...]:
    if not isinstance(actuated, list | tuple | np.ndarray):
        raise KinlibError(f"actuated must be a list of [limb, joint] pairs, not {actuated!r:.60}.")
    driven: list[tuple[int, int]] = []
    for entry in actuated:
        if not isinstance(entry, list | tuple | np.ndarray) or len(entry) not in (2, 3):
            raise KinlibError(f"An actuator is [limb, joint], counted from 0, not {entry!r:.60}.")
        k = require_index(entry[0], len(limbs), "limb")
        pair = require_index(entry[1], limbs[k][-1].pair + 1, f"joint, in limb {k}, numbered")
        parts = [a for a, joint in enumerate(limbs[k]) if joint.pair == pair]
        if len(parts) > 1 and len(entry) == 2:
            raise KinlibError(
                f"Joint {pair} of limb {k} has {len(parts)} freedoms. Say which is actuated, as in "
                f"[{k}, {pair}, 0]; for a C joint, 0 slides and 1 turns."
            )
        a = parts[require_index([*entry, 0][2], len(parts), "freedom of that joint numbered")]
        if (k, a) in driven:
            raise KinlibError(f"The actuator {list(entry)} is listed twice. List it once.")
        driven.append((k, a))
    return tuple(driven)


def _require_no_idle_freedom(chains: Limbs, limbs: Sequence[Sequence[Joint]]) -> None:
    """Bend each limb at random. If its twists are dependent even then, it has a spare freedom."""
    x = np.random.default_rng(0).uniform(-1, 1, (3, len(chains.used)))
    ranks = np.linalg.matrix_rank(chains.at(x).end_twists, tol=EXACT).max(axis=0)
    for k, (limb, rank) in enumerate(zip(limbs, ranks, strict=True)):
        if rank < len(limb):
            raise KinlibError(
                f"Limb {k} has an idle freedom: its joints allow {len(limb)} motions, but only "
                f"{rank} of them move the platform. A leg between two ball joints, as in SPS, can "
                "spin on its own axis: make one of them a U joint (UPS). Otherwise remove a joint."
            )


def _require_count(actuators: int, mobility: int) -> None:
    if actuators > mobility:
        raise KinlibError(
            f"Too many actuators: actuated lists {actuators}, and the mechanism has mobility "
            f"{mobility}. Remove {actuators - mobility}. If it should move more freely, check that "
            "axes which must meet or be parallel do so exactly, and not just to a few digits."
        )
    if actuators < mobility:
        raise KinlibError(
            f"Too few actuators: actuated lists {actuators}, and the mechanism has mobility "
            f"{mobility}. List {mobility - actuators} more."
        )


def _solver(
    loops: Limbs, limbs: Sequence[Sequence[Joint]], order: Sequence[tuple[int, int]], f: int
) -> Solver:
    """The loop equations, with the passive joints as their unknowns."""
    passive = list(range(f, len(order)))
    loops.used = np.array([*passive, *range(f)], dtype=int)
    jacobian = loops.at(np.zeros((1, len(order)))).matrix[0, :, : len(passive)]
    scale = np.linalg.norm(jacobian, axis=0)
    if np.linalg.matrix_rank(jacobian / np.maximum(scale, 1e-300), tol=EXACT) < len(passive):
        raise KinlibError(
            "The actuators do not control the platform: with all of them locked, it can still "
            "begin to move. Either they are a poor choice (some may only repeat each other), or "
            "the drawn pose is singular. Actuate other joints, or draw another pose."
        )
    is_slide = np.array([limbs[k][a].type == "P" for k, a in order], dtype=bool)
    return Solver(f, is_slide, ~is_slide, [Block(passive, loops, scale)] if passive else [], 1e-9)
