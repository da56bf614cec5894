"""What `kinlib analyse` prints: one section for each question about a mechanism."""

import warnings
from collections import Counter
from collections.abc import Callable, Collection, Iterator, Sequence
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from kinlib.arrays import Array
from kinlib.errors import KinlibError, KinlibWarning, require_known
from kinlib.planar.assemblies import assemblies
from kinlib.planar.engine.loops import Segment
from kinlib.planar.extremes import ranges as output_ranges
from kinlib.planar.limits import input_range
from kinlib.planar.measures import dead_centres
from kinlib.planar.mechanism import Mechanism, unscaled
from kinlib.planar.motion import attempt
from kinlib.planar.parts.drawing import Input
from kinlib.planar.stationary import stationary_points

MOST_OUTPUTS = 6  # that are analysed unasked
MOST_ROWS = 12  # of any list
NO_OUTPUT = "none, since no link or slider follows an input"
AMONG = "among each output's stationary points"


class Range(NamedTuple):
    """Where one input can go while the others are held as drawn."""

    low: float  # infinite where no limit was met
    high: float
    cyclic: bool
    swept: tuple[float, float]  # a finite stretch of it: all, if it has two limits or is a cycle


@lru_cache(maxsize=1)
def own_ranges(mechanism: Mechanism) -> list[Range]:
    """Each input's range. With several, a limit is looked for within a turn, or ten sizes."""
    drawn, ranges = mechanism.drawn, []
    for k, name in enumerate(mechanism.inputs):
        half = mechanism.size if mechanism._slides(name) else np.pi
        far = half * (10 if mechanism._slides(name) else 2)
        if len(drawn) == 1:
            low, high, cyclic = input_range(mechanism)
        else:
            ways = drawn + far * np.outer([-1, 1], np.eye(len(drawn))[k])
            met = [attempt(mechanism, [way])[1] for way in ways]
            low, high = (
                unscaled(mechanism, obstacles[0].q)[k] if obstacles else sense * np.inf
                for sense, obstacles in zip((-1, 1), met, strict=True)
            )
            cyclic = False
        first, last = (e if np.isfinite(e) else drawn[k] + np.sign(e) * half for e in (low, high))
        ranges.append(Range(low, high, cyclic, (first, last)))
    return ranges


def input_name(entry: Input) -> str:
    return entry if isinstance(entry, str) else f"{entry[1]} - {entry[0]}"


def shown(mechanism: Mechanism, name: Input) -> tuple[float, str]:
    """The factor and the unit with which a link's angle, or a slide, is shown."""
    return (1.0, "") if mechanism._slides(name) else (180 / np.pi, "°")


class Report:
    """The sections, each a method that yields its lines. One that does not apply says why."""

    def __init__(self, mechanism: Mechanism, watch: Sequence[str] | None = None) -> None:
        self.mechanism, self.system = mechanism, mechanism._system
        self.f, turn = self.system.f, self.system.variables.turn
        links = [link for link in mechanism.links if turn(link)[self.f :].any()]
        pivots = set(mechanism.links[mechanism.ground])
        links.sort(key=lambda link: pivots.isdisjoint(mechanism.links[link]))
        self.followers = [s for s in mechanism.sliders if s not in mechanism.inputs] + links
        known = [*mechanism.links, *mechanism.sliders]
        self.watched = [
            require_known(n, known, "link or slider", "in --watch") for n in watch or ()
        ]
        self.outputs = self.watched or self.followers[:MOST_OUTPUTS]

    def lines(self) -> Iterator[str]:
        sections = {
            "Mobility": self._mobility,
            "Loops": self._loops,
            "Groups": self._groups,
            "Limits": self._limits,
            "Assemblies": self._assemblies,
            "Extremes": self._extremes,
        }
        for heading, section in sections.items():
            first, *rest = _guarded(section)
            yield f"{heading}: {first}"
            yield from (f"  {line}" for line in rest)
        searches = self._dead_centres()  # these can be slow, so each is reported as it ends
        yield f"Dead centres: {next(searches)}"
        yield from (f"  {line}" for line in searches)

    def _mobility(self) -> Iterator[str]:
        m = self.mechanism
        pins = sum(len(m.links_at(point)) - 1 for point in m.points)
        rolling = sum(contact.kind == "rolling" for contact in m.contacts.values())
        gruebler = 3 * (len(m.links) - 1) - 2 * (pins + len(m.sliders)) - len(m.contacts) - rolling
        counts = {"link": len(m.links), "pin": pins, "slider": len(m.sliders)}
        parts = [
            _count(n, part) for part, n in (counts | {"contact": len(m.contacts)}).items() if n
        ]
        yield str(m.mobility)
        redundant = ", so some constraints are redundant" * (gruebler < m.mobility)
        yield f"{', '.join(parts)}; Gruebler's count is {gruebler}{redundant}"
        if self.f:
            yield f"drawn with {self._inputs(m.drawn)}"

    def _loops(self) -> Iterator[str]:
        loops = [loop for group in self.system.groups for loop in group.loops]
        yield str(len(loops))
        sums = (" + ".join(_vector(s, self.mechanism.points) for s in loop) for loop in loops)
        yield from _numbered([f"{each} = 0" for each in sums])

    def _groups(self) -> Iterator[str]:
        yield str(len(self.system.groups)) + ", in solving order" * (len(self.system.groups) > 1)
        described = []
        for group in self.system.groups:
            is_dyad = group.closed_form and len(group.unknowns) == 2
            kind = "a dyad" if is_dyad else _count(len(group.loops), "loop")
            parts = [*group.links, *(f"contact {name}" for name in group.contacts)]
            described.append(f"{', '.join(parts)} ({kind}{', redundant' * group.redundant})")
        yield from _numbered(described)

    def _limits(self) -> Iterator[str]:
        lines = []
        for name, own in zip(self.mechanism.inputs, own_ranges(self.mechanism), strict=True):
            low, high = (self._value(name, end) for end in (own.low, own.high))
            if own.cyclic:
                cycle = self._value(name, own.high - own.low)
                lines.append(f"{input_name(name)} turns fully; the motion repeats every {cycle}")
            elif np.isinf([own.low, own.high]).all():
                lines.append(f"{input_name(name)} meets no limit")
            else:
                lines.append(f"{input_name(name)} runs from {low} to {high}")
        if self.f != 1:
            yield "of each input, with the others held as drawn" if self.f else "it cannot move"
        yield from lines

    def _assemblies(self) -> Iterator[str]:
        if self.mechanism.contacts:
            yield "only the drawn one is followed, because there are contacts"
            return
        found = assemblies(self.mechanism)
        solutions = _count(found.solution_count, "solution")
        yield f"{len(found)} real, among {solutions}{' at the drawn inputs' * bool(self.f)}"
        values = {name: found.output(name).value for name in self.outputs}
        rows = [
            ", ".join(self._reading(n, values[n][k]) for n in values) for k in range(len(found))
        ]
        yield from _numbered(rows if values else [])

    def _extremes(self) -> Iterator[str]:
        if not self.f or not self.outputs:
            yield NO_OUTPUT
            return
        yield "over every pose that can be reached, even through an input limit"
        found = output_ranges(self.mechanism, self.outputs)
        for name, own in zip(self.outputs, found, strict=True):
            low, high = own.low.value, own.high.value
            if np.isinf([low, high]).all() and name in self.mechanism.links:
                yield f"{name}: turns fully"
            elif high - low < 1e-9 * (self.mechanism.size if name in self.mechanism.sliders else 1):
                yield f"{name}: stays at {self._value(name, low)}"
            else:
                for word, end in (("least", own.low), ("greatest", own.high)):
                    inputs = self._inputs(self._in_first_cycle(end.pose.inputs[0]))
                    where = f" at {inputs}" * bool(np.isfinite(end.value))
                    yield f"{name}: {word} {self._value(name, end.value)}{where}"

    def _dead_centres(self) -> Iterator[str]:
        if not self.f or not self.outputs:
            yield NO_OUTPUT
        elif self.f == 1 or self.watched:
            find = self._turning_points if self.f == 1 else self._stationary_points
            yield "where an output turns back" if self.f == 1 else AMONG
            for name in self.outputs:
                yield from (f"{name}: {line}" for line in _guarded(find, name))
        else:  # a search of every assembly, which takes seconds for each output
            yield f"{AMONG}; name an output with --watch to list them"
        if not self.watched and (left := len(self.followers) - len(self.outputs)):
            yield f"Name any of the other {left} with --watch."

    def _turning_points(self, name: str) -> Iterator[str]:
        poses = dead_centres(self.mechanism, name)
        output = poses.output(name)
        kinds = np.where(output.acj[:, 0, 0] > 0, "minimum", "maximum")
        inputs = self._in_first_cycle(poses.inputs)
        order = np.argsort(inputs[:, 0])
        yield from _few([self._point(name, kinds[k], output.value[k], inputs[k]) for k in order])

    def _stationary_points(self, name: str) -> Iterator[str]:
        with warnings.catch_warnings():
            warnings.filterwarnings("ignore", "Some stationary points")  # we say so below
            points = stationary_points(self.mechanism, name)
        lines = Counter(
            self._point(name, point.kind, point.pose.output(name).value[0], point.inputs)
            + ", on an input limit" * point.on_limit
            for point in points
            if point.isolated
        )
        if lines or points.isolated:
            yield from _few([line + f", on {n} assemblies" * (n > 1) for line, n in lines.items()])
        if not points.isolated:
            yield "stationary along whole curves or surfaces of poses, which are not listed"

    def _in_first_cycle(self, inputs: Array) -> Array:
        """A lone crank's angles, counted from zero, so that a pose reads the same throughout."""
        own = own_ranges(self.mechanism)[0]
        return (inputs + 1e-6) % (own.high - own.low) - 1e-6 if own.cyclic else inputs

    def _point(self, name: str, kind: str, value: float, inputs: Array) -> str:
        return f"{kind} {self._value(name, value)} at {self._inputs(inputs)}"

    def _inputs(self, values: Array) -> str:
        return ", ".join(map(self._reading, self.mechanism.inputs, values))

    def _reading(self, name: Input, value: float) -> str:
        return f"{input_name(name)} = {self._value(name, value)}"

    def _value(self, name: Input, value: float) -> str:
        if np.isinf(value):
            return "-" * bool(value < 0) + "infinity"
        factor, unit = shown(self.mechanism, name)
        digits = 2 if unit else max(0, 4 - int(np.floor(np.log10(self.mechanism.size))))
        return f"{value * factor:z.{digits}f}{unit}"


def _guarded(section: Callable[..., Iterator[str]], *arguments: str) -> list[str]:
    """A section's lines and then its warnings, or why there are none."""
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always", KinlibWarning)
        try:
            lines = list(section(*arguments))
        except KinlibError as error:
            lines = [f"not listed. {error}"]
    notes = [str(w.message) for w in caught if issubclass(w.category, KinlibWarning)]
    return lines + list(dict.fromkeys(notes))


def _vector(segment: Segment, points: Collection[str]) -> str:
    if segment.slider or segment.contact:
        return f"travel of {segment.slider or segment.contact} (along {segment.link})"
    tail, head = (
        end if end in points else f"{end}'s start" for end in (segment.tail, segment.head)
    )
    return f"{tail}->{head} ({segment.link})"


def _count(n: int, thing: str) -> str:
    return f"{n} {thing}{'s' * (n != 1)}"


def _numbered(lines: list[str]) -> list[str]:
    return _few([f"{k}. {line}" for k, line in enumerate(lines, 1)]) if lines else []


def _few(lines: list[str]) -> list[str]:
    more = [f"and {len(lines) - MOST_ROWS} more"] * (len(lines) > MOST_ROWS)
    return lines[:MOST_ROWS] + more or ["none"]
