"""The checks of lesson 04."""

import numpy as np

from kinlib.arrays import Array
from kinlib.exercises.cases import (
    LESSON_POSE,
    STALE,
    Field,
    cross,
    five_bar_vcvs,
    five_bar_vectors,
    real_matrix,
    tip_case,
)
from kinlib.exercises.checker import Exercise, Function


def _symmetric(rng: np.random.Generator, f: int) -> Array:
    upper = np.triu(rng.uniform(0.2, 1.5, (f, f)) * rng.choice([-1, 1], (f, f))).round(1)
    return upper + np.triu(upper, 1).T


def _acceleration_case(rng: np.random.Generator) -> tuple[Array, ...]:
    f = int(rng.integers(2, 5))
    vcv, qd, qdd = rng.uniform(-2, 2, (3, f)).round(1)
    return vcv, _symmetric(rng, f), qd, qdd


def _point_acj(
    *z: complex,
    centripetal: complex = 1,
    elbow: float = 1,
    turn: float = 1,
    outer: Function = np.outer,
) -> Array:
    """The ACJ of the point A4 + w of link 4; the arguments are z2, z3, z4, z5 and w."""
    z2, z3, z4, z5, w = z
    (nu3, nu4), nu5 = five_bar_vcvs(z2, z3, z4, z5), np.array([0, 1])
    known = np.diag([z2, -z5]) + np.outer(nu3, nu3) * z3 - np.outer(nu4, nu4) * z4
    acj4 = (np.conj(z3) * known).real / cross(z3, z4)
    return -elbow * outer(nu5, nu5) * z5 + (turn * 1j * acj4 - centripetal * outer(nu4, nu4)) * w


def _suspect(rng: np.random.Generator) -> tuple[Field, Field, Array]:
    """The gradient of a smooth function, and its Hessian with or without a slip in it."""
    waves = rng.uniform(0.5, 1.5, (3, 2)) * [[1, 1], [1, -1], [1, 0.3]]
    slips = [np.zeros((2, 2)), np.diag([1, 0]), np.diag([0, 1]), 1 - np.eye(2)]
    error = rng.choice([-0.05, 0.05]) * slips[rng.integers(4)]

    def vcv_at(q: Array) -> Array:
        return np.cos(waves @ q) @ waves

    def acj_at(q: Array) -> Array:
        return error - (waves.T * np.sin(waves @ q)) @ waves

    return vcv_at, acj_at, rng.uniform(0, 2, 2).round(1)


def _misfit(vcv_at: Field, acj_at: Field, q: Array) -> Array:
    slopes = [(vcv_at(q + step) - vcv_at(q - step)) / 2e-5 for step in 1e-5 * np.eye(2)]
    return np.abs(np.array(slopes) - acj_at(q))


def _steering_case(rng: np.random.Generator) -> tuple[Array, Array, complex, complex]:
    vcv, velocity = tip_case(rng)
    acj = _symmetric(rng, 2) + 1j * _symmetric(rng, 2)
    return vcv, acj, velocity, complex(*rng.uniform(-2, 2, 2).round(1))


def _steer(vcv: Array, acj: Array, v: complex, a: complex, *, sign: float = -1) -> Array:
    qd = np.linalg.solve(real_matrix(vcv), [v.real, v.imag])
    rest = a + sign * (qd @ acj @ qd)
    return np.linalg.solve(real_matrix(vcv), [rest.real, rest.imag])


EXERCISES = {
    "4.1": Exercise(
        "acceleration",
        _acceleration_case,
        lambda vcv, acj, qd, qdd: vcv @ qdd + qd @ acj @ qd,
        {
            "The ACJ's term is missing.": lambda vcv, acj, qd, qdd: vcv @ qdd,
            "The VCV's term is missing.": lambda vcv, acj, qd, qdd: qd @ acj @ qd,
            "You used only the ACJ's diagonal. The other entries couple the inputs.": (
                lambda vcv, acj, qd, qdd: vcv @ qdd + np.diag(acj) @ qd**2
            ),
            "The factor 1/2 belongs to Taylor's formula for position, not to the acceleration.": (
                lambda vcv, acj, qd, qdd: vcv @ qdd + qd @ acj @ qd / 2
            ),
        },
    ),
    "4.2": Exercise(
        "point_acj",
        lambda rng: (*five_bar_vectors(rng), complex(*rng.uniform(0.2, 1, 2).round(1))),
        _point_acj,
        {
            "The centripetal part of w is missing: the outer product of nu4 with itself.": (
                lambda *z: _point_acj(*z, centripetal=0)
            ),
            "The centripetal part has the wrong sign. It points back along the vector.": (
                lambda *z: _point_acj(*z, centripetal=-1)
            ),
            "The centripetal part has a stray i. Two factors of i have already made it -1.": (
                lambda *z: _point_acj(*z, centripetal=1j)
            ),
            "For a flat array, nu @ nu.T is the dot product. Use np.outer(nu, nu).": (
                lambda *z: _point_acj(*z, outer=np.dot)
            ),
            "For a flat array, nu * nu.T just squares the entries. Use np.outer(nu, nu).": (
                lambda *z: _point_acj(*z, outer=np.multiply)
            ),
            STALE: lambda *z: _point_acj(*LESSON_POSE, z[4], elbow=0) + np.diag([0, -z[3]]),
            "Link 5 is missing. Its ACJ is zero, but it still has a centripetal part.": (
                lambda *z: _point_acj(*z, elbow=0)
            ),
            "The tangential part of w is missing: i times link 4's ACJ.": (
                lambda *z: _point_acj(*z, turn=0)
            ),
        },
        returns="a 2-by-2 complex matrix",
    ),
    "4.4": Exercise(
        "is_consistent",
        _suspect,
        lambda *case: _misfit(*case).max() < 1e-4,
        {
            "Your test passes everything. Symmetry is not enough, and neither is a tolerance "
            "of 0.05 or more.": lambda *case: True,
            "Your test fails everything. Finite differences are never exact: allow about 1e-4, "
            "and divide a central difference by twice the step.": lambda *case: False,
            "Slips off the diagonal get past your test. Compare every entry.": (
                lambda *case: np.diag(_misfit(*case)).max() < 1e-4
            ),
            "The answers are the wrong way round: True means that the two agree.": (
                lambda *case: _misfit(*case).max() > 1e-4
            ),
        },
        returns="True or False",
        cases=60,  # each has only two answers, so a slip needs more of them to show
    ),
    "4.5": Exercise(
        "motor_accelerations",
        _steering_case,
        _steer,
        {
            "The ACJ's term is missing. The motors must also undo what their rates cause.": (
                lambda *case: _steer(*case, sign=0)
            ),
            "The ACJ's term changes sign when it moves to the other side of the equation.": (
                lambda *case: _steer(*case, sign=1)
            ),
        },
        returns="two real numbers, the accelerations of theta2 and theta5",
    ),
}
