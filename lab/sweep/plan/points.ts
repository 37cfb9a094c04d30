import { InputError } from '../../../shared/errors.js';
import { canonicalKey } from '../../../shared/files/scenario/index.js';
import { counted } from '../../../shared/files/scenario/schema/wording.js';
import type { PointValues } from '../types.js';

const MAX_POINTS = 10_000;

/** Keys that are joined by commas all take the value. */
export function withProperKeys(entries: readonly [string, unknown][]): PointValues {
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

export function isMapping(value: unknown): boolean {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}

/** Each listed point with every combination of the varied values. The last key changes fastest. */
export function listPoints(listed: readonly PointValues[], vary: Record<string, readonly unknown[]>): PointValues[] {
  if (!Array.isArray(listed) || listed.length === 0) throw new InputError('A sweep needs at least one point.');
  if (![vary, ...listed].every(isMapping)) {
    throw new InputError("vary and each of points must be an object by dotted key, such as { 'ue.count': [4, 8] }.");
  }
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
  return [...values, text.slice(start)].map((value) => value.trim());
}

const NUMBER = /^[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?$/i;

/** The values of `START:STEP:END`, or any other text without its quotes. */
function expand(text: string): string[] {
  const parts = text.split(':').map((part) => part.trim());
  if (parts.length === 1 || !parts.every((part) => NUMBER.test(part))) return [text.replace(/^(["'])(.*)\1$/s, '$2')];
  const [start, step, end] = parts.map(Number);
  const steps = Math.floor((end - start) / step + 1e-9);
  // One value alone is most likely NumPy's order, in which the step comes last.
  if (parts.length !== 3 || !Number.isFinite(steps) || (steps < 1 && start !== end)) {
    throw new InputError(`The range ${text} must be START:STEP:END, with a step that leads to the end, as in 0:5:20.`);
  }
  if (steps >= MAX_POINTS) throw new InputError(`The range ${text} has more than ${counted(MAX_POINTS, 'value')}.`);
  // Rounding makes 0.3 of 0.1 + 2 · 0.1.
  const decimals = 12 - Math.ceil(Math.log10(Math.max(Math.abs(start), Math.abs(end), Math.abs(step))));
  return Array.from({ length: steps + 1 }, (_, index) =>
    String(Number((start + index * step).toFixed(Math.min(100, Math.max(0, decimals))))),
  );
}

/** Reads each `KEY=A,B,C`. The values stay text, which their key interprets as it does for `--set`. */
export function parseVary(assignments: readonly string[]): Record<string, string[]> {
  const entries = assignments.map((assignment): [string, string[]] => {
    const [, key, list = ''] = /^([^=]+)=(.*)$/s.exec(assignment) ?? [];
    const values = splitValues(list).flatMap(expand);
    if (!values.includes('')) return [key, values];
    throw new InputError(
      `--vary ${assignment} must be KEY=A,B,C with no empty value and no space, such as feedback.beams=4,8,16.`,
    );
  });
  // A key that comes twice would otherwise overwrite itself unseen.
  withProperKeys(entries);
  return Object.fromEntries(entries);
}

/** Reads each `KEY=VALUE` of --baseline. */
export function parseBaseline(assignments: readonly string[]): PointValues {
  const entries = assignments.map((assignment): [string, string] => {
    const [, key, value = ''] = /^([^=]+)=(.*)$/s.exec(assignment) ?? [];
    const [only, ...more] = splitValues(value).flatMap(expand);
    if (only !== '' && more.length === 0) return [key, only];
    throw new InputError(`--baseline ${assignment} must be KEY=VALUE with one value, such as scheme=csi-ic.`);
  });
  return withProperKeys(entries);
}
