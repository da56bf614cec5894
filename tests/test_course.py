"""The course as a whole: its notebooks, its links, its environments and its errata."""

import ast
import re
import tomllib

import numpy as np
import pytest
import yaml
from numpy.testing import assert_allclose
from packaging.requirements import Requirement

import kinlib as kl
from tests.helpers import LESSONS, ROOT, SOLUTIONS, cells, reference

PAGES = [ROOT / "README.md", *sorted((ROOT / "course").glob("*.md"))]
OTHERS = sorted(set((ROOT / "course").rglob("*.ipynb")) - set(SOLUTIONS))
OTHERS = [path for path in OTHERS if ".ipynb_checkpoints" not in path.parts]


def short(path):
    return f"{path.parent.name}/{path.stem}"


@pytest.mark.parametrize("notebook", LESSONS + SOLUTIONS + OTHERS, ids=short)
def test_outputs_are_stored_clean_and_compared(notebook):
    code = cells(notebook, "code")
    assert [cell.execution_count for cell in code] == list(range(1, len(code) + 1))
    for cell in code:
        for output in cell.outputs:
            assert output.output_type != "error" and output.get("name") != "stderr"
            assert not any("widget" in kind for kind in output.get("data", {}))
            if "image/png" in output.get("data", {}):
                assert len(output.metadata["image/png"]["alt"]) > 20
            if output.output_type == "stream":
                assert "nbval-check-output" in cell.metadata.tags


@pytest.mark.parametrize("page", PAGES + LESSONS + SOLUTIONS + OTHERS, ids=short)
def test_links_lead_somewhere_and_mathematics_is_plain(page):
    is_notebook = page.suffix == ".ipynb"
    texts = (
        [c.source for c in cells(page, "markdown")] if is_notebook else [page.read_text("utf-8")]
    )
    for text in texts:
        text = re.sub(r"(?s)```.*?```|`[^`]*`", "", text)
        for target in re.findall(r"\]\(([^)#]+)", re.sub(r"(?s)\$\$.*?\$\$|\$.*?\$", "", text)):
            assert (page.parent / target).exists(), target
        assert text.count("$") % 2 == 0
        assert not re.search(r"\\(newcommand|def|operatorname)\b|(?<!\\)\\[(\[]", text)


def test_every_lesson_is_listed():
    assert [path.name for path in SOLUTIONS] == [path.name for path in LESSONS]
    for page in (ROOT / "README.md", ROOT / "course" / "syllabus.md"):
        assert all(lesson.name in page.read_text("utf-8") for lesson in LESSONS)


def test_the_environments_pin_what_the_project_needs():
    text = (ROOT / "environment.yml").read_text()
    assert (ROOT / "binder" / "environment.yml").read_text() == text
    assert not (ROOT / "binder" / "environment.yml").is_symlink()
    python, _, pip = yaml.safe_load(text)["dependencies"]
    pins = dict(line.split("==") for line in pip["pip"])
    project = tomllib.loads((ROOT / "pyproject.toml").read_text())["project"]
    assert re.fullmatch(r"python=3\.\d+", python)
    assert python.split("=")[1] in Requirement(f"python{project['requires-python']}").specifier
    for needed in map(Requirement, project["dependencies"]):
        assert pins[needed.name] in needed.specifier
    assert project["version"] == kl.__version__


def test_binder_runs_the_source_that_a_student_sees_with_a_notebook_that_fits():
    script = (ROOT / "binder" / "postBuild").read_text()
    assert script.startswith("#!/bin/bash\nset -e") and script.split()[-2:] == ["-e", "."]
    pins = yaml.safe_load((ROOT / "environment.yml").read_text())["dependencies"][-1]["pip"]
    pins = dict(line.split("==") for line in pins)
    # Notebook 7.n is built on JupyterLab 4.n, and admits no other.
    assert pins["notebook"].split(".")[:2] == ["7", pins["jupyterlab"].split(".")[1]]


def test_installing_on_colab_replaces_nothing():
    """The versions are from googlecolab/backend-info, in late 2026."""
    colab = """anywidget==0.9.21 contourpy==1.4.0 ipykernel==6.17.1 ipython==7.34.0
        ipywidgets==7.7.1 jupyter-client==7.4.9 lazy-loader==0.6 matplotlib==3.10.0 mpmath==1.3.0
        nbclient==0.10.4 nbconvert==7.17.2 nbformat==5.11.1 networkx==3.7 numpy==2.1.3
        pillow==11.3.0 scipy==1.16.3 sympy==1.14.0"""
    project = tomllib.loads((ROOT / "pyproject.toml").read_text())["project"]
    admitted = {r.name: r.specifier for r in map(Requirement, project["dependencies"])}
    for name, version in (pin.split("==") for pin in colab.split()):
        assert version in admitted[name], name


@pytest.mark.parametrize("sample", reference("five_bar")["regular_samples"])
def test_erratum_the_printed_acjs_are_not_the_hessians(sample):
    angles = float(sample["theta2"]), float(sample["theta5"])
    pose = kl.move(kl.catalog.five_bar(angles=angles, mode=sample["mode"]), [angles])
    a = {2: 1, 3: 1.43, 4: 1.45, 5: 1.29}
    theta = {k: pose.angle(f"link{k}").value[0] for k in a}
    nu = {k: pose.angle(f"link{k}").vcv[0] for k in a}
    for k, other in ((3, 4), (4, 3)):
        wanted = {key: np.array(value, dtype=float) for key, value in sample[f"theta{k}"].items()}
        printed = np.outer(nu[k], nu[k]) - np.diag(nu[k])
        assert_allclose(printed, wanted["wrong_acj_from_printed_eq41"], atol=1e-9)
        assert np.abs(printed - wanted["acj"]).max() > 0.4
        n = sum(
            sign * a[j] * np.cos(theta[j] - theta[other]) * np.outer(nu[j], nu[j])
            for j, sign in ((2, 1), (3, 1), (4, -1), (5, -1))
        )
        assert_allclose(-n / (a[k] * np.sin(theta[3] - theta[4])), wanted["acj"], atol=1e-9)


def test_erratum_the_velocity_by_the_right_arm_has_one_i():
    pose = kl.move(kl.catalog.five_bar(), [[2, 1]])
    a3, a4, a5 = (pose.point(name).value for name in ("A3", "A4", "A5"))
    inside = pose.angle("link4").vcv * (a3 - a4) + pose.angle("link5").vcv * (a4 - a5)
    assert_allclose(pose.point("A3").vcv, 1j * inside)


def test_erratum_the_acj_is_not_null_where_the_vcv_is():
    angle = np.pi - np.arccos((1.34**2 + 1.74**2 - 1.43**2) / (2 * 1.34 * 1.74))
    theta3 = kl.place(kl.catalog.five_bar(), [[angle, angle]]).angle("link3")
    assert_allclose(theta3.vcv, 0, atol=1e-12)
    assert_allclose(np.linalg.eigvalsh(theta3.acj[0]), [-2.50931, 0.53263], atol=1e-5)


def linked_source(lesson):
    prose = "\n".join(cell.source for cell in cells(lesson, "markdown"))
    return {ROOT / path for path in re.findall(r"\]\(\.\./(kinlib/[\w/]+\.py)\)", prose)}


@pytest.mark.parametrize("lesson", LESSONS[1:], ids=short)
def test_the_lesson_links_its_source_and_shows_a_function_from_it(lesson):
    listings = [
        output.data["text/markdown"].strip("`").removeprefix("python")
        for cell in cells(lesson, "code")
        if "figures.source(" in cell.source and "nbval-check-output" in cell.metadata.tags
        for output in cell.outputs
    ]
    shown = {node.name for code in listings for node in ast.parse(code).body}
    trees = [ast.parse(file.read_text("utf-8")) for file in linked_source(lesson)]
    defined = {n.name for tree in trees for n in ast.walk(tree) if isinstance(n, ast.FunctionDef)}
    assert shown and shown <= defined


def test_every_file_of_methods_is_linked_from_a_lesson():
    files = set((ROOT / "kinlib" / "methods").glob("[a-z]*.py"))
    assert files and files - set().union(*map(linked_source, LESSONS)) == set()
