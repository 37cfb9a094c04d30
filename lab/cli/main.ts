#!/usr/bin/env node
import { createRequire } from 'node:module';

if (process.argv[2] === 'run') {
  createRequire(import.meta.url)('./run-main.cjs');
} else {
  const [{ execute }, { createProgram }] = await Promise.all([import('./execute.js'), import('./program.js')]);
  await execute(createProgram());
}
