import path from 'node:path';
import { describe, expect, test } from 'vitest';
import { describeChannelFile } from '../../../../shared/files/scenario/describe.js';
import { prepareScenario } from '../../../../shared/files/scenario/prepare.js';
import { bandwidthMhzOf } from '../../../../shared/files/scenario/schema/derived.js';
import { channelFiles, contentOf, nearly, valuesOf } from './files.js';

const LINK = ['bs', 'ue', 'ueAntenna', 'bsAntenna'];
const GRID = ['bs', 'ue', 'frequency', 'ueAntenna', 'bsAntenna'];
const BAND = { subbands: 4, subbandMhz: 2 };
const SIONNA = { variable: 'a', axes: ['ue', 'ueAntenna', 'bs', 'bsAntenna', 'path', 0] };
const QUADRIGA = { variable: 'coeff', delays: 'delay', axes: [...LINK, 'path'], ...BAND };

const files = channelFiles('make_forms.py');
const prepare = (name, { channel, ...keys }) =>
  prepareScenario({ ...keys, channel: { file: files.file(name), gainDb: -100, ...channel } });

describe('the forms of a channel', () => {
  test.each([
    ['v4.mat', { axes: ['ueAntenna', 'bsAntenna'] }],
    ['v4-big-endian.mat', { axes: ['ueAntenna', 'bsAntenna'] }],
    ['iq.npy', {}],
    ['iq.h5', {}],
    ['beside-pickles.npz', {}],
    ['lzf.h5', {}],
    ['packed.nc', { variable: ['re', 'im'] }],
    ['stacked.npy', { axes: ['bs', 'ue*ueAntenna', 'bsAntenna'], sizes: { ue: 3 } }],
    ['stacked-by-antenna.npy', { axes: ['ueAntenna*ue', 'bs*bsAntenna'], sizes: { ueAntenna: 4, bs: 2 } }],
    ['halves.npy', { axes: ['bs', 'ue', 'ueAntenna', 'complex*bsAntenna'] }],
    ['links.h5', { variable: 'bs{bs}/ue{ue}/H' }],
    ['sizes-v7.mat', { axes: [0, 1, ...LINK] }],
    ['sizes-v73.mat', { axes: [0, 1, ...LINK] }],
    ['subbands.npy', { axes: [...LINK, 'frequency'] }],
    ['guards.npy', { axes: GRID, subbands: 4 }],
    ['guards.npy', { axes: GRID, frequencies: [10, 24, 40, 54] }],
    ['paths.npz', { ...SIONNA, delays: 'tau', ...BAND }],
    ['quadriga-v7.mat', QUADRIGA],
    ['quadriga-v73.mat', QUADRIGA],
  ])('%s is read with %j', async (name, settings) => {
    expect(contentOf(await files.load(name, settings))).toEqual(nearly(files.expected(name)));
  });

  test.each(['double', 'single', 'bigEndian'])("HDF5 2.0's own complex type: %s", async (variable) => {
    const file = path.join(import.meta.dirname, '../../../fixtures/channel-file/complex-type.h5');
    const { values } = contentOf(await files.load('', { file, variable }));
    expect(values).toEqual([1, 2, 3, 4, 5, 6].flatMap((x) => [x, -x / 2]));
  });

  test('a delay of a quarter period gives j below the carrier and −j above it', async () => {
    const settings = { variable: 'a', delays: 'tau', axes: ['ueAntenna', 'bsAntenna', 'path'] };
    const channel = await files.load('one-path.npz', { ...settings, subbands: 3, subbandMhz: 2 });
    expect(valuesOf(channel.sample(0, 0))).toEqual([0, 1, 1, 0, 0, -1].map((value) => expect.closeTo(value, 12)));
  });

  test.each([
    ['gap.nc', { variable: ['re', 'im'] }, 're[1, 0, 2, 3] holds NaN'],
    ['link-missing.h5', { variable: 'bs{bs}/ue{ue}/H' }, 'lacks bs1/ue4/H'],
    ['sizes-v7.mat', { axes: [0, 'drop', ...LINK] }, 'is ragged'],
    ['paths.npz', { ...SIONNA, delays: 'ns' }, 'channel.delays must be in seconds'],
    ['paths.npz', { ...SIONNA, delays: 'short' }, 'which is 2 × 2 × 6, but the gains are'],
    ['quadriga-v7.mat', { ...QUADRIGA, delays: 'fewer' }, 'coeff{2,2} has 5 paths, but fewer{2,2} has delays for 4'],
  ])('%s with %j: %s', async (name, settings, cause) => {
    await expect(files.load(name, settings)).rejects.toThrow(cause);
  });
});

describe('a scenario with a file', () => {
  test('takes the sizes of stacked axes from its counts', async () => {
    const channel = { axes: ['bs', 'ue*ueAntenna', 'bsAntenna'] };
    const { scenario } = await prepare('stacked.npy', { channel, ue: { antennas: 4 } });
    expect(scenario.ue).toMatchObject({ count: 3, antennas: 4 });
  });

  test('says which of many frequencies it takes', async () => {
    const prepared = await prepare('guards.npy', { channel: { axes: GRID } });
    expect(prepared.scenario.band.subbands).toBe(13);
    expect(describeChannelFile(prepared)).toMatchObject({
      summary: expect.stringContaining('13 subbands (5, 9, …, 59 of 64 frequencies, of which 6 are zero)'),
      warnings: [],
    });
  });

  test('has a bandwidth, and so rates in Mbit/s, only where the width of a subband is known', async () => {
    const bandwidthOf = async (name, keys) => bandwidthMhzOf((await prepare(name, keys)).scenario);
    expect(await bandwidthOf('guards.npy', { channel: { axes: GRID } })).toBeUndefined();
    expect(await bandwidthOf('guards.npy', { channel: { axes: GRID }, band: BAND })).toBe(8);
    expect(await bandwidthOf('paths.npz', { channel: { ...SIONNA, delays: 'tau' }, band: { subbands: 2 } })).toBe(2.88);
  });

  test('warns of a subband that holds only noise', async () => {
    const { warnings } = describeChannelFile(await prepare('noisy-null.npy', { channel: { axes: GRID } }));
    expect(warnings).toEqual([expect.stringMatching(/entry 2 of the frequency axis.*channel\.frequencies/)]);
  });

  test('warns of delays without subbands', async () => {
    const { warnings } = describeChannelFile(await prepare('paths.npz', { channel: { ...SIONNA, delays: 'tau' } }));
    expect(warnings).toEqual([expect.stringMatching(/channel\.delays.*band\.subbands/)]);
  });

  test.each([
    ['iq.npy', { layout: { sites: 7 } }, /layout\.sites.*channel\.file/],
    ['iq.npy', { channel: { model: 'umi' } }, /channel\.model.*channel\.file/],
    ['iq.npy', { channel: { delaySpreadNs: 30 } }, /channel\.delaySpreadNs.*channel\.file/],
    ['iq.npy', { bs: { array: { polarizations: 2, columns: 4 } } }, /bs\.array.*channel\.file/],
    ['iq.npy', { band: { subbands: 4 } }, /band\.subbands.*channel\.axes/],
    ['iq.npy', { channel: { frequencies: [0] } }, /channel\.frequencies.*channel\.axes/],
    ['iq.npy', { channel: { delays: 'tau' } }, /channel\.delays.*channel\.axes/],
    ['guards.npy', { channel: { axes: GRID, delays: 'tau' } }, /channel\.delays.*channel\.axes/],
    ['guards.npy', { channel: { axes: GRID }, band: { subbands: 60 } }, /band\.subbands.*channel\.axes/],
    [
      'guards.npy',
      { channel: { axes: GRID, frequencies: [5, 6] }, band: { subbands: 3 } },
      /band\.subbands.*channel\.frequencies/,
    ],
    ['paths.npz', { channel: SIONNA, band: { subbands: 4 } }, /band\.subbands.*channel\.delays/],
    ['stacked.npy', { channel: { axes: ['bs', 'ue*ueAntenna', 'bsAntenna'] } }, /channel\.axes.*ue\.count/],
    [
      'stacked.npy',
      { channel: { axes: ['bs', 'ue*ueAntenna', 'bsAntenna'] }, ue: { count: 5 } },
      /channel\.axes.*ue\.count is 5/,
    ],
  ])('%s with %j names both keys', async (name, keys, both) => {
    await expect(prepare(name, keys)).rejects.toThrow(both);
  });
});
