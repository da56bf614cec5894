"""Every public function is documented in full, and every example runs with nothing imported."""

import doctest
import inspect
import pkgutil
import re
from importlib import import_module

import pytest
from numpydoc.docscrape import NumpyDocString

import kinlib as kl
from tests.helpers import public_functions

MODULES = [m.name for m in pkgutil.walk_packages(kl.__path__, "kinlib.") if "__main__" not in m[1]]
EXAMPLES = {
    test.name: test
    for module in ["kinlib", *MODULES]
    for test in doctest.DocTestFinder().find(import_module(module), globs={})
    if test.examples
}
PUBLIC = {f"{value.__module__}.{value.__qualname__}": value for value in public_functions()}


@pytest.mark.parametrize("name", EXAMPLES)
def test_the_example_runs_in_a_new_notebook(name, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    runner, report = doctest.DocTestRunner(optionflags=doctest.NORMALIZE_WHITESPACE), []
    runner.optionflags |= doctest.ELLIPSIS
    assert not runner.run(EXAMPLES[name], out=report.append).failed, "".join(report)


@pytest.mark.parametrize("name", PUBLIC)
def test_the_docstring_is_complete(name):
    value = PUBLIC[name]
    sections = NumpyDocString(inspect.getdoc(value) or "")
    assert sections["Summary"] and ">>>" in "".join(sections["Examples"])
    if inspect.isclass(value) and issubclass(value, BaseException):
        return
    signature = inspect.signature(value)
    wanted = [p for p in signature.parameters if p != "self" and p[0] != "_"]
    # A result, which no user builds, lists its attributes instead.
    is_result = inspect.isclass(value) and not sections["Parameters"]
    entries = sections["Attributes" if is_result else "Parameters"]
    assert all(entry.type and entry.desc for entry in entries)
    if is_result:
        assert entries
    else:
        assert re.findall(r"\w+", " ".join(entry.name for entry in entries)) == wanted
    if not inspect.isclass(value) and signature.return_annotation != "None":
        assert sections["Returns"] and all(entry.desc for entry in sections["Returns"])
    assert "numpy._typing" not in str(signature) and "collections.abc" not in str(signature)
