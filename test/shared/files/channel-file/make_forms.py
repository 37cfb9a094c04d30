"""Writes one channel in forms that are more than plain arrays: packed, stacked, scattered, ragged and on subbands."""

import struct

import h5py
import numpy as np
import scipy.io
from made_files import changed, draw, holds, objects, save_both, save_expected, write

H = draw(2, 3, 4, 5)
WHOLE = np.round(300 * H)
CENTRES_HZ = np.array([-1.5, -0.5, 0.5, 1.5]) * 2e6
rng = np.random.default_rng(2)


def response(gains, delays):
    """From paths on the last axis to subbands before the antennas."""
    turns = np.exp(-2j * np.pi * delays[..., None] * CENTRES_HZ)
    return np.moveaxis((gains[..., None] * turns).sum(-2), -1, -3)


def packed_files():
    scipy.io.savemat(holds('v4.mat', H[:1, :1]), {'note': 'text', 'H': H[0, 0]}, format='4')
    parts = b''.join(part.astype('>f8').tobytes('F') for part in (H[0, 0].real, H[0, 0].imag))
    write(holds('v4-big-endian.mat', H[:1, :1]), struct.pack('>5i', 1000, 4, 5, 1, 2) + b'H\0' + parts)
    records = np.stack([WHOLE.real, WHOLE.imag], -1).astype('<i2').view([('I', '<i2'), ('Q', '<i2')])[..., 0]
    np.save(holds('iq.npy', WHOLE), records)
    with h5py.File(holds('iq.h5', WHOLE), 'w') as file:
        file['H'] = records
    np.savez(holds('beside-pickles.npz', H), H=H, config={'a': 1}, seed=None)
    # LZF stores a chunk of random numbers raw, and compresses one of zeros.
    sparse = changed(H, 1, 0)
    with h5py.File(holds('lzf.h5', sparse), 'w') as file:
        file.create_dataset('H', data=sparse, chunks=(1, 2, 4, 3), compression='lzf')
    for name, stored in [('packed.nc', WHOLE.real), ('gap.nc', changed(WHOLE.real, (1, 0, 2, 3), -32767))]:
        with h5py.File(holds(name, WHOLE.real / 4 + 3 + 1j * WHOLE.imag / 8), 'w') as file:
            file['re'], file['im'] = stored.astype('i2'), WHOLE.imag.astype('i2')
            file['re'].attrs.update(scale_factor=[0.25], add_offset=[3.0], _FillValue=np.int16([-32767]))
            file['im'].attrs.update(scale_factor=0.125)


def gathered_files():
    np.save(holds('stacked.npy', H), H.reshape(2, 12, 5))
    np.save(holds('stacked-by-antenna.npy', H), H.transpose(2, 1, 0, 3).reshape(12, 10))
    np.save(holds('halves.npy', H), np.concatenate([H.real, H.imag], -1))
    many = draw(2, 11, 2, 3)
    for name in ('links.h5', 'link-missing.h5'):
        with h5py.File(holds(name, many), 'w') as file:
            for b, k in np.ndindex(2, 11):
                if name == 'links.h5' or (b, k) != (1, 4):
                    file[f'bs{b}/ue{k}/H'] = many[b, k]
    save_both('sizes', {'H': objects((1, 3), lambda _, i: [draw(2, 3, 4, 8), H, draw(2, 3, 4, 2)][i])}, H)


def wideband_files():
    wide = draw(2, 3, 4, 4, 5)
    np.save(holds('subbands.npy', wide), np.moveaxis(wide, 2, -1))
    grid = changed(draw(1, 2, 64, 2, 3), np.s_[:, :, [0, 1, 2, 32, 62, 63]], 0)
    np.save(holds('guards.npy', grid[:, :, [10, 24, 40, 54]]), grid)
    np.save('noisy-null.npy', changed(draw(1, 2, 5, 2, 3), np.s_[:, :, 2], 1e-3 * draw(1, 2, 2, 3)))

    gains = changed(draw(2, 3, 4, 5, 6), np.s_[1, 2, :, :, 4:], 0)
    delays = changed(rng.uniform(0, 1e-6, (2, 3, 6)), np.s_[1, 2, 4:], -1)
    a = gains.transpose(1, 2, 0, 3, 4)[..., None]
    tau = delays.transpose(1, 0, 2)
    np.savez(holds('paths.npz', response(gains, delays[:, :, None, None])), a=a, tau=tau, ns=1e9 * tau, short=tau[:2])
    np.savez('one-path.npz', a=np.ones((1, 1, 1), complex), tau=[125e-9])

    # As QuaDRiGa's links do, these differ in their number of paths. MATLAB drops the axis of a single one.
    counts = np.array([[6, 1, 3], [2, 5, 4]])
    each = rng.uniform(0, 1e-6, gains.shape)
    used = gains * (np.arange(6) < counts[..., None, None, None])

    def cells(values, counts=counts):
        return objects((2, 3), lambda b, k: np.squeeze(values[b, k, ..., : counts[b, k]]))

    variables = {'coeff': cells(gains), 'delay': cells(each), 'fewer': cells(each, changed(counts, (1, 1), 4))}
    save_both('quadriga', variables, response(used, each))


packed_files()
gathered_files()
wideband_files()
save_expected()
