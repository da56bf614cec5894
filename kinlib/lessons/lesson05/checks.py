"""The checks of lesson 05."""

import itertools
from collections.abc import Sequence
from functools import partial

import numpy as np

from kinlib.arrays import Array
from kinlib.exercises.cases import LESSON_FIVE_BAR, Field, five_bar_lengths, numbers, where
from kinlib.exercises.exercise import Case, Either, Exercise, Function

KINDS = ("minimum", "maximum", "saddle", "undecided")


def _with_eigenvalues(rng: np.random.Generator, signs: Sequence[float]) -> Array:
    axes = np.linalg.qr(rng.normal(size=(len(signs), len(signs))))[0]
    matrix = axes * (signs * rng.uniform(0.4, 2.5, len(signs))) @ axes.T
    return (matrix + matrix.T) / 2


def _classify(values: Array, zero: float = 1e-9) -> str:
    up, down = values > zero, values < -zero
    return KINDS[[up.all(), down.all(), up.any() and down.any(), True].index(True)]


def _hessian(rng: np.random.Generator, signs: Sequence[float] = ()) -> Case:
    return (
        _with_eigenvalues(rng, signs or rng.choice([-1, -1, 0, 1, 1], rng.integers(1, 6)).tolist()),
    )


def _spectra() -> list[Sequence[float]]:
    """Every choice of up to three signs, larger ones, and some on each side of 1e-9."""
    choose = itertools.combinations_with_replacement
    spectra: list[Sequence[float]] = [s for n in (1, 2, 3) for s in choose([-1, 0, 1], n)]
    for s in (1, -1):
        spectra += [[s] * 4, [s, s, s, s, -s], [s, s, -s, -s], [5e-9 * s, 10 * s], [5e-9 * s, -s]]
        spectra += [[3e-10 * s, s], [3e-10 * s, -s], [1e-6 * s] * 3, [3e-10 * s] * 2]
    return spectra


def _by_determinant(acj: Array, zero: float, lead: Function) -> str:
    """The shortcut for two inputs."""
    determinant = np.linalg.det(acj)
    kind = "saddle" if determinant < 0 else "minimum" if lead(acj) > 0 else "maximum"
    return kind if abs(determinant) > zero else "undecided"


def _zero_first(acj: Array, size: Function) -> str:
    values = np.linalg.eigvalsh(acj)
    return "undecided" if size(np.abs(values)) < 1e-9 else _classify(values)


def _saddle(rng: np.random.Generator) -> Case:
    """Of three inputs, with one or two ways down, of which one is clearly the steeper."""
    draw = partial(_hessian, signs=[-1, rng.choice([-1, 1]), 1])
    return (where(draw, lambda acj: np.diff(np.linalg.eigvalsh(acj)).min() > 0.2)(rng)[0].round(2),)


def _eigenvector(acj: Array, pick: Function = np.argmin) -> Array:
    values, vectors = np.linalg.eigh(acj)
    return vectors[:, pick(values)]


def _link4_saddles(*a: float) -> tuple[int, int]:
    """The numbers of extremes and of saddles."""
    counts = [0, 0]
    for s2, s5 in itertools.product((1, -1), repeat=2):
        reach = a[2] + s2 * a[1] - s5 * a[4]
        if abs(a[0] - a[3]) < abs(reach) < a[0] + a[3]:
            counts[s2 * s5 * reach > 0] += 2
    return counts[0], counts[1]


def _newton_case(rng: np.random.Generator, steepness: float = 1) -> Case:
    """A smooth landscape, and a place near its stationary point. If flat, it is neared slowly."""
    f = int(rng.choice([2, 2, 3, 4]))
    axes, centre = np.linalg.qr(rng.normal(size=(f, f)))[0], rng.uniform(-1, 1, f)
    bends = numbers(rng, f)

    def vcv_at(q: Array) -> Array:
        y = (q - centre) @ axes
        return axes @ (bends * (steepness * y + y**3))

    def acj_at(q: Array) -> Array:
        y = (q - centre) @ axes
        return axes * (bends * (steepness + 3 * y**2)) @ axes.T

    return vcv_at, acj_at, (centre + axes @ (rng.uniform(0.2, 0.4, f) * np.sign(bends))).round(2)


def _newton(vcv_at: Field, acj_at: Field, q: Array, *, steps: int = 5, sign: int = -1) -> Array:
    for _ in range(steps):
        q = q + sign * np.linalg.solve(acj_at(q), vcv_at(q))
    return q


EXERCISES = {
    "5.1": Exercise(
        "classify",
        _hessian,
        lambda acj: _classify(np.linalg.eigvalsh(acj)),
        {
            "You looked at the diagonal, which tries one input at a time. Use the eigenvalues.": (
                lambda acj: _classify(np.diag(acj))
            ),
            "A computed zero is never exactly zero. Treat anything within 1e-9 of it as zero.": (
                lambda acj: _classify(np.linalg.eigvalsh(acj), zero=0)
            ),
            "One eigenvalue of each sign makes a saddle, even if another is zero.": Either(
                *(partial(_zero_first, size=size) for size in (np.min, np.prod))
            ),
            "Minimum and maximum are swapped. Positive eigenvalues mean that every step goes up.": (
                lambda acj: _classify(-np.linalg.eigvalsh(acj))
            ),
            "The determinant's sign decides only for two inputs. With more, many sets of signs "
            "have the same product. Use the eigenvalues.": Either(
                *(
                    partial(_by_determinant, zero=zero, lead=lead)
                    for zero in (1e-9, 0)
                    for lead in (np.trace, lambda acj: acj[0, 0])
                )
            ),
            "Your zero is too wide. Only an eigenvalue within 1e-9 of zero counts as zero.": Either(
                *(
                    lambda acj, zero=zero: _classify(np.linalg.eigvalsh(acj), zero)
                    for zero in (1e-7, 1e-9, 1e-4)
                )
            ),
            "A zero eigenvalue leaves it undecided, unless both signs occur.": Either(
                *(
                    lambda acj, kind=kind: _classify(np.linalg.eigvalsh(acj)).replace(
                        "undecided", kind
                    )
                    for kind in ("saddle", "minimum", "maximum")
                )
            ),
        },
        returns='"minimum", "maximum", "saddle" or "undecided"',
        words=KINDS,
        cases=60,
        special=[partial(_hessian, signs=signs) for signs in _spectra()],
    ),
    "5.2": Exercise(
        "steepest_fall",
        _saddle,
        _eigenvector,
        {
            "That is a row of the matrix that eigh returns. The eigenvectors are its columns.": (
                lambda acj: np.linalg.eigh(acj)[1][0]
            ),
            "That is the steepest rise. eigh puts the least eigenvalue first.": (
                lambda acj: _eigenvector(acj, np.argmax)
            ),
            "The eigenvalue must be the least, sign and all, and not the greatest in size.": (
                lambda acj: _eigenvector(acj, lambda values: np.abs(values).argmax())
            ),
            "np.linalg.eig does not sort its eigenvalues. Look for the least, or use eigh.": (
                lambda acj: np.linalg.eig(acj)[1][:, 0]
            ),
        },
        returns="a unit vector u (its negative is as good)",
        free="sign",
    ),
    "5.4": Exercise(
        "link4_points",
        five_bar_lengths,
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
        cases=60,
        special=[
            LESSON_FIVE_BAR,
            (0.15, 0.07, 0.1, 0.14, 0.09),
            (0.5, 1.1, 1.6, 2.4, 0.9),
            (2.4, 1.1, 1.6, 0.5, 0.9),
        ],
        parts=("the extremes", "the saddles"),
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
            "Take exactly five steps. On a nearly flat landscape, their number shows.": Either(
                *(partial(_newton, steps=steps) for steps in (4, 2, 3, 6, 7, 8, 9, 10, 30))
            ),
            "The ACJ changes from step to step. Compute it afresh at each new q.": (
                lambda vcv_at, acj_at, q: _newton(vcv_at, lambda _: acj_at(q), q)
            ),
            "You used only the ACJ's diagonal. Solve with the whole matrix.": (
                lambda vcv_at, acj_at, q: _newton(vcv_at, lambda x: np.diag(np.diag(acj_at(x))), q)
            ),
        },
        returns="one number for each input",
        special=[partial(_newton_case, steepness=1e-3)] * 2,
    ),
}
