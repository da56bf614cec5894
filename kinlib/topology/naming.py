"""Names for the joints, lengths and angles round each loop: the paper's FTLA terms."""

from __future__ import annotations

from collections.abc import Iterator
from typing import Any, NamedTuple

from kinlib.errors import KinlibError
from kinlib.topology.cycles import rooted_cycle_basis
from kinlib.topology.graphs import Link

Line = tuple[Link, Link, Link]  # across the middle link, from its pin with the first to the last


class Term(NamedTuple):
    """One vector of a loop. Its angle is a sum of names, such as "fix2t6t7tt2t6t4 + th6".

    Attributes
    ----------
    from_joint, to_joint : str
        The pins at its tail and at its head, such as "j2t6".
    length : str
        The name of its length, such as "L2t6t7".
    angle : str
        The link's angle, after any fixed angles. A line that is crossed backwards adds "pi".

    Examples
    --------
    >>> import kinlib as kl
    >>> kl.topology.ftla([(1, 2), (2, 3), (3, 4), (4, 1)], ground=1, input=2)[0][0]
    Term(from_joint='j4t1', to_joint='j1t2', length='L4t1t2', angle='th1')
    """

    from_joint: str
    to_joint: str
    length: str
    angle: str


def ftla(chain: Any, ground: Link, input: Link) -> list[list[Term]]:
    """The terms of each loop of the rooted cycle basis, starting with the one on the ground.

    Parameters
    ----------
    chain : networkx.Graph, list of pairs, or array_like of shape (m, m)
        A vertex for each link and an edge for each pin, in any form that `as_chain` reads. It must
        have one freedom, no rigid part and at most 20 links, numbered from 0 or 1.
    ground, input : int
        The fixed link, and the driven one, which must be pinned to it.

    Returns
    -------
    list of lists of Term
        For each loop, the From, To, Length and Angle of each vector (lesson 15).

    See Also
    --------
    kinlib.LoopEquations : The same loops, as equations.

    Examples
    --------
    >>> import kinlib as kl
    >>> kl.topology.ftla([(1, 2), (2, 3), (3, 4), (4, 1)], ground=1, input=2)[0][1]
    Term(from_joint='j1t2', to_joint='j2t3', length='L1t2t3', angle='th2')
    """
    basis = rooted_cycle_basis(chain, ground, input)
    if not all(isinstance(link, int) and link >= 0 for cycle in basis for link in cycle):
        raise KinlibError("The names are made of the links' numbers. Number the links from 0 or 1.")
    return name_loops(basis)


def name_loops(basis: list[list[Link]]) -> list[list[Term]]:
    """The terms of any cycles.

    A link's first line has the link's own angle. A later line adds a fixed angle to the earliest
    line with the same start or end, or failing that to the first. A joint keeps the name that it
    was first given, and a line that is crossed backwards keeps its name and adds pi.
    """
    joints: dict[frozenset[Link], str] = {}
    named: dict[Line, tuple[str, str]] = {}

    def joint(a: Link, b: Link) -> str:
        return joints.setdefault(frozenset((a, b)), f"j{a}t{b}")

    def term(line: Line) -> Term:
        before, link, after = line
        if line[::-1] in named:
            length, angle = named[after, link, before]
            return Term(joint(before, link), joint(link, after), length, f"{angle} + pi")
        if line not in named:
            earlier = [other for other in named if other[1] == link]
            touching = [other for other in earlier if other[0] == before or other[2] == after]
            angle = f"th{link}"
            if earlier:
                reference = (touching or earlier)[0]
                angle = f"fix{_label(reference)}tt{_label(line)} + {named[reference][1]}"
            named[line] = f"L{_label(line)}", angle
        return Term(joint(before, link), joint(link, after), *named[line])

    return [[term(line) for line in lines(cycle)] for cycle in basis]


def lines(cycle: list[Link]) -> Iterator[Line]:
    """The line across each link of a cycle, whose first link is repeated at its end."""
    return zip([cycle[-2], *cycle], cycle, cycle[1:], strict=False)


def _label(line: Line) -> str:
    return "t".join(map(str, line))
