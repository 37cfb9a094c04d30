import { type Command, InvalidArgumentError } from 'commander';
import { nodeName } from '../../../shared/network/protocol/messages.js';
import { aborted, interruption } from '../network/interrupt.js';
import { addServiceOptions, envOption, nodesPerProcessOption, type ServiceFlags } from '../network/options.js';
import { scenarioInput, setOption } from '../options.js';
import { pluginsOf } from '../plugins.js';

/** No further process is started once there are this many. */
const MAX_PROCESSES = 128;

/** A process that keeps failing is started no more often than this. */
const RESTART_AFTER_MS = 1000;

interface UpFlags extends ServiceFlags {
  count?: number;
  external?: string[];
}

function nodeNames(text: string, earlier: readonly string[] = []): string[] {
  const names = text.split(',').map((name) => name.trim());
  if (names.every((name) => /^((bs|ue)(0|[1-9]\d*)|central-unit)$/.test(name))) return [...earlier, ...names];
  throw new InvalidArgumentError('It must name nodes, such as ue0 or bs1,central-unit.');
}

async function up(file: string | undefined, flags: UpFlags): Promise<void> {
  const signal = interruption();
  const { prepareScenario } = await import('../../../shared/files/scenario/index.js');
  const { NodeProcesses } = await import('../../run/emulation-processes.js');
  const { neededNodes } = await import('../../../services/medium/nodes/needs.js');
  const { startService } = await import('../network/service.js');
  const plugins = await pluginsOf(flags);
  plugins?.close();
  const prepared = await prepareScenario(await scenarioInput(file, flags.set), { plugins });
  const { medium, url, token, log, close } = await startService(flags, file, plugins);
  const { count, logFormat, external = [] } = flags;
  const logLevel = flags.logLevel === 'info' ? 'warn' : flags.logLevel;
  const processes = new NodeProcesses({ url, token, count, logLevel, logFormat, plugins: plugins?.files, onExit });
  const isOurs = (name: string): boolean => !external.includes(name);

  // A node that dies in a run stays away, so that the fault can be watched. The next run gets a new one.
  function supplyWaitingRuns(): void {
    for (const { id, state, scenario, missing } of medium.runs()) {
      if (state !== 'waiting' || !missing) continue;
      const names = new Set(missing.filter(isOurs));
      const wanted = neededNodes(scenario).filter((node) => names.has(nodeName(node)));
      const room = MAX_PROCESSES - processes.size;
      if (room > 0) processes.start(wanted, room);
      else log.warn({ run: id }, `No further nodes are started, since ${processes.size} processes run already`);
    }
  }

  function onExit(text: string): void {
    log.warn(text);
    setTimeout(supplyWaitingRuns, RESTART_AFTER_MS).unref();
  }

  try {
    // The central unit is there from the start, for whoever switches the architecture in the dashboard.
    processes.start(
      neededNodes({ ...prepared.scenario, architecture: 'centralized' }).filter((node) => isOurs(nodeName(node))),
    );
    medium.on('submitted', supplyWaitingRuns).submit(prepared);
    await aborted(signal);
  } finally {
    await Promise.all([processes.stop(), close()]);
  }
}

export function register(program: Command): void {
  const command = program
    .command('up')
    .description('start the network, run the scenario, and stay up with the dashboard')
    .argument('[SCENARIO]', "a YAML or JSON file (default: the paper's scenario)")
    .addOption(setOption())
    .addOption(nodesPerProcessOption())
    .addOption(envOption('--external <NODES>', 'nodes that you attach yourself, such as ue0,ue1').argParser(nodeNames));
  addServiceOptions(command).action(up);
}
