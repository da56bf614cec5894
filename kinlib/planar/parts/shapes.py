"""A sketch's links, each cut to its true lengths and left lying where it was sketched."""

from __future__ import annotations

from collections.abc import Mapping
from functools import cached_property
from itertools import combinations

import numpy as np

from kinlib.arrays import Array
from kinlib.errors import KinlibError, listing
from kinlib.methods.position import dyad
from kinlib.planar.parts.drawing import XY, Drawing

OTHER_SCALE = 3  # if every length is this many times the sketch's, or as much less
Sides = Mapping[tuple[int, int], float]  # two of a link's points, by number -> their distance


class Sketch(Drawing):
    """A drawing whose links have their true shapes, so that its pins do not quite meet.

    Each link keeps its first point, and the direction from there to its second.
    """

    def _on(self, link: str, at: str | XY) -> complex:
        return self.shapes.get(link, {}).get(at, self.where(at))

    @cached_property
    def shapes(self) -> dict[str, dict[str | XY, complex]]:
        """For each link that has some length given, where its points lie."""
        shapes = {}
        for link, names in self.links.items():
            pairs = [pair for pair in self.lengths if set(pair) <= set(names)]
            if pairs:
                sides = {_side(names, pair): self.lengths[pair] for pair in pairs}
                z = _Cutter(self, link, sides).cut()
                shapes[link] = dict[str | XY, complex](zip(names, z.tolist(), strict=True))
        return shapes

    def scale_remark(self) -> str:
        """A remark if the lengths are to another scale, and something is still as sketched."""
        spans = (self.distance(a, b) for a, b in self.lengths)
        ratios = [x / span for x, span in zip(self.lengths.values(), spans, strict=True) if span]
        if len(ratios) < 2 or (min(ratios) <= OTHER_SCALE and max(ratios) >= 1 / OTHER_SCALE):
            return ""
        kept = [f"the size of {link!r}" for link in self.links if self._lacks_lengths(link)]
        for name, slider in self.sliders.items():
            on = [*self.links[slider.links[0]][:1], *self.links[slider.links[1]][:1]]
            offsets = np.diff([self.where(point) for point in on]) / self.guide(name)
            if (np.abs(offsets.imag) > self._blur).any():
                kept.append(f"the place of the guide of {name!r}")
        return bool(kept) * (
            f" The lengths are about {np.median(ratios):.2g} times the sketch's, but "
            f"{' and '.join(kept)} must be taken from the sketch as it stands. Give every length, "
            "and sketch to scale whatever has none."
        )

    @property
    def _blur(self) -> float:
        return 4 * self.rounding + 1e-12 * self.size  # of a point that is meant in line

    def _lacks_lengths(self, link: str) -> bool:
        names = self.links[link]
        given = sum(set(pair) <= set(names) for pair in self.lengths)
        z = np.array([self.where(name) - self.where(names[0]) for name in names])
        if len(set(z)) < 2:
            return False
        in_line = np.abs((z / np.sign(z[np.abs(z).argmax()])).imag).max() <= self._blur
        return given < (len(z) - 1 if in_line else 2 * len(z) - 3)


def _side(names: tuple[str, ...], pair: tuple[str, str]) -> tuple[int, int]:
    first, second = sorted(map(names.index, pair))
    return first, second


class _Cutter:
    """One link's sketched points z, and the sides that are given."""

    def __init__(self, sketch: Sketch, link: str, sides: Sides) -> None:
        self.link, self.names, self.sides = link, sketch.links[link], sides
        self.z = np.array([sketch.where(name) for name in self.names])
        self.is_ground = link == sketch.ground
        self.blur = sketch._blur

    def cut(self) -> Array:
        for (a, b), length in self.sides.items():
            if self.z[a] == self.z[b]:
                raise KinlibError(
                    f"{listing([self.names[a], self.names[b]])} are {length:g} apart, and are "
                    "sketched at one place. Sketch them apart, to show which way the link lies."
                )
        z, start = self.z - self.z[0], self.z[0]
        if len(z) == 2:
            return start + z / abs(z[1]) * self.sides[0, 1]
        shape = self._triangle(z) if len(z) == 3 else self._nearest(z)
        shape = shape - shape[0]
        k = int(np.flatnonzero(z)[0])  # the second point, unless that is sketched on the first
        return start + shape * np.exp(1j * (np.angle(z[k]) - np.angle(shape[k])))

    def _triangle(self, z: Array) -> Array:
        """The sides that are not given keep their sketched lengths, and the triangle its hand."""
        sides = {(a, b): abs(z[b] - z[a]) for a, b in combinations(range(3), 2)}
        i, k = max(sides, key=lambda side: sides[side])
        j, height = 3 - i - k, ((z[3 - i - k] - z[i]) / (z[k] - z[i])).imag * sides[i, k]
        free = [side for side in sides if side not in self.sides]
        gives_way = max(free, key=lambda side: sides[side], default=None)
        sides |= self.sides
        base, left, right = (sides[min(e), max(e)] for e in ((i, k), (i, j), (j, k)))
        in_line = abs(height) <= self.blur
        if in_line and gives_way:  # it stays in line, with the same point in the middle
            if gives_way == (i, k):
                base = left + right
            elif i in gives_way:
                left = base - right
            else:
                right = base - left
        spare = left + right + base - 2 * max(left, right, base)
        shape = np.zeros(3, complex)
        shape[k] = base
        if min(left, right) >= 0 and abs(spare) <= 1e-14 * (left + right + base):
            shape[j] = (base**2 + left**2 - right**2) / (2 * base)
        elif spare < 0 or min(left, right) < 0:
            named = (f"{self.names[a]}-{self.names[b]} = {s:.6g}" for (a, b), s in sides.items())
            raise KinlibError(
                f"Link {self.link!r} cannot have the sides {', '.join(named)}: two of them "
                "together are shorter than the third. "
                + ("A side that is not in lengths is as sketched. " if free else "")
                + ("Give all three." if free else "Correct one.")
            )
        elif in_line and abs(height) <= 1e-12 * base:
            raise KinlibError(
                f"The lengths make link {self.link!r} a triangle, but its points are sketched in "
                f"line. Sketch {self.names[j]!r} to the side where it belongs; or, if the link is "
                "straight, give only two of its lengths."
            )
        else:
            shape[j] = dyad(complex(base), left, right, -np.sign(height))[0]
        return shape

    def _nearest(self, z: Array) -> Array:
        """The shape with the given sides whose points are nearest the sketch, in least squares."""
        ends, wanted = np.array(list(self.sides)), np.array(list(self.sides.values()))
        count = len(z)
        ways = np.hstack([np.eye(count), 1j * np.eye(count)])  # each column moves one point
        if self.is_ground:  # its first point stays, and its second slides towards or from it
            ways[:, [0, count, count + 1]] = 0
            ways[1, 1] = np.sign(z[1])

        def stretches(shape: Array) -> tuple[Array, Array]:
            vectors = shape[ends[:, 1]] - shape[ends[:, 0]]
            slopes = np.sign(vectors).conj()[:, None] * (ways[ends[:, 1]] - ways[ends[:, 0]])
            return np.abs(vectors) - wanted, slopes.real

        # Each round moves to the given sides, and part of the way back towards the sketch.
        moves = np.zeros(2 * count)
        for pull in [0.0] * 5 + [0.5] * 100 + [0.0] * 60:
            errors, slopes = stretches(z + ways @ moves)
            moves -= pull * moves + np.linalg.lstsq(slopes, errors - pull * slopes @ moves, 1e-9)[0]
        shape = z + ways @ moves
        errors = np.abs(stretches(shape)[0])
        if not errors.max() < 1e-12 * wanted.max():
            a, b = ends[np.nan_to_num(errors).argmax()]
            raise KinlibError(
                f"The lengths on link {self.link!r} fit no shape near its sketch: "
                f"{self.names[a]}-{self.names[b]} is out by {errors.max():.3g}. Correct a length "
                f"or the sketch. At most {2 * count - 3} lengths can be chosen freely on it."
            )
        return shape
