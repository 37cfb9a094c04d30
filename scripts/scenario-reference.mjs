// Writes the JSON Schema and the tables of docs/scenario.md from shared/files/scenario/schema/keys.ts. Build first.
import { readFileSync, writeFileSync } from 'node:fs';
import { scenarioJsonSchema } from '../dist/shared/files/scenario/schema/json-schema.js';
import { withReferenceTables } from '../dist/shared/files/scenario/schema/reference.js';

const page = new URL('../docs/scenario.md', import.meta.url);
writeFileSync(page, withReferenceTables(readFileSync(page, 'utf8')));

const schema = new URL('../schema/scenario.schema.json', import.meta.url);
writeFileSync(schema, `${JSON.stringify(scenarioJsonSchema(), null, 2)}\n`);
