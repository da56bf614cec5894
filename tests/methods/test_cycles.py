"""The rooted cycles against all the cycles of a graph, and the basis against a matrix's rank."""

from itertools import pairwise

import networkx as nx
import numpy as np

import kinlib as kl
from kinlib.methods.cycles import basis, order_chosen, pins, rooted_cycles
from tests.helpers import calls


def test_every_eight_bar_has_all_its_rooted_cycles_and_three_independent_ones():
    for chain in kl.topology.chains(8):
        every = [frozenset(pins([*c, c[0]])) for c in nx.simple_cycles(chain)]
        for ground, driven in kl.topology.linkages(chain):
            cycles = rooted_cycles(chain, ground, driven)
            wanted = {c for c in every if {ground, driven} in c}
            assert len(cycles) == len(wanted) and {frozenset(pins(c)) for c in cycles} == wanted
            steps = [set(pairwise(cycle)) for cycle in basis(cycles)]
            signs = [[((a, b) in s) - ((b, a) in s) for a, b in chain.edges] for s in steps]
            assert len(signs) == np.linalg.matrix_rank(signs) == 3


def test_a_cycle_that_adds_two_ears_at_once_must_wait():
    cycles = [[0, 4, a, 6, 2, b, 0] for a, b in [(5, 1), (7, 3), (5, 3), (7, 1)]]
    assert order_chosen(cycles) == [0, 2, 1]
    assert basis(cycles) == cycles[:3]


def test_the_loop_equations_run_them():
    entered = calls(lambda: kl.topology.ftla(kl.topology.chains(6)[0], 0, 1))
    assert {f"cycles.{n}" for n in ("rooted_cycles", "pins", "order_chosen", "basis")} <= entered
