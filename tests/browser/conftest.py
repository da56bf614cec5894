"""A real JupyterLab, started by `kinlib lab`, and a real Chromium."""

import json
import os
import shutil
import subprocess
import sys
import time

import pytest
from playwright import sync_api

NO_CHROMIUM = (
    "Chromium was not found. Install it, run `playwright install chromium`, or set "
    "KINLIB_CHROMIUM to its path."
)


@pytest.fixture(scope="module")
def browser():
    with sync_api.sync_playwright() as playwright:
        names = (
            "chromium",
            "chromium-browser",
            "google-chrome",
            playwright.chromium.executable_path,
        )
        chosen = os.environ.get("KINLIB_CHROMIUM")
        path = next(filter(None, map(shutil.which, [chosen] if chosen else names)), None)
        if path is None:
            (pytest.fail if os.environ.get("KINLIB_REQUIRE_BROWSER") else pytest.skip)(NO_CHROMIUM)
        browser = playwright.chromium.launch(executable_path=path)
        yield browser
        browser.close()


@pytest.fixture(scope="module")
def server(browser, tmp_path_factory):
    """What Jupyter records of the running server: its url, token and hostname."""
    home = tmp_path_factory.mktemp("jupyter")
    folders = {f"JUPYTER_{kind}_DIR": str(home / kind) for kind in ("CONFIG", "DATA", "RUNTIME")}
    options = ["--no-browser", "--expose-app-in-browser", "--LabApp.extension_manager=readonly"]
    command = [sys.executable, "-m", "kinlib", "lab", home / "course", "--", *options]
    with (home / "log").open("w") as log:
        process = subprocess.Popen(command, env=os.environ | folders, stdout=log, stderr=log)
    try:
        deadline = time.monotonic() + 120
        while "is running at" not in (home / "log").read_text():
            assert process.poll() is None and time.monotonic() < deadline, (
                home / "log"
            ).read_text()
            time.sleep(0.2)
        yield json.loads(next((home / "RUNTIME").glob("jpserver-*.json")).read_text())
    finally:
        process.terminate()
        process.wait(timeout=60)


@pytest.fixture
def page(browser, server):
    """A page that fails its test on a console error or on any request to another host."""
    page = browser.new_page(viewport={"width": 1300, "height": 1000})
    page.set_default_timeout(90_000)
    sync_api.expect.set_options(timeout=90_000)
    problems = []

    def guard(route):
        if route.request.url.startswith(server["url"]):
            route.continue_()
        else:
            problems.append(f"outside request: {route.request.url}")
            route.abort()

    page.route("**/*", guard)
    page.on(
        "console",
        lambda m: problems.append(f"{m.text} {m.location}") if m.type == "error" else None,
    )
    page.on("pageerror", lambda error: problems.append(str(error)))
    yield page
    found = list(problems)
    page.close()
    assert found == []
