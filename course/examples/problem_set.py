r"""Problem set P · The slider-crank.

An engine's piston does not move as a sine wave, because its rod swings. In this set you find by
how much. The crank has the length $r$ and the rod the length $l$, and the piston's line passes
through the crank's pivot. The crank's angle $\theta$ is zero when the piston is farthest out.
"""

# This file is a whole problem set. Edit it, and keep it from the students:
#
#     kinlib assign THIS_FILE --roster class.csv --key "a secret"
#     kinlib grade THIS_FILE download.zip --roster class.csv --key "a secret" --gradebook back.csv
#
# Students see the docstrings, the name and the arguments of each solution, and their own
# dimensions. They see nothing else. A docstring is Markdown, and its first line is a title.

import numpy as np

import kinlib as kl  # noqa: F401
from kinlib.exercises.sets import Exercise, ProblemSet, Question, between


def piston_place(r, rod, theta):
    r"""Where is the piston?

    Return its distance $x$ from the crank's pivot. `rod` is $l$, and `theta` is in radians.
    """
    return r * np.cos(theta) + np.sqrt(rod**2 - (r * np.sin(theta)) ** 2)


def piston_vc(r, rod, theta):
    r"""Its velocity coefficient.

    Return $dx / d\theta$.

    <details><summary>Hint</summary>

    The coefficient is zero at both ends of the stroke, and $-r$ at a quarter of a turn.

    </details>
    """
    across = r * np.sin(theta)
    return -across * (1 + r * np.cos(theta) / np.sqrt(rod**2 - across**2))


def my_engine(given):
    r"""Your engine at speed.

    The crank turns steadily. Return two numbers, each to four figures and three decimals: the
    piston's greatest speed, in m/s, and the size of its acceleration at $\theta = 0$, in m/s².
    """
    r, rod, speed = given["crank"], given["rod"], given["rpm"] * np.pi / 30
    turn = np.linspace(0, np.pi, 10_001)
    return speed * abs(piston_vc(r, rod, turn)).max(), speed**2 * r * (1 + r / rod)


def draw(rng):
    """These dimensions are yours alone. The lengths are in metres."""
    return {
        "crank": between(rng, 0.03, 0.06, digits=4),
        "rod": between(rng, 0.12, 0.2, digits=4),
        "rpm": between(rng, 2000, 6000, digits=-1),
    }


def any_engine(rng):
    """The arguments of one random case. Draw from the whole range that the statement allows."""
    return between(rng, 0.5, 2), between(rng, 2.5, 6), between(rng, -6, 6)


SET = ProblemSet(
    letter="P",
    name="piston",
    # Functions to write. Each is tried on 20 random cases, and compared with your solution.
    exercises={
        "P.1": Exercise("piston_place", any_engine, piston_place),
        "P.2": Exercise(
            "piston_vc",
            any_engine,
            piston_vc,
            mistakes={  # a hint for the feedback, and the wrong answer that earns it
                "That is an endless rod. A real one swings, which adds a second term.": (
                    lambda r, rod, theta: -r * np.sin(theta)
                ),
            },
        ),
    },
    draw=draw,  # leave out this and `questions` if nothing is personal
    # Numbers to find for the student's own dimensions. Each earns its share of the mark.
    questions={"P.3": Question(my_engine, asks=("greatest speed", "acceleration"))},
    # Each problem is worth one mark, unless it is listed here, as in {"P.3": 2}.
    weights={},
    discussion="This part is not marked. At which end of the stroke is the acceleration greater?",
)
