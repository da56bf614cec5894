"""The plain data of a mechanism, read from what the user typed and checked part by part."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property
from types import MappingProxyType
from typing import Any

import numpy as np

from kinlib.errors import KinlibError, listing, require_known
from kinlib.planar.arrays import real_array

XY = tuple[float, float]
Input = str | tuple[str, str]


@dataclass(frozen=True)
class Slider:
    """A prismatic pair: `links[1]` slides along `direction`, which is fixed in `links[0]`."""

    links: tuple[str, str]
    at: str | XY
    direction: XY


@dataclass(frozen=True)
class Drawing:
    """Points, links and sliders in one assembled pose, and the choice of ground and inputs."""

    points: Mapping[str, XY]
    links: Mapping[str, tuple[str, ...]]
    inputs: tuple[Input, ...]
    ground: str
    sliders: Mapping[str, Slider]

    def where(self, at: str | XY) -> complex:
        """A named point, or an (x, y) pair, as a complex number in the drawn pose."""
        return complex(*(self.points[at] if isinstance(at, str) else at))

    def links_at(self, point: str) -> list[str]:
        """The links that carry a point: two or more make it a pin."""
        return self._carriers[point]

    def drawn_angle(self, link: str) -> float:
        """The direction from a link's first point to its second, or 0 if it has none."""
        ends = [self.where(point) for point in self.links[link][:2]]
        if len(ends) < 2 or abs(ends[1] - ends[0]) <= 1e-14 * self.size:
            return 0.0
        return float(np.angle(ends[1] - ends[0] + 0j))  # adding 0j turns -0.0 into 0.0

    def guide(self, slider: str) -> complex:
        """A slider's direction in the drawn pose, as a complex number of length one."""
        direction = complex(*self.sliders[slider].direction)
        return direction / abs(direction)

    @cached_property
    def size(self) -> float:
        """The greatest distance between two drawn points. Every tolerance is relative to it."""
        places = [*self.points, *(slider.at for slider in self.sliders.values())]
        z = np.array([self.where(at) for at in places])
        return float(np.abs(z[:, None] - z).max(initial=0.0)) or 1.0

    @cached_property
    def _carriers(self) -> dict[str, list[str]]:
        carriers: dict[str, list[str]] = {point: [] for point in self.points}
        for link, points in self.links.items():
            for point in points:
                carriers[point].append(link)
        return carriers


def read_drawing(points: Any, links: Any, inputs: Any, ground: Any, sliders: Any) -> Drawing:
    """Check the user's data and freeze a copy. The refusal lists every faulty part at once."""
    points, links = _named(points, "points"), _named(links, "links")
    sliders = _named({} if sliders is None else sliders, "sliders")
    if not isinstance(inputs, list | tuple):
        raise KinlibError(f"inputs must be a list, such as ['crank'], not {inputs!r}.")
    problems: list[str] = []

    def attempt(read: Any, *arguments: Any) -> Any:
        try:
            return read(*arguments)
        except KinlibError as error:
            problems.append(str(error))

    drawing = Drawing(
        points=MappingProxyType(
            {name: attempt(read_xy, xy, f"Point {name!r}") for name, xy in points.items()}
        ),
        links=MappingProxyType(
            {name: attempt(_read_link, name, on, points) for name, on in links.items()}
        ),
        inputs=tuple(attempt(_read_input, entry, links, sliders) for entry in inputs),
        ground=attempt(require_known, ground, links, "link", "as the ground (set ground=...)"),
        sliders=MappingProxyType(
            {name: attempt(_read_slider, name, s, points, links) for name, s in sliders.items()}
        ),
    )
    if not problems:
        problems = [
            f"Point {point!r} is on no link. Add it to the link that carries it, or remove it."
            for point in points
            if not drawing.links_at(point)
        ]
    if problems:
        raise KinlibError("\n".join(problems))
    return drawing


def read_xy(value: object, what: str) -> XY:
    """An (x, y) pair of finite floats, from a pair or a complex number."""
    if isinstance(value, complex | np.complexfloating):
        value = (value.real, value.imag)
    xy = real_array(value, what)
    if xy.shape != (2,):
        raise KinlibError(f"{what} must be a pair (x, y), not {value!r:.60}.")
    return float(xy[0]), float(xy[1])


def _named(table: object, what: str) -> Mapping[str, Any]:
    if not isinstance(table, Mapping):
        raise KinlibError(f"{what} must be a dictionary keyed by name, not {table!r:.60}.")
    for name in table:
        if not isinstance(name, str) or not name:
            raise KinlibError(f"The name {name!r} in {what} must be text, and not empty.")
    return table


def _read_link(name: str, on: object, points: Mapping[str, Any]) -> tuple[str, ...]:
    if not isinstance(on, list | tuple):
        raise KinlibError(f"Link {name!r} must be a list of point names, not {on!r:.60}.")
    for point in on:
        require_known(point, points, "point", f"on link {name!r}")
        if on.count(point) > 1:
            raise KinlibError(f"Link {name!r} lists point {point!r} twice. List it once.")
    return tuple(on)


def _two_links(pair: object, links: Mapping[str, Any], owner: str) -> tuple[str, str]:
    if not isinstance(pair, list | tuple) or len(pair) != 2 or pair[0] == pair[1]:
        raise KinlibError(f"Give two different links for {owner}, not {pair!r:.60}.")
    first, second = (require_known(link, links, "link", f"in {owner}") for link in pair)
    return first, second


def _read_input(entry: object, links: Mapping[str, Any], sliders: Mapping[str, Any]) -> Input:
    if isinstance(entry, list | tuple):
        return _two_links(entry, links, "a relative-angle input")
    return require_known(entry, [*links, *sliders], "link or slider", "in inputs")


def _read_slider(
    name: str, entry: object, points: Mapping[str, Any], links: Mapping[str, Any]
) -> Slider:
    keys = ("links", "at", "direction")
    if name in links:
        raise KinlibError(f"{name!r} names both a link and a slider. Rename one of them.")
    fields = _named(vars(entry) if isinstance(entry, Slider) else entry, f"Slider {name!r}")
    for key in fields:
        require_known(key, keys, "key", f"in slider {name!r}")
    if missing := [key for key in keys if key not in fields]:
        raise KinlibError(f"Slider {name!r} lacks {listing(missing)}. Give {listing(keys)}.")
    direction = read_xy(fields["direction"], f"The direction of slider {name!r}")
    if direction == (0, 0):
        raise KinlibError(f"The direction of slider {name!r} is zero. Point it along the guide.")
    at: str | XY
    if isinstance(fields["at"], str):
        at = require_known(fields["at"], points, "point", f"in slider {name!r}")
    else:
        at = read_xy(fields["at"], f"The place ('at') of slider {name!r}")
    return Slider(_two_links(fields["links"], links, f"slider {name!r}"), at, direction)
