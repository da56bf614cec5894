"""Taking installers and shell commands out of a submission.

They were meant for the student's machine, and `%pip install` would change the instructor's. This
prevents accidents. It is no sandbox.
"""

import ast

from IPython.core.inputtransformer2 import TransformerManager

INSTALLERS = {"pip", "conda", "mamba", "micromamba", "uv"}
SHELLS = {"!", "sx", "sc", "system", "bash", "sh", "cmd", "script"}
WRAPPERS = {"capture", "time", "timeit", "prun"}  # magics whose last argument is more code


class WithoutShell(ast.NodeTransformer):
    """Replaces each such call that IPython has made by `[]`, and lists the lines in `skipped`."""

    def __init__(self) -> None:
        self.skipped: list[str] = []

    def visit_Call(self, node: ast.Call) -> ast.AST:
        match node.func:
            case ast.Attribute(ast.Call(ast.Name("get_ipython")), method):
                words = [getattr(argument, "value", None) for argument in node.args]
            case _:
                return self.generic_visit(node)
        if not words or not all(isinstance(word, str) for word in words):
            return node
        first, *rest = map(str, words)
        sign = {"run_line_magic": "%", "run_cell_magic": "%%"}.get(method)
        if method in ("system", "getoutput") or (sign and first in INSTALLERS | SHELLS):
            self.skipped.append(" ".join(f"{sign or '!'}{first} {' '.join(rest)}".split()))
            return ast.List([], ast.Load())
        if sign and first in WRAPPERS and rest:
            node.args[-1] = ast.Constant(self._inside(rest[-1]))
        return node

    def _inside(self, code: str) -> str:
        before = len(self.skipped)
        try:
            tree = self.visit(ast.parse(TransformerManager().transform_cell(code)))
        except SyntaxError:
            return code  # the magic will report it, and run nothing
        return ast.unparse(tree) if len(self.skipped) > before else code
