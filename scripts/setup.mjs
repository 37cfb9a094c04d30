// Makes a checkout ready to run: installs the dependencies if they are missing or outdated, then builds.
import { execFileSync, execSync } from 'node:child_process';
import { statSync } from 'node:fs';
import { fileURLToPath } from 'node:url';

process.chdir(fileURLToPath(new URL('..', import.meta.url)));

/** @param {string} path */
const modified = (path) => statSync(path, { throwIfNoEntry: false })?.mtimeMs ?? 0;

// Standard output is left to the command that follows, which may print JSON.
/** @type {import('node:child_process').StdioOptions} */
const stdio = ['ignore', 2, 2];

if (modified('node_modules/.package-lock.json') < modified('package-lock.json')) {
  execSync('npm ci --include=dev --ignore-scripts --no-audit --no-fund --loglevel=error', { stdio });
}
execFileSync(process.execPath, ['scripts/build.mjs', '--no-types'], { stdio });
