// What each code of a report stands for. ../linalg/assembly/quantize.ts chooses the codes.
import { rootsOfUnity } from '../../numeric/linalg/fourier.js';

export const NORM_FLOOR_DB = -64;
export const NORM_SPAN_DB = 160;

/** Builds the table for a field width on first use. */
function tableByWidth(build: (codes: number) => Float64Array): (bits: number) => Float64Array {
  const tables: Float64Array[] = [];
  return (bits) => {
    tables[bits] ??= build(1 << bits);
    return tables[bits];
  };
}

/** The peak of each normalization code, in units. */
export const normLevels = tableByWidth((codes) =>
  Float64Array.from({ length: codes }, (_, code) =>
    code === 0 ? 0 : 10 ** ((NORM_FLOOR_DB + (code * NORM_SPAN_DB) / codes) / 20),
  ),
);

/** The code of `normLevels` that is nearest in dB. */
export function normCode(units: number, bits: number): number {
  const code = Math.round(((20 * Math.log10(units) - NORM_FLOOR_DB) * 2 ** bits) / NORM_SPAN_DB);
  return Math.min(Math.max(code, 0), 2 ** bits - 1);
}

/** Code i is 2^(−i/2) of the peak, and the last code is 0. */
export const amplitudeLevels = tableByWidth((codes) =>
  Float64Array.from({ length: codes }, (_, code) => (code === codes - 1 ? 0 : 2 ** (-code / 2))),
);

/** The real and imaginary part of exp(2πj·code/2^bits). */
export const phaseLevels = tableByWidth((codes) =>
  rootsOfUnity(codes).data.map((part, i) => (i % 2 ? 0 - part : part)),
);
