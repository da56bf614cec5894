"""Problem set F · Design.

In this set you take a task, find the linkage that does it, and prepare a linkage for the workshop.

It follows lessons 18 to 21. Each of the five problems is worth one mark. The first three ask for
functions, which `check` tries as it does in the lessons; the marker will try them on other cases.
The last two ask for numbers about **your own** machine, and nothing checks them until they are
marked. Find them by any method, to at least four figures and three decimals, and test them in a
second way.
"""

import numpy as np

import kinlib as kl
from kinlib.exercises.cases import complex_numbers, numbers, positive_definite, symmetric
from kinlib.exercises.exercise import Exercise
from kinlib.exercises.sets.problems import Given, ProblemSet, Question, between


def correlated_error(vcv: np.ndarray, acj: np.ndarray, covariance: np.ndarray) -> tuple:
    r"""Errors that go together.

    An output has the given `vcv` and `acj` with respect to some lengths. Their errors have mean
    zero, but are not independent: the mean of $\Delta a_k \Delta a_l$ is `covariance[k, l]`. Return
    the output's bias, to second order, and its standard deviation, to first order.

    <details><summary>Hint</summary>

    Go through the derivations of (18.7) and (18.8), and keep the terms that independence removed.

    </details>
    """
    # The mean of a product of two errors is an entry of the covariance, so no cross term drops out.
    return (acj * covariance).sum() / 2, np.sqrt(vcv @ covariance @ vcv)


def friction_torque(forces: np.ndarray, vcs: np.ndarray, radius: float, mu: float) -> float:
    """The price of friction.

    The pins of a one-input linkage carry the complex `forces`. Row $k$ of `vcs` holds the angular
    VCs of the two links that pin $k$ joins. Every pin has the given `radius`, and resists turning
    with a torque of `mu` times its radius times the size of its force. Suppose that friction is too
    small to change the forces. Return the size of the extra torque that the motor must give.

    <details><summary>Hint</summary>

    Use virtual work. Through what angle does each pin rub when the input turns by one unit?

    </details>
    """
    # Each pin resists the turning of one of its links on the other, whichever way that is.
    return mu * radius * abs(forces) @ abs(vcs[:, 0] - vcs[:, 1])


def hinge_point(d: np.ndarray, u: np.ndarray) -> complex:
    """Two poses need only a hinge.

    The arrays `d` and `u` hold two poses of a body, as in lesson 21, with different angles. Return
    the place on the ground of the one hinge that takes the body from the first to the second. It is
    called the *pole of the displacement*.

    <details><summary>Hint</summary>

    One point of the body has the same place in both poses.

    </details>
    """
    # The body's point m has the same place in both poses: d[0] + u[0] m = d[1] + u[1] m.
    return (u[1] * d[0] - u[0] * d[1]) / (u[1] - u[0])


def my_linkage(given: dict) -> tuple[float, ...]:
    """A transfer arm.

    Lengths are in millimetres, here and in F.5.

    A tray must pass through the five `given["poses"]`, each of which is $x$, $y$ and an angle in
    *degrees*. A motor is to drive it round and round, so the linkage must be a crank-rocker with
    the crank as its input, and must meet all five poses on one branch. If several do, take the one
    whose four lengths have the least sum. Return the lengths of its ground, crank, coupler and
    rocker, from pin to pin.

    <details><summary>Hint</summary>

    Find every dyad, and try each ordered pair. Apply Grashof's rule, and then compare the
    assembly's sign in the five poses.

    </details>
    """
    poses = np.array(given["poses"]) * [1, 1, np.pi / 180]
    d, u = poses[:, :2] @ [1, 1j], np.exp(1j * poses[:, 2])
    dyads = [(complex(x, y), d + u * complex(mx, my)) for x, y, mx, my in kl.guiding_dyads(poses)]
    found = []
    for o, a in dyads:
        for q, b in (other for other in dyads if other[0] != o):
            a1, a2, a3, a4 = abs(np.array([q - o, a[0] - o, b[0] - a[0], b[0] - q]))
            # A crank meets no input limit, so one sign of assembly means one branch.
            signs = np.sign(((b - a) / (b - q)).imag)
            if a1 + a2 < a3 + a4 and a1 - a2 > abs(a3 - a4) and np.all(signs == signs[0]):
                found.append((a1, a2, a3, a4))
    return min(found, key=sum)


def my_drawing(given: dict) -> tuple[float, float, float]:
    """Ready for the workshop.

    Another machine is `kl.catalog.four_bar(*given["four_bar"])`, and its four lengths have the
    `given["tolerances"]`, in the same order. It turns slowly, weighs nothing, and has a steady
    torque of `given["load"]` N m on its rocker. Its bushes are `given["bush"]` mm long, and may
    carry `given["pressure"]` MPa. Return three numbers:

    1. the greatest worst-case tolerance of the rocker's angle during a turn, in degrees;
    2. its greatest RSS tolerance, in degrees;
    3. the least diameter of pin $B$ that the bush allows, in millimetres.

    <details><summary>Hint</summary>

    One set of sensitivities answers all three. Sample every half degree or less, and mind the
    metres in the torque.

    </details>
    """
    four_bar = kl.catalog.four_bar(*given["four_bar"])
    varied = kl.vary(four_bar, [("O", "Q"), ("O", "A"), ("A", "B"), ("Q", "B")])
    turn = np.radians(np.arange(0, 360, 0.25))
    rows = [[angle, *given["four_bar"]] for angle in turn]
    slopes = kl.place(varied, rows).angle("rocker").vcv[:, 1:]
    terms = np.degrees(abs(slopes)) * given["tolerances"]
    # The coupler is a two-force member, so by (19.2) every pin carries the load times S3.
    force = 1000 * given["load"] * abs(slopes[:, 2]).max()
    diameter = force / (given["pressure"] * given["bush"])
    return terms.sum(axis=1).max(), np.linalg.norm(terms, axis=1).max(), diameter


def _draw(rng: np.random.Generator) -> Given:
    low, high = [190, 55, 170, 140], [220, 80, 200, 165]
    while True:  # rounding the poses moves the dyads, so make sure that a good answer is left
        source = kl.catalog.four_bar(*between(rng, low, high, 0), tracer=(90, 60))
        motion = kl.move(source, 1.2 * np.arange(5) + rng.uniform(0, 0.6, 5))
        place, angle = motion.point("P").value, np.degrees(motion.angle("coupler").value)
        poses = np.column_stack([place.real, place.imag, angle]).round(1).tolist()
        try:
            a1, a2, a3, a4 = my_linkage({"poses": poses})
        except ValueError:
            continue
        if min(a3 + a4 - a1 - a2, a1 - a2 - abs(a3 - a4)) > 5:
            break
    return {
        "poses": poses,
        "four_bar": between(rng, low, high, 0),
        "tolerances": between(rng, [0.1] * 4, [0.5] * 4),
        "load": between(rng, 20, 60, 0),
        "pressure": between(rng, 5, 10, 1),
        "bush": between(rng, 6, 12, 0),
    }


def _error_case(rng: np.random.Generator) -> tuple[np.ndarray, ...]:
    count = int(rng.integers(2, 6))
    return numbers(rng, count), symmetric(rng, count), positive_definite(rng, count)


def _friction_case(rng: np.random.Generator) -> tuple:
    count = int(rng.integers(3, 8))
    sizes = between(rng, [0.1, 0.05], [0.9, 0.3])
    return complex_numbers(rng, count), numbers(rng, count, 2), *sizes


def _hinge_case(rng: np.random.Generator) -> tuple[np.ndarray, ...]:
    angles = np.cumsum(between(rng, [-3, 0.3], [3, 6]))
    return complex_numbers(rng, 2), np.exp(1j * angles)


SET = ProblemSet(
    "F",
    "design",
    {
        "F.1": Exercise(
            "correlated_error",
            _error_case,
            correlated_error,
            {
                "You used only the variances. These errors are not independent.": (
                    lambda vcv, acj, c: correlated_error(vcv, acj, np.diag(np.diag(c)))
                ),
                "The bias has the factor 1/2 of Taylor's formula.": (
                    lambda vcv, acj, c: correlated_error(vcv, 2 * acj, c)
                ),
            },
            returns="two numbers, the bias and the standard deviation",
        ),
        "F.2": Exercise(
            "friction_torque",
            _friction_case,
            friction_torque,
            {
                "Friction always takes power. Use the size of each relative VC.": (
                    lambda forces, vcs, r, mu: mu * r * abs(forces) @ (vcs[:, 0] - vcs[:, 1])
                ),
                "A pin rubs at the difference of its two links' rates.": (
                    lambda forces, vcs, r, mu: friction_torque(forces, vcs * [1, -1], r, mu)
                ),
            },
        ),
        "F.3": Exercise(
            "hinge_point",
            _hinge_case,
            hinge_point,
            {
                "That is the point in the body's axes. Return its place on the ground.": (
                    lambda d, u: (d[0] - d[1]) / (u[1] - u[0])
                )
            },
            returns="one complex number",
        ),
    },
    _draw,
    {
        "F.4": Question(my_linkage, ("ground", "crank", "coupler", "rocker")),
        "F.5": Question(my_drawing, ("worst case", "RSS", "diameter")),
    },
    discussion="""
    This part is not marked automatically. If you could halve one tolerance in F.5, which would it
    be? Where on the tray of F.4 would you put a point that must travel straight as it passes the
    third pose?
    """,
)
