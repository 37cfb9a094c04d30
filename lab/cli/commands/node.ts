import { once } from 'node:events';
import { type Command, Option } from 'commander';
import type { Role } from '../../../shared/network/protocol/messages.js';
import type { LogOptions } from '../../../shared/network/transport/log.js';
import type { NodeHost, NodeOptions } from '../../../shared/network/transport/node-host.js';
import { abandonOutput } from '../../../shared/network/transport/output.js';
import { aborted, interruption } from '../network/interrupt.js';
import { addLogOptions, envOption, MAX_NODES_A_PROCESS, tokenFromEnvironment } from '../network/options.js';
import { integer } from '../options.js';
import { type PluginFlags, pluginOption, pluginsOf } from '../plugins.js';

type NodeFlags = Omit<NodeOptions, 'token' | 'log' | 'plugins' | 'patient'> & LogOptions & PluginFlags;

const MAX_ID = 2 ** 31;

const ROLES: Record<Role, { what: string; load(): Promise<(options: NodeOptions) => NodeHost> }> = {
  bs: { what: 'a base station', load: async () => (await import('../../../services/bs/main.js')).startBs },
  ue: { what: 'a UE', load: async () => (await import('../../../services/ue/main.js')).startUe },
  'central-unit': {
    what: 'the central unit',
    load: async () => (await import('../../../services/central-unit/main.js')).startCentralUnit,
  },
};

/** A node that `run` or `up` has started leaves Ctrl-C to its parent, and ends with it. */
function parentGone(): Promise<unknown> {
  process.on('SIGINT', () => {});
  const gone = process.connected ? once(process, 'disconnect') : Promise.resolve();
  process.channel?.unref();
  return gone;
}

async function attach(role: Role, flags: NodeFlags): Promise<void> {
  const isChild = process.send !== undefined;
  const dismissed = isChild ? parentGone() : aborted(interruption());
  const [start, { createLog }] = await Promise.all([
    ROLES[role].load(),
    import('../../../shared/network/transport/log.js'),
  ]);
  const plugins = await pluginsOf(flags);
  const host = start({
    ...flags,
    plugins,
    patient: isChild,
    token: tokenFromEnvironment(),
    log: await createLog(flags),
  });
  await Promise.race([host.done, dismissed]);
  await host.stop();
  abandonOutput();
}

export function register(program: Command): void {
  for (const role of Object.keys(ROLES) as Role[]) {
    const single = role === 'central-unit';
    const command = program
      .command(role)
      .description(`attach ${ROLES[role].what} to a medium, and keep it attached`)
      .addOption(envOption('--medium <URL>', 'ws://HOST:PORT or wss://HOST').default('ws://127.0.0.1:8080'));
    if (role !== 'ue') command.addOption(envOption('--backhaul <URL>', 'another way to the medium, for the backhaul'));
    command
      .addOption(
        envOption('--id <N>', 'its id (default: the lowest free one)').argParser(integer(0, single ? 0 : MAX_ID)),
      )
      .addOption(
        envOption('--count <N>', 'nodes in this process, with ids from --id on')
          .argParser(integer(1, single ? 1 : MAX_NODES_A_PROCESS))
          .hideHelp(single),
      )
      .addOption(envOption('--token-file <FILE>', "the medium's token, if ECSI_TOKEN is not set"))
      .addOption(pluginOption())
      .addOption(new Option('--loaded-plugins <JSON>').hideHelp());
    addLogOptions(command).action((flags: NodeFlags) => attach(role, flags));
  }
}
