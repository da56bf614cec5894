"""The papers' mathematics, as plain functions of arrays in the lessons' notation.

These are the functions that the analyses run. Scaling, tolerances and limits are the callers' work.

    position        lesson 01        a dyad's two assemblies
    coefficients    02 to 04, 07     VCVs and ACJs, of a dyad and of any group; rates
    stationary      05, 06           the eigenvalue test; the determinant of a singular curve
    influence       08 to 10         twists, the square Jacobian and the cubic Hessian
    resultants      11               Sylvester's matrix; polynomial eigenvalues
    fourloop        12, 13           the four loops' matrices, and their pencil
    cycles          15               the rooted cycle basis
    dixon           16               the Dixon pencil
    dynamics        17               the inertia matrix and the velocity terms
"""

import pkgutil

import lazy_loader

__getattr__, __dir__, __all__ = lazy_loader.attach(
    __name__, {module.name for module in pkgutil.iter_modules(__path__)}
)
