"""Two figures place their links by formula, for speed. They must agree with kinlib's analysis."""

import numpy as np
import pytest
from numpy.testing import assert_allclose

import kinlib as kl
from kinlib.figures.marks import Disc, Pen
from kinlib.figures.views.linkage import draw_linkage
from kinlib.figures.views.profiles import bodies


def assert_shows(figure, pose, **options):
    """Its pins, its points of contact and the spots on its gears are where this pose has them."""
    pen = Pen(figure.pens[0].panel)
    draw_linkage(pen, pose, **options)
    shown, true = ([s.at for s in p.shapes if isinstance(s, Disc)] for p in (figure.pens[0], pen))
    assert len(true) >= 5
    assert_allclose(shown, true, atol=1e-6)


@pytest.mark.slow
def test_the_shaper_is_the_catalogs_at_any_length_of_its_crank():
    figure = kl.figures.shaper()
    for crank, angle in [(1, 40), (1.3, 200), (0.4, 300)]:
        figure.set(a2=crank, theta2=angle)
        machine = kl.catalog.quick_return(crank, rod=1.8)
        assert_shows(figure, kl.move(machine, [np.radians(angle)]))


@pytest.mark.slow
def test_the_planetary_train_keeps_count_of_whole_turns():
    figure, train = kl.figures.planetary_train(), kl.catalog.planetary()
    for sun in range(100, 800, 130):
        figure.set(sun=sun % 360, ring=-sun / 3 % 360)
        pose = kl.move(train, [np.radians([sun, -sun / 3])])
        assert_shows(figure, pose, solids=bodies(pose))
