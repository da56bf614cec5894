"""The forces in the joints, from a free-body diagram of every link (lesson 19).

A link's inertia counts as one more load, by d'Alembert's principle. Each moving link then gives
three equations of equilibrium, which are linear in the forces of the joints and of the actuators.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from kinlib.arrays import Array, real_array
from kinlib.errors import KinlibError, require_known
from kinlib.planar.engine.unlocking import whole
from kinlib.planar.mechanism import Mechanism
from kinlib.planar.motion import Motion, mechanism_of
from kinlib.planar.parts.drawing import XY
from kinlib.planar.parts.reading import read_xy
from kinlib.solver.quantity import Quantity

SINGULAR = 1e-9  # the least singular value of the equilibrium matrix, below which forces are NaN
Name = tuple[str, ...]  # of something that can be asked for, such as ("pin", point, link)


class _Load(NamedTuple):
    """A force at a place, and a torque, on one link. Each may have an entry for each pose."""

    link: str
    at: Any = 0j
    force: Any = 0j
    torque: Any = 0.0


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
    _known: Mapping[Name, Array | None]  # None for a force that is not determined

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
        return self._get(("pin", point, link), f"The force of pin {point!r} on {link!r}")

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
        force, moment = (
            self._get((part, slider), f"The {part} of the guide of {slider!r}")
            for part in ("force", "moment")
        )
        return force, moment.real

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
        return self._get(("contact", name), f"The force of contact {name!r}")

    def _get(self, name: Name, what: str) -> Array:
        if (found := self._known[name]) is None:
            raise KinlibError(
                f"{what} is not determined: the mechanism has redundant constraints, and how they "
                "share a load depends on how its parts bend. Remove a redundant link; for gears, "
                "draw the teeth as a sliding contact."
            )
        return found.copy()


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
    g, pieces = complex(*read_xy(gravity, "gravity")), mechanism._system.drawing

    # Each load, with the quantity through which it does work.
    loads: list[tuple[_Load, Quantity]] = []

    def push(link: str, at: Any, force: Any) -> None:
        carriers = (k for k, on in pieces.links.items() if whole(k) == link and at in on)
        where = motion.carried(link, at)
        loads.append((_Load(next(carriers, link), where.value, force), where))

    for link, body in mechanism.masses.items():
        gain = motion.carried(link, body.centre).acceleration(qd, qdd)
        push(link, body.centre, body.mass * (g - gain))
        angle = motion.angle(link)
        loads.append((_Load(link, torque=-body.inertia * angle.acceleration(qd, qdd)), angle))
    for point, force in _table(forces, "forces").items():
        link = mechanism.links_at(require_known(point, mechanism.points, "point", "in forces"))[0]
        push(link, point, _read_force(force, point, shape[:-1]))
    for link, torque in _table(torques, "torques").items():
        amount = real_array(torque, f"The torque on {link!r}")
        _require_rows(amount.shape, shape[:-1], f"The torque on {link!r}", "one number")
        loads.append((_Load(link, torque=amount), motion.angle(link)))
    for rates in (qd, qdd):  # a mistake in them is refused, even if nothing has mass
        motion.angle(mechanism.ground).velocity(rates)

    # Virtual work gives the efforts even where the joints' forces are open or unbounded.
    efforts = np.where(motion.reachable[..., None], np.zeros(shape), np.nan)
    for load, quantity in loads:
        efforts -= (np.conj(load.force + load.torque)[..., None] * quantity.vcv).real
    return Reactions(efforts, mechanism, _balance(motion, [load for load, _ in loads]))


def _unknowns(motion: Motion) -> Iterator[tuple[list[_Load], dict[Name, Any]]]:
    """One unit of each unknown: its loads on the links, and its share in what can be asked for."""
    system, size = motion.mechanism._system, motion.mechanism.size
    drawing, shape = system.drawing, motion.inputs.shape[:-1]

    def pair(links: Any, at: Any = 0j, force: Any = 0j, torque: float = 0.0) -> list[_Load]:
        return [_Load(links[0], at, -force, -torque), _Load(links[1], at, force, torque)]

    def turn(link: str) -> Array:
        return motion._places.turn(link)[0].reshape(shape)

    for point in drawing.points:
        first, *others = drawing.links_at(point)
        for link, way in ((link, way) for link in others for way in (1, 1j)):
            shares: dict[Name, Any] = {
                ("pin", point, whole(first)): -way,
                ("pin", point, whole(link)): way,
            }
            yield (
                pair((first, link), motion.point(point).value, way),
                shares if len(shares) > 1 else {},
            )
    for name, slider in drawing.sliders.items():
        along = drawing.guide(name) * turn(slider.links[0])
        at = motion.carried(whole(slider.links[1]), slider.at).value
        yield pair(slider.links, at, 1j * along), {("force", name): 1j * along}
        yield pair(slider.links, torque=size), {("moment", name): size}
        if name in drawing.inputs:
            yield pair(slider.links, at, along), {}
    for name, contact in drawing.contacts.items():
        v = system.variables.profile[name, contact.links[0]]
        psi = np.nan_to_num(motion._places.variable(v)[0])
        tangent = np.sign(system.variables.curves[v].jet(psi)[1]).reshape(shape)
        for way in (1j, 1)[: 1 + (contact.kind == "rolling")]:
            force = way * tangent * turn(contact.links[0])
            yield pair(contact.links, motion.contact(name).value, force), {("contact", name): force}
    for entry in drawing.inputs:
        if entry not in drawing.sliders:
            links = (drawing.ground, entry) if isinstance(entry, str) else entry
            yield pair(links, torque=size), {}


def _balance(motion: Motion, loads: list[_Load]) -> dict[Name, Array | None]:
    """Solve the links' equations of equilibrium, and read off each force that they determine."""
    drawing, shape = motion.mechanism._system.drawing, motion.inputs.shape[:-1]
    row = {link: k for k, link in enumerate(k for k in drawing.links if k != drawing.ground)}
    origin = drawing.where(next(iter(drawing.points), (0.0, 0.0)))

    def totals(loads: list[_Load]) -> Array:
        """The net force and moment on each moving link."""
        net = np.zeros((len(row), 3, *shape))
        for link, at, force, torque in (load for load in loads if load.link in row):
            moment = (np.conj(at - origin) * force).imag + torque
            for k, part in enumerate([np.real(force), np.imag(force), moment / drawing.size]):
                net[row[link], k] += part
        return net.reshape(3 * len(row), motion.reachable.size).T

    unknowns = list(_unknowns(motion))
    if not unknowns:
        return {}
    matrix, applied = np.stack([totals(unit) for unit, _ in unknowns], axis=2), totals(loads)
    u, s, vt = np.linalg.svd(np.nan_to_num(matrix))
    regular = motion.reachable.ravel() & (s[:, -1] > SINGULAR)
    s[~regular], rank = np.nan, s.shape[1]
    amounts = -(vt[:, :rank].mT @ (u.mT @ applied[:, :, None] / s[:, :, None]))[:, :, 0]

    shares: dict[Name, Array] = defaultdict(lambda: np.zeros(amounts.shape, complex))
    for k, (_, own) in enumerate(unknowns):
        for name, share in own.items():
            shares[name][:, k] = np.ravel(share)
    known: dict[Name, Array | None] = {}
    for name, share in shares.items():
        # The other rows of vt are self-stresses: forces that balance with no load at all.
        open_part = np.abs(vt[regular, rank:] @ share[regular, :, None]).max(initial=0.0)
        is_open = open_part > 1e-6 * np.abs(share[regular]).max(initial=0.0)
        known[name] = None if is_open else (share * amounts).sum(axis=1).reshape(shape)
    return known


def _table(table: object, what: str) -> Mapping[str, Any]:
    if not isinstance(table, Mapping | None):
        raise KinlibError(f"{what} must be a dictionary keyed by name, not {table!r:.60}.")
    return table or {}


def _read_force(value: Any, point: str, rows: tuple[int, ...]) -> Array:
    what = f"The force at {point!r}"
    if any(np.iscomplexobj(entry) for entry in np.asarray(value, dtype=object).flat):
        value = np.stack([np.real(value), np.imag(value)], axis=-1)
    xy = real_array(value, what)
    _require_rows(xy.shape[:-1] if xy.shape[-1:] == (2,) else None, rows, what, "a pair (x, y)")
    return xy @ [1, 1j]


def _require_rows(shape: object, rows: tuple[int, ...], what: str, form: str) -> None:
    if shape not in ((), rows):
        raise KinlibError(f"{what} must be {form}, or one for each of the {np.prod(rows)} poses.")
