// The flags that the commands of the network share. Each has an environment variable.

import { type Command, InvalidArgumentError, Option } from 'commander';
import type { LogOptions } from '../../../shared/network/transport/log.js';
import { integer } from '../options.js';
import { type PluginFlags, pluginOption } from '../plugins.js';

const LOG_LEVELS = ['debug', 'info', 'warn', 'error', 'silent'];

export const MAX_NODES_A_PROCESS = 4096;

export interface ServiceFlags extends LogOptions, PluginFlags {
  host: string;
  port: number;
  tokenFile?: string;
  dataDir?: string;
  out: string;
  captureLimit: number;
  storeLimit?: number;
  nodeTimeout: number;
  set?: string[];
}

/** `--node-timeout` has ECSI_NODE_TIMEOUT. An empty variable counts as unset, since Compose passes those on. */
export function envOption(flags: string, description: string): Option {
  const option = new Option(flags, description);
  const name = `ECSI_${option.name().toUpperCase().replaceAll('-', '_')}`;
  if (process.env[name] === '') delete process.env[name];
  return option.env(name);
}

/** The token has no flag, since other users of a machine can read command lines. */
export function tokenFromEnvironment(): string | undefined {
  return process.env.ECSI_TOKEN || undefined;
}

function seconds(text: string): number {
  const value = Number(text);
  if (value >= 0.1 && value <= 86_400) return value;
  throw new InvalidArgumentError('It must be a number of seconds from 0.1 to 86400.');
}

export function nodeTimeoutOption(): Option {
  return envOption('--node-timeout <SECONDS>', 'drop a node that is silent for this long')
    .argParser(seconds)
    .default(10);
}

export function nodesPerProcessOption(): Option {
  const description = 'nodes in each process (default: 1, or more in a network of over 64 nodes)';
  return envOption('--count <N>', description).argParser(integer(1, MAX_NODES_A_PROCESS));
}

export function addLogOptions(command: Command, level = 'info'): Command {
  return command
    .addOption(envOption('--log-level <LEVEL>', 'the least that is logged').choices(LOG_LEVELS).default(level))
    .addOption(envOption('--log-format <FORMAT>', 'text on a terminal, and JSON elsewhere').choices(['text', 'json']));
}

/** The flags of a medium that stays up. */
export function addServiceOptions(command: Command): Command {
  const dataDir = "the folder of channel files for the API (default: the scenario's folder, or the working directory)";
  return addLogOptions(
    command
      .addOption(pluginOption())
      .addOption(envOption('--host <HOST>', 'the address to listen on').default('127.0.0.1'))
      .addOption(envOption('--port <N>', 'the port, or 0 for any free one').argParser(integer(0, 65_535)).default(8080))
      .addOption(envOption('--token-file <FILE>', 'keep the token there, for nodes and for restarts'))
      .addOption(envOption('--data-dir <DIR>', dataDir))
      .addOption(envOption('--out <DIR>', 'where runs and their captures are kept').default('out/runs'))
      .addOption(
        envOption('--capture-limit <MB>', "end a run's capture at this size; 0 keeps none")
          .argParser(integer(0))
          .default(500),
      )
      .addOption(
        envOption(
          '--store-limit <MB>',
          'delete old captures, then old runs, to keep to this size (default: delete nothing)',
        ).argParser(integer(1)),
      )
      .addOption(nodeTimeoutOption()),
  );
}
