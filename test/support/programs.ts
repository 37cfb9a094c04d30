import { spawnSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import type { TestContext } from 'vitest';

function missing(context: TestContext, what: string): never {
  if (process.env.CI) throw new Error(`${what} is missing, and CI skips no test`);
  console.warn(`Skipped "${context.task.name}": ${what} is not installed`);
  return context.skip(`${what} is not installed`);
}

/** The path of the first of these programs on PATH. Without one, the test is skipped, or fails under CI. */
export function requireProgram(context: TestContext, ...names: string[]): string {
  const folders = (process.env.PATH ?? '').split(delimiter);
  const found = names.flatMap((name) => folders.map((folder) => join(folder, name))).find(existsSync);
  return found ?? missing(context, names[0]);
}

const pythons = new Map<string, string | undefined>();

/** A Python that can import these modules, Debian's first. Without one, as for requireProgram. */
export function requirePython(context: TestContext, ...modules: string[]): string {
  const code = `import ${modules.join(', ')}`;
  if (!pythons.has(code)) {
    pythons.set(
      code,
      ['/usr/bin/python3', 'python3'].find((python) => spawnSync(python, ['-c', code]).status === 0),
    );
  }
  return pythons.get(code) ?? missing(context, `Python with ${modules.join(', ')}`);
}
