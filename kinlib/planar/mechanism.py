"""The model: a mechanism is plain data, drawn in one assembled pose."""

from __future__ import annotations

import warnings
from collections.abc import Mapping, Sequence
from dataclasses import fields, replace
from functools import cached_property
from typing import Any

import numpy as np

from kinlib.arrays import Array
from kinlib.errors import KinlibError, KinlibWarning, require_known
from kinlib.planar import hints
from kinlib.planar.engine.meaning import as_meant
from kinlib.planar.engine.system import System
from kinlib.planar.engine.unlocking import drive_unlocked
from kinlib.planar.parts.drawing import Contact, Drawing, Input, Length, Mass, Slider
from kinlib.planar.parts.reading import read_drawing

FORMAT = 2
SINCE_FORMAT_2 = ("lengths", "digits", "turns")
KEYS = ("format", *(field.name for field in fields(Drawing)))


class Mechanism(Drawing):
    """A planar mechanism with pins, sliders and contacts, drawn in one pose (lesson 00).

    It is plain data, and immutable: to change one, edit its `to_dict()` and build another.
    Lengths are in any one unit, and angles in radians.

    Parameters
    ----------
    points : dict
        Name -> (x, y) in the drawn pose. A point on two or more links is a pin. With `lengths`,
        a rough sketch will do, and the attribute `points` then holds the exact pose.
    links : dict
        Name -> a list of its points. A link's angle runs from its first point to its second.
    inputs : list, optional
        One entry for each degree of freedom: a link (its angle), a slider (its slide), two
        links (the second's angle minus the first's), or two points of one link (their distance).
    ground : str, default "ground"
        The fixed link.
    sliders : dict, optional
        Name -> {"links": [guide, block], "at": a point or (x, y), "direction": (dx, dy)}.
    contacts : dict, optional
        Name -> {"kind": "rolling" or "sliding", "links": [a, b], "at": as for a slider,
        "profiles": one for each link, as in course/reference.md}.
    masses : dict, optional
        Link -> {"mass": m, "centre": a point or (x, y), "inertia": about that centre}.
    lengths : dict, optional
        (point, point) -> their true distance on one link. The links are assembled at the sketched
        inputs, on the assembly nearest the sketch.
    digits : int, optional
        The decimal places to which the numbers were rounded; by default, the most that any
        coordinate has. A special case within that rounding, such as a parallelogram, is made
        exact, with a warning. 17 takes the numbers as they stand.
    turns : dict, optional
        Link -> whole turns to add to its drawn angle, which is otherwise between -pi and pi.

    Attributes
    ----------
    mobility : int
        The true number of degrees of freedom. Overconstraint makes it larger than Gruebler's count.
    drawn : ndarray, shape (f,)
        The values of the f inputs in the drawn pose.
    groups : tuple of tuple of str
        The links of each Assur group, in the order in which the groups are solved.
    size : float
        The greatest distance between two drawn points. Every tolerance is relative to it.

    See Also
    --------
    move : Drive its inputs.
    load : Read one from a file.
    catalog : Ready-made mechanisms.

    Examples
    --------
    >>> import numpy as np
    >>> import kinlib as kl
    >>> four_bar = kl.Mechanism(
    ...     points={"O": (0, 0), "A": (0, 1), "B": (3, 3), "Q": (4, 0)},
    ...     links={"ground": ["O", "Q"], "crank": ["O", "A"],
    ...            "coupler": ["A", "B"], "rocker": ["Q", "B"]},
    ...     inputs=["crank"],
    ... )
    >>> four_bar.mobility, four_bar.groups
    (1, (('coupler', 'rocker'),))
    >>> np.degrees(four_bar.drawn)
    array([90.])

    The same drawing can serve as the sketch of a linkage whose lengths are known.

    >>> lengths = {("O", "A"): 1.2, ("A", "B"): 3.8, ("Q", "B"): 3.0}
    >>> wiper = kl.Mechanism(four_bar.points, four_bar.links, ["crank"], lengths=lengths)
    >>> np.round(wiper.points["B"], 3)
    array([3.381, 2.935])
    """

    mobility: int
    """The true number of degrees of freedom, which overconstraint puts above Gruebler's count."""

    _system: System

    def __init__(
        self,
        points: Mapping[str, Any],
        links: Mapping[str, Sequence[str]],
        inputs: Sequence[str | Sequence[str]] = (),
        *,
        ground: str = "ground",
        sliders: Mapping[str, Any] | None = None,
        contacts: Mapping[str, Any] | None = None,
        masses: Mapping[str, Any] | None = None,
        lengths: Mapping[Any, Any] | None = None,
        digits: int | None = None,
        turns: Mapping[str, int] | None = None,
    ) -> None:
        given = read_drawing(
            points, links, inputs, ground, sliders, contacts, masses, lengths, digits, turns
        )
        locked = replace(given, inputs=tuple(k for k in given.inputs if not isinstance(k, Length)))
        try:
            drawing, remarks, system = as_meant(locked)
            if locked != given:
                drawing, system = replace(drawing, inputs=given.inputs), None
            system = system or drive_unlocked(drawing)
        except KinlibError as error:
            raise KinlibError(f"{error} {hints.for_refusal(locked)}".rstrip()) from None
        vars(self).update(vars(drawing), mobility=system.f, _system=system)
        remarks += [text for touch in self.touches.values() for text in touch.complaints]
        if remarks:
            warnings.warn("\n".join(remarks), KinlibWarning, stacklevel=2)

    @classmethod
    def from_dict(cls, mapping: Mapping[str, Any]) -> Mechanism:
        """Build a mechanism from one dictionary.

        Parameters
        ----------
        mapping : dict
            The constructor's arguments as keys, as `to_dict` gives them. It may also have "format".

        Returns
        -------
        Mechanism
            The mechanism, checked as the constructor checks it.

        Examples
        --------
        >>> import kinlib as kl
        >>> links = {"ground": ["O"], "arm": ["O"]}
        >>> kl.Mechanism.from_dict({"points": {"O": (0, 0)}, "links": links, "inputs": ["arm"]})
        <Mechanism: links ['ground', 'arm'], inputs ['arm']>
        """
        if not isinstance(mapping, Mapping):
            raise KinlibError(f"from_dict takes a dictionary, not {mapping!r:.60}.")
        require_format(mapping.get("format", FORMAT))
        for key in mapping:
            require_known(key, KEYS, "key")
        for key in ("points", "links"):
            if key not in mapping:
                raise KinlibError(f"The mechanism has no {key!r}. Add that key.")
        return cls(**{key: value for key, value in mapping.items() if key != "format"})

    def to_dict(self) -> dict[str, Any]:
        """The plain data, as a fresh copy to edit and hand to `from_dict`.

        Returns
        -------
        dict
            The constructor's arguments by name, made of plain dictionaries, lists and numbers.
            "lengths" (nested, as {"O": {"A": 1.2}}), "digits" and "turns" are there only if given.

        Examples
        --------
        >>> import kinlib as kl
        >>> data = kl.catalog.four_bar().to_dict()
        >>> kl.Mechanism.from_dict(data | {"inputs": ["rocker"]}).groups
        (('crank', 'coupler'),)
        """

        def plain(value: Any) -> Any:
            if isinstance(value, Slider | Contact | Mass):
                return plain(vars(value))
            if isinstance(value, Length):
                return list(value.ends)
            if isinstance(value, Mapping):
                return {key: plain(entry) for key, entry in value.items()}
            return [plain(entry) for entry in value] if isinstance(value, tuple) else value

        data = {field.name: plain(getattr(self, field.name)) for field in fields(Drawing)}
        data["lengths"] = {}
        for (a, b), length in self.lengths.items():
            data["lengths"].setdefault(a, {})[b] = length
        return {k: v for k, v in data.items() if k not in SINCE_FORMAT_2 or v not in (None, {})}

    @property
    def drawn(self) -> Array:
        """The inputs' values in the drawn pose, shape (f,)."""
        return self._drawn.copy()

    @cached_property
    def _drawn(self) -> Array:
        def value(entry: Input) -> float:
            if isinstance(entry, Length):
                return self.distance(*entry.ends)
            if isinstance(entry, tuple):
                return self.drawn_angle(entry[1]) - self.drawn_angle(entry[0])
            return 0.0 if entry in self.sliders else self.drawn_angle(entry)

        return np.array([value(entry) for entry in self.inputs])

    @property
    def _units(self) -> Array:
        """What the solvers count each input in: a radian, or the mechanism's size."""
        return self._system.variables.unit[: len(self.inputs)]

    @property
    def groups(self) -> tuple[tuple[str, ...], ...]:
        """The links of each Assur group, in the order in which the groups are solved."""
        return tuple(group.links for group in self._system.groups if group.links)

    def __setattr__(self, name: str, value: object) -> None:
        raise AttributeError("A mechanism is immutable. Edit its to_dict() and build another.")

    def __delattr__(self, name: str) -> None:
        self.__setattr__(name, None)

    def __hash__(self) -> int:
        return hash((frozenset(self.points.items()), frozenset(self.links.items()), self.inputs))

    def __reduce__(self) -> tuple[Any, ...]:
        return type(self).from_dict, (self.to_dict(),)

    def __repr__(self) -> str:
        return f"<Mechanism: links {list(self.links)}, inputs {list(self.inputs)}>"


def format_of(data: Mapping[str, Any]) -> int:
    """The oldest format that can hold a `to_dict()`, so that older kinlibs read what they can."""
    shapes = {p["shape"] for contact in data["contacts"].values() for p in contact["profiles"]}
    pairs = (entry for entry in data["inputs"] if isinstance(entry, list))
    varied = any(pair[0] not in data["links"] or pair[1] not in data["links"] for pair in pairs)
    return 2 if varied or "program" in shapes or any(key in data for key in SINCE_FORMAT_2) else 1


def require_format(version: object) -> None:
    if version not in (1, FORMAT) or version is True:
        remedy = "Upgrade kinlib" if isinstance(version, int) and version > FORMAT else "Correct it"
        raise KinlibError(
            f"This kinlib reads format 1 and format {FORMAT}, not format {version!r:.40}. {remedy}."
        )


def require_mechanism(mechanism: object, inputs: int | None = None, needed_by: str = "") -> System:
    """A mechanism's equations, after checking that it is one and has so many inputs."""
    if not isinstance(mechanism, Mechanism):
        raise KinlibError(
            f"Expected a Mechanism, not {mechanism!r:.60}. Build one with Mechanism(...), "
            "Mechanism.from_dict(...) or a function of kinlib.catalog."
        )
    if inputs is not None and len(mechanism.inputs) != inputs:
        raise KinlibError(
            f"{needed_by} needs a mechanism with {inputs} input{'s' * (inputs != 1)}, and this "
            f"one has {len(mechanism.inputs)}. Use move() to follow a path of its inputs."
        )
    return mechanism._system


def scaled(mechanism: Mechanism, inputs: Array) -> Array:
    """Input values as the solvers see them: changes from the drawn pose, free of units."""
    q = np.subtract(inputs, mechanism._drawn, order="F")  # each input in one piece, for long loops
    if mechanism._system.per_unit is not None:
        q /= mechanism._units
    return q


def unscaled(mechanism: Mechanism, q: Array) -> Array:
    """The inverse of `scaled`."""
    return mechanism.drawn + q * mechanism._units
