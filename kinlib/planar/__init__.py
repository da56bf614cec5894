"""Planar mechanisms: the model, and the analyses that `kinlib` offers at its top level.

`parts/` checks what the user typed, and `engine/` turns it into equations and poses. Then:

    mechanism, files        the model, and its file
    hints                   the usual slips, recognised
    motion, placing         poses along a path, or at any inputs
    limits, inverse         how far an input goes; the inputs that put a point somewhere
    measures, dynamics      what a designer reads off the coefficients
    extremes                the whole range of an output
    reactions               the forces in the joints
    design                  lengths as inputs
    fitting, guiding        synthesis: lengths fitted to a path; dyads for five poses
    stationary, folds       singular points and singular curves
    assemblies, circuits    every pose at one input, and at all inputs
    symbolic, equations     the equations in sympy, from a mechanism or from a graph alone
"""

from kinlib._moved import submodules

__getattr__ = submodules(__name__)
