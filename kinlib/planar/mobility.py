"""The true number of freedoms, and whether the chosen inputs account for them."""

from dataclasses import replace

import numpy as np

from kinlib.errors import KinlibError, listing
from kinlib.planar.arrays import Array, real_rows
from kinlib.planar.drawing import Drawing
from kinlib.planar.groups import SINGULAR, determined
from kinlib.planar.loops import Node, Variables, edges, loop
from kinlib.planar.sums import VectorSums
from kinlib.topology import new_cycles, routes


def mobility(drawing: Drawing) -> int:
    """The dimension of the set of poses near the drawn one."""
    variables = Variables(replace(drawing, inputs=()))
    count = len(variables)
    cycles = new_cycles([], edges(drawing, variables, range(count)))
    if not cycles or not count:
        return count
    loops = [loop(drawing, cycle) for cycle in cycles]
    sums = VectorSums(loops, variables, drawing.size, first=range(count))
    jacobian = real_rows(sums.at(np.zeros((1, count))).jacobian)[0]
    weights = 1 / np.maximum(np.linalg.norm(jacobian, axis=1), 1e-3)
    if np.linalg.matrix_rank(jacobian * weights[:, None], tol=SINGULAR) == len(jacobian):
        return count - len(jacobian)

    # Some equations are dependent: redundant links, or a singular drawing. Move to an ordinary
    # pose nearby, nudge each variable in turn, and count the nudges that the loops let stand.
    nudge = 0.05 * np.random.default_rng(0).uniform(-1, 1, size=(8, count))
    nearby, closed = _close(sums, nudge)
    distance = np.linalg.norm(nearby, axis=1) * closed
    if distance.max() < 1e-4:
        return 0
    pose, step = nearby[distance.argmax()], 0.02 * distance.max()
    moved, _ = _close(sums, pose + step * np.eye(count))
    return int(np.linalg.matrix_rank((moved - pose) / step, tol=0.3))


def _close(sums: VectorSums, x: Array) -> tuple[Array, Array]:
    """Pull each row of x to a nearby closed pose (Levenberg-Marquardt), and say which closed."""
    for _ in range(100):
        here = sums.at(x)
        gap = real_rows(here.value[:, :, None])
        error = np.linalg.norm(gap, axis=1)
        if error.max() < 1e-14:
            break
        u, s, vt = np.linalg.svd(real_rows(here.jacobian), full_matrices=False)
        damped = s / (s**2 + 0.01 * error + 1e-18)
        x = x - (vt.mT @ (damped[:, :, None] * (u.mT @ gap)))[:, :, 0]
    return x, error[:, 0] < 1e-10


def require_connected(drawing: Drawing, variables: Variables) -> None:
    """Refuse a link that no chain of joints ties to the ground."""
    graph = edges(drawing, variables, range(len(variables)))
    joined = routes(graph, Node("link", drawing.ground))
    if loose := [link for link in drawing.links if Node("link", link) not in joined]:
        raise KinlibError(
            f"Loose link: nothing joins {listing(loose)} to the ground {drawing.ground!r}. "
            "Share a point with a link that is attached, or add a slider."
        )


def require_driven(drawing: Drawing, variables: Variables, freedoms: int) -> None:
    """Refuse inputs that are too many, too few, or unable to steer from the drawn pose."""
    f = variables.f
    secondary = list(range(f, len(variables)))
    fixed = determined(drawing, variables, range(f), secondary)
    free = listing(variables.names[v] for v in secondary if v not in fixed)
    count = f"the mechanism has mobility {freedoms}, and inputs lists {listing(drawing.inputs)}"
    if f > freedoms:
        remedy = f"Remove {f - freedoms} of them"
        if freedoms == 0:
            remedy = "It is a rigid structure: set inputs=[]"
        raise KinlibError(
            f"Too many inputs: {count}. {remedy}, or free it by removing a link or a joint. "
            "A link that is meant to be redundant needs exact dimensions."
        )
    if f < freedoms:
        raise KinlibError(
            f"Too few inputs: {count}, which leaves {free} free to move. "
            f"Add {freedoms - f} more, or add the joint that is missing."
        )
    if fixed != secondary:
        raise KinlibError(
            f"The inputs do not determine the motion in the drawn pose: with them held still "
            f"({listing(drawing.inputs)}), {free} can begin to move. Either the pose is singular "
            "(an input limit or a change point) and should be drawn a little away from here, or "
            "these inputs do not drive that part and others should be chosen."
        )
