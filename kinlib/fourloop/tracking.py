"""Following the solutions as the dimensions change, so that each keeps its place in the list."""

from __future__ import annotations

import warnings
from collections.abc import Callable
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from kinlib.arrays import Array, real_array
from kinlib.errors import KinlibError, KinlibWarning
from kinlib.fourloop.modes import assemblies
from kinlib.fourloop.search import SOLUTIONS
from kinlib.fourloop.structure import Structure

Solve = Callable[[Any], Array | None]  # dimensions -> rows of complex angles, if all are distinct


def follow(family: Callable[[float], Structure], values: ArrayLike) -> Array:
    """The complex angles of every solution of `family(value)`, each kept in its own place.

    The solutions are in the order of the first value's. Two that meet and part cannot truly be
    told apart, and are paired so that going back restores them. Where they coincide, it is NaN.

    Parameters
    ----------
    family : function
        It takes one number, and returns a Structure.
    values : array_like, shape (n,)
        The numbers to give it, in order.

    Returns
    -------
    ndarray of complex, shape (n, 30, 4), or (n, 32, 4) on the sphere
        In radians. A real mode has no imaginary part.

    See Also
    --------
    assemblies : The solutions of one structure.

    Examples
    --------
    >>> import kinlib as kl
    >>> structure = kl.catalog.four_loop()
    >>> kl.fourloop.follow(lambda k: structure.replace(r3=k * structure.r3), [1, 1.001]).shape
    (2, 30, 4)
    """
    steps = real_array(values, "The values")
    if steps.ndim != 1 or not len(steps):
        raise KinlibError("follow() takes a list of one or more values.")

    def solve(value: float) -> Array | None:
        return all_solutions(family(value))

    found = [solve(value) for value in steps]
    rows = np.full((len(steps), SOLUTIONS[family(steps[0]).kind], 4), np.nan, complex)
    last = None
    for k, new in enumerate(found):
        if new is not None:
            rows[k] = new if last is None else match(solve, steps[last], rows[last], steps[k], new)
            last = k
    if np.isnan(rows).any():
        warnings.warn(
            f"The solutions are not all distinct at {steps[np.isnan(rows[:, 0, 0])][0]:g}: "
            "such rows are NaN.",
            KinlibWarning,
            stacklevel=2,
        )
    return rows


def all_solutions(structure: Structure) -> Array | None:
    with warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Cannot separate", KinlibWarning)
        found = assemblies(structure)
    return found.solutions if found.complete else None


def match(solve: Solve, a: Any, old: Array, b: Any, new: Array, halvings: int = 6) -> Array:
    """The solutions at b, in the order of those at a. The step is halved while that is in doubt."""
    from scipy.optimize import linear_sum_assignment

    gaps = np.linalg.norm(_on_globe(old)[:, None] - _on_globe(new), axis=2)
    # Real x ± d and complex x ± i d are all equally far apart. Break the tie by the sign.
    first, second = (np.exp(1j * (rows.real + rows.imag)) for rows in (old, new))
    order = linear_sum_assignment(gaps**2 + 1e-3 * (np.abs(first[:, None] - second) ** 2).sum(2))[1]
    clear = gaps[np.arange(len(old)), order] < 0.5 * np.partition(gaps, 1, axis=1)[:, 1]
    if clear.all() or not halvings or (middle := solve((a + b) / 2)) is None:
        return new[order]
    middle = match(solve, a, old, (a + b) / 2, middle, halvings - 1)
    return match(solve, (a + b) / 2, middle, b, new, halvings - 1)


def _on_globe(theta: Array) -> Array:
    """Complex angles as points of a sphere, so that neither a whole turn nor infinity is far."""
    across = np.exp(1j * theta.real) / np.cosh(theta.imag)
    return np.concatenate([across, np.tanh(theta.imag)], axis=1)
