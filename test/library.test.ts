import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import * as library from '../index.js';
import { startProgram } from './support/cli.js';

test('the example program runs', async () => {
  const { status, stdout, stderr } = await startProgram(process.execPath, ['examples/library.mjs']).exited;
  expect({ status, stderr }).toEqual({ status: 0, stderr: '' });
  expect(stdout).toMatch(/round 5: [\d.]+ bit\/s\/Hz after 10496 bits/);
  expect(stdout).toContain('a report of 328 bits gives precoders of 0.100 W');
  expect(stdout).not.toMatch(/NaN|undefined/);
});

test('a scenario is given by its keys, a preset or a result, and a bad one names its key', async () => {
  const result = await library.runScenario('differential');
  expect(result.scenario.feedback.differential).toBe(true);
  expect(await library.runScenario(result.scenario)).toEqual(result);
  const refusal = await library.runScenario({ feedback: { beams: 64 } }).catch((error) => error);
  expect(refusal).toBeInstanceOf(library.InputError);
  expect(refusal.problems[0].key).toBe('feedback.beams');
});

test('every export is documented', () => {
  const page = readFileSync('docs/library.md', 'utf8');
  expect(Object.keys(library).filter((name) => !page.includes(`\`${name}`))).toEqual([]);
});
