import path from 'node:path';
import { writeFileAtomic } from '../../../shared/files/write.js';
import { type CsvCell, toCsv, writePlot } from '../../plot/index.js';
import { formatValue, keysOf } from '../labels.js';
import { POINTS_NAME, ROUNDS_NAME } from '../store/output-folder.js';
import type { Percentiles, SweepPoint, SweepResult } from '../types.js';
import { plotOverRounds, plotOverValues } from './plots.js';

function percentileColumns(name: string, percentiles: Percentiles): Record<string, number> {
  return Object.fromEntries(Object.entries(percentiles).map(([level, value]) => [level + name, value]));
}

function pointRows(point: SweepPoint): Record<string, CsvCell>[] {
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

/** The numbers come first, so that they are safe whatever happens to a plot. */
export async function writeSweepFiles(out: string, result: SweepResult): Promise<void> {
  await writeFileAtomic(path.join(out, `${POINTS_NAME}.json`), `${JSON.stringify(result, null, 2)}\n`);
  await writeFileAtomic(path.join(out, `${POINTS_NAME}.csv`), csvOf(result.points, pointRows));
  await writeFileAtomic(path.join(out, `${ROUNDS_NAME}.csv`), csvOf(result.points, roundRows));
  await writePlot(path.join(out, POINTS_NAME), plotOverValues(result));
  await writePlot(path.join(out, ROUNDS_NAME), plotOverRounds(result));
}
