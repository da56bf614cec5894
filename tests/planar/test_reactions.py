import numpy as np
import pytest
from numpy.testing import assert_allclose

import kinlib as kl
from tests.helpers import quiet_move, random_mechanism, reference


@pytest.mark.parametrize("each", reference("design")["reactions"], ids=lambda e: e["name"])
def test_the_reference_cases(each):
    mechanism = kl.Mechanism.from_dict(each["mechanism"])
    path = mechanism.drawn + each["changes"]
    found = kl.reactions(kl.move(mechanism, path), **each["loads"])
    assert_allclose(found.inputs, each["inputs"], atol=1e-7)
    for point, links in each["pins"].items():
        for link, force in links.items():
            if force is None:
                with pytest.raises(kl.KinlibError, match=f"'{point}' on '{link}' is not determ"):
                    found.pin(point, link)
            else:
                assert_allclose(found.pin(point, link), np.array(force) @ [1, 1j], atol=1e-7)
    for name, wanted in each["guides"].items():
        force, moment = found.guide(name)
        assert_allclose(force, np.array(wanted["force"]) @ [1, 1j], atol=1e-7)
        assert_allclose(moment, wanted["moment"], atol=1e-7)
    for link, tension in each.get("tensions", {}).items():
        varied = kl.vary(mechanism, [mechanism.links[link]])
        rows = np.column_stack([path, np.full(len(path), varied.drawn[-1])])
        unlocked = kl.reactions(kl.move(varied, rows), **each["loads"])
        assert_allclose(-unlocked.inputs[:, -1], tension, atol=1e-7)


@pytest.mark.parametrize("seed", range(5))
def test_efforts_agree_with_dynamics_and_varying_a_length_changes_no_force(seed):
    rng, data = np.random.default_rng(seed), random_mechanism(seed, groups=2).to_dict()
    data["masses"] = {
        link: {"mass": 1 + k, "centre": on[-1] if k % 2 else rng.normal(size=2), "inertia": 0.3}
        for k, (link, on) in enumerate(data["links"].items())
    }
    base = kl.Mechanism.from_dict(data)
    pose, (qd, qdd) = kl.move(base, [base.drawn]), rng.normal(size=(2, base.mobility))
    found = kl.reactions(pose, qd, qdd, -9.81j)
    assert_allclose(found.inputs, kl.dynamics(pose, -9.81j).torques(qd, qdd), rtol=1e-8, atol=1e-8)

    pairs = [on[-2:] for on in base.links.values() if len(on) in (2, 3)]
    varied, still = kl.vary(base, pairs), np.zeros(len(pairs))
    again = kl.reactions(kl.move(varied, [varied.drawn]), [*qd, *still], [*qdd, *still], -9.81j)
    for point in (p for p in base.points if len(base.links_at(p)) > 1):
        for link in base.links_at(point):
            assert_allclose(again.pin(point, link), found.pin(point, link), rtol=1e-6, atol=1e-6)


def test_a_flat_followers_cam_carries_its_weight_and_its_inertia():
    data = kl.catalog.disc_cam().to_dict() | {"masses": {"follower": {"mass": 2, "centre": (0, 3)}}}
    motion = kl.move(kl.Mechanism.from_dict(data), np.linspace(0, 6, 7))
    found, lift = kl.reactions(motion, qd=3, gravity=(0, -10)), motion.slide("lift")
    push = 2 * (10 + lift.acceleration(3, 0))
    assert_allclose(found.contact("K"), 1j * push, atol=1e-9)
    assert_allclose(found.guide("lift")[1], -push * motion.contact("K").value.real, atol=1e-9)
    assert_allclose(found.pin("O", "cam"), 1j * push, atol=1e-9)


def test_pitch_curves_give_a_torque_and_no_tooth_force():
    found = kl.reactions(kl.move(kl.catalog.planetary(), [[0, 0]]), torques={"carrier": 3.2})
    assert_allclose(found.inputs, [[-1, -2.2]])
    with pytest.raises(kl.KinlibError, match="'inner' is not determined"):
        found.contact("inner")


def test_a_missing_or_singular_pose_is_nan_and_spoils_no_other():
    motion = quiet_move(kl.catalog.four_bar(4, 3, 2.5, 2.5), [1, np.pi / 2, 2])
    found = kl.reactions(motion, torques={"rocker": 1})
    assert np.isfinite(found.pin("B", "rocker")).tolist() == [True, False, False]
    assert np.isfinite(found.inputs[:, 0]).tolist() == [True, False, False]


def test_forces_may_be_complex_and_poses_a_grid():
    motion = kl.grid(kl.catalog.five_bar(), [1.8, 2, 2.2], [1, 1.2])
    by_pair, by_number = (kl.reactions(motion, forces={"A3": f}) for f in ((1, -2), 1 - 2j))
    assert by_pair.inputs.shape == (2, 3, 2)
    assert_allclose(by_pair.pin("A1", "ground") + by_number.pin("A5", "ground"), 1 - 2j)


@pytest.mark.parametrize(
    ("loads", "message"),
    [
        ({"forces": {"Z": (1, 0)}}, "Unknown point 'Z'"),
        ({"forces": {"B": 3}}, "a pair"),
        ({"forces": {"B": [(1, 0)] * 3}}, "each of the 2 poses"),
        ({"torques": {"rockr": 1}}, "Did you mean 'rocker'"),
        ({"torques": [1]}, "dictionary"),
        ({"qd": [1, 2, 3]}, "shape"),
    ],
)
def test_refusals(loads, message):
    with pytest.raises(kl.KinlibError, match=message):
        kl.reactions(kl.move(kl.catalog.four_bar(), [1, 2]), **loads)
