"""The precoder of leakage.mjs, with the MMSE precoder written out in NumPy.

ecsi sweep --plugin leakage.py --set precoding.design=leakage --vary options.leakage=0,0.1,1,10
"""

from typing import Any

import numpy as np
from numpy.typing import NDArray

Complex = NDArray[np.complex128]
Mask = NDArray[np.bool_]
Real = NDArray[np.float64]


def mmse(channels: Complex, own: Mask, weights: Real, power_w: float) -> Complex:
    """w = (A + νI)⁻¹·weight·f for each own row f, with A = Σ weight·f fᴴ over all rows.

    ν is the smallest value of at least 10⁻⁹·trace(A) that keeps Σ‖w‖² within the power.
    """
    roots = np.sqrt(weights)[:, None]
    # With the weighted rows as U·diag(σ)·V, the precoders are the own rows of √weight·U·diag(σ / (σ² + ν))·V.
    u, sigma, v = np.linalg.svd(roots * channels, full_matrices=False)
    wanted = (roots * u * sigma)[own]
    energies = (abs(wanted) ** 2).sum(axis=0)
    if not energies.any():
        return np.zeros_like(channels[own])
    nu = 1e-9 * (sigma**2).sum()
    while True:
        gains = 1 / (sigma**2 + nu)
        used = energies @ gains**2
        if used <= power_w * (1 + 1e-12):
            precoders: Complex = (wanted * gains) @ v
            return precoders
        nu += used / (energies @ gains**3) * (np.sqrt(used / power_w) - 1)  # Newton's method on 1/√used


def leakage(channels: Complex, own: Mask, weights: Real, power_w: float, options: dict[str, Any]) -> Complex:
    return mmse(channels, own, np.where(own, weights, options.get("leakage", 0.5) * weights), power_w)


PRECODERS = {"leakage": leakage}
