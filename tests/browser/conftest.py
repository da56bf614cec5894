"""A real Chromium, and the course's own servers and pages for it to visit."""

import contextlib
import json
import os
import re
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


LAB_OPTIONS = ["--no-browser", "--expose-app-in-browser", "--LabApp.extension_manager=readonly"]
LAB_READY = "To access the server"  # printed once its record is written


def find_chromium(playwright):
    names = ["chromium", "chromium-browser", "google-chrome", playwright.chromium.executable_path]
    chosen = os.environ.get("KINLIB_CHROMIUM")
    return next(filter(None, map(shutil.which, [chosen] if chosen else names)), None)


@pytest.fixture(scope="module")
def browser():
    with sync_api.sync_playwright() as playwright:
        path = find_chromium(playwright)
        if path is None:
            (pytest.fail if os.environ.get("KINLIB_REQUIRE_BROWSER") else pytest.skip)(NO_CHROMIUM)
        browser = playwright.chromium.launch(executable_path=path)
        yield browser
        browser.close()


@contextlib.contextmanager
def serving(home, arguments, ready):
    """Run a kinlib command until its log matches `ready`, and stop it afterwards."""
    folders = {f"JUPYTER_{kind}_DIR": str(home / kind) for kind in ("CONFIG", "DATA", "RUNTIME")}
    command = [sys.executable, "-m", "kinlib", *arguments]
    with (home / "log").open("w") as log:
        process = subprocess.Popen(
            command, cwd=home, env=os.environ | folders, stdout=log, stderr=log
        )
    try:
        deadline = time.monotonic() + 120
        while not (found := re.search(ready, log_text := (home / "log").read_text())):
            assert process.poll() is None and time.monotonic() < deadline, log_text
            time.sleep(0.2)
        yield found
    finally:
        process.terminate()
        process.wait(timeout=60)


@contextlib.contextmanager
def offline_page(browser, address, width=1300, height=1000):
    """A page that fails its test on a console error, or on a request for any other address."""
    page = browser.new_page(viewport={"width": width, "height": height})
    page.set_default_timeout(90_000)
    sync_api.expect.set_options(timeout=90_000)
    problems = []

    def guard(route):
        problems.append(f"outside request: {route.request.url}")
        route.abort()

    def note(message):
        # Voila refuses its own page's request to stop the kernel, so `kinlib demo` culls it.
        if message.type == "error" and "/voila/api/shutdown/" not in message.location["url"]:
            problems.append(f"{message.text} {message.location}")

    page.route(re.compile(f"^(?!{re.escape(address)}|blob:|data:)"), guard)
    page.on("console", note)
    page.on("pageerror", lambda error: problems.append(str(error)))
    try:
        yield page
        assert problems == []
    finally:
        page.close()


@pytest.fixture(scope="module")
def server(browser, tmp_path_factory):
    """What Jupyter records of the running server: its url, token and hostname."""
    home = tmp_path_factory.mktemp("jupyter")
    with serving(home, ["lab", home / "course", "--", *LAB_OPTIONS], LAB_READY):
        yield json.loads(next((home / "RUNTIME").glob("jpserver-*.json")).read_text())


@pytest.fixture
def page(browser, server):
    with offline_page(browser, server["url"]) as page:
        yield page


@pytest.fixture
def demo(browser, tmp_path):
    """`kinlib demo 6`, on a projector's screen."""
    with (
        serving(tmp_path, ["demo", "6", "--no-browser"], r"http://localhost:\d+/") as found,
        offline_page(browser, found[0], 1920, 1080) as page,
    ):
        page.goto(found[0])
        yield page


@pytest.fixture(scope="module")
def site_folder(browser, tmp_path_factory):
    """The whole site. To save minutes, only the figures of lesson 00 are recorded."""
    home, kinlib = tmp_path_factory.mktemp("site"), [sys.executable, "-m", "kinlib"]
    subprocess.run([*kinlib, "lab", home / "copy", "--no-launch"], cwd=home, check=True)
    for path in (home / "copy").rglob("*.ipynb"):
        if path.parent.name != "lessons" or not path.name.startswith("00"):
            # A picture with no description is not one of kinlib's, so its notebook is not run.
            path.write_text(path.read_text("utf-8").replace('"alt": "', '"was": "'), "utf-8")
    subprocess.run([*kinlib, "site", home / "site"], cwd=home / "copy", check=True)
    return home / "site"


@pytest.fixture
def site(browser, site_folder):
    """A page for the files of `kinlib site`, and their folder."""
    with offline_page(browser, site_folder.as_uri()) as page:
        yield page, site_folder
