// A PMI holds directions only. These strengths follow it, in the place of CQI: for each layer a normalization code for
// its largest gain, and then a share of that for each subband. Gains are listed at t·rank + l.
import { NORM_FLOOR_DB, NORM_SPAN_DB, normLevels } from '../quantizer.js';
import { amplitudeLabel, type FieldReader, type FieldWriter } from './fields.js';
import { nearestLevel } from './vectors.js';

export interface GainFormat {
  subbands: number;
  normBits: number;
  unit: number;
}

/** For each layer, its normalization code and then its subbands' codes. */
export type GainCodes = number[][];

const SHARE_BITS = 3;
/** Code i is 2^(−i/2). */
const SHARES = Array.from({ length: 2 ** SHARE_BITS }, (_, code) => 2 ** (-code / 2));
const RISING_SHARES = SHARES.toReversed();

export function gainBits({ subbands, normBits }: GainFormat, rank: number): number {
  return rank * (normBits + SHARE_BITS * subbands);
}

export function quantizeGains({ normBits, unit }: GainFormat, gains: readonly number[], rank: number): GainCodes {
  return Array.from({ length: rank }, (_, layer) => {
    const own = gains.filter((_, row) => row % rank === layer);
    const peak = Math.max(...own, 1e-300);
    const norm = Math.round(((20 * Math.log10(peak / unit) - NORM_FLOOR_DB) * 2 ** normBits) / NORM_SPAN_DB);
    const shares = own.map((gain) => SHARES.length - 1 - nearestLevel(RISING_SHARES, gain / peak));
    return [Math.min(Math.max(norm, 0), 2 ** normBits - 1), ...shares];
  });
}

export function gainsOf({ subbands, normBits, unit }: GainFormat, codes: GainCodes): number[] {
  const peaks = normLevels(normBits);
  const gains: number[] = [];
  for (let t = 0; t < subbands; t++)
    for (const layer of codes) gains.push(unit * peaks[layer[0]] * SHARES[layer[t + 1]]);
  return gains;
}

export function writeGains({ subbands, normBits, unit }: GainFormat, codes: GainCodes, out: FieldWriter): void {
  out.section = 'gains';
  codes.forEach((layer, row) => {
    out.write(layer[0], normBits);
    out.label?.({ name: 'norm', row, ...amplitudeLabel('largest gain', unit * normLevels(normBits)[layer[0]]) });
    for (let subband = 0; subband < subbands; subband++) {
      out.write(layer[subband + 1], SHARE_BITS);
      out.label?.({ name: 'gain', subband, row, ...amplitudeLabel('share', SHARES[layer[subband + 1]]) });
    }
  });
}

export function readGains({ subbands, normBits }: GainFormat, rank: number, bits: FieldReader): GainCodes {
  return Array.from({ length: rank }, () => {
    const layer = [bits.read('norm', 2 ** normBits)];
    for (let t = 0; t < subbands; t++) layer.push(bits.read('gain', SHARES.length));
    return layer;
  });
}
