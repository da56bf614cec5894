"""`LiveFigure.save`: one file that moves with no kernel, and shows what Python would."""

import re

import numpy as np
import pytest
from playwright.sync_api import expect

import kinlib as kl
from kinlib import figures
from kinlib.figures import shots
from kinlib.figures.canvas import script
from kinlib.figures.space import Group
from tests.browser.conftest import offline_page
from tests.browser.lab import MARKS, WATCH, drag, nudge, wait_for_change


@pytest.fixture
def opened(browser, tmp_path):
    """Save a figure, and open it. The page may ask for nothing but that file."""
    file = tmp_path / "figure.html"
    with offline_page(browser, file.as_uri(), 1000, 600) as page:

        def opened(figure):
            before = dict(figure.values), figure.caption
            figure.save(file)
            figure.set()
            assert (figure.values, figure.caption) == before
            page.goto(file.as_uri())
            return page.locator(".kinlib-figure")

        yield opened


def test_play_the_slider_the_handle_and_the_buttons_work(opened):
    figure = figures.wiper()
    shown = opened(figure)
    caption, crank = shown.locator(".kinlib-caption"), shown.get_by_role("slider").first
    expect(caption).to_have_text(figure.caption)
    expect(shown.get_by_role("slider").nth(1)).to_be_disabled()
    expect(shown.get_by_role("status")).to_contain_text("need a kernel")
    assert shown.bounding_box()["height"] < 600

    def assert_true_to_python():
        shown.page.evaluate("new Promise(requestAnimationFrame).then(() => 0)")
        figure.set(theta2=float(crank.input_value()))
        expect(caption).to_have_text(figure.caption)
        assert figure.canvas.frame["panels"][0]["marks"][-1][2] in shown.evaluate(MARKS)

    nudge(shown)
    assert_true_to_python()
    before = shown.evaluate(MARKS)
    drag(shown.page, shown.locator(".kinlib-handle").first, -40, 30)
    wait_for_change(shown, before)
    for label in figure.buttons:
        shown.get_by_role("button", name=label).click()
        figure.press(label)
        assert_true_to_python()
        shown.get_by_role("button", name="Play").click()
        assert len({value for _, value in shown.evaluate(WATCH, [60, 8])}) > 4
        shown.get_by_role("button", name="Pause").click()
        assert_true_to_python()


def test_a_button_that_steps_goes_on_stepping(opened):
    figure = figures.four_cylinders()
    shown = opened(figure)
    for _ in range(3):
        shown.get_by_role("button", name="Next solution").click()
        figure.press("Next solution")
        expect(shown.locator(".kinlib-caption")).to_have_text(figure.caption)


def test_a_saved_view_turns_and_names_stay_text(opened):
    odd, figure = "</script><img src=x> & $a$", figures.screw_motion()
    model = figure._model
    shown = opened(
        figures.LiveFigure(
            alt=odd,
            height=400,
            controls=figure.controls | {"pitch": figures.Slider(odd, 0, 0.3, 0.3, 0.1)},
            panels=model.panels,
            draw=lambda values, pen: model.draw(values, pen) and odd,
            buttons={odd: {"elevation": 90}},
        )
    )
    expect(shown.locator(".kinlib-caption")).to_have_text(odd)
    assert shown.page.title() == odd
    before = shown.evaluate(MARKS)
    drag(shown.page, shown.locator(".kinlib-canvas > svg"), 50, 0)
    wait_for_change(shown, before)
    shown.get_by_role("button", name=odd).click()
    expect(shown.get_by_role("slider", name="view above")).to_have_value("90")


def test_other_endings(tmp_path):
    figure = figures.wiper()
    figure.save(tmp_path / "wiper.png")
    assert (tmp_path / "wiper.png").read_bytes()[1:4] == b"PNG"
    with pytest.raises(kl.KinlibError, match=r"\.html or \.png"):
        figure.save(tmp_path / "wiper")


def numbers(mark):
    tag, attributes, text = mark
    words = " ".join(str(attributes[key]) for key in sorted(attributes))
    colours = [*bytes.fromhex("".join(re.findall("#(......)", words)))]
    found = re.findall(r"-?[\d.]+(?:e-\d+)?", re.sub("#......", "", words))
    return (tag, text), [*map(float, found), *(c / 10 for c in colours)]


@pytest.mark.parametrize("name", ["omitted_acceleration", "sarrus_linkage", "spherical_modes"])
def test_the_browser_flattens_space_as_the_still_picture_does(browser, name):
    figure, page = getattr(figures, name)(), browser.new_page()
    page.add_script_tag(content=script("recorded"))
    for angles in [(-55, 22), (131, -40), (17, 88), (-160, 3)]:
        figure.set(azimuth=angles[0], elevation=angles[1])
        pen = figure.pens[0]
        for mark in (m for g in pen.shapes if isinstance(g, Group) for m in g.marks):
            mark.points[:] = np.rint(shots.GRAIN * mark.points) / shots.GRAIN  # as they are sent
        panel = figure.canvas.shot["panels"][0]
        theirs = page.evaluate("([panel, view]) => flatten(panel, view, DAY)", [panel, angles])
        ours = figure.canvas.frame["panels"][0]["marks"]
        assert len(theirs["marks"]) == len(ours) > 30
        for one, other in zip(map(numbers, theirs["marks"]), map(numbers, ours), strict=True):
            assert one[0] == other[0] and one[1] == pytest.approx(other[1], abs=0.31), angles
        handles = {name: complex(x, y) for name, x, y in theirs["handles"]}
        assert handles == pytest.approx({name: pen.handles[name] for name in handles}, abs=0.3)
        assert handles.keys() == pen.lifts.keys() & pen.handles.keys()
    page.close()
