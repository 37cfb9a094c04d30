export { percentile } from '../../shared/numeric/percentile.js';
export { runSweep } from './run.js';
export type {
  Percentiles,
  PointSamples,
  PointValues,
  SweepOptions,
  SweepPoint,
  SweepProgress,
  SweepResult,
} from './types.js';
