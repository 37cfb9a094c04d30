"""Writes test/fixtures/vectors/: small channels, and what model.py makes of them with noise-free pilots.

    python3 reference/make_vectors.py
"""

import json
from dataclasses import replace
from pathlib import Path

import numpy as np

import model
from model import Array, Scenario

FOLDER = Path(__file__).parent.parent / "test" / "fixtures" / "vectors"
EXACT = Scenario(ideal_pilots=True, identity_start=True, rounds=5)
CASES = {
    "paper": EXACT,
    "small": replace(EXACT, bs_antennas=8, ue_count=5, ue_antennas=3, streams=2, rank=2, beams=4),
    "odd-sizes": replace(
        EXACT, bs_antennas=12, ue_count=3, ue_antennas=4, streams=1, rank=3, beams=5,
        amplitude_bits=3, phase_bits=2, norm_bits=6, power_dbm=23,
    ),
}


def payload(sc: Scenario, beams: Array, rows: Array, unit: float) -> dict:
    """One link's report as fields and as packed bits (see docs/model.md)."""
    norm, amplitude, phase = model.quantize(sc, rows, unit)
    fields = [(beam, (sc.bs_antennas - 1).bit_length()) for beam in beams[0]]
    for row in range(len(rows)):
        fields.append((norm[row, 0], sc.norm_bits))
        for pair in zip(amplitude[row], phase[row]):
            fields += zip(pair, (sc.amplitude_bits, sc.phase_bits))
    bits = "".join(format(value, f"0{width}b") for value, width in fields)
    return {
        "beams": beams[0].tolist(), "norm": norm[:, 0].tolist(), "amplitude": amplitude.tolist(),
        "phase": phase.tolist(), "bitCount": len(bits), "hex": np.packbits([int(b) for b in bits]).tobytes().hex(),
    }


def scenario_keys(sc: Scenario, channel_file: str) -> dict:
    return {
        "rounds": sc.rounds,
        "bs": {"powerDbm": sc.power_dbm},
        "ue": {"streams": sc.streams, "noiseDbm": sc.noise_dbm},
        "channel": {"file": channel_file},
        "pilots": {"ideal": True},
        "feedback": {
            "beams": sc.beams, "rank": sc.rank, "amplitudeBits": sc.amplitude_bits,
            "phaseBits": sc.phase_bits, "normBits": sc.norm_bits,
        },
        "precoding": {"csiIterations": sc.csi_iterations, "start": "identity"},
    }


def expected(sc: Scenario, channel: Array) -> dict:
    serving = np.linalg.norm(channel, axis=(2, 3)).argmax(0)
    rng = np.random.default_rng(0)  # never drawn from: these scenarios have no randomness
    variants = {
        "ecsi-sc": (sc, False), "ecsi-ic": (sc, True),
        "ecsi-ic differential": (replace(sc, differential=True), True),
        "ecsi-ic weighted": (replace(sc, weighted=True), True),
    }
    beam_channel = np.fft.fft(channel[:, 0], norm="ortho")
    unit = np.sqrt(sc.noise / sc.power)
    return {
        "serving": serving.tolist(),
        "csiReportsOfUe0": [payload(sc, *model.csi_rows(sc, link), unit) for link in beam_channel],
        "streamRatesByRound": {
            name: model.run(variant, channel, serving, coordinated, rng).round(7).tolist()
            for name, (variant, coordinated) in variants.items()
        },
    }


def write_case(name: str, sc: Scenario, channel: Array, folder: Path = FOLDER) -> None:
    folder.mkdir(exist_ok=True)
    np.save(folder / f"{name}.npy", channel)
    (folder / f"{name}.scenario.json").write_text(json.dumps(scenario_keys(sc, f"{name}.npy"), indent=2) + "\n")
    (folder / f"{name}.expected.json").write_text(json.dumps(expected(sc, channel)) + "\n")


if __name__ == "__main__":
    for index, (case, scenario) in enumerate(CASES.items()):
        write_case(case, scenario, model.one_ring_drop(scenario, np.random.default_rng([2026, index]))[0])
