#!/usr/bin/env node
import { existsSync } from 'node:fs';
import { Command, CommanderError } from 'commander';
import { InputError, messageOf } from '../../shared/errors.js';
import { PACKAGE_VERSION } from '../../shared/package.js';

const program = new Command('ecsi')
  .description('A multi-cell MIMO network emulator for effective-CSI feedback')
  .version(PACKAGE_VERSION)
  .showHelpAfterError('(add --help for usage)')
  .exitOverride();

for (const name of ['run', 'up', 'sweep', 'reproduce', 'inspect', 'channel', 'medium', 'node', 'worker']) {
  const url = new URL(`./commands/${name}.js`, import.meta.url);
  if (existsSync(url)) (await import(url.href)).register(program);
}

// A reader that stops early, such as `head`, is no failure.
process.stdout.on('error', (error: NodeJS.ErrnoException) => {
  if (error.code !== 'EPIPE') throw error;
  process.exit();
});

try {
  await program.parseAsync();
} catch (error) {
  if (error instanceof CommanderError) {
    process.exitCode = error.exitCode === 0 ? 0 : 2;
  } else {
    console.error(`error: ${messageOf(error)}`);
    if (process.env.ECSI_DEBUG) console.error(error);
    process.exitCode = error instanceof InputError ? 2 : 1;
  }
}
