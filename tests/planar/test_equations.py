"""Automatic loop equations, closed numerically on mechanisms that kinlib moves by other means."""

import numpy as np
import pytest
import sympy as sp

import kinlib as kl
from kinlib import catalog, topology
from kinlib.topology.naming import name_loops
from tests.helpers import reference

DATA = reference("topology")
AWKWARD = {name: case for name, case in DATA["counterexamples"].items() if "edges" in case}


def random_linkage(edges, ground, driven, rng):
    return catalog.with_pins(
        {tuple(e): complex(*rng.normal(size=2)) for e in edges}, ground, driven
    )


def assert_closes(equations, rng):
    """Dimensions are measured in one pose, and only the links' own angles in another."""
    mechanism = random_linkage(equations.chain.edges, equations.ground, equations.input, rng)
    first, second = (equations.values(pose) for pose in kl.assemblies(mechanism)[[0, -1]])
    values = {s: second[s] if s.name.startswith("th") else first[s] for s in first}
    assert (
        max(abs(np.exp(1j * first[s]) - np.exp(1j * second[s])) for s in equations.unknowns) > 1e-3
    )
    assert np.abs(np.array(equations.real.xreplace(values), float)).max() < 1e-9
    return values


def test_the_papers_equations_and_factors():
    example = DATA["example_graph"]
    equations = kl.LoopEquations(example["edges"], 5, 2)
    names = {symbol.name: symbol for symbol in equations.real.free_symbols}
    printed = [
        " + ".join(f"{length}*{function}({angle})" for *_, length, angle in loop)
        for loop in example["ftla"]
        for function in ("cos", "sin")
    ]
    assert list(equations.real) == [sp.sympify(text, names) for text in printed]
    assert set(equations.factors) == {sp.sympify(f, names) for f in example["jacobian_factors"]}
    for k, loop in enumerate(equations.complex):
        assert loop.as_real_imag() == tuple(equations.real[2 * k : 2 * k + 2])


@pytest.mark.slow
@pytest.mark.parametrize("links", [4, 6, 8])
def test_every_linkage_closes(links):
    rng = np.random.default_rng(links)
    for chain in topology.chains(links):
        for number, pair in enumerate(topology.linkages(chain)):
            equations = kl.LoopEquations(chain, *pair)
            values = assert_closes(equations, rng)
            if number < 2:
                determinant = np.linalg.det(np.array(equations.jacobian.xreplace(values), float))
                product = np.prod([float(factor.xreplace(values)) for factor in equations.factors])
                assert product == pytest.approx(determinant)


@pytest.mark.slow
@pytest.mark.parametrize("name", AWKWARD)
def test_erratum_the_naming_rule_needs_extending(name):
    """Ties decide whether the rule gives out, so each chain is tried in several numberings."""
    case, rng, extended = AWKWARD[name], np.random.default_rng(0), []
    for _ in range(8):
        number = rng.permutation(np.max(case["edges"]) + 1).tolist()
        edges = [(number[a], number[b]) for a, b in case["edges"]]
        equations = kl.LoopEquations(edges, number[case["ground"]], number[case["input"]])
        assert_closes(equations, rng)
        extended += [term for loop in equations.terms for term in loop if "pi" in term.angle]
    assert extended or name != "ten_bar_line_reversed"


def test_a_line_that_touches_no_earlier_one_still_gets_a_fixed_angle():
    case = AWKWARD["eight_bar_line_sharing_no_joint"]
    equations = kl.LoopEquations(case["edges"], case["ground"], case["input"])
    equations.cycles, equations.terms = case["info"], name_loops(case["info"])
    assert equations.terms[1][4].angle == "fix4t0t1tt7t0t3 + th0"
    assert_closes(equations, np.random.default_rng(0))


@pytest.mark.slow
@pytest.mark.parametrize("links", [4, 6, 8, 10])
def test_a_linkage_from_the_atlas_moves_well(links):
    for chain in topology.chains(links)[:: max(1, len(topology.chains(links)) // 4)]:
        mechanism = catalog.from_graph(chain, *topology.linkages(chain)[-1])
        low, high = kl.limits(mechanism)
        z = np.array([mechanism.where(point) for point in mechanism.points])
        assert high - low > np.pi / 2
        assert (np.abs(z[:, None] - z) + 99 * np.eye(len(z))).min() > 0.03 * mechanism.size
