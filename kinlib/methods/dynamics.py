"""The equations of motion, from VCVs and ACJs (lesson 17).

With a link's mass m at its centre C, its moment of inertia I and its angle theta, input j needs

    T[j] = the sum over the links of  m (C'' - g) . nu_C[j]  +  I theta'' nu_theta[j].

Each acceleration is nu^T qdd + qd^T Lambda qd, which sorts that sum into three terms:

    T[j] = (B qdd)[j]  +  qd^T Gamma[j] qd  +  holding[j].
"""

from __future__ import annotations

from collections.abc import Iterable
from typing import Any

import numpy as np
from numpy.typing import NDArray

Array = NDArray[Any]


def three_terms(bodies: Iterable[tuple[float, float, Any, Any]], g: complex) -> tuple[Array, ...]:
    """B, Gamma and the gravity torques, at each pose.

    Parameters
    ----------
    bodies : list of (mass, inertia, centre, angle)
        For each link: its mass; its moment of inertia about its centre of mass; and that centre
        and its angle, each with a `vcv` of shape (..., f) and an `acj` of shape (..., f, f).
    g : complex
        The acceleration of gravity, such as -9.81j. All units must be of one system.

    Returns
    -------
    B : array, shape (..., f, f)
        The inertia matrix.
    Gamma : array, shape (..., f, f, f)
        A symmetric matrix for each input.
    holding : array, shape (..., f)
        The torques that hold the mechanism still.

    Examples
    --------
    >>> import kinlib as kl
    >>> pose = kl.move(kl.catalog.slider_crank(crank=2, rod=5), [0])
    >>> crank = (3, 1, pose.point("A"), pose.angle("crank"))
    >>> B, Gamma, holding = kl.methods.dynamics.three_terms([crank], g=-10j)
    >>> B.round(9), holding.round(9)
    (array([[[13.]]]), array([[60.]]))
    """
    B = Gamma = holding = np.zeros(())
    for mass, inertia, centre, angle in bodies:
        for amount, part in [(mass, centre), (inertia, angle)]:
            lever = amount * part.vcv.conj()  # the real part of lever * z is a dot product
            B = B + np.einsum("...j,...l->...jl", lever, part.vcv).real
            Gamma = Gamma + np.einsum("...j,...kl->...jkl", lever, part.acj).real
        holding = holding - mass * (np.conj(g) * centre.vcv).real
    return B, Gamma, holding


def velocity_terms(Gamma: Array, qd: Array) -> Array:
    """The centripetal and Coriolis torques: qd^T Gamma[j] qd for each input j.

    Parameters
    ----------
    Gamma : array, shape (..., f, f, f)
        From `three_terms`.
    qd : array, shape (..., f)
        The inputs' rates.

    Returns
    -------
    array, shape (..., f)
        A torque for each input, or a force for one that slides.

    Examples
    --------
    >>> import numpy as np
    >>> import kinlib as kl
    >>> kl.methods.dynamics.velocity_terms(np.array([[[2.0]]]), np.array([3.0]))
    array([18.])
    """
    return np.einsum("...k,...jkl,...l->...j", qd, Gamma, qd)


def torques(B: Array, Gamma: Array, holding: Array, qd: Array, qdd: Array) -> Array:
    """What the inputs must supply, to have these rates and accelerations.

    Parameters
    ----------
    B, Gamma, holding : array
        From `three_terms`.
    qd, qdd : array, shape (..., f)
        The inputs' rates and accelerations.

    Returns
    -------
    array, shape (..., f)
        A torque for each input, or a force for one that slides.

    Examples
    --------
    >>> import numpy as np
    >>> import kinlib as kl
    >>> B, Gamma, holding = np.array([[13.0]]), np.zeros((1, 1, 1)), np.array([60.0])
    >>> kl.methods.dynamics.torques(B, Gamma, holding, qd=np.array([5]), qdd=np.array([2]))
    array([86.])
    """
    return np.einsum("...jl,...l->...j", B, qdd) + velocity_terms(Gamma, qd) + holding
