"""NumPy model of docs/model.md: the oracle for values and the baseline for speed.

It works in the beam domain and draws pilot noise after despreading, which is
statistically the same as sending the pilots and costs less.

    python3 reference/model.py --drops 1000      mean sum rates of the four schemes, and ms per drop

Array axes: b (BS), k (UE), n (UE antenna), m (beam), s (stream). Units: watts.
"""

import argparse
import json
import time
from dataclasses import dataclass

import numpy as np

Array = np.ndarray
NORM_FLOOR_DB, NORM_SPAN_DB = -64.0, 160.0


@dataclass(frozen=True)
class Scenario:
    bs_count: int = 4
    bs_antennas: int = 32
    ue_count: int = 8
    ue_antennas: int = 6
    streams: int = 4
    beams: int = 8
    rank: int = 4
    amplitude_bits: int = 4
    phase_bits: int = 4
    norm_bits: int = 8
    power_dbm: float = 30.0
    noise_dbm: float = -95.0
    spacing_m: float = 100.0
    spread_deg: float = 20.0
    paths: int = 40
    csi_iterations: int = 15
    rounds: int = 15
    ideal_pilots: bool = False
    identity_start: bool = False
    differential: bool = False
    weighted: bool = False
    full_power: bool = False

    @property
    def power(self) -> float:
        return 10 ** (self.power_dbm / 10 - 3)

    @property
    def noise(self) -> float:
        return 10 ** (self.noise_dbm / 10 - 3)


def herm(a: Array) -> Array:
    return a.conj().swapaxes(-1, -2)


def gaussian(rng: np.random.Generator, *shape: int) -> Array:
    return rng.standard_normal((*shape, 2)).view(complex)[..., 0] / np.sqrt(2)


def one_ring_drop(sc: Scenario, rng: np.random.Generator) -> tuple[Array, Array]:
    """Channels H[b,k,n,antenna] and the serving BS of each UE. Square grids only."""
    side = round(sc.bs_count**0.5)
    sites = sc.spacing_m * np.array([(x, y) for y in range(side) for x in range(side)], float)
    offset = rng.uniform(0, sc.spacing_m * (side - 1), (sc.ue_count, 2))[None] - sites[:, None]
    distance = np.hypot(offset[..., 0], offset[..., 1])
    links = (sc.bs_count, sc.ue_count)
    departure = np.arctan2(offset[..., 1], offset[..., 0])[..., None]
    departure = departure + np.deg2rad(sc.spread_deg) * rng.uniform(-1, 1, (*links, sc.paths))
    arrival = rng.uniform(0, 2 * np.pi, (*links, 1, sc.paths))
    at_bs = np.exp(1j * np.pi * np.sin(departure)[..., None] * np.arange(sc.bs_antennas))
    at_ue = np.exp(1j * np.pi * np.sin(arrival) * np.arange(sc.ue_antennas)[:, None])
    gain = 10 ** ((-48 - 30 * np.log10(np.maximum(distance, 10))) / 10)
    fading = (at_ue * gaussian(rng, *links, 1, sc.paths)) @ at_bs.conj()
    return fading * np.sqrt(gain / sc.paths)[..., None, None], distance.argmin(0)


def quantize(sc: Scenario, rows: Array, unit: float) -> tuple[Array, Array, Array]:
    """Normalization, amplitude and phase codes of each row of coefficients."""
    magnitude = np.abs(rows)
    peak = np.maximum(magnitude.max(-1, keepdims=True), 1e-300)
    step_db = NORM_SPAN_DB / 2**sc.norm_bits
    norm = np.clip(np.round((20 * np.log10(peak / unit) - NORM_FLOOR_DB) / step_db), 0, 2**sc.norm_bits - 1)
    levels = amplitude_levels(sc)
    amplitude = np.searchsorted(-(levels[1:] + levels[:-1]) / 2, -magnitude / peak)
    amplitude = np.where(norm == 0, len(levels) - 1, amplitude)
    phase = np.round(np.angle(rows) * 2**sc.phase_bits / (2 * np.pi)).astype(int) % 2**sc.phase_bits
    return norm.astype(int), amplitude, np.where(amplitude == len(levels) - 1, 0, phase)


def amplitude_levels(sc: Scenario) -> Array:
    return np.append(2.0 ** (-np.arange(2**sc.amplitude_bits - 1) / 2), 0)


def dequantize(sc: Scenario, codes: tuple[Array, Array, Array], unit: float) -> Array:
    norm, amplitude, phase = codes
    peak = unit * 10 ** ((NORM_FLOOR_DB + norm * NORM_SPAN_DB / 2**sc.norm_bits) / 20)
    turns = np.exp(2j * np.pi * np.arange(2**sc.phase_bits) / 2**sc.phase_bits)
    return peak * amplitude_levels(sc)[amplitude] * turns[phase]


def strongest_beams(sc: Scenario, rows: Array) -> Array:
    """Ascending indices [..., 1, L] of the beams with the most energy over all rows."""
    energy = (np.abs(rows) ** 2).sum(-2, keepdims=True)
    return np.sort(np.argsort(-energy, -1, kind="stable")[..., : sc.beams], -1)


def csi_rows(sc: Scenario, estimate: Array) -> tuple[Array, Array]:
    """Beams and the R strongest rows of Lambda V^H, each turned so that its peak is real."""
    beams = strongest_beams(sc, estimate)
    _, singular, right = np.linalg.svd(np.take_along_axis(estimate, beams, -1), full_matrices=False)
    rows = (singular[..., None] * right)[..., : sc.rank, :]
    peak = np.take_along_axis(rows, np.abs(rows).argmax(-1, keepdims=True), -1)
    return beams, rows * np.exp(-1j * np.angle(peak))


def ecsi_rows(sc: Scenario, effective: Array) -> tuple[Array, Array]:
    beams = strongest_beams(sc, effective)
    return beams, np.take_along_axis(effective, beams, -1)


def reconstruct(sc: Scenario, beams: Array, rows: Array, unit: float) -> Array:
    """What the BS holds after a report: quantized rows, zero on the other beams."""
    full = np.zeros((*rows.shape[:-1], sc.bs_antennas), complex)
    np.put_along_axis(full, beams, dequantize(sc, quantize(sc, rows, unit), unit), -1)
    return full


def precoders(sc: Scenario, effective: Array, own: Array, weight: Array | float = 1.0) -> Array:
    """W[b,m,ks] from the effective channels [b,k,s,m] that each BS knows."""
    known = (effective * np.sqrt(weight)).reshape(sc.bs_count, -1, sc.bs_antennas).swapaxes(1, 2)
    wanted = (effective * own * weight).reshape(sc.bs_count, -1, sc.bs_antennas).swapaxes(1, 2)
    eigenvalues, basis = np.linalg.eigh(known @ herm(known))
    projected = herm(basis) @ wanted
    energy = (np.abs(projected) ** 2).sum(-1)
    active = energy.sum(1, keepdims=True) > 0
    energy, eigenvalues = np.where(active, energy, 1), np.where(active, eigenvalues, 1)
    dual = 1e-9 * eigenvalues.sum(1, keepdims=True)
    for _ in range(100):  # Newton on 1/sqrt(power), which rises to the root from the left
        inverse = 1 / (eigenvalues + dual)
        used = (energy * inverse**2).sum(1, keepdims=True)
        step = used / (energy * inverse**3).sum(1, keepdims=True) * (np.sqrt(used / sc.power) - 1)
        dual = dual + np.maximum(step, 0)
        if (step <= 1e-12 * dual).all():
            break
    precoder = basis @ (projected / (eigenvalues + dual)[..., None])
    return at_full_power(sc, precoder) if sc.full_power else precoder


def at_full_power(sc: Scenario, precoder: Array) -> Array:
    return precoder * np.sqrt(sc.power) / np.maximum(np.linalg.norm(precoder, axis=(1, 2), keepdims=True), 1e-300)


def arrivals(channel: Array, precoder: Array) -> Array:
    """Every stream as each UE receives it: [k,n,ks]."""
    return (channel @ precoder[:, None]).sum(0)


def own_columns(sc: Scenario, received: Array) -> Array:
    ues = np.arange(sc.ue_count)
    return received.reshape(sc.ue_count, -1, sc.ue_count, sc.streams)[ues, :, ues]


def mmse_combiners(sc: Scenario, received: Array) -> Array:
    covariance = received @ herm(received) + sc.noise * np.eye(received.shape[1])
    return np.linalg.solve(covariance, own_columns(sc, received))


def pilot_combiners(sc: Scenario, received: Array, rng: np.random.Generator) -> tuple[Array, Array]:
    """The combiners [k,n,s] and the MSEs [k,s] that the UEs estimate from DMRS."""
    if sc.ideal_pilots:
        combiner, wanted = mmse_combiners(sc, received), own_columns(sc, received)
    else:
        total = sc.ue_count * sc.streams
        length = max(32, total)
        despread = gaussian(rng, sc.ue_count, sc.ue_antennas, length) * np.sqrt(sc.noise / length)
        despread[..., :total] += received
        wanted = own_columns(sc, despread[..., :total])
        combiner = np.linalg.solve(despread @ herm(despread), wanted)
    return combiner, 1 - (combiner.conj() * wanted).sum(1).real


def stream_rates(sc: Scenario, received: Array, combiner: Array) -> Array:
    power = np.abs(herm(combiner) @ received) ** 2
    signal = power.reshape(sc.ue_count * sc.streams, -1).diagonal().reshape(sc.ue_count, -1)
    rest = power.sum(-1) - signal + sc.noise * (np.abs(combiner) ** 2).sum(1)
    return np.log2(1 + signal / np.maximum(rest, 1e-300))


def csi_precoders(sc: Scenario, reported: Array, own: Array, rng: np.random.Generator) -> Array:
    """Algorithm 1, started from the matched filter at full power."""
    shape = (sc.ue_count, sc.rank, sc.streams)
    combiner = np.broadcast_to(np.eye(*shape[1:]), shape) if sc.identity_start else gaussian(rng, *shape)
    matched = (herm(reported) @ combiner * own).swapaxes(1, 2).reshape(sc.bs_count, sc.bs_antennas, -1)
    precoder = at_full_power(sc, matched)
    for _ in range(sc.csi_iterations - 1):
        combiner = mmse_combiners(sc, arrivals(reported, precoder))
        precoder = precoders(sc, (herm(reported) @ combiner).swapaxes(-1, -2), own)
    return precoder


def run(sc: Scenario, channel: Array, serving: Array, coordinated: bool, rng: np.random.Generator) -> Array:
    """Rates [round,k,s]. Round 0 is the CSI scheme's result; the later ones are ECSI's."""
    beam_channel = np.fft.fft(channel, axis=-1) / np.sqrt(sc.bs_antennas)
    estimate = beam_channel
    if not sc.ideal_pilots:
        variance = sc.noise * sc.bs_antennas / (sc.power * max(128, sc.bs_antennas))
        estimate = beam_channel + gaussian(rng, *channel.shape) * np.sqrt(variance)
    own = (serving[None] == np.arange(sc.bs_count)[:, None])[..., None, None]
    heard = np.ones_like(own) if coordinated else own
    reported = reconstruct(sc, *csi_rows(sc, estimate), np.sqrt(sc.noise / sc.power)) * heard
    precoder = csi_precoders(sc, reported, own, rng)
    held = np.zeros((sc.bs_count, sc.ue_count, sc.streams, sc.bs_antennas), complex)
    rates = []
    for index in range(sc.rounds + 1):
        received = arrivals(beam_channel, precoder)
        rates.append(stream_rates(sc, received, mmse_combiners(sc, received)))
        if index == sc.rounds:
            break
        combiner, mse = pilot_combiners(sc, received, rng)
        base = held if sc.differential else 0
        effective = (herm(estimate) @ combiner).swapaxes(-1, -2)
        held = base + reconstruct(sc, *ecsi_rows(sc, effective - base), 1 / np.sqrt(sc.power)) * heard
        weight = 2 ** np.round(-np.log2(np.clip(mse, 2.0**-15, 1)))[..., None] if sc.weighted else 1.0
        precoder = precoders(sc, held, own, weight)
    return np.array(rates)


def monte_carlo(sc: Scenario, drops: int, seed: int = 1) -> dict[str, Array]:
    """Final stream rates [drop,k,s] of the four schemes on the same drops."""
    results: dict[str, list[Array]] = {name: [] for name in ("csi-sc", "csi-ic", "ecsi-sc", "ecsi-ic")}
    for drop in range(drops):
        rng = np.random.default_rng([seed, drop])
        channel, serving = one_ring_drop(sc, rng)
        for suffix in ("sc", "ic"):
            rates = run(sc, channel, serving, suffix == "ic", rng)
            results[f"csi-{suffix}"].append(rates[0])
            results[f"ecsi-{suffix}"].append(rates[-1])
    return {name: np.array(rates) for name, rates in results.items()}


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description="Mean sum rates of the paper's scenario, and the time per drop.")
    parser.add_argument("--drops", type=int, default=200)
    drops = parser.parse_args().drops
    start = time.perf_counter()
    means = {name: round(float(r.sum((1, 2)).mean()), 2) for name, r in monte_carlo(Scenario(), drops).items()}
    print(json.dumps({"meanSumRate": means, "msPerDrop": round((time.perf_counter() - start) * 1e3 / drops, 2)}))
