"""The checks of lesson 15."""

from functools import partial
from itertools import pairwise
from typing import Any

import numpy as np

from kinlib import topology
from kinlib.arrays import Array
from kinlib.exercises.cases import (
    Edges,
    complex_numbers,
    linkage_case,
    where,
)
from kinlib.exercises.exercise import Case, Either, Exercise, Generator
from kinlib.topology.naming import lines


def _names(cycle: list[int], before: int = -2) -> list[str]:
    found = [(cycle[before], *cycle[:2]), *list(lines(cycle))[1:]]
    return [f"L{a}t{b}t{c}" for a, b, c in found]


def _cycle(rng: np.random.Generator) -> Case:
    links = rng.permutation(12)[: rng.integers(4, 9)].tolist()
    return ([*links, links[0]],)


def _some_cycles(rng: np.random.Generator, count: int | None = None) -> Case:
    """A cycle of an eight-bar, and some others, each run in either direction."""
    cycles = topology.rooted_cycles(*linkage_case(rng, 8))
    cycle, *others = (cycles[k][:: rng.choice([1, -1])] for k in rng.permutation(len(cycles)))
    return cycle, others[: rng.integers(1, 4) if count is None else count]


def _new_pins(cycle: list[int], chosen: list[list[int]], kind: Any = frozenset) -> int:
    return len({kind(p) for p in pairwise(cycle)} - {kind(p) for c in chosen for p in pairwise(c)})


def _four_pins(rng: np.random.Generator) -> tuple[Array]:
    while (
        len(np.unique(pins := complex_numbers(rng, 4))) < 4
    ):  # two at one place would make no line
        pass
    return (pins,)


def _between(z: Array) -> float:
    return np.angle(z[3] - z[2]) - np.angle(z[1] - z[0])


def _sizes(edges: Edges, ground: int, driven: int) -> list[int]:
    return [len(group) for group in topology.assur_groups(edges, ground, driven)]


def _with_groups(*sizes: int) -> Generator:
    draw = partial(linkage_case, size=sum(sizes) + 2)
    return where(draw, lambda *linkage: tuple(_sizes(*linkage)) == sizes)


EXERCISES = {
    "15.1": Exercise(
        "length_names",
        _cycle,
        _names,
        {
            "The ground is listed twice, so the link before it is the last but one.": (
                lambda cycle: _names(cycle, -1)
            ),
            "The first name should be the line across the ground.": lambda cycle: _names(cycle)[1:],
            "The names are right. Start with the one on the ground.": (
                lambda cycle: np.roll(_names(cycle), -1)
            ),
            "Each name runs from the link before, through the link itself, to the link after.": (
                lambda cycle: ["L" + "t".join(name[1:].split("t")[::-1]) for name in _names(cycle)]
            ),
        },
        returns='a list of names, such as "L7t5t2"',
        special=[([5, 2, 6, 7, 5],)],
    ),
    "15.2": Exercise(
        "new_pins",
        _some_cycles,
        _new_pins,
        {
            "A pin is the same pin in either direction.": (
                lambda cycle, chosen: _new_pins(cycle, chosen, tuple)
            ),
            "Count new pins, not new links.": (
                lambda cycle, chosen: len(set(cycle).difference(*chosen))
            ),
            "Those are the pins that are already chosen. Count the others.": (
                lambda cycle, chosen: len(cycle) - 1 - _new_pins(cycle, chosen)
            ),
        },
        special=[
            partial(_some_cycles, count=0),
            ([0, 1, 2, 3, 0], [[0, 3, 2, 1, 0]]),
            ([0, 1, 2, 3, 0], [[0, 1, 4, 5, 0], [0, 1, 2, 6, 0], [0, 1, 7, 3, 0]]),
        ],
    ),
    "15.4": Exercise(
        "fixed_angle",
        _four_pins,
        _between,
        {
            "That is out by a half turn. Each line runs from its first pin to its second.": (
                lambda z: np.angle(z[3] - z[2]) - np.angle(z[0] - z[1])
            ),
            "The angle runs from the earlier line to the new one.": (
                lambda z: np.angle(z[1] - z[0]) - np.angle(z[3] - z[2])
            ),
            "That is the new line's own angle. Subtract the earlier line's.": lambda z: np.angle(
                z[3] - z[2]
            ),
            "np.arctan loses the quadrant, and so a half turn. Use np.angle.": Either(
                lambda z: np.arctan(np.tan(_between(z))), _between, lambda z: _between(z) + np.pi
            ),
            "That is the size of the angle. It has a sign too.": (
                lambda z: abs(np.angle((z[3] - z[2]) / (z[1] - z[0])))
            ),
        },
        is_angle=True,
        special=[
            lambda rng: (_four_pins(rng)[0][[0, 1, 1, 2]],),
            lambda rng: (_four_pins(rng)[0][[0, 1, 0, 2]],),
        ],
    ),
    "15.5": Exercise(
        "group_sizes",
        linkage_case,
        _sizes,
        {
            "That is only the first group. Go on until every link is placed.": (
                lambda *linkage: _sizes(*linkage)[:1]
            ),
            "Not every group is a dyad.": lambda *linkage: [2] * (sum(_sizes(*linkage)) // 2),
            "All the unplaced links are rigid together. Look for the smallest set first.": (
                lambda *linkage: [sum(_sizes(*linkage))]
            ),
        },
        returns="a list of numbers",
        free="order",
        special=[
            _with_groups(*sizes) for sizes in [(2,), (4,), (6,), (2, 4), (4, 2), (2, 2, 2, 2)]
        ],
    ),
}
