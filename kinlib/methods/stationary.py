"""Stationary points and singular curves (lessons 05 and 06).

Where an output's VCV is null, a small step h u changes it by h² u^T Lambda u / 2. That quadratic
form is a weighted average of the ACJ's eigenvalues, so their signs say what kind of pose it is.

With two inputs, singular poses lie along curves. On each, the determinant of a 2 x 2 matrix of
velocity coefficients is zero, and its gradient points straight across the curve.
"""

from __future__ import annotations

from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

Array = NDArray[Any]


def eigenvalue_test(eigenvalues: ArrayLike, zero: float = 0.0) -> str:
    """What kind of stationary point has an ACJ with these eigenvalues.

    Parameters
    ----------
    eigenvalues : array, shape (f,)
        In any order.
    zero : float, optional
        An eigenvalue no larger than this in size counts as zero. It has the eigenvalues' unit.

    Returns
    -------
    str
        "minimum", "maximum", "saddle" or "undecided".

    Examples
    --------
    >>> import numpy as np
    >>> import kinlib as kl
    >>> kl.methods.stationary.eigenvalue_test(np.linalg.eigvalsh([[1, 1.3], [1.3, 1.5]]))
    'saddle'
    """
    rises, falls = np.greater(eigenvalues, zero), np.less(eigenvalues, -zero)
    if rises.all():
        return "minimum"
    if falls.all():
        return "maximum"
    if rises.any() and falls.any():
        return "saddle"
    return "undecided"


def fold_determinant(G: Array, H: Array) -> tuple[Array, Array]:
    """The determinant that is zero along a singular curve, and its gradient.

    Parameters
    ----------
    G : array, shape (..., 2, 2)
        The VCVs of two outputs, as rows, with respect to any two coordinates of the poses.
    H : array, shape (..., 2, 2, 2)
        The ACJs of the same outputs: `H[..., k, :, :]` is the derivative of row k of `G`.

    Returns
    -------
    determinant : array, shape (...)
        Zero where some motion leaves both outputs at rest.
    gradient : array, shape (..., 2)
        Its derivatives with respect to the two coordinates.

    Examples
    --------
    The outputs x and y² fail as coordinates along the line y = 0. Here y = 3.

    >>> import numpy as np
    >>> import kinlib as kl
    >>> G, H = np.diag([1, 6]), np.array([np.zeros((2, 2)), np.diag([0, 2])])
    >>> print(*kl.methods.stationary.fold_determinant(G, H))
    6 [0. 2.]
    """
    (a, b), (c, d) = np.moveaxis(G[..., None], (-3, -2), (0, 1))
    (da, db), (dc, dd) = np.moveaxis(H, (-3, -2), (0, 1))
    determinant = a * d - b * c
    gradient = da * d + a * dd - db * c - b * dc  # by the product rule
    return determinant[..., 0], gradient
