import { counted, listed } from '../../../shared/files/scenario/schema/wording.js';
import { type Comparison, comparePaired } from '../../../shared/numeric/statistics.js';
import type { SweepSummary, SweepView } from './shapes.js';
import type { Point, SweepNews } from './types.js';

/** All that is known of a sweep, as it is stored. */
export interface Sweep extends Omit<SweepView, 'points' | 'done' | 'total' | 'title' | 'keys'> {
  points: Point[];
  /** As `ecsi sweep --json` prints it. */
  result?: object;
}

export function plannedSweep(id: string, { type: _, points, ...plan }: SweepNews & { type: 'plan' }): Sweep {
  const empty = { drops: 0, meanSumRate: null, ci95: null, meanSumRateByRound: [], sumRates: [] };
  const submittedAt = new Date().toISOString();
  return { id, state: 'running', submittedAt, ...plan, points: points.map((point) => ({ ...point, ...empty })) };
}

export function summaryOfSweep(sweep: Sweep): SweepSummary {
  const { id, state, drops, points, remainingMs, submittedAt, finishedAt, error, storageError } = sweep;
  const keys = Object.keys(points[0].values);
  const title = `${keys.length > 0 ? listed(keys, 'and') : points[0].scenario.scheme}, ${counted(drops, 'drop')}`;
  const done = points.reduce((sum, point) => sum + point.drops, 0);
  const total = drops * points.length;
  return { id, state, title, done, total, remainingMs, submittedAt, finishedAt, error, storageError };
}

function compareCommonDrops(rates: number[], baseline: number[]): Comparison | undefined {
  const common = Math.min(rates.length, baseline.length);
  const [own, other] = [rates, baseline].map((list) => Float64Array.from(list.slice(0, common)));
  return common > 0 ? comparePaired(own, other) : undefined;
}

/** With `baseline`, the sum rates of one point's drops, each point is compared with those. */
export function viewOfSweep(sweep: Sweep, baseline: number[] = []): SweepView {
  const { drops, lastRounds, warnings } = sweep;
  const points = sweep.points.map(({ scenario: _, sumRates, ...figures }) => ({
    ...figures,
    against: compareCommonDrops(sumRates, baseline),
  }));
  return { ...summaryOfSweep(sweep), keys: Object.keys(points[0].values), drops, lastRounds, warnings, points };
}
