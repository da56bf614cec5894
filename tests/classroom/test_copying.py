"""An older copy of the course gets the new lessons, and loses no work."""

import json
from pathlib import Path

import kinlib
from kinlib.classroom import copying, lab
from tests.helpers import LESSONS, ROOT


def test_an_upgrade_renews_what_is_untouched_and_keeps_the_rest(tmp_path, monkeypatch, capsys):
    old, copy = tmp_path / "old", tmp_path / "copy"
    first, second, third, new = (path.relative_to(ROOT) for path in LESSONS[:4])
    for name, content in {first: b"old", second: b"old", third: LESSONS[2].read_bytes()}.items():
        copying.create(old / name, content)
    copying.update(copy, old)
    for name in (second, third):
        (copy / name).write_text("my work")
    monkeypatch.chdir(copy)
    lab.prepare(None)
    beside = second.with_stem(f"{second.stem}-{kinlib.__version__}")
    for name, like in {first: first, beside: second, new: new}.items():
        assert name.read_bytes() == (ROOT / like).read_bytes()
    assert second.read_text() == third.read_text() == "my work"
    said = capsys.readouterr().out
    assert all(name.name in said for name in (first, second, beside, new))
    assert third.as_posix() not in said
    beside.unlink()
    lab.prepare(None)
    assert not beside.exists() and "Changed" not in capsys.readouterr().out


def test_an_older_package_leaves_a_newer_copy_alone(tmp_path):
    copying.create(tmp_path / "old/lessons/a.ipynb", b"old")
    copying.create(tmp_path / "new/lessons/a.ipynb", b"new")
    copying.update(tmp_path / "copy", tmp_path / "new")
    record = tmp_path / "copy" / copying.RECORD
    record.write_text(json.dumps(json.loads(record.read_text()) | {"version": "99.0"}))
    assert copying.update(tmp_path / "copy", tmp_path / "old").edited == ["lessons/a.ipynb"]


def test_the_first_release_is_known_without_a_record(tmp_path, monkeypatch):
    digests = copying.read_record(copying.FIRST_RELEASE)[1]
    assert sum(Path(name).parent.name == "lessons" for name in digests) == 18
    monkeypatch.setattr(copying, "FIRST_RELEASE", tmp_path / "first.json")
    copying.FIRST_RELEASE.write_text(json.dumps({"lessons/a.ipynb": copying.digest(b"old")}))
    copying.create(tmp_path / "copy/lessons/a.ipynb", b"old")
    copying.create(tmp_path / "new/lessons/a.ipynb", b"new")
    assert copying.update(tmp_path / "copy", tmp_path / "new").renewed == ["lessons/a.ipynb"]
