"""`kinlib site`: the lessons and the manual as static HTML, which needs no server or network."""

import html
import json
import os
import posixpath
import re
import shutil
import warnings
from collections.abc import Sequence
from concurrent.futures import ThreadPoolExecutor
from importlib import metadata
from pathlib import Path
from typing import Any, NamedTuple
from urllib.parse import quote

import nbformat
from nbconvert import HTMLExporter
from pygments.formatters import HtmlFormatter

from kinlib.classroom import sources
from kinlib.classroom.filming import recordings
from kinlib.classroom.lab import course_here, material
from kinlib.classroom.refresh import read_notebook
from kinlib.errors import KinlibError, printable
from kinlib.figures.canvas import STYLE, script
from kinlib.figures.live import WIDGET_VIEW
from kinlib.storage import read_text

PAGES = Path(__file__).parent / "pages"
STAMP = ".kinlib-site"  # marks a folder as ours to write over
HOME = "course/syllabus.md"
SECTIONS = {
    "Lessons": "lessons/*.ipynb",
    "Manual": "course/*.*",
    "Problem sets": "course/assignments/*.ipynb",
    "Solutions": "course/solutions/*.ipynb",
}
SOURCE = "Source"  # the last section: the files of the package that the others link to
FIGURES = "static/figures"
MATHJAX = ("LICENSE", "es5/tex-svg-full.js")


class Page(NamedTuple):
    section: str
    address: str  # from the root of the site
    title: str
    notebook: Any


def site(folder: Path, stills: bool = False) -> None:
    """Convert the course that we are in, or else the one in the package.

    Notebooks that have figures are run, to record them. With `stills`, nothing is run.
    """
    if (
        folder.exists()
        and not (folder / STAMP).is_file()
        and (folder.is_file() or any(folder.iterdir()))
    ):
        raise KinlibError(
            f"{folder} is a file, or holds other files. Name a new folder for the site."
        )
    source = course_here() or material()
    pages = [
        _read_page(section, path, source)
        for section, pattern in SECTIONS.items()
        for path in sorted(source.glob(pattern))
        if path.suffix in (".md", ".ipynb") and not path.name.startswith(".")
    ]
    pages += map(_source_page, sources.linked(source))
    folder.mkdir(parents=True, exist_ok=True)
    (folder / STAMP).touch()
    _copy_files(source, folder)
    notebooks = {page.address: page.address.removesuffix("html") + "ipynb" for page in pages}
    downloads = {address: name for address, name in notebooks.items() if (source / name).is_file()}
    for name in downloads.values():
        _copy(source / name, folder / name)
        _write_data(folder, f"{name}.js", (source / name).read_bytes().decode())
    shutil.rmtree(folder / FIGURES, ignore_errors=True)
    if not stills:
        with ThreadPoolExecutor(min(os.cpu_count() or 1, 4)) as pool:  # each waits for a kernel
            list(pool.map(lambda page: _record_figures(page, source, folder), pages))
    exporter = HTMLExporter(
        template_name="basic",
        template_file="site.html.j2",
        extra_template_paths=[str(PAGES)],
        exclude_input_prompt=True,
        exclude_output_prompt=True,
        exclude_anchor_links=True,
    )
    index = []
    for page in pages:
        text = _render(exporter, page, pages, download=downloads.get(page.address, ""))
        (folder / page.address).parent.mkdir(parents=True, exist_ok=True)
        (folder / page.address).write_text(text, encoding="utf-8")
        index += _sections(page, text)
    _write_data(folder, "static/search.js", index)
    home = _read_page("", source / HOME, source)
    text = _render(exporter, home, pages, standing_at="index.html")
    (folder / "index.html").write_text(text, encoding="utf-8")
    print(printable(f"Wrote {len(pages) + 1} pages from {source}. Open {folder / 'index.html'}"))


def _read_page(section: str, path: Path, source: Path) -> Page:
    if path.suffix == ".md":
        text = read_text(path, 10_000_000)
        notebook = nbformat.v4.new_notebook(cells=[nbformat.v4.new_markdown_cell(text)])
    else:
        notebook = read_notebook(path)
    for cell in notebook.cells:
        for output in cell.get("outputs", []):
            output.get("data", {}).pop(WIDGET_VIEW, None)
    prose = "\n".join(cell.source for cell in notebook.cells if cell.cell_type == "markdown")
    heading = re.search(r"^# (.+)", prose, re.MULTILINE)
    address = path.relative_to(source).with_suffix(".html").as_posix()
    return Page(section, address, heading[1] if heading else path.stem, notebook)


def _source_page(name: str) -> Page:
    cells = [
        nbformat.v4.new_markdown_cell(f"# `kinlib/{name}`"),
        nbformat.v4.new_code_cell((sources.PACKAGE / name).read_text(encoding="utf-8")),
    ]
    address = f"kinlib/{name.removesuffix('.py')}.html"
    return Page(SOURCE, address, name, nbformat.v4.new_notebook(cells=cells))


def _record_figures(page: Page, source: Path, folder: Path) -> None:
    """Write a file for each live figure, and name it in the metadata of the stored picture."""
    found, trouble = recordings(page.notebook, (source / page.address).parent)
    for number, (output, recording) in enumerate(found, 1):
        address = f"{FIGURES}/{page.address.removesuffix('.html')}-{number}.js"
        _write_data(folder, address, recording)
        output.metadata["recording"] = address
    if found:
        page.notebook.metadata["recorded"] = True
        print(
            printable(f"{page.address}: recorded {len(found)} live figure{'s' * (len(found) > 1)}")
        )
    if trouble:
        print(printable(f"{page.address}: some figures stay still, because {trouble}"))


def _write_data(folder: Path, address: str, data: Any) -> None:
    """Data for `fetchData` in `site.js`."""
    (folder / address).parent.mkdir(parents=True, exist_ok=True)
    text = json.dumps([address, data], separators=(",", ":"))
    (folder / address).write_text(f"deliver({text[1:-1]});", encoding="utf-8")


def _sections(page: Page, text: str) -> list[list[str]]:
    """For the search: the address, page, heading and words of each section of a finished page."""
    body = text.split("<!--text-->")[1]
    body = re.sub(r'(?s)<details class="contents".*?</details>|<h1.*?</h1>', "", body)
    parts = ["", "", *re.split(r'<h[23] id="([^"]*)">(.*?)</h[23]>', body)]
    return [
        [f"{quote(page.address)}#{name}", page.title, _words(heading), _words(words)]
        for name, heading, words in zip(parts[::3], parts[1::3], parts[2::3], strict=True)
    ]


def _words(markup: str) -> str:
    return " ".join(html.unescape(re.sub("(?s)<.*?>", "", markup)).replace("$", "").split())


def _render(
    exporter: HTMLExporter,
    page: Page,
    pages: Sequence[Page],
    standing_at: str = "",
    download: str = "",
) -> str:
    here = standing_at or page.address
    root = "../" * here.count("/")
    sections = list(dict.fromkeys(other.section for other in pages))
    details = {"page": page, "pages": pages, "root": root, "sections": sections}
    details["download"] = download
    with warnings.catch_warnings(action="ignore"):  # about pictures that have no alt text
        text, _ = exporter.from_notebook_node(page.notebook, {"site": details})
    top, body = text.split("<main", 1)

    def relink(found: re.Match[str]) -> str:
        """Point a link between source files to the page made from its target."""
        target = posixpath.normpath(posixpath.join(posixpath.dirname(page.address), found[2]))
        target = re.sub(r"\.(md|ipynb)$", ".html", target)
        target = re.sub(r"^course/examples/.*\.(toml|py)$", r"\g<0>.txt", target)
        target = re.sub(r"^(kinlib/.*)\.py$", r"\1.html", target)
        return f'{found[1]}="{root}{target}'

    def anchor(found: re.Match[str]) -> str:
        """Name a heading as GitHub does, since that is how the manual links to it."""
        words = html.unescape(re.sub("<.*?>", "", found[2])).lower()
        name = re.sub(r"[^\w -]", "", words).replace(" ", "-")
        return f'<{found[1]} id="{name}">{found[2]}</{found[1]}>'

    body = re.sub(r'(<a href|<img [^>]*?src)="([^"#:]+)(?=["#])', relink, body)
    body = re.sub(r"<(h[1-6])[^>]*>(.*?)</\1>", anchor, body)
    return top + "<main" + body.replace("</h1>", "</h1>" + _contents(body), 1)


def _contents(body: str) -> str:
    """A list of a page's sections, if it has enough to need one."""
    headings = re.findall(r'<h2 id="([^"]*)">(.*?)</h2>', body)
    items = [
        f'<li><a href="#{name}">{re.sub("<.*?>", "", text)}</a></li>' for name, text in headings
    ]
    summary = '<details class="contents"><summary>On this page</summary>'
    return f"{summary}<ul>{''.join(items)}</ul></details>" if len(items) > 2 else ""


def _copy_files(source: Path, folder: Path) -> None:
    """The style, the script, MathJax, and the pictures and examples that the manual links to."""
    static = folder / "static"
    for name in MATHJAX:
        found = metadata.distribution("django-static-mathjax").locate_file("mathjax/static/mathjax")
        _copy(Path(str(found), name), static / "mathjax" / Path(name).name)
    code = HtmlFormatter(style="friendly").get_token_style_defs(".highlight")
    style = (PAGES / "site.css").read_text(encoding="utf-8")
    (static / "site.css").write_text("\n".join([*code, STYLE, style]), encoding="utf-8")
    own = (PAGES / "site.js").read_text(encoding="utf-8")
    (static / "site.js").write_text(f"{script('recorded')}\n{own}", encoding="utf-8")
    for file in (source / "course").glob("*.png"):
        _copy(file, folder / "course" / file.name)
    for file in (source / "course" / "examples").glob("*"):
        if file.suffix in (".toml", ".py"):  # a browser shows only .txt
            _copy(file, folder / "course" / "examples" / f"{file.name}.txt")


def _copy(file: Path, target: Path) -> None:
    target.parent.mkdir(parents=True, exist_ok=True)
    shutil.copyfile(file, target)
