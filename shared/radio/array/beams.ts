// The beams are the columns of B[m,i] = exp(−2πj·m·i/M)/√M. B is unitary and symmetric.
import { fourierRows, type Matrix } from '../../numeric/linalg/index.js';

/** G = H·B, both N × M. */
export function toBeamDomain(channel: Matrix): Matrix {
  return fourierRows(channel, 1 / Math.sqrt(channel.cols));
}

/** w = B·v for each row v of beam-domain precoders, so that H·w = G·v. As B is symmetric, this too is a product with B. */
export function toAntennaDomain(precoders: Matrix): Matrix {
  return toBeamDomain(precoders);
}
