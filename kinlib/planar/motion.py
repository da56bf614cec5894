"""Moving a mechanism, and reading angles, slides and points off the result."""

from __future__ import annotations

import warnings
from collections.abc import Callable, Iterator
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from kinlib.arrays import Array
from kinlib.errors import KinlibError, KinlibWarning, listing, require_known
from kinlib.planar import hints
from kinlib.planar.engine import jets
from kinlib.planar.engine.loops import Segment
from kinlib.planar.engine.places import Places, Solved
from kinlib.planar.engine.shortcut import follow_plainly
from kinlib.planar.mechanism import Mechanism, require_mechanism, scaled, unscaled
from kinlib.planar.parts.drawing import XY, whole_turns
from kinlib.planar.parts.reading import read_xy
from kinlib.planar.parts.rounding import FULL
from kinlib.solver.newton import Poses
from kinlib.solver.paths import Obstacle, follow, read_path, warn_unreached
from kinlib.solver.quantity import Quantity
from kinlib.solver.singular import finish


class Motion:
    """Poses (configurations) of one mechanism, from which to read angles, slides and points.

    `move`, `place` and `assemblies` make one. Each method gives a `Quantity`, with a row for each
    of the n poses: its `value`, and its `vcv` and `acj` with respect to the f inputs.
    `motion[k]` is a Motion of the chosen rows, and `len(motion)` is their number.

    Attributes
    ----------
    mechanism : Mechanism
        The mechanism that is in these poses.
    inputs : ndarray, shape (n, f)
        The inputs' values: radians, or lengths for sliders.
    reachable : ndarray of bool, shape (n,)
        Whether each row has a pose. The other rows are NaN in every quantity.

    Examples
    --------
    >>> import numpy as np
    >>> import kinlib as kl
    >>> motion = kl.move(kl.catalog.slider_crank(crank=3, rod=5), [0, np.pi / 2, np.pi])
    >>> len(motion), motion[1].point("B").value.real.round(6)
    (3, array([4.]))
    """

    def __init__(
        self,
        mechanism: Mechanism,
        inputs: Array,
        poses: Poses | Places,
        anchors: Poses | None = None,
    ) -> None:
        self.mechanism = mechanism
        self.inputs = inputs
        """The inputs' values, shape (n, f)."""
        self._places = poses if isinstance(poses, Places) else Solved(mechanism._system, poses)
        self._beside = anchors

    @property
    def _poses(self) -> Poses:
        return self._places.poses

    @property
    def _anchors(self) -> Poses:
        """Regular poses to move on from: these, or where one is singular, a pose beside it."""
        return self._poses if self._beside is None else self._beside

    @property
    def reachable(self) -> Array:
        """Whether each row has a pose. The other rows are NaN in every quantity."""
        shape, missing = self.inputs.shape[:-1], self._places.missing
        return np.ones(shape, dtype=bool) if missing is None else ~missing.reshape(shape)

    def angle(self, link: str) -> Quantity:
        """The angle of a link: the direction from its first point to its second.

        Parameters
        ----------
        link : str
            The name of a link.

        Returns
        -------
        Quantity
            Radians, counter-clockwise from the x axis, with `value` of shape (n,).

        Examples
        --------
        >>> import numpy as np
        >>> import kinlib as kl
        >>> motion = kl.move(kl.catalog.slider_crank(crank=3, rod=5, angle=0), [np.pi / 2])
        >>> np.sin(motion.angle("rod").value).round(6)
        array([-0.6])
        """
        require_known(link, self.mechanism.links, "link")
        drawn = self.mechanism.drawn_angle(link)
        return self._quantity(lambda places: jets.added(places.rotation(link), drawn))

    def slide(self, slider: str) -> Quantity:
        """The travel of a slider's second link along its first, from the drawn pose.

        Parameters
        ----------
        slider : str
            The name of a slider.

        Returns
        -------
        Quantity
            Lengths, positive in the slider's direction, with `value` of shape (n,).

        Examples
        --------
        >>> import numpy as np
        >>> import kinlib as kl
        >>> motion = kl.move(kl.catalog.slider_crank(crank=3, rod=5, angle=0), [np.pi / 2])
        >>> motion.slide("stroke").value.round(6)
        array([-4.])
        """
        require_known(slider, self.mechanism.sliders, "slider")
        v = self.mechanism._system.variables.slide[slider]
        return self._quantity(
            lambda places: self.mechanism.size * places.variable(v)[:, places.rows]
        )

    def point(self, name: str) -> Quantity:
        """The position of a point, as x + iy.

        Parameters
        ----------
        name : str
            The name of a point.

        Returns
        -------
        Quantity
            Complex lengths, with `value` of shape (n,).

        See Also
        --------
        carried : A point of a link that has no name.

        Examples
        --------
        >>> import numpy as np
        >>> import kinlib as kl
        >>> motion = kl.move(kl.catalog.slider_crank(crank=3, rod=5, angle=0), [np.pi / 2])
        >>> motion.point("A").velocity(2).real.round(6)
        array([-6.])
        """
        require_known(name, self.mechanism.points, "point")
        return self._quantity(lambda places: places.point(name))

    def arc(self, contact: str, link: str) -> Quantity:
        """How far a contact's touching point has travelled along that link's profile.

        Parameters
        ----------
        contact : str
            The name of a contact.
        link : str
            One of its two links.

        Returns
        -------
        Quantity
            Lengths from the drawn pose, with `value` of shape (n,). They are counted
            counter-clockwise round a closed profile, and forwards along an open one.

        Examples
        --------
        >>> import kinlib as kl
        >>> kl.move(kl.catalog.planetary(sun=1), [[0.5, 0.5]]).arc("inner", "sun").vcv.round(4)
        array([[-0.6875,  0.6875]])
        """
        require_known(contact, self.mechanism.contacts, "contact")
        require_known(link, self.mechanism.contacts[contact].links, "link", f"for {contact!r}")
        variables = self.mechanism._system.variables
        v = variables.profile[contact, link]

        @np.errstate(invalid="ignore")
        def read(places: Places) -> Array:
            psi = places.variable(v)
            return jets.through(psi, *variables.curves[v].arc(psi[0]))

        return self._quantity(read)

    def contact(self, name: str) -> Quantity:
        """The position of a contact's touching point, which moves on both of its links.

        Parameters
        ----------
        name : str
            The name of a contact.

        Returns
        -------
        Quantity
            Complex lengths, x + iy, with `value` of shape (n,).

        Examples
        --------
        >>> import numpy as np
        >>> import kinlib as kl
        >>> kl.move(kl.catalog.disc_cam(1.5, 1, 0.4), [np.pi / 2]).contact("K").value.round(6)
        array([-0.4+1.j])
        """
        require_known(name, self.mechanism.contacts, "contact")
        link, at = self.mechanism.contacts[name].links[0], self.mechanism.touches[name].at
        travel = Segment(link, 1, name, name, contact=name)
        return self._quantity(lambda places: places.carried(link, at) + places.vector(travel))

    def output(self, name: str) -> Quantity:
        """A link's angle or a slider's slide, whichever `name` is.

        Parameters
        ----------
        name : str
            The name of a link or of a slider.

        Returns
        -------
        Quantity
            What `angle` or `slide` gives: radians or lengths, with `value` of shape (n,).

        Examples
        --------
        >>> import numpy as np
        >>> import kinlib as kl
        >>> motion = kl.move(kl.catalog.slider_crank(crank=3, rod=5, angle=0), [np.pi / 2])
        >>> motion.output("stroke").vcv.round(6)
        array([[-3.]])
        """
        require_known(name, [*self.mechanism.links, *self.mechanism.sliders], "link or slider")
        return self.slide(name) if name in self.mechanism.sliders else self.angle(name)

    def carried(self, link: str, at: str | complex | XY) -> Quantity:
        """The position of any point of a link: the one that is `at` in the drawn pose.

        Parameters
        ----------
        link : str
            The link that carries the point.
        at : str, complex or (float, float)
            Where it is in the drawn pose: the name of a point, or coordinates.

        Returns
        -------
        Quantity
            Complex lengths, x + iy, with `value` of shape (n,).

        Examples
        --------
        >>> import numpy as np
        >>> import kinlib as kl
        >>> motion = kl.move(kl.catalog.slider_crank(crank=3, rod=5, angle=0), [np.pi / 2])
        >>> motion.carried("rod", (5.5, 0)).value.round(6)
        array([2.+1.5j])
        """
        require_known(link, self.mechanism.links, "link")
        if isinstance(at, str) and at in self.mechanism.links[link]:
            return self.point(at)  # which moves in the link, if its lengths vary
        z = self.mechanism.where(at if isinstance(at, str) else read_xy(at, "The place ('at')"))
        return self._quantity(lambda places: places.carried(link, z))

    def __len__(self) -> int:
        return len(self.inputs)

    def __getitem__(self, rows: Any) -> Motion:
        if isinstance(rows, str):
            raise KinlibError(
                f"A Motion is indexed by row. Try motion.angle({rows!r}), or .point()."
            )
        count = len(self._poses)
        chosen = np.atleast_1d(np.arange(count).reshape(self.inputs.shape[:-1])[rows])
        inputs = self.inputs.reshape(count, self.inputs.shape[-1])[chosen]
        flat = chosen.ravel()
        return Motion(self.mechanism, inputs, self._poses[flat], self._anchors[flat])

    def __iter__(self) -> Iterator[Motion]:
        return (self[k] for k in range(len(self)))

    def __getstate__(self) -> dict[str, Any]:
        """What pickle and deepcopy keep: the poses, and not what has been worked out from them."""
        return vars(self) | {"_places": self._poses}

    def __setstate__(self, state: dict[str, Any]) -> None:
        vars(self).update(state, _places=Solved(state["mechanism"]._system, state["_places"]))

    def __repr__(self) -> str:
        return f"<Motion: {self.reachable.sum()} of {self.reachable.size} poses reachable>"

    def _quantity(self, read: Callable[[Places], Array]) -> Quantity:
        """The quantity whose jet this reads. If the derivatives are not yet known, they wait."""
        places = self._places
        if places.derivatives:
            return Quantity(*self._parts(read(places)))
        value = self._parts(read(places))[0]
        return Quantity._deferred(value, lambda: self._parts(read(places.in_full))[1:])

    def _parts(self, jet: Array) -> tuple[Array, ...]:
        """A jet's parts in the inputs' units and the rows' shape; NaN where there is no pose."""
        places, shape, f = self._places, self.inputs.shape, self.inputs.shape[-1]
        if len(jet) > 1 and (units := places.system.per_unit) is not None:
            jet *= units
        if places.missing is not None:
            blank = complex(np.nan, np.nan) if jet.dtype == complex else np.nan
            np.copyto(jet, blank, where=places.missing)
        if len(jet) == 3 and len(shape) == 2:  # the same as below, but quicker
            return jet[0], jet[1, :, None], jet[2, :, None, None]
        value = jet[0].reshape(shape[:-1])
        if f and len(jet) == 1:
            return (value,)
        return value, jet[1 : 1 + f].T.reshape(shape), jet[1 + f :].T.reshape(*shape, f)


def move(mechanism: Mechanism, path: ArrayLike, *, start: Motion | None = None) -> Motion:
    """Drive a mechanism's inputs along a path: direct kinematics by continuation (lesson 01).

    Each row is approached in a straight line from the last row reached. The motion is continuous,
    passes smoothly through change points, and stops at input limits: a row beyond one is NaN, with
    a warning. It never jumps to another assembly mode, but with a group larger than a dyad a closed
    path of the inputs can end in one, with no singularity on the way (lesson 16).

    Parameters
    ----------
    mechanism : Mechanism
        The mechanism, with f inputs.
    path : array_like, shape (n, f), or (n,) for one input
        The inputs' values in each of n poses: radians, or lengths for sliders. One input in one
        pose may be a plain number.
    start : Motion, optional
        One row of an earlier motion, to set out from. By default, the drawn pose.

    Returns
    -------
    Motion
        The n poses. Its `angle`, `slide` and `point` give values, VCVs and ACJs.

    See Also
    --------
    limits : How far the input can go.
    place : Assemble each row afresh, with no path between rows.
    assemblies : Every assembly at one value of the inputs.

    Examples
    --------
    >>> import numpy as np
    >>> import kinlib as kl
    >>> engine = kl.catalog.slider_crank(crank=1, rod=3, angle=0)
    >>> piston = kl.move(engine, [0, np.pi]).slide("stroke")
    >>> piston.value.round(9), piston.acj[:, 0, 0].round(4)
    (array([ 0., -2.]), array([-1.3333,  0.6667]))
    """
    motion, obstacles = attempt(mechanism, path, start)

    def reaches(other: Array) -> bool:
        return not attempt(mechanism, other, start)[1]

    hint = hints.for_inputs(mechanism, motion.inputs, reaches if obstacles else None)
    if obstacles:
        shown = obstacles if len(mechanism.inputs) == 1 else obstacles[:1]
        warn_unreached(motion.reachable, " and ".join(describe(mechanism, o) for o in shown), hint)
    elif hint:
        warnings.warn(hint, KinlibWarning, stacklevel=2)
    return motion


def attempt(
    mechanism: Mechanism, path: ArrayLike, start: Motion | None = None
) -> tuple[Motion, list[Obstacle]]:
    """`move` without the warning: the motion, and the limits that it met."""
    system = require_mechanism(mechanism)
    inputs = read_path(path, system.f, system.input_names)
    here, q = starting_pose(mechanism, start), scaled(mechanism, inputs)
    if plain := follow_plainly(system, here, q):
        return Motion(mechanism, inputs, plain), []
    anchors, obstacles = follow(system, here, q)
    return Motion(mechanism, inputs, finish(system, anchors, q), anchors), obstacles


def redraw(pose: Motion) -> Mechanism:
    """The same mechanism, drawn in another pose.

    Parameters
    ----------
    pose : Motion
        One reachable row, of a mechanism without contacts.

    Returns
    -------
    Mechanism
        Its drawn pose is this one, and its slides are measured from here.

    Examples
    --------
    >>> import kinlib as kl
    >>> crossed = kl.redraw(kl.assemblies(kl.catalog.five_bar(), [2, 1])[1])
    >>> kl.move(crossed, [[2, 1]]).angle("link3").value.round(4)
    array([-0.4798])
    """
    mechanism = require_pose(pose, "redraw()").mechanism
    if mechanism.contacts:
        raise KinlibError(
            f"redraw() cannot move the profiles of {listing(mechanism.contacts)}. "
            "Use move(..., start=pose) to go on from this pose."
        )

    return Mechanism.from_dict(redrawn_data(pose))


def redrawn_data(pose: Motion, place: Callable[[complex], complex] = complex) -> dict[str, Any]:
    """The `to_dict()` of a linkage drawn in this pose, and then moved rigidly by `place`."""
    mechanism = pose.mechanism

    def xy(point: Quantity) -> XY:
        z = place(point.value.item())
        return z.real, z.imag

    data = mechanism.to_dict()
    if mechanism._system.shortest:  # its lengths may have changed
        data["lengths"] = None
    data["points"] = {name: xy(pose.point(name)) for name in mechanism.points}
    for name, slider in mechanism.sliders.items():
        guide, block = slider.links
        turn = np.exp(1j * (pose.angle(guide).value.item() - mechanism.drawn_angle(guide)))
        way = (place(mechanism.size * turn * mechanism.guide(name)) - place(0j)) / mechanism.size
        data["sliders"][name]["direction"] = way.real, way.imag
        if not isinstance(slider.at, str):
            data["sliders"][name]["at"] = xy(pose.carried(block, slider.at))
    for link, body in mechanism.masses.items():
        if body.centre not in mechanism.links[link]:
            data["masses"][link]["centre"] = xy(pose.carried(link, body.centre))
    driven = [link for link in mechanism.links if link in mechanism.inputs]
    turns = {
        k: whole_turns(pose.angle(k).value.item(), data["points"], mechanism.links[k])
        for k in driven
    }
    # Computed points are not rounded ones, whatever the first drawing was.
    digits = FULL if mechanism.digits == FULL else None
    return data | {"turns": {k: n for k, n in turns.items() if n}, "digits": digits}


def mechanism_of(motion: Motion) -> Mechanism:
    if not isinstance(motion, Motion):
        raise KinlibError(f"Expected a Motion, not a {type(motion).__name__}. Get one from move().")
    return motion.mechanism


def require_pose(pose: Motion, needed_by: str) -> Motion:
    if not isinstance(pose, Motion) or pose.reachable.size != 1 or not pose.reachable.all():
        raise KinlibError(f"{needed_by} takes one reachable pose, such as motion[0].")
    return pose


def starting_pose(mechanism: Mechanism, start: Motion | None) -> Poses:
    """The regular pose from which a motion sets out."""
    if start is None:
        return mechanism._system.drawn
    if not isinstance(start, Motion) or len(start._poses) != 1 or not start.reachable.all():
        raise KinlibError("start must be one reachable row of a Motion, such as motion[-1].")
    if start.mechanism is not mechanism and repr(start.mechanism.to_dict()) != repr(
        mechanism.to_dict()
    ):
        raise KinlibError("start is a pose of another mechanism. Give a pose of this one.")
    if not np.isfinite(start._anchors.vcv).all():
        raise KinlibError(
            "start is a singular pose, from which the inputs do not determine the motion. "
            "Start a little away from it."
        )
    return start._anchors


def describe(mechanism: Mechanism, obstacle: Obstacle) -> str:
    """An input limit in words."""
    values = [
        f"{entry!r} = {value:.6g}"
        + ("" if mechanism._slides(entry) else f" rad ({np.degrees(value):.2f}°)")
        for entry, value in zip(mechanism.inputs, unscaled(mechanism, obstacle.q), strict=True)
    ]
    return f"the input limit at {', '.join(values)}, where {obstacle.cause}"
