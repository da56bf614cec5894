"""Lesson 11: the singular curves of a 3-RPR in the plane of two legs' lengths, with their cusps."""

from __future__ import annotations

import numpy as np
from contourpy import contour_generator
from matplotlib.axes import Axes
from numpy.typing import ArrayLike

from kinlib.arrays import Array
from kinlib.figures.marks import Pen
from kinlib.figures.panels import chart
from kinlib.figures.still import StillFigure
from kinlib.figures.style import BLUE, INK, RED


def cusp_map(
    pivots: ArrayLike, corners: ArrayLike, first_leg: float, route: ArrayLike
) -> StillFigure:
    """Where a 3-RPR is singular while leg 0 is locked, with a route for the other two legs.

    Parameters
    ----------
    pivots : complex array_like, shape (3,)
        The legs' fixed ends, with that of leg 0 at the origin.
    corners : complex array_like, shape (3,)
        The platform's corners, as offsets from the first.
    first_leg : float
        The length of leg 0, in the same unit.
    route : array_like, shape (n, 2)
        The lengths of legs 1 and 2 at each corner of the route.

    Returns
    -------
    StillFigure
        A chart, with no controls.

    Examples
    --------
    >>> import kinlib as kl
    >>> figure = kl.figures.cusp_map([0, 11, 3 + 5j], [0, 5, 4 + 7j], 7, [(9, 6), (9, 5)])
    >>> print(figure.alt)
    The singular curves of a 3-RPR, in the plane of two legs' lengths, and a route among them.
    """
    feet, offsets = (np.array(z, dtype=complex)[1:] for z in (pivots, corners))

    def vectors(theta: Array, phi: Array) -> tuple[Array, Array, Array]:
        first = float(first_leg) * np.exp(1j * theta[..., None])
        across = offsets * np.exp(1j * phi[..., None])
        return first, across, first + across - feet

    angles = np.linspace(-np.pi, np.pi, 500)
    first, across, legs = vectors(*np.meshgrid(angles, angles))
    jacobian = np.stack([(legs * first.conj()).imag, (legs * across.conj()).imag], axis=-1)
    lines = contour_generator(angles, angles, np.linalg.det(jacobian)).lines(0)
    curves = [np.abs(vectors(*np.asarray(line).T)[2]) for line in lines]

    def paint(axes: Axes) -> None:
        for curve in curves:
            axes.plot(*curve.T, color=INK, linewidth=1.3)

    top = 1.05 * np.vstack(curves).max(axis=0)
    names = "the length of leg 1", "the length of leg 2"
    pen = Pen(chart((190, 14, 500, 450), (0, top[0]), (0, top[1]), *names, paint=paint))
    stops = np.array(route, dtype=float) @ [1, 1j]
    pen.line(stops, BLUE, 2.2)
    pen.arrow(stops[0], stops[1] - stops[0], BLUE)
    pen.dot(stops[0], RED, 5)
    alt = (
        "The singular curves of a 3-RPR, in the plane of two legs' lengths, and a route among them."
    )
    return StillFigure([pen], 515, alt)
