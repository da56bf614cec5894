"""The checks of lesson 05."""

import itertools

import numpy as np

from kinlib.arrays import Array
from kinlib.exercises.cases import Field
from kinlib.exercises.checker import Exercise

KINDS = ("minimum", "maximum", "saddle", "undecided")


def _with_eigenvalues(rng: np.random.Generator, signs: list[float]) -> Array:
    axes = np.linalg.qr(rng.normal(size=(len(signs), len(signs))))[0]
    matrix = axes * (signs * rng.uniform(0.4, 2.5, len(signs))) @ axes.T
    return (matrix + matrix.T) / 2


def _classify(values: Array, zero: float = 1e-9) -> str:
    up, down = values > zero, values < -zero
    return KINDS[[up.all(), down.all(), up.any() and down.any(), True].index(True)]


def _classify_case(rng: np.random.Generator) -> tuple[Array]:
    choices: list[list[float]] = [[1, 1, 1], [-1, -1], [-1, 1], [1, 0, -1], [1, 0, -1], [0, 1]]
    choices += [[0, -1, -1], [1e-6, 1], [-1e-6, 1]]
    return (_with_eigenvalues(rng, choices[rng.integers(len(choices))]),)


def _line(direction: Array) -> Array:
    """What u and -u have in common."""
    return np.outer(direction, direction)


def _count_case(rng: np.random.Generator) -> tuple[float, ...]:
    return tuple(rng.uniform(0.6, 2.4, 5).round(3).tolist())


def _link4_saddles(*a: float) -> tuple[int, int]:
    """The numbers of extremes and of saddles."""
    counts = [0, 0]
    for s2, s5 in itertools.product((1, -1), repeat=2):
        reach = a[2] + s2 * a[1] - s5 * a[4]
        if abs(a[0] - a[3]) < abs(reach) < a[0] + a[3]:
            counts[s2 * s5 * reach > 0] += 2
    return counts[0], counts[1]


def _newton_case(rng: np.random.Generator) -> tuple[Field, Field, Array]:
    """A smooth landscape with a saddle, and a place near it."""
    matrix, centre = _with_eigenvalues(rng, [1, -1]), rng.uniform(-1, 1, 2)

    def vcv_at(q: Array) -> Array:
        return matrix @ (q - centre) + 0.2 * (q - centre) ** 2

    def acj_at(q: Array) -> Array:
        return matrix + 0.4 * np.diag(q - centre)

    return vcv_at, acj_at, (centre + rng.uniform(0.15, 0.3, 2)).round(2)


def _newton(vcv_at: Field, acj_at: Field, q: Array, *, steps: int = 5, sign: int = -1) -> Array:
    for _ in range(steps):
        q = q + sign * np.linalg.solve(acj_at(q), vcv_at(q))
    return q


EXERCISES = {
    "5.1": Exercise(
        "classify",
        _classify_case,
        lambda acj: _classify(np.linalg.eigvalsh(acj)),
        {
            "You looked at the diagonal, which tries one input at a time. Use the eigenvalues.": (
                lambda acj: _classify(np.diag(acj))
            ),
            "A computed zero is never exactly zero. Treat anything within 1e-9 of it as zero.": (
                lambda acj: _classify(np.linalg.eigvalsh(acj), zero=0)
            ),
            "One eigenvalue of each sign makes a saddle, even if another is zero.": (
                lambda acj: (
                    "undecided"
                    if abs(np.linalg.det(acj)) < 1e-9
                    else _classify(np.linalg.eigvalsh(acj))
                )
            ),
            "Minimum and maximum are swapped. Positive eigenvalues mean that every step goes up.": (
                lambda acj: _classify(-np.linalg.eigvalsh(acj))
            ),
        },
        returns='"minimum", "maximum", "saddle" or "undecided"',
        words=KINDS,
        cases=60,
    ),
    "5.2": Exercise(
        "steepest_fall",
        lambda rng: (_with_eigenvalues(rng, [-1, 1, 1]).round(2),),
        lambda acj: np.linalg.eigh(acj)[1][:, 0],
        {
            "That is a row of the matrix that eigh returns. The eigenvectors are its columns.": (
                lambda acj: np.linalg.eigh(acj)[1][0]
            ),
            "That is the steepest rise. eigh puts the least eigenvalue first.": (
                lambda acj: np.linalg.eigh(acj)[1][:, -1]
            ),
        },
        returns="a unit vector u (its negative is as good)",
        observe=_line,
    ),
    "5.4": Exercise(
        "link4_points",
        _count_case,
        _link4_saddles,
        {
            "These are link 3's points. For link 4, a3 and a4 change places.": (
                lambda *a: _link4_saddles(a[0], a[4], a[3], a[2], a[1])
            ),
            "Each triangle that closes gives two points, one the mirror image of the other.": (
                lambda *a: np.array(_link4_saddles(*a)) / 2
            ),
            "The two counts are swapped: return the extremes first, or check the sign of L.": (
                lambda *a: _link4_saddles(*a)[::-1]
            ),
        },
        returns="two whole numbers, (extremes, saddles)",
    ),
    "5.5": Exercise(
        "find_stationary",
        _newton_case,
        _newton,
        {
            "One step only reaches the quadratic model's stationary point. Repeat it.": (
                lambda *case: _newton(*case, steps=1)
            ),
            "The step has the wrong sign. Subtract the solution from q.": (
                lambda *case: _newton(*case, sign=1)
            ),
        },
        returns="two numbers, the inputs",
    ),
}
