"""Every assembly, group by group: dyads in closed form, and larger groups as eigenproblems."""

from __future__ import annotations

import warnings

import numpy as np
from numpy.typing import ArrayLike

from kinlib.arrays import Array, real_array, wrap
from kinlib.elimination import Pencil, dixon
from kinlib.elimination.turns import solve_turns
from kinlib.errors import KinlibError, KinlibWarning, listing, require_known
from kinlib.planar import hints
from kinlib.planar.engine.dyads import close_complex
from kinlib.planar.engine.groups import Group
from kinlib.planar.engine.system import System
from kinlib.planar.mechanism import Mechanism, require_mechanism, scaled
from kinlib.planar.motion import Motion, require_pose
from kinlib.planar.placing import principal

MOST_SOLUTIONS = 2**16
MOST_LOOPS = 4  # in one group, as in a ten-bar. The pencil grows fourfold with each loop.


class Assemblies(Motion):
    """A `Motion` with one row for each real assembly, as `assemblies` gives it.

    Attributes
    ----------
    inputs : ndarray, shape (n, f)
        The inputs' values, which are the same in each of the n rows.
    solution_count : int
        The number of distinct finite solutions of the loop equations, real and complex.

    Examples
    --------
    >>> import kinlib as kl
    >>> none = kl.assemblies(kl.catalog.four_bar(4, 3, 2.5, 2.5), [3.0])
    >>> len(none), none.solution_count
    (0, 2)
    """

    _solutions: Array

    @property
    def solution_count(self) -> int:
        """The number of distinct finite solutions of the loop equations, real and complex."""
        return len(self._solutions)

    def complex_angles(self, link: str) -> Array:
        """A link's angle in every solution of the loop equations, real and complex.

        Parameters
        ----------
        link : str
            The name of a link.

        Returns
        -------
        ndarray of complex, shape (solution_count,)
            Radians. The real assemblies come first, in the order of the rows.

        Examples
        --------
        >>> import kinlib as kl
        >>> kl.assemblies(kl.catalog.five_bar(), [2, 1]).complex_angles("link3").real.round(4)
        array([ 0.6232, -0.4798])
        """
        require_known(link, self.mechanism.links, "link")
        turn = self.mechanism._system.variables.turn(link)
        return self.mechanism.drawn_angle(link) + self._solutions @ turn


def assemblies(mechanism: Mechanism, inputs: ArrayLike | None = None) -> Assemblies:
    """Every way in which a linkage can be put together at one value of its inputs.

    These are its assembly modes: all the solutions of its direct kinematics.

    Parameters
    ----------
    mechanism : Mechanism
        It must have no contacts, and no Assur group of more than four loops. Its sliders must be
        in dyads, or driven.
    inputs : array_like, shape (f,), optional
        Radians, or lengths for sliders. By default, the drawn ones.

    Returns
    -------
    Assemblies
        A Motion with a row for each real assembly, in order of likeness to the drawn pose: by how
        many groups bend the other way, and then by how far the links have turned.

    See Also
    --------
    redraw : Make one of them the drawn pose.
    circuits : Which of them can be reached from which.

    Examples
    --------
    >>> import kinlib as kl
    >>> both = kl.assemblies(kl.catalog.five_bar(), [2, 1])
    >>> both.angle("link3").value.round(4), both.solution_count
    (array([ 0.6232, -0.4798]), 2)
    """
    system = require_loops(mechanism, "assemblies()")
    values = mechanism.drawn if inputs is None else np.atleast_1d(real_array(inputs, "inputs"))
    if values.shape != (system.f,):
        raise KinlibError(
            f"inputs has shape {values.shape}. Give one value for each input of the mechanism "
            f"({listing(mechanism.inputs)})."
        )
    if inputs is not None:
        hints.warn_of_degrees(mechanism, values)
    q = scaled(mechanism, values)
    x = complex_poses(system, q)
    real = np.abs(x.imag).max(axis=1, initial=0.0) < system.variables.slack
    poses = principal(system, x[real].real)
    moved = np.abs(np.where(system.is_angle, wrap(poses.x), poses.x)).max(axis=1, initial=0.0)
    if not q.any() and not (moved < 1e-5).any():
        warnings.warn(
            "The drawn pose is not among the assemblies found, so the list is not complete.",
            KinlibWarning,
            stacklevel=2,
        )
    order = np.lexsort([moved, (poses.sign != system.drawn.sign).sum(axis=1)])
    found = Assemblies(mechanism, np.tile(values, (len(poses), 1)), poses[order])
    found._solutions = np.vstack([poses.x[order], x[~real]])
    return found


def pencil(pose: Motion, link: str) -> Pencil:
    """The Dixon pencil of a link's Assur group (lesson 16).

    Parameters
    ----------
    pose : Motion
        One reachable row. The inputs and the earlier groups are held as they are in it.
    link : str
        A link of a pin-jointed group, whose turn is to be the eigenvalue.

    Returns
    -------
    Pencil
        The square matrices `P` and `Q`, and the `monomials`. The eigenvalue is exp(i a), where a
        is the link's turn from the drawn pose. Each monomial names the links whose turns it
        multiplies together.

    Examples
    --------
    >>> import kinlib as kl
    >>> six_bar = kl.catalog.stephenson()
    >>> kl.pencil(kl.move(six_bar, six_bar.drawn), "6").P.shape
    (6, 6)
    """
    system = require_loops(require_pose(pose, "pencil()").mechanism, "pencil()")
    groups = {
        str(system.variables.names[v]): (group, k)
        for group in system.groups
        for k, v in enumerate(group.unknowns)
        if not (group.redundant or system.is_slide[group.unknowns].any())
    }
    group, hidden = groups[require_known(link, groups, "link of a pin-jointed group")]
    u, v = _loops(group, pose._poses.x[0])
    p, q, monomials = dixon(u, v, hidden)
    names = [system.variables.names[unknown] for unknown in group.unknowns]
    return Pencil(p, q, [tuple(names[j] for j in monomial) for monomial in monomials])


def complex_poses(system: System, q: Array) -> Array:
    """Every distinct finite solution at the scaled inputs q, as a row of complex variables."""
    x = np.zeros((1, len(system.variables)), dtype=complex)
    x[:, : system.f] = q
    for group in system.groups:
        if 2 * len(x) > MOST_SOLUTIONS:
            raise KinlibError(
                f"This mechanism has more than {MOST_SOLUTIONS} assemblies, real and complex. "
                "Choose the one you want with place(..., flip=...)."
            )
        x = _dyad_roots(system, group, x) if group.closed_form else _group_roots(group, x)
    return x


def require_loops(mechanism: Mechanism, needed_by: str) -> System:
    """The mechanism's equations, if every one of its groups can be solved completely."""
    system = require_mechanism(mechanism)
    system.require_rigid_links(needed_by)
    problems = [f"has contacts, such as {listing(mechanism.contacts)}"] * bool(mechanism.contacts)
    for group in system.groups:
        slides = [system.variables.names[v] for v in group.unknowns if system.is_slide[v]]
        whole = f"{listing(group.links)} in one group of {len(group.loops)} loops"
        if len(group.loops) > MOST_LOOPS:
            problems.append(f"has {whole}, and the limit is {MOST_LOOPS}")
        elif not group.closed_form and slides:
            problems.append(
                f"has {whole} with {listing(slides)}; sliders must be in dyads or driven"
            )
        elif not group.closed_form and group.redundant:
            problems.append(f"has {whole}, of which some are redundant")
    if problems:
        raise KinlibError(
            f"{needed_by} cannot solve this mechanism, which {problems[0]}. "
            "Use move() to follow the drawn assembly."
        )
    return system


def _loops(group: Group, x: Array) -> tuple[Array, Array]:
    """The constant and each unknown turn's coefficient, in the loops and in their conjugates."""
    x, count = x[None].astype(complex), len(group.unknowns)
    x[:, group.unknowns] = 0
    halves = []
    for sums, i in ((group.sums, 1j), (group.sums.conjugate(), -1j)):
        here = sums.at(x)
        turning = here.jacobian[0, :, :count] / i  # an angle's column is i times its vector
        halves.append(np.column_stack([here.value[0] - turning.sum(axis=1), turning]))
    return halves[0], halves[1]


def _group_roots(group: Group, x: Array) -> Array:
    """Extend each partial solution by every isolated finite solution of a larger group."""
    extended, moves = [x[:0]], False
    for row in x:
        turns, blur, curve = solve_turns(*_loops(group, row))
        moves |= curve
        rows = np.tile(row, (len(turns), 1))
        angles = -1j * np.log(turns)
        real = (2 * np.abs(angles.imag).max(axis=1) < blur) & (np.abs(row.imag).max() < 1e-9)
        rows[:, group.unknowns] = np.where(real[:, None], angles.real, angles)
        extended.append(rows)
    if moves:
        warnings.warn(
            f"The list is not complete: {listing(group.links)} also have a curve of solutions, "
            "along which they could move with every input held. Only the others are listed.",
            KinlibWarning,
            stacklevel=4,
        )
    return np.vstack(extended)


@np.errstate(all="ignore")
def _dyad_roots(system: System, group: Group, x: Array) -> Array:
    """Extend each partial solution by every distinct finite solution of a group with one loop."""

    def gap(x: Array) -> Array:
        both = (sums.at(x).value[:, 0] for sums in (group.sums, group.sums.conjugate()))
        return np.abs(list(both)).max(axis=0)

    def root(x: Array, sign: float) -> Array:
        x = x.copy()
        x[:, group.unknowns] += close_complex(group, system.variables.is_slide, x, sign)
        return x

    if _has_continuum(system, group, x):
        raise KinlibError(
            f"On some assembly {listing(group.links)} can move while every input is held, so the "
            "assemblies form a curve and cannot be listed. Try other inputs; or, if equal links "
            "can fold onto each other at any input, choose one assembly with place(..., flip=...)."
        )
    roots = [root(x, sign) for sign in (1.0, -1.0)]
    repeated = (roots[0] == roots[1]).all(axis=1)
    x = np.concatenate([roots[0], roots[1][~repeated]])
    size = np.exp(np.abs(x.imag[:, ~system.variables.is_slide]).max(axis=1, initial=0.0))
    return x[
        (size < 1e12)
        & (gap(x) < system.variables.slack * size * np.maximum(1, np.abs(x).max(axis=1)))
    ]


def _has_continuum(system: System, group: Group, x: Array) -> bool:
    """Whether a dyad's loop, after some partial solution, closes along a whole curve."""
    if len(group.unknowns) < 2:
        return False
    here, mirror = group.sums.at(x), group.sums.conjugate().at(x)
    gap, (a, b) = here.value[:, 0], here.jacobian[:, 0, :2].T
    gap_, (a_, b_) = mirror.value[:, 0], mirror.jacobian[:, 0, :2].T
    slides = system.variables.is_slide[group.unknowns].tolist()
    if slides == [False, False]:  # two equal circles with one centre
        tests = [gap + 1j * (a + b), gap_ - 1j * (a_ + b_), a * a_ - b * b_]
    elif slides == [True, True]:  # one line twice
        tests = [a * b_ - a_ * b, gap * a_ - gap_ * a]
    elif group.sums.turn[0] @ group.sums.slide[1]:  # a guide through its pivot, with the pin there
        tests = [gap + 1j * a, gap_ - 1j * a_, a * b_ + a_ * b]
    else:
        return False
    return bool((np.abs(tests).max(axis=0) < 1e-12).any())
