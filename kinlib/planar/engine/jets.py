"""Quantities with their first and second derivatives, and the chain and product rules.

A *jet* is one array with a column for each pose. Row 0 is the value, the next f rows are the VCV,
and the last f * f are the ACJ. Differentiation is linear, so adding jets, or multiplying one by a
constant, needs no rule at all. With the poses along the rows, NumPy's loops are long and quick.
"""

from __future__ import annotations

from math import isqrt

import numpy as np

from kinlib.arrays import Array, unit_vectors
from kinlib.methods.coefficients import turning_vector
from kinlib.methods.position import Numbers


def parts(jet: Array) -> tuple[Array, Array, Array]:
    """Views of the value (n,), the VCV (f, n) and the ACJ (f, f, n)."""
    f = isqrt(len(jet) - 1)
    return jet[0], jet[1 : 1 + f], jet[1 + f :].reshape(f, f, jet.shape[1])


def split(jet: Array) -> tuple[Array, Array, Array]:
    """As `parts`, but one input has no axes of its own. NumPy is quicker without them."""
    return (jet[0], jet[1], jet[2]) if len(jet) == 3 else parts(jet)


def joined(value: Array, vcv: Array | None = None, acj: Array | None = None) -> Array:
    """A jet from its parts, as `parts` or `split` gives them, or from a value alone."""
    if vcv is None or acj is None:
        return value[None]
    if vcv.ndim == 1:
        return np.array((value, vcv, acj))
    return np.concatenate([value[None], vcv, acj.reshape(len(vcv) ** 2, len(value))])


def constant(value: Numbers, shape: tuple[int, int]) -> Array:
    """A new jet whose derivatives are zero."""
    jet = np.zeros(shape, complex if isinstance(value, complex) else float)
    if isinstance(value, np.ndarray) or value:
        jet[0] = value
    return jet


def added(total: Numbers, term: Numbers) -> Numbers:
    """The sum of two jets or numbers. It overwrites the first that is a jet."""
    if not isinstance(total, np.ndarray):
        return added(term, total) if isinstance(term, np.ndarray) else total + term
    if isinstance(term, np.ndarray):
        total += term
    elif term:
        value = total[0]
        value += term
    return total


def outer(a: Array, b: Array) -> Array:
    """The outer product of two VCVs at each pose."""
    return a * b if a.ndim == 1 else a[:, None] * b


def through(jet: Array, value: Array, slope: Array, bend: Array) -> Array:
    """The chain rule: a function of the jet, given that function's value and two derivatives.

    >>> import numpy as np
    >>> from kinlib.planar.engine.jets import through
    >>> x = np.array([[3.0], [1.0], [0.0]])
    >>> through(x, x[0] ** 2, 2 * x[0], 2).ravel()
    array([9., 6., 2.])
    """
    result = slope * jet
    result[0], vcv = value, parts(jet)[1]
    parts(result)[2][...] += bend * outer(vcv, vcv)
    return result


def times(a: Array, b: Array) -> Array:
    """The product rule. Its last term is the Coriolis term of lesson 07."""
    result = a * b[0]
    if len(result) == 1:
        return result
    result[1:] += b[1:] * a[0]
    mixed = outer(parts(a)[1], parts(b)[1])
    parts(result)[2][...] += mixed + mixed.swapaxes(0, 1)
    return result


def turn(angle: Array, u: Array | None = None) -> Array:
    """The jet of u = exp(i angle), whose value may be known already."""
    value, nu, lam = split(angle)
    return turned(unit_vectors(value) if u is None else u, nu, lam)


def turned(z: Array, nu: Array, lam: Array) -> Array:
    """The jet of a vector z that is fixed in a link, from the VCV and ACJ of the link's angle."""
    return joined(z, *turning_vector(z, nu, lam))
