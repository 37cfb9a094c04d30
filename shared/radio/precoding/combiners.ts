import { type Matrix, multiplyTransposed, outerSum, solveHermitian } from '../../numeric/linalg/index.js';

/** How each stream arrives: row t is H·w_t (T × R), for a channel H (R × M) and precoders w_t (T × M). */
export function arrivals(channel: Matrix, precoders: Matrix): Matrix {
  return multiplyTransposed(precoders, channel);
}

/** Σ a aᴴ (R × R) over the arrivals a (T × R). */
export function covariance(arrived: Matrix): Matrix {
  return outerSum(arrived);
}

/** c = (C + σ²I)⁻¹a for each wanted arrival a (S × R), with C the covariance of all arrivals, without noise. */
export function mmseCombiners(signalCovariance: Matrix, wanted: Matrix, noiseW: number): Matrix {
  return solveHermitian(signalCovariance, wanted, noiseW);
}
