import { InputError } from '../../../shared/errors.js';
import { canonicalKey } from '../../../shared/files/scenario/index.js';
import { counted } from '../../../shared/files/scenario/schema/wording.js';
import type { PointValues } from '../types.js';

const MAX_POINTS = 10_000;

/** Keys that are joined by commas all take the value. */
function withProperKeys(entries: readonly [string, unknown][]): PointValues {
  const proper: PointValues = {};
  for (const [names, value] of entries) {
    for (const key of names.split(',').map((name) => canonicalKey(name.trim()))) {
      if (key in proper) throw new InputError(`${key} is varied twice. Give all its values in one list.`);
      if (key === 'drop') throw new InputError('drop cannot be varied: every point runs the same drops. Use --drops.');
      proper[key] = value;
    }
  }
  return proper;
}

/** Each listed point with every combination of the varied values. The last key changes fastest. */
export function listPoints(listed: readonly PointValues[], vary: Record<string, readonly unknown[]>): PointValues[] {
  if (listed.length === 0) throw new InputError('A sweep needs at least one point.');
  let points = listed.map((point) => Object.entries(point));
  for (const [key, values] of Object.entries(vary)) {
    if (!Array.isArray(values) || values.length === 0) throw new InputError(`${key} needs a list of values to vary.`);
    if (points.length * values.length > MAX_POINTS) {
      throw new InputError(`A sweep can have ${counted(MAX_POINTS, 'point')}, and this one has more.`);
    }
    points = points.flatMap((point) => values.map((value): [string, unknown][] => [...point, [key, value]]));
  }
  return points.map(withProperKeys);
}

/** Splits at the commas that stand outside brackets, braces and quotes, so that a value can itself be a list. */
function splitValues(text: string): string[] {
  const values: string[] = [];
  let start = 0;
  let depth = 0;
  let quote: string | undefined;
  for (let index = 0; index < text.length; index++) {
    const character = text[index];
    if (quote) {
      if (character === quote) quote = undefined;
    } else if ('"\''.includes(character) && /(^|[\s,:[{])$/.test(text.slice(0, index))) quote = character;
    else if ('[{'.includes(character)) depth++;
    else if (']}'.includes(character)) depth--;
    else if (character === ',' && depth === 0) {
      values.push(text.slice(start, index));
      start = index + 1;
    }
  }
  return [...values, text.slice(start)].map((value) => value.trim().replace(/^(["'])(.*)\1$/s, '$2'));
}

/** Reads each `KEY=A,B,C`. The values stay text, which their key interprets as it does for `--set`. */
export function parseVary(assignments: readonly string[]): Record<string, string[]> {
  const entries = assignments.map((assignment): [string, string[]] => {
    const [, key, list = ''] = /^([^=]+)=(.*)$/s.exec(assignment) ?? [];
    const values = splitValues(list);
    if (!values.includes('')) return [key, values];
    throw new InputError(
      `--vary ${assignment} must be KEY=A,B,C with no empty value and no space, such as feedback.beams=4,8,16.`,
    );
  });
  // A key that comes twice would otherwise overwrite itself unseen.
  withProperKeys(entries);
  return Object.fromEntries(entries);
}
