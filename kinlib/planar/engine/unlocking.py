"""A length is a slider that has been locked. Here it is unlocked, to be driven as an input.

The link is cut into pieces. The piece that keeps its name keeps its first point and its direction.
A side that varies becomes a slider between two pieces, and the third corner of a triangle is held
by two bars. The ordinary engine then solves the pieces, and the user never sees them.
"""

from __future__ import annotations

from dataclasses import replace
from itertools import combinations

from kinlib.errors import KinlibError, listing
from kinlib.planar.engine.mobility import drive
from kinlib.planar.engine.system import System
from kinlib.planar.parts.drawing import Drawing, Length, Slider

CUT = "\0"  # in a piece's name, what follows the name of its link


def whole(piece: str) -> str:
    """The link that a piece was cut from."""
    return piece.partition(CUT)[0]


def drive_unlocked(drawing: Drawing) -> System:
    """As `drive`, for a drawing that may have lengths among its inputs."""
    lengths = [entry for entry in drawing.inputs if isinstance(entry, Length)]
    if not lengths:
        return drive(drawing)
    pieces = _Pieces(drawing, lengths)
    inputs = tuple(str(k) if isinstance(k, Length) else k for k in drawing.inputs)
    try:
        system = drive(replace(drawing, links=pieces.links, sliders=pieces.sliders, inputs=inputs))
    except KinlibError as error:
        locked = tuple(entry for entry in drawing.inputs if not isinstance(entry, Length))
        drive(replace(drawing, inputs=locked))  # if the fault is elsewhere, this names it
        raise KinlibError(
            f"The lengths {listing(lengths)} cannot vary freely: a redundant link holds only while "
            "its dimensions stay special. Remove that link, and vary what is left."
        ) from error

    def renamed(links: tuple[str, ...]) -> tuple[str, ...]:
        """A group within one link only gives a triangle its shape, and is no group of links."""
        names = tuple(link for link in drawing.links if link in map(whole, links))
        return () if len(links) > len(names) == 1 else names

    system.groups = [replace(group, links=renamed(group.links)) for group in system.groups]
    system.shortest = {
        drawing.inputs.index(length): -drawing.distance(*length.ends) / drawing.size
        for length in lengths
    }
    return system


class _Pieces:
    """The links and sliders of a drawing, once some of its lengths are unlocked."""

    def __init__(self, drawing: Drawing, lengths: list[Length]) -> None:
        self.drawing, self.varied = drawing, {frozenset(k.ends): str(k) for k in lengths}
        self.links, self.sliders = dict(drawing.links), dict(drawing.sliders)
        for link, on in drawing.links.items():
            sides = list(combinations(on, 2))
            if not any(frozenset(side) in self.varied for side in sides):
                continue
            self.links[link] = on[:1]
            if len(on) == 3 and self._in_line(*on):
                self._straight(link, on[0], sides)
                continue
            self._extend(link, *on[:2])
            for corner in on[:2] if len(on) == 3 else ():
                bar = f"{link}{CUT}{corner}{CUT}{on[2]}"
                self.links[bar] = (corner,)
                self._extend(bar, corner, on[2])

    def _in_line(self, a: str, b: str, c: str) -> bool:
        p, q, r = map(self.drawing.where, (a, b, c))
        longest = max(abs(q - p), abs(r - p), abs(r - q))
        return abs(((q - p).conjugate() * (r - p)).imag) <= 1e-9 * longest**2

    def _straight(self, link: str, first: str, sides: list[tuple[str, str]]) -> None:
        """Two sides place the points along the line. The longest that is not varied gives way."""
        free = [side for side in sides if frozenset(side) not in self.varied]
        if not free:
            raise KinlibError(
                f"The three points of link {link!r} are in line, so only two of its three lengths "
                "can be chosen. Leave one out."
            )
        sides.remove(max(free, key=lambda side: self.drawing.distance(*side)))
        carrier = {first: link}
        for a, b in sides:  # in this order, one end of each has been reached already
            a, b = (a, b) if a in carrier else (b, a)
            carrier[b] = self._extend(carrier[a], a, b)

    def _extend(self, piece: str, a: str, b: str) -> str:
        """Hold b from the piece that has a: rigidly, or by a slider. Returns the piece with b."""
        if (name := self.varied.get(frozenset((a, b)))) is None:
            self.links[piece] += (b,)
            return piece
        way, end = self.drawing.where(b) - self.drawing.where(a), f"{piece}{CUT}{CUT}{b}"
        self.links[end], self.sliders[name] = (b,), Slider((piece, end), b, (way.real, way.imag))
        return end
