"""A spatial mechanism that follows its sliders."""

import numpy as np
import pytest

import kinlib as kl
from kinlib import catalog
from kinlib.figures.views.rig import Rig


def test_a_jump_past_a_spatial_limit_shows_the_limit():
    rig = Rig(catalog.planar_3rrr())
    shown = rig.follow({"q1": 90})
    assert rig.trouble and 15 < np.degrees(shown.inputs[0, 0]) < 90
    with pytest.warns(kl.KinlibWarning):
        near = kl.spatial.move(rig.mechanism, shown.inputs + [[0, 0, 0], [0.01, 0, 0]])
    assert near.reachable.tolist() == [True, False]
    assert near.position[0] == pytest.approx(shown.position[0])
    assert rig.follow({"q1": 0}).position == pytest.approx(rig.drawn.position) and not rig.trouble
