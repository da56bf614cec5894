"""From axes and points that were rounded to the mechanism that was meant.

If moving each number by no more than its rounding meets one of the `conditions` of a special case
exactly, it is moved.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np

from kinlib.arrays import Array
from kinlib.errors import KinlibError
from kinlib.solver import rounding
from kinlib.solver.rounding import COARSEST, FINEST, FULL, HOPELESS
from kinlib.spatial.conditions import (
    ChangePoints,
    Condition,
    Redundancy,
    Translation,
    change_points,
)
from kinlib.spatial.joints import Entry, expand
from kinlib.spatial.limbs import Limbs

EXACT = 1e-13  # a misfit, as a fraction of the size, that is only a float's own rounding

Listing = Sequence[Sequence[Entry]]
Name = tuple[bool, tuple[float, ...]]  # whether a vector is an axis, and its typed value


def as_meant(
    given: Listing,
    origin: Array,
    size: float,
    order: Sequence[tuple[int, int]],
    f: int,
    digits: int | None,
) -> tuple[Listing, str]:
    """Exact limbs, and a remark if they are not those given. The first f of `order` are driven."""
    if len(given) < 2 or not 0 < f < min(6, len(order)) or len(order) - f > 6 * (len(given) - 1):
        return given, ""
    numbers = _Numbers(given, size, digits)
    if not numbers.play.any():
        return given, ""
    search = _Search(numbers, origin, size, order)
    search.run(f)
    if search.values is numbers.typed:
        return given, ""
    limbs = numbers.redrawn(search.values)
    moved = [str(k) for k, limb in enumerate(limbs) if expand(limb, origin) != search.drawn[k]]
    found = dict.fromkeys(c.meaning for c in search.met if not _holds(c, search.typed))
    return limbs, (
        f"Within the rounding of the numbers given (±{numbers.play.max():g}), "
        f"{'; and '.join(found)}. That is taken to be what was meant, and the joints of "
        f"limb{'s' * (len(moved) > 1)} {', '.join(moved)} are made exact. To keep the numbers as "
        f"they are, give digits={FULL}."
    )


class _Search:
    """The conditions that have been met so far, and the `values` of the numbers that meet them."""

    def __init__(
        self, numbers: _Numbers, origin: Array, size: float, order: Sequence[tuple[int, int]]
    ) -> None:
        self.numbers, self.frame = numbers, (origin, size, order)
        self.drawn = [expand(limb, origin) for limb in numbers.given]
        self.play = float((numbers.play / numbers.scale).max())
        self.values, self.typed = numbers.typed, self.loops(numbers.typed)
        self.met: list[Condition] = []

    def loops(self, values: Array) -> Limbs:
        limbs = [
            [  # a ball's axes are arbitrary, and must not jump as the points move
                replace(new, axis=old.axis) if old.pair_type == "S" else new
                for old, new in zip(before, expand(limb, self.frame[0]), strict=True)
            ]
            for before, limb in zip(self.drawn, self.numbers.redrawn(values), strict=True)
        ]
        return Limbs(limbs, *self.frame)

    def run(self, f: int) -> None:
        count = len(self.typed.used)
        x = rounding.spread(self.typed, np.zeros(count), f)
        if len(x := x[:: 1 + len(x) // 40]) >= 3:
            if len(self.typed.rows) > count - f and not self.meet(Redundancy(f, x, x)):
                return
            self.meet(Translation(f, x, x))
        for _ in range(3):  # passing one change point can open the way to another
            before = self.values
            near = change_points(loops := self.loops(before), f, self.play)
            if len(near.x) and not self.meet(near) and len(near.x) > 1:
                for k in np.argsort(np.abs(near.errors(loops)).max(axis=1))[:4]:
                    self.meet(near[[k]])
            if self.values is before:
                break

    def meet(self, condition: Condition) -> bool:
        """Meet this condition too, if that lies within the rounding."""
        loops = self.loops(self.values)
        condition = condition.refitted(loops)
        misfit = np.abs(condition.misfit(loops)).max()
        if misfit > HOPELESS * self.play:
            return False
        if misfit > condition.harmless:
            # Whole numbers are the least likely to have been rounded, so they move last.
            typed, play = self.numbers.typed, self.numbers.play
            for allowed in (play * (typed != typed.round()), play):
                if (values := self._nudged([*self.met, condition], allowed)) is not None:
                    break
            else:
                return False
            self.values = values
        if isinstance(condition, ChangePoints) and abs(condition.x).max(1).min() < 10 * self.play:
            raise KinlibError(
                "To within the rounding of its numbers, the drawn pose is singular: it is a change "
                "point, and does not show which way the mechanism goes on. Draw another pose."
            )
        self.met.append(condition)
        return True

    def _nudged(self, wanted: list[Condition], play: Array) -> Array | None:
        """Numbers that meet every condition, if none need move by more than its play."""
        found = self._converge(wanted, play, np.zeros(np.count_nonzero(play)))
        if found and np.abs(found[1]).max(initial=0) > 1:
            even = rounding.evened(found[1], found[2])
            found = None if even is None else self._converge(wanted, play, even)
        return found[0] if found and np.abs(found[1]).max(initial=0) < 1.02 else None

    def _converge(
        self, wanted: list[Condition], play: Array, t: Array
    ) -> tuple[Array, Array, Array] | None:
        """Move the numbers by t times their play, until every misfit is zero."""

        def misfits(loops: Limbs) -> Array:
            return np.concatenate([c.misfit(loops) for c in wanted])

        free, last = np.flatnonzero(play), np.inf
        slopes = np.zeros((0, len(free)))
        for _ in range(40 if len(free) else 0):
            values = self.numbers.typed.copy()
            values[free] += t * play[free]
            loops = self.loops(values)
            wanted = [c.refitted(loops) for c in wanted]
            error = np.abs(here := misfits(loops)).max()
            if error < EXACT / 50 or last / 2 < error < EXACT:
                return values, t, slopes
            if not (error < 0.99 * last and abs(t).max() < 10):
                break
            nudges = np.diag(1e-7 / self.play * play)[free]
            slopes = np.transpose([misfits(self.loops(values + d)) - here for d in nudges]) / 1e-7
            t, last = t - rounding.damped_step(slopes, here) / self.play, error
        return None


def _holds(condition: Condition, loops: Limbs) -> bool:
    return bool(np.abs(condition.refitted(loops).misfit(loops)).max() <= condition.harmless)


def read_digits(digits: object) -> int | None:
    if digits is None:
        return None
    if isinstance(digits, bool) or not isinstance(digits, int | np.integer) or digits < 0:
        raise KinlibError(
            f"digits must be a whole number of decimal places, not {digits!r:.40}. Give {FULL} to "
            "take every number as it stands."
        )
    return min(int(digits), FULL)


class _Numbers:
    """Every axis and point, in one array. Those typed alike are one, and move together.

    `play` is how far each number may be from what was meant, and `scale` what to compare that with.
    """

    def __init__(self, given: Listing, size: float, digits: int | None) -> None:
        self.given = given
        names = [_name(key, v)[0] for limb in given for e in limb for key, v in _vectors(e)]
        self.rows = {name: k for k, name in enumerate(dict.fromkeys(names))}
        typed = np.array([vector for _, vector in self.rows])
        is_axis = np.array([axis for axis, _ in self.rows])
        scale, play = np.where(is_axis, np.linalg.norm(typed, axis=1), size), np.zeros(len(typed))
        for kind in (is_axis, ~is_axis):  # lengths have a unit and axes have none
            places = rounding.decimals(typed[kind].ravel()) if digits is None else digits
            play[kind] = 0.5 * 10.0**-places * (places < FULL)
        play[(play < FINEST * scale) | ((play > COARSEST * scale) & (digits is None))] = 0
        self.typed, self.play, self.scale = typed.ravel(), play.repeat(3), scale.repeat(3)

    def redrawn(self, values: Array) -> list[list[Entry]]:
        def moved(entry: Entry) -> Entry:
            found: dict[str, list[Array]] = {}
            for key, vector in _vectors(entry):
                name, sense = _name(key, vector)
                found.setdefault(key, []).append(sense * values.reshape(-1, 3)[self.rows[name]])
            return entry | {key: np.reshape(new, entry[key].shape) for key, new in found.items()}

        return [[moved(entry) for entry in limb] for limb in self.given]


def _vectors(entry: Entry) -> Iterator[tuple[str, Array]]:
    for key in ("axis", "axes", "point", "to"):
        if key in entry:
            yield from ((key, vector) for vector in entry[key].reshape(-1, 3))


def _name(key: str, vector: Array) -> tuple[Name, float]:
    """An axis and its opposite have one name. The second result tells them apart."""
    is_axis = key in ("axis", "axes")
    sense = np.sign(vector[np.flatnonzero(vector)[0]]) if is_axis else 1.0
    return (is_axis, tuple((sense * vector).tolist())), sense
