import { symlinkSync } from 'node:fs';
import path from 'node:path';
import { describe, expect, it, vi } from 'vitest';
import {
  describeChannelFile,
  listPresets,
  prepareScenario,
  readScenarioFile,
  resolveScenario,
} from '../../../../shared/files/scenario/index.js';
import { PRESET_NAMES } from '../../../../shared/files/scenario/source/presets.js';
import { channelFile, npy, refusal, scratchFolder } from './support.js';

const { folder, write } = scratchFolder();

describe('readScenarioFile', () => {
  const text = '# 20° either side\nrounds: 3\nue:\n  noiseDbm: –90\n';
  const utf16 = (text: string) => Buffer.from(text, 'utf16le');
  const utf32 = (text: string) => Buffer.from(Uint32Array.from(text, (sign) => sign.charCodeAt(0)).buffer);

  it.each([
    ['a byte-order mark', `\ufeff${text}`],
    ['CRLF', text.replaceAll('\n', '\r\n')],
    ['CR', text.replaceAll('\n', '\r')],
    ['UTF-16 LE', utf16(`\ufeff${text}`)],
    ['UTF-16 BE', utf16(`\ufeff${text}`).swap16()],
    ['UTF-16 LE without a mark', utf16(text)],
    ['UTF-16 BE without a mark', utf16(text).swap16()],
    ['UTF-32 LE', utf32(`\ufeff${text}`)],
    ['UTF-32 BE', utf32(`\ufeff${text}`).swap32()],
    ['Windows-1252', Buffer.from(text.replace('–', '\x96'), 'latin1')],
    ['a final Ctrl-Z', `${text}\x1a`],
  ])('reads %s', async (_, contents) => {
    expect(await readScenarioFile(write('saved.yaml', contents))).toEqual({ rounds: 3, ue: { noiseDbm: -90 } });
  });

  it('warns that an empty file gives the defaults', async () => {
    const warn = vi.spyOn(process, 'emitWarning').mockImplementation(() => {});
    expect(await readScenarioFile(write('empty.yaml', ''))).toEqual({});
    expect(warn).toHaveBeenCalledExactlyOnceWith(expect.stringContaining('empty.yaml is empty'));
    warn.mockRestore();
  });

  it('takes a channel file from the folder of the scenario, with either slash', async () => {
    const input = await readScenarioFile(write('sub/a.yaml', 'channel.file: ..\\data\\h.npy'));
    expect(input.channel?.file).toBe(path.join(folder, 'data', 'h.npy'));
  });

  it('reads the scenario of a result, whatever its size and the order of its keys', async () => {
    const scenario = resolveScenario({ seed: 7, backhaul: { loss: 1e-7 } });
    const rounds = Array.from({ length: 40_000 }, (_, round) => ({ round, streamRates: [[1, 2]] }));
    const large = write('large.json', JSON.stringify({ formatVersion: 1, scenario, serving: [0], rounds }));
    const sorted = write('sorted.json', JSON.stringify({ acquisitionMs: 0, rounds: rounds.slice(0, 9), scenario }));
    expect(await readScenarioFile(large)).toEqual(scenario);
    expect(await readScenarioFile(sorted)).toEqual(scenario);
  });

  it.each([
    [
      'a newer result',
      () => write('new.json', '{"formatVersion": 2, "scenario": {}, "serving": []}'),
      'Install a newer',
    ],
    ['a huge file', () => write('huge.yaml', `#${'x'.repeat(2 ** 20)}\nrounds: 3`), 'at most 1 MiB'],
    ['a binary file', () => write('binary.yaml', npy([2, 2], 0)), 'not a text file'],
    ['a channel file', () => 'city.mat', '--set channel.file=city.mat'],
    ['a folder', () => folder, 'is a folder'],
    ['a missing file', () => 'wireles', 'does not exist. Did you mean the preset wireless?'],
  ])('refuses %s', async (_, file, cause) => {
    expect((await refusal(() => readScenarioFile(file()))).message).toContain(cause);
  });
});

describe('presets', () => {
  it('resolve, are described, and can be read by name', async () => {
    expect(listPresets().map(({ name }) => name)).toEqual(PRESET_NAMES);
    for (const { name, description, input } of listPresets()) {
      expect(description).toMatch(/^[A-Z\d].*\.$/);
      expect(resolveScenario(await readScenarioFile(name))).toEqual(resolveScenario(input));
    }
    expect(resolveScenario(await readScenarioFile('paper'))).toEqual(resolveScenario({}));
  });

  it.each([
    ['fibre', 5, 10],
    ['wireless', 5, 35],
    ['dsl', 15, 60],
  ])('%s has %i to %i ms and moving UEs', async (name, shortest, longest) => {
    const { backhaul, ue } = resolveScenario(await readScenarioFile(name));
    expect([backhaul.latencyMs, backhaul.latencyMs + backhaul.jitterMs, ue.speedKmh]).toEqual([shortest, longest, 3]);
  });
});

describe('prepareScenario', () => {
  const inside = write('data/sub/h.npy', npy([2, 3, 2, 4], 1e-5));
  const outside = write('data-private/h.npy', npy([2, 3, 2, 4], 1e-5));
  const dataDir = path.join(folder, 'data');
  symlinkSync(outside, path.join(dataDir, 'escape.npy'));
  symlinkSync(path.dirname(outside), path.join(dataDir, 'escape'));
  symlinkSync(inside, path.join(dataDir, 'alias.npy'));
  symlinkSync(dataDir, path.join(folder, 'linked-data'));

  it.each(['sub/h.npy', 'sub\\h.npy', 'sub/../alias.npy', inside])('loads %s from the data folder', async (file) => {
    for (const options of [{ dataDir }, { dataDir: path.join(folder, 'linked-data') }]) {
      const { scenario } = await prepareScenario({ channel: { file } }, options);
      expect(scenario).toMatchObject({ bs: { count: 2, antennas: 4 }, ue: { count: 3 }, channel: { file: inside } });
      expect((await prepareScenario(scenario, options)).scenario).toEqual(scenario);
    }
  });

  it.each([
    '../data-private/h.npy',
    '..\\data-private\\h.npy',
    '../data-private/none.npy',
    'escape.npy',
    'escape/h.npy',
    'escape/none.npy',
    'none.npy',
    '.',
    outside,
  ])('says the same of %s as of any file that is not in the data folder', async (file) => {
    const { problems } = await refusal(() => prepareScenario({ channel: { file } }, { dataDir }));
    const message = /^channel\.file: \S+ is not a file in the medium's data folder\.$/;
    expect(problems).toEqual([{ key: 'channel.file', message: expect.stringMatching(message) }]);
  });

  it("ties a channel file's error to the line of its key", async () => {
    const scenario = write('axes.yaml', 'channel:\n  file: data/sub/h.npy\n  axes: [bs, ue]');
    const { problems } = await refusal(async () => prepareScenario(await readScenarioFile(scenario)));
    expect(problems).toEqual([{ key: 'channel.axes', message: expect.stringContaining('axes.yaml, line 3: ') }]);
  });
});

describe('describeChannelFile', () => {
  function describeFile(file, input = {}) {
    return describeChannelFile({
      scenario: resolveScenario({ 'channel.file': '/data/h.npy', ...input }, file),
      channelFile: file,
    });
  }

  it('gives sizes and the SNR of the serving links', () => {
    // 30 dBm over -95 dBm is 125 dB, and the links of BS 0 have -100, -120 and -140 dB.
    const file = channelFile({ drops: 5 }, (bs, ue) => (bs === 0 ? 10 ** (-5 - ue) : 1e-9));
    expect(describeFile(file)).toEqual({
      summary:
        'h.npy: 2 BSs × 4 antennas, 3 UEs × 2 antennas, 5 drops, static, serving-link SNR -15.0 to 25.0 dB before beamforming (drop 0)',
      warnings: [],
    });
    expect(describeFile(file, { ue: { serving: [0, 0, 1] } })?.summary).toContain('-55.0 to 25.0 dB');
  });

  it.each([
    [1, {}, /without path loss.*gainDb: -105 /],
    [1e-10, { 'channel.gainDb': -100 }, /applied twice.*gainDb: -5 /],
    [0, {}, /zero for 3 UEs/],
    [1e-5, { 'channel.halfWidthDeg': 40 }, /ignores channel.halfWidthDeg/],
  ])('warns of entries of %d with %o', (entry, input, warning) => {
    expect(
      describeFile(
        channelFile({}, () => entry),
        input,
      )?.warnings,
    ).toEqual([expect.stringMatching(warning)]);
  });

  it('doubts the default axes if they give a UE more antennas than a BS', () => {
    const file = channelFile({ bsAntennas: 1 });
    expect(describeFile(file)?.warnings).toEqual([expect.stringContaining('Set channel.axes')]);
    expect(describeFile(file, { 'channel.axes': 'bs, ue, ueAntenna, bsAntenna' })?.warnings).toEqual([]);
  });

  it('warns of a channel without an imaginary part', async () => {
    const prepared = await prepareScenario({ channel: { file: write('real.npy', npy([2, 3, 2, 4], 1e-5)) } });
    expect(describeChannelFile(prepared)?.warnings).toEqual([expect.stringContaining('Every entry is real')]);
  });

  it('has nothing to say without a file', async () => {
    expect(describeChannelFile(await prepareScenario({}))).toBeUndefined();
  });
});
