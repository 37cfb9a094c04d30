import { type Matrix, unfilled } from './matrix.js';

export function sizeError(operation: string, a: Matrix, b: Matrix): RangeError {
  return new RangeError(`Cannot ${operation} matrices of ${a.rows} × ${a.cols} and ${b.rows} × ${b.cols}.`);
}

export function clone(matrix: Matrix): Matrix {
  const copy = unfilled(matrix.rows, matrix.cols);
  copy.data.set(matrix.data);
  return copy;
}

/** The matrices one below the other. `cols` gives the width even when there are none. */
export function stackRows(matrices: readonly Matrix[], cols: number): Matrix {
  let rows = 0;
  for (const matrix of matrices) rows += matrix.rows;
  const stack = unfilled(rows, cols);
  let offset = 0;
  for (const matrix of matrices) {
    if (matrix.cols !== cols) throw sizeError('stack', stack, matrix);
    stack.data.set(matrix.data, offset);
    offset += matrix.data.length;
  }
  return stack;
}

/** Aᵀ, without conjugation. */
export function transpose({ rows, cols, data }: Matrix): Matrix {
  const result = unfilled(cols, rows);
  const out = result.data;
  for (let i = 0; i < rows; i++) {
    for (let j = 0; j < cols; j++) {
      out[2 * (j * rows + i)] = data[2 * (i * cols + j)];
      out[2 * (j * rows + i) + 1] = data[2 * (i * cols + j) + 1];
    }
  }
  return result;
}

export function addInPlace(sum: Matrix, a: Matrix): void {
  if (sum.rows !== a.rows || sum.cols !== a.cols) throw sizeError('add', sum, a);
  const out = sum.data;
  const data = a.data;
  for (let i = 0; i < out.length; i++) out[i] += data[i];
}

export function add(a: Matrix, b: Matrix): Matrix {
  const sum = clone(a);
  addInPlace(sum, b);
  return sum;
}

export function subtract(a: Matrix, b: Matrix): Matrix {
  if (a.rows !== b.rows || a.cols !== b.cols) throw sizeError('subtract', a, b);
  const difference = unfilled(a.rows, a.cols);
  const out = difference.data;
  const first = a.data;
  const second = b.data;
  for (let i = 0; i < out.length; i++) out[i] = first[i] - second[i];
  return difference;
}

export function scale({ rows, cols, data }: Matrix, factor: number): Matrix {
  const result = unfilled(rows, cols);
  const out = result.data;
  for (let i = 0; i < out.length; i++) out[i] = factor * data[i];
  return result;
}

/** Whether the sizes and all entries are exactly equal. */
export function equals(a: Matrix, b: Matrix): boolean {
  if (a === b) return true;
  if (a.rows !== b.rows || a.cols !== b.cols) return false;
  const first = a.data;
  const second = b.data;
  for (let i = 0; i < first.length; i++) if (first[i] !== second[i]) return false;
  return true;
}

/** The squared Frobenius norm. */
export function normSquared({ data }: Matrix): number {
  let real = 0;
  let imaginary = 0;
  for (let i = 0; i < data.length; i += 2) {
    real += data[i] * data[i];
    imaginary += data[i + 1] * data[i + 1];
  }
  return real + imaginary;
}

/** ‖A − B‖². */
export function distanceSquared(a: Matrix, b: Matrix): number {
  if (a.rows !== b.rows || a.cols !== b.cols) throw sizeError('subtract', a, b);
  const first = a.data;
  const second = b.data;
  let real = 0;
  let imaginary = 0;
  for (let i = 0; i < first.length; i += 2) {
    real += (first[i] - second[i]) * (first[i] - second[i]);
    imaginary += (first[i + 1] - second[i + 1]) * (first[i + 1] - second[i + 1]);
  }
  return real + imaginary;
}
