"""What nbval cannot see: that the figures appear, and follow the mouse and the keyboard."""

import io

import numpy as np
import pytest
from PIL import Image
from playwright.sync_api import expect

from kinlib.figures.live import WIDGET_VIEW
from kinlib.lessons.shared import stretched
from tests.browser.lab import MARKS, ask_kernel, command, drag, figure, nudge, run_cells, shut_down
from tests.helpers import LESSONS

# The pixels to spare in the notebook's window, the drawing's height, and any controls cut off.
ROOM = """(node) => {
    const box = node.getBoundingClientRect();
    const isCut = ({right, bottom}) => right > box.right || bottom > box.bottom;
    return {
        spare: node.closest(".jp-WindowedPanel-outer").clientHeight - box.height,
        drawing: node.querySelector("image").getBoundingClientRect().height,
        cut: [...node.querySelectorAll("input, select, button")].filter(
            control => isCut(control.getBoundingClientRect())).length,
    };
}"""


def test_lesson_00_opens_runs_and_follows_the_mouse(page, server):
    assert server["token"] and server["hostname"] in ("localhost", "127.0.0.1")
    page.goto(f"{server['url']}?token={server['token']}")
    expect(page.get_by_role("heading", name="00 · Start here")).to_be_visible()
    expect(page.locator(".jp-RenderedImage img").first).to_be_attached()  # the stored still
    expect(page.get_by_text("| Idle")).to_be_visible()
    command(page, "notebook:run-all-cells")

    leg = figure(page, 0)
    caption, foot = leg.locator(".kinlib-caption"), leg.locator("[data-name=F]")
    before, picture = foot.get_attribute("cx"), leg.locator(".kinlib-canvas").screenshot()
    drag(page, leg.get_by_role("slider", name="crank"), 70, 0)
    expect(foot).not_to_have_attribute("cx", before)
    assert leg.locator(".kinlib-canvas").screenshot() != picture

    leg.get_by_role("button", name="Foot highest").click()
    expect(caption).to_contain_text("22.5 above")
    leg.get_by_role("button", name="Play").click()
    expect(caption).not_to_contain_text("22.5 above")
    leg.get_by_role("button", name="Foot lowest").click()
    expect(leg.get_by_role("button", name="Play")).to_be_visible()
    expect(caption).to_contain_text("0.0 above")
    resting = caption.inner_text()

    robot = figure(page, 2)
    pen, readout = robot.locator("[data-name=A3]"), robot.locator(".kinlib-readout").first
    expect(readout).to_have_value("115")
    x, y = (float(pen.get_attribute(name)) for name in ("cx", "cy"))
    scale = pen.evaluate("node => node.getScreenCTM().a")
    drag(page, pen, -50 * scale, 25 * scale)
    page.wait_for_function(
        "([pen, x, y]) => Math.hypot(pen.cx.baseVal.value - x, pen.cy.baseVal.value - y) < 2",
        arg=[pen.element_handle(), x - 50, y + 25],
    )
    expect(readout).not_to_have_value("115")

    y = pen.get_attribute("cy")
    pen.focus()
    page.keyboard.press("ArrowUp")
    expect(pen).not_to_have_attribute("cy", y)
    expect(pen).to_be_focused()
    robot.get_by_role("button", name="Start again").press("Enter")
    expect(readout).to_have_value("115")
    robot.get_by_role("slider", name="θ₂").press("ArrowRight")
    expect(robot.locator(".kinlib-caption")).to_contain_text("θ₂ = 116.0°")

    robot.get_by_role("button", name="Links 3 and 4 nearly in line").click()
    expect(readout).to_have_value("130")
    exact = f"θ₅ = {stretched(0.01)['theta5']:.1f}°"
    assert exact in robot.locator(".kinlib-caption").inner_text() and ".0°" not in exact

    readout.fill("101.5")
    readout.press("Enter")
    expect(robot.locator(".kinlib-caption")).to_contain_text("θ₂ = 101.5°")

    assert figure(page, 0).locator(".kinlib-caption").inner_text() == resting
    shut_down(page)


def test_a_figure_suits_the_screen_and_the_theme_and_is_freed_when_run_again(page, server):
    run_cells(page, server, "own", "import kinlib as kl", "kl.figures.screw_motion()")
    shown, heights = figure(page, 0), []
    for width, height in [(1366, 650), (1920, 1080)]:
        page.set_viewport_size({"width": width, "height": height})
        shown.hover()
        heights.append(shown.evaluate(ROOM)["drawing"])
    assert heights[1] > 1.4 * heights[0]

    around, before = shown.get_by_role("slider", name="view around"), shown.evaluate(MARKS)
    scale = shown.locator("image").evaluate("node => node.getScreenCTM().a")
    drag(page, shown.locator(".kinlib-canvas > svg"), 80 * scale, 0)
    expect(around).to_have_value("-105")
    assert shown.evaluate(MARKS) != before

    def lightness():
        return np.mean(Image.open(io.BytesIO(shown.screenshot())).convert("L"))

    assert lightness() > 220
    light = shown.locator("image").get_attribute("href")
    command(page, "apputils:change-theme", theme="JupyterLab Dark")
    expect(shown.locator("image")).not_to_have_attribute("href", light)
    expect(page.locator("#jupyterlab-splash")).to_have_count(0)
    assert lightness() < 60
    command(page, "apputils:change-theme", theme="JupyterLab Light")
    expect(shown.locator("image")).to_have_attribute("href", light)

    count = "import ipywidgets; print(len(ipywidgets.widgets.widget._instances))"
    before = ask_kernel(page, count)
    command(page, "notebook:run-all-cells")
    nudge(figure(page, 0))
    assert ask_kernel(page, count) == before
    shut_down(page)


@pytest.mark.parametrize("lesson", LESSONS, ids=lambda path: path.stem)
def test_every_lesson_runs_renders_and_moves(page, server, lesson):
    page.goto(f"{server['url']}lab/tree/lessons/{lesson.name}?token={server['token']}&reset")
    expect(page.get_by_text("| Idle")).to_be_visible()
    command(page, "notebook:run-all-cells")
    cells = page.evaluate(
        """async () => {
            const notebook = jupyterapp.shell.currentWidget.content, found = [];
            for (const cell of notebook.widgets) {
                await notebook.scrollToCell(cell);
                await cell.ready;
                found.push(cell.model.toJSON());
            }
            return found;
        }"""
    )
    outputs = [output for cell in cells for output in cell.get("outputs", [])]
    assert all(cell.get("execution_count", 1) for cell in cells)
    assert not [o for o in outputs if o["output_type"] == "error" or o.get("name") == "stderr"]
    page.wait_for_function(
        """() => {
            const all = (selector) => jupyterapp.shell.currentWidget.content.widgets.flatMap(
                cell => [...cell.node.querySelectorAll(selector)]);
            const unset = all(".jp-RenderedMarkdown").some(node => node.textContent.includes("$"));
            return !unset && all("mjx-container").length && !all("mjx-merror").length;
        }"""
    )

    live = sum(WIDGET_VIEW in output.get("data", {}) for output in outputs)
    assert live >= 3
    page.set_viewport_size({"width": 1366, "height": 650})
    for number in range(live):
        shown = figure(page, number)
        expect(shown.locator(".kinlib-caption")).not_to_be_empty()
        nudge(shown)
        room = shown.evaluate(ROOM)
        assert room["spare"] >= 0 and room["drawing"] >= 280 and not room["cut"], (number, room)
        assert all(shown.get_by_role("slider").evaluate_all("all => all.map(s => s.ariaLabel)"))
    shut_down(page)
