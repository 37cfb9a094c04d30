"""A learned coding for a linear array: the rows are centred on their beams, then projected on a basis fitted by PCA.

Run as a program, it fits the basis on exported channels and writes it to pca.npy, beside this file:

ecsi run --in-process --set seed=2 --set ue.count=128 --set ue.streams=1 --set rounds=0 --export train.npz
python3 pca.py train.npz
ecsi sweep --plugin pca.py --vary feedback.coding=plain,pca --baseline feedback.coding=plain
"""

import sys
from functools import cache
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

Complex = NDArray[np.complex128]
Bits = NDArray[np.uint8]

BASIS_FILE = Path(__file__).with_name("pca.npy")
LOWEST_PEAK_DB, PEAK_STEP_DB, PEAK_BITS = -96, 0.75, 8


def centre_of(rows: Complex) -> int:
    """The beam at the circular mean of the rows' energy."""
    beams = rows.shape[1]
    mean = (abs(rows) ** 2).sum(axis=0) @ np.exp(2j * np.pi * np.arange(beams) / beams)
    return int(np.rint(np.angle(mean) * beams / (2 * np.pi))) % beams


def fit(channels: Complex) -> Complex:
    """The principal components, one a row and strongest first, of links [..., UE antenna, BS antenna]."""
    # A report's rows are combinations of the conjugate rows of the channel in beams, which is its DFT.
    links = np.fft.fft(channels).conj().reshape(-1, *channels.shape[-2:])
    samples = np.concatenate([np.roll(link, -centre_of(link), axis=1) / np.linalg.norm(link) for link in links])
    components: Complex = np.linalg.svd(samples, full_matrices=False)[2]
    return components


@cache
def fitted() -> Complex:
    basis: Complex = np.load(BASIS_FILE)
    return basis


def to_bits(codes: NDArray[Any], width: int) -> Bits:
    return np.ravel(codes.astype(int).reshape(-1, 1) >> np.arange(width)[::-1] & 1).astype(np.uint8)


def from_bits(bits: Bits, width: int) -> NDArray[np.int64]:
    codes: NDArray[np.int64] = bits.reshape(-1, width) @ (1 << np.arange(width)[::-1])
    return codes


def peak_of(codes: NDArray[Any]) -> NDArray[np.float64]:
    return 10 ** ((LOWEST_PEAK_DB + PEAK_STEP_DB * codes.reshape(-1, 1)) / 20)


class Pca:
    """A report is the centre, each row's peak, and the real and imaginary part of each row's components."""

    def __init__(self, format: dict[str, int], options: dict[str, Any]) -> None:
        self.basis = fitted()[: options.get("components", 9)]
        if self.basis.shape[1] != format["antennas"]:
            raise ValueError(f"pca.npy is for {self.basis.shape[1]} antennas. Fit it for {format['antennas']}.")
        self.rows = format["subbands"] * format["rows"]
        self.centre_bits = max(format["antennas"] - 1, 1).bit_length()
        self.part_bits: int = options.get("partBits", 4)
        self.half = 2 ** (self.part_bits - 1)

    def encode(self, rows: Complex) -> Bits:
        centre = centre_of(rows)
        parts = (np.roll(rows, -centre, axis=1) @ self.basis.conj().T).view(np.float64)
        peaks_db = 20 * np.log10(abs(parts).max(axis=1) + 1e-300)
        peaks = np.clip(np.rint((peaks_db - LOWEST_PEAK_DB) / PEAK_STEP_DB), 0, 2**PEAK_BITS - 1)
        codes = np.clip(np.floor((parts / peak_of(peaks) + 1) * self.half), 0, 2 * self.half - 1)
        fields = [(np.array(centre), self.centre_bits), (peaks, PEAK_BITS), (codes, self.part_bits)]
        return np.concatenate([to_bits(values, width) for values, width in fields])

    def decode(self, bits: Bits) -> Complex:
        centre, peaks, codes = np.split(bits, [self.centre_bits, self.centre_bits + self.rows * PEAK_BITS])
        levels = (from_bits(codes, self.part_bits).reshape(self.rows, -1) + 0.5) / self.half - 1
        components = (levels * peak_of(from_bits(peaks, PEAK_BITS))).view(np.complex128)
        return np.roll(components @ self.basis, from_bits(centre, self.centre_bits)[0], axis=1)


CODINGS = {"pca": Pca}
FILES = [BASIS_FILE]

if __name__ == "__main__":
    if len(sys.argv) < 2:
        sys.exit("Usage: python3 pca.py EXPORT.npz...")
    exports = [np.load(file)["channels"] for file in sys.argv[1:]]
    np.save(BASIS_FILE, fit(np.concatenate([each.reshape(-1, *each.shape[-2:]) for each in exports])))
    print(f"Wrote {BASIS_FILE}")
