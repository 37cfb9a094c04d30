import { kernels } from './kernels.js';
import { type Matrix, zeros } from './matrix.js';
import { tableCache } from './table-cache.js';
import { begin, copyOut, place, reserve, SIZE } from './workspace.js';

const cachedRoots = tableCache<number, Matrix>();

/** One row of exp(−2πj·i/n) for i = 0 … n − 1. It is shared: do not modify it. */
export function rootsOfUnity(n: number): Matrix {
  return cachedRoots(n, () => {
    const roots = zeros(1, n);
    for (let i = 0; i < n; i++) {
      // Whole quarter turns are exact, so that a real or imaginary root has no stray part.
      const exact = (4 * i) % n === 0 ? Math.round : Number;
      roots.data[2 * i] = exact(Math.cos((2 * Math.PI * i) / n));
      roots.data[2 * i + 1] = exact(-Math.sin((2 * Math.PI * i) / n));
    }
    return roots;
  });
}

function transform(x: Matrix, factor: number, n: number, bins: number, inverse: number): Matrix {
  const { rows, cols } = x;
  if (Math.max(bins, cols) > n) throw new RangeError(`A transform of length ${n} has no ${Math.max(bins, cols)} bins.`);
  const roots = rootsOfUnity(n);
  begin();
  const out = reserve(rows * bins);
  kernels.fourierRows(out, place(x), rows, cols, n, bins, inverse, factor, place(roots), reserve(2 * n));
  return copyOut(out, rows, bins);
}

/** The FFT of each row, of any length n: factor·Σt x[t]·exp(−2πj·i·t/n) for the first `bins` values of i. */
export function fourierRows(x: Matrix, factor: number, bins = x.cols): Matrix {
  return transform(x, factor, x.cols, bins, 0);
}

/** factor·Σi x[i]·exp(+2πj·i·t/n) for each row and t = 0 … n − 1. Rows shorter than n count as padded with zeros. */
export function inverseFourierRows(x: Matrix, factor: number, n = x.cols): Matrix {
  return transform(x, factor, n, n, 1);
}

/**
 * The unitary 2-D DFT, or its inverse, of each grid of `outer` × `inner` adjacent entries. The grids of a matrix lie
 * end to end, so a row may hold several.
 */
export function fourierGrids(x: Matrix, outer: number, inner: number, inverse: boolean): Matrix {
  const entries = x.rows * x.cols;
  const factor = 1 / Math.sqrt(outer * inner);
  const [outerRoots, innerRoots] = [rootsOfUnity(outer), rootsOfUnity(inner)];
  begin();
  const [a, b] = [place(x), reserve(entries)];
  const spare = reserve(2 * Math.max(outer, inner));
  const along = (out: number, from: number, n: number, gain: number, roots: Matrix): void =>
    kernels.fourierRows(out, from, entries / n, n, n, n, Number(inverse), gain, place(roots), spare);
  if (inner === 1) {
    along(b, a, outer, factor, outerRoots);
    return copyOut(b, x.rows, x.cols);
  }
  // One transpose of all grids together brings the outer axis to the end, and a second takes it back.
  along(b, a, inner, 1, innerRoots);
  kernels.transpose(a, b, inner * SIZE, entries / inner, inner);
  along(b, a, outer, factor, outerRoots);
  kernels.transpose(a, b, (entries / inner) * SIZE, inner, entries / inner);
  return copyOut(a, x.rows, x.cols);
}
