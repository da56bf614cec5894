"""A result that knows its own first and second derivatives."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any, NoReturn

import numpy as np
from numpy.typing import ArrayLike

from kinlib.arrays import Array, real_array
from kinlib.errors import KinlibError
from kinlib.methods import coefficients

_NUMBERS = float, int
NOT_AN_ARRAY = (
    "A Quantity is not an array: it holds three. Choose its .value, its .vcv or its .acj, "
    'as in motion.angle("rocker").value.'
)


@dataclass(frozen=True, eq=False)
class Quantity:
    """An angle, a slide or a point, at n poses of a mechanism with f inputs.

    Parameters
    ----------
    value : array, shape (n,)
        Radians for an angle, a length for a slide, and x + iy for a point.
    vcv : array, shape (n, f)
        The velocity-coefficient vector: the gradient with respect to the inputs.
    acj : array, shape (n, f, f)
        The acceleration-coefficient Jacobian: the Hessian with respect to the inputs.

    Examples
    --------
    >>> import kinlib as kl
    >>> theta3 = kl.move(kl.catalog.five_bar(), [[2, 1]]).angle("link3")
    >>> theta3.value.round(4), theta3.vcv.round(4), theta3.acj.shape
    (array([0.6232]), array([[-0.4888,  1.0101]]), (1, 2, 2))
    """

    value: Array
    vcv: Array
    acj: Array

    @classmethod
    def _deferred(cls, value: Array, derivatives: Callable[[], tuple[Array, ...]]) -> Quantity:
        """One whose `vcv` and `acj` are worked out when either is first read."""
        quantity = object.__new__(cls)
        vars(quantity).update(value=value, _derivatives=derivatives)
        return quantity

    if not TYPE_CHECKING:  # which would take any misspelt attribute for a good one

        def __getattr__(self, name: str) -> Array:
            if name in ("vcv", "acj") and "_derivatives" in vars(self):
                vcv, acj = self._derivatives()
                vars(self).update(vcv=vcv, acj=acj)
                del vars(self)["_derivatives"]
            elif not name.startswith("_") and hasattr(np.ndarray, name):
                raise AttributeError(f"{NOT_AN_ARRAY} Then ask for .{name}.")
            return object.__getattribute__(self, name)

    def __getstate__(self) -> dict[str, Array]:
        return {"value": self.value, "vcv": self.vcv, "acj": self.acj}

    def velocity(self, qd: ArrayLike) -> Array:
        """The rate of change when the inputs have rates `qd` (lessons 02 and 03).

        Parameters
        ----------
        qd : array, shape (f,) or (n, f)
            Radians or lengths per second. With one input, a number or shape (n,) will do.

        Returns
        -------
        array, shape (n,)
            In the unit of `value`, per second.

        Examples
        --------
        >>> import kinlib as kl
        >>> pin = kl.move(kl.catalog.slider_crank(crank=2, rod=5), [0]).point("A")
        >>> pin.velocity(10).imag.round(9)
        array([20.])
        """
        return coefficients.velocity(self.vcv, self._rates(qd, "qd"))

    def acceleration(self, qd: ArrayLike, qdd: ArrayLike) -> Array:
        """The second time derivative, for the inputs' rates and accelerations (lesson 04).

        Parameters
        ----------
        qd, qdd : array, shape (f,) or (n, f)
            Radians or lengths, per second and per second squared. With one input, a number or
            shape (n,) will do.

        Returns
        -------
        array, shape (n,)
            In the unit of `value`, per second squared.

        Examples
        --------
        >>> import kinlib as kl
        >>> pin = kl.move(kl.catalog.slider_crank(crank=2, rod=5), [0]).point("A")
        >>> pin.acceleration(10, 3).round(9)
        array([-200.+6.j])
        """
        rates, gains = self._rates(qd, "qd"), self._rates(qdd, "qdd")
        return coefficients.acceleration(self.vcv, self.acj, rates, gains)

    def _rates(self, rates: Any, name: str) -> Array | float:
        """As `read_rates`, but one input's rate stays a plain number, which is quicker."""
        if type(rates) in _NUMBERS and -1e150 < rates < 1e150 and self.vcv.shape[-1] == 1:
            return rates + 0.0
        return read_rates(rates, name, self.vcv.shape)

    def _refuse(self, *args: object, **kwargs: object) -> NoReturn:
        raise KinlibError(NOT_AN_ARRAY)

    # Not `__array__`, which would also refuse np.array of a list of quantities.
    __array_ufunc__ = __array_function__ = __float__ = __iter__ = _refuse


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
