// The part of the report that says how the last round's rate is shared.
import { ueRates } from '../../../shared/files/result/text.js';
import type { RoundResult, RunResult } from '../../../shared/files/result/types.js';
import { bandwidthMhzOf } from '../../../shared/files/scenario/schema/derived.js';
import { alignColumns } from '../../../shared/text-table.js';
import { type Cell, cellsOf, percentileAmong } from './rates.js';

/** Seven sites of three sectors still fit. */
const MAX_CELL_ROWS = 21;
const EXTREME_CELLS = 5;
const PERCENTS = [5, 50, 95];

function cellTable(cells: Cell[], bandMhz: number | undefined): string[] {
  const ranked = cells.toSorted((a, b) => b.rate - a.rate);
  const all = cells.length <= MAX_CELL_ROWS;
  const shown = all ? cells : [...ranked.slice(0, EXTREME_CELLS), ...ranked.slice(-EXTREME_CELLS)];
  const columns: [title: string, unit: string, cell: (cell: Cell) => string | undefined][] = [
    ['Cell', '', ({ bs }) => `bs${bs}`],
    ['UEs', '', ({ ues }) => String(ues)],
    ['Rate', 'bit/s/Hz', ({ rate }) => rate.toFixed(2)],
    ['Rate', 'Mbit/s', ({ rate }) => (bandMhz === undefined ? undefined : (rate * bandMhz).toFixed(1))],
    ['Weakest UE', 'bit/s/Hz', ({ weakestUeRate }) => weakestUeRate?.toFixed(2)],
    ['Power', 'W', ({ powerW }) => powerW?.toPrecision(3)],
  ];
  const filled = columns.filter(([, , text]) => cells.some((cell) => text(cell) !== undefined));
  const lines = alignColumns(
    [
      filled.map(([title]) => title),
      filled.map(([, unit]) => unit),
      ...shown.map((cell) => filled.map(([, , text]) => text(cell) ?? '-')),
    ],
    1,
  );
  return all ? lines : lines.toSpliced(2 + EXTREME_CELLS, 0, `… ${cells.length - shown.length} cells between these`);
}

function spreadTable({ sinrDb }: RunResult, round: RoundResult, cells: Cell[], bandMhz: number | undefined): string[] {
  const row = (title: string, values: number[], scale = 1): string[] => {
    const mean = values.reduce((sum, value) => sum + value, 0) / values.length;
    const statistics = [mean, ...PERCENTS.map((percent) => percentileAmong(values, percent))];
    return [title, ...statistics.map((value) => (scale * value).toFixed(2))];
  };
  const rows = (name: string, rates: number[]): string[][] => [
    row(`${name} rate, bit/s/Hz`, rates),
    ...(bandMhz === undefined ? [] : [row(`${name} rate, Mbit/s`, rates, bandMhz)]),
  ];
  const lines = alignColumns(
    [
      [`In round ${round.round}`, 'Mean', '5th pct.', 'Median', '95th pct.'],
      ...rows(
        'Cell',
        cells.map(({ rate }) => rate),
      ),
      ...rows('UE', ueRates(round)),
      ...(sinrDb?.length ? [['Stream SINR, dB', '-', ...PERCENTS.map((percent) => sinrDb[percent].toFixed(2))]] : []),
    ],
    1,
  );
  if (bandMhz === undefined) return lines;
  return [
    ...lines,
    `Mbit/s are over ${Number(bandMhz.toPrecision(6))} MHz, with nothing deducted for pilots or feedback.`,
  ];
}

/** Paragraphs, each a list of lines. */
export function lastRoundTables(result: RunResult): string[][] {
  const round = result.rounds.at(-1);
  if (!round) return [];
  const [cells, bandMhz] = [cellsOf(result, round), bandwidthMhzOf(result.scenario)];
  return [spreadTable(result, round, cells, bandMhz), cellTable(cells, bandMhz)];
}
