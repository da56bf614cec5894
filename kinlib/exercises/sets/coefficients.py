"""Problem set A · Coefficients.

Real machines are mechanisms that drive other mechanisms. In this set you chain their coefficients
together, turn them inside out, and read the shape of a path from them.

It follows lessons 01 to 07. Each of the five problems is worth one mark. The first three ask for
functions, which `check` tries as it does in the lessons; the marker will try them on other cases.
The last two ask for numbers about **your own** machine, and nothing checks them until they are
marked. Find them by any method, to at least four figures and three decimals, and test them in a
second way.
"""

import numpy as np

import kinlib as kl
from kinlib.exercises.cases import crank_rocker, symmetric
from kinlib.exercises.exercise import Exercise
from kinlib.exercises.sets.problems import Given, ProblemSet, Question, between


def series_acj(vcv: np.ndarray, acj: np.ndarray, vcvs: np.ndarray, acjs: np.ndarray) -> np.ndarray:
    r"""Mechanisms in series.

    A first mechanism turns $f$ inputs $q$ into some outputs $u$. Row $k$ of `vcvs` is the VCV of
    $u_k$, and `acjs[k]` is its ACJ. Those outputs drive a second mechanism, whose output $\zeta$
    has the given `vcv` and `acj` with respect to $u$. Return the ACJ of $\zeta$ with respect to
    $q$, an $f \times f$ matrix.

    <details><summary>Hint</summary>

    Write $\partial\zeta / \partial q_j$ by the chain rule. It is a sum of products, and both
    factors of each depend on $q_l$.

    </details>
    """
    # The output's VCV is vcv @ vcvs. Both factors change with the inputs, so there are two terms.
    return vcvs.T @ acj @ vcvs + np.tensordot(vcv, acjs, 1)


def path_curvature(vc: complex, ac: complex) -> float:
    """The curvature of a path.

    A point of a one-input linkage has the complex coefficients `vc` and `ac`. Return the curvature
    of its path: the angle through which the tangent turns, for each unit of distance along the
    path. It is positive if the path bends to the left as the input grows.

    <details><summary>Hint</summary>

    The tangent has the direction of `vc`. Only the part of `ac` at right angles to it turns it. Try
    your formula on a crank of radius 2.

    </details>
    """
    # The tangent turns at (vc x ac) / |vc|^2 while the point moves at |vc|.
    return (np.conj(vc) * ac).imag / abs(vc) ** 3


def inverse_acjs(vcv: np.ndarray, acj: np.ndarray) -> np.ndarray:
    r"""The inverse problem, to second order.

    A robot with two inputs has a tip with the complex `vcv` (two entries) and `acj` ($2 \times 2$).
    Near this pose, each input is a function of the tip's place $(x, y)$. Return the Hessians of
    those two functions, as an array of shape (2, 2, 2) whose first index is the input.

    <details><summary>Hint</summary>

    Going from $(x, y)$ to the inputs and back again changes nothing, so the ACJ of that pair in
    series is zero. Use A.1.

    </details>
    """
    # Going from the place to the inputs and back is the identity, whose ACJ is zero. By A.1,
    # inverse.T @ acj @ inverse + vcv @ (the inputs' ACJs) = 0, for both x and y.
    inverse = np.linalg.inv([vcv.real, vcv.imag])
    bend = inverse.T @ acj @ inverse
    return -np.tensordot(inverse, [bend.real, bend.imag], 1)


def my_stroke(given: dict) -> tuple[float, float, float]:
    """A film feeder.

    A camera pulls its film along with a claw $P$ on the coupler of a crank-rocker. Yours is
    `kl.catalog.four_bar(*given["four_bar"], tracer=given["claw"])`. Return three numbers:

    1. the stroke, which is the claw's greatest $x$ less its least;
    2. the angle, in degrees from 0 to 360, through which the crank turns counter-clockwise as the
       claw goes from the greatest $x$ to the least;
    3. the curvature of the claw's path, as in A.2, when the crank's angle is zero.

    <details><summary>Hint</summary>

    `kl.explore` shows the path. At each end of the stroke, one part of the claw's VC is zero. If
    you sample, sample every 0.05° or less.

    </details>
    """
    feeder = kl.catalog.four_bar(*given["four_bar"], tracer=given["claw"])
    claw = kl.move(feeder, np.radians(np.arange(0, 360, 0.01))).point("P")
    right, left = claw.value.real.argmax(), claw.value.real.argmin()
    stroke = (claw.value[right] - claw.value[left]).real
    turn = 0.01 * ((left - right) % len(claw.value))
    return stroke, turn, path_curvature(claw.vcv[0, 0], claw.acj[0, 0, 0])


def my_geared_five_bar(given: dict) -> tuple[float, float]:
    r"""A geared five-bar.

    Gears tie the two cranks of `kl.catalog.five_bar(*given["five_bar"], angles=...)` together, so
    that $\dot\theta_5$ is `given["ratio"]` times $\dot\theta_2$. Link 2 turns steadily at
    `given["speed"]` rad/s. At the instant when $(\theta_2, \theta_5)$ is `given["angles"]`, in
    degrees, return the size of the tip $A_3$'s acceleration, and the curvature of its path.

    <details><summary>Hint</summary>

    The gears are a first mechanism, with one input and two outputs. What are their ACs?

    </details>
    """
    angles = np.radians(given["angles"])
    tip = kl.move(kl.catalog.five_bar(*given["five_bar"], angles=angles), [angles]).point("A3")
    # Circular gears make the inputs linear in theta2, so their own ACs are zero.
    rates = np.array([[1], [given["ratio"]]])
    vc = (tip.vcv[0] @ rates).item()
    ac = series_acj(tip.vcv[0], tip.acj[0], rates, np.zeros((2, 1, 1))).item()
    return abs(ac) * given["speed"] ** 2, path_curvature(vc, ac)


def _draw(rng: np.random.Generator) -> Given:
    """These dimensions are yours alone."""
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
    discussion="""
    This part is not marked automatically. Which of your answers to A.5 would change if the motor
    were speeding up at that instant? Explain why, without computing.
    """,
)
