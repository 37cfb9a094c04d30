#!/usr/bin/env node
import { Command, CommanderError } from 'commander';
import { InputError, messageOf } from '../../shared/errors.js';
import { PACKAGE_VERSION } from '../../shared/package.js';
import * as channel from './commands/channel.js';
import * as inspect from './commands/inspect.js';
import * as medium from './commands/medium.js';
import * as node from './commands/node.js';
import * as reproduce from './commands/reproduce.js';
import * as run from './commands/run.js';
import * as sweep from './commands/sweep.js';
import * as up from './commands/up.js';
import * as worker from './commands/worker.js';

const program = new Command('ecsi')
  .description('A multi-cell MIMO network emulator for effective-CSI feedback')
  .version(PACKAGE_VERSION)
  .showHelpAfterError('(add --help for usage)')
  .exitOverride();

for (const command of [run, up, sweep, reproduce, inspect, channel, medium, node, worker]) command.register(program);

process.removeAllListeners('warning').on('warning', ({ message }) => console.error(`warning: ${message}`));

// A reader that stops early, such as `head`, is no failure.
process.stdout.on('error', (error: NodeJS.ErrnoException) => {
  if (error.code === 'EPIPE') process.exit();
  console.error(`error: Cannot write to standard output: ${error.message}`);
  process.exit(1);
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
