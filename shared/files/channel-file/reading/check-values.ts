import { InputError } from '../../../errors.js';
import { storageOf } from '../formats/numbers.js';
import { CHANNEL_FILE_LIMITS } from '../limits.js';
import { formatPosition } from '../listing.js';
import type { NumberArray, Variable } from '../types.js';
import { entryAt, findEntry, storedIndex, type View } from './view.js';

function allWithin(values: NumberArray, bound: number): boolean {
  for (let at = 0; at < values.length; at++) if (!(Math.abs(values[at]) <= bound)) return false;
  return true;
}

/** Refuses NaN, infinite and absurdly large entries, unless the view leaves them out. */
export function checkValues(variables: readonly Variable[], view: View, scale: number, matlab: boolean): void {
  const limit = CHANNEL_FILE_LIMITS.magnitude;
  const bound = Math.min(limit / scale, Number.MAX_VALUE);
  if (storageOf(view).every((values) => allWithin(values, bound))) return;
  for (const [at, part] of [view.real, view.imaginary].entries()) {
    const index = part && findEntry(view, part, (value) => !(Math.abs(value) <= bound));
    if (!index) continue;
    const value = entryAt(part, index);
    const rule = Number.isFinite(value)
      ? `With channel.gainDb applied, the limit is ${limit.toExponential()}.`
      : 'Every entry must be finite; write 0 for a link that does not exist.';
    const variable = variables[at] ?? variables[0];
    const position = formatPosition(variable, storedIndex(view, index, at, variable.shape.length), matlab);
    throw new InputError(`${position} holds ${value}. ${rule}`);
  }
}
