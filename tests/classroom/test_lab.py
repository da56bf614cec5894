"""`kinlib lab`, from the source tree and from a built wheel."""

import json
import os
import signal
import subprocess
import sys
import sysconfig
import time
import zipfile
from contextlib import closing
from pathlib import Path
from urllib.request import ProxyHandler, Request, build_opener

import pytest
import websocket
from jupyter_client.session import Session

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


@pytest.fixture
def launched(tmp_path, monkeypatch):
    """The options that `kinlib lab here -- ...` gives to JupyterLab, which is not started."""
    commands = []
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("PATH", os.environ["PATH"])
    monkeypatch.setenv("JUPYTER_CONFIG_DIR", str(tmp_path))
    monkeypatch.setattr(os, "execv", lambda program, command: None)
    monkeypatch.setattr(lab, "_wait_for", lambda command, folder: commands.append(command))

    def options(*extra):
        main(["lab", str(tmp_path / "here"), "--", *extra])
        words = commands.pop()
        return [word for word in words[words.index("jupyterlab") + 1 :] if word != "--allow-root"]

    return options


def test_launch_leaves_address_and_token_to_jupyter(launched, tmp_path):
    assert [word for word in launched("--port", "9000") if "terminado" not in word] == [
        f"--ServerApp.root_dir={tmp_path.resolve() / 'here'}",
        "--LabApp.default_url=/lab/tree/lessons/00_start_here.ipynb",
        "--port",
        "9000",
    ]


def test_a_shell_that_the_user_has_chosen_is_kept(launched, tmp_path):
    assert str(launched("--ServerApp.terminado_settings={}")).count("terminado") == 1
    (tmp_path / "jupyter_server_config.py").write_text("c.ServerApp.terminado_settings = {}")
    assert "terminado" not in str(launched())


@pytest.mark.slow
@pytest.mark.skipif(os.name != "posix", reason="it types into a POSIX shell")
def test_it_starts_beside_a_random_py_and_kernels_and_terminals_find_the_command(tmp_path):
    (tmp_path / "mine").mkdir()
    (tmp_path / "mine" / "random.py").write_text("raise SystemExit('the wrong random')")
    folders = {f"JUPYTER_{k}_DIR": str(tmp_path / k) for k in ("CONFIG", "DATA", "RUNTIME")}
    inactive = {"PATH": os.defpath, "SHELL": "/bin/sh", "HOME": str(tmp_path)}
    command = [sys.executable, "-m", "kinlib", "lab", "mine", "--", "--no-browser"]
    with (tmp_path / "log").open("w") as log:
        environment = os.environ | folders | inactive
        server = subprocess.Popen(command, cwd=tmp_path, env=environment, stdout=log, stderr=log)

    def written(name, words):
        file, deadline = tmp_path / name, time.monotonic() + 120
        while not (file.exists() and words in (text := file.read_text())):
            assert server.poll() is None and time.monotonic() < deadline, read_log()
            time.sleep(0.1)
        return text

    def connect(kind, address, **body):
        headers = {"Authorization": f"token {record['token']}"}
        request = Request(f"{record['url']}api/{kind}", json.dumps(body).encode(), headers)
        with build_opener(ProxyHandler({})).open(request) as reply:
            address = "ws" + record["url"][4:] + address.format(**json.load(reply))
        return closing(websocket.create_connection(address, header=headers, http_no_proxy=["*"]))

    read_log = (tmp_path / "log").read_text
    try:
        written("log", "To access the server")
        record = json.loads(next((tmp_path / "RUNTIME").glob("jpserver-*.json")).read_text())
        wanted, ask = (
            str(Path(sysconfig.get_path("scripts"), "kinlib")),
            "(command -v kinlib; echo)",
        )
        with connect("terminals", "terminals/websocket/{name}") as terminal:
            terminal.send(json.dumps(["stdin", f"{ask} > ~/terminal\n"]))
            assert written("terminal", "\n").strip() == wanted
        with connect("kernels", "api/kernels/{id}/channels", path="lessons") as kernel:
            message = Session().msg("execute_request", {"code": f"!{ask} > ~/kernel", "silent": 0})
            kernel.send(json.dumps(message | {"channel": "shell"}, default=str))
            assert written("kernel", "\n").strip() == wanted
    finally:
        server.terminate()
        server.wait(timeout=60)


@pytest.mark.skipif(os.name != "posix", reason="it imitates a console with POSIX signals")
@pytest.mark.slow
def test_on_windows_ctrl_c_waits_for_the_server_to_stop(tmp_path):
    server = (
        "import os, signal, time\n"
        "for _ in range(2): time.sleep(0.3); os.kill(os.getppid(), signal.SIGINT)\n"
        "time.sleep(0.4); raise SystemExit(7)"
    )
    before = signal.signal(signal.SIGINT, signal.default_int_handler)
    try:
        assert lab._wait_for([sys.executable, "-c", server], tmp_path) == 7
    finally:
        signal.signal(signal.SIGINT, before)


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
