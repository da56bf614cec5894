"""`kinlib refresh` stores stills, and changes nothing when nothing changed."""

import nbformat
import pytest

from kinlib.classroom.command import main


def write(path, *sources):
    cells = [nbformat.v4.new_code_cell(source) for source in sources]
    nbformat.write(nbformat.v4.new_notebook(cells=cells), path)
    return str(path)


@pytest.mark.slow
def test_a_second_refresh_changes_nothing(tmp_path):
    path = tmp_path / "a.ipynb"
    name = write(path, "from kinlib import figures\nprint(1 + 1)", "figures.wiper()")
    assert main(["refresh", "--check", name]) == 1 and b"image/png" not in path.read_bytes()
    assert main(["refresh", name]) == 0
    stored = path.read_bytes(), path.stat().st_mtime_ns
    assert set(nbformat.read(path, 4).cells[1].outputs[0].data) == {"image/png", "text/plain"}
    assert main(["refresh", name]) == 0
    assert (path.read_bytes(), path.stat().st_mtime_ns) == stored


@pytest.mark.slow
def test_a_notebook_that_fails_is_left_as_it_was(tmp_path, capsys):
    path = tmp_path / "a.ipynb"
    name = write(path, "print(1)", "1 / 0")
    before = path.read_bytes()
    assert main(["refresh", name]) == 1 and path.read_bytes() == before
    assert "ZeroDivisionError" in capsys.readouterr().err
    path.write_text("not a notebook")
    assert main(["refresh", name]) == 1
