import { rm } from 'node:fs/promises';
import path from 'node:path';
import { csvLine } from '../../../shared/csv.js';
import { writeFileAtomic } from '../../../shared/files/write.js';
import { type CsvCell, toCsv, writePlot } from '../../plot/index.js';
import { recordLayout, SLOT } from '../compute/record.js';
import { formatValue, keysOf } from '../labels.js';
import { type Finished, sumRatesByDrop } from '../result.js';
import { readCheckpoint } from '../store/checkpoint.js';
import { BASELINE_NAME, DROPS_FILE, POINTS_NAME, ROUNDS_NAME } from '../store/output-folder.js';
import type { Percentiles, SweepPoint, SweepResult } from '../types.js';
import { plotOverRounds, plotOverValues, plotVersusBaseline } from './plots.js';

function percentileColumns(name: string, percentiles: Percentiles): Record<string, number> {
  return Object.fromEntries(Object.entries(percentiles).map(([level, value]) => [level + name, value]));
}

/** Columns are added at the end, since users' scripts may count them. */
function pointRows(point: SweepPoint, compared: boolean): Record<string, CsvCell>[] {
  const { difference, ci95, ratio, ratioCi95 } = point.versusBaseline ?? {};
  return [
    {
      drops: point.drops,
      meanSumRate: point.meanSumRate,
      ci95: point.ci95,
      feedbackBitsPerRound: point.feedbackBitsPerRound,
      backhaulBitsPerRound: point.backhaulBitsPerRound,
      meanAcquisitionMs: point.meanAcquisitionMs,
      acquisitionMsCi95: point.acquisitionMsCi95,
      meanAcquisitionBackhaulBits: point.meanAcquisitionBackhaulBits,
      meanOwnCellAgeMs: point.meanOwnCellAgeMs,
      meanOtherCellAgeMs: point.meanOtherCellAgeMs,
      ...percentileColumns('SumRate', point.sumRatePercentiles),
      ...percentileColumns('UeRate', point.ueRatePercentiles),
      ...percentileColumns('StreamRate', point.streamRatePercentiles),
      meanCellRate: point.meanCellRate,
      meanSumRateMbps: point.meanSumRateMbps,
      meanSgcs: point.meanSgcs,
      pmiBitsPerRound: point.pmiBitsPerRound,
      meanAcquisitionPmiBits: point.meanAcquisitionPmiBits,
      predictionErrorDb: point.predictionErrorDb,
      ...(compared && { difference, differenceCi95: ci95, ratio, ratioCi95 }),
    },
  ];
}

function roundRows(point: SweepPoint): Record<string, CsvCell>[] {
  return point.meanSumRateByRound.map((meanSumRate, round) => ({
    round,
    meanSumRate,
    ci95: point.ci95ByRound[round],
    meanFeedbackBits: point.meanFeedbackBitsByRound[round],
  }));
}

/** Each row starts with its point's varied values. */
function csvOf(points: readonly SweepPoint[], rowsOf: (point: SweepPoint) => Record<string, CsvCell>[]): string {
  const keys = keysOf(points);
  const rows = points.flatMap((point) =>
    rowsOf(point).map((row) => [...keys.map((key) => formatValue(point.values[key])), ...Object.values(row)]),
  );
  return toCsv([...keys, ...Object.keys(rowsOf(points[0])[0])], rows);
}

const DROP_COLUMNS = ['drop', 'sumRate', 'feedbackBitsPerRound', 'backhaulBitsPerRound', 'acquisitionMs'] as const;

/** From the checkpoint, so that only one point's drops are in memory. */
async function* dropsCsv(finished: readonly Finished[], compared: boolean): AsyncGenerator<string> {
  const keys = keysOf(finished.map(({ point }) => point));
  yield csvLine([...keys, ...DROP_COLUMNS, 'firstSumRate', ...(compared ? ['baselineSumRate', 'difference'] : [])]);
  for (const { point, task, outcome, baseline } of finished) {
    const values = keys.map((key) => formatValue(point.values[key]));
    const slots = [...DROP_COLUMNS.map((name) => SLOT[name]), recordLayout(task.scenario).sumRateByRound];
    const stored = new Map<number, number[]>();
    for (const record of readCheckpoint(outcome.file ?? '', task)) {
      stored.set(
        record[SLOT.drop],
        slots.map((slot) => record[slot]),
      );
    }
    const baselineRates = baseline && sumRatesByDrop(baseline);
    for (const [drop, rate] of sumRatesByDrop(outcome)) {
      const cells = stored.get(drop);
      if (!cells) throw new Error(`drop ${drop} is no longer in ${outcome.file}`);
      const other = baselineRates?.get(drop) ?? Number.NaN;
      yield csvLine([...values, ...cells, ...(compared ? [other, rate - other] : [])]);
    }
  }
}

/** Fewer and larger writes. */
async function* inChunks(lines: AsyncIterable<string>): AsyncGenerator<string> {
  let chunk = '';
  for await (const line of lines) {
    chunk += line;
    if (chunk.length < 1 << 16) continue;
    yield chunk;
    chunk = '';
  }
  yield chunk;
}

/** The numbers come first, so that they are safe whatever happens to a plot. */
export async function writeSweepFiles(out: string, result: SweepResult, finished: readonly Finished[]): Promise<void> {
  const compared = result.baseline !== undefined;
  await writeFileAtomic(path.join(out, `${POINTS_NAME}.json`), `${JSON.stringify(result, null, 2)}\n`);
  await writeFileAtomic(
    path.join(out, `${POINTS_NAME}.csv`),
    csvOf(result.points, (point) => pointRows(point, compared)),
  );
  await writeFileAtomic(path.join(out, `${ROUNDS_NAME}.csv`), csvOf(result.points, roundRows));
  await writeFileAtomic(path.join(out, DROPS_FILE), inChunks(dropsCsv(finished, compared)));
  await writePlot(path.join(out, POINTS_NAME), plotOverValues(result));
  await writePlot(path.join(out, ROUNDS_NAME), plotOverRounds(result));
  const comparison = plotVersusBaseline(result);
  if (comparison) await writePlot(path.join(out, BASELINE_NAME), comparison);
  else for (const type of ['svg', 'png']) await rm(path.join(out, `${BASELINE_NAME}.${type}`), { force: true });
}
