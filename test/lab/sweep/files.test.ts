import fs from 'node:fs';
import { hostname } from 'node:os';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { runSweep, UnsavedSweepError } from '../../../lab/sweep/index.js';
import { formatSweepTable } from '../../../lab/sweep/report/table.js';
import { lockFolder } from '../../../lab/sweep/store/lock.js';
import { scratchFolder } from '../../support/cli.js';
import { SMALL } from './support.js';

const mean = (values) => values.reduce((sum, value) => sum + value, 0) / values.length;
/** Student's, for five values. */
const halfWidth = (values) => 2.7764451052 * Math.sqrt(mean(values.map((value) => (value - mean(values)) ** 2)) / 4);

function readCsv(file) {
  const [names, ...rows] = fs
    .readFileSync(file, 'utf8')
    .trim()
    .split('\n')
    .map((line) => line.split(','));
  return rows.map((row) => Object.fromEntries(names.map((name, index) => [name, row[index]])));
}

it('pairs each point with its baseline, in the result, the table, the files and a plot', async () => {
  const out = scratchFolder();
  const rates = [];
  const result = await runSweep({
    scenario: SMALL,
    vary: { scheme: ['csi-sc', 'ecsi-ic'], 'bs.powerDbm': [20, 30] },
    baseline: { scheme: 'csi-sc' },
    drops: 5,
    workers: 1,
    out,
    onSamples: ({ sumRates }, index) => (rates[index] = [...sumRates]),
  });
  const [own, base] = [rates[3], rates[1]];
  const differences = own.map((rate, drop) => rate - base[drop]);
  const ratio = mean(own) / mean(base);
  const versus = result.points[3].versusBaseline;
  expect(versus).toEqual({
    difference: expect.closeTo(mean(differences), 9),
    ci95: expect.closeTo(halfWidth(differences), 7),
    ratio: expect.closeTo(ratio, 9),
    ratioCi95: expect.closeTo(halfWidth(own.map((rate, drop) => rate - ratio * base[drop])) / mean(base), 7),
  });
  expect(result.points[1].versusBaseline).toMatchObject({ difference: 0, ratio: 1 });

  const cells = formatSweepTable(result)
    .match(/^ecsi-ic +30 .*/m)[0]
    .split(/ +/)
    .map(Number);
  expect(cells.slice(4, 7)).toEqual(
    [versus.difference, versus.ci95, versus.ratio].map((value) => expect.closeTo(value, 2)),
  );
  expect(readCsv(join(out, 'sweep.csv'))[3]).toMatchObject({
    difference: `${versus.difference}`,
    ratio: `${versus.ratio}`,
  });
  const drops = readCsv(join(out, 'drops.csv'));
  expect(drops.map(({ sumRate }) => Number(sumRate))).toEqual(rates.flat());
  expect(drops[17]).toMatchObject({
    scheme: 'ecsi-ic',
    'bs.powerDbm': '30',
    drop: '2',
    difference: `${differences[2]}`,
  });
  expect(fs.readFileSync(join(out, 'sweep-baseline.svg'), 'utf8')).toContain('Difference in sum rate (bit/s/Hz)');
});

it('names a file that cannot be written, and still gives the result', async () => {
  const out = scratchFolder();
  const onProgress = () => fs.mkdirSync(join(out, 'sweep.csv'), { recursive: true });
  const error = await runSweep({ scenario: SMALL, drops: 2, workers: 1, out, onProgress }).catch((thrown) => thrown);
  expect(error).toBeInstanceOf(UnsavedSweepError);
  expect(error.message).toMatch(/^Cannot write .*sweep\.csv: E[A-Z]+: /);
  expect(error.result.points[0].drops).toBe(2);
});

describe('a folder', () => {
  it('takes one sweep at a time, even with --overwrite', async () => {
    const out = scratchFolder();
    const lock = await lockFolder(out);
    await expect(runSweep({ out, overwrite: true })).rejects.toThrow(
      `Another sweep is writing to ${out} (process ${process.pid}`,
    );
    lock.release();
    expect(fs.readdirSync(out)).toEqual([]);
  });

  it('is free once a holder on another machine has fallen silent, and that holder then stops', async () => {
    const out = scratchFolder();
    const silent = await lockFolder(out);
    const file = join(out, fs.readdirSync(out)[0]);
    fs.writeFileSync(file, `not-${hostname()}`);
    fs.utimesSync(file, 1, 1);
    (await lockFolder(out)).release();
    expect(() => silent.check()).toThrow(/taken by another sweep/);
    silent.release();
  });
});
