import { describe, expect, test } from 'vitest';
import { channelFiles, contentOf, valuesOf } from './files.js';

const LINK = ['bs', 'ue', 'ueAntenna', 'bsAntenna'];

const dtypes = ['c16', 'c8', 'f8', 'f4', 'f2', 'i8', 'i2', 'i1'].flatMap((kind) =>
  ['little-C', 'little-F', 'big-C', 'big-F'].map((layout) => `${kind}-${layout}.npy`),
);

const bothVersions = (name) => [`${name}-v7.mat`, `${name}-v73.mat`];

describe('channel files', () => {
  const files = channelFiles();

  test.each([
    ...['version1.npy', 'version2.npy', 'version3.npy', 'python2.npy', 'records.npy', 'npy-named.mat', ...dtypes],
    ...['stored.npz', 'deflated.npz'],
    ...['plain-v5.mat', 'big-endian.mat', 'big-endian-v7.mat', 'narrowed.mat', 'small-elements.mat', 'cells-v5.mat'],
    ...['double', 'single', 'cells', 'struct-array', 'nested'].flatMap(bothVersions),
    ...['plain.h5', 'big-endian.h5', 'big-endian-real.h5', 'half.h5', 'chunked.h5'],
  ])('%s needs no settings', async (name) => {
    expect(contentOf(await files.load(name))).toEqual(files.expected(name));
  });

  test.each([
    ['complex-axis.npy', { axes: [...LINK, 'complex'] }],
    ['permuted.npy', { axes: ['bsAntenna', 'time', 1, 'ue', 'drop', 'ueAntenna', 'bs'] }],
    ['miso.npy', { axes: ['ue', 'bsAntenna'] }],
    ['nan-unused.npy', { axes: [...LINK, 0] }],
    ['impulse.npz', { variable: 'a', axes: ['ue', 'ueAntenna', 'bs', 'bsAntenna', 'path', 0] }],
    ['users.npy', { ues: [2, 0] }],
    ['several.npz', { variable: 'H' }],
    ['zip64.npz', { variable: 'H' }],
    ['split.npz', { variable: ['H_re', 'H_im'] }],
    ['objects.mat', { variable: 'H' }],
    ['nested-v7.mat', { variable: 'dataset.user.channel' }],
    ...bothVersions('struct').map((name) => [name, { variable: 'run.link.H' }]),
    ...bothVersions('dropped').map((name) => [name, { axes: ['ueAntenna', 'bsAntenna', 'ue', 'bs', 0] }]),
    ['groups.h5', { variable: ['/site/H_r', 'site.H_i'] }],
  ])('%s is read with %j', async (name, settings) => {
    expect(contentOf(await files.load(name, settings))).toEqual(files.expected(name));
  });

  test('gainDb is a power gain', async () => {
    const { values } = contentOf(await files.load('version1.npy', { gainDb: -20 }));
    expect(values).toEqual(files.expected('version1.npy').values.map((value) => expect.closeTo(value / 10, 14)));
  });

  test('without drop and time axes, every drop and round has the same channel', async () => {
    const channel = await files.load('version1.npy');
    expect([channel.drops, channel.times, channel.acquisitionSample]).toEqual([undefined, undefined, undefined]);
    expect(channel.sample(7, 9)).toEqual(channel.sample(0, 0));
  });

  test('a drop beyond the axis is never read from a neighbour', async () => {
    const channel = await files.load('version1.npy', { axes: ['ue', 'drop', 'ueAntenna', 'bsAntenna'] });
    expect(() => channel.sample(3, 0)).toThrow(RangeError);
  });

  test('acquisitionVariable gives the channel during acquisition', async () => {
    const channel = await files.load('several.npz', { variable: 'H', acquisitionVariable: 'early' });
    expect(valuesOf(channel.acquisitionSample(5))).toEqual(files.expected('several.npz').values.map((x) => 2 * x));
  });

  test('an HDF5 dataset of several slabs is joined in order', async () => {
    const channel = await files.load('long.h5', { axes: ['ue', 'drop', 'bsAntenna'] });
    for (const drop of [0, 8199, 8200, 8999]) expect(channel.sample(drop, 0)[0].data[2 * 512]).toBe(drop + 0.5);
  });
});
