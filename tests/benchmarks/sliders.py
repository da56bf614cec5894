"""The kernel's time for one slider step of every live figure: solving, drawing and encoding."""

import json
import time

import numpy as np

from kinlib.figures.controls import Slider
from tests.helpers import ROOT, run_notebook

LIMIT = 0.016


def step_times(figure, name):
    """Up to ten steps from the slider's starting value, and back."""
    control, times = figure.controls[name], []
    way = 1 if control.value < (control.low + control.high) / 2 else -1
    for k in [*range(1, 11), *range(9, -1, -1)]:
        start = time.process_time()
        figure.set(**{name: control.value + way * k * control.step})
        json.dumps(figure.canvas.shot)
        times.append(time.process_time() - start)
    return times[:10]  # the way back may be remembered


def results():
    show, slowest = run_notebook(ROOT / "course" / "demos.ipynb")[-1], {}
    for number, (lesson, title) in enumerate(show.titles):
        show.show(number)
        sliders = [name for name, c in show.figure.controls.items() if isinstance(c, Slider)]
        medians = [np.median(step_times(show.figure, name)) for name in sliders]
        slowest[f"lesson {lesson[:2]}, {title}"] = max(medians)
    typical = f"{1e3 * np.median(list(slowest.values())):.1f} ms"
    yield f"One slider step, the median of {len(slowest)} figures", typical, "", None
    for k, name in enumerate(sorted(slowest, key=slowest.get, reverse=True)):
        if k < 3 or slowest[name] >= LIMIT:
            yield f"… {name}", f"{1e3 * slowest[name]:.1f} ms", "under 16 ms", slowest[name] < LIMIT
