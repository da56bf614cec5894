"""Moving a parallel mechanism, and reading its platform, joints and links off the result."""

from __future__ import annotations

import itertools
import warnings
from collections.abc import Iterator, Sequence
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from kinlib.arrays import Array
from kinlib.errors import KinlibError, KinlibWarning
from kinlib.methods.influence import limb_hessian, star, through
from kinlib.solver.newton import Poses, Solver
from kinlib.solver.paths import Obstacle, follow, read_path, warn_unreached
from kinlib.solver.quantity import Quantity
from kinlib.solver.singular import finish
from kinlib.spatial.bodies import Body, least_singular_value, linear
from kinlib.spatial.mechanism import ParallelMechanism, require_index
from kinlib.spatial.screws import read_vector
from kinlib.spatial.square import SquareForm
from kinlib.spatial.stacked import StackedForm

SINGULAR = 1e-8
Rows = Sequence[int] | None


class Motion(Body):
    """The platform's motion at P, and the way to everything else. `motion[k]` picks rows.

    Attributes
    ----------
    mechanism : ParallelMechanism
        What was moved.
    inputs : ndarray, shape (n, N)
        The N actuators' displacements in each of n poses: radians, or lengths for a slider.
    reachable : ndarray of bool, shape (n,)
        Whether each row has a pose. The other rows are NaN in every result.
    position : ndarray, shape (n, 3)
        Of P. Lengths.
    rotation : ndarray, shape (n, 3, 3)
        From the drawn pose.
    jacobian : ndarray, shape (n, 6, N)
        The twist (omega; v) for a unit rate of each actuator.
    hessian : ndarray, shape (n, 6, N, N)
        `hessian[:, r, i, j]` is the derivative of `jacobian[:, r, i]` along actuator j.

    See Also
    --------
    move, inverse : Make one.

    Examples
    --------
    >>> import kinlib as kl
    >>> motion = kl.spatial.move(kl.catalog.tripteron(), [[0.05, 0, 0], [0, 0.02, 0]])
    >>> motion[1].position.round(6) + 0
    array([[0.  , 0.02, 0.  ]])
    """

    def __init__(
        self, mechanism: ParallelMechanism, inputs: Array, poses: Poses, anchors: Poses
    ) -> None:
        self.mechanism, self.inputs = mechanism, inputs
        self._poses, self._anchors = poses, anchors
        self._chains = mechanism._chains.at(poses.x)
        self._unit = units(mechanism)
        vars(self).update(vars(self.link(0, len(mechanism.limbs[0]) - 1, mechanism.point)))

    @property
    def reachable(self) -> Array:
        """Whether each row has a pose. The other rows are NaN in every result."""
        return ~np.any(np.isnan(self._poses.x), axis=1)

    def joint(self, limb: int, joint: int) -> Quantity:
        """One joint's displacement, with its VCV and ACJ, and so its rate and acceleration.

        Parameters
        ----------
        limb, joint : int
            Counted from 0, with C, U and S joints expanded as in `mechanism.limbs`.

        Returns
        -------
        Quantity
            Its `value` (n,) is from the drawn pose, in radians, or lengths for a slider. Its `vcv`
            is (n, N), and its `acj` (n, N, N).

        Examples
        --------
        >>> import kinlib as kl
        >>> motion = kl.spatial.move(kl.catalog.agile_eye(), [[0, 0, 0]])
        >>> motion.joint(limb=1, joint=0).vcv
        array([[0., 1., 0.]])
        """
        limbs = self.mechanism.limbs
        limb = require_index(limb, len(limbs), "limb")
        v = self.mechanism._order.index((limb, require_index(joint, len(limbs[limb]), "joint")))
        poses, unit, per = self._poses, self._unit[v], self._unit[: self.inputs.shape[1]]
        return Quantity(
            unit * poses.x[:, v],
            unit * poses.vcv[:, v] / per,
            unit * poses.acj[:, v] / np.outer(per, per),
        )

    def link(self, limb: int, joint: int, at: ArrayLike | None = None) -> Body:
        """The link just beyond a joint, followed at the joint's point or the one drawn `at`.

        Parameters
        ----------
        limb, joint : int
            Counted from 0, with C, U and S joints expanded as in `mechanism.limbs`.
        at : array_like, shape (3,), optional
            A point of the link, where it is in the drawn pose.

        Returns
        -------
        Body
            With a position, rotation, Jacobian and Hessian, like the platform's.

        Examples
        --------
        >>> import kinlib as kl
        >>> motion = kl.spatial.move(kl.catalog.agile_eye(), [[0, 0, 0]])
        >>> motion.link(limb=0, joint=0).velocity([2, 0, 0])[0, :3].round(6) + 0
        array([2., 0., 0.])
        """
        self.joint(limb, joint)
        mechanism, chains = self.mechanism, self._chains
        drawn = read_vector(mechanism.limbs[limb][joint].point if at is None else at, "at")
        rotation = chains.rotation[:, limb, joint]
        p = (
            linear(rotation, (drawn - mechanism.point) / mechanism.size)
            + chains.shift[:, limb, joint]
        )
        jacobian, layers = self._open_chain(limb, joint + 1, p)
        joints = [self.joint(limb, a) for a in range(joint + 1)]
        g, bends = (np.stack([getattr(j, name) for j in joints], axis=1) for name in ("vcv", "acj"))
        second = through(g, layers) + star(jacobian, bends)
        return Body(mechanism.point + mechanism.size * p, rotation, jacobian @ g, second)

    def limb_jacobian(self, limb: int) -> Array:
        """The platform's twist at P for a unit rate of each of a limb's joints (lesson 09).

        Parameters
        ----------
        limb : int
            Counted from 0.

        Returns
        -------
        ndarray, shape (n, 6, joints)
            G_k. A column is (omega; v), for each radian of a pin or each unit length of a slide.

        Examples
        --------
        >>> import numpy as np
        >>> import kinlib as kl
        >>> motion = kl.spatial.move(kl.catalog.five_dof_3rrr_rr(), np.zeros((1, 5)))
        >>> motion.limb_jacobian(0).shape
        (1, 6, 5)
        """
        return self._limbs[require_index(limb, len(self._limbs), "limb")][0]

    def limb_hessian(self, limb: int) -> Array:
        """The derivatives of a limb's Jacobian along its own joints (lesson 10).

        Parameters
        ----------
        limb : int
            Counted from 0.

        Returns
        -------
        ndarray, shape (n, 6, joints, joints)
            H_k. Entry [:, r, a, b] is the derivative of the Jacobian's [:, r, a] along joint b.

        Examples
        --------
        >>> import numpy as np
        >>> import kinlib as kl
        >>> motion = kl.spatial.move(kl.catalog.five_dof_3rrr_rr(), np.zeros((1, 5)))
        >>> motion.limb_hessian(0).shape
        (1, 6, 5, 5)
        """
        return self._limbs[require_index(limb, len(self._limbs), "limb")][1]

    def stacked(self) -> StackedForm:
        """The analysis with no rows chosen. It also goes from the platform to the actuators.

        Returns
        -------
        StackedForm
            The equations in all six components. Limbs may have any number of joints.

        See Also
        --------
        square : The paper's analysis.

        Examples
        --------
        >>> import kinlib as kl
        >>> motion = kl.spatial.move(kl.catalog.agile_eye(), [[0, 0, 0]])
        >>> motion.stacked().actuator_rates(motion.velocity([1, 2, 3])).round(6)
        array([[1., 2., 3.]])
        """
        self._require_regular_limbs()
        jacobians, hessians = zip(*self._limbs, strict=True)
        return StackedForm(jacobians, hessians, self.mechanism.actuated, self.mechanism.size)

    def square(self, rows: Rows = None) -> SquareForm:
        """The paper's analysis, step by step (lessons 09 and 10).

        Every limb must have N joints. If a pose is singular, the refusal says whether the rows are
        at fault, or the mechanism.

        Parameters
        ----------
        rows : list of int, optional
            The N components to keep, from 0 to 5: omega's x, y and z, and then v's. By default,
            `best_rows()`.

        Returns
        -------
        SquareForm
            Each step's matrices, and the equations forwards and in reverse.

        See Also
        --------
        stacked : The analysis with no rows chosen.

        Examples
        --------
        >>> import kinlib as kl
        >>> motion = kl.spatial.move(kl.catalog.agile_eye(), [[0, 0, 0]])
        >>> motion.square().actuator_rates([1, 2, 3]).round(6)
        array([[1., 2., 3.]])
        """
        f = self._require_class()
        chosen = self.best_rows() if rows is None else self._read_rows(rows)
        self._require_regular_limbs()
        if len(bad := np.flatnonzero(self.row_quality(chosen) < SINGULAR)):
            better = self[bad[0]].best_rows()
            raise KinlibError(
                f"The choice of rows {list(chosen)} is singular in pose {bad[0]}, although the "
                f"mechanism is not: those {f} components do not determine the others there. Rows "
                f"{list(better)} work in that pose, and motion.jacobian needs no choice."
            )
        jacobians, hessians = zip(*self._limbs, strict=True)
        return SquareForm(jacobians, hessians, self.mechanism.actuated, list(chosen))

    def square_jacobian(self, rows: Rows = None) -> Array:
        """The N x N Jacobian at each pose.

        Parameters
        ----------
        rows : list of int, optional
            The N components to keep, from 0 to 5: omega's x, y and z, and then v's. By default,
            `best_rows()`.

        Returns
        -------
        ndarray, shape (n, N, N)
            The chosen components of the platform's twist, for a unit rate of each actuator.

        See Also
        --------
        square : Every step of the method.

        Examples
        --------
        >>> import kinlib as kl
        >>> motion = kl.spatial.move(kl.catalog.agile_eye(), [[0, 0, 0]])
        >>> motion.square_jacobian()[0].round(6) + 0
        array([[1., 0., 0.],
               [0., 1., 0.],
               [0., 0., 1.]])
        """
        return self.square(rows).jacobian

    def cubic_hessian(self, rows: Rows = None) -> Array:
        """The N x N x N Hessian at each pose.

        Parameters
        ----------
        rows : list of int, optional
            The N components to keep, from 0 to 5: omega's x, y and z, and then v's. By default,
            `best_rows()`.

        Returns
        -------
        ndarray, shape (n, N, N, N)
            A layer for each chosen component. Its quadratic form in the actuators' rates is that
            component's acceleration when they are steady.

        See Also
        --------
        square : Every step of the method.

        Examples
        --------
        >>> import numpy as np
        >>> import kinlib as kl
        >>> motion = kl.spatial.move(kl.catalog.five_dof_3rrr_rr(), np.zeros((1, 5)))
        >>> motion.cubic_hessian().shape
        (1, 5, 5, 5)
        """
        return self.square(rows).hessian

    def row_quality(self, rows: Sequence[int]) -> Array:
        """From 0 to 1: how much of any platform velocity must show in these components.

        It depends on the limbs' constraints alone, so it is 0 at a false singularity and is not
        troubled by a true one. Linear components are divided by the mechanism's size.

        Parameters
        ----------
        rows : list of int
            N components, from 0 to 5: omega's x, y and z, and then v's.

        Returns
        -------
        ndarray, shape (n,)
            The quality in each pose.

        Examples
        --------
        >>> import kinlib as kl
        >>> motion = kl.spatial.move(kl.catalog.agile_eye(), [[0, 0, 0]])
        >>> motion.row_quality([0, 1, 2]).round(6), motion.row_quality([0, 1, 3]).round(6)
        (array([0.928477]), array([0.214132]))
        """
        self._require_class()
        return least_singular_value(self._allowed[:, list(self._read_rows(rows))])

    def best_rows(self) -> tuple[int, ...]:
        """The choice of rows whose worst `row_quality` over the motion is greatest.

        Returns
        -------
        tuple of int
            N components, from 0 to 5, in increasing order.

        Examples
        --------
        >>> import kinlib as kl
        >>> motion = kl.spatial.move(kl.catalog.agile_eye(), [[0, 0, 0]])
        >>> motion.best_rows()
        (0, 1, 2)
        """
        choices = list(itertools.combinations(range(6), self._require_class()))
        worst = [self.row_quality(rows)[self.reachable].min(initial=1.0) for rows in choices]
        return choices[int(np.argmax(np.round(worst, 9)))]

    def __len__(self) -> int:
        return len(self.inputs)

    def __getitem__(self, rows: Any) -> Motion:
        k = np.atleast_1d(np.arange(len(self))[rows])
        return Motion(self.mechanism, self.inputs[k], self._poses[k], self._anchors[k])

    def __iter__(self) -> Iterator[Motion]:
        return (self[k] for k in range(len(self)))

    def __repr__(self) -> str:
        return f"<spatial.Motion: {self.reachable.sum()} of {len(self)} poses reachable>"

    def _open_chain(self, limb: int, count: int, p: Array) -> tuple[Array, Array]:
        """The Jacobian and Hessian of a limb's first joints at scaled points p, in true units."""
        twists = self._chains.twists(p[:, None])[:, limb, :count]
        is_turn = [joint.type != "P" for joint in self.mechanism.limbs[limb][:count]]
        twists[:, is_turn, 3:] *= self.mechanism.size
        layers, own = limb_hessian(twists.mT), np.arange(count)
        layers[:, 3:, own, own] += self.mechanism.size * self._chains.veering[:, limb, :count].mT
        return twists.mT, layers

    @cached_property
    def _limbs(self) -> list[tuple[Array, Array]]:
        p = self._chains.shift[:, 0, -1]
        return [self._open_chain(k, len(limb), p) for k, limb in enumerate(self.mechanism.limbs)]

    @cached_property
    def _allowed(self) -> Array:
        """An orthonormal basis of the scaled twists that the limbs allow, (n, 6, N)."""
        twists = np.nan_to_num(self._chains.end_twists)
        basis = np.linalg.svd(twists.reshape(len(self), twists.shape[1] * twists.shape[2], 6).mT)[0]
        return np.where(self.reachable[:, None, None], basis[:, :, : self.inputs.shape[1]], np.nan)

    def _read_rows(self, rows: Any) -> tuple[int, ...]:
        f = self.inputs.shape[1]
        chosen = [require_index(r, 6, "row") for r in rows] if np.ndim(rows) == 1 else []
        if len(chosen) != f or len(set(chosen)) != f:
            raise KinlibError(f"rows must be {f} different numbers from 0 to 5, not {rows!r:.60}.")
        return tuple(chosen)

    def _require_class(self) -> int:
        f = self.inputs.shape[1]
        for k, limb in enumerate(self.mechanism.limbs):
            if len(limb) != f:
                raise KinlibError(
                    f"The square method needs as many joints in every limb as the mechanism has "
                    f"freedoms ({f}), and limb {k} has {len(limb)}. Use motion.jacobian and "
                    "motion.hessian, or motion.stacked()."
                )
        return f

    def _require_regular_limbs(self) -> None:
        if len(bad := np.flatnonzero(self.reachable & np.isnan(self.jacobian).any(axis=(1, 2)))):
            raise KinlibError(
                f"The mechanism itself is singular in pose {bad[0]}: it is at an input limit, "
                "where no choice of rows can help. Leave that pose out."
            )
        for k, limb in enumerate(self.mechanism.limbs):
            clearance = least_singular_value(self._chains.end_twists[:, k, : len(limb)])
            if len(bad := np.flatnonzero(clearance < SINGULAR)):
                raise KinlibError(
                    f"The mechanism itself is singular in pose {bad[0]}: limb {k} is stretched or "
                    "folded, so its Jacobian cannot be inverted and no choice of rows can help. "
                    "motion.jacobian and motion.hessian still hold there."
                )


def move(mechanism: ParallelMechanism, path: ArrayLike, *, start: Motion | None = None) -> Motion:
    """Drive the actuators of a parallel mechanism through the rows of `path`.

    As with a planar mechanism, each row is approached in a straight line from the last row reached,
    and a row beyond a limit is NaN, with one warning. Passing a constraint singularity gives a
    warning too. The motion is continuous, but a closed path of the actuators can end in another
    assembly mode, with no singularity on the way (lesson 11).

    Parameters
    ----------
    mechanism : ParallelMechanism
        With N actuators.
    path : array_like, shape (n, N)
        Displacements from the drawn pose: radians, or lengths for a slider. One pose is `[q]`.
    start : Motion, optional
        One reachable row of an earlier motion, to set out from in place of the drawn pose.

    Returns
    -------
    Motion
        The platform's poses and influence coefficients, with a row for each row of the path.

    See Also
    --------
    inverse : From the platform's pose to the actuators.

    Examples
    --------
    >>> import kinlib as kl
    >>> kl.spatial.move(kl.catalog.tripteron(), [[0.05, -0.03, 0.04]]).position.round(9)
    array([[ 0.05, -0.03,  0.04]])
    """
    motion, obstacles, passed = _drive(mechanism, path, start)
    remark = passing(mechanism, passed[0]) if len(passed) else ""
    if obstacles:
        shown = obstacles if mechanism.mobility == 1 else obstacles[:1]
        limits = (", ".join(f"{x:z.6g}" for x in limit_inputs(mechanism, o)) for o in shown)
        met = " and ".join(f"the input limit at ({q})" for q in limits)
        warn_unreached(motion.reachable, met, remark)
    elif remark:
        warnings.warn(remark, KinlibWarning, stacklevel=2)
    return motion


def attempt(
    mechanism: ParallelMechanism, path: ArrayLike, start: Motion | None = None
) -> tuple[Motion, list[Obstacle]]:
    """`move` without the warning: the motion, and the limits that it met."""
    return _drive(mechanism, path, start)[:2]


def _drive(
    mechanism: ParallelMechanism, path: ArrayLike, start: Motion | None
) -> tuple[Motion, list[Obstacle], Array]:
    """The same, with the scaled joints at each constraint singularity on the way."""
    here, solver = starting_pose(mechanism, start), _Logging(mechanism._solver)
    inputs = read_path(path, solver.f, f"actuators {[list(a) for a in mechanism.actuated]}")
    q = inputs / units(mechanism)[: solver.f]
    anchors, obstacles = follow(solver, here, q)
    hops = np.concatenate([here.x[:0], *solver.hops])
    passed = hops[mechanism._chains.at(hops).gain_a_freedom(solver.f)] if len(hops) else hops
    return Motion(mechanism, inputs, finish(solver, anchors, q), anchors), obstacles, passed


class _Logging(Solver):
    """A mechanism's solver, for one motion. It keeps the change points that it meets."""

    def __init__(self, solver: Solver) -> None:
        vars(self).update(vars(solver))
        self.hops: list[Array] = []

    def hopped(self, before: Poses) -> None:
        self.hops.append(before.x)


def starting_pose(mechanism: ParallelMechanism, start: Motion | None) -> Poses:
    """The regular pose from which a motion sets out."""
    if not isinstance(mechanism, ParallelMechanism):
        raise KinlibError(
            f"Expected a ParallelMechanism, not {mechanism!r:.60}. For a planar Mechanism, use "
            "kinlib.move."
        )
    if start is None:
        return mechanism._solver.drawn
    if not (
        isinstance(start, Motion)
        and start.mechanism == mechanism
        and start.reachable.tolist() == [True]
    ):
        raise KinlibError("start must be one reachable row of a Motion of this mechanism.")
    return start._anchors


def passing(mechanism: ParallelMechanism, x: Array) -> str:
    """What to say of a constraint singularity at the scaled joints x."""
    p = mechanism.point + mechanism.size * mechanism._chains.at(x[None]).shift[0, 0, -1]
    place = ", ".join(f"{c:z.6g}" for c in p.round(2 - int(np.floor(np.log10(mechanism.size)))))
    return (
        f"The path meets a constraint singularity, with P near ({place}). The limbs' constraints "
        "become dependent there, and the platform gains a freedom that no actuator controls. This "
        "motion carries straight on, but a real machine might not."
    )


def limit_inputs(mechanism: ParallelMechanism, obstacle: Obstacle) -> Array:
    """The actuators' displacements at a limit."""
    return obstacle.q * units(mechanism)[: mechanism.mobility]


def units(mechanism: ParallelMechanism) -> Array:
    """What one unit of each scaled variable is: a radian, or the mechanism's size."""
    return np.where(mechanism._solver.is_slide, mechanism.size, 1.0)
