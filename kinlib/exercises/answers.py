"""Read an answer in any natural form, and refuse the rest in plain words."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from itertools import islice
from typing import Any

import numpy as np

from kinlib.arrays import Array
from kinlib.solver.quantity import Quantity

MOST_ENTRIES = 10_000  # a generator may never end
MOST_LEVELS = 6  # and a list may hold itself


class Unreadable(TypeError):
    """An answer of the wrong kind. The message finishes the sentence "It should return ...:"."""


def as_array(answer: Any, *, any_order: bool = False, flat: bool = False) -> Array:
    """Complex numbers, truth values or words, with every axis of length 1 left out.

    A set is read only if `any_order` will do. `flat` joins parts of unequal sizes into one row.
    """
    nested = _plain(answer, any_order, MOST_LEVELS)
    try:
        return np.hstack(nested) if flat and isinstance(nested, list) else np.array(nested)
    except ValueError:
        raise Unreadable("its parts are not of the sizes asked for.") from None


def coefficients(answer: Any) -> Any:
    """Those of a NumPy or sympy polynomial, highest power first. Anything else is left as it is."""
    if isinstance(answer, np.poly1d):
        return answer.coeffs
    if hasattr(answer, "convert") and hasattr(answer, "coef"):  # in any basis, on any domain
        return answer.convert(kind=np.polynomial.Polynomial).coef[::-1]
    if getattr(answer, "is_Poly", False) is True:
        return answer.all_coeffs() if answer.is_univariate else answer
    if hasattr(answer, "as_poly") and len(answer.free_symbols) == 1:
        polynomial = answer.as_poly(*answer.free_symbols)
        return answer if polynomial is None else polynomial.all_coeffs()
    return answer


def _plain(value: Any, any_order: bool, levels: int) -> Any:
    """Nested lists of Python's own values. An error that a generator raises is the student's."""
    if value is ...:
        raise NotImplementedError
    if isinstance(value, str):
        return value.strip()
    if isinstance(value, bool | np.bool_) or type(value).__name__.startswith("Boolean"):
        return bool(value)
    if isinstance(value, np.poly1d) or hasattr(value, "coef"):
        raise Unreadable("this is a polynomial.")
    if isinstance(value, Quantity):
        raise Unreadable("this is a Quantity. Choose its .value, its .vcv or its .acj.")
    if isinstance(value, type | Mapping | bytes) or not levels:
        raise _other(value)
    if not any_order and (isinstance(value, set | frozenset) or hasattr(value, "is_subset")):
        raise Unreadable("this is a set, which has no order.")
    if hasattr(value, "tolist"):  # an array or a matrix, of NumPy, sympy or mpmath
        return _plain(value.tolist(), any_order, levels - 1)
    if isinstance(value, Iterable):
        entries = list(islice(value, MOST_ENTRIES))
        if len(entries) == MOST_ENTRIES:
            raise Unreadable("this has thousands of entries.")
        entries = [_plain(entry, any_order, levels - 1) for entry in entries]
        return entries[0] if len(entries) == 1 else entries
    if symbols := getattr(value, "free_symbols", None):
        raise Unreadable(f"this still depends on {', '.join(sorted(map(str, symbols)))}.")
    try:
        return complex(value)
    except OverflowError:
        return complex(np.inf)
    except (TypeError, ValueError):
        raise _other(value) from None


def _other(value: Any) -> Unreadable:
    if value is None:
        return Unreadable("it has None where a value should be.")
    if callable(value):
        return Unreadable("this is a function. Are the brackets that call it missing?")
    return Unreadable(f"this is of the type {type(value).__name__}.")
