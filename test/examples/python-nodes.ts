import { cpSync } from 'node:fs';
import { join } from 'node:path';
import { expect, type TestContext } from 'vitest';
import type { RunResult } from '../../shared/files/result/types.js';
import { PACKAGE_ROOT } from '../../shared/package.js';
import { TOKEN } from '../services/medium/network/network.js';
import { type Started, scratchFolder, startProgram } from '../support/cli.js';
import { requireProgram, requirePython } from '../support/programs.js';

/** A copy of an example beside proto/ and the UE, whose sockets every example uses, and nothing else of the project. */
export function install(
  context: TestContext,
  role: 'ue' | 'bs',
  id: number,
): { folder: string; start: (url: string, token?: string) => Started } {
  requireProgram(context, 'protoc');
  const python = requirePython(context, 'websockets', 'google.protobuf', 'numpy');
  const root = scratchFolder();
  for (const part of new Set(['proto', 'examples/python-ue', `examples/python-${role}`]))
    cpSync(join(PACKAGE_ROOT, part), join(root, part), { recursive: true });
  const folder = join(root, `examples/python-${role}`);
  const start = (url: string, token = TOKEN): Started =>
    startProgram(python, [join(folder, 'main.py'), '--medium', url, '--id', String(id)], {
      env: { ECSI_TOKEN: token, OPENBLAS_NUM_THREADS: '1' },
    });
  return { folder, start };
}

export function largestRateDifference(a: RunResult, b: RunResult): number {
  const [first, second] = [a, b].map(({ rounds }) =>
    rounds.flatMap(({ sumRate, streamRates }) => [sumRate, ...streamRates.flat()]),
  );
  expect(first).toHaveLength(second.length);
  return Math.max(...first.map((rate, i) => Math.abs(rate - second[i])));
}
