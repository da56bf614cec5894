"""Problem set E: dynamics (lesson 17)."""

import numpy as np

import kinlib as kl
from kinlib.exercises.cases import crank_rocker, positive_definite
from kinlib.exercises.exercise import Case, Exercise
from kinlib.exercises.sets.problems import Given, ProblemSet, Question, between


def shaking_force(masses: np.ndarray, acs: np.ndarray, speed: float) -> complex:
    # The frame gives the links their accelerations, and feels the opposite force.
    return -(masses @ acs) * speed**2


def flywheel(torques: np.ndarray, speed: float, fluctuation: float) -> float:
    # The flywheel pays for whatever exceeds the mean. Its energy swings by I speed^2 fluctuation.
    energy = np.cumsum(torques - torques.mean()) * 2 * np.pi / len(torques)
    return np.ptp(energy) / (speed**2 * fluctuation)


def natural_frequencies(inertia: np.ndarray, hessian: np.ndarray) -> np.ndarray:
    # Near rest the velocity terms are of second order: inertia @ qdd + hessian @ q = 0.
    return np.sqrt(np.sort(np.linalg.eigvals(np.linalg.solve(inertia, hessian)).real))


def my_machine(given: dict) -> tuple[float, float, float]:
    data, speed = kl.catalog.four_bar(*given["four_bar"]).to_dict(), given["speed"]
    bars = zip(("crank", "coupler", "rocker"), given["four_bar"][1:], strict=True)
    for link, length in bars:
        middle = np.mean([data["points"][end] for end in data["links"][link]], axis=0)
        mass = given["density"] * length
        data["masses"][link] = {"mass": mass, "centre": middle, "inertia": mass * length**2 / 12}
    machine = kl.Mechanism.from_dict(data)
    motion = kl.move(machine, np.radians(np.arange(0, 360, 0.05)))
    torques = kl.dynamics(motion).torques(speed, 0)[:, 0]
    masses = np.array([body.mass for body in machine.masses.values()])
    acs = [motion.carried(k, body.centre).acj[:, 0, 0] for k, body in machine.masses.items()]
    shaking = np.abs(shaking_force(masses, np.array(acs), speed)).max()
    return np.abs(torques).max(), shaking, flywheel(torques, speed, 0.02)


def my_hanging_robot(given: dict) -> tuple[float, float]:
    base, upper, fore = given["robot"]
    robot = kl.catalog.five_bar(base, upper, fore, fore, upper, angles=(-1.5, -1.6), mode=1)
    m, tip = given["elbow_mass"], given["tip_mass"]
    lumps = {"link2": (m, "A2"), "link3": (tip, "A3"), "link5": (m, "A4")}
    masses = {link: {"mass": mass, "centre": at} for link, (mass, at) in lumps.items()}
    robot = kl.Mechanism.from_dict(robot.to_dict() | {"masses": masses})
    q = robot.drawn
    for _ in range(12):  # Newton's method on the potential energy, as in lesson 05
        pose = kl.move(robot, [q])
        hessian = 9.81 * np.sum(
            [mass * pose.point(at).acj[0].imag for mass, at in lumps.values()], 0
        )
        here = kl.dynamics(pose, gravity=(0, -9.81))
        q = q - np.linalg.solve(hessian, here.gravity_torques[0])
    low, high = natural_frequencies(here.inertia[0], hessian)
    return low, high


def _draw(rng: np.random.Generator) -> Given:
    return {
        "four_bar": [round(length / 10, 3) for length in crank_rocker(rng)],
        "density": between(rng, 8, 15, 1),
        "speed": between(rng, 40, 80, 0),
        "robot": between(rng, [0.2, 0.25, 0.4], [0.35, 0.35, 0.55], 3),
        "elbow_mass": between(rng, 0.5, 1.5),
        "tip_mass": between(rng, 0.5, 2),
    }


def _load_case(rng: np.random.Generator) -> tuple[np.ndarray, float, float]:
    angles = np.linspace(0, 2 * np.pi, rng.choice([8, 12, 25, 36, 72]), endpoint=False)
    waves = np.sin(np.arange(1, 4)[:, None] * angles + rng.uniform(0, 6, (3, 1)))
    torques = rng.uniform(-20, 50) + rng.uniform(10, 60, 3) @ waves
    return torques.round(1), between(rng, 10, 30, 0), between(rng, 0.01, 0.05)


def _moving_links(rng: np.random.Generator) -> Case:
    count = rng.integers(1, 8)
    acs = rng.uniform(-1, 1, (count, 2)).round(2) @ [1, 1j]
    return rng.uniform(1, 5, count).round(1), acs, between(rng, -20, 20, 1)


SET = ProblemSet(
    "E",
    "capstone",
    {
        "E.1": Exercise(
            "shaking_force",
            _moving_links,
            shaking_force,
            {
                "That is the frame's force on the links. The frame feels the opposite.": (
                    lambda masses, acs, speed: -shaking_force(masses, acs, speed)
                ),
                "The speed must be squared.": lambda masses, acs, speed: -(masses @ acs) * speed,
            },
            returns="one complex number",
        ),
        "E.2": Exercise(
            "flywheel",
            _load_case,
            flywheel,
            {
                "The motor supplies the mean torque. Subtract it before adding up the work.": (
                    lambda torques, speed, fluctuation: (
                        np.ptp(np.cumsum(torques))
                        * 2
                        * np.pi
                        / len(torques)
                        / speed**2
                        / fluctuation
                    )
                ),
                "Twice too heavy: the half in the energy cancels against the sum of two speeds.": (
                    lambda torques, speed, fluctuation: 2 * flywheel(torques, speed, fluctuation)
                ),
                "Work is torque times angle. Each step is 2 pi over the number of steps.": (
                    lambda torques, speed, fluctuation: (
                        flywheel(torques, speed, fluctuation) * len(torques) / (2 * np.pi)
                    )
                ),
            },
        ),
        "E.3": Exercise(
            "natural_frequencies",
            lambda rng: tuple(positive_definite(rng, f) for f in [int(rng.integers(1, 5))] * 2),
            natural_frequencies,
            {
                "Those are the squares of the frequencies.": (
                    lambda inertia, hessian: natural_frequencies(inertia, hessian) ** 2
                ),
                "The two matrices have changed places.": (
                    lambda inertia, hessian: natural_frequencies(hessian, inertia)
                ),
                "Those are in cycles a second. Return rad/s.": (
                    lambda inertia, hessian: natural_frequencies(inertia, hessian) / (2 * np.pi)
                ),
                "eigvalsh is for symmetric matrices, and this product is not. Use eigvals.": (
                    lambda inertia, hessian: np.sqrt(
                        np.linalg.eigvalsh(np.linalg.solve(inertia, hessian))
                    )
                ),
            },
            returns="one frequency for each input, ascending",
        ),
    },
    _draw,
    {
        "E.4": Question(my_machine, ("peak torque", "peak shaking force", "flywheel")),
        "E.5": Question(my_hanging_robot, ("lower frequency", "higher frequency")),
    },
)
