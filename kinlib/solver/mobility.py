"""How many freedoms some equations leave, whether or not they are independent."""

from __future__ import annotations

import numpy as np

from kinlib.arrays import Array
from kinlib.solver.newton import Equations

EXACT = 1e-7  # the noise allowed for in dimensions that were computed, not typed


def dimension(sums: Equations, noise: float = EXACT, slack: float = 0.0) -> int:
    """The dimension of the set of solutions near x = 0, for equations that use every variable."""
    count = len(sums.used)
    if not len(sums.rows) or not count:
        return count
    jacobian = sums.at(np.zeros((1, count))).matrix[0]
    weights = 1 / np.maximum(np.linalg.norm(jacobian, axis=1), max(1e-3, 100 * noise))
    if np.linalg.matrix_rank(jacobian * weights[:, None], tol=noise) == len(jacobian):
        return count - len(jacobian)

    # Some equations are dependent: redundant links, or a singular drawing. Move to an ordinary
    # pose nearby, nudge each variable in turn, and count the nudges that the loops let stand.
    # With noise, only a long move can tell a mechanism from a structure that has some play.
    reach, least, closed = (0.05, 1e-4, 1e-11) if noise == EXACT else (0.8, 0.3, slack)
    nudge = reach * np.random.default_rng(0).uniform(-1, 1, (16, count))
    nearby, error = _close(sums, nudge, noise)
    distance = np.linalg.norm(nearby, axis=1) * (error < closed)
    if distance.max() < least:
        return 0
    pose, step = nearby[distance.argmax()], max(0.02 * distance.max(), 20 * noise)
    moved, _ = _close(sums, pose + step * np.eye(count), noise)
    return int(np.linalg.matrix_rank((moved - pose) / step, tol=0.3))


def _close(sums: Equations, x: Array, noise: float) -> tuple[Array, Array]:
    """Pull each row of x to a nearby closed pose (Levenberg-Marquardt). Also returns the gaps."""
    for _ in range(100):
        here = sums.at(x)
        error = np.linalg.norm(here.gap, axis=1)
        u, s, vt = np.linalg.svd(here.matrix, full_matrices=False)
        damped = np.where(s > noise, s, 0) / (s**2 + 0.01 * error + 1e-18)
        step = (vt.mT @ (damped[:, :, None] * (u.mT @ here.gap)))[:, :, 0]
        x = x - step
        if np.abs(step).max() < 1e-13:
            break
    return x, error[:, 0]
