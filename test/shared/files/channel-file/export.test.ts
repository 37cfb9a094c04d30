import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { describe, expect, test } from 'vitest';
import { parse } from 'yaml';
import { runInProcess } from '../../../../lab/run/in-process.js';
import { createRunExport } from '../../../../shared/files/channel-file/export/index.js';
import { inspectChannelFile } from '../../../../shared/files/channel-file/suggest/info.js';
import { prepareScenario, readScenarioFile, resolveScenario } from '../../../../shared/files/scenario/index.js';
import { scratchFolder } from '../../../support/cli.js';
import { requirePython } from '../../../support/programs.js';

const SMALL = { seed: 5, drop: 3, rounds: 4, bs: { count: 3, antennas: 8 }, ue: { count: 4, antennas: 3, streams: 2 } };
const MOVING = { ...SMALL, ue: { ...SMALL.ue, speedKmh: 30 }, backhaul: { latencyMs: 1, jitterMs: 2, loss: 0.1 } };
const JOINT = { ...SMALL, scheme: 'ecsi-jt' };
const BAND = { subbands: 2, subbandMhz: 5 };
const URBAN = {
  rounds: 2,
  band: BAND,
  channel: { model: 'umi' },
  layout: { sites: 1, uesPerSector: 2 },
  bs: { array: { polarizations: 2, columns: 2, rows: 2 } },
  ue: { array: { polarizations: 2, columns: 1 }, streams: 'auto' },
};

async function exportRun(input, file) {
  const prepared = await prepareScenario(input);
  const runExport = createRunExport(file, prepared.scenario, prepared.channelFile);
  const result = runInProcess(prepared, { onSnapshot: runExport.record });
  return { result, written: await runExport.finish(result) };
}

async function repeat(scenarioFile) {
  return runInProcess(await prepareScenario(await readScenarioFile(scenarioFile)));
}

describe.each([
  ['a static run', SMALL, 'run.npz', 1],
  ['a moving run on a slow backhaul', MOVING, 'run.mat', 5],
  ['joint transmission', JOINT, 'run.npz', 1],
  ['a moving run on subbands', { ...MOVING, band: BAND }, 'run.mat', 5],
  ['joint transmission on subbands', { ...JOINT, band: BAND }, 'run.npz', 1],
  [
    'UEs that choose their streams',
    { ...SMALL, band: BAND, channel: { paths: 2 }, ue: { ...SMALL.ue, streams: 'auto' }, feedback: { rank: 2 } },
    'run.npz',
    1,
  ],
])('the export of %s (%#)', (_, input, name, times) => {
  const band = input.band ? [input.band.subbands] : [];

  test(`${name} gives the sum rate through the NumPy lines in the docs`, async (context) => {
    const python = requirePython(context, 'numpy', 'scipy');
    const folder = scratchFolder();
    const { result } = await exportRun(input, path.join(folder, name));
    const page = fs.readFileSync(new URL('../../../../docs/channel-files.md', import.meta.url), 'utf8');
    const lines = /```python\n(.*?)```/s.exec(page)[1];
    const program = `import json, scipy.io
${name === 'run.mat' ? lines.replace("np.load('run.npz')  # or ", '') : lines}
stored = {key: run[key].ravel().tolist() for key in ['sumRate', 'streamRates', 'timeMs', 'serving', 'formatVersion']}
print(json.dumps({'shapes': [H.shape, W.shape, C.shape], 'recomputed': sum_rate.tolist(), **stored}))`;
    expect(JSON.parse(execFileSync(python, ['-c', program], { cwd: folder, encoding: 'utf8' }))).toEqual({
      shapes: [
        [times, ...band, 3, 4, 3, 8],
        [5, ...band, 3, 4, 2, 8],
        [5, ...band, 4, 2, 3],
      ],
      recomputed: result.rounds.map(({ sumRate }) => expect.closeTo(sumRate, 7)),
      sumRate: result.rounds.map(({ sumRate }) => sumRate),
      streamRates: result.rounds.flatMap(({ streamRates }) =>
        streamRates.flatMap(([first, second = 0]) => [first, second]),
      ),
      timeMs: result.rounds.map(({ timeMs }) => timeMs),
      serving: result.serving,
      formatVersion: [input.band ? 2 : 1],
    });
  });

  test(`${name} repeats the run exactly, from another folder too`, async () => {
    const folder = scratchFolder();
    const { result, written } = await exportRun(input, path.join(folder, 'first', name));
    expect(written).toEqual([name, `${name}.scenario.json`].map((file) => path.join(folder, 'first', file)));
    fs.renameSync(path.join(folder, 'first'), path.join(folder, 'moved'));
    const again = await repeat(path.join(folder, 'moved', `${name}.scenario.json`));
    expect(again.rounds).toEqual(result.rounds);
    expect(again.overhead).toEqual(result.overhead);
  });
});

describe.each([0, 30])('at %i km/h, the exported scenario repeats', (speedKmh) => {
  const slow = { latencyMs: 3, jitterMs: 2, loss: 0.1, rateMbps: 50 };
  const cases = ['csi-ic', 'ecsi-sc', 'ecsi-ic', 'ecsi-jt'].flatMap((scheme) => [
    { scheme },
    { scheme, backhaul: slow },
  ]);
  test.each([
    ...cases,
    { architecture: 'centralized', backhaul: slow, precoding: { acquisition: 'srs' } },
    { feedback: { differential: true, reacquirePeriod: 3 }, precoding: { weighted: true }, uplink: { loss: 0.2 } },
  ])('%j', async (changes) => {
    const input = { ...SMALL, ue: { ...SMALL.ue, speedKmh }, ...changes };
    const { result, written } = await exportRun(input, path.join(scratchFolder(), 'run.npz'));
    const again = await repeat(written[1]);
    expect(result.rounds.at(-1).sumRate).toBeGreaterThan(0);
    expect({ ...again, scenario: undefined }).toEqual({ ...result, scenario: undefined, layout: undefined });
  });
});

test('the export of a run on a channel file does not apply its gain or pick its UEs twice', async () => {
  const folder = scratchFolder();
  const { written } = await exportRun(MOVING, path.join(folder, 'source.npz'));
  const axes = ['drop', 'bs', 'ue', 'ueAntenna', 'bsAntenna'];
  const input = {
    drop: 2,
    rounds: 2,
    channel: { file: written[0], variable: 'channels', axes, ues: [3, 1], gainDb: -7 },
  };
  const second = await exportRun(input, path.join(folder, 'second.mat'));
  expect((await repeat(second.written[1])).rounds).toEqual(second.result.rounds);
});

test('the export of panels under umi repeats the run, and channel info suggests its keys', async () => {
  const { result, written } = await exportRun(URBAN, path.join(scratchFolder(), 'run.mat'));
  expect((await repeat(written[1])).rounds).toEqual(result.rounds);
  expect(parse((await inspectChannelFile(written[0])).suggestion)).toEqual({
    channel: { variable: 'channels', axes: [0, 'frequency', 'bs', 'ue', 'ueAntenna', 'bsAntenna'] },
    band: BAND,
    bs: URBAN.bs,
    ue: { array: { polarizations: 2, columns: 1, rows: 1 }, serving: result.serving },
  });
});

test('the export of a table keeps the times that its header names, and the subbands that were picked', async () => {
  const folder = scratchFolder();
  const file = path.join(folder, 'H.csv');
  const rows = Array.from({ length: 16 }, (_, at) => [at >> 3, (at >> 1) & 3, at & 1, Math.cos(at), Math.sin(at * at)]);
  fs.writeFileSync(file, ['time,frequency,bsAntenna,re,im', ...rows].join('\n'));
  const input = { rounds: 1, channel: { file, frequencies: [3, 1], gainDb: -100 } };
  const { result, written } = await exportRun(input, path.join(folder, 'run.npz'));
  expect((await repeat(written[1])).rounds).toEqual(result.rounds);
});

test('a stopped run is exported as far as it went', async () => {
  const prepared = await prepareScenario(MOVING);
  const runExport = createRunExport(path.join(scratchFolder(), 'run.npz'), prepared.scenario);
  const result = runInProcess(prepared, { onSnapshot: runExport.record });
  expect(await runExport.finish({ ...result, rounds: [] })).toEqual([]);
  const rounds = result.rounds.slice(0, 3);
  const [, scenarioFile] = await runExport.finish({ ...result, rounds });
  const sumRates = (list) => list.map(({ sumRate }) => sumRate);
  expect(sumRates((await repeat(scenarioFile)).rounds)).toEqual(sumRates(rounds));
});

test('a bad export is refused before the run', () => {
  const folder = scratchFolder();
  const scenario = resolveScenario(SMALL);
  const source = path.join(folder, 'source.npz');
  fs.writeFileSync(source, '');
  fs.mkdirSync(path.join(folder, 'folder.mat'));
  for (const [name, changes, cause] of [
    ['run.csv', {}, 'must end in .npz or .mat'],
    ['folder.mat', {}, 'it is a folder'],
    ['source.npz/run.npz', {}, 'Cannot export'],
    ['source.npz', { channel: { ...scenario.channel, file: source } }, "the run's own channel file"],
    ['run.npz', { rounds: 10 ** 6 }, 'the limit is 1 GiB'],
  ]) {
    expect(() => createRunExport(path.join(folder, name), { ...scenario, ...changes })).toThrow(
      expect.objectContaining({ name: 'InputError', message: expect.stringContaining(cause) }),
    );
  }
});
