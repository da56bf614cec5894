"""Tools for finding the exact special case that some rounded numbers stand for.

The first f variables of the equations are their inputs. A number's *play* is half its last place.
"""

from __future__ import annotations

from collections.abc import Iterable
from decimal import Decimal

import numpy as np

from kinlib.arrays import Array, shortened
from kinlib.solver.newton import Equations

COARSEST = 1 / 500  # of the size. A coarser drawing lies near a special case by chance.
FINEST = 1e-14  # of the size, or of the distance from the origin: the rounding of a float
FULL = 17  # digits that turn rounding off
HOPELESS = 300  # times the rounding: redundant links with a greater misfit are not tried


def decimals(numbers: Iterable[float]) -> int:
    """The most decimal places that any of the numbers has.

    >>> from kinlib.solver.rounding import decimals
    >>> decimals([2.5, 0.125, 300.0]), decimals([300.0])
    (3, 0)
    """
    exponents = (Decimal(repr(float(x))).normalize().as_tuple().exponent for x in numbers)
    return max([0, *(-int(exponent) for exponent in exponents)])


def spread(sums: Equations, start: Array, f: int) -> Array:
    """Poses outwards in several directions, for as long as the inputs are in firm control."""
    ways, samples = directions(f), [start[None]]
    x = np.tile(start, (len(ways), 1))
    firm = np.linalg.svd(sums.at(x[:1]).matrix[0, :, f:], compute_uv=False).min(initial=1.0)
    for _ in range(8):
        jacobian = sums.at(x).matrix
        rates = -np.linalg.pinv(jacobian[:, :, f:]) @ jacobian[:, :, :f] @ ways[:, :, None]
        step = np.hstack([ways, rates[:, :, 0]])
        guess = x + 0.25 * step / np.abs(step).max(axis=1, keepdims=True)
        x = _best_fit(sums, guess, f)
        least = np.linalg.svd(sums.at(x).matrix[:, :, f:], compute_uv=False).min(axis=1, initial=1)
        good = (np.abs(x - guess).max(axis=1) < 0.08) & (least > 0.25 * firm)
        x, ways = x[good], ways[good]
        samples.append(x)
    return np.vstack(samples)


def spare_equations(sums: Equations, x: Array, f: int) -> tuple[Array, Array]:
    """The best poses at the inputs of x, and the mixtures of equations that no unknown can help."""
    x = _best_fit(sums, x, f)
    jacobian = sums.at(x).matrix[:, :, f:]
    return x, np.linalg.svd(jacobian)[0][:, :, jacobian.shape[2] :].mT


def damped_step(slopes: Array, misfits: Array) -> Array:
    """What to take from the numbers, when conditions may repeat (Levenberg-Marquardt)."""
    u, s, vt = np.linalg.svd(slopes, full_matrices=False)
    gains = np.where(s > 1e-5, s, 0) / (s**2 + 0.03 * np.abs(misfits).max())
    return vt.T @ (gains * (u.T @ misfits))


def evened(t: Array, slopes: Array) -> Array | None:
    """A change with the same effect as t whose greatest part is least, if that is within 1."""
    from scipy.optimize import linprog

    _, values, normals = np.linalg.svd(slopes, full_matrices=False)
    normals = normals[values > 1e-4]
    matters = np.abs(normals).max(axis=0) > 1e-6
    eye, ones = np.eye(len(t)), np.ones((len(t), 1))
    best = linprog(
        np.append(np.zeros(len(t)), 1),
        A_ub=np.block([[eye, -ones], [-eye, -ones]]),
        b_ub=np.zeros(2 * len(t)),
        A_eq=np.column_stack([normals, np.zeros(len(normals))]),
        b_eq=normals @ t,
        bounds=[(None, None) if m else (0, 0) for m in [*matters, True]],
    )
    return best.x[:-1] if best.success and best.fun < 1.05 else None


def directions(f: int) -> Array:
    """Unit vectors among the inputs, in opposite pairs."""
    ways = np.vstack([np.eye(f), np.random.default_rng(0).normal(size=(2 * (f > 1), f))])
    ways /= np.linalg.norm(ways, axis=1, keepdims=True)
    return np.vstack([ways, -ways])


def _best_fit(sums: Equations, x: Array, f: int) -> Array:
    """The poses at the same inputs that come nearest to closing every loop (Gauss-Newton)."""
    x = x.copy()
    for _ in range(8):
        here = sums.at(x)
        step = (np.linalg.pinv(here.matrix[:, :, f:]) @ here.gap)[:, :, 0]
        x[:, f:] -= shortened(step, 0.3)
        if np.abs(step).max(initial=0.0) < 1e-12:
            break
    return x
