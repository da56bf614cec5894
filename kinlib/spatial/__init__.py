"""Spatial parallel mechanisms, after Zhu, Huang and Ding.

A twist is (omega; v), a wrench is (force; moment), and sets of them are columns. The formulas are
in `kinlib.methods.influence`. Read that first, and then screws, joints, limbs, mechanism, motion,
square, stacked, steering and inverse.

>>> import kinlib as kl
>>> motion = kl.spatial.move(kl.catalog.agile_eye(), [[0.3, -0.2, 0.25]])
>>> motion.jacobian.shape, motion.square_jacobian().shape, motion.cubic_hessian().shape
((1, 6, 3), (1, 3, 3), (1, 3, 3, 3))
"""

from kinlib.spatial.inverse import inverse
from kinlib.spatial.mechanism import ParallelMechanism
from kinlib.spatial.motion import Motion, move
from kinlib.spatial.screws import axis_of, common, power, reciprocal, rotation, screw
from kinlib.spatial.square import scalar_product

__all__ = [
    "Motion",
    "ParallelMechanism",
    "axis_of",
    "common",
    "inverse",
    "move",
    "power",
    "reciprocal",
    "rotation",
    "scalar_product",
    "screw",
]
