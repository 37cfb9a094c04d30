import type { Command } from 'commander';
import { InputError } from '../../../shared/errors.js';
import { aborted, interruption } from '../network/interrupt.js';
import { addServiceOptions, envOption, type ServiceFlags } from '../network/options.js';
import { scenarioInput, setOption } from '../options.js';
import { pluginsOf } from '../plugins.js';

interface MediumFlags extends ServiceFlags {
  grow?: boolean;
}

/** Commander takes any value of a switch's variable as yes, "false" included. */
function grows(flags: MediumFlags, command: Command): boolean {
  if (command.getOptionValueSource('grow') !== 'env') return flags.grow === true;
  const value = process.env.ECSI_GROW ?? '';
  if (!/^(true|false|1|0)$/i.test(value)) throw new InputError(`ECSI_GROW is "${value}", but must be true or false.`);
  return /^(true|1)$/i.test(value);
}

async function serve(file: string | undefined, flags: MediumFlags, command: Command): Promise<void> {
  const signal = interruption();
  const { prepareScenario } = await import('../../../shared/files/scenario/index.js');
  const { startService } = await import('../network/service.js');
  const { growWithNodes } = await import('../network/grow.js');
  const grow = grows(flags, command);
  const input = file !== undefined || flags.set || grow ? await scenarioInput(file, flags.set) : undefined;
  const plugins = await pluginsOf(flags);
  plugins?.close();
  const prepared = input && (await prepareScenario(input, { plugins }));
  const service = await startService(flags, file, plugins);
  try {
    if (prepared) service.medium.submit(prepared);
    if (prepared && grow) growWithNodes(service, input, prepared);
    await aborted(signal);
  } finally {
    await service.close();
  }
}

export function register(program: Command): void {
  const command = program
    .command('medium')
    .description('start the medium alone, with its API and dashboard, for nodes started elsewhere')
    .argument('[SCENARIO]', 'a YAML or JSON file, to run once its nodes have attached')
    .addOption(setOption())
    .addOption(envOption('--grow', 'run the scenario again whenever more BSs or UEs attach than it has used'));
  addServiceOptions(command)
    .addHelpText('after', '\nECSI_TOKEN sets the token that nodes and browsers need. Without it, the medium makes one.')
    .action(serve);
}
