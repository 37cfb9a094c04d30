#!/usr/bin/env node
import { CommanderError } from 'commander';
import { InputError, messageOf } from '../../shared/errors.js';
import { createProgram } from './program.js';

process.removeAllListeners('warning').on('warning', ({ message }) => console.error(`warning: ${message}`));

// A reader that stops early, such as `head`, is no failure.
process.stdout.on('error', (error: NodeJS.ErrnoException) => {
  if (error.code === 'EPIPE') process.exit();
  console.error(`error: Cannot write to standard output: ${error.message}`);
  process.exit(1);
});

try {
  await createProgram().parseAsync();
} catch (error) {
  if (error instanceof CommanderError) {
    process.exitCode = error.exitCode === 0 ? 0 : 2;
  } else {
    console.error(`error: ${messageOf(error)}`);
    if (process.env.ECSI_DEBUG) console.error(error);
    process.exitCode = error instanceof InputError ? 2 : 1;
  }
}
