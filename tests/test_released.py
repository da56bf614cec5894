"""What was written against an earlier release goes on working."""

import pickle
import subprocess
import sys
from importlib import import_module

import numpy as np
import pytest
from numpy.testing import assert_allclose

import kinlib as kl
from tests.helpers import ROOT, reference

MODULES = reference("released")["modules"]


@pytest.mark.parametrize("module", MODULES)
def test_every_released_module_still_has_its_names(module):
    found = import_module(module)
    assert [name for name in MODULES[module].split() if not hasattr(found, name)] == []


def test_an_old_path_gives_the_same_objects_as_the_new():
    from kinlib.exercises.graphs import EXERCISES
    from kinlib.figures.lessons.influence import influence_arrows, sweep
    from kinlib.planar.quantity import Quantity

    assert Quantity is kl.Quantity
    assert (influence_arrows, sweep) == (kl.figures.influence_arrows, kl.figures.sweep)
    assert {number[:2] for number in EXERCISES} == {"14", "15", "16"}


def test_the_old_module_graphs_does_not_replace_the_function():
    code = "from kinlib.figures.graphs import draw_graph, graphs; import kinlib.figures as f"
    subprocess.run([sys.executable, "-c", f"{code}; assert f.graphs is graphs"], check=True)


def test_importing_kinlib_alone_reaches_the_modules_that_it_always_did():
    code = "import kinlib as k; k.errors.listing, k.topology.walks, k.planar.solver.Poses"
    subprocess.run([sys.executable, "-c", code], check=True)
    assert not hasattr(kl.planar, "nonsense")


def test_an_unknown_module_is_still_unknown():
    with pytest.raises(ModuleNotFoundError):
        import_module("kinlib.planar.nonsense")


def test_results_pickled_by_release_8a66335_load_and_can_be_moved_on_from():
    old = pickle.loads((ROOT / "tests" / "data" / "released.pickle").read_bytes())
    assert_allclose(old["motion"].angle("link3").vcv[0], [-0.4888, 1.0101], atol=1e-4)
    assert_allclose(old["quantity"].velocity([1, 0]), -0.4888, atol=1e-4)
    assert old["assemblies"].solution_count == 2
    assert old["pencil"].monomials == [(), (1,)]
    for move, start in [(kl.move, old["motion"][1]), (kl.move, old["cam"])] + [
        (kl.spatial.move, old["spatial"])
    ]:
        home = np.round(start.inputs, 0)
        on, afresh = move(start.mechanism, home, start=start), move(start.mechanism, home)
        assert_allclose(on._poses.x, afresh._poses.x, atol=1e-9)
