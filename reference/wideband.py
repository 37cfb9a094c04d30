"""NumPy model of the paper's schemes on subbands and planar arrays, with its own codebook or NR's.

    python3 reference/wideband.py --codebook etype2 --drops 10      mean rates in the urban scenario, and seconds per drop

Axes as in model.py, with f (subband) in front. Powers are a whole band's, so each subband has the narrowband SNR.
"""

import argparse
import json
import time
from dataclasses import dataclass, replace

import model
import nr_codebooks
import numpy as np
import tr38901
from model import Array, Scenario, herm

GAIN_LEVELS = 2.0 ** (-np.arange(8) / 2)
SUBBANDS, SUBBAND_HZ = 13, 1.44e6
URBAN_CHANNEL = tr38901.Config(
    scenario="UMi", fc_ghz=3.5, sites=7, ues_per_sector=4, speed_kmh=0, legacy_o2i=True,
    bs=tr38901.Array(n1=8, n2=2, sub_v=4, dv=0.8, tilt=102), ue=tr38901.Array(n1=2, slants=(0, 90), directional=False),
)
URBAN = Scenario(bs_count=21, ue_count=84, ue_antennas=4, streams=2, rank=2, power_dbm=44, noise_dbm=-92, rounds=8)


@dataclass(frozen=True)
class Feedback:
    panel: tuple[int, int, int] = (2, 8, 2)  # polarizations, columns, rows
    nr: nr_codebooks.Config | None = None  # None is the paper's codebook
    interferers: int = 2
    whiten: bool = False


def to_beams(channel: Array, panel: tuple[int, int, int]) -> Array:
    return np.fft.fft2(channel.reshape(*channel.shape[:-1], *panel), norm="ortho").reshape(channel.shape)


def common_beams(sc: Scenario, rows: Array) -> Array:
    """The beams with the most energy over all subbands and rows of each link [f,link,row,m]."""
    return model.strongest_beams(sc, np.sqrt((np.abs(rows) ** 2).sum(0, keepdims=True)))


def paper_bits(sc: Scenario, subbands: int, rows: int) -> int:
    row_bits = sc.norm_bits + sc.beams * (sc.amplitude_bits + sc.phase_bits)
    return sc.beams * (sc.bs_antennas - 1).bit_length() + subbands * rows * row_bits


def nr_directions(nr: nr_codebooks.Config, vectors: Array) -> tuple[Array, int]:
    """Unit columns [f,link,m,layer] as the BS decodes them, and the bits of all links with their gains' codes."""
    chosen = [nr_codebooks.select(nr, link) for link in vectors.swapaxes(0, 1)]
    directions = np.stack([nr_codebooks.precoder(nr, indices) for indices in chosen], 1) * np.sqrt(vectors.shape[-1])
    return directions, sum(len(nr_codebooks.pack(nr, indices)) for indices in chosen)


def nr_gains(sc: Scenario, gains: Array, unit: float) -> tuple[Array, int]:
    """Gains [f,link,layer] after one normalization code a layer and three bits a subband."""
    rows = np.moveaxis(gains, 0, -1)
    norm, _, _ = model.quantize(sc, rows, unit)
    peak = (norm > 0) * unit * 10 ** ((model.NORM_FLOOR_DB + norm * model.NORM_SPAN_DB / 2**sc.norm_bits) / 20)
    shares = rows / np.maximum(rows.max(-1, keepdims=True), 1e-300)
    levels = GAIN_LEVELS[np.abs(shares[..., None] - GAIN_LEVELS).argmin(-1)]
    return np.moveaxis(peak * levels, -1, 0), norm.size * sc.norm_bits + 3 * rows.size


def report_csi(sc: Scenario, feedback: Feedback, estimate: Array) -> tuple[Array, int]:
    """What the BS holds [f,link,R,m], and the bits that it cost."""
    unit = np.sqrt(sc.noise / sc.power)
    if feedback.nr:
        vectors = herm(np.linalg.svd(estimate, full_matrices=False)[2][..., : sc.rank, :])
        directions, bits = nr_directions(feedback.nr, vectors)
        gains, more = nr_gains(sc, np.linalg.norm(estimate @ directions, axis=-2), unit)
        return gains[..., None] * herm(directions), bits + more
    beams = common_beams(sc, estimate)
    _, rows = model.csi_rows(sc, np.take_along_axis(estimate, beams, -1))
    return model.reconstruct(sc, beams, rows, unit), estimate.shape[1] * paper_bits(sc, len(estimate), sc.rank)


def report_ecsi(sc: Scenario, feedback: Feedback, effective: Array) -> tuple[Array, int]:
    unit = 1 / np.sqrt(sc.power)
    if feedback.nr:
        directions, bits = nr_directions(feedback.nr, effective.swapaxes(-1, -2))
        directions = directions.swapaxes(-1, -2)
        gains, more = nr_gains(sc, np.abs((directions.conj() * effective).sum(-1)), unit)
        return gains[..., None] * directions, bits + more
    beams = common_beams(sc, effective)
    held = model.reconstruct(sc, beams, np.take_along_axis(effective, beams, -1), unit)
    return held, effective.shape[1] * paper_bits(sc, len(effective), sc.streams)


def whitened(sc: Scenario, estimate: Array, heard: Array) -> Array:
    """Each UE's channels times sigma Q^(-1/2), Q being its noise plus the BSs that it does not report."""
    covariance = ((estimate @ herm(estimate)) * ~heard[..., None, None]).sum(1) * sc.power / sc.bs_antennas
    values, basis = np.linalg.eigh(covariance / sc.noise + np.eye(sc.ue_antennas))
    return ((basis / np.sqrt(values)[..., None, :]) @ herm(basis))[:, None] @ estimate


class Network:
    """The reported links, as a list ordered by BS and then by UE. Precoders are a list of [f,m,own streams]."""

    def __init__(self, sc: Scenario, serving: Array, heard: Array):
        self.sc, self.serving = sc, serving
        self.bs, self.ue = np.nonzero(heard)
        self.cells = [(b, np.flatnonzero(self.bs == b)) for b in np.unique(serving)]

    def columns(self, b: int) -> Array:
        return np.flatnonzero(np.repeat(self.serving == b, self.sc.streams))

    def precoders(self, effective: Array, weight: Array | None = None) -> list[Array]:
        subbands, result = replace(self.sc, bs_count=len(effective)), []
        for b, links in self.cells:
            own = self.serving[self.ue[links]] == b
            weights = 1.0 if weight is None else weight[:, self.ue[links], :, None]
            precoder = model.precoders(subbands, effective[:, links], own[:, None, None], weights)
            result.append(precoder[..., np.repeat(own, self.sc.streams)])
        return result

    def matched(self, effective: Array) -> list[Array]:
        own = [effective[:, links[self.serving[self.ue[links]] == b]] for b, links in self.cells]
        return [model.at_full_power(self.sc, f.reshape(len(f), -1, f.shape[-1]).swapaxes(1, 2)) for f in own]

    def arrivals(self, channel: Array, precoders: list[Array]) -> Array:
        """[f,k,n,ks] through the true channel [f,b,k,n,m]."""
        f, _, k, n, m = channel.shape
        received = np.empty((f, k * n, k * self.sc.streams), complex)
        for (b, _), precoder in zip(self.cells, precoders):
            received[..., self.columns(b)] = channel[:, b].reshape(f, -1, m) @ precoder
        return received.reshape(f, k, n, -1)

    def virtual_combiners(self, reported: Array, precoders: list[Array], noise: Array | float) -> tuple[Array, Array]:
        """MMSE combiners [f,k,R,s] and their MSEs on the reported links [f,link,R,m]."""
        f, _, rows, _ = reported.shape
        covariance = np.zeros((f, self.sc.ue_count, rows, rows), complex) + noise * np.eye(rows)
        wanted = np.zeros((f, self.sc.ue_count, rows, self.sc.streams), complex)
        for (b, links), precoder in zip(self.cells, precoders):
            received, ues = reported[:, links] @ precoder[:, None], self.ue[links]
            covariance[:, ues] += received @ herm(received)
            for position, link in enumerate(np.flatnonzero(self.serving[ues] == b)):
                wanted[:, ues[link]] = received[:, link, :, position * self.sc.streams : (position + 1) * self.sc.streams]
        combiner = np.linalg.solve(covariance, wanted)
        return combiner, 1 - (combiner.conj() * wanted).sum(2).real

    def effective(self, links: Array, combiner: Array) -> Array:
        return (herm(links) @ combiner[:, self.ue]).swapaxes(-1, -2)

    def algorithm_1(self, reported: Array, rng: np.random.Generator) -> list[Array]:
        sc = self.sc
        shape = (sc.ue_count, sc.rank, sc.streams)
        start = np.broadcast_to(np.eye(*shape[1:]), shape) if sc.identity_start else model.gaussian(rng, *shape)
        precoders = self.matched(self.effective(reported, start[None]))
        for _ in range(sc.csi_iterations - 1):
            precoders = self.precoders(self.effective(reported, self.virtual_combiners(reported, precoders, sc.noise)[0]))
        return precoders


def measure(sc: Scenario, channel: Array, rng: np.random.Generator) -> Array:
    variance = sc.noise * sc.bs_antennas / (sc.power * max(128, sc.bs_antennas))
    return channel if sc.ideal_pilots else channel + model.gaussian(rng, *channel.shape) * np.sqrt(variance)


def heard_links(estimate: Array, serving: Array, interferers: int) -> Array:
    """[b,k]: the serving BS, and the strongest others over all subbands."""
    energy = (np.abs(estimate) ** 2).sum((0, 3, 4))
    energy[serving, np.arange(len(serving))] = np.inf
    return np.argsort(np.argsort(-energy, 0, kind="stable"), 0) <= interferers


def mean_rates(sc: Scenario, received: Array) -> Array:
    return np.mean([model.stream_rates(sc, one, model.mmse_combiners(sc, one)) for one in received], 0)


def run(sc: Scenario, feedback: Feedback, channel: Array, serving: Array, rng: np.random.Generator) -> tuple[Array, list[int]]:
    """Rates [round,k,s] on a static channel [f,b,k,n,antenna], and the bits before each round. Round 0 is CSI's."""
    channel = channel if feedback.nr else to_beams(channel, feedback.panel)
    estimate = measure(sc, channel, rng)
    heard = heard_links(estimate, serving, feedback.interferers)
    network = Network(sc, serving, heard)
    first = whitened(sc, estimate, heard) if feedback.whiten else estimate
    reported, spent = report_csi(sc, feedback, first[:, heard])
    precoders, links, held = network.algorithm_1(reported, rng), estimate[:, heard], 0
    rates, bits = [], [spent]
    for index in range(sc.rounds + 1):
        received = network.arrivals(channel, precoders)
        rates.append(mean_rates(sc, received))
        if index == sc.rounds:
            break
        combiner = np.array([model.pilot_combiners(sc, one, rng)[0] for one in received])
        base = held if sc.differential else 0
        change, spent = report_ecsi(sc, feedback, network.effective(links, combiner) - base)
        held = base + change
        precoders = network.precoders(held)
        bits.append(spent)
    return np.array(rates), bits


def urban_channel(drop: tr38901.Drop, time_s: float = 0) -> Array:
    offsets = (np.arange(SUBBANDS) - (SUBBANDS - 1) / 2) * SUBBAND_HZ
    return np.ascontiguousarray(np.moveaxis(tr38901.channel(drop, time_s, offsets), 2, 0), complex)


def urban_feedback(codebook: str, **settings: int) -> Feedback:
    nr = nr_codebooks.Config(codebook, 8, 2, SUBBANDS, max_rank=2, subband_amplitude=codebook == "type2") if codebook != "paper" else None
    return Feedback(nr=nr, **settings)


def urban_figures(sc: Scenario, layout: tr38901.Config, feedback: Feedback, drops: int, seed: int) -> dict:
    """Rates for each cell and the 5th-percentile UE rate, as [round 0, last round], and a UE's bits a round."""
    ue_rates, bits = [], []
    for number in range(drops):
        rng = np.random.default_rng([seed, number])
        drop = tr38901.drop(layout, rng)
        rates, spent = run(sc, feedback, urban_channel(drop), drop.serving, rng)
        ue_rates.append(rates[[0, -1]].sum(2))
        bits.append(np.mean(spent[1:]) / sc.ue_count)
    cells = np.sum(ue_rates, 2) / sc.bs_count
    figures = {
        "cellRate": cells.mean(0), "standardError": cells.std(0) / max(drops - 1, 1) ** 0.5,
        "p5UeRate": np.percentile(ue_rates, 5, axis=(0, 2)), "bitsPerUe": np.mean(bits),
    }
    return {name: np.round(value, 2).tolist() for name, value in figures.items()}


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description="CSI and ECSI in the urban scenario, in bit/s/Hz for each cell.")
    parser.add_argument("--codebook", choices=("paper", "type1", "type2", "etype2"), default="paper")
    for flag, default in (("--drops", 4), ("--interferers", 2), ("--seed", 3), ("--sites", 7), ("--ues-per-sector", 4)):
        parser.add_argument(flag, type=int, default=default)
    for flag in ("--whiten", "--differential"):
        parser.add_argument(flag, action="store_true")
    args, start = parser.parse_args(), time.perf_counter()
    chosen = urban_feedback(args.codebook, interferers=args.interferers, whiten=args.whiten)
    scenario = replace(URBAN, bs_count=3 * args.sites, ue_count=3 * args.sites * args.ues_per_sector, differential=args.differential)
    layout = replace(URBAN_CHANNEL, sites=args.sites, ues_per_sector=args.ues_per_sector)
    result = urban_figures(scenario, layout, chosen, args.drops, args.seed)
    print(json.dumps({**result, "secondsPerDrop": round((time.perf_counter() - start) / args.drops, 2)}))
