// `ecsi run`. The build makes one file of it, which loads much sooner.
import { register } from './commands/run.js';
import { execute, rootCommand } from './execute.js';

const program = rootCommand();
register(program);
void execute(program);
