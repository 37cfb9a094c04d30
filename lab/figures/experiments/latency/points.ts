// The scenarios of the latency experiment.
import type { Architecture } from '../../../../shared/files/scenario/schema/types.js';
import type { PointValues } from '../../../sweep/index.js';

export const ROUNDS = 80;
export const LAST_ROUNDS = 20;
export const STEADY = `Mean of rounds ${ROUNDS - LAST_ROUNDS + 1} to ${ROUNDS}`;
export const SPEEDS_KMH = [1, 3, 10];
export const WALKING_KMH = 3;
export const LOSSES = [0, 0.05, 0.2, 0.5];
export const LONGEST_MS = 40;
export const ARCHITECTURES = ['distributed', 'centralized'] as const;
export const LOSSY = [...ARCHITECTURES, 'differential'] as const;

/** With 2 ms rounds, both lists have a run that is one round late and one that is two rounds late. */
export const LATENCIES_MS: Record<Architecture, number[]> = {
  distributed: [0, 3, 5, 10, 20, LONGEST_MS],
  centralized: [0, 1, 2, 3, 5, 10, 20, LONGEST_MS],
};

/** Distributed ECSI-SC sends nothing over the backhaul, so one run serves for every latency and loss. */
export function baseline(speedKmh: number): PointValues {
  return { scheme: 'ecsi-sc', rounds: ROUNDS, 'ue.speedKmh': speedKmh };
}

export function delayed(speedKmh: number, architecture: Architecture, latencyMs: number): PointValues {
  return { ...baseline(speedKmh), scheme: 'ecsi-ic', architecture, 'backhaul.latencyMs': latencyMs };
}

export function lossy(variant: (typeof LOSSY)[number], loss: number): PointValues {
  const differential = variant === 'differential';
  const ideal = delayed(WALKING_KMH, differential ? 'distributed' : variant, 0);
  return { ...ideal, 'feedback.differential': differential, 'backhaul.loss': loss };
}

export const LATENCY_POINTS: PointValues[] = [
  ...SPEEDS_KMH.flatMap((speedKmh) => [
    baseline(speedKmh),
    ...ARCHITECTURES.flatMap((each) => LATENCIES_MS[each].map((latencyMs) => delayed(speedKmh, each, latencyMs))),
  ]),
  ...LOSSY.flatMap((variant) => LOSSES.map((loss) => lossy(variant, loss))),
];
