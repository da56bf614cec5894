"""The circuits of a one-input linkage, and the branches between its singular poses."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from kinlib.arrays import Array
from kinlib.errors import KinlibError
from kinlib.planar.assemblies import complex_poses, require_loops
from kinlib.planar.engine.tracing import Tracer
from kinlib.planar.mechanism import Mechanism, require_mechanism, unscaled
from kinlib.planar.motion import Motion, require_pose
from kinlib.solver.singular import UNRESOLVED

SAMPLES = 48  # inputs at which every assembly is found, to start the circuits from


@dataclass(frozen=True, eq=False)
class Circuit:
    """Every pose that can be reached from one, without taking the linkage apart.

    Attributes
    ----------
    branches : list of Motion
        One along each stretch that the input can drive, from one singular pose to the next. A
        circuit with no singular pose has one branch, which closes on itself.
    singular : Motion
        Those singular poses: input limits and change points.

    Examples
    --------
    >>> import numpy as np
    >>> import kinlib as kl
    >>> (circuit,) = kl.circuits(kl.catalog.four_bar(4, 3, 2.5, 2.5))
    >>> np.degrees(circuit.singular.inputs[:, 0]).round(6)
    array([ 90., -90.])
    """

    branches: list[Motion]
    singular: Motion

    def branch_of(self, pose: Motion) -> int | None:
        """The first branch that holds a pose.

        Parameters
        ----------
        pose : Motion
            One reachable row, of the same mechanism.

        Returns
        -------
        int or None
            Its place in `branches`, or None if the pose is on another circuit.

        Examples
        --------
        >>> import kinlib as kl
        >>> four_bar = kl.catalog.four_bar()
        >>> [kl.circuits(four_bar)[0].branch_of(pose) for pose in kl.assemblies(four_bar)]
        [0, None]
        """
        rows = _rows([self.branches[0][0], require_pose(pose, "branch_of()")])
        tracer = Tracer(pose.mechanism._system)
        held = (
            k for k, branch in enumerate(self.branches) if tracer.holds(branch._poses.x, rows[1])
        )
        return next(held, None)

    def __repr__(self) -> str:
        return f"<Circuit: branches {len(self.branches)}, singular poses {len(self.singular)}>"


def circuits(mechanism: Mechanism) -> list[Circuit]:
    """Every circuit of a linkage with one input (lesson 16).

    Parameters
    ----------
    mechanism : Mechanism
        It must have one input, and be one that `assemblies` can solve.

    Returns
    -------
    list of Circuit
        The drawn one first.

    See Also
    --------
    on_one_branch : Whether the input can drive the linkage through some poses.

    Examples
    --------
    >>> import kinlib as kl
    >>> kl.circuits(kl.catalog.four_bar(4, 1, 3.5, 3))
    [<Circuit: branches 1, singular poses 0>, <Circuit: branches 1, singular poses 0>]
    >>> kl.circuits(kl.catalog.four_bar(4, 3, 2.5, 2.5))
    [<Circuit: branches 2, singular poses 2>]
    """
    require_mechanism(mechanism, 1, "circuits()")
    tracer = Tracer(require_loops(mechanism, "circuits()"))
    families: list[tuple[list[Array], list[Array]]] = []  # branches, and singular poses
    for start in _starts(mechanism, tracer):
        if any(tracer.holds(branch, start) for branches, _ in families for branch in branches):
            continue
        branches, singular = tracer.trace(start)
        # Curves that cross at a change point are one circuit.
        met = [
            k
            for k, (_, poses) in enumerate(families)
            if any(tracer.among(x, poses) for x in singular)
        ]
        for k in met[::-1]:
            others, poses = families.pop(k)
            branches, singular = others + branches, poses + singular
        once = [x for k, x in enumerate(singular) if not tracer.among(x, singular[:k])]
        families.insert(min(met, default=len(families)), (branches, once))
    return [
        Circuit([_motion(mechanism, x) for x in branches], _motion(mechanism, np.array(singular)))
        for branches, singular in families
    ]


def on_one_branch(*poses: Motion) -> bool:
    """Whether the input can drive the linkage through all these poses, meeting no singular one.

    Parameters
    ----------
    *poses : Motion
        Reachable poses of one linkage with one input. Each Motion may have many rows.

    Returns
    -------
    bool
        False if the poses have a branch defect or a circuit defect (lesson 16).

    Examples
    --------
    >>> import kinlib as kl
    >>> four_bar = kl.catalog.four_bar()
    >>> kl.on_one_branch(kl.move(four_bar, [1, 2, 3])), kl.on_one_branch(kl.assemblies(four_bar))
    (True, False)
    """
    poses = tuple(poses[0]) if len(poses) == 1 and isinstance(poses[0], list | tuple) else poses
    rows = _rows(list(poses))
    if not len(rows):
        raise KinlibError("These Motions have no rows, so there are no poses to compare.")
    require_mechanism(poses[0].mechanism, 1, "on_one_branch()")
    tracer = Tracer(require_loops(poses[0].mechanism, "on_one_branch()"))
    regular = rows[tracer.is_regular(rows)]
    if not len(regular):
        raise KinlibError("These poses are all singular. Add one that is inside the branch.")
    branches, _ = tracer.trace(regular[0])
    return any(all(tracer.holds(branch, x) for x in rows) for branch in branches)


def _starts(mechanism: Mechanism, tracer: Tracer) -> Array:
    """Poses from all over. A circuit between two samples shows there as a complex pair."""
    system, found = mechanism._system, []
    reach = 1 + len(mechanism.links) if system.is_slide[0] else np.pi
    for q in reach * (2 * (np.arange(SAMPLES) + 0.382) / SAMPLES - 1):
        x = complex_poses(system, np.array([q]))
        found.append(x[x.imag.sum(axis=1) > -1e-9].real)  # one of each conjugate pair
    starts = tracer.settle(np.vstack([system.drawn.x, *found]))
    return starts[tracer.is_regular(starts)]


def _rows(motions: list[Motion]) -> Array:
    if not motions or not all(isinstance(m, Motion) and m.reachable.all() for m in motions):
        raise KinlibError("Give reachable poses, from move() or assemblies().")
    if any(m.mechanism != motions[0].mechanism for m in motions):
        raise KinlibError("These are poses of different mechanisms. Give poses of one.")
    return np.vstack([m._poses.x for m in motions])


def _motion(mechanism: Mechanism, x: Array) -> Motion:
    system = mechanism._system
    x = x.reshape(-1, len(system.variables))
    return Motion(mechanism, unscaled(mechanism, x[:, :1]), system.differentiate(x, UNRESOLVED))
