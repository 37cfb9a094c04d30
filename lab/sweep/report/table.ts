import type { Comparison } from '../../../shared/numeric/statistics.js';
import { alignColumns } from '../../../shared/text-table.js';
import {
  describeDrops,
  describeRounds,
  describeValues,
  formatValue,
  isBaseline,
  isNetworkStudy,
  keysOf,
} from '../labels.js';
import type { PointValues, SweepPoint, SweepResult } from '../types.js';

interface Column {
  title: string;
  cell(point: SweepPoint): string;
}

function formatNumber(value: number | null | undefined, decimals: number): string {
  return value?.toLocaleString('en-US', { minimumFractionDigits: decimals, maximumFractionDigits: decimals }) ?? '-';
}

function numberColumn(title: string, decimals: number, pick: (point: SweepPoint) => number | null): Column {
  return { title, cell: (point) => formatNumber(pick(point), decimals) };
}

function signed(value: number | null | undefined, decimals: number): string {
  return `${(value ?? 0) > 0 ? '+' : ''}${formatNumber(value, decimals)}`;
}

function comparisonColumns(baseline: PointValues): Column[] {
  const column = (title: string, own: string, cell: (comparison?: Comparison) => string): Column => ({
    title,
    cell: (point) => (isBaseline(point, baseline) ? own : cell(point.versusBaseline)),
  });
  return [
    column('difference', 'baseline', (versus) => signed(versus?.difference, 2)),
    column('± 95 %', '', (versus) => formatNumber(versus?.ci95, 2)),
    column('ratio', '', (versus) => formatNumber(versus?.ratio, 3)),
    column('± 95 %', '', (versus) => formatNumber(versus?.ratioCi95, 3)),
  ];
}

function rateColumns(points: readonly SweepPoint[]): Column[] {
  if (isNetworkStudy(points)) {
    return [
      numberColumn('per cell', 2, (point) => point.meanCellRate),
      numberColumn('p5 UE', 2, (point) => point.p5UeRate),
    ];
  }
  return [
    numberColumn('round 0', 2, (point) => point.meanSumRateByRound[0]),
    numberColumn('p10 UE', 2, (point) => point.p10UeRate),
    numberColumn('p10 stream', 2, (point) => point.p10StreamRate),
  ];
}

export function formatSweepTable({ points, lastRounds, baseline, partial }: SweepResult): string {
  const keys = keysOf(points);
  const ifAny = (title: string, decimals: number, pick: (point: SweepPoint) => number | null): Column[] =>
    points.some(pick) ? [numberColumn(title, decimals, pick)] : [];
  const columns: Column[] = [
    ...keys.map((key): Column => ({ title: key, cell: ({ values }) => formatValue(values[key]) })),
    ...(partial ? [numberColumn('drops', 0, (point) => point.drops)] : []),
    numberColumn('sum rate', 2, (point) => point.meanSumRate),
    numberColumn('± 95 %', 2, (point) => point.ci95),
    ...(baseline ? comparisonColumns(baseline) : []),
    ...ifAny('Mbit/s', 1, (point) => point.meanSumRateMbps),
    ...rateColumns(points),
    numberColumn('feedback bits/round', 0, (point) => point.feedbackBitsPerRound),
    ...ifAny('of them PMI', 0, (point) => point.pmiBitsPerRound),
    ...ifAny('SGCS', 3, (point) => point.meanSgcs),
    ...ifAny('prediction error dB', 1, (point) => point.predictionErrorDb),
  ];
  if (keys.length === 0) columns.unshift({ title: 'scheme', cell: ({ scenario }) => scenario.scheme });
  if (points.some((point) => point.meanAcquisitionMs > 0)) {
    columns.push(numberColumn('acquisition ms', 1, (point) => point.meanAcquisitionMs));
  }
  const reportsOnce = points.some(
    ({ scenario, feedbackBitsPerRound }) => scenario.scheme.startsWith('csi') && feedbackBitsPerRound === 0,
  );
  if (reportsOnce) columns.push(numberColumn('bits before round 0', 0, (point) => point.meanFeedbackBitsByRound[0]));
  const cells = [columns.map(({ title }) => title), ...points.map((point) => columns.map(({ cell }) => cell(point)))];
  const rows = alignColumns(cells, Math.max(1, keys.length));
  const caption =
    `Rates in bit/s/Hz, ${describeRounds(points, lastRounds)}, over ${describeDrops(points)}` +
    (baseline ? `, each paired with the same drop of ${describeValues(baseline)}` : '');
  if (reportsOnce) {
    rows.push('', 'Feedback counts from round 1 on. A csi-* scheme with 0 bits reports once, before round 0.');
  }
  return `${[caption, '', ...rows].join('\n')}\n`;
}
