"""One assembly of a chain of dyads, placed afresh at any inputs with no path between them."""

from __future__ import annotations

from collections.abc import Sequence
from math import prod

import numpy as np
from numpy.typing import ArrayLike

from kinlib.arrays import Array, real_array, wrap
from kinlib.errors import KinlibError, listing, name_list, require_known
from kinlib.planar import hints
from kinlib.planar.engine.assembled import Assembled
from kinlib.planar.engine.system import System
from kinlib.planar.mechanism import Mechanism, require_mechanism, scaled
from kinlib.planar.motion import Motion
from kinlib.solver.newton import Poses
from kinlib.solver.singular import UNRESOLVED


def place(mechanism: Mechanism, inputs: ArrayLike, *, flip: Sequence[str] = ()) -> Motion:
    """Assemble a chain of dyads afresh at each row of `inputs`.

    No path is followed, so a pose is found even if the mechanism must be taken apart to get there.

    Parameters
    ----------
    mechanism : Mechanism
        A chain of dyads, with f inputs and no contacts.
    inputs : array_like, shape (..., f), or (n,) for one input
        The inputs' values: radians, or lengths for sliders.
    flip : list of str, optional
        Every dyad bends as drawn, except those that hold a link named here.

    Returns
    -------
    Motion
        A pose for each row. Rows with no pose are NaN, without a warning.

    See Also
    --------
    move : Follow a path, for any mechanism.
    grid : Place at every pair of two inputs' values.

    Examples
    --------
    >>> import kinlib as kl
    >>> kl.place(kl.catalog.five_bar(), [[2, 1]], flip=["link3"]).angle("link3").value.round(4)
    array([-0.4798])
    """
    system = _require_dyads(mechanism, "place() or grid()")
    values = real_array(inputs, "inputs")
    if values.ndim == 1 and system.f == 1:
        values = values[:, None]
    if values.ndim < 2 or values.shape[-1] != system.f:
        raise KinlibError(
            f"inputs has shape {values.shape}, and needs shape (n, {system.f}): a column for each "
            f"input ({listing(mechanism.inputs)})."
        )
    hints.warn_of_degrees(mechanism, values)
    near = system.drawn.repeat(1)
    dyads = {
        link: g
        for g, group in enumerate(system.groups)
        for link in group.links
        if len(group.unknowns) == 2 and not system.variables.is_slide[group.unknowns].all()
    }
    for link in name_list(flip, "flip"):
        g = dyads[require_known(link, dyads, "link of a two-way dyad", "in flip")]
        near.sign[0, g] = -system.drawn.sign[0, g]
    q = scaled(mechanism, values.reshape(prod(values.shape[:-1]), system.f))
    if not system.dyads:  # it has a redundant link, or few digits to spare
        return Motion(mechanism, values, principal(system, system.settle(near, q)))
    near.x -= _drawn_angles(system)  # so that every link's angle lies in (-pi, pi]
    return Motion(mechanism, values, Assembled(system, near, q.T, UNRESOLVED, derivatives=False))


def grid(
    mechanism: Mechanism, first: ArrayLike, second: ArrayLike, *, flip: Sequence[str] = ()
) -> Motion:
    """`place` a two-input mechanism at every pair of values, to map any of its quantities.

    Parameters
    ----------
    mechanism : Mechanism
        A chain of dyads, with two inputs and no contacts.
    first, second : array_like, shapes (m,) and (n,)
        The values of each input: radians, or lengths for sliders.
    flip : list of str, optional
        Every dyad bends as drawn, except those that hold a link named here.

    Returns
    -------
    Motion
        Its values have shape (n, m), as `contour(first, second, value)` expects. They are NaN
        where there is no pose.

    Examples
    --------
    >>> import kinlib as kl
    >>> theta3 = kl.grid(kl.catalog.five_bar(), [1.5, 2, 2.5], [1, 1.5]).angle("link3")
    >>> theta3.value.shape, theta3.acj.shape, float(theta3.value[0, 1].round(4))
    ((2, 3), (2, 3, 2, 2), 0.6232)
    """
    require_mechanism(mechanism, 2, "grid()")
    axes = real_array(first, "first"), real_array(second, "second")
    if any(axis.ndim != 1 for axis in axes):
        raise KinlibError("first and second must each be a flat list of one input's values.")
    return place(mechanism, np.stack(np.meshgrid(*axes), axis=-1), flip=flip)


def _require_dyads(mechanism: Mechanism, needed_by: str) -> System:
    system = require_mechanism(mechanism)
    if mechanism.contacts:
        raise KinlibError(
            f"{needed_by} needs a chain of dyads, without contacts such as "
            f"{listing(mechanism.contacts)}. Use move() to follow the drawn assembly."
        )
    for group in system.groups:
        if not group.closed_form:
            raise KinlibError(
                f"{needed_by} needs a chain of dyads, but {listing(group.links)} form one group "
                f"of {len(group.loops)} loops. Use move() to follow the drawn assembly."
            )
    return system


def principal(system: System, x: Array) -> Poses:
    """The poses, with each secondary angle taken in (-pi, pi]."""
    drawn, angles = _drawn_angles(system), system.f + np.flatnonzero(~system.is_slide[system.f :])
    x[:, angles] = wrap(drawn[angles] + x[:, angles]) - drawn[angles]
    return system.differentiate(x, UNRESOLVED)


def _drawn_angles(system: System) -> Array:
    """For each variable that is a link's rotation, that link's angle as drawn; otherwise 0."""
    links, angle = system.drawing.links, system.drawing.drawn_angle
    return np.array([angle(str(k)) if k in links else 0.0 for k in system.variables.names])
