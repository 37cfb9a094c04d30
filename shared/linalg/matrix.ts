/** A complex matrix, row by row, with real and imaginary parts interleaved. */
export interface Matrix {
  readonly rows: number;
  readonly cols: number;
  readonly data: Float64Array;
}

export function zeros(rows: number, cols: number): Matrix {
  return { rows, cols, data: new Float64Array(2 * rows * cols) };
}

/** `count` rows from `first` on. The result shares the memory of `matrix`. */
export function rowBlock(matrix: Matrix, first: number, count: number): Matrix {
  const width = 2 * matrix.cols;
  return { rows: count, cols: matrix.cols, data: matrix.data.subarray(first * width, (first + count) * width) };
}
