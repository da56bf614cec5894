"""`kinlib analyse`: report on a mechanism file, and write its motion as a table or a picture."""

from __future__ import annotations

import warnings
from collections.abc import Callable, Iterator, Sequence
from itertools import chain, combinations_with_replacement
from pathlib import Path

import numpy as np

from kinlib import spatial
from kinlib.arrays import Array
from kinlib.classroom.report import Report, input_name, own_ranges, shown
from kinlib.classroom.robots import RobotReport
from kinlib.classroom.tables import write_csv
from kinlib.errors import KinlibError, KinlibWarning, listing, printable
from kinlib.files import load
from kinlib.planar.mechanism import Mechanism
from kinlib.planar.motion import Motion, attempt, describe
from kinlib.solver.quantity import Quantity
from kinlib.storage import require_writable

MOST_CELLS = 20_000_000


def analyse(
    file: Path,
    *,
    csv: Path | None = None,
    figure: Path | None = None,
    animation: Path | None = None,
    watch: Sequence[str] | None = None,
    poses: int = 361,
    start: Sequence[float] | None = None,
    end: Sequence[float] | None = None,
) -> None:
    """Print a report on a mechanism file, and write its motion, as `kinlib analyse` does.

    Whatever can be refused is refused before anything is printed or written.

    Parameters
    ----------
    file : Path
        A planar or a parallel mechanism, in TOML.
    csv : Path, optional
        Where to write a row for each pose, with every VCV and ACJ. Its angles are in radians.
    figure : Path, optional
        Where to write the drawn pose, as .png, .svg or .pdf.
    animation : Path, optional
        Where to write the motion, as .gif.
    watch : sequence of str, optional
        The links or sliders to report on as outputs.
    poses : int, default 361
        The number of rows in the motion.
    start, end : sequence of float, shape (f,), optional
        The inputs at the ends of a straight path: degrees, or lengths for a slider. It starts
        from the drawn pose by default. With no `end`, each input covers its range in turn.

    See Also
    --------
    kinlib.load, kinlib.move : The mechanism and its motion, to work with in Python.

    Examples
    --------
    >>> from pathlib import Path
    >>> import kinlib as kl
    >>> from kinlib.classroom.analyse import analyse
    >>> kl.save(kl.catalog.four_bar(), "four_bar.toml")
    >>> analyse(Path("four_bar.toml"), csv=Path("four_bar.csv"), poses=5)
    Mobility: 1
    ...
    Wrote four_bar.csv
    """
    mechanism = load(file)
    _check_files(file, csv, figure, animation)
    if isinstance(mechanism, spatial.ParallelMechanism):
        if watch:
            raise KinlibError("--watch is for planar mechanisms. Here the output is the platform.")
        _analyse_robot(RobotReport(mechanism), csv, figure, animation, poses, start, end)
    else:
        _analyse_planar(Report(mechanism, watch), csv, figure, animation, poses, start, end)
    for written in filter(None, (csv, figure, animation)):
        print(printable(f"Wrote {written}"))


def _analyse_planar(
    report: Report,
    csv: Path | None,
    figure: Path | None,
    animation: Path | None,
    poses: int,
    start: Sequence[float] | None,
    end: Sequence[float] | None,
) -> None:
    mechanism, f = report.mechanism, len(report.mechanism.inputs)
    columns = (len(mechanism.links) + 2 * len(mechanism.points)) * (f + 1) * (f + 2) // 2
    _check_motion(f, poses, columns if csv or animation else 0, animation)
    corners = _corners(mechanism, start, end) if start or end or csv or animation else None

    for line in report.lines():
        print(printable(line), flush=True)
    if corners is not None and (csv or animation):
        motion, obstacles = attempt(mechanism, _path(corners, poses))
        if obstacles:
            missed = f"{np.sum(~motion.reachable)} of {len(motion)} rows have no pose"
            print(printable(f"\n{missed}: the path meets {describe(mechanism, obstacles[0])}."))
        if csv:
            _write_table(csv, list(_columns(motion)))
        if animation:
            _write_animation(
                animation, motion, not end and (f > 1 or own_ranges(mechanism)[0].cyclic)
            )
    if figure:
        can_chart = report.outputs and (f == 1 or f == 2 and mechanism._system.closed_form)
        _write_figure(figure, mechanism, report.outputs[0] if can_chart else None)


def _analyse_robot(
    report: RobotReport,
    csv: Path | None,
    figure: Path | None,
    animation: Path | None,
    poses: int,
    start: Sequence[float] | None,
    end: Sequence[float] | None,
) -> None:
    mechanism, f = report.mechanism, report.mechanism.mobility
    columns = (sum(map(len, mechanism.limbs)) + 6) * (1 + f + f * f)
    _check_motion(f, poses, columns if csv or animation else 0, animation)
    corners = _ends(report.names, report.shown, np.zeros(f), start, end)
    for line in report.lines():
        print(line, flush=True)
    if csv or animation:
        path = _path(report.corners() if corners is None else corners, poses)
        with warnings.catch_warnings(record=True, action="always", category=KinlibWarning) as said:
            motion = spatial.move(mechanism, path)
        for warning in said or ():
            print(f"\n{warning.message}")
        if csv:
            _write_table(csv, list(report.columns(motion)))
        if animation:
            _write_animation(animation, motion, f > 1 and not end)
    if figure:
        _write_figure(figure, mechanism)


def _check_motion(f: int, poses: int, columns: int, animation: Path | None) -> None:
    if poses * columns > MOST_CELLS:
        raise KinlibError(
            f"{poses} poses of this mechanism make more than {MOST_CELLS} numbers, which is the "
            f"limit. Give --poses {max(2, MOST_CELLS // columns)} or fewer."
        )
    if animation and not f:
        raise KinlibError("A structure has no motion to animate. Ask for --figure instead.")


def _path(corners: Array, poses: int) -> Array:
    """Rows of inputs, evenly spread along the straight lines between some corners."""
    f = corners.shape[1]
    along = np.linspace(0, len(corners) - 1, poses if f else 1)
    path = np.array([np.interp(along, range(len(corners)), q) for q in corners.T])
    return path.reshape(f, len(along)).T


def _ends(
    names: Sequence[object],
    unit: Array,
    drawn: Array,
    start: Sequence[float] | None,
    end: Sequence[float] | None,
) -> Array | None:
    """The two ends of the path that was asked for, if one was."""
    if start and not end:
        raise KinlibError("--from needs --to as well.")
    if not end:
        return None
    if any(len(values) != len(names) for values in (start or end, end)):
        raise KinlibError(f"--from and --to take one value for each input: {listing(names)}.")
    return np.array([start / unit if start else drawn, end / unit])


def _check_files(file: Path, csv: Path | None, figure: Path | None, animation: Path | None) -> None:
    if figure or animation:
        from kinlib.figures.still import PICTURE_KINDS, picture_kind

        for path, kinds in ((figure, PICTURE_KINDS), (animation, ["gif"])):
            if path:
                picture_kind(path, kinds)
    taken = [file]
    for path in filter(None, (csv, figure, animation)):
        require_writable(path, sparing=taken)
        taken.append(path)


def _corners(
    mechanism: Mechanism, start: Sequence[float] | None, end: Sequence[float] | None
) -> Array:
    """The inputs at each corner of the path, which runs straight between them."""
    drawn, f = mechanism.drawn, len(mechanism.inputs)
    unit = np.array([shown(mechanism, name)[0] for name in mechanism.inputs])
    if (ends := _ends(mechanism.inputs, unit, drawn, start, end)) is not None:
        return ends
    ranges = own_ranges(mechanism)
    if f == 1:
        return np.array(ranges[0].swept)[:, None]
    corners = [drawn]
    for k, own in enumerate(ranges):  # keep off the limits, from which no other input could move
        for value in own.swept:
            corners.append(drawn + 0.99 * (value - drawn[k]) * np.eye(f)[k])
        corners.append(drawn)
    return np.array(corners)


def _write_table(path: Path, table: Sequence[tuple[str, Array]]) -> None:
    rows = np.transpose([column for _, column in table])
    write_csv(path, chain([[heading for heading, _ in table]], map(np.ndarray.tolist, rows)))


def _columns(motion: Motion) -> Iterator[tuple[str, Array]]:
    """Headings and values. A heading begins with a fixed word, so no name can make it a formula."""
    mechanism, f = motion.mechanism, len(motion.mechanism.inputs)
    for k, name in enumerate(mechanism.inputs):
        yield f"q{k + 1}({input_name(name)})", motion.inputs[:, k]
    moving = [link for link in mechanism.links if link != mechanism.ground]
    quantities: list[tuple[str, Quantity, Callable[[Array], Array]]]
    quantities = [(f"angle({link})", motion.angle(link), np.real) for link in moving]
    quantities += [(f"slide({name})", motion.slide(name), np.real) for name in mechanism.sliders]
    for name in mechanism.points:
        point = motion.point(name)
        quantities += [(f"x({name})", point, np.real), (f"y({name})", point, np.imag)]
    for name, contact in mechanism.contacts.items():
        quantities += [(f"arc({name} on {k})", motion.arc(name, k), np.real) for k in contact.links]
    for heading, quantity, part in quantities:
        yield heading, part(quantity.value)
        for j in range(f):
            yield f"vcv[{j + 1}] {heading}", part(quantity.vcv[:, j])
        for j, k in combinations_with_replacement(range(f), 2):
            yield f"acj[{j + 1}][{k + 1}] {heading}", part(quantity.acj[:, j, k])


def _write_animation(path: Path, motion: Motion | spatial.Motion, repeats: bool) -> None:
    """A motion that does not come round to its start is played forth and back."""
    from kinlib.figures import animate

    there_and_back = np.r_[: len(motion), len(motion) - 2 : 0 : -1]
    animate(motion[:-1] if repeats else motion[there_and_back], path)


def _write_figure(
    path: Path, mechanism: Mechanism | spatial.ParallelMechanism, plot: str | None = None
) -> None:
    """The live figure's picture, less its handles and its advice on dragging them."""
    from kinlib.figures import StillFigure, explore
    from kinlib.figures.views.rig import ADVICE

    figure = explore(mechanism, plot=plot)
    for pen in figure.pens:
        pen.handles.clear()
    caption = figure.caption.replace(ADVICE, "Red joints are driven.")
    StillFigure(figure.pens, figure.height, figure.alt, caption).save(path)
