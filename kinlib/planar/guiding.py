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
APART = 1e-5  # roots that are closer than this are one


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
    if np.linalg.cond(np.polyval(matrices, 0.7j)) > 1e11:  # it is singular for every t
        raise KinlibError(_degenerate(d, u))

    # At each root t the null vector is (s³, s², s, 1), and that gives s.
    t = np.array(sorted(polynomial_eigenvalues(matrices), key=abs)[:4])  # the rest are infinite
    powers = np.linalg.svd(np.polyval(matrices, t[:, None, None]))[2][:, -1].conj()
    s = np.vecdot(powers[:, 1:], powers[:, :-1]) / np.vecdot(powers[:, 1:], powers[:, 1:])
    points = np.column_stack([s, t, np.ones(4)])
    points /= np.linalg.norm(points, axis=1, keepdims=True)

    # Rounding splits a multiple root, but the mean of its parts is accurate.
    clusters = np.unique(np.linalg.norm(points[:, None] - points, axis=2) < APART, axis=0)
    means = np.array([points[cluster].mean(axis=0) for cluster in clusters])
    real = means[abs(means.imag).max(axis=1) < APART / 10].real

    # Leave out the sliders, and the false root with only w that a body of just two angles has.
    with np.errstate(all="ignore"):
        m, g, w = (real @ z / (real @ h) for z in (m, g, w))
        pinned = (np.maximum(abs(g), abs(m)) < FARTHEST) & (abs(w) < 1 + 2 * abs(g * m))
    g, m = middle + spread * g[pinned], spread * m[pinned]
    return np.column_stack([g.real, g.imag, m.real, m.imag])[np.argsort(g)]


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
