// Sorts a sweep's points into lines and frames, so that no frame has more lines than can be told apart.
import { keyInWords } from '../../../shared/files/scenario/schema/titles.js';
import type { LinePlot, PlotPoint, PlotSeries } from '../../plot/index.js';
import { SCHEME_STYLES, shadeOf } from '../../plot/style.js';
import { distinctValues, formatValue, groupBy, signature, tiedKeys } from '../labels.js';
import type { SweepPoint } from '../types.js';

const MAX_LINES = 6;
/** The CSV files hold them all. */
const MAX_PANELS = 24;
const DASHES = ['solid', 'dashed', 'dotted', 'dash-dot'] as const;
const MARKERS = ['circle', 'square', 'triangle-up', 'diamond', 'triangle-down', 'cross'] as const;

/** As in "Backhaul latency: 5 ms". A scheme needs no introduction. */
export function valueInWords(point: SweepPoint, key: string): string {
  if (key === 'scheme') return point.scenario.scheme;
  const { title, unit } = keyInWords(key);
  const value = point.values[key];
  const suffix = unit && typeof value === 'number' ? `${unit === '°' ? '' : ' '}${unit}` : '';
  return `${title}: ${formatValue(value ?? 'default')}${suffix}`;
}

/** The schemes, or else the last key that has few values. */
function lineKeyOf(points: readonly SweepPoint[], keys: readonly string[]): string | undefined {
  return keys.includes('scheme') ? 'scheme' : keys.findLast((key) => distinctValues(points, key).length <= MAX_LINES);
}

/** One of `keys` makes the lines, and the others the frames. Lines of one scheme are shades of its colour. */
export function arrangeLines(
  points: readonly SweepPoint[],
  keys: readonly string[],
  pointsOf: (line: SweepPoint[]) => PlotPoint[],
): Pick<LinePlot, 'series' | 'columns'> & { note?: string } {
  const lineKey = lineKeyOf(points, keys);
  const panelKeys = keys.filter((key) => key !== lineKey);
  const tied = new Map(keys.map((key) => [key, tiedKeys(points, key)]));
  const words = (point: SweepPoint, key: string): string[] =>
    (tied.get(key) ?? []).map((each) => valueInWords(point, each));
  const lineValues = lineKey && lineKey !== 'scheme' ? distinctValues(points, lineKey).map(formatValue) : [];

  function seriesOf(line: SweepPoint[]): PlotSeries {
    const [first] = line;
    const { scheme } = first.scenario;
    const oneScheme = line.every(({ scenario }) => scenario.scheme === scheme);
    const name = lineKey ? words(first, lineKey).join(', ') : oneScheme ? scheme : 'Sum rate';
    const place = lineKey ? lineValues.indexOf(formatValue(first.values[lineKey])) : -1;
    const drawn = pointsOf(line);
    return {
      name,
      panel: panelKeys.flatMap((key) => words(first, key)).join('\n'),
      points: drawn,
      ...(oneScheme ? { scheme } : { color: '#555555' }),
      ...(place >= 0 && {
        color: shadeOf(oneScheme ? SCHEME_STYLES[scheme].color : '#555555', place, lineValues.length),
        dash: DASHES[place % DASHES.length],
        marker: drawn.length <= 32 ? MARKERS[place] : 'none',
      }),
    };
  }

  const panels = groupBy(points, ({ values }) => signature(values, panelKeys));
  const series = panels
    .slice(0, MAX_PANELS)
    .flatMap((panel) => groupBy(panel, ({ values }) => signature(values, keys)).map(seriesOf));
  // With two keys or more, the last one runs across.
  const across = panelKeys.length > 1 ? distinctValues(points, panelKeys[panelKeys.length - 1]).length : Infinity;
  return {
    series,
    columns: across <= 5 ? across : undefined,
    note: panels.length > MAX_PANELS ? `the first ${MAX_PANELS} of ${panels.length} frames` : undefined,
  };
}
