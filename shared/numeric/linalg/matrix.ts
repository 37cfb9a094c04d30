import { allocate, allocateZeros } from './storage.js';

/** A complex matrix, row by row, with real and imaginary parts interleaved. */
export interface Matrix {
  readonly rows: number;
  readonly cols: number;
  readonly data: Float64Array;
}

/**
 * V8 keeps a quotient as a floating-point number even when it is whole. One such size would make it box those of all
 * matrices, and compile their users again.
 */
export function matrixOf(rows: number, cols: number, data: Float64Array): Matrix {
  return { rows: rows | 0, cols: cols | 0, data };
}

/** `data` may be a part of a larger buffer: mind its `byteOffset`, and never transfer the buffer. */
export function zeros(rows: number, cols: number): Matrix {
  return matrixOf(rows, cols, allocateZeros(2 * rows * cols));
}

/** Like `zeros`, but with arbitrary entries, for a caller that sets them all. */
export function unfilled(rows: number, cols: number): Matrix {
  return matrixOf(rows, cols, allocate(2 * rows * cols));
}

/** `count` rows from `first` on. The result shares the memory of `matrix`. */
export function rowBlock(matrix: Matrix, first: number, count: number): Matrix {
  const width = 2 * matrix.cols;
  return matrixOf(count, matrix.cols, matrix.data.subarray(first * width, (first + count) * width));
}
