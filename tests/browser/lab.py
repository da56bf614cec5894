"""Working JupyterLab, and the figures on any page, as a reader does."""

from pathlib import Path

import nbformat

# The drawing's marks, without its background.
MARKS = "node => [...node.querySelectorAll('.kinlib-canvas svg svg')].map(n => n.innerHTML).join()"

# Press the first slider and move it a little on each frame of the screen, until told to stop.
SLIDE = """(node) => {
    const slider = node.querySelector("[type=range]:enabled");
    const [low, high] = [+slider.min, +slider.max];
    const from = (slider.value - low) / (high - low), start = performance.now();
    slider.dispatchEvent(new PointerEvent("pointerenter"));
    slider.dispatchEvent(new PointerEvent("pointerdown"));
    node.isSliding = true;
    (function step() {
        if (!node.isSliding) return slider.dispatchEvent(new PointerEvent("pointerup"));
        const share = (from + (performance.now() - start) / 2500) % 2;
        slider.value = low + (high - low) * Math.min(share, 2 - share);
        slider.dispatchEvent(new Event("input"));
        requestAnimationFrame(step);
    })();
}"""

# The time and the first slider's value, for each frame of the screen that has a new drawing.
WATCH = """async (node, [seconds, most]) => {
    const seen = [], start = performance.now(), slider = node.querySelector("[type=range]");
    let isNew = false;
    const watcher = new MutationObserver(() => (isNew = true));
    watcher.observe(node.querySelector("[role=img]"), {attributes: true, subtree: true});
    while (performance.now() - start < 1000 * seconds && seen.length < most) {
        const now = await new Promise(requestAnimationFrame);
        if (isNew) seen.push([now / 1000, +slider.value]);
        isNew = false;
    }
    watcher.disconnect();
    return seen;
}"""


def command(page, name, **arguments):
    page.evaluate("([n, a]) => jupyterapp.commands.execute(n, a).then(() => 0)", [name, arguments])


def run_cells(page, server, name, *sources, url=None):
    """Open a new notebook of these cells, and run them."""
    notebook = nbformat.v4.new_notebook(cells=[*map(nbformat.v4.new_code_cell, sources)])
    notebook.metadata.kernelspec = {"name": "python3", "display_name": "Python 3"}
    nbformat.write(notebook, Path(server["root_dir"], f"{name}.ipynb"))
    page.goto(f"{url or server['url']}lab/tree/{name}.ipynb?token={server['token']}&reset")
    page.get_by_text("| Idle").wait_for(timeout=180_000)
    command(page, "notebook:run-all-cells")


def ask_kernel(page, code):
    """What this code prints."""
    return page.evaluate(
        """async (code) => {
            const {kernel} = jupyterapp.shell.currentWidget.sessionContext.session;
            const future = kernel.requestExecute({code});
            let text = "";
            future.onIOPub = ({content}) => { text += content.text ?? content.evalue ?? ""; };
            await future.done;
            return text.trim();
        }""",
        code,
    )


def shut_down(page):
    page.evaluate("jupyterapp.shell.currentWidget.sessionContext.shutdown()")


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
    shown = page.locator(f"[data-figure='{number}'] .kinlib-figure")
    shown.evaluate("node => node.scrollIntoView({block: 'center'})")
    return shown


def drag(page, locator, dx, dy):
    locator.hover()  # waits until it has stopped moving
    box = locator.bounding_box()
    page.mouse.down()
    page.mouse.move(box["x"] + box["width"] / 2 + dx, box["y"] + box["height"] / 2 + dy, steps=6)
    page.mouse.up()


def wait_for_change(shown, before):
    shown.page.wait_for_function(
        f"([node, before]) => ({MARKS})(node) !== before", arg=[shown.element_handle(), before]
    )


def nudge(shown):
    """Move the first slider that works with a key, and wait for the drawing to change."""
    slider, before = shown.locator("[type=range]:enabled").first, shown.evaluate(MARKS)
    slider.press("Home" if slider.evaluate("s => s.value - s.min > s.max - s.value") else "PageUp")
    if slider.evaluate("s => s.value === s.min"):
        slider.press("PageUp")  # a crank looks the same at both ends
    wait_for_change(shown, before)
