// The tables of docs/scenario.md.
import { OPTIONS_SECTION, SCENARIO_KEYS, SCENARIO_SECTIONS, type ScenarioKey } from './keys.js';
import { FILE_LIMITS, SIZE_LIMITS } from './limits.js';
import { allowedValues, conditionText, defaultText, grouped } from './wording.js';

function table(header: string[], rows: string[][]): string {
  return [header, header.map(() => '---'), ...rows].map((cells) => `| ${cells.join(' | ')} |`).join('\n');
}

function valuesText(definition: ScenarioKey): string {
  return allowedValues(definition).replace(/^a (whole )?number from /, (_, whole) => (whole ? 'integer, ' : ''));
}

function keyTable(keys: readonly ScenarioKey[]): string {
  const rows = keys.map((key) => [
    `\`${key.key}\``,
    defaultText(key),
    valuesText(key),
    key.description + conditionText(key),
  ]);
  return table(['Key', 'Default', 'Values', 'Meaning'], rows);
}

function keyTables(): string {
  return [...SCENARIO_SECTIONS, OPTIONS_SECTION]
    .map(({ title, keys }) => `### ${title}\n\n${keyTable(keys)}`)
    .join('\n\n');
}

/** The fields that only the entries of a list have. The others are the backhaul's own keys. */
function fieldTable(): string {
  const fields = SCENARIO_KEYS.flatMap(({ key, fields = [] }) =>
    fields
      .filter((field) => !SCENARIO_KEYS.some((other) => other.key === `backhaul.${field.key}`))
      .map((field) => ({ ...field, key: `${key.replace('backhaul.', '')}[].${field.key}` })),
  );
  return keyTable(fields);
}

function limitTable(): string {
  return table(
    ['Quantity', 'Counted as', 'Limit'],
    [
      ...SIZE_LIMITS.map(({ what, formula, max }) => [what, `\`${formula}\``, grouped(max)]),
      ['size of a scenario file', 'bytes; a result can have any size', grouped(FILE_LIMITS.bytes)],
      ['nesting', 'lists and mappings within each other', grouped(FILE_LIMITS.nesting)],
      ['YAML aliases', 'each `*name`', grouped(FILE_LIMITS.aliases)],
      ['tokens in a file', 'keys, values and punctuation, with every alias expanded', grouped(FILE_LIMITS.tokens)],
    ],
  );
}

/** The page with fresh text between each `<!-- generated: NAME -->` and its `<!-- end -->`. */
export function withReferenceTables(page: string): string {
  const tables: Record<string, string> = { keys: keyTables(), fields: fieldTable(), limits: limitTable() };
  return page.replace(
    /(<!-- generated: (\w+) -->).*?(<!-- end -->)/gs,
    (_, start: string, name: string, end: string) => `${start}\n\n${tables[name]}\n\n${end}`,
  );
}
