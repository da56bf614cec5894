"""The nine-link, four-loop structure of Borràs and Di Gregorio, in the plane and on the sphere.

`assemblies` is the quick route to its modes, and `Elimination` the exact one.
"""

from typing import TYPE_CHECKING, Any

from kinlib.fourloop.modes import Assemblies, assemblies, pencil
from kinlib.fourloop.structure import Structure
from kinlib.fourloop.tracking import follow

if TYPE_CHECKING:
    from kinlib.fourloop.exact import Elimination

__all__ = ["Assemblies", "Elimination", "Structure", "assemblies", "follow", "pencil"]


def __getattr__(name: str) -> Any:
    if name == "Elimination":  # it needs sympy, which is slow to load
        from kinlib.fourloop.exact import Elimination

        return Elimination
    raise AttributeError(f"module 'kinlib.fourloop' has no attribute {name!r}")
