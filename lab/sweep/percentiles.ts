import { percentile } from '../../shared/numeric/percentile.js';
import type { Percentiles } from './types.js';

export function percentilesOf(values: Float64Array): Percentiles {
  const sorted = values.toSorted();
  const at = (percent: number): number => percentile(sorted, percent);
  return {
    p1: at(1),
    p5: at(5),
    p10: at(10),
    p25: at(25),
    p50: at(50),
    p75: at(75),
    p90: at(90),
    p95: at(95),
    p99: at(99),
  };
}
