"""The checks of lesson 15."""

from itertools import pairwise
from typing import Any

import numpy as np

from kinlib import topology
from kinlib.arrays import Array
from kinlib.exercises.cases import (
    complex_numbers,
    linkage_case,
)
from kinlib.exercises.checker import Exercise
from kinlib.topology.naming import lines


def _names(cycle: list[int], before: int = -2) -> list[str]:
    found = [(cycle[before], *cycle[:2]), *list(lines(cycle))[1:]]
    return [f"L{a}t{b}t{c}" for a, b, c in found]


def _letters(names: list[str]) -> list[int]:
    return [ord(letter) for letter in " ".join(names)]


def _two_cycles(rng: np.random.Generator) -> tuple[list[int], list[list[int]]]:
    """A cycle, and some others, one of which is run backwards."""
    cycles = topology.rooted_cycles(*linkage_case(rng))
    return cycles[-1], [cycles[0], cycles[-2][::-1]]


def _new_pins(cycle: list[int], chosen: list[list[int]], kind: Any = frozenset) -> int:
    return len({kind(p) for p in pairwise(cycle)} - {kind(p) for c in chosen for p in pairwise(c)})


def _four_pins(rng: np.random.Generator) -> tuple[Array]:
    while (
        len(np.unique(pins := complex_numbers(rng, 4))) < 4
    ):  # two at one place would make no line
        pass
    return (pins,)


EXERCISES = {
    "15.1": Exercise(
        "length_names",
        lambda rng: (topology.rooted_cycles(*linkage_case(rng))[-1],),
        _names,
        {
            "The ground is listed twice, so the link before it is the last but one.": (
                lambda cycle: _names(cycle, -1)
            ),
            "The first name should be the line across the ground.": lambda cycle: _names(cycle)[1:],
        },
        returns='a list of names, such as "L7t5t2"',
        observe=_letters,
    ),
    "15.2": Exercise(
        "new_pins",
        _two_cycles,
        _new_pins,
        {
            "A pin is the same pin in either direction.": (
                lambda cycle, chosen: _new_pins(cycle, chosen, tuple)
            ),
            "Count new pins, not new links.": (
                lambda cycle, chosen: len(set(cycle).difference(*chosen))
            ),
        },
    ),
    "15.4": Exercise(
        "fixed_angle",
        _four_pins,
        lambda z: np.angle(z[3] - z[2]) - np.angle(z[1] - z[0]),
        {
            "That is out by a half turn. Each line runs from its first pin to its second.": (
                lambda z: np.angle(z[3] - z[2]) - np.angle(z[0] - z[1])
            ),
            "The angle runs from the earlier line to the new one.": (
                lambda z: np.angle(z[1] - z[0]) - np.angle(z[3] - z[2])
            ),
        },
        is_angle=True,
    ),
    "15.5": Exercise(
        "group_sizes",
        linkage_case,
        lambda *linkage: [len(group) for group in topology.assur_groups(*linkage)],
        {
            "That is only the first group. Go on until every link is placed.": (
                lambda *linkage: [len(topology.assur_groups(*linkage)[0])]
            ),
            "Not every group is a dyad.": lambda *_: [2, 2, 2],
            "All six links are rigid together. Look for the smallest set first.": lambda *_: [6],
        },
        returns="a list of numbers",
        observe=lambda sizes: [list(sizes).count(size) for size in range(9)],
    ),
}
