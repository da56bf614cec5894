"""Every mode of a structure: by the quick route, and by the exact one where that falls short."""

from __future__ import annotations

import warnings
from dataclasses import dataclass

import numpy as np

from kinlib.arrays import Array, wrap
from kinlib.errors import KinlibWarning
from kinlib.fourloop.search import CHECKING_DIGITS, Search, scaled_closure, scaled_pencil
from kinlib.fourloop.structure import Structure


@dataclass(frozen=True, eq=False)
class Assemblies:
    """A structure's modes, in order of the last angle. Its length is the number of real ones.

    Attributes
    ----------
    structure : Structure
        The structure that was solved.
    theta : ndarray, shape (modes, 4)
        The real modes, in radians.
    solutions : ndarray of complex, shape (solution_count, 4)
        Those, and then the complex solutions, as complex angles.
    solution_count : int
        The number of distinct solutions found, real and complex.
    complete : bool
        Whether these are 30, or on the sphere 32, distinct solutions.

    Examples
    --------
    >>> import kinlib as kl
    >>> found = kl.fourloop.assemblies(kl.catalog.four_loop())
    >>> found.theta.shape, found.solutions.shape, found.complete
    ((22, 4), (30, 4), True)
    """

    structure: Structure
    theta: Array
    solutions: Array
    complete: bool

    @property
    def solution_count(self) -> int:
        return len(self.solutions)

    def __len__(self) -> int:
        return len(self.theta)

    def __repr__(self) -> str:
        return f"Assemblies({len(self)} real modes among {self.solution_count} solutions)"


def pencil(structure: Structure, joint: int = 3) -> Array:
    """H as five 8 x 8 matrices, the coefficients of t⁴ down to t⁰ for this joint.

    Parameters
    ----------
    structure : Structure
        Planar or spherical.
    joint : int
        The corner, from 0 to 3, whose t = tan(theta / 2) is left as the unknown.

    Returns
    -------
    ndarray, shape (5, 8, 8)
        Lesson 12's H4 to H0, with each quartic scaled to have coefficients up to 1.

    See Also
    --------
    kinlib.elimination.polynomial_eigenvalues : The t at which H is singular.

    Examples
    --------
    >>> import kinlib as kl
    >>> kl.fourloop.pencil(kl.catalog.four_loop()).shape
    (5, 8, 8)
    """
    return scaled_pencil(scaled_closure(structure), joint)


def assemblies(structure: Structure) -> Assemblies:
    """Every assembly mode. It warns of modes too close to separate, and refuses a mechanism.

    Parameters
    ----------
    structure : Structure
        Planar or spherical.

    Returns
    -------
    Assemblies
        The real modes, and the complex solutions too.

    See Also
    --------
    Elimination : The exact route, which certifies the count.
    follow : The solutions as the dimensions change.

    Examples
    --------
    >>> import kinlib as kl
    >>> kl.fourloop.assemblies(kl.catalog.four_loop("planar"))
    Assemblies(22 real modes among 30 solutions)
    """
    found = Search(structure)
    if not found.settled:
        # Solutions coincide, or have gone to infinity. Make sure that no real one was missed.
        from kinlib.fourloop.exact import Elimination  # it needs sympy, which is slow to load

        found.include(Elimination(structure, digits=CHECKING_DIGITS).theta)
    if len(found.doubtful):
        warnings.warn(
            f"Cannot separate the modes near theta = {found.doubtful[0].round(5).tolist()}. "
            "The structure is singular there, or very nearly, and they are listed as one. "
            "With exact dimensions, fourloop.Elimination can tell them apart.",
            KinlibWarning,
            stacklevel=2,
        )
    z, real = found.z, found.is_real
    theta = wrap(np.angle(z)) - 1j * np.log(np.abs(z)) * ~real[:, None]
    order = np.lexsort([theta.imag[:, 3], *theta.real.round(9).T, ~real])
    return Assemblies(structure, theta[order[: real.sum()]].real, theta[order], found.complete)
