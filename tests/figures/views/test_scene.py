"""Solids, shadows and handles in space."""

import numpy as np
import pytest

from kinlib import figures
from kinlib.figures.marks import Pen, Stroke
from kinlib.figures.style import ORANGE, SHADOW
from kinlib.figures.views.scene import Scene, room, view_controls
from tests.figures.driving import tell

SQUARE = np.array([[0, 0, 0], [1, 0, 0], [1, 1, 0], [0, 1, 0]]) / 2


def scene(azimuth, elevation, **options):
    view = {"azimuth": azimuth, "elevation": elevation}
    return Scene(Pen(room((0, 0, 400, 400))), view, [0, 0, 0], 1, **options)


@pytest.mark.parametrize("order", [1, -1])
@pytest.mark.parametrize(("azimuth", "elevation"), [(30, 20), (-110, -50), (170, 65)])
def test_a_cube_shows_the_three_faces_that_are_turned_to_the_reader(azimuth, elevation, order):
    space = scene(azimuth, elevation, perspective=0)
    space.prism(SQUARE[::order], [0, 0, 0.5], ORANGE)
    space.paint()
    faces = [shape for shape in space.pen.layers() if shape.fill]
    middles = space.project(0.25 + np.diag(np.sign(space.towards)) / 4)[0]
    found = [face.points[:-1].mean() for face in faces]
    assert np.sort(found) == pytest.approx(np.sort(space.pen.panel.to_pixels(middles)))
    assert len({face.fill for face in faces}) == 3


def test_a_shadow_lies_under_its_bar_and_is_not_seen_from_below():
    for elevation, count in [(30, 1), (-30, 0)]:
        space = scene(40, elevation)
        space.tube([[0.1, 0.2, 0.5], [0.6, -0.3, 0.8]], ORANGE)
        space.shadow([9, 9, -0.2])
        space.paint()
        shapes = space.pen.layers()
        assert sum(isinstance(s, Stroke) and s.colour == SHADOW for s in shapes) == count
        if count:
            under = space.project([[0.1, 0.2, -0.2], [0.6, -0.3, -0.2]])[0]
            assert shapes[0].points[:2] == pytest.approx(space.pen.panel.to_pixels(under))


def test_a_point_dragged_in_space_lands_under_the_pointer_at_the_same_depth():
    depths = []

    def draw(values, pen):
        space, at = Scene(pen, values, [1, 2, 3], 5), [values[name] for name in "xyz"]
        space.handle("P", at)
        depths.append(space.project(at)[1])
        return "A point."

    figure = figures.LiveFigure(
        alt="A point.",
        height=400,
        controls={name: figures.Slider(name, -9, 9, 2) for name in "xyz"} | view_controls(),
        panels=[room((0, 0, 400, 400))],
        draw=draw,
        drag=lambda values, handle, at: dict(zip("xyz", at, strict=True)),
    )
    tell(figure, drag="P", x=120, y=310)
    assert figure.pens[0].handles["P"] == pytest.approx(120 + 310j)
    assert depths[-1] == pytest.approx(depths[0])
