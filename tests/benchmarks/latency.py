"""From a slider's step to the new picture, in real JupyterLab, for a five-bar beside its map."""

import json
import tempfile
from pathlib import Path

import nbformat
import numpy as np
from playwright.sync_api import sync_playwright

from tests.benchmarks.timing import faster
from tests.browser.conftest import LAB_OPTIONS, LAB_READY, find_chromium, serving

OURS = "from kinlib import figures\nfigures.gradient_map()"

# The same picture in the usual way. The map's values are computed once, outside the callback.
THEIRS = """
import matplotlib.pyplot as plt, numpy as np, kinlib as kl
from ipywidgets import interact
robot, axis = kl.catalog.five_bar(), np.arange(-180, 181, 3)
theta3 = np.degrees(kl.grid(robot, np.radians(axis), np.radians(axis)).angle("link3").value)

@interact(theta2=(-180, 180, 1))
def draw(theta2=115):
    pose = kl.place(robot, np.radians([[theta2, 57]]))
    z = np.array([pose.point(name).value[0] for name in robot.points])
    _, (left, right) = plt.subplots(1, 2, figsize=(8.4, 4))
    left.plot(z.real, z.imag, "o-", linewidth=5)
    left.set(xlim=(-1.1, 2.6), ylim=(-1.15, 2.6), aspect="equal")
    right.contourf(axis, axis, theta3, 24)
    right.arrow(theta2, 57, *40 * pose.angle("link3").vcv[0], head_width=8)
    plt.show()
"""

# Move the slider a step to the left, and wait for the frame after the picture has changed.
STEP = """async (selector) => {
    const look = () => [...document.querySelectorAll(selector)].map(node => node.outerHTML).join();
    const frame = () => new Promise(requestAnimationFrame);
    const before = look(), start = performance.now();
    const ours = document.querySelector(".kinlib-figure [type=range]");
    ours?.stepDown();
    ours?.dispatchEvent(new Event("input"));
    document.querySelector(".noUi-handle")?.dispatchEvent(
        new KeyboardEvent("keydown", {key: "ArrowLeft", bubbles: true}));
    do await frame(); while (look() === before || !look());
    return (performance.now() - start) / 1000;
}"""


def measure(page, address, selector):
    page.goto(address)
    page.get_by_text("| Idle").wait_for(timeout=90_000)
    page.evaluate("jupyterapp.commands.execute('notebook:run-all-cells').then(() => 0)")
    page.locator(selector).first.wait_for(timeout=90_000)
    times = []
    for _ in range(45):
        page.wait_for_timeout(300)
        times.append(page.evaluate(STEP, selector))
    return np.median(times[5:])


def results():
    with tempfile.TemporaryDirectory() as folder, sync_playwright() as playwright:
        home, times = Path(folder), []
        page = playwright.chromium.launch(executable_path=find_chromium(playwright)).new_page()
        with serving(home, ["lab", home / "course", "--", *LAB_OPTIONS], LAB_READY):
            server = json.loads(next((home / "RUNTIME").glob("jpserver-*.json")).read_text())
            for name, code, selector in [
                ("ours", OURS, ".kinlib-canvas svg svg"),
                ("theirs", THEIRS, ".widget-output img"),
            ]:
                notebook = nbformat.v4.new_notebook(cells=[nbformat.v4.new_code_cell(code)])
                notebook.metadata.kernelspec = {"name": "python3", "display_name": "Python 3"}
                nbformat.write(notebook, home / "course" / f"{name}.ipynb")
                address = f"{server['url']}lab/tree/{name}.ipynb?token={server['token']}&reset"
                times.append(measure(page, address, selector))
    yield faster("Slider to picture in JupyterLab", *times, "`interact`", 5)
