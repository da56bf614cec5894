"""`kinlib site` in a browser, straight from its files, with no kernel and no network."""

from playwright.sync_api import expect

from tests.browser.lab import MARKS, WATCH, nudge, wait_for_change
from tests.helpers import LESSONS


def test_every_page_renders_and_fits_a_phone(site):
    page, folder = site
    page.goto((folder / "index.html").as_uri())
    page.locator("nav").get_by_role("link", name="01 · Vector loops").click()
    expect(page.get_by_role("heading", level=1)).to_have_text("01 · Vector loops")
    page.set_viewport_size({"width": 390, "height": 760})
    for file in sorted(folder.rglob("*.html")):
        page.goto(file.as_uri())
        page.evaluate("MathJax.startup.promise.then(() => 0)")
        assert not page.locator("[data-mjx-error], mjx-container [fill=red]").count(), file
        assert page.locator(".MathJax").count() or file.parent.name != "lessons"
        assert page.evaluate("document.documentElement.scrollWidth <= innerWidth"), file
        prose = page.evaluate("""() => {
            document.querySelectorAll("code, pre, script").forEach(node => node.remove());
            return document.querySelector("main").textContent;
        }""")
        assert "$" not in prose and "**" not in prose, file


def test_figures_are_fetched_when_they_come_into_view_and_then_move(site):
    page, folder = site
    fetched = []
    page.on("request", lambda request: "/figures/" in request.url and fetched.append(request.url))
    page.goto((folder / "lessons" / f"{LESSONS[0].stem}.html").as_uri())
    places = page.locator("[data-recording]").all()
    assert len(places) == 3 and len(fetched) < 3
    for place in places:
        place.scroll_into_view_if_needed()
        shown = place.locator(".kinlib-figure")
        nudge(shown)
        shown.get_by_role("button", name="Play").click()
        assert len(shown.evaluate(WATCH, [60, 10])) == 10
        shown.get_by_role("button", name="Pause").click()
        before = shown.evaluate(MARKS)
        shown.locator(".kinlib-buttons button").last.click()
        wait_for_change(shown, before)
    expect(shown.get_by_role("slider", name="θ₅")).to_be_disabled()
    expect(shown.get_by_role("status")).to_contain_text("need a kernel")


def test_on_a_phone_the_menu_folds_away_and_a_figures_panels_are_stacked(site):
    page, folder = site
    page.set_viewport_size({"width": 390, "height": 760})
    page.goto((folder / "index.html").as_uri())
    expect(page.locator("nav")).to_be_hidden()
    page.get_by_role("button", name="Menu").click()
    page.locator("nav").get_by_role("link", name="00 · Start here").click()
    page.locator("[data-recording]").first.scroll_into_view_if_needed()
    sheets = page.locator("[data-recording]").first.locator(".kinlib-canvas > svg")
    expect(sheets).to_have_count(2)
    assert min(sheets.evaluate_all("all => all.map(svg => 13 * svg.getScreenCTM().a)")) > 9


def test_the_search_the_contents_and_the_download(site):
    page, folder = site
    page.goto((folder / "index.html").as_uri())
    page.get_by_role("searchbox").fill("<b>no such words")
    expect(page.locator(".results")).to_have_text("Nothing has all those words.")
    page.get_by_role("searchbox").fill("GRASHOF")
    expect(page.locator(".results a").first).to_contain_text("Grashof")
    page.locator(".results a").filter(has_text="01 · Vector loops ›").first.click()
    expect(page.locator(":target")).to_contain_text("Grashof")

    page.get_by_text("On this page").click()
    page.locator(".contents").get_by_role("link", name="Exercises").click()
    expect(page.locator(":target")).to_contain_text("Exercises")
    with page.expect_download() as download:
        page.get_by_role("link", name="download the notebook").click()
    assert download.value.path().read_bytes() == (folder / "lessons" / LESSONS[1].name).read_bytes()
