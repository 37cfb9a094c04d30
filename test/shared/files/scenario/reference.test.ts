import { readFileSync } from 'node:fs';
import { expect, it } from 'vitest';
import { z } from 'zod';
import {
  listPresets,
  parseScenario,
  resolveScenario,
  SCENARIO_KEYS,
  scenarioJsonSchema,
} from '../../../../shared/files/scenario/index.js';
import { withReferenceTables } from '../../../../shared/files/scenario/schema/reference.js';

const read = (file: string) =>
  readFileSync(new URL(`../../../../${file}`, import.meta.url), 'utf8').replaceAll('\r\n', '\n');
const page = read('docs/scenario.md');
const schema = JSON.parse(read('schema/scenario.schema.json'));

it('the generated files are current', () => {
  const remedy = 'Run: npm run build && node scripts/scenario-reference.mjs';
  expect(schema, remedy).toEqual(scenarioJsonSchema());
  expect(page, remedy).toBe(withReferenceTables(page));
  for (const { key } of SCENARIO_KEYS) expect(page).toContain(`| \`${key}\` |`);
});

it('the JSON Schema takes the presets and refuses mistakes', () => {
  const validator = z.fromJSONSchema(schema);
  const links = { $schema: 'x', backhaul: { links: [{ between: ['bs0', 'central-unit'], rateMbps: 'unlimited' }] } };
  for (const input of [links, ...listPresets().map(({ input }) => resolveScenario(input))]) {
    expect(validator.safeParse(input).error).toBeUndefined();
  }
  for (const input of [{ bs: { antenas: 4 } }, { rounds: -1 }, { backhaul: { outages: [{ fromMs: 0 }] } }]) {
    expect(validator.safeParse(input).success).toBe(false);
  }
});

it('the examples of the manual are valid', () => {
  const examples = [...page.matchAll(/```yaml\n(.*?)```/gs)];
  expect(examples.length).toBeGreaterThan(1);
  for (const [, text] of examples) expect(() => resolveScenario(parseScenario(text))).not.toThrow();
});
