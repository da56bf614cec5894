"""The forces in the joints, from a free-body diagram of every link (lesson 19).

A link's inertia counts as one more load, by d'Alembert's principle. Each moving link then gives
three equations of equilibrium, which are linear in the forces of the joints and of the actuators.
"""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from itertools import product
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from kinlib.arrays import Array, real_array
from kinlib.errors import KinlibError, require_known
from kinlib.planar.mechanism import Mechanism
from kinlib.planar.motion import Motion, mechanism_of
from kinlib.planar.parts.drawing import XY
from kinlib.planar.parts.reading import read_table, read_xy

SINGULAR = 1e-9  # the least singular value of the equilibrium matrix, below which forces are NaN


class _Load(NamedTuple):
    """A force at a place, or a torque, which one link exerts on another at each pose."""

    by: str
    on: str
    at: Any = 0j
    force: Any = 0j
    torque: Any = 0.0
    name: str = ""  # of what it is part of, such as "force of pin 'A'"

    def sense(self, link: str) -> int:
        """Action and reaction are equal and opposite."""
        return (link == self.on) - (link == self.by)


@dataclass(frozen=True, eq=False)
class Reactions:
    """The forces in a mechanism at n poses. They are NaN where a pose is missing or singular.

    Attributes
    ----------
    inputs : array, shape (n, f)
        What the actuators must supply: a torque for an angle, and a force for a slide or a length.

    Examples
    --------
    >>> import kinlib as kl
    >>> pose = kl.move(kl.catalog.slider_crank(crank=3, rod=5), [1.5707963267949])
    >>> kl.reactions(pose, forces={"B": (-8, 0)}).inputs.round(6)
    array([[-24.]])
    """

    inputs: Array
    _mechanism: Mechanism
    _unknowns: list[_Load]  # one unit of each, k in all
    _amounts: Array  # (n, k): how many units of each hold the links in equilibrium
    _stresses: Array  # (n, s, k): the self-stresses, amounts that balance with no load at all

    def pin(self, point: str, link: str) -> Array:
        """The force that a pin exerts on one of its links.

        Parameters
        ----------
        point, link : str
            The pin, and a link that it passes through.

        Returns
        -------
        complex array, shape (n,)
            The forces of one pin on all its links add up to zero.

        Examples
        --------
        >>> import kinlib as kl
        >>> pose = kl.move(kl.catalog.slider_crank(crank=3, rod=5), [1.5707963267949])
        >>> kl.reactions(pose, forces={"B": (-8, 0)}).pin("A", "crank").round(6)
        array([-8.+6.j])
        """
        pins = [p for p in self._mechanism.points if len(self._mechanism.links_at(p)) > 1]
        require_known(point, pins, "pin")
        require_known(link, self._mechanism.links_at(point), "link", f"at pin {point!r}")
        return self._total(f"force of pin {point!r}", link, f" on {link!r}")

    def guide(self, slider: str) -> tuple[Array, Array]:
        """What a guide exerts on its block, leaving out the force of any actuator.

        Parameters
        ----------
        slider : str
            The slider's name.

        Returns
        -------
        force : complex array, shape (n,)
            At right angles to the guide.
        moment : array, shape (n,)
            Counter-clockwise, about the slider's `at`, which moves with the block.

        Examples
        --------
        >>> import kinlib as kl
        >>> pose = kl.move(kl.catalog.slider_crank(crank=3, rod=5), [1.5707963267949])
        >>> force, moment = kl.reactions(pose, forces={"B": (-8, 0)}).guide("stroke")
        >>> force.imag.round(6), abs(moment).round(6)
        (array([6.]), array([0.]))
        """
        require_known(slider, self._mechanism.sliders, "slider")
        block = self._mechanism.sliders[slider].links[1]
        force = self._total(f"force of the guide of {slider!r}", block)
        return force, self._total(f"moment of the guide of {slider!r}", block).real

    def contact(self, name: str) -> Array:
        """The force of a contact's first link on its second.

        Parameters
        ----------
        name : str
            The contact's name. A sliding one has no friction.

        Returns
        -------
        complex array, shape (n,)
            It may be a pull, which a real cam cannot give without a spring.

        Examples
        --------
        >>> import kinlib as kl
        >>> cam = kl.catalog.disc_cam(roller=0.4)
        >>> kl.reactions(kl.move(cam, [0]), forces={"C": (0, -5)}).contact("K").imag.round(6)
        array([5.])
        """
        require_known(name, self._mechanism.contacts, "contact")
        return self._total(f"force of contact {name!r}", self._mechanism.contacts[name].links[1])

    def _total(self, name: str, link: str, where: str = "") -> Array:
        """Add up the unknowns of this name on a link, unless a self-stress could change the sum."""
        shares = np.zeros(self._amounts.shape, complex)
        for k, unit in enumerate(self._unknowns):
            if unit.name == name:
                shares[..., k] = unit.sense(link) * (unit.force + unit.torque)
        if (abs(self._stresses @ np.sign(shares)[..., None]) > 1e-6).any():
            raise KinlibError(
                f"The {name}{where} is not determined: the mechanism has redundant constraints, "
                "and how they share a load depends on how its parts bend. Remove a redundant link; "
                "for gears, draw the teeth as a sliding contact."
            )
        return (shares * self._amounts).sum(axis=-1)


def reactions(
    motion: Motion,
    qd: ArrayLike = 0,
    qdd: ArrayLike = 0,
    gravity: complex | XY = (0, 0),
    forces: Mapping[str, Any] | None = None,
    torques: Mapping[str, ArrayLike] | None = None,
) -> Reactions:
    """The actuators' efforts and the forces in the joints, without friction (lesson 19).

    A link's actuator is a torque from the ground, or from the other link of a relative angle. A
    slider's acts along the guide, through its `at`.

    Parameters
    ----------
    motion : Motion
        n poses of a mechanism with f inputs. Links that are not in its `masses` weigh nothing.
    qd, qdd : array_like, shape (f,) or (n, f), default 0
        The inputs' rates and accelerations.
    gravity : (x, y) or complex, default (0, 0)
        An acceleration in the mechanism's own units, such as (0, -9.81).
    forces : dict, optional
        Point -> (x, y) or complex, or one for each pose. It acts on the first link listed that
        carries the point.
    torques : dict, optional
        Link -> a counter-clockwise torque, or one for each pose.

    Returns
    -------
    Reactions
        Its `inputs`, and its methods `pin`, `guide` and `contact`.

    See Also
    --------
    dynamics : The same efforts, as equations of motion.

    Examples
    --------
    >>> import kinlib as kl
    >>> robot = kl.catalog.drawing_robot()
    >>> held = kl.reactions(kl.move(robot, [robot.drawn]), gravity=(0, -9.81))
    >>> held.inputs.round(3), held.pin("A1", "link2").imag.round(3)
    (array([[-1.275,  1.275]]), array([8.829]))
    """
    mechanism, shape = mechanism_of(motion), motion.inputs.shape
    qd, qdd = (np.zeros(shape[-1]) if np.ndim(r) == 0 and r == 0 else r for r in (qd, qdd))
    motion.angle(mechanism.ground).acceleration(qd, qdd)  # refuses bad rates, even with no masses
    g = complex(*read_xy(gravity, "gravity"))

    # Each load is a force at a point, or a torque, which does its work through an angle.
    pushes, twists = [], []
    for link, body in mechanism.masses.items():
        centre, angle = motion.carried(link, body.centre), motion.angle(link)
        pushes.append((link, centre, body.mass * (g - centre.acceleration(qd, qdd))))
        twists.append((link, angle, -body.inertia * angle.acceleration(qd, qdd)))
    for point, force in read_table(forces, "forces").items():
        link = mechanism.links_at(require_known(point, mechanism.points, "point", "in forces"))[0]
        xy = _read(force, f"The force at {point!r}", motion, each=(2,))
        pushes.append((link, motion.point(point), xy @ [1, 1j]))
    for link, torque in read_table(torques, "torques").items():
        twists.append((link, motion.angle(link), _read(torque, f"The torque on {link!r}", motion)))

    # Virtual work gives the efforts even where the joints' forces are open or unbounded.
    efforts = np.where(motion.reachable[..., None], np.zeros(shape), np.nan)
    for _, quantity, load in pushes + twists:
        efforts -= (np.conj(load)[..., None] * quantity.vcv).real

    loads = [_Load(mechanism.ground, link, at.value, force) for link, at, force in pushes]
    loads += [_Load(mechanism.ground, link, torque=torque) for link, _, torque in twists]
    unknowns = list(_unknowns(motion))
    return Reactions(efforts, mechanism, unknowns, *_balance(motion, unknowns, loads))


def _unknowns(motion: Motion) -> Iterator[_Load]:
    """One unit of each force and torque that a joint or an actuator can exert.

    A length that varies needs none: its actuator's forces are internal to one free body.
    """
    mechanism, variables = motion.mechanism, motion.mechanism._system.variables

    def turn(link: str) -> Array:
        return np.exp(1j * (motion.angle(link).value - mechanism.drawn_angle(link)))

    for point in mechanism.points:
        first, *others = mechanism.links_at(point)
        for link, way in product(others, (1, 1j)):
            yield _Load(first, link, motion.point(point).value, way, name=f"force of pin {point!r}")
    for name, slider in mechanism.sliders.items():
        guide, block = slider.links
        at, along = motion.carried(block, slider.at).value, mechanism.guide(name) * turn(guide)
        yield _Load(guide, block, at, 1j * along, name=f"force of the guide of {name!r}")
        yield _Load(guide, block, torque=mechanism.size, name=f"moment of the guide of {name!r}")
        if name in mechanism.inputs:
            yield _Load(guide, block, at, along)
    for name, contact in mechanism.contacts.items():
        (first, second), at = contact.links, motion.contact(name).value
        v = variables.profile[name, first]
        tangent = variables.curves[v].jet(np.nan_to_num(motion._poses.x[:, v]))[1]
        normal = 1j * np.sign(tangent).reshape(at.shape) * turn(first)
        for way in (1, 1j) if contact.kind == "rolling" else (normal,):
            yield _Load(first, second, at, way, name=f"force of contact {name!r}")
    for entry in mechanism.inputs:
        if not mechanism._slides(entry):
            by, on = (mechanism.ground, entry) if isinstance(entry, str) else entry
            yield _Load(by, on, torque=mechanism.size)


def _balance(motion: Motion, unknowns: list[_Load], loads: list[_Load]) -> tuple[Array, Array]:
    """The amounts of the unknowns that hold each link in equilibrium, and the self-stresses."""
    mechanism, rows, count = motion.mechanism, motion.inputs.shape[:-1], len(unknowns)
    moving = [link for link in mechanism.links if link != mechanism.ground]
    origin = mechanism.where(next(iter(mechanism.points), (0.0, 0.0)))

    # Three rows for each moving link, and a column for each unknown and then for each load.
    matrix = np.zeros((*rows, 3 * len(moving), count + len(loads)))
    for k, load in enumerate(unknowns + loads):
        moment = (np.conj(load.at - origin) * load.force).imag + load.torque
        for j, part in enumerate([load.force.real, load.force.imag, moment / mechanism.size]):
            matrix[..., j::3, k] = np.multiply.outer(part, [load.sense(link) for link in moving])

    u, s, vt = np.linalg.svd(np.nan_to_num(matrix[..., :count]))
    lost = ~motion.reachable | (s <= SINGULAR).any(axis=-1)
    s[lost] = vt[lost] = np.nan
    held, stresses = np.split(vt, [3 * len(moving)], axis=-2)
    applied = matrix[..., count:].sum(axis=-1, keepdims=True)
    return -(held.mT @ (u.mT @ applied / s[..., None]))[..., 0], stresses


def _read(value: Any, what: str, motion: Motion, each: tuple[int, ...] = ()) -> Array:
    """A number, or a pair if `each` is (2,): one for all the poses, or one for each."""
    if each and any(np.iscomplexobj(entry) for entry in np.asarray(value, dtype=object).flat):
        value = np.stack([np.real(value), np.imag(value)], axis=-1)
    if (array := real_array(value, what)).shape not in (each, motion.reachable.shape + each):
        form, n = "a pair (x, y)" if each else "one number", motion.reachable.size
        raise KinlibError(f"{what} must be {form}, or one for each of the {n} poses.")
    return array
