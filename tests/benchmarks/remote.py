"""Frames a second in real JupyterLab, through a proxy that adds 150 ms to each round trip."""

import json
import tempfile
from pathlib import Path

import numpy as np
from playwright.sync_api import sync_playwright

from tests.browser.conftest import LAB_OPTIONS, LAB_READY, find_chromium, serving
from tests.browser.lab import SLIDE, WATCH, figure, run_cells
from tests.browser.proxy import Proxy

SECONDS, TARGET = 5, 24
FIGURES = {
    "a four-bar": "kl.explore(kl.catalog.four_bar())",
    "lesson 06's atlas": "kl.figures.singularity_atlas()",
    "lesson 09's Agile Eye": "kl.figures.influence_arrows()",
}


def rate(work, seen):
    frames = len(seen) / SECONDS
    return f"Over 150 ms, {work}", f"{frames:.0f} frames a second", f"{TARGET}", frames >= TARGET


def measure(page, name, shown):
    """Each count starts at the reader's action, so it includes the wait for the first shots."""
    page.wait_for_timeout(2000)  # the reader looks at it first
    shown.evaluate(SLIDE)
    yield rate(f"dragging the slider of {name}", shown.evaluate(WATCH, [SECONDS, 1e9]))
    shown.evaluate("node => node.isSliding = false")
    shown.locator(".kinlib-buttons button").nth(1).click()  # back to where it started
    page.wait_for_timeout(2000)
    shown.get_by_role("button", name="Play").click()
    seen = shown.evaluate(WATCH, [SECONDS, 1e9])
    shown.get_by_role("button", name="Pause").click()
    yield rate(f"Play of {name}", seen)
    if name == "a four-bar":  # whose crank is to turn at 1 rad/s
        times, degrees = np.transpose(seen)
        speed = np.ptp(np.unwrap(np.radians(degrees))) / np.ptp(times)
        yield "… its speed", f"{speed:.0%} of true", "within 5%", abs(speed - 1) < 0.05


def results():
    with tempfile.TemporaryDirectory() as folder, sync_playwright() as playwright:
        home, browser = Path(folder), playwright.chromium
        page = browser.launch(executable_path=find_chromium(playwright)).new_page()
        with serving(home, ["lab", home / "course", "--", *LAB_OPTIONS], LAB_READY):
            server = json.loads(next((home / "RUNTIME").glob("jpserver-*.json")).read_text())
            with Proxy(server["url"], delay=0) as proxy:
                cells = ["import kinlib as kl", *FIGURES.values()]
                run_cells(page, server, "remote", *cells, url=proxy.url)
                proxy.delay = 0.075
                for number, name in enumerate(FIGURES):
                    yield from measure(page, name, figure(page, number))
                page.close()
