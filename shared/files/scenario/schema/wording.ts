import { entriesOf } from '../values/mapping.js';
import { AXIS_NAMES, type ScenarioKey } from './keys.js';

const MAX_SHOWN_CHARACTERS = 80;

export const AXIS_CHOICES = `${AXIS_NAMES.join(', ')}, a stack such as ue*ueAntenna, or an index from 0`;

export function grouped(count: number): string {
  return Math.abs(count) < 10_000 ? String(count) : String(count).replace(/\B(?=(\d{3})+$)/g, ',');
}

export function counted(count: number, noun: string): string {
  return `${grouped(count)} ${noun}${count === 1 ? '' : 's'}`;
}

export function listed(words: readonly string[], conjunction: 'and' | 'or'): string {
  return words.length < 2 ? words.join('') : `${words.slice(0, -1).join(', ')} ${conjunction} ${words.at(-1)}`;
}

/** A user's text for a message: short, on one line, and without codes that a terminal would act on. */
export function clipped(text: string, max = MAX_SHOWN_CHARACTERS): string {
  const short = text.length > max ? `${text.slice(0, max)}…` : text;
  return short.replace(/\p{Cc}/gu, '\ufffd');
}

/** A user's value for a message. It looks only at the start, since a value can be huge or contain itself. */
export function shown(value: unknown, depth = 0): string {
  if (typeof value === 'string') return /^[\w.+-]+$/.test(value) ? clipped(value) : `"${clipped(value)}"`;
  if (Array.isArray(value)) {
    if (depth > 1) return '[…]';
    if (entriesOf(value[0])) return 'a list of mappings';
    const items = value.slice(0, 8).map((item) => shown(item, depth + 1));
    return `[${items.join(', ')}${value.length > items.length ? ', …' : ''}]`;
  }
  return typeof value === 'object' && value !== null ? 'a mapping' : clipped(String(value));
}

/** What a key takes, as the end of "must be …". */
export function allowedValues({ type, range = [0, 0], choices = [], unit, fields = [] }: ScenarioKey): string {
  const [min, max] = range.map(grouped);
  const words = choices.length > 0 ? `${choices.length > 1 ? ',' : ', or'} ${listed(choices, 'or')}` : '';
  switch (type) {
    case 'integer':
      return min === max ? min : `a whole number from ${min} to ${max}${words}`;
    case 'number':
      return `a number from ${min} to ${max}${unit ? ` ${unit}`.replace(' °', '°') : ''}${words}`;
    case 'boolean':
      return 'true or false';
    case 'choice':
      return listed(choices, 'or');
    case 'path':
      return 'a path';
    case 'name':
      return 'a name';
    case 'option':
      return 'a number, true, false or a word';
    case 'positions':
      return `a list of up to ${max} [x, y] pairs`;
    case 'ids':
      return `a list of up to ${max} whole numbers from 0`;
    case 'variable':
      return 'a name, or the names of the real and imaginary parts, as in [H_r, H_i]';
    case 'axes':
      return `a list of ${AXIS_CHOICES}`;
    case 'node':
      return 'a node, such as bs0, ue3 or central-unit';
    case 'ends':
      return 'two ends, such as [bs0, bs1] or [bs0, central-unit]';
    case 'records':
      return `a list of up to ${max} {${fields.map(({ key }) => key).join(', ')}}`;
  }
}

export function defaultText({ default: initial, defaultNote, required }: ScenarioKey): string {
  if (required) return 'required';
  return [initial !== undefined && `\`${initial}\``, defaultNote].filter(Boolean).join('; ');
}

/** When a key has an effect, as a sentence to append to its description. */
export function conditionText({ appliesWhen = {} }: ScenarioKey): string {
  const conditions = Object.entries(appliesWhen).map(([key, values]) => `\`${key}\` is ${listed(values, 'or')}`);
  return conditions.length > 0 ? ` Only where ${conditions.join(', and ')}.` : '';
}
