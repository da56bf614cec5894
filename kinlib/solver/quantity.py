"""A result that knows its own first and second derivatives."""

from __future__ import annotations

from dataclasses import dataclass

from numpy.typing import ArrayLike

from kinlib.arrays import Array, real_array
from kinlib.errors import KinlibError


@dataclass(frozen=True, eq=False)
class Quantity:
    """An angle, a slide or a point (as complex numbers), at n poses of a mechanism with f inputs.

    >>> import numpy as np
    >>> height = Quantity(np.array([0.0]), np.array([[2.0, 1.0]]), np.array([np.eye(2)]))
    >>> height.velocity([1, 3]), height.acceleration([1, 3], [0.5, 0])
    (array([5.]), array([11.]))
    """

    value: Array
    """Shape (n,)."""
    vcv: Array
    """The velocity-coefficient vector, or gradient with respect to the inputs: (n, f)."""
    acj: Array
    """The acceleration-coefficient Jacobian, or Hessian: (n, f, f)."""

    def velocity(self, qd: ArrayLike) -> Array:
        """The rate of change when the inputs have rates `qd`, of shape (f,) or (n, f).

        >>> import numpy as np
        >>> Quantity(np.zeros(1), np.array([[2.0]]), np.array([[[3.0]]])).velocity(10)
        array([20.])
        """
        return _contract(self.vcv, read_rates(qd, "qd", self.vcv.shape))

    def acceleration(self, qd: ArrayLike, qdd: ArrayLike) -> Array:
        """The second time derivative when the inputs have rates `qd` and accelerations `qdd`.

        >>> import numpy as np
        >>> Quantity(np.zeros(1), np.array([[2.0]]), np.array([[[3.0]]])).acceleration(10, 1)
        array([302.])
        """
        rates = read_rates(qd, "qd", self.vcv.shape)
        squares = rates[..., :, None] * rates[..., None, :]
        result = _contract(self.vcv, read_rates(qdd, "qdd", self.vcv.shape))
        for j in range(rates.shape[-1]):
            result += _contract(self.acj[..., j, :], squares[..., j, :])
        return result


def _contract(coefficients: Array, rates: Array) -> Array:
    """Their products, summed over the inputs. On so short an axis, a loop beats NumPy."""
    terms = [coefficients[..., j] * rates[..., j] for j in range(rates.shape[-1])]
    return sum(terms[1:], terms[0]) if terms else coefficients.sum(axis=-1)


def read_rates(rates: ArrayLike, name: str, shape: tuple[int, ...]) -> Array:
    """One number for each input, at all poses or at each, ready to broadcast to shape (n, f)."""
    array, f = real_array(rates, name), shape[-1]
    if array.shape in ((f,), shape):
        return array
    if f == 1 and array.shape in ((), shape[:-1]):
        return array[..., None]
    raise KinlibError(
        f"{name} has shape {array.shape}. Give one entry per input, shape {(f,)}, "
        f"or a row for each pose, shape {shape}."
    )
