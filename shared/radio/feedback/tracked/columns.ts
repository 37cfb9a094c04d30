// A link is tracked over delays, where it has few strong entries, and not over subbands.
import { fourierRows, inverseFourierRows, type Matrix, matrixOf, transpose } from '../../../numeric/linalg/index.js';

/** The transform of each entry along the blocks that a matrix has stacked. */
function alongBlocks(stack: Matrix, blocks: number, transform: (x: Matrix, factor: number) => Matrix): Matrix {
  const flat = matrixOf(blocks, (stack.rows * stack.cols) / blocks, stack.data);
  return matrixOf(stack.rows, stack.cols, transpose(transform(transpose(flat), 1 / Math.sqrt(blocks))).data);
}

/** Rows in the order (a, b), with `inner` values of b, go into the order (b, a). */
function swapRows({ rows, cols, data }: Matrix, inner: number): Float64Array {
  const [out, width, outer] = [new Float64Array(data.length), 2 * cols, rows / inner];
  for (let row = 0; row < rows; row++) {
    out.set(data.subarray(row * width, (row + 1) * width), ((row % inner) * outer + Math.floor(row / inner)) * width);
  }
  return out;
}

/** From (F·N) × M to N × (F·M), with the delay slowest, by an inverse DFT with 1/√F. */
export function toColumns(channel: Matrix, subbands: number): Matrix {
  if (subbands === 1) return channel;
  const rows = channel.rows / subbands;
  return matrixOf(rows, subbands * channel.cols, swapRows(alongBlocks(channel, subbands, inverseFourierRows), rows));
}

export function fromColumns(columns: Matrix, subbands: number): Matrix {
  if (subbands === 1) return columns;
  const shaped = (data: Float64Array): Matrix => matrixOf(subbands * columns.rows, columns.cols / subbands, data);
  return alongBlocks(shaped(swapRows(shaped(columns.data), subbands)), subbands, fourierRows);
}
