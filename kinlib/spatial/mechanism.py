"""A parallel mechanism: limbs from a base to a platform, given by their joint axes in one pose."""

from __future__ import annotations

import warnings
from collections.abc import Sequence
from dataclasses import dataclass, field
from itertools import combinations
from typing import Any, NamedTuple

import numpy as np

from kinlib.arrays import Array
from kinlib.errors import KinlibError, KinlibWarning
from kinlib.methods.influence import cross, modified_count
from kinlib.solver.mobility import EXACT, dimension
from kinlib.solver.newton import Block, Solver
from kinlib.solver.rounding import FULL
from kinlib.spatial.joints import XYZ, Joint, expand, listed, read_entries
from kinlib.spatial.limbs import Limbs
from kinlib.spatial.rounding import as_meant, read_digits
from kinlib.spatial.screws import common, read_vector, reciprocal


class Count(NamedTuple):
    """The terms of the modified Gruebler-Kutzbach count. A C, U or S joint is one pair.

    Attributes
    ----------
    links, pairs : int
        How many there are. The base and the platform are links.
    freedoms : int
        Of all the pairs together, less the idle spins between ball joints.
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
        S, a "point"; for H, an "axis", a "point" and a "pitch" (travel per radian); for Pa, an
        "axis" normal to its plane, and the ends "point" and "to" of a long side. Each is (x, y, z),
        and points may be in any one unit of length.
    actuated : list of list of int
        [limb, joint] for each actuator, counted from 0. A third number picks one freedom of a C (0
        slides, 1 turns) or a U. There must be one actuator for each freedom of the mechanism.
    point : array_like, shape (3,)
        The platform point P, whose motion is reported.
    digits : int, optional
        The decimal places to which axes and points were rounded; by default, the most that any has.
        If moving them within their rounding gives redundant constraints, a pure translation or a
        change point, they are moved, with a warning. 17 takes every number as it stands.

    Attributes
    ----------
    limbs : tuple of tuple of Joint
        With C, U and S expanded into R and P joints. Results are indexed by these. Of two S
        joints in a limb, the first has only two turns: the idle spin between them is left out.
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
    _as_typed: bool = field(default=False, compare=False)

    def __init__(
        self, limbs: Sequence[Any], actuated: Sequence[Any], point: Any, digits: int | None = None
    ) -> None:
        origin = read_vector(point, "The platform point")
        if not isinstance(limbs, list | tuple) or not limbs:
            raise KinlibError("limbs must be a list of limbs, each a list of joints.")
        given = [read_entries(limb, k) for k, limb in enumerate(limbs)]
        joints, digits = tuple(expand(limb, origin) for limb in given), read_digits(digits)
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
        size = _size(joints, origin)
        _require_no_idle_freedom(Limbs(joints, origin, size, order), joints)
        meant, remark = as_meant(given, origin, size, order, len(driven), digits)
        if remark:
            joints = tuple(expand(limb, origin) for limb in meant)
            size = _size(joints, origin)
        chains = Limbs(joints, origin, size, order)
        _require_count(len(driven), dimension(chains), joints, size)
        vars(self).update(limbs=joints, actuated=driven, point=tuple(origin.tolist()), size=size)
        solver = _solver(Limbs(joints, origin, size, order), joints, order, len(driven))
        vars(self).update(mobility=len(driven), _chains=chains, _order=order, _solver=solver)
        vars(self).update(_as_typed=digits == FULL)
        if remark:
            warnings.warn(remark, KinlibWarning, stacklevel=2)

    def to_dict(self) -> dict[str, Any]:
        """The constructor's arguments, as plain data.

        Returns
        -------
        dict
            `ParallelMechanism(**data)` is the same mechanism. Its axes are unit vectors.

        Examples
        --------
        >>> import kinlib as kl
        >>> kl.catalog.three_rps().to_dict()["limbs"][0][0]
        {'type': 'R', 'axis': [0.0, 1.0, 0.0], 'point': [0.4, 0.0, 0.0]}
        """
        actuated = []
        for k, a in self.actuated:
            pair = self.limbs[k][a].pair
            parts = [b for b, joint in enumerate(self.limbs[k]) if joint.pair == pair]
            actuated.append([k, pair, parts.index(a)] if len(parts) > 1 else [k, pair])
        limbs = [listed(limb) for limb in self.limbs]
        data = {"limbs": limbs, "actuated": actuated, "point": list(self.point)}
        return data | ({"digits": FULL} if self._as_typed else {})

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
        twists = self._chains.at(np.zeros((1, len(self._order)))).end_twists[0, limb, : len(joints)]
        twists[[joint.type != "P" for joint in joints], 3:] *= self.size
        return twists.T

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
                f"{rank} of them move the platform. The only one allowed is a link's spin between "
                "two S joints. Remove a joint, or make an S joint a U joint."
            )


def _size(limbs: Sequence[Sequence[Joint]], origin: Array) -> float:
    places = np.array([origin, *(p for limb in limbs for j in limb for p in (j.point, j.to) if p)])
    return float(np.linalg.norm(places[:, None] - places, axis=-1).max()) or 1.0


def _require_count(
    actuators: int, mobility: int, limbs: Sequence[Sequence[Joint]], size: float
) -> None:
    if actuators > mobility:
        raise KinlibError(
            f"Too many actuators: actuated lists {actuators}, and the mechanism has mobility "
            f"{mobility}. Remove {actuators - mobility}. If it should move more freely, check that "
            "axes which must meet or be parallel do so. If the numbers were rounded coarsely, say "
            "to how many decimal places with digits."
        )
    if actuators < mobility:
        raise KinlibError(
            f"Too few actuators: actuated lists {actuators}, and the mechanism has mobility "
            f"{mobility}. List {mobility - actuators} more.{_likely_slip(limbs, size)}"
        )


def _likely_slip(limbs: Sequence[Sequence[Joint]], size: float) -> str:
    """Why a mechanism may have more freedoms than its author meant."""
    if len(limbs) == 2 and all(limb[-1].pair_type == "S" for limb in limbs):
        return (
            " The platform can spin between its two ball joints, and its own spin is never idle. "
            "If it is only a coupler, put it in a limb (R-S-S), and take another link as platform."
        )
    rods = [k for k, limb in enumerate(limbs) if [j.pair_type for j in limb[1:]] == ["S"] * 5]
    for i, k in combinations(rods, 2):
        a, b = limbs[i], limbs[k]
        apart = np.subtract([a[1].point, a[-1].point], [b[1].point, b[-1].point])
        skew = cross(np.array(a[0].axis), np.array(b[0].axis))
        if max(np.abs(apart[0] - apart[1]).max() / size, np.abs(skew).max()) < 0.01:
            return (
                f" Limbs {i} and {k} have parallel rods. If one actuator carries both, as in a "
                f"Delta, they are one limb: {a[0].type}, R, Pa, R. See catalog.delta()."
            )
    return ""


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
    is_angle = np.array([limbs[k][a].type in ("R", "Pa") for k, a in order], dtype=bool)
    return Solver(f, is_slide, is_angle, [Block(passive, loops, scale)] if passive else [], 1e-9)
