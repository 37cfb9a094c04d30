"""Turns Python values into the command's arguments."""

from __future__ import annotations

import json
import os
from collections.abc import Iterable, Iterator, Mapping
from pathlib import Path
from typing import Any, Union

import numpy as np

from ._command import InputError

File = Union[str, "os.PathLike[str]"]
Keys = Mapping[str, Any]


def plain(value: object) -> Any:
    """For json.dumps."""
    if isinstance(value, (np.ndarray, np.generic)):
        return value.tolist()
    if isinstance(value, os.PathLike):
        return os.fspath(value)
    if isinstance(value, (range, Mapping)):
        return dict(value) if isinstance(value, Mapping) else list(value)
    raise InputError(f"{value!r} cannot be the value of a key.")


def text_of(value: object) -> str:
    return str(value) if isinstance(value, (str, Path)) else json.dumps(value, default=plain)


def dotted(keys: Keys, prefix: str = "") -> Iterator[tuple[str, Any]]:
    for name, value in keys.items():
        if isinstance(value, Mapping):
            yield from dotted(value, f"{prefix}{name}.")
        else:
            yield f"{prefix}{name}", value


def flags(**values: object) -> list[str]:
    """`last_rounds=5` is --last-rounds=5. True is a switch, and None and False are left out."""
    return [
        "--" + name.replace("_", "-") + ("" if value is True else f"={text_of(value)}")
        for name, value in values.items()
        if value is not None and value is not False
    ]


def assignments(flag: str, keys: Keys | None) -> list[str]:
    return [f"--{flag}={key}={text_of(value)}" for key, value in dotted(keys or {})]


def variations(vary: Keys | None) -> list[str]:
    """A text stands as it is, so that it can be a range such as "0:5:20"."""
    arguments = []
    for key, values in dotted(vary or {}):
        if not isinstance(values, Iterable):
            raise InputError(f"{key} needs a list of values to vary, and has {values!r}.")
        if not isinstance(values, str):
            texts = [(text_of(value), isinstance(value, (str, Path))) for value in values]
            values = ",".join(f'"{text}"' if is_text and "," in text else text for text, is_text in texts)
        arguments.append(f"--vary={key}={values}")
    return arguments


def scenario_arguments(
    scenario: Keys | File | None, overrides: Keys | None, plugins: File | Iterable[File], scratch: Path
) -> list[str]:
    """The arguments that run and sweep share. They come last."""
    files = [plugins] if isinstance(plugins, (str, os.PathLike)) else plugins
    arguments = [f"--plugin={os.fspath(file)}" for file in files]
    keys = dict(dotted(scenario)) if isinstance(scenario, Mapping) else {}
    changes = dict(dotted(overrides or {}))
    # As an override, the file is relative to the working directory.
    channel = changes.pop("channel.file", keys.pop("channel.file", ...))
    if isinstance(channel, np.ndarray):
        np.save(scratch / "channel.npy", channel)
        channel = scratch / "channel.npy"
    if channel is not ...:
        changes["channel.file"] = channel
    arguments += assignments("set", changes)
    if isinstance(scenario, Mapping):
        scenario = scratch / "scenario.json"
        scenario.write_text(json.dumps(keys, default=plain), encoding="utf-8")
    return arguments if scenario is None else [*arguments, "--", os.fspath(scenario)]
