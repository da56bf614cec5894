"""Algebra only: Sylvester's and Dixon's matrices, and polynomial eigenproblems.

A polynomial is the list of its coefficients, highest power first, as for `numpy.roots`.
"""

from kinlib.elimination.matrices import (
    Pencil,
    companion,
    dixon,
    polynomial_eigenvalues,
    quadratic_resultant,
    sylvester,
)

__all__ = [
    "Pencil",
    "companion",
    "dixon",
    "polynomial_eigenvalues",
    "quadratic_resultant",
    "sylvester",
]
