"""Mechanism files: the constructor's arguments as TOML. Nothing in a file is ever evaluated."""

from __future__ import annotations

from collections.abc import Collection
from typing import Any

from kinlib.errors import KinlibError, require_known
from kinlib.planar.mechanism import (
    FORMAT,
    KEYS,
    Mechanism,
    format_of,
    require_format,
    require_mechanism,
)
from kinlib.planar.parts import toml
from kinlib.planar.parts.reading import FIELDS, PROFILE_KEYS, FaultyParts
from kinlib.storage import PathLike, read_text, write_whole

MOST_BYTES = 1_000_000
MOST_PARTS = {"links": 300, "points": 2000, "sliders": 300, "contacts": 100, "inputs": 50}
MOST_PINS = 600
MOST_SPLINE_POINTS = 10_000  # in the whole file

_PROFILE_FIELDS = {"shape": None} | {key: None for keys in PROFILE_KEYS.values() for key in keys}
_PAIRS = ("at", "centre", "direction", "semi_major")
_NUMBERS = ("radius", "semi_minor", "base", "roller", "offset", "mass", "inertia")


def load(path: PathLike) -> Mechanism:
    """`kinlib.load`, for a planar mechanism only."""
    return from_text(read_text(path, MOST_BYTES), path)


def from_text(text: str, path: PathLike) -> Mechanism:
    try:
        return Mechanism.from_dict(_Reader(text).data)
    except FaultyParts as error:
        messages = [_placed(text, keys, message) for keys, message in error.faults[:8]]
    except KinlibError as error:
        messages = [str(error)]
    raise KinlibError("\n".join(located(path, message) for message in messages))


def located(path: PathLike, message: str) -> str:
    return f"{path}{', ' if message.startswith('line ') else ': '}{message}"


def save(mechanism: Mechanism, path: PathLike) -> None:
    """`kinlib.save`, for a planar mechanism only."""
    require_mechanism(mechanism)
    for name, contact in mechanism.contacts.items():
        for link, profile in zip(contact.links, contact.profiles, strict=True):
            if profile["shape"] == "parametric":
                raise KinlibError(
                    f"The profile of {link!r} in contact {name!r} is a parametric curve, and a "
                    "file holds no formulas. Sample the curve, and use a spline through the points."
                )
    plain = mechanism.to_dict()
    data = {"format": format_of(plain)} | {
        key: value for key, value in plain.items() if value or key not in FIELDS
    }
    try:
        content = toml.write(data).encode()
        if len(content) > MOST_BYTES:
            raise KinlibError(f"The file would be over the limit of {MOST_BYTES / 1e6:g} MB.")
        if _Reader(content.decode()).data != data:
            raise KinlibError("It would not be read back the same. Give its parts plainer names.")
    except UnicodeEncodeError:
        raise KinlibError(f"Cannot save {path}: a name is not valid Unicode. Rename it.") from None
    except KinlibError as error:
        raise KinlibError(f"Cannot save {path}: {error}") from None
    write_whole(path, content)


def _placed(text: str, keys: toml.Keys, message: str) -> str:
    line = toml.line_of(text, keys)
    return message if line is None else f"line {line}: {message}"


class _Reader:
    """A file's data, with the format's own words in standard spelling. Names are left alone."""

    def __init__(self, text: str) -> None:
        self.text, self.spline_points = text, 0
        raw = toml.parse(text)
        if not raw:
            raise KinlibError("It is empty. A mechanism needs [points] and [links].")
        top = {_keyword(key): value for key, value in raw.items()}
        # The version comes first, because a later format may have keys that are unknown here.
        self._check(["format"], require_format, top.get("format", FORMAT))
        if isinstance(top.get("points"), dict):
            self._find_strays(raw, [], top["points"])
        self.data = self._table(raw, KEYS, [])
        for key, most in MOST_PARTS.items():
            if isinstance(parts := self.data.get(key), dict | list) and len(parts) > most:
                raise KinlibError(f"It has {len(parts)} {key}, and the limit for a file is {most}.")
        links = self.data.get("links")
        if isinstance(links, dict):
            on = [str(point) for each in links.values() if isinstance(each, list) for point in each]
            if (pins := len(on) - len(set(on))) > MOST_PINS:
                raise KinlibError(f"It has {pins} pins, and the limit for a file is {MOST_PINS}.")
        if "ground" not in self.data and isinstance(links, dict) and "ground" not in links:
            grounds = [link for link in links if link.casefold() == "ground"]
            self.data |= {"ground": grounds[0]} if len(grounds) == 1 else {}

    def _table(self, table: Any, known: Collection[str], keys: toml.Keys) -> Any:
        if not isinstance(table, dict):
            return table  # the constructor refuses it
        standard: dict[str, Any] = {}
        for typed, value in table.items():
            key, here = _keyword(typed), [*keys, typed]
            if key not in known:
                where = f"in {'.'.join(keys[:2])!r}" if keys else ""
                self._check(here, require_known, typed, known, "key", where)
            if key in standard:
                self._refuse(here, f"{key!r} is given twice, in two spellings. Remove one.")
            standard[key] = self._value(key, value, here)
        return standard

    def _value(self, key: str, value: Any, keys: toml.Keys) -> Any:
        if key in ("kind", "shape") and isinstance(value, str):
            if _keyword(value) == "parametric":
                self._refuse(keys, "A file holds no formulas. Use a spline through sampled points.")
            return _keyword(value)
        if key in FIELDS and isinstance(value, dict):
            for name in (name for name, part in value.items() if not isinstance(part, dict)):
                fields = ", ".join(f"{field} = ..." for field in FIELDS[key])
                form = f"NAME = {{ {fields} }}, or a heading [{key}.NAME] above those lines"
                self._refuse([*keys, name], f"Each entry of {key} needs the form {form}.")
            return {n: self._table(part, FIELDS[key], [*keys, n]) for n, part in value.items()}
        if key == "profiles" and isinstance(value, list):
            return [self._table(profile, _PROFILE_FIELDS, keys) for profile in value]
        if key == "points" and isinstance(value, dict):
            for name, xy in value.items():
                self._numbers(xy, 2, f"Point {name!r}", [*keys, name])
        elif key == "lengths" and isinstance(value, dict):
            for a, ends in value.items():
                for b, length in ends.items() if isinstance(ends, dict) else [("", ends)]:
                    self._numbers(length, 1, f"The length {a}{b and '.'}{b}", [*keys, a, b])
        elif key == "through" and isinstance(value, list):
            self.spline_points += len(value)
            if self.spline_points > MOST_SPLINE_POINTS:
                self._refuse(keys, f"The limit for a file is {MOST_SPLINE_POINTS} spline points.")
            for k, xy in enumerate(value):
                self._numbers(xy, 2, f"Point {k} of the spline", keys)
        elif key in _NUMBERS or key in _PAIRS and not isinstance(value, str):
            self._numbers(value, 1 if key in _NUMBERS else 2, repr(key), keys)
        return value

    def _numbers(self, value: Any, count: int, what: str, keys: toml.Keys) -> None:
        self._check(keys, toml.require_numbers, value, count, what)

    def _find_strays(self, table: dict[str, Any], keys: toml.Keys, points: Any) -> None:
        """In TOML, a key below a [heading] belongs to that table. It is the commonest slip."""
        for typed, value in table.items():
            key = _keyword(typed)
            names = [v for v in value if isinstance(v, str | list)] if type(value) is list else []
            is_stray = (key, type(value)) in (("ground", str), ("format", int), ("digits", int))
            is_stray |= key == "inputs" and any(str(name) not in points for name in names)
            if keys and is_stray:
                message = f"{typed!r} stands below a [heading]. Move it to the top of the file."
                self._refuse([*keys, typed], message)
            if isinstance(value, dict) and len(keys) < 2:
                self._find_strays(value, [*keys, typed], points)

    def _check(self, keys: toml.Keys, check: Any, *arguments: Any) -> None:
        try:
            check(*arguments)
        except KinlibError as error:
            self._refuse(keys, str(error))

    def _refuse(self, keys: toml.Keys, message: str) -> None:
        raise KinlibError(_placed(self.text, keys, message))


def _keyword(typed: str) -> str:
    word = typed.strip().casefold().replace("-", "_").replace(" ", "_")
    return "centre" if word == "center" else word
