import type { Architecture } from '../../../../shared/files/scenario/schema/types.js';
import type { PointValues } from '../../../sweep/index.js';
import { difference, estimate, meanOf, type Statistic } from '../../analysis/bootstrap.js';
import { firstStepBelowZero, roundsLate } from '../../analysis/crossing.js';
import { cellsOf, steadySumRate } from '../../figure.js';
import { formatEstimate, formatNumber } from '../../output/format.js';
import type { Estimate, Finding, Measurements } from '../../types.js';
import { ARCHITECTURES, baseline, delayed, LATENCIES_MS, LONGEST_MS, SPEEDS_KMH, STEADY } from './points.js';

/** A report crosses the backhaul once to reach another BS, and twice to come back from the central unit as precoders. */
const CROSSINGS: Record<Architecture, number> = { distributed: 1, centralized: 2 };

const CASES = SPEEDS_KMH.flatMap((speedKmh) => ARCHITECTURES.map((architecture) => ({ speedKmh, architecture })));

/** ECSI-IC minus ECSI-SC, at each latency. */
export function leadsOf(measurements: Measurements, speedKmh: number, architecture: Architecture): Statistic[] {
  const sumRate = (values: PointValues): Statistic => meanOf(measurements.at(values).samples.sumRates);
  return LATENCIES_MS[architecture].map((latencyMs) =>
    difference(sumRate(delayed(speedKmh, architecture, latencyMs)), sumRate(baseline(speedKmh))),
  );
}

/** The latency beyond which ECSI-IC is behind: 0 if it always is, and Infinity if it is in none of the runs. */
function crossoverMs(measurements: Measurements, speedKmh: number, architecture: Architecture): Estimate {
  const { roundMs } = measurements.at(baseline(speedKmh)).scenario.timing;
  const steps = LATENCIES_MS[architecture].map((ms) => roundsLate(CROSSINGS[architecture] * ms, roundMs));
  const leads = leadsOf(measurements, speedKmh, architecture);
  return estimate((counts) => {
    const values = leads.map((lead) => lead(counts));
    return (firstStepBelowZero(steps, values) * roundMs) / CROSSINGS[architecture];
  }, measurements.drops);
}

function describeCrossover(latencyMs: number): string {
  if (latencyMs === 0) return 'at any latency';
  return latencyMs === Infinity ? `not up to ${LONGEST_MS} ms` : `above ${latencyMs} ms`;
}

function describeInterval({ interval }: Estimate): string {
  const ends = new Set(interval?.map((end) => (end === Infinity ? `over ${LONGEST_MS}` : String(end))));
  return interval ? `${[...ends].join(' to ')} ms` : 'n/a';
}

export function crossovers(measurements: Measurements): Finding {
  const rows = CASES.map(({ speedKmh, architecture }) => ({
    speedKmh,
    architecture,
    lead: estimate(leadsOf(measurements, speedKmh, architecture)[0], measurements.drops),
    crossover: crossoverMs(measurements, speedKmh, architecture),
  }));
  return {
    name: 'latency-crossover',
    title: 'The latency at which ECSI-IC falls below ECSI-SC',
    note:
      'The rate falls in steps: information is one more round late with every 2 ms of latency in the distributed ' +
      'network, and with every 1 ms in the centralized one. Steps between two runs are interpolated linearly. ' +
      'The interval covers the drops, not the interpolation. A curve can rise again after its first crossing.',
    table: {
      header: ['Speed', 'Architecture', 'Lead at 0 ms (bit/s/Hz)', 'Falls below ECSI-SC', '95 % interval'],
      rows: rows.map(({ speedKmh, architecture, lead, crossover }) => [
        `${speedKmh} km/h`,
        architecture,
        formatEstimate(lead, 1),
        describeCrossover(crossover.value),
        describeInterval(crossover),
      ]),
    },
    data: {
      header: ['speedKmh', 'architecture', 'lead', 'leadLow95', 'leadHigh95', 'crossoverMs', 'low95', 'high95'],
      rows: rows.map((row) => [row.speedKmh, row.architecture, ...cellsOf(row.lead), ...cellsOf(row.crossover)]),
    },
  };
}

export function steadyRates(measurements: Measurements): Finding {
  const latenciesMs = LATENCIES_MS.distributed;
  const rate = (values: PointValues): string => formatNumber(steadySumRate(measurements.at(values)).value, 1);
  return {
    name: 'latency-rates',
    title: 'Steady sum rate of ECSI-IC by latency, beside ECSI-SC',
    note: `${STEADY}, in bit/s/Hz. The figures and their CSV files have the intervals.`,
    table: {
      header: ['Speed', 'Architecture', ...latenciesMs.map((latencyMs) => `${latencyMs} ms`), 'ECSI-SC'],
      rows: CASES.map(({ speedKmh, architecture }) => [
        `${speedKmh} km/h`,
        architecture,
        ...latenciesMs.map((latencyMs) => rate(delayed(speedKmh, architecture, latencyMs))),
        rate(baseline(speedKmh)),
      ]),
    },
  };
}
