"""Catalog mechanisms have the lengths that were asked for."""

import numpy as np
import pytest
from numpy.testing import assert_allclose

import kinlib as kl
from kinlib import catalog


@pytest.mark.parametrize("mode", [-1, 1])
@pytest.mark.parametrize(("build", "count"), [(catalog.four_bar, 4), (catalog.five_bar, 5)])
def test_any_lengths_that_can_close_are_built(build, count, mode):
    for lengths in np.random.default_rng(count).uniform(0.3, 4, size=(60, count)):
        if 2 * lengths.max() >= lengths.sum():
            with pytest.raises(kl.KinlibError, match="cannot close"):
                build(*lengths)
            continue
        mechanism = build(*lengths, mode=mode)
        sides = [mechanism.where(b) - mechanism.where(a) for a, b in mechanism.links.values()]
        assert_allclose(np.abs(sides), lengths)
        assert np.sign((sides[2] / sides[3]).imag) == mode


def test_jansens_foot_has_its_published_lift():
    foot = kl.move(catalog.jansen_leg(), np.linspace(0, 2 * np.pi, 1441)).point("F").value
    assert foot.imag.min() == pytest.approx(-91.83, abs=0.01)
    assert np.ptp(foot.imag) == pytest.approx(22.46, abs=0.01)


@pytest.mark.parametrize(
    ("build", "message"),
    [
        (lambda: catalog.four_bar(crank=-1), "'crank' is -1"),
        (lambda: catalog.four_bar(crank=np.nan), "'crank' has NaN"),
        (lambda: catalog.four_bar(4, 3, 2, 2, angle=3), "cannot close.*coupler and the rocker"),
        (lambda: catalog.five_bar(mode=0), "mode must be"),
        (lambda: catalog.slider_crank(offset=5), "Reduce the offset"),
        (lambda: catalog.slider_crank(3, 1, angle=1.5), "lengthen the rod"),
        (lambda: catalog.jansen_leg(j=5), "b and j"),
        (lambda: catalog.jansen_leg(z=5), "Unknown length 'z'"),
    ],
)
def test_refusals(build, message):
    with pytest.raises(kl.KinlibError, match=message):
        build()
