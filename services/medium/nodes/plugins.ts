import { ProtocolError } from '../../../shared/errors.js';
import { choicesOf } from '../../../shared/files/scenario/plugin-names.js';
import type { PreparedScenario } from '../../../shared/files/scenario/schema/types.js';
import { clipped } from '../../../shared/files/scenario/schema/wording.js';
import type { BodyOf, Role } from '../../../shared/network/protocol/messages.js';
import type { PluginId } from '../../../shared/radio/plugins.js';

/** The plug-ins that a node may call in this run. A UE makes no precoders. */
export function pluginsCalledBy(role: Role, { scenario, plugins }: PreparedScenario): PluginId[] {
  const { design, coding } = choicesOf(scenario);
  return plugins?.usedBy(role === 'ue' ? { coding } : { design, coding }) ?? [];
}

/** The first of those that the node has not loaded. */
export function missingPlugin(
  { role, plugins = [] }: BodyOf<'hello'>,
  prepared: PreparedScenario,
): PluginId | undefined {
  return pluginsCalledBy(role, prepared).find(({ hash }) => !plugins.some((held) => held.hash === hash));
}

/** Refuses a node that has another version of one of the medium's plug-ins. */
export function checkPlugins({ plugins = [] }: BodyOf<'hello'>, own: readonly PluginId[]): void {
  for (const { name, hash } of plugins) {
    const namesake = own.find((plugin) => plugin.name === name);
    if (!namesake || own.some((plugin) => plugin.hash === hash)) continue;
    throw new ProtocolError(
      `The node's plug-in ${name} has the hash ${clipped(hash.slice(0, 8))}, and the medium's ${namesake.hash.slice(0, 8)}. ` +
        'Give both the same file, and start again whichever has the old one.',
    );
  }
}
