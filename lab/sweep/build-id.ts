import { createHash } from 'node:crypto';
import { readFileSync } from 'node:fs';
import path from 'node:path';
import { PACKAGE_ROOT, PACKAGE_VERSION } from '../../shared/package.js';

/** A thread needs built JavaScript, also when this module runs from its TypeScript source. */
export const THREAD_FILE: string = path.join(PACKAGE_ROOT, 'dist/lab/sweep/compute/thread.js');

/** A module or WebAssembly file that a built module names by a relative path. */
const REFERENCE = /"(\.\.?\/[^"\n]+\.(?:js|wasm))"/g;

/** A hash of a built module and of all that it loads by relative paths, wherever they are installed. */
export function digestOfCode(entry: string): string {
  const hash = createHash('sha256');
  const files = new Set([entry]);
  for (const file of files) {
    const contents = readFileSync(file);
    hash.update(contents);
    if (!file.endsWith('.js')) continue;
    for (const [, name] of contents.toString().matchAll(REFERENCE)) files.add(path.resolve(path.dirname(file), name));
  }
  return hash.digest('hex');
}

let cached: string | undefined;

/**
 * Names the code that computes a drop, as in "0.1.0+5d41402a". A worker must have the same. Stored drops of
 * another are checked before they are used.
 */
export function buildId(): string {
  cached ??= `${PACKAGE_VERSION}+${digestOfCode(THREAD_FILE).slice(0, 8)}`;
  return cached;
}
