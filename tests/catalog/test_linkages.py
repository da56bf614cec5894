import pickle

import numpy as np
import pytest
from numpy.testing import assert_allclose

import kinlib as kl
from kinlib.catalog.linkages import meet
from tests.helpers import case


@pytest.mark.parametrize("name", ["start-at-200-degrees", "start-at-250-degrees"])
def test_the_reference_start_angles(name, tmp_path):
    each = case("as_given", name)
    made = getattr(kl.catalog, each["function"])(**each["arguments"])
    kl.save(made, tmp_path / "a.toml")
    redrawn = kl.redraw(kl.move(made, made.drawn))
    for copy in (made, kl.load(tmp_path / "a.toml"), pickle.loads(pickle.dumps(made)), redrawn):
        pose = kl.move(copy, each["inputs"])
        assert_allclose(pose.angle("crank").value, each["inputs"])
        for point, xy in each["pose"].items():
            assert_allclose(pose.point(point).value, complex(*xy), atol=1e-9)


@pytest.mark.parametrize("angle", [-7, -np.pi, np.pi, 4, 2 * np.pi, 11])
def test_every_linkage_is_drawn_at_the_angle_given(angle):
    for make in (kl.catalog.four_bar, kl.catalog.slider_crank, kl.catalog.jansen_leg):
        assert_allclose(make(angle=angle).drawn, [angle])
    assert_allclose(kl.catalog.five_bar(angles=(angle, angle)).drawn, [angle, angle])


def test_jansens_leg_bends_the_same_way_whatever_its_lengths():
    rng, built = np.random.default_rng(0), 0
    for _ in range(40):
        n = {k: v * rng.uniform(0.85, 1.15) for k, v in kl.catalog.JANSEN_LENGTHS.items()}
        hip, a = -complex(n["a"], n["l"]), n["m"] * np.exp(1j * (angle := rng.uniform(-3, 3)))
        try:
            b, c = meet(hip, n["b"], a, n["j"], -1, ""), meet(hip, n["c"], a, n["k"], 1, "")
            e = meet(meet(hip, n["d"], b, n["e"], -1, ""), n["f"], c, n["g"], 1, "")
            foot = meet(e, n["h"], c, n["i"], 1, "")
        except kl.KinlibError:
            with pytest.raises(kl.KinlibError, match="cannot"):
                kl.catalog.jansen_leg(angle=angle, **n)
        else:
            assert_allclose(kl.catalog.jansen_leg(angle=angle, **n).where("F"), foot)
            built += 1
    assert 10 < built < 40


def test_whitworths_drive_has_the_textbooks_stroke_and_time_ratio():
    drive = kl.catalog.quick_return(crank=2, distance=1, lever=1.5, rod=4)
    assert np.isinf(kl.limits(drive)).all()
    ends = kl.dead_centres(drive, "stroke")
    assert_allclose(np.ptp(ends.slide("stroke").value), 2 * 1.5)
    assert_allclose(np.ptp(ends.inputs), 2 * np.arccos(1 / 2))
    with pytest.raises(kl.KinlibError, match="longer than 4"):
        kl.catalog.quick_return(crank=2, distance=1)
