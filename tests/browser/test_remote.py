"""A distant kernel: what is computed ahead is shown without it, and the two still agree."""

import json

import pytest
from playwright.sync_api import expect

from tests.browser.conftest import offline_page
from tests.browser.lab import (
    MARKS,
    SLIDE,
    WATCH,
    ask_kernel,
    drag,
    figure,
    run_cells,
    shut_down,
    wait_for_change,
)
from tests.browser.proxy import Proxy

CELLS = [
    "import json, kinlib as kl",
    "(crank := kl.explore(kl.catalog.four_bar()))",
    "(machine := kl.figures.sarrus_linkage())",
    "(wiper := kl.figures.wiper())",
    """def draw(values, pen):
    pen.circle(0, values["r"], "#0072b2")
    return f"<b>{1 / (values['r'] < 0.9)}</b>"
kl.figures.LiveFigure(alt="A circle.", height=200, draw=draw,
    controls={"r": kl.figures.Slider("radius", 0, 1, 0.5)},
    panels=[kl.figures.stage((0, 0, 840, 200), [-1j, 1j])],
    play=lambda values, seconds: {"r": values["r"] + seconds})""",
]


@pytest.fixture(scope="module")
def far(browser, server):
    with Proxy(server["url"], delay=0) as proxy, offline_page(browser, proxy.url) as page:
        run_cells(page, server, "far", *CELLS, url=proxy.url)
        proxy.delay = 0.075
        yield page, proxy
        proxy.is_cut = False
        shut_down(page)


def wait_for_kernel(page, code):
    for _ in range(200):
        if ask_kernel(page, f"print({code})") == "True":
            return
    raise AssertionError(code)


def assert_agree(page, name, shown):
    """The browser comes to show just what the kernel holds."""
    for _ in range(100):
        held = f"[{name}.caption, *{name}.values.values()]"
        caption, *values = json.loads(ask_kernel(page, f"print(json.dumps({held}))"))
        sliders = shown.get_by_role("slider").evaluate_all("all => all.map(s => +s.value)")
        written = shown.locator(".kinlib-caption").text_content()
        if written == caption and sliders == pytest.approx(values, abs=0.51):
            return
    raise AssertionError((caption, values, sliders))


def test_a_slider_moves_the_drawing_while_the_kernel_cannot_be_reached(far):
    page, proxy = far
    shown = figure(page, 0)
    wait_for_kernel(page, "'sweep' in crank._reels and crank._reels['sweep'][1].ended")
    assert ask_kernel(page, "print(crank.values['q1'] == crank.controls['q1'].value)") == "True"
    proxy.is_cut = True
    shown.evaluate(SLIDE)
    assert len(shown.evaluate(WATCH, [60, 30])) == 30
    shown.evaluate("node => node.isSliding = false")
    proxy.is_cut = False
    assert_agree(page, "crank", shown)


def test_play_runs_on_shots_sent_ahead_and_pauses_on_the_one_shown(far):
    page, proxy = far
    shown = figure(page, 1)
    shown.get_by_role("button", name="Play").click()
    assert len(shown.evaluate(WATCH, [60, 20])) == 20
    drag(page, shown.locator(".kinlib-canvas > svg"), 60, 0)
    assert len(shown.evaluate(WATCH, [60, 5])) == 5
    proxy.is_cut = True
    shown.get_by_role("button", name="Pause").click()
    page.evaluate("new Promise(requestAnimationFrame).then(() => 0)")
    paused = shown.evaluate(MARKS)
    proxy.is_cut = False
    assert_agree(page, "machine", shown)
    assert shown.evaluate(MARKS) == paused


def test_a_view_turns_with_no_kernel_and_the_kernel_learns_of_it(far):
    page, proxy = far
    shown = figure(page, 1)
    before, proxy.is_cut = shown.evaluate(MARKS), True
    drag(page, shown.locator(".kinlib-canvas > svg"), 80, 20)
    wait_for_change(shown, before)
    proxy.is_cut = False
    assert_agree(page, "machine", shown)


def test_a_length_or_some_code_can_change_a_figure_while_it_plays(far):
    page, _ = far
    shown = figure(page, 2)
    shown.get_by_role("button", name="Play").click()
    assert len(shown.evaluate(WATCH, [60, 10])) == 10
    shown.get_by_role("slider").nth(1).press("Home")
    wait_for_kernel(page, "wiper.values['a2'] == wiper.controls['a2'].low")
    ask_kernel(page, "wiper.set(a2=1.25)")
    assert len(shown.evaluate(WATCH, [60, 20])) == 20
    ask_kernel(page, "wiper.canvas.playing = False")
    expect(shown.get_by_role("button", name="Play")).to_be_visible()
    assert_agree(page, "wiper", shown)
    assert shown.get_by_role("slider").nth(1).input_value() == "1.25"


def test_an_error_stops_play_and_is_shown_as_text(far):
    shown = figure(far[0], 3)
    expect(shown.locator(".kinlib-caption")).to_have_text("<b>1.0</b>")
    shown.get_by_role("button", name="Play").click()
    expect(shown.get_by_role("status")).to_contain_text("ZeroDivisionError")
    expect(shown.get_by_role("button", name="Play")).to_be_visible()
    shown.get_by_role("slider").press("Home")
    expect(shown.get_by_role("status")).to_be_empty()
