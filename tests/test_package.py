"""The package as a whole: the order of its imports, its examples, and its reference pages."""

import ast
import inspect
import re
import subprocess
import sys

import networkx as nx
import pytest

import kinlib as kl
from kinlib import exercises, figures
from tests.helpers import ROOT, public_functions

LAYERS = ["errors _moved", "methods", "arrays storage", "solver topology elimination"]
LAYERS += [
    "planar spatial fourloop",
    "catalog files",
    "figures",
    "exercises",
    "lessons",
    "classroom",
]
LAYER = {part: k for k, layer in enumerate(LAYERS) for part in layer.split()}
FILES = {
    ".".join(path.relative_to(ROOT).with_suffix("").parts).removesuffix(".__init__"): path
    for path in (ROOT / "kinlib").rglob("*.py")
}
DRAWING = {"matplotlib", "ipywidgets", "anywidget"}
PAGES = {
    kl: ["reference", "design"],
    kl.catalog: ["reference", "spatial", "fourloop", "graphs"],
    kl.topology: ["graphs"],
    kl.elimination: ["fourloop"],
    kl.spatial: ["spatial"],
    kl.fourloop: ["fourloop"],
    exercises: ["reference"],
    figures: ["reference", "figures", "fourloop", "graphs"],
}


def imported(file):
    """Every module that a file imports, inside its functions too."""
    for node in ast.walk(ast.parse(file.read_text("utf-8"))):
        if isinstance(node, ast.Import):
            yield from (alias.name for alias in node.names)
        elif isinstance(node, ast.ImportFrom):
            assert not node.level, file
            inner = (f"{node.module}.{alias.name}" for alias in node.names)
            yield from (name if name in FILES else node.module for name in inner)


IMPORTS = [(module, used) for module, file in FILES.items() for used in imported(file)]
OURS = [(module, used) for module, used in IMPORTS if used.startswith("kinlib.")]


def test_each_layer_imports_only_from_earlier_ones():
    assert {m.split(".")[1] for m in FILES if "." in m} == {*LAYER, "__main__", "_moved"}
    assert [used for _, used in OURS if used not in FILES] == []  # no path of an old release
    for module, used in IMPORTS:
        part, library, inside = [*module.split("."), ""][1], *[*used.split("."), ""][:2]
        if part in LAYER and library == "kinlib":
            # The top level offers everything up to the figures.
            assert inside == part or LAYER[inside or "figures"] < LAYER[part], (module, used)
        elif library in DRAWING:
            assert LAYER[part] >= LAYER["figures"], (module, used)


def test_in_the_plane_parts_come_first_and_then_the_engine():
    def rank(module):
        return {"parts": 0, "engine": 1}.get([*module.split("."), ""][2], 2)

    planar = [pair for pair in OURS if all(name.startswith("kinlib.planar") for name in pair)]
    assert planar and [(module, used) for module, used in planar if rank(used) > rank(module)] == []


def test_no_lesson_imports_another():
    lessons = [[re.findall(r"lesson\d+", name) for name in pair] for pair in OURS]
    assert [(module, used) for module, used in lessons if used and used != module] == []


def test_there_is_no_import_cycle():
    assert list(nx.simple_cycles(nx.DiGraph(OURS))) == []


def test_nothing_heavy_is_loaded_until_it_is_used():
    code = "import kinlib as k, sys; k.catalog, k.spatial, k.topology, k.fourloop, k.load, k.move"
    loaded = subprocess.check_output([sys.executable, "-c", f"{code}; print(*sys.modules)"])
    assert not {"scipy", "sympy", "networkx", *DRAWING} & set(loaded.decode().split())


def public(module):
    """Its functions and classes, with each class's own methods."""
    for name in module.__all__:
        if callable(value := getattr(module, name)):
            yield name, value
            for method, member in inspect.getmembers(value) if inspect.isclass(value) else ():
                is_ours = getattr(member, "__module__", None) or ""
                if method[0] != "_" and callable(member) and is_ours.startswith("kinlib"):
                    yield method, member


def text_of(module):
    return "\n".join((ROOT / "course" / f"{page}.md").read_text("utf-8") for page in PAGES[module])


@pytest.mark.parametrize("module", PAGES, ids=lambda module: module.__name__)
def test_everything_public_is_in_the_manual(module):
    quoted = set(re.findall(r"\w+", " ".join(re.findall("(?s)```.*?```|`[^`]+`", text_of(module)))))
    general = [name for name, value in public(module) if ".lessons." not in value.__module__]
    assert [name for name in general if name not in quoted] == []


def agrees(call, function):
    """Whether a call in the manual has every parameter of a function, in order, with its default.

    `name=...` says only that there is a default.
    """
    parameters = inspect.signature(function).parameters.values()
    parameters = [p for p in parameters if p.name != "self" and p.name[0] != "_"]
    stars = {inspect.Parameter.VAR_POSITIONAL: "*", inspect.Parameter.VAR_KEYWORD: "**"}
    written = [(ast.unparse(argument), None) for argument in call.args]
    written += [(k.arg, k.value) if k.arg else (ast.unparse(k), None) for k in call.keywords]
    if [name for name, _ in written] != [stars.get(p.kind, "") + p.name for p in parameters]:
        return False
    for (_, value), parameter in zip(written, parameters, strict=True):
        if value is None:
            if parameter.default is not parameter.empty or parameter.kind is parameter.KEYWORD_ONLY:
                return False
        elif parameter.default is parameter.empty or ast.literal_eval(value) not in (
            ...,
            parameter.default,
        ):
            return False
    return True


def wrong_signatures(text):
    """Of the calls that open its paragraphs and table rows, those that no function answers to."""
    known = [(f.__name__, f) for f in public_functions() if ".methods." not in f.__module__]
    known += [pair for module in PAGES for pair in public(module)]
    openings = re.findall(r"\n\n(`[\w.]+\([a-z_*][^`]*\)`)", text)
    for cell in openings + re.findall(r"^\| (`.*?) \|", text, re.MULTILINE):
        for code in re.findall(r"`([\w.]+\([^`]*\))`", cell):
            call = ast.parse(code, mode="eval").body
            *owner, name = ast.unparse(call.func).split(".")
            functions = [value for n, value in known if n == name]
            for module in PAGES:  # `kl.move` is not `spatial.move`
                if owner[-1:] == [module.__name__.split(".")[-1].replace("kinlib", "kl")]:
                    functions = [getattr(module, name)]
            if name != "len" and not any(agrees(call, function) for function in functions):
                yield code, sorted({str(inspect.signature(function)) for function in functions})


@pytest.mark.parametrize("page", sorted((ROOT / "course").glob("*.md")), ids=lambda page: page.stem)
def test_the_manuals_signatures_are_the_codes(page):
    assert dict(wrong_signatures(page.read_text("utf-8"))) == {}


@pytest.mark.parametrize(
    "code",
    [
        "move(nonsense, wrong, third)",
        "kl.place(inputs, mechanism, flip=())",
        "kl.place(mechanism, inputs)",
        "kl.place(mechanism, inputs, flip)",
        "kl.place(mechanism, inputs, flip=None)",
        "kl.place(mechanism, inputs=None, flip=())",
        "absent(mechanism)",
    ],
)
def test_a_wrong_signature_would_be_noticed(code):
    table = f"| `kl.place(mechanism, inputs, flip=())`, `{code}` | Words |"
    assert list(dict(wrong_signatures(table))) == [code]
