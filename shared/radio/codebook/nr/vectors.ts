import { type Matrix, matrixOf, zeros } from '../../../numeric/linalg/index.js';

/** A row this small is zero but for rounding, as where the delay taps of a layer cancel. */
const NEGLIGIBLE = 1e-9;

export function rowNorms({ rows, cols, data }: Matrix): number[] {
  const norms: number[] = [];
  for (let row = 0, at = 0; row < rows; row++) {
    let energy = 0;
    for (const end = at + 2 * cols; at < end; at++) energy += data[at] * data[at];
    norms.push(Math.sqrt(energy));
  }
  return norms;
}

export function scaleRows({ rows, cols, data }: Matrix, factors: readonly number[]): Matrix {
  const scaled = zeros(rows, cols);
  const out = scaled.data;
  for (let row = 0, at = 0; row < rows; row++) {
    for (const end = at + 2 * cols, factor = factors[row]; at < end; at++) out[at] = factor * data[at];
  }
  return scaled;
}

/** Each row with norm 1, or zero where it is negligible beside `reference`, by default the largest row. */
export function unitRows(matrix: Matrix, reference?: number): Matrix {
  const norms = rowNorms(matrix);
  const floor = NEGLIGIBLE * (reference ?? Math.max(...norms));
  if (!Number.isFinite(floor)) throw new RangeError('Cannot quantize a coefficient that is not finite.');
  const factors = norms.map((norm) => (norm > floor ? 1 / norm : 0));
  return scaleRows(matrix, factors);
}

export function conjugateInPlace(matrix: Matrix): Matrix {
  const { data } = matrix;
  for (let at = 1; at < data.length; at += 2) data[at] = -data[at];
  return matrix;
}

/** The same entries in rows of another length. */
export function reshaped({ rows, cols, data }: Matrix, length: number): Matrix {
  return matrixOf((rows * cols) / length, length, data);
}

/** The place of the level nearest to `value`, among ascending levels. */
export function nearestLevel(levels: readonly number[], value: number): number {
  let code = levels.length - 1;
  while (code > 0 && 2 * value <= levels[code - 1] + levels[code]) code--;
  return code;
}
