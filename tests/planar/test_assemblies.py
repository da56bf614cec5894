"""Every assembly of linkages that are not chains of dyads, and their circuits and branches."""

import numpy as np
import pytest
import scipy.linalg
from numpy.testing import assert_allclose

import kinlib as kl
from kinlib import catalog, fourloop
from tests.fourloop.shapes import assert_same_modes
from tests.helpers import case, reference

ATLAS = [chain for chains in reference("topology")["atlas"].values() for chain in chains]


def triad(base, platform, **changes):
    """A triangle on three legs: a structure."""
    points = {
        f"{n}{k}": (complex(z).real, complex(z).imag)
        for n, row in zip("AB", (base, platform), strict=True)
        for k, z in enumerate(row)
    }
    links = {"ground": ["A0", "A1", "A2"], "top": ["B0", "B1", "B2"]}
    links |= {f"leg{k}": [f"A{k}", f"B{k}"] for k in range(3)}
    return kl.Mechanism(points, links, **changes)


def assert_rigid(found):
    mechanism = found.mechanism
    for on in mechanism.links.values():
        on = list({mechanism.where(p): p for p in on}.values())
        z = np.array([found.point(p).value for p in on])
        drawn = np.array([mechanism.where(p) for p in on])[:, None]
        turns = (z[1:] - z[0]) / (drawn[1:] - drawn[0])
        assert_allclose(np.abs(turns), 1, atol=1e-7)
        assert np.abs(turns - turns[0]).max() < 1e-7


@pytest.mark.slow
@pytest.mark.parametrize("chain", ATLAS, ids=lambda chain: chain["assortment"])
def test_random_dimensions_give_the_generic_count(chain):
    rng = np.random.default_rng(len(chain["linkages"]))
    for ground, driven, _, count in chain["linkages"]:
        places = {tuple(pin): complex(*rng.normal(size=2)) for pin in chain["edges"]}
        found = kl.assemblies(catalog.with_pins(places, ground, driven))
        assert found.solution_count == count and len(found) % 2 == 0
        assert_rigid(found)


def test_the_four_loop_structure_has_the_same_modes_by_either_method():
    structure, data = catalog.four_loop(), catalog.four_loop_manipulator().to_dict()
    links = {k: on for k, on in data["links"].items() if len(on) > 2}
    links |= {f"bar{i}": [f"B{i}", f"A{i % 4 + 1}"] for i in (1, 2, 3, 4)}
    locked = kl.Mechanism(data["points"], links)
    # With its cylinders as inputs, the manipulator is the same problem.
    for found in (kl.assemblies(locked), kl.assemblies(catalog.four_loop_manipulator())):
        turns = np.transpose([found.angle(f"flap{i}").value for i in (1, 2, 3, 4)])
        assert found.solution_count == 30
        assert_same_modes(structure.drawn + turns - turns[0], fourloop.assemblies(structure).theta)


@pytest.mark.parametrize(
    ("base", "platform", "count"),
    [
        ([0, 4, 1 + 7j], [1 + 2j, 5 + 2j, 4 + 5j], 6),  # two legs make a parallelogram
        ([0, 4, 1 + 3j], [2 + 6j, 2 + 10j, 5 + 7j], 6),  # the base's mirror image
        ([0, 4, 1 + 3j], [5 + 4j, 5 + 6j, 3.5 + 4.5j], 4),  # similar to the base
        ([0, 4, 9], [1 + 3j, 3 + 4j, 7 + 6j], 6),  # both in straight lines
        ([0, 0, 9], [1 + 3j, 3 + 2j, 7 + 6j], 4),  # two legs on one pivot
    ],
)
def test_special_triads(base, platform, count):
    found = kl.assemblies(triad(base, platform))
    assert found.solution_count == count
    assert_allclose(found.point("B0").value[0], platform[0], atol=1e-9)
    assert_rigid(found)


@pytest.mark.slow
def test_a_double_root_at_an_input_limit_is_one_assembly():
    six_bar = catalog.stephenson()
    for limit in next(c.singular for c in kl.circuits(six_bar) if len(c.singular)):
        found = kl.assemblies(six_bar, limit.inputs[0])
        assert (len(found), found.solution_count) == (5, 5)
        assert np.abs(found.point("j3t6").value - limit.point("j3t6").value).min() < 1e-6
        sides = [len(kl.assemblies(six_bar, limit.inputs[0] + d)) for d in (-1e-9, 1e-9)]
        assert sorted(sides) == [4, 6]


@pytest.mark.parametrize(
    "base", [np.array([0, 4, 1 + 3j]), 2 + 1j + 3 * np.exp(2j * np.pi * np.arange(3) / 3)]
)
@pytest.mark.parametrize("angle", np.arange(1, 31, 3) / 10)
def test_a_curve_of_solutions_is_reported(base, angle):
    """Drawn crossed, but the three equal legs can also stand parallel, and then sway."""
    turn = np.exp(1j * angle)
    centre = 2 + 1j  # of the circle through the base, so turning about it moves each corner equally
    with pytest.warns(kl.KinlibWarning, match="curve of solutions"):
        found = kl.assemblies(triad(base, centre + (base - centre) * turn))
    assert len(found) == found.solution_count == 2


def test_two_inputs_and_a_new_drawn_pose():
    data = catalog.stephenson().to_dict()
    data["points"]["O"] = (12, -2)
    data["links"] |= {"1": ["j1t2", "O", "j1t5"], "7": ["O", "j1t4"]}
    mechanism = kl.Mechanism.from_dict(data | {"inputs": ["2", ["1", "7"]]})
    inputs = mechanism.drawn + [0.2, -0.1]
    found = kl.assemblies(mechanism, inputs)
    assert found.solution_count == 6
    assert_allclose(found.point("j3t6").value[0], kl.move(mechanism, [inputs]).point("j3t6").value)
    for pose in found:
        path = [inputs + 0.01]
        here, there = kl.move(kl.redraw(pose), path), kl.move(mechanism, path, start=pose)
        assert_allclose(here.point("j5t6").acj, there.point("j5t6").acj, atol=1e-7)


def test_sliders_survive_redrawing():
    shaper = catalog.quick_return()
    for pose in kl.assemblies(shaper, shaper.drawn + 0.4):
        path = pose.inputs + 0.2
        here, there = kl.move(kl.redraw(pose), path), kl.move(shaper, path, start=pose)
        for name in shaper.points:
            assert_allclose(here.point(name).value, there.point(name).value, atol=1e-9)


def test_the_pencils_eigenvalues_are_the_links_turns():
    butterfly = catalog.double_butterfly()
    found = kl.assemblies(butterfly)
    p, q, monomials = kl.pencil(found[0], "3")
    turns = {k: np.exp(1j * (found.complex_angles(k) - butterfly.drawn_angle(k))) for k in "345678"}
    assert np.abs(turns["3"][:, None] - scipy.linalg.eigvals(p, -q)).min(axis=1).max() < 1e-8
    t = np.array([np.prod([turns[link] for link in monomial], axis=0) for monomial in monomials])
    assert np.abs(p @ t + turns["3"] * (q @ t)).max() < 1e-9 * np.abs(t).max()


def test_what_is_out_of_scope_is_refused_by_name():
    with pytest.raises(kl.KinlibError, match="contacts"):
        kl.assemblies(catalog.disc_cam())
    data = catalog.stephenson().to_dict()
    data["links"] |= {"1": ["j1t2", "j1t4"], "5": ["j5t6"]}
    del data["points"]["j1t5"]
    data["sliders"] = {"rail": {"links": ["1", "5"], "at": "j5t6", "direction": (1, 0.3)}}
    with pytest.raises(kl.KinlibError, match="'rail'; sliders must be in dyads"):
        kl.assemblies(kl.Mechanism.from_dict(data))
    ring = [(0, i) for i in range(1, 6)] + [(i, i + 5) for i in range(1, 6)]
    ring += [(i % 5 + 1, i + 5) for i in range(1, 6)]
    z = np.random.default_rng(0).normal(size=(15, 2))
    links = {str(k): [str(p) for p in ring if k in p] for k in range(11)}
    with pytest.raises(kl.KinlibError, match="5 loops, and the limit is 4"):
        kl.assemblies(kl.Mechanism(dict(zip(map(str, ring), z, strict=True)), links, ground="0"))


@pytest.mark.slow
@pytest.mark.parametrize(
    ("lengths", "wanted"),
    [
        ((4, 1, 3.5, 3), [(1, 0), (1, 0)]),  # a crank
        ((4, 3, 2.5, 2.5), [(2, 2)]),  # not Grashof
        ((4, 3, 3.5, 1), [(2, 2), (2, 2)]),  # driven by its rocker
        ((4, 1, 4, 1), [(4, 2)]),  # a parallelogram, joined to its crossed form
        ((4, 1, 4, 1.001), [(1, 0), (1, 0)]),
        ((4, 1.001, 4, 1), [(2, 2), (2, 2)]),
        ((4, 3, 3.5, 0.01), [(2, 2), (2, 2)]),  # each far narrower than the samples' spacing
    ],
)
def test_the_circuits_of_four_bars(lengths, wanted):
    four_bar = catalog.four_bar(*lengths, angle=np.arccos(12.75 / 24))
    found = kl.circuits(four_bar)
    assert [(len(c.branches), len(c.singular)) for c in found] == wanted
    for circuit in found:  # singular where the coupler and the rocker are in line
        bend = circuit.singular.angle("coupler").value - circuit.singular.angle("rocker").value
        assert_allclose(np.sin(bend), 0, atol=1e-6)


@pytest.mark.slow
@pytest.mark.parametrize("build", [catalog.stephenson, catalog.double_butterfly])
def test_each_assembly_is_on_one_branch_whose_ends_are_its_limits(build):
    mechanism = build()
    found = kl.circuits(mechanism)
    assert found[0].branch_of(kl.move(mechanism, mechanism.drawn)) is not None
    for pose in kl.assemblies(mechanism, [2.5]):
        ((circuit, k),) = [(c, k) for c in found if (k := c.branch_of(pose)) is not None]
        ends, (low, high) = circuit.branches[k].inputs[[0, -1], 0], kl.limits(kl.redraw(pose))
        if len(circuit.singular):
            assert high - low == pytest.approx(abs(ends[1] - ends[0]), abs=1e-7)
        else:
            assert high == np.inf
        driven = kl.move(mechanism, np.clip([1.5, 4], low + 1e-6, high - 1e-6), start=pose)
        assert kl.on_one_branch(pose, driven)


def test_the_signs_of_blocks_do_not_name_an_assembly():
    six_bar = catalog.stephenson()
    equations = kl.LoopEquations([map(int, six_bar.links_at(p)) for p in six_bar.points], 1, 2)
    first, second = kl.assemblies(six_bar)[[0, 2]]
    signs = []
    for pose in (first, second):
        jacobian = np.array(equations.jacobian.xreplace(equations.values(pose)), float)
        signs.append(np.sign([np.linalg.det(jacobian[:2, :2]), np.linalg.det(jacobian)]).tolist())
    assert signs[0] == signs[1] and not kl.on_one_branch(first, second)


@pytest.mark.parametrize("rows", [2, 73])
def test_one_turn_of_a_crank_changes_the_assembly_mode_with_no_singularity(rows):
    feet, heads = np.array([2, 4j, -5 - 1j]), np.array([-4 + 1j, -6j, 5 - 1j])
    pins = [(1, 2), (2, 3), (1, 4), (1, 5), (3, 6), (4, 6), (5, 6)]
    six_bar = catalog.with_pins(dict(zip(pins, [0, *feet, *heads], strict=True)), 1, 2)
    motion = kl.move(six_bar, np.linspace(0, 2 * np.pi, rows))

    # Newton's method on the legs' squared lengths, in the triangle's shift and turn.
    x, determinants = np.zeros(3), []
    for crank in np.exp(1j * np.linspace(0, 2 * np.pi, 181)):
        for _ in range(5):
            arms = heads * np.exp(1j * x[2])
            legs = complex(*x[:2]) + arms - feet * [crank, 1, 1]
            jacobian = 2 * np.array([legs.real, legs.imag, (arms.conj() * legs).imag]).T
            x -= np.linalg.solve(jacobian, abs(legs) ** 2 - abs(heads - feet) ** 2)
        determinants.append(np.linalg.det(jacobian))
    assert min(np.divide(determinants, determinants[0])) > 0.7
    assert np.degrees(x[2]) == pytest.approx(130.4, abs=0.05)
    assert np.diff(motion.angle("6").value[[0, -1]]) == pytest.approx(x[2])
    assert kl.on_one_branch(motion[0], motion[-1])


def test_a_slider_as_the_input_and_a_redundant_link():
    engine = catalog.slider_crank(crank=1, rod=3, angle=1).to_dict()
    found = kl.circuits(kl.Mechanism.from_dict(engine | {"inputs": ["stroke"]}))
    assert [np.ptp(circuit.singular.inputs) for circuit in found] == pytest.approx([2, 2])
    with pytest.raises(kl.KinlibError, match="1 input"):
        kl.circuits(catalog.five_bar())
    redundant = kl.Mechanism.from_dict(case("motions", "redundant-link")["mechanism"])
    assert kl.on_one_branch(kl.move(redundant, redundant.drawn + [0, 0.1]))
