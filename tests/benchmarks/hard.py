"""Change points, limits and cams, which pylinkage cannot do alike, against release 8a66335."""

import os
import pickle
import subprocess
import sys
import tempfile
from contextlib import ExitStack

import numpy as np
from numpy.testing import assert_allclose

from tests.benchmarks import work
from tests.benchmarks.timing import faster
from tests.helpers import ROOT

RELEASE = "8a66335"


def worker(folder):
    command, path = [sys.executable, work.__file__], {"PYTHONPATH": str(folder)}
    return subprocess.Popen(
        command, env=os.environ | path, stdin=subprocess.PIPE, stdout=subprocess.PIPE
    )


def ask(process, name, poses):
    process.stdin.write(f"{poses} {name}\n".encode())
    process.stdin.flush()
    return pickle.load(process.stdout)


def results():
    with ExitStack() as stack:
        old = stack.enter_context(tempfile.TemporaryDirectory())
        source = subprocess.check_output(["git", "archive", RELEASE, "kinlib"], cwd=ROOT)
        subprocess.run(["tar", "-x"], input=source, cwd=old, check=True)
        rivals = [stack.enter_context(worker(folder)) for folder in (ROOT, old)]
        for name in work.HARD:
            for poses in (3600, 360):
                ours, theirs = (ask(rival, name, poses)[1] for rival in rivals)
                for point in theirs:
                    assert_allclose(ours[point], theirs[point], rtol=1e-6, atol=1e-5)
                times = [[ask(rival, name, poses)[0] for rival in rivals] for _ in range(15)]
                yield faster(f"{name}, {poses} poses", *np.median(times, axis=0), RELEASE, 3)
