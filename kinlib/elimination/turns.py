"""Every solution of the loops of `dixon`: eigenvectors, then Newton's method, then a sifting."""

from __future__ import annotations

import numpy as np

from kinlib.arrays import Array
from kinlib.elimination.matrices import Pencil, dixon
from kinlib.methods.dixon import turn

APART = 3e-7  # radians. Rounding alone splits a double solution by a tenth of this.
FAR = 1e7  # a turn beyond this, or its reciprocal, is taken to be infinite


def distinct(x: Array, rigidity: Array) -> tuple[Array, Array]:
    """One of each row of turns, and the distance in radians within which rounding blurs it.

    `rigidity` is the least singular value of each row's Jacobian, scaled to have entries near 1.
    """
    blur = APART + 1e-14 / np.maximum(rigidity, 1e-11)
    kept, left = [], np.argsort(blur, kind="stable")
    # A solution at infinity comes back from rounding as one that is both far off and blurred.
    left = left[(blur[left] < 2 * APART) | (np.abs(np.log(np.abs(x[left]))) < 8).all(axis=1)]
    if (np.abs(x[left, :1] / x[left, 0] - 1) <= blur[left, None]).sum() == len(left):
        return x[left], blur[left]  # as usual, the first turn alone tells them all apart
    while len(left):
        kept.append(left[0])
        left = left[np.abs(x[left] / x[left[0]] - 1).max(axis=1) > blur[left]]
    return x[kept], blur[kept]


@np.errstate(all="ignore")
def solve_turns(u: Array, v: Array) -> tuple[Array, Array, bool]:
    """The isolated solutions as rows, their blurs, and whether a curve of others was found."""
    u, v = (a / np.abs(a).max(axis=1, keepdims=True) for a in (u, v))
    count, starts = 2 * len(u), []
    for hidden in range(count):
        if (x := _eigenvectors(dixon(u, v, hidden), hidden, count)) is not None:
            starts.append(x)
            if (np.abs(_equations(u, v, x)[0]) < 1e-6).all():  # each eigenvalue is a solution
                x = _polish(u, v, x)
                if len(x) == len(starts[-1]) and not any(_is_on_a_curve(u, v, row) for row in x):
                    return *distinct(x, _rigidity(u, v, x)), False

    # Every pencil is singular, or has extraneous or repeated eigenvalues. That of slightly
    # different loops has none, and has an eigenvalue close to each isolated solution.
    rng = np.random.default_rng(0)
    for hidden, size in ((0, 1e-7), (count - 1, 1e-5)):
        noise = size * rng.normal(size=(2, *u.shape, 2)) @ [1, 1j]
        x = _eigenvectors(dixon(u + noise[0], v + noise[1], hidden, False), hidden, count, False)
        starts += [] if x is None else [x]
    starts.append(np.exp(1j * rng.uniform(-np.pi, np.pi, (20, count))))  # to stumble on any curve
    x = _polish(u, v, np.vstack(starts))
    on_curve = np.array([_is_on_a_curve(u, v, row) for row in x], dtype=bool)
    return *distinct(x[~on_curve], _rigidity(u, v, x[~on_curve])), bool(on_curve.any())


def _eigenvectors(pencil: Pencil, hidden: int, count: int, check: bool = True) -> Array | None:
    """The turns at each finite eigenvalue, or None if the pencil cannot tell them."""
    from scipy.linalg import eig

    p, q, monomials = pencil
    if not monomials or (check and np.linalg.cond(p + (0.61 + 0.83j) * q) > 1e11):
        return None
    values, vectors = eig(p, -q, check_finite=False)
    finite = (np.abs(values) > 1 / FAR) & (np.abs(values) < FAR)
    x, t = np.repeat(values[finite, None], count, axis=1), vectors[:, finite]
    for j in set(range(count)) - {hidden}:
        if (ratio := turn(t, monomials, j)) is None:
            return None
        x[:, j] = ratio
    return x


def _equations(u: Array, v: Array, x: Array) -> tuple[Array, Array]:
    """The residuals, and their Jacobian for relative changes of x, each to its own scale."""
    turns = np.column_stack([np.ones(len(x)), x])[:, None]
    terms = np.concatenate([u * turns, -v / turns], axis=1)
    terms /= np.abs(terms).sum(axis=2, keepdims=True)
    return terms.sum(axis=2) * np.repeat([1, -1], len(u)), np.nan_to_num(terms[:, :, 1:])


def _polish(u: Array, v: Array, x: Array, frozen: int | None = None) -> Array:
    """Newton's method, by least squares so that it also reaches singular solutions.

    It moves all the rows at once, where scipy's solvers take one start at a time.
    """
    x, going, last = x.copy(), np.arange(len(x)), np.zeros(len(x))
    for _ in range(60):
        sizes = np.abs(x[going])
        going = going[((sizes > 1 / FAR) & (sizes < FAR)).all(axis=1)]
        residual, jacobian = _equations(u, v, x[going])
        if frozen is not None:
            jacobian[:, :, frozen] = 0
        step = (np.linalg.pinv(jacobian, 1e-11) @ residual[:, :, None])[:, :, 0]
        unsettled = np.abs(residual).max(axis=1) > 4e-16
        going, step = going[unsettled], step[unsettled]
        last[going] = np.abs(step).max(axis=1)
        x[going] *= np.exp(-step / np.maximum(1, last[going, None]))
        if not len(going):
            break
    sizes = np.abs(x)
    closed = np.abs(_equations(u, v, x)[0]).max(axis=1) < 1e-13
    return x[closed & (last < 1e-3) & ((sizes > 1 / FAR) & (sizes < FAR)).all(axis=1)]


def _rigidity(u: Array, v: Array, x: Array) -> Array:
    return np.linalg.svd(_equations(u, v, x)[1], compute_uv=False)[:, -1]


def _is_on_a_curve(u: Array, v: Array, x: Array) -> bool:
    """Whether the loops still close nearby, with the freest turn held at another value."""
    _, values, directions = np.linalg.svd(_equations(u, v, x[None])[1][0])
    if values[-1] > 1e-6 or np.abs(np.log(np.abs(x))).max() >= 8:
        return False
    moved = x * np.exp(0.1 * directions[-1].conj())
    return len(_polish(u, v, moved[None], int(np.abs(directions[-1]).argmax()))) > 0
