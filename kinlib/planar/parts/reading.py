"""From what the user typed to a `Drawing`, checked part by part."""

from __future__ import annotations

from collections.abc import Collection, Iterator, Mapping
from dataclasses import replace
from types import MappingProxyType
from typing import Any

import numpy as np

from kinlib.arrays import real_array
from kinlib.errors import KinlibError, listing, require_known
from kinlib.planar.parts.drawing import XY, Contact, Drawing, Input, Length, Mass, Slider
from kinlib.planar.parts.programs import read_segments

PROFILE_KEYS = {
    "circle": ("centre", "radius"),
    "line": ("direction",),
    "ellipse": ("centre", "semi_major", "semi_minor"),
    "spline": ("through", "closed"),
    "parametric": ("curve", "range", "closed"),
    "program": ("centre", "base", "segments", "roller", "offset", "direction"),
}
FIELDS = {
    "sliders": ("links", "at", "direction"),
    "contacts": ("kind", "links", "at", "profiles"),
    "masses": ("mass", "centre", "inertia"),
}
LARGEST = 1e60  # the solvers multiply up to four lengths together


class FaultyParts(KinlibError):
    """A refusal whose `faults` give each message with the keys that lead to its part."""

    faults: list[tuple[tuple[str, ...], str]]


def read_drawing(
    points: Any,
    links: Any,
    inputs: Any,
    ground: Any,
    sliders: Any,
    contacts: Any,
    masses: Any,
    lengths: Any = None,
    digits: Any = None,
    turns: Any = None,
) -> Drawing:
    """Check the user's data and freeze a copy. The refusal lists every faulty part at once."""
    points, links = _named(points, "points"), _named(links, "links")
    sliders, contacts = read_table(sliders, "sliders"), read_table(contacts, "contacts")
    masses = read_table(masses, "masses")
    if not isinstance(inputs, list | tuple):
        raise KinlibError(f"inputs must be a list, such as ['crank'], not {inputs!r:.60}.")
    faults: list[tuple[tuple[str, ...], str]] = []

    def attempt(keys: tuple[str, ...], read: Any, *arguments: Any) -> Any:
        try:
            return read(*arguments)
        except KinlibError as error:
            faults.append((keys, str(error)))

    def each(key: str, table: Mapping[str, Any], read: Any, *known: Any) -> Mapping[str, Any]:
        return MappingProxyType(
            {name: attempt((key, name), read, name, table[name], *known) for name in table}
        )

    drawing = Drawing(
        points=each("points", points, lambda name, xy: read_xy(xy, f"Point {name!r}")),
        links=each("links", links, _read_link, points),
        inputs=tuple(
            attempt(("inputs",), _read_input, entry, points, links, sliders) for entry in inputs
        ),
        ground=attempt(("ground",), _read_ground, ground, links),
        sliders=each("sliders", sliders, _read_slider, points, links),
        contacts=each("contacts", contacts, _read_contact, points, links),
        masses=each("masses", masses, _read_mass, points, links),
        digits=attempt(("digits",), _read_digits, digits),
        turns=each("turns", read_table(turns, "turns"), _read_turns, links),
    )
    sides: dict[tuple[str, str], float] = {}
    for ends, length in [] if faults else _length_entries(lengths, points):
        keys = ("lengths", *map(str, ends))
        sides |= attempt(keys, _read_length, ends, length, drawing, sides) or {}
    drawing = replace(drawing, lengths=MappingProxyType(sides))
    varied = [frozenset(entry.ends) for entry in drawing.inputs if isinstance(entry, Length)]
    if len(set(varied)) < len(varied):
        faults.append((("inputs",), "A length is listed twice as an input. List it once."))
    if not faults:
        remedy = "Add it to the link that carries it, or remove it."
        faults = [
            (("points", point), f"Point {point!r} is on no link. {remedy}")
            for point in points
            if not drawing.links_at(point)
        ]
    if faults:
        refusal = FaultyParts("\n".join(message for _, message in faults))
        refusal.faults = faults
        raise refusal
    if not 1 / LARGEST < drawing.size < LARGEST:
        raise KinlibError(
            f"The drawing is {drawing.size:.3g} across. Choose another unit of length."
        )
    return drawing


def read_xy(value: object, what: str) -> XY:
    """An (x, y) pair of finite floats, from a pair or a complex number."""
    if isinstance(value, np.ndarray) and value.size == 1:
        value = value.item()
    if isinstance(value, complex | np.complexfloating):
        value = (value.real, value.imag)
    xy = real_array(value, what)
    if xy.shape != (2,):
        raise KinlibError(f"{what} must be a pair (x, y), not {value!r:.60}.")
    if np.abs(xy).max() > LARGEST:
        raise KinlibError(f"{what} is beyond {LARGEST:g}. Choose a larger unit of length.")
    return float(xy[0]), float(xy[1])


def read_table(table: object, what: str) -> Mapping[str, Any]:
    """An optional dictionary keyed by name."""
    return _named({} if table is None else table, what)


def cylinder_advice(a: str, b: str, way: complex) -> str:
    return (
        f"If the distance from {a!r} to {b!r} is driven, as by a cylinder, that takes two links "
        f"and a slider: 'barrel': [{a!r}] and 'rod': [{b!r}], with sliders={{'stroke': {{'links': "
        f"['barrel', 'rod'], 'at': {b!r}, 'direction': ({way.real:.12g}, {way.imag:.12g})}}}} and "
        "the input 'stroke', which is the change in that distance."
    )


def _length_entries(lengths: Any, points: Mapping[str, Any]) -> Iterator[tuple[Any, Any]]:
    """Each pair of names with its length, from ("O", "A"), from O.A as a file has it, or "OA"."""
    if not isinstance(lengths, Mapping | None):
        raise KinlibError(
            f"lengths must be a dictionary, such as {{('O', 'A'): 1.5}}, not {lengths!r:.60}."
        )
    for key, value in (lengths or {}).items():
        if isinstance(value, Mapping):
            yield from (((key, other), length) for other, length in value.items())
        elif isinstance(key, str):
            firsts = [a for a in points if key.startswith(a)]
            splits = [(a, key[len(a) :].lstrip(".-_ ")) for a in firsts]
            splits = [pair for pair in splits if pair[1] in points]
            yield splits[0] if len(splits) == 1 else (key,), value
        else:
            yield tuple(key) if isinstance(key, tuple | frozenset) else (key,), value


def _read_length(
    ends: tuple[Any, ...], length: Any, drawing: Drawing, earlier: Mapping[tuple[str, str], float]
) -> dict[tuple[str, str], float]:
    if len(ends) != 2 or ends[0] == ends[1]:
        example = drawing.links.get(ends[0] if ends else "", ())[:2]
        a, b = example if len(example) == 2 else ("O", "A")
        raise KinlibError(
            f"A length is keyed by two different points, not by {listing(ends)}. Write "
            f"({a!r}, {b!r}): ... in Python, or {a}.{b} = ... in a file."
        )
    a, b = (require_known(end, drawing.points, "point", "in lengths") for end in ends)
    what = f"The length from {a!r} to {b!r}"
    if (value := real_array(length, what)).ndim or not 1 / LARGEST < value < LARGEST:
        raise KinlibError(f"{what} must be one positive number, not {length!r:.60}.")
    if not set(drawing.links_at(a)) & set(drawing.links_at(b)):
        raise KinlibError(
            f"{what} cannot be given, since no one link has both points. Add a link between them; "
            "or, if that distance changes, as a cylinder's does, remove it from lengths."
        )
    if (other := earlier.get((a, b), earlier.get((b, a), value))) != value:
        raise KinlibError(f"{what} is given twice, as {other:g} and as {value:g}. Remove one.")
    return {} if (b, a) in earlier else {(a, b): float(value)}


def _read_digits(digits: Any) -> int | None:
    if digits is not None and not (_is_whole(digits) and -60 <= digits <= 60):
        raise KinlibError(f"digits must be a whole number of decimal places, not {digits!r:.60}.")
    return None if digits is None else int(digits)


def _read_turns(link: str, count: Any, links: Mapping[str, Any]) -> int:
    require_known(link, links, "link", "in turns")
    if not (_is_whole(count) and abs(count) < 1e6):
        raise KinlibError(f"The turns of link {link!r} must be a whole number, not {count!r:.60}.")
    return int(count)


def _is_whole(value: object) -> bool:
    return isinstance(value, int | np.integer) and not isinstance(value, bool)


def _named(table: object, what: str) -> Mapping[str, Any]:
    if not isinstance(table, Mapping):
        raise KinlibError(f"{what} must be a dictionary keyed by name, not {table!r:.60}.")
    for name in table:
        if not isinstance(name, str) or not name:
            raise KinlibError(f"The name {name!r} in {what} must be text, and not empty.")
    return table


def _read_ground(ground: object, links: Mapping[str, Any]) -> str:
    if isinstance(ground, str) and ground in links:
        return ground
    raise KinlibError(
        f'Unknown link {ground!r:.60} as the ground. Set ground="..." to whichever is fixed, '
        f"among {listing(links)}."
    )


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


def _read_input(
    entry: object, points: Mapping[str, Any], links: Mapping[str, Any], sliders: Mapping[str, Any]
) -> Input:
    if isinstance(entry, list | tuple):
        if len(entry) == 2 and all(
            isinstance(p, str) and p in points and p not in links for p in entry
        ):
            return _read_varied(Length(*entry), points, links, sliders)
        return _two_links(entry, links, "a relative-angle input")
    return require_known(entry, [*links, *sliders], "link or slider", "in inputs")


def _read_varied(
    length: Length, points: Mapping[str, Any], links: Mapping[str, Any], sliders: Mapping[str, Any]
) -> Length:
    (a, b), listed = length.ends, {k: on for k, on in links.items() if isinstance(on, list | tuple)}
    way = complex(*read_xy(points[b], f"Point {b!r}")) - complex(
        *read_xy(points[a], f"Point {a!r}")
    )
    carriers = [link for link, on in listed.items() if a in on and b in on]
    if not carriers:
        raise KinlibError(f"No one link has both {a!r} and {b!r}. {cylinder_advice(a, b, way)}")
    faults = {
        "its ends are drawn at one place": not way,
        f"{listing(carriers)} each have both points": len(carriers) > 1,
        f"link {carriers[0]!r} has more than three points": len(listed[carriers[0]]) > 3,
        "a link or a slider has that name": length in links or length in sliders,
    }
    if fault := next((text for text, holds in faults.items() if holds), ""):
        raise KinlibError(
            f"The length {length!r} cannot be an input, because {fault}. It must be a side of "
            "just one link, of two or three points."
        )
    return length


def _read_slider(
    name: str, entry: object, points: Mapping[str, Any], links: Mapping[str, Any]
) -> Slider:
    if name in links:
        raise KinlibError(f"{name!r} names both a link and a slider. Rename one of them.")
    what = f"slider {name!r}"
    fields = _fields(entry, FIELDS["sliders"], what)
    direction = _read_direction(fields["direction"], f"The direction of {what}")
    return Slider(
        _two_links(fields["links"], links, what), _read_at(fields["at"], points, what), direction
    )


def _read_contact(
    name: str, entry: object, points: Mapping[str, Any], links: Mapping[str, Any]
) -> Contact:
    what = f"contact {name!r}"
    fields = _fields(entry, FIELDS["contacts"], what)
    kind = require_known(fields["kind"], ("rolling", "sliding"), "kind", f"of {what}")
    pair, profiles = _two_links(fields["links"], links, what), fields["profiles"]
    if not isinstance(profiles, list | tuple) or len(profiles) != 2:
        raise KinlibError(f"Give {what} a list of two profiles, one for each of its links.")
    first, second = (
        _read_profile(profile, points, f"the profile of {link!r} in {what}")
        for link, profile in zip(pair, profiles, strict=True)
    )
    return Contact(kind, pair, _read_at(fields["at"], points, what), (first, second))


def _read_mass(
    link: str, entry: object, points: Mapping[str, Any], links: Mapping[str, Any]
) -> Mass:
    require_known(link, links, "link", "in masses")
    what = f"the mass of link {link!r}"
    fields = _fields(entry, FIELDS["masses"], what, inertia=0.0)
    for key in ("mass", "inertia"):
        label = f"The {key} of link {link!r}"
        if (amount := real_array(fields[key], label)).ndim or amount < 0:
            raise KinlibError(f"{label} must be one number, not negative: {fields[key]!r:.60}.")
    centre = _read_at(fields["centre"], points, what, "centre")
    return Mass(float(fields["mass"]), centre, float(fields["inertia"]))


def _read_profile(entry: object, points: Mapping[str, Any], what: str) -> Mapping[str, Any]:
    entry = _named(entry, what)
    shape = require_known(entry.get("shape"), PROFILE_KEYS, "shape", f"for {what}")
    defaults: dict[str, Any] = {"closed": False} if "closed" in PROFILE_KEYS[shape] else {}
    if shape == "program":
        defaults = {"roller": 0.0, "offset": 0.0, "direction": (0.0, 1.0)}
    profile = _fields(entry, ("shape", *PROFILE_KEYS[shape]), what, **defaults)
    for key, value in profile.items():
        label = f"The {key} of {what}"
        if key == "centre":
            at = _read_at(value, points, what) if isinstance(value, str) else None
            profile[key] = read_xy(value if at is None else points[str(at)], label)
        elif key in ("direction", "semi_major"):
            profile[key] = _read_direction(value, label)
        elif key in ("radius", "semi_minor", "base"):
            if (length := real_array(value, label)).ndim or not 0 < length < LARGEST:
                raise KinlibError(f"{label} must be one positive number, not {value!r:.60}.")
            profile[key] = float(length)
        elif key in ("roller", "offset"):
            length, least = real_array(value, label), 0 if key == "roller" else -LARGEST
            if length.ndim or not least <= length < LARGEST:
                raise KinlibError(f"{label} must be one length, not {value!r:.60}.")
            profile[key] = float(length)
        elif key == "segments":
            profile[key] = read_segments(value, what)
        elif key == "range":
            profile[key] = low, high = read_xy(value, label)
            if low >= high:
                raise KinlibError(f"{label} must go from a lower value to a higher one.")
        elif key == "through":
            profile[key] = _read_spline_points(value, what)
        elif key == "closed" and not isinstance(value, bool):
            raise KinlibError(f"In {what}, closed must be True or False, not {value!r:.60}.")
    return MappingProxyType(profile)


def _read_spline_points(value: Any, what: str) -> tuple[XY, ...]:
    rows = value.tolist() if isinstance(value, np.ndarray) else value
    rows = rows if isinstance(rows, list | tuple) else []
    through = tuple(read_xy(xy, f"Point {k} of {what}") for k, xy in enumerate(rows))
    if len(set(through)) < 3:
        raise KinlibError(f"A spline needs three or more points. Give more for {what}.")
    return through


def _fields(entry: object, keys: Collection[str], what: str, **defaults: Any) -> dict[str, Any]:
    """A table that has exactly these keys."""
    given = _named(vars(entry) if isinstance(entry, Slider | Contact | Mass) else entry, what)
    fields = defaults | dict(given)
    for key in fields:
        require_known(key, keys, "key", f"in {what}")
    if missing := [key for key in keys if key not in fields]:
        raise KinlibError(
            f"The description of {what} lacks {listing(missing)}. Give {listing(keys)}."
        )
    return fields


def _read_at(value: object, points: Mapping[str, Any], what: str, key: str = "at") -> str | XY:
    if isinstance(value, str):
        return require_known(value, points, "point", f"in {what}")
    return read_xy(value, f"The place ({key!r}) of {what}")


def _read_direction(value: object, what: str) -> XY:
    if (direction := read_xy(value, what)) == (0, 0):
        raise KinlibError(f"{what} is zero. Give a vector (x, y) that points along it.")
    return direction
