"""Import paths of earlier releases. Programs and pickles that name them go on working."""

import sys
from collections.abc import Callable
from importlib import import_module
from importlib.machinery import ModuleSpec
from importlib.util import find_spec
from types import ModuleType

# Each old module, and the modules that now hold what it held.
HOMES = {
    "classroom.inside": ["classroom.grading.inside"],
    "classroom.kernel": ["classroom.grading.kernel"],
    "classroom.marking": ["classroom.grading.marking"],
    "classroom.statements": ["classroom.grading.statements"],
    "elimination.loops": ["elimination.matrices"],
    "elimination.pencils": ["elimination.matrices"],
    "elimination.resultants": ["elimination.matrices"],
    "exercises.coefficients": ["lessons.lesson02.checks"],
    "exercises.dynamics": ["lessons.lesson17.checks"],
    "exercises.fourloops": [
        "lessons.lesson12.checks",
        "lessons.lesson13.checks",
        "exercises.cases",
    ],
    "exercises.geometry": ["exercises.cases"],
    "exercises.graphs": [
        "lessons.lesson14.checks",
        "lessons.lesson15.checks",
        "lessons.lesson16.checks",
        "exercises.cases",
    ],
    "exercises.hessians": ["lessons.lesson05.checks"],
    "exercises.influence": ["lessons.lesson09.checks", "lessons.lesson10.checks"],
    "exercises.jacobians": ["lessons.lesson04.checks", "exercises.cases"],
    "exercises.loops": ["lessons.lesson01.checks"],
    "exercises.pairs": ["lessons.lesson07.checks"],
    "exercises.resultants": ["lessons.lesson11.checks"],
    "exercises.screws": ["lessons.lesson08.checks", "exercises.cases"],
    "exercises.singularities": ["lessons.lesson06.checks"],
    "exercises.start": ["lessons.lesson00.checks"],
    "exercises.vectors": ["lessons.lesson03.checks", "exercises.cases"],
    "figures.explorer": ["figures.views.explorer"],
    "figures.graphs": ["figures.views.graphs"],
    "figures.lessons": [],
    "figures.lessons.chains": ["lessons.lesson14.figures"],
    "figures.lessons.circuits": ["lessons.lesson16.figures"],
    "figures.lessons.coefficients": ["lessons.lesson02.figures"],
    "figures.lessons.cycles": ["lessons.lesson15.figures"],
    "figures.lessons.dynamics": ["lessons.lesson17.figures"],
    "figures.lessons.fourloops": ["lessons.lesson12.figures"],
    "figures.lessons.hessians": ["lessons.lesson05.figures"],
    "figures.lessons.influence": [
        "lessons.lesson09.figures",
        "lessons.lesson10.figures",
        "figures.views.matrices",
    ],
    "figures.lessons.jacobians": ["lessons.lesson04.figures"],
    "figures.lessons.loops": ["lessons.lesson01.figures"],
    "figures.lessons.pairs": ["lessons.lesson07.figures"],
    "figures.lessons.resultants": ["lessons.lesson11.figures"],
    "figures.lessons.screws": ["lessons.lesson08.figures"],
    "figures.lessons.shared": ["lessons.shared"],
    "figures.lessons.singularities": ["lessons.lesson06.figures"],
    "figures.lessons.spheres": ["lessons.lesson13.figures"],
    "figures.lessons.start": ["lessons.lesson00.figures"],
    "figures.lessons.vectors": ["lessons.lesson03.figures"],
    "figures.linkage": ["figures.views.linkage"],
    "figures.machine": ["figures.views.machine"],
    "figures.maps": ["figures.views.maps"],
    "figures.pictures": ["figures.views.pictures"],
    "figures.profiles": ["figures.views.profiles"],
    "figures.rig": ["figures.views.rig"],
    "figures.roots": ["figures.views.roots"],
    "figures.scene": ["figures.views.scene"],
    "figures.structures": ["figures.views.structures"],
    "planar.arrays": ["arrays"],
    "planar.contacts": ["planar.parts.contacts"],
    "planar.curves": ["planar.parts.curves"],
    "planar.drawing": ["planar.parts.drawing"],
    "planar.dyads": ["planar.engine.dyads"],
    "planar.groups": ["planar.engine.groups"],
    "planar.jets": ["planar.engine.jets"],
    "planar.loops": ["planar.engine.loops", "solver.mobility"],
    "planar.mobility": ["planar.engine.mobility"],
    "planar.paths": ["solver.paths"],
    "planar.places": ["planar.engine.places"],
    "planar.plain": ["planar.engine.shortcut"],
    "planar.quantity": ["solver.quantity"],
    "planar.reading": ["planar.parts.reading"],
    "planar.singular": ["solver.singular"],
    "planar.solver": ["solver.newton"],
    "planar.steps": ["solver.steps", "solver.safety"],
    "planar.storage": ["storage"],
    "planar.sums": ["planar.engine.sums"],
    "planar.surface": ["planar.engine.surface", "arrays"],
    "planar.system": ["planar.engine.system"],
    "planar.toml": ["planar.parts.toml"],
    "planar.tracing": ["planar.engine.tracing"],
}


def submodules(package: str) -> Callable[[str], ModuleType]:
    """A package's `__getattr__`, by which its modules, old and new, need no import of their own."""

    def find(name: str) -> ModuleType:
        if name.startswith("_") or not find_spec(f"{package}.{name}"):
            raise AttributeError(f"module {package!r} has no attribute {name!r}")
        return import_module(f"{package}.{name}")

    return find


class _OldPaths:
    """Makes a module of the old name, and fills it from the new ones.

    It is a finder and a loader, without the bases in `importlib.abc`, which is slow to import.
    """

    def find_spec(self, name: str, path: object, target: object = None) -> ModuleSpec | None:
        if not name.startswith("kinlib.") or (old := name.removeprefix("kinlib.")) not in HOMES:
            return None
        return ModuleSpec(name, self, is_package=not HOMES[old])  # type: ignore[arg-type]

    def create_module(self, spec: ModuleSpec) -> None:
        """An ordinary module will do."""

    def exec_module(self, module: ModuleType) -> None:
        contents = vars(module)
        for home in HOMES[module.__name__.removeprefix("kinlib.")]:
            for name, value in vars(import_module(f"kinlib.{home}")).items():
                if name == "EXERCISES":  # one module held the checks of several lessons
                    contents[name] = contents.get(name, {}) | value
                elif not name.startswith("__"):
                    contents.setdefault(name, value)


sys.meta_path.append(_OldPaths())
