export { percentile } from '../../shared/numeric/percentile.js';
export type { Comparison } from '../../shared/numeric/statistics.js';
export { runSweep, UnsavedSweepError } from './run.js';
export type {
  Percentiles,
  PointSamples,
  PointValues,
  SweepOptions,
  SweepPoint,
  SweepProgress,
  SweepResult,
} from './types.js';
