// On a static channel, round 0 of an ECSI scheme transmits with Algorithm 1's precoders and so is the CSI scheme's
// result. Two runs therefore give all four of the paper's schemes.
import type { PointValues } from '../sweep/index.js';
import { gainPercent, meanOf, type Statistic } from './analysis/bootstrap.js';
import { sumRateInRound } from './figure.js';
import type { Estimate, Measurement, Measurements } from './types.js';

export const PAPER_DROPS = 1000;
export const PAPER_SCHEMES = ['csi-sc', 'csi-ic', 'ecsi-sc', 'ecsi-ic'] as const;
export const FEEDBACKS = ['csi', 'ecsi'] as const;
export const SCOPES = ['sc', 'ic'] as const;

export type PaperScheme = (typeof PAPER_SCHEMES)[number];
export type Feedback = (typeof FEEDBACKS)[number];

export interface SchemeResult {
  /** The ECSI run that holds the scheme's result. */
  run: Measurement;
  sumRate: Estimate;
  sumRateStatistic: Statistic;
  streamRates: Float64Array;
}

export function paperPoints(values: PointValues = {}): PointValues[] {
  return SCOPES.map((scope) => ({ ...values, scheme: `ecsi-${scope}` }));
}

export function resultOf(measurements: Measurements, scheme: PaperScheme, values: PointValues = {}): SchemeResult {
  const conventional = scheme.startsWith('csi');
  const run = measurements.at({ ...values, scheme: conventional ? `e${scheme}` : scheme });
  const round = conventional ? 0 : run.scenario.rounds;
  return {
    run,
    sumRate: sumRateInRound(run, round),
    sumRateStatistic: meanOf(run.samples.sumRatesByRound[round]),
    streamRates: conventional ? run.samples.firstStreamRates : run.samples.lastStreamRates,
  };
}

/** How much inter-cell coordination adds to the sum rate, in per cent. */
export function coordinationGain(measurements: Measurements, feedback: Feedback, values: PointValues = {}): Statistic {
  const [alone, coordinated] = SCOPES.map((scope) => resultOf(measurements, `${feedback}-${scope}`, values));
  return gainPercent(coordinated.sumRateStatistic, alone.sumRateStatistic);
}

/** As in "CSI-IC over CSI-SC". */
export function over(first: PaperScheme, second: PaperScheme): string {
  return `${first.toUpperCase()} over ${second.toUpperCase()}`;
}
