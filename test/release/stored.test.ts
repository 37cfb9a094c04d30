// What users stored with version 0.1.0 opens whole.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { runScenario } from '../../index.js';
import { startApi } from '../services/medium/api/api.js';
import { runCli } from '../support/cli.js';
import { copyOf, expectKept, FIXTURES, FREE_IN_A_RUN, fixture } from './release.js';

const { routes, answers, inspected } = fixture('interface.json');
const CAPTURE = join(FIXTURES, 'store/1/capture.pcapng');
/** Sentences for people may be worded anew. */
const PROSE = ['summary'];
/** The answers are those of the medium that ran it. The true channel was in its memory, and is in no capture. */
const NEVER_STORED = ['truth', 'errorDb'];

test('a result file repeats its run', async () => {
  expectKept(await runScenario(join(FIXTURES, 'store/1/result.json')), fixture('store/1/result.json'), FREE_IN_A_RUN);
});

test.each(['npz', 'mat'])('an export to .%s repeats its run', async (format) => {
  const { rounds } = await runScenario(join(FIXTURES, `export/run.${format}.scenario.json`));
  expectKept(rounds, fixture('export/result.json').rounds);
});

test.each(Object.keys(inspected))('inspect %s says of a capture what it said', async (flags) => {
  const { stdout, stderr } = await runCli(['inspect', CAPTURE, '--json', ...flags.split(' ').filter(Boolean)]);
  expect(stderr).toBe('');
  expectKept(JSON.parse(stdout), inspected[flags], PROSE);
});

test('a medium has every route, and serves a stored run with its messages and its capture', async () => {
  const api = await startApi({ outDir: copyOf('store') });
  const { paths } = await api.ask('/openapi.json');
  expect(routes.filter((route) => !paths[route.split(' ')[1]]?.[route.split(' ')[0]])).toEqual([]);
  for (const [route, answer] of Object.entries(answers)) {
    expectKept({ [route]: await api.ask(route) }, { [route]: answer }, [...PROSE, ...NEVER_STORED]);
  }
  const capture = Buffer.from(await (await api.call('/api/runs/1/capture')).arrayBuffer());
  expect(capture.equals(readFileSync(CAPTURE))).toBe(true);
});
