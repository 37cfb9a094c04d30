"""What the UE says of one link. Change these functions to try a scheme of your own.

Each returns `count` ascending beams, and rows of coefficients on those beams.
"""

import numpy as np


def strongest_beams(rows, count):
    energy = (np.abs(rows) ** 2).sum(axis=0)
    return np.sort(np.argsort(-energy, kind="stable")[:count])


def csi(channel, count, rank):
    """From the channel estimate (N x M): the first rows of its SVD's ΛVᴴ, each with its peak at phase 0."""
    beams = strongest_beams(channel, count)
    _, values, vh = np.linalg.svd(channel[:, beams], full_matrices=False)
    rows = np.zeros((rank, count), complex)
    rows[: len(values)] = (values[:, None] * vh)[:rank]
    peaks = rows[np.arange(rank), np.abs(rows).argmax(axis=1)]
    return beams, rows * np.exp(-1j * np.angle(peaks))[:, None]


def ecsi(effective, count):
    """From the effective channels, one stream a row (S x M), less what the BS holds if feedback is differential."""
    beams = strongest_beams(effective, count)
    return beams, effective[:, beams]
