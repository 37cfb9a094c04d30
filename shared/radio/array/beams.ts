// The beams are the columns of B: the 2-D DFT of each polarization, numbered as the ports are. For a linear array,
// B[m,i] = exp(−2πj·m·i/M)/√M. B is unitary and symmetric.
import { fourierGrids, placeFourierGrids } from '../../numeric/linalg/fourier.js';
import type { Matrix } from '../../numeric/linalg/index.js';
import type { Address } from '../../numeric/linalg/kernels.js';
import { linearArray, type Panel, portsOf } from './panel.js';

function transform(x: Matrix, panel: Panel, inverse: boolean): Matrix {
  if (portsOf(panel) !== x.cols) throw new RangeError(`A panel of ${portsOf(panel)} ports has no rows of ${x.cols}.`);
  return fourierGrids(x, panel.columns, panel.rows, inverse);
}

/** G = H·B, both N × M. Without a panel, the array is linear. */
export function toBeamDomain(channel: Matrix, panel: Panel = linearArray(channel.cols)): Matrix {
  return transform(channel, panel, false);
}

/** The same, left in the workspace. */
export function placeBeamDomain(channel: Matrix, panel: Panel = linearArray(channel.cols)): Address {
  return placeFourierGrids(channel, panel.columns, panel.rows, false);
}

/** H = G·Bᴴ, the inverse of `toBeamDomain`. It also turns rows of port-domain vectors w into their beams v = Bᴴw. */
export function fromBeamDomain(channel: Matrix, panel: Panel): Matrix {
  return transform(channel, panel, true);
}

/** w = B·v for each row v of beam-domain precoders, so that H·w = G·v. As B is symmetric, this too is a product with B. */
export function toAntennaDomain(precoders: Matrix, panel?: Panel): Matrix {
  return toBeamDomain(precoders, panel);
}
