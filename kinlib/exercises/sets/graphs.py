"""Problem set D · Linkages from graphs.

Before any length is chosen, a graph already decides how many ways there are to write the equations,
and how hard they will be to solve. In the first three problems `pins` is a list of pairs of links,
which are numbered from 0 with no gaps.

It follows lessons 14 to 16. Each of the five problems is worth one mark. The first three ask for
functions, which `check` tries as it does in the lessons; the marker will try them on other cases.
The last two ask for numbers about **your own** machine, and nothing checks them until they are
marked. Find them by any method, to at least four figures and three decimals, and test them in a
second way.
"""

from __future__ import annotations

from functools import partial

import numpy as np

import kinlib as kl
from kinlib.exercises.cases import random_chain, where
from kinlib.exercises.exercise import Case, Either, Exercise, Generator
from kinlib.exercises.sets.problems import Given, ProblemSet, Question, between


def count_trees(pins: list) -> int:
    """Where to cut.

    A simulator opens every loop by cutting some pins, which leaves the links hanging together as a
    tree. Return the number of sets of pins that it could cut. This is the number of *spanning
    trees* of the graph. For a four-bar it is 4.

    <details><summary>Hint</summary>

    You can try every set of the right size. Or use Kirchhoff's theorem: take the matrix with the
    degrees on its diagonal and $-1$ for each pin, strike out one row and its column, and find the
    determinant.

    </details>
    """
    # Kirchhoff's theorem: any cofactor of the matrix of degrees less adjacencies.
    laplacian = np.zeros((np.max(pins) + 1,) * 2)
    for pin in pins:
        laplacian[np.ix_(pin, pin)] += [[1, -1], [-1, 1]]
    return round(np.linalg.det(laplacian[1:, 1:]))


def count_loops(pins: list) -> int:
    """Every loop.

    Lesson 15 chose a few independent loops. Return the number of **all** loops: closed walks that
    repeat no link, where a loop is the same whichever link you start from, and whichever way you
    go. Each six-bar has 3.

    <details><summary>Hint</summary>

    Either walk out from each link, and beware of counting twice; or combine the independent loops
    in every way, and keep the results that are a single ring.

    </details>
    """

    # Walk out from each link through higher links only. That meets each loop once in each sense.
    def ways_back(walk: list) -> int:
        onward = [a + b - walk[-1] for a, b in pins if walk[-1] in (a, b)]
        closes = len(walk) > 2 and walk[0] in onward
        return closes + sum(ways_back([*walk, k]) for k in onward if k > walk[0] and k not in walk)

    return sum(ways_back([link]) for link in range(np.max(pins) + 1)) // 2


def dyad_inputs(pins: list, ground: int) -> list:
    """Inputs that need only circles.

    Given the `ground`, return in ascending order the links that could be the input of a linkage
    that is solved by **dyads alone**. An input must be pinned to the ground. The list may be empty.

    <details><summary>Hint</summary>

    With the ground and the input placed, look for two unplaced links that are pinned to each other,
    and each to a placed link. Place them, and look again.

    </details>
    """

    def neighbours(link: int) -> set:
        return {a + b - link for a, b in pins if link in (a, b)}

    def is_solved(placed: set) -> bool:
        # A dyad is two unplaced links, pinned to each other and each to a placed link.
        for a, b in pins:
            if placed.isdisjoint((a, b)) and neighbours(a) & placed and neighbours(b) & placed:
                return is_solved(placed | {a, b})
        return len(placed) == np.max(pins) + 1

    return [link for link in sorted(neighbours(ground)) if is_solved({ground, link})]


def my_chain(given: dict) -> tuple[int, int, int]:
    """Your ten-bar.

    For `given["ten_bar"]`, return its numbers of spanning trees, of loops, and of ordered pairs
    (ground, input) that are solved by dyads alone. Count pairs separately even if a symmetry takes
    one to the other.

    <details><summary>Hint</summary>

    `kl.topology.assur_groups` gives a second opinion on the last number.

    </details>
    """
    pins = given["ten_bar"]
    drives = sum(len(dyad_inputs(pins, ground)) for ground in range(10))
    return count_trees(pins), count_loops(pins), drives


def my_six_bar(given: dict) -> tuple[int, float, float]:
    """Your six-bar.

    The ground carries $O$ and $Q$. The input is a plate $OAB$. Bars join $A$ to $C$ and $B$ to $D$.
    A second plate carries $C$, $D$ and $E$, and a bar joins $E$ to $Q$.

    Return the number of real assemblies with the input as drawn. Then return how far the input can
    turn from there, in degrees, before this assembly locks: first clockwise, as a negative number,
    and then counter-clockwise.

    <details><summary>Hint</summary>

    Build a `kl.Mechanism`, and look at it. `kl.limits` gives angles, and not changes of angle.

    </details>
    """
    links = {
        "ground": ["O", "Q"], "crank": ["O", "A", "B"], "left": ["A", "C"], "right": ["B", "D"],
        "plate": ["C", "D", "E"], "rocker": ["Q", "E"],
    }  # fmt: skip
    six_bar = kl.Mechanism({name: given[name] for name in "OQABCDE"}, links, ["crank"])
    low, high = np.degrees(np.array(kl.limits(six_bar)) - six_bar.drawn)
    return len(kl.assemblies(six_bar)), low, high


def _chain(rng: np.random.Generator, links: int) -> list[tuple[int, int]]:
    """A chain of the atlas, with its links numbered at random."""
    chains, numbers = kl.topology.chains(links), rng.permutation(links).tolist()
    pins = ((numbers[a], numbers[b]) for a, b in chains[rng.integers(len(chains))].edges)
    return sorted((min(pin), max(pin)) for pin in pins)


def _chain_case(rng: np.random.Generator, size: int | None = None) -> Case:
    return ([tuple(pin) for pin in random_chain(rng, size)],)


def _grounded(rng: np.random.Generator, size: int | None = None) -> Case:
    (pins,) = _chain_case(rng, size)
    return pins, int(rng.integers(np.max(pins) + 1))


def _draw(rng: np.random.Generator) -> Given:
    """
    You have a chain of ten bars, as a list of pins, and the places of the seven pins of a six-bar.
    """
    sketch = {"O": 0, "Q": 5, "A": -1 + 1.5j, "B": 1 + 1.5j, "C": 4j, "D": 3 + 3j, "E": 4 + 4.5j}
    given: Given = {"ten_bar": _chain(rng, 10)}
    while True:
        for name, z in sketch.items():
            xy = np.array([z.real, z.imag])
            given[name] = between(rng, xy - 0.6, xy + 0.6)
        try:
            _, low, high = my_six_bar(given)
        except kl.KinlibError:  # it happens to be drawn at a limit
            continue
        if -360 < low < -5 and 5 < high < 360:
            return given


_OTHER_GRAPHS: list[Case | Generator] = [
    partial(_chain_case, size=4),
    partial(_chain_case, size=10),
    ([(0, 1), (1, 2), (2, 0), (2, 3), (3, 4), (4, 5), (5, 0)],),  # with a triangle
]
_ALL_DYADS = [(0, 1), (1, 2), (2, 8), (8, 0), (1, 3), (3, 4), (4, 2), (2, 5), (5, 6), (6, 8)]
_ALL_DYADS += [(3, 7), (7, 9), (9, 4)]


SET = ProblemSet(
    "D",
    "graphs",
    {
        "D.1": Exercise(
            "count_trees",
            _chain_case,
            count_trees,
            {
                "A result of 0 suggests the whole matrix. Strike out one row and its column.": (
                    lambda pins: 0
                ),
                "Some are one too few. Round a determinant in floats; int cuts it off.": Either(
                    lambda pins: count_trees(pins) - 1, count_trees
                ),
            },
            special=_OTHER_GRAPHS,
        ),
        "D.2": Exercise(
            "count_loops",
            _chain_case,
            count_loops,
            {
                "Those are the independent loops. Count all of them.": (
                    lambda pins: len(pins) - np.max(pins)
                ),
                "Each loop has been counted in both senses.": lambda pins: 2 * count_loops(pins),
            },
            special=_OTHER_GRAPHS,
        ),
        "D.3": Exercise(
            "dyad_inputs",
            _grounded,
            dyad_inputs,
            {
                "Those are all the possible inputs. Some leave a group larger than a dyad.": (
                    lambda pins, ground: sorted(a + b - ground for a, b in pins if ground in (a, b))
                )
            },
            returns="a list of links, ascending, which may be empty",
            special=[
                partial(_grounded, size=4),
                partial(_grounded, size=10),
                (_ALL_DYADS, 0),
                where(_grounded, lambda *case: not dyad_inputs(*case)),
            ],
        ),
    },
    _draw,
    {
        "D.4": Question(my_chain, ("trees", "loops", "drives")),
        "D.5": Question(my_six_bar, ("assemblies", "lower limit", "upper limit")),
    },
    discussion="""
    This part is not marked automatically. Which of the five six-bars is the one in D.5? Would it be
    easier to solve if it were driven from $Q$?
    """,
)
