"""Problem set B: parallel mechanisms (lessons 08 to 10)."""

import numpy as np

import kinlib as kl
from kinlib.exercises.exercise import Exercise
from kinlib.exercises.sets.problems import Given, ProblemSet, Question, between


def tool_jacobian(jacobian: np.ndarray, arm: np.ndarray) -> np.ndarray:
    # Each column is a twist (omega; v), which moves the tool at v + omega x arm.
    return jacobian[3:] + np.cross(jacobian[:3].T, arm).T


def sag(tool: np.ndarray, stiffness: np.ndarray, force: np.ndarray) -> np.ndarray:
    # The force loads the actuators through the transpose. Each gives way, and moves the tool.
    return tool @ (tool.T @ force / stiffness)


def worst_error(tool: np.ndarray, play: np.ndarray) -> float:
    # The distance is convex in the actuators' errors, so it is greatest at a corner of their box.
    corners = np.reshape(np.meshgrid(*[[-p, p] for p in play]), (len(play), -1))
    return np.linalg.norm(tool @ corners, axis=0).max()


def my_accuracy(given: dict) -> tuple[float, float]:
    machine = kl.catalog.five_dof_3rrr_rr(given["height"], np.radians(given["lean"]))
    pose = kl.spatial.move(machine, [np.radians(given["actuators"])])
    tool = tool_jacobian(pose.jacobian[0], pose.rotation[0] @ given["arm"])
    drop = sag(tool, np.full(5, given["stiffness"]), np.array([0, 0, -given["weight"]]))
    return -1000 * drop[2], 1000 * worst_error(tool, np.full(5, np.radians(given["play"])))


def my_speed_limit(given: dict) -> tuple[float, float]:
    machine = kl.catalog.five_dof_3rrr_rr(given["height"], np.radians(given["lean"]))
    pose = kl.spatial.move(machine, [np.radians(given["actuators"])])
    arm, rates = pose.rotation[0] @ given["arm"], np.array(given["rates"])
    omega, change = pose.velocity(rates)[0, :3], pose.acceleration(rates, np.zeros(5))[0]
    tool = change[3:] + np.cross(change[:3], arm) + np.cross(omega, np.cross(omega, arm))
    # With steady actuators, every term is quadratic in their rates.
    factor = np.sqrt(9.81 / np.linalg.norm(tool))
    return factor, factor * np.linalg.norm(tool_jacobian(pose.jacobian[0], arm) @ rates)


def _draw(rng: np.random.Generator) -> Given:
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
)
