import { rootsOfUnity } from '../../numeric/linalg/fourier.js';
import { type Matrix, multiplyAddInPlace, zeros } from '../../numeric/linalg/index.js';
import { kernels } from '../../numeric/linalg/kernels.js';
import { begin, copyOut, place, reserve, reserveZeros, rewind } from '../../numeric/linalg/workspace.js';

/** A signal X (M × τ) and the channel H (R × M) that it crosses. */
export interface Emission {
  channel: Matrix;
  signal: Matrix;
}

/** About what an FFT costs for each entry, in multiply-adds. Large prime factors make it slow. */
function fourierCost(length: number): number {
  let cost = 0;
  for (let factor = 2, rest = length; rest > 1; factor++) {
    for (; rest % factor === 0; rest /= factor) cost += factor === 2 ? 1 : 2 * factor;
  }
  return cost;
}

/**
 * Y = Σ H·X (R × τ), for any signals and without noise. Pilots use few of the τ DFT sequences, so the products are taken
 * between an FFT along time and its inverse, where the unused sequences cost nothing.
 */
export function superpose(emissions: readonly Emission[], rows: number, length: number): Matrix {
  let antennas = 0;
  for (const { channel, signal } of emissions) {
    if (channel.rows !== rows || channel.cols !== signal.rows || signal.cols !== length) {
      const sizes = `${channel.rows} × ${channel.cols} and a signal of ${signal.rows} × ${signal.cols}`;
      throw new RangeError(`A channel of ${sizes} do not give ${rows} × ${length}.`);
    }
    antennas += signal.rows;
  }
  if (fourierCost(length) * (rows + antennas) >= rows * antennas) {
    const sum = zeros(rows, length);
    for (const { channel, signal } of emissions) multiplyAddInPlace(sum, channel, signal);
    return sum;
  }

  begin();
  const roots = place(rootsOfUnity(length));
  const sum = reserveZeros(rows * length);
  const free = reserve(0);
  for (const { channel, signal } of emissions) {
    const inner = signal.rows;
    const x = place(signal);
    kernels.fourierRows(x, x, inner, length, length, length, 0, 1, roots, reserve(2 * length));
    kernels.addSparseProduct(sum, place(channel), x, rows, inner, length, reserve(length));
    rewind(free);
  }
  kernels.fourierRows(sum, sum, rows, length, length, length, 1, 1 / length, roots, reserve(2 * length));
  return copyOut(sum, rows, length);
}
