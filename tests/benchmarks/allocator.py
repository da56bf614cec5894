"""What the block that `kinlib.arrays` allocates at import is worth."""

import os
import subprocess
import sys

import numpy as np

from tests.benchmarks.timing import faster
from tests.helpers import ROOT

# A new process each time, since glibc remembers the largest block that it has been given back.
CODE = """
import sys, numpy as np
empty = np.empty
if sys.argv[1] == "without":
    np.empty = lambda *given, **options: None
import kinlib.arrays
np.empty = empty
import kinlib as kl
from tests.benchmarks.timing import race
from tests.benchmarks.work import by_kinlib, one_turn
for mechanism in kl.catalog.four_bar(tracer=(2, 1)), kl.catalog.jansen_leg():
    path = one_turn(mechanism, 3600)
    print(*race(lambda: by_kinlib(mechanism, path), runs=5))
"""


def results():
    def run(how):
        command, path = [sys.executable, "-c", CODE, how], {"PYTHONPATH": str(ROOT)}
        return [float(t) for t in subprocess.check_output(command, env=os.environ | path).split()]

    ours, bare = np.median([[run("with"), run("without")] for _ in range(5)], axis=0)
    for k, name in enumerate(["Four-bar", "Jansen's leg"]):
        yield faster(f"{name}, 3600 poses, with the 24 MB block", ours[k], bare[k], "without it")
