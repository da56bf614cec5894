"""Inverse position: the actuator displacements that bring the platform to a chosen pose."""

from __future__ import annotations

import numpy as np
from numpy.typing import ArrayLike

from kinlib.arrays import Array, real_array, shortened
from kinlib.errors import KinlibError
from kinlib.spatial.mechanism import ParallelMechanism
from kinlib.spatial.motion import Motion, attempt, units
from kinlib.spatial.screws import read_vector

ARRIVED = 1e-9  # in radians, and as a fraction of the mechanism's size


def inverse(
    mechanism: ParallelMechanism,
    position: ArrayLike | None = None,
    rotation: ArrayLike | None = None,
    *,
    start: Motion | None = None,
) -> Motion:
    """Inverse position: bring the platform to a pose, and find the actuators' displacements.

    Leave out either `position` or `rotation` to let it be whatever it must. The platform is steered
    there on the same assembly; a pose that it cannot get to is refused.

    Parameters
    ----------
    mechanism : ParallelMechanism
        With N actuators.
    position : array_like, shape (3,), optional
        Where P is to be. Lengths.
    rotation : array_like, shape (3, 3), optional
        How the platform is to be turned from the drawn pose.
    start : Motion, optional
        One reachable row of an earlier motion, to set out from in place of the drawn pose.

    Returns
    -------
    Motion
        Of one row. Its `inputs` are the displacements: radians, or lengths for a slider.

    See Also
    --------
    move : From the actuators to the platform's pose.

    Examples
    --------
    >>> import kinlib as kl
    >>> turn = kl.spatial.rotation([1, 0, 0], 0.4)
    >>> kl.spatial.inverse(kl.catalog.agile_eye(), rotation=turn).inputs.round(6) + 0
    array([[0.4, 0. , 0. ]])
    """
    from scipy.spatial.transform import Rotation

    pose = attempt(mechanism, np.zeros((1, getattr(mechanism, "mobility", 0))))[0]
    pose = pose if start is None else attempt(mechanism, getattr(start, "inputs", []), start)[0]
    if position is None and rotation is None:
        raise KinlibError("Give the position of P, the platform's rotation, or both.")
    goal = None if position is None else read_vector(position, "The position")
    turn = None if rotation is None else _read_rotation(rotation)
    weights = np.repeat([turn is not None, (goal is not None) / mechanism.size], 3)
    unit = units(mechanism)[: mechanism.mobility]

    def error(pose: Motion) -> Array:
        """The twist that would take the platform to the goal in unit time."""
        angular = (
            np.zeros(3)
            if turn is None
            else Rotation.from_matrix(turn @ pose.rotation[0].T).as_rotvec()
        )
        return weights * np.append(
            angular, np.zeros(3) if goal is None else goal - pose.position[0]
        )

    miss, trust = error(pose), 0.2
    for _ in range(200):
        if np.linalg.norm(miss) < ARRIVED / 1000 or trust < 1e-12 or np.isnan(pose.jacobian).any():
            break
        step = np.linalg.lstsq(weights[:, None] * pose.jacobian[0] * unit, miss, rcond=1e-10)[0]
        trial, obstacles = attempt(
            mechanism, pose.inputs + shortened(step[None], trust) * unit, pose
        )
        length = min(trust, float(np.linalg.norm(step)))
        if not obstacles and np.linalg.norm(error(trial)) < np.linalg.norm(miss) * (1 - 1e-9):
            pose, miss, trust = (
                trial,
                error(trial),
                min(2 * length, 0.2 * max(1, float(np.linalg.norm(miss[3:])))),
            )
        else:
            trust = length / 8
    if np.linalg.norm(miss) > ARRIVED:
        turned, moved = np.linalg.norm(miss.reshape(2, 3), axis=1) * [1, mechanism.size]
        both = position is not None and rotation is not None
        raise KinlibError(
            f"The platform cannot get to that pose: it stops a distance of {moved:.3g} and an "
            f"angle of {turned:.3g} rad away. It is out of reach on this assembly, or the "
            "constraints forbid it." + " Try giving only the position or only the rotation." * both
        )
    return pose


def _read_rotation(rotation: ArrayLike) -> Array:
    matrix = real_array(rotation, "The rotation")
    if (
        matrix.shape != (3, 3)
        or np.abs(matrix @ matrix.T - np.eye(3)).max() > 1e-6
        or np.linalg.det(matrix) < 0
    ):
        raise KinlibError(
            "The rotation must be a 3 x 3 rotation matrix, as from spatial.rotation()."
        )
    return matrix
