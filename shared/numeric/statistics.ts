// Means and paired comparisons over drops, with their intervals.
import { createRequire } from 'node:module';

/** A point's sum rate against its baseline's, drop by drop. The baseline itself has 0 and 1. */
export interface Comparison {
  difference: number;
  /** The half-width of Student's 95 % interval of the drops' differences. Null for a single drop. */
  ci95: number | null;
  /** Of the two means. Null if the baseline's is 0. */
  ratio: number | null;
  /** The half-width of its 95 % interval, by the delta method. */
  ratioCi95: number | null;
}

const require = createRequire(import.meta.url);

/** The CommonJS build of cephes needs no awaiting, so it can be loaded on first use. */
export function studentQuantile(freedom: number, probability: number): number {
  return (require('cephes') as { stdtri: typeof studentQuantile }).stdtri(freedom, probability);
}

/** Welford's running mean and variance. The last bits depend on the order, so drops are added in theirs. */
export class RunningMean {
  count = 0;
  mean = 0;
  private squaredDeviations = 0;

  add(value: number): void {
    const deviation = value - this.mean;
    this.count++;
    this.mean += deviation / this.count;
    this.squaredDeviations += deviation * (value - this.mean);
  }

  /** t(0.975, n − 1) · s / √n. One value says nothing about the spread. */
  ci95(): number | null {
    if (this.count < 2) return null;
    const freedom = this.count - 1;
    return studentQuantile(freedom, 0.975) * Math.sqrt(this.squaredDeviations / freedom / this.count);
  }
}

function meanOf(values: Float64Array): RunningMean {
  const mean = new RunningMean();
  for (const value of values) mean.add(value);
  return mean;
}

/** Both lists hold the same drops in the same order. */
export function comparePaired(rates: Float64Array, baseline: Float64Array): Comparison {
  const residuals = (factor: number): RunningMean => meanOf(rates.map((rate, drop) => rate - factor * baseline[drop]));
  const difference = residuals(1);
  const baselineMean = meanOf(baseline).mean;
  const ratio = baselineMean > 0 ? meanOf(rates).mean / baselineMean : null;
  const spread = ratio === null ? null : residuals(ratio).ci95();
  return { difference: difference.mean, ci95: difference.ci95(), ratio, ratioCi95: spread && spread / baselineMean };
}
