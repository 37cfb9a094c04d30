// The program of the nodes that `run` and `up` start. The build makes one file of it, which loads much sooner.
import { register } from './commands/node.js';
import { execute, rootCommand } from './execute.js';

const program = rootCommand();
register(program);
void execute(program);
