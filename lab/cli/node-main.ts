// The program of the nodes that `run` and `up` start. The build makes one file of it, which loads much sooner.
import { Command } from 'commander';
import { register } from './commands/node.js';
import { execute } from './execute.js';

const program = new Command('ecsi').exitOverride();
register(program);
void execute(program);
