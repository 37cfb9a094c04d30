import { readdirSync, readFileSync } from 'node:fs';
import path from 'node:path';
import { describe, expect, it } from 'vitest';
import { writeRunOutput } from '../../../lab/cli/run/output.js';
import { runPlots, thinned } from '../../../lab/cli/run/plots.js';
import { formatRunReport } from '../../../lab/cli/run/report.js';
import type { RunResult } from '../../../shared/files/result/types.js';
import { readScenarioFile, resolveScenario, type ScenarioInput } from '../../../shared/files/scenario/index.js';
import { scratchFolder } from '../../shared/files/scenario/support.js';

const { folder } = scratchFolder();

function overhead(scale: number) {
  const traffic = (messages: number) => ({
    messages,
    payloadBits: 328 * messages,
    wireBytes: 60 * messages,
    dropped: 0,
  });
  return { uplink: traffic(8 * scale), downlink: traffic(4 * scale), backhaul: traffic(24 * scale) };
}

function resultOf(input: ScenarioInput, more: Partial<RunResult> = {}): RunResult {
  const scenario = resolveScenario({ ue: { count: 2, streams: 2 }, ...input });
  const rounds = Array.from({ length: scenario.rounds + 1 }, (_, round) => ({
    round,
    timeMs: 2 * round,
    sumRate: 10 + round,
    streamRates: [
      [1, 2.5],
      [round, 6.5],
    ],
    feedbackBits: 2624,
    backhaulBits: 1968,
    ownCellAgeMs: 2,
    otherCellAgeMs: round === 0 ? null : 6,
  }));
  const totals = { acquisitionMs: 0, acquisitionOverhead: overhead(1), overhead: overhead(3), missedDeadlines: 0 };
  return { formatVersion: 1, serving: [0, 1], rounds, nodes: [], events: [], ...totals, scenario, ...more };
}

describe('the report of a run', () => {
  it('shows the rounds and the overhead', () => {
    expect(formatRunReport(resultOf({ rounds: 2 }))).toMatchInlineSnapshot(`
      "ecsi-ic, distributed, seed 1, drop 0
        Network   4 BSs × 32 antennas, 2 UEs × 6 antennas, 2 streams each
        Channel   one-ring ±20°, static, noisy pilots
        Reports   8 beams, rank 4, 4-bit amplitude, 4-bit phase
        Backhaul  ideal

      Round  Time  Sum rate  Weakest UE  Feedback  Backhaul
               ms  bit/s/Hz    bit/s/Hz      bits      bits
          0     0     10.00        3.50     2,624     1,968
          1     2     11.00        3.50     2,624     1,968
          2     4     12.00        3.50     2,624     1,968

      Sum rate: 10.00 in round 0, 12.00 in round 2 (+20.0 %).
      Acquisition: 0 ms, 2,624 uplink bits, 7,872 backhaul bits in 24 messages.

      Overhead  Messages  Dropped  Payload bits  Wire bytes
      uplink          24        0         7,872       1,440
      downlink        12        0         3,936         720
      backhaul        72        0        23,616       4,320
      Payload: what a real network would carry, so none for pilots. Wire: protobuf."
    `);
  });

  it('stays short for a long run, and says what went wrong', () => {
    const events: RunResult['events'] = [
      { type: 'node-lost', round: -1, timeMs: 0, role: 'bs', id: 0, detail: 'no\nheartbeat' },
      ...Array.from(
        { length: 500 },
        (_, round) => ({ type: 'messages-dropped', round, timeMs: 2 * round, link: 'uplink', count: 2 }) as const,
      ),
    ];
    const input = {
      rounds: 9999,
      timing: { clock: 'wall' },
      backhaul: { latencyMs: 5, jitterMs: 5, loss: 0.07 },
    } as const;
    const report = formatRunReport(resultOf(input, { events, missedDeadlines: 3 }));
    expect(report.split('\n').length).toBeLessThan(60);
    expect(report).toMatch(/Backhaul +5 to 10 ms, 7 % loss/);
    expect(report).toMatch(/^ +0 +0 +10\.00 .* 2 +-$/m);
    expect(report).toMatch(/^ +9 .*\n +… 9,980 more rounds\n +9990 /m);
    expect(report).toContain('8759.50 on average in rounds 7500 to 9999');
    expect(report).toMatch(/acquisition +0 ms +bs 0 lost: no.heartbeat/);
    expect(report).toMatch(/round 0 +0 ms +1000 uplink messages dropped from here to round 499/);
    expect(report).toContain('Missed deadlines: 3');
  });

  it('names no option that the scheme ignores', () => {
    const input = { feedback: { differential: true }, precoding: { weighted: true } };
    expect(formatRunReport(resultOf(input))).toContain('ecsi-ic, differential, weighted');
    expect(formatRunReport(resultOf({ ...input, scheme: 'csi-ic' }))).not.toMatch(/differential|weighted/);
  });
});

describe('the output folder', () => {
  it('holds a result that repeats the run, a CSV and plots', async () => {
    const result = resultOf({ rounds: 1, seed: 5 });
    const out = path.join(folder, 'new', 'out');
    const written = await writeRunOutput(out, result);
    expect(written.map((file) => path.basename(file)).sort()).toEqual(readdirSync(out).sort());
    expect(JSON.parse(readFileSync(written[0], 'utf8'))).toEqual(result);
    expect(await readScenarioFile(written[0])).toEqual(result.scenario);
    expect(readFileSync(path.join(out, 'rounds.csv'), 'utf8').split('\n')).toEqual([
      'round,timeMs,sumRate,feedbackBits,backhaulBits,ownCellAgeMs,otherCellAgeMs,ue0Rate,ue1Rate',
      '0,0,10,2624,1968,2,,3.5,6.5',
      '1,2,11,2624,1968,2,6,3.5,7.5',
      '',
    ]);
    expect(readFileSync(path.join(out, 'sum-rate.svg'), 'utf8')).toContain('Sum rate (bit/s/Hz)');
  });

  it('is written for a run that was stopped before its first round', async () => {
    const result = resultOf({}, { rounds: [] });
    expect(formatRunReport(result)).toContain('No round was completed.');
    const [json] = await writeRunOutput(path.join(folder, 'stopped'), result);
    expect(JSON.parse(readFileSync(json, 'utf8'))).toEqual(result);
  });

  it('plots the distribution of the first and the last round', () => {
    const { series } = runPlots(resultOf({ rounds: 3 }))['stream-rates'];
    expect(series.map(({ name }) => name)).toEqual(['Round 0', 'Round 3']);
    expect(series[1].points.slice(2, 5)).toEqual([
      { x: 2.5, y: 0.25 },
      { x: 2.5, y: 0.5 },
      { x: 3, y: 0.5 },
    ]);
  });

  it('adds a mean to the sum rate of a long run', () => {
    const { series } = runPlots(resultOf({ rounds: 999 }))['sum-rate'];
    expect(series[1].name).toBe('Mean of 10 rounds');
    expect(series[1].points.at(-1)).toEqual({ x: 994.5, y: 1004.5 });
  });

  it('keeps a dip of one round in the plot of a long run', () => {
    const points = thinned(
      Array.from({ length: 10_001 }, (_, x) => ({ x, y: x === 4321 ? 0 : 100 + Math.sin(x) })),
      100,
    );
    expect(points.length).toBeLessThanOrEqual(102);
    expect(points.map(({ x }) => x)).toEqual(expect.arrayContaining([0, 4321, 10_000]));
  });
});
