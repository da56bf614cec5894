"""Grading runs no installer and no shell command, and loses nothing that stands beside one."""

import nbformat
import pytest
from IPython.core.inputtransformer2 import TransformerManager

from kinlib.classroom.grading.statements import read_statements


class Recorder:
    """Stands for IPython. It runs the code inside a magic, and only notes anything else."""

    def __init__(self):
        self.asked, self.namespace = [], {"get_ipython": lambda: self}
        self.system = self.getoutput = self.asked.append

    def run_line_magic(self, name, *texts):
        if name in ("time", "capture"):
            exec(TransformerManager().transform_cell(texts[-1]), self.namespace)
        else:
            self.asked.append(name)

    run_cell_magic = run_line_magic


def grade(tmp_path, *sources):
    notebook = nbformat.v4.new_notebook(cells=list(map(nbformat.v4.new_code_cell, sources)))
    nbformat.write(notebook, tmp_path / "work.ipynb")
    statements, remarks = read_statements(tmp_path / "work.ipynb")
    shell = Recorder()
    for statement in statements:
        exec(statement.code, shell.namespace)
    return shell, remarks


@pytest.mark.parametrize(
    ("source", "line"),
    [
        ("%pip install numpy\nx = 1", "%pip install numpy"),
        ("x = 1\n%conda install -y numpy", "%conda install -y numpy"),
        ("%mamba install numpy\nx = 1", "%mamba install numpy"),
        ("!pip install \\\n  numpy\nx = 1", "!pip install numpy"),
        ("!!ls\nx = 1", "!ls"),
        ("files = !ls\nx = 1 + len(files)", "!ls"),
        (
            "try:\n    import absent\nexcept ImportError:\n    !pip install a\n    x = 1",
            "install a",
        ),
        ("def f():\n    !ls\n    return 1\nx = f()", "!ls"),
        ("%%capture\n%pip install numpy\nx = 1", "%pip install numpy"),
        ("%time !ls\nx = 1", "!ls"),
        ("!ls\nx = 1\ny = = 2", "!ls"),
    ],
)
def test_the_line_is_skipped_with_a_remark(tmp_path, source, line):
    shell, remarks = grade(tmp_path, source)
    (remark,) = (remark for remark in remarks if "syntax" not in remark)
    assert shell.asked == [] and shell.namespace["x"] == 1
    assert remark.startswith("Code cell 1") and "skipped" in remark and remark.endswith(line)


def test_a_cell_of_shell_is_skipped(tmp_path):
    shell, remarks = grade(tmp_path, "%%bash\npip install numpy")
    assert shell.asked == [] and remarks[0].endswith("%%bash pip install numpy")


def test_what_only_looks_like_one_is_run(tmp_path):
    source = '%matplotlib inline\ntext = """\n!ls\n"""\npip = 4\nx = (7\n%pip\n!= 3)'
    shell, remarks = grade(tmp_path, source)
    assert shell.asked == ["matplotlib"] and not remarks
    assert (shell.namespace["text"], shell.namespace["x"]) == ("\n!ls\n", False)
