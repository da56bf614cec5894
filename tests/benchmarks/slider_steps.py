"""The kernel's time for one slider step of every lesson figure: solving, drawing and encoding.

Each slider is moved a step at a time from its starting value. The table gives the median for the
figure's slowest slider.
"""

import inspect
import json
import time

import numpy as np

from kinlib import figures
from kinlib.figures.controls import Slider


def step_time(figure, name, control):
    way = 1 if control.value < (control.low + control.high) / 2 else -1
    times = []
    for k in [*range(1, 8), *range(6, -1, -1)]:
        start = time.process_time()
        figure.set(**{name: control.value + way * k * control.step})
        json.dumps(figure.canvas.frame)
        times.append(time.process_time() - start)
    return np.median(times)


if __name__ == "__main__":
    for label, build in inspect.getmembers(figures, inspect.isfunction):
        signature = inspect.signature(build)
        if signature.return_annotation is figures.LiveFigure and not signature.parameters:
            figure = build()
            sliders = {n: c for n, c in figure.controls.items() if isinstance(c, Slider)}
            worst = max(step_time(figure, name, control) for name, control in sliders.items())
            print(f"{label:24}{1000 * worst:6.1f} ms")
