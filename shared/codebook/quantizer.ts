import { rootsOfUnity } from '../linalg/fourier.js';

const NORM_FLOOR_DB = -64;
const NORM_SPAN_DB = 160;

/** Rounds a tie to the even neighbour, as IEEE 754 and NumPy do. */
export function roundToEven(value: number): number {
  const nearest = Math.floor(value + 0.5);
  return nearest - value === 0.5 && nearest & 1 ? nearest - 1 : nearest;
}

/** round((20·log10(peak/unit) + 64)/step) with step = 160 dB/2^bits, clamped. Code 0 means a row of zeros. */
export function normCode(peakPower: number, unit: number, bits: number): number {
  const codes = 1 << bits;
  const code = roundToEven(((10 * Math.log10(peakPower / (unit * unit)) - NORM_FLOOR_DB) * codes) / NORM_SPAN_DB);
  return code > 0 ? Math.min(code, codes - 1) | 0 : 0;
}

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

/** Code i is 2^(−i/2) of the peak, and the last code is 0. */
export const amplitudeLevels = tableByWidth((codes) =>
  Float64Array.from({ length: codes }, (_, code) => (code === codes - 1 ? 0 : 2 ** (-code / 2))),
);

/** The real and imaginary part of exp(2πj·code/2^bits). */
export const phaseLevels = tableByWidth((codes) =>
  rootsOfUnity(codes).data.map((part, i) => (i % 2 ? 0 - part : part)),
);

/** The midpoint between levels i and i + 1 has the power MIDPOINT·2^−i. */
const MIDPOINT = ((1 + Math.SQRT1_2) / 2) ** 2;
const float = new Float64Array(1);
/** WebAssembly, which the kernels need anyway, runs little-endian: word 1 holds the exponent. */
const floatWords = new Int32Array(float.buffer);

/** The level nearest to √relativePower in linear distance. The binary exponent counts the midpoints above it. */
export function amplitudeCode(relativePower: number, levels: Float64Array): number {
  const weakest = levels.length - 2;
  if (!(4 * relativePower >= levels[weakest] * levels[weakest] && relativePower > 0)) return weakest + 1;
  float[0] = relativePower * (1 / MIDPOINT);
  return Math.min(1023 - (floatWords[1] >> 20), weakest);
}

/** `roughTurns` is within this of the true angle. */
const ROUGH_ERROR_TURNS = 2e-4;

/** arg/2π of a number other than 0, by a polynomial in (|im| − |re|)/(|im| + |re|) = tan(angle − 45°), without a branch. */
function roughTurns(real: number, imaginary: number): number {
  const tangent = (Math.abs(imaginary) - Math.abs(real)) / (Math.abs(imaginary) + Math.abs(real));
  const squared = tangent * tangent;
  const fromVertical = 0.125 - tangent * (0.15842 + squared * (-0.04595 + squared * 0.01263));
  return (1 - 2 * +(imaginary < 0)) * (0.25 - (1 - 2 * +(real < 0)) * fromVertical);
}

/** round(arg·2^bits/2π) mod 2^bits. The arctangent is computed in full only near the boundary between two codes. */
export function phaseCode(real: number, imaginary: number, bits: number): number {
  const codes = 1 << bits;
  const rough = roughTurns(real, imaginary) * codes;
  const nearest = Math.floor(rough + 0.5);
  if (Math.abs(rough - nearest) < 0.5 - ROUGH_ERROR_TURNS * codes) return nearest & (codes - 1);
  return roundToEven((Math.atan2(imaginary, real) * codes) / (2 * Math.PI)) & (codes - 1);
}
