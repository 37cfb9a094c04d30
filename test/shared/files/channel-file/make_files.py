"""Writes channel files of every form into the working directory, and each one's channel into expected.json."""

import io
import pickle
import struct
import zipfile
from unittest import mock

import h5py
import numpy as np
import scipy.io
import scipy.sparse
from made_files import changed, draw, expected, holds, objects, save_both, save_expected, write
from matlab_files import complex_double, compressed, element, matrix, opaque, save_v5


def npy_bytes(array, version=None):
    buffer = io.BytesIO()
    np.lib.format.write_array(buffer, array, version)
    return buffer.getvalue()


def npy_with_header(header, data=b''):
    return b'\x93NUMPY\x01\x00' + struct.pack('<H', len(header)) + header.encode() + data


H = draw(2, 3, 4, 5)
WHOLE = np.round(20 * H.real) + 1j * np.round(300 * np.abs(H.imag))
SINGLE = H.astype(np.complex64)
MOVING = draw(2, 3, 2, 3, 4, 5)
CELLS = objects((2, 3), lambda b, k: H[b, k])


def numpy_files():
    for version in (1, 2, 3):
        write(holds(f'version{version}.npy', H), npy_bytes(H, (version, 0)))
    header = "{'descr': '<c16', 'fortran_order': False, 'shape': (2L, 3L, 4L, 5L), }\n"
    write(holds('python2.npy', H), npy_with_header(header, H.tobytes()))
    for kind in ('c16', 'c8', 'f8', 'f4', 'f2', 'i8', 'i2', 'i1'):
        for endian, mark in (('little', '<'), ('big', '>')):
            for order in 'CF':
                source = {'c': H, 'f': H.real, 'i': WHOLE.real}[kind[0]]
                array = source.astype(mark + kind, order=order)
                np.save(holds(f'{kind}-{endian}-{order}.npy', array), array)
    np.save(holds('records.npy', H), H.view([('real', '<f8'), ('imag', '<f8')]))
    np.save(holds('complex-axis.npy', H), np.stack([H.real, H.imag], axis=-1))
    np.save(holds('permuted.npy', MOVING), np.stack([MOVING * 0, MOVING]).transpose(6, 2, 0, 4, 1, 5, 3))
    np.save(holds('miso.npy', H[:1, :, :1]), H[0, :, 0])
    np.save(holds('nan-unused.npy', H), np.stack([H, H * np.nan], axis=-1))
    paths = draw(3, 4, 2, 5, 6, 1)
    paths.real, paths.imag = np.round(100 * paths.real), np.round(100 * paths.imag)
    summed = paths.sum(4)[..., 0].transpose(2, 0, 1, 3)
    np.savez(holds('impulse.npz', summed), a=paths, tau=np.ones((3, 2, 6)))
    np.save(holds('users.npy', H[:, [2, 0]]), changed(H, (0, 1), np.nan))
    np.save(holds('parts-first.npy', H), np.stack([H.real, H.imag]))
    write(holds('npy-named.mat', H), npy_bytes(H))

    np.savez(holds('stored.npz', H), H)
    np.savez_compressed(holds('deflated.npz', H), H=np.asfortranarray(H), carrier=3.5e9, note='text')
    np.savez(holds('several.npz', H), H=H, positions=np.ones((3, 2)), settings={'a': 1}, early=2 * H, small=H[:1])
    np.savez(holds('split.npz', SINGLE), H_re=SINGLE.real, H_im=np.asfortranarray(SINGLE.imag))
    with mock.patch('zipfile.ZIP64_LIMIT', 0):
        np.savez_compressed(holds('zip64.npz', H), first=1, H=H)


def mat_files():
    scipy.io.savemat(holds('plain-v5.mat', H), {'H': H})
    save_both('double', {'H': H, 'note': 'text', 'carrier': np.ones((1, 1)), 'none': np.zeros((0, 0))}, H)
    save_both('single', {'H': SINGLE}, SINGLE)
    save_both('struct', {'run': {'name': 'text', 'link': {'H': H, 'other': H.real}}}, H)
    save_both('dropped', {'H': H[0].transpose(1, 2, 0)}, H[:1])
    mixed = changed(H, (0, 0), H[0, 0].real)
    save_both('cells', {'H': objects((2, 3), lambda b, k: H[b, k] if b or k else H[b, k].real)}, mixed)
    records = np.empty((2, 3), [('coeff', object)])
    records['coeff'] = CELLS
    save_both('struct-array', {'c': records}, H)
    deepmimo = objects((1, 2), lambda _, b: {'user': objects((1, 3), lambda _, k: {'channel': H[b, k]})})
    save_both('nested', {'dataset': deepmimo}, H)
    scipy.io.savemat(holds('cells-v5.mat', H), {'s': {'H': CELLS, 'note': 'text'}})

    save_v5(holds('big-endian.mat', H), '>', complex_double('>', 'H', H))
    save_v5(holds('big-endian-v7.mat', H), '>', compressed('>', complex_double('>', 'channel', H)))
    save_v5(holds('narrowed.mat', WHOLE), '<', complex_double('<', 'H', WHOLE, ('i1', 'u2')))
    tiny = WHOLE[:1, :1, :1, :2]
    save_v5(holds('small-elements.mat', tiny), '>', complex_double('>', 'H', tiny, ('i1', 'u2')))
    for name in ('big-endian.mat', 'big-endian-v7.mat', 'narrowed.mat', 'small-elements.mat'):
        read = list(scipy.io.loadmat(name).values())[-1]
        assert read.astype(complex).ravel().view(float).tolist() == expected[name]['values'], name
    store = matrix('<', '', 9, (1, 8), element('<', 2, bytes(8)))
    channel = complex_double('<', 'H', H)
    save_v5(holds('objects.mat', H), '<', opaque('label', 'string'), opaque('c', 'qd_channel'), channel, store)


def hdf5_files():
    for name, array, options in [
        ('plain.h5', H, {}),
        ('big-endian.h5', SINGLE.astype('>c8'), {}),
        ('big-endian-real.h5', H.real.astype('>f8'), {}),
        ('half.h5', H.real.astype('f2'), {}),
        ('chunked.h5', H, dict(chunks=(1, 2, 4, 2), compression='gzip', shuffle=True, fletcher32=True)),
    ]:
        with h5py.File(holds(name, array), 'w') as file:
            file.create_dataset('H', data=array, **options)
    with h5py.File(holds('groups.h5', H), 'w', libver='latest', userblock_size=1024) as file:
        file['site/H_r'], file['site/H_i'], file['note'] = H.real, H.imag, 'text'
        file['site/loop'] = file['site']
        file['nowhere'] = h5py.SoftLink('/missing')
    with h5py.File('unreadable.h5', 'w') as file:
        file.create_dataset('plugin', H.shape, complex, compression=32015, allow_unknown_filter=True)
        file.create_dataset('huge', shape=(2**10,) * 4, dtype=complex, chunks=(1, 1, 8, 8))
        file.create_dataset('outside', data=H.real, external=[('outside.raw', 0, H.real.nbytes)])
        layout = h5py.VirtualLayout(H.shape, complex)
        layout[:] = h5py.VirtualSource('missing.h5', 'H', H.shape)
        file.create_virtual_dataset('virtual', layout)
    # More than one slab, and a last one that is shorter. Entry (d, 0, 0, m) is d + m / 1024.
    with h5py.File('long.h5', 'w') as file:
        values = np.arange(9000 * 1024, dtype='f4').reshape(1, 9000, 1024) / 1024
        file.create_dataset('H', data=values, chunks=(1, 100, 1024))


def bad_files():
    np.save('nan.npy', changed(H, (1, 2, 0, 3), np.nan))
    np.savez('infinite.npz', re=H.real, im=changed(H.imag, (0, 1, 2, 3), -np.inf))
    np.save('pickled.npy', CELLS)
    np.save('empty.npy', H[:, :0])
    np.save('extended.npy', H.astype(np.clongdouble))
    write('pickle.pkl', pickle.dumps(H))
    with zipfile.ZipFile('torch.pt', 'w') as archive:
        archive.writestr('archive/data.pkl', pickle.dumps(H))
    save_both('nan', {'H': changed(H, (1, 2, 0, 3), np.nan)})
    save_both('nan-cell', {'H': changed(CELLS, (1, 0), changed(H[1, 0], (2, 4), np.nan))})
    save_both('ragged', {'H': changed(CELLS, (0, 2), H[0, 2, :2]), 'positions': np.ones((3, 2))})
    save_both('gap', {'H': changed(CELLS, (0, 0), np.zeros((0, 0)))})
    scipy.io.savemat('sparse.mat', {'H': scipy.sparse.eye(4).tocsc()})
    deep = H
    for _ in range(40):
        deep = {'a': deep}
    scipy.io.savemat('deep.mat', {'s': deep})

    huge = npy_with_header("{'descr': '<c16', 'fortran_order': False, 'shape': (1024, 1024, 1024, 1024), }\n")
    write('huge.npy', huge)
    with zipfile.ZipFile('huge.npz', 'w', zipfile.ZIP_DEFLATED) as archive:
        archive.writestr('H.npy', huge)
        archive.filelist[0].file_size = 2**44
    with zipfile.ZipFile('understated.npz', 'w', zipfile.ZIP_DEFLATED) as archive:
        archive.writestr('H.npy', npy_bytes(H) + bytes(2**20))
        archive.filelist[0].file_size = len(npy_bytes(H))
    start = matrix('<', 'H', 6, (500, 1000, 1000, 1), b'')
    save_v5('huge.mat', '<', compressed('<', struct.pack('<II', 14, 4 * 10**9) + start[8:]))
    save_v5('many-cells.mat', '<', matrix('<', 'H', 1, (10**5, 10**5), b''))


numpy_files()
mat_files()
hdf5_files()
bad_files()
save_expected()
