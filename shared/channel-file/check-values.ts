import { InputError } from '../errors.js';
import type { Axis } from './axes.js';
import { CHANNEL_FILE_LIMITS } from './limits.js';
import { formatPosition } from './listing.js';
import type { NumberArray, Part, StoredArray, Variable } from './types.js';

/** The arrays that hold all the numbers of `array`, each once. */
export function storageOf({ real, imaginary }: StoredArray): NumberArray[] {
  return imaginary && imaginary.values !== real.values ? [real.values, imaginary.values] : [real.values];
}

function allWithin(values: NumberArray, bound: number): boolean {
  for (let at = 0; at < values.length; at++) if (!(Math.abs(values[at]) <= bound)) return false;
  return true;
}

/** The first entry beyond `bound` among those that `axes` selects. */
function findBeyond(
  { values, offset, strides }: Part,
  shape: readonly number[],
  axes: readonly Axis[],
  bound: number,
): { index: number[]; value: number } | undefined {
  const search = (axis: number, at: number): { index: number[]; value: number } | undefined => {
    if (axis === shape.length) return Math.abs(values[at]) <= bound ? undefined : { index: [], value: values[at] };
    const pick = axes[axis];
    const [first, last] = typeof pick === 'number' ? [pick, pick] : [0, shape[axis] - 1];
    for (let index = first; index <= last; index++) {
      const found = search(axis + 1, at + index * strides[axis]);
      if (found) return { index: [index, ...found.index], value: found.value };
    }
    return undefined;
  };
  return search(0, offset);
}

/** Refuses NaN, infinite and absurdly large entries, unless `axes` picks its way around them. */
export function checkValues(
  variable: Variable,
  array: StoredArray,
  { axes, scale, matlab }: { axes: readonly Axis[]; scale: number; matlab: boolean },
): void {
  const limit = CHANNEL_FILE_LIMITS.magnitude;
  const bound = Math.min(limit / scale, Number.MAX_VALUE);
  if (storageOf(array).every((values) => allWithin(values, bound))) return;
  for (const part of [array.real, array.imaginary]) {
    const found = part && findBeyond(part, array.shape, axes, bound);
    if (!found) continue;
    const rule = Number.isFinite(found.value)
      ? `With channel.gainDb applied, the limit is ${limit.toExponential()}.`
      : 'Every entry must be finite; write 0 for a link that does not exist.';
    throw new InputError(`${formatPosition(variable, found.index, matlab)} holds ${found.value}. ${rule}`);
  }
}
