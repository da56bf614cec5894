"""The structure: a four-sided ground, a triangle on each corner, and a bar between neighbours."""

from __future__ import annotations

import warnings
from dataclasses import dataclass
from numbers import Complex
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from kinlib.arrays import Array, real_array
from kinlib.errors import KinlibError, KinlibWarning, require_known
from kinlib.fourloop.dimensions import NAMES, checked, four
from kinlib.fourloop.geometry import KINDS, corner_angle, distance, ground_frames, reach

GAP = 1e-3  # the most by which a ground may miss closing, as four-decimal data do, with no warning


@dataclass(frozen=True, init=False, eq=False)
class Structure:
    """Nine links and twelve pins. Each list has an entry for each corner Q_i (lessons 12 and 13).

    A mode is four angles theta, each from the way to the corner before, round to P1.
    Entries may be floats, Fractions, decimal strings, or sympy or mpmath numbers.

    Parameters
    ----------
    kind : {"planar", "spherical"}
        On the sphere, lengths are arcs in radians, below pi.
    gamma : array_like, shape (4,)
        The ground's angle at Q_i, in radians, counter-clockwise from the next corner to the one
        before.
    beta : array_like, shape (4,)
        The triangle's angle at Q_i, in radians, counter-clockwise from its pin P1 to its pin P2.
    r0 : array_like, shape (4,)
        The distance from Q_i to the next corner.
    r1, r2 : array_like, shape (4,)
        The distances from Q_i to P1 and to P2.
    r3 : array_like, shape (4,)
        The length of the bar from this triangle's P2 to the next one's P1.

    Attributes
    ----------
    gamma, beta, r0, r1, r2, r3 : ndarray, shape (4,)
        The dimensions, as floats that cannot be changed.
    given : dict
        The same six lists by name, with every digit, for the exact route.
    drawn : ndarray of shape (4,), or None
        The mode that it was built in, if it was built in one.

    See Also
    --------
    assemblies, Elimination : Its modes, by the quick route and by the exact one.

    Examples
    --------
    >>> import kinlib as kl
    >>> s = kl.catalog.four_loop()
    >>> kl.fourloop.Structure("planar", s.gamma, s.beta, s.r0, s.r1, s.r2, s.r3).r0.round(3)
    array([5.907, 2.   , 4.   , 4.307])
    """

    kind: str
    gamma: Array
    beta: Array
    r0: Array
    r1: Array
    r2: Array
    r3: Array

    def __init__(
        self, kind: str, gamma: Any, beta: Any, r0: Any, r1: Any, r2: Any, r3: Any
    ) -> None:
        require_known(kind, KINDS, "kind")
        lists = (gamma, beta, r0, r1, r2, r3)
        self.given: dict[str, tuple[Any, ...]]
        self.given_joints: Array | None
        self.drawn: Array | None  # the mode that it was built in, if it was built in one
        given = {name: four(values, name) for name, values in zip(NAMES, lists, strict=True)}
        floats = {name: checked(kind, name, values) for name, values in given.items()}
        vars(self).update(floats, kind=kind, given=given, given_joints=None, drawn=None)
        if np.abs([self.gamma, self.beta]).max() > 4 * np.pi:
            warnings.warn(
                "An angle in gamma or beta is over two turns. If these are degrees, give radians.",
                KinlibWarning,
                stacklevel=2,
            )
        elif self.ground_gap > GAP:
            warnings.warn(
                f"The ground does not close: gamma and r0 leave a gap of {self.ground_gap:.2g}. "
                "The loop equations can be solved, but no such link can be built. "
                "Structure.from_independent computes constants that do close.",
                KinlibWarning,
                stacklevel=2,
            )

    @classmethod
    def from_independent(
        cls,
        kind: str,
        gamma: Any,
        beta: Any,
        r0: Any,
        r1: Any,
        r2: Any,
        theta: Any,
        digits: int = 60,
    ) -> Structure:
        """The structure that has the mode `theta`, with its bars cut to fit.

        Parameters
        ----------
        kind : {"planar", "spherical"}
            On the sphere, lengths are arcs in radians, below pi.
        gamma, beta, r0, r1, r2 : array_like, shape (4,)
            Angles in radians, and lengths, as for `Structure`. Three entries of gamma and r0 may be
            None, and are then computed to close a convex ground.
        theta : array_like, shape (4,)
            The mode, in radians.
        digits : int
            How many digits the computed dimensions have.

        Returns
        -------
        Structure
            Its `drawn` mode is theta.

        Examples
        --------
        >>> import numpy as np
        >>> import kinlib as kl
        >>> gamma, r0, ones = [np.pi / 2] * 3 + [None], [4, 3, None, None], [1] * 4
        >>> s = kl.fourloop.Structure.from_independent("planar", gamma, ones, r0, ones, ones, ones)
        >>> s.r0.round(6)
        array([4., 3., 4., 3.])
        """
        from kinlib.fourloop.completion import close_ground, fit_bars  # it needs sympy

        gamma, r0 = close_ground(kind, gamma, r0, digits)
        r3 = fit_bars(kind, gamma, beta, r0, r1, r2, theta, digits)
        structure = cls(kind, gamma, beta, r0, r1, r2, r3)
        vars(structure).update(drawn=checked(kind, "theta", four(theta, "theta")))
        return structure

    @classmethod
    def from_joints(cls, kind: str, q: Any, p1: Any, p2: Any) -> Structure:
        """The structure with these twelve joints.

        Parameters
        ----------
        kind : {"planar", "spherical"}
            Whether the joints are points or directions.
        q, p1, p2 : array_like, shape (4, 2), (4,) or (4, 3)
            The ground's corners, and each triangle's two pins. In the plane they are points, (x, y)
            or x + iy. On the sphere they are directions (x, y, z), of any length.

        Returns
        -------
        Structure
            Its `drawn` mode is the one in which the joints are given.

        Examples
        --------
        >>> import numpy as np
        >>> import kinlib as kl
        >>> q = np.array([0, 4, 4 + 3j, 3j])
        >>> kl.fourloop.Structure.from_joints("planar", q, q + 1, q + 1j).r0
        array([4., 3., 4., 3.])
        """
        width = 2 + KINDS.index(require_known(kind, KINDS, "kind"))
        q, p1, p2 = (_as_pairs(rows) if kind == "planar" else rows for rows in (q, p1, p2))
        for name, rows in (("q", q), ("p1", p1), ("p2", p2)):
            if real_array(rows, repr(name)).shape != (4, width):
                raise KinlibError(f"{name!r} must be four joints, each of {width} coordinates.")
        points = real_array([q, p1, p2], "The joints")
        if kind == "planar":
            points = np.concatenate([points, np.ones((3, 4, 1))], axis=2)
        elif points.any(axis=2).all():
            points = points / np.linalg.norm(points, axis=2, keepdims=True)
        else:
            raise KinlibError("A joint has the direction (0, 0, 0). Give it a real direction.")
        at, first, second = points
        before, after, beyond = np.roll(at, 1, 0), np.roll(at, -1, 0), np.roll(first, -1, 0)
        gamma, beta, theta = (
            np.array([corner_angle(kind, *three) for three in zip(at, a, b, strict=True)])
            for a, b in ((after, before), (first, second), (before, first))
        )
        lengths = (
            [distance(kind, *two) for two in zip(a, b, strict=True)]
            for a, b in ((at, after), (at, first), (at, second), (second, beyond))
        )
        structure = cls(kind, gamma % (2 * np.pi), beta, *lengths)
        vars(structure).update(drawn=theta, given_joints=np.array([q, p1, p2], dtype=object))
        return structure

    def replace(self, **changes: Any) -> Structure:
        """A copy with some lists changed, as in `structure.replace(r3=[7, 2, 4, 5])`.

        Parameters
        ----------
        **changes : array_like, shape (4,)
            Any of gamma, beta, r0, r1, r2 and r3, as for `Structure`.

        Returns
        -------
        Structure
            It has no `drawn` mode.

        Examples
        --------
        >>> import kinlib as kl
        >>> kl.catalog.four_loop().replace(r3=[5, 6, 7, 8]).r3
        array([5., 6., 7., 8.])
        """
        for name in changes:
            require_known(name, NAMES, "list of dimensions")
        return Structure(self.kind, **(self.given | changes))

    @property
    def ground_gap(self) -> float:
        """How far a walk round the ground ends from its start, in heading or in longest sides."""
        miss = ground_frames(self.kind, self.gamma, self.r0)[4] - np.eye(3)
        return float(max(np.linalg.norm(miss[:, 2] / self.r0.max()), np.linalg.norm(miss[:, 0])))

    def joints(self, theta: ArrayLike) -> Array:
        """Q, P1 and P2 at these four angles.

        The first corner is at the origin, or on the z axis, and the second lies along x from it.

        Parameters
        ----------
        theta : array_like, shape (4,)
            In radians. The bars fit only if it is a mode.

        Returns
        -------
        ndarray, shape (3, 4, 2), or (3, 4, 3) on the sphere
            The four Q, the four P1 and the four P2, as points or as unit vectors.

        Examples
        --------
        >>> import kinlib as kl
        >>> structure = kl.catalog.four_loop()
        >>> structure.joints(structure.drawn).shape
        (3, 4, 2)
        """
        angles = checked(self.kind, "theta", four(theta, "theta"))
        frames = ground_frames(self.kind, self.gamma, self.r0)[:4]
        arms = ((0, 0 * self.r1), (0, self.r1), (self.beta, self.r2))
        points = [
            [reach(self.kind, *arm) for arm in zip(frames, self.gamma + angles + b, r, strict=True)]
            for b, r in arms
        ]
        return np.array(points)[..., : 2 + KINDS.index(self.kind)]


def _as_pairs(joints: Any) -> Any:
    if not isinstance(joints, list | tuple | np.ndarray):
        return joints
    return [(z.real, z.imag) if isinstance(z, Complex) else z for z in joints]
