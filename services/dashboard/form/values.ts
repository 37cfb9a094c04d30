// A scenario as the texts in the form's fields, by dotted key. A key without a text has its default.
import { parse } from 'yaml';
import { messageOf, type Problem } from '../../../shared/errors.js';
import {
  OPTIONS_SECTION,
  SCENARIO_SECTIONS,
  type ScenarioKey,
  type ScenarioSection,
} from '../../../shared/files/scenario/schema/keys.js';
import type { Scenario } from '../../../shared/files/scenario/schema/types.js';
import type { Validation } from '../../medium/api/shapes.js';
import { post } from '../data/client.js';

export type Texts = Readonly<Record<string, string>>;

/** The names below `options` are the user's, so they share one field. */
const OPTIONS: ScenarioKey = {
  key: 'options',
  type: 'records',
  description: 'Numbers, words and switches that every plug-in gets.',
};

export const FORM_SECTIONS: readonly ScenarioSection[] = [
  ...SCENARIO_SECTIONS.map((section) => ({
    ...section,
    keys: section.keys.filter(({ key }) => key !== 'formatVersion'),
  })),
  { ...OPTIONS_SECTION, keys: [OPTIONS] },
];

export const FORM_KEYS: readonly ScenarioKey[] = FORM_SECTIONS.flatMap(({ keys }) => keys);

/** The text that stands for a key's value in a nested scenario. Lists are written as in a YAML file. */
export function textAt(scenario: object, key: string): string {
  const value = key
    .split('.')
    .reduce<unknown>((part, name) => (part as Record<string, unknown> | undefined)?.[name], scenario);
  if (typeof value !== 'object') return String(value ?? '');
  return JSON.stringify(value).replace(/"(\w+)":|("(?:[^"\\]|\\.)*")|,/g, (_, name, text) =>
    name ? `${name}: ` : (text ?? ', '),
  );
}

/** A default that other keys can change. */
export function isDerived({ default: initial, defaultNote }: ScenarioKey): boolean {
  return defaultNote !== undefined || initial === 'auto';
}

/** Whether a value equal to the default may still say something. */
function mayTell(definition: ScenarioKey): boolean {
  return isDerived(definition) || definition.sparse === true;
}

/** The texts as a nested scenario, which is enough to tell the keys that apply. */
export function nested(texts: Texts): object {
  const scenario: Record<string, unknown> = {};
  for (const { key } of FORM_KEYS.filter(({ key }) => texts[key]?.trim())) {
    const names = key.split('.');
    let part = scenario;
    for (const name of names.slice(0, -1)) {
      part[name] ??= {};
      part = part[name] as typeof part;
    }
    part[names[names.length - 1]] = texts[key].trim();
  }
  return scenario;
}

export function textsOf(scenario: object): Texts {
  const texts = FORM_KEYS.map((definition) => ({ definition, text: textAt(scenario, definition.key) }));
  const telling = texts.filter(
    ({ definition, text }) => text !== '' && (mayTell(definition) || text !== String(definition.default)),
  );
  return Object.fromEntries(telling.map(({ definition, text }) => [definition.key, text]));
}

/** The body of a request. The medium reads numbers and words from text itself, but not lists. */
export function toRequest(texts: Texts): { input: Record<string, unknown>; problems: Problem[] } {
  const input: Record<string, unknown> = {};
  const problems: Problem[] = [];
  for (const { key, type } of FORM_KEYS) {
    const text = texts[key]?.trim();
    if (!text) continue;
    try {
      input[key] =
        type !== 'path' && /^[[{]/.test(text) ? parse(text, { prettyErrors: false, logLevel: 'error' }) : text;
    } catch (error) {
      problems.push({ key, message: `${key} cannot be read as a list: ${messageOf(error)}.` });
    }
  }
  return { input, problems };
}

export async function validate(texts: Texts): Promise<Validation> {
  const { input, problems } = toRequest(texts);
  return problems.length > 0 ? { valid: false, problems, warnings: [] } : post('validate', input);
}

/** The texts that repeat a run, without the values that follow from others: those would stand in the way of edits. */
export async function textsRepeating(scenario: Scenario): Promise<Texts> {
  let texts = textsOf(scenario);
  const target = JSON.stringify((await validate(texts)).scenario);
  if (target === undefined) return texts;
  for (const { key } of FORM_KEYS.filter((definition) => mayTell(definition) && definition.key in texts)) {
    const { [key]: _, ...without } = texts;
    if (JSON.stringify((await validate(without)).scenario) === target) texts = without;
  }
  return texts;
}
