"""The trivial coding: each coefficient as two doubles."""

import numpy as np
from numpy.typing import NDArray


class Raw:
    def __init__(self, format: dict[str, int], options: dict[str, object]) -> None:
        self.antennas = format["antennas"]

    def encode(self, rows: NDArray[np.complex128]) -> NDArray[np.uint8]:
        return np.unpackbits(rows.view(np.uint8))

    def decode(self, bits: NDArray[np.uint8]) -> NDArray[np.complex128]:
        return np.packbits(bits).view(np.complex128).reshape(-1, self.antennas)


CODINGS = {"raw": Raw}
