"""What nbval cannot see: that the figures appear, and follow the mouse and the keyboard."""

import pytest
from playwright.sync_api import expect

from kinlib.figures.live import WIDGET_VIEW
from kinlib.lessons.shared import stretched
from tests.helpers import LESSONS


def command(page, name, **arguments):
    page.evaluate("([n, a]) => jupyterapp.commands.execute(n, a).then(() => 0)", [name, arguments])


def centre(locator):
    locator.hover()  # waits until it has stopped moving
    box = locator.bounding_box()
    return box["x"] + box["width"] / 2, box["y"] + box["height"] / 2


def drag(page, locator, dx, dy):
    x, y = centre(locator)
    page.mouse.down()
    page.mouse.move(x + dx, y + dy, steps=6)
    page.mouse.up()


def figure(page, number):
    """Scroll to a live figure. JupyterLab draws only the cells that are in view."""
    page.evaluate(
        """async (k) => {
            const notebook = jupyterapp.shell.currentWidget.content;
            const live = notebook.widgets.filter(cell => cell.model.outputs?.toJSON().some(
                output => output.data?.["application/vnd.jupyter.widget-view+json"]));
            await notebook.scrollToCell(live[k], "center");
            live[k].node.dataset.figure = k;
        }""",
        number,
    )
    return page.locator(f"[data-figure='{number}']")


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
    drag(page, leg.locator(".noUi-handle"), 70, 0)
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
    pen, readout = robot.locator("[data-name=A3]"), robot.locator(".widget-readout").first
    expect(readout).to_have_text("115")
    x, y = (float(pen.get_attribute(name)) for name in ("cx", "cy"))
    drag(page, pen, -50, 25)
    page.wait_for_function(
        "([pen, x, y]) => Math.hypot(pen.cx.baseVal.value - x, pen.cy.baseVal.value - y) < 2",
        arg=[pen.element_handle(), x - 50, y + 25],
    )
    expect(readout).not_to_have_text("115")

    y = pen.get_attribute("cy")
    pen.focus()
    page.keyboard.press("ArrowUp")
    expect(pen).not_to_have_attribute("cy", y)
    expect(pen).to_be_focused()
    robot.get_by_role("button", name="Start again").press("Enter")
    expect(readout).to_have_text("115")
    robot.locator(".noUi-handle").first.press("ArrowRight")
    expect(robot.locator(".kinlib-caption")).to_contain_text("θ₂ = 116.0°")

    robot.get_by_role("button", name="Links 3 and 4 nearly in line").click()
    expect(readout).to_have_text("130")
    page.wait_for_timeout(1000)  # time for the slider to round itself, which must change nothing
    exact = f"θ₅ = {stretched(0.01)['theta5']:.1f}°"
    assert exact in robot.locator(".kinlib-caption").inner_text() and ".0°" not in exact

    assert figure(page, 0).locator(".kinlib-caption").inner_text() == resting


def test_a_spatial_figure_turns_when_dragged(page, server):
    page.goto(
        f"{server['url']}lab/tree/lessons/08_screws_and_mobility.ipynb?token={server['token']}&reset"
    )
    expect(page.get_by_text("| Idle")).to_be_visible()
    command(page, "notebook:run-all-cells")
    machine = figure(page, 0)
    around = machine.locator(".widget-readout").nth(5)
    expect(around).to_have_text("−68")
    drag(page, machine.locator(".kinlib-canvas > svg"), 80, 0)
    expect(around).to_have_text("−108")
    machine.get_by_role("button", name="Shift", exact=True).click()
    expect(machine.locator(".kinlib-caption")).not_to_contain_text("(0.000, 0.000, 0.000)")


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
    for number in range(live):
        shown = figure(page, number)
        picture, slider = shown.locator(".kinlib-canvas"), shown.locator(".noUi-handle").first
        expect(shown.locator(".kinlib-caption")).not_to_be_empty()
        before = picture.inner_html()
        at_top = slider.get_attribute("aria-valuenow") == slider.get_attribute("aria-valuemax")
        slider.press("PageDown" if at_top else "PageUp")
        page.wait_for_function(
            "([node, before]) => node.innerHTML !== before", arg=[picture.element_handle(), before]
        )
    page.evaluate("jupyterapp.shell.currentWidget.sessionContext.shutdown()")
