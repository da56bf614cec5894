"""The copies of the source in a student's folder: there, up to date, and never imported."""

import hashlib
import json
import re
import shutil
import subprocess
import sys
from pathlib import Path

import nbformat
import pytest
from nbclient import NotebookClient

import kinlib as kl
from kinlib.classroom import sources

NAME = "methods/resultants.py"
COPY, INSTALLED = Path("mine/kinlib", NAME), sources.PACKAGE / NAME


@pytest.fixture(autouse=True)
def filled(kinlib):
    kinlib("lab", "mine", "--no-launch")


def test_every_link_leads_to_the_installed_code():
    links = [
        (page.parent / target, sources.PACKAGE / name)
        for page in [*Path("mine").rglob("*.ipynb"), *Path("mine").rglob("*.md")]
        for target, name in re.findall(r"\]\(([./]*kinlib/([^)#]*))", page.read_text("utf-8"))
    ]
    assert links and all(copy.read_bytes() == real.read_bytes() for copy, real in links)


@pytest.mark.slow
@pytest.mark.parametrize("start", ["mine", "mine/lessons"])
def test_python_and_a_kernel_import_the_installed_package(start):
    COPY.write_text("raise SystemExit('the copy was imported')")
    code = "import kinlib.methods.resultants as r, kinlib; print(kinlib.__file__, r.__file__)"
    wanted = f"{kl.__file__} {INSTALLED}"
    output = subprocess.check_output([sys.executable, "-c", code], cwd=start, text=True)
    assert output.strip() == wanted
    notebook = nbformat.v4.new_notebook(cells=[nbformat.v4.new_code_cell(code)])
    NotebookClient(notebook, resources={"metadata": {"path": start}}).execute()
    assert notebook.cells[0].outputs[0].text.strip() == wanted


@pytest.mark.parametrize("named", [True, False])
def test_an_upgrade_renews_a_copy_and_removes_one_that_is_gone(kinlib, monkeypatch, named):
    Path("newer/methods").mkdir(parents=True)
    Path("newer", NAME).write_text("newer = True")
    Path("mine/course/notes.md").write_text("[mine](../kinlib/errors.py)")
    kinlib("lab", "mine", "--no-launch")
    copy, gone = COPY.resolve(), Path("mine/kinlib/errors.py").resolve()
    assert gone.is_file()
    monkeypatch.setattr(sources, "PACKAGE", Path("newer").resolve())
    monkeypatch.chdir("." if named else "mine/lessons")
    assert "kept" not in kinlib("lab", *["mine"] * named, "--no-launch")
    assert copy.read_text() == "newer = True" and not gone.exists()


def test_a_record_of_bare_whole_digests_is_still_read(kinlib):
    COPY.write_bytes(b"older")
    record = {NAME: hashlib.sha256(b"older").hexdigest()}
    Path("mine/kinlib", sources.RECORD).write_text(json.dumps(record))
    assert "kept" not in kinlib("lab", "mine", "--no-launch")
    assert COPY.read_bytes() == INSTALLED.read_bytes()


@pytest.mark.parametrize("record", [None, "[", "[1]", '{"files": {"a.py": 1}}'])
def test_an_edited_copy_is_kept_and_named(kinlib, record):
    COPY.write_text("# my notes")
    if record:
        Path("mine/kinlib", sources.RECORD).write_text(record)
    for _ in range(2):
        assert f"kinlib/{NAME} was kept" in kinlib("lab", "mine", "--no-launch")
    assert COPY.read_text() == "# my notes"


def test_a_folder_from_before_the_copies_gets_them(kinlib, monkeypatch):
    shutil.rmtree("mine/kinlib")
    monkeypatch.chdir("mine")
    kinlib("lab", "--no-launch")
    assert Path("kinlib", NAME).read_bytes() == INSTALLED.read_bytes()


def test_a_checkout_is_left_alone(kinlib):
    COPY.unlink()
    Path("mine/kinlib/__init__.py").touch()
    kinlib("lab", "mine", "--no-launch")
    assert not COPY.exists()


def test_a_link_to_the_packages_own_init_makes_no_package(kinlib):
    Path("mine/course/notes.md").write_text("[top](../kinlib/__init__.py)")
    kinlib("lab", "mine", "--no-launch")
    assert not list(Path("mine").rglob("__init__.py"))


def test_a_file_in_the_way_does_not_stop_the_lessons(kinlib):
    shutil.rmtree("mine/kinlib")
    Path("mine/kinlib").write_text("mine")
    assert "could not be copied" in kinlib("lab", "mine", "--no-launch")
