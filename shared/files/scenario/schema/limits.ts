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

export const SIZE_LIMITS: readonly SizeLimit[] = [
  {
    what: 'streams in the network',
    formula: 'ue.count × ue.streams',
    max: 4096,
    factors: ({ ue }) => [ue.count, ue.streams],
  },
  {
    what: 'channel coefficients',
    formula: 'bs.count × bs.antennas × ue.count × ue.antennas',
    max: MAX_COEFFICIENTS,
    factors: ({ bs, ue }) => [bs.count, bs.antennas, ue.count, ue.antennas],
  },
  {
    what: 'stream rates in the result',
    formula: '(rounds + 1) × ue.count × ue.streams',
    max: 20_000_000,
    factors: ({ rounds, ue }) => [rounds + 1, ue.count, ue.streams],
  },
  {
    what: 'received CSI-RS samples',
    formula: 'bs.count × ue.count × ue.antennas × pilots.csiRsLength',
    max: 2 * MAX_COEFFICIENTS,
    factors: ({ bs, ue, pilots }) => [bs.count, ue.count, ue.antennas, pilots.csiRsLength],
  },
  {
    what: 'received DMRS samples',
    formula: 'ue.count × ue.antennas × pilots.dmrsLength',
    max: MAX_COEFFICIENTS,
    factors: ({ ue, pilots }) => [ue.count, ue.antennas, pilots.dmrsLength],
  },
  {
    what: 'received SRS samples',
    formula: 'bs.count × bs.antennas × ue.count × pilots.srsLength',
    max: 2 * MAX_COEFFICIENTS,
    factors: ({ bs, ue, pilots, precoding }) =>
      precoding.acquisition === 'srs' ? [bs.count, bs.antennas, ue.count, pilots.srsLength] : [],
  },
  {
    what: 'transmitted pilot samples',
    formula: 'bs.count × bs.antennas × (pilots.csiRsLength + pilots.dmrsLength)',
    max: MAX_COEFFICIENTS,
    factors: ({ bs, pilots }) => [bs.count, bs.antennas, pilots.csiRsLength + pilots.dmrsLength],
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
];
