import type { CsvCell, LinePlot, PlotAxis, PlotSeries } from '../plot/index.js';
import { formatDrops } from './output/format.js';
import type { Estimate, Measurement, Table } from './types.js';

export const SUM_RATE_AXIS: PlotAxis = { title: 'Mean sum rate (bit/s/Hz)' };
export const FEEDBACK_BITS_AXIS: PlotAxis = { title: 'Feedback sent so far, all UEs (bits)', log: true };

export function subtitleOf(drops: number, ...details: string[]): string {
  return [...details, drops > 1 ? `${formatDrops(drops)}, with 95 % intervals` : formatDrops(drops)].join('; ');
}

export function withHalfWidth(value: number, halfWidth: number | null): Estimate {
  return halfWidth === null ? { value } : { value, interval: [value - halfWidth, value + halfWidth] };
}

export function pointAt(x: number | string, { value, interval }: Estimate): PlotSeries['points'][number] {
  return { x, y: value, interval };
}

export function sumRateInRound(measurement: Measurement, round: number): Estimate {
  return withHalfWidth(measurement.meanSumRateByRound[round], measurement.ci95ByRound[round]);
}

export function steadySumRate(measurement: Measurement): Estimate {
  return withHalfWidth(measurement.meanSumRate, measurement.ci95);
}

/** Each UE's rate, drop by drop: the steady one, unless other samples of the streams are given. */
export function ueRatesOf(
  { samples, scenario, drops }: Measurement,
  streamRates = samples.lastStreamRates,
): Float64Array {
  const ueRates = new Float64Array(drops * scenario.ue.count);
  const streams = streamRates.length / ueRates.length;
  for (const [index, rate] of streamRates.entries()) ueRates[Math.floor(index / streams)] += rate || 0;
  return ueRates;
}

/** The report payload that had been sent when the round started. */
export function feedbackBitsUpTo(measurement: Measurement, round: number): number {
  return measurement.meanFeedbackBitsByRound.slice(0, round + 1).reduce((sum, bits) => sum + bits, 0);
}

/** Each round's sum rate against the feedback behind it. Rounds that bring no new report add no point. */
export function sumRateOverBits(measurement: Measurement): PlotSeries['points'] {
  return measurement.meanFeedbackBitsByRound.flatMap((bits, round) =>
    round === 0 || bits > 0 ? [pointAt(feedbackBitsUpTo(measurement, round), sumRateInRound(measurement, round))] : [],
  );
}

/** The paper's range for a y axis, widened in whole steps where a curve would leave it. */
export function widened([low, high]: [number, number], series: PlotSeries[], step: number): [number, number] {
  const values = series.flatMap(({ points }) => points.flatMap(({ y, interval }) => interval ?? [y]));
  const steps = values.filter(Number.isFinite).map((value) => value / step);
  return [Math.min(low, step * Math.floor(Math.min(...steps))), Math.max(high, step * Math.ceil(Math.max(...steps)))];
}

/** An estimate as three CSV cells: the value and the ends of its interval. What is not finite stays empty. */
export function cellsOf({ value, interval }: Estimate): CsvCell[] {
  return [value, interval?.[0], interval?.[1]].map((cell) => (Number.isFinite(cell) ? cell : null));
}

/** A row for each point of the plot. */
export function tableOf(plot: LinePlot, xColumn: string, yColumn: string): Table {
  return {
    header: ['series', xColumn, yColumn, 'low95', 'high95'],
    rows: plot.series.flatMap(({ name, points }) =>
      points.map(({ x, y, interval }) => [name, x, ...cellsOf({ value: y, interval })]),
    ),
  };
}
