"""The path tracker and Study's quadrics, as lesson 23 writes them, for its figures and checks."""

from __future__ import annotations

import numpy as np

from kinlib.arrays import Array

# Dietmaier (1998): the joints on the base, those on the platform, and the legs' lengths.
DIETMAIER = (
    np.array([[0, 0, 0], [1.107915, 0, 0], [0.549094, 0.756063, 0], [0.735077, -0.223935, 0.525991],
              [0.514188, -0.526063, -0.368418], [0.590473, 0.094733, -0.205018]]),
    np.array([[0, 0, 0], [0.542805, 0, 0], [0.956919, -0.528915, 0],
              [0.665885, -0.353482, 1.402538], [0.478359, 1.158742, 0.107672],
              [-0.137087, -0.235121, 0.353913]]),
    np.array([1, 0.645275, 1.086284, 1.503439, 1.281933, 0.771071]),
)  # fmt: skip


def track(start: Array, target: Array, x: Array) -> Array:
    """Carry the roots x of the `start` quadrics to the `target` ones. Lost paths are NaN."""

    def solve(x: Array, t: Array, slope: bool) -> Array:
        s, q = (np.tensordot(x, system, (1, 2)) for system in (start, target))
        half = s + t[:, None, None] * (q - s)
        matrix = np.concatenate([2 * half, x.conj()[:, None]], axis=1) + 1e-14 * np.eye(x.shape[1])
        right = np.pad((q - s if slope else half) @ x[:, :, None], ((0, 0), (0, 1), (0, 0)))
        return -np.linalg.solve(matrix, right)[:, :, 0]

    x = x / np.linalg.norm(x, axis=1, keepdims=True) + 0j
    t, step = np.zeros(len(x)), np.full(len(x), 0.01)
    while (live := np.flatnonzero((t < 1) & (step > 1e-7))).size:
        y, now, h = x[live], t[live], np.minimum(step, 1 - t)[live]
        middle = y + h[:, None] / 2 * solve(y, now, True)
        y, sizes = y + h[:, None] * solve(middle, now + h / 2, True), []
        for _ in range(3):
            y = y + (change := solve(y, now + h, False))
            sizes.append(np.linalg.norm(change, axis=1))
        good = (sizes[0] < 1e-3) & (sizes[2] < 1e-9)
        x[live[good]] = y[good] / np.linalg.norm(y[good], axis=1, keepdims=True)
        t[live[good]] += h[good]
        step[live] *= np.where(good, 1.5, 0.5)
    return np.where(t[:, None] < 1, np.nan, x)


def start_system(n: int, gamma: complex) -> tuple[Array, Array]:
    """The quadrics gamma (x_k^2 - x_0^2), and their 2^n roots."""
    quadrics = np.array([np.diag(np.eye(n + 1)[k] - np.eye(n + 1)[0]) for k in range(1, n + 1)])
    signs = 1 - 2 * (np.arange(2**n)[:, None] >> np.arange(n) & 1)
    return gamma * quadrics, np.column_stack([np.ones(2**n), signs])


def product(v: Array, side: int) -> Array:
    """The matrix that takes a quaternion e to v e (side = 1), or to e v (side = -1)."""
    matrix = np.zeros((4, 4))
    matrix[1:, 0], matrix[0, 1:], matrix[1:, 1:] = v, -v, side * np.cross(np.eye(3), v)
    return matrix


def leg_quadric(a: Array, b: Array, length: float) -> Array:
    """|g + e b - a e|^2 - length^2 |e|^2, as a matrix in (e, g)."""
    leg = np.hstack([product(b, -1) - product(a, 1), np.eye(4)])
    return leg.T @ leg - length**2 * np.diag([1, 1, 1, 1, 0, 0, 0, 0])


def real_poses(a: Array, b: Array, lengths: Array) -> tuple[Array, int]:
    """The platform's joints in each real pose, highest first; and the number of all solutions."""
    from scipy.spatial.transform import Rotation

    size = lengths.mean()
    legs = [leg_quadric(*leg) for leg in zip(a / size, b / size, lengths / size, strict=True)]
    quadrics = np.array([*legs, np.roll(np.eye(8), 4, axis=0)])
    start, roots = start_system(7, np.exp(2j))
    x = track(start, quadrics, roots)
    x = x[np.abs((x[:, :4] ** 2).sum(axis=1)) > 1e-9]
    x = x / np.sqrt((x[:, :4] ** 2).sum(axis=1, keepdims=True))
    poses = []
    for e, g in x[np.abs(x.imag).max(axis=1) < 1e-6].real.reshape(-1, 2, 4):
        p = e[0] * g[1:] - g[0] * e[1:] + np.cross(e[1:], g[1:])
        poses.append(size * p + b @ Rotation.from_quat(np.roll(e, -1)).as_matrix().T)
    return np.array(
        sorted(poses, key=lambda tops: (-tops.mean(axis=0)[::-1]).round(6).tolist())
    ), len(x)
