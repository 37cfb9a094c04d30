import { execFileSync } from 'node:child_process';
import { fileURLToPath } from 'node:url';
import { expect, test } from 'vitest';
import { runInProcess } from '../../../lab/run/in-process.js';
import { prepareScenario } from '../../../shared/files/scenario/index.js';
import { scratchFolder } from '../../support/cli.js';
import { requirePython } from '../../support/programs.js';

const MAKE_CASES = fileURLToPath(new URL('../../../reference/make_cases.py', import.meta.url));

test('runs match the NumPy model on channels of random sizes, degenerate ones included', async (context) => {
  const python = requirePython(context, 'numpy');
  const env = { ...process.env, OPENBLAS_NUM_THREADS: '1' };
  const output = execFileSync(python, ['-B', MAKE_CASES, scratchFolder(), '100'], { env, maxBuffer: 1e8 });
  const cases = JSON.parse(output.toString());
  expect(cases.length).toBeGreaterThan(80);
  for (const [index, { name, scenario, streamRatesByRound }] of cases.entries()) {
    const architecture = index % 2 ? 'centralized' : 'distributed';
    const { rounds } = runInProcess(await prepareScenario({ ...scenario, architecture }));
    const rates = rounds.flatMap(({ streamRates }) => streamRates.flat());
    const errors = streamRatesByRound.flat(2).map((rate, i) => Math.abs(rate - rates[i]));
    expect(Math.max(...errors), `${name}: ${JSON.stringify(scenario)}`).toBeLessThan(1e-4);
  }
});
