"""The true number of freedoms, and whether the chosen inputs account for them."""

from __future__ import annotations

from dataclasses import replace
from itertools import combinations

from kinlib.errors import KinlibError, listing
from kinlib.planar.engine.assembled import QuickSystem
from kinlib.planar.engine.groups import Frontier, find_groups
from kinlib.planar.engine.loops import Node, Variables
from kinlib.planar.engine.system import System
from kinlib.planar.parts.contacts import TYPED
from kinlib.planar.parts.drawing import Drawing
from kinlib.solver.mobility import EXACT, dimension


def drive(drawing: Drawing) -> System:
    """The drawing's equations, once it is known to be in one piece and properly driven."""
    variables = Variables(drawing)
    require_connected(drawing, variables)
    frontier, inputs = Frontier(drawing, variables), range(variables.f)
    *_, among_inputs = frontier.equations(inputs)
    frontier.learn(inputs)
    groups = find_groups(frontier)
    # If each unknown is fixed and no equation is left over, the inputs are exactly the freedoms.
    if frontier.unknown or len(among_inputs.rows) or any(group.redundant for group in groups):
        freedoms = mobility(drawing, EXACT)
        if freedoms < variables.f and variables.rolls:
            # Gears typed to a few digits do not mesh exactly, and would jam. Allow them that play.
            frontier = Frontier(drawing, Variables(drawing, 10 * TYPED), inputs)
            groups, freedoms = find_groups(frontier), mobility(drawing, frontier.variables.noise)
        require_driven(frontier, freedoms)
    return QuickSystem(frontier, groups)


def mobility(drawing: Drawing, noise: float) -> int:
    """The number of freedoms near the drawn pose, whatever the inputs."""
    variables = Variables(replace(drawing, inputs=()), noise)
    *_, sums = Frontier(drawing, variables).equations(range(len(variables)))
    return dimension(sums, noise, variables.slack)


def require_connected(drawing: Drawing, variables: Variables) -> None:
    """Refuse a link that no chain of joints ties to the ground."""
    joined = Frontier(drawing, variables, range(len(variables)))
    if loose := [link for link in drawing.links if not joined.holds(Node("link", link))]:
        raise KinlibError(
            f"Loose link: nothing joins {listing(loose)} to the ground {drawing.ground!r}. "
            "Share a point with a link that is attached, or add a slider or a contact."
        )


def require_driven(frontier: Frontier, freedoms: int) -> None:
    """Refuse inputs that are too many, too few, or unable to steer from the drawn pose."""
    drawing, variables, unknown = frontier.drawing, frontier.variables, frontier.unknown
    f, fixed = variables.f, frontier.determined(unknown)
    free = listing(dict.fromkeys(variables.names[v] for v in unknown if v not in fixed))
    count = f"the mechanism has mobility {freedoms}, and inputs lists {listing(drawing.inputs)}"
    if f > freedoms:
        remedy = f"Remove {f - freedoms} of them"
        if freedoms == 0:
            remedy = "It is a rigid structure: set inputs=[]"
        raise KinlibError(
            f"Too many inputs: {count}. {remedy}, or free it by removing a link or a joint. "
            "Redundant links must agree to within the rounding of the numbers (if those are "
            "coarse, give their decimals as digits), and gears must stay in mesh as they turn."
        )
    if f < freedoms:
        raise KinlibError(
            f"Too few inputs: {count}, which leaves {free} free to move. "
            f"Add {freedoms - f} more, or add the joint that is missing."
        )
    if unknown:
        raise KinlibError(
            f"The inputs do not determine the motion in the drawn pose: with them held still "
            f"({listing(drawing.inputs)}), {free} can begin to move. Either the pose is singular "
            "(an input limit or a change point), or these inputs do not drive that part and others "
            f"should be chosen. {redrawing_advice(drawing)}"
        )


def redrawing_advice(drawing: Drawing) -> str:
    """How to draw the same links in another pose, without computing it."""
    bars = [tuple(on) for on in drawing.links.values() if len(on) in (2, 3)]
    sides = {
        pair: abs(drawing.where(pair[0]) - drawing.where(pair[1]))
        for on in bars
        for pair in combinations(on, 2)
    }
    given = [f"{pair}: {s:.15g}" for pair, s in (sides | dict(drawing.lengths)).items() if s]
    lengths = ", ".join(given[:12] + ["..."] * (len(given) > 12))
    return (
        f"To leave a singular pose, give lengths={{{lengths}}}, and sketch the points roughly, "
        "with the input well away from here and the links bent as you mean them. "
        "For a function of the catalog, give another angle."
    )
