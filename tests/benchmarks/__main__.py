"""kinlib beside its peers, in one run: `python -m tests.benchmarks [PART ...]`.

Each part checks that the answers agree before it reports a time. The status is 1 if a target is
missed. `course/performance.md` explains the method.
"""

import importlib
import os
import platform
import sys

PARTS = (
    "motions",
    "hard",
    "allocator",
    "roots",
    "growth",
    "sliders",
    "latency",
    "remote",
    "lessons",
)

if __name__ == "__main__":
    os.environ["OPENBLAS_NUM_THREADS"] = "1"  # as on Binder, and before NumPy is loaded
    if set(sys.argv[1:]) - set(PARTS):
        sys.exit(f"Name any of these parts, or none for all: {', '.join(PARTS)}.")
    print(f"Python {platform.python_version()}, {platform.machine()}, {os.cpu_count()} cores\n")
    print("| Work | Measured | Target | |\n|---|---|---|---|")
    missed = False
    for part in sys.argv[1:] or PARTS:
        try:
            module = importlib.import_module(f"tests.benchmarks.{part}")
        except ModuleNotFoundError as error:
            sys.exit(f'{error}. Install the peers with: pip install -e ".[test,peers]"')
        for work, measured, target, met in module.results():
            verdict = {True: "met", False: "MISSED", None: ""}[None if met is None else bool(met)]
            print(f"| {work} | {measured} | {target} | {verdict} |", flush=True)
            missed |= verdict == "MISSED"
    sys.exit(int(missed))
