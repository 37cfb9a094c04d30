// What follows from a resolved scenario, the defaults of its absent keys included. It runs in a browser.

import { linearArray, type Panel } from '../../../radio/array/panel.js';
import { dopplerHz } from '../../../units.js';
import { SCENARIO_KEYS, type ScenarioKey } from './keys.js';
import type { Scenario, Scheme } from './types.js';
import { listed } from './wording.js';

const DEFAULTS = new Map(SCENARIO_KEYS.map(({ key, default: initial }) => [key, initial]));

/** The value of a dotted key, or its default where the scenario leaves it out. */
export function valueOrDefault(scenario: object, key: string): unknown {
  const given = key
    .split('.')
    .reduce<unknown>((part, name) => (part as Record<string, unknown> | undefined)?.[name], scenario);
  return given ?? DEFAULTS.get(key);
}

export function subbandsOf({ band }: Scenario): number {
  return band?.subbands ?? 1;
}

export function subbandMhzOf(scenario: Scenario): number {
  return Number(valueOrDefault(scenario, 'band.subbandMhz'));
}

/** Undefined without a `band`, or for a file's subbands of unstated width. The rates are then per hertz only. */
export function bandwidthMhzOf(scenario: Scenario): number | undefined {
  const { band, channel } = scenario;
  const unknown = channel?.file !== undefined && channel.delays === undefined && band?.subbandMhz === undefined;
  return band && !unknown ? subbandsOf(scenario) * subbandMhzOf(scenario) : undefined;
}

export function bsPanelOf({ bs: { array, antennas } }: Scenario): Panel {
  return array
    ? { polarizations: array.polarizations, columns: array.columns, rows: array.rows }
    : linearArray(antennas);
}

export function assumedDopplerHz({ tracking, ue, channel }: Scenario): number {
  const given = tracking?.dopplerHz ?? 'auto';
  return given === 'auto' ? dopplerHz(ue.speedKmh, channel.carrierGhz) : given;
}

export interface SchemeParts {
  /** What the UEs report. */
  family: 'csi' | 'ecsi' | 'tracked';
  /** Single cell, interference coordination or joint transmission. */
  reach: 'sc' | 'ic' | 'jt';
}

export function schemeParts(scheme: Scheme): SchemeParts {
  const [family, reach] = scheme.split('-');
  return { family, reach } as SchemeParts;
}

/** How many BSs a UE reports besides its own. */
export function interferersOf({ scheme, bs, feedback }: Scenario): number {
  if (schemeParts(scheme).reach === 'sc') return 0;
  return feedback.interferers === 'all' ? bs.count - 1 : Math.min(feedback.interferers, bs.count - 1);
}

/**
 * Why a key has no effect in a scenario, which need not be resolved, or undefined if its `appliesWhen` holds. There,
 * a channel file counts as the `channel.model` named `file`.
 */
export function whyIgnored({ key, appliesWhen = {} }: ScenarioKey, scenario: object): string | undefined {
  for (const [other, values] of Object.entries(appliesWhen)) {
    const fromFile = other === 'channel.model' && valueOrDefault(scenario, 'channel.file') !== undefined;
    const value = fromFile ? 'file' : valueOrDefault(scenario, other);
    if (value !== undefined && !values.includes(String(value))) {
      return `${key} applies only where ${other} is ${listed(values, 'or')}, and here that is ${value}`;
    }
  }
  return undefined;
}
