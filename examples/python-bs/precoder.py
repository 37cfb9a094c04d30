"""How known channels become precoders. Change this function to try a design of your own."""

import numpy as np


def design(channels: np.ndarray, own: np.ndarray, weights: np.ndarray, power_w: float) -> np.ndarray:
    """v = (A + νI)⁻¹·weight·f for each own stream, with A = Σ weight·f·fᴴ over all streams.

    `channels` has one f a row, in beams, and `own` marks this BS's streams. Returns one v a row.
    """
    weighted = channels.T * weights
    values, vectors = np.linalg.eigh(weighted @ channels.conj())
    targets = vectors.conj().T @ weighted[:, own]
    energy = (np.abs(targets) ** 2).sum(axis=1)
    if not energy.any():
        return np.zeros_like(channels[own])

    # The power falls as ν grows, so bisection finds the smallest ν that keeps within the limit.
    low = 1e-9 * values.sum()
    high = max(low, np.sqrt(energy.sum() / power_w))
    for _ in range(60):
        middle = np.sqrt(low * high)
        if (energy / (values + middle) ** 2).sum() > power_w:
            low = middle
        else:
            high = middle
    return (vectors @ (targets / (values + high)[:, None])).T
