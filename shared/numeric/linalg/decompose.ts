import { sizeError } from './elementwise.js';
import { kernels } from './kernels.js';
import { type Matrix, zeros } from './matrix.js';
import { begin, copyOut, place, reals, reserve, SIZE } from './workspace.js';

/**
 * (A + shift·I)⁻¹x for each row x, by Cholesky, with A Hermitian and positive semidefinite.
 * Where the sum is singular, the result is close to the solution of least norm. Both may be stacks of `blocks`.
 */
export function solveHermitian(a: Matrix, vectors: Matrix, shift = 0, blocks = 1): Matrix {
  const n = a.cols;
  if (a.rows !== blocks * n || vectors.cols !== n) throw sizeError('solve with', a, vectors);
  const count = vectors.rows / blocks;
  const row = n * SIZE;
  begin();
  const x = place(vectors);
  const all = place(a);
  const factor = reserve(n * n);
  for (let i = 0; i < blocks; i++)
    kernels.solveShifted(all + i * n * row, n, shift, x + i * count * row, count, factor);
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

/**
 * The first `count` rows of ΛVᴴ from the SVD A = UΛVᴴ, strongest first, for each A of a stack. Rows beyond the rank are
 * zero.
 */
export function principalRows(stack: Matrix, count: number, blocks = 1): Matrix {
  const height = stack.rows / blocks;
  const cols = stack.cols;
  const width = 2 * cols;
  begin();
  const all = place(stack);
  const energies = reserve(height);
  const memory = reals();
  const first = energies >> 3;
  const result = zeros(blocks * count, cols);
  const out = result.data;
  for (let block = 0; block < blocks; block++) {
    const rows = all + block * height * cols * SIZE;
    kernels.jacobiRows(rows, height, cols, energies);
    for (let row = 0; row < Math.min(count, height, cols); row++) {
      let strongest = 0;
      for (let i = 1; i < height; i++) if (memory[first + i] > memory[first + strongest]) strongest = i;
      if (memory[first + strongest] === 0) break;
      memory[first + strongest] = 0;
      const from = (rows >> 3) + strongest * width;
      const to = (block * count + row) * width;
      for (let i = 0; i < width; i++) out[to + i] = memory[from + i];
    }
  }
  return result;
}
