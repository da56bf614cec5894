"""Problem set C: resultants (lessons 11 to 13)."""

import numpy as np

import kinlib as kl
from kinlib.exercises.cases import crank_rocker
from kinlib.exercises.exercise import Case, Exercise
from kinlib.exercises.sets.problems import Given, ProblemSet, Question, between


def discriminant(p: list) -> float:
    # A double root is one that p shares with its derivative.
    n = len(p) - 1
    resultant = np.linalg.det(kl.elimination.sylvester(p, np.polyder(p)).astype(float))
    return (-1) ** (n * (n - 1) // 2) * resultant / p[0]


def normal_lengths(a: float, b: float, x: float, y: float) -> np.ndarray:
    # At a foot, (b^2 - a^2) sin cos + a x sin - b y cos = 0. Half-angles make that a quartic.
    t = np.roots([b * y, 2 * (a * x + a**2 - b**2), 0, 2 * (a * x - a**2 + b**2), -b * y])
    angles = 2 * np.arctan(t[np.abs(t.imag) < 1e-9].real)
    return np.sort(np.hypot(a * np.cos(angles) - x, b * np.sin(angles) - y))


def crossings(lengths: list, tracer: complex, height: float) -> np.ndarray:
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
)
