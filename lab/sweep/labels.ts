import { counted, grouped } from '../../shared/files/scenario/schema/wording.js';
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

/** What tells one kind of warning from another. Its figures differ from drop to drop. */
export function firstSentence(text: string): string {
  return text.split(/(?<=\.)\s/)[0].replace(/\d[\d,.]*/g, '#');
}

type Points = readonly { values: PointValues }[];

export function keysOf(points: Points): string[] {
  return [...new Set(points.flatMap(({ values }) => Object.keys(values)))];
}

export function distinctValues(points: Points, key: string): unknown[] {
  return [...new Map(points.map(({ values }) => [formatValue(values[key]), values[key]])).values()];
}

/** The key itself and all that have its value at every point. */
export function tiedKeys(points: Points, key: string): string[] {
  return keysOf(points).filter((other) =>
    points.every(({ values }) => formatValue(values[other]) === formatValue(values[key])),
  );
}

/** Keys with a single value tell no points apart, and the first of tied keys stands for them all. */
export function changingKeys(points: Points): string[] {
  return keysOf(points).filter((key) => distinctValues(points, key).length > 1 && tiedKeys(points, key)[0] === key);
}

/** The same for two points if they agree in these keys. */
export function signature(values: PointValues, keys: readonly string[]): string {
  return JSON.stringify(keys.map((key) => formatValue(values[key])));
}

/** A study of a network shows the figures that 3GPP's have, and any other those of the paper. */
export function isNetworkStudy(points: readonly SweepPoint[]): boolean {
  return points.some(({ scenario }) => scenario.band || scenario.layout);
}

export function isBaseline({ values }: SweepPoint, baseline: PointValues): boolean {
  const keys = Object.keys(baseline);
  return signature(values, keys) === signature(baseline, keys);
}

export function groupBy<Item>(items: readonly Item[], keyOf: (item: Item) => string): Item[][] {
  const groups = new Map<string, Item[]>();
  for (const item of items) {
    const key = keyOf(item);
    if (!groups.get(key)?.push(item)) groups.set(key, [item]);
  }
  return [...groups.values()];
}

/** "200 drops", or "3 to 8 drops" where a sweep was left unfinished. */
export function describeDrops(points: readonly SweepPoint[]): string {
  const counts = points.map(({ drops }) => drops);
  const [fewest, most] = [Math.min(...counts), Math.max(...counts)];
  return `${fewest < most ? `${grouped(fewest)} to ` : ''}${counted(most, 'drop')}`;
}

/** Which rounds the figures stand for, as in "round 15" or "mean of rounds 61 to 80". */
export function describeRounds(points: readonly SweepPoint[], lastRounds: number): string {
  const { rounds } = points[0].scenario;
  if (points.some(({ scenario }) => scenario.rounds !== rounds)) {
    return lastRounds === 1 ? 'last round' : `mean of the last ${lastRounds} rounds`;
  }
  return lastRounds === 1 ? `round ${rounds}` : `mean of rounds ${rounds - lastRounds + 1} to ${rounds}`;
}
