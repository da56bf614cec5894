"""What a designer reads off the velocity coefficients."""

from __future__ import annotations

from dataclasses import replace

import numpy as np
from numpy.typing import ArrayLike

from kinlib.arrays import Array
from kinlib.errors import KinlibError, require_known
from kinlib.planar.engine.groups import Frontier
from kinlib.planar.engine.loops import Node, chain
from kinlib.planar.engine.sums import VectorSums
from kinlib.planar.limits import search_range
from kinlib.planar.mechanism import Mechanism, require_mechanism
from kinlib.planar.motion import Motion, mechanism_of, move


def dead_centres(mechanism: Mechanism, name: str) -> Motion:
    """The poses where a link's angle or a slide turns back.

    They are the sign changes of its velocity coefficient between the input's limits, or in one
    cycle of a crank from the drawn pose on. An output that never moves, or that pauses and carries
    on, has none there.

    Parameters
    ----------
    mechanism : Mechanism
        It must have one input.
    name : str
        The output: a link or a slider.

    Returns
    -------
    Motion
        A row for each dead centre, in order of the input.

    See Also
    --------
    limits : Where the input itself must stop.
    extremes : The least and greatest values of all, for any number of inputs.
    stationary_points : The same question, for several inputs.

    Examples
    --------
    >>> import numpy as np
    >>> import kinlib as kl
    >>> np.degrees(kl.dead_centres(kl.catalog.slider_crank(), "stroke").inputs).round(6)
    array([[180.],
           [360.]])
    """
    require_mechanism(mechanism, 1, "dead_centres()")
    low, high, cyclic = search_range(mechanism)
    period = (high - low) * cyclic
    if cyclic:
        samples = np.arange(low, high - 1e-9, np.pi / 360)
    else:  # crowd the samples towards the limits, and thin them out along a long slide
        unit = mechanism.size if mechanism._slides(mechanism.inputs[0]) else high - low
        ends = np.arcsinh(np.array([low, high]) / unit)
        spacing = (1 - np.cos(np.linspace(0, np.pi, 4001)[1:-1])) / 2
        samples = unit * np.sinh(ends[0] + spacing * (ends[1] - ends[0]))

    def sign_changes(coefficient: str) -> Array:
        found = _sign_changes(mechanism, name, samples, coefficient, period)
        return np.sort(low + (found - low + 1e-6) % period - 1e-6) if cyclic else found

    # Two dead centres may hide between samples, but then the VC has an extreme between them.
    samples = np.union1d(samples, sign_changes("acj"))
    return move(mechanism, sign_changes("vcv"))


def _sign_changes(
    mechanism: Mechanism, name: str, samples: Array, coefficient: str, period: float
) -> Array:
    """The inputs where a coefficient changes sign, by the Illinois form of false position."""

    def evaluate(inputs: Array) -> Array:
        return getattr(move(mechanism, inputs).output(name), coefficient).ravel()

    values = evaluate(samples)
    output_unit = mechanism.size if name in mechanism.sliders else 1.0
    input_unit = mechanism.size if mechanism._slides(mechanism.inputs[0]) else 1.0
    noise = 1e-9 * output_unit / input_unit ** (1 if coefficient == "vcv" else 2)
    clear = np.abs(values) > noise
    samples, values = samples[clear], values[clear]
    if period:  # the last sample's neighbour is the first, one cycle on
        samples, values = np.append(samples, samples[:1] + period), np.append(values, values[:1])
    k = np.flatnonzero(np.sign(values[:-1]) != np.sign(values[1:]))
    a, b, at_a, at_b = samples[k], samples[k + 1], values[k], values[k + 1]
    tolerance = (1e-13 if coefficient == "vcv" else 1e-6) * input_unit
    for _ in range(100):
        step = at_b * (b - a) / (at_b - at_a)
        if not (np.abs(step) > tolerance).any():
            return b - step
        c = b - step
        at_c = evaluate(c)
        crossed = np.sign(at_c) != np.sign(at_b)
        a, at_a = np.where(crossed, b, a), np.where(crossed, at_b, at_a / 2)
        b, at_b = c, at_c
        at_a = np.where(at_a == at_b, np.inf, at_a)  # both exactly zero: stay there
    return b


def mechanical_advantage(motion: Motion, name: str) -> Array:
    """Output torque (or force) per unit of input torque (or force), without friction or inertia.

    Parameters
    ----------
    motion : Motion
        n poses of a mechanism with one input.
    name : str
        The output: a link or a slider.

    Returns
    -------
    ndarray, shape (n,)
        One over the output's velocity coefficient, sign included, so it grows without bound
        towards a dead centre.

    Examples
    --------
    >>> import numpy as np
    >>> import kinlib as kl
    >>> pose = kl.move(kl.catalog.slider_crank(crank=2, rod=6), [np.pi / 2])
    >>> kl.mechanical_advantage(pose, "stroke")
    array([-0.5])
    """
    require_mechanism(mechanism_of(motion), 1, "mechanical_advantage()")
    with np.errstate(divide="ignore"):
        return 1 / motion.output(name).vcv[..., 0]


def transmission_angle(motion: Motion, coupler: str, follower: str) -> Array:
    """The angle between a coupler and the link that it drives through a pin.

    It is measured at that pin, between the line of the force that the coupler transmits and the
    normal to the pin's path on the follower. Each line runs to the centre about which its link
    would turn if the pin were pulled out: the link's pivot on the ground, or the other pin of a
    rod, or the far end of a driven cylinder. For a sliding block it is the normal to the guide.
    Whatever else a link carries, a slot or a further dyad, is taken to bear no load.

    Parameters
    ----------
    motion : Motion
        n poses.
    coupler, follower : str
        Two links that share one pin.

    Returns
    -------
    ndarray, shape (n,)
        Radians, from 0 to pi. A right angle is ideal; at 0 or pi the coupler cannot move the
        follower.

    Examples
    --------
    >>> import numpy as np
    >>> import kinlib as kl
    >>> pose = kl.move(kl.catalog.four_bar(4, 1, 3, 4), [np.pi])
    >>> np.degrees(kl.transmission_angle(pose, "coupler", "rocker")).round(6)
    array([90.])
    """
    mechanism = mechanism_of(motion)
    first, second = (
        mechanism.links[require_known(k, mechanism.links, "link")] for k in (coupler, follower)
    )
    shared = [point for point in first if point in second]
    if len(shared) != 1 or coupler == follower:
        raise KinlibError(
            f"Links {coupler!r} and {follower!r} must share exactly one pin to have a "
            "transmission angle. Name a coupler and the link that it drives."
        )

    lines = [_line_of_action(motion, link, shared[0]) for link in (coupler, follower)]
    return np.abs(np.angle(lines[0] * lines[1].conj())).reshape(motion.reachable.shape)


def _line_of_action(motion: Motion, link: str, pin: str) -> Array:
    """The direction in which a link can bear a force at a pin, normal to the pin's path on it."""
    m = motion.mechanism
    joints = {("pin", p): m.links_at(p) for p in m.links[link] if p != pin and m.links_at(p)[1:]}
    for kind, pairs in (("slider", m.sliders), ("contact", m.contacts)):
        joints |= {(kind, name): list(p.links) for name, p in pairs.items() if link in p.links}
    # A joint with the ground settles it. Otherwise, joints that only lead on to later groups
    # bear no load, and one other joint settles it, unless an actuator works there.
    order = {k: g for g, group in enumerate(m.groups) for k in group}
    later = {k for k, g in order.items() if g > order.get(link, -1)} | {link}
    grounded = [joint for joint, on in joints.items() if m.ground in on and joint[0] != "contact"]
    loaded = [joint for joint, on in joints.items() if not later.issuperset(on)] or [*joints]
    if grounded or (len(loaded) == 1 and not _is_driven(m, link)):
        kind, name = (grounded or loaded)[0]
        if kind == "pin":
            return (motion.point(name).value - motion.point(pin).value).ravel()
        if kind == "slider":
            turned = motion.angle(link).value.ravel() - m.drawn_angle(link)
            return 1j * m.guide(name) * np.exp(1j * turned)
    if m.ground not in m.links_at(pin) and (line := _towards_centre(motion, link, pin)) is not None:
        return line
    if len(pins := [name for kind, name in joints if kind == "pin"]) == 1:
        return (motion.point(pins[0]).value - motion.point(pin).value).ravel()
    raise KinlibError(
        f"Link {link!r} has no single line of action at {pin!r}: it depends on the loads, or on "
        "the inputs' rates. Measure the angle you want from motion.point(...) instead."
    )


def _is_driven(mechanism: Mechanism, link: str) -> bool:
    sliders = {name: slider.links for name, slider in mechanism.sliders.items()}
    return any(link in (sliders.get(k, [k]) if isinstance(k, str) else k) for k in mechanism.inputs)


def _towards_centre(motion: Motion, link: str, pin: str) -> Array | None:
    """Pull the pin out of a link, and see about which one centre the link can then turn."""
    system = motion.mechanism._system
    drawing, variables, everything = system.drawing, system.variables, range(len(system.variables))
    hole = Node("point", f"{pin} in {link}")
    cut = replace(
        drawing,
        points={**drawing.points, hole.name: drawing.points[pin]},
        links={**drawing.links, link: (*(p for p in drawing.links[link] if p != pin), hole.name)},
    )
    *_, loops = Frontier(cut, variables).equations(everything)
    walk, parents = [hole], Frontier(cut, variables, everything).parents
    while walk[-1] in parents:
        walk.append(parents[walk[-1]])
    place = VectorSums(cut, variables, [chain(cut, walk[::-1])], first=everything)

    reachable = motion.reachable.ravel()
    x = np.vstack([system.drawn.x, motion._poses.x[reachable]])
    for held in (system.f, 0):  # hold the inputs, unless that alone fixes the link
        _, values, ways = np.linalg.svd(loops.at(x).matrix[:, :, held:])
        free = ways[:, np.count_nonzero(values[0] > variables.noise) :]
        velocity = (free * place.at(x).jacobian[:, :, held:]).sum(axis=2)
        paths = np.linalg.matrix_rank([velocity[0].real, velocity[0].imag], variables.noise)
        if paths:
            break
    if paths != 1 or walk[-1].name != drawing.ground:
        return None
    spin = free @ variables.turn(link)[held:]
    if np.abs(spin[0]).max() < variables.noise:  # it translates, so the centre is on either side
        spin = (velocity / velocity[0, np.abs(velocity[0]).argmax()]).real
    line = np.full(len(reachable), complex(np.nan, np.nan))
    line[reachable] = 1j * (velocity * spin).sum(axis=1)[1:]
    return line


def instant_centre(
    motion: Motion, link: str, other: str | None = None, *, qd: ArrayLike | None = None
) -> Array:
    """The point where two links have the same velocity.

    Parameters
    ----------
    motion : Motion
        n poses of a mechanism with f inputs.
    link : str
        One link.
    other : str, optional
        The other. By default, the ground.
    qd : array_like, shape (f,) or (n, f), optional
        The inputs' rates. They are needed if there are several inputs.

    Returns
    -------
    ndarray of complex, shape (n,)
        The point, as x + iy. It is infinite while the links are in relative translation, and NaN
        while they are at relative rest.

    Examples
    --------
    >>> import numpy as np
    >>> import kinlib as kl
    >>> pose = kl.move(kl.catalog.slider_crank(crank=3, rod=5), [np.pi / 2])
    >>> np.abs(kl.instant_centre(pose, "crank", "block")).round(9)
    array([3.])
    """
    mechanism = mechanism_of(motion)
    if qd is None and len(mechanism.inputs) != 1:
        raise KinlibError(
            f"With {len(mechanism.inputs)} inputs an instant centre depends on their rates. "
            "Give them as qd=[...]."
        )
    rates = [1.0] if qd is None else qd
    names = link, mechanism.ground if other is None else other
    if names[0] == names[1]:
        raise KinlibError(f"An instant centre needs two different links, not {link!r} twice.")
    spin, other_spin = (motion.angle(name).velocity(rates) for name in names)
    mark = mechanism.where(next(iter(mechanism.points), (0.0, 0.0)))
    here, there = (motion.carried(name, mark) for name in names)
    # The relative velocity of the two links at `here`; it is zero at here + i slip / spin.
    slip = (
        here.velocity(rates) - there.velocity(rates) - 1j * other_spin * (here.value - there.value)
    )
    spin = spin - other_spin
    translating = np.abs(spin) * mechanism.size <= 1e-12 * np.abs(slip)
    pace = np.abs(np.asarray(rates) / mechanism._units).max()
    resting = np.abs(spin) + np.abs(slip) / mechanism.size <= 1e-12 * pace
    with np.errstate(all="ignore"):
        centre = np.where(translating, complex(np.inf, np.inf), here.value + 1j * slip / spin)
    return np.where(resting, complex(np.nan, np.nan), centre)
