"""The pinned dyads that guide a body through five poses: Burmester's problem (lesson 21).

In pose k the body's origin is at d and its axes are turned by u. A moving pivot m of the body stays
at one distance from a fixed pivot g if |d + u m - g|² is the same in every pose. Multiplied out and
rid of what does not depend on the pose, that is

    |d|² / 2  +  Re(conj(d) u m)  -  Re(conj(d) g)  -  Re(u w),        where w = conj(g) m.

Five poses give four equations, linear in m, g and w. They leave a plane of solutions, in which
w = conj(g) m is two conics. Their resultant is a quartic, so there are 0, 2 or 4 real dyads.
"""

from __future__ import annotations

import numpy as np
from numpy.typing import ArrayLike

from kinlib.arrays import Array, real_array
from kinlib.errors import KinlibError
from kinlib.methods.resultants import polynomial_eigenvalues, sylvester
from kinlib.planar import hints

FARTHEST = 1e7  # times the spread of the poses: a pivot beyond this is a slider
DEPENDENT = 1e-12


def guiding_dyads(poses: ArrayLike) -> Array:
    """Every real pin-jointed dyad that guides a body through five poses (lesson 21).

    Any two of them make a four-bar that can be assembled in each pose, though perhaps not on one
    branch. A dyad with a pivot at infinity is a slider, and is left out.

    Parameters
    ----------
    poses : array_like, shape (5, 3)
        For each pose, the x and y of the body's origin, and its angle in radians.

    Returns
    -------
    ndarray, shape (dyads, 4)
        Rows of (fixed x, fixed y, moving x, moving y), in order of the first. The moving pivot is
        in the body's frame.

    See Also
    --------
    on_one_branch : Whether a four-bar can be driven through the poses.

    Examples
    --------
    >>> import numpy as np
    >>> import kinlib as kl
    >>> motion = kl.move(kl.catalog.four_bar(4, 1.5, 3.5, 3), [0.5, 1.5, 2.5, 3.5, 5])
    >>> a, angle = motion.point("A").value, motion.angle("coupler").value
    >>> dyads = kl.guiding_dyads(np.column_stack([a.real, a.imag, angle]))
    >>> [4, 0, 3.5, 0] in dyads.round(6).tolist()
    True
    """
    rows = real_array(poses, "poses")
    if rows.shape != (5, 3):
        raise KinlibError(
            f"poses has shape {rows.shape}. Give five rows of (x, y, angle): fewer poses have "
            "infinitely many dyads, and more have none unless they are special."
        )
    hints.warn_of_large_angles(rows[:, 2])
    d, u = rows[:, :2] @ [1, 1j], np.exp(1j * rows[:, 2])
    middle, spread = d.mean(), np.abs(d - d.mean()).max() or 1.0
    d = (d - middle) / spread

    # A solution is (h, m, g, w), as seven real numbers. Divide by h at the end.
    columns = [d.conj() * u, -d.conj(), -u]
    linear = np.column_stack([abs(d) ** 2 / 2, *(p for z in columns for p in (z.real, -z.imag))])
    _, values, directions = np.linalg.svd(linear[1:] - linear[0])
    if values[-1] < DEPENDENT * max(1.0, values[0]):
        raise KinlibError(_degenerate(d, u))

    # Coordinates (s, t, 1) on the plane, askew, so that no two dyads share one by symmetry.
    plane = np.linalg.qr(np.random.default_rng(0).normal(size=(3, 3)))[0] @ directions[4:]
    h, (m, g, w) = plane[:, 0], (plane[:, 1::2] + 1j * plane[:, 2::2]).T
    conic = np.outer(h, w) - np.outer(g.conj(), m)
    conics = np.array([part + part.T for part in (conic.real, conic.imag)])
    conics /= np.abs(conics).max(axis=(1, 2), keepdims=True) + 1e-300

    # Each conic is a quadratic in s, whose coefficients are quadratics in t.
    first, second = (
        np.array([[0, 0, c[0, 0]], [0, 2 * c[0, 1], 2 * c[0, 2]], [c[1, 1], 2 * c[1, 2], c[2, 2]]])
        for c in conics
    )
    matrices = np.moveaxis(sylvester(first, second), 2, 0)
    if all(
        np.linalg.cond(t * t * matrices[0] + t * matrices[1] + matrices[2]) > 1e11
        for t in (0.7j, -1.3 + 1j)
    ):
        raise KinlibError(_degenerate(d, u))

    found: list[Array] = []
    for t in polynomial_eigenvalues(matrices):
        for s in np.roots(first @ [t * t, t, 1]) if abs(t) < 1e9 else ():
            if (x := _polished(conics, np.array([s, t, 1]))) is not None:
                found += [x] * all(1 - abs(x @ other) > 1e-15 for other in found)
    finite = [
        x
        for x in found
        if FARTHEST * abs(x @ h) > max(abs(x @ g), abs(x @ m), abs(x @ w) / FARTHEST)
    ]
    pivots = [(middle + spread * (x @ g) / (x @ h), spread * (x @ m) / (x @ h)) for x in finite]
    return np.array(sorted([g.real, g.imag, m.real, m.imag] for g, m in pivots)).reshape(-1, 4)


def _polished(conics: Array, guess: Array) -> Array | None:
    """The real unit vector on both conics that Newton's method finds beside a guess, if any."""
    guess = guess / np.linalg.norm(guess)
    if np.abs(guess.imag).max() > 1e-4 or np.abs(conics @ guess @ guess).max() > 1e-6:
        return None
    x = guess.real
    for _ in range(30):
        step = np.linalg.lstsq(np.vstack([2 * conics @ x, x]), np.append(conics @ x @ x, 0))[0]
        x = (x - step) / np.linalg.norm(x - step)
    return x if np.abs(conics @ x @ x).max() < 1e-14 else None


def _degenerate(d: Array, u: Array) -> str:
    apart = np.abs(d[:, None] - d) + np.abs(u[:, None] - u) + np.eye(5)
    if apart.min() < 1e-9:
        j, k = sorted(np.unravel_index(apart.argmin(), apart.shape))
        cause = f"poses {j} and {k} are the same"
    elif np.abs(u - u[0]).max() < 1e-9:
        cause = "the body never turns"
    else:
        cause = "they belong to a special motion, such as a turn about one point or a trammel's"
    return f"The poses are degenerate, and single out no dyads: {cause}. Change a pose."
