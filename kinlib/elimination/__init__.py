"""Algebra only: Sylvester's matrix, and polynomial eigenproblems.

A polynomial is the list of its coefficients, highest power first, as for `numpy.roots`.
"""

from kinlib.elimination.pencils import companion, polynomial_eigenvalues
from kinlib.elimination.resultants import quadratic_resultant, sylvester

__all__ = ["companion", "polynomial_eigenvalues", "quadratic_resultant", "sylvester"]
