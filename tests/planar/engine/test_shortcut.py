"""The short cut for pinned dyads gives what the careful route gives, or stands aside."""

import copy
import pickle

import numpy as np
import pytest
from numpy.testing import assert_allclose

import kinlib as kl
from kinlib.planar.engine.shortcut import _Rows
from tests.helpers import assert_assembled, dyad_train, quiet_move


def pinned(seed):
    """Random dyads on one to three inputs, some of them relative angles, in shuffled order."""
    rng = np.random.default_rng(seed)
    points, links, inputs = {}, {"ground": []}, []

    def pin(*owners):
        points[name := f"P{len(points)}"] = rng.uniform(-3, 3, 2)
        for owner in owners:
            links.setdefault(str(owner), []).append(name)

    for k in range(rng.integers(1, 4)):
        pin(base := str(rng.choice(list(links))), f"arm{k}")
        inputs.append([base, f"arm{k}"] if rng.random() < 0.5 else f"arm{k}")
    for k in range(rng.integers(1, 5)):
        left, right = rng.choice(list(links), 2, replace=False)
        for pair in ((left, f"a{k}"), (f"a{k}", f"b{k}"), (f"b{k}", right)):
            pin(*pair)
    for link in list(links):
        pin(link)
    return points, {str(name): links[name] for name in rng.permutation(list(links))}, inputs


@pytest.mark.slow
def test_both_routes_agree_on_random_linkages_and_paths():
    taken = []
    for seed in range(60):
        quick, careful = kl.Mechanism(*pinned(seed)), kl.Mechanism(*pinned(seed))
        careful._system.dyads = []
        rng = np.random.default_rng(seed)
        steps = rng.normal(size=(12, quick.mobility)) * rng.choice([0.003, 0.05, 0.3])
        path = quick.drawn + np.cumsum(steps, axis=0)
        motions = [quiet_move(mechanism, path) for mechanism in (quick, careful)]
        taken.append(isinstance(motions[0]._places, _Rows))
        assert_assembled(motions[0])
        for ours, theirs in (motions, [motion[::-3] for motion in motions]):
            pairs = [(ours.angle(link), theirs.angle(link)) for link in quick.links]
            pairs += [(ours.point(name), theirs.point(name)) for name in quick.points]
            for a, b in pairs:
                for part in ("value", "vcv", "acj"):
                    assert_allclose(getattr(a, part), getattr(b, part), rtol=1e-7, atol=1e-8)
    assert 20 < sum(taken) < 55


@pytest.mark.parametrize("rows", [3, 40, 3601])
@pytest.mark.parametrize("excess", [1e-2, 1e-5, 1e-9])
def test_it_never_steps_over_a_narrow_forbidden_arc(rows, excess):
    four_bar = kl.catalog.four_bar(4, 2.5 + excess, 3.5, 3)
    path = np.linspace(1, 5.5, rows)
    limit = np.arccos((16 + (2.5 + excess) ** 2 - 6.5**2) / (8 * (2.5 + excess)))
    assert (quiet_move(four_bar, path).reachable == (path < limit)).all()


def test_angles_do_not_wrap_and_results_are_the_callers_own():
    drag_link = kl.catalog.four_bar(1, 3, 3.5, 3, tracer=(1, 1))
    motion = kl.move(drag_link, drag_link.drawn[0] + np.linspace(0, 6 * np.pi, 2000))
    assert isinstance(motion._places, _Rows)
    further = kl.move(drag_link, motion.inputs[-1] + 2 * np.pi, start=motion[-1])
    turned = further.angle("rocker").value - motion.angle("rocker").value[0]
    assert_allclose(turned, 8 * np.pi)
    before = motion.point("P").value.copy()
    for name in drag_link.points:
        motion.point(name).value[:] = 0
    assert (motion.point("P").value == before).all()


def test_a_long_train():
    assert_assembled(kl.move(dyad_train(60), np.linspace(0, 7, 20)))


def test_a_path_of_absurd_length_is_refused_before_it_fills_the_memory():
    with pytest.raises(kl.KinlibError, match="too long to follow"):
        kl.move(kl.catalog.jansen_leg(), np.linspace(0, 1e7, 361))


@pytest.mark.parametrize(
    "clone", [copy.deepcopy, lambda motion: pickle.loads(pickle.dumps(motion))]
)
def test_a_motion_can_be_copied_and_pickled(clone):
    four_bar = kl.catalog.four_bar()
    for motion in (kl.move(four_bar, [1, 2]), kl.assemblies(four_bar)):
        assert_allclose(clone(motion).point("B").acj, motion.point("B").acj)
    assert clone(motion).solution_count == 2
