"""Graphs only. A chain is a networkx graph with a vertex for each link and an edge for each pin.

Wherever a chain is asked for, an adjacency matrix or a list of edges will do.
"""

from kinlib._moved import submodules
from kinlib.topology.assur import assur_groups, partitions
from kinlib.topology.atlas import assortment, chains, inversions, linkages, name
from kinlib.topology.cycles import degree_lists, rooted_cycle_basis, rooted_cycles
from kinlib.topology.graphs import as_chain, rigid_subchain
from kinlib.topology.naming import Term, ftla

__all__ = [
    "Term",
    "as_chain",
    "assortment",
    "assur_groups",
    "chains",
    "degree_lists",
    "ftla",
    "inversions",
    "linkages",
    "name",
    "partitions",
    "rigid_subchain",
    "rooted_cycle_basis",
    "rooted_cycles",
]

__getattr__ = submodules(__name__)
