import { writeFourier } from '../../numeric/linalg/fourier.js';
import { type Matrix, multiplyAddInPlace, zeros } from '../../numeric/linalg/index.js';
import { kernels } from '../../numeric/linalg/kernels.js';
import { begin, copyOut, place, reserve, reserveZeros, rewind } from '../../numeric/linalg/workspace.js';

/** A signal X (M × τ) and the channel H (R × M) that it crosses. */
export interface Emission {
  channel: Matrix;
  signal: Matrix;
}

/** About what an FFT costs for each entry, in multiply-adds. */
function fourierCost(length: number): number {
  const bits = Math.log2(length);
  return Number.isInteger(bits) ? bits : 3 * bits;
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
  const transform = { cols: length, n: length, bins: length };
  const sum = reserveZeros(rows * length);
  for (const { channel, signal } of emissions) {
    const inner = signal.rows;
    const x = reserve(inner * length);
    writeFourier(x, place(signal), { rows: inner, ...transform, inverse: false, factor: 1 });
    kernels.addSparseProduct(sum, place(channel), x, rows, inner, length, reserve(length));
    rewind(x);
  }
  const out = reserve(rows * length);
  writeFourier(out, sum, { rows, ...transform, inverse: true, factor: 1 / length });
  return copyOut(out, rows, length);
}
