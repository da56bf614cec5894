"""Following a whole path of inputs: guess many poses at once, then verify every step."""

from __future__ import annotations

import warnings
from dataclasses import dataclass

import numpy as np

from kinlib.arrays import Array, real_array
from kinlib.errors import KinlibError, KinlibWarning
from kinlib.solver.newton import Poses, Solver
from kinlib.solver.safety import STEP, heading, reach, smooth, within_a_hop
from kinlib.solver.steps import advance

LOOKAHEAD = 0.7  # how far beyond a known pose Newton's method is usually asked to guess
SCOUTS = 0.03  # the spacing of the poses between which crowded stations are interpolated
CROWD = 200  # fewer stations than this are not worth the scouts
MOST_TURNS = 10_000  # of an input between one row and the next
MOST_STATIONS = 5_000_000  # in a whole path, besides a hundred for each row


@dataclass(frozen=True)
class Obstacle:
    """An input limit: the scaled inputs there, and what happens, in words."""

    q: Array
    cause: str


def read_path(path: object, f: int, names: str) -> Array:
    """A user's path as an array of shape (n, f). `names` lists the inputs, for the refusal."""
    inputs = real_array(path, "The path")
    if inputs.ndim == 0 and f == 1:
        inputs = inputs.reshape(1)
    if inputs.ndim == 1 and (f == 1 or not inputs.size):
        inputs = inputs.reshape(len(inputs), f)
    if inputs.ndim != 2 or inputs.shape[1] != f:
        raise KinlibError(
            f"The path has shape {inputs.shape}, and needs shape (n, {f}): a row for each pose "
            f"and a column for each input ({names}). "
            f"One pose is written [[{', '.join(['...'] * f)}]]."
        )
    return inputs


def warn_unreached(reachable: Array, limit: str, hint: str = "") -> None:
    """The one warning that a `move` gives, addressed to its caller."""
    missed = np.flatnonzero(~reachable)
    warnings.warn(
        f"{len(missed)} of {len(reachable)} rows cannot be reached and are NaN, from row "
        f"{missed[0]}. The path meets {limit}. {hint}".rstrip(),
        KinlibWarning,
        stacklevel=3,
    )


def follow(solver: Solver, start: Poses, path: Array) -> tuple[Poses, list[Obstacle]]:
    """A regular pose at or beside each row of the path, NaN if it cannot be reached."""
    poses, obstacles = start.blank(len(path)), []
    if solver.f == 0:
        return start.repeat(len(path)), []
    if solver.f == 1:
        # With one input the order of the rows cannot matter: sweep up once and down once.
        order = np.argsort(path[:, 0], kind="stable")
        above = path[order, 0] >= start.q[0, 0]
        for rows in (order[~above][::-1], order[above]):
            if len(rows):
                found, obstacle = run(solver, start, path[rows])
                poses[rows[: len(found)]] = found
                obstacles += [obstacle] if obstacle else []
        return poses, obstacles

    row = 0
    while row < len(path):
        found, obstacle = run(solver, start, path[row:])
        poses[row : row + len(found)] = found
        row += len(found)
        if obstacle:
            obstacles.append(obstacle)
            start = found[-1:] if len(found) else start
            row += 1 + _count_blocked(solver, start, path[row + 1 :])
    return poses, obstacles


def run(solver: Solver, start: Poses, path: Array) -> tuple[Poses, Obstacle | None]:
    """The poses along a path as far as the first row that cannot be reached, and why not."""
    stations, is_row = subdivide(solver, start.q, path, STEP / 2)
    found, here, done, window, lookahead = [start[:0]], start, 0, 1024, LOOKAHEAD
    while done < len(stations):
        ahead = stations[done : done + window]
        if not solver.closed_form:
            far = np.abs(ahead - here.q).max(axis=1) > lookahead
            ahead = ahead[: max(1, far.argmax())] if far.any() else ahead
        poses, blocked = _leading_poses(solver, here, ahead)
        here, count = poses[-1:], len(poses) - blocked
        wanted = is_row[done : done + count]
        found.append(poses[:count] if wanted.all() else poses[:count][wanted])
        done, window = done + count, min(16 * count + 64, 16384)
        lookahead = max(LOOKAHEAD, solver.farthest * (count == len(ahead)))
        if blocked:
            return Poses.join(found), _obstacle(solver, here, stations[done : done + 1])
    return Poses.join(found), None


def _guess(solver: Solver, here: Poses, stations: Array) -> Poses:
    """Unverified poses at the first few stations. Only the last may be NaN."""
    near = here if solver.closed_form else _starts(solver, here, stations)
    guess = solver.solve(near, stations if len(near) == 1 else stations[: len(near)])
    if (lost := np.isnan(guess.x[:, 0])).any():
        guess = guess[: lost.argmax() + 1]
    angles = solver.f + np.flatnonzero(solver.is_angle[solver.f :])
    x = np.concatenate([here.x.T[angles], guess.x.T[angles]], axis=1)
    guess.x.T[angles] -= 2 * np.pi * np.rint((x[:, 1:] - x[:, :-1]) / (2 * np.pi)).cumsum(axis=1)
    return guess


def _starts(solver: Solver, here: Poses, stations: Array) -> Poses:
    """Where Newton's method is to predict from: one pose, or one for each of the first stations."""
    distance = np.abs(stations - here.q).max(axis=1)
    if solver.f == 1 and distance[-1] and len(stations) > CROWD + 2 * distance[-1] / SCOUTS:
        # The stations crowd. A few scouts go first, and leave Newton's method little to do.
        ends = np.linspace(here.q[0], stations[-1], 2 + int(distance[-1] / SCOUTS))
        scouts = Poses.join([here, _guess(solver, here, ends[1:])])
        sound = _leading(smooth(solver, scouts[:-1], scouts[1:], tolerance=0.25))
        k = np.searchsorted(np.abs(ends[1:-1, 0] - ends[0, 0]), distance)
        if (count := _leading(k < sound)) > 1:
            near, after = scouts[k[:count]], scouts[k[:count] + 1]
            near.x = _between(near, after, stations[:count])
            return near
    if distance.max() <= LOOKAHEAD:
        return here
    near = here.repeat(len(stations))  # a parabola would run away, so go on in a straight line
    near.acj *= (LOOKAHEAD / np.maximum(distance, LOOKAHEAD))[:, None, None, None]
    return near


def _leading(flags: Array) -> int:
    """How many are true before the first that is not."""
    return len(flags) if flags.all() else int(flags.argmin())


def _between(a: Poses, b: Poses, q: Array) -> Array:
    """The variables at the one input q, on the quintic that fits both poses to second order."""
    x = np.zeros_like(a.x)
    for end, other in ((a, b), (b, a)):
        step, t = q - end.q, (q - end.q) / (other.q - end.q)
        slope = (1 + 3 * t) * end.vcv[:, :, 0] + step / 2 * end.acj[:, :, 0, 0]
        x += (1 - t) ** 3 * ((1 + t * (3 + 6 * t)) * end.x + step * slope)
    x[:, :1] = q
    return x


def _leading_poses(solver: Solver, here: Poses, stations: Array) -> tuple[Poses, bool]:
    """Verified poses for the first few stations, and whether the last of them fell short."""
    guess = _guess(solver, here, stations)
    before = Poses.join([here, guess[:-1]])

    # Steps that are not plainly safe are walked with care. The guesses hold as far as the first
    # such walk that ends somewhere else.
    close = within_a_hop(solver, before, heading(before, stations[: len(guess)])[1])
    doubtful = np.flatnonzero(close | ~smooth(solver, before, guess, tolerance=0.02))
    if not solver.closed_form:  # one bad guess by Newton's method makes the later ones suspect
        doubtful = doubtful[:1]
    if not len(doubtful):
        return guess, False
    if not solver.closed_form and np.abs(before.q[doubtful] - here.q).max() > LOOKAHEAD:
        return guess[: doubtful[0]], False  # it was only too far to guess
    walked, reached = advance(solver, before[doubtful], stations[doubtful])
    agrees = reached & (np.abs(walked.x - guess.x[doubtful]).max(axis=1) < 1e-9)
    agrees &= (walked.q == stations[doubtful]).all(axis=1) & solver.closed_form
    if agrees.all():
        return guess, False
    first = agrees.argmin()
    return Poses.join([guess[: doubtful[first]], walked[[first]]]), not reached[first]


def subdivide(solver: Solver, start: Array, path: Array, spacing: float) -> tuple[Array, Array]:
    """Stations along the path, at most `spacing` apart, and which of them are its rows."""
    corners = np.concatenate([start, path])
    lengths = np.abs(corners[1:] - corners[:-1])
    if solver.is_slide[: solver.f].any():  # a long slide is measured against its own length
        longest = np.maximum(np.abs(corners[1:]), np.abs(corners[:-1]))
        lengths /= np.maximum(1, longest * solver.is_slide[: solver.f])
    lengths = lengths.max(axis=1)
    if lengths.max(initial=0) > 2 * np.pi * MOST_TURNS:
        raise KinlibError(
            f"The path turns an input more than {MOST_TURNS} times between two rows. "
            "Angles are in radians; check the path, or add rows in between."
        )
    # Small gears and rollers spin faster than the input, and need their stations closer.
    pieces = np.maximum(1, np.ceil(lengths * (min(solver.spin, 2000) / spacing))).astype(int)
    if pieces.sum() > MOST_STATIONS + 100 * len(path):
        raise KinlibError(
            f"The path is too long to follow: it would take {pieces.sum():.2g} steps. Angles are "
            "in radians; check the path, or shorten it."
        )
    ends = np.cumsum(pieces)
    is_row = np.zeros(ends[-1] if len(ends) else 0, dtype=bool)
    is_row[ends - 1] = True
    if len(is_row) == len(path):
        return path, is_row
    knots, numbers = np.append(0, ends), np.arange(1, len(is_row) + 1)
    return np.array([np.interp(numbers, knots, column) for column in corners.T]).T, is_row


def _count_blocked(solver: Solver, start: Poses, rows: Array) -> int:
    """How many of the leading rows cannot be reached in a straight line from `start`."""
    count, batch = 0, 32
    while count < len(rows):
        targets = rows[count : count + batch]
        _, reached = advance(solver, start.repeat(len(targets)), targets)
        if reached.any():
            return count + int(reached.argmax())
        count, batch = count + len(targets), 4 * batch
    return count


def _obstacle(solver: Solver, last: Poses, target: Array) -> Obstacle:
    _, direction = heading(last, target)
    ahead = reach(last, direction)[0]
    q = last.q[0] + (direction[0] * ahead / 2 if ahead < 1e-6 else 0)
    return Obstacle(q, solver.cause(last))
