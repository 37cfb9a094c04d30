import { CODINGS } from '../../radio/feedback/index.js';
import type { Choices, PluginId, Plugins } from '../../radio/plugins.js';
import { DESIGNS } from '../../radio/precoding/index.js';
import type { PreparedScenario, Scenario } from './schema/types.js';
import { listed, shown } from './schema/wording.js';
import { problemAt, throwIfAny } from './values/problems.js';
import type { Settings } from './values/settings.js';

export function choicesOf({ precoding, feedback }: Scenario): Choices {
  return { design: precoding.design, coding: feedback.coding };
}

/** Those of the loaded plug-ins on which the scenario's results depend. */
export function usedPlugins({ scenario, plugins }: PreparedScenario): PluginId[] {
  return plugins?.usedBy(choicesOf(scenario)) ?? [];
}

/** Refuses a design or a coding that is neither built in nor loaded. `settings` says where it was written. */
export function checkChoices({ scenario, plugins }: PreparedScenario, settings?: Settings): void {
  const { design, coding } = choicesOf(scenario);
  const choices = [
    ['precoding.design', design, Object.keys({ ...DESIGNS, ...plugins?.designs })],
    ['feedback.coding', coding, Object.keys({ ...CODINGS, ...plugins?.codings })],
  ] as const;
  throwIfAny(
    choices.flatMap(([key, name, known]) => {
      if (name === undefined || known.includes(name)) return [];
      const text = `${key} is ${shown(name)}, but must be ${listed(known, 'or')}. For one of your own, load its file with --plugin.`;
      return problemAt(settings?.get(key)?.origin, key, text);
    }),
  );
}

/** A warning if the scenario chooses a plug-in's coding, which the result then names, and never calls it. */
export function idleCodingWarnings({ scenario: { scheme, feedback }, plugins }: PreparedScenario): string[] {
  const [plugin] = plugins?.usedBy({ coding: feedback.coding }) ?? [];
  if (!plugin || scheme.startsWith('ecsi')) return [];
  return [
    `The coding ${feedback.coding} of ${plugin.name} has no effect under ${scheme}, which sends no ECSI reports.`,
  ];
}

/** A warning for each loaded plug-in that none of these scenarios chooses, as when a key was forgotten. */
export function idlePluginWarnings(scenarios: readonly Scenario[], plugins?: Plugins): string[] {
  const used = scenarios.flatMap((scenario) => usedPlugins({ scenario, plugins }));
  return (plugins?.ids ?? [])
    .filter(({ hash }) => !used.some((plugin) => plugin.hash === hash))
    .map(
      ({ name }) =>
        `The plug-in ${name} has no effect: neither precoding.design nor feedback.coding names anything in it.`,
    );
}
