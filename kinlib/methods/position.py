"""A dyad's two assemblies (lesson 01).

Two pinned links must span the diagonal d = r exp(i delta), so that z3 - z4 = d. The cosine rule
gives the angle gamma between the diagonal and link 3, and the assembly sigma gives its side:

    cos gamma = (a3² + r² - a4²) / (2 a3 r),        theta3 = delta - sigma gamma.

A rod that ends on a straight guide is solved by Pythagoras's theorem instead.
"""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

import numpy as np
from numpy.typing import NDArray

Array = NDArray[Any]
Numbers = Any  # one number, or an array with one for each pose
Root = Callable[[Numbers], Numbers]


def dyad(
    d: Numbers,
    a3: Numbers,
    a4: Numbers,
    sigma: Numbers,
    d_bar: Numbers = None,
    sqrt: Root = np.sqrt,
) -> tuple[Array, Array]:
    """The vectors z3 and z4, of lengths a3 and a4, for which z3 - z4 = d.

    Parameters
    ----------
    d : complex or array, shape (n,)
        The diagonal, from the tail of z3 to the tail of z4.
    a3, a4 : float
        The two lengths, in the unit of `d`.
    sigma : {-1, 1}
        The assembly: the sign of sin(theta3 - theta4).
    d_bar : complex or array, optional
        What stands for the conjugate of `d` once angles may be complex, as in lesson 16.
    sqrt : function, optional
        The square root to use. The caller's may count a rounding error as zero.

    Returns
    -------
    z3, z4 : complex or array, shape (n,)
        NaN where the links cannot span the diagonal.

    Examples
    --------
    >>> import kinlib as kl
    >>> z3, z4 = kl.methods.position.dyad(5, 3, 4, sigma=-1)
    >>> print(z3.round(9), z4.round(9))
    (1.8+2.4j) (-3.2+2.4j)
    """
    if d_bar is None:
        d_bar = np.conj(d)
        r_squared = (d * d_bar).real
    else:
        r_squared = d * d_bar

    # The cosine and the sine of gamma, each multiplied by 2 a3 r.
    cosine = a3**2 - a4**2 + r_squared
    sine = sqrt(((a3 + a4) ** 2 - r_squared) * (r_squared - (a3 - a4) ** 2))

    z3 = (cosine - 1j * sigma * sine) / (2 * d_bar)  # a3 exp(i (delta - sigma gamma))
    return z3, z3 - d


def slider(along: Numbers, rise: Numbers, a3: Numbers, side: Numbers, sqrt: Root = np.sqrt) -> Any:
    """How far along a straight guide the head of a rod is, when its tail is at a known place.

    Parameters
    ----------
    along, rise : float or array, shape (n,)
        How far the tail is along the guide, and how far it is from the guide.
    a3 : float
        The rod's length, in the same unit.
    side : {-1, 1}
        The assembly: 1 if the head is farther along the guide than the tail.
    sqrt : function, optional
        The square root to use, as for `dyad`.

    Returns
    -------
    x : float or array, shape (n,)
        NaN where the rod cannot reach the guide.

    Examples
    --------
    >>> import kinlib as kl
    >>> print(kl.methods.position.slider(along=1, rise=3, a3=5, side=1))
    5.0
    """
    return along + side * sqrt(a3**2 - rise**2)
