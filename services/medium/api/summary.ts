import { basename } from 'node:path';
import { z } from 'zod';
import { runTitle } from '../../../shared/files/scenario/heading.js';
import { listPresets, resolveScenario, SCENARIO_KEYS, type Scenario } from '../../../shared/files/scenario/index.js';
import { clipped } from '../../../shared/files/scenario/schema/wording.js';
import type { RunSummary as MediumSummary } from '../types.js';
import type { RunSummary } from './shapes.js';

const LONGEST_NAME = 200;

export const RUN_NAME = z
  .string('must be text')
  .trim()
  .max(LONGEST_NAME, `must have at most ${LONGEST_NAME} characters`)
  .refine((name) => !/[\p{Cc}\p{Cs}\p{Zl}\p{Zp}]/u.test(name), 'must be one line, without control characters');

const PAPER = resolveScenario();

const NETWORK_PRESETS = ['large-network', 'urban', 'urban-nr', 'urban-57'];
let networks: { name: string; scenario: Scenario }[] | undefined;

/** Keys that are `auto` mostly follow from others, and would bury those. */
const TELLING_KEYS = SCENARIO_KEYS.filter(({ key, default: initial }) => key !== 'scheme' && initial !== 'auto');

function valueIn(scenario: Scenario, key: string): unknown {
  return key
    .split('.')
    .reduce<unknown>((part, name) => (part as Record<string, unknown> | undefined)?.[name], scenario);
}

function differences(scenario: Scenario, base = PAPER): string[] {
  return TELLING_KEYS.flatMap(({ key, type, default: initial }) => {
    if (valueIn(scenario, key) === valueIn(base, key)) return [];
    const value = valueIn(scenario, key) ?? initial ?? 'none';
    if (value === true || Array.isArray(value)) return key;
    return `${key}=${clipped(type === 'path' ? basename(String(value)) : String(value))}`;
  });
}

/** A scenario of the urban presets differs from the paper's in so many keys that its own changes would be lost. */
function nearerPreset(scenario: Scenario): RunSummary['preset'] {
  networks ??= networkPresets();
  return networks
    .map(({ name, scenario: base }) => ({ name, differences: differences(scenario, base) }))
    .filter((preset) => 2 * preset.differences.length < differences(scenario).length)
    .sort((a, b) => a.differences.length - b.differences.length)
    .at(0);
}

/** None if a user's edit has broken one of their files. */
function networkPresets(): { name: string; scenario: Scenario }[] {
  try {
    return listPresets()
      .filter(({ name }) => NETWORK_PRESETS.includes(name))
      .map(({ name, input }) => ({ name, scenario: resolveScenario(input) }));
  } catch {
    return [];
  }
}

/** The feed repeats every run many times a second, and an ended one never changes. */
const ended = new WeakMap<MediumSummary, RunSummary>();

/** A run in brief: a few words stand for its scenario, which can be large. */
export function summaryOf(run: MediumSummary): RunSummary {
  const known = ended.get(run);
  if (known) return known;
  const { scenario, ...progress } = run;
  const words = { title: runTitle(scenario), scheme: scenario.scheme, differences: differences(scenario) };
  const summary = { ...progress, lastRound: scenario.rounds, ...words, preset: nearerPreset(scenario) };
  if (run.finishedAt) ended.set(run, summary);
  return summary;
}
