"""Writers for the MAT files that SciPy reads but cannot write: big-endian or narrowed v5, and v7.3."""

import itertools
import struct
import zlib

import h5py
import numpy as np

TAGS = {'i1': 1, 'u1': 2, 'i2': 3, 'u2': 4, 'i4': 5, 'u4': 6, 'f4': 7, 'f8': 9}


def element(order, tag, data):
    if 0 < len(data) <= 4:
        return struct.pack(order + 'I', len(data) << 16 | tag) + data.ljust(4, b'\0')
    return struct.pack(order + 'II', tag, len(data)) + data + b'\0' * (-len(data) % 8)


def matrix(order, name, class_code, shape, body):
    flags = element(order, 6, struct.pack(order + 'II', class_code, 0))
    sizes = element(order, 5, np.array(shape, order + 'i4').tobytes())
    return element(order, 14, flags + sizes + element(order, 1, name.encode()) + body)


def complex_double(order, name, array, storage=('f8', 'f8')):
    parts = (element(order, TAGS[kind], part.astype(order + kind).tobytes('F'))
             for part, kind in zip((array.real, array.imag), storage))
    return matrix(order, name, 0x806, array.shape, b''.join(parts))


def opaque(name, class_name):
    """An object of a classdef class, such as string or table."""
    names = b''.join(element('<', 1, text.encode()) for text in (name, 'MCOS', class_name))
    handle = matrix('<', '', 13, (6, 1), element('<', 6, bytes(24)))
    return element('<', 14, element('<', 6, struct.pack('<II', 17, 0)) + names + handle)


def compressed(order, data):
    packed = zlib.compress(data)
    return struct.pack(order + 'II', 15, len(packed)) + packed


def save_v5(path, order, *variables):
    with open(path, 'wb') as file:
        file.write(b'MATLAB 5.0 MAT-file'.ljust(124) + struct.pack(order + 'HH', 0x100, 0x4D49) + b''.join(variables))


def save_v73(path, variables):
    """Dictionaries become structs, object arrays cells, and record arrays struct arrays."""
    counter = itertools.count()

    def references(group, name, values):
        store = group.file.require_group('#refs#')
        stored = np.empty(values.shape, h5py.ref_dtype)
        for index in np.ndindex(values.shape):
            stored[index] = write(store, f'r{next(counter)}', values[index]).ref
        return group.create_dataset(name, data=stored.T, dtype=h5py.ref_dtype)

    def write(group, name, value):
        if isinstance(value, dict):
            node, kind = group.create_group(name), 'struct'
            for field, inner in value.items():
                write(node, field, inner)
        elif isinstance(value, str):
            node, kind = group.create_dataset(name, data=np.array([[ord(c)] for c in value], 'u2')), 'char'
        elif value.dtype.names:
            node, kind = group.create_group(name), 'struct'
            for field in value.dtype.names:
                references(node, field, value[field])
        elif value.dtype == object:
            node, kind = references(group, name, value), 'cell'
        elif value.size == 0:
            node, kind = group.create_dataset(name, data=np.array(value.shape, 'u8')), 'double'
            node.attrs['MATLAB_empty'] = np.uint8(1)
        else:
            part = value.real.dtype
            data = np.ascontiguousarray(value.T)
            if np.iscomplexobj(value):
                data = data.view([('real', part), ('imag', part)])
            node = group.create_dataset(name, data=data, compression='gzip')
            kind = 'single' if part == np.float32 else 'double'
        node.attrs['MATLAB_class'] = np.bytes_(kind)
        return node

    with h5py.File(path, 'w', userblock_size=512) as file:
        for name, value in variables.items():
            write(file, name, value)
    with open(path, 'r+b') as file:
        file.write(b'MATLAB 7.3 MAT-file'.ljust(124) + b'\0\x02IM')
