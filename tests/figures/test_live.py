"""What every live figure shares: its controls, its labels, its frame and its still picture."""

import io

import numpy as np
import pytest
from PIL import Image

import kinlib as kl
from kinlib import catalog, figures
from kinlib.figures.live import WIDGET_VIEW
from kinlib.figures.marks import Pen, Text
from kinlib.figures.panels import stage
from kinlib.figures.style import RED
from tests.figures.driving import assert_in_view, picture


def test_the_browsers_rounding_does_not_move_a_figure_off_a_singular_pose():
    figure = figures.two_circles()
    figure.press("At its input limit")
    figure.widgets["theta2"].value = 136.0
    assert "circles touch" in figure.caption
    figure.widgets["theta2"].value = 137.0
    assert "No pose" in figure.caption


def test_a_late_echo_does_not_leave_a_slider_behind():
    figure = figures.sarrus_linkage()
    slider = figure.widgets["q1"]
    figure.set(q1=22.4)
    figure.press("Drawn pose")
    slider.set_state({"value": 22.5})  # the browser's rounding of the earlier value
    assert figure.values["q1"] == slider.value == 0


def test_a_figure_stands_back_only_for_a_pose_that_would_leave_it():
    for figure, far in [
        (figures.holding_torques(), {"theta2": -90, "theta5": -120}),
        (figures.five_freedoms(), {"elevation": 90}),
    ]:
        start, before = dict(figure.values), figure.pens[0].pixel
        figure.set(**far)
        assert_in_view(figure)
        assert before < figure.pens[0].pixel < 1.6 * before
        figure.set(**start)
        assert figure.pens[0].pixel == pytest.approx(before)


@pytest.mark.slow
def test_labels_keep_clear_of_handles_and_do_not_run_together():
    figure = figures.singularity_atlas()
    figure.press("θ₂ at its extreme")
    pen = figure.pens[0]
    at = {s.text: s.at for s in pen.layers() if isinstance(s, Text)}
    assert abs(at["4"] - at["5"]) > 13 and abs(at["A₅"] - pen.handles["A3"]) > 15


@pytest.mark.parametrize("degrees", range(0, 180, 15))
def test_a_label_steps_off_a_link(degrees):
    pen, along = Pen(stage((0, 0, 200, 200), [-1 - 1j, 1 + 1j])), np.exp(1j * np.radians(degrees))
    pen.bar([-along, along], RED)
    pen.label(0, "A")
    pen.label(0.8j * along, "clear")
    moved, kept = pen.layers()[-2:]
    assert 8 < abs(((moved.at - (100 + 100j)) * along).imag) < 19  # from the bar's centre line
    assert kept == pen.shapes[-1]


def test_a_links_name_changes_sides_when_another_link_is_in_its_way():
    figure = figures.wiper()
    figure.press("Long crank")
    figure.set(theta2=0)  # the rocker folds up against the coupler, on its right
    at = {s.text: s.at for s in figure.pens[0].layers() if isinstance(s, Text)}
    assert at["rocker"].real - at["coupler"].real > 55


@pytest.mark.slow
def test_figures_do_not_disturb_each_other():
    mechanism = catalog.five_bar()
    for build in (lambda: kl.explore(mechanism, trace=["A3"]), figures.five_bar_robot):
        first, second = build(), build()
        before = picture(second)
        first.set(**{name: 80 for name in first.values})
        second.set()
        assert picture(first) != before and second.values == build().values
        assert second.caption == build().caption


@pytest.mark.slow
def test_the_bundle_has_a_widget_a_repeatable_still_and_alt_text():
    (data, metadata), (again, _) = (figures.wiper()._repr_mimebundle_() for _ in range(2))
    assert set(data) == {WIDGET_VIEW, "image/png", "text/plain"}
    assert data["image/png"] == again["image/png"] and data[WIDGET_VIEW] != again[WIDGET_VIEW]
    assert data["text/plain"] == metadata["image/png"]["alt"] != ""
    colours = Image.open(io.BytesIO(figures.wiper().still().png)).convert("RGB").getcolors()
    assert (0, 114, 178) in [colour for _, colour in colours]  # the crank's blue


def test_names_stay_text():
    data, odd = catalog.four_bar().to_dict(), r"<b>$\frac{$ 曲柄"
    data["links"][odd], data["inputs"] = data["links"].pop("crank"), [odd]
    figure = kl.explore(kl.Mechanism.from_dict(data), plot=odd)
    assert odd in [text for _, _, text in figure.canvas.frame["panels"][0]["marks"]]
    assert "$" not in figure.widgets["q1"].description and figure.still().png


def test_refusals():
    for build, message in [
        (lambda: kl.explore(catalog.four_bar(), plot="rokker"), "Did you mean 'rocker'"),
        (lambda: kl.explore(catalog.four_bar(), trace=["Z"]), "Unknown point 'Z'"),
        (lambda: figures.wiper().set(speed=1), "Unknown control"),
        (lambda: figures.wiper().set(a2=np.nan), "NaN"),
        (lambda: figures.plot([1, 2], {"y": [1]}, "x", "y"), "shape"),
        (lambda: figures.gallery(kl.assemblies(catalog.four_bar()), ["one"]), "1 titles"),
    ]:
        with pytest.raises(kl.KinlibError, match=message):
            build()
