"""From axes and points that were rounded to the overconstrained mechanism that was meant.

Such a mechanism has more loop equations than passive joints, and moves only because the spare ones
happen to hold. If moving each number by no more than its rounding makes them hold, it is moved.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np

from kinlib.arrays import Array
from kinlib.errors import KinlibError
from kinlib.solver import rounding
from kinlib.solver.rounding import COARSEST, FINEST, FULL, HOPELESS
from kinlib.spatial.joints import Entry, expand
from kinlib.spatial.limbs import Limbs

HARMLESS = 1e-11  # a misfit, as a fraction of the size, that no motion will notice
EXACT = 1e-13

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
    if not f or 6 * (len(given) - 1) <= len(order) - f:
        return given, ""
    numbers = _Numbers(given, size, digits)
    if not numbers.play.any():
        return given, ""
    drawn = [expand(limb, origin) for limb in given]

    def loops(values: Array) -> Limbs:
        limbs = [
            [  # a ball's axes are arbitrary, and must not jump as the points move
                replace(new, axis=old.axis) if old.pair_type == "S" else new
                for old, new in zip(before, expand(limb, origin), strict=True)
            ]
            for before, limb in zip(drawn, numbers.redrawn(values), strict=True)
        ]
        return Limbs(limbs, origin, size, order)

    x = rounding.spread(loops(numbers.typed), np.zeros(len(order)), f)
    x = x[:: 1 + len(x) // 40]
    unit = float((numbers.play / numbers.scale).max())

    def converge(play: Array, t: Array) -> tuple[Array, Array, Array] | None:
        """Move the numbers by t times their play, until the spare equations hold at every x."""
        free, poses, last = np.flatnonzero(play), x, np.inf
        slopes = np.zeros((0, len(free)))
        for _ in range(40):
            values = numbers.typed.copy()
            values[free] += t * play[free]
            poses, spare = rounding.spare_equations(sums := loops(values), poses, f)
            error = np.abs(here := (spare @ sums.at(poses).gap).ravel()).max()
            if error < EXACT / 50 or last / 2 < error < EXACT:
                return values, t, slopes
            if not (len(free) and error < min(0.99 * last, HOPELESS * unit) and abs(t).max() < 10):
                break
            nudges = np.diag(1e-7 / unit * play)[free]
            moved = [(spare @ loops(values + nudge).at(poses).gap).ravel() for nudge in nudges]
            slopes = np.transpose(moved - here) / 1e-7
            t, last = t - rounding.damped_step(slopes, here) / unit, error
        return None

    poses, spare = rounding.spare_equations(sums := loops(numbers.typed), x, f)
    if len(x) < 3 or np.abs(spare @ sums.at(poses).gap).max() < HARMLESS:
        return given, ""
    # Whole numbers are the least likely to have been rounded, so they move last.
    for play in (numbers.play * (numbers.typed != numbers.typed.round()), numbers.play):
        found = converge(play, np.zeros(np.count_nonzero(play)))
        if found and np.abs(found[1]).max(initial=0) > 1:
            even = rounding.evened(found[1], found[2])
            found = None if even is None else converge(play, even)
        if found and np.abs(found[1]).max(initial=0) < 1.02:
            limbs = numbers.redrawn(found[0])
            moved = [str(k) for k, limb in enumerate(limbs) if expand(limb, origin) != drawn[k]]
            return limbs, (
                f"Within the rounding of the numbers given (±{play.max():g}), the limbs' "
                "constraints repeat each other, so that the mechanism can move. That is taken to "
                f"be what was meant, and the joints of limb{'s' * (len(moved) > 1)} "
                f"{', '.join(moved)} are made exact. To keep the numbers as they are, give "
                f"digits={FULL}."
            )
    return given, ""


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
