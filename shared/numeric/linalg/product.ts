import { sizeError } from './elementwise.js';
import { type Address, kernels } from './kernels.js';
import type { Matrix } from './matrix.js';
import { ADD, begin, CONJUGATE_A, CONJUGATE_B, copyInto, copyOut, place, reserve, rewind, SIZE } from './workspace.js';

// With `blocks`, each matrix is a stack of that many, and the operation is made on each in turn.

function multiplyInto(out: Address, a: Matrix, b: Matrix, flags: number, blocks = 1): void {
  if (blocks * a.cols !== b.rows) throw sizeError('multiply', a, b);
  const rows = a.rows / blocks;
  const inner = a.cols;
  const cols = b.cols;
  const row = cols * SIZE;
  for (let i = 0, c = out, x = place(a), y = place(b); i < blocks; i++) {
    kernels.product(c, row, SIZE, x, inner * SIZE, SIZE, y, row, SIZE, rows, inner, cols, flags);
    c += rows * row;
    x += rows * inner * SIZE;
    y += inner * row;
  }
}

function multiplyWith(a: Matrix, b: Matrix, flags: number, blocks: number): Matrix {
  begin();
  const out = reserve(a.rows * b.cols);
  multiplyInto(out, a, b, flags, blocks);
  return copyOut(out, a.rows, b.cols);
}

/** A·B. */
export function multiply(a: Matrix, b: Matrix): Matrix {
  return multiplyWith(a, b, 0, 1);
}

/** A·conj(B). */
export function multiplyConjugate(a: Matrix, b: Matrix, blocks = 1): Matrix {
  return multiplyWith(a, b, CONJUGATE_B, blocks);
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

function rowProducts(a: Matrix, others: readonly Matrix[], flags: number, blocks: number): Matrix[] {
  const rows = a.rows / blocks;
  const row = a.cols * SIZE;
  begin();
  const first = place(a);
  const products: Matrix[] = [];
  for (const b of others) {
    if (a.cols !== b.cols) throw sizeError('multiply the rows of', a, b);
    const cols = b.rows / blocks;
    const out = reserve(a.rows * cols);
    for (let i = 0, c = out, x = first, y = place(b); i < blocks; i++) {
      kernels.product(c, cols * SIZE, SIZE, x, row, SIZE, y, SIZE, row, rows, a.cols, cols, flags);
      c += rows * cols * SIZE;
      x += rows * row;
      y += cols * row;
    }
    products.push(copyOut(out, a.rows, cols));
    rewind(out);
  }
  return products;
}

/** A·Bᵀ. */
export function multiplyTransposed(a: Matrix, b: Matrix): Matrix {
  return rowProducts(a, [b], 0, 1)[0];
}

/** A·Bᵀ for each of several B. */
export function multiplyEachTransposed(a: Matrix, others: readonly Matrix[], blocks: number): Matrix[] {
  return rowProducts(a, others, 0, blocks);
}

/** conj(A)·Bᵀ: entry (i, j) is aᵢᴴbⱼ for the rows aᵢ and bⱼ. */
export function innerProducts(a: Matrix, b: Matrix): Matrix {
  return rowProducts(a, [b], CONJUGATE_A, 1)[0];
}

/** Σ x xᴴ over the rows x. The result is exactly Hermitian. */
export function outerSum(vectors: Matrix, blocks = 1): Matrix {
  const n = vectors.cols;
  const count = vectors.rows / blocks;
  const row = n * SIZE;
  begin();
  const out = reserve(blocks * n * n);
  const x = place(vectors);
  for (let i = 0; i < blocks; i++) kernels.outerSum(out + i * n * row, x + i * count * row, row, SIZE, count, n);
  return copyOut(out, blocks * n, n);
}
