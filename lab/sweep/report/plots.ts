import { axisTitle } from '../../../shared/files/scenario/schema/titles.js';
import type { BarChart, BarPanel, LinePlot, Plot, PlotPoint } from '../../plot/index.js';
import { SCHEME_STYLES } from '../../plot/style.js';
import {
  changingKeys,
  describeDrops,
  describeRounds,
  distinctValues,
  formatValue,
  isBaseline,
  isNetworkStudy,
  tiedKeys,
} from '../labels.js';
import type { SweepPoint, SweepResult } from '../types.js';
import { arrangeLines, valueInWords } from './lines.js';

const MAX_BARS = 24;

/** A figure of a point, with the half-width of its interval. */
interface Figure {
  title: string;
  decimals: number;
  of(point: SweepPoint): [value: number, ci95?: number | null];
}

const SUM_RATE: Figure = {
  title: 'Mean sum rate (bit/s/Hz)',
  decimals: 1,
  of: (point) => [point.meanSumRate, point.ci95],
};
const P10_UE: Figure = { title: '10th-percentile UE rate (bit/s/Hz)', decimals: 2, of: (point) => [point.p10UeRate] };
const P5_UE: Figure = { title: '5th-percentile UE rate (bit/s/Hz)', decimals: 2, of: (point) => [point.p5UeRate] };
const DIFFERENCE: Figure = {
  title: 'Difference in sum rate (bit/s/Hz)',
  decimals: 2,
  of: ({ versusBaseline }) => [versusBaseline?.difference ?? Number.NaN, versusBaseline?.ci95],
};
const RATIO: Figure = {
  title: 'Change in sum rate (%)',
  decimals: 1,
  of: ({ versusBaseline: versus }) => [
    100 * ((versus?.ratio ?? Number.NaN) - 1),
    versus?.ratioCi95 && 100 * versus.ratioCi95,
  ],
};

function intervalOf(mean: number, ci95?: number | null): [low: number, high: number] | undefined {
  return ci95 === null || ci95 === undefined ? undefined : [mean - ci95, mean + ci95];
}

function plotPoint(x: number | string, y: number, ci95?: number | null): PlotPoint {
  return { x, y, interval: intervalOf(y, ci95) };
}

function subtitle(points: readonly SweepPoint[], ...details: (string | undefined)[]): string {
  const intervals = points.some(({ drops }) => drops > 1) && '95 % intervals';
  return [describeDrops(points), intervals, ...details].filter(Boolean).join(', ');
}

export function plotOverRounds({ points }: SweepResult): LinePlot {
  const { note, ...lines } = arrangeLines(points, changingKeys(points), ([point]) =>
    point.meanSumRateByRound.map((rate, round) => plotPoint(round, rate, point.ci95ByRound[round])),
  );
  return {
    title: 'Sum rate over rounds',
    subtitle: subtitle(points, note),
    x: { title: 'Round' },
    y: { title: SUM_RATE.title },
    ...lines,
  };
}

function bars(
  { points, lastRounds }: SweepResult,
  title: string,
  keys: readonly string[],
  figures: Figure[],
): BarChart {
  const panelOf = ({ title, decimals, of }: Figure): BarPanel => ({
    title,
    decimals,
    bars: points.map(of).map(([value, ci95]) => ({ value, interval: intervalOf(value, ci95) })),
  });
  return {
    title,
    subtitle: subtitle(points, describeRounds(points, lastRounds)),
    rows: points.map((point) => ({
      name: keys.map((key) => valueInWords(point, key)).join(', '),
      color: SCHEME_STYLES[point.scenario.scheme].color,
    })),
    panels: figures.map(panelOf),
  };
}

/**
 * The x axis takes the key with the most numbers or, if none has any, the most values. A few points without any number
 * have nothing to draw a line over, and become bars.
 */
function plotOverKeys(result: SweepResult, title: string, keys: readonly string[], figures: Figure[]): Plot {
  const { points, lastRounds } = result;
  const numberCount = (key: string): number =>
    key === 'seed' ? 0 : distinctValues(points, key).filter((value) => typeof value === 'number').length;
  const valueCount = (key: string): number => (key === 'scheme' ? 0 : distinctValues(points, key).length);
  const [xKey] = keys.toSorted((a, b) => numberCount(b) - numberCount(a) || valueCount(b) - valueCount(a));
  if (numberCount(xKey) < 2 && points.length <= MAX_BARS) return bars(result, title, keys, figures);
  const numeric = numberCount(xKey) === distinctValues(points, xKey).length;
  const [figure] = figures;
  const others = keys.filter((key) => key !== xKey);
  const { note, ...lines } = arrangeLines(points, others, (line) =>
    line
      .map((point) => plotPoint((numeric ? Number : formatValue)(point.values[xKey]), ...figure.of(point)))
      .sort((a, b) => (numeric ? Number(a.x) - Number(b.x) : 0)),
  );
  const xTitles = tiedKeys(points, xKey).map(axisTitle);
  return {
    title,
    subtitle: subtitle(points, describeRounds(points, lastRounds), note),
    x: { title: xTitles.join(' = ') },
    y: { title: figure.title },
    ...lines,
  };
}

export function plotOverValues(result: SweepResult): Plot {
  const keys = changingKeys(result.points);
  const weakUe = isNetworkStudy(result.points) ? P5_UE : P10_UE;
  return keys.length === 0 ? plotOverRounds(result) : plotOverKeys(result, 'Rates', keys, [SUM_RATE, weakUe]);
}

/** Undefined if no point is compared with another. */
export function plotVersusBaseline(result: SweepResult): Plot | undefined {
  const { baseline } = result;
  const first = baseline && result.points.find((point) => isBaseline(point, baseline));
  if (!first) return undefined;
  const points = result.points.filter((point) => point.versusBaseline && !isBaseline(point, baseline));
  if (points.length === 0) return undefined;
  const named = Object.keys(baseline).map((key) => valueInWords(first, key));
  const title = `Paired difference from the baseline (${named.join(', ')})`;
  const plot = plotOverKeys({ ...result, points }, title, changingKeys(result.points), [DIFFERENCE, RATIO]);
  return 'series' in plot ? { ...plot, references: [{ axis: 'y', value: 0, label: 'baseline' }] } : plot;
}
