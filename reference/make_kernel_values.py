"""Writes test/fixtures/kernel-values.json: inputs to the kernels, and what NumPy and SciPy make of them.

    python3 reference/make_kernel_values.py
"""

import json
from dataclasses import replace
from pathlib import Path

import numpy as np
from scipy.special import j0

import model
from model import Array, Scenario, herm

FILE = Path(__file__).parent.parent / "test" / "fixtures" / "kernel-values.json"
rng = np.random.default_rng(2026)


def draw(*shape: int) -> Array:
    return model.gaussian(rng, *shape).round(3)


def as_json(a: Array) -> dict:
    return {"rows": a.shape[0], "cols": a.shape[1], "data": np.ascontiguousarray(a).view(float).ravel().tolist()}


def product_case() -> dict:
    a, b = draw(3, 7), draw(7, 6)
    return {"a": a, "b": b, "product": a @ b}


def fourier_case(length: int) -> dict:
    x = draw(1, length)
    return {"x": x, "transform": np.fft.fft(x)}


def solve_case() -> dict:
    arrivals, wanted = draw(9, 5), draw(2, 5)
    combiners = np.linalg.solve(arrivals.T @ arrivals.conj() + 0.3 * np.eye(5), wanted.T).T
    return {"arrivals": arrivals, "wanted": wanted, "noise": 0.3, "combiners": combiners}


def csi_case(ue_antennas: int, beams: int) -> dict:
    estimate = draw(ue_antennas, 10)
    chosen, rows = model.csi_rows(replace(Scenario(), beams=beams, rank=3), estimate)
    return {"estimate": estimate, "beams": chosen[0].tolist(), "rows": rows}


def precoder_case(ues: int, antennas: int, power_dbm: float) -> dict:
    """One BS that serves the first UE and knows all of them, with two streams each."""
    sc = replace(Scenario(), bs_count=1, bs_antennas=antennas, power_dbm=power_dbm)
    channels, weights = draw(1, ues, 2, antennas), 2.0 ** rng.integers(0, 6, (ues, 2, 1))
    precoders = model.precoders(sc, channels, (np.arange(ues) == 0)[:, None, None], weights)[0].T[:2]
    return {
        "channels": channels.reshape(-1, antennas), "weights": weights.ravel().tolist(),
        "powerW": sc.power, "precoders": precoders,
    }


def dmrs_case() -> dict:
    received = draw(3, 10)
    despread = received @ np.exp(-2j * np.pi * np.outer(np.arange(10), [4, 5]) / 10)
    combiners = np.linalg.solve(received @ herm(received), despread)
    mse = 1 - (combiners.conj() * despread).sum(0).real / 10
    return {"received": received, "firstStream": 4, "combiners": combiners.T, "mse": mse.tolist()}


def quantizer_case(amplitude_bits: int, phase_bits: int, norm_bits: int) -> dict:
    """Rows from below the normalization's floor to above its top, with coefficients over five decades."""
    sc = replace(Scenario(), amplitude_bits=amplitude_bits, phase_bits=phase_bits, norm_bits=norm_bits)
    rows = draw(4, 8) * 2.0 ** -rng.integers(0, 16, (4, 8)) * np.array([[2.0**-16], [2.0**-2], [2.0**9], [2.0**24]])
    codes = model.quantize(sc, rows, 0.5)
    return {
        "bits": {"amplitudeBits": amplitude_bits, "phaseBits": phase_bits, "normBits": norm_bits}, "rows": rows,
        **{name: code.ravel().tolist() for name, code in zip(("norm", "amplitude", "phase"), codes)},
        "decoded": model.dequantize(sc, codes, 0.5),
    }


if __name__ == "__main__":
    values = {
        "product": product_case(),
        "fourier": [fourier_case(length) for length in (7, 30, 32)],
        "solve": solve_case(),
        "csi": [csi_case(4, 6), csi_case(6, 3)],
        "precoders": [precoder_case(*case) for case in ((2, 9, 10), (5, 6, 10), (2, 9, 60), (5, 6, 60))],
        "dmrs": dmrs_case(),
        "quantizer": [quantizer_case(*bits) for bits in ((4, 4, 8), (1, 1, 2), (2, 3, 5), (6, 9, 12))],
        "besselJ0": [[x, j0(x)] for x in (0.5, 1.0, 2.4, 3.8, 5.5, 7.0)],
    }
    FILE.write_text(json.dumps(values, default=as_json) + "\n")
