"""Following a whole path of inputs: guess many poses at once, then verify every step."""

from dataclasses import dataclass

import numpy as np

from kinlib.errors import KinlibError, listing
from kinlib.planar.arrays import Array
from kinlib.planar.steps import STEP, advance, heading, reach, smooth, within_a_hop
from kinlib.planar.system import Poses, System

LOOKAHEAD = 0.7  # how far beyond a known pose Newton's method is asked to guess
MOST_TURNS = 10_000  # of an input between one row and the next


@dataclass(frozen=True)
class Obstacle:
    """An input limit: the scaled inputs there, and what happens, in words."""

    q: Array
    cause: str


def follow(system: System, start: Poses, path: Array) -> tuple[Poses, list[Obstacle]]:
    """A regular pose at or beside each row of the path, NaN if it cannot be reached."""
    poses, obstacles = start.blank(len(path)), []
    if system.f == 0:
        return start.repeat(len(path)), []
    if system.f == 1:
        # With one input the order of the rows cannot matter: sweep up once and down once.
        order = np.argsort(path[:, 0], kind="stable")
        above = path[order, 0] >= start.q[0, 0]
        for rows in (order[~above][::-1], order[above]):
            found, obstacle = run(system, start, path[rows])
            poses[rows[: len(found)]] = found
            obstacles += [obstacle] if obstacle else []
        return poses, obstacles

    row = 0
    while row < len(path):
        found, obstacle = run(system, start, path[row:])
        poses[row : row + len(found)] = found
        row += len(found)
        if obstacle:
            obstacles.append(obstacle)
            start = found[-1:] if len(found) else start
            row += 1 + _count_blocked(system, start, path[row + 1 :])
    return poses, obstacles


def run(system: System, start: Poses, path: Array) -> tuple[Poses, Obstacle | None]:
    """The poses along a path as far as the first row that cannot be reached, and why not."""
    stations, is_row = _subdivide(system, start.q, path)
    found, here, done, window = [start[:0]], start, 0, 4096
    while done < len(stations):
        ahead = stations[done : done + window]
        if not system.closed_form:
            far = np.abs(ahead - here.q).max(axis=1) > LOOKAHEAD
            ahead = ahead[: max(1, far.argmax())] if far.any() else ahead
        poses, blocked = _leading_poses(system, here, ahead)
        here, count = poses[-1:], len(poses) - blocked
        found.append(poses[:count][is_row[done : done + count]])
        done, window = done + count, min(4 * count + 64, 16384)
        if blocked:
            return Poses.join(found), _obstacle(system, here, stations[done : done + 1])
    return Poses.join(found), None


def _leading_poses(system: System, here: Poses, stations: Array) -> tuple[Poses, bool]:
    """Verified poses for the first few stations, and whether the last of them fell short."""
    x = system.settle(here, stations)
    if (lost := np.isnan(x[:, 0])).any():
        x = x[: lost.argmax() + 1]
    angles = system.variables.is_angle & (np.arange(x.shape[1]) >= system.f)
    jumps = np.diff(x[:, angles], axis=0, prepend=here.x[:, angles])
    x[:, angles] -= 2 * np.pi * np.cumsum(np.round(jumps / (2 * np.pi)), axis=0)
    guess = system.differentiate(x)
    before = Poses.join([here, guess[:-1]])

    # Steps that are not plainly safe are walked with care. The guesses hold as far as the first
    # such walk that ends somewhere else.
    close = within_a_hop(system, before, heading(before, stations[: len(x)])[1])
    doubtful = np.flatnonzero(close | ~smooth(system, before, guess, tolerance=0.02))
    if not system.closed_form:  # one bad guess by Newton's method makes the later ones suspect
        doubtful = doubtful[:1]
    if not len(doubtful):
        return guess, False
    walked, reached = advance(system, before[doubtful], stations[doubtful])
    agrees = reached & (np.abs(walked.x - guess.x[doubtful]).max(axis=1) < 1e-9)
    agrees &= (walked.q == stations[doubtful]).all(axis=1) & system.closed_form
    if agrees.all():
        return guess, False
    first = agrees.argmin()
    return Poses.join([guess[: doubtful[first]], walked[[first]]]), not reached[first]


def _subdivide(system: System, start: Array, path: Array) -> tuple[Array, Array]:
    """Stations along the path, half a step apart at most, and which of them are its rows."""
    corners = np.concatenate([start, path])
    legs = np.diff(corners, axis=0)
    longest = np.maximum(np.abs(corners[1:]), np.abs(corners[:-1]))
    scale = np.maximum(1, longest * system.variables.is_slide[: system.f])
    lengths = np.abs(legs / scale).max(axis=1)
    if lengths.max(initial=0) > 2 * np.pi * MOST_TURNS:
        raise KinlibError(
            f"The path turns an input more than {MOST_TURNS} times between two rows. "
            "Angles are in radians; check the path, or add rows in between."
        )
    # Small gears and rollers spin faster than the input, and need their stations closer.
    spin = np.abs(system.drawn.vcv[0, list(system.variables.curves)]).max(initial=0.0)
    pieces = np.maximum(1, np.ceil(lengths * np.clip(spin, 1, 100) / (STEP / 2))).astype(int)
    leg = np.repeat(np.arange(len(path)), pieces)
    to_go = np.cumsum(pieces)[leg] - np.arange(1, len(leg) + 1)
    return path[leg] - legs[leg] * (to_go / pieces[leg])[:, None], to_go == 0


def _count_blocked(system: System, start: Poses, rows: Array) -> int:
    """How many of the leading rows cannot be reached in a straight line from `start`."""
    count, batch = 0, 32
    while count < len(rows):
        targets = rows[count : count + batch]
        _, reached = advance(system, start.repeat(len(targets)), targets)
        if reached.any():
            return count + int(reached.argmax())
        count, batch = count + len(targets), 4 * batch
    return count


def _obstacle(system: System, last: Poses, target: Array) -> Obstacle:
    _, direction = heading(last, target)
    ahead = reach(last, direction)[0]
    q = last.q[0] + (direction[0] * ahead / 2 if ahead < 1e-6 else 0)
    if (ends := system.off_the_end(last.x, 1e-6)[0]).any():
        contact = system.variables.names[ends.argmax()]
        return Obstacle(q, f"contact {contact!r} comes to the end of a profile")
    group = system.groups[last.clearance[0].argmin()]
    if last.clearance.min() > 0.01 and (meshes := [g for g in system.groups if g.redundant]):
        group = max(meshes, key=lambda g: np.abs(g.sums.at(last.x).value).max())
    parts = [listing(group.links)] * bool(group.links)
    parts += [f"contact {name!r}" for name in group.contacts]
    return Obstacle(q, f"{' and '.join(parts)} can go no further")
