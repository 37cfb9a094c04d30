import { Deferred } from './deferred.js';
import { type Address, kernels } from './kernels.js';
import { type Matrix, zeros } from './matrix.js';
import { tableCache } from './table-cache.js';
import { above, begin, copyOut, place, reserve, rewind, SIZE } from './workspace.js';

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

/** With a larger prime factor, a convolution is faster than a pass for each factor. */
const LARGEST_RADIX = 23;

function hasLargeFactor(n: number): boolean {
  let rest = n;
  for (let factor = 2; factor <= LARGEST_RADIX && rest > LARGEST_RADIX; factor++) {
    while (rest % factor === 0) rest /= factor;
  }
  return rest > LARGEST_RADIX;
}

const cachedChirps = tableCache<number, Matrix>();

/** The tables of `chirpRows`, for the chirp c[t] = exp(−πj·t²/n). */
function chirpTables(n: number, h: number): Matrix {
  const tables = zeros(1, 4 * n + 3 * h);
  const set = (entry: number, lane: number, re: number, im: number): void => {
    tables.data[4 * entry + lane] = re;
    tables.data[4 * entry + lane + 2] = im;
  };
  const conjugate = zeros(1, 2 * h);
  for (let t = 0; t < n; t++) {
    const [angle, shift] = [(-Math.PI * ((t * t) % (2 * n))) / n, (Math.PI * t) / h];
    for (const lane of [0, 1]) {
      set(t, lane, Math.cos(angle - lane * shift), Math.sin(angle - lane * shift));
      set(n + t, lane, Math.cos(angle + lane * shift), Math.sin(angle + lane * shift));
    }
    for (const at of [t, (2 * h - t) % (2 * h)]) conjugate.data.set([Math.cos(angle), -Math.sin(angle)], 2 * at);
  }
  const { data } = fourierRows(conjugate, 1 / (2 * h));
  for (let i = 0; i < h; i++) {
    let reversed = 0;
    for (let bit = 1; bit < h; bit *= 2) reversed = 2 * reversed + (i & bit ? 1 : 0);
    for (const lane of [0, 1]) set(2 * n + i, lane, data[4 * reversed + 2 * lane], data[4 * reversed + 2 * lane + 1]);
  }
  tables.data.set(rootsOfUnity(h).data, 8 * n + 4 * h);
  return tables;
}

/** A transform of each row of x (rows × cols), padded to n, for the first `bins` bins. */
export interface Transform {
  rows: number;
  cols: number;
  n: number;
  bins: number;
  inverse: boolean;
  factor: number;
}

/** Within the workspace. x is overwritten. */
export function writeFourier(out: Address, x: Address, { rows, cols, n, bins, inverse, factor }: Transform): void {
  if (Math.max(bins, cols) > n) throw new RangeError(`A transform of length ${n} has no ${Math.max(bins, cols)} bins.`);
  const free = reserve(0);
  if (hasLargeFactor(n)) {
    const h = 2 ** (32 - Math.clz32(n - 1));
    const tables = place(cachedChirps(n, () => above(() => chirpTables(n, h))));
    kernels.chirpRows(out, x, rows, cols, n, bins, Number(inverse), factor, tables, reserve(2 * h), h);
  } else {
    kernels.fourierRows(out, x, rows, cols, n, bins, Number(inverse), factor, place(rootsOfUnity(n)), reserve(2 * n));
  }
  rewind(free);
}

function transform(x: Matrix, factor: number, n: number, bins: number, inverse: boolean): Matrix {
  const { rows, cols } = x;
  begin();
  const out = reserve(rows * bins);
  writeFourier(out, Deferred.place(x), { rows, cols, n, bins, inverse, factor });
  return copyOut(out, rows, bins);
}

/** The FFT of each row, of any length n: factor·Σt x[t]·exp(−2πj·i·t/n) for the first `bins` values of i. */
export function fourierRows(x: Matrix, factor: number, bins = x.cols): Matrix {
  return transform(x, factor, x.cols, bins, false);
}

/** factor·Σi x[i]·exp(+2πj·i·t/n) for each row and t = 0 … n − 1. Rows shorter than n count as padded with zeros. */
export function inverseFourierRows(x: Matrix, factor: number, n = x.cols): Matrix {
  return transform(x, factor, n, n, true);
}

/**
 * The unitary 2-D DFT, or its inverse, of each grid of `outer` × `inner` adjacent entries. The grids of a matrix lie
 * end to end, so a row may hold several.
 */
export function fourierGrids(x: Matrix, outer: number, inner: number, inverse: boolean): Matrix {
  begin();
  return copyOut(placeFourierGrids(x, outer, inner, inverse), x.rows, x.cols);
}

/** The same, left in the workspace. */
export function placeFourierGrids(x: Matrix, outer: number, inner: number, inverse: boolean): Address {
  const entries = x.rows * x.cols;
  const a = place(x);
  const b = reserve(entries);
  const along = (n: number, factor: number): void =>
    writeFourier(b, a, { rows: entries / n, cols: n, n, bins: n, inverse, factor });
  // One transpose of all grids together brings the outer axis to the end, and a second takes it back.
  if (inner > 1) {
    along(inner, 1);
    kernels.transpose(a, b, inner * SIZE, entries / inner, inner);
  }
  along(outer, 1 / Math.sqrt(outer * inner));
  if (inner === 1) return b;
  kernels.transpose(a, b, (entries / inner) * SIZE, inner, entries / inner);
  return a;
}
