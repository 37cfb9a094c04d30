import { COLORS, SCHEME_COLORS } from '../../shared/scheme-colors.js';
import type { Dash, Marker, PlotSeries } from './types.js';

export { COLORS };

const MARKERS: readonly Marker[] = [
  'circle',
  'square',
  'triangle-down',
  'triangle-up',
  'diamond',
  'cross',
  'triangle-left',
  'triangle-right',
];

export const SCHEME_STYLES = Object.fromEntries(
  Object.entries(SCHEME_COLORS).map(([scheme, color], index) => [scheme, { color, marker: cycle(MARKERS, index) }]),
) as Record<keyof typeof SCHEME_COLORS, { color: string; marker: Marker }>;

const DASH_PATTERNS: Partial<Record<Dash | 'none', number[]>> = {
  solid: [],
  dashed: [7, 4],
  dotted: [2, 3],
  'dash-dot': [9, 3, 2, 3],
};

const MOST_POINTS_WITH_MARKERS = 32;

/** One of `count` shades of a colour, from light to dark, for lines that belong to one scheme. */
export function shadeOf(color: string, index: number, count: number): string {
  if (count < 2) return color;
  const shift = (0.5 + Math.min(count, 5) / 10) * (index / (count - 1) - 0.4);
  const channels = [1, 3, 5].map((start) => Number.parseInt(color.slice(start, start + 2), 16));
  const shaded = channels.map((value) => Math.round(shift < 0 ? value - (255 - value) * shift : value * (1 - shift)));
  return `#${shaded.map((value) => value.toString(16).padStart(2, '0')).join('')}`;
}

export interface SeriesStyle {
  color: string;
  /** Undefined for a series without a line. */
  dashPattern?: number[];
  marker: Marker | 'none';
}

function schemeStyleOf({ scheme, name }: PlotSeries): { color: string; marker: Marker } | undefined {
  return Object.entries(SCHEME_STYLES).find(([key]) => key === (scheme ?? name.toLowerCase()))?.[1];
}

function cycle<T>(choices: readonly T[], index: number): T {
  return choices[index % choices.length];
}

/** A style for each series. Those left open differ in more than colour, so that they survive a grey print. */
export function styleSeries(allSeries: readonly PlotSeries[]): SeriesStyle[] {
  const dashPatterns = Object.values(DASH_PATTERNS);
  const usesOfColor = new Map<string, number>();
  return allSeries.map((series, index) => {
    const fixed = schemeStyleOf(series);
    const color = series.color ?? fixed?.color ?? cycle(Object.values(COLORS), index);
    const uses = usesOfColor.get(color) ?? 0;
    usesOfColor.set(color, uses + 1);
    const marker = cycle(MARKERS, (fixed ? MARKERS.indexOf(fixed.marker) : index) + Math.floor(uses / 4));
    return {
      color,
      dashPattern: series.dash ? DASH_PATTERNS[series.dash] : cycle(dashPatterns, uses),
      marker: series.marker ?? (series.points.length > MOST_POINTS_WITH_MARKERS ? 'none' : marker),
    };
  });
}
