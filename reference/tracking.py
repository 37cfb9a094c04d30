"""NumPy model of the tracked schemes, on a moving channel behind a slow backhaul.

    python3 reference/tracking.py --speed 3 --latency 10 --architecture centralized --drops 100

Latency is modelled as whole rounds of lag, and nothing is lost. Axes as in model.py, and p for the filter's taps.
"""

import argparse
import json
import math
from collections.abc import Callable
from dataclasses import replace

import model
import numpy as np
from model import Array, Scenario, herm
from scipy.linalg import toeplitz
from scipy.special import j0

TAPS, LOADING, REPORT_ERROR, STEPS = 4, 1e-6, 0.1, 3
ROUND_S, CARRIER_HZ = 2e-3, 6e9


def tracked_scenario(centralized: bool) -> Scenario:
    return Scenario(beams=6 if centralized else 5, amplitude_bits=3, phase_bits=4, norm_bits=6, full_power=True)


class Tracker:
    """The filter that both ends of each link run on the decoded reports. `cycles` is Doppler times round length."""

    def __init__(self, shape: tuple[int, ...], cycles: float):
        correlation = j0(2 * np.pi * cycles * np.arange(TAPS + 1))
        correlation[0] += LOADING
        prior = toeplitz(correlation[:TAPS])
        self.step = np.eye(TAPS, k=-1)
        self.step[0] = np.linalg.solve(prior, correlation[1:])
        self.innovation = correlation[0] - self.step[0] @ correlation[1:]
        self.state = np.zeros((*shape, TAPS), complex)
        self.covariance = np.tile(prior, (*shape[:-2], 1, shape[-1], 1, 1))

    def report(self, sc: Scenario, estimate: Array) -> Array:
        """Codes one report and moves on one round. Returns each link's mean reported energy per entry."""
        beams, rows = model.ecsi_rows(sc, estimate - self.state[..., 0])
        decoded = model.reconstruct(replace(sc, bs_antennas=estimate.shape[-1]), beams, rows, np.sqrt(sc.noise / sc.power))
        reported = np.zeros(self.covariance.shape[:-2], bool)
        np.put_along_axis(reported, beams, True, -1)
        gain = self.covariance[..., 0] / self.covariance[..., :1, 0] * reported[..., None]
        self.state = (self.state + decoded[..., None] * gain) @ self.step.T
        self.covariance = self.covariance - gain[..., None] * self.covariance[..., :1, :] / (1 + REPORT_ERROR)
        self.covariance = self.step @ self.covariance @ self.step.T
        self.covariance[..., 0, 0] += self.innovation
        return (np.abs(decoded) ** 2).mean((-2, -1))

    def ahead(self, state: Array, rounds: int) -> Array:
        return state @ np.linalg.matrix_power(self.step, rounds)[0]


def fair_weights(rates: Array, fair: bool) -> Array:
    """2^rate for each stream [k,s], over the UE's own rate if the aim is proportional fairness."""
    return 2**rates / np.maximum(rates.sum(-1, keepdims=True), 1) if fair else 2**rates


def central_steps(sc: Scenario, channel: Array, error: Array, own: Array, precoder: Array, fair: bool) -> Array:
    """Weighted MMSE on the predicted channel, from the last precoders. Each link's error counts as noise."""
    noise = (sc.noise + sc.power * error.sum(0))[:, None, None] * np.eye(sc.ue_antennas)
    for _ in range(STEPS):
        received = model.arrivals(channel, precoder)
        wanted = model.own_columns(sc, received)
        combiner = np.linalg.solve(received @ herm(received) + noise, wanted)
        rates = -np.log2(np.clip(1 - (combiner.conj() * wanted).sum(1).real, 2.0**-15, 1))
        effective = (herm(channel) @ combiner).swapaxes(-1, -2)
        precoder = model.precoders(sc, effective, own, fair_weights(rates, fair)[..., None])
    return precoder


def run(
    sc: Scenario,
    channel_at: Callable[[int], Array],
    serving: Array,
    cycles: float,
    centralized: bool,
    lag: int,
    fair: bool,
    rng: np.random.Generator,
) -> Array:
    """Rates [round,k,s] of tracked-ic. `channel_at` gives a round's channel in the beam domain."""
    deviation = 0 if sc.ideal_pilots else np.sqrt(sc.noise * sc.bs_antennas / (sc.power * max(128, sc.bs_antennas)))
    own = (serving[None] == np.arange(sc.bs_count)[:, None])[..., None, None]
    first = channel_at(0)
    estimate = first + deviation * model.gaussian(rng, *first.shape)
    reported = model.reconstruct(sc, *model.csi_rows(sc, estimate), np.sqrt(sc.noise / sc.power))
    precoder = model.csi_precoders(sc, reported, own, rng)
    tracker, history, rates = Tracker(first.shape, cycles), [], []
    for index in range(sc.rounds + 1):
        channel = channel_at(index)
        received = model.arrivals(channel, precoder)
        rates.append(model.stream_rates(sc, received, model.mmse_combiners(sc, received)))
        error = tracker.report(sc, channel + deviation * model.gaussian(rng, *channel.shape))
        if centralized:
            history.append((tracker.state, error))
            if index >= lag:
                state, error = history[index - lag]
                precoder = central_steps(sc, tracker.ahead(state, lag), error * (1 + lag) ** 2, own, precoder, fair)
            continue
        combiner, mse = model.pilot_combiners(sc, received, rng)
        unit = 1 / np.sqrt(sc.noise)
        combiner = model.dequantize(sc, model.quantize(sc, combiner.swapaxes(1, 2), unit), unit).swapaxes(1, 2)
        weight = fair_weights(np.round(-np.log2(np.clip(mse, 2.0**-15, 1))), fair)[..., None]
        history.append((tracker.state, combiner, weight))
        state, old_combiner, old_weight = history[max(index - lag, 0)]
        fresh = (herm(tracker.state[..., 0]) @ combiner).swapaxes(-1, -2)
        late = (herm(tracker.ahead(state, lag)) @ old_combiner).swapaxes(-1, -2) * (index >= lag)
        precoder = model.precoders(sc, np.where(own, fresh, late), own, np.where(own, weight, old_weight))
    return np.array(rates)


def moving_drop(sc: Scenario, cycles: float, rng: np.random.Generator) -> tuple[Callable[[int], Array], Array]:
    """The one-ring channel with movement, for the default 2 x 2 sites, and the serving BSs."""
    sites = sc.spacing_m * np.array([(0, 0), (1, 0), (0, 1), (1, 1.0)])
    offset = rng.uniform(0, sc.spacing_m, (sc.ue_count, 2))[None] - sites[:, None]
    distance = np.hypot(offset[..., 0], offset[..., 1])
    links = (4, sc.ue_count)
    departure = np.arctan2(offset[..., 1], offset[..., 0])[..., None]
    departure = departure + np.deg2rad(sc.spread_deg) * rng.uniform(-1, 1, (*links, sc.paths))
    arrival = rng.uniform(0, 2 * np.pi, (*links, 1, sc.paths))
    at_bs = np.fft.fft(np.exp(-1j * np.pi * np.sin(departure)[..., None] * np.arange(sc.bs_antennas)), norm="ortho")
    gain = 10 ** ((-48 - 30 * np.log10(np.maximum(distance, 10))) / 10)
    at_ue = np.exp(1j * np.pi * np.sin(arrival) * np.arange(sc.ue_antennas)[:, None])
    at_ue = at_ue * model.gaussian(rng, *links, 1, sc.paths) * np.sqrt(gain / sc.paths)[..., None, None]
    turn = 2 * np.pi * cycles * np.cos(arrival - rng.uniform(0, 2 * np.pi, (1, sc.ue_count, 1, 1)))
    return (lambda index: (at_ue * np.exp(1j * index * turn)) @ at_bs), distance.argmin(0)


def monte_carlo(centralized: bool, speed_kmh: float, latency_ms: float, fair: bool, drops: int, assumed: float = 1) -> dict:
    """Round 15 when standing, and the mean of rounds 61 to 80 when moving. `assumed` scales the filter's Doppler."""
    sc = replace(tracked_scenario(centralized), rounds=80 if speed_kmh else 15)
    cycles = speed_kmh / 3.6 * CARRIER_HZ / 299792458 * ROUND_S
    lag = max(0, math.ceil(latency_ms * (2 if centralized else 1) / (1e3 * ROUND_S)) - 1)
    ue_rates = []
    for drop in range(drops):
        rng = np.random.default_rng([2, drop])
        rates = run(sc, *moving_drop(sc, cycles, rng), cycles * assumed, centralized, lag, fair, rng)
        ue_rates.append(rates[-20 if speed_kmh else -1 :].mean(0).sum(1))
    sums = np.sum(ue_rates, 1)
    figures = {"sumRate": sums.mean(), "standardError": sums.std() / drops**0.5, "p10UeRate": np.percentile(ue_rates, 10)}
    return {name: round(float(value), 1) for name, value in figures.items()}


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description="The mean sum rate of tracked-ic in the paper's scenario.")
    parser.add_argument("--architecture", choices=("distributed", "centralized"), default="centralized")
    parser.add_argument("--objective", choices=("fair", "sum-rate"), default="fair")
    for flag, default in (("--speed", 0.0), ("--latency", 0.0), ("--drops", 100)):
        parser.add_argument(flag, type=type(default), default=default)
    args = parser.parse_args()
    print(json.dumps(monte_carlo(args.architecture == "centralized", args.speed, args.latency, args.objective == "fair", args.drops)))
