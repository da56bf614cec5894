"""kinlib: the small library behind a live course in mechanism kinematics.

A mechanism is plain data, drawn in one assembled pose. An analysis is a function of it. A result
is an array that knows its own first and second derivatives.

>>> import kinlib as kl
>>> theta3 = kl.move(kl.catalog.five_bar(), [[2.0, 1.0]]).angle("link3")
>>> theta3.value.round(4), theta3.vcv.round(4)
(array([0.6232]), array([[-0.4888,  1.0101]]))
"""

import lazy_loader

import kinlib._moved
import kinlib.errors
import kinlib.planar  # noqa: F401

__version__ = "0.2.0"

# The names in __init__.pyi are loaded when they are first used, since some need sympy or widgets.
__getattr__, __dir__, __all__ = lazy_loader.attach_stub(__name__, __file__)
