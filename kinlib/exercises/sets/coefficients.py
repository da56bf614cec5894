"""Problem set A: coefficients (lessons 01 to 07)."""

import numpy as np

import kinlib as kl
from kinlib.exercises.cases import crank_rocker, symmetric
from kinlib.exercises.exercise import Exercise
from kinlib.exercises.sets.problems import Given, ProblemSet, Question, between


def series_acj(vcv: np.ndarray, acj: np.ndarray, vcvs: np.ndarray, acjs: np.ndarray) -> np.ndarray:
    # The output's VCV is vcv @ vcvs. Both factors change with the inputs, so there are two terms.
    return vcvs.T @ acj @ vcvs + np.tensordot(vcv, acjs, 1)


def path_curvature(vc: complex, ac: complex) -> float:
    # The tangent turns at (vc x ac) / |vc|^2 while the point moves at |vc|.
    return (np.conj(vc) * ac).imag / abs(vc) ** 3


def inverse_acjs(vcv: np.ndarray, acj: np.ndarray) -> np.ndarray:
    # Going from the place to the inputs and back is the identity, whose ACJ is zero. By A.1,
    # inverse.T @ acj @ inverse + vcv @ (the inputs' ACJs) = 0, for both x and y.
    inverse = np.linalg.inv([vcv.real, vcv.imag])
    bend = inverse.T @ acj @ inverse
    return -np.tensordot(inverse, [bend.real, bend.imag], 1)


def my_stroke(given: dict) -> tuple[float, float, float]:
    feeder = kl.catalog.four_bar(*given["four_bar"], tracer=given["claw"])
    claw = kl.move(feeder, np.radians(np.arange(0, 360, 0.01))).point("P")
    right, left = claw.value.real.argmax(), claw.value.real.argmin()
    stroke = (claw.value[right] - claw.value[left]).real
    turn = 0.01 * ((left - right) % len(claw.value))
    return stroke, turn, path_curvature(claw.vcv[0, 0], claw.acj[0, 0, 0])


def my_geared_five_bar(given: dict) -> tuple[float, float]:
    angles = np.radians(given["angles"])
    tip = kl.move(kl.catalog.five_bar(*given["five_bar"], angles=angles), [angles]).point("A3")
    # Circular gears make the inputs linear in theta2, so their own ACs are zero.
    rates = np.array([[1], [given["ratio"]]])
    vc = (tip.vcv[0] @ rates).item()
    ac = series_acj(tip.vcv[0], tip.acj[0], rates, np.zeros((2, 1, 1))).item()
    return abs(ac) * given["speed"] ** 2, path_curvature(vc, ac)


def _draw(rng: np.random.Generator) -> Given:
    while True:  # keep the claw's path clear of a cusp where its curvature is asked for
        lengths, claw = list(crank_rocker(rng)), between(rng, [1, 0.5], [3, 2])
        start = kl.move(kl.catalog.four_bar(*lengths, tracer=claw), [0]).point("P")
        if abs(start.vcv[0, 0]) > 0.3:
            break
    return {
        "four_bar": lengths,
        "claw": claw,
        "five_bar": between(rng, [1.2, 0.8, 1.6, 1.6, 0.8], [1.5, 1.1, 2, 2, 1.1]),
        "angles": between(rng, [100, 55], [125, 80], 0),
        "ratio": between(rng, 1.5, 3, 1),
        "speed": between(rng, 5, 20, 1),
    }


def _series_case(rng: np.random.Generator) -> tuple[np.ndarray, ...]:
    middle, f = rng.integers(1, 5, 2)
    acjs = np.array([symmetric(rng, f) for _ in range(middle)])
    vcv, vcvs = (rng.uniform(-2, 2, shape).round(2) for shape in (middle, (middle, f)))
    return vcv, symmetric(rng, middle), vcvs, acjs


def _tip_case(rng: np.random.Generator) -> tuple[np.ndarray, ...]:
    vcv = rng.uniform(0.6, 1.6, 2) * np.exp(
        1j * (rng.uniform(0, 6) + rng.choice([-1, 1]) * rng.uniform([0, 0.6], [0.3, 2.7]))
    )
    return vcv.round(2), symmetric(rng, 2) + 1j * symmetric(rng, 2)


SET = ProblemSet(
    "A",
    "coefficients",
    {
        "A.1": Exercise(
            "series_acj",
            _series_case,
            series_acj,
            {
                "The first mechanism's ACJs are missing: its VCVs change too.": (
                    lambda vcv, acj, vcvs, acjs: vcvs.T @ acj @ vcvs
                ),
                "The second mechanism's ACJ is missing: its VCV changes too.": (
                    lambda vcv, acj, vcvs, acjs: np.tensordot(vcv, acjs, 1)
                ),
            },
            returns="an f-by-f matrix",
        ),
        "A.2": Exercise(
            "path_curvature",
            lambda rng: tuple((rng.uniform(0.5, 2, 2) * np.exp(6j * rng.random(2))).round(2)),
            path_curvature,
            {
                "That is the tangent's turning for each unit of input, not of distance.": (
                    lambda vc, ac: path_curvature(vc, ac) * abs(vc)
                ),
                "That is the radius. The curvature is its reciprocal.": (
                    lambda vc, ac: 1 / np.float64(path_curvature(vc, ac))
                ),
                "The curvature has a sign: it is negative where the path bends to the right.": (
                    lambda vc, ac: abs(path_curvature(vc, ac))
                ),
            },
        ),
        "A.3": Exercise(
            "inverse_acjs",
            _tip_case,
            inverse_acjs,
            {
                "The inputs' ACJs must cancel the tip's own, so the sign changes.": (
                    lambda vcv, acj: -inverse_acjs(vcv, acj)
                ),
                "The first index should be the input, and the other two x and y.": (
                    lambda vcv, acj: inverse_acjs(vcv, acj).T
                ),
            },
            returns="two real 2-by-2 matrices",
        ),
    },
    _draw,
    {
        "A.4": Question(my_stroke, ("stroke", "crank's turn", "curvature")),
        "A.5": Question(my_geared_five_bar, ("acceleration", "curvature")),
    },
)
