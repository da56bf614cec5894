"""A mechanism's equations of motion. The formulas are in `kinlib.methods.dynamics`."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from kinlib.arrays import Array
from kinlib.errors import KinlibError
from kinlib.methods.dynamics import three_terms, torques, velocity_terms
from kinlib.planar.motion import Motion, mechanism_of
from kinlib.planar.parts.drawing import XY
from kinlib.planar.parts.reading import read_xy
from kinlib.solver.quantity import read_rates


@dataclass(frozen=True, eq=False)
class Dynamics:
    """The equations of motion at n poses. For an input that slides, a "torque" is a force.

    Attributes
    ----------
    inertia : array, shape (n, f, f)
        The inertia matrix, B.
    christoffel : array, shape (n, f, f, f)
        Gamma: one symmetric layer for each input, whose quadratic form is a velocity term.
    gravity_torques : array, shape (n, f)
        What holds the mechanism still: the gradient of the potential energy.
    potential_energy : array, shape (n,)
        A mass at the origin has none.

    Examples
    --------
    >>> import kinlib as kl
    >>> arm = kl.Mechanism(
    ...     points={"O": (0, 0), "P": (2, 0)}, links={"ground": ["O"], "arm": ["O", "P"]},
    ...     inputs=["arm"], masses={"arm": {"mass": 3, "centre": "P", "inertia": 1}},
    ... )
    >>> level = kl.dynamics(kl.move(arm, [0]), gravity=(0, -10))
    >>> level.torques(qd=5, qdd=2), level.accelerations(qd=5, torques=86).round(9)
    (array([[86.]]), array([[2.]]))
    >>> level.kinetic_energy(qd=2)
    array([26.])
    """

    inertia: Array
    christoffel: Array
    gravity_torques: Array
    potential_energy: Array
    _scale: Array  # for each input, the root of the inertia that it might typically feel

    def velocity_terms(self, qd: ArrayLike) -> Array:
        """The centripetal and Coriolis torques.

        Parameters
        ----------
        qd : array, shape (f,) or (n, f)
            The inputs' rates, in radians or lengths per second.

        Returns
        -------
        array, shape (n, f)
            A torque for each input, or a force for one that slides.

        Examples
        --------
        >>> import kinlib as kl
        >>> robot = kl.catalog.drawing_robot()
        >>> here = kl.dynamics(kl.move(robot, [robot.drawn]), gravity=(0, -9.81))
        >>> here.velocity_terms([10, -10]).round(3)
        array([[ 3.452, -3.452]])
        """
        return velocity_terms(self.christoffel, self._rates(qd, "qd"))

    def torques(self, qd: ArrayLike, qdd: ArrayLike) -> Array:
        """What the inputs must supply, to have these rates and accelerations.

        Parameters
        ----------
        qd : array, shape (f,) or (n, f)
            The inputs' rates, in radians or lengths per second.
        qdd : array, shape (f,) or (n, f)
            Their accelerations.

        Returns
        -------
        array, shape (n, f)
            A torque for each input, or a force for one that slides.

        Examples
        --------
        >>> import kinlib as kl
        >>> robot = kl.catalog.drawing_robot()
        >>> here = kl.dynamics(kl.move(robot, [robot.drawn]), gravity=(0, -9.81))
        >>> here.torques(qd=[0, 0], qdd=[0, 0]).round(3)
        array([[-1.275,  1.275]])
        """
        rates, gains = self._rates(qd, "qd"), self._rates(qdd, "qdd")
        return torques(self.inertia, self.christoffel, self.gravity_torques, rates, gains)

    def accelerations(self, qd: ArrayLike, torques: ArrayLike) -> Array:
        """The inputs' accelerations under these torques.

        Parameters
        ----------
        qd : array, shape (f,) or (n, f)
            The inputs' rates, in radians or lengths per second.
        torques : array, shape (f,) or (n, f)
            A torque for each input, or a force for one that slides.

        Returns
        -------
        array, shape (n, f)
            Radians or lengths per second squared.

        Examples
        --------
        >>> import kinlib as kl
        >>> robot = kl.catalog.drawing_robot()
        >>> here = kl.dynamics(kl.move(robot, [robot.drawn]), gravity=(0, -9.81))
        >>> here.accelerations(qd=[0, 0], torques=[0, 0]).round(1)
        array([[ 30.1, -30.1]])
        """
        spare = self._rates(torques, "torques") - self.velocity_terms(qd) - self.gravity_torques
        known = np.isfinite(self.inertia).all(axis=(-2, -1))
        inertia = self.inertia[known]
        if (np.linalg.eigvalsh(inertia / np.outer(self._scale, self._scale)) < 1e-15).any():
            raise KinlibError(
                "The inertia matrix is singular: some motion of the inputs moves no mass, so the "
                "torques do not decide it. Give the driven links some mass or inertia."
            )
        result = np.full_like(spare, np.nan)
        result[known] = np.linalg.solve(inertia, spare[known][..., None])[..., 0]
        return result

    def kinetic_energy(self, qd: ArrayLike) -> Array:
        """The kinetic energy: half the inertia matrix's quadratic form.

        Parameters
        ----------
        qd : array, shape (f,) or (n, f)
            The inputs' rates, in radians or lengths per second.

        Returns
        -------
        array, shape (n,)
            In the units of the masses and lengths: joules, for kilograms and metres.

        Examples
        --------
        >>> import kinlib as kl
        >>> robot = kl.catalog.drawing_robot()
        >>> here = kl.dynamics(kl.move(robot, [robot.drawn]), gravity=(0, -9.81))
        >>> here.kinetic_energy([10, -10]).round(3)
        array([4.236])
        """
        rates = self._rates(qd, "qd")
        return np.einsum("...j,...jk,...k->...", rates, self.inertia, rates) / 2

    def _rates(self, rates: ArrayLike, name: str) -> Array:
        return read_rates(rates, name, self.gravity_torques.shape)


def dynamics(motion: Motion, gravity: complex | XY = (0.0, 0.0)) -> Dynamics:
    """The equations of motion at each pose, for ideal joints, by virtual work (lesson 17).

    Parameters
    ----------
    motion : Motion
        Poses of a mechanism that has `masses`.
    gravity : (x, y) or complex, optional
        An acceleration in the mechanism's own units, such as (0, -9.81). By default there is none,
        as for a mechanism that lies flat.

    Returns
    -------
    Dynamics
        The three terms of the torques, with methods that add them up.

    Examples
    --------
    >>> import numpy as np
    >>> import kinlib as kl
    >>> engine = kl.catalog.slider_crank(crank=2, rod=5).to_dict()
    >>> engine["masses"] = {"block": {"mass": 3, "centre": "B"}}
    >>> motion = kl.move(kl.Mechanism.from_dict(engine), [0, np.pi / 2])
    >>> kl.dynamics(motion).inertia.ravel().round(9)
    array([ 0., 12.])
    """
    mechanism, g = mechanism_of(motion), complex(*read_xy(gravity, "gravity"))
    if not mechanism.masses:
        raise KinlibError(
            "The mechanism has no masses. Give it masses={link: {'mass': ..., 'centre': ..., "
            "'inertia': ...}} for each link whose mass matters."
        )
    bodies = [
        (body.mass, body.inertia, motion.carried(link, body.centre), motion.angle(link))
        for link, body in mechanism.masses.items()
    ]
    inertia, christoffel, holding = three_terms(bodies, g)
    potential = -np.sum([m * (g.conjugate() * centre.value).real for m, _, centre, _ in bodies], 0)
    total = sum(b.mass * mechanism.size**2 + b.inertia for b in mechanism.masses.values())
    scale = np.sqrt(total or 1.0) / mechanism._units
    return Dynamics(inertia, christoffel, holding, potential, scale)
