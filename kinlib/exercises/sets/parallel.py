"""Problem set B · Parallel mechanisms.

A five-axis machine carries a cutting tool on its platform. Its buyer will ask three things: how far
the tool sags under load, how much it can wobble, and how fast it may go. The Jacobian and the
Hessian answer all three.

It follows lessons 08 to 10. Each of the five problems is worth one mark. The first three ask for
functions, which `check` tries as it does in the lessons; the marker will try them on other cases.
The last two ask for numbers about **your own** machine, and nothing checks them until they are
marked. Find them by any method, to at least four figures and three decimals, and test them in a
second way.
"""

import numpy as np

import kinlib as kl
from kinlib.exercises.exercise import Exercise
from kinlib.exercises.sets.problems import Given, ProblemSet, Question, between


def tool_jacobian(jacobian: np.ndarray, arm: np.ndarray) -> np.ndarray:
    r"""The tool's Jacobian.

    `jacobian` has six rows, for $(\omega; v)$ at the platform's point $P$, and a column for each
    actuator. The tool is fixed to the platform, and `arm` is the vector from $P$ to it. Return the
    matrix with three rows that turns the actuators' rates into the tool's velocity.

    <details><summary>Hint</summary>

    Each column is a twist. What velocity does it give the tool?

    </details>
    """
    # Each column is a twist (omega; v), which moves the tool at v + omega x arm.
    return jacobian[3:] + np.cross(jacobian[:3].T, arm).T


def sag(tool: np.ndarray, stiffness: np.ndarray, force: np.ndarray) -> np.ndarray:
    """Sag.

    The links are rigid, but each actuator gives way like a spring: its effort is its entry of
    `stiffness` times its deflection. `tool` is the matrix of B.1. Return the small displacement of
    the tool when `force` acts on it.

    <details><summary>Hint</summary>

    Go from the force to the efforts by virtual power, then to the deflections, and then back to the
    tool.

    </details>
    """
    # The force loads the actuators through the transpose. Each gives way, and moves the tool.
    return tool @ (tool.T @ force / stiffness)


def worst_error(tool: np.ndarray, play: np.ndarray) -> float:
    """Backlash.

    Each actuator may be out by up to its entry of `play`, either way, and independently of the
    others. To first order, return the greatest distance by which the tool can be out.

    <details><summary>Hint</summary>

    The actuators' errors fill a box. The matrix `tool` takes that to a solid with flat faces. Where
    is such a solid farthest from its centre?

    </details>
    """
    # The distance is convex in the actuators' errors, so it is greatest at a corner of their box.
    corners = np.reshape(np.meshgrid(*[[-p, p] for p in play]), (len(play), -1))
    return np.linalg.norm(tool @ corners, axis=0).max()


def my_accuracy(given: dict) -> tuple[float, float]:
    """How accurate is it?

    Every actuator has the given `stiffness` and `play`. Return two numbers, both in millimetres:
    how far the tool drops along $-z$ when a force of size `weight` pulls it along $-z$; and its
    worst error from backlash alone.

    <details><summary>Hint</summary>

    `pose.rotation[0]` turns a vector of the drawn platform into the present pose. To test your
    tool's Jacobian, move each actuator a little.

    </details>
    """
    machine = kl.catalog.five_dof_3rrr_rr(given["height"], np.radians(given["lean"]))
    pose = kl.spatial.move(machine, [np.radians(given["actuators"])])
    tool = tool_jacobian(pose.jacobian[0], pose.rotation[0] @ given["arm"])
    drop = sag(tool, np.full(5, given["stiffness"]), np.array([0, 0, -given["weight"]]))
    return -1000 * drop[2], 1000 * worst_error(tool, np.full(5, np.radians(given["play"])))


def my_speed_limit(given: dict) -> tuple[float, float]:
    """How fast may it go?

    The actuators pass through that pose at steady rates, equal to some factor times `rates`
    (rad/s). Return the positive factor at which the size of the tool's acceleration is 9.81 m/s²,
    and the tool's speed then.

    <details><summary>Hint</summary>

    The tool is not at $P$, so its acceleration has three terms (exercise 10.4). How does each
    depend on the factor?

    </details>
    """
    machine = kl.catalog.five_dof_3rrr_rr(given["height"], np.radians(given["lean"]))
    pose = kl.spatial.move(machine, [np.radians(given["actuators"])])
    arm, rates = pose.rotation[0] @ given["arm"], np.array(given["rates"])
    omega, change = pose.velocity(rates)[0, :3], pose.acceleration(rates, np.zeros(5))[0]
    tool = change[3:] + np.cross(change[:3], arm) + np.cross(omega, np.cross(omega, arm))
    # With steady actuators, every term is quadratic in their rates.
    factor = np.sqrt(9.81 / np.linalg.norm(tool))
    return factor, factor * np.linalg.norm(tool_jacobian(pose.jacobian[0], arm) @ rates)


def _draw(rng: np.random.Generator) -> Given:
    """
    It is `kl.catalog.five_dof_3rrr_rr(height, lean)`, with its five actuators moved by `actuators`
    from the drawn pose. The tool is at `arm` from $P$ **in the drawn pose**, and turns with the
    platform. `lean`, `actuators` and `play` are in degrees. The other units are metres, newtons and
    seconds, with `stiffness` in N m per radian.
    """
    while True:
        given = {
            "height": between(rng, 0.24, 0.28, 3),
            "lean": between(rng, 42, 48, 1),
            "actuators": between(rng, [-3] * 5, [3] * 5, 1),
            "arm": between(rng, [-0.05, -0.05, 0.08], [0.05, 0.05, 0.15], 3),
            "stiffness": between(rng, 500, 900, 0),
            "weight": between(rng, 20, 60, 0),
            "play": between(rng, 0.05, 0.15),
            "rates": between(rng, [-1] * 5, [1] * 5),
        }
        machine = kl.catalog.five_dof_3rrr_rr(given["height"], np.radians(given["lean"]))
        pose, obstacles = kl.spatial.motion.attempt(machine, [np.radians(given["actuators"])])
        if not obstacles and np.abs(pose.jacobian).max() < 10:
            return given


def _numbers(rng: np.random.Generator, *shape: int) -> np.ndarray:
    return rng.uniform(-1, 1, shape).round(2)


def _tool_case(rng: np.random.Generator) -> tuple[np.ndarray, ...]:
    count = int(rng.integers(1, 7))
    return _numbers(rng, 3, count), rng.uniform(1, 4, count).round(2), _numbers(rng, 3)


SET = ProblemSet(
    "B",
    "parallel",
    {
        "B.1": Exercise(
            "tool_jacobian",
            lambda rng: (_numbers(rng, 6, int(rng.integers(1, 7))), _numbers(rng, 3)),
            tool_jacobian,
            {
                "The cross product is the wrong way round: it is omega x arm.": (
                    lambda jacobian, arm: tool_jacobian(jacobian, -arm)
                ),
                "The angular rows come first, and then those of P.": (
                    lambda jacobian, arm: tool_jacobian(np.roll(jacobian, 3, axis=0), arm)
                ),
                "That is the Jacobian of P. The platform's turning moves the tool too.": (
                    lambda jacobian, arm: jacobian[3:]
                ),
            },
            returns="a matrix with three rows",
        ),
        "B.2": Exercise(
            "sag",
            _tool_case,
            sag,
            {
                "A stiffer actuator gives way less: divide by the stiffness.": (
                    lambda tool, stiffness, force: sag(tool, 1 / stiffness, force)
                ),
                "Those are the actuators' deflections. Go on to the tool's.": (
                    lambda tool, stiffness, force: tool.T @ force / stiffness
                ),
            },
            returns="three numbers",
        ),
        "B.3": Exercise(
            "worst_error",
            lambda rng: _tool_case(rng)[:2],
            worst_error,
            {
                "That is one corner only. Each actuator may err either way.": (
                    lambda tool, play: np.linalg.norm(tool @ play)
                ),
                "That bound is too high: x, y and z are not all at their worst together.": (
                    lambda tool, play: np.linalg.norm(np.abs(tool) @ play)
                ),
                "That bound is too high: the actuators move the tool in different directions.": (
                    lambda tool, play: np.linalg.norm(tool, axis=0) @ play
                ),
            },
            special=[lambda rng: (_numbers(rng, 3, 6), rng.uniform(1, 4, 6).round(2))],
        ),
    },
    _draw,
    {
        "B.4": Question(my_accuracy, ("drop in mm", "worst error in mm")),
        "B.5": Question(my_speed_limit, ("factor", "tool's speed")),
    },
    discussion="""
    This part is not marked automatically. With five actuators, there is one load on the platform
    that causes no sag at all in this model. Which? What really carries it?
    """,
)
