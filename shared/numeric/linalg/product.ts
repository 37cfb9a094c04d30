import { sizeError } from './elementwise.js';
import { type Address, kernels } from './kernels.js';
import type { Matrix } from './matrix.js';
import { ADD, begin, CONJUGATE_A, CONJUGATE_B, copyInto, copyOut, place, reserve, SIZE } from './workspace.js';

function multiplyInto(out: Address, a: Matrix, b: Matrix, flags: number): void {
  if (a.cols !== b.rows) throw sizeError('multiply', a, b);
  const row = b.cols * SIZE;
  kernels.product(out, row, SIZE, place(a), a.cols * SIZE, SIZE, place(b), row, SIZE, a.rows, a.cols, b.cols, flags);
}

function multiplyWith(a: Matrix, b: Matrix, flags: number): Matrix {
  begin();
  const out = reserve(a.rows * b.cols);
  multiplyInto(out, a, b, flags);
  return copyOut(out, a.rows, b.cols);
}

/** A·B. */
export function multiply(a: Matrix, b: Matrix): Matrix {
  return multiplyWith(a, b, 0);
}

/** A·conj(B). */
export function multiplyConjugate(a: Matrix, b: Matrix): Matrix {
  return multiplyWith(a, b, CONJUGATE_B);
}

/** sum += A·B. */
export function multiplyAddInPlace(sum: Matrix, a: Matrix, b: Matrix): void {
  if (sum.rows !== a.rows) throw sizeError('add the rows of', sum, a);
  if (sum.cols !== b.cols) throw sizeError('add the columns of', sum, b);
  begin();
  const out = place(sum);
  multiplyInto(out, a, b, ADD);
  copyInto(sum, out);
}

function rowProducts(a: Matrix, b: Matrix, flags: number): Matrix {
  if (a.cols !== b.cols) throw sizeError('multiply the rows of', a, b);
  begin();
  const out = reserve(a.rows * b.rows);
  const row = a.cols * SIZE;
  kernels.product(out, b.rows * SIZE, SIZE, place(a), row, SIZE, place(b), SIZE, row, a.rows, a.cols, b.rows, flags);
  return copyOut(out, a.rows, b.rows);
}

/** A·Bᵀ. */
export function multiplyTransposed(a: Matrix, b: Matrix): Matrix {
  return rowProducts(a, b, 0);
}

/** conj(A)·Bᵀ: entry (i, j) is aᵢᴴbⱼ for the rows aᵢ and bⱼ. */
export function innerProducts(a: Matrix, b: Matrix): Matrix {
  return rowProducts(a, b, CONJUGATE_A);
}

/** Σ x xᴴ over the rows x. The result is exactly Hermitian. */
export function outerSum(vectors: Matrix): Matrix {
  const n = vectors.cols;
  begin();
  const out = reserve(n * n);
  kernels.outerSum(out, place(vectors), n * SIZE, SIZE, vectors.rows, n);
  return copyOut(out, n, n);
}
