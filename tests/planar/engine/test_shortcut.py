"""Dyads in closed form give what the general equations give, and the short cut knows its place."""

import copy
import pickle
from dataclasses import replace

import numpy as np
import pytest
from numpy.testing import assert_allclose

import kinlib as kl
from kinlib.planar.engine.assembled import QuickSystem
from kinlib.planar.engine.shortcut import _Walk
from tests.helpers import assert_assembled, calls, dyad_train, quiet_move, random_mechanism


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


def sliding(seed):
    """Random dyads of every kind, and in one case of three some lengths among the inputs."""
    mechanism = random_mechanism(seed, triads=False, groups=1 + seed % 3)
    sides = [on[:2] for on in mechanism.links.values() if len(on) in (2, 3)]
    return kl.vary(mechanism, sides[-2:]) if seed % 3 == 1 and sides else mechanism


def general(mechanism):
    """The same mechanism, made to use `sums` and the inverse of each group's Jacobian."""
    mechanism._system.dyads = []
    return mechanism


def assert_same(ours, theirs):
    mechanism = ours.mechanism
    assert (ours.reachable == theirs.reachable).all()
    pairs = [(ours.output(k), theirs.output(k)) for k in [*mechanism.links, *mechanism.sliders]]
    pairs += [(ours.point(name), theirs.point(name)) for name in mechanism.points]
    for a, b in pairs:
        for part in ("value", "vcv", "acj"):
            assert_allclose(getattr(a, part), getattr(b, part), rtol=1e-7, atol=1e-8)


@pytest.mark.slow
@pytest.mark.parametrize("make", [lambda seed: kl.Mechanism(*pinned(seed)), sliding])
def test_both_routes_agree_on_random_linkages_and_paths(make):
    taken = []
    for seed in range(60):
        quick, careful, rng = make(seed), general(make(seed)), np.random.default_rng(seed)
        steps = rng.normal(size=(12, quick.mobility)) * rng.choice([0.003, 0.05, 0.3])
        path = quick.drawn + np.cumsum(steps, axis=0)
        ours, theirs = quiet_move(quick, path), quiet_move(careful, path)
        taken.append(isinstance(ours._places, _Walk))
        if not quick._system.shortest:
            assert_assembled(ours)
        assert_same(ours, theirs)
        assert_same(ours[::-3], theirs[::-3])
    assert 20 < sum(taken) < 55


@pytest.mark.parametrize("seed", range(12))
def test_placing_agrees_with_the_general_equations(seed):
    quick, careful, rng = sliding(seed), general(sliding(seed)), np.random.default_rng(seed)
    inputs = quick.drawn + rng.normal(size=(3, 4, quick.mobility))
    ours, theirs = kl.place(quick, inputs), kl.place(careful, inputs)
    assert_same(ours, theirs)
    assert_same(ours[1], theirs[1])


def test_placing_many_designs_differentiates_only_when_asked():
    designs = kl.vary(kl.catalog.slider_crank(3, 5, angle=0), [("A", "B")])
    rods, found = np.array([4.0, 5.0, 2.0]), []
    inputs = np.column_stack([np.full(3, np.pi / 2), rods])
    entered = calls(lambda: found.append(kl.place(designs, inputs).point("B")))
    assert entered == {"position.slider"}
    (piston,) = found
    x = np.array([np.sqrt(7), 4, np.nan])
    assert_allclose(piston.value.real, x)
    inputs[:] = 0  # the caller's array is the caller's own
    for each in (pickle.loads(pickle.dumps(piston)), piston, replace(piston)):
        assert_allclose(each.vcv[:, 1].real, rods / x)
        assert_allclose(each.acj[:, 1, 1].real, -9 / x**3)
    with pytest.raises(AttributeError, match="jerk"):
        _ = piston.jerk


def test_a_placed_pose_at_a_limit_has_a_position_and_no_coefficients():
    rocker = kl.place(kl.catalog.four_bar(4, 3, 2.5, 2.5), [np.pi / 2, 1]).angle("rocker")
    assert_allclose(rocker.value[0], np.angle(3j - 4))
    assert np.isnan(rocker.vcv[:, 0]).tolist() == [True, False]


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
    assert isinstance(motion._places, _Walk)
    further = kl.move(drag_link, motion.inputs[-1] + 2 * np.pi, start=motion[-1])
    turned = further.angle("rocker").value - motion.angle("rocker").value[0]
    assert_allclose(turned, 8 * np.pi)
    before = motion.point("P").value.copy()
    for name in drag_link.points:
        motion.point(name).value[:] = 0
    assert (motion.point("P").value == before).all()


def test_a_drawing_typed_to_three_places_is_solved_in_closed_form_too():
    data = kl.catalog.four_bar(angle=1).to_dict()
    points = {name: np.round(at, 3).tolist() for name, at in data["points"].items()}
    assert isinstance(kl.Mechanism.from_dict(data | {"points": points})._system, QuickSystem)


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
