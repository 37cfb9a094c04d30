import { delimiter } from 'node:path';
import { Option } from 'commander';
import type { LoadedPlugins } from '../../shared/files/plugins/index.js';
import { repeated } from './options.js';

export interface PluginFlags {
  plugin?: string[];
  /** From `run` or `up` to the nodes that it starts: the `files` of what it has loaded, as JSON. */
  loadedPlugins?: string;
}

export function pluginOption(): Option {
  const description =
    'load your own precoders and codings from a .mjs, .js or .py file (repeatable; env: ECSI_PLUGINS)';
  return new Option('--plugin <FILE>', description).argParser(repeated);
}

/** The flags or, without any, the variable, whose paths are separated by commas or as those of PATH are. */
export function pluginPaths({ plugin }: PluginFlags): string[] {
  const listed = (process.env.ECSI_PLUGINS ?? '').split(new RegExp(`[,${delimiter}]`));
  return plugin ?? listed.map((path) => path.trim()).filter(Boolean);
}

export async function pluginsOf(flags: PluginFlags): Promise<LoadedPlugins | undefined> {
  const paths = pluginPaths(flags);
  if (paths.length === 0 && !flags.loadedPlugins) return undefined;
  const { loadPlugins, openPlugins } = await import('../../shared/files/plugins/index.js');
  return flags.loadedPlugins ? openPlugins(JSON.parse(flags.loadedPlugins)) : loadPlugins(paths);
}
