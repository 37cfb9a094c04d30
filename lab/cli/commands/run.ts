import { type Command, Option } from 'commander';
import { addLogOptions, nodesPerProcessOption, nodeTimeoutOption } from '../network/options.js';
import type { RunFlags } from '../network/run-once.js';
import { integer, jsonOption, setOption } from '../options.js';
import { pluginOption } from '../plugins.js';

const EXAMPLES = `
Examples:
  ecsi run
  ecsi run fibre --set architecture=centralized --out out/fibre
  ecsi run --in-process --set scheme=csi-ic --capture run.pcapng`;

export function register(program: Command): void {
  const command = program
    .command('run')
    .description('run one drop, each node in a process of its own, and print its rounds and overhead')
    .argument('[SCENARIO]', "a YAML or JSON file, or a preset (default: the paper's scenario)")
    .addOption(setOption())
    .addOption(pluginOption())
    .option('--drop <N>', 'which drop of the seed, as in a sweep', integer(0))
    .addOption(new Option('--in-process', 'call the nodes directly: the same result, sooner'))
    .option('--capture <FILE>', 'write every message to a pcapng file')
    .option('--export <FILE>', 'write channels, precoders and combiners to an .npz or .mat file')
    .option('--out <DIR>', 'write result.json, rounds.csv and plots there')
    .addOption(jsonOption())
    .addOption(nodesPerProcessOption())
    .addOption(nodeTimeoutOption());
  addLogOptions(command, 'warn')
    .addHelpText('after', EXAMPLES)
    .action(async (file: string | undefined, flags: RunFlags) => {
      await (await import('../network/run-once.js')).runOnce(file, flags);
    });
}
