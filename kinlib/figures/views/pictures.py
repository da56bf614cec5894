"""Pictures of results: poses side by side or one after another, and curves."""

from __future__ import annotations

import io
from collections.abc import Iterator, Mapping, Sequence

import numpy as np
from matplotlib.axes import Axes
from numpy.typing import ArrayLike
from PIL import Image

from kinlib.arrays import Array
from kinlib.errors import KinlibError
from kinlib.figures.marks import Pen
from kinlib.figures.panels import chart, span, stage
from kinlib.figures.space import VIEW
from kinlib.figures.still import StillFigure, picture_kind, render
from kinlib.figures.style import RED, SERIES, WIDTH
from kinlib.figures.views.linkage import draw_linkage, extent, link_labels, tracers, travel
from kinlib.figures.views.machine import Machine, joint_points
from kinlib.figures.views.profiles import bodies
from kinlib.figures.views.scene import Scene, room
from kinlib.planar.motion import Motion, mechanism_of
from kinlib.spatial.motion import Motion as SpatialMotion
from kinlib.storage import PathLike, write_whole

MOST_FRAMES = 60
SCREEN = (0, 0, WIDTH, 480)  # of an animation


def gallery(motion: Motion, titles: Sequence[str] | None = None) -> StillFigure:
    """Each row of a motion in its own frame, all to one scale.

    Parameters
    ----------
    motion : Motion
        From 1 to 64 poses of a planar mechanism, such as its assemblies.
    titles : sequence of str, optional
        One for each pose. By default the poses are numbered from 0.

    Returns
    -------
    StillFigure
        A row that cannot be reached has an empty frame, marked "no pose".

    See Also
    --------
    animate : The poses one after another.

    Examples
    --------
    >>> import kinlib as kl
    >>> kl.figures.gallery(kl.assemblies(kl.catalog.four_bar()), ["open", "crossed"]).alt
    '2 poses of a mechanism, side by side: open, crossed.'
    """
    if not isinstance(motion, Motion) or motion.inputs.ndim != 2 or not 0 < len(motion) <= 64:
        raise KinlibError(
            "gallery() takes a Motion of 1 to 64 rows. Pick some, as in motion[::10]."
        )
    titles = [str(k) for k in range(len(motion))] if titles is None else titles
    if len(titles) != len(motion):
        raise KinlibError(f"There are {len(motion)} poses and {len(titles)} titles. Give one each.")
    columns = min(len(motion), 4 if len(motion.mechanism.links) < 6 else 3)
    width, height, visited = WIDTH / columns, 300 if columns < 4 else 240, extent(motion)
    margin, pens = 46 if columns < 3 else 32, []
    frames = _frames([extent(pose) for pose in motion], visited)
    for k, (pose, title) in enumerate(zip(motion, titles, strict=True)):
        box = (width * (k % columns) + 3, height * (k // columns) + 3, width - 6, height - 6)
        pen = Pen(stage(box, frames[k], margin))
        pen.border()
        if pose.reachable[0]:
            draw_linkage(pen, pose, label_points=columns < 3, weight=1 if columns < 3 else 0.7)
        top = pen.panel.to_data(complex(box[0] + box[2] / 2, box[1] + 14))
        pen.label(top, title if pose.reachable[0] else f"{title}: no pose")
        pens.append(pen)
    alt = f"{len(motion)} poses of a mechanism, side by side: {', '.join(titles)}."
    return StillFigure(pens, height * -(-len(motion) // columns), alt)


def _frames(poses: list[Array], visited: Array) -> list[Array]:
    """What each frame must hold: every pose; or its own, centred, if that is much larger."""
    corners = np.array(
        [[z.real.min() + 1j * z.imag.min(), z.real.max() + 1j * z.imag.max()] for z in poses]
    )
    sizes = np.nan_to_num(np.diff(corners)[:, 0])
    size, seen = complex(sizes.real.max(), sizes.imag.max()), visited[np.isfinite(visited)]
    if not len(seen) or max(np.ptp(seen.real), np.ptp(seen.imag)) <= 1.2 * max(
        size.real, size.imag
    ):
        return [visited] * len(poses)
    return [middle + size * np.array([-0.5, 0.5]) for middle in corners.mean(axis=1)]


def animate(motion: Motion | SpatialMotion, path: PathLike) -> None:
    """Write a GIF that runs through a motion in four seconds, with the paths of its tracer points.

    Parameters
    ----------
    motion : Motion or spatial.Motion
        Rows with no pose are left out, and a long motion is thinned to sixty frames. In space, the
        path that is drawn is that of the platform's point P.
    path : str or path
        The file to write. Its name must end in .gif.

    See Also
    --------
    explore : A figure with sliders.

    Examples
    --------
    >>> import os
    >>> import kinlib as kl
    >>> kl.figures.animate(kl.move(kl.catalog.four_bar(), [0, 2, 4]), "wiper.gif")
    >>> os.path.exists("wiper.gif")
    True
    """
    if not isinstance(motion, SpatialMotion):
        mechanism_of(motion)
    picture_kind(path, ["gif"])
    if not motion.reachable.any():
        raise KinlibError("No row of the motion can be reached, so there is nothing to animate.")
    rows = np.linspace(0, motion.reachable.sum() - 1, MOST_FRAMES).round().astype(int)
    rows = np.unique(rows)
    pens = _in_space(motion, rows) if isinstance(motion, SpatialMotion) else _in_plane(motion, rows)
    pictures = (render([pen.panel], SCREEN[3], [pen]) for pen in pens)
    frames = [Image.open(io.BytesIO(png)).convert("RGB").reduce(2) for png in pictures]
    file, pause = io.BytesIO(), 4000 // len(frames)
    frames[0].save(file, "GIF", save_all=True, append_images=frames[1:], duration=pause, loop=0)
    write_whole(path, file.getvalue())


def _in_plane(motion: Motion, rows: Array) -> Iterator[Pen]:
    """A drawing of each of these rows, counted among those that have poses."""
    paths = [motion.point(name).value for name in tracers(motion.mechanism)]
    motion, names = motion[motion.reachable], link_labels(motion.mechanism)
    panel, guides, solids = stage(SCREEN, extent(motion), margin=44), travel(motion), bodies(motion)
    for row in rows:
        pen = Pen(panel)
        for points in paths:
            pen.line(points, RED, 1.6)
        draw_linkage(pen, motion[row], names=names, guides=guides, solids=solids)
        yield pen


def _in_space(motion: SpatialMotion, rows: Array) -> Iterator[Pen]:
    """The same for a parallel mechanism, from one place that sees all of its poses."""
    poses, limbs = list(motion[motion.reachable][rows]), motion.mechanism.limbs
    visited = np.vstack(
        [
            at[: len(limb)]
            for pose in poses
            for at, limb in zip(joint_points(pose), limbs, strict=True)
        ]
    )
    machine = Machine(motion.mechanism, over=visited)
    machine.frame(machine.view, SCREEN[2] / SCREEN[3], motion.position)
    view = dict(zip(VIEW, machine.view, strict=True))
    labels = machine.labels(motion.mechanism.actuated)
    for pose in poses:
        scene = Scene(Pen(room(SCREEN)), view, machine.centre, machine.radius)
        machine.draw(scene, pose)
        machine.draw_labels(scene, pose, labels)
        scene.line(motion.position, RED, 1.6)
        scene.compass()
        yield scene.pen


def plot(
    x: ArrayLike,
    curves: Mapping[str, ArrayLike],
    xlabel: str,
    ylabel: str,
    *,
    log: bool = False,
) -> StillFigure:
    """Named curves against x. They differ in dashes as well as colour, so overlaps can be seen.

    Parameters
    ----------
    x : array_like, shape (n,)
        The values along the horizontal axis.
    curves : dict of str to array_like, shape (n,)
        Each curve's name in the key, and its values.
    xlabel, ylabel : str
        The names of the axes.
    log : bool, optional
        Whether both axes are logarithmic.

    Returns
    -------
    StillFigure
        Leave it as the last line of a cell to show it.

    Examples
    --------
    >>> import kinlib as kl
    >>> kl.figures.plot([0, 1, 2], {"line": [0, 1, 2], "parabola": [0, 1, 4]}, "x", "y").alt
    'A chart of y against x: line, parabola.'
    """
    x, ys = np.asarray(x, dtype=float), [np.asarray(y, dtype=float) for y in curves.values()]
    if not ys or any(y.shape != x.shape for y in ys):
        raise KinlibError(f"plot() needs one or more curves, each of the shape of x, {x.shape}.")

    def paint(axes: Axes) -> None:
        for k, (name, y) in enumerate(zip(curves, ys, strict=True)):
            dashes = ["-", "--", "-.", ":"][k % 4]
            axes.plot(x, y, dashes, color=SERIES[k % len(SERIES)], linewidth=2.2, label=name)
        if log:
            axes.set(xscale="log", yscale="log")
            for axis in (axes.xaxis, axes.yaxis):
                axis.set_major_formatter(lambda value, _: f"{value:.0e}".replace("e-0", "e-"))
            axes.minorticks_off()
        axes.legend(loc="upper left", bbox_to_anchor=(1.01, 1), frameon=False)

    limits = span(ys)
    if log:
        positive = np.array(ys)[np.array(ys) > 0]
        limits = positive.min() / 3, positive.max() * 3
    panel = chart((84, 14, 550, 250), (x.min(), x.max()), limits, xlabel, ylabel, paint=paint)
    return StillFigure(
        [Pen(panel)], 316, f"A chart of {ylabel} against {xlabel}: {', '.join(curves)}."
    )
