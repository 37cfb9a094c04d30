"""Finds the ecsi command and runs it."""

from __future__ import annotations

import json
import os
import re
import shutil
import sys
import warnings
from collections import deque
from collections.abc import Callable, Iterable, Iterator, Sequence
from importlib import metadata
from pathlib import Path
from subprocess import DEVNULL, PIPE, Popen
from typing import Any
from urllib.parse import urlparse
from urllib.request import url2pathname

MAIN = "dist/lab/cli/main.js"
BAD_INPUT = 2
KEPT_LINES = 20


class EcsiError(RuntimeError):
    """The command has failed. The message is its own, with a plug-in's traceback if that was the cause."""


class InputError(EcsiError, ValueError):
    """The command has refused a key, a value, a file or a plug-in before computing anything."""


class EcsiWarning(UserWarning):
    """A reason why the numbers may not be those that were meant."""


def emulator_folders() -> Iterator[Path]:
    """The emulator that this package lies in or was installed from, then those that npm has installed around here."""
    yield Path(__file__).parent.parent.parent
    for distribution in metadata.distributions(name="ecsi"):
        source = urlparse(json.loads(distribution.read_text("direct_url.json") or "{}").get("url", ""))
        if source.scheme == "file":
            yield Path(url2pathname(source.path)).parent
    for folder in [Path.cwd(), *Path.cwd().parents]:
        yield folder / "node_modules" / "ecsi-emulator"


def find_command() -> list[str]:
    named = os.environ.get("ECSI_COMMAND")
    built = (str(folder / MAIN) for folder in emulator_folders() if (folder / MAIN).is_file())
    command = named or next(built, None) or "ecsi"
    program, *arguments = ["node", command] if command.endswith(".js") else [command]
    found = shutil.which(program)
    if found and all(map(os.path.isfile, arguments)):
        return [found, *arguments]
    if arguments and not found:
        raise EcsiError("The emulator needs Node.js, and there is no node on the PATH.")
    if named:
        raise EcsiError(f"ECSI_COMMAND is {named}, but there is no such program.")
    raise EcsiError("There is no ecsi command. Run npm install in the emulator's folder, or name it in ECSI_COMMAND.")


def relay(lines: Iterable[str], scratch: Path, show: Callable[[str], object]) -> tuple[str, list[str]]:
    """Shows what the command and its plug-ins print. Returns all from the last "error:" on, and the warnings."""
    error = ""
    cautions = []
    for line in lines:
        # The files that were made for the command mean nothing to the caller.
        line = re.sub(re.escape(str(scratch / "scenario.json")) + r"(, line \d+)?: ", "", line)
        if line.lower().startswith("warning: "):
            cautions.append(line.split(": ", 1)[1].strip())
        elif line.startswith("error: "):
            show(error)
            error = line
        elif error:
            error += line
        elif line.strip() and str(scratch) not in line:
            show(line)
    return error, cautions


def call(arguments: Sequence[str], scratch: Path, quiet: bool) -> dict[str, Any]:
    """What the command prints with --json."""
    # A plug-in should see the packages that its caller sees.
    env = {**os.environ, "ECSI_PYTHON": os.environ.get("ECSI_PYTHON") or sys.executable}
    output = scratch / "output.json"
    command = [*find_command(), arguments[0], "--json", *arguments[1:]]
    said: deque[str] = deque(maxlen=KEPT_LINES)

    def show(text: str) -> None:
        said.append(text)
        if not quiet:
            sys.stderr.write(text)

    with output.open("wb") as stdout:
        process = Popen(command, env=env, stdin=DEVNULL, stdout=stdout, stderr=PIPE, encoding="utf-8", errors="replace")
    with process:
        try:
            error, cautions = relay(process.stderr or [], scratch, show)
        except BaseException:
            process.terminate()
            process.communicate()
            raise
    for caution in dict.fromkeys(cautions):
        warnings.warn(caution, EcsiWarning, stacklevel=3)
    if process.returncode != 0:
        silence = f"The ecsi command ended with status {process.returncode}.\n{''.join(said)}"
        kind = InputError if process.returncode == BAD_INPUT else EcsiError
        raise kind((error.removeprefix("error: ") or silence).strip())
    show(error)
    result: dict[str, Any] = json.loads(output.read_bytes())
    return result
