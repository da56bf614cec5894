"""Rigid-body dynamics from the same VCVs and ACJs, as lesson 17 derives it.

With a link's mass m at its centre C, its moment of inertia I and its angle theta, input j needs

    T[j] = sum over the links of  m (C'' - g) . vcv(C)[j]  +  I theta'' vcv(theta)[j].

Each acceleration is vcv @ qdd + qd @ acj @ qd, which sorts that sum into three terms:

    T = inertia @ qdd + qd @ christoffel @ qd + gravity_torques.
"""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from kinlib.arrays import Array
from kinlib.errors import KinlibError
from kinlib.planar.motion import Motion, mechanism_of
from kinlib.planar.parts.drawing import XY
from kinlib.planar.parts.reading import read_xy
from kinlib.solver.quantity import read_rates


@dataclass(frozen=True, eq=False)
class Dynamics:
    """The equations of motion at n poses. For an input that slides, a "torque" is a force.

    >>> from kinlib import Mechanism, move
    >>> arm = Mechanism(
    ...     points={"O": (0, 0), "P": (2, 0)}, links={"ground": ["O"], "arm": ["O", "P"]},
    ...     inputs=["arm"], masses={"arm": {"mass": 3, "centre": "P", "inertia": 1}},
    ... )
    >>> level = dynamics(move(arm, [0]), gravity=(0, -10))
    >>> level.torques(qd=5, qdd=2), level.accelerations(qd=5, torques=86).round(9)
    (array([[86.]]), array([[2.]]))
    >>> level.kinetic_energy(qd=2)
    array([26.])
    """

    inertia: Array
    """The inertia matrix, (n, f, f)."""
    christoffel: Array
    """One symmetric layer for each input, (n, f, f, f), whose quadratic form is a velocity term."""
    gravity_torques: Array
    """What holds the mechanism still, (n, f): the gradient of the potential energy."""
    potential_energy: Array
    """Shape (n,). A mass at the origin has none."""
    _scale: Array  # for each input, the root of the inertia that it might typically feel

    def velocity_terms(self, qd: ArrayLike) -> Array:
        """The centripetal and Coriolis torques, (n, f). Rates are (f,) or (n, f).

        >>> from kinlib import catalog, move
        >>> robot = catalog.drawing_robot()
        >>> here = dynamics(move(robot, [robot.drawn]), gravity=(0, -9.81))
        >>> here.velocity_terms([10, -10]).round(3)
        array([[ 3.452, -3.452]])
        """
        rates = self._rates(qd, "qd")
        return np.einsum("...k,...jkl,...l->...j", rates, self.christoffel, rates)

    def torques(self, qd: ArrayLike, qdd: ArrayLike) -> Array:
        """What the inputs must supply to have these rates and accelerations, (n, f).

        >>> from kinlib import catalog, move
        >>> robot = catalog.drawing_robot()
        >>> here = dynamics(move(robot, [robot.drawn]), gravity=(0, -9.81))
        >>> here.torques(qd=[0, 0], qdd=[0, 0]).round(3)
        array([[-1.275,  1.275]])
        """
        inertial = np.einsum("...jk,...k->...j", self.inertia, self._rates(qdd, "qdd"))
        return inertial + self.velocity_terms(qd) + self.gravity_torques

    def accelerations(self, qd: ArrayLike, torques: ArrayLike) -> Array:
        """The inputs' accelerations under these torques, (n, f).

        >>> from kinlib import catalog, move
        >>> robot = catalog.drawing_robot()
        >>> here = dynamics(move(robot, [robot.drawn]), gravity=(0, -9.81))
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
        """Half the inertia matrix's quadratic form, (n,).

        >>> from kinlib import catalog, move
        >>> robot = catalog.drawing_robot()
        >>> here = dynamics(move(robot, [robot.drawn]), gravity=(0, -9.81))
        >>> here.kinetic_energy([10, -10]).round(3)
        array([4.236])
        """
        rates = self._rates(qd, "qd")
        return np.einsum("...j,...jk,...k->...", rates, self.inertia, rates) / 2

    def _rates(self, rates: ArrayLike, name: str) -> Array:
        return read_rates(rates, name, self.gravity_torques.shape)


def dynamics(motion: Motion, gravity: complex | XY = (0.0, 0.0)) -> Dynamics:
    """The equations of motion at each pose, for ideal joints and the mechanism's `masses`.

    `gravity` is an acceleration in the mechanism's own units, such as (0, -9.81). By default
    there is none, as for a mechanism that lies flat.

    >>> from kinlib import Mechanism, catalog, move
    >>> engine = catalog.slider_crank(crank=2, rod=5).to_dict()
    >>> engine["masses"] = {"block": {"mass": 3, "centre": "B"}}
    >>> dynamics(move(Mechanism.from_dict(engine), [0, np.pi / 2])).inertia.ravel().round(9)
    array([ 0., 12.])
    """
    mechanism, g = mechanism_of(motion), complex(*read_xy(gravity, "gravity"))
    if not mechanism.masses:
        raise KinlibError(
            "The mechanism has no masses. Give it masses={link: {'mass': ..., 'centre': ..., "
            "'inertia': ...}} for each link whose mass matters."
        )
    rows, f = motion.inputs.shape[:-1], motion.inputs.shape[-1]
    potential, holding, inertia, christoffel = (np.zeros(rows + (f,) * k) for k in range(4))
    for link, body in mechanism.masses.items():
        centre = motion.carried(link, body.centre)
        for amount, part in ((body.mass, centre), (body.inertia, motion.angle(link))):
            lever = amount * part.vcv.conj()  # the real part of lever * z is a dot product
            inertia += (lever[..., :, None] * part.vcv[..., None, :]).real
            christoffel += (lever[..., :, None, None] * part.acj[..., None, :, :]).real
        potential -= body.mass * (g.conjugate() * centre.value).real
        holding -= body.mass * (g.conjugate() * centre.vcv).real
    total = sum(b.mass * mechanism.size**2 + b.inertia for b in mechanism.masses.values())
    scale = np.sqrt(total or 1.0) / mechanism._system.variables.unit[:f]
    return Dynamics(inertia, christoffel, holding, potential, scale)
