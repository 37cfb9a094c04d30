import { counted, listed } from '../../../shared/files/scenario/schema/wording.js';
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

export function viewOfSweep(sweep: Sweep): SweepView {
  const { drops, lastRounds, warnings } = sweep;
  const points = sweep.points.map(({ scenario: _, sumRates: __, ...figures }) => figures);
  return { ...summaryOfSweep(sweep), keys: Object.keys(points[0].values), drops, lastRounds, warnings, points };
}
