"""Symbolic results against the numerical engine and against the five-bar's closed form."""

import numpy as np
import pytest
import sympy as sp
from numpy.testing import assert_allclose

import kinlib as kl
from tests.helpers import case, quiet_move, random_mechanism, reference

CASES = reference("pairs")["cases"]
SMALL = ["coupler-point", "slider-input", "redundant-link", "triple-joint", "triad"]


def evaluate(expression, values):
    return np.array(sp.lambdify(list(values), expression, cse=True)(*values.values()))


@pytest.mark.parametrize("seed", range(25))
def test_loops_close(seed):
    mechanism = random_mechanism(seed)
    symbolic = kl.Symbolic(mechanism)
    motion = quiet_move(mechanism, mechanism.drawn + [[0], [-0.01], [0.1]])
    values = symbolic.values(motion[motion.reachable][-1])
    pairs = sum(len(mechanism.links_at(p)) - 1 for p in mechanism.points) + len(mechanism.sliders)
    assert len(symbolic.loops) == pairs - len(mechanism.links) + 1
    assert_allclose(evaluate(symbolic.loops, values), 0, atol=1e-10)


@pytest.mark.parametrize(
    "data", [case("motions", name) for name in SMALL] + CASES[:2], ids=lambda c: c["name"]
)
def test_coefficients_agree_with_the_numbers(data):
    mechanism = kl.Mechanism.from_dict(data["mechanism"])
    pose = kl.move(mechanism, [mechanism.drawn + 0.1])
    symbolic = kl.Symbolic(mechanism)
    values = symbolic.values(pose)
    for name in [*list(mechanism.links)[-2:], *mechanism.sliders]:
        output = pose.output(name)
        assert_allclose(evaluate(symbolic.vcv(name), values)[:, 0], output.vcv[0], atol=1e-10)
        assert_allclose(evaluate(symbolic.acj(name), values), output.acj[0], atol=1e-10)


def test_the_five_bar_reads_as_in_the_lessons():
    symbolic = kl.Symbolic(kl.catalog.five_bar())
    a, theta = sp.symbols("a_:6", real=True), sp.symbols("theta_:6", real=True)
    z = {k: a[k] * sp.exp(sp.I * theta[k]) for k in (2, 3, 4, 5)}
    loop = z[2] + z[3] - z[4] - z[5] - sp.Symbol("a_ground", real=True)
    assert symbolic.loops == [loop]
    assert symbolic.inputs == [theta[2], theta[5]]
    sines = sp.Matrix([-a[2] * sp.sin(theta[2] - theta[3]), a[5] * sp.sin(theta[5] - theta[3])])
    assert symbolic.vcv("link4") == sines / (a[4] * sp.sin(theta[3] - theta[4]))


def test_odd_names_stay_text_and_stay_distinct():
    data = kl.catalog.four_bar().to_dict()
    names = {"coupler": r"\frac{$", "rocker": "frac"}
    data["links"] = {names.get(k, k): v for k, v in data["links"].items()}
    (loop,) = kl.Symbolic(kl.Mechanism.from_dict(data)).loops
    assert len(loop.free_symbols) == 7
    assert "$" not in sp.latex(loop) and r"\frac" not in sp.latex(loop)
