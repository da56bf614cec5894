"""`kinlib site`: every page, link and picture is there, and nothing comes from elsewhere."""

import re
from pathlib import Path
from urllib.parse import unquote

import nbformat
import pytest
from bs4 import BeautifulSoup

from kinlib import figures, methods
from tests.helpers import LESSONS, ROOT


@pytest.mark.slow
def test_the_site_is_whole(kinlib):
    kinlib("site", "public", "--stills")
    pages = {
        path.resolve(): BeautifulSoup(path.read_text("utf-8"), "html.parser")
        for path in Path("public").rglob("*.html")
    }
    for path, page in pages.items():
        assert len(page.select("nav a")) == len(pages)
        for node in page.select("[href], [src]"):
            address, _, anchor = unquote(node.get("href") or node["src"]).partition("#")
            if not address.startswith("data:"):
                target = (path.parent / address).resolve() if address else path
                assert target.is_file(), (path, address)
                assert not anchor or pages[target].find(id=anchor), (path, address, anchor)
    for lesson in LESSONS:
        page = pages[Path("public/lessons", f"{lesson.stem}.html").resolve()]
        stored = len(re.findall('"image/png": "', lesson.read_text("utf-8")))
        assert len([image for image in page("img") if len(image["alt"]) > 20]) == stored >= 3


@pytest.mark.slow
def test_an_instructors_own_copy_is_converted_and_its_text_stays_text(kinlib):
    for name, text in [("course/syllabus.md", "# Mine"), ("course/installing.md", "# A < B & C")]:
        Path("course").mkdir(exist_ok=True)
        Path(name).write_text(text)
    cell = nbformat.v4.new_code_cell("print(name)")
    cell.outputs = [nbformat.v4.new_output("stream", name="stdout", text="<script>x</script>")]
    Path("lessons").mkdir()
    nbformat.write(nbformat.v4.new_notebook(cells=[cell]), "lessons/00_start_here.ipynb")
    for _ in range(2):
        assert "Wrote 4 pages" in kinlib("site")
    page = Path("kinlib-site/lessons/00_start_here.html").read_text("utf-8")
    assert "&lt;script&gt;x" in page and "A &lt; B &amp; C" in page


def test_a_link_to_the_source_leads_to_a_highlighted_page(kinlib):
    Path("course").mkdir()
    Path("course/syllabus.md").write_text("# Mine")
    listing = figures.source(methods.resultants.sylvester)
    cell = nbformat.v4.new_code_cell("figures.source(sylvester)")
    cell.outputs = [
        nbformat.v4.new_output("display_data", {"text/markdown": listing._repr_markdown_()})
    ]
    link = nbformat.v4.new_markdown_cell("[it](../kinlib/topology/atlas.py)")
    Path("lessons").mkdir()
    nbformat.write(nbformat.v4.new_notebook(cells=[link, cell]), "lessons/00_start_here.ipynb")
    kinlib("site")

    def read(address):
        return BeautifulSoup(Path("kinlib-site/lessons", address).read_text("utf-8"), "html.parser")

    lesson = read("00_start_here.html")
    assert lesson.select_one(".output_markdown .highlight").text.strip() == listing
    address = lesson.find("a", string="it")["href"]
    assert lesson.nav.find("a", href=address).text == "topology/atlas.py"
    code = read(address).select_one(".highlight")
    assert code.text.strip() == (ROOT / "kinlib/topology/atlas.py").read_text("utf-8").strip()
    assert code.find("span", class_="k", string="def")


@pytest.mark.slow
def test_live_figures_are_recorded_and_one_that_fails_stays_still(kinlib):
    Path("course").mkdir()
    Path("course/syllabus.md").write_text("# Mine")
    cells = []
    for code in ["f.rounded_roots()", "f.plot([0, 1], {'y': [0, 1]}, 'x', 'y')", "f.nonsense()"]:
        cells.append(nbformat.v4.new_code_cell(f"from kinlib import figures as f; {code}"))
        picture = {"data": {"image/png": "AAAA"}, "metadata": {"image/png": {"alt": code}}}
        cells[-1].outputs = [nbformat.v4.new_output("display_data", **picture)]
    cells.append(nbformat.v4.new_code_cell("open('ran', 'w')"))
    Path("lessons").mkdir()
    nbformat.write(
        nbformat.v4.new_notebook(cells=cells), lesson := Path("lessons/00_start_here.ipynb")
    )
    before, said = lesson.read_bytes(), kinlib("site")
    assert "recorded 1 live figure" in said and "stay still, because AttributeError" in said
    assert lesson.read_bytes() == before and not Path("lessons/ran").exists()
    page = Path("kinlib-site", lesson.with_suffix(".html"))
    (live,) = BeautifulSoup(page.read_text("utf-8"), "html.parser").select("[data-recording]")
    assert live.img["alt"] == "f.rounded_roots()"
    assert "digits kept" in Path("kinlib-site", live["data-recording"]).read_text("utf-8")
    kinlib("site", "--stills")
    assert "data-recording" not in page.read_text("utf-8")
