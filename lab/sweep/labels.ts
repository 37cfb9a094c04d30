import type { PointValues, SweepPoint } from './types.js';

export function formatValue(value: unknown): string {
  if (value === undefined) return '';
  return typeof value === 'string' ? value : JSON.stringify(value);
}

/** As in "scheme=ecsi-ic, feedback.beams=4". */
export function describeValues(values: PointValues): string {
  return Object.entries(values)
    .map(([key, value]) => `${key}=${formatValue(value)}`)
    .join(', ');
}

export function keysOf(points: readonly SweepPoint[]): string[] {
  return [...new Set(points.flatMap(({ values }) => Object.keys(values)))];
}

/** Which rounds the figures stand for, as in "round 15" or "mean of rounds 61 to 80". */
export function describeRounds(points: readonly SweepPoint[], lastRounds: number): string {
  const { rounds } = points[0].scenario;
  if (points.some(({ scenario }) => scenario.rounds !== rounds)) {
    return lastRounds === 1 ? 'last round' : `mean of the last ${lastRounds} rounds`;
  }
  return lastRounds === 1 ? `round ${rounds}` : `mean of rounds ${rounds - lastRounds + 1} to ${rounds}`;
}
