"""Algebra only: Sylvester's and Dixon's matrices, and polynomial eigenproblems.

A polynomial is the list of its coefficients, highest power first, as for `numpy.roots`.
"""

from kinlib.methods.dixon import Pencil, dixon
from kinlib.methods.resultants import (
    companion,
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
