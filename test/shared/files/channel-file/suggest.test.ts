import { describe, expect, test } from 'vitest';
import { parse } from 'yaml';
import { inspectChannelFile } from '../../../../dist/shared/files/channel-file/suggest/info.js';
import { describeChannelFile } from '../../../../dist/shared/files/scenario/describe.js';
import { prepareScenario } from '../../../../dist/shared/files/scenario/prepare.js';
import { channelFiles } from './files.js';

const LINK = ['bs', 'ue', 'ueAntenna', 'bsAntenna'];
const SIONNA = ['ue', 'ueAntenna', 'bs', 'bsAntenna'];
const WIDE = ['ue', 'ueAntenna', 'bsAntenna', 'frequency'];

describe('the keys that are suggested', () => {
  const files = channelFiles('make_layouts.py');
  const inspect = (name) => inspectChannelFile(files.file(name));

  async function warningsOf(name, { channel, ...keys } = {}) {
    const prepared = await prepareScenario({ ...keys, channel: { file: files.file(name), ...channel } });
    return describeChannelFile(prepared).warnings;
  }

  test.each([
    ['plain.npy', { axes: LINK }],
    ['57-cells.npy', { axes: LINK }],
    ['toolbox.mat', { axes: ['frequency', 0, 'ueAntenna', 'bsAntenna'] }],
    ['path-gains.mat', { axes: ['time', 'path', 'bsAntenna', 'ueAntenna'] }],
    ['unnamed-path-gains.npy', { axes: ['time', 'path', 'bsAntenna', 'ueAntenna'] }],
    ['ns3.npy', { axes: ['ueAntenna', 'bsAntenna', 'path'] }],
    ['workspace.mat', { variable: 'H', axes: ['bsAntenna', 'ue', 'drop'] }],
    ['sionna-grid.npy', { axes: ['drop', ...SIONNA, 0, 'frequency'] }],
    ['sionna-paths.npz', { variable: 'arr_0', axes: [...SIONNA, 'path', 0], delays: 'arr_1' }],
    ['quadriga.mat', { variable: 'coeff', axes: [...LINK, 'path'], delays: 'delay' }],
    ['intel.mat', { axes: ['drop', 0, 'bsAntenna', 'ueAntenna', 'frequency'] }],
    ['turned.npy', { axes: WIDE }],
    ['fft-bins.npy', { axes: WIDE, frequencies: [8, 12, 16, 20, 24, 28, 33, 37, 41, 45, 49, 53, 57] }],
    ['halves.csv', { axes: ['ue', 'complex*bsAntenna'] }],
    ['links.h5', { variable: 'gnb_{bs}/user_{ue}', axes: LINK }],
    ['labelled.h5', { axes: ['ue', 'bsAntenna', 'bs', 'ueAntenna'] }],
  ])('for %s are %j, and run without a warning', async (name, channel) => {
    const keys = parse((await inspect(name)).suggestion);
    expect(keys.channel).toEqual(channel);
    expect(await warningsOf(name, keys)).toEqual([]);
  });

  test.each([
    ['deepmimo.npy', WIDE],
    ['one-ray.npy', ['ueAntenna', 'bsAntenna']],
  ])('for %s are one of several readings, among them %j', async (name, axes) => {
    const { readings } = await inspect(name);
    expect(readings.length).toBeGreaterThan(1);
    expect(readings.map((reading) => reading.axes)).toContainEqual(axes);
  });

  test('let the UEs choose their streams only where the rank is low', async () => {
    expect(parse((await inspect('line-of-sight.npy')).suggestion).ue).toEqual({ streams: 'auto' });
    expect(parse((await inspect('plain.npy')).suggestion).ue).toBeUndefined();
  });

  test('are named in the error when the default axes give too many BSs', async () => {
    await expect(warningsOf('toolbox.mat')).rejects.toThrow(
      /at most 256.*\[frequency, time, ueAntenna, bsAntenna\] fits/,
    );
  });

  test('are not pressed on a run whose sizes are merely unusual', async () => {
    expect(await warningsOf('crowd.npy')).toEqual([]);
  });

  test('are none for a file of precoders and positions', async () => {
    const { suggestion, notes } = await inspect('no-channel.npz');
    expect([suggestion, notes]).toEqual([undefined, [expect.stringContaining('none of the arrays is a channel')]]);
  });

  test.each([
    ['path-gains.mat', '[time, path, bsAntenna, ueAntenna] fits the file better'],
    ['turned.npy', '[ue, ueAntenna, bsAntenna, frequency] fits the file better'],
  ])('are named in a warning when %s runs on the default axes', async (name, warning) => {
    expect(await warningsOf(name)).toContainEqual(expect.stringContaining(warning));
  });
});
