// Subbands are stacked by rows.
import { type Matrix, multiplyEachTransposed, outerSum, solveHermitian } from '../../numeric/linalg/index.js';

/** How each stream arrives through each channel H (R × M): row t is H·w_t (T × R), for precoders w_t (T × M). */
export function arrivals(channels: readonly Matrix[], precoders: Matrix, subbands = 1): Matrix[] {
  return multiplyEachTransposed(precoders, channels, subbands);
}

/** Σ a aᴴ (R × R) over the arrivals a (T × R). */
export function covariance(arrived: Matrix, subbands = 1): Matrix {
  return outerSum(arrived, subbands);
}

/** c = (C + σ²I)⁻¹a for each wanted arrival a (S × R), with C the covariance of all arrivals, without noise. */
export function mmseCombiners(signalCovariance: Matrix, wanted: Matrix, noiseW: number, subbands = 1): Matrix {
  return solveHermitian(signalCovariance, wanted, noiseW, subbands);
}
