import { basename } from 'node:path';
import { z } from 'zod';
import { runTitle } from '../../../shared/files/scenario/heading.js';
import { resolveScenario, SCENARIO_KEYS, type Scenario } from '../../../shared/files/scenario/index.js';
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

/** Keys that are `auto` mostly follow from others, and would bury those. */
const TELLING_KEYS = SCENARIO_KEYS.filter(({ key, default: initial }) => key !== 'scheme' && initial !== 'auto');

function valueIn(scenario: Scenario, key: string): unknown {
  return key
    .split('.')
    .reduce<unknown>((part, name) => (part as Record<string, unknown> | undefined)?.[name], scenario);
}

function differences(scenario: Scenario): string[] {
  return TELLING_KEYS.flatMap(({ key, type }) => {
    const value = valueIn(scenario, key);
    if (value === valueIn(PAPER, key)) return [];
    if (value === true || Array.isArray(value)) return key;
    return `${key}=${clipped(type === 'path' ? basename(String(value)) : String(value))}`;
  });
}

/** The feed repeats every run many times a second, and an ended one never changes. */
const ended = new WeakMap<MediumSummary, RunSummary>();

/** A run in brief: a few words stand for its scenario, which can be large. */
export function summaryOf(run: MediumSummary): RunSummary {
  const known = ended.get(run);
  if (known) return known;
  const { scenario, ...progress } = run;
  const words = { title: runTitle(scenario), scheme: scenario.scheme, differences: differences(scenario) };
  const summary = { ...progress, lastRound: scenario.rounds, ...words };
  if (run.finishedAt) ended.set(run, summary);
  return summary;
}
