// A stored array seen with its axes in one fixed order. Nothing is copied.
import type { Part, StoredArray } from '../types.js';
import { type Arrangement, factorOf } from './axes.js';

export const VIEW_AXES = ['drop', 'time', 'bs', 'ue', 'frequency', 'ueAntenna', 'bsAntenna', 'path'] as const;

/** Its shape and strides are in the order of `VIEW_AXES`. */
export interface View extends StoredArray {
  arrangement: Arrangement;
  /** The indices that are taken, where those are not all. */
  picks: { ue?: readonly number[]; frequency?: readonly number[] };
}

export function arrange(array: StoredArray, arrangement: Arrangement, picks: View['picks'] = {}): View {
  const arrangePart = ({ values, offset, strides }: Part, complexIndex: number): Part => {
    const strideOf = (name: (typeof VIEW_AXES)[number] | 'complex'): number => {
      const factor = factorOf(arrangement, name);
      return factor ? factor.step * (strides[factor.axis] ?? 0) : 0;
    };
    const picked = arrangement.axes.map((entry, axis) =>
      typeof entry === 'number' ? entry * (strides[axis] ?? 0) : 0,
    );
    return {
      values,
      offset: picked.reduce((sum, step) => sum + step, offset + complexIndex * strideOf('complex')),
      strides: VIEW_AXES.map(strideOf),
    };
  };
  const imaginary = factorOf(arrangement, 'complex') ? array.real : array.imaginary;
  return {
    shape: VIEW_AXES.map((name) => factorOf(arrangement, name)?.size ?? 1),
    real: arrangePart(array.real, 0),
    imaginary: imaginary && arrangePart(imaginary, 1),
    arrangement,
    picks,
  };
}

export function offsetOf({ offset, strides }: Part, index: readonly number[]): number {
  return index.reduce((sum, at, axis) => sum + at * strides[axis], offset);
}

export function entryAt(part: Part, index: readonly number[]): number {
  return part.values[offsetOf(part, index)];
}

/** The index of the first entry that the view takes and `test` accepts. */
export function findEntry(
  { shape, picks }: Pick<View, 'shape' | 'picks'>,
  { values, offset, strides }: Part,
  test: (value: number, index: readonly number[]) => boolean,
): number[] | undefined {
  const taken = VIEW_AXES.map((name) => (name === 'ue' || name === 'frequency' ? picks[name] : undefined));
  const index = shape.map(() => 0);
  const search = (axis: number, at: number): boolean => {
    if (axis === shape.length) return test(values[at], index);
    for (let count = 0; count < (taken[axis]?.length ?? shape[axis]); count++) {
      index[axis] = taken[axis]?.[count] ?? count;
      if (search(axis + 1, at + index[axis] * strides[axis])) return true;
    }
    return false;
  };
  return search(0, offset) ? index : undefined;
}

/** Where the real (0) or imaginary (1) part of a view's entry is among the `count` axes of the stored array. */
export function storedIndex({ arrangement }: View, index: readonly number[], part: number, count: number): number[] {
  const stored = arrangement.axes.map((entry) => (typeof entry === 'number' ? entry : 0));
  for (const { name, axis, step } of arrangement.factors) {
    stored[axis] += step * (name === 'complex' ? part : index[VIEW_AXES.indexOf(name)]);
  }
  return Array.from({ length: count }, (_, axis) => stored[axis] ?? 0);
}
