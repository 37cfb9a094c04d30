import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { type TestContext, vi } from 'vitest';
import { PACKAGE_ROOT } from '../../shared/package.js';
import { scratchFolder } from './cli.js';
import { requirePython } from './programs.js';

export const example = (name: string): string => join(PACKAGE_ROOT, 'examples/plugins', name);

export function pluginFile(name: string, text: string, folder = scratchFolder()): string {
  writeFileSync(join(folder, name), text);
  return join(folder, name);
}

/** Lets this test and its child processes run Python plug-ins. */
export function usePython(context: TestContext): void {
  vi.stubEnv('ECSI_PYTHON', requirePython(context, 'numpy'));
  context.onTestFinished(() => void vi.unstubAllEnvs());
}
