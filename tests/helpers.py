"""What several test files share: reference cases, disguises for them, and random mechanisms."""

import ast
import functools
import importlib
import inspect
import json
import pkgutil
import sys
import warnings
from pathlib import Path

import nbformat
import numpy as np

import kinlib as kl

ROOT = Path(__file__).parent.parent


def reference(name):
    return json.loads((ROOT / "tests" / "data" / f"{name}.json").read_text(encoding="utf-8"))


def case(file, name):
    return next(c for c in reference(file)["cases"] if c["name"] == name)


def quiet_move(mechanism, path, **options):
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", kl.KinlibWarning)
        return kl.move(mechanism, path, **options)


def disguise(data, factor=1, shift=0, seed=None):
    """The same mechanism under z -> factor z + shift, and with a seed, listed in another order."""

    def vector(xy, offset=0):
        z = complex(*xy) * factor + offset
        return [z.real, z.imag]

    def place(at):
        return at if isinstance(at, str) else vector(at, shift)

    def shuffled(items):
        items = list(items)
        return items if seed is None else [items[k] for k in rng.permutation(len(items))]

    def profile(entry):
        changes = {
            "centre": place,
            "direction": vector,
            "semi_major": vector,
            "radius": lambda length: length * abs(factor),
            "semi_minor": lambda length: length * abs(factor),
            "through": lambda points: list(map(place, points)),
        }
        return {key: changes.get(key, lambda same: same)(value) for key, value in entry.items()}

    def contact(entry):
        order = shuffled([0, 1])
        links, profiles = ([entry[key][k] for k in order] for key in ("links", "profiles"))
        return entry | {
            "at": place(entry["at"]),
            "links": links,
            "profiles": [*map(profile, profiles)],
        }

    rng = np.random.default_rng(seed)
    return data | {
        "contacts": {name: contact(c) for name, c in shuffled(data.get("contacts", {}).items())},
        "points": {name: place(xy) for name, xy in shuffled(data["points"].items())},
        "links": {name: shuffled(points) for name, points in shuffled(data["links"].items())},
        "sliders": {
            name: s | {"at": place(s["at"]), "direction": vector(s["direction"])}
            for name, s in shuffled(data.get("sliders", {}).items())
        },
    }


def random_mechanism(seed, triads=True, dyads=None, groups=None):
    """Grow a mechanism from random drivers, dyads and triads. The dyads' kinds go in `dyads`."""
    rng = np.random.default_rng(seed)
    points, links, sliders, inputs = {}, {"ground": []}, {}, []

    def link():
        links[name := f"L{len(links)}"] = []
        return name

    def pin(*owners):
        points[name := f"P{len(points)}"] = rng.uniform(-3, 3, 2).tolist()
        for owner in owners:
            links[owner].append(name)

    def join(kind, a, b):
        if kind == "P":
            sliders[name := f"S{len(sliders)}"] = {
                "links": [a, b] if rng.random() < 0.5 else [b, a],
                "at": rng.uniform(-3, 3, 2).tolist(),
                "direction": rng.normal(size=2).tolist(),
            }
            return name
        pin(a, b)
        return [a, b]

    def old(count):
        return [str(k) for k in rng.choice(list(links), count, replace=len(links) < count)]

    for _ in range(rng.integers(1, 4)):
        (base,) = old(1)
        new = link()
        driver = join(rng.choice(["R", "R", "P"]), base, new)
        inputs.append(new if isinstance(driver, list) and rng.random() < 0.5 else driver)
    for _ in range(groups or rng.integers(0, 4)):
        if triads and rng.random() < 0.3:
            bases, plate = old(3), link()
            for base in bases:
                leg = link()
                join("R", base, leg)
                join(rng.choice(["R", "R", "R", "P"]) if base is bases[0] else "R", leg, plate)
        else:
            kinds = rng.choice(["RRR", "RRR", "RRP", "RPR", "PRP", "RPP"])
            if dyads is not None:
                dyads.append(kinds)
            (left, right), a, b = old(2), link(), link()
            for kind, pair in zip(kinds, [(left, a), (a, b), (b, right)], strict=True):
                join(kind, *pair)
    for name in links:
        pin(name)
    return kl.Mechanism(points, links, inputs, sliders=sliders)


def dyad_train(count, **options):
    """A crank that drives a row of rockers, each from the one before."""
    points, links = {"O": (0, -0.2), "A0": (0, 0)}, {"ground": ["O"], "crank": ["O", "A0"]}
    for k in range(1, count + 1):
        points |= {f"Q{k}": (2 * k, -1 - 0.1 * (k % 2)), f"A{k}": (2 * k, 0)}
        links |= {f"rod{k}": [f"A{k - 1}", f"A{k}"], f"rocker{k}": [f"Q{k}", f"A{k}"]}
        links["ground"].append(f"Q{k}")
    return kl.Mechanism(points, links, ["crank"], **options)


def assert_assembled(motion, tolerance=1e-9):
    """Every link is a rigid copy of its drawing, and every slider is on its guide."""
    mechanism, motion = motion.mechanism, motion[motion.reachable]
    atol = tolerance * mechanism.size

    def turn(link):
        return np.exp(1j * (motion.angle(link).value - mechanism.drawn_angle(link)))

    def carry(link, z):
        first = mechanism.links[link][0]
        return motion.point(first).value + turn(link) * (z - mechanism.where(first))

    for link, points in mechanism.links.items():
        for name in points:
            expected = carry(link, mechanism.where(name))
            np.testing.assert_allclose(motion.point(name).value, expected, rtol=1e-9, atol=atol)
    for name, slider in mechanism.sliders.items():
        guide, block = slider.links
        np.testing.assert_allclose(turn(guide), turn(block), rtol=0, atol=tolerance)
        if mechanism.links[guide] and mechanism.links[block]:
            at = mechanism.where(slider.at)
            travel = motion.slide(name).value * mechanism.guide(name)
            np.testing.assert_allclose(
                carry(block, at), carry(guide, at + travel), rtol=1e-9, atol=atol
            )


LESSONS = sorted((ROOT / "lessons").glob("*.ipynb"))
SOLUTIONS = sorted((ROOT / "course" / "solutions").glob("*.ipynb"))


def cells(notebook, kind):
    return [cell for cell in nbformat.read(notebook, 4).cells if cell.cell_type == kind]


@functools.cache
def run_notebook(notebook):
    """Run a notebook's code in this process. Returns what each cell ends with."""
    namespace, shown = {}, []
    for cell in cells(notebook, "code"):
        *body, last = ast.parse(cell.source).body
        is_shown = isinstance(last, ast.Expr)
        exec(compile(ast.Module(body + [last] * (not is_shown), []), notebook, "exec"), namespace)
        if is_shown:
            shown.append(eval(compile(ast.Expression(last.value), notebook, "eval"), namespace))
    return shown


def public_functions():
    """Every function and class that a user meets, and each class's own methods."""
    from kinlib.classroom.analyse import analyse
    from kinlib.figures import controls, marks, panels
    from kinlib.planar.assemblies import Assemblies
    from kinlib.planar.circuits import Circuit
    from kinlib.planar.extremes import Extreme, Extremes
    from kinlib.planar.folds import SingularCurve
    from kinlib.planar.stationary import StationaryPoint, StationaryPoints
    from kinlib.spatial.bodies import Body
    from kinlib.spatial.mechanism import Count
    from kinlib.spatial.square import SquareForm
    from kinlib.spatial.stacked import StackedForm

    found = [analyse, controls.Slider, controls.Choice, marks.Pen, panels.stage, panels.chart]
    found += [Assemblies, Circuit, SingularCurve, StationaryPoint, StationaryPoints]
    found += [Extreme, Extremes, Body, Count, SquareForm, StackedForm]
    packages = [kl, *filter(inspect.ismodule, (getattr(kl, name) for name in kl.__all__))]
    found += [getattr(package, name) for package in packages for name in package.__all__]
    for module in pkgutil.iter_modules(kl.methods.__path__, "kinlib.methods."):
        own = vars(importlib.import_module(module.name)).items()
        found += [v for n, v in own if n[0] != "_" and getattr(v, "__module__", "") == module.name]
    for value in filter(inspect.isclass, list(found)):
        found += [member for name, member in inspect.getmembers(value) if name[0] != "_"]
    ours = (v for v in found if callable(v) and "kinlib" in (getattr(v, "__module__", "") or ""))
    return list(dict.fromkeys(ours))


def calls(work):
    """The functions of kinlib.methods that `work()` enters, as "module.function"."""
    entered = set()

    def note(frame, event, _):
        module = frame.f_globals.get("__name__", "")
        if event == "call" and module.startswith("kinlib.methods."):
            entered.add(f"{module.removeprefix('kinlib.methods.')}.{frame.f_code.co_name}")

    sys.setprofile(note)
    try:
        work()
    finally:
        sys.setprofile(None)
    return entered


def solutions_of(exercise):
    return next(path for path in SOLUTIONS if int(path.name[:2]) == int(exercise.split(".")[0]))
