import type { Scheme } from '../../shared/files/scenario/schema/types.js';
import type { Dash, Marker, PlotSeries } from './types.js';

/** Okabe and Ito's palette, which colour-blind readers can tell apart, without its pale yellow. */
export const COLORS = {
  blue: '#0072B2',
  vermilion: '#D55E00',
  green: '#009E73',
  purple: '#CC79A7',
  orange: '#E69F00',
  sky: '#56B4E9',
  black: '#000000',
} as const;

export const SCHEME_STYLES: Record<Scheme, { color: string; marker: Marker }> = {
  'csi-sc': { color: COLORS.green, marker: 'circle' },
  'csi-ic': { color: COLORS.purple, marker: 'square' },
  'csi-jt': { color: COLORS.sky, marker: 'triangle-down' },
  'ecsi-sc': { color: COLORS.blue, marker: 'triangle-up' },
  'ecsi-ic': { color: COLORS.vermilion, marker: 'diamond' },
  'ecsi-jt': { color: COLORS.orange, marker: 'cross' },
};

const DASH_PATTERNS: Partial<Record<Dash | 'none', number[]>> = {
  solid: [],
  dashed: [7, 4],
  dotted: [2, 3],
  'dash-dot': [9, 3, 2, 3],
};

const MOST_POINTS_WITH_MARKERS = 32;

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
  const markers = Object.values(SCHEME_STYLES).map((style) => style.marker);
  const dashPatterns = Object.values(DASH_PATTERNS);
  const usesOfColor = new Map<string, number>();
  return allSeries.map((series, index) => {
    const fixed = schemeStyleOf(series);
    const color = series.color ?? fixed?.color ?? cycle(Object.values(COLORS), index);
    const uses = usesOfColor.get(color) ?? 0;
    usesOfColor.set(color, uses + 1);
    const marker = cycle(markers, (fixed ? markers.indexOf(fixed.marker) : index) + Math.floor(uses / 4));
    return {
      color,
      dashPattern: series.dash ? DASH_PATTERNS[series.dash] : cycle(dashPatterns, uses),
      marker: series.marker ?? (series.points.length > MOST_POINTS_WITH_MARKERS ? 'none' : marker),
    };
  });
}
