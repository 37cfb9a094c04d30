import type { Choices, PluginId } from '../../radio/plugins.js';
import type { PreparedScenario, Scenario } from './schema/types.js';

export function choicesOf({ precoding, feedback }: Scenario): Choices {
  return { design: precoding.design, coding: feedback.coding };
}

/** Those of the loaded plug-ins on which the scenario's results depend. */
export function usedPlugins({ scenario, plugins }: PreparedScenario): PluginId[] {
  return plugins?.usedBy(choicesOf(scenario)) ?? [];
}
