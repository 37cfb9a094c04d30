// From values to pixels, and the ticks between.
import { signed } from '../format.js';

export type Range = readonly [from: number, to: number];

export interface Box {
  left: number;
  top: number;
  width: number;
  height: number;
}

export interface Axis {
  label: string;
  /** For the value under the pointer. */
  format(value: number): string;
  tick?(value: number): string;
  /** Where the values are only the places of names: the name, for a CSV file. */
  name?(value: number): string;
  /** From the least and the greatest value. By default, those with a little room. */
  range?(least: number, greatest: number): Range;
  whole?: boolean;
  log?: boolean;
}

export interface Scale {
  toPx(value: number): number;
  fromPx(px: number): number;
  ticks: { px: number; text: string }[];
}

export function fromZero(_: number, greatest: number): Range {
  return [0, greatest > 0 ? 1.08 * greatest : 1];
}

export function withRoom(least: number, greatest: number, log = false): Range {
  if (log) return [10 ** Math.floor(Math.log10(least) - 0.1), 10 ** Math.ceil(Math.log10(greatest) + 0.1)];
  // Values that differ only by rounding count as equal.
  const flat = greatest - least <= 1e-9 * Math.abs(greatest);
  const room = 0.06 * (flat ? Math.abs(greatest) || 1 : greatest - least);
  return [least - room, greatest + room];
}

/** The multiples of 1, 2 or 5 times a power of ten that are at least `leastStep` apart. */
export function roundValues([from, to]: Range, leastStep: number): number[] {
  const power = 10 ** Math.floor(Math.log10(leastStep));
  const step = power * ([1, 2, 5].find((factor) => factor * power >= leastStep) ?? 10);
  const first = Math.ceil(from / step - 1e-9);
  const length = Math.floor(to / step + 1e-9) - first + 1;
  return Array.from({ length }, (_, index) => Number(((first + index) * step).toPrecision(12)));
}

export function scaleOf(
  { log, whole, tick = signed }: Pick<Axis, 'log' | 'whole' | 'tick'>,
  range: Range,
  [fromPx, toPx]: Range,
  spacingPx: number,
): Scale {
  const warp = (value: number): number => (log ? Math.log10(value) : value);
  const unwarp = (value: number): number => (log ? 10 ** value : value);
  const [from, to] = range.map(warp);
  const pxPerUnit = (toPx - fromPx) / (to - from);
  const place = (value: number): number => fromPx + (warp(value) - from) * pxPerUnit;
  const leastStep = Math.max(spacingPx / Math.abs(pxPerUnit), whole || log ? 1 : 0);
  const values = Number.isFinite(leastStep) ? roundValues([from, to], leastStep).map(unwarp) : [];
  return {
    toPx: place,
    fromPx: (px) => unwarp(from + (px - fromPx) / pxPerUnit),
    ticks: values.map((value) => ({ px: place(value), text: tick(value) })),
  };
}

/** The index of the entry of an ascending list that is nearest to `value`. */
export function nearest(values: readonly number[], value: number): number {
  let [low, high] = [0, values.length - 1];
  while (high - low > 1) {
    const middle = (low + high) >> 1;
    if (values[middle] <= value) low = middle;
    else high = middle;
  }
  return value - values[low] <= values[high] - value ? low : high;
}
