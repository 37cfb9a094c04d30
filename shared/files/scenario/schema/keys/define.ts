// What a scenario key is, and the words in which the sections define theirs.

export const AXIS_NAMES = [
  'bs',
  'ue',
  'ueAntenna',
  'bsAntenna',
  'drop',
  'time',
  'frequency',
  'path',
  'complex',
] as const;

export type KeyType =
  | 'integer'
  | 'number'
  | 'boolean'
  | 'choice'
  | 'path'
  | 'name'
  /** A list of [x, y]. */
  | 'positions'
  /** A list of whole numbers from 0. */
  | 'ids'
  /** A name, or the names of the real and the imaginary part. */
  | 'variable'
  | 'axes'
  /** The two ends of a backhaul link. */
  | 'ends'
  /** A node by its name, such as `ue3`. */
  | 'node'
  /** A list of mappings, each with the keys in `fields`. */
  | 'records'
  /** A number, a switch or a word. */
  | 'option';

export interface ScenarioKey {
  /** The dotted name. */
  key: string;
  type: KeyType;
  /** Undefined where a key is off unless it is given. */
  default?: number | string | boolean;
  /** Set where the default follows other keys. A form should send such a key only if the user has filled it in. */
  defaultNote?: string;
  unit?: string;
  /** Inclusive. For a list, the range of its length. */
  range?: readonly [min: number, max: number];
  /** The values of a `choice`, or the words that a numeric key takes besides numbers. */
  choices?: readonly string[];
  fields?: readonly ScenarioKey[];
  /** A field that each record must have. */
  required?: boolean;
  /** A resolved scenario leaves the key out unless it is given, or other keys call for it. */
  sparse?: boolean;
  /** The key has an effect only while each of these other keys has one of the values listed. See `whyIgnored`. */
  appliesWhen?: Readonly<Record<string, readonly string[]>>;
  description: string;
}

export type Definition = Omit<ScenarioKey, 'key' | 'description'>;

export function integer(
  initial: number | string | undefined,
  min: number,
  max: number,
  more?: Partial<Definition>,
): Definition {
  return { type: 'integer', default: initial, range: [min, max], ...more };
}

export function real(initial: number | string | undefined, min: number, max: number, unit?: string): Definition {
  return { type: 'number', default: initial, range: [min, max], unit };
}

export function choice(initial: string, ...others: string[]): Definition {
  return { type: 'choice', default: initial, choices: [initial, ...others] };
}

export function define(key: string, definition: Definition, description: string): ScenarioKey {
  return { key, ...definition, description };
}

export const MAX_BS = 256;
export const MAX_UE = 4096;
export const MAX_ROUNDS = 1_000_000;
export const MAX_PILOT_LENGTH = 4096;
export const MAX_COORDINATE_M = 1e7;

export const OFF: Definition = { type: 'boolean', default: false };
export const PILOT_LENGTH = integer('auto', 1, MAX_PILOT_LENGTH, { unit: 'symbols', choices: ['auto'] });
export const DELAY = real(0, 0, 60_000, 'ms');
export const INSTANT: Definition = { ...real(undefined, 0, 1e9, 'ms'), required: true };
export const PROBABILITY = real(0, 0, 1);

export function sparse(definition: Definition): Definition {
  return { ...definition, sparse: true };
}

export function only(appliesWhen: ScenarioKey['appliesWhen'], ...keys: ScenarioKey[]): ScenarioKey[] {
  return keys.map((key) => ({ ...key, appliesWhen: { ...key.appliesWhen, ...appliesWhen } }));
}
