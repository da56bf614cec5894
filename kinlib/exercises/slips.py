"""The slips that can be made in any exercise. One is named only if it explains every case."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from dataclasses import replace
from typing import Any

import numpy as np

from kinlib.arrays import Array
from kinlib.exercises.exercise import Exercise, is_text

Pairs = list[tuple[Array, Array]]  # for each case, the student's answer and the right one
Mend = Callable[[Array, Array], tuple[Array, Array]]  # makes the two agree, if the slip was made

NEARLY = 0.03
ORDINALS = ("first", "second", "third", "fourth", "fifth", "sixth")

MENDS: dict[str, Mend] = {
    "The real part is right, and the answer is real. Take .real.": lambda a, b: (a.real, b),
    "The size is right and the sign is not.": lambda a, b: (-a, b),
    "That is the conjugate: the mirror image, or a turn the other way.": lambda a, b: (a.conj(), b),
    "That is the real part alone. The answer is complex.": lambda a, b: (a, b.real),
    "The real and imaginary parts are swapped.": lambda a, b: (1j * a.conj(), b),
    "That is the transpose.": lambda a, b: (a.T, b),
    "The order is reversed.": lambda a, b: (a[::-1] if a.ndim else a, b),
    "That is 180/π times the answer. Angles are in radians, not degrees.": (
        lambda a, b: (a * np.pi / 180, b)
    ),
    "That is π/180 times the answer. Did you convert an angle that needed no conversion?": (
        lambda a, b: (a * 180 / np.pi, b)
    ),
    "That is the square of the answer.": lambda a, b: (a, b**2),
    "That is the square root of the answer.": lambda a, b: (a**2, b),
    "That is the reciprocal of the answer.": lambda a, b: (1 / a, b),
    "That is the size alone, without its sign or direction.": lambda a, b: (a, np.abs(b)),
    "The fractions are cut off. Look for int, // or an array of whole numbers.": (
        lambda a, b: (a, np.trunc(b.real + 1e-9 * np.sign(b.real)))
    ),
    "The numbers are right, and their order is not.": (
        lambda a, b: (np.sort(a), np.sort(b)) if a.ndim == b.ndim == 1 else (a, b)
    ),
}


def general_slip(exercise: Exercise, pairs: Pairs) -> str:
    """What the wrong answers have in common, in a sentence or two. Empty if nothing is found."""
    with np.errstate(all="ignore"):
        return next(_slips(exercise, pairs), "")


def _slips(exercise: Exercise, pairs: Pairs) -> Iterator[str]:
    """The slips that fit, the most telling first."""

    def fits(mend: Mend) -> bool:
        return all(exercise.agree(*mend(a, b)) for a, b in pairs)

    if is_text(pairs[0][1]) or pairs[0][1].dtype == bool:
        if any(a.shape != b.shape for a, b in pairs):
            yield f"It should return {exercise.returns}."
        if all(a.dtype == bool and a != b for a, b in pairs):
            yield "True and False are the wrong way round."
        return
    pairs = [(a + 0j, b + 0j) for a, b in pairs]
    if any(not np.isfinite(a).all() for a, _ in pairs):
        yield "NaN or infinity often comes from a square root or arccos out of range, or from 1/0."
    if any(exercise.aligned(a, b).shape != b.shape for a, b in pairs):
        yield (
            "That is the transpose."
            if fits(lambda a, b: (a.T, b))
            else (f"It should return {exercise.returns}.")
        )
        return
    given = np.concatenate([a.ravel() for a, _ in pairs])
    ours = np.concatenate([exercise.aligned(a, b).ravel() for a, b in pairs])
    right = np.concatenate([b.ravel() for _, b in pairs])
    if len(pairs) > 2 and fits(lambda a, b: (a, pairs[0][0])):
        yield "Yours is the same in every case. Does it use its arguments?"
    error = np.maximum(np.abs((ours - right).real), np.abs((ours - right).imag))
    for places in range(6):
        if _is_round(given, places) and (error < 0.50001 * 10.0**-places).all():
            how = f"{places} decimal place{'s' * (places > 1)}" if places else "whole numbers"
            yield f"That is right, but rounded to {how}. Return every digit."
    yield from (hint for hint, mend in MENDS.items() if fits(mend))
    yield from _one_part(exercise, pairs)
    typical = np.median(np.abs(right)) if pairs[1:] else 0
    if (error <= NEARLY * (np.abs(right) + typical)).all() and not _is_round(
        np.r_[given, right], 0
    ):
        yield (
            "That is nearly right, but not accurate enough. Look for a number that was rounded, a "
            "coarse step or difference, or a fit to badly spread points."
        )
    if len(np.unique(right)) > 2 and exercise.free != "scale":  # fewer could fit by chance
        factor: Any = np.vdot(right, ours) / np.vdot(right, right)
        factor = np.linalg.norm(ours) / np.linalg.norm(right) if exercise.free else factor
        if fits(lambda a, b: (a / factor, b)):
            yield f"Yours is always {_short(factor)} times the answer."
        if fits(lambda a, b: (a - (ours - right)[0], b)):
            yield f"Yours is always the answer plus {_short((ours - right)[0])}."
    if fits(lambda a, b: (np.abs(a), np.abs(b))):
        what = "direction" if np.abs(right.imag).max() > 1e-9 else "sign"
        yield f"The size is right, and the {what} is not always."


def _one_part(exercise: Exercise, pairs: Pairs) -> Iterator[str]:
    """Which parts of the answer are right in every case, and what is wrong with the others."""
    if exercise.free:
        return
    whole = replace(exercise, parts=(), is_polynomial=False)
    for parts in _ways_to_split(exercise, [b for _, b in pairs]):
        split = {name: [(part(a), part(b)) for a, b in pairs] for name, part in parts.items()}
        wrong = [name for name in parts if not all(whole.agree(*pair) for pair in split[name])]
        if right := [name for name in parts if name not in wrong]:
            rest = [tuple(np.squeeze([parts[k](x) for k in wrong]) for x in pair) for pair in pairs]
            why = general_slip(whole, rest) if len(wrong) == 1 else ""  # type: ignore[arg-type]
            yield f"Right: {', '.join(right)}. Not right: {', '.join(wrong)}. {why}".strip()


def _ways_to_split(exercise: Exercise, right: list[Array]) -> Iterator[dict[str, Callable]]:
    names = exercise.parts
    if not names and {b.shape for b in right} in [{(n,)} for n in range(2, 7)]:
        names = tuple(f"the {ordinal} number" for ordinal in ORDINALS[: len(right[0])])
    if names:
        yield {name: lambda x, name=name: x[np.array(names) == name].squeeze() for name in names}
    if all(b.ndim == 2 and len(b) == len(b.T) for b in right):
        yield {"the diagonal": np.diag, "the other entries": lambda x: x[np.eye(len(x)) == 0]}
    if all(
        max(np.abs(part(b)).max(initial=0) for b in right) > 1e-9 for part in (np.real, np.imag)
    ):
        yield {"the real part": np.real, "the imaginary part": np.imag}


def _is_round(numbers: Array, places: int) -> bool:
    return bool(np.allclose(numbers, numbers.round(places), rtol=1e-12, atol=1e-12))


def _short(number: complex) -> str:
    real, imaginary = (
        part * (abs(part) > 1e-6 * abs(number)) for part in (number.real, number.imag)
    )
    return f"{real:.4g}" if not imaginary else f"{imaginary:.4g}j" if not real else f"{number:.4g}"
