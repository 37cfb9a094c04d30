import { sizeError } from './elementwise.js';
import { kernels } from './kernels.js';
import { type Matrix, zeros } from './matrix.js';
import { begin, copyOut, place, reals, reserve, SIZE } from './workspace.js';

/**
 * (A + shift·I)⁻¹x for each row x, by Cholesky, with A Hermitian and positive semidefinite.
 * Where the sum is singular, the result is close to the solution of least norm.
 */
export function solveHermitian(a: Matrix, vectors: Matrix, shift = 0): Matrix {
  const n = a.rows;
  if (a.cols !== n || vectors.cols !== n) throw sizeError('solve with', a, vectors);
  begin();
  const x = place(vectors);
  kernels.solveShifted(place(a), n, shift, x, vectors.rows, reserve(n * n));
  return copyOut(x, vectors.rows, n);
}

/** U⁻ᴴ·X, with A + shift·I = UᴴU. Up to a unitary factor on the left, that is (A + shift·I)^(−1/2)·X. */
export function whiten(a: Matrix, shift: number, x: Matrix): Matrix {
  const n = a.rows;
  if (a.cols !== n || x.rows !== n) throw sizeError('whiten with', a, x);
  begin();
  const [out, u] = [place(x), reserve(n * n)];
  if (!kernels.cholesky(u, place(a), n, shift)) throw new RangeError('Cannot whiten with a singular covariance.');
  kernels.solveLower(u, n, 0, out, SIZE, x.cols * SIZE, x.cols);
  return copyOut(out, n, x.cols);
}

/** The first `count` rows of ΛVᴴ from the SVD A = UΛVᴴ, strongest first. Rows beyond the rank are zero. */
export function principalRows(a: Matrix, count: number): Matrix {
  begin();
  const rows = place(a);
  const energies = reserve(a.rows);
  kernels.jacobiRows(rows, a.rows, a.cols, energies);
  const memory = reals();
  const first = energies >> 3;
  const width = 2 * a.cols;
  const result = zeros(count, a.cols);
  for (let row = 0; row < Math.min(count, a.rows, a.cols); row++) {
    let strongest = 0;
    for (let i = 1; i < a.rows; i++) if (memory[first + i] > memory[first + strongest]) strongest = i;
    if (memory[first + strongest] === 0) break;
    memory[first + strongest] = 0;
    for (let i = 0; i < width; i++) result.data[row * width + i] = memory[(rows >> 3) + strongest * width + i];
  }
  return result;
}
