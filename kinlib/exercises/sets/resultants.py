"""Problem set C · Resultants.

Elimination does more than list poses. It tells us where solutions are born, how near a point comes
to a curve, and how often a coupler curve can cross a line. In each problem you must find **every**
real solution.

It follows lessons 11 to 13. Each of the five problems is worth one mark. The first three ask for
functions, which `check` tries as it does in the lessons; the marker will try them on other cases.
The last two ask for numbers about **your own** machine, and nothing checks them until they are
marked. Find them by any method, to at least four figures and three decimals, and test them in a
second way.
"""

import numpy as np

import kinlib as kl
from kinlib.exercises.cases import crank_rocker
from kinlib.exercises.exercise import Case, Exercise
from kinlib.exercises.sets.problems import Given, ProblemSet, Question, between


def discriminant(p: list) -> float:
    r"""The discriminant.

    Assemblies merge where a polynomial has a double root. `p` lists the coefficients of one of
    degree $n$, highest power first, with leading coefficient $p_0$ and roots $t_i$. Return its
    discriminant,

    $$
    p_0^{2n - 2} \prod_{i \lt j} (t_i - t_j)^2 ,
    $$

    without finding the roots. For $a t^2 + b t + c$ it is $b^2 - 4ac$.

    <details><summary>Hint</summary>

    A double root is a root of $p'$ too. The resultant of $p$ and $p'$ differs from the discriminant
    by the factor $(-1)^{n(n-1)/2} p_0$.

    </details>
    """
    # A double root is one that p shares with its derivative.
    n = len(p) - 1
    resultant = np.linalg.det(kl.elimination.sylvester(p, np.polyder(p)).astype(float))
    return (-1) ** (n * (n - 1) // 2) * resultant / p[0]


def normal_lengths(a: float, b: float, x: float, y: float) -> np.ndarray:
    r"""Normals to a cam.

    An elliptical cam has the outline $(a \cos\theta, b \sin\theta)$, with $a \gt b$. A follower's
    pivot is at $(x, y)$, with $y \gt 0$, inside or outside the outline. Return, in ascending order,
    the lengths of all the normals from that point to the outline. There are two or four.

    <details><summary>Hint</summary>

    At the foot of a normal, the line to the point is perpendicular to the tangent. That is one
    equation in $\theta$, and a half-angle makes it a quartic.

    </details>
    """
    # At a foot, (b^2 - a^2) sin cos + a x sin - b y cos = 0. Half-angles make that a quartic.
    t = np.roots([b * y, 2 * (a * x + a**2 - b**2), 0, 2 * (a * x - a**2 + b**2), -b * y])
    angles = 2 * np.arctan(t[np.abs(t.imag) < 1e-9].real)
    return np.sort(np.hypot(a * np.cos(angles) - x, b * np.sin(angles) - y))


def crossings(lengths: list, tracer: complex, height: float) -> np.ndarray:
    r"""A coupler curve and a line.

    A four-bar has the `lengths` $a_1$ to $a_4$ of lesson 01, with its pivots at $0$ and $a_1$. A
    point of its coupler is at $a_2 e^{i\theta_2} + w e^{i\theta_3}$, where $w$ is the complex
    number `tracer`. Return, in ascending order, the $x$ of every place where that point is at the
    given `height`, on either assembly. Your values must be right to six figures.

    <details><summary>Hint</summary>

    The height is one equation and the rocker's length is another, and both are linear in
    $\cos\theta_3$ and $\sin\theta_3$. Solve for those two, and require that their squares add up
    to 1. What is left has at most six roots in $\theta_2$.

    </details>
    """
    a1, a2, a3, a4 = lengths

    def cramer(theta: np.ndarray) -> tuple:
        # The loop and the height are both linear in the coupler's cosine and sine.
        pin = a2 * np.exp(1j * theta)
        d = pin - a1
        e, f, g = 2 * a3 * d.real, 2 * a3 * d.imag, a4**2 - a3**2 - abs(d) ** 2
        h, k, m = tracer.imag, tracer.real, height - pin.imag
        return g * k - f * m, e * m - g * h, e * k - f * h

    # cos^2 + sin^2 = 1 leaves a sum of exp(i n theta), n = -3 to 3. Seven samples fix it.
    cosine, sine, divisor = cramer(2 * np.pi * np.arange(7) / 7)
    turns = np.roots(np.fft.fftshift(np.fft.fft(cosine**2 + sine**2 - divisor**2))[::-1])
    theta = np.angle(turns[np.abs(np.abs(turns) - 1) < 1e-6])
    cosine, sine, divisor = cramer(theta)
    return np.sort((a2 * np.exp(1j * theta) + tracer * (cosine + 1j * sine) / divisor).real)


def my_coupler_curve(given: dict) -> tuple[float, float, float]:
    """Your coupler curve.

    The four-bar has the lengths `given["four_bar"]`, and $w$ has the real and imaginary parts
    `given["tracer"]`. Taking both assemblies together, return three numbers: how many times the
    point's path crosses the line at `given["height"]`; the distance between the leftmost crossing
    and the rightmost; and the greatest height that the point reaches.

    <details><summary>Hint</summary>

    At the top of the path, two real crossings merge. Test your answer with `kl.move` on both
    assemblies.

    </details>
    """

    def count(height: float) -> int:
        return len(crossings(given["four_bar"], complex(*given["tracer"]), height))

    # The top is where the last two real roots meet. Step down to the curve, and then bisect.
    high = given["four_bar"][1] + np.hypot(*given["tracer"]) + 0.01
    while not count(high - 0.01):
        high -= 0.01
    low = high - 0.01
    while high - low > 1e-7:
        middle = (low + high) / 2
        low, high = (middle, high) if count(middle) else (low, middle)
    xs = crossings(given["four_bar"], complex(*given["tracer"]), given["height"])
    return len(xs), xs[-1] - xs[0], high


def my_structure(given: dict) -> tuple[int, float]:
    """The nearest other mode.

    A structure with loose pins may snap into a mode that lies close by. Say that the distance
    between two modes is the greatest angle through which any of the four flaps must turn, the short
    way round. Return the number of real modes of your structure, and the distance in degrees from
    the given mode to the nearest other one.

    <details><summary>Hint</summary>

    `structure.drawn` is the given mode. Remember that 359° and 1° are close.

    </details>
    """
    structure = kl.fourloop.Structure.from_joints("planar", given["Q"], given["P1"], given["P2"])
    theta = kl.fourloop.assemblies(structure).theta
    turned = np.abs(np.angle(np.exp(1j * (theta - structure.drawn)))).max(axis=1)
    return len(theta), np.degrees(np.sort(turned)[1])  # the nearest of all is the drawn mode


def _clear_crossings(rng: np.random.Generator) -> tuple[list[float], complex, float]:
    """A line that crosses a coupler curve, and is not close to touching it."""
    while True:
        lengths, tracer = list(crank_rocker(rng)), complex(*between(rng, [1, 0.5], [3, 2]))
        height = between(rng, -2, 3)
        xs, *nearby = (crossings(lengths, tracer, height + shift) for shift in (0, -0.03, 0.03))
        if len(xs) and all(len(x) == len(xs) for x in nearby) and np.diff(xs).min() > 0.05:
            return lengths, tracer, height


def _draw(rng: np.random.Generator) -> Given:
    """You have a four-bar, and a planar four-loop structure. The structure is given by its twelve
    joints in one mode, as `kl.fourloop.Structure.from_joints` takes them.
    """
    lengths, tracer, height = _clear_crossings(rng)
    given = {"four_bar": lengths, "tracer": [tracer.real, tracer.imag], "height": height}
    corners = np.array([0, 6, 6 + 5j, 5j])
    while True:
        q = corners + rng.uniform(-0.8, 0.8, (4, 2)) @ [1, 1j]
        first, second = rng.uniform(2, 4, (2, 4)) * np.exp(2j * np.pi * rng.random((2, 4)))
        for name, z in zip(("Q", "P1", "P2"), (q, q + first, q + second), strict=True):
            given[name] = np.column_stack([z.real, z.imag]).round(1).tolist()
        if np.abs(np.sin(np.angle(second / first))).min() < 0.3:
            continue
        structure = kl.fourloop.Structure.from_joints("planar", *list(given.values())[3:])
        found = kl.fourloop.assemblies(structure)
        turns = np.exp(1j * found.solutions)
        apart = np.abs(turns[:, None] - turns).max(axis=2) + np.eye(len(turns))
        if found.complete and len(found.theta) >= 6 and apart.min() > 0.02:
            return given


def _ellipse_case(rng: np.random.Generator, count: int = 0) -> Case:
    count = count or int(rng.choice([2, 4]))
    while True:
        a, b, x, y = between(rng, [2.5, 1, -5, 0.1], [4, 2.2, 5, 3])
        # The number of normals changes on the evolute, where this is 1.
        level = np.cbrt(np.square([a * x, b * y]) / (a**2 - b**2) ** 2).sum()
        if abs(level - 1) > 0.05 and count == (4 if level < 1 else 2):
            return a, b, x, y


def _polynomial(rng: np.random.Generator) -> Case:
    """Of degree 2 to 5, with no double root: in floats, a zero of high degree is too rough."""
    while True:
        p = [
            int(rng.choice([-3, -2, 1, 2, 3, 4])),
            *rng.integers(-4, 5, rng.integers(2, 6)).tolist(),
        ]
        if abs(discriminant(p)) > 0.5:
            return (p,)


def _any_crossings(rng: np.random.Generator) -> Case:
    """As `_clear_crossings`, for any four-bar and any point of its coupler."""
    while True:
        lengths, height = between(rng, [1] * 4, [5] * 4), between(rng, -3, 3)
        tracer = complex(*between(rng, [-3, -2], [3, 2]))
        if abs(tracer) < 0.5 or abs(lengths[0] - lengths[1]) < 0.3:
            continue
        xs, *nearby = (crossings(lengths, tracer, height + shift) for shift in (0, -0.03, 0.03))
        if not len(xs) or any(len(x) != len(xs) for x in nearby):
            continue
        if np.diff(xs).min(initial=1) > 0.05 and np.abs(np.mean(nearby, axis=0) - xs).max() < 0.005:
            return lengths, tracer, height


SET = ProblemSet(
    "C",
    "resultants",
    {
        "C.1": Exercise(
            "discriminant",
            _polynomial,
            discriminant,
            {
                "That is the resultant of p and its derivative, still to be scaled.": (
                    lambda p: discriminant(p) * p[0] * (-1) ** ((len(p) - 1) // 2)
                ),
                "The sign depends on the degree: the factor is (-1) ** (n (n - 1) / 2).": (
                    lambda p: discriminant(p) * (-1) ** ((len(p) - 1) // 2)
                ),
                "The resultant must be divided by the leading coefficient.": lambda p: (
                    discriminant(p) * p[0]
                ),
            },
            special=[
                ([1, -2, 1],),
                ([0.5, 1.25, -0.75],),
                ([-2, 0, 3, 1],),
                ([2, 0, -3, 1, 1],),
                ([3, 1, 0, -2, 0, 1],),
                ([2, 0, 0, 1, 0, -1, 1],),
            ],
        ),
        "C.2": Exercise(
            "normal_lengths",
            _ellipse_case,
            normal_lengths,
            {
                "Those are the nearest and the farthest. There may be two more normals.": (
                    lambda *case: normal_lengths(*case)[[0, -1]]
                )
            },
            returns="two or four lengths, ascending",
        ),
        "C.3": Exercise(
            "crossings",
            _clear_crossings,
            crossings,
            {
                "The tracer is on the wrong side of the coupler.": (
                    lambda lengths, tracer, height: crossings(lengths, tracer.conjugate(), height)
                )
            },
            returns="every x, on both assemblies, ascending",
            tolerance=1e-5,
            special=[*[_any_crossings] * 9, ([4, 1.5, 3.5, 3], 2 + 1j, 5.0)],
        ),
    },
    _draw,
    {
        "C.4": Question(my_coupler_curve, ("crossings", "width", "top")),
        "C.5": Question(my_structure, ("real modes", "nearest in degrees")),
    },
    discussion="""
    This part is not marked automatically. How would you prove that your count in C.5 is right, and
    is not an accident of rounding? And why must it be even?
    """,
)
