"""The plain data of a mechanism, and the geometry that can be read straight off it."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

import numpy as np

from kinlib.errors import require_known
from kinlib.planar.parts.contacts import Touch, touch
from kinlib.planar.parts.rounding import half_a_place

XY = tuple[float, float]
Input = str | tuple[str, str]


class Length(str):
    """An input that is the distance between two points of one link. Its name is as in "O-A"."""

    ends: tuple[str, str]

    def __new__(cls, a: str, b: str) -> Length:
        length = super().__new__(cls, f"{a}-{b}")
        length.ends = a, b
        return length

    def __getnewargs__(self) -> tuple[str, str]:  # type: ignore[override]
        return self.ends


@dataclass(frozen=True)
class Slider:
    """A prismatic pair: `links[1]` slides along `direction`, which is fixed in `links[0]`."""

    links: tuple[str, str]
    at: str | XY
    direction: XY


@dataclass(frozen=True)
class Contact:
    """A higher pair, "rolling" or "sliding", with one profile for each of its two links."""

    kind: str
    links: tuple[str, str]
    at: str | XY
    profiles: tuple[Mapping[str, Any], Mapping[str, Any]]


@dataclass(frozen=True)
class Mass:
    """A link's mass, its centre of mass as drawn, and its moment of inertia about that centre."""

    mass: float
    centre: str | XY
    inertia: float


@dataclass(frozen=True)
class Drawing:
    """Points, links and pairs in one assembled pose, and the choice of ground and inputs."""

    points: Mapping[str, XY]
    links: Mapping[str, tuple[str, ...]]
    inputs: tuple[Input, ...]
    ground: str
    sliders: Mapping[str, Slider]
    contacts: Mapping[str, Contact]
    masses: Mapping[str, Mass]
    lengths: Mapping[tuple[str, str], float] = field(default_factory=dict)
    digits: int | None = None
    turns: Mapping[str, int] = field(default_factory=dict)

    def where(self, at: str | XY) -> complex:
        """A named point, or an (x, y) pair, as a complex number in the drawn pose.

        Parameters
        ----------
        at : str or (float, float)
            The name of a point, or coordinates.

        Returns
        -------
        complex
            The place, as x + iy.

        Examples
        --------
        >>> import kinlib as kl
        >>> kl.catalog.slider_crank(1, 3, angle=0).where("B")
        (4+0j)
        """
        return complex(
            *(self.points[require_known(at, self.points, "point")] if isinstance(at, str) else at)
        )

    def distance(self, a: str, b: str) -> float:
        """The distance between two points, in the drawn pose.

        Parameters
        ----------
        a, b : str
            The points' names.

        Returns
        -------
        float
            In the drawing's unit of length.

        Examples
        --------
        >>> import kinlib as kl
        >>> round(kl.catalog.four_bar(coupler=3.5).distance("A", "B"), 9)
        3.5
        """
        return abs(self.where(a) - self.where(b))

    def links_at(self, point: str) -> list[str]:
        """The links that carry a point: two or more make it a pin.

        Parameters
        ----------
        point : str
            The name of a point.

        Returns
        -------
        list of str
            The links, in the order in which they were listed.

        Examples
        --------
        >>> import kinlib as kl
        >>> kl.catalog.four_bar().links_at("A")
        ['crank', 'coupler']
        """
        return self._carriers[point]

    def drawn_angle(self, link: str) -> float:
        """The direction from a link's first point to its second, or 0 if it has none.

        Parameters
        ----------
        link : str
            The name of a link.

        Returns
        -------
        float
            Its angle in the drawn pose, in radians, counter-clockwise from the x axis. It lies
            between -pi and pi, unless `turns` adds whole turns to it.

        Examples
        --------
        >>> import kinlib as kl
        >>> round(kl.catalog.four_bar(angle=1).drawn_angle("crank"), 9)
        1.0
        """
        ends = [self.where(point) for point in self.links[link][:2]]
        whole = 2 * np.pi * self.turns.get(link, 0)
        if len(ends) < 2 or abs(ends[1] - ends[0]) <= 1e-14 * self.size:
            return whole
        return whole + float(np.angle(ends[1] - ends[0] + 0j))  # adding 0j turns -0.0 into 0.0

    def guide(self, slider: str) -> complex:
        """A slider's direction in the drawn pose, as a complex number of length one.

        Parameters
        ----------
        slider : str
            The name of a slider.

        Returns
        -------
        complex
            The direction in which its slide grows.

        Examples
        --------
        >>> import kinlib as kl
        >>> kl.catalog.disc_cam().guide("lift")
        1j
        """
        direction = complex(*self.sliders[slider].direction)
        return direction / abs(direction)

    @cached_property
    def size(self) -> float:
        """The greatest distance between two drawn points. Every tolerance is relative to it."""
        places = [*self.points, *(slider.at for slider in self.sliders.values())]
        for contact in self.contacts.values():
            places += [contact.at, *(p["centre"] for p in contact.profiles if "centre" in p)]
            places += [xy for profile in contact.profiles for xy in profile.get("through", ())]
        z = np.array([self.where(at) for at in places])
        return float(max((np.abs(z - each).max() for each in z), default=0.0)) or 1.0

    @cached_property
    def rounding(self) -> float:
        """Half the last decimal place of the numbers, or 0 if they are taken as they stand."""
        return half_a_place(self)

    @cached_property
    def touches(self) -> Mapping[str, Touch]:
        """Each contact's two curves, made exactly tangent."""
        return {name: self._touch(name) for name in self.contacts}

    def _slides(self, entry: Input) -> bool:
        """Whether an input or an output is a distance, and not an angle."""
        return isinstance(entry, Length) or entry in self.sliders

    def _touch(self, name: str) -> Touch:
        contact = self.contacts[name]
        profiles = dict(zip(contact.links, contact.profiles, strict=True))
        return touch(name, self.where(contact.at), profiles, self.size, self.rounding, self.digits)

    def _on(self, link: str, at: str | XY) -> complex:
        """Where a link has a point. In a `Sketch`, the links of one pin may disagree."""
        return self.where(at)

    @cached_property
    def _carriers(self) -> dict[str, list[str]]:
        carriers: dict[str, list[str]] = {point: [] for point in self.points}
        for link, points in self.links.items():
            for point in points:
                carriers[point].append(link)
        return carriers


def whole_turns(angle: float, points: Mapping[str, XY], on: Sequence[str]) -> int:
    """The `turns` that give this angle to a link with the points `on`, if it has a direction."""
    ends = [complex(*points[point]) for point in on[:2]]
    if len(ends) < 2 or ends[0] == ends[1]:
        return 0
    return round((angle - float(np.angle(ends[1] - ends[0] + 0j))) / (2 * np.pi))
