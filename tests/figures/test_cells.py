"""A cell that is run again frees its figures, and only its own."""

import gc
import sys
import types
import weakref

import pytest
from IPython.core.interactiveshell import InteractiveShell
from ipywidgets.widgets.widget import _instances as open_widgets

from kinlib import figures
from kinlib.figures import cells
from kinlib.figures.live import WIDGET_VIEW

CIRCLE = """
from kinlib import figures
def circle():
    return figures.LiveFigure(
        alt="A circle.", height=60, panels=[figures.stage((0, 0, 60, 60), [-1j, 1j])],
        controls={"r": figures.Slider("r", 0, 1, 0.5), "c": figures.Choice("c", ["a", "b"])},
        draw=lambda values, pen: pen.circle(0, values["r"], "#0072b2") or str(values["r"]),
        buttons={"Big": {"r": 1}}, play=lambda values, seconds: {"r": values["r"] + seconds})
"""


@pytest.fixture
def run(tmp_path, monkeypatch):
    """Run code as JupyterLab does: in a cell that has an identifier. Returns the variables."""
    monkeypatch.setenv("IPYTHONDIR", str(tmp_path))
    monkeypatch.setitem(sys.modules, "__main__", sys.modules["__main__"])
    shell = InteractiveShell.instance()

    def run(cell, code, deleted=()):
        shell.parent_header = {"metadata": {"cellId": cell, "deletedCells": list(deleted)}}
        shell.run_cell(code, cell_id=cell).raise_error()
        shell.parent_header = {}
        return shell.user_ns

    run("setup", CIRCLE)
    yield run
    cells._held.clear()
    InteractiveShell.clear_instance()


def is_open(figure):
    return figure.widget.comm is not None


def test_running_a_cell_again_frees_every_widget_and_the_figure(run):
    before = set(open_widgets)
    old = weakref.ref(run("a", "first, second = circle(), circle(); display(first)")["first"])
    assert is_open(old()) and len(set(open_widgets) - before) >= 8
    run("a", "del first, second")
    gc.collect()
    assert set(open_widgets) == before and old() is None


def test_other_cells_keep_their_figures(run):
    mine, theirs = run("a", "f = circle()")["f"], run("b", "g = circle()")["g"]
    run("a", "f = circle()")
    assert not is_open(mine) and is_open(theirs)
    run("c", "pass", deleted=["b"])
    assert not is_open(theirs)


def test_a_figure_stays_while_any_cell_has_made_or_shown_it(run):
    figure = run("makes", "f = circle()")["f"]
    widget = run("shows", "display(f)")["f"].widget
    run("shows", "display(f)")
    run("makes", "f = circle()")
    assert is_open(figure) and figure.widget is widget
    run("shows", "display(f)")
    assert not is_open(figure)


def test_a_cell_within_a_cell_frees_nothing(run):
    assert is_open(run("a", "f = circle(); get_ipython().run_cell('1')")["f"])


def test_a_closed_figure_can_be_shown_again(run):
    figure = run("a", "f = circle()")["f"]
    run("a", "f.set(r=0.25)")
    assert not is_open(figure) and figure.caption == "0.25"
    run("b", "display(f)")
    assert is_open(figure) and figure.widgets["r"].value == 0.25
    figure.widgets["r"].value = 0.75
    assert figure.caption == "0.75"


def test_a_slideshow_frees_the_slides_that_were_built_later(run):
    before = set(open_widgets)
    show = run("a", "s = figures.Slideshow({'A': {'1': circle, '2': circle}}); display(s)")["s"]
    show.show(1)
    run("a", "pass")
    assert set(open_widgets) == before
    run("b", "display(s)")
    assert is_open(show) and is_open(show.figure)


def test_colabs_widget_manager_is_named(monkeypatch):
    """Against a stand-in for the part of Colab that anywidget reads."""
    colab = types.SimpleNamespace(
        enable_custom_widget_manager=lambda: None,
        _widgets=types.SimpleNamespace(_installed_url="manager.js"),
    )
    monkeypatch.setitem(sys.modules, "google.colab.output", colab)
    for shown in (figures.wiper(), figures.Slideshow({"A": {"1": figures.wiper}})):
        _, metadata = shown._repr_mimebundle_()
        assert metadata[WIDGET_VIEW] == {"colab": {"custom_widget_manager": {"url": "manager.js"}}}
        assert metadata["image/png"]["alt"]
