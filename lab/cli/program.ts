import type { Command } from 'commander';
import * as channel from './commands/channel.js';
import * as dissector from './commands/dissector.js';
import * as inspect from './commands/inspect.js';
import * as medium from './commands/medium.js';
import * as node from './commands/node.js';
import * as reference from './commands/reference.js';
import * as reproduce from './commands/reproduce.js';
import * as run from './commands/run.js';
import * as sweep from './commands/sweep.js';
import * as up from './commands/up.js';
import * as validate from './commands/validate.js';
import * as worker from './commands/worker.js';
import { rootCommand } from './execute.js';

const COMMANDS = [run, up, sweep, reproduce, inspect, dissector, channel, validate, reference, medium, node, worker];

const EXAMPLES = `
Examples:
  ecsi run
  ecsi presets
  ecsi sweep --vary scheme=csi-ic,ecsi-ic`;

/** The command line. Each command loads its work only when it runs. */
export function createProgram(): Command {
  const program = rootCommand().addHelpText('after', EXAMPLES);
  for (const command of COMMANDS) command.register(program);
  return program;
}
