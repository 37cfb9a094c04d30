import { interferersOf, subbandsOf } from './derived.js';
import type { Scenario } from './types.js';

/** Limits on a scenario file, so that a wrong or hostile one is refused quickly. */
export const FILE_LIMITS = { bytes: 1024 * 1024, nesting: 16, aliases: 10_000, tokens: 100_000 } as const;

/** A limit on a product of keys. Each key has a range of its own, but together they could exhaust memory. */
export interface SizeLimit {
  what: string;
  /** The factors, in keys. */
  formula: string;
  max: number;
  /** The factors, in the order of `formula`, or none where the limit does not apply. */
  factors(scenario: Scenario): number[];
}

/** 512 MiB of complex doubles. */
const MAX_COEFFICIENTS = 2 ** 25;

function reportedCoefficients(scenario: Scenario): number[] {
  const { bs, ue } = scenario;
  return [interferersOf(scenario) + 1, bs.antennas, ue.count, ue.antennas, subbandsOf(scenario)];
}

export const SIZE_LIMITS: readonly SizeLimit[] = [
  {
    what: 'streams in the network',
    formula: 'ue.count × ue.streams',
    max: 4096,
    factors: ({ ue }) => [ue.count, ue.streams],
  },
  {
    what: 'channel coefficients',
    formula: 'bs.count × bs.antennas × ue.count × ue.antennas × band.subbands',
    max: 2 * MAX_COEFFICIENTS,
    factors: ({ bs, ue, band }) => [bs.count, bs.antennas, ue.count, ue.antennas, band?.subbands ?? 1],
  },
  {
    what: 'coefficients on reported links',
    formula: '(feedback.interferers + 1) × bs.antennas × ue.count × ue.antennas × band.subbands',
    max: MAX_COEFFICIENTS,
    factors: reportedCoefficients,
  },
  {
    what: 'tracked coefficients',
    formula: '(feedback.interferers + 1) × bs.antennas × ue.count × ue.antennas × band.subbands',
    max: MAX_COEFFICIENTS / 8,
    factors: (scenario) => (scenario.scheme.startsWith('tracked') ? reportedCoefficients(scenario) : []),
  },
  {
    what: 'stream rates in the result',
    formula: '(rounds + 1) × ue.count × ue.streams',
    max: 20_000_000,
    factors: ({ rounds, ue }) => [rounds + 1, ue.count, ue.streams],
  },
  {
    what: 'CSI-RS samples at one UE',
    formula: 'bs.count × ue.antennas × pilots.csiRsLength × band.subbands',
    max: 2 * MAX_COEFFICIENTS,
    factors: ({ bs, ue, pilots, band }) => [bs.count, ue.antennas, pilots.csiRsLength, band?.subbands ?? 1],
  },
  {
    what: 'DMRS samples at one UE',
    formula: 'ue.antennas × pilots.dmrsLength × band.subbands',
    max: MAX_COEFFICIENTS,
    factors: ({ ue, pilots, band }) => [ue.antennas, pilots.dmrsLength, band?.subbands ?? 1],
  },
  {
    what: 'received SRS samples',
    formula: 'bs.count × bs.antennas × ue.count × pilots.srsLength × band.subbands',
    max: 2 * MAX_COEFFICIENTS,
    factors: ({ bs, ue, pilots, precoding, band }) =>
      precoding.acquisition === 'srs' ? [bs.count, bs.antennas, ue.count, pilots.srsLength, band?.subbands ?? 1] : [],
  },
  {
    what: 'transmitted pilot samples',
    formula: 'bs.count × bs.antennas × (pilots.csiRsLength + pilots.dmrsLength × band.subbands)',
    max: MAX_COEFFICIENTS,
    factors: ({ bs, pilots, band }) => [
      bs.count,
      bs.antennas,
      pilots.csiRsLength + pilots.dmrsLength * (band?.subbands ?? 1),
    ],
  },
  {
    what: 'path coefficients of a moving channel',
    formula: 'bs.count × ue.count × channel.paths × (bs.antennas + ue.antennas)',
    max: 2 * MAX_COEFFICIENTS,
    factors: ({ bs, ue, channel }) =>
      ue.speedKmh > 0 ? [bs.count, ue.count, channel.paths, bs.antennas + ue.antennas] : [],
  },
  {
    what: 'antennas in joint transmission',
    formula: 'bs.count × bs.antennas',
    max: 4096,
    factors: ({ scheme, bs }) => (scheme.endsWith('-jt') ? [bs.count, bs.antennas] : []),
  },
  {
    what: 'precoder coefficients in joint transmission',
    formula: 'bs.count × bs.antennas × ue.count × ue.streams × band.subbands',
    max: MAX_COEFFICIENTS / 2,
    factors: ({ scheme, bs, ue, band }) =>
      scheme.endsWith('-jt') ? [bs.count, bs.antennas, ue.count, ue.streams, band?.subbands ?? 1] : [],
  },
];
