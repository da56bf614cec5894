"""The nine-link, four-loop structure of Borràs and Di Gregorio, in the plane and on the sphere.

`assemblies` is the quick route to its modes, and `Elimination` the exact one.
"""

from typing import TYPE_CHECKING

import lazy_loader

from kinlib.fourloop.modes import Assemblies, assemblies, pencil
from kinlib.fourloop.structure import Structure
from kinlib.fourloop.tracking import follow

if TYPE_CHECKING:
    from kinlib.fourloop.exact import Elimination

__all__ = ["Assemblies", "Elimination", "Structure", "assemblies", "follow", "pencil"]

# The exact route needs sympy, which is slow to load, so it waits until it is used.
__getattr__, _, _ = lazy_loader.attach(__name__, submod_attrs={"exact": ["Elimination"]})
