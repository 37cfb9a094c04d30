import { counted } from '../../../shared/files/scenario/schema/wording.js';
import { alignColumns } from '../../../shared/text-table.js';
import { describeRounds, formatValue, keysOf } from '../labels.js';
import type { SweepPoint, SweepResult } from '../types.js';

interface Column {
  title: string;
  cell(point: SweepPoint): string;
}

function formatNumber(value: number | null, decimals: number): string {
  return value?.toLocaleString('en-US', { minimumFractionDigits: decimals, maximumFractionDigits: decimals }) ?? '-';
}

function numberColumn(title: string, decimals: number, pick: (point: SweepPoint) => number | null): Column {
  return { title, cell: (point) => formatNumber(pick(point), decimals) };
}

export function formatSweepTable({ points, lastRounds }: SweepResult): string {
  const keys = keysOf(points);
  const columns: Column[] = [
    ...keys.map((key): Column => ({ title: key, cell: ({ values }) => formatValue(values[key]) })),
    numberColumn('sum rate', 2, (point) => point.meanSumRate),
    numberColumn('± 95 %', 2, (point) => point.ci95),
    numberColumn('round 0', 2, (point) => point.meanSumRateByRound[0]),
    numberColumn('p10 UE', 2, (point) => point.p10UeRate),
    numberColumn('p10 stream', 2, (point) => point.p10StreamRate),
    numberColumn('feedback bits/round', 0, (point) => point.feedbackBitsPerRound),
  ];
  if (keys.length === 0) columns.unshift({ title: 'scheme', cell: ({ scenario }) => scenario.scheme });
  if (points.some((point) => point.meanAcquisitionMs > 0)) {
    columns.push(numberColumn('acquisition ms', 1, (point) => point.meanAcquisitionMs));
  }
  const cells = [columns.map(({ title }) => title), ...points.map((point) => columns.map(({ cell }) => cell(point)))];
  const rows = alignColumns(cells, Math.max(1, keys.length));
  const caption = `Rates in bit/s/Hz, ${describeRounds(points, lastRounds)}, over ${counted(points[0].drops, 'drop')}`;
  if (
    points.some(({ scenario, feedbackBitsPerRound }) => scenario.scheme.startsWith('csi') && feedbackBitsPerRound === 0)
  ) {
    rows.push('', 'Feedback counts from round 1 on. A csi-* scheme with 0 bits reports once, before round 0.');
  }
  return `${[caption, '', ...rows].join('\n')}\n`;
}
