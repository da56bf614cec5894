"""The quick route, in floats: the matrix H as an eigenproblem, and then Newton's method."""

from __future__ import annotations

import numpy as np

from kinlib.arrays import Array
from kinlib.elimination import polynomial_eigenvalues
from kinlib.elimination.turns import APART, distinct
from kinlib.errors import KinlibError
from kinlib.fourloop.loops import EXPONENTIAL, NEXT, branches, closure, misfit, require_rigid, terms
from kinlib.fourloop.structure import Structure
from kinlib.methods import fourloop

CHECKING_DIGITS = 20  # for the exact route, when it is asked to finish a search
SOLUTIONS = {"planar": 30, "spherical": 32}  # no structure has more isolated ones
# For each of a loop's nine terms: 1, and the powers in it of its two unknowns.
WEIGHTS = np.array([(1, j, k) for j in (2, 1, 0) for k in (2, 1, 0)], dtype=complex)


class Search:
    """The distinct solutions that floats can find, as rows `z` of exp(i theta).

    It is `settled` if it has them all, well apart. If not, `include` the exact route's real modes.
    Those that floats cannot separate from another solution are then the angles in `doubtful`.
    """

    @np.errstate(all="ignore")
    def __init__(self, structure: Structure) -> None:
        matrices = scaled_closure(structure)
        self.loops, self.wanted = EXPONENTIAL.T @ matrices @ EXPONENTIAL, SOLUTIONS[structure.kind]
        if structure.kind == "planar":
            self.loops[:, 0, 0] = self.loops[:, 2, 2] = 0  # and not merely to rounding
        self.z, self.doubtful = np.zeros((0, 4), complex), np.zeros((0, 4))
        # The best branch at each eigenvalue nearly always does. If modes share an angle, try all.
        for joint, every_branch in [(3, False), (3, True), (0, True), (1, True), (2, True)]:
            self._sift(self.z, _starts(matrices, self.loops, joint, every_branch))
            self.settled = len(self.z) == self.wanted and self.blur.max() < 2 * APART
            if self.settled:
                break
            if not every_branch:  # a structure that moves cannot have that many isolated solutions
                require_rigid(self.loops)

    @np.errstate(all="ignore")
    def include(self, theta: Array) -> None:
        """Add these real modes, unless they have been found already."""
        self._sift(np.exp(1j * theta), self.z)
        loose = _rigidity(self.loops, self.z) < 10 * APART
        self.doubtful = np.angle(self.z[self.is_real & loose])

    @property
    def is_real(self) -> Array:
        return np.abs(np.abs(self.z) ** 2 - 1).max(axis=1) <= self.blur

    @property
    def complete(self) -> bool:
        return len(self.z) == self.wanted and not len(self.doubtful)

    def _sift(self, *rows: Array) -> None:
        z = np.vstack(rows)
        self.z, self.blur = distinct(z, _rigidity(self.loops, z))


def scaled_closure(structure: Structure) -> Array:
    """The loops in (1, cos, sin), each scaled to have entries up to 1."""
    if not isinstance(structure, Structure):
        raise KinlibError(f"Expected a fourloop.Structure, not {structure!r:.60}.")
    s = structure
    lengths = np.array([s.r0, s.r1, s.r2, s.r3])
    lengths = lengths / lengths.max() if s.kind == "planar" else lengths
    matrices = closure(s.kind, [s.gamma, s.beta, *lengths])
    return matrices / np.abs(matrices).max(axis=(1, 2), keepdims=True)


def scaled_pencil(matrices: Array, joint: int) -> Array:
    """H, with the ring turned to put this joint last, and each quartic's entries up to 1."""
    quartics = fourloop.quartics(np.roll(fourloop.half_angle(matrices), 3 - joint, axis=0))
    return fourloop.pencil(*(p / (np.abs(p).max() or 1) for p in quartics))


def _starts(matrices: Array, loops: Array, joint: int, every_branch: bool) -> Array:
    t = polynomial_eigenvalues(scaled_pencil(matrices, joint))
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
    """Newton's method. It returns the rows that converge.

    It moves all the rows at once, where scipy's solvers take one start at a time.
    """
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
