import { InputError } from '../../../shared/errors.js';
import { OPTIONS_SECTION, SCENARIO_SECTIONS, type ScenarioKey } from '../../../shared/files/scenario/schema/keys.js';
import { allowedValues, conditionText, defaultText, shown } from '../../../shared/files/scenario/schema/wording.js';
import { fold, nearestNames } from '../../../shared/files/scenario/values/spelling.js';
import { alignColumns, wrapped } from '../../../shared/text-table.js';

const SECTIONS = [...SCENARIO_SECTIONS, OPTIONS_SECTION];
const KEYS = SECTIONS.flatMap(({ keys }) => keys);

function mentions({ key, description, choices = [], fields = [] }: ScenarioKey, word: string): boolean {
  const texts = [key, ...choices, ...fields.map((field) => field.key)];
  return (
    texts.some((text) => fold(text).includes(fold(word))) || description.toLowerCase().includes(word.toLowerCase())
  );
}

/** The key of that name, or else all that mention the word, or else those that it is a misspelling of. */
export function matchingKeys(word?: string): ScenarioKey[] {
  if (word === undefined) return KEYS;
  const nearest = nearestNames(
    word,
    KEYS.map(({ key }) => key),
  );
  const searches: ((key: ScenarioKey) => boolean)[] = [
    ({ key }) => fold(key) === fold(word),
    (key) => mentions(key, word),
    ({ key }) => nearest.includes(key),
  ];
  const found = searches.map((matches) => KEYS.filter(matches)).find((keys) => keys.length > 0);
  if (!found) throw new InputError(`No key matches ${shown(word)}. "ecsi keys" lists them all.`);
  return found;
}

function explanation(definition: ScenarioKey): string[] {
  const { key, description, fields = [] } = definition;
  const facts = [
    description + conditionText(definition),
    `Takes ${allowedValues(definition)}. Default: ${defaultText(definition) || 'not set'}.`,
  ];
  const lines = [...facts.flatMap((fact) => wrapped(fact.replaceAll('`', ''), 92)), ...fields.flatMap(explanation)];
  return [key, ...lines.map((line) => `  ${line}`)];
}

function overview(keys: readonly ScenarioKey[]): string[] {
  const rows = keys.map(({ key, default: initial, description }) => {
    return [key, String(initial ?? '-'), description.replaceAll('`', '').split(/(?<=\.) /)[0]];
  });
  const lines = alignColumns(rows, 3);
  const paragraphs = SECTIONS.map(({ title, keys: own }) => [
    title,
    ...own.map((key) => `  ${lines[keys.indexOf(key)]}`),
  ]);
  const hint =
    'Each line has a key, its default and its meaning. "ecsi keys WORD" says more, and --set KEY=VALUE sets one.';
  return [...paragraphs.map((paragraph) => paragraph.join('\n')), hint];
}

/** In full, or all keys with a line for each. */
export function formatKeys(keys: readonly ScenarioKey[], inFull: boolean): string {
  return (inFull ? keys.map((key) => explanation(key).join('\n')) : overview(keys)).join('\n\n');
}
