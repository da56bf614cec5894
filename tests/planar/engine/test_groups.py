"""Finding the Assur groups of large mechanisms, however their links are listed."""

import numpy as np
import pytest

import kinlib as kl
from tests.helpers import assert_assembled, dyad_train, random_mechanism


def listed(data, order):
    links = list(data["links"].items())
    mixed = [links[k] for k in np.random.default_rng(0).permutation(len(links))]
    return data | {"links": dict({"forwards": links, "backwards": links[::-1]}.get(order, mixed))}


def fan(count):
    """Dyads that all hang from the crank's pin."""
    data = dyad_train(count).to_dict()
    data["links"] |= {f"rod{k}": ["A0", f"A{k}"] for k in range(1, count + 1)}
    return data


@pytest.mark.slow
@pytest.mark.parametrize("order", ["forwards", "backwards", "mixed"])
@pytest.mark.parametrize("build", [fan, lambda count: dyad_train(count).to_dict()])
def test_no_matrix_grows_with_the_number_of_dyads(build, order, monkeypatch):
    data, widths, svd = listed(build(60), order), [], np.linalg.svd
    monkeypatch.setattr(np.linalg, "svd", lambda a: widths.append(a.shape[-1]) or svd(a))
    groups = kl.Mechanism.from_dict(data).groups
    assert set(map(frozenset, groups)) == {
        frozenset([f"rod{k}", f"rocker{k}"]) for k in range(1, 61)
    }
    assert max(widths) <= 16


@pytest.mark.slow
@pytest.mark.parametrize("seed", range(12))
def test_a_large_mechanism_has_the_groups_it_was_grown_from(seed):
    dyads = []
    grown = random_mechanism(seed, dyads=dyads, groups=14)
    mixed = kl.Mechanism.from_dict(listed(grown.to_dict(), "mixed"))
    assert sorted(map(len, mixed.groups)) == [2] * len(dyads) + [4] * (14 - len(dyads))
    assert set(map(frozenset, mixed.groups)) == set(map(frozenset, grown.groups))
    path = [grown.drawn + 1e-6]
    ours, theirs = kl.move(mixed, path), kl.move(grown, path)
    assert ours.reachable.all()
    assert_assembled(ours)
    for link in grown.links:
        assert ours.angle(link).vcv == pytest.approx(theirs.angle(link).vcv, rel=1e-6, abs=1e-8)


def test_a_long_chain_of_levers_is_not_taken_for_a_singular_pose():
    """Each upright lever is pushed at half its height, and so doubles the speed."""
    points, links = {"Q0": (0, 0), "B0": (0, 2)}, {"ground": ["Q0"], "lever0": ["Q0", "B0"]}
    for k in range(1, 31):
        points |= {f"Q{k}": (3 * k, k), f"A{k}": (3 * k, k + 1), f"B{k}": (3 * k, k + 2)}
        links |= {f"rod{k}": [f"B{k - 1}", f"A{k}"], f"lever{k}": [f"Q{k}", f"A{k}", f"B{k}"]}
        links["ground"].append(f"Q{k}")
    levers = kl.Mechanism(points, links, ["lever0"])
    assert kl.move(levers, levers.drawn).angle("lever30").vcv.item() == pytest.approx(2.0**30)


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"rocker40": ["A40"]}, "Too few inputs.*'rod40' and 'rocker40'"),
        ({"brace": ["O", "A20"]}, "Too many inputs"),
    ],
)
@pytest.mark.slow
def test_one_fault_in_a_large_mechanism_is_found(change, message):
    data = dyad_train(40).to_dict()
    with pytest.raises(kl.KinlibError, match=message):
        kl.Mechanism.from_dict(data | {"links": data["links"] | change})
