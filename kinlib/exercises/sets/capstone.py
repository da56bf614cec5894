"""Problem set E · Dynamics.

A machine that works when turned by hand may shake itself off the bench at full speed. In this set
you find what it does to its frame and to its motor, and how it rings when left alone. Units are
metres, kilograms and seconds.

It follows lesson 17. Each of the five problems is worth one mark. The first three ask for
functions, which `check` tries as it does in the lessons; the marker will try them on other cases.
The last two ask for numbers about **your own** machine, and nothing checks them until they are
marked. Find them by any method, to at least four figures and three decimals, and test them in a
second way.
"""

import numpy as np

import kinlib as kl
from kinlib.exercises.cases import crank_rocker, positive_definite
from kinlib.exercises.exercise import Case, Exercise
from kinlib.exercises.sets.problems import Given, ProblemSet, Question, between


def shaking_force(masses: np.ndarray, acs: np.ndarray, speed: float) -> complex:
    """Shaking force.

    A machine's one input turns steadily at `speed`. Its moving links have the given `masses`, and
    their centres of mass have the complex acceleration coefficients `acs`. Leaving out gravity,
    return the total force that the moving links exert **on the frame**.

    <details><summary>Hint</summary>

    Treat all the moving links as one system. The forces between them cancel.

    </details>
    """
    # The frame gives the links their accelerations, and feels the opposite force.
    return -(masses @ acs) * speed**2


def flywheel(torques: np.ndarray, speed: float, fluctuation: float) -> float:
    r"""A flywheel.

    `torques` lists what a machine needs to keep turning steadily, at equal steps through one turn;
    take each to hold for its whole step. Its motor gives a constant torque, equal to their mean.
    Return the moment of inertia of the flywheel that makes up the difference, if the greatest speed
    less the least is to be `fluctuation` times `speed`. That `speed` is midway between the two.
    Ignore all other inertia.

    <details><summary>Hint</summary>

    Add up the surplus work, step by step. Its greatest value less its least must equal
    $\tfrac12 I (\omega_{\max}^2 - \omega_{\min}^2)$.

    </details>
    """
    # The flywheel pays for whatever exceeds the mean. Its energy swings by I speed^2 fluctuation.
    energy = np.cumsum(torques - torques.mean()) * 2 * np.pi / len(torques)
    return np.ptp(energy) / (speed**2 * fluctuation)


def natural_frequencies(inertia: np.ndarray, hessian: np.ndarray) -> np.ndarray:
    r"""Natural frequencies.

    With its motors off, a mechanism rests where its potential energy is least. There it has the
    inertia matrix `inertia`, and the potential energy has the ACJ `hessian`. Return the frequencies
    of its small oscillations, in rad/s and in ascending order.

    <details><summary>Hint</summary>

    For small motions the velocity terms vanish to first order. Try $q = v \cos\omega t$ in what is
    left. The two matrices are symmetric, but the product of one with the other's inverse is not.

    </details>
    """
    # Near rest the velocity terms are of second order: inertia @ qdd + hessian @ q = 0.
    return np.sqrt(np.sort(np.linalg.eigvals(np.linalg.solve(inertia, hessian)).real))


def my_machine(given: dict) -> tuple[float, float, float]:
    """Your crank-rocker at speed.

    The moving links of `kl.catalog.four_bar(*given["four_bar"])` are uniform bars, of
    `given["density"]` kg/m. The crank turns steadily at `given["speed"]` rad/s, with no load and no
    gravity. Return the greatest size of its torque, the greatest size of the shaking force, and the
    flywheel of E.2 for a fluctuation of 0.02.

    <details><summary>Hint</summary>

    Add `masses` to the four-bar's `to_dict()`. Sample every 0.1° or less. As a test, the swing in
    work must equal the swing in kinetic energy.

    </details>
    """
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
    """Your robot, switched off.

    `given["robot"]` holds the distance between a symmetric five-bar's motors, which are level; the
    length of its upper arms; and that of its forearms. The bars are weightless. Each elbow carries
    the point mass `elbow_mass`, and the tip carries `tip_mass`. Gravity is 9.81 m/s². The robot
    hangs at rest, with its elbows below the motors and the tip below the elbows. Return its two
    natural frequencies, in rad/s, the lower first.

    <details><summary>Hint</summary>

    `kl.catalog.five_bar(..., angles=(-1.5, -1.6), mode=1)` is drawn near that pose. The gravity
    torques are the VCV of $U$, and its ACJ is a sum of the masses' own. So Newton's method finds
    the pose, as in exercise 5.5.

    </details>
    """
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
    """You have a crank-rocker that lies flat, and a five-bar robot that hangs below its motors."""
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
    discussion="""
    This part is not marked automatically. In which of the two oscillations does the tip move
    sideways? Where would you add mass to the crank-rocker to remove its shaking force, and what
    would that do to the torque?
    """,
)
