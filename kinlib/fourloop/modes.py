"""The quick route to every mode: the matrix H as an eigenproblem, and then Newton's method."""

from __future__ import annotations

import warnings
from dataclasses import dataclass

import numpy as np

from kinlib.arrays import Array, wrap
from kinlib.elimination import polynomial_eigenvalues, quadratic_resultant, sylvester
from kinlib.elimination.turns import APART, distinct
from kinlib.errors import KinlibError, KinlibWarning
from kinlib.fourloop.loops import (
    EXPONENTIAL,
    HALF_ANGLE,
    NEXT,
    branches,
    closure,
    misfit,
    require_rigid,
    terms,
)
from kinlib.fourloop.structure import Structure

SOLUTIONS = {"planar": 30, "spherical": 32}  # no structure has more isolated ones
# For each of a loop's nine terms: 1, and the powers in it of its two unknowns.
WEIGHTS = np.array([(1, j, k) for j in (2, 1, 0) for k in (2, 1, 0)], dtype=complex)


@dataclass(frozen=True, eq=False)
class Assemblies:
    """A structure's modes, in order of the last angle.

    theta:     the real modes, (n, 4).
    solutions: those, and then the complex solutions, as complex angles.
    complete:  whether these are 30, or on the sphere 32, distinct solutions.

    >>> from kinlib import catalog
    >>> found = assemblies(catalog.four_loop())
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

    >>> from kinlib import catalog
    >>> pencil(catalog.four_loop()).shape
    (5, 8, 8)
    """
    return _pencil(_closure(structure), joint)


def assemblies(structure: Structure) -> Assemblies:
    """Every assembly mode. It warns of modes too close to separate, and refuses a mechanism.

    >>> from kinlib import catalog
    >>> assemblies(catalog.four_loop("planar"))
    Assemblies(22 real modes among 30 solutions)
    """
    matrices = _closure(structure)
    loops, wanted = EXPONENTIAL.T @ matrices @ EXPONENTIAL, SOLUTIONS[structure.kind]
    if structure.kind == "planar":
        loops[:, 0, 0] = loops[:, 2, 2] = 0  # and not merely to rounding
    with np.errstate(all="ignore"):
        z, blur = np.zeros((0, 4), complex), np.zeros(0)
        # The best branch at each eigenvalue nearly always does. If modes share an angle, try all.
        for joint, every_branch in [(3, False), (3, True), (0, True), (1, True), (2, True)]:
            z, blur = _distinct(
                loops, np.vstack([z, _starts(matrices, loops, joint, every_branch)])
            )
            if len(z) == wanted and blur.max() < 2 * APART:
                return _sorted(structure, z, blur, True)
            if not every_branch:  # a structure that moves cannot have that many isolated solutions
                require_rigid(loops)

        # Solutions coincide, or have gone to infinity. Make sure that no real one was missed.
        from kinlib.fourloop.exact import Elimination

        real = np.exp(1j * Elimination(structure, digits=20).theta)
        z, blur = _distinct(loops, np.vstack([real, z]))
        doubtful = _is_real(z, blur) & (_rigidity(loops, z) < 10 * APART)
    if doubtful.any():
        warnings.warn(
            f"Cannot separate the modes near theta = {np.angle(z[doubtful][0]).round(5).tolist()}. "
            "The structure is singular there, or very nearly, and they are listed as one. "
            "With exact dimensions, fourloop.Elimination can tell them apart.",
            KinlibWarning,
            stacklevel=2,
        )
    return _sorted(structure, z, blur, len(z) == wanted and not doubtful.any())


def _closure(structure: Structure) -> Array:
    """The loops in (1, cos, sin), each scaled to have entries up to 1."""
    if not isinstance(structure, Structure):
        raise KinlibError(f"Expected a fourloop.Structure, not {structure!r:.60}.")
    s = structure
    lengths = np.array([s.r0, s.r1, s.r2, s.r3])
    lengths = lengths / lengths.max() if s.kind == "planar" else lengths
    matrices = closure(s.kind, [s.gamma, s.beta, *lengths])
    return matrices / np.abs(matrices).max(axis=(1, 2), keepdims=True)


def _pencil(matrices: Array, joint: int) -> Array:
    d = np.roll(HALF_ANGLE.T @ matrices @ HALF_ANGLE, 3 - joint, axis=0)
    quartics = quadratic_resultant(d[0], d[3].T), quadratic_resultant(d[1].T, d[2])
    return np.moveaxis(sylvester(*(p / (np.abs(p).max() or 1) for p in quartics)), 2, 0)


def _starts(matrices: Array, loops: Array, joint: int, every_branch: bool) -> Array:
    t = polynomial_eigenvalues(_pencil(matrices, joint))
    known = np.where(np.isfinite(t), (1 + 1j * t) / (1 - 1j * t), -1)
    z = branches(loops, joint, np.where(known == 0, 1e-16, known), 2)
    errors = np.fmin(misfit(loops, z.reshape(-1, 4)), 9).reshape(-1, 8)
    chosen = z[np.arange(len(z)), errors.argmin(axis=1)]
    if not every_branch:  # leave out the plane's two solutions at infinity
        return _polish(loops, chosen[(np.abs(np.log(np.abs(chosen))) < 20).all(axis=1)], 6)
    z = _polish(loops, np.vstack([chosen, z[errors < 0.01], np.full((1, 4), 1e-8)]), 30)
    return np.vstack([z, 1 / z.conj()])  # the loops are real, so each conjugate is a solution too


def _equations(loops: Array, z: Array) -> tuple[Array, Array]:
    """The residuals and their Jacobian for relative changes of z, each loop to its own scale."""
    parts = terms(loops, z).reshape(-1, 9)
    sums = (parts @ WEIGHTS / (np.abs(parts) @ np.ones((9, 1)))).reshape(-1, 4, 3)
    jacobian = np.zeros((len(z), 4, 4), complex)
    jacobian[:, np.arange(4), np.arange(4)], jacobian[:, np.arange(4), NEXT] = (
        sums[..., 1],
        sums[..., 2],
    )
    return sums[..., 0], np.where(np.isfinite(jacobian), jacobian, 0)


def _polish(loops: Array, z: Array, steps: int) -> Array:
    """Newton's method. It returns the rows that converge."""
    rows = np.arange(len(z))
    for _ in range(steps):
        residual, jacobian = _equations(loops, z[rows])
        going = (np.abs(residual).max(axis=1) > 5e-16) & (np.linalg.det(jacobian) != 0)
        step = np.linalg.solve(jacobian[going], residual[going, :, None])[:, :, 0]
        z[rows[going]] *= 1 - step
        if not len(rows := rows[going][np.abs(step).max(axis=1) > 1e-10]):
            break
    return z[(misfit(loops, z) < 1e-14) & (np.abs(np.log(np.abs(z))) < 32).all(axis=1)]


def _rigidity(loops: Array, z: Array) -> Array:
    return np.linalg.svd(_equations(loops, z)[1], compute_uv=False)[:, -1]


def _distinct(loops: Array, z: Array) -> tuple[Array, Array]:
    return distinct(z, _rigidity(loops, z))


def _is_real(z: Array, blur: Array) -> Array:
    return np.abs(np.abs(z) ** 2 - 1).max(axis=1) <= blur


def _sorted(structure: Structure, z: Array, blur: Array, complete: bool) -> Assemblies:
    real = _is_real(z, blur)
    theta = wrap(np.angle(z)) - 1j * np.log(np.abs(z)) * ~real[:, None]
    order = np.lexsort([theta.imag[:, 3], *theta.real.round(9).T, ~real])
    return Assemblies(structure, theta[order[: real.sum()]].real, theta[order], complete)
