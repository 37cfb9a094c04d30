// Turns a value as it was typed into its clean form, and checks that against the key's schema.
import { AXIS_NAMES, MAX_COORDINATE_M, SCENARIO_FORMAT_VERSION, type ScenarioKey } from '../schema/keys.js';
import { valueSchema } from '../schema/value-schema.js';
import { AXIS_CHOICES, allowedValues, clipped, grouped, listed, shown } from '../schema/wording.js';
import { entriesOf } from './mapping.js';
import { fold, nearestNames } from './spelling.js';
import { Ambiguous, type NumberKind, readTypedNumber } from './typed-number.js';

/** Takes what is wrong with a value and, if it lies within a list, the line. */
export type Complain = (text: string, line?: number) => void;

const SYNONYMS = new Map([
  ['centralised', 'centralized'],
  ['decentralized', 'distributed'],
  ['decentralised', 'distributed'],
  ['wallclock', 'wall'],
  ['automatic', 'auto'],
  ['inf', 'unlimited'],
  ['.inf', 'unlimited'],
  ['infinity', 'unlimited'],
  ['cu', 'central-unit'],
]);

const STACK_SIGN = / ?[*×·∗＊] ?/g;
const INDEX: NumberKind = { type: 'integer' };
const COORDINATE: NumberKind = { type: 'number', unit: 'm' };

/** Without stray spaces, invisible characters, a word processor's quotes, or a comma left over from JSON. */
function tidy(value: unknown): unknown {
  if (typeof value !== 'string') return value;
  const text = value
    .replace(/\p{Cf}/gu, '')
    .trim()
    .replace(/[,;]$/, '');
  return text.replace(/^["'‘’“”„](.*)["'‘’“”]$/, '$1').trim();
}

/** YAML takes `15# note` and `15 // note` for values. */
function withoutComment(value: unknown): unknown {
  return typeof value === 'string' ? value.split(/#|\/\//, 1)[0] : value;
}

/** A name can hold any character, so only what Windows adds to a copied path is removed. */
function tidyName(value: unknown): unknown {
  if (typeof value !== 'string') return value;
  return value
    .replace(/[\u202a\u202c\u200b]/g, '')
    .trim()
    .replace(/^["'‘“„](.*)["'’”“]$/, '$1');
}

function toWord(value: unknown, words: readonly string[] = []): string | undefined {
  if (typeof value !== 'string' || value.startsWith('-') || words.length === 0) return undefined;
  const folded = fold(value).replace(/\.$/, '');
  return words.find((word) => fold(word) === folded || word === SYNONYMS.get(folded));
}

function toNumber(value: unknown, kind: NumberKind): unknown {
  const number = typeof value === 'string' ? (readTypedNumber(value, kind) ?? value) : value;
  // JSON has no −0, and a scenario must come back from JSON unchanged.
  return number === 0 ? 0 : number;
}

function toBoolean(value: unknown): unknown {
  const text = typeof value === 'string' || typeof value === 'number' ? fold(String(value)) : '';
  if (value === '-1' || value === -1) return value;
  if (/^(true|yes|y|on|1)$/.test(text)) return true;
  return /^(false|no|n|off|0)$/.test(text) ? false : value;
}

/** Nothing says what type an option has, so only the plain spellings of numbers and switches count as such. */
function toOption(value: unknown): unknown {
  if (typeof value !== 'string') return value;
  if (/^(true|false)$/i.test(value)) return toBoolean(value);
  return /^[-+]?(\d+\.?\d*|\.\d+)(e[-+]?\d+)?$/i.test(value) ? Number(value) + 0 : value;
}

function toBsId(value: unknown): unknown {
  return toNumber(typeof value === 'string' ? value.replace(/^bs[ _-]?(?=\d)/i, '') : value, INDEX);
}

function toNodeName(value: unknown): unknown {
  return typeof value === 'string' ? value.toLowerCase().replace(/^(bs|ue)[ _-]?0*(?=\d)/, '$1') : value;
}

/** Also takes `a, b` without brackets, and a lone item, which is how MATLAB writes a list of one. */
function toList(value: unknown): unknown[] {
  if (Array.isArray(value)) return Array.from(value, tidy);
  if (typeof value !== 'string') return [value];
  return value
    .replace(/^[[(](.*)[\])]$/, '$1')
    .trim()
    .split(/[\s,;]+/)
    .map(tidy);
}

function toPositions(value: unknown): unknown {
  if (!Array.isArray(value)) return value;
  const lonePair = value.length === 2 && value.every((item) => typeof toNumber(item, COORDINATE) === 'number');
  // `2,5` in a list of positions could be one number or two, so a pair without brackets needs a space.
  const pair = lonePair && !value.some((item) => String(item).includes(','));
  return (pair ? [value] : value).map((position) => {
    const entries = entriesOf(position);
    const named = ['x', 'y'].map((axis) => entries?.find(({ name }) => fold(name) === axis)?.value);
    const coordinates = entries?.length === 2 && !named.includes(undefined) ? named : position;
    return entries && coordinates === position ? position : toList(coordinates).map((x) => toNumber(x, COORDINATE));
  });
}

function toVariable(value: unknown): unknown {
  const names = Array.isArray(value) || (typeof value === 'string' && value.includes(',')) ? toList(value) : [value];
  return names.length === 1 ? names[0] : names;
}

function toAxis(value: unknown): unknown {
  const names = typeof value === 'string' ? value.split(STACK_SIGN) : [value];
  const words = names.map((name) => toWord(name, AXIS_NAMES));
  return words.includes(undefined) ? toNumber(value, INDEX) : words.join('*');
}

function toCleanForm(definition: ScenarioKey, value: unknown): unknown {
  switch (definition.type) {
    case 'integer':
    case 'number':
      return toWord(value === Infinity ? 'inf' : value, definition.choices) ?? toNumber(value, definition);
    case 'boolean':
      return toBoolean(value);
    case 'choice':
      return toWord(value, definition.choices) ?? value;
    case 'option':
      return toOption(value);
    case 'positions':
      return toPositions(value);
    case 'ids':
      return toList(value).map((id) => (definition.key === 'ue.serving' ? toBsId(id) : toNumber(id, INDEX)));
    case 'variable':
      return toVariable(value);
    case 'axes':
      return toList(typeof value === 'string' ? value.replace(STACK_SIGN, '*') : value).map(toAxis);
    case 'node':
      return toWord(value, ['central-unit']) ?? toNodeName(value);
    case 'ends':
      return toList(value).map((end) => toWord(end, ['central-unit']) ?? toBsId(end));
    default:
      return value;
  }
}

function readRecord(name: string, fields: readonly ScenarioKey[], value: unknown, complain: Complain): unknown {
  const names = fields.map(({ key }) => key);
  const entries = entriesOf(value);
  if (!entries) return complain(`${name} is ${shown(value)}, but must be a mapping of ${listed(names, 'and')}.`);
  const record = new Map<string, unknown>();
  for (const entry of entries) {
    const field = fields.find(({ key }) => fold(key) === fold(entry.name));
    const complainHere: Complain = (text) => complain(text, entry.line);
    if (!field) complainHere(`${name}.${clipped(entry.name)} is not a key. ${adviceOnName(entry.name, names)}`);
    else if (record.has(field.key)) complainHere(`${name}.${field.key} is given twice. Keep one.`);
    else if (!isAbsent(field, entry.value))
      record.set(field.key, readValue(field, entry.value, complainHere, `${name}.${field.key}`));
  }
  for (const field of fields.filter(({ key, required }) => required && !record.has(key))) {
    complain(`${name} lacks ${field.key}, which must be ${allowedValues(field)}.`, entries[0]?.line);
  }
  return Object.fromEntries(names.filter((key) => record.has(key)).map((key) => [key, record.get(key)]));
}

/** What to say after "… is not a key." `local` are the keys that could stand in its place. */
export function adviceOnName(typed: string, local: readonly string[], known: readonly string[] = local): string {
  if (/(^|\.)\d+$/.test(typed)) return 'Within { }, a comma ends a value: write numbers as 2.5 or 1000.';
  if (/[:=]/.test(typed)) return 'Write a colon and a space between a key and its value.';
  const nearest = nearestNames(typed, known);
  return nearest.length > 0 ? `Did you mean ${listed(nearest, 'or')}?` : `The keys here are ${listed(local, 'and')}.`;
}

function explainRefusal(
  definition: ScenarioKey,
  name: string,
  typed: unknown,
  clean: unknown,
  item?: PropertyKey,
): string {
  const ambiguous = [clean].flat(2).find((part) => part instanceof Ambiguous);
  if (ambiguous) {
    return `${name} is ${shown(typed)}, which could mean ${ambiguous.readings.join(' or ')}. Write one of those.`;
  }
  if (definition.key === 'formatVersion' && Number.isInteger(clean) && Number(clean) > SCENARIO_FORMAT_VERSION) {
    return `formatVersion is ${clean}, but this version of ecsi-emulator reads up to ${SCENARIO_FORMAT_VERSION}. Install a newer one.`;
  }
  if (Array.isArray(clean) && typeof item === 'number') {
    const start = `${name}[${item}] is ${shown(clean[item])}, but must be`;
    if (definition.type === 'positions') return `${start} [x, y]: two numbers within ±${grouped(MAX_COORDINATE_M)} m.`;
    if (name === 'channel.frequencies') return `${start} an index on the frequency axis, counted from 0.`;
    if (definition.type === 'ids')
      return `${start} the id of a ${name === 'ue.serving' ? 'BS' : 'UE'}, counted from 0.`;
    if (definition.type === 'axes') return `${start} ${AXIS_CHOICES}.`;
  }
  if (typed === '' || typed === null)
    return `${name} has no value. Leave it out, or give ${allowedValues(definition)}.`;
  return `${name} is ${shown(typed)}, but must be ${allowedValues(definition)}.`;
}

/**
 * Whether a value stands for "not given": null or `none`, and `[]`, which is how MATLAB writes an empty value.
 * JSON also writes NaN as null, so a key that always has a value never takes it for its default.
 */
export function isAbsent(definition: ScenarioKey, value: unknown): boolean {
  if (value === undefined) return true;
  const { type, default: initial } = definition;
  // A list whose items are all commented out is empty. A number that is left blank is a mistake.
  if (value === '') return type === 'records' || type === 'positions' || type === 'ids';
  if (typeof value === 'string') return initial === undefined && type !== 'option' && fold(value) === 'none';
  const optional = initial === undefined || (typeof initial === 'string' && type !== 'choice');
  return optional && (value === null || (Array.isArray(value) && value.length === 0));
}

/** The clean value of a key. After a complaint, the result is of no use. */
export function readValue(definition: ScenarioKey, value: unknown, complain: Complain, name = definition.key): unknown {
  const typed = /^(path|name|variable|option)$/.test(definition.type) ? tidyName(value) : tidy(withoutComment(value));
  const { type, fields, range: [, maxLength] = [0, 2] } = definition;
  if (Array.isArray(typed) && typed.length > maxLength && type !== 'integer' && type !== 'number') {
    return complain(`${name} has ${grouped(typed.length)} entries, but must be ${allowedValues(definition)}.`);
  }
  if (fields) {
    const records = Array.isArray(typed) ? typed : [typed];
    return Array.from(records, (record, index) => readRecord(`${name}[${index}]`, fields, record, complain));
  }
  const clean = toCleanForm(definition, typed);
  const checked = valueSchema(definition).safeParse(clean);
  if (checked.success) return checked.data;
  return complain(explainRefusal(definition, name, typed, clean, checked.error.issues[0].path[0]));
}
