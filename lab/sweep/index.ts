export { runSweep } from './run.js';
export { percentile } from './statistics.js';
export type {
  Percentiles,
  PointSamples,
  PointValues,
  SweepOptions,
  SweepPoint,
  SweepProgress,
  SweepResult,
} from './types.js';
