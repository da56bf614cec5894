"""The atlas, the cycles and the names, against the paper and an independent census."""

from collections import Counter

import networkx as nx
import numpy as np
import pytest

from kinlib import KinlibError, topology
from tests.helpers import reference

DATA = reference("topology")
EXAMPLE = DATA["example_graph"]


def every_linkage(links):
    return [(chain, *pair) for chain in topology.chains(links) for pair in topology.linkages(chain)]


@pytest.mark.slow
@pytest.mark.parametrize("links", [4, 6, 8, 10])
def test_the_census(links):
    table, wanted = {}, DATA["counts"][str(links)]
    for chain in topology.chains(links):
        row = table.setdefault("".join(map(str, topology.assortment(chain))), np.zeros(3, int))
        row += [1, len(topology.inversions(chain)), len(topology.linkages(chain))]
    by_assortment = {key: row.tolist() for key, row in table.items()}
    assert by_assortment == wanted["by_assortment_chains_inversions_linkages"]


@pytest.mark.parametrize("links", [4, 6, 8])
def test_groups_and_degree_lists(links):
    linkages, wanted = every_linkage(links), DATA["counts"][str(links)]
    sizes = (sorted(map(len, topology.assur_groups(*linkage))) for linkage in linkages)
    assert Counter("+".join(map(str, s)) for s in sizes) == wanted["linkages_by_assur_group_sizes"]
    assert len({str(topology.degree_lists(*linkage)) for linkage in linkages}) == len(linkages)
    assert sum(topology.partitions(*k) for k in linkages) == wanted["several_terminal_assur_groups"]


def test_erratum_only_nine_of_the_24_fall_into_pieces():
    parted = [linkage for linkage in every_linkage(8) if topology.partitions(*linkage)]
    rests = [nx.restricted_view(chain, held, []) for chain, *held in parted]
    assert (len(parted), sum(not nx.is_connected(rest) for rest in rests)) == (24, 9)


def test_names():
    names = [topology.name(c, g) for c in topology.chains(6) for g in topology.inversions(c)]
    assert sorted(names) == [f"Stephenson {n}" for n in ("I", "II", "III")] + ["Watt I", "Watt II"]
    for case in reference("assemblies")["cases"][:6]:
        links = case["mechanism"]["links"]
        edges = [(a, b) for a in links for b in links if a < b and set(links[a]) & set(links[b])]
        usual = case["name"].split(",")[0]
        assert topology.name(edges, case["mechanism"]["ground"]) == usual
    (butterfly,) = (c for c in topology.chains(8) if topology.name(c) == "double butterfly")
    assert nx.is_isomorphic(butterfly, nx.Graph(DATA["double_butterfly"]["edges"]))


def test_the_papers_example_term_for_term():
    matrix = nx.to_numpy_array(nx.Graph(EXAMPLE["edges"]), nodelist=range(1, 9))
    for chain in (EXAMPLE["edges"], EXAMPLE["edges"][::-1], topology.as_chain(matrix, first=1)):
        assert topology.rooted_cycles(chain, 5, 2) == EXAMPLE["all_rooted_cycles"]
        assert topology.rooted_cycle_basis(chain, 5, 2) == EXAMPLE["basis"]
        assert topology.degree_lists(chain, 5, 2) == EXAMPLE["degree_lists"]
        assert [list(map(list, loop)) for loop in topology.ftla(chain, 5, 2)] == EXAMPLE["ftla"]
        assert topology.assur_groups(chain, 5, 2) == EXAMPLE["assur_groups"]
    assert topology.rooted_cycle_basis(matrix, 4, 1)[0] == [4, 1, 5, 6, 4]


def test_ten_bars_can_share_their_degree_lists():
    collision = DATA["counterexamples"]["ten_bar_degree_list_collision"]
    for case in collision["linkages"]:
        linkage = case["edges"], case["ground"], case["input"]
        assert topology.degree_lists(*linkage) == collision["degree_lists"]
        assert topology.rooted_cycle_basis(*linkage) in case["bases"]


def test_the_atlas_cannot_be_spoilt_by_its_user():
    topology.chains(4)[0].clear()
    assert len(topology.chains(4)[0]) == 4


@pytest.mark.parametrize(
    ("call", "words"),
    [
        (lambda: topology.chains(12), "10 is the limit"),
        (lambda: topology.chains(5), "even"),
        (lambda: topology.chains([6]), "not \\[6\\]"),
        (lambda: topology.as_chain(6), "A chain is"),
        (lambda: topology.as_chain([(0, 1), (1, 0)]), "twice"),
        (lambda: topology.as_chain([(0, 1), (2, 3)]), "one piece"),
        (lambda: topology.as_chain(np.triu(np.ones((4, 4)), 1)), "symmetric"),
        (lambda: topology.ftla(EXAMPLE["edges"], 5, 3), "not pinned to the ground"),
        (lambda: topology.ftla(EXAMPLE["edges"], 9, 2), "no link 9"),
        (lambda: topology.ftla(nx.cycle_graph(5), 0, 1), "count is 2"),
        (lambda: topology.ftla([*EXAMPLE["edges"], (2, 7)], 5, 2), "rigid together"),
        (lambda: topology.ftla(nx.cycle_graph("abcd"), "a", "b"), "Number the links"),
    ],
)
def test_refusals(call, words):
    with pytest.raises(KinlibError, match=words):
        call()
