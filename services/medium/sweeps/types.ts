// The medium keeps sweeps, and whoever starts it brings the means to compute them.
import type { Problem } from '../../../shared/errors.js';
import type { PointSoFar, SweepPointView, SweepRequest } from './shapes.js';

export type Point = PointSoFar & SweepPointView;

/** A sweep tells its plan first, unless it fails. `problems` marks a fault of the request. */
export type SweepNews =
  | {
      type: 'plan';
      drops: number;
      lastRounds: number;
      warnings: string[];
      points: Pick<Point, 'values' | 'scenario'>[];
    }
  | { type: 'progress'; remainingMs?: number; points: [index: number, soFar: Omit<Point, 'values' | 'scenario'>][] }
  | { type: 'done'; result: { warnings?: string[] } }
  | { type: 'failed'; error: string; problems?: readonly Problem[] };

/** Starts a sweep outside this thread, and returns the function that ends it. */
export type Sweeper = (request: SweepRequest, hear: (news: SweepNews) => void) => () => void;
