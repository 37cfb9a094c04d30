// A scenario as a flat table of the keys that were given: checked one by one, but not yet against each other.
import { isDeepStrictEqual } from 'node:util';
import type { Problem } from '../../../errors.js';
import type { ScenarioInput } from '../schema/input.js';
import { OPTION_NAME, OPTIONS_SECTION, SCENARIO_KEYS, type ScenarioKey } from '../schema/keys.js';
import { clipped, listed, shown } from '../schema/wording.js';
import { type Entry, entriesOf } from './mapping.js';
import { MAX_PROBLEMS, type Origin, problemAt, scenarioError, throwIfAny } from './problems.js';
import { fold } from './spelling.js';
import { adviceOnName, isAbsent, readValue } from './values.js';

export interface Setting {
  /** Undefined where the key was cleared, to ask for its default. */
  value: unknown;
  origin?: Origin;
}

export type Settings = Map<string, Setting>;

const KEYS = new Map(SCENARIO_KEYS.map((definition) => [fold(definition.key), definition]));
/** The names that hold a mapping of keys, such as `bs` and `bs.array`, by their folded form. */
const GROUPS = new Map(
  [...SCENARIO_KEYS, ...OPTIONS_SECTION.keys]
    .filter(({ key }) => key.includes('.'))
    .map(({ key }) => key.slice(0, key.lastIndexOf('.')))
    .map((name) => [fold(name), name]),
);
const ALL_NAMES = [...SCENARIO_KEYS.map(({ key }) => key), ...GROUPS.values()];

/** JSON has no comments, so people write them as keys. */
const REMARK = /^(\$schema|[$_]*comments?\d*|\/\/.*|#.*)$/i;

/** Origins are kept beside an input and not in it, so that it stays plain data. */
const origins = new WeakMap<object, Settings>();

/** The definition of a dotted key, in any letter case. */
export function findKey(name: string): ScenarioKey | undefined {
  const option = optionName(name);
  if (option === undefined) return KEYS.get(fold(name));
  return OPTION_NAME.test(option) ? { ...OPTIONS_SECTION.keys[0], key: `options.${option}` } : undefined;
}

/** A plug-in reads its options by their exact names, so these keep their case. */
function optionName(name: string): string | undefined {
  return /^options\.(.*)$/is.exec(name)?.[1];
}

/** The keys and groups directly within a group or, for any other name, at the top. */
function namesIn(group: string): string[] {
  const prefix = GROUPS.has(fold(group)) ? `${GROUPS.get(fold(group))}.` : '';
  const within = ALL_NAMES.filter((name) => name.startsWith(prefix)).map((name) => name.slice(prefix.length));
  return within.filter((name) => !name.includes('.'));
}

export function unknownKeyText(name: string): string {
  const group = GROUPS.get(fold(name));
  if (group) return `${group} is a section. Name one of its keys, such as ${group}.${namesIn(group)[0] ?? 'alpha'}.`;
  if (optionName(name) !== undefined) {
    return `${clipped(name)} is not a key. An option's name is a letter and then letters, digits, _ or -.`;
  }
  return `${clipped(name)} is not a key. ${adviceOnName(name, namesIn(name.replace(/\.[^.]*$/, '')), ALL_NAMES)}`;
}

class SettingsReader {
  readonly settings: Settings = new Map();
  readonly problems: Problem[] = [];

  constructor(private readonly source?: string) {}

  readEntries(entries: readonly Entry[], prefix = ''): void {
    for (const entry of entries) {
      if (this.problems.length >= MAX_PROBLEMS) return;
      if (REMARK.test(entry.name)) continue;
      const name = prefix + entry.name;
      const origin = this.source === undefined ? undefined : { source: this.source, line: entry.line };
      const definition = findKey(name);
      const group = GROUPS.get(fold(name));
      if (definition) this.readKey(definition, entry.value, origin);
      else if (group) this.readSection(group, entry.value, origin);
      else this.problems.push(problemAt(origin, clipped(name), unknownKeyText(name)));
    }
  }

  private readSection(name: string, value: unknown, origin?: Origin): void {
    const empty = value === undefined || value === null || value === '' || (Array.isArray(value) && value.length === 0);
    const entries = empty ? [] : entriesOf(value);
    if (entries) {
      this.readEntries(entries, `${name}.`);
      return;
    }
    const hint = typeof value === 'string' && /[:=]/.test(value) ? ` ${adviceOnName(value, [])}` : '';
    const text = `${name} is ${shown(value)}, but must be a mapping of ${listed(namesIn(name), 'or') || 'names to values'}.${hint}`;
    this.problems.push(problemAt(origin, name, text));
  }

  private readKey(definition: ScenarioKey, typed: unknown, origin?: Origin): void {
    const { key } = definition;
    const problemsBefore = this.problems.length;
    const complain = (text: string, line = origin?.line): void => {
      if (this.problems.length < MAX_PROBLEMS) this.problems.push(problemAt(origin && { ...origin, line }, key, text));
    };
    const value = isAbsent(definition, typed) ? undefined : readValue(definition, typed, complain);
    if (this.problems.length > problemsBefore) return;
    if (origin && Array.isArray(typed)) origin.itemLines = typed.map((item) => entriesOf(item)?.[0]?.line);
    const earlier = this.settings.get(key);
    if (earlier && !isDeepStrictEqual(earlier.value, value)) {
      const where = earlier.origin?.line === undefined ? '' : ` on line ${earlier.origin.line}`;
      complain(
        `${key} is given twice: as ${shown(earlier.value ?? null)}${where} and as ${shown(value ?? null)}. Keep one.`,
      );
    } else this.settings.set(key, { value, origin });
  }
}

/** Reads nested or dotted keys, as people type them, and throws every problem at once. */
export function readSettings(input: unknown, source?: string): Settings {
  const entries = entriesOf(input ?? {});
  if (!entries) {
    const text = `A scenario is a mapping of keys to values, such as "rounds: 15", but this is ${shown(input)}.`;
    throw scenarioError([problemAt(source === undefined ? undefined : { source }, '', text)]);
  }
  const reader = new SettingsReader(source);
  reader.readEntries(entries);
  // The keys of a newer format would only bury the one problem that matters.
  throwIfAny(reader.problems.filter(({ key }) => key === 'formatVersion'));
  throwIfAny(reader.problems);
  // A spread such as { ...input, drop: 3 } makes a new object, but keeps the sections.
  const remembered = [input, ...entries.map(({ value }) => value)]
    .map((part) => origins.get(part as object))
    .find(Boolean);
  for (const [key, setting] of remembered ? reader.settings : []) {
    const earlier = remembered?.get(key);
    if (earlier && isDeepStrictEqual(earlier.value, setting.value)) setting.origin ??= earlier.origin;
  }
  return reader.settings;
}

/** Nests the settings, in the order of the keys' definition. `initial` gives the values of the keys that are not set. */
export function nest(settings: Settings, initial?: (definition: ScenarioKey) => unknown): Record<string, unknown> {
  const root: Record<string, unknown> = {};
  const put = (key: string, value: unknown): void => {
    if (value === undefined) return;
    const names = key.split('.');
    let part = root;
    for (const name of names.slice(0, -1)) {
      part[name] ??= {};
      part = part[name] as Record<string, unknown>;
    }
    part[names[names.length - 1]] = value;
  };
  for (const definition of SCENARIO_KEYS)
    put(definition.key, settings.get(definition.key)?.value ?? initial?.(definition));
  for (const key of [...settings.keys()].filter(optionName).sort()) put(key, settings.get(key)?.value);
  return root;
}

export function toInput(settings: Settings): ScenarioInput {
  const input = nest(settings);
  for (const part of [input, ...Object.values(input)]) if (entriesOf(part)) origins.set(part as object, settings);
  return input;
}
