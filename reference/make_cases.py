"""Draws channels of random sizes, degenerate ones included, and prints what model.py makes of them as JSON.

    python3 reference/make_cases.py FOLDER COUNT [SEED]      the channel files go to FOLDER
"""

import json
import sys
from dataclasses import replace
from pathlib import Path
from unittest import mock

import numpy as np

import model
from make_vectors import EXACT, scenario_keys
from model import Array, Scenario

KINDS = ("rayleigh", "few paths", "zero links", "silent UE", "twin UEs", "real")


def draw_scenario(rng: np.random.Generator) -> Scenario:
    def between(low: int, high: int) -> int:
        return int(rng.integers(low, high + 1))

    bs_antennas, ue_antennas = int(rng.choice([1, 2, 3, 5, 8, 12, 17, 32])), between(1, 6)
    beams = between(1, bs_antennas)
    rank = between(1, min(beams, ue_antennas))
    return replace(
        EXACT, bs_count=between(1, 5), bs_antennas=bs_antennas, ue_count=between(1, 9), ue_antennas=ue_antennas,
        beams=beams, rank=rank, streams=between(1, rank), amplitude_bits=between(1, 6), phase_bits=between(1, 6),
        norm_bits=between(5, 10), power_dbm=between(0, 46), noise_dbm=between(-105, -85),
        csi_iterations=between(1, 15), rounds=between(1, 5),
        differential=bool(rng.random() < 0.3), weighted=bool(rng.random() < 0.3),
    )


def draw_channel(sc: Scenario, kind: str, rng: np.random.Generator) -> Array:
    links = (sc.bs_count, sc.ue_count)
    channel = model.gaussian(rng, *links, sc.ue_antennas, sc.bs_antennas)
    if kind == "few paths":
        paths = int(rng.integers(1, 3))
        steering = np.exp(1j * np.pi * rng.uniform(-1, 1, (*links, paths, 1)) * np.arange(sc.bs_antennas))
        channel = model.gaussian(rng, *links, sc.ue_antennas, paths) @ steering
    channel *= 10 ** (rng.uniform(-125, -80, (*links, 1, 1)) / 20)
    if kind == "zero links":
        channel[1:][rng.random(links)[1:] < 0.5] = 0
    elif kind == "silent UE" and sc.ue_count > 1:
        channel[:, 0] = 0
    elif kind == "twin UEs":
        channel[:, 0] = channel[:, -1]
    return channel.real if kind == "real" else channel


def rates(sc: Scenario, channel: Array, interferers: int) -> Array:
    """The model's rates where each UE reports its strongest BS and the next `interferers`."""
    order = np.argsort(-np.linalg.norm(channel, axis=(2, 3)), 0, kind="stable")
    heard = (np.argsort(order, 0) <= interferers)[..., None, None]
    reconstruct = model.reconstruct
    with mock.patch.object(model, "reconstruct", lambda *args: reconstruct(*args) * heard):
        return model.run(sc, channel, order[0], True, np.random.default_rng(0))


def draw_case(file: Path, rng: np.random.Generator) -> dict | None:
    """None where rounding decides the model's own result, as with a value on a quantizer's boundary."""
    sc, kind = draw_scenario(rng), str(rng.choice(KINDS))
    channel = draw_channel(sc, kind, rng)
    interferers = int(rng.choice([0, sc.bs_count - 1, rng.integers(sc.bs_count)]))
    expected = rates(sc, channel, interferers)
    for shift in range(1, 7):
        nudged = np.roll(channel * (1 + 1e-14 * model.gaussian(rng, *channel.shape)), shift, 1)
        if not np.abs(np.roll(rates(sc, nudged, interferers), -shift, 1) - expected).max() < 1e-5:
            return None
    np.save(file, channel)
    keys = scenario_keys(sc, str(file))
    keys["scheme"] = "ecsi-ic" if interferers > 0 else "ecsi-sc"
    keys["feedback"]["differential"] = sc.differential
    keys["precoding"]["weighted"] = sc.weighted
    if 0 < interferers < sc.bs_count - 1:
        keys["feedback"]["interferers"] = interferers
    return {"name": f"{kind} {channel.shape}", "scenario": keys, "streamRatesByRound": expected.tolist()}


if __name__ == "__main__":
    folder, count, seed = Path(sys.argv[1]).resolve(), int(sys.argv[2]), int((sys.argv[3:] or [0])[0])
    cases = (draw_case(folder / f"{index}.npy", np.random.default_rng([seed, index])) for index in range(count))
    print(json.dumps([case for case in cases if case]))
