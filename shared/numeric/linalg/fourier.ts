import { kernels } from './kernels.js';
import { type Matrix, zeros } from './matrix.js';
import { tableCache } from './table-cache.js';
import { begin, copyOut, place, reserve } from './workspace.js';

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
