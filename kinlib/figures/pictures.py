"""Still pictures of results: poses side by side, and curves."""

from collections.abc import Mapping, Sequence

import numpy as np
from matplotlib.axes import Axes
from numpy.typing import ArrayLike

from kinlib.errors import KinlibError
from kinlib.figures.linkage import draw_linkage, extent
from kinlib.figures.marks import Pen
from kinlib.figures.panels import chart, span, stage
from kinlib.figures.still import StillFigure
from kinlib.figures.style import SERIES, WIDTH
from kinlib.planar.motion import Motion


def gallery(motion: Motion, titles: Sequence[str] | None = None) -> StillFigure:
    """Each row of a motion in its own frame, all to one scale."""
    if not isinstance(motion, Motion) or motion.inputs.ndim != 2 or not 0 < len(motion) <= 64:
        raise KinlibError(
            "gallery() takes a Motion of 1 to 64 rows. Pick some, as in motion[::10]."
        )
    titles = [str(k) for k in range(len(motion))] if titles is None else titles
    if len(titles) != len(motion):
        raise KinlibError(f"There are {len(motion)} poses and {len(titles)} titles. Give one each.")
    columns = min(len(motion), 4 if len(motion.mechanism.links) < 6 else 3)
    width, height, visited = WIDTH / columns, 300 if columns < 4 else 240, extent(motion)
    pens = []
    for k, (pose, title) in enumerate(zip(motion, titles, strict=True)):
        box = (width * (k % columns), height * (k // columns), width, height)
        pen = Pen(stage(box, visited, margin=46 if columns < 3 else 28))
        if pose.reachable[0]:
            draw_linkage(pen, pose, label_points=columns < 3)
        top = pen.panel.to_data(complex(box[0] + width / 2, box[1] + 12))
        pen.label(top, title if pose.reachable[0] else f"{title}: no pose")
        pens.append(pen)
    alt = f"{len(motion)} poses of a mechanism, side by side: {', '.join(titles)}."
    return StillFigure(pens, height * -(-len(motion) // columns), alt)


def plot(
    x: ArrayLike,
    curves: Mapping[str, ArrayLike],
    xlabel: str,
    ylabel: str,
    *,
    log: bool = False,
) -> StillFigure:
    """Named curves against x. They differ in dashes as well as colour, so overlaps can be seen."""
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
