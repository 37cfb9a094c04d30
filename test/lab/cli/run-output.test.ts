import { readdirSync, readFileSync } from 'node:fs';
import path from 'node:path';
import { describe, expect, it } from 'vitest';
import { writeRunOutput } from '../../../lab/cli/run/output.js';
import { runPlots, thinned } from '../../../lab/cli/run/plots.js';
import { showRunProgress } from '../../../lab/cli/run/progress.js';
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

/** UE k has the rate k/100 and is in cell ⌊k/10⌋, whose BS sends a hundredth of its number in watts. */
function wideResult(): RunResult {
  const band = { subbands: 2, subbandMhz: 10 };
  const result = resultOf({ rounds: 1, band, bs: { count: 57, antennas: 4 }, ue: { count: 570, streams: 1 } });
  const list = (length: number, value: (index: number) => unknown) => Array.from({ length }, (_, at) => value(at));
  const round = { sumRate: 1621.65, streamRates: list(570, (ue) => [ue / 100]), bsPowerW: list(57, (bs) => bs / 100) };
  return {
    ...result,
    serving: list(570, (ue) => Math.floor(ue / 10)),
    sinrDb: list(101, (percent) => percent - 10),
    rounds: result.rounds.map((each) => ({ ...each, ...round, pmiBits: 900, sgcs: 0.75, predictionErrorDb: -12 })),
  };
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

      In round 2           Mean  5th pct.  Median  95th pct.
      Cell rate, bit/s/Hz  3.00      0.00    1.75       7.75
      UE rate, bit/s/Hz    6.00      3.75    6.00       8.25

      Cell  UEs      Rate  Weakest UE
                 bit/s/Hz    bit/s/Hz
      bs0     1      3.50        3.50
      bs1     1      8.50        8.50
      bs2     0      0.00           -
      bs3     0      0.00           -

      Overhead  Messages  Dropped  Payload bits  Wire bytes
      uplink          24        0         7,872       1,440
      downlink        12        0         3,936         720
      backhaul        72        0        23,616       4,320
      Payload: what a real network would carry, so none for pilots. Wire: protobuf.

      This is one drop, a single random draw. Rates differ between drops, and in some they fall over the rounds.
      For the mean and its interval, run "ecsi sweep" with the same scenario and --set flags."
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

  it('says that a run is partial, and gives its warnings and plug-ins', () => {
    const more = {
      partial: true,
      warnings: ['The power drains.'],
      plugins: [{ name: 'a\nb.py', hash: 'f'.repeat(64) }],
    };
    const report = formatRunReport({ ...resultOf({ rounds: 9 }, more), rounds: resultOf({ rounds: 2 }).rounds });
    expect(report).toContain('PARTIAL: the run ended after round 2 of 9.');
    expect(report).toMatch(/Plug-ins +a.b\.py \(ffffffff\)/);
    expect(report).toMatch(/Warnings\n {2}- The power drains\.$/);
  });

  it('fits 57 cells and 570 UEs on a page, with rates over the band', () => {
    const report = formatRunReport(wideResult());
    expect(report.split('\n').length).toBeLessThan(55);
    expect(report).toMatch(/Sum rate +5th pct\. UE +Feedback +PMI +SGCS +Prediction/);
    expect(report).toMatch(/^ +1 +2 +1621\.65 +32433\.0 +0\.28 +2,624 +900 +0\.750 +-12\.0 /m);
    expect(report).toMatch(/^Cell rate, Mbit\/s +569\.00 /m);
    expect(report).toMatch(/^Stream SINR, dB +- +-5\.00 +40\.00 +85\.00$/m);
    expect(report).toMatch(/^bs56 +10 +56\.45 +1129\.0 +5\.60 +0\.560$.*… 47 cells.*^bs0 /ms);
  });

  it('names the codebook, the band and the design that ran', () => {
    const input = {
      band: { subbands: 4 },
      channel: { model: 'umi' },
      bs: { array: { polarizations: 2, columns: 8, rows: 2 } },
      ue: { streams: 'auto' },
      feedback: { codebook: 'etype2', whiten: true },
      precoding: { design: 'zero-forcing', fullPower: true },
    } as const;
    const report = formatRunReport(resultOf(input));
    expect(report).toMatch(/^ecsi-ic, etype2, zero-forcing, full power, distributed.*up to \d streams each/s);
    expect(report).toMatch(
      /Band +4 subbands of 1.44 MHz\n +Reports +NR enhanced Type II, combination 6, rank \d, whitened\n/,
    );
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

  it("holds each cell's rates, and no plot that only an earlier run had", async () => {
    const out = path.join(folder, 'wide');
    await writeRunOutput(out, wideResult());
    const lines = (name: string) => readFileSync(path.join(out, name), 'utf8').split('\n');
    expect(lines('rounds.csv')[0]).toMatch(/,ue569Rate,pmiBits,sgcs,predictionErrorDb,sumRateMbps,p5UeRate$/);
    expect(lines('cells.csv')[0]).toBe('round,bs,ues,rate,rateMbps,weakestUeRate,powerW');
    expect(lines('cells.csv')[2].split(',').map(Number)).toEqual(
      [0, 1, 10, 1.45, 29, 0.1, 0.01].map((x) => expect.closeTo(x)),
    );
    expect(readdirSync(out)).toEqual(
      expect.arrayContaining(['bs-power.png', 'sinr.svg', 'sgcs.svg', 'prediction-error.svg']),
    );
    const written = await writeRunOutput(out, resultOf({}, { rounds: [] }));
    expect(written.map((file) => path.basename(file)).sort()).toEqual(readdirSync(out).sort());
  });

  it('plots the range of many BSs, and those that send least', () => {
    const ends = runPlots(wideResult())['bs-power'].series.map(({ name, points }) => `${name}: ${points.at(-1).y}`);
    expect(ends.slice(0, 5)).toEqual([
      'Highest of 57 BSs: 0.56',
      'Median of 57 BSs: 0.28',
      'Lowest of 57 BSs: 0',
      'bs0: 0',
      'bs1: 0.01',
    ]);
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

it('shows the progress of a long run in a log, and none of a short one', () => {
  let [nowMs, log] = [0, ''];
  const progress = showRunProgress(resolveScenario({}), { write: (text) => (log += text) }, () => nowMs);
  const iterate = (step: number) =>
    progress.onMessage({ round: -1, message: { body: { type: 'iteration', id: { step } } } });
  iterate(0);
  nowMs = 11_000;
  iterate(3);
  for (const round of [0, 1, 2]) {
    progress.onRound({ round, sumRate: 5 });
    nowMs += 6000;
  }
  expect(log).toBe('Acquisition: iteration 4 of 15\nRound 2 of 15: 5.00 bit/s/Hz, about 78 s left\n');
});

it('estimates no time left from round 0 alone', () => {
  const { scenario, rounds } = resultOf({ rounds: 8 });
  const lines: string[] = [];
  let nowMs = 0;
  const later = (): number => (nowMs += 20_000);
  showRunProgress(scenario, { write: (line) => lines.push(line) }, later).onRound(rounds[0]);
  expect(lines).toEqual(['Round 0 of 8: 10.00 bit/s/Hz\n']);
});
