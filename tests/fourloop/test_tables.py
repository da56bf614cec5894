"""The paper's two tables, and the structures whose solutions are all real."""

from fractions import Fraction

import mpmath
import numpy as np
import pytest
import sympy as sp
from numpy.testing import assert_allclose

import kinlib as kl
from kinlib import catalog, fourloop
from kinlib.fourloop import Elimination, Structure
from tests.fourloop.shapes import assert_same_modes, bars, gaps
from tests.helpers import reference

DATA = reference("four_loop")
KINDS = ["planar", "spherical"]


def printed_sphere(which="geometry"):
    with pytest.warns(kl.KinlibWarning, match="ground does not close"):
        return Structure(**({"kind": "spherical"} | DATA["spherical"][which]))


def digits_agreeing(elimination, rows):
    """For each row of numbers as text, the digits that its worst entry shares with our solution."""
    ours = elimination.modes()
    ours += [row for t4 in elimination.complex_roots() for row in elimination.back_substitute(t4)]
    assert len(ours) == len(rows)
    with mpmath.workdps(60):

        def read(t):
            return mpmath.mpc(*t) if isinstance(t, list) else mpmath.mpmathify(t.replace(" ", ""))

        def error(row, mode):
            return max(abs(read(t) / u - 1) for t, u in zip(row, mode, strict=True))

        return [int(-mpmath.log10(min(error(row, mode) for mode in ours))) for row in rows]


@pytest.mark.slow
@pytest.mark.parametrize("kind", KINDS)
def test_the_examples_by_both_routes(kind):
    structure, wanted = catalog.four_loop(kind), DATA[kind]
    for name, values in wanted.get("closed", wanted["geometry"]).items():
        assert name == "kind" or np.allclose(getattr(structure, name), values, rtol=0, atol=1e-14)
    found, exact = fourloop.assemblies(structure), Elimination(structure, digits=50)
    assert found.solution_count == exact.reduced.degree() == wanted["n_solutions"]
    assert exact.count_real() == wanted["n_real"] and exact.polynomial.degree() == 32
    assert_same_modes(found.theta, wanted["real_solutions"], 1e-12)
    assert min(digits_agreeing(exact, wanted["t"])) >= 42
    for theta in found.theta:
        assert_allclose(bars(structure, theta), structure.r3, rtol=1e-12)


@pytest.mark.slow
def test_erratum_table_1_belongs_to_two_lengths_rounded_to_ten_digits():
    table = DATA["planar"]["table"]
    digits = digits_agreeing(Elimination(catalog.four_loop()), table)
    assert min(digits) == 8 and np.median(digits) == 10
    theta = [47 * sp.pi / 84, 17 * sp.pi / 36, 19 * sp.pi / 36, 4 * sp.pi / 9]
    given = catalog.four_loop().given | {"r0": ["5.906818995", 2, 4, "4.306966672"]}
    del given["r3"]
    theirs = Structure.from_independent("planar", **given, theta=theta)
    assert_allclose(theirs.r3, np.array(DATA["planar"]["ten_digit"]["r3"], float), rtol=1e-15)
    digits = digits_agreeing(Elimination(theirs), table)
    least = [25, 25, 25, 25, 26, 20, 26, 22, 22, 25, 25, 26, 25, 23, 25, 25, 26, 25, 19, 21, 19, 16]
    assert (np.array(digits) >= least + [9] * 8).all()


@pytest.mark.slow
def test_table_2_row_by_row():
    digits = digits_agreeing(
        Elimination(catalog.four_loop("spherical")), DATA["spherical"]["table"]
    )
    least = [25, 4, 24, 25, 25, 25, 26, 26, 25, 26, 23, 26, 25, 25, 25, 25, 21, 25, 23, 25]
    assert (np.array(digits) >= least + [10] * 12).all() and digits[1] == 4  # a digit is dropped


def test_erratum_the_spherical_ground_does_not_close():
    printed = printed_sphere()
    assert_same_modes(fourloop.assemblies(printed).theta, DATA["spherical"]["real_solutions"])
    (a, b, c, d), angle = printed.r0, printed.gamma[3]
    assert np.arccos(np.cos(c) * np.cos(d) + np.sin(c) * np.sin(d) * np.cos(angle)) > a + b
    assert printed.replace(gamma=np.roll(printed.gamma, -1)).ground_gap < 1e-14
    with pytest.raises(kl.KinlibError, match="No convex ground"):
        gamma, r0 = [*printed.gamma[:2], None, angle], [None, None, c, d]
        Structure.from_independent("spherical", gamma, [1] * 4, r0, [1] * 4, [1] * 4, [1] * 4)


def test_four_decimal_data_are_accepted_quietly():
    rounded = DATA["planar"]["rounded"]
    found = fourloop.assemblies(Structure(**rounded["geometry"]))
    assert_same_modes(found.theta, rounded["real_solutions"])
    closed = {
        k: v if k == "kind" else np.round(v, 4) for k, v in DATA["spherical"]["closed"].items()
    }
    assert len(fourloop.assemblies(Structure(**closed))) == 20


@pytest.mark.parametrize("record", DATA["records"], ids=lambda record: record["name"])
def test_the_records(record):
    found = fourloop.assemblies(Structure(**record["geometry"]))
    assert found.complete and found.solution_count == record["n_solutions"]
    assert_same_modes(found.theta, record["real_solutions"])


@pytest.mark.slow
@pytest.mark.parametrize(("kind", "index", "count"), [("planar", 0, 30), ("spherical", 2, 32)])
def test_rational_joints_are_certified_with_no_rounding(kind, index, count):
    exact = Elimination(catalog.four_loop_record(kind))
    assert exact.exact and exact.count_real() == count and exact.polynomial.eval(0) == 0
    assert_same_modes(exact.theta, DATA["records"][index]["real_solutions"])


def test_rational_parameters_are_certified_with_no_rounding():
    beta, sides = sp.acos(sp.Rational(3, 5)), [3, 2, 3, 2]
    structure = Structure("planar", [sp.pi / 2] * 4, [beta] * 4, sides, [1] * 4, ["1"] * 4, sides)
    exact = Elimination(structure.replace(r1=[Fraction(1)] * 4))
    assert exact.exact and exact.count_real() == 30
    assert not Elimination(catalog.four_loop()).exact


def test_each_stage_is_the_determinant_of_the_one_before():
    exact = Elimination(catalog.four_loop_record())
    at = {exact.t[1]: 3, exact.t[3]: -2}
    assert [m.subs(at).det() for m in (exact.M1, exact.M2)] == [p.eval(at) for p in exact.quartics]
    assert exact.H.subs(at).det() == exact.polynomial.eval(-2)
    assert exact.polynomial.eval(sp.I).expand() == 0
    for loop, matrix in zip(exact.half_angle, exact.closure, strict=True):
        first, second = (sp.Matrix([1 + t**2, 1 - t**2, 2 * t]) for t in loop.gens)
        assert sp.cancel((first.T * matrix * second)[0] / loop.as_expr()).is_number


def test_locking_the_manipulator_gives_the_structure():
    manipulator, structure = catalog.four_loop_manipulator(), catalog.four_loop()
    strokes = np.array([-0.05, 0.01, -0.02, -0.05])
    motion = kl.move(manipulator, [0 * strokes, strokes])
    turns = [np.diff(motion.angle(f"flap{i}").value)[0] for i in (1, 2, 3, 4)]
    locked = fourloop.assemblies(structure.replace(r3=structure.r3 + strokes))
    assert gaps(structure.drawn + turns, locked.theta).min() < 1e-9
