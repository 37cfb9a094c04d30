// Every scheme sees the same drops, so a comparison is resampled as a whole: one resample of the drops feeds all of
// its terms. That pairs the schemes, and keeps together the streams of a drop, which are not independent.
import { uniformInt } from 'pure-rand/distribution/uniformInt';
import { mersenne } from 'pure-rand/generator/mersenne';
import { studentQuantile } from '../../../shared/numeric/statistics.js';
import type { Estimate } from '../types.js';

const RESAMPLES = 2000;
const NORMAL_QUANTILE = 1.959964;

/** A figure computed from a resample, in which drop d occurs `counts[d]` times. */
export type Statistic = (counts: Uint8Array) => number;

export function meanOf(byDrop: ArrayLike<number>): Statistic {
  return (counts) => {
    let sum = 0;
    for (let drop = 0; drop < counts.length; drop++) sum += counts[drop] * byDrop[drop];
    return sum / counts.length;
  };
}

/** A percentile, as `numpy.percentile` interpolates it, of values that come in equal blocks, one for each drop. */
export function percentileOf(values: Float64Array, percent: number): Statistic {
  const ascending = Uint32Array.from(values.keys()).sort((first, second) => values[first] - values[second]);
  const rank = ((values.length - 1) * percent) / 100;
  return (counts) => {
    const perDrop = values.length / counts.length;
    let [seen, position] = [0, -1];
    const valueAt = (wanted: number): number => {
      while (seen <= wanted) seen += counts[Math.floor(ascending[++position] / perDrop)];
      return values[ascending[position]];
    };
    const below = valueAt(Math.floor(rank));
    return below + (valueAt(Math.ceil(rank)) - below) * (rank % 1);
  };
}

export function difference(first: Statistic, second: Statistic): Statistic {
  return (counts) => first(counts) - second(counts);
}

export function gainPercent(of: Statistic, over: Statistic): Statistic {
  return (counts) => 100 * (of(counts) / over(counts) - 1);
}

let latest: { drops: number; resamples: Uint8Array[] } | undefined;

function resamplesOf(drops: number): Uint8Array[] {
  if (latest?.drops !== drops) {
    const generator = mersenne(drops);
    const resamples = Array.from({ length: RESAMPLES }, () => {
      const counts = new Uint8Array(drops);
      for (let draw = 0; draw < drops; draw++) counts[uniformInt(generator, 0, drops - 1)]++;
      return counts;
    });
    latest = { drops, resamples };
  }
  return latest.resamples;
}

/** The statistic of the drops as they fell. */
export function observed(statistic: Statistic, drops: number): number {
  return statistic(new Uint8Array(drops).fill(1));
}

/** The statistic with its 95 % percentile-bootstrap interval. The same drops give the same interval. */
export function estimate(statistic: Statistic, drops: number): Estimate {
  const value = observed(statistic, drops);
  if (drops < 2) return { value };
  const sorted = Float64Array.from(resamplesOf(drops), (counts) => statistic(counts)).sort();
  const tail = 0.025 * RESAMPLES;
  return { value, interval: [sorted[tail - 1], sorted[RESAMPLES - tail]] };
}

/** On few drops a bootstrap's interval is too narrow. This stretches it by the factor that gives a mean Student's. */
export function fewDropsEstimate(statistic: Statistic, drops: number): Estimate {
  const { value, interval } = estimate(statistic, drops);
  if (!interval) return { value };
  const stretch = (studentQuantile(drops - 1, 0.975) / NORMAL_QUANTILE) * Math.sqrt(drops / (drops - 1));
  return { value, interval: [value + stretch * (interval[0] - value), value + stretch * (interval[1] - value)] };
}
