"""How time and memory grow with the work, and the time to import."""

import subprocess
import sys
import tracemalloc

import numpy as np

import kinlib as kl
from tests.benchmarks.timing import race
from tests.helpers import dyad_train

ABOUT_TEN = 13


def work(mechanism, poses):
    path = np.linspace(0, 2 * np.pi, poses)

    def run():
        motion = kl.move(mechanism, path)
        return [motion.point(name).acceleration(10, 3) for name in mechanism.points]

    return run


def peak_memory(run):
    tracemalloc.start()
    run()
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    return peak


def tenfold(name, small, large):
    times, memory = race(small, large, rounds=9), peak_memory(large) / peak_memory(small)
    ratio = times[1] / times[0]
    measured = f"{ratio:.1f}× the time ({1e3 * times[1]:.3g} ms), {memory:.1f}× the memory"
    return name, measured, "about 10×", max(ratio, memory) < ABOUT_TEN


def results():
    leg = kl.catalog.jansen_leg()
    yield tenfold("Jansen's leg, 3,600 to 36,000 poses", work(leg, 3600), work(leg, 36_000))
    # With digits given, both trains are searched for special cases, and not only the larger.
    yield tenfold(
        "10 to 100 dyads, built and moved",
        lambda: work(dyad_train(10, digits=2), 3600)(),
        lambda: work(dyad_train(100, digits=2), 3600)(),
    )
    few, many = (dyad_train(count, digits=2).to_dict() for count in (10, 100))
    for data in (few, many):
        data["links"] = dict(reversed(data["links"].items()))
    build = kl.Mechanism.from_dict
    yield tenfold("… built only, listed backwards", lambda: build(few), lambda: build(many))

    def timed(code):
        code = f"import time; t = time.perf_counter(); {code}; print(time.perf_counter() - t)"
        return float(subprocess.check_output([sys.executable, "-c", code]))

    first = "import kinlib as kl; kl.move(kl.catalog.four_bar(), [1])"
    codes = "import numpy", "import numpy, kinlib", first
    numpy, ours, moved = np.median([list(map(timed, codes)) for _ in range(15)], axis=0)
    measured = f"{1e3 * ours:.0f} ms; NumPy {1e3 * numpy:.0f} ms: {ours / numpy:.2f}×"
    yield "`import kinlib`", measured, "under 2×", ours < 2 * numpy
    yield "… and a first motion, which loads the engine", f"{1e3 * moved:.0f} ms", "", None
