"""Files of either kind of mechanism. One that has `limbs` is a parallel mechanism.

The planar format is in `kinlib.planar.files`. Nothing in a file is ever evaluated.
"""

from __future__ import annotations

import json
from typing import Any

from kinlib.errors import KinlibError, require_known
from kinlib.planar import files as planar
from kinlib.planar.mechanism import Mechanism, require_format
from kinlib.planar.parts import toml
from kinlib.spatial.joints import KEYS as JOINTS, read_entry
from kinlib.spatial.mechanism import ParallelMechanism
from kinlib.storage import PathLike, read_text, write_whole

KEYS = ("format", "point", "actuated", "digits", "limbs")
MOST_LIMBS = MOST_JOINTS = 12


def load(path: PathLike) -> Mechanism | ParallelMechanism:
    """Read a mechanism file. A refusal names the file, the line and the cause.

    Parameters
    ----------
    path : str or Path
        A TOML file, as described in course/files.md. Nothing in it is evaluated.

    Returns
    -------
    Mechanism or spatial.ParallelMechanism
        The mechanism that it describes: a parallel one if the file has `limbs`.

    See Also
    --------
    save : Write such a file.

    Examples
    --------
    >>> import os, tempfile
    >>> import kinlib as kl
    >>> with tempfile.TemporaryDirectory() as folder:
    ...     kl.save(kl.catalog.five_bar(), os.path.join(folder, "robot.toml"))
    ...     kl.load(os.path.join(folder, "robot.toml")).inputs
    ('link2', 'link5')
    """
    text = read_text(path, planar.MOST_BYTES)
    try:
        raw = toml.parse(text)
        if {"limbs", "actuated"} & {key.strip().casefold() for key in raw}:
            return ParallelMechanism(**_arguments(raw, text))
    except KinlibError as error:
        raise KinlibError(planar.located(path, str(error))) from None
    return planar.from_text(text, path)


def save(mechanism: Mechanism | ParallelMechanism, path: PathLike) -> None:
    """Write a file from which `load` gives the same mechanism, to the last digit.

    Parameters
    ----------
    mechanism : Mechanism or spatial.ParallelMechanism
        A planar one must have no parametric profile, because a file holds no formulas.
    path : str or Path
        The TOML file to write. If saving fails, any file that was there is left as it was.

    Examples
    --------
    >>> import pathlib, tempfile
    >>> import kinlib as kl
    >>> with tempfile.TemporaryDirectory() as folder:
    ...     kl.save(kl.catalog.four_bar(), file := pathlib.Path(folder, "wiper.toml"))
    ...     file.read_text().splitlines()[:3]
    ['format = 1', 'inputs = ["crank"]', 'ground = "ground"']
    """
    if not isinstance(mechanism, ParallelMechanism):
        planar.save(mechanism, path)
        return
    data: dict[str, Any] = {"format": 2} | mechanism.to_dict()
    try:
        _require_size(limbs := data.pop("limbs"))
    except KinlibError as error:
        raise KinlibError(f"Cannot save {path}: {error}") from None
    # Numbers, lists of them and the joints' letters are written alike in JSON and in TOML.
    lines = [*(f"{key} = {json.dumps(value)}" for key, value in data.items()), "", "limbs = ["]
    for k, limb in enumerate(limbs):
        joints = (", ".join(f"{key} = {json.dumps(v)}" for key, v in j.items()) for j in limb)
        lines += [f"  [  # limb {k}", *(f"    {{ {joint} }}," for joint in joints), "  ],"]
    write_whole(path, "\n".join([*lines, "]\n"]).encode())


def _arguments(raw: dict[str, Any], text: str) -> dict[str, Any]:
    """What a file gives to `ParallelMechanism`, with its words in standard spelling."""
    line: int | None = None
    try:
        data = _standard(raw)
        line = toml.line_of(text, ["format"])
        require_format(version := data.pop("format", 2))
        if version == 1:
            raise KinlibError("A file with limbs is format 2. Write format = 2.")
        for key, value in data.items():
            line = toml.line_of(text, [key])
            require_known(key, KEYS, "key", "for a parallel mechanism")
            if key == "point":
                toml.require_numbers(value, 3, key)
        line = None
        if missing := [key for key in ("limbs", "actuated", "point") if key not in data]:
            raise KinlibError(f"A parallel mechanism needs {' and '.join(missing)}. Add it.")
        limbs, line = data["limbs"], toml.line_of(text, ["limbs"])
        if not isinstance(limbs, list) or not all(isinstance(limb, list) for limb in limbs):
            raise KinlibError("Write limbs = [[{ type = ... }, ...], ...]: a list for each limb.")
        _require_size(limbs)
        lines = iter(toml.table_lines(text))
        for k, limb in enumerate(limbs):
            for a, joint in enumerate(limb):
                line = next(lines, line) if isinstance(joint, dict) else line
                limb[a] = _joint(joint, f"joint {a} of limb {k}")
    except KinlibError as error:
        raise KinlibError(f"line {line}: {error}" if line else str(error)) from None
    return data


def _joint(joint: Any, what: str) -> Any:
    if isinstance(joint, dict):
        joint = _standard(joint)
        if isinstance(kind := joint.get("type"), str) and kind.strip().capitalize() in JOINTS:
            joint["type"] = kind.strip().capitalize()
        for key in {"axis", "axes", "point", "to", "pitch"} & set(joint):
            for part in joint[key] if key == "axes" and type(joint[key]) is list else [joint[key]]:
                toml.require_numbers(part, 1 if key == "pitch" else 3, f"In {what}, {key}")
    return read_entry(joint, what)


def _standard(table: dict[str, Any]) -> dict[str, Any]:
    standard = {key.strip().casefold(): value for key, value in table.items()}
    if len(standard) < len(table):
        raise KinlibError("A key is given twice, in two spellings. Remove one.")
    return standard


def _require_size(limbs: list[Any]) -> None:
    if len(limbs) > MOST_LIMBS or any(len(limb) > MOST_JOINTS for limb in limbs):
        raise KinlibError(f"The limit for a file is {MOST_LIMBS} limbs of {MOST_JOINTS} joints.")
