import { InputError } from '../../../errors.js';
import { CHANNEL_FILE_LIMITS } from '../limits.js';
import { formatPosition } from '../listing.js';
import type { Axis, NumberArray, Part, StoredArray, Variable } from '../types.js';

/** The arrays that hold all the numbers of `array`, each once. */
export function storageOf({ real, imaginary }: StoredArray): NumberArray[] {
  return imaginary && imaginary.values !== real.values ? [real.values, imaginary.values] : [real.values];
}

function allWithin(values: NumberArray, bound: number): boolean {
  for (let at = 0; at < values.length; at++) if (!(Math.abs(values[at]) <= bound)) return false;
  return true;
}

/** What a scenario takes from an array. */
interface Selection {
  axes: readonly Axis[];
  ues?: readonly number[];
}

/** The first selected entry beyond `bound`. */
function findBeyond(
  { values, offset, strides }: Part,
  shape: readonly number[],
  { axes, ues }: Selection,
  bound: number,
): { index: number[]; value: number } | undefined {
  const search = (axis: number, at: number): { index: number[]; value: number } | undefined => {
    if (axis === shape.length) return Math.abs(values[at]) <= bound ? undefined : { index: [], value: values[at] };
    const pick = axes[axis];
    const picked = typeof pick === 'number' ? [pick] : pick === 'ue' ? ues : undefined;
    for (let count = 0; count < (picked?.length ?? shape[axis]); count++) {
      const index = picked?.[count] ?? count;
      const found = search(axis + 1, at + index * strides[axis]);
      if (found) return { index: [index, ...found.index], value: found.value };
    }
    return undefined;
  };
  return search(0, offset);
}

/** Refuses NaN, infinite and absurdly large entries, unless the selection leaves them out. */
export function checkValues(
  variable: Variable,
  array: StoredArray,
  { scale, matlab, ...selection }: Selection & { scale: number; matlab: boolean },
): void {
  const limit = CHANNEL_FILE_LIMITS.magnitude;
  const bound = Math.min(limit / scale, Number.MAX_VALUE);
  if (storageOf(array).every((values) => allWithin(values, bound))) return;
  for (const part of [array.real, array.imaginary]) {
    const found = part && findBeyond(part, array.shape, selection, bound);
    if (!found) continue;
    const rule = Number.isFinite(found.value)
      ? `With channel.gainDb applied, the limit is ${limit.toExponential()}.`
      : 'Every entry must be finite; write 0 for a link that does not exist.';
    throw new InputError(`${formatPosition(variable, found.index, matlab)} holds ${found.value}. ${rule}`);
  }
}
