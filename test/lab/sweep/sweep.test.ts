import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { runInProcess } from '../../../lab/run/in-process.js';
import { percentile, runSweep } from '../../../lab/sweep/index.js';
import { listPoints, parseVary } from '../../../lab/sweep/plan/points.js';
import { plotOverValues } from '../../../lab/sweep/report/plots.js';
import { formatSweepTable } from '../../../lab/sweep/report/table.js';
import { InputError } from '../../../shared/errors.js';
import { prepareScenario } from '../../../shared/files/scenario/index.js';
import { scratchFolder } from '../../support/cli.js';
import { SMALL, writeChannel } from './support.js';

const sum = (values) => values.reduce((total, value) => total + value, 0);
const mean = (values) => sum(values) / values.length;
const ascending = (values) => values.toSorted((a, b) => a - b);

async function singleRuns(scenario, drops) {
  const runs = [];
  for (let drop = 0; drop < drops; drop++) runs.push(runInProcess(await prepareScenario({ ...scenario, drop })));
  return runs;
}

describe('runSweep', () => {
  it('summarizes the single runs of drops 0 to N − 1 over their last rounds', async () => {
    const scenario = { ...SMALL, rounds: 5, backhaul: { latencyMs: 3, jitterMs: 2 } };
    const runs = await singleRuns(scenario, 5);
    const samples = [];
    const { points } = await runSweep({
      scenario,
      drops: 5,
      lastRounds: 2,
      workers: 1,
      onSamples: (s) => samples.push(s),
    });
    const [point] = points;

    const overLast = (pick) => runs.map(({ rounds }) => mean(rounds.slice(4).map(pick)));
    const sumRates = overLast((round) => round.sumRate);
    const deviation = Math.sqrt(sum(sumRates.map((rate) => (rate - mean(sumRates)) ** 2)) / 4);
    const streamRates = runs.flatMap(({ rounds }) =>
      rounds[4].streamRates.flat().map((rate, index) => (rate + rounds[5].streamRates.flat()[index]) / 2),
    );
    const ueRates = [0, 1, 2].flatMap((ue) => overLast((round) => sum(round.streamRates[ue])));

    expect([...samples[0].sumRates]).toEqual(sumRates);
    expect([...samples[0].sumRatesByRound[2]]).toEqual(runs.map(({ rounds }) => rounds[2].sumRate));
    expect([...samples[0].firstStreamRates]).toEqual(runs.flatMap(({ rounds }) => rounds[0].streamRates.flat()));
    expect([...samples[0].lastStreamRates]).toEqual(streamRates);
    expect(point.meanSumRate).toBeCloseTo(mean(sumRates), 10);
    expect(point.ci95).toBeCloseTo((2.7764451052 * deviation) / Math.sqrt(5), 7);
    expect(point.meanSumRateByRound[0]).toBeCloseTo(mean(runs.map(({ rounds }) => rounds[0].sumRate)), 10);
    expect(point.p10StreamRate).toBe(percentile(ascending(streamRates), 10));
    expect(point.p10UeRate).toBeCloseTo(percentile(ascending(ueRates), 10), 10);
    expect(point.feedbackBitsPerRound).toBe(runs[0].rounds[1].feedbackBits);
    expect(point.meanAcquisitionMs).toBeGreaterThan(0);
    expect(point.meanAcquisitionMs).toBeCloseTo(mean(runs.map((run) => run.acquisitionMs)), 10);
    expect(point.meanAcquisitionBackhaulBits).toBeCloseTo(
      mean(runs.map((run) => run.acquisitionOverhead.backhaul.payloadBits)),
      6,
    );
    expect(point.meanOwnCellAgeMs).toBeCloseTo(mean(overLast((round) => round.ownCellAgeMs)), 10);
  });

  it('gives the figures of a network study where they apply', async () => {
    const scenario = {
      rounds: 3,
      channel: { model: 'umi' },
      layout: { sites: 1, uesPerSector: 1 },
      architecture: 'centralized',
      bs: { array: { polarizations: 2, columns: 4, rows: 1 } },
      ue: { antennas: 2, streams: 1, speedKmh: 10 },
      band: { subbands: 3, subbandMhz: 2 },
    };
    const points = [{ scheme: 'csi-ic', 'feedback.codebook': 'type1' }, { scheme: 'tracked-ic' }];
    const result = await runSweep({ scenario, points, drops: 2, workers: 1 });
    const [nr, tracked] = result.points;
    const [nrRuns, trackedRuns] = [await singleRuns(nr.scenario, 2), await singleRuns(tracked.scenario, 2)];
    const overDrops = (runs, pick) => mean(runs.map(({ rounds }) => pick(rounds[3])));
    const ueRates = nrRuns.flatMap(({ rounds }) => rounds[3].streamRates.map(sum));
    expect(nr).toMatchObject({
      meanCellRate: nr.meanSumRate / 3,
      meanSumRateMbps: nr.meanSumRate * 6,
      p5UeRate: expect.closeTo(percentile(ascending(ueRates), 5), 9),
      meanSgcs: expect.closeTo(
        overDrops(nrRuns, (round) => round.sgcs),
        9,
      ),
      pmiBitsPerRound: nrRuns[0].rounds[1].pmiBits,
      predictionErrorDb: null,
    });
    const error = overDrops(trackedRuns, (round) => 10 ** (round.predictionErrorDb / 10));
    expect(tracked.predictionErrorDb).toBeCloseTo(10 * Math.log10(error), 9);
    expect(formatSweepTable(result)).toMatch(/Mbit\/s +per cell +p5 UE .* PMI +SGCS +prediction error dB/);
    expect(plotOverValues(result).panels[1].bars[0].value).toBe(nr.p5UeRate);
  });

  it('gives the same bits for any number of workers, and the same drops at every point', async () => {
    const options = { scenario: SMALL, vary: { scheme: ['csi-ic', 'ecsi-ic'] }, drops: 60 };
    const one = await runSweep({ ...options, workers: 1 });
    expect(await runSweep({ ...options, workers: 3 })).toEqual(one);
    // Round 0 of an ECSI scheme is the CSI scheme.
    expect(one.points[1].meanSumRateByRound[0]).toBe(one.points[0].meanSumRate);
    expect(one.points[0].feedbackBitsPerRound).toBe(0);
    const acquisitionBits = one.points[0].meanFeedbackBitsByRound[0].toLocaleString('en-US');
    expect(formatSweepTable(one)).toMatch(new RegExp(`bits before round 0\\ncsi-ic .* ${acquisitionBits}\\n`));
  });

  it('lets automatic values follow, cleans up typed ones, and combines listed points with the product', async () => {
    const { points } = await runSweep({
      scenario: { ...SMALL, rounds: 0 },
      points: [{ Scheme: 'ECSI-SC' }, { 'bs.positionsM': '[[0, 0], [50, 0]]' }],
      vary: { 'ue.count': ['3', 20] },
      drops: 1,
      workers: 1,
    });
    const positions = JSON.parse('[[0, 0], [50, 0]]');
    expect(points.map(({ values }) => values)).toEqual([
      { scheme: 'ecsi-sc', 'ue.count': 3 },
      { scheme: 'ecsi-sc', 'ue.count': 20 },
      { 'bs.positionsM': positions, 'ue.count': 3 },
      { 'bs.positionsM': positions, 'ue.count': 20 },
    ]);
    expect(points.map(({ scenario }) => scenario.pilots.dmrsLength)).toEqual([32, 40, 32, 40]);
    expect(points[0]).toMatchObject({ ci95: null, ci95ByRound: [null], feedbackBitsPerRound: null });
  });

  it('computes points that resolve alike once, and accepts a scenario that only its points make valid', async () => {
    const progress = [];
    const { points, scenario } = await runSweep({
      scenario: { ...SMALL, feedback: { beams: 6 } },
      vary: { 'bs.antennas': [8], 'pilots.csiRsLength': ['auto', 128] },
      drops: 4,
      workers: 1,
      onProgress: (state) => progress.push(state),
    });
    expect(points[1]).toEqual({ ...points[0], values: { 'bs.antennas': 8, 'pilots.csiRsLength': 128 } });
    expect(scenario.bs.antennas).toBe(8);
    expect(progress.at(0)).toMatchObject({ doneDrops: 0, totalDrops: 4, remainingMs: null });
    expect(progress.at(-1)).toMatchObject({ doneDrops: 4, remainingMs: 0 });
  });

  it("takes its drops from a channel file's drop axis, and refuses to run out of them", async () => {
    const scenario = { rounds: 2, channel: writeChannel(join(scratchFolder(), 'h.npy'), 3) };
    const runs = await singleRuns(scenario, 3);
    const [point] = (await runSweep({ scenario, workers: 1 })).points;
    expect(point.drops).toBe(3);
    expect(point.meanSumRate).toBeCloseTo(mean(runs.map(({ rounds }) => rounds[2].sumRate)), 10);
    await expect(runSweep({ scenario, drops: 4 })).rejects.toThrow(/--drops is 4, but .*h\.npy holds only 3 drops/);
  });

  it('stops if the channel file changes under it', async () => {
    const file = join(scratchFolder(), 'h.npy');
    const sweep = runSweep({
      scenario: { channel: writeChannel(file, 3) },
      workers: 1,
      onProgress: () => writeChannel(file, 3, 2),
    });
    await expect(sweep).rejects.toThrow(/h\.npy changed while the sweep was running/);
  });

  it.each([
    [{ vary: { 'feedback.beams': [2, 5] } }, /At the point feedback.beams=5: .*feedback\.beams/s],
    [{ vary: { 'feedback.beam': [2] } }, /feedback\.beams/],
    [{ vary: { scheme: [] } }, /scheme needs a list of values/],
    [{ vary: { drop: [1, 2] } }, /drop cannot be varied/],
    [{ vary: { seed: [1], SEED: [2] } }, /seed is varied twice/],
    [{ vary: { 'timing.clock': ['virtual', 'wall'] } }, /virtual time/],
    [{ vary: { rounds: [9, 3] }, lastRounds: 5 }, /rounds=3: --last-rounds is 5/],
    [{ vary: { seed: Array(101).fill(1), rounds: Array(100).fill(1) } }, /10,000 points/],
    [{ drop: 2 }, /runSweep has no option "drop"\. Its options are .*drops/],
    [{ vary: ['seed=1,2'] }, /must be an object by dotted key/],
    [{ vary: { seed: [1, 2] }, baseline: { scheme: 'csi-ic' } }, /scheme, which is not varied/],
    [{ vary: { seed: [1, 2] }, baseline: { seed: 3 } }, /takes only 1, 2/],
    [
      {
        points: [
          { seed: 1, rounds: 1 },
          { seed: 2, rounds: 1 },
          { seed: 2, rounds: 2 },
        ],
        baseline: { seed: 1 },
      },
      /seed=2, rounds=2 has no baseline/,
    ],
    [{ drops: 2.5 }, /--drops is 2.5/],
    [{ workers: 0 }, /--workers is 0/],
    [{ queue: 'http://127.0.0.1' }, /must look like redis:/],
  ])('refuses bad input before any work (%#)', async (options, message) => {
    const out = scratchFolder();
    const error = await runSweep({ scenario: SMALL, out, ...options }).catch((thrown) => thrown);
    expect(error).toBeInstanceOf(InputError);
    expect(error.message).toMatch(message);
    expect(readdirSync(out)).toEqual([]);
  });
});

describe('--vary', () => {
  it('splits at commas outside brackets and quotes', () => {
    expect(parseVary(['bs.positionsM=[[0,0],[1,0]], [[0,0],[2,0]]', `channel.file="a,b.npy",it's.npy,c.npy`])).toEqual({
      'bs.positionsM': ['[[0,0],[1,0]]', '[[0,0],[2,0]]'],
      'channel.file': ['a,b.npy', "it's.npy", 'c.npy'],
    });
  });

  it.each(['scheme', 'scheme=', 'seed=1,,2', 'seed=1,', '=1'])('refuses %s', (assignment) => {
    expect(() => parseVary([assignment])).toThrow(/must be KEY=A,B,C/);
  });

  it('gives keys that are joined by commas the same values', () => {
    expect(listPoints([{}], parseVary(['feedback.rank,ue.streams=1,2']))).toEqual([
      { 'feedback.rank': '1', 'ue.streams': '1' },
      { 'feedback.rank': '2', 'ue.streams': '2' },
    ]);
  });

  it.each([
    ['0:5:20', '0 5 10 15 20'],
    ['-0.3:0.1:0.1', '-0.3 -0.2 -0.1 0 0.1'],
    ['10:-4:0,all', '10 6 2 all'],
    ['1e-9:1e-9:3e-9', '1e-9 2e-9 3e-9'],
    ['"0:1:2",C:/h.npy', '0:1:2 C:/h.npy'],
  ])('reads %s', (text, values) => {
    expect(parseVary([`seed=${text}`]).seed.join(' ')).toBe(values);
  });

  it.each(['0:20', '0:20:5', '0:0:5', '5:1:0', '0:1:2:3', '0:1:1e9'])('refuses the range %s', (text) => {
    expect(() => parseVary([`seed=${text}`])).toThrow(`The range ${text} `);
  });

  it('refuses a key given twice', () => {
    expect(() => parseVary(['seed=1', 'seed=2'])).toThrow(/seed is varied twice/);
  });
});
