"""The Dixon pencil of l planar loops in 2l unknown turns x (lesson 16).

The loops and their conjugates are

    u[:, 0] + u[:, 1:] @ x = 0,        v[:, 0] + v[:, 1:] @ (1 / x) = 0.

Hide one turn, lambda. For each set of l - 1 others, one combination k of the loops cancels them
all. Multiplied by those turns, it is linear in the products of l - 1 and of l turns. So is the same
combination of the conjugates, multiplied by all the turns that are left. With those products as t,

    (P + lambda Q) t = 0.

A product is written as the tuple of its turns' numbers: (0, 2) is x[0] x[2].
"""

from __future__ import annotations

from itertools import combinations
from typing import Any

import numpy as np
from numpy.typing import NDArray

Array = NDArray[Any]
Product = tuple[int, ...]


def cancel(u: Array, sets: list[Product]) -> Array:
    """For each set of l - 1 turns, the combination k of the loops in which they do not appear.

    Parameters
    ----------
    u : ndarray, shape (l, 2l + 1)
        A row for each loop: its constant, and then its coefficient of each turn.
    sets : list of tuples of int
        The turns to cancel.

    Returns
    -------
    k : ndarray, shape (len(sets), 2l + 1)
        Entry j is the determinant of the cancelled turns' columns, followed by column j.

    Examples
    --------
    >>> import numpy as np
    >>> import kinlib as kl
    >>> u = np.array([[1, 1, 2, 0, 3], [2, 1, 0, 4, 1]])
    >>> kl.methods.dixon.cancel(u, [(0,)])  # the second loop less the first
    array([[ 1.,  0., -2.,  4., -2.]])
    """
    columns = [[[*(1 + j for j in gone), last] for last in range(u.shape[1])] for gone in sets]
    return np.linalg.det(np.moveaxis(u[:, columns], 0, 2))


def dixon(u: Array, v: Array, hidden: int) -> tuple[Array, Array, list[Product]]:
    """P and Q, and the products that make up t, for any number of loops.

    Parameters
    ----------
    u, v : ndarray, shape (l, 2l + 1)
        The loops and their conjugates. For a real pose, v is the conjugate of u.
    hidden : int
        The number of the turn that is lambda, from 0 to 2l - 1.

    Returns
    -------
    P, Q : ndarray of complex, shape (n, n)
        n is 2, 6, 20 or 70, for one to four loops.
    products : list of n tuples of int
        Those of l - 1 turns, and then for each, that of the other l.

    Examples
    --------
    >>> import numpy as np
    >>> import kinlib as kl
    >>> u = np.array([[1, 1, 2, 0, 3], [2, 1, 0, 4, 1]])
    >>> kl.methods.dixon.dixon(u, u.conj(), hidden=3)[2]  # a, b, c, bc, ac, ab
    [(0,), (1,), (2,), (1, 2), (0, 2), (0, 1)]
    """
    others = [j for j in range(2 * len(u)) if j != hidden]
    small = list(combinations(others, len(u) - 1))
    large = [tuple(j for j in others if j not in gone) for gone in small]
    place = {product: n for n, product in enumerate(small + large)}
    P, Q = np.zeros((2, len(place), len(place)), dtype=complex)
    for gone, left, k, k_bar in zip(small, large, cancel(u, small), cancel(v, small), strict=True):
        row, mirror = place[gone], place[left]
        P[row, row], Q[row, row] = k[0], k[1 + hidden]
        P[mirror, mirror], Q[mirror, mirror] = k_bar[1 + hidden], k_bar[0]
        for j in left:
            P[row, place[tuple(sorted((*gone, j)))]] = k[1 + j]
            Q[mirror, place[tuple(i for i in left if i != j)]] = k_bar[1 + j]
    return P, Q, small + large


def turn(t: Array, products: list[Product], j: int) -> Array | None:
    """Read turn j from eigenvectors, as in a = ab / b, by least squares over all such ratios.

    Parameters
    ----------
    t : ndarray, shape (n, solutions)
        An eigenvector in each column.
    products : list of n tuples of int
        What each row of t is the product of.
    j : int
        The number of the turn.

    Returns
    -------
    ndarray, shape (solutions,), or None
        None if no two of the products differ by just that turn.

    Examples
    --------
    >>> import numpy as np
    >>> import kinlib as kl
    >>> kl.methods.dixon.turn(np.array([[2.0], [6.0]]), [(1,), (0, 1)], 0)  # b = 2 and ab = 6
    array([3.])
    """
    place = {frozenset(product): n for n, product in enumerate(products)}
    pairs = [(place[b], place[b | {j}]) for b in place if j not in b and b | {j} in place]
    if not pairs:
        return None
    b, ab = t[np.transpose(pairs)]
    return (b.conj() * ab).sum(axis=0) / (np.abs(b) ** 2).sum(axis=0)
