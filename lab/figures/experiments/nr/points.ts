// The scenarios of the NR experiment, as changes to the preset `urban`, and what is read from them.

import type { Marker } from '../../../plot/types.js';
import type { PointValues } from '../../../sweep/index.js';
import { meanOf, percentileOf, type Statistic } from '../../analysis/bootstrap.js';
import { ueRatesOf } from '../../figure.js';
import type { Measurement } from '../../types.js';

export interface Variant {
  name: string;
  /** Variants of one family share a curve. */
  family: string;
  marker: Marker;
  values: PointValues;
}

const named = (codebook: string, marker: Marker, values: PointValues = {}): Variant => ({
  name: codebook,
  family: codebook,
  marker,
  values: { 'feedback.codebook': codebook, ...values },
});

export const DIFFERENTIAL: Variant = {
  name: 'paper, differential',
  family: 'paper, differential',
  marker: 'cross',
  values: { 'feedback.differential': true },
};

export const VARIANTS: Variant[] = [
  named('type1', 'triangle-down'),
  named('type2', 'square'),
  ...[1, 2, 3, 4, 5, 6, 7, 8].map((combination) => ({
    ...named('etype2', 'circle', { 'feedback.nr.combination': combination }),
    name: `etype2 ${combination}`,
  })),
  named('paper', 'diamond'),
  DIFFERENTIAL,
];

export const REACHES = { sc: 'single-cell', ic: 'coordinated' } as const;
export type Reach = keyof typeof REACHES;
export const EACH_REACH = Object.keys(REACHES) as Reach[];

/** Round 0 of this run is the CSI scheme, and its last round ECSI. */
export function standing({ values }: Variant, reach: Reach, whiten: boolean): PointValues {
  return { scheme: `ecsi-${reach}`, ...values, 'feedback.whiten': whiten };
}

/** Long rounds let few of them span the latencies. */
export const WALKING_ROUND_MS = 5;
export const WALKING_ROUNDS = 14;
export const STEADY_ROUNDS = 4;
export const LATENCIES_MS = [0, 10, 20, 30];

export function walking(scheme: string, latencyMs = 0): PointValues {
  const time = { 'ue.speedKmh': 3, 'timing.roundMs': WALKING_ROUND_MS, 'backhaul.latencyMs': latencyMs };
  return { scheme, rounds: WALKING_ROUNDS, 'feedback.codebook': 'etype2', 'feedback.whiten': true, ...time };
}

export const NR_POINTS: PointValues[] = [
  ...VARIANTS.flatMap((variant) =>
    EACH_REACH.flatMap((reach) => [false, true].map((whiten) => standing(variant, reach, whiten))),
  ),
  walking('csi-sc'),
  walking('ecsi-sc'),
  ...LATENCIES_MS.map((latencyMs) => walking('ecsi-ic', latencyMs)),
];

/** What one kind of feedback costs and gives. */
export interface Reading {
  /** Of one UE's report, on all its links. */
  bits: number;
  cellRate: Statistic;
  p5UeRate: Statistic;
}

/** A cell's mean rate over these rounds. */
export function cellRate({ samples, scenario }: Measurement, first: number, last = first): Statistic {
  const rounds = samples.sumRatesByRound.slice(first, last + 1).map(meanOf);
  return (counts) => rounds.reduce((sum, round) => sum + round(counts), 0) / rounds.length / scenario.bs.count;
}

export function readingOf(run: Measurement, feedback: 'csi' | 'ecsi'): Reading {
  const { samples, scenario, meanFeedbackBitsByRound, feedbackBitsPerRound } = run;
  const { count } = scenario.ue;
  const csi = feedback === 'csi';
  const streamRates = csi ? samples.firstStreamRates : samples.lastStreamRates;
  return {
    bits: (csi ? meanFeedbackBitsByRound[0] : (feedbackBitsPerRound ?? Number.NaN)) / count,
    cellRate: cellRate(run, csi ? 0 : scenario.rounds),
    p5UeRate: percentileOf(ueRatesOf(run, streamRates), 5),
  };
}
