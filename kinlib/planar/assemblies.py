"""Poses found without a path: every assembly of a chain of dyads, or one assembly everywhere."""

from collections.abc import Sequence

import numpy as np
from numpy.typing import ArrayLike

from kinlib.errors import KinlibError, listing, name_list, require_known
from kinlib.planar.arrays import Array, real_array, wrap
from kinlib.planar.dyads import close_complex
from kinlib.planar.groups import Group
from kinlib.planar.mechanism import Mechanism, require_mechanism, scaled
from kinlib.planar.motion import Motion
from kinlib.planar.singular import UNRESOLVED
from kinlib.planar.solver import Poses
from kinlib.planar.system import System

MOST_SOLUTIONS = 2**16


class Assemblies(Motion):
    """A Motion with one row for each real assembly."""

    solution_count: int
    """The number of distinct finite solutions of the loop equations, real and complex."""


def assemblies(mechanism: Mechanism, inputs: ArrayLike | None = None) -> Assemblies:
    """Every real assembly of a chain of dyads at the given inputs, by default the drawn ones.

    The assembly whose dyads all bend as drawn comes first, if it exists at those inputs.

    >>> from kinlib import catalog
    >>> both = assemblies(catalog.five_bar(), [2, 1])
    >>> both.angle("link3").value.round(4), both.solution_count
    (array([ 0.6232, -0.4798]), 2)
    """
    system = _require_dyads(mechanism, "assemblies()")
    values = mechanism.drawn if inputs is None else np.atleast_1d(real_array(inputs, "inputs"))
    if values.shape != (system.f,):
        raise KinlibError(
            f"inputs has shape {values.shape}. Give one value for each input of the mechanism "
            f"({listing(mechanism.inputs)})."
        )
    x = np.zeros((1, len(system.variables)), dtype=complex)
    x[:, : system.f] = scaled(mechanism, values)
    for group in system.groups:
        x = _all_roots(system, group, x)

    real = x[np.abs(x.imag).max(axis=1, initial=0.0) < system.variables.slack].real
    poses = principal(system, real)
    poses = poses[np.argsort((poses.sign != system.drawn.sign).sum(axis=1), kind="stable")]
    found = Assemblies(mechanism, np.tile(values, (len(poses), 1)), poses)
    found.solution_count = len(x)
    return found


def place(mechanism: Mechanism, inputs: ArrayLike, *, flip: Sequence[str] = ()) -> Motion:
    """Assemble a chain of dyads afresh at each row of `inputs`, of shape (..., f).

    Every dyad bends as drawn, except those that hold a link named in `flip`. No path is
    followed, so a pose is found even if the mechanism must be taken apart to get there. Rows
    with no pose are NaN, without a warning.

    >>> from kinlib import catalog
    >>> place(catalog.five_bar(), [[2, 1]], flip=["link3"]).angle("link3").value.round(4)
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
    q = scaled(mechanism, values).reshape(np.prod(values.shape[:-1]), system.f)
    return Motion(mechanism, values, principal(system, system.settle(near, q)))


def grid(
    mechanism: Mechanism, first: ArrayLike, second: ArrayLike, *, flip: Sequence[str] = ()
) -> Motion:
    """`place` a two-input mechanism at every pair of values, to map any of its quantities.

    Values have shape (len(second), len(first)), as `contour(first, second, value)` expects.

    >>> from kinlib import catalog
    >>> theta3 = grid(catalog.five_bar(), [1.5, 2, 2.5], [1, 1.5]).angle("link3")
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
    for v, name in enumerate(system.variables.names):
        if v >= system.f and not system.variables.is_slide[v]:
            drawn = system.drawing.drawn_angle(str(name))
            x[:, v] = wrap(drawn + x[:, v]) - drawn
    return system.differentiate(x, UNRESOLVED)


@np.errstate(all="ignore")
def _all_roots(system: System, group: Group, x: Array) -> Array:
    """Extend each partial solution by every distinct finite solution of the next group."""
    if 2 * len(x) > MOST_SOLUTIONS:
        raise KinlibError(
            f"This mechanism has more than {MOST_SOLUTIONS} assemblies, real and complex. "
            "Choose the one you want with place(..., flip=...)."
        )

    def gap(x: Array) -> Array:
        both = (sums.at(x).value[:, 0] for sums in (group.sums, group.sums.conjugate()))
        return np.abs(list(both)).max(axis=0)

    def root(x: Array, sign: float) -> Array:
        x = x.copy()
        x[:, group.unknowns] += close_complex(group, system.variables.is_slide, x, sign)
        return x

    if _has_continuum(system, group, x):
        raise KinlibError(
            f"On some assembly {listing(group.links)} can move while every input is held, so the "
            "assemblies form a curve and cannot be listed. Try other inputs; or, if equal links "
            "can fold onto each other at any input, choose one assembly with place(..., flip=...)."
        )
    roots = [root(x, sign) for sign in (1.0, -1.0)]
    repeated = (roots[0] == roots[1]).all(axis=1)
    x = np.concatenate([roots[0], roots[1][~repeated]])
    size = np.exp(np.abs(x.imag[:, ~system.variables.is_slide]).max(axis=1, initial=0.0))
    return x[
        (size < 1e12)
        & (gap(x) < system.variables.slack * size * np.maximum(1, np.abs(x).max(axis=1)))
    ]


def _has_continuum(system: System, group: Group, x: Array) -> bool:
    """Whether a dyad's loop, after some partial solution, closes along a whole curve."""
    if len(group.unknowns) < 2:
        return False
    here, mirror = group.sums.at(x), group.sums.conjugate().at(x)
    gap, (a, b) = here.value[:, 0], here.jacobian[:, 0, :2].T
    gap_, (a_, b_) = mirror.value[:, 0], mirror.jacobian[:, 0, :2].T
    slides = system.variables.is_slide[group.unknowns].tolist()
    if slides == [False, False]:  # two equal circles with one centre
        tests = [gap + 1j * (a + b), gap_ - 1j * (a_ + b_), a * a_ - b * b_]
    elif slides == [True, True]:  # one line twice
        tests = [a * b_ - a_ * b, gap * a_ - gap_ * a]
    elif group.sums.turn[0] @ group.sums.slide[1]:  # a guide through its pivot, with the pin there
        tests = [gap + 1j * a, gap_ - 1j * a_, a * b_ + a_ * b]
    else:
        return False
    return bool((np.abs(tests).max(axis=0) < 1e-12).any())
