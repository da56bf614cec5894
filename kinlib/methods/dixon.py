"""The Dixon determinant of l planar loops in 2l unknown turns x, as an eigenproblem.

The loops and their conjugates are

    u[:, 0] + u[:, 1:] @ x = 0,        v[:, 0] + v[:, 1:] @ (1 / x) = 0.

For each set S of l - 1 turns, one combination of the loops cancels them all. Multiplied by the
product of those turns, it is linear in products of l - 1 and of l turns. So is the same
combination of the conjugates, multiplied by the product of all the turns outside S.
"""

from __future__ import annotations

from itertools import combinations
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray

from kinlib.errors import KinlibError


class Pencil(NamedTuple):
    """(P + x[hidden] Q) t = 0, where each entry of t is the product of the x in a monomial.

    >>> dixon([[-5, 3j, 5 - 3j]], [[-5, -3j, 5 + 3j]], hidden=0).monomials
    [(), (1,)]
    """

    P: NDArray[Any]
    Q: NDArray[Any]
    monomials: list[tuple[Any, ...]]


def dixon(u: ArrayLike, v: ArrayLike, hidden: int, prune: bool = True) -> Pencil:
    """The pencil whose eigenvalue is x[hidden], with a row and a column for each monomial.

    Loops that share few links leave some monomials out altogether; `prune` removes those.

    >>> u = np.array([[-5, 1.8 + 2.4j, 3.2 - 2.4j]])  # a 3-4-5 triangle, as drawn
    >>> P, Q, _ = dixon(u, u.conj(), hidden=0)
    >>> np.sort(np.linalg.eigvals(-np.linalg.solve(Q, P)).real).round(6)
    array([-0.28,  1.  ])
    """
    u, v = np.asarray(u, dtype=complex), np.asarray(v, dtype=complex)
    if u.ndim != 2 or u.shape != v.shape or u.shape[1] != 2 * len(u) + 1 or not len(u):
        raise KinlibError(f"u and v must both be l by 2l + 1, not {u.shape} and {v.shape}.")
    if hidden not in range(2 * len(u)):
        raise KinlibError(f"hidden must be a whole number from 0 to {2 * len(u) - 1}.")
    others = [j for j in range(2 * len(u)) if j != hidden]
    small = list(combinations(others, len(u) - 1))
    large = [tuple(j for j in others if j not in s) for s in small]
    place = {monomial: k for k, monomial in enumerate(small + large)}
    p, q = np.zeros((2, len(place), len(place)), complex)
    for s, t, a, b in zip(small, large, _cancelled(u, small), _cancelled(v, small), strict=True):
        row, mirror = place[s], place[t]
        p[row, row], q[row, row] = a[0], a[hidden + 1]
        p[mirror, mirror], q[mirror, mirror] = b[hidden + 1], b[0]
        for j in t:
            p[row, place[tuple(sorted((*s, j)))]] = a[j + 1]
            q[mirror, place[tuple(k for k in t if k != j)]] = b[j + 1]
    minors = np.linalg.det(u[:, np.array(large) + 1].swapaxes(0, 1))
    kept = np.tile((np.abs(minors) > 1e-11) | (not prune), 2)
    monomials = [monomial for monomial, k in place.items() if kept[k]]
    return Pencil(p[kept][:, kept], q[kept][:, kept], monomials)


def _cancelled(loops: NDArray[Any], sets: list[tuple[int, ...]]) -> NDArray[Any]:
    """For each set, the combination of the loops without it: a determinant for each column."""
    columns = [[[*(j + 1 for j in s), last] for last in range(loops.shape[1])] for s in sets]
    return np.linalg.det(np.moveaxis(loops[:, columns], 0, 2))
