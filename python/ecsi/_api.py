from __future__ import annotations

from collections.abc import Iterable
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

import numpy as np

from ._arguments import File, Keys, assignments, flags, scenario_arguments, variations
from ._command import call
from ._records import add_run_arrays, add_sweep_records


def run(
    scenario: Keys | File | None = None,
    *,
    set: Keys | None = None,
    plugins: File | Iterable[File] = (),
    drop: int | None = None,
    in_process: bool = True,
    arrays: bool = False,
    capture: File | None = None,
    out: File | None = None,
    quiet: bool = False,
) -> dict[str, Any]:
    """Runs one drop, as `ecsi run` does, and returns its result.

    `scenario` is a dict of keys, a file or a preset's name, and `set` overrides its keys. `channel.file` may be an
    array. The result's "rounds" are records, and "sumRate" [round] and "streamRates" [round, UE, stream] are arrays.
    With `arrays`, "arrays" holds the channels, precoders and combiners.
    """
    with TemporaryDirectory(prefix="ecsi-") as folder:
        scratch = Path(folder)
        export = scratch / "run.npz" if arrays else None
        options = flags(drop=drop, in_process=in_process, export=export, capture=capture, out=out)
        result = call(["run", *options, *scenario_arguments(scenario, set, plugins, scratch)], scratch, quiet)
        if export:
            with np.load(export) as exported:
                result["arrays"] = dict(exported)
    return add_run_arrays(result)


def sweep(
    scenario: Keys | File | None = None,
    *,
    vary: Keys | None = None,
    baseline: Keys | None = None,
    set: Keys | None = None,
    plugins: File | Iterable[File] = (),
    drops: int | None = None,
    last_rounds: int | None = None,
    workers: int | None = None,
    queue: str | None = None,
    out: File | None = None,
    overwrite: bool = False,
    quiet: bool = False,
) -> dict[str, Any]:
    """Averages many drops at every combination of the values in `vary`, as `ecsi sweep` does.

    `baseline` is a varied key with one of its values, against which each point is compared drop by drop. Beside the
    command's "points", the result has records for each point ("summary"), round ("rounds") and drop ("drops").
    With `out`, the files and plots are kept there, and an interrupted sweep resumes.
    """
    with TemporaryDirectory(prefix="ecsi-") as folder:
        scratch = Path(folder)
        files = scratch / "out" if out is None else Path(out)
        options = flags(drops=drops, last_rounds=last_rounds, workers=workers, queue=queue, overwrite=overwrite)
        options += [*flags(out=files), *variations(vary), *assignments("baseline", baseline)]
        result = call(["sweep", *options, *scenario_arguments(scenario, set, plugins, scratch)], scratch, quiet)
        return add_sweep_records(result, files / "drops.csv")
