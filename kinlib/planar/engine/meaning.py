"""From a drawing as it was given to the mechanism that was meant.

A sketch is assembled with its true lengths. If moving the typed numbers by no more than their
rounding meets one of the `conditions` of a special case exactly, they are moved.
"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import fields, replace

import numpy as np

from kinlib.arrays import Array
from kinlib.errors import KinlibError, listing
from kinlib.planar.engine import conditions
from kinlib.planar.engine.assembled import QuickSystem
from kinlib.planar.engine.conditions import ChangePoint, Condition
from kinlib.planar.engine.groups import Frontier, find_groups
from kinlib.planar.engine.loops import Variables
from kinlib.planar.engine.mobility import drive, redrawing_advice, require_connected
from kinlib.planar.engine.sketch import assemble, posed
from kinlib.planar.engine.system import System
from kinlib.planar.parts.contacts import TYPED
from kinlib.planar.parts.drawing import Drawing
from kinlib.planar.parts.rounding import FULL, Numbers, typed_digits
from kinlib.planar.parts.shapes import Sketch
from kinlib.solver.rounding import HOPELESS, damped_step, evened

EXACT = 1e-13  # a misfit, as a fraction of the size, that is only a float's own rounding


def as_meant(
    given: Drawing, bent_as_sketched: bool = False
) -> tuple[Drawing, list[str], System | None]:
    """An exact drawing, a remark on each liberty taken, and its equations if they are to hand."""
    if not (given.lengths or given.rounding):
        return given, [], None
    sketch = Sketch(**{field.name: getattr(given, field.name) for field in fields(Drawing)})
    if not (system := _loosely(sketch if given.lengths else given)):
        drive(given)  # which says what is wrong with the inputs
        if given.lengths:
            raise KinlibError("The sketch is in a singular pose. Sketch it bent as you mean it.")
        return given, [], None

    play, remark = given.rounding / given.size, ""
    x = np.zeros(len(system.variables))
    if given.lengths:
        x, remark = assemble(system, HOPELESS * play, bent_as_sketched)
    search = _Search(system, x)
    if play:
        search.run()
    if given.lengths and play:  # now even redundant links must close
        x, remark = assemble(search.system, 0.0, bent_as_sketched)
    drawing = posed(search.system, x)
    _require_lengths(drawing)
    remark += sketch.scale_remark()

    gaps = [name for name in given.contacts if _has_a_gap(drawing, name)]
    if gaps and not drawing.rounding:  # so that a copy of it can close them too
        drawing = replace(drawing, digits=typed_digits(given))
    found = [_describe(c) for c in search.mended]
    found += [f"the pitch curves of {name!r} touch" for name in gaps if _rolls(given, name)]
    if found:
        remark += (
            f" Within the rounding of the numbers given (±{given.rounding:g}), "
            f"{'; and '.join(dict.fromkeys(found))}. That is taken to be what was meant, and the "
            f"drawing is made exact. To keep the numbers as they are, give digits={FULL}."
        )
    remarks = [remark.strip()] * bool(remark)
    if not given.lengths and drawing == given and conditions.is_determinate(system):
        return given, remarks, system
    return drawing, remarks, None


def _loosely(sketch: Drawing) -> System | None:
    """The equations, if the inputs fix every unknown. Nothing is asked of those that are spare."""
    variables = Variables(sketch)
    require_connected(sketch, variables)
    frontier = Frontier(sketch, variables, range(variables.f))
    groups = find_groups(frontier)
    return None if frontier.unknown else QuickSystem(frontier, groups)


class _Search:
    """The conditions that have been met so far, and the mechanism that meets them."""

    def __init__(self, system: System, x: Array) -> None:
        self.system, self.x, self.numbers = system, x, Numbers(system.drawing)
        self.play = system.drawing.rounding / system.drawing.size
        drawing = system.drawing
        far = max([drawing.size, *np.abs(self.numbers.typed), *drawing.lengths.values()])
        self.exact = EXACT * far / drawing.size
        self.met: list[Condition] = []
        self.mended: list[Condition] = []  # those of them that the typed numbers did not meet

    def run(self) -> None:
        if spare := conditions.redundancy(self.system, self.x):
            misfit = np.abs(spare.misfit(self.system.drawing)).max()
            # A gear pair has play enough for a small misfit. In a ring of gears it would add up.
            meshes = sum(_rolls(self.system.drawing, name) for name in spare.contacts)
            has_play = spare.w.shape[1] <= meshes and misfit < TYPED / 2
            if not has_play and (misfit > HOPELESS * self.play or not self._meet([spare])):
                return
        # Passing one change point can open the way to another.
        quick = self.system.closed_form
        for _ in range(2 + len(self.system.groups)):
            count, drawing = len(self.mended), self.system.drawing
            near = conditions.change_points(self.system, self.x, self.play, quick)
            if near and not self._meet(near):
                near.sort(key=lambda c: abs(c.misfit(drawing)[0]))
                near = [c for c in near if len(near) > 1 and self._meet([c])]
            if not near or (len(self.mended) == count and not quick):
                break
            quick = False

    def _meet(self, more: Sequence[Condition]) -> bool:
        """Meet these conditions too, if that lies within the rounding."""
        drawing = self.system.drawing
        unmet = [c for c in more if np.abs(c.refitted(drawing).misfit(drawing)).max() > self.exact]
        if unmet:
            # Whole numbers are the least likely to have been rounded, so they move last.
            typed, play = self.numbers.typed, self.numbers.play
            attempts = (play * (typed != np.round(typed)), play)
            moved = (self._nudged([*self.met, *more], allowed) for allowed in attempts)
            if (found := next(filter(None, moved), None)) is None:
                return False
            drawing = found
        for c in more:
            if isinstance(c, ChangePoint) and c.distance(self.system, self.x) < 5 * self.play:
                raise KinlibError(
                    f"To within the rounding of its numbers, the drawn pose is singular: it is a "
                    f"change point of {listing(c.parts)}. {redrawing_advice(drawing)}"
                )
        if unmet:
            if not (system := _loosely(drawing)):
                return False
            self.system = system
            self.x = assemble(system, HOPELESS * self.play)[0] if drawing.lengths else self.x
        self.met += more
        self.mended += unmet
        return True

    def _nudged(self, wanted: list[Condition], play: Array) -> Drawing | None:
        """The drawing that meets every condition, if no number need move by more than its play."""
        links = set().union(*(c.links for c in wanted))
        free = np.flatnonzero(
            [p > 0 and bool(links & own) for p, own in zip(play, self.numbers.links, strict=True)]
        )
        try:
            found = self._converge(wanted, free, play[free], np.zeros(len(free)))
            if found and np.abs(found[1]).max() > 1:
                even = evened(found[1], found[2])
                found = None if even is None else self._converge(wanted, free, play[free], even)
        except KinlibError:  # the numbers tried made no drawing
            return None
        return found[0] if found and np.abs(found[1]).max() < 1.02 else None

    def _converge(
        self, wanted: list[Condition], free: Array, play: Array, t: Array
    ) -> tuple[Drawing, Array, Array] | None:
        """Move the free numbers by t times their play, until every misfit is zero.

        Conditions may repeat each other, so the steps are damped (Levenberg-Marquardt).
        """

        def misfits(values: Array) -> Array:
            drawing = self.numbers.redrawn(values)
            return np.concatenate([c.misfit(drawing) for c in wanted])

        slopes, last = np.zeros((0, len(t))), np.inf
        for _ in range(30 if len(free) else 0):
            values = self.numbers.typed.copy()
            values[free] += t * play
            drawing = self.numbers.redrawn(values)
            wanted = [c.refitted(drawing) for c in wanted]
            error = np.abs(here := misfits(values)).max()
            if error < self.exact / 50 or last / 2 < error < self.exact:
                return drawing, t, slopes
            if not error < 0.99 * last or np.abs(t).max() > 10:
                break
            h = 1e-7 / self.play * play
            nudges = np.eye(len(values))[free] * h[:, None]
            slopes = np.transpose([misfits(values + nudge) - here for nudge in nudges]) / 1e-7
            t, last = t - damped_step(slopes, here) / self.play, error
        return None


def _describe(condition: Condition) -> str:
    if isinstance(condition, ChangePoint):
        return f"{listing(condition.parts)} pass through a change point"
    return f"the constraints of {listing(condition.parts)} are redundant, and let it move"


def _rolls(drawing: Drawing, name: str) -> bool:
    return drawing.contacts[name].kind == "rolling"


def _has_a_gap(drawing: Drawing, contact: str) -> bool:
    """Whether the profiles fail to touch unless they are allowed their rounding."""
    vars(strict := replace(drawing))["rounding"] = 0.0
    try:
        strict._touch(contact)
    except KinlibError:
        return True
    return False


def _require_lengths(drawing: Drawing) -> None:
    """Loops among the inputs alone have no unknowns to close them."""
    for (a, b), length in drawing.lengths.items():
        if (miss := abs(drawing.distance(a, b) - length)) > 1e-9 * drawing.size:
            raise KinlibError(
                f"The lengths cannot close the loop through {a!r} and {b!r} with every input as "
                f"sketched: the shortfall is {miss:.4g}. Correct a length, or remove an input."
            )
