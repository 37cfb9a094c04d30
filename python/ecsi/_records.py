"""Adds arrays and flat records to the command's results."""

from __future__ import annotations

import csv
import math
from pathlib import Path
from typing import Any

import numpy as np

Record = dict[str, Any]


def number(value: object) -> Any:
    """A figure that does not exist is NaN, so that its column stays numeric."""
    return math.nan if value is None else value


def add_run_arrays(result: Record) -> Record:
    rounds = result["rounds"]
    streams = max((len(rates) for each in rounds for rates in each["streamRates"]), default=0)
    stream_rates = np.zeros((len(rounds), len(result["serving"]), streams))
    for index, each in enumerate(rounds):
        for ue, rates in enumerate(each.pop("streamRates")):
            stream_rates[index, ue, : len(rates)] = rates
        each.update({name: number(value) for name, value in each.items()})
    return {
        **result,
        "serving": np.array(result["serving"]),
        "sumRate": np.array([each["sumRate"] for each in rounds]),
        "streamRates": stream_rates,
        "bsPowerW": np.array([each.pop("bsPowerW") for each in rounds]),
    }


def summary_of(point: Record) -> Record:
    figures = {name: number(value) for name, value in point.items() if not isinstance(value, (dict, list))}
    for name, value in (point.get("versusBaseline") or {}).items():
        if not isinstance(value, (dict, list)):
            figures["differenceCi95" if name == "ci95" else name] = number(value)
    return {**point["values"], **figures}


def rounds_of(point: Record) -> list[Record]:
    lists = {name.removesuffix("ByRound"): values for name, values in point.items() if name.endswith("ByRound")}
    return [
        {**point["values"], "round": index, **{name: number(value) for name, value in zip(lists, values)}}
        for index, values in enumerate(zip(*lists.values()))
    ]


def drops_of(points: list[Record], file: Path) -> list[list[Record]]:
    """The file has each point's drops in turn. The varied values are the point's own, which have kept their types."""
    varied = {key for point in points for key in point["values"]}

    def record(point: Record, row: dict[str, str]) -> Record:
        figures = {name: float(text or "nan") for name, text in row.items() if name not in varied}
        return {**point["values"], **figures, "drop": int(row["drop"])}

    with file.open(newline="", encoding="utf-8") as lines:
        rows = csv.DictReader(lines)
        return [[record(point, next(rows)) for _ in range(point["drops"])] for point in points]


def add_sweep_records(result: Record, drops_file: Path) -> Record:
    points = result["points"]
    drops = drops_of(points, drops_file)
    records = {
        "summary": [summary_of(point) for point in points],
        "rounds": [record for point in points for record in rounds_of(point)],
        "drops": [record for records in drops for record in records],
    }
    for point, own in zip(points, drops):
        point.update({name: np.array(values, float) for name, values in point.items() if name.endswith("ByRound")})
        point["sumRateByDrop"] = np.array([record["sumRate"] for record in own])
    return {**result, **records}
