import type { Command } from 'commander';
import { jsonOption, setOption } from '../options.js';
import { pluginOption } from '../plugins.js';
import type { ValidateFlags } from '../reference/validate.js';

const HELP = `
The exit status is 2 if there is a problem. Warnings leave it at 0.

Examples:
  ecsi validate fibre
  ecsi validate paper --set ue.speedKmh=3 --set pilots.csiRsPeriod=once --json`;

export function register(program: Command): void {
  program
    .command('validate')
    .description("print a scenario's problems, warnings and resolved keys, without running it")
    .argument('<SCENARIO>', 'a YAML or JSON file, a result or a preset')
    .addOption(setOption())
    .addOption(pluginOption())
    .addOption(jsonOption())
    .addHelpText('after', HELP)
    .action(async (file: string, flags: ValidateFlags) => {
      await (await import('../reference/validate.js')).validate(file, flags);
    });
}
