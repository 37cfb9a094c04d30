import type { Scheme } from '../../../shared/files/scenario/schema/types.js';
import { counted } from '../../../shared/files/scenario/schema/wording.js';
import type { BarChart, LinePlot, Plot, PlotAxis, PlotPoint, PlotSeries } from '../../plot/index.js';
import { SCHEME_STYLES } from '../../plot/style.js';
import { describeRounds, describeValues, formatValue, keysOf } from '../labels.js';
import type { PointValues, SweepPoint, SweepResult } from '../types.js';

const RATE_AXIS: PlotAxis = { title: 'Mean sum rate (bit/s/Hz)' };
/** More lines than this cannot be told apart. The CSV files hold them all. */
const MAX_SERIES = 16;

function intervalOf(mean: number, ci95: number | null): [low: number, high: number] | undefined {
  return ci95 === null ? undefined : [mean - ci95, mean + ci95];
}

function plotPoint(x: number | string, y: number, ci95: number | null): PlotPoint {
  return { x, y, interval: intervalOf(y, ci95) };
}

function distinctValues(points: readonly SweepPoint[], key: string): unknown[] {
  return [...new Map(points.map(({ values }) => [formatValue(values[key]), values[key]])).values()];
}

/** The key itself and all that have its value at every point. */
function tiedKeys(points: readonly SweepPoint[], key: string): string[] {
  return keysOf(points).filter((other) => points.every(({ values }) => values[other] === values[key]));
}

/** Keys with a single value tell no lines apart, and the first of tied keys stands for them all. */
function changingKeys(points: readonly SweepPoint[]): string[] {
  return keysOf(points).filter((key) => distinctValues(points, key).length > 1 && tiedKeys(points, key)[0] === key);
}

function seriesName(point: SweepPoint, keys: readonly string[]): string {
  const { scheme, ...others }: PointValues = Object.fromEntries(keys.map((key) => [key, point.values[key]]));
  const name = [scheme && point.scenario.scheme, describeValues(others)].filter(Boolean).join(', ');
  return name || point.scenario.scheme;
}

/** A scheme keeps its colour from the other figures, as long as dashes can tell its lines apart. */
function styled(series: (PlotSeries & { scheme: Scheme })[]): PlotSeries[] {
  const schemes = new Set(series.map(({ scheme }) => scheme)).size;
  const byScheme = series.length === 1 || (schemes > 1 && series.length <= 4 * schemes);
  return series.slice(0, MAX_SERIES).map((line) => (byScheme ? line : { ...line, scheme: undefined }));
}

function subtitle(points: readonly SweepPoint[], seriesCount: number, ...details: string[]): string {
  const { drops } = points[0];
  const parts = [...details, counted(drops, 'drop')];
  if (drops > 1) parts.push('95 % intervals');
  if (seriesCount > MAX_SERIES) parts.push(`the first ${MAX_SERIES} of ${seriesCount} lines`);
  return parts.join(', ');
}

export function plotOverRounds({ points }: SweepResult): LinePlot {
  const keys = changingKeys(points);
  const series = points.map((point) => ({
    name: seriesName(point, keys),
    scheme: point.scenario.scheme,
    points: point.meanSumRateByRound.map((rate, round) => plotPoint(round, rate, point.ci95ByRound[round])),
  }));
  return {
    title: 'Sum rate over rounds',
    subtitle: subtitle(points, series.length),
    x: { title: 'Round' },
    y: RATE_AXIS,
    series: styled(series),
  };
}

function roundsLabel({ points, lastRounds }: SweepResult): string {
  return describeRounds(points, lastRounds).replace(/^./, (first) => first.toUpperCase());
}

function barsOfPoints(result: SweepResult, keys: readonly string[]): BarChart {
  const { points } = result;
  return {
    title: `Rates by ${keys.join(' and ')}`,
    subtitle: subtitle(points, 1, roundsLabel(result)),
    rows: points.map((point) => ({ name: seriesName(point, keys), color: SCHEME_STYLES[point.scenario.scheme].color })),
    panels: [
      {
        title: RATE_AXIS.title,
        decimals: 1,
        bars: points.map(({ meanSumRate, ci95 }) => ({ value: meanSumRate, interval: intervalOf(meanSumRate, ci95) })),
      },
      {
        title: '10th-percentile UE rate (bit/s/Hz)',
        decimals: 2,
        bars: points.map(({ p10UeRate }) => ({ value: p10UeRate })),
      },
    ],
  };
}

/**
 * The x axis takes the key with the most numbers or, if none has any, the most values. The others make the lines.
 * A few points without any number have nothing to draw a line over, and become bars.
 */
export function plotOverValues(result: SweepResult): Plot {
  const { points } = result;
  const keys = changingKeys(points);
  if (keys.length === 0) return plotOverRounds(result);
  const numberCount = (key: string): number =>
    key === 'seed' ? 0 : distinctValues(points, key).filter((value) => typeof value === 'number').length;
  const valueCount = (key: string): number => distinctValues(points, key).length;
  const [xKey] = keys.toSorted((a, b) => numberCount(b) - numberCount(a) || valueCount(b) - valueCount(a));
  if (numberCount(xKey) === 0 && points.length <= MAX_SERIES) return barsOfPoints(result, keys);
  const numeric = numberCount(xKey) === valueCount(xKey);
  const lineKeys = keys.filter((key) => key !== xKey);

  const lines = new Map<string, PlotSeries & { scheme: Scheme }>();
  for (const point of points) {
    const name = xKey === 'scheme' && lineKeys.length === 0 ? 'Sum rate' : seriesName(point, lineKeys);
    const line = lines.get(name) ?? { name, scheme: point.scenario.scheme, points: [] };
    const x = point.values[xKey];
    line.points.push(plotPoint(numeric ? Number(x) : formatValue(x), point.meanSumRate, point.ci95));
    lines.set(name, line);
  }
  if (numeric) for (const line of lines.values()) line.points.sort((a, b) => Number(a.x) - Number(b.x));
  const xTitle = tiedKeys(points, xKey).join(' and ');
  return {
    title: `Sum rate over ${xTitle}`,
    subtitle: subtitle(points, lines.size, roundsLabel(result)),
    x: { title: xTitle },
    y: RATE_AXIS,
    series: styled([...lines.values()]),
  };
}
