"""The quick route against the exact one, on random and on awkward structures."""

import numpy as np
import pytest
import sympy as sp
from numpy.testing import assert_allclose

import kinlib as kl
from kinlib import catalog, fourloop
from kinlib.fourloop import Elimination, Structure, assemblies
from tests.fourloop.shapes import (
    assert_same_modes,
    at_a_fold,
    bars,
    fitted,
    gaps,
    random_structure,
    rectangle,
)

KINDS = pytest.mark.parametrize("kind", ["planar", "spherical"])


def assert_routes_agree(structure, tolerance=1e-9):
    found = assemblies(structure)
    assert found.solution_count == {"planar": 30, "spherical": 32}[structure.kind]
    assert_same_modes(found.theta, Elimination(structure, digits=24).theta, tolerance)
    return found


@KINDS
@pytest.mark.parametrize("seed", range(5))
@pytest.mark.slow
def test_random_structures(kind, seed):
    structure = random_structure(kind, np.random.default_rng(seed))
    for theta in assert_routes_agree(structure).theta:
        assert_allclose(bars(structure, theta), structure.r3)


@KINDS
def test_many_random_structures_give_every_solution(kind):
    rng = np.random.default_rng(9)
    for theta in rng.uniform(-np.pi, np.pi, (100, 4)):
        found = assemblies(fitted(random_structure(kind, rng), theta))
        assert found.complete and gaps(theta, found.theta).min() < 1e-9


@pytest.mark.slow
@KINDS
@pytest.mark.parametrize("half_turns", [[3], [0], [0, 1, 2, 3]])
def test_a_half_turn(kind, half_turns):
    theta = np.array([0.4, -1.1, 2.0, 0.7])
    theta[half_turns] = np.pi
    found = assert_routes_agree(fitted(random_structure(kind, np.random.default_rng(1)), theta))
    assert gaps(theta, found.theta).min() < 1e-10


def test_an_exact_half_turn_lowers_the_degree():
    """The last triangle is drawn a half turn from where its own two bars could also hold it."""
    q = [(0, 0), (7, 0), (6, 5), (0, 4)]
    p1, p2 = [(1, 2), (8, 2), (4, 7), (2, 5)], [(-2, -1), (5, -3), (-1, 6), (2, 5)]
    exact = Elimination(Structure.from_joints("planar", q, p1, p2))
    assert exact.polynomial.degree() < 32
    assert exact.count_real() == len(exact.theta)
    assert_same_modes(exact.theta, assemblies(exact.structure).theta)


@KINDS
@pytest.mark.slow
def test_modes_that_share_three_angles(kind):
    """The first corner lies in line with both its bars' far ends, so that triangle can flip."""
    q = [(0, 0), (7, 0), (6, 5), (0, 4)]
    p1, p2 = [(1, 2), (4, -2), (4, 7), (2, 5)], [(3, 1), (9, 3), (8, 6), (-1, 3)]
    points = np.array([q, p1, p2], float)
    if kind == "spherical":
        points = np.concatenate([points, np.full((3, 4, 1), 9)], axis=2)
    structure = Structure.from_joints(kind, *points).replace()
    # Equal turns from each arm to its bar's far end make the mirror images one turn apart.
    theta = np.array([0.3, 1.0, -2.0, 0.5])
    joints = structure.joints(theta)
    ends = [complex(*joints[1, 1, :2]), complex(*joints[2, 3, :2])]
    beta = structure.beta.copy()
    beta[0] = np.angle(ends[0] / ends[1])
    found = assert_routes_agree(fitted(structure.replace(beta=beta), theta))
    assert (np.abs(found.theta[:, 1:] - theta[1:]).max(axis=1) < 1e-9).sum() == 2


@KINDS
@pytest.mark.parametrize("beta", [0.4, 0, 2.2])
@pytest.mark.slow
def test_four_fold_symmetry(kind, beta):
    gamma = np.pi / 2 if kind == "planar" else 2 * np.arcsin(np.sqrt(0.5) / np.cos(0.4))
    square = Structure(kind, *([x] * 4 for x in (gamma, beta, 0.8, 0.5, 0.6, 0.9)))
    found = assert_routes_agree(square)
    assert_same_modes(found.theta, np.roll(found.theta, 1, axis=1))


@KINDS
@pytest.mark.parametrize("seed", range(3))
@pytest.mark.slow
def test_close_modes_and_nearly_real_pairs(kind, seed):
    structure, theta = at_a_fold(kind, np.random.default_rng(seed))
    counts = []
    for change in (-2e-11, 2e-11):
        found = assert_routes_agree(structure.replace(r3=structure.r3 + [0, 0, 0, change]), 1e-8)
        assert (gaps(theta, found.solutions) < 1e-4).sum() == 2
        counts.append(len(found))
    assert abs(counts[0] - counts[1]) == 2
    with pytest.warns(kl.KinlibWarning, match="Cannot separate"):
        merged = assemblies(structure)
    assert not merged.complete and (gaps(theta, merged.theta) < 1e-4).sum() == 1


@pytest.mark.slow
@pytest.mark.parametrize("size", [1e-3, 1e-6])
def test_tiny_arcs(size):
    found = assert_routes_agree(random_structure("spherical", np.random.default_rng(2), size))
    flat = assemblies(random_structure("planar", np.random.default_rng(2)))
    assert_same_modes(found.theta, flat.theta, 1e3 * size**2 + 1e-9)


@pytest.mark.parametrize("scale", [1e-200, 1e-3, 1e3, 1e200])
def test_any_length_scale(scale):
    s = catalog.four_loop()
    scaled = s.replace(r0=s.r0 * scale, r1=s.r1 * scale, r2=s.r2 * scale, r3=s.r3 * scale)
    assert_same_modes(assemblies(scaled).theta, assemblies(s).theta)


@KINDS
@pytest.mark.slow
def test_no_real_mode(kind):
    structure = catalog.four_loop(kind)
    found = assert_routes_agree(structure.replace(r3=structure.r3 * [2, 1, 1, 1]))
    assert found.theta.shape == (0, 4) and Elimination(found.structure).count_real() == 0


def test_a_structure_that_moves_is_refused():
    with pytest.raises(kl.KinlibError, match="moves"):
        assemblies(rectangle(np.pi / 2))
    exact = rectangle(1).replace(gamma=[sp.pi / 2] * 4, beta=[sp.pi / 2] * 4)
    with pytest.raises(kl.KinlibError, match="moves"):
        Elimination(exact).count_real()
    assert len(assemblies(rectangle(np.pi / 2 + 0.01))) == 30


def test_one_free_triangle_is_noticed():
    """Both of the second triangle's bars end on its own pivot."""
    q = [(0, 0), (3, 0), (4, 3), (0, 4)]
    p1, p2 = [(1, 2), (5, 1), (3, 0), (2, 5)], [(3, 0), (4, -2), (6, 4), (-1, 3)]
    with pytest.raises(kl.KinlibError, match=r"every theta\[1\]"):
        assemblies(Structure.from_joints("planar", q, p1, p2))


def test_following_does_not_depend_on_the_step():
    structure = catalog.four_loop()

    def family(change):
        return structure.replace(r3=structure.r3 + [change, 0, 0, 0])

    coarse, fine = (fourloop.follow(family, np.linspace(0, -1, n)) for n in (3, 41))
    alive = (fine.imag == 0).all(axis=(0, 2))
    assert alive.sum() > 10
    assert_allclose(np.exp(1j * coarse[-1, alive]), np.exp(1j * fine[-1, alive]))
    manipulator = catalog.four_loop_manipulator()
    turn = np.diff(kl.move(manipulator, [[0, 0, 0, 0], [-1, 0, 0, 0]]).angle("flap4").value)
    track = fine[:, gaps(structure.drawn, fine[0]).argmin(), 3]
    assert_allclose(np.exp(1j * (track[-1] - track[0])), np.exp(1j * turn))


@KINDS
def test_three_ways_to_build_one_structure(kind):
    s, theta = random_structure(kind, np.random.default_rng(4)), [0.3, -2, 1, 3]
    gamma, r0 = [*s.gamma[:2], None, s.gamma[3]], [None, None, *s.r0[2:]]
    completed = Structure.from_independent(kind, gamma, s.beta, r0, s.r1, s.r2, theta)
    drawn = Structure.from_joints(kind, *s.joints(theta))
    assert_allclose(drawn.drawn, theta)
    for name in ("gamma", "beta", "r0", "r1", "r2", "r3"):
        assert_allclose(getattr(completed, name), getattr(drawn, name))


@pytest.mark.parametrize(
    ("change", "words"),
    [
        ({"kind": "sphere"}, "Did you mean 'spherical'"),
        ({"r1": [1, -1, 1, 1]}, r"r1\[1\] is -1"),
        ({"r3": [1, 1, 0, 1]}, "positive"),
        ({"beta": [1, 1, 1]}, "'beta' must be a list of four"),
        ({"r2": 1}, "list of four"),
        ({"r2": [1, 1, 1, "one"]}, "not a number"),
        ({"r2": [1, 1, 1, sp.Symbol("a")]}, "real numbers"),
        ({"gamma": [1, 1, np.nan, 1]}, "NaN"),
        ({"kind": "spherical", "r0": [30] * 4}, "radians"),
    ],
)
def test_bad_dimensions_are_refused(change, words):
    with pytest.raises(kl.KinlibError, match=words):
        Structure(**({"kind": "planar"} | rectangle(1).given | change))


def test_going_through_folds_and_back_restores_the_order():
    structure, out = catalog.four_loop(), np.linspace(0, 1.5, 16)
    rows = fourloop.follow(
        lambda change: structure.replace(r3=structure.r3 + [change, 0, 0, 0]), [*out, *out[::-1]]
    )
    assert (rows[15].imag == 0).all(axis=1).sum() < 20
    assert_allclose(rows[0], rows[-1])


@pytest.mark.slow
def test_solutions_at_infinity_are_not_counted():
    """Equal arms send some of the complex solutions away, and no real one is in doubt."""
    square = Structure("planar", *([x] * 4 for x in (np.pi / 2, 0, 1, 0.6, 0.6, 0.9)))
    exact = square.replace(gamma=[sp.pi / 2] * 4, r1=["0.6"] * 4, r2=["0.6"] * 4, r3=["0.9"] * 4)
    found, polynomial = assemblies(square), Elimination(exact).polynomial
    at_infinity = 2 * dict(polynomial.factor_list()[1])[sp.Poly(1 + polynomial.gen**2)]
    assert not found.complete and found.solution_count == 32 - at_infinity
    assert_same_modes(found.theta, Elimination(exact).theta)


@pytest.mark.slow
def test_a_certificate_does_not_hide_what_rounding_did():
    with pytest.raises(kl.KinlibError, match="moves"):
        Elimination(rectangle(np.pi / 2)).count_real()
    singular, _ = at_a_fold("planar", np.random.default_rng(0))
    with pytest.warns(kl.KinlibWarning, match="last digits"):
        Elimination(singular).count_real()
    with pytest.raises(kl.KinlibError, match="do not close"):
        Elimination(catalog.four_loop_record()).back_substitute(0.5)
    with pytest.warns(kl.KinlibWarning, match="degrees"):
        rectangle(60)
