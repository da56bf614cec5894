"""What a figure's functions remember between calls, and how to put it back.

A draw or play function may keep a pose, a trail or a direction of travel. Computing frames ahead of
the reader moves all that on, so it is done as a trial, and undone afterwards. This file finds the
state by following the functions' closures, objects and global names, so that whoever writes a
figure need declare nothing. It does not look inside a library's objects, or very large arrays.
"""

from __future__ import annotations

import dis
import operator
import sys
from collections import deque
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from functools import lru_cache, partial
from types import CellType, CodeType, FunctionType, MethodType, SimpleNamespace
from typing import Any

import numpy as np

LARGEST_ARRAY = 20_000
Saved = dict[int, tuple[Any, list[Any]]]  # each holder of state, and what it held


class Memory:
    """The state of some functions."""

    def __init__(self, functions: Iterable[Any]) -> None:
        self._functions = list(functions)
        self._changing: set[int] = set()  # the holders that a trial has been seen to change
        self._last: Saved = {}  # during a trial

    @contextmanager
    def trial(self) -> Iterator[None]:
        """Whatever the functions do meanwhile is forgotten afterwards."""
        outer, before = self._last, self.save()
        self._last = before
        try:
            yield
        finally:
            self._note_changes()
            self._last = outer
            self.restore(before)

    def save(self) -> Saved:
        self._note_changes()
        saved = {id(holder): (holder, held) for holder, held in _holders(self._functions)}
        self._last = self._last and saved
        return saved

    def restore(self, saved: Saved) -> None:
        """Go back. What only the reader's own code changes is left as the reader has it."""
        for key in self._changing & saved.keys():
            _refill(*saved[key])

    def _note_changes(self) -> None:
        for key in self._last.keys() - self._changing:
            holder, held = self._last[key]
            now, same = _held(holder) or [], operator.eq if _is_array(holder) else operator.is_
            if len(now) != len(held) or not all(map(same, now, held)):
                self._changing.add(key)


def _holders(roots: list[Any]) -> Iterator[tuple[Any, list[Any]]]:
    """Everything changeable that can be reached from the roots, with what it holds."""
    seen, waiting = set(), list(roots)
    while waiting:
        thing = waiting.pop()
        if isinstance(thing, int | float | complex | str) or id(thing) in seen:
            continue
        seen.add(id(thing))
        if (held := _held(thing)) is not None:
            yield thing, held
            waiting += held
        if isinstance(thing, FunctionType):
            waiting += [*(thing.__closure__ or ()), thing.__defaults__, thing.__kwdefaults__]
            if not (thing.__module__ or "").startswith("kinlib") and _is_own(thing.__module__):
                waiting += map(thing.__globals__.get, _global_names(thing.__code__, "LOAD_GLOBAL"))
        elif isinstance(thing, MethodType):
            waiting += [thing.__self__, thing.__func__]
        elif isinstance(thing, partial):
            waiting += [thing.func, thing.args, thing.keywords]
        elif isinstance(thing, tuple):
            waiting += thing
        elif isinstance(thing, SimpleNamespace) or _is_own(type(thing).__module__):
            waiting.append(getattr(thing, "__dict__", None))


def _held(thing: Any) -> list[Any] | None:
    if isinstance(thing, list | deque | set):
        return list(thing)
    if isinstance(thing, dict):
        return [*thing, *thing.values()]
    if isinstance(thing, CellType):
        return [] if thing == CellType() else [thing.cell_contents]
    if isinstance(thing, FunctionType) and (names := _global_names(thing.__code__, "STORE_GLOBAL")):
        return [thing.__globals__.get(name) for name in names]
    return [thing.tobytes()] if _is_array(thing) else None


def _refill(holder: Any, held: list[Any]) -> None:
    if isinstance(holder, CellType):
        holder.cell_contents = held[0] if held else None
    elif isinstance(holder, FunctionType):
        names = _global_names(holder.__code__, "STORE_GLOBAL")
        holder.__globals__.update(zip(names, held, strict=True))
    elif isinstance(holder, np.ndarray):
        holder[...] = np.frombuffer(held[0], holder.dtype).reshape(holder.shape)
    elif isinstance(holder, dict):
        holder.clear()
        holder.update(zip(held, held[len(held) // 2 :], strict=False))
    else:
        holder.clear()
        (holder.update if isinstance(holder, set) else holder.extend)(held)


def _is_array(thing: Any) -> bool:
    is_small = isinstance(thing, np.ndarray) and thing.size <= LARGEST_ARRAY
    return is_small and thing.flags.writeable and not thing.dtype.hasobject


@lru_cache
def _is_own(module: str | None) -> bool:
    """Whether a module is one in which figures are written, and no library's."""
    name = module or "__main__"
    if name.startswith("kinlib."):
        return name.startswith(("kinlib.figures.views", "kinlib.lessons"))
    file = getattr(sys.modules.get(name), "__file__", None) or ""
    is_library = name.partition(".")[0] in sys.stdlib_module_names or "-packages" in file
    return name == "__main__" or not is_library


@lru_cache(maxsize=1024)
def _global_names(code: CodeType, use: str) -> list[str]:
    names = [step.argval for step in dis.get_instructions(code) if step.opname == use]
    inner = (part for part in code.co_consts if isinstance(part, CodeType))
    return names + [name for part in inner for name in _global_names(part, use)]
