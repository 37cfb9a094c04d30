"""What the scripts that write channel files share."""

import json

import numpy as np
import scipy.io
from matlab_files import save_v73

rng = np.random.default_rng(1)
expected = {}


def draw(*shape):
    return rng.normal(size=shape) + 1j * rng.normal(size=shape)


def holds(name, channel):
    """Notes that the file holds `channel`, whose last axes are bs, ue, any subbands, ueAntenna and bsAntenna."""
    values = np.ascontiguousarray(channel, complex)
    expected[name] = {'shape': values.shape, 'values': values.view(float).ravel().tolist()}
    return name


def write(name, data):
    with open(name, 'wb') as file:
        file.write(data)


def objects(shape, item):
    array = np.empty(shape, object)
    for index in np.ndindex(shape):
        array[index] = item(*index)
    return array


def changed(array, index, value):
    copy = array.copy()
    copy[index] = value
    return copy


def save_both(name, variables, channel=None):
    """As MAT v7 and as MAT v7.3."""
    scipy.io.savemat(f'{name}-v7.mat', variables, do_compression=True)
    save_v73(f'{name}-v73.mat', variables)
    if channel is not None:
        holds(f'{name}-v7.mat', channel)
        holds(f'{name}-v73.mat', channel)


def save_expected():
    with open('expected.json', 'w') as output:
        json.dump(expected, output)
