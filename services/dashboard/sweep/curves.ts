// From a sweep's points to the lines of its plots.
import { axisTitle } from '../../../shared/files/scenario/schema/titles.js';
import type { PointSoFar, SweepView } from '../../medium/sweeps/shapes.js';
import { type LineStyle, lineStyle, schemeStyles } from '../palette.js';
import type { Line } from '../plot/line.js';
import type { Axis } from '../plot/scale.js';

export function valueText(value: unknown): string {
  return typeof value === 'object' ? JSON.stringify(value) : String(value ?? '');
}

export function pointLabel({ values }: PointSoFar, keys: readonly string[]): string {
  const word = (key: string): string =>
    (key === 'scheme' ? '' : `${key.slice(key.lastIndexOf('.') + 1)}=`) + valueText(values[key]);
  return keys.map(word).join(', ') || 'Mean';
}

export function stylesOf(points: readonly PointSoFar[]): LineStyle[] {
  return schemeStyles(points.map(({ values }) => values.scheme));
}

export function isNumeric({ points }: SweepView, key: string): boolean {
  return points.every(({ values }) => typeof values[key] === 'number');
}

export interface Curves {
  x: Axis;
  xs: number[];
  lines: Line[];
  /** The indices of the points at one x. */
  pointsAt(x: number): number[];
}

/** The mean sum rate against one key, with a line for each combination of the others. */
export function curvesOver(sweep: SweepView, key: string): Curves {
  const { points, keys } = sweep;
  const numeric = isNumeric(sweep, key);
  const names = [...new Set(points.map(({ values }) => valueText(values[key])))];
  const xOf = ({ values }: PointSoFar): number =>
    numeric ? Number(values[key]) : names.indexOf(valueText(values[key]));
  const xs = [...new Set(points.map(xOf))].sort((a, b) => a - b);
  const others = keys.filter((other) => other !== key);
  const groups = new Map<string, Map<number, PointSoFar>>();
  for (const point of points) {
    const label = pointLabel(point, others);
    groups.set(label, (groups.get(label) ?? new Map()).set(xOf(point), point));
  }
  const firsts = [...groups.values()].map(([[, first]]) => first);
  const styles = key === 'scheme' ? firsts.map((_, index) => lineStyle(index)) : stylesOf(firsts);
  const lines = [...groups].map(
    ([label, group], index): Line => ({
      label,
      style: styles[index],
      shape: numeric ? undefined : 'points',
      values: xs.map((x) => group.get(x)?.meanSumRate),
      spreads: xs.map((x) => group.get(x)?.ci95),
    }),
  );
  const name = (x: number): string => names[x] ?? '';
  const label = axisTitle(key);
  const x: Axis = numeric
    ? {
        label,
        format: (value) => `${key} = ${value}`,
        whole: xs.every(Number.isInteger),
      }
    : { label, format: name, tick: name, name, whole: true, range: (_, last) => [-0.5, last + 0.5] };
  return { x, xs, lines, pointsAt: (at) => points.flatMap((point, index) => (xOf(point) === at ? [index] : [])) };
}
