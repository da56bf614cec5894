"""The checks of lesson 04."""

from functools import partial

import numpy as np

from kinlib.arrays import Array
from kinlib.exercises.cases import (
    LESSON_POSE,
    STALE,
    Field,
    cross,
    five_bar_vcvs,
    numbers,
    pen_case,
    real_matrix,
    tip_case,
)
from kinlib.exercises.exercise import Case, Either, Exercise, Function


def _symmetric(rng: np.random.Generator, f: int) -> Array:
    upper = np.triu(rng.uniform(0.2, 1.5, (f, f)) * rng.choice([-1, 1], (f, f))).round(1)
    return upper + np.triu(upper, 1).T


def _acceleration_case(rng: np.random.Generator) -> tuple[Array, ...]:
    f = int(rng.integers(1, 6))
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


# Slips in one entry, and slips that cancel in a sum, a trace or a determinant.
SLIPS = [[1, 0, 0], [0, 1, 0], [0, 0, 1], [1, 0, -1], [1, -1, 1], [1, 1, 1], [1, -1, 0], [0, 1, -1]]


def _suspect(rng: np.random.Generator, slip: Function = lambda acj: acj) -> Case:
    """The gradient of a smooth function, and a claim for its Hessian, made by `slip` at q."""
    waves = rng.uniform(0.5, 1.5, (3, 2)) * [[1, 1], [1, -1], [1, 0.3]]
    bowl, q = rng.choice([0, 5]) * _symmetric(rng, 2), numbers(rng, 2)

    def vcv_at(q: Array) -> Array:
        return np.cos(waves @ q) @ waves + bowl @ q

    def hessian(q: Array) -> Array:
        return bowl - (waves.T * np.sin(waves @ q)) @ waves

    error = slip(hessian(q)) - hessian(q)
    if 0 < np.abs(error).max() < 0.01:  # the exercise promises more than this
        return _suspect(rng, slip)

    def acj_at(q: Array) -> Array:
        return hessian(q) + error

    return vcv_at, acj_at, q


def _slips() -> list[Function]:
    """Each of `SLIPS`, as small as promised, and three that keep the determinant."""
    errors = [size * np.array([[a, b], [b, c]]) for a, b, c in SLIPS for size in (0.0102, -0.0102)]
    added: list[Function] = [partial(np.add, error) for error in errors]
    return [*added, np.flip, np.negative, partial(np.multiply, [[1, -1], [-1, 1]])]


def _slip(vcv_at: Field, acj_at: Field, q: Array) -> Array:
    slopes = [(vcv_at(q + step) - vcv_at(q - step)) / 2e-5 for step in 1e-5 * np.eye(2)]
    return np.array(slopes) - acj_at(q)


def _misfit(vcv_at: Field, acj_at: Field, q: Array) -> Array:
    return np.abs(_slip(vcv_at, acj_at, q))


def _is_within(tolerance: float, vcv_at: Field, acj_at: Field, q: Array) -> bool:
    return _misfit(vcv_at, acj_at, q).max() < tolerance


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
            "The rates and the accelerations are swapped: the VCV multiplies qdd.": (
                lambda vcv, acj, qd, qdd: vcv @ qd + qdd @ acj @ qdd
            ),
            "The rates must come in twice, on both sides of the ACJ.": (
                lambda vcv, acj, qd, qdd: vcv @ qdd + acj @ qd
            ),
            "* multiplies entry by entry, and adds nothing up. The matrix product is @.": Either(
                lambda vcv, acj, qd, qdd: vcv @ qdd + qd * acj * qd,
                lambda vcv, acj, qd, qdd: vcv * qdd + qd * acj * qd,
            ),
        },
        special=[(np.array([2.0]), np.array([[0.5]]), np.array([3.0]), np.array([-1.0]))],
    ),
    "4.2": Exercise(
        "point_acj",
        pen_case,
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
            "Your test passes everything. Symmetry is not enough: compare the claim with "
            "differences of the VCV, to within about 1e-4.": lambda *case: True,
            "Your test fails everything. Finite differences are never exact: allow about 1e-4, "
            "and divide a central difference by twice the step.": lambda *case: False,
            "Slips off the diagonal get past your test. Compare every entry.": (
                lambda *case: np.diag(_misfit(*case)).max() < 1e-4
            ),
            "The answers are the wrong way round: True means that the two agree.": (
                lambda *case: _misfit(*case).max() > 1e-4
            ),
            "Slips on the diagonal get past your test. Compare every entry.": (
                lambda *case: _misfit(*case)[0, 1] < 1e-4
            ),
            "A slip may be as small as 0.01, which your test allows. Allow about 1e-4.": Either(
                *(partial(_is_within, tolerance) for tolerance in (0.011, 0.1, 0.5))
            ),
            "A claim can be too great, as well as too small. Take the size of the difference.": (
                lambda *case: _slip(*case).min() > -1e-4
            ),
            "A claim can be too small, as well as too great. Take the size of the difference.": (
                lambda *case: _slip(*case).max() < 1e-4
            ),
        },
        returns="True or False",
        cases=60,
        special=[partial(_suspect, slip=slip) for slip in _slips() * 2],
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
            "Those are the motors' rates. Go on to their accelerations.": (
                lambda *case: _steer(case[0], case[1], case[2], case[2], sign=0)
            ),
        },
        returns="two real numbers, the accelerations of theta2 and theta5",
        parts=("the acceleration of theta2", "the acceleration of theta5"),
    ),
}
