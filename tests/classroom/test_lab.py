"""`kinlib lab`, from the source tree and from a built wheel."""

import os
import subprocess
import sys
import zipfile

import pytest

from kinlib.classroom import lab, sources
from kinlib.classroom.command import main
from tests.helpers import LESSONS, ROOT, SOLUTIONS


def test_it_copies_the_course_and_never_overwrites(tmp_path, capsys):
    folder = tmp_path / "my course"
    assert main(["lab", str(folder), "--no-launch"]) == 0
    mine, lost = (folder / path.relative_to(ROOT) for path in LESSONS[:2])
    mine.write_text("my work")
    lost.unlink()
    assert main(["lab", str(folder), "--no-launch"]) == 0
    assert mine.read_text() == "my work" and lost.read_bytes() == LESSONS[1].read_bytes()
    assert "were kept: 1" in capsys.readouterr().out


def test_without_a_folder_it_uses_the_course_it_is_in_or_makes_one(tmp_path, monkeypatch):
    monkeypatch.chdir(ROOT / "course")
    assert lab.prepare(None) == ROOT.resolve()
    monkeypatch.chdir(tmp_path)
    assert lab.prepare(None) == tmp_path.resolve() / "kinlib-course"
    assert (tmp_path / "kinlib-course" / lab.FIRST_LESSON).is_file()


@pytest.mark.parametrize("inside", ["", "below"])
def test_a_file_in_the_way_is_one_line_of_error(tmp_path, capsys, inside):
    (tmp_path / "notes").write_text("mine")
    assert main(["lab", str(tmp_path / "notes" / inside), "--no-launch"]) == 1
    error = capsys.readouterr().err
    assert error.count("\n") == 1 and "notes" in error


def test_launch_leaves_address_and_token_to_jupyter(tmp_path, monkeypatch):
    commands = []
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr(os, "execv", lambda program, command: None)
    monkeypatch.setattr(subprocess, "call", lambda command, cwd: commands.append(command))
    main(["lab", "here", "--", "--port", "9000"])
    options = [word for word in commands[0][3:] if word != "--allow-root"]
    assert options == [
        f"--ServerApp.root_dir={tmp_path.resolve() / 'here'}",
        "--LabApp.default_url=/lab/tree/lessons/00_start_here.ipynb",
        "--port",
        "9000",
    ]


@pytest.mark.slow
def test_the_wheel_carries_the_course(tmp_path):
    build = [sys.executable, "-m", "hatchling", "build", "-t", "wheel", "-d", tmp_path]
    subprocess.run(build, cwd=ROOT, check=True, capture_output=True)
    with zipfile.ZipFile(next(tmp_path.glob("*.whl"))) as wheel:
        wheel.extractall(tmp_path / "site")
    script = (
        "import kinlib.figures, kinlib.classroom.command as command; print(kinlib.__file__);"
        "command.main(['lab', '--no-launch'])"
    )
    environment = os.environ | {"PYTHONPATH": str(tmp_path / "site")}
    output = subprocess.check_output([sys.executable, "-c", script], cwd=tmp_path, env=environment)
    assert str(tmp_path / "site") in output.decode()
    linked = [ROOT / "kinlib" / name for name in sources.linked(ROOT)]
    for path in [*LESSONS, *SOLUTIONS, *(ROOT / "course").glob("*.*"), *linked]:
        assert (
            tmp_path / "kinlib-course" / path.relative_to(ROOT)
        ).read_bytes() == path.read_bytes()
    again = [sys.executable, "-c", script]
    output = subprocess.check_output(again, cwd=tmp_path / "kinlib-course", env=environment)
    assert linked and str(tmp_path / "site") in output.decode()
