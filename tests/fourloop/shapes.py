"""Random and awkward four-loop structures, and ways to compare their modes."""

import numpy as np

from kinlib.fourloop import Structure


def gaps(first, second):
    """The greatest difference in any angle, between each row of one and each of the other."""
    turns = np.exp(1j * (np.reshape(first, (-1, 1, 4)) - np.reshape(second, (-1, 4))))
    return np.abs(turns - 1).max(axis=2)


def assert_same_modes(first, second, tolerance=1e-9):
    assert len(first) == len(second)
    if len(first):
        apart = gaps(first, second)
        assert apart.min(axis=0).max() < tolerance and apart.min(axis=1).max() < tolerance


def bars(structure, theta):
    """The bars' lengths, measured between the joints, with no use of the loop equations."""
    _, p1, p2 = structure.joints(theta)
    chords = np.linalg.norm(p2 - np.roll(p1, -1, axis=0), axis=1)
    return chords if structure.kind == "planar" else 2 * np.arcsin(chords / 2)


def fitted(structure, theta):
    return structure.replace(r3=bars(structure, theta))


def random_structure(kind, rng, size=None):
    """A convex ground, with bars cut to fit a random pose."""
    corners = np.exp(1j * (np.arange(4) * np.pi / 2 + rng.uniform(-0.5, 0.5, 4)))
    arms = rng.uniform(0.3, 1.5, (2, 4)) * np.exp(1j * rng.uniform(-np.pi, np.pi, (2, 4)))
    z = np.vstack([corners, corners + arms]) * (size or 0.6)
    columns = [z.real, z.imag] + [np.ones((3, 4))] * (kind == "spherical")
    drawn = Structure.from_joints(kind, *np.stack(columns, axis=2))
    return drawn.replace()


def rectangle(beta):
    """A parallelogram on each side of a rectangle."""
    sides = [3, 2, 3, 2]
    return Structure("planar", [np.pi / 2] * 4, [beta] * 4, sides, [1] * 4, [1] * 4, sides)


def at_a_fold(kind, rng):
    """A structure with a singular mode, and that mode."""
    from scipy.optimize import brentq

    while True:
        structure, theta = random_structure(kind, rng), rng.uniform(-3, 3, 4)

        def determinant(x, structure=structure, theta=theta):
            at, steps = np.append(theta[:3], x), 1e-4 * np.eye(4)
            rows = [bars(structure, at + h) - bars(structure, at - h) for h in steps]
            return np.linalg.det(np.array(rows) / 2e-4)

        if determinant(0) * determinant(3) < 0:
            theta[3] = brentq(determinant, 0, 3, xtol=1e-14)
            return fitted(structure, theta), theta
