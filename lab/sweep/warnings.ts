import { counted, grouped } from '../../shared/files/scenario/schema/wording.js';
import type { DropWarning } from './compute/batch.js';
import { describeValues, firstSentence, groupBy } from './labels.js';
import type { PointValues } from './types.js';

/** One kind of warning at one point. */
export interface PointWarning {
  text: string;
  /** How many drops gave it. */
  count: number;
}

/** The same however the drops were divided into batches, and however often one was computed. */
export function mergeWarnings(warnings: readonly DropWarning[], counts: (drop: number) => boolean): PointWarning[] {
  const counting = warnings
    .map(({ text, drops }) => ({ text, drops: drops.filter(counts) }))
    .filter(({ drops }) => drops.length > 0)
    .sort((a, b) => a.drops[0] - b.drops[0] || (a.text < b.text ? -1 : 1));
  return groupBy(counting, ({ text }) => firstSentence(text)).map((kind) => ({
    text: kind[0].text,
    count: new Set(kind.flatMap(({ drops }) => drops)).size,
  }));
}

/** Each kind once, with where it arose. Those that were `known` before the drops ran are left out. */
export function describeWarnings(
  points: readonly { values: PointValues; drops: number; warnings: readonly PointWarning[] }[],
  known: readonly string[],
): string[] {
  const said = new Set(known.map(firstSentence));
  const all = points.flatMap((point) => point.warnings.map((warning) => ({ ...warning, point })));
  return groupBy(all, ({ text }) => firstSentence(text))
    .filter(([{ text }]) => !said.has(firstSentence(text)))
    .map(([{ text, count, point }, ...more]) => {
      const place = describeValues(point.values);
      const elsewhere = more.length > 0 ? `, and at ${counted(more.length, 'more point')}` : '';
      return `${text} (In ${grouped(count)} of ${counted(point.drops, 'drop')}${place && ` at ${place}`}${elsewhere}.)`;
    });
}
