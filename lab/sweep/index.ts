export { percentile } from '../../shared/numeric/percentile.js';
export { runSweep, UnsavedSweepError } from './run.js';
export type {
  Comparison,
  Percentiles,
  PointSamples,
  PointValues,
  SweepOptions,
  SweepPoint,
  SweepProgress,
  SweepResult,
} from './types.js';
