"""How finely a drawing's numbers were typed, and the same drawing with those numbers nudged."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from dataclasses import replace
from types import MappingProxyType
from typing import Any

import numpy as np

from kinlib.arrays import Array
from kinlib.solver.rounding import COARSEST, FINEST, FULL as FULL, decimals as decimals

PLACES, SIZES = ("at", "centre"), ("radius", "semi_major", "semi_minor")

Visitor = Callable[[str, Any, Iterable[str]], Any]  # (key, value, the links concerned) -> value


def typed_digits(drawing: Any) -> int:
    """The decimal places of a drawing's coordinates, and of any radius that looks rounded."""
    found = [0]

    def note(key: str, value: Any, _: Iterable[str]) -> Any:
        count = decimals(np.ravel(value))
        # A radius with fewer places was probably chosen, and one with more was computed.
        if key in PLACES or (key in SIZES and 3 <= count < 10):
            found.append(count)
        return value

    visited(drawing, note)
    return max(found)


def half_a_place(drawing: Any) -> float:
    """How far each coordinate may be from what was meant, or 0 if nothing may be moved."""
    digits = typed_digits(drawing) if drawing.digits is None else drawing.digits
    half, far = 0.5 * 10.0**-digits, np.abs([drawing.size, *np.ravel([*drawing.points.values()])])
    too_coarse = drawing.digits is None and (digits < 1 or half > COARSEST * drawing.size)
    return 0.0 if too_coarse or digits >= FULL or half < FINEST * far.max() else half


def visited(drawing: Any, visit: Visitor) -> Any:
    """The drawing, with each place, direction and radius replaced by what `visit` makes of it."""

    def fields(entries: Any, links: Iterable[str]) -> dict[str, Any]:
        keys = (key for key in entries if key in (*PLACES, *SIZES, "direction"))
        return {k: visit(k, entries[k], links) for k in keys if not isinstance(entries[k], str)}

    def contact(c: Any) -> Any:
        profiles = tuple(MappingProxyType({**p, **fields(p, c.links)}) for p in c.profiles)
        return replace(c, profiles=profiles, **fields(vars(c), c.links))

    tables = {
        "points": {p: visit("at", xy, drawing.links_at(p)) for p, xy in drawing.points.items()},
        "sliders": {n: replace(s, **fields(vars(s), s.links)) for n, s in drawing.sliders.items()},
        "contacts": {name: contact(c) for name, c in drawing.contacts.items()},
    }
    return replace(drawing, **{key: MappingProxyType(table) for key, table in tables.items()})


class Numbers:
    """A drawing's rounded numbers, in one array. Those typed alike are one, and move together.

    `play` is how far each may be from what was meant, and `links` are the links that each shapes.
    """

    def __init__(self, drawing: Any) -> None:
        self.drawing = drawing
        self._rows: dict[tuple[str, Any], slice] = {}
        self.links: list[set[str]] = []
        typed: list[float] = []
        play: list[float] = []

        def note(key: str, value: Any, links: Iterable[str]) -> Any:
            if (name := _name(key, value)) not in self._rows:
                entries = np.ravel(value).tolist()
                self._rows[name] = slice(len(typed), len(typed) + len(entries))
                own = np.inf if key in PLACES else 0.5 * 10.0 ** -decimals(entries)
                typed.extend(entries)
                play.extend([min(drawing.rounding, own)] * len(entries))
                self.links.extend(set() for _ in entries)
            for concerned in self.links[self._rows[name]]:
                concerned.update(links)
            return value

        visited(drawing, note)
        self.typed, self.play = np.array(typed), np.array(play)

    def redrawn(self, values: Array) -> Any:
        """The drawing with these values in place of the typed ones. It keeps its `rounding`."""

        def look_up(key: str, value: Any, _: Iterable[str]) -> Any:
            entries = values[self._rows[_name(key, value)]].tolist()
            return tuple(entries) if np.ndim(value) else entries[0]

        drawing = visited(self.drawing, look_up)
        vars(drawing)["rounding"] = self.drawing.rounding
        return drawing


def _name(key: str, value: Any) -> tuple[str, Any]:
    """A gear's centre is the same place as its pivot, if it was typed the same."""
    return "at" if key in PLACES else key, value
