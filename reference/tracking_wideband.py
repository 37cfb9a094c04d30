"""Centralized tracked-ic on subbands, in the urban scenario of wideband.py.

    python3 reference/tracking_wideband.py --speed 3 --latency 5 --drops 4
"""

import argparse
import json
import math
from collections.abc import Callable
from dataclasses import replace

import numpy as np
import tr38901
import tracking
import wideband
from model import Array, Scenario

TRACKED = replace(wideband.URBAN, beams=16, amplitude_bits=3, phase_bits=4, norm_bits=6, full_power=True, rounds=40)


def to_columns(links: Array) -> Array:
    """[f,link,n,m] to [link,n,delay and beam]."""
    return np.moveaxis(np.fft.ifft(links, axis=0, norm="ortho"), 0, -2).reshape(*links.shape[1:3], -1)


def from_columns(columns: Array, subbands: int) -> Array:
    return np.fft.fft(np.moveaxis(columns.reshape(*columns.shape[:2], subbands, -1), -2, 0), axis=0, norm="ortho")


def run(
    sc: Scenario,
    feedback: wideband.Feedback,
    channel_at: Callable[[int], Array],
    serving: Array,
    cycles: float,
    lag: int,
    rng: np.random.Generator,
) -> Array:
    """Rates [round,k,s]. `channel_at` gives a round's channel [f,b,k,n,antenna]."""
    channel = wideband.to_beams(channel_at(0), feedback.panel)
    estimate = wideband.measure(sc, channel, rng)
    heard = wideband.heard_links(estimate, serving, feedback.interferers)
    network = wideband.Network(sc, serving, heard)
    precoders = network.algorithm_1(wideband.report_csi(sc, feedback, estimate[:, heard])[0], rng)
    tracker, history, rates = tracking.Tracker(to_columns(estimate[:, heard]).shape, cycles), [], []
    outside = ((np.abs(estimate) ** 2).mean((0, 3, 4)) * ~heard).sum(0)
    for index in range(sc.rounds + 1):
        if cycles:
            channel = wideband.to_beams(channel_at(index), feedback.panel)
        rates.append(wideband.mean_rates(sc, network.arrivals(channel, precoders)))
        error = tracker.report(sc, to_columns(wideband.measure(sc, channel[:, heard], rng)))
        history.append((tracker.state, error))
        if index < lag:
            continue
        state, error = history[index - lag]
        predicted = from_columns(tracker.ahead(state, lag), len(channel))
        noise = sc.noise + sc.power * (np.bincount(network.ue, error) * (1 + lag) ** 2 + outside)
        for _ in range(tracking.STEPS):
            combiner, mse = network.virtual_combiners(predicted, precoders, noise[:, None, None])
            stream_rates = -np.log2(np.clip(mse, 2.0**-15, 1))
            weight = 2**stream_rates / np.maximum(stream_rates.mean(0).sum(-1, keepdims=True), 1)
            precoders = network.precoders(network.effective(predicted, combiner), weight)
    return np.array(rates)


def urban_run(speed_kmh: float, latency_ms: float, rng: np.random.Generator) -> Array:
    drop = tr38901.drop(replace(wideband.URBAN_CHANNEL, speed_kmh=speed_kmh), rng)
    cycles = speed_kmh / 3.6 * drop.config.fc_ghz * 1e9 / 299792458 * tracking.ROUND_S
    lag = max(0, math.ceil(2 * latency_ms / (1e3 * tracking.ROUND_S)) - 1)
    feedback = wideband.urban_feedback("paper")
    return run(TRACKED, feedback, lambda index: wideband.urban_channel(drop, index * tracking.ROUND_S), drop.serving, cycles, lag, rng)


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description="The mean of rounds 31 to 40, in bit/s/Hz for each cell.")
    for flag, default in (("--speed", 0.0), ("--latency", 0.0), ("--drops", 2)):
        parser.add_argument(flag, type=type(default), default=default)
    args = parser.parse_args()
    ues = np.array([urban_run(args.speed, args.latency, np.random.default_rng([3, n]))[-10:].mean(0).sum(1) for n in range(args.drops)])
    cells = ues.sum(1) / TRACKED.bs_count
    print(json.dumps({"byDrop": cells.round(1).tolist(), "p5UeRate": round(np.percentile(ues, 5), 2)}))
