import { InputError } from '../../shared/errors.js';
import { type Comparison, comparePaired } from '../../shared/numeric/statistics.js';
import { findIdleKeys } from './idle-keys.js';
import type { Outcome, Outcomes } from './outcomes.js';
import type { Plan } from './plan/plan.js';
import { SWEEP_FORMAT_VERSION, type SweepPoint, type SweepResult } from './types.js';
import { describeWarnings } from './warnings.js';

/** A point of the result, with the drops behind it. */
export interface Finished {
  point: SweepPoint;
  task: Plan['tasks'][number];
  outcome: Outcome;
  baseline?: Outcome;
}

export function sumRatesByDrop({ sumRates, drops }: Outcome): Map<number, number> {
  return new Map(Array.from(sumRates, (rate, place) => [drops?.[place] ?? place, rate]));
}

/** Over the drops that both have. */
function compare(outcome: Outcome, baseline: Outcome): Comparison | undefined {
  if (!outcome.drops) return comparePaired(outcome.sumRates, baseline.sumRates);
  const [own, other] = [outcome, baseline].map(sumRatesByDrop);
  const common = outcome.drops.filter((drop) => other.has(drop));
  const [rates, baselineRates] = [own, other].map((all) => Float64Array.from(common, (drop) => Number(all.get(drop))));
  return common.length > 0 ? comparePaired(rates, baselineRates) : undefined;
}

export function finishPoints(plan: Plan, { byTask }: Outcomes): Finished[] {
  const tasks = new Map(plan.tasks.flatMap((task) => task.points.map(({ index }) => [index, task])));
  return plan.points.flatMap(({ index, values, scenario }) => {
    const [task, partner] = [tasks.get(index), tasks.get(plan.baseline?.partners[index] ?? -1)];
    const [outcome, baseline] = [task, partner].map((each) => each && byTask.get(each));
    if (!task || !outcome) return [];
    const versusBaseline = baseline && compare(outcome, baseline);
    const point = { values, ...outcome.figures, ...(versusBaseline && { versusBaseline }), scenario };
    return [{ point, task, outcome, baseline }];
  });
}

export function resultOf(plan: Plan, finished: readonly Finished[], difference?: string): SweepResult {
  const points = finished.map(({ point }) => point);
  const partial = points.length < plan.points.length || points.some(({ drops }) => drops < plan.drops);
  const stale =
    `The stored drops come from code that gave other results: ${difference}. This is the result of those drops ` +
    `alone${partial ? ', and the missing ones were not computed' : ''}. For today's, choose another --out or add --overwrite.`;
  if (points.length === 0) throw new InputError(stale);
  const ofPoints = finished.map(({ point, outcome }) => ({ ...point, warnings: outcome.warnings }));
  return {
    formatVersion: SWEEP_FORMAT_VERSION,
    scenario: plan.scenario,
    lastRounds: plan.lastRounds,
    points,
    warnings: [
      ...plan.warnings,
      ...describeWarnings(ofPoints, plan.warnings),
      ...findIdleKeys(plan, points),
      ...(difference === undefined ? [] : [stale]),
    ],
    ...(plan.baseline && { baseline: plan.baseline.values }),
    ...(plan.plugins.length > 0 && { plugins: plan.plugins }),
    ...(partial && { partial }),
  };
}
