// The networks that the experiments on tracked CSI compare, and how they are measured.
import type { Architecture, Scheme } from '../../../../shared/files/scenario/schema/types.js';
import { COLORS, type PlotSeries, SCHEME_STYLES } from '../../../plot/index.js';
import type { PointValues } from '../../../sweep/index.js';
import { fewDropsEstimate, meanOf, percentileOf, type Statistic } from '../../analysis/bootstrap.js';
import { cellsOf, steadySumRate, ueRatesOf } from '../../figure.js';
import type { Estimate, Measurement, Measurements, Table } from '../../types.js';
import { ROUNDS } from '../latency/points.js';

export const TRACKING_DROPS = 20;

export interface Contender {
  scheme: Scheme;
  /** Undefined for a network that sends nothing over the backhaul. */
  architecture?: Architecture;
  /** What it adds to the scheme, in words and as keys. */
  option?: { words: string; values: PointValues };
}

const DIFFERENTIAL = { words: 'differential', values: { 'feedback.differential': true } };
const BEST_ECSI = { words: 'diff. + weights', values: { ...DIFFERENTIAL.values, 'precoding.weighted': true } };

function inBoth(scheme: Scheme, option?: Contender['option']): Contender[] {
  return (['centralized', 'distributed'] as const).map((architecture) => ({ scheme, architecture, option }));
}

export const TRACKED = inBoth('tracked-ic');
export const PAPER = inBoth('ecsi-ic');
export const IMPROVED = inBoth('ecsi-ic', BEST_ECSI);
export const PAPER_ALONE: Contender = { scheme: 'ecsi-sc' };
export const ALONE: Contender[] = [PAPER_ALONE, { scheme: 'ecsi-sc', option: BEST_ECSI }, { scheme: 'tracked-sc' }];
export const JOINT: Contender[] = [
  { scheme: 'tracked-jt', architecture: 'centralized' },
  { scheme: 'ecsi-jt', architecture: 'centralized', option: DIFFERENTIAL },
];

export function pointOf({ scheme, architecture, option }: Contender, speedKmh: number, latencyMs: number): PointValues {
  const backhaul = architecture && { architecture, 'backhaul.latencyMs': latencyMs };
  return { scheme, ...option?.values, rounds: ROUNDS, 'ue.speedKmh': speedKmh, ...backhaul };
}

export function schemeName({ scheme, option }: Contender): string {
  const name = scheme.toUpperCase().replace('TRACKED', 'Tracked');
  return option ? `${name}, ${option.words}` : name;
}

export function networkName({ architecture }: Contender): string {
  return architecture ?? 'no backhaul';
}

export function nameOf(contender: Contender): string {
  return `${schemeName(contender)}, ${networkName(contender)}`;
}

/** The colour is the scheme's, and the dash the architecture's. */
export function styleOf(contender: Contender): Omit<PlotSeries, 'points'> & { color: string } {
  const { scheme, architecture, option } = contender;
  const dash = architecture ? ({ centralized: 'solid', distributed: 'dashed' } as const)[architecture] : 'dotted';
  const improved = option === BEST_ECSI && { color: COLORS.black };
  return { name: nameOf(contender), ...SCHEME_STYLES[scheme], ...improved, dash };
}

export function sumRateOf(run: Measurement): Statistic {
  return meanOf(run.samples.sumRates);
}

export function tenthUeRate(run: Measurement): Estimate {
  return fewDropsEstimate(percentileOf(ueRatesOf(run), 10), run.drops);
}

export interface Case {
  contender: Contender;
  /** The values of the table's own columns. */
  cells: (number | string)[];
  point: PointValues;
}

/** All that was measured of each case. */
export function caseTable(measurements: Measurements, columns: string[], cases: readonly Case[]): Table {
  const estimates = ['meanSumRate', 'p10UeRate'].flatMap((name) => [name, `${name}Low95`, `${name}High95`]);
  return {
    header: ['scheme', 'network', ...columns, ...estimates, 'feedbackBitsPerRound', 'backhaulBitsPerRound'],
    rows: cases.map(({ contender, cells, point }) => {
      const run = measurements.at(point);
      const measured = [steadySumRate(run), tenthUeRate(run)].flatMap(cellsOf);
      const bits = [run.feedbackBitsPerRound, run.backhaulBitsPerRound];
      return [schemeName(contender), networkName(contender), ...cells, ...measured, ...bits];
    }),
  };
}
