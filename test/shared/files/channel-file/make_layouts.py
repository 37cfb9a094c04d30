"""Writes channels of a few paths as common programs lay them out. The first argument is a seed."""

import sys

import h5py
import numpy as np
import scipy.io
from made_files import objects, save_expected

rng = np.random.default_rng(int(sys.argv[1]) if len(sys.argv) > 1 else 0)


def paths(B, K, N, M, P, T=1):
    """Gains as bs, ue, ueAntenna, bsAntenna, path and time, and delays as bs, ue and path."""
    delays = np.sort(rng.exponential(1e-7, (B, K, P)))
    gains = 1e-6 * np.exp(2j * np.pi * rng.random((B, K, P)) - delays / 2e-7)
    rx, tx, turn = (
        np.exp(1j * step * np.arange(size)[:, None] * np.sin(rng.uniform(-np.pi, np.pi, (B, K, 1, P))))
        for size, step in ((N, np.pi), (M, np.pi), (T, 0.05))
    )
    return np.einsum('bkp,bknp,bkmp,bktp->bknmpt', gains, rx, tx, turn), delays


def grid(B, K, N, M, T, F):
    """bs, ue, ueAntenna, bsAntenna, time and subcarrier"""
    gains, delays = paths(B, K, N, M, 12, T)
    return np.einsum('bknmpt,bkpf->bknmtf', gains, np.exp(-2j * np.pi * delays[..., None] * 60e3 * np.arange(F)))


def flat(B, K, N, M, P=30):
    return paths(B, K, N, M, P)[0].sum((4, 5))


scipy.io.savemat('toolbox.mat', {'x': grid(1, 1, 2, 8, 14, 264)[0, 0].transpose(3, 2, 0, 1)})
gains = paths(1, 1, 2, 8, 23, 20)[0][0, 0]
scipy.io.savemat('path-gains.mat', {'pathGains': gains.transpose(3, 2, 1, 0)})
np.save('unnamed-path-gains.npy', gains.transpose(3, 2, 1, 0))
np.save('ns3.npy', paths(1, 1, 4, 16, 19)[0][0, 0, ..., 0])
trials = flat(100, 4, 1, 12)[:, :, 0].transpose(2, 1, 0)
scipy.io.savemat('workspace.mat', {'H': trials, 'W': trials.conj(), 'Nt': 12, 'K': 4, 'nTrials': 100})

np.save('sionna-grid.npy', np.stack([grid(2, 3, 2, 8, 14, 24).transpose(1, 2, 0, 3, 4, 5) for _ in range(2)]))
gains, delays = paths(2, 3, 2, 8, 9)
np.savez('sionna-paths.npz', gains.transpose(1, 2, 0, 3, 4, 5), delays.transpose(1, 0, 2))
np.save('deepmimo.npy', grid(1, 200, 2, 8, 1, 16)[0, :, :, :, 0])

links = objects((2, 3), lambda b, k: paths(1, 1, 2, 8, 7 + 2 * b + 3 * k))
coeff = objects((2, 3), lambda b, k: links[b, k][0][0, 0, ..., 0])
scipy.io.savemat('quadriga.mat', {'coeff': coeff, 'delay': objects((2, 3), lambda b, k: links[b, k][1][0, 0, :, None])})

bins = grid(1, 3, 2, 8, 1, 64)[0, :, :, :, 0]
bins[..., [*range(6), 32, *range(59, 64)]] *= 0.003
np.save('fft-bins.npy', bins)
packets = grid(1, 1, 3, 2, 26, 30)[0, 0].transpose(2, 1, 0, 3) * np.exp(-0.9j * np.arange(30))
packets *= np.exp(2j * np.pi * rng.random((26, 1, 1, 1)))
scipy.io.savemat('intel.mat', {'csi': objects((26, 1), lambda packet, _: packets[packet])})
np.save('turned.npy', grid(1, 3, 2, 8, 1, 48)[0, :, :, :, 0] * np.exp(-1.5j * np.arange(48)))
np.save('one-ray.npy', flat(1, 1, 4, 32, 1)[0, 0])
np.savez('no-channel.npz', ZF_F=flat(1, 1, 5, 64)[0, 0], ue_coords=rng.random((5, 3)))
np.save('line-of-sight.npy', flat(2, 4, 4, 16, 1))
np.save('plain.npy', flat(2, 4, 4, 16))
np.save('57-cells.npy', flat(57, 114, 1, 4, 4))
np.save('crowd.npy', flat(1, 100, 8, 16))
rows = flat(1, 6, 1, 16)[0, :, 0]
np.savetxt('halves.csv', np.hstack([rows.real, rows.imag]), delimiter=',')
with h5py.File('links.h5', 'w') as file:
    for b, k in np.ndindex(2, 3):
        file[f'gnb_{b}/user_{k}'] = flat(1, 1, 2, 8)[0, 0]
with h5py.File('labelled.h5', 'w') as file:
    file['H'] = flat(2, 4, 2, 8).transpose(1, 3, 0, 2)
    for dimension, label in zip(file['H'].dims, ['user', 'tx_antenna', 'cell', 'rx_antenna']):
        dimension.label = label
save_expected()
